"""The tables of optima. At each n the first row names a class, by its counts and its marks."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations_with_replacement, count, takewhile
from math import comb
from typing import NamedTuple

from ..errors import (
    Json,
    Malformed,
    Rejected,
    TooLarge,
    Undefined,
    Unevaluable,
    field,
    require,
    typed,
)
from ..kernel import work
from ..kernel.evaluate import applied, evaluate, truth
from ..kernel.sorts import require_sorts
from ..kernel.syntax import read
from ..kernel.terms import Number, round_down
from ..kernel.tree import OPTIMA, Node, Sort
from ..kernel.values import Scope, Value, Variables, number, some
from ..kernel.vocabulary import read_definition
from . import symmetry
from .classes import DesignClass
from .codes import Point
from .members import ADDED_COLUMNS, Marks
from .names import OF_A_BASIS, ROWS, names_with, traits_of, vocabulary_of
from .obligations import Marking, markings
from .scopes import Source, design_scope
from .tables import WRONG_CELL, Table, integers_cell, number_cell

MAX_CLASSES = 6500  # of one n, for an optimum that has no table
FEW_CLASSES = 900  # the same within a proof, which may come to every smaller n too


class TooManyRivals(TooLarge):
    pass


class Question(NamedTuple):
    """`best(...)`, `least(...)` or `some_design(...)` among the whole designs, or the halves."""

    fraction: int
    halved: bool
    optimum: Node
    variables: Variables = ()

    @classmethod
    def read(cls, lemma: Json) -> "Question":
        fraction, family = field(lemma, "fraction", int), field(lemma, "family", str)
        if fraction not in ADDED_COLUMNS or family not in ("full", "half"):
            raise Malformed("an optimum is of the family full or half, in a known fraction")
        values = field(lemma, "variables", dict, {})
        variables = tuple((x, typed(values[x], int, "a variable")) for x in sorted(values))
        # The claims of the family `both` name the marks of a whole design too.
        names = names_with(traits_of(fraction, halves=True), ADDED_COLUMNS[fraction])
        vocabulary = vocabulary_of(names)
        for text in field(lemma, "let", list, []):
            vocabulary = vocabulary.with_definition(
                read_definition(typed(text, str, "a definition"))
            )
        written = read(field(lemma, "optimum", str))
        optimum = vocabulary.resolved(written, dict.fromkeys(values, Sort.NUMBER))
        require_sorts(optimum, names)
        if optimum.op not in OPTIMA or optimum.variables != values.keys():
            raise Malformed("it must be one optimum, with a value for each of its variables")
        return cls(fraction, family == "half", optimum, variables)

    def markings(self) -> list[Marking]:
        reads = (ROWS[name].reads for part in self.optimum.args for name in part.names)
        any_basis = set(reads).isdisjoint(OF_A_BASIS)
        return markings(self.fraction, "half" if self.halved else "full", any_basis=any_basis)

    def rivals(self, n: int) -> Iterator[DesignClass]:
        """Every class of this n, or an image of it."""
        every = self._fewest(n)
        if count_at(every, n) > MAX_CLASSES:
            raise TooManyRivals("has no proved table, and too many designs of this n to try")
        return classes_at(every, n)

    def small_n(self, n: Number) -> int:
        """The value of an unknown n, in a case where it has few enough rivals."""
        sizes = list(takewhile(lambda k: count_at(self._fewest(k), k) <= FEW_CLASSES, count(1)))
        if not sizes or n > sizes[-1]:
            raise Unevaluable("is an optimum for which no table was proved")
        return next(k for k in sizes if n <= k)

    def _fewest(self, n: int) -> list[Marking]:
        """At a small n, the frequencies are fewer than the counts in any basis."""
        family = "half" if self.halved else "full"
        ways = self.markings(), markings(self.fraction, family, any_basis=False)
        return min(ways, key=lambda way: count_at(way, n))

    def merit(self, scope: Scope) -> Number | None:
        """Larger for a better design, and None for one that does not meet the condition."""
        *objective, condition = self.optimum.args
        scope = scope | dict(self.variables)
        if not all(scope.keys() >= part.names for part in self.optimum.args):
            raise Undefined("reads what only one design has")
        if not truth(condition, scope):
            return None
        value = number(evaluate(objective[0], scope)) if objective else 0
        return -value if self.optimum.op == "least" else value

    def answer(self, merit: Number | None) -> Value:
        """From the largest merit."""
        if self.optimum.op == "some_design":
            return merit is not None
        if merit is None:
            raise Undefined("has no value: no design of this n meets its condition")
        return -merit if self.optimum.op == "least" else merit

    def among(self, scopes: Iterable[Scope]) -> Value:
        if self.optimum.op == "some_design":
            return some(partial(self._meets, scope) for scope in scopes)
        merits = (merit for merit in map(self.merit, scopes) if merit is not None)
        return self.answer(max(merits, default=None))

    def _meets(self, scope: Scope) -> bool:
        return self.merit(scope) is not None

    def tabled(self, table: Table, source: Source, n: Number) -> Number | None:
        """The merit of the table's design; None if it has no row for this n."""
        if not table.has_rows({"n": n}):
            return None
        best = best_class(table, self.markings()[0], n)
        merit = None
        if is_rival(best, self.fraction, self.halved, n):
            merit = self.merit(design_scope(best, source))
        if merit is None:
            raise Undefined("has a table whose row is no design that meets the condition")
        return merit

    def is_unbeaten(self, table: Table, source: Source, scope: Scope) -> bool:
        """Whether the table has a design that is at least as good, if this one competes."""
        best = self.tabled(table, source, number(applied(scope["n"], [])))
        if best is not None and self.optimum.op == "some_design":
            return True
        merit = self.merit(scope)
        return merit is None or (best is not None and best >= merit)


