"""The lemmas: tables that a certificate offers and must prove, and the figures that they give."""

from collections.abc import Callable, Sequence
from functools import partial

from ..errors import Json, Malformed, Rejected, field, require
from ..kernel.proofs import Obligation, check_proofs, for_all
from ..kernel.terms import Number, Term, round_down
from ..kernel.tree import VERSION
from ..kernel.values import Value
from . import dual, gaps, induction, symmetry
from .classes import BRANCHES, DesignClass, QuarterClass, TwoColumnClass
from .codes import Point
from .figures import CRITERIA, Figures, Landmark, Words, regular_figures
from .members import HALVED, Marks
from .names import DESIGNS, FREQUENCIES, HALVES, SUBSETS, names_with, vocabulary_of
from .parts import TALLY, tally_scope
from .points import unsigned_points
from .tables import WRONG_CELL, Table, integers_cell, number_cell

DesignGoal = Callable[[DesignClass], bool]
PLAIN_COUNTS = tuple("p" + "".join(map(str, h)) for h in unsigned_points(2))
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
        names = ["n"] if " best " in name else list(QuarterClass(induction.NO_ENTRIES).names())
        if name == "subsets":
            names = list(tally_scope([0] * len(TALLY)))
        rows = names_with(DESIGNS | HALVES | SUBSETS, 1, version=1)
        return Table(written, vocabulary_of({x: rows[x] for x in names}), self.version)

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
                return over_quarters(family, partial(self._has_words, table))
            case ["full" | "half" as family, "projectivity"]:
                return over_quarters(family, partial(self._has_projectivity, table))
            case ["full" | "half" as family, "best", criterion] if criterion in CRITERIA:
                return over_quarters(family, partial(self.is_unbeaten, table, criterion))
            case ["eighth" | "sixteenth" as size, "full" | "half" as family, "best", criterion]:
                if criterion in CRITERIA and self.version >= 2:
                    goal = partial(self.is_unbeaten, table, criterion)
                    return over_orbits(8 if size == "eighth" else 16, family, goal)
        raise Malformed("there is no such lemma")

    def figures(self, design: DesignClass) -> Figures:
        if isinstance(design, TwoColumnClass):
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
        if isinstance(design, TwoColumnClass):
            return Landmark(*_closed_forms(design))
        return self.figures(design)

    def _has_words(self, table: Table, design: QuarterClass) -> bool:
        claimed = _words(table, design)
        return induction.gives_words(self.table("vectors"), claimed, design)

    def _has_projectivity(self, table: Table, design: QuarterClass) -> bool:
        claimed = _projectivity(table, design)
        return induction.gives_projectivity(self.table("sumsets"), claimed, design)

    def is_unbeaten(self, table: Table, criterion: str, design: DesignClass) -> bool:
        """Whether the table names a design of the same family and n, which this one cannot beat."""
        best = _best_class(table, design)
        counts = best.frequencies if isinstance(best, QuarterClass) else best.plain
        return (
            all(0 <= count == round_down(count) for count in counts)
            and best.n == design.n
            and _is_of_family(best, design.fraction, design.halved)
            and best.is_design()
            and not self._landmark(best).is_beaten_by(self.figures(design), criterion)
        )


def over_quarters(family: str, goal: Callable[[QuarterClass], bool]) -> list[Obligation]:
    def holds(branch: int | str, f: Sequence[Term]) -> bool:
        design = QuarterClass(tuple(f), branch)
        return not design.is_design() or goal(design)

    branches = [branch for halved in HALVED[family] for branch in BRANCHES[halved]]
    return [for_all(f"branch {b}", FREQUENCIES[1], partial(holds, b)) for b in branches]


def over_frequencies(fraction: int, family: str, goal: DesignGoal) -> list[Obligation]:
    """Every design of two added columns."""

    def holds(marks: Marks, f: Sequence[Term]) -> bool:
        design = TwoColumnClass.of(tuple(f), marks)
        return not design.is_design() or goal(design)

    every = [x for halved in HALVED[family] for x in symmetry.all_marks(fraction, halved)]
    return [for_all(symmetry.label_of(x), FREQUENCIES[2], partial(holds, x)) for x in every]


def over_orbits(fraction: int, family: str, goal: DesignGoal) -> list[Obligation]:
    """The same, for a goal that no change of basis can alter."""

    def holds(marks: Marks, plain: Sequence[Term]) -> bool:
        design = TwoColumnClass(tuple(plain), marks)
        return not symmetry.is_sorted(design.code) or not design.is_design() or goal(design)

    first = [x for halved in HALVED[family] for x in symmetry.first_marks(fraction, halved)]
    return [for_all(symmetry.label_of(x), PLAIN_COUNTS, partial(holds, x)) for x in first]


def _closed_forms(design: TwoColumnClass) -> tuple[Callable[[], list[Words]], Callable[[], Number]]:
    return partial(dual.words_of, design.code), partial(gaps.projectivity_of, design.code)


def _words(table: Table, design: QuarterClass) -> list[Words]:
    return [Words(*map(number_cell, row)) for row in table.rows(design.names(), 3)]


def _projectivity(table: Table, design: QuarterClass) -> Number:
    values = [number_cell(cell) for (cell,) in table.rows(design.names(), 1)]
    return values[0]


def _best_class(table: Table, design: DesignClass) -> DesignClass:
    """The first row at this design's n."""
    scope = {"n": design.n}
    if isinstance(design, QuarterClass):
        classes = [_quarter_class(row) for row in table.rows({**scope}, 5)]
        return classes[0]
    *counts, branch, dropped, twins = table.rows({**scope}, len(PLAIN_COUNTS) + 3)[0]
    if not isinstance(twins, bool):
        raise Rejected(WRONG_CELL)
    marks = Marks(_mark(branch), _mark(dropped), twins)
    return TwoColumnClass(tuple(map(number_cell, counts)), marks)


def _quarter_class(row: tuple[Value, ...]) -> QuarterClass:
    *counts, branch = row
    if isinstance(branch, bool) or not isinstance(branch, (int, str)):
        raise Rejected(WRONG_CELL)
    return QuarterClass(tuple(map(number_cell, counts)), branch)


def _mark(cell: Value) -> Point | None:
    return None if cell == "none" else integers_cell(cell, 2)


def _is_of_family(design: DesignClass, fraction: int, halved: bool) -> bool:
    if isinstance(design, QuarterClass):
        return design.branch in BRANCHES[halved]
    return design.marks in symmetry.all_marks(fraction, halved)
