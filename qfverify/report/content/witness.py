"""Why a statement fails at its witness, worked out by the checker's own evaluator."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice

from qfverify.checker.kernel.evaluate import evaluate, truth
from qfverify.checker.kernel.terms import Number
from qfverify.checker.kernel.tree import Node
from qfverify.checker.kernel.values import Scope, Value
from qfverify.checker.statement import Statement
from qfverify.checker.theory.classes import class_of
from qfverify.checker.theory.figures import Figures
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import Member
from qfverify.language.printer import plain_text
from qfverify.language.trees import conjuncts, named
from qfverify.report.content.reasons import UNKNOWN, reasons_for
from qfverify.report.content.wording import exact, member_text, value_text

MOST_FAILURES, MOST_RUNS = 4, 8


@dataclass(frozen=True)
class Failure:
    """Reads as "`subject` is `verdict`". `part` is the conclusion's conjunct that it breaks."""

    part: Node
    subject: Node
    verdict: str
    criterion: str

    def __str__(self) -> str:
        return f"{plain_text(self.subject)} is {self.verdict}"


@dataclass(frozen=True)
class Witness:
    known: Theory
    statement: Statement
    member: Member
    only_n: bool
    """The statement is about n alone, so the design that carries it is beside the point."""

    def __str__(self) -> str:
        return f"n = {self.member.n:,}" if self.only_n else member_text(self.member)

    @property
    def brief(self) -> str:
        where = self if self.only_n else member_text(self.member, ", column")
        return f"at {where}, {' and '.join(map(str, self.reasons))}"

    @property
    def _is_design(self) -> bool:
        return self.statement.family.of_designs and not self.only_n

    @cached_property
    def scope(self) -> Scope:
        scopes = self.statement.family.scopes_at(self.known, self.member)
        return next(scope for scope in scopes if not self.statement.holds(scope))

    @cached_property
    def failures(self) -> list[Failure]:
        return list(islice(self._failures(), MOST_FAILURES))

    @property
    def reasons(self) -> list[Failure]:
        """Those failures that make the first false conjunct so, which is enough."""
        return [failure for failure in self.failures if failure.part is self.failures[0].part]

    @property
    def figures(self) -> list[tuple[str, str]]:
        """Those of the design's figures that the certificate's invariants give."""
        if not self._is_design:
            return []
        found = figures_in(self.scope, ("runs", "factors", "resolution", "projectivity"))
        with suppress(*UNKNOWN):
            found["pattern"] = pattern_text(self._own.pattern)
        return [(name, value_text(value)) for name, value in found.items()]

    @property
    def rivals(self) -> list[str]:
        """For each criterion that the witness is not best in, its figure and a better one."""
        found = []
        for criterion in (failure.criterion for failure in self.failures):
            if criterion:
                best = self.known.optimum(class_of(self.member), criterion)
                ours, theirs = (criterion_text(x, criterion) for x in (self._own, best))
                found.append(f"this design has {ours}; another has {theirs}")
        return found

    @property
    def matrix(self) -> tuple[list[int], list[list[int]]] | None:
        """The column numbers and the runs of a design that is small enough to check by eye."""
        member = self.member
        if not self._is_design or 4**member.n > MOST_RUNS * (2 if member.branch_column else 1):
            return None
        from qfverify.designs.codes import matrix_of

        columns = range(1, 2 * len(member.coordinates()) + 1)
        kept = [c for c in columns if c not in (member.branch_column, member.dropped_column)]
        return kept, matrix_of(member).tolist()

    @property
    def _own(self) -> Figures:
        return self.known.figures(class_of(self.member))

    def _failures(self) -> Iterator[Failure]:
        for part in conjuncts(self.statement.conclusion):
            with suppress(*UNKNOWN):
                for reason in () if truth(part, self.scope) else reasons_for(part, self.scope):
                    yield Failure(part, *reason.in_brief(), reason.criterion)


def pattern_text(pattern: Iterable[tuple[Number, Number]]) -> str:
    """From the terms (k, A_k) in any order. Those of equal length add up."""
    totals: dict[Fraction, Number] = {}
    for length, amount in pattern:
        totals[exact(length)] = totals.get(exact(length), 0) + amount
    return ", ".join(f"A{k} = {value_text(totals[k])}" for k in sorted(totals))


def figures_in(scope: Scope, names: Iterable[str]) -> dict[str, Value]:
    """The value of each of these names that has one here."""
    found = {}
    for name in names:
        with suppress(*UNKNOWN):
            found[name] = evaluate(named(name), scope)
    return found


def criterion_text(figures: Figures, criterion: str) -> str:
    if criterion == "aberration":
        return pattern_text(figures.pattern)
    return value_text(getattr(figures, criterion))
