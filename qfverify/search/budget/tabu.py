"""A seeded tabu search for regular and Z4 designs of little aberration.

The runs are the group Z4^a x Z2^b, and a *point* is a column of a generator matrix. A design is a
list of *units*: both Gray columns of a point of order 4, or one column of any point. With a = 0
the design is regular.

For a small e > 0, the sum of A_k e^k is a multiple of the mean of r^distance over pairs of runs,
where r = (1 - e)/(1 + e). Each unit gives one factor of r^distance, so one product of matrices
scores every exchange of units. These floats only steer: designs are compared by exact patterns.
"""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.analysis import Pattern
from qfverify.designs.design import Design
from qfverify.search.budget.constructions import Z4Design

Floats = NDArray[np.float64]

_LEE = np.array([0, 1, 2, 1])
_KEPT = 4  # designs of each size, for the other criteria to choose from
_SHORT_SEARCH = 2  # walks
_STEPS = 60  # without a new best score, before a walk ends


class Shape(NamedTuple):
    """The generator's rows of order 4 and of order 2, and whether its design is halved."""

    fours: int
    twos: int
    halved: bool = False

    @property
    def runs(self) -> int:
        return 1 << (2 * self.fours + self.twos - self.halved)


def z4_shapes(bits: int) -> list[Shape]:
    """Of 2^bits runs. A generator with one row of order 4 gives only regular designs."""
    whole = [Shape(fours, bits - 2 * fours) for fours in range(2, bits // 2 + 1)]
    return [*whole, Shape(*divmod(bits + 1, 2), halved=True)]


def z4_designs(runs: int, factors: int) -> list[Z4Design]:
    """The best of each shape that a short search finds."""
    designs = []
    for shape in z4_shapes(runs.bit_length() - 1):
        search = Search(shape, range(factors, factors + 1), seed=0)
        for _ in range(_SHORT_SEARCH):
            search._improve(factors, [])
        designs += [search.design(found.units) for found in search.found[factors][:1]]
    return designs


class Unit(NamedTuple):
    point: tuple[int, ...]
    columns: int


class Found(NamedTuple):
    pattern: Pattern
    resolution: Fraction
    units: tuple[Unit, ...]


class Search:
    """The best designs of one shape that have been seen, for each number of factors."""

    def __init__(self, shape: Shape, sizes: range, seed: int) -> None:
        self.shape, self.sizes = shape, sizes
        self.found: dict[int, list[Found]] = {factors: [] for factors in sizes}
        self._random = random.Random(f"{seed} {tuple(shape)}")
        self._noise = np.random.default_rng(self._random.getrandbits(64))
        # Every point of order 4 is like this one, so a half may branch on it.
        self._branch = (1,) + (0,) * (shape.fours + shape.twos - 1)
        self._units = list(self._all_units())
        self._index = {unit: i for i, unit in enumerate(self._units)}
        points = np.array([unit.point for unit in self._units])
        elements = np.array(list(product(*[range(4)] * shape.fours, *[range(2)] * shape.twos)))
        self._lee = _LEE[points @ elements.T % 4]
        self._branch_lee = _LEE[elements[:, 0]]
        self._columns = np.array([unit.columns for unit in self._units])
        self._points = np.unique(points, axis=0, return_inverse=True)[1].ravel()
        # The units of foldovers. A walk that may leave them seldom finds the best of those.
        self._odd = (self._lee[:, -1 if not shape.fours else len(elements) // 2] == 2) & (
            (self._columns == 2) | (points % 2 == 0).all(axis=1) | (points[:, 0] % 2 == 1)
        )

    def design(self, units: tuple[Unit, ...]) -> Z4Design:
        points = [self._branch] * self.shape.halved + [unit.point for unit in units]
        rows = tuple("".join(map(str, row)) for row in zip(*points, strict=True))
        numbered = enumerate(units, 1 + self.shape.halved)
        dropped = tuple(2 * pair for pair, unit in numbered if unit.columns == 1)
        return Z4Design(rows, 1 if self.shape.halved else None, dropped)

    def double(self, smaller: "Search") -> None:
        """Start from the doubles of the designs that have one row of order 2 fewer."""
        for found in smaller.found.values():
            for units in (each.units for each in found):
                doubled = [Unit((*u.point, entry), u.columns) for u in units for entry in (0, 2)]
                factors = sum(unit.columns for unit in doubled) + self.shape.halved
                if factors in self.sizes:
                    self._improve(factors, [self._index[unit] for unit in doubled])

    def sweep(self) -> None:
        """Down the sizes and up again, starting from a neighbour's design and from nothing."""
        for factors in [*reversed(self.sizes), *self.sizes]:
            for step in (-1, 1, self._random.choice((-2, 0, 2))):
                if found := self.found.get(factors + step):
                    units = found[self._random.choice((0, -1, 0, len(found) // 2))].units
                    self._improve(factors, [self._index[unit] for unit in units])
            self._improve(factors, [])

    def _all_units(self) -> Iterator[Unit]:
        for point in product(*[range(4)] * self.shape.fours, *[(0, 2)] * self.shape.twos):
            negative = tuple(-entry % 4 for entry in point)
            if any(point) and point <= negative:
                yield Unit(point, 1)
            if point < negative:
                yield Unit(point, 2)

    def _improve(self, factors: int, start: list[int]) -> None:
        e = 10 ** self._random.uniform(-2.3, -0.7)
        r = (1 - e) / (1 + e)
        # At Lee distance 1 a lone column differs for half the pairs of runs.
        lone, pair = np.array([1, (1 + r) / 2, r]), np.array([1, r, r * r])
        terms = np.where(self._columns[:, None] == 2, pair[self._lee], lone[self._lee])
        base = np.ones(terms.shape[1])
        if self.shape.halved:
            base = np.array([1, r / 2, 0])[self._branch_lee]
        allowed = np.ones(len(terms), dtype=np.bool_)
        fits_foldover = factors <= self.shape.runs // 2 and not self.shape.halved
        if not start and fits_foldover and self._random.random() < 0.3:
            allowed = self._odd
        chosen = self._resized(start, factors - self.shape.halved, terms, base, allowed)
        self._record(factors, chosen)
        self._record(factors, self._walk(chosen, terms, base, allowed))

    def _resized(
        self,
        start: list[int],
        columns: int,
        terms: Floats,
        base: Floats,
        allowed: NDArray[np.bool_],
    ) -> list[int]:
        """Take away the worst units, or add the best, until they have so many columns."""
        chosen = list(start)
        while self._columns[chosen].sum() > columns:
            whole = base * terms[chosen].prod(axis=0)
            scores = (whole / terms[chosen]).sum(axis=1)
            size = self._random.choice(self._columns[chosen].tolist())
            worst = chosen.pop(self._least(np.where(self._columns[chosen] == size, scores, np.inf)))
            if self._columns[chosen].sum() < columns and self._random.random() < 0.5:
                chosen.append(self._index[self._units[worst]._replace(columns=1)])
        lone_share = self._random.choice((0, 0, 0.2, 0.5))
        while missing := columns - self._columns[chosen].sum():
            free = allowed & ~np.isin(self._points, self._points[chosen])
            size = 1 if missing == 1 or self._random.random() < lone_share else 2
            if not (free & (self._columns == size)).any():
                size = 1
            if not free.any():
                break
            scores = terms @ (base * terms[chosen].prod(axis=0))
            chosen.append(self._least(np.where(free & (self._columns == size), scores, np.inf)))
        return chosen

    def _walk(
        self, start: list[int], terms: Floats, base: Floats, allowed: NDArray[np.bool_]
    ) -> list[int]:
        """Make the best exchange at each step, though not of a unit that has just moved."""
        chosen = np.array(start)
        best, best_score = start, (base * terms[chosen].prod(axis=0)).sum()
        fits = allowed & (self._columns[chosen, None] == self._columns)
        barred = np.where(fits, 0, np.inf)
        free_from = np.zeros(len(terms), dtype=np.int64)
        step, last = 0, _STEPS
        while (step := step + 1) <= last:
            taken = np.zeros(len(terms), dtype=np.bool_)
            taken[self._points[chosen]] = True
            own = terms[chosen]
            scores = (base * own.prod(axis=0) / own) @ terms.T + barred
            scores[:, taken[self._points] | (free_from > step)] = np.inf
            scores[free_from[chosen] > step] = np.inf
            row = self._least(scores.min(axis=1))
            unit = self._least(scores[row])
            if scores[row, unit] == np.inf:
                continue
            free_from[chosen[row]] = step + self._random.randint(3, 12)
            free_from[unit] = step + self._random.randint(1, 2 + len(chosen) // 5)
            chosen[row] = unit
            if scores[row, unit] < best_score * (1 - 1e-14):
                best, best_score, last = chosen.tolist(), scores[row, unit], step + _STEPS
        return best

    def _least(self, scores: Floats) -> int:
        """The place of the least score. The seed breaks ties, so that rounding seldom does."""
        return int((scores * (1 + 1e-14 * self._noise.random(len(scores)))).argmin())

    def _record(self, factors: int, chosen: list[int]) -> None:
        units = tuple(sorted((self._units[i] for i in chosen), key=_unit_order))
        found = self.found[factors]
        if any(units == other.units for other in found):
            return
        matrix = self.design(units).matrix()
        if matrix.shape != (self.shape.runs, factors):
            return
        design = Design.from_numpy(matrix)
        if len(found) == _KEPT and design.gwlp > found[-1].pattern:
            return
        resolution = Fraction(design.strength + 1) if design.regular else design.resolution
        rivals = [*found, Found(design.gwlp, resolution or Fraction(0), units)]
        # Of the designs with one pattern, the latest of the highest resolution stays.
        distinct = {each.pattern: each for each in sorted(rivals, key=lambda x: x.resolution)}
        found[:] = sorted(distinct.values())[:_KEPT]


def _unit_order(unit: Unit) -> tuple[int, int, tuple[int, ...]]:
    """Whole pairs first, and among them those of an identity matrix."""
    return -unit.columns, sum(unit.point), unit.point[::-1]
