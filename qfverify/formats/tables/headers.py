"""The names of a block's columns, from the rows above it or from its own first rows."""

import re
from bisect import bisect_left
from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise, zip_longest

from qfverify.formats.grid import Grid, GridRow, Table, clean, width_of
from qfverify.formats.levels import is_dash, is_number, is_value, level_of
from qfverify.formats.names import Role, is_unit_or_group, role_of
from qfverify.formats.refusals import Refusal, rows_named, skipping
from qfverify.formats.tables.scores import sample_of, score_of

Names = tuple[str, ...]

_PROSE = re.compile(
    r"^(>|In \[|Table \d)|<-|([:=]|, .*\.)$|\b(the|is|are|this|for)\s", re.IGNORECASE
)


def headed(
    above: list[GridRow],
    runs: list[GridRow],
    grid: Grid,
    flag: bool | None,
    levels: Callable[[GridRow], int],
) -> Table:
    """The runs under their header. `levels` counts the cells of a row that are levels."""
    count = _leading_rows(runs, _lines_of_names(above, runs, grid), flag) if runs[1:] else 0
    above, top, runs = above + runs[:count], runs[:count], runs[count:]
    others = [run for run in runs if run.after_gap or not top or run.cells != top[0].cells]
    if top and others and not _may_be_a_run(top[0], others):
        runs = others  # the header is repeated
    if not (lines := _lines_of_names(above, runs, grid)):
        return Table(runs)
    width = width_of(runs)

    def merit(row: GridRow) -> tuple[int, int]:
        cells = {cell for cell in lines[row][:width] if cell}
        known = sum(role_of(cell) is not None for cell in cells)
        doubtful = sum(map(is_unit_or_group, cells)) + 2 * sum(map(is_value, cells))
        return len(cells) + known - doubtful - abs(len(row.cells) - width), row.number

    # Columns that are numbered have no use for a title that happens to fit.
    numbered = top and top[0] in lines and top[0].after_gap  # what fits above it is a title
    best = top[0] if numbered else max(lines, key=merit)
    # Between a header and its runs stand units, which hold no levels. The rest are runs.
    between = [row for row in above if row.number > best.number and row not in top]
    spoilt = [row for row in between if levels(row) and row.filled >= runs[0].filled]
    if flag is False:
        return Table([best, *spoilt, *runs])
    names, rows = _stacked(best, {r: lines[r] for r in lines if r not in spoilt}, runs, grid)
    if len(names) < width and any(any(run.cells[len(names) :]) for run in runs[:100]):
        grid.faults[best.number] = _misfit(best, width)
    table = Table(spoilt + runs, names, rows, marked_header=best.number == grid.marked_header)
    taken = [r.number for r in above if r.number in rows and (r in top or _may_be_a_run(r, runs))]
    note = f"Took {rows_named(taken)} as names; --no-header takes the first row as a run."
    return table.noted(note) if taken and flag is None else table


def _may_be_a_run(row: GridRow, runs: list[GridRow]) -> bool:
    columns = zip(row.cells, *(run.cells for run in sample_of(runs)), strict=False)
    return all(c in below or (is_number(c) and len(set(below)) > 2) for c, *below in columns)


def _leading_rows(runs: list[GridRow], lines: dict[GridRow, Names], flag: bool | None) -> int:
    """How many rows at the top of the block look like runs, but are none."""
    first, *rest = runs
    if flag is not None:
        return int(flag and not lines)
    ruled = [index for index, run in enumerate(rest[:8], 1) if run.after_rule]
    if len(ruled) == 1 and ruled[0] <= 3:
        factors = score_of(runs[ruled[0] :]).factors
        numbers = [level_of(cell) for index, cell in enumerate(first.cells) if index in factors]
        is_run = ruled[0] > 1 and _may_be_a_run(runs[ruled[0] - 1], runs[ruled[0] :])
        if numbers[:3] in ([1, 2, 3], [1, 2]) and not is_run:
            return ruled[0]
    if nearest := max(lines, default=None):
        if all(map(is_dash, filter(None, first.cells))):  # dashes for `no unit`
            return int(not any(is_dash(cell) for run in rest for cell in run.cells))
        if 2 * len(set(nearest.cells)) > nearest.filled + 1:  # it could do without numbers
            return int(
                bool(re.search(r"(^|[^\d ] )(0 1|1 2)\b", first.text)) and is_numbering(runs)
            )
    size = sorted((str(len(rest)), str(len(rest[0].cells))))
    is_size = len(rest[0].cells) > 2 and sorted(first.cells) == size
    columns = zip(first.cells, *(run.cells for run in sample_of(rest)), strict=False)
    is_words = len(rest) > 2 and not any(is_value(c) or c in below for c, *below in columns)
    return int(is_size or (is_words and not lines) or is_numbering(runs))


