"""The designs of G = (v1, v2, I), and the frequency classes that cover them.

A design is a list of points, one for each coordinate (see `theory.codes`). A coordinate is
*marked* when it holds the branching column or the dropped column, and *plain* otherwise. Only
these changes are used to shorten the list of cases; none alters any figure of the design:

- Permuting the coordinates permutes the columns. So only the frequencies of plain points matter.
- Negating a point swaps the two columns of its pair. So a plain point matters only up to sign,
  and a marked column can be taken to be on a given side of its pair.
- An invertible linear map of Z4^2, applied to every point, leaves the code as it is.
- Adding a codeword to every run only swaps and negates columns, and takes one half of a
  branching column to the other. So the half at level 1 stands for both.
"""

from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

from qfverify.checker.theory.codes import Coordinate, Pin, Point, elements, multiple, unsigned
from qfverify.checker.theory.members import Member

LinearMap = tuple[Point, Point]  # the images of (1, 0) and (0, 1)
Mark = list[Coordinate]  # all that one marked coordinate can be

POINTS = elements(2)


def _is_basis(p: Point, q: Point) -> bool:
    return (p[0] * q[1] - p[1] * q[0]) % 2 == 1


def _image(linear: LinearMap, point: Point) -> Point:
    (a, b), (c, d) = linear
    return (point[0] * a + point[1] * c) % 4, (point[0] * b + point[1] * d) % 4


PLAIN = sorted({unsigned(point) for point in POINTS})
_INVERTIBLE = [(p, q) for p, q in product(POINTS, POINTS) if _is_basis(p, q)]


def plain_classes(size: int) -> NDArray[np.int8]:
    """The frequencies of PLAIN in `size` coordinates: one row for each orbit of the linear maps."""
    rows = np.zeros((1, 0), dtype=np.int8)
    for _ in PLAIN[1:]:
        used = rows.sum(axis=1)
        rows = np.concatenate(
            [np.insert(rows[used + f <= size], 0, f, axis=1) for f in range(size + 1)]
        )
    rows = np.column_stack([rows, (size - rows.sum(axis=1)).astype(np.int8)])
    place_values = (size + 1) ** np.arange(len(PLAIN), dtype=np.int64)
    for linear in _INVERTIBLE:
        moved = [PLAIN.index(unsigned(_image(linear, point))) for point in PLAIN]
        rows = rows[rows @ (place_values[moved] - place_values) >= 0]
    return rows


def markings(half: bool, drop: bool) -> list[list[Mark]]:
    """The marked coordinates that a design can have: each list is one way to place the marks.

    A mark takes all 16 points, so moving the plain points by a linear map loses no design.
    """
    branching = [Coordinate(point, Pin(0)) for point in POINTS]
    dropping = [Coordinate(point, dropped=1) for point in POINTS]
    both = [Coordinate(point, Pin(0), dropped=1) for point in POINTS]
    if half:
        return [[branching, dropping], [both]] if drop else [[branching]]
    return [[dropping]] if drop else [[]]


def member_of(coordinates: list[Coordinate]) -> Member:
    """The same design with a generator (v1, v2, I). The points must span Z4^2."""
    i, j = next(
        (i, j)
        for i, j in combinations(range(len(coordinates)), 2)
        if _is_basis(coordinates[i].point, coordinates[j].point)
    )
    basis = (multiple(-1, coordinates[i].point), multiple(-1, coordinates[j].point))
    in_basis = {_image(basis, point): point for point in POINTS}
    rows = [
        coordinate._replace(point=in_basis[coordinate.point])
        for place, coordinate in enumerate(coordinates)
        if place not in (i, j)
    ]
    rows = sorted(
        (Coordinate(unsigned(row.point)) if row == Coordinate(row.point) else row for row in rows),
        key=lambda row: row.point,
    )
    branch_column = dropped_column = None
    for pair, coordinate in enumerate([coordinates[i], coordinates[j], *rows]):
        if coordinate.pin is not None:
            branch_column = 2 * pair + coordinate.pin.side + 1
        if coordinate.dropped is not None:
            dropped_column = 2 * pair + coordinate.dropped + 1
    v1, v2 = zip(*(row.point for row in rows), strict=True)
    return Member((v1, v2), branch_column, dropped_column)
