"""The fewest columns of a Z4 code's design on which a combination of levels is missing.

Levels allow each coordinate some values u, and they are missing exactly if 0 is not among the sums
of u * point. One level allows two neighbouring values, and two levels allow one. A plain coordinate
can shift its values at will, so the search takes them from 0 up, and shifts them at the end.
"""

from bisect import bisect_left
from collections import Counter
from typing import NamedTuple

import numpy as np

from qfverify.checker.theory.codes import Coordinate, Point, patterns, unsigned
from qfverify.checker.theory.gray import Z4
from qfverify.designs.analysis import Gap
from qfverify.designs.dual_code import Code
from qfverify.designs.sum_sets import ZERO, Group, group_of
from qfverify.designs.work_limit import Budget

# With so few dual codewords the search has no work limit: two added columns have 16.
ALWAYS_SEARCHED = 16
# What the search pays to move a set of sums, and more for each 64 elements of the group.
_STEPS_A_MOVE, _STEPS_A_WORD = 4000, 100
# Whatever the work limit, no block may cost more than this, which keeps memory near a gigabyte.
_MOST_STEPS_A_BLOCK = 20_000_000_000

_ANY = frozenset(Z4)


class Choice(NamedTuple):
    """So many columns allow the coordinates of a block these totals."""

    columns: int
    allowed: frozenset[int]


class Block(NamedTuple):
    """A marked coordinate, or all the plain ones that have this point or its negative."""

    coordinate: Coordinate
    pairs: list[int]
    choices: list[Choice]

    @property
    def plain(self) -> bool:
        return self.coordinate == Coordinate(self.coordinate.point)


class Route(NamedTuple):
    """The cheapest choices that give a set of sums, the last one first."""

    columns: int
    choice: Choice | None = None
    before: "Route | None" = None


class Gaps(NamedTuple):
    """Every combination of levels on fewer than `least` columns is run. `gap` is the best found."""

    least: int
    gap: Gap | None


def smallest_gap(code: Code, budget: Budget) -> Gaps:
    """Where the budget suffices, `gap` has `least` columns, or is None if no run is missing."""
    none = code.factors + 1
    if code.dual_size <= ALWAYS_SEARCHED:
        gap, _ = _search(code, none, None)
        return Gaps(_size(gap, none), gap)
    reaches = _reaches(code)
    kinds = Counter(reaches.values())
    least = bisect_left(range(none), True, key=lambda columns: _may_miss(kinds, columns))
    gap = _gap_of_one_check(code, reaches)
    if _size(gap, none) > least:
        smaller, finished = _search(code, _size(gap, none), budget)
        gap = smaller or gap
        least = _size(gap, none) if finished else least
    return Gaps(least, gap)


def _size(gap: Gap | None, none: int) -> int:
    return none if gap is None else len(gap.columns)


class Reach(NamedTuple):
    """What a dual codeword asks of the levels, if it is to weigh on them.

    It takes `columns` to set all that can be set where the codeword is not 0. At `spare` of its
    odd coordinates one level may be saved, and at `halved` others only one can be set.
    """

    columns: int
    spare: int
    halved: int


def _reaches(code: Code) -> dict[int, Reach]:
    """By place in the dual, for the nonzero codewords that can weigh on any levels."""
    dual, marked = code.dual, code.marked()
    pinned = [pair for pair, coordinate in marked.items() if coordinate.pin is not None]
    lone = [pair for pair, coordinate in marked.items() if coordinate.dropped is not None]
    columns = 2 * np.count_nonzero(dual, axis=1) - np.count_nonzero(dual[:, pinned + lone], axis=1)
    halved = np.count_nonzero(dual[:, lone] & 1, axis=1)
    spare = np.count_nonzero(dual & 1, axis=1) - halved
    possible = np.flatnonzero((dual[:, lone] != 2).all(axis=1))[1:]
    table = np.column_stack([columns, spare, halved])[possible]
    return dict(zip(possible.tolist(), map(Reach._make, table.tolist()), strict=True))


