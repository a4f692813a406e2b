"""Finds the table of the best designs of a family, for every n.

Adding the same few points again and again keeps a good design good. So the table has one row for
each residue of n, and one for each small n that does not fit. It starts from a guess. Wherever the
proof that no design beats it fails, the prover shows a better design, which goes into the table.
"""

from collections.abc import Iterator
from functools import cache, partial
from itertools import combinations, combinations_with_replacement, product

from qfverify.checker.kernel.terms import Number, remainder
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.codes import Point, dot, elements, unsigned
from qfverify.checker.theory.gray import lee_weight
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import ADDED_COLUMNS, Marks, drops_a_column
from qfverify.checker.theory.obligations import markings, over_classes
from qfverify.checker.theory.points import classes_modulo_2, unsigned_points
from qfverify.designs.representatives import known as known_count
from qfverify.errors import InternalError
from qfverify.prover.explore import Exploration
from qfverify.prover.integers import minimise
from qfverify.prover.optimum import OptimumRow, Step, stepped
from qfverify.prover.optimum_files import Optimum, table_of
from qfverify.prover.work import Budget

REACH = 50  # the largest n at which a design is kept; rows are fitted to these
WORK = 10**9
POINTS = unsigned_points(2)


def best_rows(known: Theory, optimum: Optimum) -> list[OptimumRow]:
    finder = _Finder(known, optimum)
    for marking in finder.markings:
        nothing = marking.at([0] * len(marking.unknowns))
        for step in finder.steps(marking.marks):
            finder.offer(stepped(nothing, step, REACH // finder.period - 1))
    rows = []
    for residue in range(finder.period):
        while better := finder.better(residue):
            if better.n > REACH:
                raise InternalError(f"no row was found that holds at n = {better.n}")
            finder.offer(better)
        rows += finder.rows(residue)
    return rows


class _Finder:
    def __init__(self, known: Theory, optimum: Optimum) -> None:
        self.known = known
        self.name = optimum.name
        self.criterion = optimum.criterion
        self.steps = partial(_steps, optimum.fraction, optimum.criterion)
        self.best: dict[int, DesignClass] = {}
        self.merit = cache(self._merit)
        self.markings = markings(optimum.fraction, optimum.family, any_basis=True)
        self.period = next(sum(step) for x in self.markings for step in self.steps(x.marks))

    def offer(self, design: DesignClass) -> None:
        """Keeps a design that is better than the one known, and tries those near it."""
        pending = [design]
        for design in pending:
            n = known_count(design.n)
            if 1 <= n <= REACH and self._beats(design, self.best.get(n)):
                self.best[n] = design
                pending += self._near(design)

    def rows(self, residue: int) -> list[OptimumRow]:
        """The row that holds from the earliest n, and an exception for each n before that."""
        sizes = range(residue or self.period, REACH + 1, self.period)
        best = {n: self.best[n] for n in sizes if n in self.best}
        rows = [OptimumRow(n, x, step) for n, x in best.items() for step in self.steps(x.marks)]
        misfits = {row: [n for n in best if self._beats(best[n], row.at(n))] for row in rows}
        row = min(rows, key=lambda row: misfits[row][::-1])
        early = [n for n in sizes if n <= max(misfits[row], default=0)]
        first = sizes.start + len(early) * self.period
        exceptions = [OptimumRow(n, best.get(n) or row.at(n)) for n in early]
        return [OptimumRow(first, row.at(first), row.step), *exceptions]

    def better(self, residue: int) -> DesignClass | None:
        """A design that beats the table at some n with this residue."""
        table = self.known.read_table(self.name, table_of(self.rows(residue)))

        def goal(design: DesignClass) -> bool:
            elsewhere = remainder(design.n, self.period) != residue
            return elsewhere or self.known.is_unbeaten(table, self.criterion, design)

        obligations = over_classes(self.markings, goal)
        design = None
        for marking, obligation in zip(self.markings, obligations, strict=True):
            budget = Budget(WORK)
            for case, found, _ in Exploration(obligation, budget).unproved():
                least = minimise(case, dict.fromkeys(obligation.unknowns, 1), found, budget)
                design = marking.at([least.point.get(x, 0) for x in obligation.unknowns])
                if design.n <= REACH:
                    return design
        return design

    def _beats(self, design: DesignClass, other: DesignClass | None) -> bool:
        return self.merit(design) > (self.merit(other) if other else ())

    def _near(self, design: DesignClass) -> Iterator[DesignClass]:
        places = range(len(design.counts))
        units = [tuple(int(place == chosen) for place in places) for chosen in places]
        for step, times in product([*self.steps(design.marks), *units], (1, -1)):
            yield stepped(design, step, times)

    def _merit(self, design: DesignClass) -> tuple[Number, ...]:
        """Larger for a better design, and empty if there is no such design."""
        if any(count < 0 for count in design.counts) or not design.is_design():
            return ()
        figures = self.known.figures(design)
        if self.criterion != "aberration":
            return (figures.resolution if self.criterion == "resolution" else figures.projectivity,)
        pattern: dict[Number, Number] = {}
        for length, amount in figures.pattern:
            pattern[length] = pattern.get(length, 0) + amount
        return tuple(x for length in sorted(pattern) for x in (length, -pattern[length]))


@cache
def _steps(fraction: int, criterion: str, marks: Marks) -> list[Step]:
    """Sets of points, one period's worth, that lengthen all words or all gaps the most."""
    if ADDED_COLUMNS[fraction] == 1:
        return [(0, 1, 0, 0) if criterion == "projectivity" else (0, 2, 1, 0)]
    if criterion == "projectivity":
        lines = classes_modulo_2(2)
        firsts = [min(line) for line in lines]
        seconds = [max(map(unsigned, line)) for line in lines]
        if not drops_a_column(fraction):
            return [_counts(firsts)]
        return [_counts([*firsts, *others]) for others in combinations(seconds, 2)]
    if marks.dropped is None:
        return [_counts(elements(2)[1:])]
    # The words that take both columns of the dropped column's pair are gone.
    kept = [a for a in POINTS[1:] if dot(a, marks.dropped) != 2]
    weights = [{h: lee_weight(dot(a, h)) for h in POINTS} for a in kept]
    return [
        _counts(list(points))
        for points in combinations_with_replacement(POINTS[1:], fraction - 1)
        if all(sum(weight[h] for h in points) >= fraction for weight in weights)
    ]


def _counts(points: list[Point]) -> Step:
    return tuple(sum(unsigned(h) == point for h in points) for point in POINTS)
