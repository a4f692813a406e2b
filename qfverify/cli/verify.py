"""`qfverify verify`."""

import json
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from qfverify.cli import options

CHECKPOINT = "checkpoint.json"


def verify(
    ids: Annotated[
        list[str] | None,
        Argument(metavar="ID", help="Only these claims or groups, such as theorem-4."),
    ] = None,
    claims: Annotated[
        Path | None, Option(metavar="FILE.toml", help="Your own claims in place of the paper's.")
    ] = None,
    fraction: Annotated[
        str | None,
        Option(metavar="F", help="8, 16, 32 or 64: check the theorems on that fraction."),
    ] = None,
    max_n: Annotated[
        int | None,
        Option(metavar="N", help="Also measure every design up to this n; by default 6 for 1/4."),
    ] = None,
    out: Annotated[
        Path, Option(metavar="DIR", help="The folder for the certificate and reports.")
    ] = Path("qfverify-report"),
    jobs: Annotated[
        int | None, Option(metavar="J", help="Cores for the sweep; all by default.")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Sweep on this Dask cluster.")
    ] = None,
    seed: Annotated[
        int, Option(metavar="S", help="For the search where a claim has no proof.")
    ] = 0,
    afresh: Annotated[
        bool, Option("--afresh", help="Find the shipped tables and proofs again.")
    ] = False,
    latex: Annotated[bool, Option("--latex", help="Also write a short paper, report.tex.")] = False,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Check the paper's claims, or yours, and write a certificate."""
    from qfverify.claims.loading import load_claims, paper_claims, select
    from qfverify.claims.records import to_json
    from qfverify.claims.suite import check_sweeps, discard_checkpoints, run_claims
    from qfverify.report.folder import check_output, write_folder
    from qfverify.terminal.progress import run_progress
    from qfverify.terminal.summary import claim_json, summary, wrote

    divisor = options.fraction(fraction or "4")
    stated = load_claims([claims], divisor) if claims else paper_claims(divisor)
    chosen = select(stated, ids or [])
    check_sweeps(chosen, max_n, jobs, scheduler)
    check_output(out, latex=latex)
    with run_progress() as progress:
        run = run_claims(
            chosen,
            max_n=max_n,
            jobs=jobs,
            scheduler=scheduler,
            checkpoint=out / CHECKPOINT,
            progress=progress,
            seed=seed,
            with_frontier=not claims and not ids and divisor == 4,
            afresh=afresh,
        )
        progress.stage("Writing the reports")
        paths = write_folder(run.certificate, out, latex=latex)
    discard_checkpoints(out / CHECKPOINT, chosen, max_n)
    if as_json:
        swept = to_json(run.certificate.recorded.sweep) | {"seconds": round(run.seconds, 3)}
        print(json.dumps({"claims": list(map(claim_json, run.verdicts)), "sweep": swept}))
    else:
        print(summary(run.certificate, run.unexpected))
        print(wrote(paths))
    if statuses := {verdict.status for verdict in run.unexpected}:
        raise typer.Exit(3 if statuses == {"undecided"} else 1)
