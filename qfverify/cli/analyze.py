"""`qfverify analyze`."""

from __future__ import annotations

import json
import re
import sys
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from qfverify.cli import reading
from qfverify.designs.work import MAX_WORK_LIMIT, WORK_LIMIT
from qfverify.errors import InputError
from qfverify.files import check_folder, json_text, marked_encoding

if TYPE_CHECKING:
    from qfverify.designs.design import Design
    from qfverify.formats.reading import ReadDesign
    from qfverify.report.comparison import Comparison, Entry

_MOST_GENERATOR_BYTES = 1 << 25
_PARTIAL_PAIRS = 5000  # listed for all the designs together, without --details


class _Given(NamedTuple):
    """A design, with what an `Entry` tells of how it was read."""

    label: str
    design: Design
    levels: tuple[tuple[str, str], ...]
    left_out: tuple[tuple[str, str], ...]
    notes: tuple[str, ...]


class Criterion(StrEnum):
    aberration = "aberration"
    resolution = "resolution"
    projectivity = "projectivity"


def analyze(
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="FILE", help="Design files; - is standard input."),
    ] = None,
    vectors: Annotated[
        list[str] | None,
        typer.Option("--v", metavar="V", help="The design of (v, I): 112, or [112]f. Repeatable."),
    ] = None,
    generators: Annotated[
        list[str] | None,
        typer.Option(
            "--generator",
            metavar="TEXT",
            help='Letters, "E=ABC F=-BCD", or rows over Z4, "1100 1010 2001". Repeatable.',
        ),
    ] = None,
    branch: Annotated[
        str | None,
        typer.Option(metavar="f|l|COLUMN", help="Halve by the first, last or this column."),
    ] = None,
    columns: reading.Columns = None,
    header: reading.Header = None,
    skip_rows: reading.SkipRows = None,
    drop_center_points: reading.DropCenterPoints = False,
    sheet: reading.Sheet = None,
    transpose: reading.Transpose = False,
    words: Annotated[
        int, typer.Option(min=1, max=10_000, metavar="N", help="List N of the shortest words.")
    ] = 10,
    max_length: Annotated[
        int | None,
        typer.Option(min=1, metavar="K", help="With many factors, count words up to length K."),
    ] = None,
    work_limit: Annotated[
        str, typer.Option(metavar="STEPS", help="The steps that one search may take, as 5e10.")
    ] = f"{WORK_LIMIT:,}",
    rank_by: Annotated[
        Criterion, typer.Option(help="The first criterion for ranking several designs.")
    ] = Criterion.aberration,
    details: Annotated[
        bool, typer.Option("--details", help="Report each design in full, shortening no list.")
    ] = False,
    with_bound: Annotated[
        bool, typer.Option("--bound", help="Compare its aberration with all designs of its size.")
    ] = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write report.html, and what --bound proves, here."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Give the exact figures of two-level designs, and rank them."""
    from qfverify.formats.reading import ReadOptions
    from qfverify.report.comparison import Comparison
    from qfverify.terminal.analysis import comparison_text, remarks_text
    from qfverify.terminal.figures import comparison_json

    limit = _steps(work_limit)
    options = ReadOptions(
        columns=columns,
        header=header,
        skip_rows=skip_rows,
        drop_center_points=drop_center_points,
        sheet=sheet,
        transpose=transpose,
    )
    if sum(map(bool, (files, vectors, generators))) > 1:
        raise InputError("give files, or --v, or --generator, but only one of these")
    if out is not None:
        check_folder(out, "report.html", *["certificate.json"] * with_bound)
    given: list[_Given] = []
    if vectors or generators:
        if options != ReadOptions(columns=columns):
            raise InputError(
                "--header, --skip-rows, --drop-center-points, --sheet and --transpose say how to "
                "read a file; leave them out with --v and --generator"
            )
        built = [_of_vector(v, branch) for v in vectors or ()]
        built += [_of_generator(_piped(rows), branch, limit) for rows in generators or ()]
        for label, whole, notes in built:
            design = whole if columns is None else _projection(whole, columns, limit)
            kept = set(design.names)
            left_out = tuple((name, "not in --columns") for name in whole.names if name not in kept)
            given.append(_Given(label, design, (), left_out, notes))
    else:
        if branch is not None:
            raise InputError("--branch halves the design of --v or --generator; give one of them")
        # Read every file first, so that a fault in the last is not reported after a long wait.
        ways = "name a file, pipe one in, or use --v or --generator"
        for read in list(reading.read_files(files or [], options, ways)):
            design = _of_file(read, limit)
            given.append(_Given(read.label, design, read.levels, read.left_out, read.notes))

    # A ranking in the terminal shows no aliases.
    shows_aliases = len(given) == 1 or details or as_json or out is not None
    pairs = (sys.maxsize if details else _PARTIAL_PAIRS // len(given)) if shows_aliases else None
    comparison = Comparison(_entries(given, words, max_length, pairs, with_bound), rank_by.value)
    written = "" if out is None else _write(out, comparison, [each.design for each in given])
    if as_json:
        if remarks := "\n".join(filter(None, [remarks_text(comparison), written * with_bound])):
            print(remarks, file=sys.stderr)
        print(json.dumps(comparison_json(comparison)))
    else:
        print("\n\n".join(filter(None, [comparison_text(comparison, details=details), written])))


def _entries(
    given: list[_Given], words: int, max_length: int | None, pairs: int | None, with_bound: bool
) -> tuple[Entry, ...]:
    """Aliases are found unless `pairs`, the number of partial ones to list, is None."""
    from qfverify.designs import bound
    from qfverify.designs.aliases import aliases_of
    from qfverify.report.comparison import Entry

    for each in given if with_bound else ():
        bound.check_size(each.design.runs, each.design.factors)
    entries = []
    for label, design, levels, left_out, notes in given:
        analysis = design.analyze(words=words, max_length=max_length)
        aliases = None if pairs is None else aliases_of(design, analysis.strength.low, pairs)
        entries.append(Entry(label, analysis, levels, left_out, notes, aliases))
    if not with_bound:
        return tuple(entries)
    from qfverify.search.aberration_bound import standings

    found = standings([(entry.label, entry.analysis) for entry in entries])
    return tuple(replace(x, standing=standing) for x, standing in zip(entries, found, strict=True))


def _write(out: Path, comparison: Comparison, designs: list[Design]) -> str:
    """Write the page, and a certificate of the designs that attain the bound. Say what was."""
    from qfverify.report.design_page import design_page
    from qfverify.report.folder import CERTIFICATE, HTML, write_run
    from qfverify.report.text import printable

    contents = {HTML: design_page(comparison, designs).encode()}
    standings = [entry.standing for entry in comparison.entries]
    proved = [x for x, known in zip(designs, standings, strict=True) if known and known.is_least]
    note = "No design attains the bound, so there is no certificate." if any(standings) else ""
    if proved:
        from qfverify.search.aberration_bound import certificate

        written, count = certificate(proved)
        if written:
            contents = {CERTIFICATE: json_text(written).encode()} | contents
        left_out = f"{len(proved) - count} of the {len(proved)} proved designs"
        note = f"The checker's limits leave {left_out} uncertified." * (count < len(proved))
    write_run(out, contents)
    wrote = printable(f"Wrote {' and '.join(contents)} in {out}")
    return f"{wrote}\n{note}" if note else wrote


def _steps(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,19})(?:[eE]\+?([0-9]{1,2}))?", re.sub("[,_]", "", text))
    steps = int(match[1]) * 10 ** int(match[2] or 0) if match else 0
    if not 1 <= steps <= MAX_WORK_LIMIT:
        raise InputError("--work-limit must be a whole number from 1 to 1e18, such as 5e10")
    return steps


