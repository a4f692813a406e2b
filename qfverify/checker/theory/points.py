"""A code as the number of its coordinates at each point, and the subgroups of Z4^c.

The numbers may be unknowns. All that is ever asked of them here is which points occur.
"""

from collections.abc import Iterable
from functools import cache, lru_cache

from ..kernel import work
from ..kernel.terms import Number
from .codes import Point, dot, elements, multiple, plus, unsigned
from .gray import Z4
from .members import Marks

Points = frozenset[Point]


class Code:
    """`plain` counts the plain coordinates at each point up to sign. The marked ones are apart."""

    def __init__(self, plain: dict[Point, Number], marks: Marks) -> None:
        self.plain = plain
        self.marks = marks
        self.marked = marks.coordinates()
        self.c = len(next(iter(plain)))
        self._marked_points = {coordinate.point for coordinate in self.marked}
        self._occurs: dict[Points, bool] = {}
        self._counts: dict[Points, Number] = {}
        self.weights: dict[Point, Number] = {}  # of the dual codewords, as far as they are known

    @property
    def is_read_in_full(self) -> bool:
        """Whether each figure starts from all the words, or from all the gaps.

        Stored proofs about two added columns answer the questions that this asks. With more
        columns those are too many, and a figure asks only what it needs.
        """
        return self.c <= 2

    def size(self) -> Number:
        """The number of coordinates, which is n + c."""
        return self.count(frozenset(self.plain)) + len(self.marked)

    def count(self, points: Points) -> Number:
        """How many plain coordinates have one of these points."""
        if points not in self._counts:
            self._counts[points] = sum([self.plain[h] for h in _unsigned_among(points)])
        return self._counts[points]

    def has_plain(self, points: Points) -> bool:
        """Whether some plain coordinate has one of these points. Earlier answers may tell."""
        work.spend(2)
        for known, occurs in self._occurs.items():
            if known <= points if occurs else known >= points:
                return occurs
        self._occurs[points] = self.count(points) >= 1
        if not self._occurs[points]:
            # These counts are 0. Writing them so lets equal sums be seen to be equal.
            self.plain.update({h: 0 for h in points if h in self.plain})
            self._counts.clear()
            self.weights.clear()
        return self._occurs[points]

    def has(self, points: Points) -> bool:
        """The same for all coordinates."""
        return not points.isdisjoint(self._marked_points) or self.has_plain(points)

    def look_modulo_2(self) -> None:
        """Ask which points occur modulo 2. That mostly answers all later questions."""
        for points in classes_modulo_2(self.c):
            self.has_plain(points)

    def is_design(self) -> bool:
        """Whether these are the points of a (v1, ..., vc, I), with a branching column that varies.

        Points that span Z4^c have a basis among them, which a linear map takes to the v's points.
        """
        if not all(count >= 0 for count in self.plain.values()) or self.size() <= self.c:
            return False
        if self.is_read_in_full:
            self.look_modulo_2()
        if not all(self.has(seen_by(a)) for a in _of_order_2(self.c)):
            return False
        return not self.branching_coordinate_alone((1, 3))

    def without_branching(self) -> "Code":
        dropped = None if self.marks.twins else self.marks.dropped
        rest = Code(self.plain, Marks(dropped=dropped))
        rest._occurs = self._occurs
        rest._counts = self._counts
        return rest

    def branching_coordinate_alone(self, values: Iterable[int]) -> bool:
        """Whether some a has a.h among the values at the branching coordinate, and 0 elsewhere.

        Then that multiple of the coordinate is 0 in every run.
        """
        branch = self.marks.branch
        if branch is None:
            return False
        rest = self.without_branching()
        return any(dot(a, branch) in values and not rest.has(seen_by(a)) for a in elements(self.c))


@cache
def unsigned_points(c: int) -> list[Point]:
    return sorted({unsigned(h) for h in elements(c)})


@lru_cache(maxsize=4096)
def _unsigned_among(points: Points) -> list[Point]:
    return sorted(h for h in points if h == unsigned(h))


@cache
def seen_by(a: Point) -> Points:
    return frozenset(h for h in elements(len(a)) if dot(a, h))


@cache
def _of_order_2(c: int) -> list[Point]:
    return [a for a in elements(c) if any(a) and not any(multiple(2, a))]


@cache
def classes_modulo_2(c: int) -> list[Points]:
    """The points of order 4, grouped by their doubles."""
    doubles = sorted({multiple(2, h) for h in elements(c)})[1:]
    return [frozenset(h for h in elements(c) if multiple(2, h) == double) for double in doubles]


def sumset(first: Iterable[Point], second: Iterable[Point]) -> Points:
    others = list(second)
    return frozenset(plus(x, y) for x in first for y in others)


@cache
def subgroups(c: int) -> list[Points]:
    """The largest first."""
    found = {frozenset(elements(c)[:1])}
    for _ in range(c):  # each has c generators at most
        wider = ((group, h) for group in found for h in unsigned_points(c) if h not in group)
        found |= {sumset(group, [multiple(u, h) for u in Z4]) for group, h in wider}
    return sorted(found, key=lambda group: (-len(group), sorted(group)))
