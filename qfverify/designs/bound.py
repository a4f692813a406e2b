"""The linear programming bound: what no two-level design of a size can beat.

`checker.theory.bounds` states the constraints. Here A_1, A_2, ... are minimised in turn, by an
exact simplex method, and the checker's rule confirms each minimum from its multipliers.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from math import comb, gcd, isqrt
from typing import NamedTuple

from qfverify.checker.errors import Rejected
from qfverify.checker.rules import aberration as rule
from qfverify.checker.theory.bounds import krawtchouk
from qfverify.designs.analysis import Pattern
from qfverify.designs.codes import Matrix
from qfverify.errors import InputError, InternalError

_MAX_FACTORS, _FEW_RUNS = 64, 512


class Least(NamedTuple):
    """The least A_length of a design whose earlier terms are least, and its weights."""

    length: int
    term: Fraction
    weights: tuple[int, ...]


def check_size(runs: int, factors: int) -> None:
    if factors > (rule.MAX_FACTORS if runs <= _FEW_RUNS else _MAX_FACTORS):
        raise InputError(
            f"--bound takes up to {_MAX_FACTORS} factors, or {rule.MAX_FACTORS} with up to "
            f"{_FEW_RUNS} runs, and not {factors:,}"
        )


def first_miss(runs: int, pattern: Pattern) -> Least | None:
    """The bound on the first term in which a design misses it; None if the design attains it."""
    for term, least in zip(pattern, least_terms(runs, len(pattern)), strict=True):
        if term < least.term:
            raise InternalError(f"a design has A{least.length} below the bound for all designs")
        if term > least.term:
            return least
    return None


def resolution_bound(runs: int, factors: int) -> Fraction | None:
    """No design of this size has a higher resolution. None if it may have no word."""
    least = next((each for each in least_terms(runs, factors) if each.term), None)
    # Strength t runs all 2^t combinations equally often, so 2^t divides the runs.
    length = min((runs & -runs).bit_length(), least.length if least else factors + 1)
    if length > factors:
        return None
    # With no shorter word, the largest J^2 at this length is at least the mean,
    term = least.term if least and least.length == length else 0
    j = isqrt(max(-(-term * runs**2 // comb(factors, length)) - 1, 0)) + 1
    # and J differs from the runs by a multiple of 2^length.
    return length + 1 - Fraction(j + (runs - j) % (1 << length), runs)


def projectivity_bound(runs: int, factors: int) -> int:
    """No design of this size has a higher projectivity."""
    most = min(runs.bit_length() - 1, factors)
    # To show 2^p combinations in 2^p runs is to have strength p.
    is_short = runs == 1 << most and any(x.term for x in islice(least_terms(runs, factors), most))
    return most - is_short


def claim(matrix: Matrix) -> dict[str, object]:
    """What a certificate holds for a design that attains the bound."""
    bounds = [
        {"length": least.length, "weights": [str(weight) for weight in least.weights]}
        for least in least_terms(*matrix.shape)
        if least.term
    ]
    return {"runs": matrix.tolist(), "bounds": bounds}


def least_terms(runs: int, factors: int) -> Iterator[Least]:
    """The bound on each term in turn. None is worked out before it is asked for."""
    program = _program(runs, factors)
    for place in range(factors):
        if place == len(program.found):
            program.minimise_next()
        yield program.found[place]


class _Program:
    """A simplex tableau in integers, kept from one term to the next.

    Variable k > 0 is N A_k, and variable -i <= 0 is B_i, less 1 for i = 0. Each row gives a basic
    variable, times its scale, in terms of the nonbasic ones, with the constant last.
    """

    def __init__(self, runs: int, factors: int) -> None:
        self.found: list[Least] = []
        self._runs, self._factors = runs, factors
        # The first vertex is the design that repeats one run.
        self._rows = {0: [-1] * factors + [runs - 1]}
        for length, (at_zero, *others) in enumerate(zip(*krawtchouk(factors), strict=True), 1):
            self._rows[length] = [value - at_zero for value in others] + [runs * at_zero]
        self._nonbasic = [-distance for distance in range(1, factors + 1)]
        self._scales = dict.fromkeys(self._rows, 1)
        # The earlier minima hold some variables at 0. The weights `_proof` show that: they give an
        # equation in which those variables have the positive coefficients `_held`.
        self._held: dict[int, int] = {}
        self._proof = [0] * factors

    def minimise_next(self) -> None:
        length, term = len(self.found) + 1, Fraction(0)
        weights: Sequence[int] = ()
        self._descend(length)
        if length in self._rows:
            term = Fraction(self._rows[length][-1], self._scales[length] * self._runs)
            weights = self._hold(length)
        if term and not self._confirmed(term, weights):
            raise InternalError(f"the checker refused our own bound on A{length}")
        self.found.append(Least(length, term, tuple(weights)))

    def _descend(self, length: int) -> None:
        stalled = 0
        while row := self._rows.get(length):
            falling = [c for c, x in enumerate(self._nonbasic) if row[c] < 0 and self._is_free(x)]
            if not falling:
                return
            # Bland's rule is slow but cannot cycle, so it takes over where there is no progress.
            column = min(falling, key=(self._nonbasic if stalled > 20 else row).__getitem__)
            ratio, leaving = min(
                (Fraction(other[-1], -other[column]), variable)
                for variable, other in self._rows.items()
                if other[column] < 0
            )
            stalled = 0 if ratio else stalled + 1
            self._pivot(leaving, column)

    def _is_free(self, variable: int) -> bool:
        return variable not in self._held and not 0 < variable <= len(self.found)

    def _pivot(self, leaving: int, column: int) -> None:
        row, scale = self._rows.pop(leaving), self._scales.pop(leaving)
        pivot, row[column] = -row[column], -scale
        for variable, other in self._rows.items():
            if factor := other[column]:
                other[column] = 0
                other = [x * pivot + factor * y for x, y in zip(other, row, strict=True)]
                *other, other_scale = _in_lowest_terms([*other, self._scales[variable] * pivot])
                self._rows[variable], self._scales[variable] = other, other_scale
        entering, self._nonbasic[column] = self._nonbasic[column], leaving
        self._rows[entering], self._scales[entering] = row, pivot

    def _hold(self, length: int) -> list[int]:
        """Keep this term at its minimum from now on, and give the weights that prove it least."""
        costs = dict(zip(self._nonbasic, self._rows[length], strict=False))
        own = [-costs.get(k, 0) for k in range(1, self._factors + 1)]
        own[length - 1] = self._scales[length]
        # A held variable may have a negative cost. Enough of the earlier proof makes it positive.
        times = max([0, *(1 - costs[x] // coefficient for x, coefficient in self._held.items())])
        weights = [x + times * y for x, y in zip(own, self._proof, strict=True)]
        if newly := [x for x, cost in costs.items() if cost > 0 and self._is_free(x)]:
            held = (*self._held, *newly)
            self._held = {x: costs[x] + times * self._held.get(x, 0) for x in held}
            self._proof = weights
        return _in_lowest_terms(weights)

    def _confirmed(self, term: Fraction, weights: Sequence[int]) -> bool:
        try:
            return rule.least_term(self._runs, [x.term for x in self.found], weights) == term
        except Rejected:
            return False


@lru_cache(maxsize=16)
def _program(runs: int, factors: int) -> _Program:
    return _Program(runs, factors)


def _in_lowest_terms(numbers: list[int]) -> list[int]:
    common = gcd(*numbers)
    return [number // common for number in numbers]
