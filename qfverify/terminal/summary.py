"""A certificate in brief: for the terminal, and as the JSON that the commands print."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from qfverify.claims.certificate import Certificate
from qfverify.claims.verdict import Verdict
from qfverify.report.content.errata import ASIDE_TITLE, NO_SUCH, Refutation, errata_count
from qfverify.report.content.finding import Finding
from qfverify.report.content.report import Report
from qfverify.report.content.wording import joined, plain
from qfverify.report.text import WIDTH, printable

HEIGHT = 22
FEW = 15  # with no more claims than this, the proved ones are named too
HEADINGS = {
    "figure": "that change a figure",
    "proof": "in a step of an argument",
    "edge": "in edge cases only",
}

Lines = Iterator[str]


def claim_json(verdict: Verdict) -> dict[str, object]:
    keys = ("id", "status", "expect", "witness", "corrects", "rereads")
    entry = verdict.json()
    return {**{key: entry[key] for key in keys if key in entry}, **entry["recorded"]}


def summary(certificate: Certificate, unexpected: Sequence[Verdict]) -> str:
    """The errata first, then whatever is not settled, then the counts."""
    report, ids = Report(certificate), [verdict.claim.id for verdict in unexpected]
    lines = list(_lines(report, ids, short=False))
    return "\n".join(lines if len(lines) <= HEIGHT else _lines(report, ids, short=True))


def wrote(paths: Sequence[Path]) -> str:
    return printable(f"Wrote {joined(path.name for path in paths)} in {paths[0].parent}")


def _lines(report: Report, unexpected: list[str], short: bool) -> Lines:
    """To fit one screen, the `short` form leaves the proved fixes of minor cases to the report."""
    for impact, errata in groupby(report.errata, key=lambda erratum: erratum.impact):
        yield f"Errata {HEADINGS[impact]}:" if impact else "Refuted:"
        for erratum in errata:
            if cause := erratum.shared_cause:
                yield from _wrap(f"One cause: {cause}", 2)
            for refuted in erratum.refutations:
                yield from _refutation(refuted, 4 if cause else 2, short and impact == "edge")
    if report.asides:
        yield f"{ASIDE_TITLE}, not errors:"
    for refuted in report.asides:
        yield from _refutation(refuted, 2, short)
    for status in ("undecided", "checked", "vacuous", "proved"):
        findings = [finding for finding in report.findings if finding.status == status]
        if findings and (status != "proved" or len(report.findings) <= FEW):
            yield "Checked, but not proved:" if status == "checked" else f"{status.title()}:"
            for finding in findings:
                yield from _wrap(f"{finding.claim.id}: {_reach(finding)}", 2)
    surprises: dict[str, list[str]] = {}
    for finding in map(report.by_id.__getitem__, unexpected):
        wanted = "hold" if finding.claim.expect == "holds" else f"be {finding.claim.expect}"
        surprise = f"Expected to {wanted}, but {finding.status}"
        surprises.setdefault(surprise, []).append(finding.claim.id)
    for surprise, ids in surprises.items():
        yield f"{surprise}:"
        yield from _wrap(", ".join(ids), 2)
    yield ""
    if report.of_paper and report.errata:
        yield f"{errata_count(report.errata, of_paper=True)}, from a transcription of the paper."
    for sentence in (report.tally, report.selection, report.sweep):
        yield from _wrap(sentence, 0)


def _refutation(refuted: Refutation, indent: int, short: bool) -> Lines:
    finding = refuted.finding
    why = finding.witness.brief if finding.witness else NO_SUCH
    yield from _wrap(f"{finding.claim.id}: {why}", indent)
    for other in refuted.rereadings:
        yield from _wrap(f"Another reading, {other.status}: {_stated(other)}", indent + 2)
    for fix in refuted.corrections:
        if short and fix.status == "proved":
            continue
        label = "Fix" if fix.status == "proved" else f"Fix ({fix.status}, not proved)"
        yield from _wrap(f"{label}: {fix.claim.note or fix.claim.id}", indent + 2)


def _stated(finding: Finding) -> str:
    condition = f"if {finding.claim.assume}, then " if finding.assumption else ""
    where = "".join(f", where {definition}" for definition in finding.claim.let)
    return f"{condition}{finding.claim.statement}{where}"


def _reach(finding: Finding) -> str:
    if finding.status == "proved":
        return finding.claim.title or _stated(finding)
    if finding.status == "vacuous":
        return "no design meets the assumption"
    obstacle = finding.verdict.evidence.obstacle
    return f"{finding.trials}. {finding.sampled}" + (f" No proof: {obstacle}." if obstacle else "")


def _wrap(text: str, indent: int) -> list[str]:
    return textwrap.wrap(
        plain(text),
        WIDTH,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent and indent + 4),
        break_on_hyphens=False,
    )
