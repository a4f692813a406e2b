"""The shipped theorems on the best sixteenth and eighth fractions, as tables by residue."""

from collections.abc import Sequence
from typing import NamedTuple

from qfverify.checker.kernel.tree import Node
from qfverify.claims.loading import paper_claims
from qfverify.language.trees import conjuncts
from qfverify.prover.lemmas import BEST
from qfverify.prover.optimum import OptimumRow
from qfverify.prover.optimum_files import theorem_rows
from qfverify.report.content import paper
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


class ProvedRow(NamedTuple):
    finding: Finding
    row: OptimumRow

    @property
    def cells(self) -> list[list[Node]]:
        """Under the HEADINGS. The total of a wordlength pattern is left out."""
        row = self.row
        figure = conjuncts(row.figure) if row.figure else ()
        shown = [part for part in figure if all(x.op != "sum" for x in part.args)]
        cells = (conjuncts(row.when), row.marks + row.frequencies, shown)
        return [list(map(row.in_periods, cell)) for cell in cells]


def shipped_fraction(findings: Sequence[Finding]) -> int | None:
    """8 or 16, if these are all shipped claims about that fraction, in their very terms."""
    fraction = findings[0].claim.fraction if findings else paper.FRACTION
    if fraction == paper.FRACTION or not findings[0].claim.place:
        return None
    shipped = set(paper_claims(fraction))
    return fraction if all(finding.claim in shipped for finding in findings) else None


def tables_of(findings: Sequence[Finding], fraction: int) -> dict[str, list[ProvedRow]]:
    """By their titles. The findings must be shipped claims about this fraction."""
    optima = [optimum for optimum in BEST.values() if optimum.fraction == fraction]
    rows = {claim: row for x in optima for row in theorem_rows(x) for claim in row.claims}
    tables: dict[str, list[ProvedRow]] = {}
    for finding in findings:
        if finding.status == "proved" and (row := rows.get(finding.claim.id)):
            tables.setdefault(finding.claim.title, []).append(ProvedRow(finding, row))
    return tables
