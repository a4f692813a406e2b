"""How many two-factor interactions a design can estimate, and which effects are clear.

The *effects* are the mean, the main effects and the two-factor interactions, in that order. Equal
or opposite columns form a *chain*. Chains that are not orthogonal are joined into *groups*, so the
rank of all the effects is the sum of the groups' ranks. An effect alone in its group is *clear*.
"""

from collections.abc import Iterator
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qfverify.designs import rank
from qfverify.designs.bits import Bits, distinct_rows, pack, sums_of_products, unpack
from qfverify.designs.codes import Matrix
from qfverify.designs.letters import RegularDesign, places_of
from qfverify.designs.work_limit import ROUND, Budget, OutOfWork

Places = NDArray[np.intp]

_MAX_WORDS = 1 << 25  # of 64 bits, that are held at once
_SORT = 100  # steps to sort a word
_BLOCK = 1 << 16  # words that are compared at once
_FEW_CHAINS = 48  # in a group whose runs are not worth reducing


class Interactions(NamedTuple):
    """`estimable` is what the interactions add to the rank of the mean and the main effects."""

    estimable: int
    clear: int


class Columns(NamedTuple):
    """A design's factors, each with a bit set in the runs where it differs from the first run.

    In a regular design all chains are orthogonal. Then `runs` is None, and the bits need only be
    any that multiply as the columns do.
    """

    bits: Bits
    runs: int | None

    @classmethod
    def of(cls, matrix: Matrix) -> "Columns":
        return cls(pack((matrix != matrix[0]).T), len(matrix))

    @classmethod
    def of_regular(cls, design: RegularDesign) -> "Columns":
        basic = design.factors - len(design.generators)
        flags = np.zeros((design.factors, max(basic, 1)), dtype=np.bool_)
        for row, point in zip(flags, design.points(), strict=True):
            row[list(places_of(point))] = True
        return cls(pack(flags), None)

    def main_effects(self) -> Bits:
        """After the mean."""
        return np.vstack([np.zeros_like(self.bits[:1]), self.bits])

    def effects(self) -> Bits:
        products = (column ^ self.bits[later:] for later, column in enumerate(self.bits, 1))
        return np.vstack([self.main_effects(), *products])


class _Span(NamedTuple):
    rank: int
    clear: Places


def unaliased(factors: int) -> Interactions:
    """Those of a design with no word shorter than 5."""
    return Interactions(comb(factors, 2), comb(factors, 2))


def count(columns: Columns, work_limit: int, *, others: int = 0) -> Interactions | None:
    """None past the work limit. The design has `others` more factors, in no word shorter than 5."""
    factors, budget = len(columns.bits), Budget(work_limit)
    try:
        main = _span(columns.main_effects(), columns.runs, budget)
        if main.rank == columns.runs and not others:
            return Interactions(0, 0)  # a saturated design has no room for more
        whole = _span(_effects(columns, budget), columns.runs, budget)
    except OutOfWork:
        return None
    # The products of another factor with these are aliased just as their main effects are.
    return Interactions(
        whole.rank - main.rank + others * (main.rank - 1) + comb(others, 2),
        int((whole.clear > factors).sum()) + others * int((main.clear > 0).sum()) + comb(others, 2),
    )


def clear_effects(columns: Columns, work_limit: int) -> list[tuple[int, ...]] | None:
    """The factors, from 0, of each clear main effect and interaction. None past the work limit."""
    factors, budget = len(columns.bits), Budget(work_limit)
    try:
        _, clear = _grouped(_effects(columns, budget), columns.runs, budget)
    except OutOfWork:
        return None
    pairs = np.transpose(np.triu_indices(factors, 1))[clear[clear > factors] - factors - 1]
    main = [(place - 1,) for place in clear.tolist() if 0 < place <= factors]
    return [*main, *map(tuple, pairs.tolist())]


def _effects(columns: Columns, budget: Budget) -> Bits:
    factors, width = columns.bits.shape
    words = comb(factors + 1, 2) * width
    if words > _MAX_WORDS:
        raise OutOfWork
    budget.charge(_SORT * words)
    return columns.effects()


class _Groups(NamedTuple):
    """The number of chains that are orthogonal to all others, and the groups of the rest."""

    lone: int
    joined: list[Places]


def _span(effects: Bits, runs: int | None, budget: Budget) -> _Span:
    groups, clear = _grouped(effects, runs, budget)
    ranks = (_rank(effects[group], runs or 0, budget) for group in groups.joined)
    return _Span(groups.lone + sum(ranks), clear)


def _grouped(effects: Bits, runs: int | None, budget: Budget) -> tuple[_Groups, Places]:
    """The groups, by the first effect of each chain, and the places of the clear effects."""
    chains, lengths = distinct_rows(effects)
    joined = (
        [] if runs is None else [x for x in _groups(effects[chains], runs, budget) if x[1:].size]
    )
    is_lone = np.ones(len(chains), dtype=np.bool_)
    for group in joined:
        is_lone[group] = False
    groups = _Groups(int(is_lone.sum()), [np.sort(chains[group]) for group in joined])
    return groups, np.sort(chains[is_lone & (lengths == 1)])


def _groups(chains: Bits, runs: int, budget: Budget) -> Iterator[Places]:
    """A breadth-first search, which compares a chain only with those in no group yet."""
    left, words = np.arange(len(chains)), np.ascontiguousarray(chains.T)
    while len(left):
        group, left, words, searched = left[:1], left[1:], words[:, 1:], 0
        while searched < len(group) and len(left):
            block = chains[group[searched : searched + 1 + _BLOCK // words.size]]
            budget.charge(ROUND + len(block) * words.size)
            differing = np.bitwise_count(block[:, :, None] ^ words).sum(axis=1, dtype=np.int32)
            is_aliased = (2 * differing != runs).any(axis=0)
            if is_aliased.any():
                group = np.concatenate([group, left[is_aliased]])
                left, words = left[~is_aliased], words.compress(~is_aliased, axis=1)
            searched += len(block)
        yield group


def _rank(chains: Bits, runs: int, budget: Budget) -> int:
    """From the Gram matrix of the chains or of the runs, whichever are fewer."""
    if len(chains) > 8 * runs and _rank(chains[: 2 * runs], runs, budget) == runs:
        return runs
    vectors, length = chains, runs
    if len(chains) > _FEW_CHAINS:
        if len(chains) * runs > 8 * _MAX_WORDS:
            raise OutOfWork
        budget.charge(4 * len(chains) * runs)
        # A run that is equal or opposite to another, as in a foldover, adds nothing to the rank.
        levels = unpack(chains, runs)
        by_run = pack((levels != levels[0]).T)
        distinct, _ = distinct_rows(by_run)
        if len(distinct) < len(chains):
            vectors, length = by_run[distinct], len(chains)
            # If these runs add up to 0, one is spare. Without it, one prime may settle the rank.
            if (2 * levels[:, distinct].sum(axis=1) == len(distinct)).all():
                vectors = vectors[1:]
    if len(vectors) > rank.MAX_ORDER:
        raise OutOfWork
    budget.charge(len(vectors) * vectors.size // 2)
    gram = sums_of_products(vectors, length).astype(np.int64)
    np.fill_diagonal(gram, length)
    return rank.gram_rank(gram, budget)
