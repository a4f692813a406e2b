"""Finds the tables of the three criteria, whose steps are known beforehand."""

from functools import cache, partial
from itertools import combinations, combinations_with_replacement
from math import comb

from qfverify.checker.kernel.terms import Number, remainder
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.codes import Point, dot, elements, unsigned
from qfverify.checker.theory.gray import lee_weight
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import ADDED_COLUMNS, Marks, drops_a_column
from qfverify.checker.theory.obligations import markings, over_classes
from qfverify.checker.theory.points import classes_modulo_2, unsigned_points
from qfverify.errors import InternalError
from qfverify.prover.explore import Exploration
from qfverify.prover.integers import minimise
from qfverify.prover.optimum import OptimumRow, Step, stepped
from qfverify.prover.optimum_files import Optimum, table_of
from qfverify.prover.tables.best_designs import BestDesigns, Merit
from qfverify.prover.work import Budget

REACH = 50  # the largest n at which a design is kept; rows are fitted to these
WORK = 10**9
MOST_STEPS = 10_000  # sets of points that are tried for one


def best_rows(known: Theory, optimum: Optimum) -> list[OptimumRow]:
    """One residue at a time, since a failed proof of them all would waste minutes."""
    every = markings(optimum.fraction, optimum.family, any_basis=True)
    points = (unsigned_points if every[0].any_basis else elements)(every[0].columns)

    def steps(marks: Marks) -> list[Step]:
        listed = _steps(optimum.fraction, optimum.criterion, marks)
        return [tuple(map(step.count, points)) for step in listed]

    best = BestDesigns(partial(_merit, known, optimum.criterion), steps, REACH)
    period = next(sum(step) for x in every for step in steps(x.marks))
    for marking in every:
        for step in steps(marking.marks):
            best.offer(stepped(marking.at([0] * len(points)), step, REACH // period - 1))
    rows = []
    for residue in range(period):
        while (guess := best.rows(period, residue)) and (
            better := _better(known, optimum, guess, period)
        ):
            if better.n > REACH:
                break
            best.offer(better)
        if not guess or better:
            raise InternalError(f"no row of `{optimum.name}` holds at the residue {residue}")
        rows += guess
    return rows


def _better(
    known: Theory, optimum: Optimum, rows: list[OptimumRow], period: int
) -> DesignClass | None:
    """A design that beats these rows at some n with their residue."""
    table = known.read_table(optimum.name, table_of(rows))

    def goal(design: DesignClass) -> bool:
        if remainder(design.n, period) != rows[0].residue:
            return True
        has_row = table.has_rows({"n": design.n})
        return has_row and known.is_unbeaten(table, optimum.criterion, design)

    every = markings(optimum.fraction, optimum.family, any_basis=True)
    design = None
    for marking, obligation in zip(every, over_classes(every, goal), strict=True):
        budget = Budget(WORK)
        for case, found, _ in Exploration(obligation, budget).unproved():
            least = minimise(case, dict.fromkeys(obligation.unknowns, 1), found, budget)
            design = marking.at([least.point.get(x, 0) for x in obligation.unknowns])
            if design.n <= REACH:
                return design
    return design


def _merit(known: Theory, criterion: str, design: DesignClass) -> Merit:
    figures = known.figures(design)
    if criterion != "aberration":
        return (figures.resolution if criterion == "resolution" else figures.projectivity,)
    pattern: dict[Number, Number] = {}
    for length, amount in figures.pattern:
        pattern[length] = pattern.get(length, 0) + amount
    return tuple(x for length in sorted(pattern) for x in (length, -pattern[length]))


def usual_steps(fraction: int, marks: Marks) -> list[list[Point]]:
    return [*_steps(fraction, "resolution", marks), *_steps(fraction, "projectivity", marks)]


@cache
def _steps(fraction: int, criterion: str, marks: Marks) -> list[list[Point]]:
    """Sets of points, one period's worth, that lengthen all words or all gaps the most."""
    c = ADDED_COLUMNS[fraction]
    if criterion == "projectivity":
        lines = classes_modulo_2(c)
        firsts = [min(line) for line in lines]
        seconds = [max(map(unsigned, line)) for line in lines]
        if not drops_a_column(fraction):
            return [firsts]
        return [[*firsts, *others] for others in combinations(seconds, 2)]
    points = unsigned_points(c)[1:]
    if marks.dropped is None or comb(len(points) + fraction - 2, fraction - 1) > MOST_STEPS:
        return [list(map(unsigned, elements(c)[1:]))]
    # The words that take both columns of the dropped column's pair are gone.
    kept = [a for a in points if dot(a, marks.dropped) != 2]
    weights = [{h: lee_weight(dot(a, h)) for h in points} for a in kept]
    return [
        list(chosen)
        for chosen in combinations_with_replacement(points, fraction - 1)
        if all(sum(weight[h] for h in chosen) >= fraction for weight in weights)
    ]
