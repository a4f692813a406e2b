"""A function of n alone, as formulas in t on progressions n = first + period*t. None is proved.

The function is worked out once for an unknown t that is as large as need be. The formula that
comes out is then followed down to the first n at which it is right.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from qfverify.checker.errors import Undefined
from qfverify.checker.kernel.cases import Case, Fact, Quotient
from qfverify.checker.kernel.evaluate import evaluate
from qfverify.checker.kernel.monomials import monomial_named
from qfverify.checker.kernel.terms import Number, unknown
from qfverify.checker.kernel.tree import Node
from qfverify.checker.kernel.values import Value
from qfverify.language.terms import Unwritable, Writer
from qfverify.language.trees import constant
from qfverify.prover.optimum import Progression, T

LONGEST_PERIOD = 1000
LAST_CHANGE = 5000  # the largest t at which a comparison may still change its answer
POWERS_OVERTAKE = 64  # a guess at the t by which a product or a power of 2 has done so
OfTheSize = Callable[[Number], Value | None]  # None where it has no value


@dataclass(frozen=True)
class Piece(Progression):
    """The function has this value, a tree in t, at these n. An exception's `spacing` is 0."""

    first: int
    spacing: int
    value: Node

    @property
    def period(self) -> int:
        return self.spacing

    def at(self, n: int) -> Value:
        return evaluate(self.value, {T.name: (n - self.first) // (self.period or 1)})


def pieces_of(function: OfTheSize) -> list[Piece]:
    """Each n with a value is in one. They are in order of their first n, exceptions last."""
    return sorted(_pieces(function, 1, 1), key=lambda piece: (not piece.period, piece.first))


class _LongerPeriod(Exception):
    def __init__(self, times: int) -> None:
        self.times = times


class _LargeT(Case):
    """Every comparison has the answer that it has for all t from `settled` on."""

    def __init__(self) -> None:
        super().__init__([T.name])
        self.settled = 0

    def decide(self, fact: Fact) -> bool:
        if not fact.form:
            return fact.bound <= 0
        is_linear = [name for name, _ in fact.form] == [T.name]
        leading = max(fact.form, key=lambda term: _growth(term[0]))[1]
        change = fact.bound * leading + 1 if is_linear else POWERS_OVERTAKE
        self.settled = max(self.settled, change)
        return leading > 0

    def quotient(self, quotient: Quotient) -> str:
        raise _LongerPeriod(quotient.divisor)


def _growth(name: str) -> tuple[int, int]:
    monomial = monomial_named(name)
    return sum(c for _, c in monomial.exponent), len(monomial.factors)


def _pieces(function: OfTheSize, first: int, period: int) -> Iterator[Piece]:
    try:
        settled, eventual = _eventually(function, first, period)
    except _LongerPeriod as longer:
        if period * longer.times > LONGEST_PERIOD:
            raise Unwritable from None
        for place in range(longer.times):
            yield from _pieces(function, first + place * period, period * longer.times)
        return
    if settled > LAST_CHANGE:
        raise Unwritable

    @cache
    def actual(t: int) -> Value | None:
        return function(first + period * t)

    while settled and _value(eventual, settled - 1) == actual(settled - 1):
        settled -= 1
    start = first + period * settled
    if settled and eventual is not None:
        eventual = _eventually(function, start, period)[1]
    if eventual is not None:
        yield Piece(start, period, eventual)
    for t in range(settled):
        if actual(t) is not None:
            yield Piece(first + period * t, 0, constant(actual(t)))


def _eventually(function: OfTheSize, first: int, period: int) -> tuple[int, Node | None]:
    """A t from which one formula seems to hold, and that formula."""
    case = _LargeT()
    value = function(first + period * unknown(case, T.name))
    return case.settled, None if value is None else Writer(case, ()).value(value)


def _value(tree: Node | None, t: int) -> Value | None:
    try:
        return None if tree is None else evaluate(tree, {T.name: t})
    except Undefined:
        return "none"  # unlike any value, and unlike the lack of one
