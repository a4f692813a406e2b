"""What stands around and between the runs: text, and breaks that may or may not part designs."""

import re
from bisect import bisect_left
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from qfverify.formats.grid import GridRow, Table
from qfverify.formats.levels import level_of
from qfverify.formats.refusals import Refusal, quoted, ranges, rows_named, skipping
from qfverify.formats.tables.headers import is_numbering
from qfverify.formats.tables.scores import Block

_PART_OF_ONE = re.compile(r".*\bcontinued\b|\W*(block|replicate)\b", re.IGNORECASE)


def unwrapped(tables: list[Table]) -> list[Table]:
    """R and pandas print further columns of the same rows under the first ones."""
    whole = tables[:1]
    for right in tables[1:]:
        left, names, more = whole[-1], whole[-1].header or (), right.header or ()
        wraps = set(names) & set(more) == {""} and right.span.start <= left.span.stop + 1
        if wraps and [run.cells[0] for run in left.runs] == [run.cells[0] for run in right.runs]:
            pairs = zip(left.runs, right.runs, strict=True)
            runs = [a._replace(cells=a.cells + b.cells[1:]) for a, b in pairs]
            note = f"The columns from row {left.span.stop} on were joined to those above."
            whole[-1] = Table(runs, names + more[1:], (*left.header_rows, *right.span)).noted(note)
        else:
            whole.append(right)
    return whole


def explained(found: list[Block], chosen: set[Block]) -> list[Table]:
    """The designs of one file or sheet, with notes on the rows that were passed over."""
    others = {block.table.runs[-1].number for block in found if len(block.table.runs) > 1}
    groups: list[list[Table]] = []
    start = 0
    for block in filter(chosen.__contains__, found):
        table, rows, faults = block.table, block.grid.rows, block.grid.faults
        if met := faults.keys() & range(table.span.start, table.span.stop + 2):
            raise faults[min(met)]
        used = table.numbers
        near = rows[bisect_left(rows, (start,)) : bisect_left(rows, (table.span.stop,))]
        unused = [row for row in near if row.number not in used]
        above = [row for row in unused if row.number < table.runs[0].number]
        notes = (*_passed_over(unused, others), *table.notes)
        for part in _parts(replace(table, title=" ".join(r.text for r in above[:1]), notes=notes)):
            first = groups[-1][0] if groups else part
            alike = part.width == first.width or min(len(first.runs), len(part.runs)) == 1
            if not (groups and alike and part.header in (None, first.header)):
                groups.append([])
            groups[-1].append(part)
        start = table.span.stop
    *tables, last = (table for group in groups for table in _resolved(group))
    return [*tables, last.noted(*_passed_over(rows[bisect_left(rows, (start,)) :], others))]


def _passed_over(rows: list[GridRow], tables: set[int]) -> list[str]:
    numbers = [row.number for row in rows]
    why = f" as text: {quoted(rows[0].text)}" if rows and tables.isdisjoint(numbers) else ""
    return [f"Passed over {rows_named(numbers)}{why or ': no design there'}."] * bool(rows)


def _parts(table: Table) -> list[Table]:
    gaps = [index for index, run in enumerate(table.runs) if index and run.after_gap]
    first, *rest = (table.runs[a:b] for a, b in pairwise([0, *gaps, len(table.runs)]))
    later = (Table(r[1:], r[0].cells) if r[2:] and is_numbering(r) else Table(r) for r in rest)
    return [replace(table, runs=first), *later]


def _resolved(parts: list[Table]) -> list[Table]:
    if len(parts) == 1:
        return parts
    gaps = [n for a, b in pairwise(parts) for n in range(a.runs[-1].number + 1, b.runs[0].number)]
    runs = [run for part in parts for run in part.runs]
    if _is_one_design(parts, runs, gaps):
        notes = [note for part in parts for note in part.notes]
        if gaps:
            notes.append(f"The runs on both sides of {rows_named(gaps)} were read as one design.")
        return [replace(parts[0], runs=runs, notes=tuple(notes))]
    hint = f"; --skip-rows {ranges(gaps)} joins them" if gaps and len(parts) < 10 else ""
    first, *rest = (replace(part, header=parts[0].header) for part in parts)
    return [first.noted(f"Read as the first of {len(parts)} designs{hint}."), *rest]


def _is_one_design(parts: list[Table], runs: list[GridRow], gaps: list[int]) -> bool:
    sizes = {len(part.runs) for part in parts}
    marked = any(part.header or part.title for part in parts[1:])
    if 1 in sizes or (parts[0].header and not marked):
        return True
    labels = [level_of(run.cells[0]) for run in runs]
    goes_on = labels in (list(range(len(runs))), list(range(1, len(runs) + 1)))
    if goes_on or any(_PART_OF_ONE.match(part.title) for part in parts[1:]):
        return True
    whole, *each = map(_counts, [runs, *(part.runs for part in parts)])
    if any(all(len(counts) != 2 for counts in part) for part in each):
        return True  # centre points, say, which are no design by themselves
    two_level = [index for index, counts in enumerate(whole) if len(counts) == 2]
    together, *apart = (
        all(2 * max(counts[i].values()) == counts[i].total() for i in two_level)
        for counts in (whole, *each)
    )
    if together and not all(apart) and not all(part.title for part in parts):
        return True
    if (all(apart) and min(sizes) > 2) or marked or len(sizes) == 1:
        return False
    cause = f"row {parts[0].runs[-1].number + 1} may part two designs, or be a gap in one."
    raise Refusal(f"{cause}\nSeveral need a title line each.", skipping(gaps, "read one design"))


def _counts(runs: list[GridRow]) -> list[Counter[object]]:
    columns = zip(*(run.cells for run in runs), strict=False)
    return [Counter(map(level_of, column)) for column in columns]
