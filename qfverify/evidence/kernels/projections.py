"""The projectivity of a matrix and of its halves, with or without a dropped column.

The runs are points of a cube with one axis a column. A pattern that is missing from a projection
is a face of the cube that holds no run, whose *free* axes are the columns outside the projection.
So projectivity is factors - 1 - the dimension of the largest empty face.

The empty faces with given free axes are a bitmap. Axes 0 to 5 run inside a 64-bit word, and where
they are free a face is marked at level +1. Any other free axis is left out, which halves the
bitmap. Axes 0 to 2n-1 are the columns of I, and the last 2c are the added columns.
"""

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.compiled import inner_kernel, int64, kernel, popcount

Bitmaps = NDArray[np.int64]

# For the six axes that run inside a 64-bit word, the bits at level +1.
_PLUS = np.array([sum(1 << b for b in range(64) if not b >> axis & 1) for axis in range(6)])


@kernel
def projectivities(heads: NDArray[np.uint8], c: int, halves: bool, drops: bool) -> Bitmaps:
    """At [design, branching column, dropped column], where column 0 is no column."""
    count, runs = heads.shape
    axes = popcount(runs - 1) + 2 * c
    result = np.zeros((count, 1 + axes * halves, 1 + axes * drops), dtype=np.int64)
    # Row 0 is the cube and the rest is the search's.
    faces = np.empty((axes + 4) << (axes - 6), dtype=np.int64)
    stack = np.empty((2, axes + 2), dtype=np.int64)
    none = int64(-1)
    for design in range(count):
        _mark_empty_points(heads[design].view(np.int64), c, faces)
        largest, at_plus, free = _largest_faces(
            faces, stack, axes, none, none, int64(halves or drops)
        )
        for column in range(result.shape[1]):
            branch = (column - 1 - 2 * c) % axes if column else none
            # An empty face of the half is one of the whole, so none is larger. A largest face of
            # the whole lies in the half, or is cut in two by it, or else the half is searched.
            if column == 0:
                size, own_free = largest, free
            elif not drops and at_plus >> branch & 1:
                size, own_free = largest, 0
            elif not drops and free >> branch & 1:
                size, own_free = largest - 1, 0
            else:
                size, _, own_free = _largest_faces(faces, stack, axes, branch, none, int64(drops))
            most = axes - 1 - (column > 0)
            result[design, column, 0] = most - size
            for other in range(1, result.shape[2]):
                # Dropping a column leaves the empty faces that have it free.
                dropped = (other - 1 - 2 * c) % axes
                if own_free >> dropped & 1:
                    result[design, column, other] = most - size
                elif other != column:
                    left = _largest_faces(faces, stack, axes, branch, dropped, int64(0))[0]
                    result[design, column, other] = most - left
    return result


@inner_kernel
def _mark_empty_points(head: Bitmaps, c: int, faces: Bitmaps) -> None:
    """`head` has eight runs in each word."""
    part = len(head) // 8
    for i in range(part):
        faces[i] = 0
    for pair in range(c):
        # Each pair of added columns makes four copies of the cube so far.
        size = part << 2 * pair
        for i in range(part):
            first = second = 0
            for byte in range(8):
                levels = head[np.uint64(8 * i + byte)] >> 2 * pair
                first |= _low_bits(levels) << 8 * byte
                second |= _low_bits(levels >> 1) << 8 * byte
            for at in range(i, size, part):
                empty = faces[at]
                faces[at] = empty | first | second
                faces[at + size] = empty | ~first | second
                faces[at + 2 * size] = empty | first | ~second
                faces[at + 3 * size] = empty | ~first | ~second


@inner_kernel
def _low_bits(word: int) -> int:
    """The lowest bit of each byte, gathered by a product that must be unsigned to wrap."""
    spread = np.uint64(word & 0x0101010101010101)
    return int64(spread * np.uint64(0x0102040810204080) >> np.uint64(56))


