"""The marks that a design can have, and how linear maps cut them down.

An invertible linear map of Z4^c, applied to every point, leaves the code's equation the same
solutions. So it changes no figure, nor n. A statement that reads nothing else need only be proved
for one code of each orbit.
"""

from collections.abc import Callable
from functools import cache, reduce
from itertools import chain, product
from operator import ne
from typing import TypeVar

from .codes import Point, dot, elements, multiple, plus, unsigned
from .members import ADDED_COLUMNS, Marks, added_points, drops_a_column
from .points import Code, unsigned_points

LinearMap = tuple[Point, ...]  # the images of the unit vectors
T = TypeVar("T")


def image(linear: LinearMap, h: Point) -> Point:
    return reduce(plus, map(multiple, h, linear))


def is_invertible(linear: LinearMap) -> bool:
    """A kernel that is not zero has an element of order 2."""
    halves = product((0, 2), repeat=len(linear))
    return all(any(image(linear, h)) for h in halves if any(h))


@cache
def invertible(c: int) -> list[LinearMap]:
    return list(filter(is_invertible, product(elements(c), repeat=c)))


@cache
def shears(c: int) -> list[LinearMap]:
    """The invertible maps h -> h + (a.h) u, which generate all the others.

    With three added columns there are 86,016 invertible maps, too many to run through.
    """
    units = [multiple(-1, h) for h in added_points(c)]
    pairs = ((a, u) for a in unsigned_points(c) for u in elements(c) if dot(a, u) % 2 == 0)
    return sorted({tuple(plus(h, multiple(dot(a, h), u)) for h in units) for a, u in pairs})


def orbit(start: T, maps: list[LinearMap], act: Callable[[LinearMap, T], T]) -> set[T]:
    """Under the group that these maps generate."""
    found, latest = {start}, {start}
    while latest:
        latest = {act(linear, x) for x in latest for linear in maps} - found
        found |= latest
    return found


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
    # Those that change one entry of one unit vector are enough to generate the rest.
    c = ADDED_COLUMNS[fraction]
    units = [multiple(-1, h) for h in added_points(c)]
    maps = [g for g in shears(c) if sum(map(ne, chain(*g), chain(*units))) == 1]
    first: list[Marks] = []
    reached: set[Marks] = set()
    for marks in all_marks(fraction, halved):
        if moved(tuple(units), marks) not in reached:  # one added column has several names for it
            first.append(marks)
            reached |= orbit(marks, maps, moved)
    return first


def is_sorted(code: Code) -> bool:
    """Each code can be made so by a map that keeps its marks."""
    return all(code.plain[h] >= code.plain[other] for h, other in sorting(code.c, code.marks))


@cache
def sorting(c: int, marks: Marks) -> list[tuple[Point, Point]]:
    """Pairs of points, of which the first can be taken to be at least as frequent.

    The shears that keep the marks can bring to a point h the largest count of its orbit. Those
    that also keep h do not disturb that, and can do the same for the next point.
    """
    maps = [g for g in shears(c) if moved(g, marks) == marks]
    pairs = []
    for h in unsigned_points(c):
        pairs += [(h, other) for other in sorted(orbit(h, maps, _unsigned_image) - {h})]
        maps = [g for g in maps if _unsigned_image(g, h) == h]
    return pairs


def _unsigned_image(linear: LinearMap, h: Point) -> Point:
    return unsigned(image(linear, h))
