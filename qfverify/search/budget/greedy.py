"""Good columns of an orthogonal array, taken one at a time. It is quick enough not to be stored."""

import random
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.bits import pack
from qfverify.designs.hadamard import Array
from qfverify.designs.matrix_figures import MatrixFigures
from qfverify.designs.work_limit import WORK_LIMIT
from qfverify.search.budget.constructions import ArrayColumns
from qfverify.search.criteria import Criterion

_MOST_TRIES, _WORK = 12, 6_000_000
_MAX_WORK = 200_000_000  # of one try; past it, the first columns are taken
_NEVER = np.iinfo(np.int64).max  # the cost of a column that cannot be taken
_MEASURED_AT = (8, 12, 24)  # columns


class _Step(NamedTuple):
    """The columns so far. Among their shortest words, the largest |J| and the sum of J^2."""

    columns: list[int]
    worst: int
    total: int


def good_columns(array: Array, factors: int, criterion: Criterion) -> ArrayColumns:
    """They keep small the largest |J| of the shortest words, or else the sum of their J^2."""
    *_, ends = _steps(array, factors, criterion)
    if criterion is Criterion.RESOLUTION:
        best = min(ends, key=lambda end: (end.worst, end.total, end.columns))
    else:
        best = min(ends, key=lambda end: (end.total, end.worst, end.columns))
    return ArrayColumns(array, tuple(sorted(column + 1 for column in best.columns)))


def may_reach(array: Array, factors: int, criterion: Criterion, resolution: Fraction) -> bool:
    """False if `good_columns` has a lower resolution. Most tries show that within a few columns."""
    matrix, length = array.matrix(), 3 + array.folded

    def falls_short(step: _Step) -> bool:
        if step.worst:
            return length + 1 - Fraction(step.worst, array.runs) < resolution
        if len(step.columns) not in _MEASURED_AT:
            return False
        # A try sees only words of one length, so now and then the longer ones are measured.
        found = MatrixFigures(matrix[:, step.columns], WORK_LIMIT).resolution
        return found is not None and found.high < resolution

    return not any(all(map(falls_short, tries)) for tries in _steps(array, factors, criterion))


def _steps(array: Array, factors: int, criterion: Criterion) -> Iterator[list[_Step]]:
    """Some tries take a column each at every step. The first axis of each array is the try."""
    work = comb(factors, 2 + array.folded) * array.factors * -(-array.runs // 64) + 10_000 * factors
    if work > _MAX_WORK:
        yield [_Step(list(range(factors)), 0, 0)]
        return
    tries = np.arange(min(_MOST_TRIES, 1 + _WORK // work))
    # Each try has the columns in an order of its own, which breaks ties.
    order = np.array([_shuffled(array.factors, seed) for seed in range(len(tries))])
    # A foldover's second half repeats the first in every product of four columns.
    columns = pack(array.matrix()[: array.runs >> array.folded].T < 0)[order]
    words = np.ascontiguousarray(columns.transpose(0, 2, 1))[:, None]
    # What each column would make the largest |J|, and add to the sum of J^2.
    largest, squares = np.zeros((2, *order.shape), dtype=np.int64)
    total = np.zeros(len(tries), dtype=np.int64)
    by_resolution = criterion is Criterion.RESOLUTION
    if by_resolution and not array.folded:
        # The columns that doubling adds seem harmless at first, and then make complete words.
        largest[(order + 1) % array.order == 0] = array.runs
    chosen, left = order[:, :0], np.ones(order.shape, dtype=np.bool_)
    taken = products = columns[:, :0]  # in a foldover the products are of pairs of those taken
    for _ in range(factors):
        first, second = (largest, squares) if by_resolution else (squares, largest)
        cost = np.where(left, first, _NEVER)
        best = np.where(cost == cost.min(axis=1, keepdims=True), second, _NEVER).argmin(axis=1)
        left[tries, best] = False
        chosen = np.column_stack([chosen, order[tries, best]])
        worst, total = largest[tries, best], total + squares[tries, best]
        yield list(map(_Step, chosen.tolist(), worst.tolist(), total.tolist()))
        column = columns[tries, best, None]
        differing = np.bitwise_count((products ^ column)[..., None] ^ words).sum(2, dtype=np.int16)
        j = np.abs(array.runs - (differing << 1 + array.folded))
        largest = np.maximum(np.maximum(largest, worst[:, None]), j.max(axis=1, initial=0))
        squares += np.einsum("tpc,tpc->tc", j, j, dtype=np.int64)
        products = np.hstack([products, taken ^ column if array.folded else column])
        taken = np.hstack([taken, column])


@cache
def _shuffled(columns: int, seed: int) -> NDArray[np.intp]:
    draw = random.Random(seed).random
    return np.argsort(np.argsort([draw() for _ in range(columns)]))
