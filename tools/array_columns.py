"""The best columns of a Plackett-Burman design, from the figures of every set of them at once.

An array here has an entry for each set of columns, numbered as in `designs.transform`.
"""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from qfverify.designs import transform
from qfverify.designs.codes import Matrix
from qfverify.designs.hadamard import Array
from qfverify.search.budget.constructions import ArrayColumns
from qfverify.search.criteria import Criterion

BySet = NDArray[np.int32]


def best_columns(array: Array) -> list[ArrayColumns]:
    """For each criterion, and each number of factors from 3, a best set of that many columns."""
    matrix, m = array.matrix(), array.factors
    lengths = np.bitwise_count(np.arange(1 << m, dtype=np.uint32))
    j = np.abs(transform.j_characteristics(matrix))
    j[0] = 0
    # Less is better in each of these.
    worst_word = _over_subsets(np.maximum, np.where(j, (m - lengths) * np.int32(array.runs) + j, 0))
    least_gap = _over_subsets(np.maximum, _gaps(matrix))
    by_size = [np.flatnonzero(lengths == factors) for factors in range(3, m + 1)]
    leading = dict.fromkeys(Criterion, by_size)

    def keep_least(cost: BySet, *criteria: Criterion) -> None:
        for criterion in criteria:
            leading[criterion] = [x[cost[x] == cost[x].min()] for x in leading[criterion]]

    # Each criterion comes first once, and the others break its ties in their usual order.
    keep_least(least_gap, Criterion.PROJECTIVITY)
    keep_least(worst_word, Criterion.PROJECTIVITY, Criterion.RESOLUTION)
    for length in range(3, m + 1):
        keep_least(_over_subsets(np.add, j * j * (lengths == length)), *Criterion)
    keep_least(worst_word, *Criterion)
    keep_least(least_gap, *Criterion)
    best = {int(sets[-1]) for each in leading.values() for sets in each}
    columns = (tuple(c for c in range(1, m + 1) if number >> (m - c) & 1) for number in best)
    return [ArrayColumns(array, chosen) for chosen in sorted(columns)]


def _gaps(matrix: Matrix) -> BySet:
    """A mark on each small set that misses a combination of levels; the smaller, the higher."""
    runs, m = matrix.shape
    marks = np.zeros(1 << m, dtype=np.int32)
    for size in range(1, runs.bit_length() + 1):
        sets = np.array(list(combinations(range(m), size)))
        shown = np.bitwise_or.reduce(1 << (matrix[:, sets] > 0) @ (1 << np.arange(size)))
        missing = sets[np.bitwise_count(shown) < 1 << size]
        marks[(1 << (m - 1 - missing)).sum(axis=1)] = m - size
    return marks


def _over_subsets(combine: np.ufunc, values: BySet) -> BySet:
    """For each set, the sum or the maximum of the values of all its subsets."""
    values = values.astype(np.int32)
    for bit in range(len(values).bit_length() - 1):
        without, with_column = values.reshape(-1, 2, 1 << bit).transpose(1, 0, 2)
        combine(with_column, without, out=with_column)
    return values
