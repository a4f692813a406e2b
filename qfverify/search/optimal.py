"""The best Z4 design of a size, from the rows that shipped claims state."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from qfverify.checker.kernel.terms import Term
from qfverify.checker.theory.classes import class_of
from qfverify.checker.theory.members import ADDED_COLUMNS, Marks, Member, drops_a_column
from qfverify.designs.profile import Profile, Words
from qfverify.designs.representatives import first_member, known
from qfverify.prover.lemmas import ProvingTheory
from qfverify.prover.optimum_files import Optimum, theorem_rows
from qfverify.search.criteria import Criterion

MIN_FACTORS, MAX_FACTORS = 6, 100_000
# The claim that makes the optimum of a fraction the best of all designs, up to so many factors.
AMONG_ALL = {
    (4, Criterion.RESOLUTION): ("remark-resolution-among-all", 8),
    (4, Criterion.ABERRATION): ("theorem-10a", MAX_FACTORS),
    (4, Criterion.PROJECTIVITY): ("theorem-10b-corrected", MAX_FACTORS),
}
ON_A_TWO = Marks(branch=(2,))
_THEORY = ProvingTheory()  # kept, so that each table is read once
_first_member = lru_cache(maxsize=4)(first_member)  # the criteria often agree, and v can be long


class Optimality(NamedTuple):
    """The ID of a claim that makes a design optimal: among all designs, or in its Z4 family."""

    claim: str
    among_all: bool


class Optimal(NamedTuple):
    design: Member
    claims: tuple[Optimality, ...]


def optimal(factors: int, fraction: int, criterion: Criterion) -> Optimal:
    n, halved = size_in_family(factors, fraction)
    rows = theorem_rows(Optimum(fraction, "half" if halved else "full", criterion))
    row = next(row for row in rows if row.covers(n))
    design = _first_member(row.at(n))
    if row.base.marks == ON_A_TWO:  # the paper's Table 2 takes the last such column
        design = replace(design, branch_column=2 * n + 2)
    claims = [Optimality(claim, among_all=False) for claim in row.claims]
    claim, most_factors = AMONG_ALL.get((fraction, criterion), ("", 0))
    if factors <= most_factors:
        claims.append(Optimality(claim, among_all=True))
    return Optimal(design, tuple(claims))


def size_in_family(factors: int, fraction: int) -> tuple[int, bool]:
    """n, and whether the design is a half."""
    pairs, halved = divmod(factors + drops_a_column(fraction), 2)
    return pairs + halved - ADDED_COLUMNS[fraction], bool(halved)


def proved_profile(design: Member) -> Profile:
    """By the formulas that the checker relies on, which are as quick at any size."""
    counted = class_of(design)
    figures = _THEORY.figures(counted)
    numbers: Counter[tuple[int, Fraction]] = Counter()
    for length, aliasing, number in figures.words:
        assert not isinstance(aliasing, Term) and not isinstance(number, Term)
        numbers[known(length), Fraction(aliasing)] += int(number)
    words = sorted(Words(*kind, number) for kind, number in numbers.items() if number)
    factors = known(counted.factors)
    return Profile(
        2**factors // design.fraction, factors, tuple(words), known(figures.projectivity)
    )
