"""The classes of a family, tried one by one for what the prover cannot read."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple

from qfverify.checker.errors import TooLarge, TooMuchWork, Unevaluable
from qfverify.checker.kernel import work
from qfverify.checker.statement import Statement
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.codes import elements, unsigned
from qfverify.checker.theory.families import Goal
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import Member
from qfverify.checker.theory.names import FREQUENCIES, Name, Reads
from qfverify.checker.theory.obligations import Marking
from qfverify.checker.theory.scopes import design_scope
from qfverify.designs.representatives import first_member

WORK = 2_000_000
FOR_EACH_CLASS = 30
MOST_PLACES = 4  # with more frequencies to vary, it would not get past the sweep


class Coverage(NamedTuple):
    """The goal is true for each n <= `max_n`. No design before `failure` fails."""

    max_n: int
    failure: Member | None = None


def search_classes(known: Theory, statement: Statement, goal: Goal, sizes: range) -> Coverage:
    """By increasing n, while the work lasts. The goal must be true below these sizes."""
    covered = sizes.start - 1
    places = {x: _places(statement.names, x) for x in statement.family.markings()}
    if max(map(len, places.values())) > MOST_PLACES:
        return Coverage(covered)
    try:
        with work.limited(WORK):
            for n in sizes:
                failures = [x for x in _classes(places, n) if _fails(known, goal, x)]
                if failures:
                    return Coverage(covered, min(map(first_member, failures), key=Member.order))
                covered = n
    except (TooLarge, TooMuchWork):
        pass
    return Coverage(covered)


def _fails(known: Theory, goal: Goal, design: DesignClass) -> bool:
    work.spend(FOR_EACH_CLASS)
    try:
        return not goal(design_scope(design, known))
    except TooLarge:
        raise
    except Unevaluable:
        return True


def _classes(places: dict[Marking, list[int]], n: int) -> Iterator[DesignClass]:
    for marking, varied in places.items():
        for bars in combinations_with_replacement(range(n + 1), len(varied) - 1):
            counts = {z: b - a for z, a, b in zip(varied, (0, *bars), (*bars, n), strict=True)}
            design = marking.at([counts.get(z, 0) for z in range(len(marking.unknowns))])
            if design.is_design():
                yield design


def _places(names: list[Name], marking: Marking) -> list[int]:
    """Of the frequencies in a least failure. An entry that passes for a smaller one has none."""
    points = elements(marking.columns)
    texts = {row.text for row in names}
    named = {
        h for h, name in zip(points, FREQUENCIES[marking.columns], strict=True) if name in texts
    }
    is_unmarked = not marking.marks.coordinates()
    if is_unmarked and all(row.reads in (Reads.SIZE, Reads.FREQUENCY) for row in names):
        kept = named | {min({*points} - named, default=points[0])}
    else:  # negating an entry only swaps two columns
        marked = [] if marking.marks.on_v else [x.point for x in marking.marks.coordinates()]
        told_apart = set(map(unsigned, [*named, *marked]))
        kept = {h for h in points if h == unsigned(h) or unsigned(h) in told_apart}
    return [place for place, h in enumerate(points) if h in kept]
