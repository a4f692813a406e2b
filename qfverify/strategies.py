"""Hypothesis strategies for the designs of Z4 codes. They shrink to a short v with small entries.

>>> from hypothesis import find, settings
>>> find(designs(), lambda design: design.resolution > 3, settings=settings(database=None)).runs
16
"""

from typing import Literal, overload

from hypothesis import strategies as st

from qfverify.checker.theory.codes import Point, elements
from qfverify.checker.theory.members import ADDED_COLUMNS, Member, Vector
from qfverify.designs.arguments import MAX_N, integer
from qfverify.designs.design import Design, member_design
from qfverify.effort import FRACTIONS
from qfverify.errors import InputError, brief

__all__ = ["designs", "half_fractions", "vectors"]

_LISTED = 12  # a longer v is drawn by its frequencies, which shrink in a few steps


@overload
def vectors(
    *, min_n: int = 1, max_n: int = 8, fraction: Literal[4] = 4
) -> st.SearchStrategy[Vector]: ...


@overload
def vectors(
    *, min_n: int = 1, max_n: int = 8, fraction: Literal[8, 16, 32, 64]
) -> st.SearchStrategy[tuple[Vector, ...]]: ...


def vectors(
    *, min_n: int = 1, max_n: int = 8, fraction: int = 4
) -> st.SearchStrategy[Vector | tuple[Vector, ...]]:
    """Any v in Z4^n with `min_n` <= n <= `max_n`, as a tuple. Past 4, (v1, v2) or (v1, v2, v3)."""
    added = _added_columns(min_n, max_n, fraction)
    return added.map(lambda columns: columns[0]) if fraction == 4 else added


def designs(*, min_n: int = 1, max_n: int = 8, fraction: int = 4) -> st.SearchStrategy[Design]:
    """The design of any such vectors, with 4^n runs. An eighth fraction drops any one column."""
    return _designs(_added_columns(min_n, max_n, fraction), fraction, halved=False)


def half_fractions(
    *, min_n: int = 1, max_n: int = 8, fraction: int = 4
) -> st.SearchStrategy[Design]:
    """Any half of such a design, by a branching column that is not constant."""
    return _designs(_added_columns(min_n, max_n, fraction), fraction, halved=True)


@st.composite
def _designs(
    draw: st.DrawFn, added: st.SearchStrategy[tuple[Vector, ...]], fraction: int, halved: bool
) -> Design:
    whole = Member(draw(added))
    branch = draw(st.sampled_from(whole.varying_columns())) if halved else None
    if fraction == whole.fraction:
        return member_design(Member(whole.vectors, branch))
    columns = range(1, 2 * (len(whole.vectors) + whole.n) + 1)
    dropped = draw(st.sampled_from([column for column in columns if column != branch]))
    return member_design(Member(whole.vectors, branch, dropped))


def _added_columns(min_n: int, max_n: int, fraction: int) -> st.SearchStrategy[tuple[Vector, ...]]:
    least = integer(min_n, "min_n", 1, MAX_N)
    most = integer(max_n, "max_n", least, MAX_N)
    if type(fraction) is not int or fraction not in ADDED_COLUMNS:
        raise InputError(f"fraction must be {FRACTIONS}, not {brief(fraction)}")
    points = elements(ADDED_COLUMNS[fraction])
    if most <= _LISTED:
        entries = st.lists(st.sampled_from(points), min_size=least, max_size=most)
    else:
        entries = _by_frequencies(points, least, most)
    return entries.map(lambda rows: tuple(zip(*rows, strict=True)))


@st.composite
def _by_frequencies(draw: st.DrawFn, points: list[Point], least: int, most: int) -> list[Point]:
    room = draw(st.integers(least, most))
    # Earlier draws shrink first, so the large entries come first.
    counts = {z: draw(st.integers(0, room)) for z in reversed(points)}
    total = max(sum(counts.values()), room)
    v = [z for z, count in counts.items() for _ in range(count * room // total)]
    v = sorted(v + [points[0]] * (least - len(v)))
    places = st.integers(0, len(v) - 1)
    for i, j in draw(st.lists(st.tuples(places, places))):
        v[i], v[j] = v[j], v[i]
    return v