def is_numbering(runs: list[GridRow]) -> bool:
    """Whether the first row numbers the columns, as `Run 1 2 3` and `1 2 12 3 13` do."""
    first = runs[0].cells
    numbers = [level for level in map(level_of, first) if isinstance(level, Decimal)]
    below = [run.cells for run in sample_of(runs) if run.cells != first]
    whole = all(number >= 0 and number == int(number) for number in numbers)
    if len(numbers) < 2 or 2 * len(set(numbers)) <= len(numbers) or not below or not whole:
        return False
    # R and pandas print no name over the row names, so the last cells are the ones in line.
    shift = int(len(below[0]) == len(first) + 1)
    two_level = foreign = named = 0
    for cell, column in zip(first, list(zip(*below, strict=False))[shift:], strict=False):
        levels, level = set(map(level_of, column)), level_of(cell)
        settings = [level for level in levels if isinstance(level, Decimal)]
        if isinstance(level, str) and level not in levels:
            named += len(settings) == len(levels) > 2 or role_of(cell) is not None
        if isinstance(level, Decimal) and len(levels) == 2:
            two_level += 1
            central = len(settings) == 2 and 2 * level == sum(settings) and level != 0
            foreign += level not in levels and not central
    counting = numbers[0] <= 2 and all(b == a + 1 for a, b in pairwise(numbers))
    if shift:
        return counting and is_value(first[0]) and (foreign > 0 or len(numbers) > 2)
    if counting and (named or len(numbers) > 2):
        return named + foreign > 0
    return foreign > 1 and 2 * foreign > two_level


