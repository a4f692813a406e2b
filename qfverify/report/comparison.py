"""All that `analyze` finds, as one plain object for the terminal, JSON and HTML to show."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from qfverify.designs.analysis import Analysis, exactly

if TYPE_CHECKING:
    from qfverify.designs.aliases import Aliases
    from qfverify.search.aberration_bound import Standing

CRITERIA = ("aberration", "resolution", "projectivity")

Key = tuple[tuple[Fraction | int, ...], ...]


@dataclass(frozen=True)
class Entry:
    """One design, and how it was read. All text in it is the user's."""

    label: str
    analysis: Analysis
    levels: tuple[tuple[str, str], ...] = ()
    """Each factor's low and high level as a file writes them; none if there is no file."""
    left_out: tuple[tuple[str, str], ...] = ()
    """The file's other columns, each with the reason."""
    notes: tuple[str, ...] = ()
    aliases: Aliases | None = None
    standing: Standing | None = None
    """Among all designs of its size, if that was asked."""

    def written(self, column: int, level: int) -> str:
        """The level -1 or 1 of a column as the file writes it; empty if it never does."""
        return self.levels[column - 1][level > 0] if self.levels else str(level)


@dataclass(frozen=True)
class Comparison:
    entries: tuple[Entry, ...]
    criterion: str = CRITERIA[0]

    @property
    def criteria(self) -> list[str]:
        """The chosen criterion, then those that break its ties."""
        return sorted(CRITERIA, key=lambda criterion: criterion != self.criterion)

    @cached_property
    def ranks(self) -> tuple[int, ...]:
        """For each entry, 1 + the number of designs that are proven to be better."""
        factors = max(entry.analysis.factors for entry in self.entries)
        keys = [self._keys(entry.analysis, factors) for entry in self.entries]
        at_worst = sorted(worst for _, worst in keys)
        return tuple(1 + bisect_left(at_worst, best) for best, _ in keys)

    @property
    def ranked(self) -> list[tuple[int, Entry]]:
        return sorted(zip(self.ranks, self.entries, strict=True), key=lambda pair: pair[0])

    def _keys(self, analysis: Analysis, factors: int) -> tuple[Key, Key]:
        """The best and the worst that the design can be, within its bounds. Less is better."""
        absent = (0,) * (factors - analysis.factors)
        # To have no word is better than any resolution.
        resolution = analysis.resolution or exactly(Fraction(factors + 1))
        extremes = {
            "aberration": (analysis.gwlp.low + absent, analysis.gwlp.high + absent),
            "resolution": ((-resolution.high,), (-resolution.low,)),
            "projectivity": ((-analysis.projectivity.high,), (-analysis.projectivity.low,)),
        }
        best, worst = zip(*(extremes[criterion] for criterion in self.criteria), strict=True)
        return best, worst
