"""Which of all the blocks in a file are its designs."""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial
from statistics import mode

from qfverify.formats.containers import brackets, delimited, latex, markdown, printouts
from qfverify.formats.grid import Grid, Line, rows_of
from qfverify.formats.levels import is_value, level_of
from qfverify.formats.model import ReadOptions
from qfverify.formats.refusals import Refusal, skipping
from qfverify.formats.tables import blocks, breaks
from qfverify.formats.tables.scores import Block, sample_of

Cut = Callable[[list[Line]], Grid | None]


def in_sheet(grid: Grid, skip: Callable[[int], bool], options: ReadOptions) -> list[Block]:
    rows = [row._replace(after_gap=False) if skip(row.number - 1) else row for row in grid.rows]
    rows = [row for row in rows if not skip(row.number)]
    if grid.marked_header or any(len(row.cells) > 1 for row in rows):
        return _in_grid(replace(grid, rows=rows, faults={}), options)
    # A table that was pasted into a sheet's first column is read as text.
    texts = {row.number - 1: "" for row in rows if row.after_gap} | {r.number: r.text for r in rows}
    return in_text(sorted(map(Line, texts, texts.values())), options)


def in_text(lines: list[Line], options: ReadOptions) -> list[Block]:
    """What stands behind comment marks counts only if nothing else is a clear design."""
    all_marked = all(text.startswith("#") for _, text in lines if text.strip())
    found = [] if all_marked else _in_lines(lines, options)
    if any(all(block.grade) for block in found) or not (marked := printouts.unmarked(lines)):
        return found
    # Runs that were commented out of a table are no table of their own.
    spans = [block.table.span for block in found if block.score.few_valued > 1]
    near = {number for span in spans for number in range(span.start - 1, span.stop + 1)}
    found += [block for block in _in_lines(marked, options) if near.isdisjoint(block.table.span)]
    return sorted(found, key=lambda block: block.table.span.start)


def _in_lines(lines: list[Line], options: ReadOptions) -> list[Block]:
    """The text is cut in every way that it may be written. Each line goes to its best block."""
    lines, faults = printouts.restored(lines)
    separators = "\t;|,"  # of equals the first wins: a comma beside another is a decimal mark
    if lines and (declared := re.fullmatch(r'(?i) *"?sep=(.)"? *', lines[0].text)):
        lines, separators = lines[1:], declared[1]
    markup: list[Cut] = [partial(markdown.read, flag=options.header), latex.read, brackets.read]
    separated: list[Cut] = [partial(delimited.read, separator=mark) for mark in separators]
    found: list[Block] = []
    for cut in (*markup, *separated, delimited.read_spaced, delimited.read_strings):
        if not lines or (grid := cut(lines)) is None:
            continue
        grid.faults.update(faults)
        new = [block for block in _in_grid(grid, options) if grid.spaced or block.table.width > 1]
        found += new
        # No other cut is tried on markup, which is explicit, or on a large table, which is slow.
        sure = [b.table for b in new if b.well_cut > 0.5 and b.score.few_valued > 1]
        sure = [table for table in sure if cut in markup or len(table.runs) * table.width > 5000]
        settled = {number for table in sure for number in table.span}
        lines = [] if sure and options.transpose else [x for x in lines if x.number not in settled]
    owners: dict[int, Grid] = {}
    kept = []
    for block in sorted(found, key=lambda block: block.rank, reverse=True):
        if all(owners.get(number) in (None, block.grid) for number in block.table.span):
            owners |= dict.fromkeys(block.table.span, block.grid)
            kept.append(block)
    return sorted(kept, key=lambda block: block.table.span.start)


def _in_grid(grid: Grid, options: ReadOptions) -> list[Block]:
    grid = _transposed(grid) if options.transpose and grid.rows else grid
    tables = sorted(blocks.tables_of(grid, options.header), key=lambda table: table.span.start)
    found = (Block(table, grid) for table in breaks.unwrapped(tables))
    return [block for block in found if not block.is_prose]


def designs_among(found: list[Block]) -> set[Block]:
    """The clear designs, or else the likeliest tables; and the tables with more of their runs."""
    highest = max((block.grade for block in found), default=None)
    chosen = [block for block in found if block.grade == highest]
    if chosen and not chosen[0].score.clear:
        best = max(chosen, key=lambda block: block.promise)
        chosen = [best, *(block for block in chosen if 2 * block.promise[0] > best.promise[0])]
    models = {block.table.width: block for block in chosen}
    others = (block for block in found if block.table.width in models and not block.is_legend)
    return {*chosen, *(block for block in others if _is_akin(block, models[block.table.width]))}


def _is_akin(block: Block, design: Block) -> bool:
    """Whether the rows are runs or centre points, in the columns of the design."""
    table, factors = block.table, design.score.factors
    alike = table.header in (None, design.table.header)
    if not factors or not alike:
        return alike and is_value(table.runs[0].cells[-1])
    whole = [run.cells for run in sample_of(table.runs) if len(run.cells) == table.width]
    runs = [tuple(level_of(cells[index]) for index in factors) for cells in whole]
    goes_on = table.span.start > design.table.span.start and table.runs[-1].cells[0] != "2"
    if len(runs) == 2 and table.header and not goes_on:
        return any(a == b for a, b in zip(*runs, strict=True))  # or they are R's factor settings
    pairs = factors.values()
    centre: list[object] = [sum(n for n in two if type(n) is Decimal) / 2 for two in pairs]
    corners = sum(all(map(frozenset.__contains__, pairs, run)) for run in runs)
    return 2 * (corners + sum(list(run) == centre for run in runs)) >= len(runs)


def _transposed(grid: Grid) -> Grid:
    """The grid with its columns as rows. Titles and footnotes are left behind."""
    filled = mode(row.filled for row in reversed(grid.rows))
    length = mode(len(row.cells) for row in reversed(grid.rows) if 2 * row.filled > filled)
    kept, faults = [], list(grid.faults.values())
    for row in grid.rows:
        if 2 * row.filled > filled and len(row.cells) == length:
            kept.append(row.cells)
        elif 2 * sum(map(is_value, row.cells)) > row.filled:
            cause = f"row {row.number} has {row.filled} cells where the others have {filled}."
            faults.append(Refusal(cause, skipping([row.number])))
    rows = rows_of(enumerate(zip(*kept, strict=True), 1))
    return Grid(rows, faults={row.number: faults[0] for row in rows if faults})
