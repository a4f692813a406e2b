"""The words of one length in a design with many factors, by trying each set of packed columns."""

from fractions import Fraction
from math import comb
from typing import NamedTuple

import numpy as np

from qfverify.designs import column_sets
from qfverify.designs.analysis import Word
from qfverify.designs.bits import pack
from qfverify.designs.codes import Matrix
from qfverify.designs.work_limit import ROUND, Budget

_TALLY = 4  # steps to count a set once its J is known


class Tally(NamedTuple):
    """How many of the sets tried have each nonzero |J|, and the most aliased of them."""

    sizes: dict[int, int]
    worst: tuple[Word, ...]
    finished: bool

    @property
    def squares(self) -> int:
        return sum(size * size * number for size, number in self.sizes.items())


def steps(runs: int, factors: int, length: int) -> int:
    """What a whole search costs."""
    words = -(-runs // 64)
    tail = column_sets.tails(factors, length, words).shape[1]
    return comb(factors, length) * (words + _TALLY) + comb(factors - tail, length - tail) * ROUND


def search(matrix: Matrix, length: int, listed: int, budget: Budget) -> Tally:
    runs, factors = matrix.shape
    columns = pack(matrix.T < 0).T
    tails = column_sets.tails(factors, length, len(columns))
    products = np.bitwise_xor.reduce([columns.take(place, axis=1) for place in tails.T])
    products = column_sets.laid_out(products)
    numbers = np.zeros(runs + 1, dtype=np.int64)
    worst: list[tuple[int, tuple[int, ...]]] = []  # (-|J|, columns)
    to_beat = 0 if listed else runs
    finished = True
    for head, start in column_sets.heads(factors, length, tails.shape[1]):
        if not budget.spend(ROUND + (len(tails) - start) * (len(columns) + _TALLY)):
            finished = False
            break
        product = np.bitwise_xor.reduce(columns[:, head], axis=1, keepdims=True)
        minus = np.bitwise_count(products[:, start:] ^ product).sum(axis=0, dtype=np.int32)
        sizes = np.abs(runs - 2 * minus)
        np.add.at(numbers, sizes, 1)
        if sizes.max() > to_beat:
            better = np.flatnonzero(sizes > to_beat)
            for i in better[np.argsort(-sizes[better], kind="stable")[:listed]]:
                worst.append((-int(sizes[i]), (*head, *tails[start + i].tolist())))
            if len(worst) >= (2 * listed if to_beat else listed):
                worst = sorted(worst)[:listed]
                to_beat = -worst[-1][0]
    return Tally(
        {size: int(numbers[size]) for size in np.flatnonzero(numbers).tolist() if size},
        tuple(
            Word(tuple(c + 1 for c in word), Fraction(-size, runs))
            for size, word in sorted(worst)[:listed]
        ),
        finished,
    )
