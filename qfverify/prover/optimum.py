"""One row of an optimum: a best design at a first n, and the step that keeps it best ever after.

The checker's tables, the shipped claims, `derive`, `design` and the reports are all written from
these rows. In a row's trees, t counts the steps: n = first + period*t, for t = 0, 1, 2, ...
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import permutations, zip_longest
from typing import Self

from qfverify.checker.kernel.tree import Node
from qfverify.checker.theory import symmetry
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.codes import elements, unsigned
from qfverify.checker.theory.members import added_points
from qfverify.checker.theory.names import FREQUENCIES
from qfverify.designs.representatives import known
from qfverify.language.trees import (
    ONE,
    all_of,
    binary,
    combined,
    compared,
    constant,
    linear_of,
    named,
    negated,
    rewritten,
    tree_of,
    variable,
)

N = named("n")
T = variable("t")
FEW_EXCEPTIONS = 4  # as many as the shipped tables have, whose texts must stay
Step = tuple[int, ...]


def stepped(design: DesignClass, step: Step, times: int) -> DesignClass:
    counts = zip_longest(design.counts, step, fillvalue=0)
    return replace(design, counts=tuple(count + times * more for count, more in counts))


class Progression(ABC):
    """The sizes n = first + period*t. With the period 0, that is one n alone."""

    first: int

    @property
    @abstractmethod
    def period(self) -> int: ...

    @property
    def size(self) -> Node:
        """n as a tree in t."""
        return tree_of({T: self.period, ONE: self.first})

    @property
    def residue(self) -> int:
        """Or the n of an exception."""
        return self.first % self.period if self.period else self.first

    def covers(self, n: int) -> bool:
        return n >= self.first and (n % self.period if self.period else n) == self.residue

    @property
    def when(self) -> Node:
        """The condition under which it `covers` n."""
        if not self.period:
            return compared(N, "==", self.first)
        earlier = range(self.residue or self.period, self.first, self.period)
        parts = [compared(N, "!=", n) for n in earlier]
        parts = parts if len(parts) <= FEW_EXCEPTIONS else [compared(N, ">=", self.first)]
        if self.period > 1:
            parts.insert(0, compared(binary(N, "%", self.period), "==", self.residue))
        return all_of(parts)

    @property
    def periods(self) -> Node:
        """The whole periods in n, such as `n//15`."""
        return binary(N, "//", self.period) if self.period > 1 else N

    def in_n(self, tree: Node) -> Node:
        """A tree in t, as the claim language writes it."""
        return self._counting(self.periods, tree)

    def in_periods(self, tree: Node) -> Node:
        """A tree in t as it is printed, where t stands for `periods` and so may not start at 0."""
        return self._counting(T if self.period > 1 else N, tree)

    def _counting(self, periods: Node, tree: Node) -> Node:
        steps = {periods: 1, ONE: -(self.first // (self.period or 1))}

        def replaced(part: Node) -> Node | None:
            terms = linear_of(part)
            if terms.keys() - {ONE} != {T}:
                return None
            return tree_of(combined({ONE: terms.get(ONE, 0)}, steps, terms[T]))

        return rewritten(tree, replaced)


@dataclass(frozen=True)
class OptimumRow(Progression):
    """`base` is the design at n = `first`, and each period adds `step` to its counts.

    A row without a step is an exception, for that n alone. `claims` are the IDs of the shipped
    claims that state the row, and `figure` is what they conclude of its figures.
    """

    first: int
    base: DesignClass
    step: Step = ()
    figure: Node | None = field(default=None, compare=False)
    claims: tuple[str, ...] = field(default=(), compare=False)

    @property
    def period(self) -> int:
        return sum(self.step)

    def at(self, n: int) -> DesignClass:
        return stepped(self.base, self.step, (n - self.first) // (self.period or 1))

    def thinned(self, first: int, period: int) -> "OptimumRow":
        """Some of its n: a progression within its own."""
        step = tuple(period // self.period * more for more in self.step) if period else ()
        return OptimumRow(first, self.at(first), step)

    @property
    def counts(self) -> list[Node]:
        pairs = zip_longest(map(known, self.base.counts), self.step, fillvalue=0)
        return [tree_of({T: more, ONE: count}) for count, more in pairs]

    @property
    def frequencies(self) -> list[Node]:
        """An equation for each frequency that is not 0, of a row `in_frequencies`."""
        pairs = zip(FREQUENCIES[self.base.columns], self.counts, strict=True)
        return [compared(named(name), "==", count) for name, count in pairs if count != constant(0)]

    @property
    def marks(self) -> list[Node]:
        """The conditions on the branching and the dropped column."""
        marks, parts = self.base.marks, []
        if marks.branch:
            parts.append(compared(named("branch"), "==", constant(marks.branch_value())))
        if marks.dropped:
            parts.append(compared(named("dropped"), "==", constant(unsigned(marks.dropped))))
        if marks.twins:
            parts.append(named("twins"))
        elif marks.branch and marks.dropped:
            same_side = named("same_side")
            is_same = marks.dropped == unsigned(marks.dropped)
            parts += [negated(named("twins")), same_side if is_same else negated(same_side)]
        return parts

    def in_frequencies(self) -> Self:
        """The same row, with the frequencies of one generator (v1, ..., vc, I) as its counts."""
        if not self.base.any_basis:
            return self
        basis = _basis(self.base)
        base, later = (
            _generated(self.at(n), basis) for n in (self.first, self.first + self.period)
        )
        step = tuple(known(y - x) for x, y in zip(base.counts, later.counts, strict=True))
        return replace(self, base=base, step=step if self.step else ())


def in_frequencies(rows: Iterable[OptimumRow]) -> list[OptimumRow]:
    """By residue, and then the exceptions."""
    moved = [row.in_frequencies() for row in rows]
    return sorted(moved, key=lambda row: (not row.period, row.residue))


def _basis(design: DesignClass) -> symmetry.LinearMap:
    """A linear map that takes some points of the design to those of v1, ..., vc."""
    c = design.columns
    present = [h for h, count in design.parent().code.plain.items() if count]
    points = next(filter(symmetry.is_invertible, permutations(present, c)))
    back = {symmetry.image(points, h): h for h in elements(c)}
    return tuple(back[unsigned(h)] for h in added_points(c))


def _generated(design: DesignClass, basis: symmetry.LinearMap) -> DesignClass:
    c = design.columns
    counts = dict.fromkeys(elements(c), 0)
    for h, count in design.parent().code.plain.items():
        counts[unsigned(symmetry.image(basis, h))] = known(count)
    for h in added_points(c):
        counts[unsigned(h)] -= 1
    return DesignClass(c, tuple(counts.values()), symmetry.moved(basis, design.marks))
