"""The few sums of unknowns on which the nonlinear facts of a case depend.

Unknowns that play the same part in those facts, as all frequencies do in n*n, count as one. What is
then shown of the sums is *lifted* to the case, by writing each sum out.
"""

from collections.abc import Iterable, Mapping, Sequence
from math import gcd

from qfverify.checker.errors import Json
from qfverify.checker.kernel.cases import Fact
from qfverify.checker.kernel.monomials import Form, Monomial, form_of
from qfverify.checker.kernel.terms import MAX_PARTS
from qfverify.prover.integers import Empty
from qfverify.prover.products.polynomials import exponents, monomial, substituted
from qfverify.prover.trees import Derived, Farkas, Split, Tree
from qfverify.prover.work import Budget, OutOfWork


class Sums:
    def __init__(
        self, unknowns: Sequence[str], facts: Sequence[Fact], apart: Sequence[str], budget: Budget
    ) -> None:
        """Each unknown of `apart` is a sum by itself, though the facts may not have it."""
        self.budget = budget
        budget.spend(sum(len(form) for form, _ in facts))
        parts = _parts(facts) | {x: (x,) for x in apart}
        alike: dict[object, list[str]] = {}
        for x in unknowns:
            if x in parts:
                alike.setdefault(parts[x], []).append(x)
        self.members = {f"y{i}": members for i, members in enumerate(alike.values())}
        self._lifted: dict[Form, Form] = {}
        self.nonlinear = tuple(sorted({self._lowered(fact) for fact in facts}))

    def _lowered(self, fact: Fact) -> Fact:
        """A sum's first member stands for it, and the others are 0."""
        first = {members[0]: y for y, members in self.members.items()}
        coefficients = {}
        for name, c in fact.form:
            factors, exponent = monomial(name)
            if all(x in first for x in factors):
                lowered = form_of({first[x]: d for x, d in exponent if x in first})
                coefficients[Monomial(tuple(sorted(first[x] for x in factors)), lowered).name()] = c
        self._lifted[form_of(coefficients)] = fact.form
        return Fact(form_of(coefficients), fact.bound)

    def consequence(self, multipliers: Mapping[Fact, int]) -> tuple[Fact, Empty] | None:
        """What this sum of linear facts says of the sums, with a refutation of the opposite."""
        total: dict[str, int] = {}
        for (form, _), times in multipliers.items():
            for x, c in form:
                total[x] = total.get(x, 0) + times * c
        largest = {
            y: max([total.pop(x, 0) for x in members]) for y, members in self.members.items()
        }
        if any(c > 0 for c in total.values()):
            return None
        fact = Fact.of(largest, sum(times * bound for (_, bound), times in multipliers.items()))
        opposite = self.fact(fact).negation()
        farkas = Farkas({**multipliers, opposite: gcd(*largest.values()) or 1})
        return fact, Empty(farkas, frozenset(farkas.multipliers))

    def form(self, form: Form) -> Form:
        if form not in self._lifted:
            values = {y: dict.fromkeys(members, 1) for y, members in self.members.items()}
            lifted = form_of(substituted({self._power(x): c for x, c in form}, values))
            self.budget.spend(2 + len(lifted) // 3)
            if len(lifted) >= MAX_PARTS:
                raise OutOfWork
            self._lifted[form] = lifted
        return self._lifted[form]

    def fact(self, fact: Fact) -> Fact:
        return Fact(self.form(fact.form), fact.bound)

    def tree(self, tree: Tree) -> Tree:
        if isinstance(tree, Farkas):
            return Farkas({self.fact(fact): times for fact, times in tree.multipliers.items()})
        if isinstance(tree, Split):
            sides = self.tree(tree.where_true), self.tree(tree.where_false)
            return Split(self.fact(tree.fact), *sides)
        assert isinstance(tree, Derived)
        kind, *operands = tree.step
        step = (kind, *map(self._operand, operands))
        return Derived(step, tuple(map(self.fact, tree.facts)), self.tree(tree.then))

    def _operand(self, operand: Json) -> Json:
        if isinstance(operand, Fact):
            return self.fact(operand)
        if isinstance(operand, tuple):
            return dict(self.form(operand))
        return self._power(operand) if isinstance(operand, str) else operand

    def _power(self, name: str) -> str:
        """The monomial with its exponent written out."""
        factors, exponent = monomial(name)
        lifted = form_of({x: c for y, c in exponent for x in self.members[y]})
        return Monomial(factors, lifted).name()


def _parts(facts: Iterable[Fact]) -> dict[str, object]:
    """For each unknown, the facts' derivatives by it, and its coefficients in the exponents."""
    parts: dict[str, dict[object, int]] = {}
    for place, fact in enumerate(facts):
        for name, c in fact.form:
            factors, exponent = monomial(name)
            for i, x in enumerate(factors):
                key = place, factors[:i] + factors[i + 1 :], exponent
                part = parts.setdefault(x, {})
                part[key] = part.get(key, 0) + c
        for exponent in exponents([fact]):
            for x, c in exponent:
                parts.setdefault(x, {})[exponent] = c
    return {x: frozenset(part.items()) for x, part in parts.items()}
