"""The regular design of minimum aberration with up to four generators, for any number of factors.

With p generators, give each factor the *point* of GF(2)^p that says which of them it is in. Each
nonzero a then gives a word, of the factors whose point h has a.h = 1. So only the frequencies of
the points matter, and the zero point never helps. Less aberration is longer words, shortest first.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.int32]


class BestRegular(NamedTuple):
    points: list[int]  # of each factor
    lengths: list[int]  # of each word, the shortest first


def best_regular(factors: int, generators: int) -> BestRegular:
    """By exhaustion. It shares no code with the checker's formula for this design."""
    points = np.arange(1, 1 << generators)
    odd = np.asarray(np.bitwise_count(points[:, None] & points) & 1, dtype=np.int32)
    # Each factor is in `half` of the words, so no shortest word is longer than their mean.
    half = 1 << (generators - 1)
    shortest = half * factors // len(points)
    while not len(frequencies := _with_shortest_word(shortest, factors, odd)):
        shortest -= 1
    lengths = np.sort(frequencies @ odd, axis=1)
    best = np.lexsort(lengths.T[::-1])[-1]
    return BestRegular(np.repeat(points, frequencies[best]).tolist(), lengths[best].tolist())


def _with_shortest_word(shortest: int, factors: int, odd: Table) -> Table:
    """The frequencies of every design whose shortest word has this length, up to a change of basis.

    That word is taken to be the last generator, which has the last `half` of the points.
    """
    half = (len(odd) + 1) // 2
    # f(h) = 2 (the total length of the words that h is in) / half - m, and the words together
    # exceed the shortest length by `slack`. So each frequency lies in a range that stays small.
    slack = half * factors - len(odd) * shortest
    least = 2 * shortest - factors
    values = range(max(least, 0), least + 2 * slack // half + 1)
    outside = _compositions(factors - shortest, half - 1, values)
    inside = _compositions(shortest, half, values)
    # A change of basis can make each unit point as common as any outside the span of the earlier.
    for unit in (1 << bit for bit in range(half.bit_length() - 1)):
        outside = outside[outside[:, unit - 1] == outside[:, unit - 1 :].max(axis=1)]
    inside = inside[inside[:, 0] == inside.max(axis=1)]
    missing = shortest - outside @ odd[: half - 1]
    # Words a and a + half share their factors outside, and divide those inside between them.
    possible = (2 * missing[:, : half - 1] <= shortest).all(axis=1)
    outside, missing = outside[possible], missing[possible]
    given = inside @ odd[half - 1 :]
    enough = (given >= missing.min(axis=0, initial=shortest + 1)).all(axis=1)
    inside, given = inside[enough], given[enough]
    rows, columns = np.nonzero((given >= missing[:, None]).all(axis=2))
    return np.hstack([outside[rows], inside[columns]])


def _compositions(total: int, parts: int, values: range) -> Table:
    """Every row of so many of the values with this sum."""
    rows = np.zeros((1, 0), dtype=np.int32)
    for left in reversed(range(parts)):
        following = np.tile(np.array(values, dtype=np.int32), len(rows))
        rows = np.column_stack([np.repeat(rows, len(values), axis=0), following])
        rest = total - rows.sum(axis=1)
        rows = rows[(left * values.start <= rest) & (rest <= left * (values.stop - 1))]
    complete: Table = rows[rows.sum(axis=1) == total]
    return complete
