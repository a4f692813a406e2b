"""A table's columns, each with its levels counted."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise, zip_longest

import numpy as np

from qfverify.formats.grid import Table
from qfverify.formats.levels import Level, in_order, is_dash, is_low, is_pattern, is_value, level_of
from qfverify.formats.model import Matrix
from qfverify.formats.names import Role, role_of

PLUS_MINUS = frozenset({Decimal(-1), Decimal(1)})
CODINGS = (PLUS_MINUS, frozenset({Decimal(0), Decimal(1)}), frozenset({Decimal(1), Decimal(2)}))


@dataclass(eq=False)
class Column:
    number: int
    heading: str
    role: Role | None
    cells: tuple[str, ...]
    reason: str = ""
    """Why it is no factor, if its values or its place show that."""

    def __post_init__(self) -> None:
        spellings = Counter(self.cells)
        self.level_of = {cell: level_of(cell) for cell in spellings}
        letters = all(len(cell) == 1 and cell.isalpha() for cell in spellings)
        if letters and len(spellings) == 2 and len(set(self.level_of.values())) == 1:
            self.level_of = {cell: cell.swapcase() for cell in spellings}  # a low, A high
        if "+" not in spellings and any(
            level == -1 and not is_dash(cell) for cell, level in self.level_of.items()
        ):
            # Where the low level is spelled -1, a lone dash says that the cell has no value.
            self.level_of |= dict.fromkeys(filter(is_dash, spellings))
        self.counts: Counter[Level] = Counter()
        self.spelling: dict[Level | None, str] = {}
        for cell, count in spellings.most_common():
            if (level := self.level_of[cell]) is not None:
                self.counts[level] += count
                self.spelling.setdefault(level, cell)
        self.levels = frozenset(self.counts)
        self.missing = len(self.cells) - self.counts.total()
        self.two_level = len(self.levels) == 2 and not self.missing
        self.balanced = len(set(self.counts.values())) == 1 and len(self.levels) > 1
        self.commonest = frozenset(level for level, _ in self.counts.most_common(2))
        self.name = self.heading or str(self.number)
        self.factor_name = self.heading or f"X{self.number}"

    @property
    def is_bookkeeping(self) -> bool:
        """Whether the column is ruled out. One named `Pattern` or `Order` can be a factor too."""
        if self.reason:
            return True
        if self.role is Role.LABEL:
            two = len(self.levels) == 2 or (not self.missing and self.is_mostly_a_factor())
            return not two or len(self.cells) == 2
        return len(self.levels) == 1 if self.role is Role.INTERCEPT else self.role is not None

    def is_mostly_a_factor(self, *, leading: bool = False) -> bool:
        """Two values fill most rows, and not as a count's do: evenly, or but for added runs."""
        counts = [self.counts[level] for level in self.commonest]
        if len(counts) < 2 or min(counts) < 2 or 2 * sum(counts) <= len(self.cells):
            return False
        runs = self.runs_at(*self.commonest)
        return leading or counts[0] == counts[1] or runs[-1] - runs[0] < len(runs)

    def runs_at(self, *levels: Level | None) -> list[int]:
        """The runs, counted from 0, that have one of these levels."""
        wanted = set(levels)
        cells = {cell for cell, level in self.level_of.items() if level in wanted}
        return [run for run, cell in enumerate(self.cells) if cell in cells]

    def low_and_high(self, codings: set[frozenset[Level]]) -> tuple[Level | None, Level | None]:
        """A constant column takes its side from how the other factors are coded."""
        level, *higher = in_order(self.levels)
        if higher:
            return level, higher[0]
        sides = {in_order(coding)[0] == level for coding in codings if level in coding}
        lower = sides.pop() if len(sides) == 1 else is_low(level)
        return (level, None) if lower else (None, level)

    def signs(self, high: Level | None = Decimal(1)) -> Matrix:
        sign = {cell: 1 if level == high else -1 for cell, level in self.level_of.items()}
        return np.fromiter(map(sign.__getitem__, self.cells), np.int8, len(self.cells))


def columns_of(table: Table) -> list[Column]:
    cells = list(zip_longest(*(run.cells for run in table.runs), fillvalue=""))
    empty = ("",) * len(table.runs)
    columns = [
        Column(number, heading or "", role_of(heading or ""), column or empty)
        for number, (heading, column) in enumerate(zip_longest(table.header or (), cells), 1)
    ]
    for before, column in pairwise(columns):
        if before.heading + column.heading in ("XY", "xy"):  # one more letter of the alphabet
            column.role = None
    for column in columns:
        if not column.role and len(column.levels) > 2 and all(map(is_pattern, column.level_of)):
            column.reason = "each run's pattern of signs"
        elif column.heading.lower() in ("fold", "foldover") and column.two_level:
            # A paper helicopter has a factor `Fold` too, with levels such as no and yes.
            in_halves = column.balanced and len(set(column.cells[: len(column.cells) // 2])) == 1
            if "mirror" in column.levels or (in_halves and not any(map(is_value, column.level_of))):
                column.role = Role.GROUPING
    return columns


def codings_of(columns: Iterable[Column]) -> set[frozenset[Level]]:
    return {column.levels for column in columns if len(column.levels) == 2}
