"""Exact arithmetic on unknowns. A term is a sum of rational multiples of monomials.

A comparison or a floor is reduced to questions, which the term's case must decide. Its result is
then right at every point of the case. A term without unknowns is a plain int or Fraction.
"""

from __future__ import annotations

from collections.abc import Hashable
from contextvars import ContextVar
from fractions import Fraction
from math import floor
from typing import NamedTuple, TypeAlias

from ..errors import TooLarge, Undefined, Unevaluable
from . import polynomials, work
from .cases import Case, Fact
from .monomials import ONE, Form, Monomial, form_of
from .polynomials import KEPT, MAX_DOUBLINGS, Cleared, Polynomial, Sum
from .polynomials import Parts as Parts
from .polynomials import Rational as Rational

MAX_BITS = 250_000
MAX_POWERS = 50
MAX_PARTS = 2000
MAX_PARTS_OF_VERSION_1 = 50


class Term:
    """A polynomial in the unknowns of a case."""

    __slots__ = ("case", "polynomial")

    def __init__(self, case: Case, polynomial: Polynomial) -> None:
        self.case = case
        self.polynomial = polynomial

    def __add__(self, other: Number) -> Number:
        theirs = other.polynomial if isinstance(other, Term) else other
        return term_with(self.case, KEPT[polynomials.total, self.polynomial, theirs])

    def __radd__(self, other: Number) -> Number:
        return self + other if other else self  # as a sum starts from 0

    def __sub__(self, other: Number) -> Number:
        if type(other) is int and not other:
            return self
        theirs = other.polynomial if isinstance(other, Term) else other
        return term_with(self.case, KEPT[polynomials.difference, self.polynomial, theirs])

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __pos__(self) -> Term:
        return self

    def __neg__(self) -> Term:
        return Term(self.case, KEPT[polynomials.negative, self.polynomial])

    def __mul__(self, other: Number) -> Number:
        if type(other) is int and other == 1:
            return self
        ours = self.polynomial
        work.spend(2 * len(ours.parts) * len(parts_of(other)))
        if not isinstance(other, Term):
            return term_with(self.case, KEPT[polynomials.product, ours, other])
        if self.case.version == 1 and (ours.has_factors or other.polynomial.has_factors):
            raise Unevaluable("multiplies two varying quantities")
        return term_with(self.case, KEPT[polynomials.product, ours, other.polynomial])

    def __rmul__(self, other: Number) -> Number:
        return self * other

    def __ge__(self, other: Number) -> bool:
        return is_nonnegative(self - other)

    def __le__(self, other: Number) -> bool:
        return is_nonnegative(other - self)

    def __lt__(self, other: Number) -> bool:
        return not self >= other

    def __gt__(self, other: Number) -> bool:
        return not self <= other

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Term):
            if self.polynomial.parts == other.polynomial.parts:
                return True
        elif not isinstance(other, (int, Fraction)):
            return False
        gap = self - other
        if isinstance(gap, Term) and _is_passed_over(gap):
            return False
        return is_nonnegative(gap) and is_nonnegative(-gap)


Number: TypeAlias = int | Fraction | Term

# A *generic* unknown stands for every value but its roots, and no proof can name it. An equation
# that it would solve is taken to be false, and the solution joins the roots. So whatever is
# computed with it is right for each value that is no root. These are the roots of each one in use.
GENERIC = "?"
ROOTS: ContextVar[dict[str, list[Number]] | None] = ContextVar("roots", default=None)


def _is_passed_over(gap: Term) -> bool:
    """Whether gap = 0 fixes a generic unknown: the latest, if there are several."""
    roots = ROOTS.get()
    if roots is None or not is_linear(gap):
        return False
    for generic in reversed(roots):
        slope = parts_of(gap).get(Monomial((generic,)))
        if slope:
            root = unknown(gap.case, generic) - gap * plain(Fraction(1, slope))
            if is_whole(root):
                roots[generic].append(root)
            return is_whole(root)
    return False


# Building terms, and taking them apart


