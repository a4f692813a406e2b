"""Any Z4 code as one equation, and the two steps that read its design a coordinate at a time.

The code of G = (v1, ..., vc, I) is the set of u with u_1 h_1 + u_2 h_2 + ... = 0 in Z4^c. The
*point* h is minus the i-th unit vector for the column vi, and (v1[j], ..., vc[j]) for column j
of I. Each *coordinate* u gives the design a pair of columns, GRAY[u]. The order of the coordinates
changes no figure, since a sum can be taken in any order.
"""

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from . import gray
from .gray import Z4

Point = tuple[int, ...]  # an element of Z4^c
Sides = tuple[int, ...]  # some columns of a pair: side 0 is the first, and side 1 the second
Sums = tuple[int, ...]  # a function on Z4^c, in the order of `elements`
Places = frozenset[int]  # a subset of Z4^c, by places in `elements`


class Pin(NamedTuple):
    """A half fraction keeps the runs that have this level on this side of a pair."""

    side: int
    level: int = 1


class Coordinate(NamedTuple):
    """A coordinate is *marked* if it holds the branching or the dropped column, else *plain*."""

    point: Point
    pin: Pin | None = None
    dropped: int | None = None  # the side of the dropped column

    def values(self) -> list[int]:
        """The values that the coordinate may take in a run."""
        if self.pin is None:
            return list(Z4)
        return [u for u in Z4 if gray.GRAY[u][self.pin.side] == self.pin.level]

    def choices(self) -> list[Sides]:
        """Every set of the columns that the design has from this pair."""
        gone = {self.dropped, self.pin.side if self.pin else None}
        return [sides for sides in gray.SETS_OF_SIDES if gone.isdisjoint(sides)]


class Pattern(NamedTuple):
    """Levels for some columns of a pair, and the values of the coordinate that show them."""

    sides: Sides
    levels: tuple[int, ...]
    allowed: frozenset[int]


@cache
def elements(c: int) -> list[Point]:
    """Z4^c in dictionary order, so zero has the place 0."""
    return list(product(Z4, repeat=c))


@lru_cache(maxsize=4096)
def multiple(u: int, point: Point) -> Point:
    return tuple(u * x % 4 for x in point)


@lru_cache(maxsize=4096)
def plus(point: Point, other: Point) -> Point:
    return tuple((x + y) % 4 for x, y in zip(point, other, strict=True))


@lru_cache(maxsize=4096)
def dot(point: Point, other: Point) -> int:
    return sum(x * y for x, y in zip(point, other, strict=True)) % 4


@lru_cache(maxsize=4096)
def unsigned(point: Point) -> Point:
    """The smaller of h and -h. Negating a point only swaps the two columns of its pair."""
    return min(point, multiple(-1, point))


@cache
def shifts(point: Point) -> list[list[int]]:
    """At [u][x], the place of the element at place x, plus u * point."""
    space = elements(len(point))
    place = {element: x for x, element in enumerate(space)}
    return [[place[plus(element, multiple(u, point))] for element in space] for u in Z4]


def empty_sum(c: int) -> Sums:
    """Where the word step starts: with no coordinate, the sum is zero in exactly one way."""
    return tuple(0 if any(x) else 1 for x in elements(c))


def word_step(g: Sums, coordinate: Coordinate, sides: Sides) -> Sums:
    """x -> the sum over u of g(x + u*h), times the product of these columns at u.

    Take a set of columns, start from `empty_sum`, and step through all coordinates, each with its
    columns in the set. Then g(x) adds up the set's product over the u with x + sum u*h = 0, so
    g(0) is the set's J-characteristic.
    """
    total = [0] * len(g)
    for u in coordinate.values():
        sign = gray.sign(u, sides)
        for x, moved in enumerate(shifts(coordinate.point)[u]):
            total[x] += sign * g[moved]
    return tuple(total)


@cache
def patterns(coordinate: Coordinate) -> list[Pattern]:
    """Every way to prescribe levels in the pair, with the fewest columns first."""
    found = []
    for sides in coordinate.choices():
        for levels in product((1, -1), repeat=len(sides)):
            allowed = [u for u in coordinate.values() if gray.levels(u, sides) == levels]
            found.append(Pattern(sides, levels, frozenset(allowed)))
    return found


def pattern_step(targets: Iterable[int], point: Point, allowed: Iterable[int]) -> Places:
    """The x for which some allowed u puts x + u*h among the targets.

    Take levels for some columns, start from {0}, and step through all coordinates, each with the
    values that show its levels. Some run shows all the levels exactly if 0 is in the last set.
    """
    moves = [shifts(point)[-u % 4] for u in allowed]
    return frozenset(move[x] for x in targets for move in moves)
