"""`qfverify check`."""

import json
import sys
import textwrap
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from qfverify.stages import stage

NOT_SETTLED = 3
STATED = {"id": "", "status": "", "family": "full", "v": None, "assume": "True", "statement": ""}


def check(
    path: Annotated[Path, Argument(metavar="CERTIFICATE.json", help="The certificate to check.")],
    claims: Annotated[
        Path | None,
        Option(metavar="FILE.toml", help="Require each of these claims, settled as it expects."),
    ] = None,
    paper: Annotated[
        bool, Option("--paper", help="Require each claim of the paper in the same way.")
    ] = False,
    in_coq: Annotated[
        bool, Option("--coq", help="Also have Coq prove each claim from the definitions.")
    ] = False,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Recheck a certificate with the small independent checker."""
    from qfverify.checker import certificate as checker
    from qfverify.checker.errors import Malformed, Rejected
    from qfverify.checker.statement import Statement, definitions_in
    from qfverify.errors import InputError
    from qfverify.files import read_bytes
    from qfverify.report.text import WIDTH, printable

    if in_coq:
        from qfverify.coq.library import require_coq
        from qfverify.coq.verdicts import Verdicts
        from qfverify.terminal.progress import run_progress

        require_coq()
    wanted = []
    if claims or paper:
        from qfverify.claims.loading import load_claims, required_of

        wanted = load_claims([claims] if claims else [])
    stage("Checking the proofs")
    try:
        lines = checker.check(certificate := checker.load(read_bytes(path, checker.MAX_BYTES)))
        if paper:
            wanted += required_of({entry["id"] for entry in certificate["claims"]})
        checker.hold_against(certificate, [claim.record() for claim in wanted])
    except Malformed as error:
        raise InputError(f"{path} is not a certificate that can be checked: {error}") from None
    except Rejected as error:
        if as_json:
            print(json.dumps({"accepted": False, "reason": str(error)}))
        print(printable(f"rejected: {error}"), file=sys.stderr if as_json else sys.stdout)
        raise typer.Exit(1) from None
    entries = [
        {key: entry.get(key, default) for key, default in STATED.items()}
        | {"fraction": Statement.of(entry, certificate["version"]).family.fraction}
        | {"let": definitions_in(entry, certificate["version"])}
        | {"rechecked": entry["status"] not in ("checked", "undecided")}
        for entry in certificate["claims"]
    ]
    verdicts = None
    if in_coq:
        with run_progress() as progress:
            verdicts = Verdicts.of(certificate, progress.count)
    code = 0 if verdicts is None or verdicts.complete else NOT_SETTLED
    if as_json:
        result = {"accepted": True, "claims": entries, "statements": lines}
        print(json.dumps(result | ({"coq": verdicts.json()} if verdicts else {})))
        raise typer.Exit(code)
    for line in map(printable, lines):
        # A pipe gets each statement whole on its line, for other tools to read.
        print(textwrap.fill(line, WIDTH, subsequent_indent="    ") if sys.stdout.isatty() else line)
    unchecked = sum(not entry["rechecked"] for entry in entries)
    print(f"\nAccepted: {len(lines) - unchecked} of {len(lines)} verdicts are confirmed.")
    if entries:
        print("Swept evidence is recorded in the certificate, not rechecked.")
    if wanted:
        print(f"All {len(wanted)} required claims stand in it, settled as expected.")
    if verdicts:
        print("", *map(printable, verdicts.lines()), sep="\n")
    raise typer.Exit(code)
