"""The words and projectivity of every quarter fraction, by induction on v from the Gray map.

A table says where one of the two steps has led after the entries of v, as a function of the
frequencies. It is right for every v if it is right for none, and each step takes it to the table
for one more entry. The branching entry is read next to last, and v's own coordinate last.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product
from math import gcd
from typing import Generic, NamedTuple, TypeVar

from ..kernel import work
from ..kernel.terms import Number, absolute
from ..kernel.values import Scope
from .classes import Counts, DesignClass
from .codes import (
    Coordinate,
    Pin,
    Places,
    Point,
    Sides,
    Sums,
    empty_sum,
    pattern_step,
    patterns,
    word_step,
)
from .figures import Words
from .gray import SETS_OF_SIDES, Z4
from .parts import V_POINT, tally_scope
from .tables import Table, integers_cell, number_cell

State = TypeVar("State")
NO_ENTRIES = (0, 0, 0, 0)


class ColumnSets(NamedTuple):
    """`number` sets of columns with this length, whose word steps lead to +-4^n * scale * sums."""

    sums: Sums
    length: Number
    scale: Number
    number: Number


class Confinement(NamedTuple):
    """The fewest columns of a pattern whose steps lead from {0} to these places."""

    places: Places
    columns: Number


class ScaledSums(NamedTuple):
    sums: Sums
    scale: Number


@dataclass(frozen=True)
class Automaton(Generic[State]):
    read: Callable[[Table, Scope], list[State]]
    start: State
    step: Callable[[list[State], Coordinate], list[State]]
    same: Callable[[list[State], list[State]], bool]

    def rows(self, table: Table, f: Counts) -> list[State]:
        return self.read(table, DesignClass(1, f).names())

    def is_invariant(self, table: Table, f: Sequence[Number]) -> bool:
        first = self.rows(table, NO_ENTRIES)
        now = self.rows(table, tuple(f))
        after = [self.rows(table, changed(f, z, 1)) for z in Z4]
        if not self.same(first, [self.start]):
            return False
        return all(self.same(self.step(now, Coordinate((z,))), after[z]) for z in Z4)

    def finished(self, table: Table, design: DesignClass) -> Iterator[list[State]]:
        """The rows after the last steps, for each column of the branching pair and each level."""
        f, branch = design.frequencies, design.marks.branch_value()
        rows = self.rows(table, changed(f, branch, -1) if isinstance(branch, int) else f)
        if not design.halved:
            yield self.step(rows, Coordinate(V_POINT))
            return
        for side, level in product((0, 1), (1, -1)):
            if isinstance(branch, int):
                branched = self.step(rows, Coordinate((branch,), Pin(side, level)))
                yield self.step(branched, Coordinate(V_POINT))
            else:
                yield self.step(rows, Coordinate(V_POINT, Pin(side, level)))


def changed(counts: Sequence[Number], place: int, amount: int) -> Counts:
    return tuple(count + amount if i == place else count for i, count in enumerate(counts))


# Words


def gives_words(sets: Table, claimed: list[Words], design: DesignClass) -> bool:
    """Whether the claimed words are the nonempty sets whose sums end with a nonzero value at 0."""
    # Each step divided by 4, but v's coordinate brings no runs, and a half has half of them.
    to_index = 8 if design.halved else 4
    for rows in WORD_AUTOMATON.finished(sets, design):
        found = [
            Words(row.length, absolute(row.sums[0] * to_index * row.scale), row.number)
            for row in rows
            if row.sums[0] and row.length != 0
        ]
        if not _same_counts(claimed, found):
            return False
    return all(words.number > 0 for words in claimed)


def _read_sets(table: Table, scope: Scope) -> list[ColumnSets]:
    return [
        ColumnSets(integers_cell(sums, 4), *map(number_cell, numbers))
        for sums, *numbers in table.rows(scope, 4)
    ]


def _extended(rows: list[ColumnSets], coordinate: Coordinate) -> list[ColumnSets]:
    """Sets whose sums are all 0 stay so, and are left out."""
    extended = []
    for row, sides in product(rows, coordinate.choices()):
        work.spend_on(max(map(abs, row.sums)))
        sums, factor = reduced_step(row.sums, coordinate, sides)
        if factor:
            length = row.length + len(sides)
            extended.append(ColumnSets(sums, length, row.scale * factor, row.number))
    return extended


@cache
def reduced_step(g: Sums, coordinate: Coordinate, sides: Sides) -> tuple[Sums, Fraction]:
    """A quarter of the next sums, as coprime integers up to sign, and their factor."""
    sums = word_step(g, coordinate, sides)
    divisor = gcd(*sums)
    reduced = tuple(x // (divisor or 1) for x in sums)
    return max(reduced, tuple(-x for x in reduced)), Fraction(divisor, 4)


Counted = TypeVar("Counted", Words, ColumnSets)


def _same_counts(ours: list[Counted], theirs: list[Counted]) -> bool:
    """Whether the numbers add up alike for each value of the other cells."""
    signed = [(row[:-1], row.number) for row in ours]
    signed += [(row[:-1], -row.number) for row in theirs]
    kinds: list[tuple[object, ...]] = []
    totals: list[Number] = []
    for kind, number in signed:
        work.spend(len(kinds))
        place = next((i for i, known in enumerate(kinds) if known == kind), None)
        if place is None:
            kinds.append(kind)
            totals.append(number)
        else:
            totals[place] = totals[place] + number
    return all(total == 0 for total in totals)


WORD_AUTOMATON = Automaton(_read_sets, ColumnSets(empty_sum(1), 0, 1, 1), _extended, _same_counts)


# Projectivity


def gives_projectivity(confinements: Table, claimed: Number, design: DesignClass) -> bool:
    """Whether the fewest columns of a pattern that no run shows are one more than claimed."""
    for rows in PATTERN_AUTOMATON.finished(confinements, design):
        gaps = [row.columns for row in rows if 0 not in row.places]
        if not gaps or min(gaps) != claimed + 1:
            return False
    return True


def _read_confinements(table: Table, scope: Scope) -> list[Confinement]:
    return [
        Confinement(frozenset(integers_cell(places)), number_cell(columns))
        for places, columns in table.rows(scope, 2)
    ]


def _confined(rows: list[Confinement], coordinate: Coordinate) -> list[Confinement]:
    found = []
    for pattern, row in product(patterns(coordinate), rows):
        work.spend(5 + len(row.places))
        places = _stepped(row.places, coordinate.point, pattern.allowed)
        found.append(Confinement(places, row.columns + len(pattern.sides)))
    return [Confinement(*item) for item in _fewest(found).items()]


@lru_cache(maxsize=4096)
def _stepped(places: Places, point: Point, allowed: frozenset[int]) -> Places:
    return pattern_step([x % 4 for x in places], point, allowed)


def _fewest(rows: list[Confinement]) -> dict[Places, Number]:
    fewest: dict[Places, Number] = {}
    for places, columns in rows:
        fewest[places] = min(columns, fewest[places]) if places in fewest else columns
    return fewest


def _same_fewest(ours: list[Confinement], theirs: list[Confinement]) -> bool:
    return _fewest(ours) == _fewest(theirs)


PATTERN_AUTOMATON = Automaton(
    _read_confinements, Confinement(frozenset({0}), 0), _confined, _same_fewest
)


# Single sets of columns


def sums_at(table: Table, tally: Sequence[Number]) -> list[ScaledSums]:
    """For each set e with this tally, the word steps lead to +-4^n times one of these."""
    rows = table.rows(tally_scope(tally), 2)
    return [ScaledSums(integers_cell(sums, 4), number_cell(scale)) for sums, scale in rows]


def covers_every_set(table: Table, tally: Sequence[Number]) -> bool:
    first = sums_at(table, [0] * len(tally))
    now = sums_at(table, tally)
    after = [sums_at(table, changed(tally, place, 1)) for place in range(len(tally))]
    for row, z, sides in product(now, Z4, SETS_OF_SIDES):
        work.spend_on(max(map(abs, row.sums)))
        work.spend(len(after[3 * z + len(sides)]))
        sums, factor = reduced_step(row.sums, Coordinate((z,)), sides)
        if ScaledSums(sums, row.scale * factor) not in after[3 * z + len(sides)]:
            return False
    return ScaledSums(empty_sum(1), 1) in first
