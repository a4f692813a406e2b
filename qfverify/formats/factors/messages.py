"""Refusals for what a table leaves open: each names the row, the column and the way out."""

from collections.abc import Sequence
from dataclasses import dataclass

from qfverify.formats import refusals
from qfverify.formats.factors.columns import Column, codings_of
from qfverify.formats.factors.flags import columns_flag
from qfverify.formats.grid import Table
from qfverify.formats.levels import ELLIPSES, UNCOMPUTED, in_order
from qfverify.formats.model import ReadOptions
from qfverify.formats.refusals import Advice, Refusal, listed, quoted, rows_named, shortened


@dataclass(frozen=True)
class Source:
    """The table that is being read, by which a refusal finds its place and its advice."""

    table: Table
    columns: list[Column]
    options: ReadOptions

    def place(self, run: int, column: Column) -> str:
        name = shortened(column.name)
        if self.options.transpose:
            return f"run {run + 1}, factor {name}"
        return f"row {self.table.runs[run].number} (run {run + 1}), column {name}"

    def rows(self, runs: Sequence[int]) -> str:
        return rows_named([self.table.runs[run].number for run in runs])

    def taking(self, purpose: str, factors: Sequence[Column]) -> Advice | None:
        flag = columns_flag(sorted(f.number for f in factors), [c.heading for c in self.columns])
        return Advice(purpose, ReadOptions(columns=flag)) if factors else None

    def about_runs(
        self, runs: Sequence[int], column: Column, what: str, advice: Advice | None = None
    ) -> Refusal:
        """A fault in some runs, which can be corrected or left out."""
        cause = f"{self.place(runs[0], column)}: {what}."
        if self.options.transpose:
            return Refusal(cause, advice)
        numbers = [self.table.runs[run].number for run in runs]
        # A line that holds other runs too cannot be left out.
        alone = sum(run.number == numbers[0] for run in self.table.runs) == 1
        return Refusal(
            f"{cause}\nCheck {self.rows(runs)}." if len(runs) > 1 else cause,
            refusals.skipping(numbers) if alone else None,
            refusals.NAMING if list(runs) == [0] and self.table.header is None else None,
            advice,
        )

    def not_two_level(self, column: Column, factors: Sequence[Column]) -> Refusal:
        """A column that is, or may be, a factor has a gap, a stray value or more levels."""
        shared = [coding for coding in codings_of(factors) if coding <= column.levels]
        spoilt = [c for c in self.columns if not c.two_level and 2 * len(c.levels) <= len(c.cells)]
        alike = [c for c in spoilt if any(coding <= c.levels for coding in shared)]
        which = "every such column" if len(alike) > 1 else "the column"
        without = self.taking(f"leave out {which}", factors)
        if column.missing:
            runs = column.runs_at(None)
            cell, place = column.cells[runs[0]], self.place(runs[0], column)
            if cell == UNCOMPUTED:
                fix = "Recalculate the workbook in a spreadsheet and save it."
                return Refusal(f"{place}: a formula was saved without its value.\n{fix}", without)
            if cell in ELLIPSES:
                what = f"{quoted(cell)} stands for levels that were not printed"
                return Refusal(f"{place}: {what}.\nSave the whole design.")
            what = f"{quoted(cell)} is not a level" if cell else "the cell is empty"
            return self.about_runs(runs, column, what, without)
        usual = max(shared or [column.commonest], key=lambda two: len(column.runs_at(*two)))
        runs = column.runs_at(*column.levels - usual)
        rarest = min(column.counts[level] for level in usual)
        rare = all(column.counts[level] < rarest for level in column.levels - usual)
        if 4 * len(runs) > len(column.cells) and not (rare and 2 * len(runs) < len(column.cells)):
            values = [column.spelling[level] for level in in_order(column.levels)]
            return Refusal(
                f"{self.place(runs[0], column)}: the column has {len(values)} levels"
                f" ({listed(values)}).\nOnly two-level factors can be analyzed"
                + ("." if factors else ", and --columns takes no others."),
                without,
            )
        low, high = (quoted(column.spelling[level]) for level in in_order(usual))
        what = f"{quoted(column.cells[runs[0]])} is a third value beside {low} and {high}"
        return self.about_runs(runs, column, what, without)

    def maybe_factors(
        self, doubtful: Sequence[Column], factors: Sequence[Column], why: str
    ) -> Refusal:
        """Columns that could be taken or left."""
        sure = [factor for factor in factors if factor not in doubtful]
        names = listed([column.name for column in doubtful])
        return Refusal(
            f"column {names}, {self.rows(range(len(self.table.runs)))}: {why}.",
            self.taking(f"leave out column {names}", sure),
            self.taking("take it as a factor", [*sure, *doubtful]),
            refusals.TRANSPOSING if len(sure) + len(doubtful) > len(self.table.runs) else None,
        )
