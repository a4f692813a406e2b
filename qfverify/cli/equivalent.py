"""`qfverify equivalent`."""

from __future__ import annotations

import json
import sys
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from qfverify.cli import reading
from qfverify.stages import stage

if TYPE_CHECKING:
    from qfverify.formats.model import ReadOptions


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
