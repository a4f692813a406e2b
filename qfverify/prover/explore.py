"""Grows a proof tree by running the checker's own goal and splitting wherever it asks."""

from collections.abc import Iterator
from typing import NamedTuple

from qfverify.checker.errors import Rejected, Unevaluable
from qfverify.checker.kernel.cases import MAX_FACTS, Case, Fact, Option, Quotient
from qfverify.checker.kernel.monomials import Form
from qfverify.checker.kernel.proofs import Obligation
from qfverify.checker.kernel.terms import GENERIC
from qfverify.prover.cuts import staircase
from qfverify.prover.integers import Empty, Found, narrowed, search
from qfverify.prover.simplex import Vertex
from qfverify.prover.trees import Step, least_step, split_step, steps_of
from qfverify.prover.work import Budget, OutOfWork

MANY_OPTIONS = 5
FEW_UNKNOWNS = 4  # as a quarter fraction has


class Unproved(NamedTuple):
    """A case in which the goal is false, or has no value for this `reason`.

    The case holds the point `found`, if each monomial is counted as an unknown of its own.
    """

    case: Case
    found: Found
    reason: Unevaluable | None


class Exploration:
    """Once `unproved` has run out without giving a case, `steps` is a proof of the obligation."""

    def __init__(self, obligation: Obligation, budget: Budget, defining: bool = True) -> None:
        """With `defining`, the proof has unknowns for minima, where else it would split."""
        self.obligation = obligation
        self.budget = budget
        self.defining = defining
        self.steps: list[Step] = []
        self.pending = [Asking(self)]
        self.within: Fact | None = None  # set once there can be no proof, to look only there

    def found_in(self, case: Case) -> Found:
        """A point of a case that the goal is given."""
        assert isinstance(case, Asking)
        return case.found

    def unproved(self) -> Iterator[Unproved]:
        while self.pending:
            case = self.pending.pop()
            if self.within and not case.restrict(self.within):
                continue
            self.budget.spend(20 * len(self.obligation.unknowns))
            try:
                if self.obligation.goal(case):
                    self.steps.append(["holds"])
                else:
                    yield Unproved(case, case.found, None)
            except Unevaluable as error:
                yield Unproved(case, case.found, error)
            except _OnGeneric:
                yield Unproved(case, case.found, Unevaluable(ON_GENERIC))


ON_GENERIC = "a sum or quantifier depends on its variable in more than finitely many places"


class _OnGeneric(Rejected):
    """No proof can split on a generic unknown."""


class Asking(Case):
    """A nonempty case that narrows itself to answer a question, and leaves the rest pending."""

    def __init__(self, exploration: Exploration) -> None:
        super().__init__(exploration.obligation.unknowns)
        self.exploration = exploration
        self.found = Found({}, Vertex())

    def restrict(self, fact: Fact) -> bool:
        """Whether anything is left."""
        result = search(self.assume(fact), self.exploration.budget, self.found.vertex)
        if isinstance(result, Found):
            self.found = result
        return isinstance(result, Found)

    def decide(self, fact: Fact) -> bool:
        steps, budget = self.exploration.steps, self.exploration.budget
        budget.spend(2)
        if self.knows(fact) or self.knows(fact.negation()):
            return self.knows(fact)
        if _is_generic(fact.form):
            raise _OnGeneric
        # The point at hand shows that one answer is possible.
        answer = self.found.value(fact.form) >= fact.bound
        seen, unseen = (fact, fact.negation()) if answer else (fact.negation(), fact)
        other = narrowed(self, unseen)
        result = search(other, budget, self.found.vertex)
        if isinstance(result, Empty):
            steps += [split_step(unseen), *steps_of(result.tree, other.facts)]
            self.assume(seen)
            return answer
        # The point at hand is the smaller, as a rule, and small cases fail soonest.
        steps.append(split_step(seen))
        assert isinstance(other, Asking)
        other.found = result
        self.exploration.pending.append(other)
        self.assume(seen)
        return answer

    def quotient(self, quotient: Quotient) -> str:
        if quotient not in self.quotients:
            form, constant, divisor = quotient
            if _is_generic(form):
                raise _OnGeneric
            self._make_room(2)
            self.exploration.steps.append(["floor", dict(form), constant, divisor])
            name = self.define_quotient(quotient)
            self._extend_point(name, (self.found.value(form) + constant) // divisor)
        return self.quotients[quotient]

    def may_have_least(self, options: int) -> bool:
        wide = len(self.exploration.obligation.unknowns) > FEW_UNKNOWNS
        return self.exploration.defining and options >= (2 if wide else MANY_OPTIONS)

    def least(self, options: frozenset[Option]) -> str | None:
        self.exploration.budget.spend(5 * len(options))
        if options in self.leasts:
            return self.leasts[options]
        forms = [x.form for x in options] + [y.form for x in options for y in x.conditions]
        # With one unknown in all, a split or two will do.
        if len(options) < 2 or len({x for form in forms for x, _ in form}) < 2:
            return None
        if any(map(_is_generic, forms)):
            return None
        self._make_room(len(options))
        ordered = sorted(options, key=lambda x: (x.form, x.constant, sorted(x.conditions)))
        self.exploration.steps.append(least_step(ordered))
        name = self.define_least(ordered)
        value = self.found.value
        offered = [x for x in ordered if all(value(form) >= b for form, b in x.conditions)]
        self._extend_point(name, min(value(x.form) + x.constant for x in offered))
        cut = self.cut_for(options)
        if cut:
            self.decide(cut)  # it is true, and stating it once spares many splits
        return name

    def cut_for(self, options: frozenset[Option]) -> Fact | None:
        return staircase(self, options, self.found.vertex, self.exploration.budget)

    def _extend_point(self, name: str, value: int) -> None:
        self.found = Found({**self.found.point, name: value}, self.found.vertex)

    def _make_room(self, facts: int) -> None:
        if len(self.facts) + facts >= MAX_FACTS - 2:
            raise OutOfWork


def _is_generic(form: Form) -> bool:
    return any(GENERIC in x for x, _ in form)
