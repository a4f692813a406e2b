"""The shipped theorems on the best sixteenth and eighth fractions, as tables by residue."""

from collections.abc import Sequence
from typing import NamedTuple

from qfverify.checker.kernel.tree import Node
from qfverify.claims.formulas.best import BestDesign, in_periods
from qfverify.claims.loading import paper_claims
from qfverify.language.trees import conjuncts
from qfverify.report.content.finding import Finding

TITLE = "The best designs for every n"
NOTE = (
    "Each row is a proved claim: no design of the same kind and n is better by that criterion. "
    "The frequencies that are not listed are 0, and t is n divided by the period, rounded down."
)
NO_NOVELTY = (
    "No novelty is claimed. Zhang, Phoa, Mukerjee and Xu (2011) and Phoa, Mukerjee and Xu (2012) "
    "studied these designs, and their tables have not been compared with these."
)
HEADINGS = ("When", "Design", "Figure")


class Row(NamedTuple):
    finding: Finding
    cells: list[list[Node]]


def shipped_fraction(findings: Sequence[Finding]) -> int | None:
    """8 or 16, if these are all shipped claims about that fraction, in their very terms."""
    fraction = findings[0].claim.fraction if findings else 4
    if fraction == 4 or not findings[0].claim.place:
        return None
    shipped = set(paper_claims(fraction))
    return fraction if all(finding.claim in shipped for finding in findings) else None


def tables_of(findings: Sequence[Finding]) -> dict[str, list[Row]]:
    """By their titles."""
    tables: dict[str, list[Row]] = {}
    for finding in findings:
        flag, *figure = conjuncts(finding.statement.conclusion)
        if finding.status == "proved" and flag.op == "name":
            when, design, _ = BestDesign.of(finding.claim)
            figure = [part for part in figure if all(x.op != "sum" for x in part.args)]
            cells = [[*conjuncts(when)], [*map(in_periods, design)], [*map(in_periods, figure)]]
            tables.setdefault(finding.claim.title, []).append(Row(finding, cells))
    return tables
