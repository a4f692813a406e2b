"""`qfverify list`. A module named `list` would hide the built-in type in this package."""

import json
from typing import Annotated

import typer
from typer import Option

from qfverify.cli import options
from qfverify.cli.conjecture import Assume, Families, Family, Fraction, Let


def list_designs(
    n: Annotated[int, Option("--n", metavar="N", help="The length of v, or of each added column.")],
    assume: Assume = None,
    let: Let = None,
    family: Families = Family.full,
    fraction: Fraction = "4",
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """List one design of each class that meets an assumption."""
    from qfverify.claims.listing import Listing
    from qfverify.claims.stating import designs_of, reader_of
    from qfverify.terminal.listing import listing_json, listing_text
    from qfverify.terminal.progress import run_progress

    designs = designs_of(family.value, options.fraction(fraction))
    listing = Listing(reader_of(designs, let or [], assume or []), n)
    with run_progress() as progress:
        found = listing.catalogue(progress.count)
        text = json.dumps(listing_json(found, progress.count)) if as_json else listing_text(found)
    print(text)
    if not found.designs:
        raise typer.Exit(1)