def classes_at(every: list[Marking], n: int) -> Iterator[DesignClass]:
    """Each class of this n, or one of its images under a change of basis."""
    for marking in every:
        places = len(marking.unknowns)
        total = n - marking.least_n
        for bars in combinations_with_replacement(range(total + 1), places - 1):
            work.spend(10)
            design = marking.at([b - a for a, b in zip((0, *bars), (*bars, total), strict=True)])
            if marking.has(design):
                yield design


def count_at(every: list[Marking], n: int) -> int:
    """How many counts `classes_at` goes through."""
    return sum(comb(n - x.least_n + len(x.unknowns) - 1, len(x.unknowns) - 1) for x in every)


def best_class(table: Table, marking: Marking, n: Number) -> DesignClass:
    """The one that the table names at this n, with counts of the marking's kind."""
    width = len(marking.unknowns)
    row = table.rows({"n": n}, width + len(mark_cells(marking.at(()))))[0]
    counts = [number_cell(cell) for cell in row[:width]]
    return marking._replace(marks=_marks(row[width:], marking.at(()))).at(counts)


def is_rival(best: DesignClass, fraction: int, halved: bool, n: Number) -> bool:
    """Whether it is a design of this family and n."""
    return (
        all(0 <= x == round_down(x) for x in best.counts)
        and best.n == n
        and best.marks in symmetry.all_marks(fraction, halved)
        and best.is_design()
    )


def mark_cells(design: DesignClass) -> tuple[Value, ...]:
    """The cells that follow the counts in a row that names this class."""
    marks = design.marks
    if design.by_induction:
        return (marks.branch_value(),)
    return marks.branch or "none", marks.dropped or "none", marks.twins


def _marks(cells: tuple[Value, ...], design: DesignClass) -> Marks:
    if design.by_induction:
        (branch,) = cells
        every = [x.marks for x in markings(design.fraction, "both", any_basis=False)]
        found = [x for x in every if type(branch) in (int, str) and x.branch_value() == branch]
        require(found, WRONG_CELL)
        return found[0]
    branch, dropped, twins = cells
    if not isinstance(twins, bool):
        raise Rejected(WRONG_CELL)
    return Marks(_point(branch, design.columns), _point(dropped, design.columns), twins)


def _point(cell: Value, columns: int) -> Point | None:
    return None if cell == "none" else integers_cell(cell, columns)
