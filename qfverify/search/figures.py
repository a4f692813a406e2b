"""The figures of a candidate, measured on its runs when they are first asked for."""

from fractions import Fraction
from functools import cached_property
from math import comb

from qfverify.designs import gap_search
from qfverify.designs.codes import Matrix
from qfverify.designs.design import Design
from qfverify.designs.profile import Profile
from qfverify.designs.work import MAX_WORK_LIMIT, Budget

_FEW_RUNS = 256


class Measured:
    """It has the figures of a `Profile`, for a design with too many words to count."""

    def __init__(self, matrix: Matrix) -> None:
        self._design = Design.from_numpy(matrix)
        self.runs, self.factors = self._design.runs, self._design.factors

    @cached_property
    def pattern(self) -> dict[int, Fraction]:
        return {length: a for length, a in enumerate(self._design.gwlp, 1) if a}

    @property
    def aberration_rank(self) -> tuple[tuple[int, Fraction], ...]:
        terms = [(length, -a) for length, a in self.pattern.items()]
        return (*terms, (self.factors + 1, Fraction(0)))

    @property
    def strength(self) -> int:
        return self._design.strength

    @property
    def resolution(self) -> Fraction | None:
        return self._design.resolution

    @cached_property
    def projectivity(self) -> int:
        if self.runs > _FEW_RUNS or self.resolution is None:
            return self._design.projectivity
        # A `Design` may start Numba, which takes longer than this search of a small design.
        size = self.strength + 1
        while size <= self.factors and self._shows_all(size):
            size += 1
        matrix, budget = self._design.to_numpy(), Budget(MAX_WORK_LIMIT)
        while size <= self.factors and not gap_search.plain_search(matrix, size, budget)[0]:
            size += 1
        return size - 1

    def _shows_all(self, size: int) -> bool:
        """True only if any `size` columns show every combination, as their words are so weak.

        A combination has at least (N - the sum of |J| over the subsets) / 2^size runs.
        """
        shortest = self.strength + 1
        if any(shortest < length <= size for length in self.pattern):
            return False
        return comb(size, shortest) * (shortest + 1 - (self.resolution or 0)) < 1

    @property
    def regular(self) -> bool:
        return self._design.regular


class FullFactorial:
    """The figures of a design with no word, which a `Profile` cannot hold."""

    resolution, regular = None, True

    def __init__(self, factors: int) -> None:
        self.runs = 1 << factors
        self.factors = self.strength = self.projectivity = factors
        self.pattern: dict[int, Fraction] = {}
        self.aberration_rank = ((factors + 1, Fraction(0)),)


Figures = Profile | Measured | FullFactorial
