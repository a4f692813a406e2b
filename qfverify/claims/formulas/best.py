"""The designs that attain `best(...)`, from the proved tables, each with the claim that says so."""

from collections.abc import Iterator
from typing import NamedTuple

from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.checker.statement import Statement
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.members import HALVED
from qfverify.checker.theory.names import ROWS
from qfverify.claims.claim import Claim
from qfverify.claims.loading import paper_claims
from qfverify.language.trees import all_of, conjuncts, named
from qfverify.prover.optimum import OptimumRow, in_frequencies
from qfverify.prover.optimum_files import Optimum, lemma_rows, theorem_rows


class BestDesign(NamedTuple):
    row: OptimumRow
    claim: Claim


def best_designs(asked: Statement) -> list[BestDesign]:
    name = ROWS[asked.written.name] if asked.written.op == "name" else None
    if name is None or name.of != "best" or asked.assume != TRUE:
        return []
    families = ["half" if halved else "full" for halved in HALVED[asked.family.name]]
    optima = [Optimum(asked.family.fraction, family, name.criterion) for family in families]
    return [design for optimum in optima for design in _designs(optimum)]


def conditions_of(row: OptimumRow) -> list[Node]:
    """Those that give its design, in t. The frequencies that they do not name are 0."""
    # The order is public: `derive --json` prints them as one text.
    return row.frequencies + row.marks if row.base.by_induction else row.marks + row.frequencies


def _designs(optimum: Optimum) -> Iterator[BestDesign]:
    """A row that is shipped with its figure has a claim already, and a proof."""
    shipped = {row: row.claims[0] for row in theorem_rows(optimum) if row.figure}
    claims = {claim.id: claim for claim in paper_claims(optimum.fraction)} if shipped else {}
    family = Family(optimum.family, fraction=optimum.fraction)
    for number, row in enumerate(in_frequencies(lemma_rows(optimum)), 1):
        if row in shipped:
            yield BestDesign(row, claims[shipped[row]])
            continue
        assume = all_of([*conjuncts(row.when), *map(row.in_n, conditions_of(row))])
        statement = Statement(family, assume, named(f"max_{optimum.criterion}"))
        yield BestDesign(row, Claim.stating(statement, f"best-{optimum.family}-{number}"))
