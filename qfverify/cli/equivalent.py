"""`qfverify equivalent`."""

from __future__ import annotations

import json
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from qfverify.cli import reading
from qfverify.files import read_bytes
from qfverify.stages import stage

if TYPE_CHECKING:
    from qfverify.formats.model import ReadOptions

_OTHER_LINES = 4  # a header or a title, which one file may have and the other not


@reading.with_flags
def equivalent(
    *,
    first: Annotated[str, Argument(metavar="FILE", help="A design file; - is standard input.")],
    second: Annotated[str, Argument(metavar="FILE", help="Another. FILE#2 is its second design.")],
    how: ReadOptions,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Say whether two designs are the same, up to order and the swap of levels."""
    from qfverify.designs.equivalence import Map, compare
    from qfverify.terminal import equivalence

    reading.check_standard_input([first, second])
    _refuse_at_once([first, second], how)
    designs = [reading.one_design(first, how), reading.one_design(second, how)]
    stage("Comparing")
    found = compare(*(design.matrix for design in designs))
    if as_json:
        print(equivalence.remarks(designs), file=sys.stderr)
        print(json.dumps(equivalence.as_json(found)))
    else:
        print(equivalence.as_text(designs, found))
    if not isinstance(found, Map):
        raise typer.Exit(1)


def _refuse_at_once(arguments: list[str], how: ReadOptions) -> None:
    """Long files are slow to read. Those of different sizes are read, since that is an answer."""
    from qfverify.designs import equivalence
    from qfverify.formats.reading import MAX_BYTES
    from qfverify.formats.sampling import sample_of

    # A pipe can be read only once, and FILE#2 is only a part of its file.
    if "-" in arguments or not all(map(os.path.isfile, arguments)):
        return
    stage("Reading the designs")
    contents = [read_bytes(Path(file), MAX_BYTES) for file in arguments]
    samples = [
        sample_of(data, how, 5 * equivalence.MAX_CELLS // 4) for data in dict.fromkeys(contents)
    ]
    first, second = samples[0], samples[-1]
    if first and second:
        is_as_long = abs(first.lines - second.lines) < _OTHER_LINES
        if is_as_long and first.runs.shape[1] == second.runs.shape[1]:
            equivalence.check_size(first.runs)
