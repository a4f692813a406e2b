"""The wordlength pattern of a design with many factors, from the distances between its runs.

With B_i ordered pairs of runs at Hamming distance i, N^2 A_k is the sum of B_i K_k(i), where K_k
is the Krawtchouk polynomial. The terms are huge and cancel, so they are Python integers.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from qfverify.designs.analysis import Pattern
from qfverify.designs.bits import pack
from qfverify.designs.codes import Matrix
from qfverify.designs.work_limit import SLICE

PLAIN_STEPS = 1_000_000  # designs up to about 1,400 runs do not wait for Numba to start
_BAND = 32


def steps(runs: int, factors: int) -> int:
    return runs * (runs - 1) // 2 * -(-factors // 64)


def distribution(matrix: Matrix) -> list[int]:
    """B_0 to B_m."""
    plain = steps(*matrix.shape) <= PLAIN_STEPS
    return plain_distribution(matrix) if plain else compiled_distribution(matrix)


def plain_distribution(matrix: Matrix) -> list[int]:
    runs, factors = matrix.shape
    words = np.ascontiguousarray(pack(matrix < 0).T)
    pairs = np.zeros(factors + 1, dtype=np.int64)
    for start in range(0, runs, _BAND):
        # A band of runs against itself and all later runs, which stand for both orders.
        band, rest = words[:, start : start + _BAND, None], words[:, None, start:]
        distances = np.bitwise_count(band[0] ^ rest[0]).astype(np.min_scalar_type(factors))
        for word in range(1, len(words)):
            distances += np.bitwise_count(band[word] ^ rest[word])
        pairs += 2 * np.bincount(distances.ravel(), minlength=factors + 1)
        pairs -= np.bincount(distances[:, :_BAND].ravel(), minlength=factors + 1)
    return [int(number) for number in pairs]


def compiled_distribution(matrix: Matrix) -> list[int]:
    from qfverify.designs import kernels

    runs, factors = matrix.shape
    words = np.ascontiguousarray(pack(matrix < 0).T)
    # Neighbours often share a distance; four tallies keep them from waiting on each other.
    tallies = np.zeros((4, factors + 1), dtype=np.int64)
    band = max(1, SLICE // words.size)
    for start in range(0, runs, band):
        kernels.count_distances(words, start, min(start + band, runs), tallies)
    pairs = 2 * tallies.sum(axis=0)
    pairs[0] += runs
    return [int(number) for number in pairs]


def invariant_distribution(matrix: Matrix) -> list[int]:
    """B_0 to B_m where every run sees the same distances, as in the binary image of a Z4 code."""
    seen = np.bincount((matrix != matrix[0]).sum(axis=1), minlength=matrix.shape[1] + 1)
    return [len(matrix) * int(number) for number in seen]


def pattern(pairs: Sequence[int]) -> Pattern:
    m, total = len(pairs) - 1, sum(pairs)
    slopes = [m - 2 * i for i, number in enumerate(pairs) if number]
    # (k + 1) K_(k+1)(i) = (m - 2i) K_k(i) - (m - k + 1) K_(k-1)(i), here times B_i.
    before, terms = [0] * len(slopes), [number for number in pairs if number]
    found = []
    for k in range(m):
        rows = zip(slopes, terms, before, strict=True)
        before, terms = terms, [(s * t - (m - k + 1) * b) // (k + 1) for s, t, b in rows]
        found.append(Fraction(sum(terms), total))
    return tuple(found)
