"""From the bytes of a file to the designs in it.

    bytes -> grids of cells (containers) -> tables (finding) -> designs (factors)

The design is found first, as the block of rows that looks most like one. Flags and errors then
speak of that block only.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache, partial

from qfverify.errors import InputError
from qfverify.formats.containers import arrays, decoding, printouts, workbook
from qfverify.formats.factors.design import design_of
from qfverify.formats.factors.flags import NoSuchColumn, skipped_rows
from qfverify.formats.grid import Grid, Table
from qfverify.formats.limits import MAX_BYTES, MAX_DESIGNS, check
from qfverify.formats.model import ReadDesign, ReadOptions
from qfverify.formats.refusals import NAMING, Advice, Refusal, advised, quoted, rows_named, skipping
from qfverify.formats.tables import breaks, search

__all__ = ["MAX_BYTES", "ReadDesign", "ReadOptions", "read_designs"]


def read_designs(data: bytes, name: str, options: ReadOptions) -> list[ReadDesign]:
    """Every design in a file. The content decides the format; `name` is for labels and messages."""
    with _located(name):
        data = decoding.unpacked(data)
        sheets = workbook.read(data, options.sheet)
    tables = lru_cache(maxsize=1)(partial(_tables, data, sheets, name))

    def read(flags: ReadOptions) -> list[ReadDesign]:
        return _designs(tables(replace(flags, columns=None, drop_center_points=False)), flags)

    try:
        return read(options)
    except Refusal as refusal:
        raise advised(refusal, read, options) from None


def _tables(data: bytes, sheets: dict[str, Grid], name: str, options: ReadOptions) -> list[Table]:
    skip = skipped_rows(options.skip_rows)
    with _located(name):
        bare = arrays.read_binary(data, options.transpose)
        lines, notes = decoding.decode(data) if not (bare or sheets) else ([], [])
        if bare := bare or arrays.read_text(lines):
            if options.transpose and bare[0].only_factors:
                raise InputError("an OApackage file has a row for each run; omit --transpose")
            kept = [replace(a, runs=[r for r in a.runs if not skip(r.number)]) for a in bare]
            return _labelled(kept, name, "", notes)
        lines = [line for line in lines if not skip(line.number)]
        found = {"": search.in_text(lines, options)} if any(t.strip() for _, t in lines) else {}
        wanted = [options.sheet] if options.sheet in sheets else list(sheets)
        found |= {s: search.in_sheet(sheets[s], skip, options) for s in wanted if sheets[s].rows}
        chosen = search.designs_among([block for blocks in found.values() for block in blocks])
        if not chosen:
            separated = all(set(line) & set(b",;\t") for line in data[:9999].splitlines())
            cause = "found no runs, only text." if found else "it is empty"
            raise Refusal(cause, NAMING if separated else None)
    comments = {number for number, text in printouts.unmarked(lines) if text}
    if comments := comments.difference(*(block.table.numbers for block in chosen if comments)):
        notes.append(f"Passed over {rows_named(sorted(comments))}, behind a comment mark.")
    passed = [sheet for sheet in found if chosen.isdisjoint(found[sheet])]
    notes += [f"Passed over sheet {quoted(sheet)}: no design there." for sheet in passed]
    tables: list[Table] = []
    for sheet in (sheet for sheet in found if sheet not in passed):
        label = f"{name} [{sheet}]" if len(found) > 1 or options.sheet else name
        with _located(label):
            own = breaks.explained(found[sheet], chosen)
        tables += _labelled(own, label, sheet, [] if tables else notes)
    return tables


def _labelled(tables: list[Table], label: str, sheet: str, notes: list[str]) -> list[Table]:
    tables[0] = tables[0].noted(*notes)
    labels = (f"{label} #{n}" if len(tables) > 1 else label for n in range(1, len(tables) + 1))
    return [replace(table, label=next(labels), sheet=sheet) for table in tables]


def _designs(tables: list[Table], options: ReadOptions) -> list[ReadDesign]:
    check(len(tables), MAX_DESIGNS, "designs")
    designs: dict[Table, ReadDesign] = {}
    refused: dict[Table, Refusal] = {}
    for table in tables:
        try:
            with _located(table.label):
                designs[table] = design_of(table, options)
        except Refusal as error:
            refused[table] = error
    # --columns may name the columns of only some tables.
    faulty = [t for t in refused if not (designs and isinstance(refused[t], NoSuchColumn))]
    if faulty:
        refusal, sound = refused[faulty[0]], next(iter(designs), None)
        if sound and sound.sheet != faulty[0].sheet:
            refusal.advice.append(Advice("read one sheet only", ReadOptions(sheet=sound.sheet)))
        elif sound and not options.transpose:
            rows = [number for table in faulty for number in table.span]
            refusal.advice.append(skipping(rows, "read only the other designs"))
        raise refusal
    notes = [f"Passed over {t.label}, {rows_named(t.span)}: not in --columns." for t in refused]
    notes += [f"Skipped rows {options.skip_rows}, as asked."] * bool(options.skip_rows)
    first, *rest = designs.values()
    return [replace(first, notes=(*notes, *first.notes)), *rest]


@contextmanager
def _located(label: str) -> Iterator[None]:
    """Start every message with the file, sheet or design that it is about."""
    try:
        yield
    except InputError as error:
        error.args = (f"{label}: {error}",)
        raise
