"""`qfverify derive`."""

import json
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from qfverify.cli import options
from qfverify.cli.conjecture import (
    NO_FOLDER,
    NOT_SETTLED,
    Assume,
    Families,
    Family,
    Fraction,
    Latex,
    Let,
)
from qfverify.errors import InputError
from qfverify.stages import stage


def derive(
    expression: Annotated[
        str, Argument(metavar="EXPRESSION", help='A figure or a condition, such as "projectivity".')
    ],
    assume: Assume = None,
    let: Let = None,
    family: Families = Family.full,
    fraction: Fraction = "4",
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the certificate and reports here.")
    ] = None,
    latex: Latex = False,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Give a figure's formula, or say exactly when a condition holds."""
    from qfverify.claims.formulas import deriving
    from qfverify.claims.stating import designs_of, question, reader_of
    from qfverify.report.folder import check_output, write_folder
    from qfverify.terminal.formula import formula_json, formula_text
    from qfverify.terminal.progress import run_progress
    from qfverify.terminal.summary import wrote

    designs = designs_of(family.value, options.fraction(fraction))
    asked = question(reader_of(designs, let or [], assume or []), expression)
    if out:
        check_output(out, latex=latex)
    elif latex:
        raise InputError(NO_FOLDER)
    with run_progress() as progress:
        found = deriving.derive(asked, progress)
    paths = []
    if out and found.run:
        stage("Writing the reports")
        paths = write_folder(found.run.certificate, out, latex=latex)
    if as_json:
        print(json.dumps(formula_json(found)))
    else:
        print(formula_text(found))
        if paths:
            print(f"\n{wrote(paths)}")
    raise typer.Exit(0 if found.status == "proved" else NOT_SETTLED)
