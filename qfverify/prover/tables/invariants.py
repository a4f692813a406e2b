"""Finds the tables about quarter fractions, by running the checker's two steps at small sizes."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import TypeVar

from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.codes import Coordinate, Pin, empty_sum
from qfverify.checker.theory.gray import SETS_OF_SIDES, Z4
from qfverify.checker.theory.induction import (
    PATTERN_AUTOMATON,
    WORD_AUTOMATON,
    Automaton,
    reduced_step,
)
from qfverify.checker.theory.members import Marks
from qfverify.checker.theory.parts import V_POINT
from qfverify.checker.theory.symmetry import all_marks
from qfverify.prover.optimum_files import WrittenGroup
from qfverify.prover.tables.fitting import (
    REGIONS,
    Frequencies,
    Region,
    Seen,
    conditions,
    fitted,
)

State = TypeVar("State")
Groups = dict[str, list[str]]  # the rows under each condition


def invariant_table(name: str) -> list[WrittenGroup]:
    match name.split():
        case ["vectors"]:
            groups = _keyed_groups(_sums_seen)
        case ["sumsets"]:
            groups = _keyed_groups(_confinements_seen)
        case ["subsets"]:
            groups = _subset_groups()
        case [family, "words"]:
            groups = _by_branch(family, _word_groups)
        case [family, _]:
            groups = _by_branch(family, _projectivity_groups)
    return [{"when": when or "True", "rows": rows} for when, rows in groups.items()]


def _keyed_groups(
    seen: Callable[[Frequencies], Seen], regions: list[Region] = REGIONS, keyed: bool = True
) -> Groups:
    """Each row gets a formula in each region. Regions with the same formula are then joined."""
    where: dict[tuple[object, ...], set[Region]] = {}
    for region in regions:
        samples = {f: seen(f) for f in region.samples()}
        for key, numbers in next(iter(samples.values())).items():
            known = [row[1:] for row in where if row[0] == key]
            cells = []
            for place in range(len(numbers)):
                values = {f: rows[key][place] for f, rows in samples.items()}
                cells.append(fitted(values, [str(row[place]) for row in known]))
            where.setdefault((key, *cells), set()).add(region)
    groups: Groups = {}
    for row, found in where.items():
        text = ", ".join(map(str, row)) if keyed else f"{row[1]},"
        for when in conditions(found, set(regions)):
            groups.setdefault(when, []).append(text)
    return groups


def _by_branch(family: str, groups_of: Callable[[Marks], Groups]) -> Groups:
    """Branches with the same groups are joined."""
    if family == "full":
        return groups_of(Marks())
    alike: dict[tuple[str, tuple[str, ...]], list[object]] = {}
    for marks in all_marks(4, halved=True):
        for when, rows in groups_of(marks).items():
            alike.setdefault((when, tuple(rows)), []).append(marks.branch_value())
    groups = {}
    for (when, texts), branches in alike.items():
        among = f"branch in {tuple(branches)}" if branches[1:] else f"branch == {branches[0]!r}"
        groups[among + (when and f" and {when}")] = list(texts)
    return groups


def _regions_of(marks: Marks) -> list[Region]:
    """An entry 3 is sampled as a 1, which it is like."""
    design = partial(DesignClass, 1, marks=Marks((1,)) if marks == Marks((3,)) else marks)
    return [region for region in REGIONS if design(region.samples()[0]).is_design()]


@cache
def _stepped(automaton: Automaton[State], entries: tuple[int, ...]) -> list[State]:
    if not entries:
        return [automaton.start]
    return automaton.step(_stepped(automaton, entries[:-1]), Coordinate(entries[-1:]))


def _finished(automaton: Automaton[State], f: Frequencies, marks: Marks) -> list[State]:
    entries = list(_entries(f))
    branch = marks.branch_value()
    last = [Coordinate(V_POINT, Pin(0) if branch == "v" else None)]
    if isinstance(branch, int):
        entries.remove(1 if branch == 3 else branch)
        last.insert(0, Coordinate((branch,), Pin(0)))
    rows = _stepped(automaton, tuple(entries))
    for coordinate in last:
        rows = automaton.step(rows, coordinate)
    return rows


def _entries(f: Frequencies) -> tuple[int, ...]:
    return tuple(z for z in Z4 for _ in range(f[z]))


def _known(*numbers: object) -> tuple[Fraction, ...]:
    return tuple(Fraction(str(number)) for number in numbers)


def _sums_seen(f: Frequencies) -> Seen:
    rows = _stepped(WORD_AUTOMATON, _entries(f))
    numbers = Counter(row.sums for row in rows)
    return {row.sums: _known(row.length, row.scale, numbers[row.sums]) for row in rows}


def _confinements_seen(f: Frequencies) -> Seen:
    rows = _stepped(PATTERN_AUTOMATON, _entries(f))
    return {tuple(sorted(row.places)): _known(row.columns) for row in rows}


def _projectivity_groups(marks: Marks) -> Groups:
    def seen(f: Frequencies) -> Seen:
        rows = _finished(PATTERN_AUTOMATON, f, marks)
        return {"": _known(min(row.columns for row in rows if 0 not in row.places) - 1)}

    return _keyed_groups(seen, _regions_of(marks), keyed=False)


def _word_groups(marks: Marks) -> Groups:
    """The rows are fitted where no two coincide. The proof shows that they hold elsewhere too."""

    def words(f: Frequencies) -> list[tuple[Fraction, ...]]:
        numbers: dict[tuple[Fraction, ...], Fraction] = {}
        for sums, length, scale, number in _finished(WORD_AUTOMATON, f, marks):
            if sums[0] and length != 0:
                kind = _known(length, scale * sums[0] * (8 if marks.branch else 4))
                kind = kind[0], abs(kind[1])
                numbers[kind] = numbers.get(kind, Fraction(0)) + _known(number)[0]
        return sorted(((*kind, x) for kind, x in numbers.items()), key=lambda x: (-x[1], -x[0]))

    samples = {f: words(f) for f in REGIONS[0].samples()}
    rows = []
    for row in range(len(next(iter(samples.values())))):
        cells = [fitted({f: seen[row][i] for f, seen in samples.items()}) for i in range(3)]
        rows.append(", ".join(cells))
    return {"": rows}


def _subset_groups() -> Groups:
    """A set has a nonzero sum only if it takes as many columns of all pairs with the same entry."""

    def seen(sizes: tuple[int, ...], f: Frequencies) -> Seen:
        rows = {(empty_sum(1), Fraction(1))}
        for z in _entries(f):
            choices = [sides for sides in SETS_OF_SIDES if len(sides) == sizes[z]]
            steps = [(reduced_step(g, Coordinate((z,)), x), s) for g, s in rows for x in choices]
            rows = {(sums, scale * factor) for (sums, factor), scale in steps if factor}
        return {sums: (scale,) for sums, scale in sorted(rows)}

    shapes = [sizes for sizes in product(range(3), repeat=4) if seen(sizes, (1, 1, 1, 1))]
    groups: Groups = {}
    for sizes in shapes:
        for when, rows in _keyed_groups(partial(seen, sizes)).items():
            groups[f"takes{sizes}" + (when and f" and {when}")] = rows
    others = " or ".join(f"takes{sizes}" for sizes in shapes)
    return groups | {f"not ({others})": ["(0, 0, 0, 0), 0"]}
