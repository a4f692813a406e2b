"""The certificate's own lemmas: the invariant tables from which it learns every design's figures.

A report calls them invariants, so that they are not taken for the lemmas of the paper.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from qfverify.checker.kernel.tree import Node
from qfverify.checker.statement import Statement
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.lemmas import FRACTION_WORDS, Theory
from qfverify.checker.theory.optima import mark_cells
from qfverify.prover.lemmas import Proof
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
        return "invariant-" + self.name.replace(" ", "-")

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
        groups = self.known.table(self.name).groups
        return [(group.when, [_cells(row) for row in group.rows]) for group in groups]

    @property
    def proof_size(self) -> str:
        return proof_size(self.proof)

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
                (*marking.unknowns, *MARKS[: len(mark_cells(marking.at([])))]),
                f"No {kind} with the same n is better in {figure} than this one."
                + PLAIN * marking.any_basis,
            )
        if figure == "words":
            columns = ("Length", "Aliasing index", "Words")
            return f"The words of a {kind}", columns, f"These are all the words of any {kind}."
        return f"The projectivity of a {kind}", ("Projectivity",), f"This holds for any {kind}."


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
    for row in statement.names:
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
