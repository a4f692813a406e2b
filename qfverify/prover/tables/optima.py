"""Finds the table of the best designs of a family, for every n.

Adding the same few points again and again keeps a good design good. So the table has one row for
each residue of n, and one for each small n that does not fit. It starts from a guess. Wherever the
proof that no design beats it fails, the prover shows a better design, which goes into the table.
"""

from collections.abc import Iterator
from functools import cache, partial
from itertools import combinations, combinations_with_replacement, product, zip_longest
from typing import NamedTuple

from qfverify.checker.kernel.terms import Number, remainder
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.codes import Point, dot, elements, unsigned
from qfverify.checker.theory.gray import lee_weight
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.obligations import Marking, markings, over_classes
from qfverify.checker.theory.points import classes_modulo_2, unsigned_points
from qfverify.errors import InternalError
from qfverify.prover.explore import Exploration
from qfverify.prover.integers import minimise
from qfverify.prover.lemmas import WrittenGroup
from qfverify.prover.work import Budget

REACH = 50  # the largest n at which a design is kept; rows are fitted to these
WORK = 10**9
POINTS = unsigned_points(2)
Counts = tuple[int, ...]


class _Design(NamedTuple):
    plain: Counts
    marks: Marking

    @property
    def n(self) -> int:
        return (
            sum(self.plain)
            + (len(self.marks.marks.coordinates()) - self.marks.columns) * self.marks.any_basis
        )

    def counted(self) -> DesignClass:
        return self.marks.at(self.plain)

    def plus(self, counts: Counts, times: int) -> "_Design":
        pairs = zip(self.plain, counts, strict=True)
        return _Design(tuple(x + times * y for x, y in pairs), self.marks)


class _Row(NamedTuple):
    """`base`, which may have negative counts, with `repeated` added once for each whole period."""

    base: _Design
    repeated: Counts

    def at(self, n: int) -> _Design:
        return self.base.plus(self.repeated, n // sum(self.repeated))


def best_table(known: Theory, fraction: int, family: str, criterion: str) -> list[WrittenGroup]:
    finder = _Finder(known, fraction, family, criterion)
    for marks in finder.every_marks:
        for repeated in finder.repeats(marks):
            finder.offer(_Design(repeated, marks).plus(repeated, REACH // finder.period - 2))
    proved: dict[int, list[WrittenGroup]] = {}
    for residue in range(finder.period):
        while better := finder.better(residue):
            if better.n > REACH:
                raise InternalError(f"no row was found that holds at n = {better.n}")
            finder.offer(better)
        proved[residue] = finder.groups(residue)
    return [group for groups in proved.values() for group in groups]


class _Finder:
    def __init__(self, known: Theory, fraction: int, family: str, criterion: str) -> None:
        self.known = known
        self.fraction = fraction
        self.family = family
        self.criterion = criterion
        self.repeats = partial(_repeats, fraction, criterion)
        self.best: dict[int, _Design] = {}
        self.merit = cache(self._merit)
        self.every_marks = markings(fraction, family, any_basis=True)
        self.period = next(sum(x) for marks in self.every_marks for x in self.repeats(marks))

    def offer(self, design: _Design) -> None:
        """Keeps a design that is better than the one known, and tries those near it."""
        pending = [design]
        for design in pending:
            if 1 <= design.n <= REACH and self._beats(design, self.best.get(design.n)):
                self.best[design.n] = design
                pending += self._near(design)

    def groups(self, residue: int) -> list[WrittenGroup]:
        sizes = [n for n in sorted(self.best) if n % self.period == residue]
        rows = [
            _Row(self.best[n].plus(repeated, -(n // self.period)), repeated)
            for n in sizes
            for repeated in self.repeats(self.best[n].marks)
        ]
        misfits = {row: [n for n in sizes if self._beats(self.best[n], row.at(n))] for row in rows}
        row = min(rows, key=lambda row: misfits[row][::-1])
        when = [f"n % {self.period} == {residue}"] if self.period > 1 else []
        when += [f"n != {n}" for n in misfits[row]]
        groups: list[WrittenGroup] = [
            {"when": " and ".join(when) or "True", "rows": [_text(row.base, row.repeated)]}
        ]
        return groups + [{"when": f"n == {n}", "rows": [_text(self.best[n])]} for n in misfits[row]]

    def better(self, residue: int) -> _Design | None:
        """A design that beats the table at some n with this residue."""
        table = self.known.read_table(f"{self.family} best {self.criterion}", self.groups(residue))

        def goal(design: DesignClass) -> bool:
            elsewhere = remainder(design.n, self.period) != residue
            return elsewhere or self.known.is_unbeaten(table, self.criterion, design)

        obligations = over_classes(self.every_marks, goal)
        design = None
        for marks, obligation in zip(self.every_marks, obligations, strict=True):
            budget = Budget(WORK)
            for case, found, _ in Exploration(obligation, budget).unproved():
                least = minimise(case, dict.fromkeys(obligation.unknowns, 1), found, budget)
                design = _Design(tuple(least.point.get(x, 0) for x in obligation.unknowns), marks)
                if design.n <= REACH:
                    return design
        return design

    def _beats(self, design: _Design, other: _Design | None) -> bool:
        return self.merit(design) > (self.merit(other) if other else ())

    def _near(self, design: _Design) -> Iterator[_Design]:
        places = range(len(design.plain))
        units = [tuple(int(place == chosen) for place in places) for chosen in places]
        for counts, times in product([*self.repeats(design.marks), *units], (1, -1)):
            yield design.plus(counts, times)

    def _merit(self, design: _Design) -> tuple[Number, ...]:
        """Larger for a better design, and empty if there is no such design."""
        if min(design.plain) < 0 or not design.counted().is_design():
            return ()
        figures = self.known.figures(design.counted())
        if self.criterion != "aberration":
            return (figures.resolution if self.criterion == "resolution" else figures.projectivity,)
        pattern: dict[Number, Number] = {}
        for length, amount in figures.pattern:
            pattern[length] = pattern.get(length, 0) + amount
        return tuple(x for length in sorted(pattern) for x in (length, -pattern[length]))


@cache
def _repeats(fraction: int, criterion: str, marking: Marking) -> list[Counts]:
    """Sets of points, one period's worth, that lengthen all words or all gaps the most."""
    marks = marking.marks
    if not marking.any_basis:
        return [(0, 1, 0, 0) if criterion == "projectivity" else (0, 2, 1, 0)]
    if criterion == "projectivity":
        lines = classes_modulo_2(2)
        firsts = [min(line) for line in lines]
        seconds = [max(map(unsigned, line)) for line in lines]
        if fraction == 16:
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


def _counts(points: list[Point]) -> Counts:
    return tuple(sum(unsigned(h) == point for h in points) for point in POINTS)


def _text(design: _Design, repeated: Counts = ()) -> str:
    period = sum(repeated)
    periods = "n" if period == 1 else f"n//{period}"
    cells = []
    for count, times in zip_longest(design.plain, repeated):
        growing = periods if times == 1 else f"{times}*({periods})"
        shift = f" {'+' if count > 0 else '-'} {abs(count)}" if count else ""
        cells.append(growing + shift if times else str(count))
    if not design.marks.any_basis:
        return ", ".join([*cells, repr(design.marks.marks.branch_value())])
    branch, dropped, twins, _ = design.marks.marks
    return ", ".join([*cells, repr(branch or "none"), repr(dropped or "none"), str(twins)])
