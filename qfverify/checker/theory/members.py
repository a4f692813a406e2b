"""The families of designs, and their members.

Columns count from 1 in the whole design: first two for each of v1, ..., vc, then two for each
column of I. A half keeps the runs at +1 in its branching column, and loses that column.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import Json, Malformed, typed
from .codes import Coordinate, Pin, Point, multiple, unsigned
from .gray import Z4

Vector = tuple[int, ...]

# A sixteenth fraction has two added columns, and an eighth is a sixteenth less one column. So it is
# with three, for the sixty-fourth and the thirty-second.
ADDED_COLUMNS = {4: 1, 8: 2, 16: 2, 32: 3, 64: 3}
# Whether the designs of each family are halves.
HALVED = {"full": (False,), "half": (True,), "both": (False, True)}
MAX_N = 100_000


class Marks(NamedTuple):
    """The points of the branching and the dropped column, if the design has them.

    Negating a coordinate negates its point and swaps its two columns. So each point is given the
    sign that puts its column first in its pair. `twins` says that the two columns form one pair.

    With one added column the point is the entry of v as it stands, and `on_v` tells v's own columns
    from those of an entry 3.
    """

    branch: Point | None = None
    dropped: Point | None = None
    twins: bool = False
    on_v: bool = False

    def coordinates(self) -> list[Coordinate]:
        if self.branch and self.twins:
            return [Coordinate(self.branch, Pin(0), dropped=1)]
        branching = [Coordinate(self.branch, Pin(0))] if self.branch else []
        dropping = [Coordinate(self.dropped, dropped=0)] if self.dropped else []
        return branching + dropping

    def normal(self) -> "Marks":
        """One name for these marks and their negatives: -u is a codeword whenever u is."""
        branch = self.branch and multiple(-1, self.branch)
        dropped = self.dropped and multiple(-1, self.dropped)
        return min(self, self._replace(branch=branch, dropped=dropped))

    def branch_value(self) -> Point | int | str:
        """As the name `branch` gives it."""
        if self.branch is None:
            return "none"
        if len(self.branch) > 1:
            return unsigned(self.branch)
        return "v" if self.on_v else self.branch[0]

    def label(self) -> str:
        """Such as `branch none`, `branch v`, `branch 01 dropped 12` or `branch 01 dropped twin`."""

        def digits(h: Point | None) -> str:
            return "".join(map(str, h)) if h else "none"

        label = f"branch {'v' if self.on_v else digits(self.branch)}"
        if self.dropped:
            label += f" dropped {'twin' if self.twins else digits(self.dropped)}"
        return label


@dataclass(frozen=True)
class Member:
    """The design of G = (v1, ..., vc, I), perhaps halved, perhaps with a column dropped.

    In the families that range over sets of columns, `columns` is that set.
    """

    vectors: tuple[Vector, ...]
    branch_column: int | None = None
    dropped_column: int | None = None
    columns: tuple[int, ...] | None = None

    @property
    def v(self) -> Vector:
        """The one added column of a quarter fraction."""
        (v,) = self.vectors
        return v

    @property
    def n(self) -> int:
        return len(self.vectors[0])

    @property
    def fraction(self) -> int:
        whole: int = 4 ** len(self.vectors)
        return whole if self.dropped_column is None else whole // 2

    @property
    def entries(self) -> list[Point]:
        """The rows of (v1, ..., vc)."""
        return list(zip(*self.vectors, strict=True))

    def coordinates(self) -> list[Coordinate]:
        """One for each pair of columns, in their order."""
        points = [*added_points(len(self.vectors)), *self.entries]
        marks = (self.branch_column, self.dropped_column)
        return [coordinate_at(pair, point, *marks) for pair, point in enumerate(points)]

    def marks(self) -> Marks:
        points = [*added_points(len(self.vectors)), *self.entries]

        def signed_point(column: int | None) -> Point | None:
            if column is None:
                return None
            pair, side = divmod(column - 1, 2)
            return multiple(-1 if side else 1, points[pair])

        branch, dropped = self.branch_column, self.dropped_column
        if len(self.vectors) == 1 and branch:
            return Marks(points[(branch - 1) // 2], on_v=branch <= 2)
        twins = bool(branch and dropped and (branch - 1) // 2 == (dropped - 1) // 2)
        return Marks(signed_point(branch), signed_point(dropped), twins).normal()

    def varying_columns(self) -> list[int]:
        """The columns that can be branched on. Only those of a vector 0 are constant."""
        varying = [any(vector) for vector in self.vectors] + [True] * self.n
        return [2 * pair + side for pair in range(len(varying)) if varying[pair] for side in (1, 2)]

    def order(self) -> tuple[int, tuple[Vector, ...], int, int, list[int]]:
        """What "least" means: by n, the vectors, the two marked columns, and the set of columns."""
        columns = sorted(self.columns or (), reverse=True)
        return self.n, self.vectors, self.branch_column or 0, self.dropped_column or 0, columns

    def json(self) -> dict[str, Json]:
        names = vector_names(len(self.vectors))
        record: dict[str, Json] = dict(zip(names, map(list, self.vectors), strict=True))
        record["branch_column"] = self.branch_column
        if len(self.vectors) > 1:
            record["dropped_column"] = self.dropped_column
        if self.columns is not None:
            record["columns"] = list(self.columns)
        return record


def coordinate_at(pair: int, point: Point, branch: int | None, dropped: int | None) -> Coordinate:
    """Of the pair with this place, from 0, in a design with these two columns marked."""
    sides = {2 * pair + 1: 0, 2 * pair + 2: 1}
    pin = Pin(sides[branch]) if branch in sides else None
    return Coordinate(point, pin, sides.get(dropped or 0))


def drops_a_column(fraction: int) -> bool:
    return fraction != 1 << 2 * ADDED_COLUMNS[fraction]


def added_points(c: int) -> list[Point]:
    """The points of the columns v1, ..., vc."""
    return [tuple(3 if i == j else 0 for j in range(c)) for i in range(c)]


def vector_names(c: int) -> list[str]:
    return ["v"] if c == 1 else [f"v{i + 1}" for i in range(c)]


def read_vector(value: Json, limit: int) -> Vector:
    entries = tuple(typed(z, int, "v") for z in typed(value, list, "v"))
    if not 1 <= len(entries) <= limit or not set(entries) <= set(Z4):
        raise Malformed(f"v must have 1 to {limit} entries, each 0, 1, 2 or 3")
    return entries


def members_of(vectors: tuple[Vector, ...], family: str, fraction: int = 4) -> Iterator[Member]:
    """The designs that a family makes of these vectors, in order."""
    whole = Member(vectors)
    branching: list[int | None] = []
    for halved in HALVED.get(family, (False,)):
        branching += whole.varying_columns() if halved else [None]
    for branch_column in branching:
        if fraction == whole.fraction:
            yield Member(vectors, branch_column)
            continue
        for column in range(1, 2 * (len(vectors) + whole.n) + 1):
            if column != branch_column:
                yield Member(vectors, branch_column, column)
