"""The designs of a family up to a change of basis and the negation of points.

Such an *orbit* is given by its marks and by the counts of the other points, up to sign. The maps
that keep the marks permute those counts, and the counts that come last in dictionary order are
the *standard* ones. They stay standard when one is taken off the last count that is not 0. So each
orbit is reached exactly once by adding points in order, and keeping only what is standard. This is
orderly generation (Read, 1978).
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qfverify.checker.theory import symmetry
from qfverify.checker.theory.classes import DesignClass, class_of
from qfverify.checker.theory.codes import Point, elements, multiple, unsigned
from qfverify.checker.theory.members import ADDED_COLUMNS, Marks, Member, added_points
from qfverify.checker.theory.points import Code, unsigned_points
from qfverify.designs.representatives import known

Counts = tuple[int, ...]  # in the order of `unsigned_points`
Places = NDArray[np.uint8]


class Image(NamedTuple):
    """An orbit in one basis: how often each row, or its negative, is in (v1, ..., vc)."""

    rows: Counts
    marks: Marks


class Orbit(NamedTuple):
    columns: int
    marks: Marks
    plain: Counts  # of the coordinates without a mark

    def images(self) -> list[Image]:
        """In every basis among its points, each once. The first has the most small rows."""
        group, points = _group(self.columns), unsigned_points(self.columns)
        counts = np.array(self.plain)
        for coordinate in self.marks.coordinates():
            counts[points.index(unsigned(coordinate.point))] += 1
        added = [points.index(unsigned(h)) for h in added_points(self.columns)]
        maps = np.flatnonzero(counts[group.sources[added]].all(axis=0))
        rows = counts[group.sources[:, maps]].T
        rows[:, added] -= 1
        marks = group.moved(maps, self.marks)
        found = set(zip(map(tuple, rows.tolist()), marks, strict=True))
        return list(map(Image._make, sorted(found, reverse=True)))

    def classes(self, image: Image, signed: Sequence[Point] = ()) -> Iterator[DesignClass]:
        """The rows at the points in `signed` take either sign in every way, and others the lesser.

        With one added column the marks name an entry of v, so they take each name in turn.
        """
        rows = dict(zip(unsigned_points(self.columns), image.rows, strict=True))
        split = sorted({unsigned(h) for h in signed if h != multiple(-1, h)})
        for negated in product(*(range(rows[h] + 1) for h in split)):
            counts = dict(rows)
            for h, count in zip(split, negated, strict=True):
                counts[h] -= count
                counts[multiple(-1, h)] = count
            frequencies = tuple(counts.get(h, 0) for h in elements(self.columns))
            for marks in _names_of(image.marks):
                design = DesignClass(self.columns, frequencies, marks)
                if not design.by_induction or design.is_design():
                    yield design


def orbits(n: int, fraction: int, halved: bool) -> Iterator[Orbit]:
    """Each orbit of the whole designs, or of the halves, exactly once."""
    c = ADDED_COLUMNS[fraction]
    for marks in symmetry.first_marks(fraction, halved):
        size = n + c - len(marks.coordinates())
        for plain in _standard_counts(_group(c).keeping(marks), size):
            if Code(dict(zip(unsigned_points(c), plain, strict=True)), marks).is_design():
                yield Orbit(c, marks, plain)


def in_one_orbit(first: Member, second: Member) -> bool:
    """Then their designs are equivalent. Only the members of the families are tried."""
    c = len(first.vectors)
    if c != len(second.vectors) or c not in ADDED_COLUMNS.values():
        return False
    return _orbit_of(first).images() == _orbit_of(second).images()


def _orbit_of(member: Member) -> Orbit:
    code = class_of(member).code
    return Orbit(code.c, code.marks, tuple(map(known, code.plain.values())))


@cache
def _normal_marks(branch: Point | None, dropped: Point | None, twins: bool) -> Marks:
    return Marks(branch, dropped, twins).normal()


def _names_of(marks: Marks) -> list[Marks]:
    if marks.branch is None or len(marks.branch) > 1:
        return [marks]
    every = symmetry.all_marks(4, halved=True)
    return [x for x in every if x.branch in (marks.branch, multiple(-1, marks.branch))]


def _standard_counts(sources: Places, size: int) -> Iterator[Counts]:
    """All with this sum, under these permutations, of which the first is the identity."""
    weights = _weights(sources, size)
    stack = [((0,) * len(sources), 0, np.zeros_like(weights[0]))]
    while stack:
        counts, last, keys = stack.pop()
        if sum(counts) == size:
            yield counts
            continue
        for point in reversed(range(last, len(counts))):
            larger = keys + weights[point]
            if _first_is_largest(larger):
                more = (*counts[:point], counts[point] + 1, *counts[point + 1 :])
                stack.append((more, point, larger))


def _weights(sources: Places, size: int) -> NDArray[np.int64]:
    """What each point adds to the key of each image: its counts as digits, in a few integers."""
    points, maps = sources.shape
    bits = max(size, 1).bit_length()
    digits = 63 // bits
    weights = np.zeros((points, -(-points // digits), maps), dtype=np.int64)
    for place, source in enumerate(sources):
        part, digit = divmod(place, digits)
        weights[source, part, np.arange(maps)] = 1 << bits * (digits - 1 - digit)
    return weights


def _first_is_largest(keys: NDArray[np.int64]) -> bool:
    """Of the columns, in dictionary order."""
    while keys[0].max() == keys[0, 0]:
        if len(keys) == 1:
            return True
        keys = keys[1:, keys[0] == keys[0, 0]]
    return False


class _Group:
    """The invertible linear maps of Z4^c, one of each g and -g, with the identity first."""

    def __init__(self, c: int) -> None:
        self.elements = elements(c)
        space = np.array(self.elements, dtype=np.uint8)
        matrices = space[np.indices((len(space),) * c).reshape(c, -1).T]
        # A kernel that is not zero has an element of order 2.
        halves = space[(space % 2 == 0).all(axis=1)][1:]
        matrices = matrices[(halves @ matrices % 4).any(axis=2).all(axis=1)]
        images = (space @ matrices % 4) @ 4 ** np.arange(c, dtype=np.uint8)[::-1]
        self.negatives = np.array([self.elements.index(multiple(-1, h)) for h in self.elements])
        # g and -g differ at the first point of order 4.
        images = images[images[:, 1] < self.negatives[images[:, 1]]]
        is_identity = (images == np.arange(len(space))).all(axis=1)
        self.images: Places = images[np.argsort(~is_identity, kind="stable")]
        points = unsigned_points(c)
        places = np.array([points.index(unsigned(h)) for h in self.elements], dtype=np.uint8)
        targets = places[self.images[:, [self.elements.index(h) for h in points]]]
        # At [h, g], the point that g takes to h, up to sign.
        self.sources: Places = np.ascontiguousarray(targets.argsort(axis=1).T, dtype=np.uint8)

    def moved(self, maps: NDArray[np.intp], marks: Marks) -> list[Marks]:
        """The image of the marks under each of these maps."""

        def images(h: Point | None) -> list[Point | None]:
            if h is None:
                return [None] * len(maps)
            return [self.elements[x] for x in self.images[maps, self.elements.index(h)].tolist()]

        pairs = zip(images(marks.branch), images(marks.dropped), strict=True)
        return [_normal_marks(*pair, marks.twins) for pair in pairs]

    def keeping(self, marks: Marks) -> Places:
        """The `sources` of the maps that keep the marks, or negate them all."""
        marked = [self.elements.index(h) for h in (marks.branch, marks.dropped) if h]
        images = self.images[:, marked]
        keeps = (images == marked).all(axis=1) | (images == self.negatives[marked]).all(axis=1)
        return self.sources[:, keeps]


_group = cache(_Group)
