"""The projectivity of a design with few factors, from the table of the runs that it lacks.

A combination of levels is missing when every run that would show it is lacking. So take the
columns in turn: either prescribe a level, which keeps half of the table, or leave the column
free, which keeps what both halves lack. Tables that lack nothing are dropped.
"""

import sys
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qfverify.designs import transform
from qfverify.designs.analysis import Gap
from qfverify.designs.bits import Bits, pack
from qfverify.designs.codes import Matrix
from qfverify.designs.work_limit import ROUND, Budget

_BATCH = 1 << 14  # words of tables that are folded at once, to stay in cache
_STEPS = 30  # to fold a word
_FREE, _HIGH, _LOW = range(3)


class _Batch(NamedTuple):
    """Tables over the last `left` columns, each with the choices that led to it in base 3."""

    left: int
    tables: Bits
    prescribed: NDArray[np.int8]
    choices: NDArray[np.int64]


def smallest_gap(matrix: Matrix) -> Gap | None:
    """A gap on as few columns as possible; None if every possible run occurs."""
    # More combinations than runs cannot all occur.
    return _search(matrix, len(matrix).bit_length() + 1, 1, Budget(sys.maxsize))[0]


def shrink(matrix: Matrix, gap: Gap, at_least: int, budget: Budget) -> tuple[Gap, bool]:
    """The smallest gap found, and whether none is smaller. None is known below `at_least`."""
    smaller, finished = _search(matrix, len(gap.columns), at_least, budget)
    return smaller or gap, finished


def _search(matrix: Matrix, to_beat: int, at_least: int, budget: Budget) -> tuple[Gap | None, bool]:
    factors, gap = matrix.shape[1], None
    lacking = pack(transform.run_counts(matrix)[None] == 0)
    stack = [_Batch(factors, lacking, np.zeros(1, np.int8), np.zeros(1, np.int64))]
    while stack and to_beat > at_least:
        batch = stack.pop()
        if not budget.spend(ROUND + _STEPS * batch.tables.size):
            return gap, False
        left, tables, prescribed, choices = _fold(batch, to_beat)
        if left:
            rows = max(1, _BATCH // tables.shape[1])
            parts = [slice(start, start + rows) for start in range(0, len(tables), rows)]
            stack += [_Batch(left, tables[p], prescribed[p], choices[p]) for p in reversed(parts)]
        elif len(tables):
            best = prescribed.argmin()
            to_beat, gap = int(prescribed[best]), _gap_of(int(choices[best]), factors)
    return gap, True


def _fold(batch: _Batch, to_beat: int) -> _Batch:
    left, tables, prescribed, choices = batch
    if words := tables.shape[1] // 2:
        high, low = tables[:, :words], tables[:, words:]
    else:
        bits = 1 << (left - 1)
        high, low = tables & np.uint64((1 << bits) - 1), tables >> np.uint64(bits)
    tables = np.concatenate([high & low, high, low])
    prescribed = np.concatenate([prescribed, prescribed + 1, prescribed + 1])
    choices = np.concatenate([3 * choices + choice for choice in (_FREE, _HIGH, _LOW)])
    kept = np.flatnonzero(tables.any(axis=1) & (prescribed < to_beat))
    return _Batch(left - 1, tables.take(kept, axis=0), prescribed[kept], choices[kept])


def _gap_of(choices: int, factors: int) -> Gap:
    digits = {c: choices // 3 ** (factors - c) % 3 for c in range(1, factors + 1)}
    levels = {c: 1 if digit == _HIGH else -1 for c, digit in digits.items() if digit != _FREE}
    return Gap(tuple(levels), tuple(levels.values()))
