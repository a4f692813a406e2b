"""The figures of a Z4 code's design, from its dual, so that no matrix is built."""

from dataclasses import replace
from fractions import Fraction
from functools import cached_property, reduce
from operator import or_

import numpy as np

from qfverify.checker.theory.members import Member
from qfverify.designs import codes, dual_gaps, dual_words, interactions
from qfverify.designs.analysis import Bounds, Gap, Pattern, WordCount, exactly
from qfverify.designs.codes import Matrix
from qfverify.designs.dual_code import Code, code_of, generated_by
from qfverify.designs.figure_source import FigureSource
from qfverify.designs.interactions import Columns, Interactions
from qfverify.designs.letters import places_of
from qfverify.designs.matrix_figures import MatrixFigures
from qfverify.designs.profile import Profile, Words, pattern_of, resolution_of
from qfverify.designs.work_limit import WORK_LIMIT, Budget

_MAX_LISTED_COLUMNS = 1_000_000  # in all the words of a list


def member_profile(member: Member) -> Profile:
    """The profile of any design of a family, in time linear in n."""
    figures = CodeFigures(code_of(member), member, WORK_LIMIT)
    return Profile(figures.runs, figures.factors, figures.words, figures.projectivity.low)


class CodeFigures(FigureSource):
    """The interactions can be cut short, and so can the projectivity if the dual is large.

    `origin` is the member of a family, or else the generator: it gives the runs their order.
    """

    def __init__(self, code: Code, origin: Member | Matrix, work_limit: int) -> None:
        self.code, self.origin, self.work_limit = code, origin, work_limit
        self.runs, self.factors = code.runs, code.factors
        self.member = origin if isinstance(origin, Member) else None

    @property
    def recipe(self) -> object:
        if isinstance(self.origin, Member):
            return self.origin
        return self.origin.shape, self.origin.tobytes(), self.code.removed

    def half(self, column: int) -> FigureSource | None:
        if self.code.branch_column is not None:
            return MatrixFigures(self.matrix, self.work_limit).half(column)
        dropped = self.code.dropped_column
        branch = column + (dropped is not None and column >= dropped)
        # A coordinate is always 0 just if it alone is a dual codeword.
        unit = np.arange(self.code.pairs) == (branch - 1) // 2
        if (self.code.dual == unit).all(axis=1).any():
            return None
        origin = replace(self.member, branch_column=branch) if self.member else self.origin
        return CodeFigures(replace(self.code, branch_column=branch), origin, self.work_limit)

    @property
    def matrix(self) -> Matrix:
        codes.check_size(self.runs, self.factors)
        if isinstance(self.origin, Member):
            return codes.matrix_of(self.origin)
        whole = codes.binary_image(codes.span(self.origin))
        return codes.marked(whole, self.code.branch_column, self.code.dropped_column)

    @property
    def distinct_runs(self) -> int:
        """Two runs differ in the dropped column alone just if no check involves it."""
        dropped = self.code.dropped_column
        unchecked = dropped is not None and not any(self.code.points[(dropped - 1) // 2])
        return self.runs // 2 if unchecked else self.runs

    @cached_property
    def words(self) -> tuple[Words, ...]:
        return dual_words.words_in(self._shapes)

    @cached_property
    def gwlp(self) -> Bounds[Pattern]:
        terms, zero = pattern_of(self.words), Fraction(0)
        return exactly(tuple(terms.get(k, zero) for k in range(1, self.factors + 1)))

    @property
    def resolution(self) -> Bounds[Fraction] | None:
        return exactly(resolution_of(self.words)) if self.words else None

    @property
    def strength(self) -> Bounds[int]:
        return exactly(self.words[0].length - 1 if self.words else self.factors)

    @property
    def regular(self) -> bool:
        return all(kind.aliasing == 1 for kind in self.words)

    @property
    def projectivity(self) -> Bounds[int]:
        return self._projection[0]

    @property
    def gap(self) -> Gap | None:
        return self._projection[1]

    def _aliased_interactions(self) -> Interactions | None:
        """Only the pairs of columns that are in a word shorter than 5 need their runs built."""
        in_words = reduce(or_, (x.single | x.double for x in self._shapes if x.length <= 4))
        pairs = sorted({*places_of(in_words), *self.code.marked()})
        rows = np.unique(self._generator_columns(pairs), axis=0)
        if not codes.fits(generated_by(rows).runs, 2 * len(pairs)):
            return None
        columns = [2 * pair + side for pair in pairs for side in (1, 2)]
        marks = (self.code.branch_column, self.code.dropped_column)
        branch, dropped = (column and columns.index(column) + 1 for column in marks)
        matrix = codes.marked(codes.binary_image(codes.span(rows)), branch, dropped)
        others = self.factors - matrix.shape[1]
        return interactions.count(Columns.of(matrix), self.work_limit, others=others)

    def count_words(self, listed: int, max_length: int | None) -> WordCount:
        """Words of every length are counted, whatever `max_length` is."""
        listed = min(listed, _MAX_LISTED_COLUMNS // (self.strength.low + 1))
        shortest = dual_words.shortest_words(self.code, self._shapes, listed)
        return WordCount(self.words, self.factors, shortest)

    def _generator_columns(self, pairs: list[int]) -> Matrix:
        if not isinstance(self.origin, Member):
            return self.origin[:, pairs]
        vectors, rows = self.origin.vectors, np.arange(self.origin.n)
        columns = [vectors[x] if x < len(vectors) else rows == x - len(vectors) for x in pairs]
        return np.array(columns, dtype=np.int8).T

    @cached_property
    def _shapes(self) -> list[dual_words.Shape]:
        return dual_words.shapes_of(self.code)

    @cached_property
    def _projection(self) -> tuple[Bounds[int], Gap | None]:
        least, gap = dual_gaps.smallest_gap(self.code, Budget(self.work_limit))
        bounds = Bounds(least - 1, self.factors if gap is None else len(gap.columns) - 1)
        if bounds.exact or not codes.fits(self.runs, self.factors):
            return bounds, gap
        # A search of the runs may still settle what the dual left open.
        built = MatrixFigures(
            self.matrix, self.work_limit, distance_invariant=not self.code.removed
        )
        low, high = built.projectivity
        narrowed = Bounds(max(low, bounds.low), min(high, bounds.high))
        return narrowed, built.gap if high < bounds.high else gap