@inner_kernel
def _largest_faces(
    faces: Bitmaps, stack: Bitmaps, axes: int, branch: int, dropped: int, ties: int
) -> tuple[int, int, int]:
    """Branch and bound over the faces at +1 of `branch` that have `dropped` free. -1 is no axis.

    Gives the largest dimension of an empty face, the axes on which some such face lies at +1, and
    the axes that some such face has free. Without `ties`, only some of these faces are looked at.
    """
    row = 1 << (axes - 6)
    free_at, untried_at = stack[0], stack[1]
    largest, at_plus, ever_free = -1, 0, 0
    wanted = 0  # the least dimension that is still of use
    count = 0
    cube, root = faces[:row], faces[row:]
    for i in range(row):
        root[i] = cube[i] if branch < 0 else cube[i] & _at_plus(branch, i)
        count += popcount(root[i])
    depth, free, untried = 1, int64(0), (1 << axes) - 1
    if branch >= 0:
        untried ^= 1 << branch
    if dropped >= 0:
        count = _join(root, faces[2 * row :], row, dropped)
        free, untried = 1 << dropped, untried ^ 1 << dropped
        for i in range(_size(row, free)):
            root[i] = faces[2 * row + i]
    while depth:
        here, below = faces[depth * row :], faces[(depth + 1) * row :]
        for axis in range(axes - 1, -1, -1):
            if untried >> axis & 1 and popcount(free | untried) >= wanted:
                left = _join(here, below, _size(row, free), _place(axis, free))
                if left == 0:
                    # Nor can it be freed later: the sets that miss a pattern are closed upwards.
                    untried ^= 1 << axis
                elif 2 * left == count:
                    # Every face here extends along this axis, so all the largest have it free.
                    count, free, untried = left, free | 1 << axis, untried ^ 1 << axis
                    for i in range(_size(row, free)):
                        here[i] = below[i]
        if count and popcount(free) >= wanted:
            if popcount(free) > largest:
                largest, at_plus, ever_free = popcount(free), 0, 0
                wanted = largest if ties else largest + 1
            ever_free |= free
            for axis in range(axes if ties else 0):
                if not (free | at_plus) >> axis & 1:
                    for i in range(_size(row, free)):
                        if here[i] & _at_plus(_place(axis, free), i):
                            at_plus |= 1 << axis
                            break
        free_at[depth], untried_at[depth] = free, untried
        while depth and (
            untried_at[depth] == 0 or popcount(free_at[depth] | untried_at[depth]) < wanted
        ):
            depth -= 1
        if depth:
            # The last axis first: most of the search then runs on the smaller bitmaps.
            free, untried, axis = free_at[depth], untried_at[depth], axes - 1
            while not untried >> axis:
                axis -= 1
            here, below = faces[depth * row :], faces[(depth + 1) * row :]
            count = _join(here, below, _size(row, free), _place(axis, free))
            free, untried = free | 1 << axis, untried ^ 1 << axis
            untried_at[depth] = untried
            depth += 1
    return largest, at_plus, ever_free


@inner_kernel
def _size(row: int, free: int) -> int:
    """How many words the bitmap for these free axes has."""
    return row >> popcount(free >> 6)


@inner_kernel
def _place(axis: int, free: int) -> int:
    """Which axis this is in the bitmap for these free axes."""
    return axis - popcount((free & (1 << axis) - 1) >> 6)


@inner_kernel
def _at_plus(place: int, i: int) -> int:
    """The bits of word i that have +1 on an axis."""
    return int(_PLUS[place]) if place < 6 else (i >> (place - 6) & 1) - 1


@inner_kernel
def _join(source: Bitmaps, target: Bitmaps, size: int, place: int) -> int:
    """Join the empty faces that are neighbours along an axis, and count the results."""
    if place < 6:
        plus, shift = _PLUS[place], 1 << place
        for i in range(size):
            target[i] = source[i] & source[i] >> shift & plus
    else:
        size, step = size // 2, 1 << (place - 6)
        # Short steps are spelt out, because only a known step is compiled to vector instructions.
        if step == 1:
            for i in range(size):
                target[i] = source[2 * i] & source[2 * i + 1]
        elif step == 2:
            for i in range(size // 2):
                for k in range(2):
                    target[2 * i + k] = source[4 * i + k] & source[4 * i + 2 + k]
        elif step < 32:
            for i in range(size // 4):
                at = 4 * i + (4 * i & -step)
                for k in range(4):
                    target[4 * i + k] = source[np.uint64(at + k)] & source[np.uint64(at + step + k)]
        else:
            for at in range(0, size, step):
                for k in range(step):
                    pair = source[np.uint64(2 * at + k)] & source[np.uint64(2 * at + step + k)]
                    target[np.uint64(at + k)] = pair
    count = 0
    for i in range(size):
        count += popcount(target[i])
    return count
