"""A class of designs: all that their figures depend on. Its counts may be unknowns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from ..errors import Undefined
from ..kernel.terms import Number, Term, power, quotient
from ..kernel.values import OnTuples, Scope, Value, number
from . import dual
from .codes import Point, dot, elements, unsigned
from .gray import Z4, lee_weight
from .members import Marks, Member, added_points
from .names import FREQUENCIES
from .points import Code, unsigned_points

Counts = tuple[Number, ...]
UNMARKED = Marks()


@dataclass(frozen=True)
class DesignClass:
    """The designs of (v1, ..., vc, I) with these counts and marks, where c is `columns`.

    The `counts` are the frequencies of the rows of (v1, ..., vc), in the order of `elements`.
    With `any_basis` the class stands for its images under every change of basis too. The counts
    are then those of the plain coordinates, in the order of `unsigned_points`.
    """

    columns: int
    counts: Counts
    marks: Marks = UNMARKED
    any_basis: bool = False

    @property
    def frequencies(self) -> Counts:
        return () if self.any_basis else self.counts

    @cached_property
    def code(self) -> Code:
        points = unsigned_points(self.columns)
        if self.any_basis:
            return Code(dict(zip(points, self.counts, strict=True)), self.marks)
        plain: dict[Point, Number] = dict.fromkeys(points, 0)
        for h, count in zip(elements(self.columns), self.counts, strict=True):
            plain[unsigned(h)] += count
        for h in added_points(self.columns):
            plain[unsigned(h)] += 1
        for coordinate in self.marks.coordinates():
            plain[unsigned(coordinate.point)] -= 1
        return Code(plain, self.marks)

    @property
    def by_induction(self) -> bool:
        """Whether its figures come from the induction on v, and not from the dual code."""
        return self.columns == 1

    @property
    def fraction(self) -> int:
        whole: int = 4**self.columns
        return whole if self.marks.dropped is None else whole // 2

    @property
    def n(self) -> Number:
        # The code writes 0 for a count that it has found to be 0, which proofs rely on.
        return sum(self.counts) if self.by_induction else self.code.size() - self.columns

    @property
    def halved(self) -> bool:
        return self.marks.branch is not None

    @property
    def factors(self) -> Number:
        return 2 * self.n + 2 * self.columns - self.halved - (self.marks.dropped is not None)

    def parent(self) -> "DesignClass":
        """The whole design, with no column gone."""
        is_known = not any(isinstance(count, Term) for count in self.counts)
        if not self.any_basis and (is_known or self.by_induction):
            return DesignClass(self.columns, self.counts)
        # Its code keeps what this one has found to be 0.
        plain = dict(self.code.plain)
        for coordinate in self.code.marked:
            plain[unsigned(coordinate.point)] += 1
        return DesignClass(self.columns, tuple(plain.values()), any_basis=True)

    def neighbour(self, changes: dict[str, Value]) -> "DesignClass":
        """The class with other frequencies or another branch, and all else as it is."""
        old = zip(FREQUENCIES[self.columns], self.frequencies, strict=True)
        other = replace(self, counts=tuple(number(changes.get(x, count)) for x, count in old))
        if "branch" in changes:
            other = replace(other, marks=self._branching_on(changes["branch"]))
        if not all(count >= 0 for count in other.counts) or not other.is_design():
            raise Undefined("names a design that does not exist")
        return other

    def _branching_on(self, branch: Value) -> Marks:
        if self.columns > 1:
            return Marks(unsigned(self._point(branch)), self.marks.dropped).normal()
        return Marks(added_points(1)[0], on_v=True) if branch == "v" else Marks(self._point(branch))

    def resized(self, n: Number) -> "DesignClass":
        """Some design of the same family with this n: that of the zero vectors."""
        if n < 1:
            raise Undefined("names a design that does not exist")
        zero, *others = elements(self.columns)
        dropped = self.marks.dropped and added_points(self.columns)[0]
        marks = Marks(self.marks.branch and zero, dropped).normal()
        return DesignClass(self.columns, (n, *[0] * len(others)), marks)

    def is_design(self) -> bool:
        """The branching column exists and is not constant, as v's two are for v = 0."""
        if not self.by_induction:
            return self.code.is_design()
        if self.marks.branch is None:
            return self.n >= 1
        return (sum(self.counts[1:]) if self.marks.on_v else self.counts[self.marks.branch[0]]) >= 1

    def names(self) -> Scope:
        """Those that need no figures."""
        names: Scope = {"n": lambda: self.n, "nonzero": tuple(elements(self.columns)[1:])}
        if self.any_basis:
            return names
        names |= dict(zip(FREQUENCIES[self.columns], self.counts, strict=True))
        names["weight"] = OnTuples(self._weight)
        names["odd"] = lambda *a: dual.odd_coordinates(self.code, self._point(a))
        names["branch"] = self.marks.branch_value()
        if dropped := self.marks.dropped:
            names["dropped"] = unsigned(dropped)
            names["twins"] = self.marks.twins
            names["same_side"] = not self.marks.twins and dropped == unsigned(dropped)
        if self.columns == 1:
            _, f1, f2, f3 = self.counts
            names["k1"] = lambda: f1 + 2 * f2 + f3 + 1
            names["k2"] = lambda: 2 * (f1 + f3) + 2
            names["rho"] = lambda: power(2, -quotient(f1 + f3, 2))
        return names

    def _weight(self, *arguments: Value) -> Number:
        """The Lee weight of the dual codeword of a: in all, or at one point."""
        a, at = self._point(arguments[: self.columns]), arguments[self.columns :]
        return lee_weight(dot(a, self._point(at[0]))) if at else dual.weight(self.code, a)

    def _point(self, value: Value) -> Point:
        if self.columns == 1 and not isinstance(value, tuple):  # as `branch` gives it
            value = (1 if value == "v" else value,)
        if not isinstance(value, tuple) or len(value) != self.columns:
            raise Undefined("needs a point, with one entry for each added column")
        return tuple(z if type(z) is int and z in Z4 else position(number(z), Z4) for z in value)


def class_of(member: Member) -> DesignClass:
    entries = member.entries
    columns = len(member.vectors)
    return DesignClass(columns, tuple(map(entries.count, elements(columns))), member.marks())


def position(value: Value, allowed: Sequence[Value]) -> int:
    """The place of a function's argument among those that it allows."""
    if type(value) is Fraction and value.denominator == 1:
        value = int(value)
    if type(value) is Fraction or value not in allowed:
        raise Undefined("has an argument outside its range")
    return allowed.index(value)
