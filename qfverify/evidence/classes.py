"""The frequency classes of quarter fractions, tried one by one for what the prover cannot read."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple

from qfverify.checker.errors import TooLarge, TooMuchWork, Unevaluable
from qfverify.checker.kernel import work
from qfverify.checker.statement import Statement
from qfverify.checker.theory.classes import BRANCHES, Branch, QuarterClass
from qfverify.checker.theory.families import Goal
from qfverify.checker.theory.gray import Z4
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import HALVED, Member
from qfverify.checker.theory.names import FREQUENCIES, Name, Reads
from qfverify.checker.theory.scopes import design_scope

WORK = 2_000_000
FOR_EACH_CLASS = 30


class Coverage(NamedTuple):
    """The goal is true for each n <= `max_n`. No design before `failure` fails."""

    max_n: int
    failure: Member | None = None


def search_classes(known: Theory, statement: Statement, goal: Goal, sizes: range) -> Coverage:
    """By increasing n, while the work lasts. The goal must be true below these sizes."""
    covered = sizes.start - 1
    if statement.family.fraction != 4:
        return Coverage(covered)
    try:
        with work.limited(WORK):
            for n in sizes:
                failures = [x for x in _classes(statement, n) if _fails(known, goal, x)]
                if failures:
                    return Coverage(covered, min(map(first_design, failures), key=Member.order))
                covered = n
    except (TooLarge, TooMuchWork):
        pass
    return Coverage(covered)


def first_design(design: QuarterClass) -> Member:
    v = tuple(z for z in Z4 for _ in range(int(str(design.frequencies[z]))))
    if isinstance(design.branch, str):
        return Member((v,), 1 if design.branch == "v" else None)
    return Member((v,), 2 * v.index(design.branch) + 3)


def _fails(known: Theory, goal: Goal, design: QuarterClass) -> bool:
    work.spend(FOR_EACH_CLASS)
    try:
        return not goal(design_scope(design, known))
    except TooLarge:
        raise
    except Unevaluable:
        return True


def _classes(statement: Statement, n: int) -> Iterator[QuarterClass]:
    for halved in HALVED[statement.family.name]:
        for branch in BRANCHES[halved]:
            entries = _entries(statement.names, branch)
            for bars in combinations_with_replacement(range(n + 1), len(entries) - 1):
                counts = {z: b - a for z, a, b in zip(entries, (0, *bars), (*bars, n), strict=True)}
                design = QuarterClass(tuple(counts.get(z, 0) for z in Z4), branch)
                if design.is_design():
                    yield design


def _entries(names: list[Name], branch: Branch) -> list[int]:
    """Those of a least failure. An entry that the statement cannot tell from a smaller is none."""
    named = {z for z in Z4 if any(row.text == FREQUENCIES[1][z] for row in names)}
    if branch == "none" and all(row.reads in (Reads.SIZE, Reads.FREQUENCY) for row in names):
        return sorted(named | {min({*Z4} - named, default=0)})
    # Negating an entry only swaps two columns.
    return [0, 1, 2] if named.isdisjoint((1, 3)) and branch not in (1, 3) else list(Z4)
