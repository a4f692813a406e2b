"""The formula of a figure, or where a condition holds. Only its proof is trusted."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import combinations

from qfverify.checker.errors import Malformed, Unevaluable
from qfverify.checker.kernel.evaluate import applied
from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.checker.kernel.values import Ratio
from qfverify.checker.statement import Statement
from qfverify.checker.theory.codes import unsigned
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.names import FREQUENCIES
from qfverify.claims.claim import Claim
from qfverify.claims.formulas.best import BestDesign, best_designs
from qfverify.claims.formulas.leaves import Leaf, leaves_of
from qfverify.claims.formulas.merging import FormulaCase, merged
from qfverify.claims.formulas.samples import Samples
from qfverify.claims.formulas.theorems import by_the_theorems, spelled_out
from qfverify.claims.suite import Run, run_claims
from qfverify.claims.verdict import Status
from qfverify.effort import EFFORT
from qfverify.errors import InputError
from qfverify.evidence.sweep import Progress, Silent
from qfverify.language.printer import length_of, plain_text
from qfverify.language.terms import ODD_ENTRIES, Unwritable, Writer, linear_form
from qfverify.language.trees import (
    FALSE,
    all_of,
    binary,
    compared,
    constant,
    is_condition,
    linear_of,
    named,
    negated,
)
from qfverify.prover.attempt import attempt
from qfverify.prover.lemmas import ProvingTheory
from qfverify.prover.work import Budget, OutOfWork, evaluation_limit

ID = "formula"
ABBREVIATIONS = ("n", "k1", "k2", "factors")
PLAIN_NAMES = {*ABBREVIATIONS, "rho"}.union(*FREQUENCIES.values())
N = named("n")
USUAL = (ODD_ENTRIES, *map(named, ("f2", "f0", "f1", "f3")), N)
COMPARED = [
    (named("k1"), named("k2")),
    *((binary(N, "%", 3), constant(residue)) for residue in range(3)),
    *((named("f2"), binary(binary(N, "+", i) if i else N, "//", 3)) for i in range(3)),
]
COMMON = 6  # values of the samples that are tried as constants
SHORT = 90  # characters of a condition that is worth telling unasked
MOST_FACTS = 300
FEW_BRANCHES = 6  # sets of so many are tried too


@dataclass(frozen=True)
class Search:
    rounds: int
    work: int


FULL_SEARCH = Search(rounds=30, work=1_500_000)
ROUNDS_IN_PASSING = 4


@dataclass(frozen=True)
class Derivation:
    """Without a `run` there is no formula, and `obstacle` says why."""

    asked: Statement  # with the expression in place of a conclusion
    status: Status
    cases: list[FormulaCase] = field(default_factory=list)
    best: list[BestDesign] = field(default_factory=list)
    run: Run | None = None
    obstacle: str = ""


def derive(asked: Statement, progress: Progress | None = None) -> Derivation:
    progress = progress or Silent()
    progress.stage("Deriving")
    fraction = asked.family.fraction
    try:
        with evaluation_limit(EFFORT[fraction].proof_work):
            cases = _cases(asked, FULL_SEARCH)
    except Unevaluable as error:
        return Derivation(asked, "undecided", obstacle=str(error))
    if cases is None:
        return Derivation(asked, "undecided", obstacle="no short formula was found")
    cases = cases or [FormulaCase(TRUE, FALSE if is_condition(asked.written) else constant(0))]
    if _as_checked(asked, cases) is None:
        return Derivation(asked, "undecided", obstacle="the formula passes the limit on length")
    best = best_designs(asked)
    claims = [_claim(asked, cases), *(design.claim for design in best)]
    run = run_claims(claims, max_n=EFFORT[fraction].formula_n, progress=progress)
    verdict, *others = run.verdicts
    if verdict.status in ("vacuous", "refuted"):
        return Derivation(asked, "vacuous" if verdict.proof else "undecided")
    proved = [x for x, other in zip(best, others, strict=True) if other.status == "proved"]
    return Derivation(asked, verdict.status, cases, proved, run, verdict.evidence.obstacle)


def holds_when(claim: Claim) -> Node | None:
    """Exactly where a refuted statement about figures does hold, if that is short and proved."""
    asked = claim.parsed
    family = asked.family
    is_plain = asked.written.names <= PLAIN_NAMES | {"branch"}
    in_passing = Search(ROUNDS_IN_PASSING, EFFORT[family.fraction].passing_work)
    if is_plain or asked.exists or family.v or not family.of_designs or not in_passing.work:
        return None
    with suppress(Unevaluable, InputError), evaluation_limit(in_passing.work):
        if cases := _cases(asked, in_passing):
            when = next((case.when for case in cases if case.value == TRUE), FALSE)
            if length_of(when) > SHORT:
                return None
            if (
                run_claims([_claim(asked, cases)], max_n=2, argue=False).verdicts[0].status
                == "proved"
            ):
                return when
    return None


def _claim(asked: Statement, cases: list[FormulaCase]) -> Claim:
    """Exactly one case applies, and its value is the expression's."""
    subject = asked.written
    equations = [compared(subject, "==", case.value) for case in cases]
    if is_condition(subject):
        equations = [subject if case.value == TRUE else negated(subject) for case in cases]
    written = equations[0]
    if cases[0].when != TRUE:
        chain = FALSE
        for equation, case in reversed(list(zip(equations, cases, strict=True))):
            chain = Node("if", (case.when, equation, chain))
        count = reduce(lambda total, when: binary(total, "+", when), (x.when for x in cases))
        written = all_of([chain, compared(count, "==", 1)])
    title = f"The formula for {plain_text(subject)}"
    return Claim.stating(replace(asked, written=written), ID, title)


