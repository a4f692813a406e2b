"""A proof that `min_aberration` holds exactly where a design has the best design's pattern.

Given the lemma on that optimum, this is a matter of logic. A search would ask, of each term that
might differ, whether any design has it so, and would thus prove the lemma again.
"""

from qfverify.checker.kernel.cases import Fact
from qfverify.checker.statement import Statement
from qfverify.checker.theory.figures import Figures, Unbeaten
from qfverify.effort import EFFORT
from qfverify.language.trees import named
from qfverify.prover.explore import Asking, Exploration
from qfverify.prover.integers import Empty, narrowed, search
from qfverify.prover.lemmas import Proof, ProvingTheory
from qfverify.prover.trees import split_step, steps_of
from qfverify.prover.work import Budget, OutOfWork

FLAG = named("min_aberration")


def proof_by_pattern(known: ProvingTheory, statement: Statement) -> Proof | None:
    budget = Budget(EFFORT[statement.family.fraction].proof_work)
    proof: Proof = {}
    known.unbeaten = _ByPattern
    try:
        for obligation in statement.obligations(known, statement.holds):
            exploration = Exploration(obligation, budget)
            exploration.pending = [_Unsearched(exploration)]
            for case, found, _ in exploration.unproved():
                closed = search(case, budget, found.vertex)
                if not isinstance(closed, Empty):
                    return None
                exploration.steps += steps_of(closed.tree, case.facts)
            proof[obligation.label] = exploration.steps
    except OutOfWork:
        return None
    finally:
        known.unbeaten = Unbeaten
    return proof


class _ByPattern(Unbeaten):
    def beats(self, other: Figures, criterion: str) -> bool:
        if criterion == "aberration":
            return not self.has_pattern_of(other)
        return super().beats(other, criterion)


class _Unsearched(Asking):
    """It splits on a figure without asking whether each side has a design."""

    def decide(self, fact: Fact) -> bool:
        is_open = not self.knows(fact) and not self.knows(fact.negation())
        if not is_open or not any(name in self.definitions for name, _ in fact.form):
            return super().decide(fact)
        self.exploration.budget.spend(100)
        answer = self.found.value(fact.form) >= fact.bound
        seen, unseen = (fact, fact.negation()) if answer else (fact.negation(), fact)
        other = narrowed(self, unseen)
        assert isinstance(other, Asking)
        self.exploration.steps.append(split_step(seen))
        self.exploration.pending.append(other)
        self.assume(seen)
        return answer

    def cut_for(self, options: object) -> None:
        """None, for nothing is searched that it could speed up."""
