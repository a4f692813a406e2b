"""What each name means for a design. The figures come from a `Source`: proved, or measured."""

from functools import cache, partial
from typing import Protocol

from ..errors import Undefined
from ..kernel.terms import Number, power
from ..kernel.tree import OPTIMA, Node
from ..kernel.values import (
    NEIGHBOURS,
    REMEMBERED,
    Meaning,
    Neighbours,
    Optima,
    Remembered,
    Scope,
    Spectrum,
    Value,
    Variables,
    number,
)
from . import bounds
from .classes import DesignClass
from .figures import Figures
from .names import DESIGNS, HALVES, Name, names_with


class Source(Protocol):
    def figures(self, design: DesignClass) -> Figures: ...

    def optimum(self, design: DesignClass, criterion: str) -> Figures:
        """Of a design that no other beats, among those with this one's fraction, n and halving."""

    def extreme(self, design: DesignClass, optimum: Node, variables: Variables) -> Value:
        """The value of any optimum among the same designs."""

    def regular(self, factors: Number, fraction: int) -> Figures:
        """Of the regular design of minimum aberration."""


def design_scope(
    design: DesignClass, source: Source, own: Figures | None = None, parent: Figures | None = None
) -> Scope:
    """`own` and `parent` take the place of the source's figures for this class."""
    figures = _Compared(design, source, own, parent)
    names = design.names()
    names |= {
        "factors": lambda: design.factors,
        "runs": lambda: power(2, 2 * design.n - design.halved),
        "resolution_bound": lambda: bounds.resolution(design.factors),
        NEIGHBOURS: Neighbours(partial(_changed, design, source)),
        **dict.fromkeys(OPTIMA, Optima(partial(source.extreme, design))),
        REMEMBERED: Remembered(),
    }
    for row in _of_figures(design.columns):
        names[row.text] = figures.meaning(row)
    return names


def _changed(design: DesignClass, source: Source, changes: dict[str, Value]) -> Scope:
    """With another n, only the names of the size are read of it."""
    other = design.resized(number(changes["n"])) if "n" in changes else design.neighbour(changes)
    return design_scope(other, source)


@cache
def _of_figures(columns: int) -> list[Name]:
    rows = names_with(DESIGNS | HALVES, columns).values()
    return [row for row in rows if row.figure or row.criterion]


class _Compared:
    """The figures of a design and of those that it is compared with, each found when first read."""

    def __init__(
        self, design: DesignClass, source: Source, own: Figures | None, parent: Figures | None
    ) -> None:
        self.design = design
        self.source = source
        self.own = own or source.figures(design)
        self.others: dict[tuple[str, str], Figures] = {("parent", ""): parent} if parent else {}

    def meaning(self, row: Name) -> Meaning:
        if not row.figure:
            return partial(self._among_all if row.of else self._is_unbeaten, row.criterion)
        if not row.by_length:
            return partial(self._figure, row)
        return Spectrum(partial(self._at_a_length, row), partial(self._lines, row))

    def _of(self, whose: str, criterion: str = "") -> Figures:
        if not whose:
            return self.own
        if (whose, criterion) not in self.others:
            if whose == "best":
                found = self.source.optimum(self.design, criterion)
            elif whose == "regular":
                found = self.source.regular(self.design.factors, self.design.fraction)
            else:
                found = self.source.figures(self.design.parent())
            self.others[whose, criterion] = found
        return self.others[whose, criterion]

    def _figure(self, row: Name) -> Value:
        value: Value = getattr(self._of(row.of, row.criterion), row.figure)
        return value

    def _at_a_length(self, row: Name, *kind: Number) -> Number:
        figures = self._of(row.of)
        return figures.a(*kind) if row.figure == "A" else figures.counted(row.figure).count(*kind)

    def _lines(self, row: Name) -> list[tuple[Number, Number]]:
        figures = self._of(row.of)
        if row.figure == "A":
            return [(0, 1), *figures.pattern]
        return [(words.length, words.number) for words in figures.counted(row.figure).words]

    def _is_unbeaten(self, criterion: str) -> bool:
        return not self._of("best", criterion).beats(self.own, criterion)

    def _among_all(self, criterion: str) -> bool:
        factors = self.design.factors
        if criterion == "aberration":
            meets_bound = bounds.is_least(factors, self.own.pattern)
        else:
            meets_bound = self.own.projectivity >= bounds.projectivity(factors)
        if not meets_bound and self._is_unbeaten(criterion):
            raise Undefined("is settled neither by the bound nor by a better design")
        return meets_bound
