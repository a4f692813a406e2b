"""Cells as a container holds them, and the tables that are found among them."""

import unicodedata
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from statistics import mode
from typing import NamedTuple, Self

from qfverify.formats.limits import check_size
from qfverify.formats.refusals import Refusal

_INVISIBLE = dict.fromkeys(map(ord, "\0\x1a\u200b\u200e\u200f\u2060\ufeff"))

Record = tuple[int, Iterable[str] | None]
"""A row's number and its cells. None stands for a rule."""


class Line(NamedTuple):
    number: int
    text: str


class GridRow(NamedTuple):
    number: int
    """Of the file's line or the sheet's row."""
    cells: tuple[str, ...]
    after_gap: bool = False
    after_rule: bool = False

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


@dataclass(frozen=True, eq=False)
class Grid:
    rows: list[GridRow]
    """Without blank rows and rules."""
    spaced: Sequence[Line] = ()
    """The lines, if they were cut at spaces. A sentence then falls into cells too."""
    marked_header: int | None = None
    """The row that the file itself sets apart as text, by quotes or by the cells' type."""
    faults: dict[int, Refusal] = field(default_factory=dict)
    """By row. A fault counts only if a design is found there."""

    def line(self, row: GridRow) -> str:
        return self.spaced[bisect_left(self.spaced, (row.number,))].text


@dataclass(frozen=True, eq=False)
class Table:
    """The rows of one design, or of what may be one."""

    runs: list[GridRow]
    header: tuple[str, ...] | None = None
    header_rows: tuple[int, ...] = ()
    """With those of any columns that were printed further down."""
    title: str = ""
    notes: tuple[str, ...] = ()
    label: str = ""
    sheet: str = ""
    marked_header: bool = False
    only_factors: bool = False
    """The format has no room for other columns."""

    @property
    def width(self) -> int:
        return width_of(self.runs)

    @property
    def numbers(self) -> set[int]:
        """Of the rows that hold its names and its runs."""
        return {*self.header_rows, *(run.number for run in self.runs)}

    @property
    def span(self) -> range:
        numbers = [self.runs[0].number, self.runs[-1].number, *self.header_rows]
        return range(min(numbers), max(numbers) + 1)

    def noted(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))


def width_of(rows: Sequence[GridRow]) -> int:
    return mode(len(row.cells) for row in rows[:100])


def clean(cell: str) -> str:
    return unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()


def rows_of(records: Iterable[Record]) -> list[GridRow]:
    """The records as rows of clean cells, within the size limits."""
    cleaned = cache(clean)  # so equal cells share their memory too
    rows: list[GridRow] = []
    width, gap, rule = 0, False, False
    for number, record in records:
        if record is None:
            rule = True
        elif any(cells := tuple(map(cleaned, record))):
            rows.append(GridRow(number, cells, gap, rule))
            width, gap, rule = max(width, len(cells)), False, False
            check_size(len(rows), width)
        else:
            gap = True
    return rows
