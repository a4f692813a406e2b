"""The figures of a real matrix: the algorithm that suits its shape, and bounds where none ends."""

from fractions import Fraction
from functools import cached_property
from math import comb, isqrt

import numpy as np
from numpy.typing import NDArray

from qfverify.designs import (
    absent_runs,
    bits,
    distances,
    gap_search,
    interactions,
    regular,
    transform,
    word_search,
)
from qfverify.designs.analysis import Bounds, Gap, Pattern, WordCount, exactly
from qfverify.designs.codes import Matrix, marked
from qfverify.designs.figure_source import FigureSource
from qfverify.designs.interactions import Columns, Interactions
from qfverify.designs.letters import generators_of
from qfverify.designs.profile import Words
from qfverify.designs.word_search import Tally
from qfverify.designs.work_limit import WORK_LIMIT, Budget
from qfverify.errors import InternalError

_FEW_FACTORS = 20
_MANY_RUNS = 4096
_USUAL_WORDS = 20  # listed by the first search, so that listing seldom needs a second
# Unasked, longer words are counted for this many lengths, with this share of the work limit.
_FURTHER_LENGTHS, _FURTHER_SHARE = 2, 50


class MatrixFigures(FigureSource):
    def __init__(self, matrix: Matrix, work_limit: int, *, distance_invariant: bool = False):
        self._matrix, self.work_limit = matrix, work_limit
        self.runs, self.factors = matrix.shape
        self._invariant = distance_invariant
        self._few_factors = self.factors <= (
            transform.MAX_FACTORS if self.runs > _MANY_RUNS else _FEW_FACTORS
        )

    @property
    def recipe(self) -> object:
        return self

    @property
    def matrix(self) -> Matrix:
        return self._matrix

    def half(self, column: int) -> FigureSource | None:
        matrix = marked(self.matrix, column, None)
        return MatrixFigures(matrix, self.work_limit) if 0 < len(matrix) < self.runs else None

    @property
    def distinct_runs(self) -> int:
        return len(self._distinct[0])

    @cached_property
    def regular(self) -> bool:
        return regular.is_regular(*self._distinct)

    @cached_property
    def gwlp(self) -> Bounds[Pattern]:
        if self._pattern is not None:
            return exactly(self._pattern)
        length, tally = self._shortest
        low = [Fraction(0)] * self.factors
        high = [Fraction(comb(self.factors, k) * (k >= length)) for k in self._lengths]
        low[length - 1] = Fraction(tally.squares, self.runs**2)
        if tally.finished:
            high[length - 1] = low[length - 1]
        return Bounds(tuple(low), tuple(high))

    @cached_property
    def strength(self) -> Bounds[int]:
        if self._pattern is not None:
            return exactly(next((k for k, a in enumerate(self._pattern) if a), self.factors))
        length, tally = self._shortest
        if tally.sizes:
            return exactly(length - 1)
        # Strength t runs all 2^t combinations equally often.
        twos = (self.runs & -self.runs).bit_length() - 1
        return Bounds(length - 1, min(twos, self.distinct_runs.bit_length() - 1))

    @cached_property
    def resolution(self) -> Bounds[Fraction] | None:
        shortest, longest = self.strength.low + 1, self.strength.high + 1
        if shortest > self.factors:
            return None
        if shortest < longest:
            return Bounds(Fraction(shortest), longest + 1 - Fraction(1, self.runs))
        least, most = self._largest_j(shortest)
        return Bounds(*(shortest + 1 - Fraction(j, self.runs) for j in (most, least)))

    @property
    def projectivity(self) -> Bounds[int]:
        return self._projection[0]

    @property
    def gap(self) -> Gap | None:
        return self._projection[1]

    def _aliased_interactions(self) -> Interactions | None:
        return interactions.count(self.columns, self.work_limit)

    @property
    def columns(self) -> Columns:
        if self.regular:
            return Columns.of_regular(generators_of(self.matrix))
        return Columns.of(self.matrix)

    def count_words(self, listed: int, max_length: int | None) -> WordCount:
        """Count at least the shortest words, and up to `max_length` if the work limit allows."""
        if self._few_factors:
            worst = transform.most_aliased(self._spectrum, self.strength.low + 1, listed)
            return WordCount(transform.words(self._spectrum), self.factors, worst)
        shortest, tally = self._shortest
        if listed > len(tally.worst) == _USUAL_WORDS:
            tally = self._search(shortest, listed, Budget(self.work_limit))
        if not tally.finished:
            return WordCount((), shortest - 1, tally.worst[:listed])
        words, counted_to = self._words(shortest, tally), shortest
        budget = Budget(
            self.work_limit // _FURTHER_SHARE if max_length is None else self.work_limit
        )
        further = _FURTHER_LENGTHS if max_length is None else self.factors
        for k in self._lengths[shortest:max_length]:
            if self._pattern is None or self._pattern[k - 1]:
                if not further or word_search.steps(self.runs, self.factors, k) > budget.left:
                    break
                words += self._words(k, self._search(k, 0, budget))
                further -= 1
            counted_to = k
        return WordCount(words, counted_to, tally.worst[:listed])

    @property
    def _lengths(self) -> range:
        return range(1, self.factors + 1)

    @cached_property
    def _distinct(self) -> tuple[Matrix, NDArray[np.intp]]:
        return bits.distinct_runs(self.matrix)

    @cached_property
    def _spectrum(self) -> transform.Spectrum:
        return transform.j_characteristics(self.matrix)

    @cached_property
    def _pattern(self) -> Pattern | None:
        steps = distances.steps(self.runs, self.factors)
        transform_steps = self.factors * 2**self.factors // 8
        if self._few_factors and steps > min(transform_steps, distances.PLAIN_STEPS):
            return transform.pattern(self._spectrum)
        # The other searches lean on the pattern, so a lowered limit does not take it away.
        affordable = steps <= max(self.work_limit, WORK_LIMIT)
        if self._invariant or (not affordable and self.regular):
            return distances.pattern(distances.invariant_distribution(self.matrix))
        return distances.pattern(distances.distribution(self.matrix)) if affordable else None

    @cached_property
    def _shortest(self) -> tuple[int, Tally]:
        """The search at the first length that may have words. No shorter length has any."""
        budget = Budget(self.work_limit)
        length = 1 if self._pattern is None else self.strength.low + 1
        # With many factors there are fewer than 2^m runs, so some length has words.
        while (tally := self._search(length, _USUAL_WORDS, budget)).finished and not tally.sizes:
            length += 1
        return length, tally

    def _search(self, length: int, listed: int, budget: Budget) -> Tally:
        tally = word_search.search(self.matrix, length, listed, budget)
        found = Fraction(tally.squares, self.runs**2)
        if tally.finished and self._pattern is not None and found != self._pattern[length - 1]:
            raise InternalError(f"the words of length {length} do not add up to A{length}")
        return tally

    def _words(self, length: int, tally: Tally) -> tuple[Words, ...]:
        return tuple(Words(length, Fraction(j, self.runs), n) for j, n in tally.sizes.items())

    def _largest_j(self, length: int) -> Bounds[int]:
        """The largest |J| among the shortest words, which have this length."""
        if self._few_factors:
            (worst,) = transform.most_aliased(self._spectrum, length, 1)
            return exactly(int(worst.aliasing * self.runs))
        if self.regular:
            return exactly(self.runs)
        _, tally = self._shortest
        seen = max(tally.sizes, default=0)
        if tally.finished:
            return exactly(seen)
        if self._pattern is None:
            return Bounds(max(seen, 1), self.runs)
        # The squares of all the J add up to N^2 A_k: none passes what is left, one passes the mean.
        squares = int(self._pattern[length - 1] * self.runs**2)
        mean = -(-squares // comb(self.factors, length))
        least, most = isqrt(mean - 1) + 1, min(isqrt(squares - tally.squares), self.runs)
        # At strength k - 1, J differs from N by a multiple of 2^k.
        step = 1 << length
        least, most = least + (self.runs - least) % step, most - (most - self.runs) % step
        return Bounds(max(seen, least), max(seen, most))

    @cached_property
    def _projection(self) -> tuple[Bounds[int], Gap | None]:
        distinct = self._distinct[0]
        if len(distinct) == 1 << self.factors or self.resolution is None:
            return exactly(self.factors), None
        # At strength k - 1, k columns miss a combination only if they form a complete word.
        low = self.strength.low + (self.resolution.low > self.strength.low + 1)
        gap = gap_search.greedy_gap(distinct)
        has_complete_word = self.resolution.high == low + 1 == self.strength.low + 1
        if has_complete_word and len(gap.columns) > low + 1:
            words = self.count_words(1, 0).shortest
            if not words:
                return exactly(low), None
            gap = gap_search.gap_in(distinct, [c - 1 for c in words[0].columns])
        budget = Budget(self.work_limit)
        if self._few_factors and len(gap.columns) > low + 1:
            # An unfinished fold proves no lower bound, so keep a share for the search that does.
            budget = Budget(self.work_limit // 3)
            gap, finished = absent_runs.shrink(
                distinct, gap, low + 1, Budget(self.work_limit - budget.left)
            )
            low = len(gap.columns) - 1 if finished else low
        low, gap = gap_search.narrow(distinct, low, gap, budget)
        return Bounds(low, len(gap.columns) - 1), gap
