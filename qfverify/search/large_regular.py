"""A good regular design of any size, built greedily from known codes. It is not proved best."""

from collections.abc import Iterator, Sequence
from math import comb

import numpy as np

from qfverify.designs.letters import Generator, RegularDesign, dependencies, places_of
from qfverify.designs.regular_figures import RegularFigures, walsh
from qfverify.designs.work_limit import WORK_LIMIT
from qfverify.search import known_codes
from qfverify.search.regular import of_dual_points

_GREEDY_CELLS = 1 << 24  # factors times the points that are scored for each
_EXCHANGE_CELLS = 1 << 21
# With any higher bits, these points give resolution IV to N/2 factors, and to 5N/16 with less A4.
_RESOLUTION_IV = ((1,), (1, 2, 4, 8, 15))


def least_aberration(factors: int, basic: int) -> RegularDesign:
    """The best of a few designs with 2^basic runs."""
    designs = dict.fromkeys(_designs(factors, basic))
    return min(designs, key=lambda design: RegularFigures(design, WORK_LIMIT).gwlp.low)


def _designs(factors: int, basic: int) -> Iterator[RegularDesign]:
    code = known_codes.best_code(factors, basic)
    yield _of_points(code.points[:factors], basic)
    if factors << basic <= _GREEDY_CELLS:
        pools = [code.points] if code.distance > 4 else _RESOLUTION_IV
        for pool in [*pools, (0, 1)]:
            yield _of_points(_greedy_points(factors, basic, pool), basic)
    generators = factors - basic
    if factors << generators <= _EXCHANGE_CELLS:
        yield of_dual_points(_dual_points(factors, generators), generators)


def _greedy_points(factors: int, basic: int, pool: Sequence[int]) -> list[int]:
    """Add the point that makes the fewest short words, with its low bits in the pool if it can."""
    every = np.arange(1 << basic)
    outside = ~np.isin(every % (1 << max(pool).bit_length()), pool)
    depth = next(k for k in range(2, basic + 2) if comb(factors, k - 1) >> 2 * basic or k > basic)
    # sums[k, x] sets of k points add up to x. They would become words of length k + 1 with x.
    sums = np.zeros((depth, len(every)), dtype=np.int64)
    sums[0, 0] = 1
    points: list[int] = []
    while len(points) < factors:
        best = every
        for cost in (sums[0] + sums[1], outside, *sums[2:]):
            costs = cost[best]
            best = best[costs == costs.min()]
        points.append(int(best[0]))
        sums[1:] += sums[:-1].take(every ^ points[-1], axis=1)
    return points


def _dual_points(factors: int, generators: int) -> list[int]:
    """The generators that each factor is in, chosen and chosen again to lengthen short words."""
    words = np.arange(1 << generators)
    lengths = np.zeros(len(words), dtype=np.int64)
    points = [1 << bit for bit in range(generators)] + [0] * (factors - generators)
    lengths += np.bitwise_count(words)
    for place in [*range(generators, factors)] * 3:
        lengths -= np.bitwise_count(words & points[place]) & 1
        # A word counts four times as much as one that is a letter longer.
        need = 1 << 2 * np.clip(lengths[1:].min() + 16 - lengths, 0, 16)
        points[place] = int(walsh(need).argmin())
        lengths += np.bitwise_count(words & points[place]) & 1
    return points


def _of_points(points: Sequence[int], basic: int) -> RegularDesign:
    """Independent points become basic factors. If they are too few, so do some others."""
    words = list(dependencies(points))
    independent = [place for place, word in enumerate(words) if not word]
    products = [tuple(map(independent.index, places_of(word)[:-1])) for word in words if word]
    kept = sorted(products, key=lambda x: (len(x), x))[basic - len(independent) :]
    return RegularDesign(len(points), tuple(Generator(i, 1, x) for i, x in enumerate(kept, basic)))
