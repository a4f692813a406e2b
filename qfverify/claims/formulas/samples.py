"""Designs on which a formula is shaped, before it is proved."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import compress
from random import Random

from qfverify.checker.errors import TooLarge, Unevaluable
from qfverify.checker.kernel import work
from qfverify.checker.kernel.evaluate import evaluate
from qfverify.checker.kernel.tree import Node
from qfverify.checker.kernel.values import Scope, Value
from qfverify.checker.statement import Statement
from qfverify.checker.theory.classes import DesignClass, class_of
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import Member
from qfverify.checker.theory.scopes import design_scope
from qfverify.claims.formulas.lengths import at_every_length, lines_in
from qfverify.claims.status import no_value
from qfverify.evidence.batch import Batch, NotInBatch
from qfverify.evidence.draws import random_member
from qfverify.language.trees import compared

SIZES = [*range(1, 7)] * 25 + [*range(1, 62)] * 4
SAMPLE_WORK = 200  # to set up a design, beside what evaluating on it counts


class Samples:
    """Those that meet the assumption, with the expression's value at each."""

    def __init__(self, known: Theory, asked: Statement, members: Iterable[Member]) -> None:
        self.known = known
        self.asked = asked
        self.values: list[Value] = []
        self._batch = Batch([])
        self._seen: set[DesignClass] = set()
        random = Random(0)
        drawn = [random_member(random, n, asked.family) for n in SIZES]
        self.add(sorted([*members, *drawn], key=Member.order))

    @property
    def everything(self) -> int:
        return (1 << len(self.values)) - 1

    def add(self, members: Iterable[Member]) -> bool:
        """Whether any was new."""
        scopes = list(self._batch.scopes)
        for member in members:
            if (design := class_of(member)) in self._seen:
                continue
            self._seen.add(design)
            work.spend(SAMPLE_WORK)
            scope = design_scope(design, self.known)
            try:
                if self.asked.applies(scope):
                    value_of = lines_in if self.asked.written.variables else evaluate
                    self.values.append(value_of(self.asked.written, scope))
                    scopes.append(scope)
            except TooLarge:
                continue
            except Unevaluable as error:
                raise no_value("the expression", error, member) from None
        is_new = len(scopes) > len(self._batch.scopes)
        self._batch = Batch(scopes)
        return is_new

    def where_true(self, literal: Node) -> int:
        return _mask(value is True for value in self._evaluated(literal))

    def where_right(self, value: Node) -> int:
        subject = self.asked.written
        if subject.variables:
            return self.where_true(at_every_length(subject, compared(subject, "==", value)))
        return _mask(x == y for x, y in zip(self._evaluated(value), self.values, strict=True))

    def _evaluated(self, tree: Node) -> list[Value | None]:
        work.spend(1 + len(self.values) // 4)
        with suppress(NotInBatch):
            return self._batch.values(tree)
        return [_value(tree, scope) for scope in self._batch.scopes]


def _value(tree: Node, scope: Scope) -> Value | None:
    with suppress(Unevaluable):
        return evaluate(tree, scope)
    return None


def _mask(answers: Iterable[bool]) -> int:
    listed = list(answers)
    return sum(1 << place for place in compress(range(len(listed)), listed))
