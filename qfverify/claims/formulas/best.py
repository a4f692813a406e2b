"""The designs that attain `best(...)`, from the proved tables, each with the claim that says so."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.checker.statement import Statement
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.members import HALVED
from qfverify.checker.theory.names import FREQUENCIES, ROWS
from qfverify.claims.claim import Claim
from qfverify.claims.loading import paper_claims
from qfverify.language.trees import (
    all_of,
    compared,
    conjuncts,
    constant,
    named,
    rewritten,
    variable,
)
from qfverify.prover.lemmas import ProvingTheory


class BestDesign(NamedTuple):
    """The frequencies that the conditions of the `design` do not name are 0."""

    when: Node
    design: list[Node]
    claim: Claim

    @classmethod
    def of(cls, claim: Claim) -> "BestDesign":
        parts = conjuncts(claim.parsed.assume)
        when = [part for part in parts if part.names == {"n"}]
        return cls(all_of(when), [part for part in parts if part not in when], claim)


def periods_in(trees: Iterable[Node]) -> list[Node]:
    """Such as `n//15`."""
    return list(dict.fromkeys(x for tree in trees for x in tree.walk() if _is_period(x)))


def in_periods(tree: Node) -> Node:
    return rewritten(tree, lambda part: variable("t") if _is_period(part) else None)


def _is_period(node: Node) -> bool:
    return node.op == "//" and node.args[0] == named("n")


def best_designs(asked: Statement) -> list[BestDesign]:
    row = ROWS[asked.written.name] if asked.written.op == "name" else None
    if row is None or row.of != "best" or asked.assume != TRUE:
        return []
    flag = named(f"max_{row.criterion}")
    families = ["half" if halved else "full" for halved in HALVED[asked.family.name]]
    if asked.family.fraction == 4:
        claims = [x for family in families for x in _of_quarters(family, row.criterion, flag)]
    else:
        shipped = [x for x in paper_claims(asked.family.fraction) if x.family in families]
        claims = [x for x in shipped if conjuncts(x.parsed.written)[0] == flag]
    return list(map(BestDesign.of, claims))


def _of_quarters(family: str, criterion: str, flag: Node) -> Iterator[Claim]:
    table = ProvingTheory().table(f"{family} best {criterion}")
    for number, group in enumerate(table.groups, 1):
        *counts, branch = group.rows[0].args
        cells = zip(FREQUENCIES[1], counts, strict=True)
        parts = [compared(named(name), "==", x) for name, x in cells if x != constant(0)]
        parts += [compared(named("branch"), "==", branch)] * (family == "half")
        assume = all_of([*conjuncts(group.when), *parts])
        yield Claim.stating(Statement(Family(family), assume, flag), f"best-{family}-{number}")
