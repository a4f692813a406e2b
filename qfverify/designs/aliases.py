"""How a design aliases its mean, its main effects and its two-factor interactions."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from qfverify.designs import letters
from qfverify.designs.bits import sums_of_products
from qfverify.designs.design import Design
from qfverify.designs.interactions import Columns

MAX_FACTORS, MAX_CELLS = 128, 1 << 22
_MAX_STEPS = 400_000_000
MEAN = "mean"


class Partial(NamedTuple):
    """Two effects, each the first of its chain. The size of `correlation` is the aliasing index."""

    first: str
    second: str
    correlation: Fraction


class Aliases(NamedTuple):
    """Effects are written in `letters`, one for each factor.

    A *chain* holds effects whose columns are equal, or opposite where one has a minus sign.
    `partial` lists the first of the `partial_pairs` pairs that are neither that nor orthogonal.
    A two-factor interaction is *clear* if it is orthogonal to every other of these effects.
    """

    letters: tuple[str, ...]
    generators: list[str] | None
    chains: list[list[str]]
    partial: list[Partial]
    partial_pairs: int
    clear: list[str]


def aliases_of(design: Design, strength: int, listed: int) -> Aliases | None:
    """None past the limits. `strength` is a lower bound on the design's."""
    if design.factors > MAX_FACTORS:
        return None
    names = letters.letters_for(design.names)
    pairs = list(combinations(range(design.factors), 2))
    interactions = [names[i] + names[j] for i, j in pairs]
    fits = design.runs * design.factors <= MAX_CELLS
    generators = None
    if fits and design.regular:
        generators = letters.generators_of(design.to_numpy()).written(names)
    if strength >= min(4, design.factors):
        return Aliases(names, generators, [], [], 0, interactions)
    if not fits:
        return None
    matrix = design.to_numpy()
    bits, first_run = Columns.of(matrix).effects(), matrix[0].tolist()
    signs = [1, *first_run, *(first_run[i] * first_run[j] for i, j in pairs)]
    effects = [MEAN, *names, *interactions]
    classes: dict[bytes, list[int]] = defaultdict(list)
    for place, row in enumerate(bits):
        classes[row.tobytes()].append(place)
    leaders = [places[0] for places in classes.values()]
    chains = [
        ["-" * (signs[place] != signs[places[0]]) + effects[place] for place in places]
        for places in classes.values()
        if len(places) > 1
    ]
    # In a regular design, effects of different chains are orthogonal.
    j = np.zeros((len(leaders), 0), dtype=np.int32)
    if not design.regular:
        if len(leaders) * bits[leaders].size > _MAX_STEPS:
            return None
        j = sums_of_products(bits[leaders], design.runs)

    def partial() -> Iterator[Partial]:
        for row, first in enumerate(leaders):
            for column in np.flatnonzero(j[row, row:]) + row:
                second = leaders[column]
                total = signs[first] * signs[second] * int(j[row, column])
                yield Partial(effects[first], effects[second], Fraction(total, design.runs))

    clear = [
        effects[places[0]]
        for places, aliased in zip(classes.values(), map(np.any, j), strict=True)
        if len(places) == 1 and places[0] > design.factors and not aliased
    ]
    count = int(np.count_nonzero(j)) // 2
    return Aliases(names, generators, chains, list(islice(partial(), listed)), count, clear)
