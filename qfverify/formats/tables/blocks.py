"""The blocks of a grid: rows of one shape, grown over the rows around them that are runs too.

The rows that look most like a design grow first. A block takes in every row that may be a
damaged run, so that such a row is refused later, and is not passed over as text.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, zip_longest
from operator import getitem
from statistics import mode

from qfverify.formats.grid import Grid, GridRow, Table, width_of
from qfverify.formats.levels import is_value, level_of
from qfverify.formats.names import is_summary
from qfverify.formats.tables import headers
from qfverify.formats.tables.scores import sample_of, score_of

# A row's shape has one of these for each cell. A word that recurs in its column may be a level.
_VALUE, _RECURRING, _WORD, _EMPTY = "vrw "


class _Shapes:
    def __init__(self, grid: Grid, recurrence: int) -> None:
        self.grid = grid
        self.repeats = Counter(row.cells for row in grid.rows)
        # A header that is repeated must not make its own words recur.
        counted = self.repeats if len(self.repeats) > 3 else self.repeats.elements()
        self._kinds: list[dict[str, str]] = []
        for column in zip_longest(*counted, fillvalue=""):
            words = {cell for cell in set(column) if cell and not is_value(cell)}
            levels = Counter(map(level_of, filter(words.__contains__, column)))
            kinds = {w: _RECURRING if levels[level_of(w)] >= recurrence else _WORD for w in words}
            self._kinds.append(dict.fromkeys(column, _VALUE) | kinds | {"": _EMPTY})
        self.stretch: list[range] = []
        """For each row, the rows around it that have the same shape."""
        promise = {}
        for shape, group in groupby(grid.rows, self.of):
            rows = list(group)
            stretch = range(len(self.stretch), len(self.stretch) + len(rows))
            self.stretch += [stretch] * len(rows)
            usual = shape.count(_VALUE) + shape.count(_RECURRING) * (len(rows) > 1)
            if usual and len(rows) == 1:
                promise[stretch] = (0, usual)
            elif usual:
                _, few_valued, _, formulas = score_of(rows)
                promise[stretch] = (-1 if formulas else few_valued * len(rows), usual * len(rows))
        self.seeds = sorted(promise, key=promise.__getitem__, reverse=True)

    def of(self, row: GridRow) -> str:
        marked = row.number == self.grid.marked_header
        return "" if marked else "".join(map(getitem, self._kinds, row.cells))


class _Runs:
    """What some runs have in common, by which to know the others."""

    def __init__(self, shapes: _Shapes, rows: list[GridRow]) -> None:
        self.shapes, self.grid, sample = shapes, shapes.grid, sample_of(rows)
        columns = list(zip_longest(*map(shapes.of, sample), fillvalue=_EMPTY))
        self.width = width_of(sample)
        self.shape = "".join(map(mode, columns[: self.width]))
        factors = score_of(sample).factors
        # Empty columns part the design from other tables beside it, which are of another length.
        used = "".join(_EMPTY if set(kinds) == {_EMPTY} else _WORD for kinds in columns)
        panels = [range(*match.span()) for match in re.finditer(r"\S+", used)]
        cells = list(map(set, zip_longest(*(row.cells for row in sample))))
        likeliest = max(panels, key=lambda panel: sum(len(cells[i]) < 3 for i in panel))
        own = [panel for panel in panels if factors.keys() & panel] or [likeliest]
        uneven = [p for p in panels if p not in own and any(len(set(columns[i])) > 1 for i in p)]
        self.beside = {index for panel in uneven for index in panel}
        usual = {i for i, kind in enumerate(self.shape) if kind in (_VALUE, _RECURRING)}
        self.columns = [index for panel in own for index in panel if index in usual]
        self.factors = list(factors) or self.columns
        self.levels = {level_of(cell) for i in self.factors for cell in cells[i] if cell} - {None}

    def grown(self, seed: range, taken: list[bool]) -> range:
        rows, stretch, start, stop = self.grid.rows, self.shapes.stretch, seed.start, seed.stop
        while start and not taken[start - 1] and self._holds(start - 1, rows[start].after_gap):
            start = stretch[start - 1].start if self._is_whole(rows[start - 1]) else start - 1
        while stop < len(rows) and not taken[stop] and self._holds(stop, rows[stop].after_gap):
            stop = stretch[stop].stop if self._is_whole(rows[stop]) else stop + 1
        while stop > start + 3 and self._sums_up(rows[stop - 1]):
            stop -= 1
        return range(start, stop)

    def at_levels(self, row: GridRow) -> int:
        return sum(level_of(c) in self.levels for i in self.factors for c in row.cells[i : i + 1])

    def _is_whole(self, row: GridRow) -> bool:
        return self.shapes.of(row).rstrip() == self.shape.rstrip()

    def _holds(self, index: int, across_gap: bool) -> bool:
        """Whether the row is one of the runs, whole or damaged."""
        row, above = self.grid.rows[index], self.grid.rows[max(index - 1, 0)]
        shape = self.shapes.of(row)
        if self._is_whole(row) or not shape:
            return bool(shape)
        kinds = [(shape[i], self.shape[i]) for i in self.columns if shape[i : i + 1].strip()]
        fitting = sum(kind in (_VALUE, usual) for kind, usual in kinds)
        most, in_line = 2 * fitting > len(self.columns), len(shape) == self.width
        if across_gap:  # rows of another shape start another table
            alike = 2 * self.at_levels(row) > len(self.factors) or (most and fitting == len(kinds))
            spoilt = self._is_shifted(row) or (in_line and 2 * fitting >= len(self.columns))
            return (in_line and alike) or (spoilt and len(self.shapes.stretch[index]) == 1)
        # `Table 1`, or `Total,,,45`, is a word and then much less than a run holds.
        is_title = shape.lstrip()[0] != _VALUE and len(kinds) < len(self.columns) and not most
        fits = 2 * fitting >= max(len(kinds), 1) and (in_line or not self.grid.spaced)
        if (fits and not is_title and "=" not in row.cells) or self._is_shifted(row):
            return True
        if row.after_gap or not index or not self._is_whole(above) or not kinds:
            return False
        # Right under a run, a row needs less to be taken for one. A repeated header is none.
        if row.filled == above.filled and in_line and self.shapes.repeats[row.cells] == 1:
            may_be = not self.grid.spaced or shape[0] == _VALUE or _RECURRING in self.shape
            return may_be and row.text.count(" ") <= above.text.count(" ") and "=" not in row.text
        starts = (run.text for run in self.grid.rows[max(index - 50, 0) : index])
        cut_short = row is self.grid.rows[-1] and any(s.startswith(row.text[:2]) for s in starts)
        return (cut_short and row.text.isalnum()) or set(shape) <= {_VALUE, _EMPTY}

    def _is_shifted(self, row: GridRow) -> bool:
        """Whether the row has a run's levels, in the wrong columns or with other separators."""
        text = " ".join(row.cells[self.columns[0] if row.filled > 1 else 0 :])
        words = re.findall(r"[^\s,;|&]+", text) if row.filled == 1 else text.split()
        marks = "".join("L" if level_of(w) in self.levels else "vw"[not is_value(w)] for w in words)
        in_a_row = max(len(streak) * ("L" in streak) for streak in marks.split("w"))
        mostly = in_a_row > 0 and marks[0] != "w" and 2 * marks.count("w") <= len(marks)
        is_legend = "=" in words
        return (mostly and not is_legend) or in_a_row >= max(len(self.factors), 2 + is_legend)

    def _sums_up(self, row: GridRow) -> bool:
        first, label = next((index, cell) for index, cell in enumerate(row.cells) if cell)
        labelled = is_summary(label) and level_of(label) not in self.levels
        return first > max(self.factors) or (labelled and self.at_levels(row) < len(self.factors))


