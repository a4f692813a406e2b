"""The lemmas: tables that a certificate offers and must prove, and the figures that they give."""

from dataclasses import replace
from functools import partial
from typing import TypeVar

from ..errors import Json, Malformed, field, require
from ..kernel.proofs import Obligation, check_proofs, for_all
from ..kernel.terms import Number
from ..kernel.tree import VERSION, Node
from ..kernel.values import Value, Variables
from . import dual, gaps, induction, optima
from .classes import DesignClass
from .codes import elements
from .figures import CRITERIA, Figures, Landmark, Unbeaten, Words
from .names import DESIGNS, FREQUENCIES, HALVES, SUBSETS, names_with, vocabulary_of
from .obligations import DesignGoal, Marking, markings, over_classes
from .optima import Question
from .parts import TALLY, tally_scope
from .regular import regular_figures
from .scopes import design_scope
from .tables import Table, number_cell

OPTIMUM = "optimum"  # the name of each lemma that answers a `Question`
FRACTION_WORDS = {4: "", 8: "eighth ", 16: "sixteenth ", 32: "thirty-second ", 64: "sixty-fourth "}
Kind = TypeVar("Kind", bound=Figures)


def lemma_name(design: DesignClass, subject: str) -> str:
    """Such as `half words` or `sixteenth full best resolution`."""
    return f"{FRACTION_WORDS[design.fraction]}{'half' if design.halved else 'full'} {subject}"


class Theory:
    """The lemmas proved so far. Each can use only those before it."""

    unbeaten = Unbeaten

    def __init__(self, version: int = VERSION) -> None:
        self.version = version
        self.tables: dict[str, Table] = {}
        self.answers: dict[Question, Table] = {}
        self._exhausted: dict[tuple[Question, int], Value] = {}

    def admit(self, lemma: Json) -> None:
        name = field(lemma, "name", str)
        table = self.read_table(name, field(lemma, "table", list))
        if name == OPTIMUM and self.version >= 3:
            question = Question.read(lemma)
            goal = partial(self._is_no_better, question, table)
            obligations = over_classes(question.markings(), goal)
            check_proofs(obligations, field(lemma, "proof", dict), self.version)
            self.answers[question] = table
            return
        check_proofs(self.obligations(name, table), field(lemma, "proof", dict), self.version)
        self.tables[name] = table

    def read_table(self, name: str, written: list[Json]) -> Table:
        names = (
            ["n"]
            if " best " in name or name == OPTIMUM
            else list(DesignClass(1, induction.NO_ENTRIES).names())
        )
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
        return _best_class(self.table(lemma_name(design, f"best {criterion}")), design)

    def optimum(self, design: DesignClass, criterion: str) -> Figures:
        best = self.best_class(design, criterion)
        if self.version < 3 or best.by_induction:
            return self._landmark(best)
        figures = _closed_forms(self.unbeaten, best)
        figures.spellings = partial(_word_lengths, replace(best))
        return figures

    def extreme(self, design: DesignClass, optimum: Node, variables: Variables) -> Value:
        """From its lemma; or without one, at a small n, from every class."""
        question = Question(design.fraction, design.halved, optimum, variables)
        n = design.n
        if found := self.answering(question):
            asked, table = found
            return question.answer(asked.tabled(table, self, n))
        if not isinstance(n, int):
            n = question.small_n(n)
        if (question, n) not in self._exhausted:
            scopes = (design_scope(rival, self) for rival in question.rivals(n))
            self._exhausted[question, n] = question.among(scopes)
        return self._exhausted[question, n]

    def answering(self, question: Question) -> tuple[Question, Table] | None:
        """The table of an optimum also tells where some design meets its condition."""
        for asked, table in self.answers.items():
            condition = Node("some_design", asked.optimum.args[-1:])
            if question in (asked, asked._replace(optimum=condition)):
                return asked, table
        return None

    def _is_no_better(self, question: Question, table: Table, design: DesignClass) -> bool:
        return question.is_unbeaten(table, self, design_scope(design, self))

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
        best = _best_class(table, design)
        if not optima.is_rival(best, design.fraction, design.halved, design.n):
            return False
        return not self._landmark(best).is_beaten_by(self.figures(design), criterion)


def _best_class(table: Table, design: DesignClass) -> DesignClass:
    marking = Marking(design.columns, design.marks, any_basis=not design.by_induction)
    return optima.best_class(table, marking, design.n)


def _over(fraction: int, family: str, goal: DesignGoal) -> list[Obligation]:
    return over_classes(markings(fraction, family, any_basis=True), goal)


def _closed_forms(kind: type[Kind], design: DesignClass) -> Kind:
    code = design.code
    pattern = None if code.is_read_in_full else partial(dual.pattern_of, code)
    return kind(partial(dual.words_of, code), partial(gaps.projectivity_of, code), pattern)


def _word_lengths(design: DesignClass) -> list[Number]:
    """All that its words can have. No count is taken for 0 here, whatever a case knows."""
    weights = [dual.weight(design.code, a) for a in elements(design.columns)]
    return [*weights, *(weight - 1 for weight in weights if design.halved)]


def _words(table: Table, design: DesignClass) -> list[Words]:
    return [Words(*map(number_cell, row)) for row in table.rows(design.names(), 3)]


def _projectivity(table: Table, design: DesignClass) -> Number:
    values = [number_cell(cell) for (cell,) in table.rows(design.names(), 1)]
    return values[0]