def _lines_of_names(above: list[GridRow], runs: list[GridRow], grid: Grid) -> dict[GridRow, Names]:
    """The rows that may name the columns, with their cells put over those columns."""
    lines: dict[GridRow, Names] = {}
    for row in reversed(above):
        is_prose = _PROSE.search(row.text) and (grid.spaced or len(row.cells) < width_of(runs))
        if is_prose or (grid.spaced and runs[0].number - row.number > 8):
            break
        if not grid.spaced:
            fits = 2 * row.filled > runs[len(runs) // 2].filled or row.number == grid.marked_header
            names = _separated_names(row, runs) if fits else ()
        elif any(below.after_gap or _are_words(below) for below in lines):
            # A title may have as many words as there are columns, but not in their places.
            names = () if min(lines).after_gap else _by_position(row, runs, grid)
        else:
            names = _spaced_names(row, runs, grid)
        lines |= {row: names} if names else {}
    return lines


def _are_words(row: GridRow) -> bool:
    return not any(is_value(cell) or is_unit_or_group(cell) for cell in row.cells)


def _separated_names(row: GridRow, runs: list[GridRow]) -> Names:
    names, sample = row.cells, sample_of(runs)
    if all(len(run.cells) == run.filled == row.filled for run in sample):
        return tuple(filter(None, names))  # extra tabs only line the names up
    named = max(index for index, name in enumerate(names, 1) if name)
    unnamed = {run.cells[named:] for run in sample if any(run.cells[named:])}
    # Under an empty name may also stand a response, which does not make the names shift.
    shifts = len(unnamed) == 2 if len(names) > named else width_of(runs) == named + 1 and unnamed
    return ("", *names) if names[0] and shifts and _has_row_names(names, runs) else names


def _spaced_names(row: GridRow, runs: list[GridRow], grid: Grid) -> Names:
    """A name may hold spaces: `Oven temp  Feed rate`, `D = ABC` or `Factor 1`."""
    text, width = grid.line(row).strip().replace(" = ", "="), width_of(runs)
    cuts = [text.split(), re.split(r"\s{2,}|\t", text), re.findall(r"\S+(?: \d+\b)?", text)]
    options = [row.cells, *(tuple(map(clean, cut)) for cut in cuts if len(cut) > 1)]
    for names in options["=" in row.cells :]:
        if len(names) == width:
            return names
        if len(names) + 1 == width and _has_row_names(names, runs):
            return _by_position(row, runs, grid) or ("", *names)
    names, roles = _by_position(row, runs, grid), set(map(role_of, row.cells))
    unplaced = not names and row.number + 1 == runs[0].number and len(row.cells) > width
    if unplaced and Role.GROUPING in roles and len(roles) > 2:
        grid.faults[row.number + 1] = _misfit(row, width)  # or blocks would pass for a factor
    return names


def _by_position(row: GridRow, runs: list[GridRow], grid: Grid) -> Names:
    """The names, if each stands over one column of a table that is laid out in columns."""
    cells = zip(*(re.finditer(r"\S+", grid.line(run)) for run in runs[:20]), strict=False)
    spans = [(min(c.start() for c in column), max(c.end() for c in column)) for column in cells]
    if len(spans) != width_of(runs) or any(a[1] >= b[0] for a, b in pairwise(spans)):
        return ()
    for name in (r"\S+(?: \S+)*", r"\S+"):
        words, placed = list(re.finditer(name, grid.line(row))), {}
        for word in words:
            index = bisect_left(spans, word.start() + 1, key=lambda span: span[1])
            if sum(start < word.end() for start, _ in spans[index : index + 2]) == 1:
                placed[index] = clean(word[0])
        if len(placed) == len(words) > len(spans) / 2:
            return tuple(placed.get(index, "") for index in range(len(spans)))
    return ()


def _has_row_names(names: Names, runs: list[GridRow]) -> bool:
    """Whether the first column labels the runs and has no name, as R writes it."""
    counts = role_of(names[0]) in (Role.ORDER, Role.LABEL)
    distinct = len({run.cells[0] for run in runs}) == len(runs)
    return distinct and (not counts or len({run.cells[1:2] for run in runs}) > 2)


def _stacked(
    best: GridRow, lines: dict[GridRow, Names], runs: list[GridRow], grid: Grid
) -> tuple[Names, tuple[int, ...]]:
    """Names that take several lines: `Oven` over `temp`, or `X` over `1` over `0`."""
    rows = [row for row in sorted(lines) if abs(row.number - best.number) < 3]
    rows = [row for row in rows if 2 * sum(map(is_unit_or_group, lines[row])) < row.filled]
    if all(2 * len(set(row.cells)) > row.filled + 1 for row in rows):  # each tells columns apart
        words = grid.spaced and not all(re.fullmatch(r"\w?\d*", name) for name in lines[best])
        rows = [row for row in rows if words and _by_position(row, runs, grid)]
    if best not in rows or len(rows) == 1:
        return lines[best], (best.number,)
    names = []
    for own, *parts in zip_longest(lines[best], *(lines[row] for row in rows), fillvalue=""):
        joined = re.sub(r"(?<![^\W\d]{2}) (?=\d)", "", " ".join(filter(None, parts)))
        names.append(own if role_of(own) else joined)
    return tuple(names), tuple(row.number for row in rows)


def _misfit(header: GridRow, width: int) -> Refusal:
    return Refusal(
        f"row {header.number}, column {min(len(header.cells), width) + 1}: the header has"
        f" {len(header.cells)} names, but the runs have {width} cells.",
        skipping([header.number], "read the columns without their names"),
    )
