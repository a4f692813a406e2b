"""The marks that a design can have, and how linear maps cut them down.

An invertible linear map of Z4^c, applied to every point, leaves the code's equation the same
solutions. So it changes no figure, nor n. A statement that reads nothing else need only be proved
for one code of each orbit.
"""

from functools import cache, reduce
from itertools import product

from .codes import Point, elements, multiple, plus, unsigned
from .members import ADDED_COLUMNS, Marks, added_points, drops_a_column
from .points import Code, unsigned_points

LinearMap = tuple[Point, ...]  # the images of the unit vectors


def image(linear: LinearMap, h: Point) -> Point:
    return reduce(plus, map(multiple, h, linear))


def is_invertible(linear: LinearMap) -> bool:
    """A kernel that is not zero has an element of order 2."""
    halves = product((0, 2), repeat=len(linear))
    return all(any(image(linear, h)) for h in halves if any(h))


@cache
def invertible(c: int) -> list[LinearMap]:
    return list(filter(is_invertible, product(elements(c), repeat=c)))


def moved(linear: LinearMap, marks: Marks) -> Marks:
    branch = marks.branch and image(linear, marks.branch)
    dropped = marks.dropped and image(linear, marks.dropped)
    return Marks(branch, dropped, marks.twins).normal()


@cache
def all_marks(fraction: int, halved: bool) -> list[Marks]:
    c = ADDED_COLUMNS[fraction]
    if c == 1 and halved:
        return [*map(Marks, elements(c)), Marks(added_points(c)[0], on_v=True)]
    branches = elements(c) if halved else [None]
    dropped = elements(c) if drops_a_column(fraction) else [None]
    found = [Marks(branch, other) for branch in branches for other in dropped]
    if halved and drops_a_column(fraction):
        found += [Marks(h, multiple(-1, h), twins=True) for h in elements(c)]
    return sorted({marks.normal() for marks in found})


@cache
def first_marks(fraction: int, halved: bool) -> list[Marks]:
    """The first of each orbit."""
    every = all_marks(fraction, halved)
    maps = invertible(ADDED_COLUMNS[fraction])
    return [marks for marks in every if all(marks <= moved(g, marks) for g in maps)]


def is_sorted(code: Code) -> bool:
    """Each code can be made so by a map that keeps its marks."""
    return all(code.plain[h] >= code.plain[other] for h, other in sorting(code.c, code.marks))


@cache
def sorting(c: int, marks: Marks) -> list[tuple[Point, Point]]:
    """Pairs of points, of which the first can be taken to be at least as frequent.

    Among the maps that keep the marks, some map brings to a point h the largest count of its orbit.
    The maps that also keep h do not disturb that, and can do the same for the next point.
    """
    maps = [g for g in invertible(c) if moved(g, marks) == marks]
    pairs = []
    for h in unsigned_points(c):
        orbit = sorted({unsigned(image(g, h)) for g in maps})
        pairs += [(h, other) for other in orbit if other != h]
        maps = [g for g in maps if unsigned(image(g, h)) == h]
    return pairs