def _as_checked(asked: Statement, cases: list[FormulaCase]) -> Statement | None:
    """None if it passes a limit of the checker's."""
    with suppress(Malformed):
        return _claim(asked, cases).parsed
    return None


def _cases(asked: Statement, search: Search) -> list[FormulaCase] | None:
    """None if no formula was found, and no case if no design meets the assumption."""
    known = ProvingTheory()
    spelled = by_the_theorems(asked, PLAIN_NAMES)
    try:
        leaves = leaves_of(known, asked, Budget(search.work // (4 if spelled else 1)))
        cases = _shaped(known, asked, leaves, search) if leaves else []
    except (OutOfWork, Unwritable):
        cases = None
    except Unevaluable:
        if spelled is None:
            raise
        cases = None
    if cases is not None or spelled is None:
        return cases
    if is_condition(spelled):
        return [FormulaCase(spelled, TRUE), FormulaCase(negated(spelled), FALSE)]
    return [FormulaCase(TRUE, spelled)]


def _shaped(
    known: Theory, asked: Statement, leaves: list[Leaf], search: Search
) -> list[FormulaCase] | None:
    """Each guess that the prover refutes gives one more sample."""
    samples = Samples(known, asked, [leaf.member for leaf in leaves if leaf.member])
    writers = list(map(_writer, leaves))
    pairs = zip(writers, leaves, strict=True)
    values = list(dict.fromkeys(w.value(x.value) for w, x in pairs if x.value is not None))
    values += [constant(value) for value, _ in Counter(samples.values).most_common(COMMON)]
    if not is_condition(asked.written) and asked.written.names <= PLAIN_NAMES:
        values.append(spelled_out(asked.written, asked.family.columns))
    literals = list(dict.fromkeys([*_usual(asked.family), *_literals(writers)]))
    for _ in range(search.rounds):
        right = {value: samples.where_right(value) for value in values}
        masks = {literal: samples.where_true(literal) for literal in literals}
        cases = merged(right, masks, samples.everything)
        if not cases:
            return None
        if not any(isinstance(leaf.value, Ratio) for leaf in leaves):  # a `min` takes none
            cases = _in_one(cases, samples) or cases
        statement = _as_checked(asked, cases)
        if statement is None:
            return None
        tried = attempt(
            known, statement, statement.holds, None if search is FULL_SEARCH else search.work
        )
        if not tried.failure:
            return cases if tried.proof or search is FULL_SEARCH else None
        if not samples.add([tried.failure]):
            return None
    return None


def _writer(leaf: Leaf) -> Writer:
    """It has the paper's abbreviations."""
    names = [x for x in ABBREVIATIONS if x in leaf.scope]
    forms = [(named(x), linear_form(applied(leaf.scope[x], []))) for x in names]
    if ODD_ENTRIES.names <= leaf.scope.keys():
        forms.append((ODD_ENTRIES, tuple(linear_of(ODD_ENTRIES).items())))
    return Writer(leaf.case, tuple(forms))


def _in_one(cases: list[FormulaCase], samples: Samples) -> list[FormulaCase] | None:
    """Two cases that only choose the smaller or the larger of their values."""
    if len(cases) == 2 and not is_condition(cases[0].value):
        for extreme in ("min", "max"):
            value = Node(extreme, (cases[0].value, cases[1].value))
            if samples.where_right(value) == samples.everything:
                return [FormulaCase(TRUE, value)]
    return None


def _literals(writers: list[Writer]) -> Iterator[Node]:
    seen: set[object] = set()
    for writer in writers:
        for fact in writer.case.facts:
            # What a defined unknown means differs from case to case.
            meanings = [(writer.quotients.get(x), writer.leasts.get(x)) for x, _ in fact.form]
            key = fact, *meanings
            if key not in seen and len(seen) < MOST_FACTS and not any(x for _, x in meanings):
                seen.add(key)
                with suppress(Unwritable):
                    yield from writer.literals(fact)


def _usual(family: Family) -> Iterator[Node]:
    """The conditions that an author would try first."""
    names = family.names().keys()
    for subject in USUAL:
        for bound in (0, 1, 2) if subject.names <= names else ():
            yield from (compared(subject, x, bound) for x in ("==", ">", "<=", "!="))
    for left, right in COMPARED if "k1" in names else ():
        yield from (compared(left, x, right) for x in (">=", "<", "==", ">", "<=", "!="))
    every = [marking.marks for marking in family.markings()]
    if "branch" in names:
        halves_first = sorted(every, key=lambda marks: marks.branch is None)
        branches = list(dict.fromkeys(marks.branch_value() for marks in halves_first))
        yield from (compared(named("branch"), "==", constant(x)) for x in branches)
        for size in range(2, 5) if len(branches) <= FEW_BRANCHES else ():
            for chosen in combinations(branches, size):
                yield compared(named("branch"), "in", constant(chosen))
        yield from (compared(named("branch"), "!=", constant(x)) for x in branches)
    for h in sorted({unsigned(marks.dropped) for marks in every if marks.dropped}):
        yield from (compared(named("dropped"), x, constant(h)) for x in ("==", "!="))
    for flag in map(named, sorted({"twins", "same_side"} & names, reverse=True)):
        yield from (flag, negated(flag))
