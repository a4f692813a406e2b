"""Designs on which the steps of an argument are guessed, before the prover has its say."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from qfverify.checker.errors import Unevaluable
from qfverify.checker.kernel.evaluate import evaluate
from qfverify.checker.kernel.tree import Node
from qfverify.checker.kernel.values import Scope, Value
from qfverify.checker.statement import Statement
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.names import FREQUENCIES
from qfverify.checker.theory.scopes import design_scope
from qfverify.language.trees import conjuncts

# The values of f0 to f3. The figures depend on f1 + f3 and f2, so those two range the furthest.
GRID = ((0, 1, 4), range(8), range(6), (0, 1, 3))
LONGEST = 80  # the n to which a design is followed that the assumption spells out


class Sample:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self._values: dict[Node, Value] = {}

    def __getitem__(self, node: Node) -> Value:
        if node not in self._values:
            self._values[node] = evaluate(node, self.scope)
        return self._values[node]


Samples = Sequence[Sample]


def samples_of(known: Theory, statement: Statement) -> list[Sample]:
    """They need not meet the assumption."""
    family = statement.family
    every = list(product(*GRID) if family.by_induction else _spelled_out(statement))
    designs = (marking.at(counts) for marking in family.markings() for counts in every)
    return [Sample(design_scope(design, known)) for design in designs if design.is_design()]


def where(samples: Samples, condition: Node) -> list[Sample]:
    return [sample for sample in samples if sample[condition]]


def common_value(samples: Samples, node: Node) -> Value | None:
    first = samples[0][node]
    return first if all(sample[node] == first for sample in samples) else None


def _spelled_out(statement: Statement) -> Iterator[tuple[int, ...]]:
    """The frequencies that the assumption gives in terms of n, with 0 for the others."""
    equations = [x.args for x in conjuncts(statement.assume) if x.symbols == ("==",)]
    given = {left.name: right for left, right in equations if right.names <= {"n"}}
    names = FREQUENCIES[statement.family.columns]
    for n in range(1, LONGEST):
        with suppress(Unevaluable):
            values = [evaluate(given[x], {"n": n}) if x in given else 0 for x in names]
            counts = tuple(x for x in values if isinstance(x, int) and x >= 0)
            if len(counts) == len(names) and sum(counts) == n:
                yield counts