def _of_file(read: ReadDesign, limit: int) -> Design:
    from qfverify.designs.design import Design

    try:
        return Design.from_numpy(read.matrix, read.names, work_limit=limit)
    except InputError as error:
        raise InputError(f"{read.label}: {error}") from error


def _of_vector(v: str, branch: str | None) -> tuple[str, Design, tuple[str, ...]]:
    from qfverify.designs.design import Design

    design = Design.from_vector(v, branch)
    label = f"v = [{_shortened(''.join(map(str, design.v or ())))}]"
    if design.branch_column is None:
        return label, design, ()
    return f"{label} halved by X{design.branch_column}", design, ()


def _of_generator(rows: str, branch: str | None, limit: int) -> tuple[str, Design, tuple[str, ...]]:
    from qfverify.designs import arguments, letters
    from qfverify.designs.design import Design

    if letters.is_typed(rows):
        return _of_letters(rows, branch, limit)
    generator = arguments.generator(rows)
    design = Design.from_generator(generator, work_limit=limit)
    label = "G = " + _shortened(" ".join("".join(map(str, row)) for row in generator.tolist()))
    notes: tuple[str, ...] = ()
    if design.runs < 4 ** len(generator):
        notes = (
            f"The rows generate {design.runs} codeword{'s' * (design.runs > 1)}, not "
            f"4^{len(generator)}: they are dependent, or the code is not free. "
            "Each codeword is one run.",
        )
    if branch is None:
        return label, design, notes
    column = arguments.column_number(branch, design.factors)
    return f"{label} halved by X{column}", design.half(column), notes


