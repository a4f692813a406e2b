"""The projectivity of a design with many factors, by trying sets of packed columns.

A *cell* is the set of runs that show some levels in some columns, and a gap is an empty cell. If
no k columns have a gap, no fewer have. Columns count from 0 except in a `Gap`.
"""

from collections.abc import Iterator, Sequence
from math import comb

import numpy as np

from qfverify.designs import column_sets
from qfverify.designs.analysis import Gap
from qfverify.designs.bits import Bits, pack
from qfverify.designs.codes import Matrix
from qfverify.designs.work_limit import ROUND, SLICE, Budget

_PLAIN_STEPS = 1_500_000_000  # NumPy does this much sooner than Numba can start
_GLANCE = 30_000_000  # gaps are often plentiful, so NumPy looks first
_GREEDY_CELLS = 20_000_000

Columns = tuple[int, ...]


def gap_in(matrix: Matrix, columns: Sequence[int]) -> Gap:
    """The first combination of levels that these columns are known to miss."""
    columns = sorted(columns)
    weights = 1 << np.arange(len(columns))[::-1]
    shown = np.bincount((matrix[:, columns] > 0) @ weights, minlength=1 << len(columns))
    missing = int(np.flatnonzero(shown == 0)[0])
    return Gap(tuple(c + 1 for c in columns), tuple(1 if missing & w else -1 for w in weights))


def greedy_gap(distinct: Matrix) -> Gap:
    """A gap, found by always keeping the fewest runs. There must be fewer than 2^m of them.

    Each column at least halves the runs, so the gap has at most log2(runs) + 1 columns.
    """

    def descend(first: int) -> list[int]:
        chosen, cell = [first], distinct
        while True:
            rarer = -1 if cell[:, chosen[-1]].sum() > 0 else 1
            cell = cell[cell[:, chosen[-1]] == rarer]
            if not len(cell):
                return chosen
            imbalance = np.abs(cell.sum(axis=0))
            imbalance[chosen] = -1
            chosen.append(int(imbalance.argmax()))

    starts = np.argsort(-np.abs(distinct.sum(axis=0)), kind="stable").tolist()
    tries = max(1, min(8, _GREEDY_CELLS // distinct.size))
    return gap_in(distinct, min(map(descend, starts[:tries]), key=len))


def narrow(distinct: Matrix, low: int, gap: Gap, budget: Budget) -> tuple[int, Gap]:
    """Bring together a lower bound on the projectivity and a gap, as far as the budget goes."""
    while low + 1 < len(gap.columns):
        # Raise the bound while a whole search is affordable; then try to shrink the gap.
        affordable = _steps(distinct, low + 1) <= budget.left
        size = low + 1 if affordable else len(gap.columns) - 1
        columns, finished = search(distinct, size, budget)
        if columns:
            gap = gap_in(distinct, columns)
        elif finished:
            low = size
        else:
            break
    return low, gap


def search(matrix: Matrix, size: int, budget: Budget) -> tuple[Columns | None, bool]:
    """`size` columns with a gap, if any were found, and whether the search finished."""
    if _is_plain(matrix, size) or budget.left <= _GLANCE:
        return plain_search(matrix, size, budget)
    budget.spend(_GLANCE)
    columns, finished = plain_search(matrix, size, Budget(_GLANCE))
    return (columns, True) if finished else compiled_search(matrix, size, budget)


def plain_search(matrix: Matrix, size: int, budget: Budget) -> tuple[Columns | None, bool]:
    factors = matrix.shape[1]
    levels = np.stack([pack(matrix.T < 0).T, pack(matrix.T > 0).T])  # by level, word and column
    every_run = levels[0, :, :1] | levels[1, :, :1]
    tails = column_sets.tails(factors, size, len(every_run), growth=2)
    tail_cells = np.stack(list(_cells(every_run, [levels.take(c, axis=2) for c in tails.T])))
    tail_cells = column_sets.laid_out(tail_cells)
    for head, start in column_sets.heads(factors, size, tails.shape[1]):
        block = tail_cells[:, :, start:]
        for cell in _cells(every_run, [levels[:, :, c, None] for c in head]):
            if not budget.spend(ROUND + block.size):
                return None, False
            shown = np.bitwise_or.reduce(block & cell, axis=1)
            if not shown.min():
                return (*head, *tails[start + shown.min(axis=0).argmin()].tolist()), True
    return None, True


def compiled_search(matrix: Matrix, size: int, budget: Budget) -> tuple[Columns | None, bool]:
    """The same search for at least 3 columns."""
    from qfverify.designs import kernels

    # The kernel is quick when the first runs of a cell are typical of it. Any order is correct.
    scattered = np.argsort(np.arange(len(matrix), dtype=np.uint64) ** 3 * 0x9E3779B97F4A7C15)
    columns = np.ascontiguousarray(matrix[scattered].T > 0).view(np.uint8)
    cells = np.tile(np.arange(len(matrix), dtype=np.int32), (size - 2, 1))
    counts = np.full(size - 2, len(matrix), dtype=np.int64)
    path, found = np.full(size - 1, -1, dtype=np.int64), np.zeros(size, dtype=np.int64)
    depth = 0
    while depth >= 0:
        if budget.left <= 0:
            return None, False
        allowed = min(budget.left, SLICE)
        depth, spent = kernels.find_gap(columns, cells, counts, path, found, depth, allowed)
        budget.left -= spent
    return (tuple(found.tolist()) if depth == kernels.FOUND else None), True


def _cells(cell: Bits, columns: Sequence[Bits]) -> Iterator[Bits]:
    """The parts into which the columns, each given as its two cells, divide a cell."""
    if not columns:
        yield cell
        return
    for level in columns[0]:
        yield from _cells(cell & level, columns[1:])


def _is_plain(matrix: Matrix, size: int) -> bool:
    return size < 3 or _plain_steps(matrix, size) <= _PLAIN_STEPS


def _plain_steps(matrix: Matrix, size: int) -> int:
    factors, words = matrix.shape[1], -(-len(matrix) // 64)
    tail: int = column_sets.tails(factors, size, words, growth=2).shape[1]
    rounds = comb(factors - tail, size - tail) << (size - tail)
    return (comb(factors, size) * words << size) + rounds * ROUND


def _steps(matrix: Matrix, size: int) -> int:
    """About what a search costs if it finds nothing."""
    if _is_plain(matrix, size):
        return _plain_steps(matrix, size)
    runs, factors = len(matrix), matrix.shape[1]
    triples = comb(factors, size) << (size - 3)
    samples = comb(factors - 2, size - 2) << (size - 3)
    return _GLANCE + 4 * triples + 64 * samples + 2 * runs * comb(factors - 3, size - 3)
