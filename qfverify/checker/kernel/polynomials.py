"""Sums of rational multiples of monomials, and the arithmetic on them that asks no question.

A proof evaluates its goal once in each case, and mostly builds the same sums again. Nothing here
depends on a case, so `KEPT[function, x, y]` works out `function(x, y)` once and then looks it up.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm
from typing import Any, NamedTuple, TypeAlias

from ..errors import Unevaluable
from . import work
from .cases import Fact, Quotient
from .monomials import ONE, Form, Monomial, form_of, monomial_named

MAX_DOUBLINGS = 200
MOST_KEPT = 50_000

Rational: TypeAlias = int | Fraction
Parts = dict[Monomial, Rational]


class Polynomial:
    """No coefficient in `parts` is zero, and some monomial is not ONE. It is never changed."""

    __slots__ = ("bits", "has_factors", "has_powers", "is_linear", "is_whole", "parts")

    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.bits = 0  # about what it takes to write down
        self.has_powers = False
        degree = 0
        has_fractions = False
        for (factors, exponent), c in parts.items():
            self.bits += 10 + c.numerator.bit_length() + c.denominator.bit_length()
            if len(factors) > degree:
                degree = len(factors)
            if exponent:
                self.has_powers = True
            if type(c) is Fraction and c.denominator > 1:
                has_fractions = True
        self.has_factors = degree > 0
        self.is_linear = degree <= 1 and not self.has_powers
        self.is_whole = self.is_linear and not has_fractions


Sum: TypeAlias = Polynomial | Rational


class _Kept(dict[tuple[Any, ...], Any]):
    """Only what is short is kept. So memory is bounded, and the work counted for long numbers does
    not depend on what came before. A polynomial is a key by its identity.
    """

    def __missing__(self, key: tuple[Any, ...]) -> Any:
        function, *arguments = key
        result = function(*arguments)
        if _is_short(result) and all(map(_is_short, arguments)):
            if len(self) >= MOST_KEPT:
                self.clear()
            self[key] = result
        return result


KEPT = _Kept()


def _is_short(value: object) -> bool:
    """So short that even a product of two costs nothing extra."""
    if type(value) is Polynomial:
        return 2 * value.bits < work.SHORT_BITS
    if type(value) is int or type(value) is Fraction:
        return 2 * (value.numerator * value.denominator).bit_length() + 4 < work.SHORT_BITS
    return True


# Building sums


def single(name: str) -> Polynomial:
    return Polynomial({Monomial((name,)): 1})


def of_form(form: Form, constant: int = 0) -> Sum:
    return _collect({}, [*((monomial_named(x), c) for x, c in form), (ONE, constant)])


def total(x: Polynomial, y: Sum) -> Sum:
    return _collect(x.parts, parts_in(y).items())


def difference(x: Polynomial, y: Sum) -> Sum:
    return _collect(x.parts, [(monomial, -c) for monomial, c in parts_in(y).items()])


def negative(x: Polynomial) -> Polynomial:
    return Polynomial({monomial: -c for monomial, c in x.parts.items()})


def product(x: Polynomial, y: Sum) -> Sum:
    products = []
    for ours, c in x.parts.items():
        for theirs, d in parts_in(y).items():
            coefficient = c * d
            work.spend_on(coefficient)
            products.append((ours if theirs == ONE else _times(ours, theirs), coefficient))
    return _collect({}, products)


def _times(x: Monomial, y: Monomial) -> Monomial:
    if len(x.factors) + len(y.factors) > MAX_DOUBLINGS:
        raise Unevaluable("is too high a power of a varying quantity")
    return x.times(y)


def raised(a: int, exponent: Polynomial, coefficient: Rational) -> Sum:
    """coefficient * 2^(a * exponent), for a whole exponent whose constant is left out."""
    form = form_of({x: a * c for x, c in cleared(exponent).coefficients.items()})
    return _collect({}, [(Monomial(exponent=form), coefficient)])


def _collect(start: Parts, more: Iterable[tuple[Monomial, Rational]]) -> Sum:
    parts = dict(start)
    for x, c in more:
        c = parts[x] + c if x in parts else +c
        if type(c) is Fraction:
            work.spend_on(c)
            c = c.numerator if c.denominator == 1 else c  # an int is much quicker
        if c:
            parts[x] = c
        else:
            parts.pop(x, None)
    if len(parts) == (ONE in parts):
        return parts.get(ONE, 0)
    return Polynomial(parts)


# Taking them apart


class Cleared(NamedTuple):
    """(the sum of the coefficients times their monomials + constant) / denominator."""

    coefficients: dict[str, int]
    constant: int
    denominator: int


def parts_in(value: Sum) -> Parts:
    return value.parts if isinstance(value, Polynomial) else {ONE: value}


def spelling(value: Polynomial) -> frozenset[tuple[Monomial, Rational]]:
    """Equal for those that are written alike."""
    return frozenset(value.parts.items())


def powers_in(value: Polynomial) -> tuple[Polynomial, ...]:
    """The parts that have a varying exponent."""
    return tuple(Polynomial({x: c}) for x, c in value.parts.items() if x.exponent)


def exponent_in(power: Polynomial) -> Polynomial:
    """Of a multiple of one varying power of 2."""
    (monomial,) = power.parts
    return Polynomial({Monomial((x,)): c for x, c in monomial.exponent})


def cleared(value: Sum) -> Cleared:
    """No exponent in the value may be negative."""
    parts = parts_in(value)
    denominator = lcm(*[c.denominator for c in parts.values()])
    coefficients = {
        x.name(): c.numerator * (denominator // c.denominator) for x, c in parts.items()
    }
    work.spend_on(max(map(abs, coefficients.values())) * denominator, len(parts))
    constant = coefficients.pop("", 0)  # the name of ONE
    return Cleared(coefficients, constant, denominator)


def as_form(whole: Polynomial) -> tuple[Form, int]:
    coefficients, constant, _ = cleared(whole)
    return form_of(coefficients), constant


def as_fact(value: Sum) -> Fact:
    """That it is nonnegative. No exponent in it may be negative."""
    coefficients, constant, _ = cleared(value)
    return Fact.of(coefficients, -constant)


def floored(value: Polynomial, divisor: int) -> tuple[Sum, Quotient | None]:
    """value // divisor: whole multiples come out, and what stays is a quotient in lowest terms."""
    coefficients, constant, denominator = cleared(value)
    d = denominator * divisor
    whole = of_form(tuple((x, c // d) for x, c in coefficients.items()), constant // d)
    common = gcd(d, *coefficients.values())
    form = form_of({x: c % d // common for x, c in coefficients.items()})
    return whole, Quotient(form, constant % d // common, d // common) if form else None
