"""Good columns of an orthogonal array, taken one at a time. It is quick enough not to be stored."""

import random
from collections.abc import Iterator
from fractions import Fraction
from math import comb
from typing import NamedTuple

import numpy as np

from qfverify.designs.bits import Bits, pack
from qfverify.designs.hadamard import Array
from qfverify.designs.matrix_figures import MatrixFigures
from qfverify.designs.work_limit import WORK_LIMIT
from qfverify.search.budget.constructions import ArrayColumns
from qfverify.search.criteria import Criterion

_MOST_TRIES, _WORK = 12, 6_000_000
_MAX_WORK = 200_000_000  # of one try; past it, the first columns are taken
_MEASURED_AT = (5, 8, 12, 24)  # columns


class _Step(NamedTuple):
    """The columns so far. Among their shortest words, the largest |J| and the sum of J^2."""

    columns: list[int]
    worst: int
    total: int


def good_columns(array: Array, factors: int, criterion: Criterion) -> ArrayColumns:
    """They keep small the largest |J| of the shortest words, or else the sum of their J^2."""
    ends = [[*steps][-1] for steps in _tries(array, factors, criterion)]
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

    return any(not any(map(falls_short, steps)) for steps in _tries(array, factors, criterion))


def _tries(array: Array, factors: int, criterion: Criterion) -> list[Iterator[_Step]]:
    columns = pack(array.matrix().T < 0)
    work = comb(factors, 2 + array.folded) * columns.size + 10_000 * factors
    if work > _MAX_WORK:
        return [iter([_Step(list(range(factors)), 0, 0)])]
    seeds = range(min(_MOST_TRIES, 1 + _WORK // work))
    return [_steps(array, columns, factors, criterion, seed) for seed in seeds]


def _steps(
    array: Array, columns: Bits, factors: int, criterion: Criterion, seed: int
) -> Iterator[_Step]:
    """One try. The seed breaks ties."""
    draw = random.Random(seed).random
    luck = np.argsort([draw() for _ in columns])
    # What each column would make the largest |J|, and add to the sum of J^2.
    largest, squares = np.zeros((2, len(columns)), dtype=np.int64)
    by_resolution = criterion is Criterion.RESOLUTION
    if by_resolution and not array.folded:
        # The columns that doubling adds seem harmless at first, and then make complete words.
        largest[array.order - 1 :: array.order] = array.runs
    chosen: list[int] = []
    products = columns[:0]  # the chosen columns, or in a foldover their products in pairs
    worst = total = 0
    while len(chosen) < factors:
        costs = (squares, largest) if by_resolution else (largest, squares)
        column = next(c for c in np.lexsort((luck, *costs)).tolist() if c not in chosen)
        worst, total = int(largest[column]), total + int(squares[column])
        yield _Step([*chosen, column], worst, total)
        j = np.full((len(products), len(columns)), array.runs, dtype=np.int32)
        for ours, theirs in zip((products ^ columns[column]).T, columns.T, strict=True):
            j -= np.bitwise_count(ours[:, None] ^ theirs) << 1
        largest = np.maximum(largest, np.abs(j).max(axis=0, initial=worst))
        squares += (j * j).sum(axis=0)
        added = columns[chosen] ^ columns[column] if array.folded else columns[[column]]
        products = np.vstack([products, added])
        chosen.append(column)