def tables_of(grid: Grid, header: bool | None) -> Iterator[Table]:
    """Each block under its header, whether or not it is a design."""
    rows, shapes = grid.rows, _Shapes(grid, recurrence=2)
    if header is not None and not shapes.seeds:
        shapes = _Shapes(grid, recurrence=1)
    taken = [False] * len(rows)
    for seed in (seed for seed in shapes.seeds if not any(taken[seed.start : seed.stop])):
        block = seed
        for _ in range(2):  # the whole block shows the factors better than its seed
            runs = _Runs(shapes, rows[block.start : block.stop])
            block = runs.grown(seed, taken) if runs.columns else block
        top = block.start
        while top > max(block.start - 6, 0) and not taken[top - 1]:
            if len(shapes.stretch[top - 1]) > 1 and _VALUE in shapes.of(rows[top - 1]):
                break  # the rows of another table
            top -= 1
        own = rows[top : block.stop]
        if runs.beside:
            blanked = (["" if i in runs.beside else c for i, c in enumerate(r.cells)] for r in own)
            own = [row._replace(cells=tuple(next(blanked))) for row in own]
        above, below = own[: block.start - top], own[block.start - top :]
        table = headers.headed(above, below, grid, header, runs.at_levels)
        for index in range(top, block.stop):
            taken[index] = index >= block.start or rows[index].number in table.header_rows
        note = "Passed over the cells beside the design, beyond an empty column."
        yield table.noted(note) if runs.beside else table
