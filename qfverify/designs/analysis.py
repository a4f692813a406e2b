"""What measuring a design finds, as plain data. Columns count from 1."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

from qfverify.designs.arguments import integer, sequence
from qfverify.designs.profile import Words

T = TypeVar("T")
Pattern = tuple[Fraction, ...]  # A_1 to A_m


class Bounds(NamedTuple, Generic[T]):
    """low <= the figure <= high, proven; term by term for a wordlength pattern."""

    low: T
    high: T

    @property
    def exact(self) -> bool:
        return self.low == self.high


def exactly(value: T) -> Bounds[T]:
    return Bounds(value, value)


class Word(NamedTuple):
    columns: tuple[int, ...]
    aliasing: Fraction


class Gap(NamedTuple):
    """No run has these levels, -1 or 1, in these columns."""

    columns: tuple[int, ...]
    levels: tuple[int, ...]


class WordCount(NamedTuple):
    """`words` counts every word of up to `counted_to` columns, by length and aliasing index.

    `shortest` lists some of the shortest words, the most aliased first and otherwise in the order
    of their columns. If `counted_to` is less than their length, the work limit ended the search,
    and they are the most aliased of those that it saw.
    """

    words: tuple[Words, ...]
    counted_to: int
    shortest: tuple[Word, ...]


@dataclass(frozen=True)
class Summary:
    """A design's figures, without witnesses.

    `resolution` is None if there is no word. The two counts of two-factor interactions are None if
    the work limit ended them.
    """

    runs: int
    factors: int
    gwlp: Bounds[Pattern]
    resolution: Bounds[Fraction] | None
    strength: Bounds[int]
    projectivity: Bounds[int]
    regular: bool
    estimable_interactions: int | None
    clear_interactions: int | None

    @property
    def settled(self) -> bool:
        """Whether every figure that has bounds is exact."""
        figures = (self.gwlp, self.resolution, self.strength, self.projectivity)
        return all(figure is None or figure.exact for figure in figures)


@dataclass(frozen=True)
class Analysis(Summary):
    """All that is measured on one design.

    `words`, `counted_to` and `shortest` are as in `WordCount`. `gap` has `projectivity.high + 1`
    columns; it is None if every combination of levels is run, or if the work limit ended the search
    before it found so small a one.
    """

    distinct_runs: int
    names: tuple[str, ...]
    v: tuple[int, ...] | None
    branch_column: int | None
    words: tuple[Words, ...]
    counted_to: int
    shortest: tuple[Word, ...]
    gap: Gap | None
    work_limit: int

    @property
    def worst(self) -> Word | None:
        """The columns that set the resolution, if they were found and listed."""
        if self.resolution is None or not self.shortest:
            return None
        word = self.shortest[0]
        return word if len(word.columns) + 1 - word.aliasing == self.resolution.low else None

    def named(self, columns: tuple[int, ...]) -> list[str]:
        numbers = (integer(x, "a column", 1, self.factors) for x in sequence(columns, "columns"))
        return [self.names[number - 1] for number in numbers]
