"""Frequency classes: all that the figures of a design depend on. The counts may be unknowns."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..errors import Undefined
from ..kernel.terms import Number, power, quotient
from ..kernel.values import OnTuples, Scope, Value, number
from . import dual
from .codes import Point, dot, elements, unsigned
from .gray import Z4, lee_weight
from .members import Marks, Member, added_points
from .names import FREQUENCIES
from .points import Code, unsigned_points

Counts = tuple[Number, ...]
Branch = int | str  # the entry of v at the branching column, "v" for v's own columns, or "none"

BRANCHES: dict[bool, tuple[Branch, ...]] = {False: ("none",), True: (0, 1, 2, 3, "v")}


@dataclass(frozen=True)
class QuarterClass:
    """The designs of (v, I) with these frequencies, whole or halved."""

    frequencies: Counts
    branch: Branch = "none"
    fraction = 4

    @cached_property
    def n(self) -> Number:
        return sum(self.frequencies)

    @cached_property
    def k1(self) -> Number:
        _, f1, f2, f3 = self.frequencies
        return f1 + 2 * f2 + f3 + 1

    @cached_property
    def k2(self) -> Number:
        _, f1, _, f3 = self.frequencies
        return 2 * (f1 + f3) + 2

    @cached_property
    def rho(self) -> Number:
        _, f1, _, f3 = self.frequencies
        return power(2, -quotient(f1 + f3, 2))

    @property
    def halved(self) -> bool:
        return self.branch != "none"

    @property
    def factors(self) -> Number:
        return 2 * self.n + 2 - self.halved

    def parent(self) -> "QuarterClass":
        return QuarterClass(self.frequencies)

    def at(self, frequencies: Counts) -> "QuarterClass":
        return QuarterClass(frequencies, self.branch)

    def is_design(self) -> bool:
        """The branching column exists and is not constant, as v's two are for v = 0."""
        if isinstance(self.branch, int):
            return self.frequencies[self.branch] >= 1
        if self.branch == "v":
            return sum(self.frequencies[1:]) >= 1
        return self.n >= 1

    def names(self) -> Scope:
        f0, f1, f2, f3 = self.frequencies
        return {
            "f0": f0,
            "f1": f1,
            "f2": f2,
            "f3": f3,
            "branch": self.branch,
            "n": lambda: self.n,
            "k1": lambda: self.k1,
            "k2": lambda: self.k2,
            "rho": lambda: self.rho,
        }


@dataclass(frozen=True)
class TwoColumnClass:
    """The designs of (v1, v2, I) with these marks, and these plain coordinates at each point.

    Without `frequencies` it stands for those designs in every basis of Z4^2.
    """

    plain: Counts  # in the order of `unsigned_points`
    marks: Marks
    frequencies: Counts = ()

    @classmethod
    def of(cls, frequencies: Counts, marks: Marks) -> "TwoColumnClass":
        plain: dict[Point, Number] = dict.fromkeys(unsigned_points(2), 0)
        for h, count in zip(elements(2), frequencies, strict=True):
            plain[unsigned(h)] += count
        for h in added_points(2):
            plain[unsigned(h)] += 1
        for coordinate in marks.coordinates():
            plain[unsigned(coordinate.point)] -= 1
        return cls(tuple(plain.values()), marks, frequencies)

    @cached_property
    def code(self) -> Code:
        return Code(dict(zip(unsigned_points(2), self.plain, strict=True)), self.marks)

    @property
    def fraction(self) -> int:
        return 16 if self.marks.dropped is None else 8

    @property
    def n(self) -> Number:
        return self.code.size() - 2

    @property
    def halved(self) -> bool:
        return self.marks.branch is not None

    @property
    def factors(self) -> Number:
        return 2 * self.n + 4 - self.halved - (self.fraction == 8)

    def parent(self) -> "TwoColumnClass":
        """The whole sixteenth fraction."""
        plain = dict(self.code.plain)
        for coordinate in self.code.marked:
            plain[unsigned(coordinate.point)] += 1
        return TwoColumnClass(tuple(plain.values()), Marks(), self.frequencies)

    def at(self, frequencies: Counts) -> "TwoColumnClass":
        return TwoColumnClass.of(frequencies, self.marks)

    def is_design(self) -> bool:
        return self.code.is_design()

    def names(self) -> Scope:
        names: Scope = {"n": lambda: self.n, "nonzero": tuple(elements(2)[1:])}
        if not self.frequencies:
            return names
        branch, dropped, twins = self.marks
        names |= dict(zip(FREQUENCIES[2], self.frequencies, strict=True))
        names["branch"] = unsigned(branch) if branch else "none"
        names["weight"] = OnTuples(self._weight)
        names["odd"] = lambda a, b: dual.odd_coordinates(self.code, _point((a, b)))
        if dropped:
            names["dropped"] = unsigned(dropped)
            names["twins"] = twins
            names["same_side"] = not twins and dropped == unsigned(dropped)
        return names

    def _weight(self, a: Value, b: Value, point: Value | None = None) -> Number:
        """The Lee weight of the dual codeword of (a, b): in all, or at one point."""
        if point is None:
            return dual.weight(self.code, _point((a, b)))
        return lee_weight(dot(_point((a, b)), _point(point)))


DesignClass = QuarterClass | TwoColumnClass


def class_of(member: Member) -> DesignClass:
    entries = member.entries
    frequencies = tuple(entries.count(h) for h in elements(len(member.vectors)))
    if member.fraction != 4:
        return TwoColumnClass.of(frequencies, member.marks())
    column = member.branch_column
    if column is None:
        return QuarterClass(frequencies)
    return QuarterClass(frequencies, "v" if column <= 2 else member.v[(column - 3) // 2])


def neighbour(design: DesignClass, changes: dict[str, Number]) -> DesignClass:
    """The class with other values for some frequencies, and the same branch and marks."""
    names = FREQUENCIES[1 if design.fraction == 4 else 2]
    old = zip(names, design.frequencies, strict=True)
    other = design.at(tuple(changes.get(name, count) for name, count in old))
    if not all(count >= 0 for count in other.frequencies) or not other.is_design():
        raise Undefined("names a design that does not exist")
    return other


def position(value: Value, allowed: Sequence[Value]) -> int:
    """The place of a function's argument among those that it allows."""
    if type(value) is Fraction and value.denominator == 1:
        value = int(value)
    if type(value) is Fraction or value not in allowed:
        raise Undefined("has an argument outside its range")
    return allowed.index(value)


def _point(value: Value) -> Point:
    if not isinstance(value, tuple) or len(value) != 2:
        raise Undefined("needs a point, such as (1, 0)")
    a, b = value
    if type(a) is int and type(b) is int and a in Z4 and b in Z4:
        return a, b
    return position(number(a), Z4), position(number(b), Z4)
