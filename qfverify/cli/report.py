"""`qfverify report`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from qfverify.stages import stage


def report(
    path: Annotated[Path, Argument(metavar="CERTIFICATE.json", help="The certificate to show.")],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="The folder; by default the certificate's.")
    ] = None,
    latex: Annotated[bool, Option("--latex", help="Also write a short paper, report.tex.")] = False,
) -> None:
    """Recheck a certificate, and write its reports."""
    from qfverify.checker import certificate as checker
    from qfverify.checker.errors import Malformed, Rejected
    from qfverify.errors import InputError
    from qfverify.files import check_folder, read_bytes
    from qfverify.report.folder import write_reports
    from qfverify.report.text import printable
    from qfverify.terminal.summary import wrote

    data, folder = read_bytes(path, checker.MAX_BYTES), out or path.parent
    check_folder(folder)
    stage("Checking the proofs")
    try:
        checker.check(certificate := checker.load(data))
        stage("Writing the reports")
        paths = write_reports(certificate, data, folder, latex=latex)
    except Malformed as error:
        raise InputError(f"{path} is not a certificate that can be shown: {error}") from None
    except Rejected as error:
        print(printable(f"rejected: {error}"), "No report was written.", sep="\n")
        raise typer.Exit(1) from None
    print("The checker accepted the certificate.", wrote(paths), sep="\n")
