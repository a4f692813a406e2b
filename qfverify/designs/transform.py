"""Every J-characteristic of a design with few factors, by the Walsh-Hadamard transform.

A run, or a set of columns, is numbered by its bits, with column 1 the highest.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.analysis import Pattern, Word
from qfverify.designs.bits import pack
from qfverify.designs.codes import Matrix
from qfverify.designs.profile import Words

MAX_FACTORS = 24
_BLOCK = 1 << 16

Spectrum = NDArray[np.int32]


def run_counts(matrix: Matrix) -> NDArray[np.int32]:
    """How often each of the 2^m possible runs occurs."""
    numbers = pack(matrix[:, ::-1] < 0).ravel().astype(np.intp)
    return np.bincount(numbers, minlength=1 << matrix.shape[1]).astype(np.int32)


def j_characteristics(matrix: Matrix) -> Spectrum:
    """J of every set of columns. That of the empty set, the first, is the number of runs."""
    j = run_counts(matrix)
    spare, half = np.empty_like(j), len(j) // 2
    # Each pass transforms the lowest bit and rotates it to the top.
    for _ in range(matrix.shape[1]):
        np.add(j[::2], j[1::2], out=spare[:half])
        np.subtract(j[::2], j[1::2], out=spare[half:])
        j, spare = spare, j
    return j


def pattern(j: Spectrum) -> Pattern:
    # Within `codes.MAX_CELLS` one block's sums fit 64 bits; those of all blocks may not.
    squares = np.zeros(len(j).bit_length(), dtype=object)
    for _, lengths, sizes in _blocks(j):
        block = np.zeros(len(squares), dtype=np.int64)
        np.add.at(block, lengths, sizes * sizes)
        squares += block.astype(object)
    return tuple(Fraction(total, squares[0]) for total in squares[1:])


def words(j: Spectrum) -> tuple[Words, ...]:
    runs = int(j[0])
    numbers: Counter[int] = Counter()
    for _, lengths, sizes in _blocks(j):
        keys, counts = np.unique(lengths * (runs + 1) + sizes, return_counts=True)
        numbers.update(dict(zip(keys.tolist(), counts.tolist(), strict=True)))
    kinds = ((*divmod(key, runs + 1), number) for key, number in sorted(numbers.items()))
    return tuple(Words(k, Fraction(size, runs), number) for k, size, number in kinds if k)


def most_aliased(j: Spectrum, length: int, listed: int) -> tuple[Word, ...]:
    """At most `listed` words of this length, the most aliased first."""
    factors = len(j).bit_length() - 1
    sets = np.concatenate([sets[lengths == length] for sets, lengths, _ in _blocks(j)])[::-1]
    worst = sets[np.argsort(-np.abs(j[sets]), kind="stable")[:listed]].tolist()
    return tuple(
        Word(
            tuple(c for c in range(1, factors + 1) if number >> (factors - c) & 1),
            Fraction(abs(int(j[number])), int(j[0])),
        )
        for number in worst
    )


def _blocks(j: Spectrum) -> Iterator[tuple[NDArray[np.int64], ...]]:
    """The sets whose J is not 0, their lengths and their |J|, a block at a time."""
    for start in range(0, len(j), _BLOCK):
        sets = np.flatnonzero(j[start : start + _BLOCK] != 0) + start
        yield sets, np.bitwise_count(sets).astype(np.int64), np.abs(j[sets]).astype(np.int64)
