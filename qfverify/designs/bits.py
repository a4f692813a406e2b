"""Matrices as bits: a set bit is the level -1, so that a product of columns is an exclusive or."""

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.codes import Matrix

Bits = NDArray[np.uint64]


def pack(flags: NDArray[np.bool_]) -> Bits:
    """Each row as 64-bit words, padded with zeros. Entry 0 is the lowest bit of word 0."""
    rows, width = flags.shape
    packed = np.zeros((rows, -(-width // 64) * 8), dtype=np.uint8)
    packed[:, : -(-width // 8)] = np.packbits(flags, axis=1, bitorder="little")
    return packed.view("<u8").astype(np.uint64, copy=False)


def unpack(bits: Bits, width: int) -> NDArray[np.bool_]:
    as_bytes = np.ascontiguousarray(bits, dtype="<u8").view(np.uint8)
    return np.unpackbits(as_bytes, axis=1, count=width, bitorder="little").view(np.bool_)


def distinct_rows(rows: Bits) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The place of the first of each kind of row, and how often it occurs."""
    keys = rows if rows.shape[1] == 1 else rows.view(f"V{rows.shape[1] * 8}")
    _, first, repeats = np.unique(keys.ravel(), return_index=True, return_counts=True)
    return first, repeats


def distinct_runs(matrix: Matrix) -> tuple[Matrix, NDArray[np.intp]]:
    """Each run once, and how often it occurs."""
    first, repeats = distinct_rows(pack(matrix < 0))
    return matrix[first], repeats


def sums_of_products(bits: Bits, runs: int) -> NDArray[np.int32]:
    """For each two packed columns, the sum over the runs of their product; 0 on the diagonal."""
    j = np.zeros((len(bits), len(bits)), dtype=np.int32)
    words = np.ascontiguousarray(bits.T)
    for row in range(1, len(bits)):
        differing = np.bitwise_count(words[:, :row] ^ words[:, row, None]).sum(0, dtype=np.int32)
        j[row, :row] = j[:row, row] = runs - 2 * differing
    return j
