"""The names of the families that the paper's lemmas need: sets of columns, steps and blocks.

D is the design of v, and D' that of v without its last entry. Whoever builds a scope supplies the
measurements behind its names.
"""

from collections.abc import Callable, Sequence
from itertools import permutations, product

from ..errors import Undefined
from ..kernel import work
from ..kernel.terms import Number, absolute, power
from ..kernel.values import OnTuples, Scope, Value
from .classes import DesignClass, position
from .codes import Coordinate, Pin, Sums, empty_sum, word_step
from .gray import GRAY, SETS_OF_SIDES, Z4
from .members import Vector, added_points

(V_POINT,) = added_points(1)
# A tally says how many pairs with each entry give none, one or both of their columns to a set e.
TALLY = tuple(f"{taken}{z}" for z in Z4 for taken in ("none", "one", "both"))
Run = tuple[int | str, ...]


def bits(columns: Sequence[Value], allowed: Sequence[Value]) -> int:
    """A set of distinct columns, with one bit for each that is allowed."""
    places = {position(column, allowed) for column in columns}
    if len(places) < len(columns):
        raise Undefined("names a column twice")
    return sum(1 << place for place in places)


def sums_over(entries: Vector, e: Sequence[int]) -> Sums:
    """The word steps through these entries of v, for a set e of the columns from 3 on."""
    chosen = set(e)
    g = empty_sum(1)
    for i, z in enumerate(entries):
        work.spend(10 + i // 1000)
        sides = tuple(side for side in (0, 1) if 2 * i + 3 + side in chosen)
        g = word_step(g, Coordinate((z,)), sides)
    return g


def tally_scope(tally: Sequence[Number], index: Callable[[int], Number] = lambda _: 0) -> Scope:
    """`index(s)` is the aliasing index of e with column 1 (bit 0 of s) and column 2 (bit 1)."""

    design = DesignClass(1, tuple(sum(tally[3 * z : 3 * z + 3]) for z in Z4))

    def takes(*sizes: Number) -> bool:
        matching = sum(tally[3 * z + position(sizes[z], range(3))] for z in Z4)
        return matching >= design.n

    return design.names() | {
        "aliasing": lambda *columns: index(bits(columns, (1, 2))),
        "takes": takes,
        "runs": lambda: power(4, design.n),
    }


def subset_scope(tally: Sequence[Number], g: Sums, scale: Number) -> Scope:
    """Of a set whose word steps over the entries of v lead to +-4^n * scale * g."""

    def index(s: int) -> Number:
        return absolute(scale * word_step(g, Coordinate(V_POINT), SETS_OF_SIDES[s])[0])

    return tally_scope(tally, index)


def step_scope(n: Number, last: int, j: Callable[[str, int], Number]) -> Scope:
    """`j(design, s)` is J of e with those of the columns 1, 2, 2n+1, 2n+2 whose bits s has."""
    ends = (1, 2, 2 * n + 1, 2 * n + 2)
    return {
        "n": n,
        "last": last,
        "j": lambda *columns: j("whole", bits(columns, ends)),
        "half_j": lambda *columns: j("half", bits(columns, ends[:3])),
        "previous_j": lambda *columns: j("previous", bits(columns, ends[:2])),
    }


def stepped_scope(n: Number, last: int, g: Sequence[Number]) -> Scope:
    """Of a set whose word steps over all entries but the last lead to g."""

    def j(design: str, s: int) -> Number:
        # The steps are linear, so each g(x) counts as often as it does from a 1 at x alone.
        total: Number = 0
        for x in Z4:
            work.spend(20)
            sums = tuple(int(y == x) for y in Z4)
            if design != "previous":
                pin = Pin(side=1) if design == "half" else None
                sums = word_step(sums, Coordinate((last,), pin), SETS_OF_SIDES[s >> 2])
            total = total + g[x] * word_step(sums, Coordinate(V_POINT), SETS_OF_SIDES[s & 3])[0]
        return total

    return step_scope(n, last, j)


def block_runs(last: int, x: int) -> list[Run]:
    """The four runs of D that a last entry makes of the run (*GRAY[x], E) of D'."""
    return [(*GRAY[(x + last * u) % 4], "E", *GRAY[u]) for u in Z4]


def block_scope(last: int, x: int, runs: Callable[[int, int], list[Run]] = block_runs) -> Scope:
    def blocks(x: int, z: Value, column: Value | None = None, level: Value = 1) -> list[Run]:
        """The runs, or those of a half. E stands as column 3."""
        if column is None:
            return runs(position(z, Z4), x)
        c = (0, 1, 3, 4)[position(column, (1, 2, 4, 5))]
        kept = (1, -1)[position(level, (1, -1))]
        return [run[:c] + run[c + 1 :] for run in blocks(x, z) if run[c] == kept]

    def levels(design: Value) -> set[tuple[int, ...]]:
        """Each run without E, and with its x in front."""
        if not isinstance(design, tuple) or not 1 <= len(design) <= 3:
            raise Undefined("needs two tuples, each (last,) or (last, column, level)")
        found = [(x, *run) for x in Z4 for run in blocks(x, *design)]
        return {tuple(cell for cell in run if isinstance(cell, int)) for run in found}

    def equivalent(first: Value, second: Value) -> bool:
        return _match(levels(first), levels(second))

    return {
        "last": last,
        "a": GRAY[x][0],
        "b": GRAY[x][1],
        "E": "E",
        "blocks": lambda *half: tuple(blocks(x, last, *half)),
        "equivalent": OnTuples(equivalent),
    }


def _match(ours: set[tuple[int, ...]], theirs: set[tuple[int, ...]]) -> bool:
    """Whether permuting and negating all places but the first turns our runs into theirs."""
    for order in permutations(range(1, len(min(ours)))):
        for signs in product((1, -1), repeat=len(order)):
            work.spend(len(ours))
            moves = list(zip(signs, order, strict=True))
            if theirs == {(run[0], *(sign * run[c] for sign, c in moves)) for run in ours}:
                return True
    return False
