"""The sweep's measurements in plain NumPy: no compiling, and a check on the kernels.

It shares no method with them. Every half fraction is transformed by itself, and every pattern on
every set of columns is looked for, so it suits small n only.

A *cube* counts how often each run occurs: one axis for each column, column 1 last, with level +1
at index 0; then one axis for the designs. Flattened, a set of columns has bit c - 1 for column c.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from qfverify.checker.theory.members import Member
from qfverify.designs.codes import matrix_of
from qfverify.evidence.chunks import Chunk
from qfverify.evidence.tally import (
    COLUMNS,
    DESIGN,
    MIXED,
    STEP,
    SUBSET,
    Key,
    Plan,
    Tally,
    column_kinds,
    detail_bits,
    markings,
)

Array = NDArray[np.integer]
Vectors = NDArray[np.int64]  # as `Chunk.vectors` gives them
Tallied = tuple[Key, int, int]  # key, cases, first

LARGEST_N = 5
DESIGNS_AT_ONCE = 256
# On an axis of missing patterns, the index for a column outside the projection.
OUTSIDE = 2


def measure(chunk: Chunk, plan: Plan) -> Tally:
    tally: Tally = {}
    for start in range(chunk.start, chunk.stop, DESIGNS_AT_ONCE):
        stop = min(start + DESIGNS_AT_ONCE, chunk.stop)
        vectors = chunk._replace(start=start, stop=stop).vectors()
        cube = _cube(vectors)
        j = _j(cube)
        rows = list(_designs(vectors, cube, j, plan))
        if plan.subsets:
            rows += _subsets(vectors, j)
        if plan.steps:
            rows += _steps(vectors, cube, j)
        offset = start << detail_bits(chunk.n, chunk.c)
        for key, cases, first in rows:
            first += offset
            old_cases, old_first = tally.get(key, (0, first))
            tally[key] = (old_cases + cases, min(old_first, first))
    return tally


def _cube(vectors: Vectors) -> Array:
    count, c, n = vectors.shape
    factors = 2 * (n + c)
    cube = np.empty((count, 2**factors), dtype=np.int16)
    bits = 1 << np.arange(factors)
    for counts, added in zip(cube, vectors.tolist(), strict=True):
        matrix = matrix_of(Member(tuple(map(tuple, added)))) if n else np.ones((1, factors))
        counts[:] = np.bincount((matrix < 0) @ bits, minlength=2**factors)
    return cube.T.copy().reshape(*[2] * factors, -1)


def _slice(cube: Array, column: int, index: int = 0) -> Array:
    """By default, the half at +1 of the column."""
    return cube[(slice(None),) * (cube.ndim - 1 - column) + (index,)]


def _j(cube: Array) -> Array:
    """J by set of columns and design: the Walsh-Hadamard transform."""
    j, spare = cube.copy(), np.empty(cube.shape, dtype=cube.dtype)
    for axis in range(cube.ndim - 1):
        old, new = j.reshape(2**axis, 2, -1), spare.reshape(2**axis, 2, -1)
        np.add(old[:, 0], old[:, 1], out=new[:, 0])
        np.subtract(old[:, 0], old[:, 1], out=new[:, 1])
        j, spare = spare, j
    return j.reshape(-1, cube.shape[-1])


@cache
def _sizes(factors: int) -> Array:
    return np.array([s.bit_count() for s in range(2**factors)])


def _missing_patterns(cube: Array) -> Array:
    """One bit a design, with a third index on each axis for a column outside the projection."""
    missing = np.packbits(cube == 0, axis=-1)
    for axis in reversed(range(cube.ndim - 1)):
        plus, minus = np.split(missing, 2, axis)
        missing = np.concatenate([plus, minus, plus & minus], axis)
    return missing


def _projectivity(missing: Array, designs: int) -> list[int]:
    factors = missing.ndim - 1
    for axis in range(factors):
        plus, minus, outside = np.split(missing, 3, axis)
        missing = np.concatenate([outside, plus | minus], axis)
    by_set = missing.reshape(2**factors, -1)
    by_size = [np.bitwise_or.reduce(by_set[_sizes(factors) == k]) for k in range(1, factors + 1)]
    complete = np.unpackbits(np.array(by_size), axis=1, count=designs) == 0
    return list(complete.sum(axis=0).tolist())


def _profiles(j: Array, missing: Array) -> list[Key]:
    designs, factors = j.shape[1], missing.ndim - 1
    found = np.flatnonzero(j[1:] != 0) + designs
    sets, design = np.divmod(found, designs)
    limits = (designs, factors + 1, 2**factors)
    alike = np.ravel_multi_index((design, _sizes(factors)[sets], abs(j.ravel()[found])), limits)
    kinds, numbers = np.unique(alike, return_counts=True)
    owner, lengths, sizes = np.unravel_index(kinds, limits)
    words = np.column_stack([lengths, sizes, numbers]).ravel().tolist()
    ends = np.searchsorted(owner, range(designs + 1)).tolist()
    return [
        (runs, projectivity, end - start, *words[3 * start : 3 * end])
        for runs, projectivity, start, end in zip(
            j[0].tolist(), _projectivity(missing, designs), ends, ends[1:], strict=False
        )
    ]


def _designs(vectors: Vectors, cube: Array, j: Array, plan: Plan) -> Iterator[Tallied]:
    _, c, n = vectors.shape
    missing = _missing_patterns(cube)
    parents = _profiles(j, missing)
    kinds = column_kinds(vectors)
    entries = (kinds[:, 2 * c + 1 :: 2] // 2).tolist()
    starts = [(DESIGN, n, *map(places.count, range(4**c))) for places in entries]
    columns = range(1, 2 * (n + c) + 1)
    bits = detail_bits(n, c)
    for branch in [0, *columns] if n <= plan.halves_max_n else [0]:
        for dropped in [x for x in columns if x != branch] if plan.drops else [0]:
            twins = bool(branch and dropped) and (branch - 1) // 2 == (dropped - 1) // 2
            marking = markings(c)[int(twins), kinds[:, branch], kinds[:, dropped]].tolist()
            detail = branch * COLUMNS + dropped if plan.drops else branch
            for i, own in enumerate(_marked_profiles(cube, missing, branch, dropped)):
                if not branch or 0 < own[0] < parents[i][0]:  # or else the column is constant
                    yield (*starts[i], marking[i], *parents[i], *own), 1, (i << bits) + detail


def _marked_profiles(cube: Array, missing: Array, branch: int, dropped: int) -> list[Key]:
    """Column 0 is no column. A design with no mark is its parent, so it has no second profile."""
    if not branch and not dropped:
        return [()] * cube.shape[-1]
    if branch:
        cube, missing = _slice(cube, branch), _slice(missing, branch)
        dropped -= dropped > branch
    if dropped:
        cube = _slice(cube, dropped, 0) + _slice(cube, dropped, 1)
        missing = _slice(missing, dropped, OUTSIDE)
    return _profiles(_j(cube), missing)


def _subsets(vectors: Vectors, j: Array) -> Iterator[Tallied]:
    n = vectors.shape[2]
    e = np.arange(4**n)
    taken = np.array([_sizes(2)[e >> 2 * i & 3] for i in range(n)], dtype=np.int16)
    table = np.empty((len(vectors), 4**n, 9), dtype=np.int16)
    for rows, v in zip(table, vectors[:, 0].tolist(), strict=True):
        shape = sum(taken[v.index(z)] * 3 ** (3 - z) for z in set(v))
        uniform = (taken == taken[[v.index(z) for z in v]]).all(axis=0)
        rows[:, :4] = [v.count(z) for z in range(4)]
        rows[:, 4] = np.where(uniform, shape, MIXED)
    table[:, :, 5:] = abs(j).T.reshape(len(vectors), -1, 4)
    return _distinct(SUBSET, n, table)


def _steps(vectors: Vectors, cube: Array, j: Array) -> Iterator[Tallied]:
    n = vectors.shape[2]
    sets = 4 ** (n - 1)
    before = _j(_cube(vectors[::4, :, :-1])).repeat(4, axis=1)
    table = np.empty((len(vectors), sets, 29), dtype=np.int16)
    table[:, :, 0] = vectors[:, :, -1]
    blocks = np.concatenate([before, j, _j(_slice(cube, 2 * n + 2))]).reshape(7, sets, 4, -1)
    table[:, :, 1:] = blocks.transpose(3, 1, 0, 2).reshape(len(vectors), sets, 28)
    return _distinct(STEP, n, table)


def _distinct(kind: int, n: int, table: Array) -> Iterator[Tallied]:
    """The distinct rows of a table that has one for each design and set e."""
    rows = table.reshape(-1, table.shape[2])
    as_bytes = rows.view(f"V{rows[0].nbytes}").ravel()
    _, firsts, counts = np.unique(as_bytes, return_index=True, return_counts=True)
    for row, cases, at in zip(rows[firsts].tolist(), counts.tolist(), firsts.tolist(), strict=True):
        design, e = divmod(at, table.shape[1])
        yield (kind, n, *row), cases, (design << 2 * n + 2) + e
