"""Answers in n alone: an optimum row by row with its designs, or the n at which something holds."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from qfverify.checker.errors import Undefined, Unevaluable
from qfverify.checker.kernel.evaluate import evaluate, truth
from qfverify.checker.kernel.terms import Number
from qfverify.checker.kernel.tree import OPTIMA, TRUE, Node
from qfverify.checker.kernel.values import Value
from qfverify.checker.statement import Statement
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.members import HALVED
from qfverify.checker.theory.names import ROWS, Reads
from qfverify.checker.theory.optima import Question
from qfverify.checker.theory.scopes import design_scope
from qfverify.claims.claim import Claim
from qfverify.claims.formulas.merging import FormulaCase
from qfverify.claims.formulas.progressions import Piece, pieces_of
from qfverify.claims.formulas.sizes import cases_of, condition_of, in_n
from qfverify.claims.loading import paper_claims
from qfverify.language.terms import Unwritable
from qfverify.language.trees import (
    FALSE,
    all_of,
    any_of,
    compared,
    conjuncts,
    constant,
    is_condition,
    named,
    negated,
)
from qfverify.prover.lemmas import ProvingTheory
from qfverify.prover.optimum import OptimumRow, in_frequencies
from qfverify.prover.optimum_files import Optimum, lemma_rows, theorem_rows

MOST_ROWS = 400
SMALL_N = 12


class TheoremRow(NamedTuple):
    """The value at n = first + period*t, and for an optimum a design that has it."""

    family: str
    piece: Piece
    design: OptimumRow | None = None
    status: str = ""  # `proved` or `found`, where the rows differ in that


class SmallValue(NamedTuple):
    family: str
    n: int
    value: Value | None


@dataclass(frozen=True)
class SizeAnswer:
    """The `cases` are to be proved under `assume`, and where none applies, `otherwise` is.

    The `claims` say that each design of the `rows` is a best one.
    """

    assume: Node
    cases: list[FormulaCase]
    otherwise: Node = FALSE
    rows: list[TheoremRow] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)


def is_of_the_size(tree: Node) -> bool:
    return not tree.variables and all(ROWS[name].reads is Reads.SIZE for name in tree.names)


def has_an_optimum(tree: Node) -> bool:
    return any(ROWS[name].of == "best" for name in tree.names)


def is_an_optimum(tree: Node) -> bool:
    return tree.op in ("best", "least") or (tree.op == "name" and ROWS[tree.name].of == "best")


def is_a_flag(tree: Node) -> bool:
    """Such as `min_aberration`."""
    return tree.op == "name" and not ROWS[tree.name].of and bool(ROWS[tree.name].criterion)


def conditions_of(row: OptimumRow) -> list[Node]:
    """Those that give its design, in t. The frequencies that they do not name are 0."""
    # The order is public: `derive --json` prints them as one text.
    return row.frequencies + row.marks if row.base.by_induction else row.marks + row.frequencies


def size_answer(known: ProvingTheory, asked: Statement) -> SizeAnswer:
    """Of an expression that `is_of_the_size`, or `is_a_flag`. It is a guess until it is proved."""
    subject = asked.written
    assume = all_of(filter(is_of_the_size, conjuncts(asked.assume)))
    families = [_Sizes(known, replace(asked, assume=assume), x) for x in _families(asked.family)]
    rows = [row for family in families for row in family.rows()]
    if len(rows) > MOST_ROWS:
        raise Unwritable
    cases = _joined({family.family.name: family.cases(rows) for family in families})
    if is_condition(subject):
        cases.sort(key=lambda case: case.value == FALSE)
    if is_condition(subject) and not is_a_flag(subject):
        return SizeAnswer(assume, cases)
    otherwise = FALSE
    if subject.op in OPTIMA and subject.args[-1] != TRUE:
        otherwise = negated(Node("some_design", subject.args[-1:]))
    claims = [claim for family in families for claim in family.claims(rows)]
    return SizeAnswer(assume, cases, otherwise, rows, claims)


def small_values(known: ProvingTheory, asked: Statement) -> list[SmallValue]:
    """From every design of each n, for as long as they are few enough."""
    values = []
    for family in _families(asked.family):
        sizes = _Sizes(known, replace(asked, assume=TRUE), family)
        with suppress(Unevaluable):
            for n in range(1, SMALL_N + 1):
                values.append(SmallValue(family.name, n, sizes.value_or_none(n)))
    return values


def _families(family: Family) -> list[Family]:
    return [Family("half" if x else "full", family.fraction) for x in HALVED[family.name]]


def _joined(cases: dict[str, list[FormulaCase]]) -> list[FormulaCase]:
    """Those of whole designs and of halves."""
    first, *others = cases.values()
    if all(other == first for other in others):
        return first
    by_value: dict[Node, list[Node]] = {}
    for family, own in cases.items():
        is_such = compared(named("branch"), "==" if family == "full" else "!=", constant("none"))
        for case in own:
            by_value.setdefault(case.value, []).append(all_of([is_such, *conjuncts(case.when)]))
    return [FormulaCase(any_of(whens), value) for value, whens in by_value.items()]


class _Sizes:
    """The question, of the whole designs alone or of the halves alone."""

    def __init__(self, known: ProvingTheory, asked: Statement, family: Family) -> None:
        self.known = known
        self.subject = asked.written
        self.assume = asked.assume
        self.family = family
        self.design = family.markings()[0].at(())
        self.is_flag = is_a_flag(self.subject)

    def rows(self) -> Iterator[TheoremRow]:
        for piece in pieces_of(self._value_and_row):
            value = piece.value.args[0]
            value = self._flag_condition(value) if self.is_flag else value
            row = next((row for row in self._table if row.covers(piece.first)), None)
            design = row and row.thinned(piece.first, piece.period)
            yield TheoremRow(self.family.name, replace(piece, value=value), design)

    def cases(self, rows: list[TheoremRow]) -> list[FormulaCase]:
        pieces = [row.piece for row in rows if row.family == self.family.name]
        if self.is_flag:
            when = any_of(
                all_of([*conjuncts(x.when), *conjuncts(in_n(x, x.value))]) for x in pieces
            )
            return [FormulaCase(when, TRUE), FormulaCase(negated(when), FALSE)]
        cases = cases_of(pieces)
        assumed = pieces_of(lambda n: self._is_assumed(n) or None)
        if len(cases) == 1 and cases[0].when == condition_of(assumed):
            return [cases[0]._replace(when=TRUE)]
        return cases

    def claims(self, rows: list[TheoremRow]) -> Iterator[Claim]:
        """A row that is shipped with its figure has a claim already, and a proof."""
        if not self._table:
            return
        shipped: dict[OptimumRow, Claim] = {}
        if optimum := self._shipped():
            ids = {row: row.claims[0] for row in theorem_rows(optimum) if row.figure}
            claims = {claim.id: claim for claim in paper_claims(optimum.fraction)} if ids else {}
            shipped = {row: claims[ids[row]] for row in ids}
        designs = [x.design for x in rows if x.design and x.family == self.family.name]
        for number, row in enumerate(designs, 1):
            assume = all_of([*conjuncts(row.when), *map(row.in_n, conditions_of(row))])
            statement = Statement(self.family, assume, self._is_best())
            yield shipped.get(row) or Claim.stating(statement, f"best-{self.family.name}-{number}")

    def value_or_none(self, n: Number) -> Value | None:
        with suppress(Undefined):
            return evaluate(self.subject, design_scope(self._of_size(n), self.known))
        return None

    def _value_and_row(self, n: Number) -> Value | None:
        """With the place of its row in the table, so that no piece straddles two rows."""
        if not self._is_assumed(n):
            return None
        if not self.is_flag and not is_an_optimum(self.subject):
            return (evaluate(self.subject, design_scope(self._of_size(n), self.known)),)
        value = self._best_figure(n) if self.is_flag else self.value_or_none(n)
        if value is None:
            return None
        return value, next((i for i, x in enumerate(self._table) if truth(x.when, {"n": n})), 0)

    def _best_figure(self, n: Number) -> Value:
        criterion = ROWS[self.subject.name].criterion
        best = self.known.optimum(self._of_size(n), criterion)
        if criterion != "aberration":
            return best.resolution if criterion == "resolution" else best.projectivity
        lengths = sorted(term.length for term in best.pattern)
        distinct = [k for i, k in enumerate(lengths) if not i or k != lengths[i - 1]]
        return best.strength, *((k, best.a(k)) for k in distinct if best.a(k) != 0)

    def _flag_condition(self, best: Node) -> Node:
        criterion = ROWS[self.subject.name].criterion
        if criterion != "aberration":
            return compared(named(criterion), "==", best)
        strength, *terms = best.args
        pattern = (compared(named("A", term.args[0]), "==", term.args[1]) for term in terms)
        return all_of([compared(named("strength"), "==", strength), *pattern])

    def _is_best(self) -> Node:
        if self.is_flag:
            return self.subject
        if optimum := self._shipped():
            return named(f"max_{optimum.criterion}")
        objective, condition = self.subject.args
        return all_of([*conjuncts(condition), compared(objective, "==", self.subject)])

    def _shipped(self) -> Optimum | None:
        if self.subject.op != "name" or not ROWS[self.subject.name].criterion:
            return None
        return Optimum(self.family.fraction, self.family.name, ROWS[self.subject.name].criterion)

    @cached_property
    def _table(self) -> list[OptimumRow]:
        return in_frequencies(self._found_rows())

    def _found_rows(self) -> list[OptimumRow]:
        if optimum := self._shipped():
            return lemma_rows(optimum)
        if not is_an_optimum(self.subject):
            return []
        question = Question(self.family.fraction, self.design.halved, self.subject)
        answer = self.known.answering(question) and self.known.found[question]
        return answer.rows if answer else []

    def _is_assumed(self, n: Number) -> bool:
        return truth(self.assume, design_scope(self._of_size(n), self.known))

    def _of_size(self, n: Number) -> DesignClass:
        return self.design.resized(n)
