"""From a table to a design, with an account of every column and of rows that are no plain runs."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from decimal import Decimal
from statistics import mode

import numpy as np

from qfverify.formats.factors import detection, redundant
from qfverify.formats.factors.columns import Column, codings_of, columns_of
from qfverify.formats.factors.flags import chosen_columns
from qfverify.formats.factors.messages import Source
from qfverify.formats.grid import Table
from qfverify.formats.model import ReadDesign, ReadOptions
from qfverify.formats.names import Role, is_summary
from qfverify.formats.refusals import Advice, Refusal, quoted


def design_of(table: Table, options: ReadOptions) -> ReadDesign:
    if not table.runs:
        raise Refusal("no runs are left")
    columns = columns_of(table)
    source = Source(table, columns, options)
    flag, headings = options.columns, [column.heading for column in columns]
    chosen = [] if flag is None else [columns[n - 1] for n in chosen_columns(flag, headings)]
    in_sheet = _factors_of_run_sheet(columns)
    _check_lengths(source, chosen or in_sheet)
    free = chosen or [column for column in columns if not column.is_bookkeeping]
    # As `design --center-points` writes it: a marked header, and a middle value in every column.
    is_ours = in_sheet or (table.marked_header and all(len(c.levels) == 3 for c in columns))
    if central := _centre_points(source, free, drop=options.drop_center_points or bool(is_ours)):
        runs = [run for index, run in enumerate(table.runs) if index not in central]
        note = f"Left out the centre points in {source.rows(sorted(central))}."
        table = replace(table, runs=runs).noted(note)
        return design_of(table, replace(options, drop_center_points=False))
    if not (chosen or in_sheet):
        redundant.mark(columns)
    factors, notes = (chosen, []) if chosen else detection.choose(source)
    for factor in factors:
        if factor.missing or len(factor.levels) > 2:
            raise source.not_two_level(factor, [column for column in factors if column.two_level])
    _check_summaries(source, factors)
    codings = codings_of(factors)
    levels = {factor: factor.low_and_high(codings) for factor in factors}
    uses = Counter(factor.factor_name for factor in factors)
    return ReadDesign(
        label=table.label,
        matrix=np.column_stack([factor.signs(high) for factor, (_, high) in levels.items()]),
        names=tuple(f.factor_name + f" ({f.number})" * (uses[f.factor_name] > 1) for f in factors),
        levels=tuple(
            (f.spelling.get(a, ""), f.spelling.get(b, "")) for f, (a, b) in levels.items()
        ),
        left_out=tuple(
            (column.name, "not in --columns" if chosen else detection.why_left_out(column))
            for column in columns
            if column not in levels and (column.heading or any(column.cells))
        ),
        notes=(*table.notes, *notes),
    )


def _factors_of_run_sheet(columns: list[Column]) -> list[Column]:
    """In a sheet as `design --run-sheet` writes it, a column's place says more than its name."""
    names = [re.sub(r"[\W_]", "", column.heading).casefold() for column in columns]
    if not {"run", "standardorder"} <= set(names):
        return []
    end = names.index("response") if "response" in names[3:] else len(columns)
    for column in columns[end:]:
        column.reason = "the response" if column is columns[end] else "it follows the response"
    for column in columns[names.index("standardorder") + 1 : min(end, len(columns) - 1)]:
        is_block = column.role is Role.GROUPING and column.levels == {1, 2}
        if (len(column.levels) == 3 or (column.two_level and column.balanced)) and not is_block:
            column.role = None
    return [column for column in columns if not column.is_bookkeeping]


def _check_lengths(source: Source, chosen: list[Column]) -> None:
    """Refuse rows of unequal length: once a cell is lost, the rest may be in the wrong columns."""
    runs, columns = source.table.runs, source.columns
    lengths = [len(run.cells) for run in runs]
    length = mode([len(source.table.header or runs[0].cells), *lengths])
    used = max((column.number for column in columns[:length] if any(column.cells)), default=0)
    ragged = [i for i, run in enumerate(runs) if len(run.cells) < used or any(run.cells[length:])]
    if not ragged or len(set(lengths)) == 1:
        return
    edge, found = min(length, *(lengths[index] for index in ragged)), lengths[ragged[0]]
    # Where only responses are lacking, a shifted row would put one of them among the levels.
    harmless = not columns[edge].levels <= columns[edge - 1].levels and not columns[edge].two_level
    if harmless and chosen and all(column.number <= edge for column in chosen):
        return
    whole = [index for index in range(len(runs)) if lengths[index] == length]
    factors = [c for c in columns[:edge] if not c.role and len({c.cells[i] for i in whole}) == 2]
    advice = source.taking("read it if no factor's cell is lacking", factors)
    what = f"the row has {found} cell{'s' * (found != 1)} where the others have {length}"
    raise source.about_runs(ragged, columns[min(found, length)], what, advice)


def _centre_points(source: Source, free: list[Column], *, drop: bool) -> set[int]:
    """The runs in which the numeric factors are all at a middle value, if they are to go."""
    numeric = [c for c in free if all(isinstance(level, Decimal) for level in c.levels)]
    three_valued = [column for column in numeric if len(column.levels) == 3]
    agreeing: defaultdict[tuple[int, ...], dict[Column, bool]] = defaultdict(dict)
    for column in three_valued:
        low, middle, high = sorted(map(Decimal, column.levels))
        agreeing[tuple(column.runs_at(middle))][column] = low + high == 2 * middle
    runs, midway = max(agreeing.items(), key=lambda pair: len(pair[1]), default=((), {}))
    # Minitab's point type is 0 at a centre point. A categorical factor has no middle to be at.
    types = (tuple(c.runs_at(Decimal(0))) for c in source.columns if c.role is Role.POINT_TYPE)
    alone = len(three_valued) == 1 and not any(column.two_level for column in numeric)
    if not runs or not (runs in types or (any(midway.values()) and (len(midway) > 1 or alone))):
        return set()
    if drop:
        return set(runs)
    column = next(iter(midway))
    raise Refusal(
        f"{source.place(runs[0], column)}: {quoted(column.cells[runs[0]])} lies between the two"
        f" levels.\nThere are centre points in {source.rows(runs)}.",
        Advice("leave out the centre points", ReadOptions(drop_center_points=True)),
    )


def _check_summaries(source: Source, factors: list[Column]) -> None:
    """A row such as `Max,1,1,1` has levels in every factor, and is no run."""
    labels = next(column for column in source.columns if any(column.cells))
    words = {c for c, level in labels.level_of.items() if isinstance(level, str) and is_summary(c)}
    runs = [run for run, cell in enumerate(labels.cells) if cell in words]
    few = 0 < len(runs) == len(words) <= len(labels.cells) / 2
    if few and labels not in factors and len(labels.levels) > 2:
        raise source.about_runs(runs, labels, f"'{labels.cells[runs[0]]}' does not label a run")
