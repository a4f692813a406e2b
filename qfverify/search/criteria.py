"""The kinds of design, the three criteria, and how the other two break a tie in one."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import StrEnum
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from qfverify.search.figures import Figures

T = TypeVar("T")


class Kind(StrEnum):
    ANY = "any"
    REGULAR = "regular"
    Z4 = "z4"


class Criterion(StrEnum):
    RESOLUTION = "resolution"
    ABERRATION = "aberration"
    PROJECTIVITY = "projectivity"

    def figure(self, figures: Figures) -> Any:
        """Larger for a better design of the same size."""
        if self is Criterion.ABERRATION:
            return figures.aberration_rank
        if self is Criterion.PROJECTIVITY:
            return figures.projectivity
        # To have no word is better than any resolution.
        return figures.resolution or figures.factors + 1

    def rank(self, figures: Figures) -> list[Any]:
        """This criterion's figure, then all three in the order above, to break ties."""
        return [criterion.figure(figures) for criterion in (self, *Criterion)]

    def best(self, designs: Iterable[T], figures: Callable[[T], Figures]) -> T:
        """The first design of the highest rank. A figure is asked for only if it may decide."""
        leading = list(designs)
        for criterion in (self, *Criterion):
            if len(leading) > 1:
                top = max(criterion.figure(figures(design)) for design in leading)
                leading = [design for design in leading if criterion.figure(figures(design)) == top]
        return leading[0]
