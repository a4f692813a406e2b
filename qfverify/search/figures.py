"""The figures of a candidate, measured when they are first asked for."""

from fractions import Fraction
from functools import cached_property
from math import comb

from qfverify.checker.theory.members import Member
from qfverify.designs import gap_search
from qfverify.designs.analysis import Bounds, Pattern, exactly
from qfverify.designs.code_figures import CodeFigures
from qfverify.designs.codes import Matrix
from qfverify.designs.dual_code import code_of
from qfverify.designs.figure_source import FigureSource
from qfverify.designs.letters import RegularDesign
from qfverify.designs.matrix_figures import MatrixFigures
from qfverify.designs.profile import Profile
from qfverify.designs.regular_figures import RegularFigures
from qfverify.designs.work_limit import MAX_WORK_LIMIT, WORK_LIMIT, Budget
from qfverify.search.budget import stored

_LARGE_WORK = 600_000_000  # for a search in a design past the stored sizes, so that none is long
_GLANCE = 20_000_000
_FEW_FACTORS = 20


class Measured:
    """It has the figures of a `Profile`, for a design with too many words to count.

    Where a search was cut short, `resolution` and `projectivity` are the proven lower bounds.
    """

    def __init__(self, design: Matrix | RegularDesign | Member) -> None:
        self.source: FigureSource
        if isinstance(design, RegularDesign):
            self.source = RegularFigures(design, WORK_LIMIT)
        elif isinstance(design, Member):
            self.source = CodeFigures(code_of(design), design, WORK_LIMIT)
        else:
            self._is_small = len(design) <= stored.MAX_RUNS and len(design.T) <= stored.MAX_FACTORS
            is_quick = self._is_small or len(design.T) <= _FEW_FACTORS
            self.source = MatrixFigures(design, WORK_LIMIT if is_quick else _LARGE_WORK)
        self.runs, self.factors = self.source.runs, self.source.factors

    @cached_property
    def pattern(self) -> dict[int, Fraction]:
        return {length: a for length, a in enumerate(self.source.gwlp.low, 1) if a}

    @property
    def aberration_rank(self) -> tuple[tuple[int, Fraction], ...]:
        terms = [(length, -a) for length, a in self.pattern.items()]
        return (*terms, (self.factors + 1, Fraction(0)))

    @property
    def strength(self) -> int:
        return self.source.strength.low

    @property
    def resolution(self) -> Fraction | None:
        bounds = self.source.resolution
        return bounds.low if bounds else None

    @property
    def regular(self) -> bool:
        return self.source.regular

    @property
    def projectivity(self) -> int:
        return self.projectivity_bounds.low

    @cached_property
    def projectivity_bounds(self) -> Bounds[int]:
        if self.regular:
            return exactly(self.strength)
        is_long = self.runs > stored.MAX_RUNS and self.factors <= _FEW_FACTORS
        if is_long or isinstance(self.source, CodeFigures):
            return self.source.projectivity
        # `source` may start Numba, which takes longer than this search.
        size = self.strength + 1
        while size <= self.factors and self._shows_all(size):
            size += 1
        matrix = self.source.matrix
        budget = Budget(MAX_WORK_LIMIT if self._is_small else _LARGE_WORK)
        while size <= self.factors:
            columns, finished = gap_search.plain_search(matrix, size, budget)
            if not finished:
                return Bounds(size - 1, len(gap_search.greedy_gap(matrix).columns) - 1)
            if columns:
                break
            size += 1
        return exactly(size - 1)

    def falls_short_of(self, projectivity: int) -> bool:
        """True only if a glance shows that it does, which is much quicker than to measure it."""
        if self.regular or projectivity > self.factors:
            return self.strength < projectivity
        if isinstance(self.source, CodeFigures):
            return self.projectivity_bounds.high < projectivity
        return bool(gap_search.plain_search(self.source.matrix, projectivity, Budget(_GLANCE))[0])

    def _shows_all(self, size: int) -> bool:
        """True only if any `size` columns show every combination, as their words are so weak.

        A combination has at least (N - the sum of |J| over the subsets) / 2^size runs.
        """
        shortest = self.strength + 1
        if any(shortest < length <= size for length in self.pattern):
            return False
        return comb(size, shortest) * (shortest + 1 - (self.resolution or 0)) < 1


Figures = Profile | Measured


def pattern_of(figures: Figures) -> Pattern:
    zero = Fraction(0)
    return tuple(figures.pattern.get(k, zero) for k in range(1, figures.factors + 1))
