"""`qfverify export`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from qfverify.stages import stage


def export(
    path: Annotated[Path, Argument(metavar="CERTIFICATE.json", help="The certificate to export.")],
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the Coq project.")],
) -> None:
    """Write a certificate's claims as a Coq project, one theorem for each."""
    from qfverify.checker import certificate as checker
    from qfverify.checker.errors import Malformed, Rejected
    from qfverify.coq import project as coq
    from qfverify.coq.library import HOW_TO_INSTALL, missing_tools
    from qfverify.errors import InputError
    from qfverify.files import read_bytes, write_files
    from qfverify.report.text import printable

    stage("Checking the proofs")
    try:
        checker.check(certificate := checker.load(read_bytes(path, checker.MAX_BYTES)))
    except Malformed as error:
        raise InputError(f"{path} is not a certificate that can be exported: {error}") from None
    except Rejected as error:
        print(printable(f"rejected: {error}"), "Nothing was written.", sep="\n")
        raise typer.Exit(1) from None
    stage("Writing the theorems")
    project = coq.Project.of(certificate)
    write_files(out, project.files())

    for claim_id, reason in project.left_out.items():
        print(printable(f"{claim_id}: not exported: {reason}"))
    if "frontier" in certificate:
        print(coq.NO_FRONTIER)
    counts = f"{len(project.theorems)} of {len(certificate['claims'])}"
    print(printable(f"Wrote {counts} claims as theorems in {out / 'Claims.v'}."))
    print(printable(f"No proof was tried. To have Coq check them: make -C {shlex.quote(str(out))}"))
    if missing_tools():
        print("Coq is not installed here.", HOW_TO_INSTALL, sep="\n")
