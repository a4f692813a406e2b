"""The lemmas: tables that a certificate offers and must prove, and the figures that they give."""

from functools import partial

from ..errors import Json, Malformed, field, require
from ..kernel.proofs import Obligation, check_proofs, for_all
from ..kernel.terms import Number
from ..kernel.tree import VERSION
from . import dual, gaps, induction, optima
from .classes import DesignClass
from .figures import CRITERIA, Figures, Landmark, Words
from .names import DESIGNS, FREQUENCIES, HALVES, SUBSETS, names_with, vocabulary_of
from .obligations import DesignGoal, markings, over_classes
from .parts import TALLY, tally_scope
from .regular import regular_figures
from .tables import Table, number_cell

FRACTION_WORDS = {4: "", 8: "eighth ", 16: "sixteenth ", 32: "thirty-second ", 64: "sixty-fourth "}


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
            return _closed_forms(Figures, design)
        return Figures(
            lambda: _words(self.table(lemma_name(design, "words")), design),
            lambda: _projectivity(self.table(lemma_name(design, "projectivity")), design),
        )

    def best_class(self, design: DesignClass, criterion: str) -> DesignClass:
        return optima.best_class(self.table(lemma_name(design, f"best {criterion}")), design)

    def optimum(self, design: DesignClass, criterion: str) -> Figures:
        return self._landmark(self.best_class(design, criterion))

    def regular(self, factors: Number, fraction: int) -> Figures:
        return regular_figures(factors, fraction)

    def _landmark(self, design: DesignClass) -> Figures:
        return self.figures(design) if design.by_induction else _closed_forms(Landmark, design)

    def _has_words(self, table: Table, design: DesignClass) -> bool:
        claimed = _words(table, design)
        return induction.gives_words(self.table("vectors"), claimed, design)

    def _has_projectivity(self, table: Table, design: DesignClass) -> bool:
        claimed = _projectivity(table, design)
        return induction.gives_projectivity(self.table("sumsets"), claimed, design)

    def is_unbeaten(self, table: Table, criterion: str, design: DesignClass) -> bool:
        """Whether the table names a design of the same family and n, which this one cannot beat."""
        best = optima.best_class(table, design)
        if not optima.is_rival(best, design):
            return False
        return not self._landmark(best).is_beaten_by(self.figures(design), criterion)


def _over(fraction: int, family: str, goal: DesignGoal) -> list[Obligation]:
    return over_classes(markings(fraction, family, any_basis=True), goal)


def _closed_forms(kind: type[Figures], design: DesignClass) -> Figures:
    code = design.code
    pattern = None if code.is_read_in_full else partial(dual.pattern_of, code)
    return kind(partial(dual.words_of, code), partial(gaps.projectivity_of, code), pattern)


def _words(table: Table, design: DesignClass) -> list[Words]:
    return [Words(*map(number_cell, row)) for row in table.rows(design.names(), 3)]


def _projectivity(table: Table, design: DesignClass) -> Number:
    values = [number_cell(cell) for (cell,) in table.rows(design.names(), 1)]
    return values[0]
