"""`qfverify frontier`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from qfverify.errors import InputError
from qfverify.files import check_folder
from qfverify.report.text import with_decimal
from qfverify.stages import stage

if TYPE_CHECKING:
    from qfverify.search.frontier.table import FrontierEntry

TRIES = 3000


def frontier(
    factors: Annotated[
        int | None, typer.Option(metavar="M", help="One size only, from 6 to 18 factors.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write certificate.json, and each design as mM.csv."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    search: Annotated[
        bool, typer.Option("--search", help="Search afresh for a design with --factors M.")
    ] = False,
    seed: Annotated[
        int | None, typer.Option(metavar="S", min=0, help="The search's seed.  [default: 0]")
    ] = None,
    tries: Annotated[
        int | None, typer.Option(metavar="N", min=1, help=f"Its budget.  [default: {TRIES}]")
    ] = None,
    method: Annotated[
        str | None, typer.Option(metavar="NAME", help="Search by latin, product or symmetry only.")
    ] = None,
) -> None:
    """Give the largest resolution of any quarter fraction."""
    from qfverify.search.frontier.table import SIZES, entries

    if out is not None:
        check_folder(out, "certificate.json")
    if search:
        if factors is None:
            raise InputError("--search needs a size: add --factors M")
        _search(factors, seed or 0, tries or TRIES, method, out, as_json)
        return
    if (seed, tries, method) != (None, None, None):
        raise InputError("--seed, --tries and --method belong to the search: add --search")
    stage("Checking the designs and the bounds")
    table = entries(SIZES if factors is None else [factors])
    _write(table, out)
    if as_json:
        print(json.dumps({"rows": [_entry_json(entry) for entry in table]}))
    else:
        _print_table(table)


def _entry_json(entry: "FrontierEntry") -> dict[str, object]:
    return {
        "factors": entry.factors,
        "paper": str(entry.paper),
        "best": str(entry.best),
        "upper_bound": str(entry.upper_bound),
        "settled": entry.settled,
    }


def _print_table(table: list["FrontierEntry"]) -> None:
    line = "{:>7}  {:>6}  {:<12}  {:<16}  {:<16}  {}".format
    print(line("Factors", "Runs", "Paper", "Best known", "Upper bound", "Status"))
    for entry in table:
        resolutions = map(with_decimal, (entry.paper, entry.best, entry.upper_bound))
        runs = f"{2 ** (entry.factors - 2):,}"
        print(line(entry.factors, runs, *resolutions, "settled" if entry.settled else "open"))
    print("\nThe checker rebuilt and measured each design, and accepted each upper bound,")
    print("which holds over all two-level designs of that size, repeated runs included.")


def _search(
    factors: int, seed: int, tries: int, method: str | None, out: Path | None, as_json: bool
) -> None:
    from qfverify.search.frontier.search import METHODS, Search, entry_of
    from qfverify.search.frontier.table import checked, entries

    if method not in (None, *METHODS):
        raise InputError(f"--method must be one of {', '.join(METHODS)}")
    [stored] = entries([factors])
    stage("Searching")
    search = Search(factors, seed, METHODS if method is None else [method])
    best: FrontierEntry | None = None
    try:
        for find in search.run(tries, stored.upper_bound):
            best = checked(entry_of(find))
            print(
                f"try {search.tries}: {with_decimal(best.best)}, by {find.method}", file=sys.stderr
            )
    finally:  # an interrupted search keeps its best design
        if best:
            _write([best], out)
    found = best.best if best else None

    if as_json:
        result = {"factors": factors, "seed": seed, "tries": search.tries}
        outcome = {"found": found and str(found), "method": search.best and search.best.method}
        print(json.dumps({"search": result | outcome, "rows": [_entry_json(stored)]}))
    else:
        print(f"Search for {factors} factors, seed {seed}, tries used: {search.tries:,}")
        print(f"  found        {with_decimal(found) if found else 'no design'}")
        print(f"  paper        {with_decimal(stored.paper)}")
        print(f"  stored       {with_decimal(stored.best)}")
        print(f"  upper bound  {with_decimal(stored.upper_bound)}")
        if found != stored.upper_bound:
            print("The search is not exhaustive: it rules nothing out.")
    if found is None:
        raise typer.Exit(3)


def _write(table: list["FrontierEntry"], out: Path | None) -> None:
    if out is None:
        return
    from qfverify.formats.writing import design_bytes
    from qfverify.report.folder import CERTIFICATE, write_run
    from qfverify.search.frontier.table import certificate

    content = certificate(table)
    files = {CERTIFICATE: json.dumps(content, separators=(",", ":")).encode() + b"\n"}
    for entry in table:
        name = f"m{entry.factors}.csv"
        files[name] = design_bytes(Path(name), entry.matrix())
    write_run(out, files)