def _may_miss(reaches: Counter[Reach], columns: int) -> bool:
    """False proves that no levels on so few columns are missing.

    The runs that show some levels number their fair share times 1 + a sum over the nonzero dual
    codewords. A term is 0 unless a level is set wherever the codeword is odd, and both where it is
    2. Its size is then 2^(-t/2), where t odd coordinates have one level only. So levels can be
    missing only if these sizes add up to 1.
    """
    terms: Counter[int] = Counter()
    for reach, number in reaches.items():
        saved = max(0, reach.columns - columns)
        if saved <= reach.spare:
            terms[saved + reach.halved] += number
    # The sizes add up to (whole + roots * sqrt(2)) / 2^top.
    top = max(terms, default=0) // 2 + 1
    whole = sum(number << (top - t // 2) for t, number in terms.items() if t % 2 == 0)
    roots = sum(number << (top - t // 2 - 1) for t, number in terms.items() if t % 2)
    return 2 * roots**2 >= max(0, (1 << top) - whole) ** 2


def _gap_of_one_check(code: Code, reaches: dict[int, Reach]) -> Gap | None:
    """Levels that one dual codeword rules out. Alone, it leaves room for two single levels."""
    best, none = None, code.factors + 1
    hopes = [(r.columns - min(r.spare, 2 - r.halved), place) for place, r in reaches.items()]
    for hope, place in sorted(hopes):
        if hope >= _size(best, none):
            break
        found, _ = _search(code.checked_by(code.dual[place]), _size(best, none), None)
        best = found or best
    return best


def _search(code: Code, limit: int, budget: Budget | None) -> tuple[Gap | None, bool]:
    """The smallest gap on fewer than `limit` columns, and whether the search was finished."""
    group, blocks = group_of(tuple(code.orders)), _blocks(code)
    # spans[i] is every shift that the plain blocks from i on can make.
    spans = [ZERO]
    for block in reversed(blocks):
        spans.append(group.span(spans[-1], block.coordinate.point) if block.plain else spans[-1])
    spans.reverse()
    steps = _STEPS_A_MOVE + _STEPS_A_WORD * code.dual_size // 64
    routes = {ZERO: Route(0)}
    for place, block in enumerate(blocks, 1):
        cost = steps * len(routes) * len(block.choices)
        if budget is not None and (cost > _MOST_STEPS_A_BLOCK or not budget.spend(cost)):
            return None, False
        routes = _extended(routes, block, group, limit)
        # Once the marked blocks are past, sums that hold every shift can never miss 0.
        if place >= len(code.marked()):
            routes = {sums: route for sums, route in routes.items() if spans[0] & ~sums}
    if not routes or not blocks:
        return None, True
    sums = min(routes, key=lambda sums: routes[sums].columns)
    return _witness(code, blocks, spans, sums, routes[sums]), True


def _extended(routes: dict[int, Route], block: Block, group: Group, limit: int) -> dict[int, Route]:
    cheapest: dict[int, Route] = {}
    for sums, route in routes.items():
        moved = group.multiples(sums, block.coordinate.point)
        for choice in block.choices:
            columns = route.columns + choice.columns
            wider = 0
            for u in choice.allowed:
                wider |= moved[u]
            known = cheapest.get(wider)
            if columns < (limit if known is None else known.columns):
                cheapest[wider] = Route(columns, choice, route)
    return cheapest


def _blocks(code: Code) -> list[Block]:
    marked = code.marked()
    blocks = [
        Block(coordinate, [pair], [Choice(len(p.sides), p.allowed) for p in patterns(coordinate)])
        for pair, coordinate in marked.items()
    ]
    alike: dict[Point, list[int]] = {}
    for pair, point in enumerate(code.points):
        if pair not in marked and any(point):
            alike.setdefault(unsigned(point), []).append(pair)
    for point, pairs in alike.items():
        # Three single levels allow any total, as no level does, so at most two are of use.
        singles = range(min(len(pairs), 2) + 1)
        choices = [Choice(2 * len(pairs) - t, frozenset(range(t + 1))) for t in singles]
        blocks.append(Block(Coordinate(point), pairs, [Choice(0, _ANY), *choices]))
    return blocks


def _witness(code: Code, blocks: list[Block], spans: list[int], sums: int, route: Route) -> Gap:
    choices: list[Choice] = []
    while route.choice is not None and route.before is not None:
        choices.insert(0, route.choice)
        route = route.before
    group = group_of(tuple(code.orders))
    levels: dict[int, int] = {}
    for block, choice, later in zip(blocks, choices, spans[1:], strict=True):
        values = [choice.allowed]
        if block.plain:
            # Shift so that the later blocks can still move 0 out of the sums.
            moved = group.multiples(sums, block.coordinate.point)
            shift = next(u for u in Z4 if later & ~moved[u])
            sums = moved[shift]
            values = _plain_values(code, block, choice, shift)
        ways = {pattern.allowed: pattern for pattern in patterns(block.coordinate)}
        for pair, allowed in zip(block.pairs, values, strict=True):
            columns = [2 * pair + side + 1 for side in ways[allowed].sides]
            levels.update(zip(columns, ways[allowed].levels, strict=True))
    columns = sorted(levels)
    return Gap(code.renumbered(columns), tuple(levels[column] for column in columns))


def _plain_values(code: Code, block: Block, choice: Choice, shift: int) -> list[frozenset[int]]:
    """The values of each coordinate, for a total in `choice.allowed` + `shift`."""
    if choice.allowed == _ANY:
        return [_ANY] * len(block.pairs)
    values = []
    for i, pair in enumerate(block.pairs):
        sign = 1 if code.points[pair] == block.coordinate.point else -1
        start = shift if i == 0 else 0
        width = 2 if i < len(choice.allowed) - 1 else 1
        values.append(frozenset(sign * u % 4 for u in range(start, start + width)))
    return values
