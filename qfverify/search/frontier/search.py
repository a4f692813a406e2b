"""The seeded search for quarter fractions of high resolution. The checker measures each find.

It builds designs with 3k factors and strength 2k - 1, and takes halves for 3k - 1 and 3k - 2.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from random import Random
from typing import NamedTuple

import numpy as np

from qfverify.search.frontier import table
from qfverify.search.frontier.constructions import cyclic_product, latin_hypercube
from qfverify.search.frontier.cube import Flags, VertexSet, odd_vertices
from qfverify.search.frontier.symmetry import Partitions
from qfverify.search.frontier.tree import nine_factor_tree

METHODS = ("latin", "product", "symmetry")

Degrees = tuple[int, int]  # of a function's terms, and of their complements
Shape = tuple[Degrees, Degrees, Degrees]


class Find(NamedTuple):
    method: str
    resolution: Fraction
    design: VertexSet


class Search:
    """The methods take turns. The same arguments always give the same finds."""

    def __init__(self, factors: int, seed: int, methods: Sequence[str] = METHODS) -> None:
        self.factors, self.methods, self.random = factors, methods, Random(seed)
        self.k = k = -(-factors // 3)
        self.halvings = 3 * k - factors
        self.tries = 0
        self.best: Find | None = None
        self._designs = Partitions(3 * k, 2 * k, k)
        self._functions = {
            (low, high): Partitions(low + high, high, high)
            for low, high in product(range(2, k + 1), repeat=2)
            if low <= high
        }
        self._shapes = [
            (shape, self._promise(shape))
            for a, b, c in product(range(k + 1), repeat=3)
            for shape in [((a, k - c), (b, k - a), (c, k - b))]
        ]

    def run(self, tries: int, enough: Fraction) -> Iterator[Find]:
        """Each improvement, until the tries are spent or the resolution is `enough`."""
        while self.tries < tries and not (self.best and self.best.resolution >= enough):
            method = self.methods[self.tries % len(self.methods)]
            self.tries += 1
            if (design := self._try(method)) is None:
                continue
            resolution, fixed = self._best_halving(design)
            if self.best is None or resolution > self.best.resolution:
                vertices = np.arange(1 << design.n)
                self.best = Find(method, resolution, VertexSet(design.flags[vertices & fixed == 0]))
                yield self.best

    def _try(self, method: str) -> VertexSet | None:
        if method == "symmetry":
            return self._designs.try_a_group(self.random)
        flags = latin_hypercube(self.k, self.random) if method == "latin" else self._product()
        if flags is None:
            return None
        design = VertexSet(flags)
        if "symmetry" in self.methods:
            self._designs.add(design)
        return design

    def _best_halving(self, design: VertexSet) -> tuple[Fraction, int]:
        """The best factors to fix. The shortest words left come from those that hold them all."""
        options = []
        for chosen in combinations(range(design.n), self.halvings):
            fixed = sum(1 << i for i in chosen)
            options.append((int(np.abs(design.j[design.words & fixed == fixed]).max()), fixed))
        largest, fixed = min(options)
        return 2 * self.k - self.halvings + 1 - Fraction(largest, design.runs), fixed

    def _promise(self, shape: Shape) -> Fraction:
        """A guess at a shape's resolution, if its functions are as smooth as they can be."""
        a, b, c = map(_least_coefficient, shape)
        return 2 * self.k - self.halvings + 1 - sorted([a * b, b * c, c * a])[2 - self.halvings]

    def _product(self) -> Flags | None:
        """Work on the functions of a promising shape, and multiply the best so far."""
        to_beat = self.best.resolution if self.best else 0
        shapes = [shape for shape, promise in self._shapes if promise > to_beat]
        if not shapes:
            return None
        functions = [self._function(degrees) for degrees in self.random.choice(shapes)]
        found = [function for function in functions if function is not None]
        return cyclic_product(found) if len(found) == 3 else None

    def _function(self, degrees: Degrees) -> Flags | None:
        low, high = sorted(degrees)
        parity = odd_vertices(low + high)
        if low < 2:  # a single term
            return np.tile(odd_vertices(degrees[0]), 1 << degrees[1])
        pool = self._functions[low, high]
        if not pool.best or pool.best.largest > _least_coefficient(degrees) * pool.best.runs:
            pool.try_a_group(self.random)
        if not pool.best:
            return None
        return pool.best.flags if degrees[0] == high else pool.best.flags ^ parity


def _least_coefficient(degrees: Degrees) -> Fraction:
    """The coefficients of a function of degree d with values -1 and 1 are multiples of 2^(1-d)."""
    return Fraction(2, 2 ** max(min(degrees), 1))


def entry_of(find: Find) -> table.FrontierEntry:
    """With all its evidence made afresh."""
    words = np.column_stack([find.design.words, find.design.j]).tolist()
    entry = replace(table.stored(find.design.n), best=find.resolution, words=words)
    return replace(entry, tree=nine_factor_tree()) if entry.tree else entry
