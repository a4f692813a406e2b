"""`qfverify design`."""

import csv
import json
import re
import sys
from pathlib import Path
from reprlib import repr as brief
from typing import Annotated

from typer import Option

from qfverify.cli import options
from qfverify.errors import InputError
from qfverify.report.text import printable
from qfverify.search.criteria import Criterion


def design(
    factors: Annotated[int, Option(metavar="M", help="The number of two-level factors.")],
    runs: Annotated[
        str | None, Option(metavar="N", help="The runs that you can afford: 8, 12, 16, ..., 256.")
    ] = None,
    resolution: Annotated[
        str | None, Option(metavar="R", help="Or the fewest runs with this resolution: V, 4.5.")
    ] = None,
    fraction: Annotated[
        str | None,
        Option(
            metavar="1/F",
            help="Or 2^M / F runs. 1/4 (the default), 1/8 and 1/16 give the best Z4 design.",
        ),
    ] = None,
    criterion: Annotated[Criterion, Option(help="What to optimize.")] = Criterion.RESOLUTION,
    best_known: Annotated[
        bool,
        Option("--best-known", help="Take the stored design, if one beats the paper's resolution."),
    ] = False,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="Write the runs: .csv, .xlsx or .oa."),
    ] = None,
    names: Annotated[
        str | None, Option(metavar="A,B,...", help="The factors' names in FILE.")
    ] = None,
    levels: Annotated[
        str | None,
        Option(metavar="NAME=LOW:HIGH,...", help="Or their names and real levels: Temp=160:180."),
    ] = None,
    center_points: Annotated[
        int, Option(min=0, metavar="K", help="Add K runs midway between the levels.")
    ] = 0,
    replicates: Annotated[int, Option(min=1, metavar="K", help="Write each run K times.")] = 1,
    run_sheet: Annotated[
        bool, Option("--run-sheet", help="Add the columns Run, Standard order and Response.")
    ] = False,
    seed: Annotated[
        int | None,
        Option(min=0, metavar="S", help="Write the runs in the random order that this seed gives."),
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Give the best design for a number of factors, and write its runs."""
    from qfverify.search.recommend import recommend
    from qfverify.search.request import Request, resolution_of
    from qfverify.terminal import recommendation

    request = Request(
        factors,
        criterion,
        runs=None if runs is None else _runs(runs),
        fraction=None if fraction is None else options.fraction(fraction),
        resolution=None if resolution is None else resolution_of(resolution),
        best_known=best_known,
    )
    if output is None:
        if (names, levels, seed, center_points, replicates, run_sheet) != (
            None,
            None,
            None,
            0,
            1,
            False,
        ):
            raise InputError(
                "--names, --levels, --center-points, --replicates, --run-sheet and --seed "
                "apply to the written runs: add -o FILE"
            )
        found = recommend(request)
    else:
        from qfverify.designs.levels import Factor, read_levels
        from qfverify.designs.run_sheet import Sheet
        from qfverify.files import check_folder
        from qfverify.search.candidates import runs_of

        if names is not None and levels is not None:
            raise InputError("--levels names the factors too, so leave out --names")
        check_folder(output.parent, output.name)
        found = recommend(request)
        header = found.letters or [f"X{n}" for n in range(1, factors + 1)]
        columns = [Factor(name) for name in (header if names is None else _split(names))]
        columns = columns if levels is None else read_levels(levels)
        if len(columns) != factors:
            raise InputError(f"{len(columns)} names were given for {factors} factors")
        sheet = Sheet(
            factors=columns,
            center_points=center_points,
            replicates=replicates,
            numbered=run_sheet,
            seed=seed,
        )
        sheet.check(output, found.size.runs)
        sheet.write(output, runs_of(found.chosen.design))
        order = "standard order" if seed is None else f"random order (seed {seed})"
        print(
            f"wrote {sheet.length(found.size.runs):,} runs in {order} to {printable(str(output))}",
            file=sys.stderr,
        )
    print(json.dumps(recommendation.as_json(found)) if as_json else recommendation.as_text(found))


def _runs(text: str) -> int:
    if match := re.fullmatch(r"2\^([0-9]{1,6})", text.strip()):
        return 1 << int(match[1])
    if not re.fullmatch("[0-9]{1,30}", digits := text.strip().replace(",", "")) or not int(digits):
        raise InputError(f"--runs must be a whole number, such as 64 or 2^20, not {brief(text)}")
    return int(digits)


def _split(names: str) -> list[str]:
    try:
        return [name.strip() for name in next(csv.reader([names], skipinitialspace=True))]
    except csv.Error as error:
        raise InputError("--names must be one line of names, separated by commas") from error
