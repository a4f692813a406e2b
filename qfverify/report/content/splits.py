"""A proof tree as a list of cases that a person can read.

A split with an empty side tells the reader nothing, since its condition follows from those before
it. So each case is listed with the conditions of the other splits only, which describe it exactly.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from qfverify.checker.kernel.cases import Case, Fact
from qfverify.checker.kernel.proofs import Obligation, apply_step
from qfverify.checker.kernel.tree import Node
from qfverify.checker.kernel.values import Value
from qfverify.checker.theory.parts import TALLY
from qfverify.language.terms import Unwritable
from qfverify.language.trees import compared, named
from qfverify.prover.lemmas import Proof
from qfverify.prover.trees import Step
from qfverify.report.content.conditions import conditions_of, writer_for
from qfverify.report.content.wording import counted, joined

MOST_CASES = 40  # listed for one obligation
MOST_STEPS = 3000  # in a proof whose cases are listed
# The steps that neither split nor close a case: what one of them does, and what several do.
AIDS = {
    "floor": ("names a quotient", "name a quotient"),
    "least": ("names the least of several values", "name the least of several values"),
    "product": ("multiplies two nonnegative quantities", "multiply two nonnegative quantities"),
    "square": ("says that a square is nonnegative", "say that a square is nonnegative"),
    "binomial": ("bounds a power of 2 by binomials", "bound a power of 2 by binomials"),
}
Side = tuple[int, bool]  # the place of a split among the steps, and whether its fact holds


class Listed(NamedTuple):
    """A case, and what the invariants make of the statement's figures in it."""

    conditions: list[Node]
    values: list[Node]


@dataclass
class Part:
    """The cases of one obligation that meet the assumption; `more` of them are not listed."""

    label: str
    cases: list[Listed]
    more: int


@dataclass
class Splits:
    """A proof that is only summarised has no `parts`, and no count of the cases `outside`.

    Those are the cases that hold no design which meets the assumption.
    """

    steps: Counter[str]
    parts: list[Part] = field(default_factory=list)
    outside: int | None = None

    @property
    def account(self) -> str:
        empty = self.steps["farkas"] + self.steps["impossible"]
        met = self.steps["holds"] - (self.outside or 0)
        cases = counted(empty + self.steps["holds"], "case")
        sentences = [f"The proof has {counted(self.steps.total(), 'step')} and ends in {cases}."]
        aids = [counted(self.steps[x], *AIDS[x]) for x in AIDS if self.steps[x]]
        if aids:
            sentences.append(f"Of the steps, {joined(aids)}.")
        if empty:
            sentences.append(f"Integer arithmetic shows {counted(empty, 'case')} to be empty.")
        if self.outside:
            sentences.append(
                f"In {self.outside:,} there is no design, or the assumption is not met."
            )
        if met:
            where = f"the {'remaining ' * bool(empty or self.outside)}{counted(met, 'case')}"
            sentences.append(f"In {where} the checker confirms the claim by exact evaluation.")
        if self.outside is None:
            sentences.append("The cases are in the certificate.")
        return " ".join(sentences)

    @property
    def conditional(self) -> bool:
        return any(any(case) for part in self.parts for case in part.cases)

    @property
    def tallied(self) -> bool:
        """Whether a condition names the unknowns that count how a set meets the entries of v."""
        conditions = (x for part in self.parts for case in part.cases for x in case.conditions)
        return any(not condition.variables.isdisjoint(TALLY) for condition in conditions)


class _Leaf(NamedTuple):
    case: Case
    path: tuple[tuple[Side, Fact], ...]


def summary_of(proof: Proof, labels: list[str]) -> Splits:
    return Splits(Counter(step[0] for label in labels for step in proof[label]))


def splits_of(
    obligations: list[Obligation],
    proof: Proof,
    version: int,
    figures: Callable[[], dict[str, Value]] = dict,
) -> Splits:
    """Read an accepted proof.

    Here each goal must say whether a case lies outside the claim. If it does not, `figures` gives
    those to show in that case.
    """
    splits = summary_of(proof, [obligation.label for obligation in obligations])
    # Conditions on the least of many values would tell a reader nothing.
    if splits.steps.total() > MOST_STEPS or splits.steps["least"]:
        return splits
    splits.outside = 0
    for label, unknowns, outside in obligations:
        leaves = list(_leaves(proof[label], Case(unknowns, version)))
        inhabited = {side for leaf in leaves for side, _ in leaf.path}
        met = [(leaf, figures()) for leaf in leaves if not outside(leaf.case)]
        cases = []
        for (case, path), values in met[:MOST_CASES]:
            facts = [fact for (place, side), fact in path if (place, not side) in inhabited]
            writer = writer_for(case)
            try:
                equations = [compared(named(x), "==", writer.value(values[x])) for x in values]
                cases.append(Listed(conditions_of(writer, facts), equations))
            except Unwritable:
                return Splits(splits.steps)
        if met:
            splits.parts.append(Part(label, cases, len(met) - len(cases)))
        splits.outside += len(leaves) - len(met)
    return splits


def _leaves(steps: list[Step], root: Case) -> Iterator[_Leaf]:
    """The cases in which the checker evaluated the statement."""
    pending = [_Leaf(root, ())]
    for place, step in enumerate(steps):
        case, path = leaf = pending.pop()
        if step[0] in ("holds", "farkas", "impossible"):
            yield from [leaf] if step[0] == "holds" else []
            continue
        remaining = apply_step(step, case, lambda _: True)
        if step[0] == "split":
            for side, branch in zip((False, True), remaining, strict=True):
                pending.append(_Leaf(branch, (*path, ((place, side), branch.facts[-1]))))
        else:
            pending += [_Leaf(same, path) for same in remaining]
