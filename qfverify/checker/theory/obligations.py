"""A family of designs as finitely many obligations: one for each marking, over unknown counts."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ..kernel.proofs import Obligation, for_all
from ..kernel.terms import Number
from . import symmetry
from .classes import DesignClass
from .members import ADDED_COLUMNS, HALVED, Marks
from .names import FREQUENCIES
from .points import unsigned_points

DesignGoal = Callable[[DesignClass], bool]
PLAIN_COUNTS = {
    c: tuple("p" + "".join(map(str, h)) for h in unsigned_points(c)) for c in FREQUENCIES
}


class Marking(NamedTuple):
    """The classes that differ only in their counts."""

    columns: int
    marks: Marks
    any_basis: bool

    @property
    def unknowns(self) -> tuple[str, ...]:
        return (PLAIN_COUNTS if self.any_basis else FREQUENCIES)[self.columns]

    @property
    def least_n(self) -> int:
        """What n is beside the sum of the counts."""
        return len(self.marks.coordinates()) - self.columns if self.any_basis else 0

    def has(self, design: DesignClass) -> bool:
        """Whether it is a design, and not left to one of its images under a change of basis."""
        return (not self.any_basis or symmetry.is_sorted(design.code)) and design.is_design()

    def at(self, counts: Sequence[Number]) -> DesignClass:
        return DesignClass(self.columns, tuple(counts), self.marks, self.any_basis)


def markings(fraction: int, family: str, *, any_basis: bool) -> list[Marking]:
    """`any_basis` is for a goal that no change of basis can alter. The induction ignores it."""
    columns = ADDED_COLUMNS[fraction]
    any_basis = any_basis and columns > 1
    listed = symmetry.first_marks if any_basis else symmetry.all_marks
    return [Marking(columns, x, any_basis) for h in HALVED[family] for x in listed(fraction, h)]


def over_classes(every: list[Marking], goal: DesignGoal) -> list[Obligation]:
    def holds(marking: Marking, counts: Sequence[Number]) -> bool:
        design = marking.at(counts)
        return not marking.has(design) or goal(design)

    return [for_all(x.marks.label(), x.unknowns, partial(holds, x)) for x in every]
