"""Every nonzero J-characteristic of a matrix, by the Walsh-Hadamard transform."""

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.compiled import inner_kernel, kernel

_BYTE_LEVELS = 6  # after so many halvings, a sum of signs still fits a byte


@kernel
def words_of(heads: NDArray[np.uint8], c: int) -> NDArray[np.int32]:
    """Rows (columns, J), design after design. Each design starts with the empty set, (0, runs).

    The product of some of the added columns, transformed over the runs, gives their J with every
    set of the others. The transform goes depth first and drops a block that is all zero, as all
    that follows from it is zero too. No sum exceeds the number of runs, so 32 bits do to n = 15.
    """
    count, runs = heads.shape
    sets = 1 << 2 * c
    words = np.empty((count * sets * runs, 2), dtype=np.int32)
    found = 0
    # Most of the work is on the largest blocks, and is much quicker in bytes.
    narrow = np.empty(runs, dtype=np.int8)
    values = np.empty(runs, dtype=np.int32)
    widened = max(runs >> _BYTE_LEVELS, 1)
    blocks = np.empty((64, 2), dtype=np.int64)  # a stack of (start, size)
    for design in range(count):
        head = heads[design]
        for taken in range(sets):
            _products(head, np.uint8(taken), narrow)
            blocks[0, 0], blocks[0, 1] = 0, runs
            depth = 1
            while depth:
                depth -= 1
                start, half = blocks[depth, 0], blocks[depth, 1] // 2
                if blocks[depth, 1] == widened:
                    for run in range(np.uint64(start), np.uint64(start + widened)):
                        values[run] = narrow[run]
                if half == 0:
                    words[found, 0], words[found, 1] = sets * start + taken, values[start]
                    found += 1
                    continue
                if half >= widened:
                    any_sum, any_difference = _narrow_butterflies(narrow, start, half)
                else:
                    any_sum, any_difference = _butterflies(values, start, half)
                if any_difference:
                    blocks[depth, 0], blocks[depth, 1] = start + half, half
                    depth += 1
                if any_sum:
                    blocks[depth, 0], blocks[depth, 1] = start, half
                    depth += 1
    return words[:found].copy()


@inner_kernel
def _products(head: NDArray[np.uint8], taken: np.uint8, signs: NDArray[np.int8]) -> None:
    """In each run, the product of the added columns that are taken, of which there are four."""
    for run in range(len(head)):
        bits = np.uint8(head[run] & taken)
        bits = np.uint8(bits ^ bits >> 2)
        signs[run] = np.int8(1 - 2 * ((bits ^ bits >> 1) & 1))


@inner_kernel
def _narrow_butterflies(values: NDArray[np.int8], start: int, half: int) -> tuple[bool, bool]:
    """As `_butterflies`, whose casts must name the width."""
    low, high = values[start : start + half], values[start + half : start + 2 * half]
    sums = differences = np.int8(0)
    for i in range(len(low)):
        total, difference = np.int8(low[i] + high[i]), np.int8(low[i] - high[i])
        low[i], high[i] = total, difference
        sums, differences = np.int8(sums | total), np.int8(differences | difference)
    return sums != 0, differences != 0


@inner_kernel
def _butterflies(values: NDArray[np.int32], start: int, half: int) -> tuple[bool, bool]:
    """Replace two halves of a block by their sum and difference. Is either anywhere nonzero?"""
    # Unsigned indexes and 32-bit sums let the compiler use the widest vector instructions.
    low, high = np.uint64(start), np.uint64(start + half)
    sums = differences = np.int32(0)
    for i in range(np.uint64(half)):
        a, b = values[low + np.uint64(i)], values[high + np.uint64(i)]
        total, difference = np.int32(a + b), np.int32(a - b)
        values[low + np.uint64(i)], values[high + np.uint64(i)] = total, difference
        sums, differences = np.int32(sums | total), np.int32(differences | difference)
    return sums != 0, differences != 0
