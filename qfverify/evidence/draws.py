"""Designs drawn at random, and measured by the automata, which know none of the formulas."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import groupby
from random import Random

from qfverify.checker.kernel.values import Scope
from qfverify.checker.theory.classes import class_of
from qfverify.checker.theory.codes import Point, elements
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.figures import Figures
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import HALVED, Member, drops_a_column
from qfverify.checker.theory.scopes import design_scope
from qfverify.designs import automata
from qfverify.effort import EFFORT
from qfverify.evidence.measured import MeasuredFigures

DRAWN_N = 300
SHRINKING_TRIALS = 2000


class TooLargeToTry(Exception):
    """The statement cannot be tried on this design, so the design must not count."""


@dataclass
class Draws:
    """The distinct designs tried. `failure` is the least of those that fail, after shrinking."""

    count: int = 0
    met: int = 0
    skipped: int = 0
    max_n: int = 0
    example: Member | None = None
    failure: Member | None = None


def draw(
    holds: Callable[[Member], bool | None], family: Family, seed: int, count: int, max_n: int
) -> Draws:
    """`holds` gives None for a design that does not meet the assumption.

    The seed alone fixes the draws, which a certificate records. Hypothesis would not do: what it
    draws depends on its version, and on the constants in whichever modules are imported.
    """
    draws = Draws()

    @cache
    def fails(case: Member) -> bool:
        try:
            outcome = holds(case)
        except TooLargeToTry:
            draws.skipped += 1
            return False
        draws.count, draws.max_n = draws.count + 1, max(draws.max_n, case.n)
        if outcome is not None:
            draws.met, draws.example = draws.met + 1, draws.example or case
        if outcome is False:
            draws.failure = min(case, draws.failure or case, key=Member.order)
        return outcome is False

    random = Random(seed)
    for number in range(count):
        # Every fourth has the full length, and the others favour no order of magnitude.
        n = max_n if number % 4 == 3 else round(max_n ** random.random())
        if fails(random_member(random, n, family)):
            break
    most = draws.count + draws.skipped + SHRINKING_TRIALS
    while draws.failure and draws.count + draws.skipped < most:
        if not any(map(fails, _smaller(draws.failure, family))):
            break
    return draws


def random_member(random: Random, n: int, family: Family) -> Member:
    """Statements tend to fail where an entry is absent or rare, or the column is a first one."""
    points = elements(family.columns)
    weights = [random.choice((0, 1, random.randint(1, n), random.randint(1, n))) for _ in points]
    entries = random.choices(points, weights if any(weights) else None, k=n)
    if random.random() < 0.5:
        entries.sort()
    whole = _with_entries(entries)
    columns = _branching(whole, family)
    branch = random.choice(columns[:3] if random.random() < 0.3 else columns)
    others = [c for c in range(1, 2 * (n + family.columns) + 1) if c != branch]
    dropped = random.choice(others) if drops_a_column(family.fraction) else None
    return Member(whole.vectors, branch, dropped)


def _with_entries(entries: list[Point]) -> Member:
    return Member(tuple(zip(*entries, strict=True)))


def _branching(whole: Member, family: Family) -> list[int | None]:
    columns: list[int | None] = []
    for halved in HALVED[family.name]:
        columns += whole.varying_columns() if halved else [None]
    return columns


def _smaller(case: Member, family: Family) -> Iterator[Member]:
    """Earlier cases of the family that resemble this one, the boldest changes first."""
    for entries in _simpler(case.entries):
        whole = _with_entries(entries)
        allowed = _branching(whole, family)
        for branch in _like(case.branch_column, case, entries):
            for dropped in _like(case.dropped_column, case, entries):
                candidate = Member(whole.vectors, branch, dropped)
                distinct = dropped is None or dropped != branch
                if branch in allowed and distinct and candidate.order() < case.order():
                    yield candidate
    for earlier in _branching(case, family):
        if (earlier or 0) < (case.branch_column or 0) and (
            not earlier or earlier != case.dropped_column
        ):
            yield replace(case, branch_column=earlier)


def _like(column: int | None, case: Member, entries: list[Point]) -> list[int | None]:
    """With other entries, a column keeps its number, its distance from the end, or its entry."""
    added = 2 * len(case.vectors)
    if column is None or column <= added:
        return [column]
    columns = [column, column - 2 * (case.n - len(entries))]
    entry = case.entries[(column - added - 1) // 2]
    if entry in entries:
        columns.append(added + 2 * entries.index(entry) + 1)
    return [c for c in columns if 1 <= c <= added + 2 * len(entries)]


def _simpler(entries: list[Point]) -> Iterator[list[Point]]:
    yield sorted(entries)
    size = len(entries) // 2
    starts = [0]
    for _, equal in groupby(entries):
        starts.append(starts[-1] + len(list(equal)))
    while size:
        for start in sorted({*starts[:-1], len(entries) - size}):
            if start + size <= len(entries):
                yield entries[:start] + entries[start + size :]
        size //= 2
    points = elements(len(entries[0]))
    for high in sorted(set(entries)):
        for low in points[: points.index(high)]:
            yield [low if h == high else h for h in entries]
    for start in starts[:-1]:
        for low in points[: points.index(entries[start])]:
            yield [*entries[:start], low, *entries[start + 1 :]]


def measured_scope(known: Theory, case: Member) -> Scope:
    """An optimum, a neighbour and the regular design are not measured: they keep their formulas."""
    own = measured_figures(known, case)
    parent = measured_figures(known, Member(case.vectors))
    return design_scope(class_of(case), known, own, parent)


def measured_figures(known: Theory, case: Member) -> Figures:
    """By the automata; by the proved tables only for a design that is too large for them."""
    if case.n > EFFORT[case.fraction].automata_n:
        return known.figures(class_of(case))
    return MeasuredFigures(cache(partial(automata.profile, case)))