class Power(NamedTuple):
    """coefficient * 2^exponent, where the exponent has no constant."""

    coefficient: Rational
    exponent: Number

    def at(self, exponent: Number) -> Number:
        return self.coefficient * power(2, exponent)


def unknown(case: Case, name: str) -> Term:
    return Term(case, KEPT[polynomials.single, name])


def term_of(case: Case, form: Form, constant: int = 0) -> Number:
    return term_with(case, polynomials.of_form(form, constant))


def term_with(case: Case, value: Sum) -> Number:
    if not isinstance(value, Polynomial):
        work.spend(2)
        return value
    size = len(value.parts)
    work.spend(2 + size // 2)
    if size > (MAX_PARTS if case.version > 1 else MAX_PARTS_OF_VERSION_1):
        raise Unevaluable("has too many terms")
    return Term(case, value)


def parts_of(value: Number) -> Parts:
    return value.polynomial.parts if isinstance(value, Term) else {ONE: value}


def spelling(value: Number) -> Hashable:
    """Equal for the numbers that are written alike. It asks no question."""
    return KEPT[polynomials.spelling, value.polynomial] if isinstance(value, Term) else value


def plain(value: Number) -> Number:
    """A whole Fraction as an int, which is much quicker to compute with."""
    return value.numerator if type(value) is Fraction and value.denominator == 1 else value


def is_linear(value: Number) -> bool:
    return not isinstance(value, Term) or value.polynomial.is_linear


def is_whole(value: Number) -> bool:
    """Whether it is linear with integer coefficients, and so an integer everywhere."""
    return value.polynomial.is_whole if isinstance(value, Term) else value.denominator == 1


def cleared(value: Number) -> Cleared:
    """No exponent in the value may be negative."""
    return polynomials.cleared(value.polynomial if isinstance(value, Term) else value)


def as_form(value: Number) -> tuple[Form, int]:
    """A whole value, as a form and a constant."""
    if not isinstance(value, Term):
        return (), int(value)
    written: tuple[Form, int] = KEPT[polynomials.as_form, value.polynomial]
    return written


def fact_that_nonnegative(value: Number) -> Fact:
    """value >= 0 as one fact. Multiplying by a positive power of 2 clears negative exponents."""
    if isinstance(value, Term) and value.polynomial.has_powers:
        lowest: dict[str, int] = {}
        for monomial in parts_of(value):
            for x, c in monomial.exponent:
                lowest[x] = max(lowest.get(x, 0), -c)
        if any(lowest.values()):
            value = value * Term(value.case, Polynomial({Monomial(exponent=form_of(lowest)): 1}))
    fact: Fact = KEPT[polynomials.as_fact, value.polynomial if isinstance(value, Term) else value]
    return fact


def exponent_of(value: Number) -> Number | None:
    """e, if the value is written as 2^e."""
    if type(value) is int:
        return value.bit_length() - 1 if value > 0 and value.bit_count() == 1 else None
    if not can_divide_by(value):
        return None
    c, exponent = _as_power(value)
    if c.numerator < 1 or (c.numerator * c.denominator).bit_count() > 1:
        return None
    return exponent + _log2(c)


def powers_of(value: Term) -> list[Term]:
    """The parts that have a varying exponent."""
    return [Term(value.case, part) for part in KEPT[polynomials.powers_in, value.polynomial]]


def _require_few(powers: list[Term]) -> None:
    """A sign or a floor is found by taking away one power after another."""
    if len(powers) > MAX_POWERS:
        raise Unevaluable("has too many terms")


def _is_mixed(value: Term) -> bool:
    """Whether some part multiplies an unknown by a varying power of 2."""
    return any(x.factors and x.exponent for x in parts_of(value))


def _as_power(part: Number) -> Power:
    if not isinstance(part, Term):
        return Power(part, 0)
    (coefficient,) = part.polynomial.parts.values()
    return Power(coefficient, Term(part.case, KEPT[polynomials.exponent_in, part.polynomial]))


def _magnitude(x: Rational) -> Rational:
    return -x if x < 0 else x


def _log2(x: Rational) -> int:
    """The least k with 2^k >= x > 0."""
    k = x.numerator.bit_length() - x.denominator.bit_length()
    reaches = x.denominator << max(k, 0) >= x.numerator << max(-k, 0)
    return k if reaches else k + 1


# Division and powers


def can_divide_by(y: Number) -> bool:
    """A quotient is again a term if the divisor is a constant, or a multiple of one power of 2."""
    return not isinstance(y, Term) or (len(parts_of(y)) == 1 and not y.polynomial.has_factors)


def divide(x: Number, y: Number) -> Number:
    if not can_divide_by(y):
        raise Unevaluable("divides by a varying quantity")
    coefficient, exponent = _as_power(y)
    if isinstance(y, Term):
        x = x * power(2, -exponent)
    if coefficient == 0:
        raise Undefined("divides by zero")
    return x if coefficient == 1 else x * Fraction(1, coefficient)


def quotient(x: Number, y: Number) -> Number:
    if type(x) is int and type(y) is int and y:
        work.spend(x.bit_length() * y.bit_length() // 400_000)
        return x // y
    if isinstance(x, Term) and type(y) is int and y > 0 and is_whole(x):
        return _floor_of(x, y)
    return round_down(divide(x, y))


def remainder(x: Number, y: Number) -> Number:
    return x - y * quotient(x, y)


def power(base: Number, exponent: Number) -> Number:
    whole = exponent if type(exponent) is int else round_down(exponent)
    if whole is not exponent and whole != exponent:
        raise Undefined("has an exponent that is not an integer")
    if isinstance(whole, Term):
        return _varying_power(base, whole)
    times = int(whole)
    if times < 0:
        base = divide(1, base)
        times = -times
    bounded(base, times)
    if not isinstance(base, Term):
        raised: Rational = base**times
        work.spend_on(raised)
        return raised
    if times > MAX_DOUBLINGS:
        raise Unevaluable("is too high a power of a varying quantity")
    product: Number = 1
    for _ in range(times):
        product = product * base
    return product


def _varying_power(base: Number, exponent: Term) -> Number:
    """(2^a)^(form + constant) is (2^a)^constant * 2^(a * form)."""
    a = None if isinstance(base, Term) else exponent_of(base)
    if not isinstance(a, int) or not is_linear(exponent):
        raise Unevaluable("is not a power of 2 with a linear exponent")
    constant = parts_of(exponent).get(ONE, 0)
    coefficient = power(base, constant) if constant else 1
    return term_with(exponent.case, KEPT[polynomials.raised, a, exponent.polynomial, coefficient])


def bounded(value: Number, exponent: int = 1) -> Number:
    """The value, if that power of it stays within the limit on numbers."""
    if isinstance(value, Term):
        bits = value.polynomial.bits
    else:
        bits = value.numerator.bit_length() + value.denominator.bit_length()
    if bits <= work.SHORT_BITS and bits * exponent <= MAX_BITS:
        return value
    for c in parts_of(value).values():
        size = max(abs(c.numerator), c.denominator)
        if size <= 1:
            continue
        work.spend_on(c)
        if (size - 1).bit_length() * exponent > MAX_BITS:
            raise TooLarge(f"is larger than the limit of {MAX_BITS} bits")
    return value


# Signs


def absolute(value: Number) -> Number:
    """The plus sign makes a number of a truth value."""
    return +value if value >= 0 else -value


def is_nonnegative(value: Number) -> bool:
    if not isinstance(value, Term):
        return value >= 0
    if not value.polynomial.has_powers:
        return value.case.decide(KEPT[polynomials.as_fact, value.polynomial])
    if _is_mixed(value):
        return value.case.decide(fact_that_nonnegative(value))
    powers = powers_of(value)
    _require_few(powers)
    if not value.polynomial.has_factors:
        return _gains_outweigh([*powers, parts_of(value).get(ONE, 0)])
    polynomial = value - sum(powers)
    small = Fraction(1, cleared(polynomial).denominator * len(powers))
    for part in powers:
        if absolute(part) >= small:
            return _with_large_power(value, part, polynomial, small)
    # Together the powers are smaller than any nonzero value of the rest, so they only break a tie.
    return polynomial > 0 or (polynomial >= 0 and _gains_outweigh([*powers]))


def _with_large_power(value: Term, part: Term, polynomial: Number, small: Fraction) -> bool:
    """Whether value >= 0, where its `part` is a power of at least the size `small`."""
    large = _as_power(part)
    c, exponent = large
    weight = sum(_magnitude(d) for d in parts_of(polynomial).values())
    k = _log2(Fraction(256 * weight, _magnitude(c)))
    if exponent <= k:
        return is_nonnegative(value - part + _pinned(part, small))
    # 2^e >= 2^k (1 + e - k) for all integers, so the power only pushes further the same way.
    chord = large.at(k) * (1 + exponent - k)
    if is_nonnegative(value - part + chord) == (c > 0):
        return c > 0
    if value.case.version == 1:
        raise Unevaluable("weighs a growing power of 2 against a linear term")
    return value.case.decide(fact_that_nonnegative(value))


def _gains_outweigh(powers: list[Number]) -> bool:
    """Whether a sum of multiples of powers of 2 is nonnegative."""
    signs = [c.numerator for part in powers for c in parts_of(part).values()]
    gains = [part for part, sign in zip(powers, signs, strict=True) if sign > 0]
    losses = [-part for part, sign in zip(powers, signs, strict=True) if sign < 0]
    if not gains or not losses:
        return not losses
    gain = max(gains)
    loss = max(losses)
    c, up = _as_power(gain)
    d, down = _as_power(loss)
    if up - down >= _log2(Fraction(d * len(losses), c)):
        return True  # the largest gain covers all the losses
    if up - down < _log2(Fraction(d, c * len(gains))):
        return False  # the largest loss exceeds all the gains
    # The two are close, so their ratio takes few values. Merging them leaves one part fewer.
    ratio = _pinned(divide(gain, loss), Fraction(1, len(gains)))
    return is_nonnegative(sum(powers) - gain + ratio * loss)


def _pinned(part: Number, least: Fraction) -> Number:
    """The one value in this case of a power whose size is known to be at least `least`."""
    varying = _as_power(part)
    start = _log2(least / _magnitude(varying.coefficient))
    for k in range(start, start + MAX_DOUBLINGS):
        if varying.exponent <= k:
            return varying.at(k)
    raise Unevaluable("depends on the digits of a growing power of 2")


# Floors


def round_down(value: Number) -> Number:
    if not isinstance(value, Term):
        return floor(value)
    if is_whole(value):
        return value
    if not value.polynomial.has_powers:
        return _floor_of(value)
    if _is_mixed(value):
        raise Unevaluable("rounds a product with a varying power of 2")
    powers = powers_of(value)
    _require_few(powers)
    small = Fraction(1, len(powers))
    for part in powers:
        if absolute(part) * len(powers) >= 1:
            whole = _whole_part(part)
            if whole is not None:
                return whole + round_down(value - whole)
            return round_down(value - part + _pinned(part, small))
    # Together the powers are less than 1 in size, so they move the floor by at most 1.
    near = round_down(value - sum(powers))
    if value >= near + 1:
        return near + 1
    return near if value >= near else near - 1


def _floor_of(value: Term, divisor: int = 1) -> Number:
    """Of value / divisor, where the value has no varying power."""
    taken_out, rest = KEPT[polynomials.floored, value.polynomial, divisor]
    whole = term_with(value.case, taken_out)
    return whole if rest is None else whole + unknown(value.case, value.case.quotient(rest))


def _whole_part(part: Term) -> Number | None:
    """The floor of c * 2^e, once 2^e has cancelled the 2s in the denominator of c.

    From there on the fractional part repeats, with the period of 2 modulo the odd denominator.
    """
    c, exponent = _as_power(part)
    twos = c.denominator & -c.denominator
    past = exponent - _log2(twos)
    if past < 0:
        return None
    odd = c.denominator // twos
    period = next((k for k in range(1, MAX_DOUBLINGS) if (2**k - 1) % odd == 0), None)
    if period is None:
        return None
    phase = sum(remainder(past, period) > r for r in range(period - 1))
    fraction: Rational = c * twos * 2**phase % 1
    return part - fraction
