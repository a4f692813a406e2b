"""`qfverify conjecture`."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from qfverify.cli import options
from qfverify.cli.verify import CHECKPOINT
from qfverify.errors import InputError
from qfverify.stages import stage

EXIT_CODES = {"proved": 0, "refuted": 1}
NOT_SETTLED = 3
NO_FOLDER = "--latex writes report.tex, so it needs a folder: add --out DIR"
STATED = ("family", "fraction", "let", "assume", "statement")


class Family(StrEnum):
    full = "full"
    half = "half"
    both = "both"


Assume = Annotated[
    list[str] | None, Option(metavar="EXPR", help="Only for designs that meet this. Repeatable.")
]
Let = Annotated[
    list[str] | None,
    Option(metavar="DEF", help='Define a name, as in "p = f1 + f3" or "t(a) = a//2". Repeatable.'),
]
Latex = Annotated[bool, Option("--latex", help="With --out, also write a short paper, report.tex.")]
Families = Annotated[Family, Option(help="Whole designs, their half fractions, or both.")]
Fraction = Annotated[
    str, Option(metavar="F", help="4, 8, 16, 32 or 64: the designs with 2^m / F runs.")
]


def conjecture(
    statement: Annotated[
        str, Argument(metavar="STATEMENT", help='In quotes, such as "resolution <= k2".')
    ],
    assume: Assume = None,
    let: Let = None,
    family: Families = Family.full,
    fraction: Fraction = "4",
    max_n: Annotated[
        int | None, Option(metavar="N", help="Sweep every design up to this n, before proving.")
    ] = None,
    seed: Annotated[int, Option(metavar="S", help="For the random part of the search.")] = 0,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the certificate and reports here.")
    ] = None,
    latex: Latex = False,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Prove a statement for all n, or find a least counterexample."""
    from qfverify.claims.conjecture import conjecture_claim
    from qfverify.claims.suite import discard_checkpoints, run_claims
    from qfverify.effort import EFFORT
    from qfverify.language.printer import plain_text
    from qfverify.report.folder import check_output, write_folder
    from qfverify.terminal.conjecture import conjecture_text
    from qfverify.terminal.progress import run_progress
    from qfverify.terminal.summary import claim_json, wrote

    claim = conjecture_claim(
        statement, assume or [], family.value, options.fraction(fraction), let or []
    )
    max_n = EFFORT[claim.fraction].statement_n if max_n is None else max_n
    if out:
        check_output(out, latex=latex)
    elif latex:
        raise InputError(NO_FOLDER)
    # Without a folder, the name tells sweeps apart, so that no other is ever in the way.
    own_name = Path(f"qfverify-{family.value}-{claim.fraction}-{CHECKPOINT}")
    checkpoint = out / CHECKPOINT if out else own_name
    with run_progress() as progress:
        run = run_claims(
            [claim],
            max_n=max_n,
            checkpoint=checkpoint,
            progress=progress,
            seed=seed,
            argue=bool(out) or not as_json,
        )
        (verdict,) = run.verdicts
        when = None
        if verdict.status == "refuted":
            from qfverify.claims.formulas.deriving import holds_when

            progress.stage("Finding where it does hold")
            when = holds_when(claim)
    paths = []
    if out:
        stage("Writing the reports")
        paths = write_folder(run.certificate, out, latex=latex)
    discard_checkpoints(checkpoint, [claim], max_n)
    if as_json:
        stated = {key: getattr(claim, key) for key in STATED if getattr(claim, key)}
        print(
            json.dumps(
                claim_json(verdict) | stated | ({"holds_when": plain_text(when)} if when else {})
            )
        )
    else:
        print(conjecture_text(verdict, run.certificate, when))
        if paths:
            print(f"\n{wrote(paths)}")
    raise typer.Exit(EXIT_CODES.get(verdict.status, NOT_SETTLED))
