"""The strongest sixty-fourth fractions that the search of tools/ found, for every n.

Adding each of the 63 nonzero rows to (v1, v2, v3) adds 64 to the weight of every dual codeword,
and so to the strength. The table therefore lists only the n at which that is not as good.
"""

import json
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from qfverify.checker.theory.classes import DesignClass, class_of
from qfverify.checker.theory.codes import unsigned
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import Member, drops_a_column
from qfverify.designs.representatives import first_member, known
from qfverify.files import proofs_folder
from qfverify.search.criteria import Criterion
from qfverify.search.optimal import size_in_family

FRACTIONS = (32, 64)
COLUMNS = 3
PERIOD: int = 4**COLUMNS - 1


class StrengthRow(NamedTuple):
    """The frequencies f000 to f333 of a design. It serves at its n, and whole periods later."""

    frequencies: tuple[int, ...]

    @property
    def n(self) -> int:
        return sum(self.frequencies)

    @property
    def strength(self) -> int:
        return known(Theory().figures(self.at(self.n)).strength)

    def at(self, n: int) -> DesignClass:
        zero, *others = self.frequencies
        return DesignClass(COLUMNS, (zero, *(f + (n - self.n) // PERIOD for f in others)))


def table_path() -> Path:
    return proofs_folder() / "sixty-fourth" / "strongest.json"


@cache
def table() -> list[StrengthRow]:
    """By increasing n. The file has one digit for each frequency."""
    return [StrengthRow(tuple(map(int, x))) for x in json.loads(table_path().read_bytes())]


def row_at(n: int) -> StrengthRow:
    return next(row for row in reversed(table()) if row.n <= n and (n - row.n) % PERIOD == 0)


def strong_design(factors: int, fraction: int, criterion: Criterion) -> Member:
    """The table's design, with the column to drop and then the one to branch on chosen well.

    Dropping a column never lowers the strength, and halving lowers it by 1 at most.
    """
    n, halved = size_in_family(factors, fraction)
    design = first_member(row_at(n).at(n))
    if drops_a_column(fraction):
        dropping = (replace(design, dropped_column=x) for x in _unlike_columns(design))
        design = _best(dropping, criterion)
    if halved:
        halves = (replace(design, branch_column=x) for x in _unlike_columns(design))
        design = _best(halves, criterion)
    return design


def _unlike_columns(design: Member) -> list[int]:
    """Those that vary, of the dropped column's pair and of one other pair with each point."""
    coordinates = enumerate(design.coordinates())
    pairs = {(unsigned(x.point), x.dropped): pair for pair, x in coordinates}.values()
    sides = (1, 2) if design.dropped_column else (1,)
    varying = set(design.varying_columns()) - {design.dropped_column}
    return sorted(varying.intersection(2 * pair + side for pair in pairs for side in sides))


def _best(designs: Iterable[Member], criterion: Criterion) -> Member:
    (best, ours), *rivals = ((x, Theory().figures(class_of(x))) for x in designs)
    for rival, theirs in rivals:
        if theirs.beats(ours, criterion):
            best, ours = rival, theirs
    return best