def _of_letters(text: str, branch: str | None, limit: int) -> tuple[str, Design, tuple[str, ...]]:
    from qfverify.designs import arguments, letters
    from qfverify.designs.design import Design

    design, label = (
        Design.from_generator(text, work_limit=limit),
        _shortened(" ".join(text.split())),
    )
    if branch is not None:
        is_name = branch in design.names
        column = design.names.index(branch) + 1 if is_name else branch
        number = arguments.column_number(column, design.factors)
        design, label = design.half(number), f"{label} halved by {design.names[number - 1]}"
    return label, design, letters.read(text).notes


def _projection(design: Design, columns: str, limit: int) -> Design:
    from qfverify.designs.design import Design
    from qfverify.formats.factors.columns import Column
    from qfverify.formats.factors.selection import chosen_columns

    every = [Column(number, name, None, ()) for number, name in enumerate(design.names, 1)]
    chosen = chosen_columns(columns, every)
    try:
        matrix = design.to_numpy()[:, [column.number - 1 for column in chosen]]
    except InputError as error:
        raise InputError(f"--columns needs the design's runs, but {error}") from error
    return Design.from_numpy(matrix, [column.name for column in chosen], work_limit=limit)


def _piped(rows: str) -> str:
    """`-` is standard input, since a generator of a thousand rows is too long for an argument."""
    if rows != "-":
        return rows
    data = sys.stdin.buffer.read(_MOST_GENERATOR_BYTES + 1) if sys.stdin is not None else b""
    if not 0 < len(data) <= _MOST_GENERATOR_BYTES:
        raise InputError(
            f"--generator - needs 1 to {_MOST_GENERATOR_BYTES:,} bytes on standard input"
        )
    text = data.decode(marked_encoding(data) or "utf-8", errors="replace").lstrip("\ufeff")
    lines = text.replace('"', "").strip().splitlines()
    # Where rows have their own lines, semicolons between single entries are a spreadsheet's commas.
    if len(lines) > 1 and all(re.fullmatch(r"[\s;]*([0-9]\s*(;[\s;]*|$))*", x) for x in lines):
        lines = [line.replace(";", ",") for line in lines]
    return "\n".join(lines)


def _shortened(text: str) -> str:
    return text if len(text) <= 40 else f"{text[:18]}...{text[-18:]}"
