"""`qfverify analyze`."""

from __future__ import annotations

import json
import re
import sys
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from qfverify.cli import reading
from qfverify.designs.work_limit import MAX_WORK_LIMIT, WORK_LIMIT
from qfverify.errors import InputError
from qfverify.files import check_folder, json_text
from qfverify.stages import stage, staged

if TYPE_CHECKING:
    from qfverify.designs.design import Design
    from qfverify.formats.model import ReadOptions
    from qfverify.report.comparison import Comparison, Entry

# The most that are listed for all the designs together, which share them equally.
_PARTIAL_PAIRS, _PARTIAL_PAIRS_IN_DETAIL = 5000, 100_000
_WORDS = 100_000


class Criterion(StrEnum):
    aberration = "aberration"
    resolution = "resolution"
    projectivity = "projectivity"


@reading.with_flags
def analyze(
    *,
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
            help='Words, "E=ABC F=-BCD"; rows over Z4, "1100 1010"; or a file. Repeatable.',
        ),
    ] = None,
    branch: Annotated[
        str | None,
        typer.Option(metavar="f|l|COLUMN", help="Halve by the first, last or this column."),
    ] = None,
    how: ReadOptions,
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
        bool, typer.Option("--details", help="Report each design in full, with longer lists.")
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
    from qfverify.report.comparison import Comparison
    from qfverify.terminal.analysis import comparison_text, remarks_text
    from qfverify.terminal.figures import comparison_json

    limit = _steps(work_limit)
    is_generated = bool(vectors or generators)
    if branch is not None and not is_generated:
        raise InputError("--branch halves the design of --v or --generator; give one of them")
    if is_generated and not files and reading.needs_a_file(how):
        raise InputError(
            "--header, --skip-rows, --drop-center-points, --sheet and --transpose say how to "
            "read a file; leave them out with --v and --generator"
        )
    reading.check_standard_input([*(files or ()), *(generators or ())])
    if out is not None:
        check_folder(out, "report.html", *["certificate.json"] * with_bound)
    # Read everything first, so that a fault in the last is not reported after a long wait.
    given = []
    if files or not is_generated:
        ways = "name a file, pipe one in, or use --v or --generator"
        read = list(reading.read_files(files or [], how, ways))
        given = [reading.of_file(design, limit) for design in read]
    built = [reading.of_vector(v, branch) for v in vectors or ()]
    built += [reading.of_generator(text, branch, limit) for text in generators or ()]
    given += [reading.projected(x, how.columns, limit) for x in built]

    # A ranking in the terminal shows no aliases.
    shows_aliases = len(given) == 1 or details or as_json or out is not None
    most_pairs = _PARTIAL_PAIRS_IN_DETAIL if details else _PARTIAL_PAIRS
    pairs = most_pairs // len(given) if shows_aliases else None
    words = min(words, max(1, _WORDS // len(given)))
    comparison = Comparison(_entries(given, words, max_length, pairs, with_bound), rank_by.value)
    stage("Writing the results")
    written = "" if out is None else _write(out, comparison, [each.design for each in given])
    if as_json:
        if remarks := "\n".join(filter(None, [remarks_text(comparison), written * with_bound])):
            print(remarks, file=sys.stderr)
        print(json.dumps(comparison_json(comparison)))
    else:
        print("\n\n".join(filter(None, [comparison_text(comparison, details=details), written])))


def _entries(
    given: list[reading.Given],
    words: int,
    max_length: int | None,
    pairs: int | None,
    with_bound: bool,
) -> tuple[Entry, ...]:
    """Aliases are found unless `pairs`, the number of partial ones to list, is None."""
    from qfverify.designs import bound
    from qfverify.designs.aliases import aliases_of
    from qfverify.report.comparison import Entry

    for each in given if with_bound else ():
        bound.check_size(each.design.runs, each.design.factors)
    entries = []
    for label, design, levels, left_out, notes in staged("Measuring", given, len(given)):
        analysis = design.analyze(words=words, max_length=max_length)
        aliases = None if pairs is None else aliases_of(design, analysis.strength.low, pairs)
        entries.append(Entry(label, analysis, levels, left_out, notes, aliases))
    if not with_bound:
        return tuple(entries)
    from qfverify.search.aberration_bound import standings

    stage("Bounding the aberration")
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
