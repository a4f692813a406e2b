"""Searches for the strongest sixty-fourth fraction of each n. Usage: python -m tools.strongest

A code is the count of each nonzero point up to sign, and its strength is one less than its least
weight. A tabu search moves one coordinate at a time to another point. It proves nothing.
"""

import json

import numpy as np
from numpy.typing import NDArray

from qfverify.checker.theory import symmetry
from qfverify.checker.theory.classes import DesignClass, class_of
from qfverify.checker.theory.codes import dot, multiple, unsigned
from qfverify.checker.theory.gray import lee_weight
from qfverify.checker.theory.points import unsigned_points
from qfverify.designs.compiled import kernel
from qfverify.designs.representatives import first_member
from qfverify.search.strongest import COLUMNS, PERIOD, table_path

Counts = NDArray[np.int32]

POINTS = unsigned_points(COLUMNS)[1:]
WEIGHTS = np.array([[lee_weight(dot(a, h)) for a in POINTS] for h in POINTS], dtype=np.int32)
EACH_ONCE = np.array([1 if h == multiple(-1, h) else 2 for h in POINTS], dtype=np.int32)
SIZES = range(COLUMNS + 1, COLUMNS + 1 + 3 * PERIOD)
ROUNDS, STARTS, MOVES = 3, 12, 150


@kernel
def improve(counts: Counts, target: int, seed: int) -> None:
    """Moves coordinates until no weight is below the target, or the moves run out."""
    np.random.seed(seed)
    short = np.full(len(counts), target, dtype=np.int32)
    for point, count in enumerate(counts):
        short -= count * WEIGHTS[point]
    barred = np.zeros(len(counts), dtype=np.int64)  # until this move, nothing goes to the point
    for move in range(MOVES):
        if short.max() <= 0:
            return
        least, source, goal = 1 << 60, 0, 0
        for i in np.flatnonzero(counts):
            for j in np.flatnonzero(barred <= move):
                penalty = 0
                for a in range(len(counts)):
                    penalty += max(short[a] + WEIGHTS[i, a] - WEIGHTS[j, a], 0) * EACH_ONCE[a]
                key = 1024 * penalty + (move * (7 * i + 13 * j + seed)) % 1021  # ties vary
                if i != j and key < least:
                    least, source, goal = int(key), int(i), int(j)
        counts[source] -= 1
        counts[goal] += 1
        short += WEIGHTS[source] - WEIGHTS[goal]
        barred[source] = move + 2 + np.random.randint(5)


def least_weight(counts: Counts) -> int:
    return int((counts @ WEIGHTS).min())


class Search:
    def __init__(self) -> None:
        self.random = np.random.default_rng(0)
        self.best = {size: self._resized(0 * EACH_ONCE, size) for size in SIZES}
        maps = symmetry.shears(COLUMNS)
        self.shears = [[POINTS.index(unsigned(symmetry.image(g, h))) for h in POINTS] for g in maps]

    def raise_weight(self, size: int) -> bool:
        """Whether a code of this size was found that beats the best so far."""
        target = least_weight(self.best[size]) + 1
        if PERIOD * target > (PERIOD + 1) * size:  # past the mean weight
            return False
        starts = self._sums(size, target)
        for place in range(STARTS * (8 if starts and size <= PERIOD else 1)):
            start = starts[place % len(starts)] if starts else None
            counts = self._resized(self._joined(start, size), size)
            improve(counts, target, int(self.random.integers(1 << 30)))
            if least_weight(counts) >= target:
                self.best[size] = counts
                return True
        return False

    def _sums(self, size: int, target: int) -> list[tuple[int, int]]:
        """Pairs of sizes whose codes together reach the target, less some whole periods."""
        weights = {x: least_weight(counts) for x, counts in self.best.items()}
        return [
            (x, y)
            for x in SIZES
            for y in range(x + (size - 2 * x) % PERIOD, SIZES.stop, PERIOD)
            if weights[x] + weights[y] - (x + y - size) // PERIOD * (PERIOD + 1) >= target
        ]

    def _joined(self, sizes: tuple[int, int] | None, size: int) -> Counts:
        if sizes is None:
            return size // PERIOD * EACH_ONCE
        first, second = (self.best[x] for x in sizes)
        for shear in self.random.integers(len(self.shears), size=4):
            second = second[self.shears[shear]]
        joined: Counts = first + second - (sum(sizes) - size) // PERIOD * EACH_ONCE
        return joined.clip(min=0)

    def _resized(self, counts: Counts, size: int) -> Counts:
        """With coordinates added or taken away at random."""
        excess = int(counts.sum()) - size
        if excess > 0:
            change = -self.random.multivariate_hypergeometric(counts, excess)
        else:
            change = self.random.multinomial(-excess, EACH_ONCE / PERIOD)
        return np.array(counts + change, dtype=np.int32)


def strongest() -> dict[int, Counts]:
    """By size, leaving out those that a code one period shorter does as well for."""
    search = Search()
    best = search.best
    for _ in range(ROUNDS):
        for size in SIZES:
            shorter = [best[size - PERIOD] + EACH_ONCE] if size - PERIOD in best else []
            best[size] = max([*shorter, best[size]], key=least_weight)
            while search.raise_weight(size):
                pass
        print([size + size // PERIOD - least_weight(best[size]) for size in SIZES], flush=True)
    return {
        size: counts
        for size, counts in best.items()
        if size - PERIOD not in best
        or least_weight(counts) > least_weight(best[size - PERIOD] + EACH_ONCE)
    }


def digits(counts: Counts) -> str:
    member = first_member(DesignClass(COLUMNS, (0, *counts.tolist()), any_basis=True))
    written = "".join(map(str, class_of(member).counts))
    assert len(written) == PERIOD + 1
    return written


if __name__ == "__main__":
    table_path().write_text(json.dumps(list(map(digits, strongest().values())), indent=0) + "\n")
