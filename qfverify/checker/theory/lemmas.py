"""The lemmas: tables that a certificate offers and must prove, and the figures that they give."""

from collections.abc import Callable
from functools import partial

from ..errors import Json, Malformed, Rejected, field, require
from ..kernel.proofs import Obligation, check_proofs, for_all
from ..kernel.terms import Number, round_down
from ..kernel.tree import VERSION
from ..kernel.values import Value
from . import dual, gaps, induction, symmetry
from .classes import DesignClass
from .codes import Point
from .figures import CRITERIA, Figures, Landmark, Words, regular_figures
from .members import Marks
from .names import DESIGNS, FREQUENCIES, HALVES, SUBSETS, names_with, vocabulary_of
from .obligations import PLAIN_COUNTS, DesignGoal, markings, over_classes
from .parts import TALLY, tally_scope
from .tables import WRONG_CELL, Table, integers_cell, number_cell

FRACTION_WORDS = {4: "", 8: "eighth ", 16: "sixteenth "}


def lemma_name(design: DesignClass, subject: str) -> str:
    """Such as `half words` or `sixteenth full best resolution`."""
    return f"{FRACTION_WORDS[design.fraction]}{'half' if design.halved else 'full'} {subject}"


class Theory:
    """The lemmas proved so far. Each can use only those before it."""

    def __init__(self, version: int = VERSION) -> None:
        self.version = version
        self.tables: dict[str, Table] = {}

    def admit(self, lemma: Json) -> None:
        name = field(lemma, "name", str)
        table = self.read_table(name, field(lemma, "table", list))
        check_proofs(self.obligations(name, table), field(lemma, "proof", dict), self.version)
        self.tables[name] = table

    def read_table(self, name: str, written: list[Json]) -> Table:
        names = ["n"] if " best " in name else list(DesignClass(1, induction.NO_ENTRIES).names())
        if name == "subsets":
            names = list(tally_scope([0] * len(TALLY)))
        rows = names_with(DESIGNS | HALVES | SUBSETS, 1, version=1)
        return Table(written, vocabulary_of({x: rows[x] for x in names if x in rows}), self.version)

    def table(self, name: str) -> Table:
        require(name in self.tables, f"it needs the lemma `{name}`, which is not established")
        return self.tables[name]

    def obligations(self, name: str, table: Table) -> list[Obligation]:
        match name.split(" "):
            case ["vectors"]:
                invariant = partial(induction.WORD_AUTOMATON.is_invariant, table)
                return [for_all("induction", FREQUENCIES[1], invariant)]
            case ["sumsets"]:
                invariant = partial(induction.PATTERN_AUTOMATON.is_invariant, table)
                return [for_all("induction", FREQUENCIES[1], invariant)]
            case ["subsets"]:
                return [for_all("induction", TALLY, partial(induction.covers_every_set, table))]
            case ["full" | "half" as family, "words"]:
                return _over(4, family, partial(self._has_words, table))
            case ["full" | "half" as family, "projectivity"]:
                return _over(4, family, partial(self._has_projectivity, table))
            case ["full" | "half" as family, "best", criterion] if criterion in CRITERIA:
                return _over(4, family, partial(self.is_unbeaten, table, criterion))
            case ["eighth" | "sixteenth" as size, "full" | "half" as family, "best", criterion]:
                if criterion in CRITERIA and self.version >= 2:
                    goal = partial(self.is_unbeaten, table, criterion)
                    return _over(8 if size == "eighth" else 16, family, goal)
        raise Malformed("there is no such lemma")

    def figures(self, design: DesignClass) -> Figures:
        if not design.by_induction:
            return Figures(*_closed_forms(design))
        return Figures(
            lambda: _words(self.table(lemma_name(design, "words")), design),
            lambda: _projectivity(self.table(lemma_name(design, "projectivity")), design),
        )

    def best_class(self, design: DesignClass, criterion: str) -> DesignClass:
        return _best_class(self.table(lemma_name(design, f"best {criterion}")), design)

    def optimum(self, design: DesignClass, criterion: str) -> Figures:
        return self._landmark(self.best_class(design, criterion))

    def regular(self, factors: Number) -> Figures:
        return regular_figures(factors)

    def _landmark(self, design: DesignClass) -> Figures:
        return self.figures(design) if design.by_induction else Landmark(*_closed_forms(design))

    def _has_words(self, table: Table, design: DesignClass) -> bool:
        claimed = _words(table, design)
        return induction.gives_words(self.table("vectors"), claimed, design)

    def _has_projectivity(self, table: Table, design: DesignClass) -> bool:
        claimed = _projectivity(table, design)
        return induction.gives_projectivity(self.table("sumsets"), claimed, design)

    def is_unbeaten(self, table: Table, criterion: str, design: DesignClass) -> bool:
        """Whether the table names a design of the same family and n, which this one cannot beat."""
        best = _best_class(table, design)
        return (
            all(0 <= count == round_down(count) for count in best.counts)
            and best.n == design.n
            and best.marks in symmetry.all_marks(design.fraction, design.halved)
            and best.is_design()
            and not self._landmark(best).is_beaten_by(self.figures(design), criterion)
        )


def _over(fraction: int, family: str, goal: DesignGoal) -> list[Obligation]:
    return over_classes(markings(fraction, family, any_basis=True), goal)


def _closed_forms(design: DesignClass) -> tuple[Callable[[], list[Words]], Callable[[], Number]]:
    return partial(dual.words_of, design.code), partial(gaps.projectivity_of, design.code)


def _words(table: Table, design: DesignClass) -> list[Words]:
    return [Words(*map(number_cell, row)) for row in table.rows(design.names(), 3)]


def _projectivity(table: Table, design: DesignClass) -> Number:
    values = [number_cell(cell) for (cell,) in table.rows(design.names(), 1)]
    return values[0]


def _best_class(table: Table, design: DesignClass) -> DesignClass:
    """The first row at this design's n."""
    c = design.columns
    if design.by_induction:
        classes = [_quarter_class(row) for row in table.rows({"n": design.n}, 5)]
        return classes[0]
    *counts, branch, dropped, twins = table.rows({"n": design.n}, len(PLAIN_COUNTS[c]) + 3)[0]
    if not isinstance(twins, bool):
        raise Rejected(WRONG_CELL)
    marks = Marks(_mark(branch, c), _mark(dropped, c), twins)
    return DesignClass(c, tuple(map(number_cell, counts)), marks, any_basis=True)


def _quarter_class(row: tuple[Value, ...]) -> DesignClass:
    *counts, branch = row
    if isinstance(branch, bool) or not isinstance(branch, (int, str)):
        raise Rejected(WRONG_CELL)
    every = (x.marks for x in markings(4, "both", any_basis=False))
    marks = next((x for x in every if x.branch_value() == branch), None)
    if marks is None:
        raise Rejected(WRONG_CELL)
    return DesignClass(1, tuple(map(number_cell, counts)), marks)


def _mark(cell: Value, columns: int) -> Point | None:
    return None if cell == "none" else integers_cell(cell, columns)
