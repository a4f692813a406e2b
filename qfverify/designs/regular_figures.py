"""The figures of a regular design, from its generators, so that no matrix is built.

Its runs are a binary code and its words the dual code. The weights of the smaller of the two are
counted. Every word is complete, so the resolution and the projectivity follow from the shortest.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qfverify.designs import codes, distances, interactions
from qfverify.designs.analysis import Bounds, Gap, Pattern, Word, WordCount, exactly
from qfverify.designs.codes import Matrix
from qfverify.designs.figure_source import FigureSource
from qfverify.designs.interactions import Columns, Interactions
from qfverify.designs.letters import RegularDesign
from qfverify.designs.matrix_figures import MatrixFigures
from qfverify.designs.profile import Words

MAX_BITS = 22  # either the basic factors or the generators must be as few as this


def is_measurable(factors: int, generators: int) -> bool:
    has_few_runs = factors - generators <= MAX_BITS and factors <= codes.MAX_FACTORS
    return has_few_runs or generators <= MAX_BITS


def walsh(values: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each a, the sum over x of values[x] * (-1)^(the number of bits in both a and x)."""
    sums = values.copy()
    for bit in range(len(sums).bit_length() - 1):
        halves = sums.reshape(-1, 2, 1 << bit)
        halves[:, 0], halves[:, 1] = halves[:, 0] + halves[:, 1], halves[:, 0] - halves[:, 1]
    return sums


def _weights(points: Sequence[int], bits: int) -> NDArray[np.int64]:
    """The weight of each codeword of the code whose generator matrix has these columns."""
    return (len(points) - walsh(np.bincount(points, minlength=1 << bits))) // 2


class RegularFigures(FigureSource):
    """The design must be measurable. Only the interactions and the witnesses can be cut short."""

    regular = True

    def __init__(self, design: RegularDesign, work_limit: int) -> None:
        self.design, self.work_limit = design, work_limit
        self.runs = design.runs
        self.factors, self._generators = design.factors, len(design.generators)

    @property
    def matrix(self) -> Matrix:
        return self.design.matrix()

    @property
    def recipe(self) -> object:
        return self.design

    @property
    def distinct_runs(self) -> int:
        return self.runs

    def half(self, column: int) -> FigureSource | None:
        return MatrixFigures(self.matrix, self.work_limit).half(column)

    @cached_property
    def gwlp(self) -> Bounds[Pattern]:
        if self._has_few_words:
            numbers = np.bincount(self._lengths, minlength=self.factors + 1)[1:].tolist()
            terms = {number: Fraction(number) for number in set(numbers)}
            return exactly(tuple(terms[number] for number in numbers))
        weights = _weights(self.design.points(), self.factors - self._generators)
        return exactly(distances.pattern(np.bincount(weights, minlength=self.factors + 1).tolist()))

    @cached_property
    def strength(self) -> Bounds[int]:
        return exactly(next((k for k, a in enumerate(self.gwlp.low) if a), self.factors))

    @property
    def projectivity(self) -> Bounds[int]:
        return self.strength

    @property
    def resolution(self) -> Bounds[Fraction] | None:
        return exactly(Fraction(self.strength.low + 1)) if self._generators else None

    def _aliased_interactions(self) -> Interactions | None:
        return interactions.count(Columns.of_regular(self.design), self.work_limit)

    @property
    def gap(self) -> Gap | None:
        """The levels in a shortest word of the run whose basic factors are high, but for one."""
        words = self.count_words(1, None).shortest
        if not words:
            return None
        signs = {generator.factor + 1: generator.sign for generator in self.design.generators}
        first, *rest = (signs.get(column, 1) for column in words[0].columns)
        return Gap(words[0].columns, (-first, *rest))

    def count_words(self, listed: int, max_length: int | None) -> WordCount:
        """Words of every length are counted. They are listed only if there are few generators."""
        terms = enumerate(self.gwlp.low, 1)
        words = tuple(Words(length, Fraction(1), int(a)) for length, a in terms if a)
        if not (words and listed and self._generators <= MAX_BITS):
            return WordCount(words, self.factors, ())
        sums = np.flatnonzero(self._lengths == words[0].length)
        points = np.array(self._dual_points)
        found = (np.flatnonzero(np.bitwise_count(points & a) & 1) + 1 for a in sums)
        shortest = sorted(tuple(columns.tolist()) for columns in found)[:listed]
        return WordCount(words, self.factors, tuple(Word(x, Fraction(1)) for x in shortest))

    @property
    def _has_few_words(self) -> bool:
        return 2 * self._generators <= self.factors

    @cached_property
    def _dual_points(self) -> list[int]:
        """For each factor, the generators that it is in, as bits."""
        points = [0] * self.factors
        for bit, (factor, _, product) in enumerate(self.design.generators):
            for place in (factor, *product):
                points[place] |= 1 << bit
        return points

    @cached_property
    def _lengths(self) -> NDArray[np.int64]:
        """Of the product of each set of generators."""
        return _weights(self._dual_points, self._generators)
