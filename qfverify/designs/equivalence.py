"""Whether two designs are the same, up to the order of runs and factors and the swap of levels.

A design becomes a coloured graph: a vertex for each level of each factor, joined to the other
level and to the runs that have it. BLISS, through igraph, finds an isomorphism or shows that there
is none. The map that it gives is then checked on the runs.
"""

from collections import defaultdict
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qfverify.designs import bits
from qfverify.designs.codes import Matrix
from qfverify.designs.design import Design
from qfverify.errors import InputError, InternalError

MAX_CELLS = 1 << 20  # in the distinct runs and columns
_MARKING_STEPS = 270_000_000


class Map(NamedTuple):
    """Column j of the second design is `signs[j]` times column `columns[j]` of the first.

    That is so up to the order of the runs. Columns count from 1.
    """

    columns: tuple[int, ...]
    signs: tuple[int, ...]


class Difference(NamedTuple):
    """What tells the designs apart, as the end of a sentence."""

    reason: str


def compare(first: Matrix, second: Matrix) -> Map | Difference:
    if first.shape != second.shape:
        sizes = ("{:,} runs and {:,} factors".format(*x.shape) for x in (first, second))
        return Difference("the first has {}, and the second {}".format(*sizes))
    ours, theirs = _Reduced(first), _Reduced(second)
    patterns = (Design.from_numpy(matrix).gwlp for matrix in (first, second))
    for length, (our, their) in enumerate(zip(*patterns, strict=True), 1):
        if our != their:
            return Difference(f"A{length} is {our} in the first, and {their} in the second")
    images = _isomorphism(theirs, ours)
    if images is None:
        return Difference("they have the same wordlength pattern, but different canonical forms")
    columns, signs = [0] * first.shape[1], [0] * first.shape[1]
    for copies, image in zip(theirs.copies, images, strict=True):
        column, swapped = divmod(image, 2)
        for their_place, our_place in zip(copies, ours.copies[column], strict=True):
            columns[their_place] = our_place + 1
            signs[their_place] = int((-1) ** swapped * first[0, our_place] * second[0, their_place])
    found = Map(tuple(columns), tuple(signs))
    if not is_map(found, first, second):
        raise InternalError("the isomorphism that was found does not take one design to the other")
    return found


def check_size(runs: Matrix) -> None:
    """Refuse a design that has these runs, if they alone are too many to compare."""
    _Reduced(runs)


def is_map(found: Map, first: Matrix, second: Matrix) -> bool:
    if sorted(found.columns) != list(range(1, first.shape[1] + 1)):
        return False
    image = first[:, np.array(found.columns) - 1] * np.array(found.signs, dtype=np.int8)
    return sorted(run.tobytes() for run in image) == sorted(run.tobytes() for run in second)


class _Reduced:
    """Each distinct run and column once. Copies would give BLISS a huge group to walk through."""

    def __init__(self, matrix: Matrix) -> None:
        normal = matrix * matrix[0]
        places: dict[bytes, list[int]] = defaultdict(list)
        for place, column in enumerate(normal.T):
            places[column.tobytes()].append(place)
        self.copies = list(places.values())
        self.matrix, self.repeats = bits.distinct_runs(normal[:, [x[0] for x in self.copies]])
        if self.matrix.size > MAX_CELLS:
            raise InputError(
                f"designs of up to {MAX_CELLS:,} cells can be compared, and this one has at least "
                f"{self.matrix.size:,} in its distinct runs and columns"
            )

    def graph(self) -> "_Graph":
        """The vertices are the levels, two to a column, and then the runs.

        Unmarked, an orthogonal array looks the same from every vertex, and BLISS searches blindly.
        """
        factors = self.matrix.shape[1]
        marks = _pair_marks(self.matrix)
        labels = [
            (0, len(copies), *sorted(row))
            for copies, row in zip(self.copies, marks.tolist(), strict=True)
            for _ in range(2)
        ]
        labels += [(1, repeats) for repeats in self.repeats.tolist()]
        runs, columns = np.indices(self.matrix.shape).reshape(2, -1)
        levels = 2 * columns + (self.matrix < 0).ravel()
        edges = np.column_stack([2 * factors + runs, levels]).tolist()
        edges += [[2 * column, 2 * column + 1] for column in range(factors)]
        pairs = np.triu(np.ones_like(marks, dtype=np.bool_), 1)
        kinds, counts = np.unique(marks[pairs], return_counts=True)
        if len(kinds) > 1:
            for i, j in np.argwhere(pairs & (marks == kinds[counts.argmin()])).tolist():
                edges += [[2 * i + ours, 2 * j + theirs] for ours in (0, 1) for theirs in (0, 1)]
        return _Graph(labels, edges)


class _Graph(NamedTuple):
    labels: list[tuple[int, ...]]
    edges: list[list[int]]


def _pair_marks(matrix: Matrix) -> NDArray[np.uint64]:
    """For each two columns, a digest of their aliasing with other pairs; none if that is slow."""
    runs, factors = matrix.shape
    columns = bits.pack(matrix.T < 0)
    if comb(factors, 2) ** 2 * columns.shape[1] > _MARKING_STEPS:
        return np.zeros((factors, 0), dtype=np.uint64)
    first, second = np.triu_indices(factors, 1)
    sums = bits.sums_of_products(columns[first] ^ columns[second], runs)
    marks = np.zeros((factors, factors), dtype=np.uint64)
    # Any function of |J| would do; the fourth power sets complete and partial words apart.
    marks[first, second] = [(np.abs(row).astype(np.uint64) ** 4).sum() for row in sums]
    return marks + marks.T


def _isomorphism(source: _Reduced, target: _Reduced) -> list[int] | None:
    """For each column of the source, the level in the target that its first level goes to."""
    first, second = source.graph(), target.graph()
    if sorted(first.labels) != sorted(second.labels):
        return None
    import igraph

    colours = {label: colour for colour, label in enumerate(sorted(set(first.labels)))}
    is_same, images, _ = igraph.Graph(len(first.labels), first.edges).isomorphic_bliss(
        igraph.Graph(len(second.labels), second.edges),
        color1=[colours[label] for label in first.labels],
        color2=[colours[label] for label in second.labels],
        return_mapping_12=True,
        sh1="fl",  # the largest cell first: to fix a run tells far more than to fix a level
    )
    return list(images[: 2 * len(source.copies) : 2]) if is_same else None
