"""The certificate's own lemmas: the invariant tables from which it learns every design's figures.

A report calls them invariants, so that they are not taken for the lemmas of the paper.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from qfverify.checker.kernel.tree import OPTIMA, Node
from qfverify.checker.statement import Statement
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.lemmas import FRACTION_WORDS, OPTIMUM, Theory
from qfverify.checker.theory.members import HALVED
from qfverify.checker.theory.obligations import Marking
from qfverify.checker.theory.optima import Question, mark_cells
from qfverify.checker.theory.tables import Table
from qfverify.language.printer import plain_text
from qfverify.prover.lemmas import Lemma, Proof
from qfverify.report.content.argument import proof_size

KINDS = {"full": "whole design", "half": "half fraction"}
MARKS = ("Branch", "Dropped", "Twins")
PLAIN = (
    " The counts are those of the unmarked coordinates at each point up to sign, in some basis,"
    " with those of the added columns."
)
INDUCTIONS = {
    "vectors": (
        "Signed sums of all sets of columns",
        ("g", "Length", "Scale", "Sets"),
        "For a set e of the columns 3 to 2n+2, sum the product of its levels over the runs with "
        "each value of -v.u. That many sets have that length and the four sums ±4ⁿ · scale · g; "
        "all other sets have the sums 0.",
    ),
    "sumsets": (
        "Fewest columns that confine v.u",
        ("Subset of Z4", "Fewest columns"),
        "Fixing the levels of some of the columns 3 to 2n+2 confines -v.u to a subset of Z4. The "
        "table gives each subset that arises, and the fewest columns that leave exactly it.",
    ),
    "subsets": (
        "Signed sums of one set of columns",
        ("g", "Scale"),
        "For each single set e of the columns 3 to 2n+2, some row makes its four sums "
        "±4ⁿ · scale · g.",
    ),
}


@dataclass(frozen=True)
class Invariant:
    name: str
    known: Theory
    proof: Proof

    @property
    def family(self) -> Family:
        """That of the designs which it is about."""
        named = (x for x, word in FRACTION_WORDS.items() if word and self.name.startswith(word))
        return Family("half" if "half" in self.name else "full", next(named, Family.fraction))

    @property
    def anchor(self) -> str:
        return "invariant-" + self.name.replace(".", "").replace(" ", "-")

    @property
    def title(self) -> str:
        return self._description[0]

    @property
    def columns(self) -> tuple[str, ...]:
        return self._description[1]

    @property
    def meaning(self) -> str:
        induction = " The proof is by induction: the table holds for n = 0 and after each entry."
        return self._description[2] + induction * (self.name in INDUCTIONS)

    @property
    def groups(self) -> list[tuple[Node, list[tuple[Node, ...]]]]:
        """Each condition, and the cells of the rows that apply under it."""
        groups = self._table.groups
        return [(group.when, [_cells(row) for row in group.rows]) for group in groups]

    @property
    def proof_size(self) -> str:
        return proof_size(self.proof)

    @property
    def _table(self) -> Table:
        return self.known.table(self.name)

    @property
    def _description(self) -> tuple[str, tuple[str, ...], str]:
        if self.name in INDUCTIONS:
            return INDUCTIONS[self.name]
        family, *best, figure = self.name.removeprefix(FRACTION_WORDS[self.family.fraction]).split()
        kind = KINDS[family]
        if best:
            marking = self.family.markings(any_basis=True)[0]
            return (
                f"A {kind} with the best {figure}",
                _columns(marking),
                f"No {kind} with the same n is better in {figure} than this one."
                + PLAIN * marking.any_basis,
            )
        if figure == "words":
            columns = ("Length", "Aliasing index", "Words")
            return f"The words of a {kind}", columns, f"These are all the words of any {kind}."
        return f"The projectivity of a {kind}", ("Projectivity",), f"This holds for any {kind}."


@dataclass(frozen=True)
class FoundOptimum(Invariant):
    """The table of `best(x, given=p)`, `least(x, given=p)` or `some_design(p)`."""

    question: Question

    @property
    def family(self) -> Family:
        return Family("half" if self.question.halved else "full", self.question.fraction)

    @property
    def _table(self) -> Table:
        return self.known.answers[self.question]

    @property
    def _description(self) -> tuple[str, tuple[str, ...], str]:
        kind, marking = KINDS[self.family.name], self.question.markings()[0]
        values = "".join(f" at {name} = {value}" for name, value in self.question.variables)
        return (
            f"A {kind} for {plain_text(self.question.optimum)}{values}",
            _columns(marking),
            f"This {kind} meets the condition, and none with the same n that meets it is better. "
            "Where no row applies, none meets it." + PLAIN * marking.any_basis,
        )


def invariants_of(known: Theory, lemmas: Iterable[Lemma]) -> dict[str, Invariant]:
    invariants: dict[str, Invariant] = {}
    for name, _, proof, question in lemmas:
        if question:
            label = _label(known, question)
            invariants[label] = FoundOptimum(label, known, proof, question)
        else:
            invariants[name] = Invariant(name, known, proof)
    return invariants


def optima_read_by(known: Theory, statement: Statement) -> list[str]:
    nodes = (*statement.assume.walk(), *statement.written.walk())
    optima = [node for node in nodes if node.op in OPTIMA]
    conditions = [node.args[-1] for node in optima if node.op == "some_design"]
    return [
        _label(known, question)
        for question in known.answers
        if question.fraction == statement.family.fraction
        and question.halved in HALVED.get(statement.family.name, ())
        and (question.optimum in optima or question.optimum.args[-1] in conditions)
    ]


def _label(known: Theory, question: Question) -> str:
    return f"{OPTIMUM} no. {list(known.answers).index(question) + 1}"


def _columns(marking: Marking) -> tuple[str, ...]:
    return *marking.unknowns, *MARKS[: len(mark_cells(marking.at([])))]


def read_by_invariant(name: str) -> set[str]:
    """The invariants that the proof of this one reads."""
    match name.split():
        case ["eighth" | "sixteenth", *_]:
            return set()
        case [family, "best", criterion]:
            return {f"{family} {'projectivity' if criterion == 'projectivity' else 'words'}"}
        case [_, figure]:
            return {"vectors" if figure == "words" else "sumsets"}
    return set()


def read_by_statement(statement: Statement) -> set[str]:
    """The invariants that evaluating a statement can read."""
    kind, fraction = statement.family.name, statement.family.fraction
    if kind == "subsets":
        return {"subsets"}
    families: Iterable[str] = KINDS if kind == "both" else [kind]
    needed = set()
    for row in statement.mentioned:
        if row.of == "regular" or not (row.figure or row.criterion):
            continue
        table = "projectivity" if "projectivity" in (row.figure, row.criterion) else "words"
        for family in ["full"] if row.of == "parent" else families:
            if statement.family.by_induction:
                needed.add(f"{family} {table}")
            if row.criterion:
                needed.add(f"{FRACTION_WORDS[fraction]}{family} best {row.criterion}")
    return needed


def _cells(row: Node) -> tuple[Node, ...]:
    return row.args if row.op == "tuple" else (row,)
