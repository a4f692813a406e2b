"""The cases into which the prover splits an expression, each with its value there."""

from typing import NamedTuple

from qfverify.checker.errors import Undefined
from qfverify.checker.kernel.cases import Case
from qfverify.checker.kernel.evaluate import evaluate
from qfverify.checker.kernel.proofs import Obligation
from qfverify.checker.kernel.values import Scope, Value
from qfverify.checker.statement import Statement
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import Member
from qfverify.checker.theory.names import Reads
from qfverify.claims.formulas.lengths import lines_in
from qfverify.prover.explore import FEW_UNKNOWNS, Exploration
from qfverify.prover.integers import Found
from qfverify.prover.witnesses import members_at, size_form
from qfverify.prover.work import Budget

LARGEST_SAMPLE = 2000


class Leaf(NamedTuple):
    """`value` is None where the expression has none; with a free length, it has the lines.

    `member` is a design of the case.
    """

    case: Case
    scope: Scope
    value: Value | None
    member: Member | None


def leaves_of(known: Theory, asked: Statement, budget: Budget) -> list[Leaf]:
    """Those that meet the assumption. `asked` has the expression in place of a conclusion."""
    # Reading a frequency keeps the unknowns those that a formula may name.
    is_of_the_size = all(row.reads is Reads.SIZE for row in asked.names)
    reads = [Reads.SIZE if is_of_the_size else Reads.FREQUENCY]
    seen: list[tuple[Scope, Value | None]] = []
    leaves: list[Leaf] = []

    def look(scope: Scope) -> bool:
        try:
            if asked.applies(scope):
                value_of = lines_in if asked.written.variables else evaluate
                seen.append((scope, value_of(asked.written, scope)))
        except Undefined:
            seen.append((scope, None))
        return True

    def explore(obligation: Obligation) -> None:
        def goal(case: Case) -> bool:
            obligation.goal(case)
            if seen:
                member = _member(asked, obligation, exploration.found_in(case))
                leaves.append(Leaf(case, *seen.pop(), member))
            return True

        wide = len(obligation.unknowns) > FEW_UNKNOWNS
        exploration = Exploration(obligation._replace(goal=goal), budget, defining=wide)
        for unproved in exploration.unproved():
            assert unproved.reason
            raise unproved.reason

    for obligation in asked.family.obligations(known, look, reads):
        explore(obligation)
    return leaves


def _member(asked: Statement, obligation: Obligation, found: Found) -> Member | None:
    if found.value(tuple(size_form(obligation).items())) > LARGEST_SAMPLE:
        return None
    return next(members_at(asked.family, obligation, found))
