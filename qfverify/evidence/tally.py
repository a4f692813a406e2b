"""What part of a sweep saw, as plain integers that are quick to add up, store and send.

A tally maps a key to (cases, first). `first` is the number of the vector, shifted by `detail_bits`,
plus a detail: the branching column; or COLUMNS times that plus the dropped column, where one is
dropped; or the set e, whose bit 0 is column 3. A key is one of

    DESIGN, n, the 4^c frequencies, WHOLE, profile
    DESIGN, n, the 4^c frequencies, marking, the parent's profile, the design's own profile
    SUBSET, n, f0, f1, f2, f3, shape (four digits in base 3, or MIXED), four values of |J|
    STEP, n, last entry, 4 + 16 + 8 values of J

and a profile is: runs, projectivity, k, then k sorted triples (length, |J|, number of words).
Checkpoints hold these keys, so a change here needs a new checkpoint version.
"""

from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qfverify.checker.theory import symmetry
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.codes import Point, elements, multiple
from qfverify.checker.theory.members import (
    ADDED_COLUMNS,
    Marks,
    Member,
    added_points,
    drops_a_column,
)
from qfverify.designs.profile import Profile, Words
from qfverify.errors import InternalError
from qfverify.evidence.chunks import added_columns, vectors_to
from qfverify.evidence.observations import DesignFacts, Observations, Seen, StepFacts, SubsetFacts

Key = tuple[int, ...]
Tally = dict[Key, tuple[int, int]]

DESIGN, SUBSET, STEP = range(3)
WHOLE = -1
MIXED = 81
COLUMNS = 32  # more than any swept design has

_SHAPES = [*((s // 27, s // 9 % 3, s // 3 % 3, s % 3) for s in range(MIXED)), None]


class Plan(NamedTuple):
    """What a sweep records: whole designs to `max_n`, and their halves to `halves_max_n`."""

    max_n: int
    halves_max_n: int
    fraction: int = 4
    subsets: bool = False
    steps: bool = False

    @property
    def c(self) -> int:
        return ADDED_COLUMNS[self.fraction]

    @property
    def drops(self) -> bool:
        """Whether each design has a dropped column."""
        return drops_a_column(self.fraction)


def detail_bits(n: int, c: int) -> int:
    return 2 * n + 2 if c == 1 else 10


def column_kinds(vectors: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each design, 0 for no column, then the *kind* of column 1, 2, 3, ...

    A kind is 1 + 2 * source + side. The source is the place in `elements` of the pair's entry, or
    4^c + i for the added column i.
    """
    count, c, _ = vectors.shape
    places = np.tensordot(vectors, 4 ** np.arange(c)[::-1], axes=(1, 0))
    sources = np.column_stack([np.tile(4**c + np.arange(c), (count, 1)), places])
    kinds = (1 + 2 * sources[:, :, None] + np.arange(2)).reshape(count, 2 * sources.shape[1])
    return np.column_stack([np.zeros(count, dtype=np.int64), kinds])


@cache
def markings(c: int) -> NDArray[np.int64]:
    """A key's marking, at [twins, kind of the branching column, kind of the dropped column].

    It is the place of the design's `Marks` in `_numbered_marks`.
    """
    points = [*elements(c), *added_points(c)]
    signed = [None, *(multiple(sign, point) for point in points for sign in (1, -1))]
    table = np.empty((2, len(signed), len(signed)), dtype=np.int64)
    numbers = {marks: number for number, marks in enumerate(_numbered_marks(c))}
    for twins, branch, dropped in np.ndindex(table.shape):
        marks = Marks(signed[branch], signed[dropped], bool(twins)).normal()
        # The marks of one added column are numbered as their sources are.
        table[twins, branch, dropped] = numbers[marks] if c > 1 else (branch - 1) // 2
    table[:, 0, 0] = WHOLE
    return table


@cache
def _numbered_marks(c: int) -> list[Marks]:
    if c == 1:
        return symmetry.all_marks(4, halved=True)
    points: list[Point | None] = [None, *elements(c)]
    return [Marks(*marks) for marks in product(points, points, (False, True))]


def combined(total: Tally, part: Tally) -> Tally:
    """The sum, as a new tally: an interrupt never leaves one half added."""
    result = total.copy()
    for key, seen in part.items():
        old = total.get(key)
        result[key] = seen if old is None else (old[0] + seen[0], min(old[1], seen[1]))
    return result


def observations_of(tally: Tally, plan: Plan) -> Observations:
    """The facts with n <= `plan.max_n`, in the order of their first cases."""
    c, drops = plan.c, plan.drops
    seen = Observations(plan.max_n, plan.halves_max_n, plan.fraction, vectors_to(plan.max_n, c))
    vectors_at, profile_of, columns_of = cache(added_columns), cache(_profile), cache(_columns)
    at = 2 + 4**c  # where the frequencies end
    rows = sorted((key[1], first, key, cases) for key, (cases, first) in tally.items())
    for n, first, key, cases in rows:
        if n > plan.max_n:
            break
        number, detail = divmod(first, 1 << detail_bits(n, c))
        vectors = vectors_at(n, c, number)
        if key[0] == SUBSET:
            subset = SubsetFacts(key[2:at], _SHAPES[key[at]], key[at + 1 :])
            seen.subsets[subset] = Seen(cases, Member(vectors, columns=columns_of(detail)))
        elif key[0] == STEP:
            step = StepFacts(n, key[2], key[3:7], key[7:23], key[23:])
            seen.steps[step] = Seen(cases, Member(vectors, columns=columns_of(detail)))
        else:
            branch, dropped = divmod(detail, COLUMNS if drops else 1)
            member = Member(vectors, branch or None, dropped or None)
            end = at + 4 + 3 * key[at + 3]
            parent = own = profile_of(2 * (n + c), key[at + 1 : end])
            if key[at] != WHOLE:
                own = profile_of(parent.factors - bool(branch) - bool(dropped), key[end:])
            marks = Marks() if key[at] == WHOLE else _numbered_marks(c)[key[at]]
            facts = DesignFacts(DesignClass(c, key[2:at], marks), own, parent)
            seen.designs[facts] = Seen(cases, member)
            if branch:
                seen.half_fractions += cases
            else:
                seen.whole_designs += cases
    _check_complete(seen, plan)
    return seen


def _profile(factors: int, key: Key) -> Profile:
    runs, projectivity = key[:2]
    triples = zip(key[3::3], key[4::3], key[5::3], strict=True)
    words = tuple(Words(length, Fraction(j, runs), number) for length, j, number in triples)
    return Profile(runs, factors, words, projectivity)


def _columns(e: int) -> tuple[int, ...]:
    return tuple(bit + 3 for bit in range(e.bit_length()) if e >> bit & 1)


def _check_complete(seen: Observations, plan: Plan) -> None:
    """A chunk that was lost or counted twice must not pass for an exhaustive sweep."""
    sizes = range(1, plan.max_n + 1)
    designs = sum(4 ** (plan.c * n) * (2 * (n + plan.c) if plan.drops else 1) for n in sizes)
    sets = sum(16**n for n in sizes)
    expected = (designs, sets if plan.subsets else 0, sets // 4 if plan.steps else 0)
    counted = (
        seen.whole_designs,
        sum(cases for cases, _ in seen.subsets.values()),
        sum(cases for cases, _ in seen.steps.values()),
    )
    if counted != expected:
        raise InternalError(f"the sweep counted {counted} designs, sets and steps, not {expected}")
