"""Exact arithmetic on unknowns. A term is a sum of rational multiples of monomials.

A comparison or a floor is reduced to questions, which the term's case must decide. Its result is
then right at every point of the case. A term without unknowns is a plain int or Fraction.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextvars import ContextVar
from fractions import Fraction
from math import floor, gcd, lcm
from typing import NamedTuple, TypeAlias

from ..errors import TooLarge, Undefined, Unevaluable
from . import work
from .cases import Case, Fact, Quotient
from .monomials import ONE, Form, Monomial, form_of, monomial_named, monomial_of, name_of

MAX_BITS = 250_000
MAX_DOUBLINGS = 200
MAX_POWERS = 50
MAX_PARTS = 2000
MAX_PARTS_OF_VERSION_1 = 50

Rational: TypeAlias = int | Fraction
Parts = dict[Monomial, Rational]


class Term:
    """No coefficient in `parts` is zero, and some monomial is not ONE."""

    __slots__ = ("case", "parts")

    def __init__(self, case: Case, parts: Parts) -> None:
        self.case = case
        self.parts = parts

    def __add__(self, other: Number) -> Number:
        if type(other) is int:
            return self._plus_integer(other)
        return _collect(self.case, parts_of(other).items(), self.parts)

    def __radd__(self, other: Number) -> Number:
        return self + other if other else self  # as a sum starts from 0

    def __sub__(self, other: Number) -> Number:
        if type(other) is int:
            return self._plus_integer(-other)
        return _collect(self.case, parts_of(other).items(), self.parts, -1)

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __pos__(self) -> Term:
        return self

    def __neg__(self) -> Term:
        return Term(self.case, {x: -c for x, c in self.parts.items()})

    def __mul__(self, other: Number) -> Number:
        if type(other) is int and other == 1:
            return self
        theirs = parts_of(other)
        work.spend(2 * len(self.parts) * len(theirs))
        products = []
        for x, c in self.parts.items():
            for y, d in theirs.items():
                coefficient = c * d
                work.spend_on(coefficient)
                products.append((x if y == ONE else self._times(x, y), coefficient))
        return _collect(self.case, products, {})

    def __rmul__(self, other: Number) -> Number:
        return self * other

    def _plus_integer(self, k: int) -> Number:
        return _collect(self.case, ((ONE, k),), self.parts) if k else self

    def _times(self, x: Monomial, y: Monomial) -> Monomial:
        if self.case.version == 1 and x != ONE and (x.factors or y.factors):
            raise Unevaluable("multiplies two varying quantities")
        if len(x.factors) + len(y.factors) > MAX_DOUBLINGS:
            raise Unevaluable("is too high a power of a varying quantity")
        return x.times(y)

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
            if self.parts == other.parts:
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
        slope = gap.parts.get(monomial_of(generic))
        if slope:
            root = unknown(gap.case, generic) - gap * plain(Fraction(1, slope))
            if is_whole(root):
                roots[generic].append(root)
            return is_whole(root)
    return False


# Building terms, and taking them apart


class Cleared(NamedTuple):
    """(the sum of the coefficients times their monomials + constant) / denominator."""

    coefficients: dict[str, int]
    constant: int
    denominator: int


class Power(NamedTuple):
    """coefficient * 2^exponent, where the exponent has no constant."""

    coefficient: Rational
    exponent: Number

    def at(self, exponent: Number) -> Number:
        return self.coefficient * power(2, exponent)


def unknown(case: Case, name: str) -> Term:
    return Term(case, {monomial_of(name): 1})


def term_of(case: Case, form: Form, constant: int = 0) -> Number:
    return _collect(case, [*((monomial_named(x), c) for x, c in form), (ONE, constant)], {})


def parts_of(value: Number) -> Parts:
    return value.parts if isinstance(value, Term) else {ONE: value}


def plain(value: Number) -> Number:
    """A whole Fraction as an int, which is much quicker to compute with."""
    return value.numerator if type(value) is Fraction and value.denominator == 1 else value


def is_linear(value: Number) -> bool:
    for factors, exponent in parts_of(value):  # noqa: SIM110 (a loop is three times as quick)
        if exponent or len(factors) > 1:
            return False
    return True


def is_whole(value: Number) -> bool:
    """Whether it is linear with integer coefficients, and so an integer everywhere."""
    return is_linear(value) and _denominator(parts_of(value)) == 1


def _denominator(parts: Parts) -> int:
    common = 1
    for c in parts.values():
        if type(c) is Fraction:
            common = lcm(common, c.denominator)
    return common


def cleared(value: Number) -> Cleared:
    """No exponent in the value may be negative."""
    parts = parts_of(value)
    denominator = _denominator(parts)
    coefficients = {}
    size = 0  # as long as the longest coefficient
    for x, c in parts.items():
        coefficients[name_of(x)] = whole = c.numerator * (denominator // c.denominator)
        size |= abs(whole)
    work.spend_on(size * denominator, len(parts))
    constant = coefficients.pop("", 0)  # the name of ONE
    return Cleared(coefficients, constant, denominator)


def fact_that_nonnegative(value: Number) -> Fact:
    """value >= 0 as one fact. Multiplying by a positive power of 2 clears negative exponents."""
    lowest: dict[str, int] = {}
    for monomial in parts_of(value):
        for x, c in monomial.exponent:
            lowest[x] = max(lowest.get(x, 0), -c)
    if isinstance(value, Term) and any(lowest.values()):
        value = value * Term(value.case, {Monomial(exponent=form_of(lowest)): 1})
    return _as_fact(value)


def _as_fact(value: Number) -> Fact:
    coefficients, constant, _ = cleared(value)
    return Fact.of(coefficients, -constant)


def exponent_of(value: Number) -> Number | None:
    """e, if the value is written as 2^e."""
    if not can_divide_by(value):
        return None
    c, exponent = _as_power(value)
    if c.numerator < 1 or (c.numerator * c.denominator).bit_count() > 1:
        return None
    return exponent + _log2(c)


def _collect(
    case: Case, more: Iterable[tuple[Monomial, Rational]], start: Parts, sign: int = 1
) -> Number:
    """`start` plus `more`, or with the sign -1, `start` less `more`."""
    total = start.copy()
    for x, c in more:
        old = total.get(x)
        if sign < 0:
            c = -c if old is None else old - c
        elif old is not None:
            c = old + c
        if type(c) is Fraction:
            work.spend_on(c)
            c = c.numerator if c.denominator == 1 else c  # an int is much quicker
        if c:
            total[x] = c
        elif old is not None:
            del total[x]
    size = len(total)
    work.spend(2 + size // 2)
    if size > (MAX_PARTS if case.version > 1 else MAX_PARTS_OF_VERSION_1):
        raise Unevaluable("has too many terms")
    if size < 2 and size == (ONE in total):
        return total.get(ONE, 0)
    return Term(case, total)


def _powers(value: Term) -> list[Term]:
    """The parts that have a varying exponent."""
    return [Term(value.case, {x: c}) for x, c in value.parts.items() if x.exponent]


def _require_few(powers: list[Term]) -> None:
    """A sign or a floor is found by taking away one power after another."""
    if len(powers) > MAX_POWERS:
        raise Unevaluable("has too many terms")


def _is_mixed(value: Term) -> bool:
    """Whether some part multiplies an unknown by a varying power of 2."""
    return any(x.factors and x.exponent for x in value.parts)


def _as_power(part: Number) -> Power:
    if not isinstance(part, Term):
        return Power(part, 0)
    ((monomial, coefficient),) = part.parts.items()
    exponent: Parts = {monomial_of(x): c for x, c in monomial.exponent}
    return Power(coefficient, Term(part.case, exponent))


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
    return not isinstance(y, Term) or (len(y.parts) == 1 and not next(iter(y.parts)).factors)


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
        coefficients, constant, _ = cleared(x)
        return _floor_of_cleared(x.case, Cleared(coefficients, constant, y))
    return round_down(divide(x, y))


def remainder(x: Number, y: Number) -> Number:
    return x - y * quotient(x, y)


def power(base: Number, exponent: Number) -> Number:
    whole = round_down(exponent)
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
    coefficients, constant, _ = cleared(exponent)
    varying = Monomial(exponent=form_of({x: a * c for x, c in coefficients.items()}))
    (coefficient,) = parts_of(power(base, constant) if constant else 1).values()
    return _collect(exponent.case, [(varying, coefficient)], {})


def bounded(value: Number, exponent: int = 1) -> Number:
    """The value, if that power of it stays within the limit on numbers."""
    for c in value.parts.values() if isinstance(value, Term) else (value,):
        if type(c) is int and c.bit_length() * exponent < work.SHORT_BITS and exponent:
            continue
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
    powers = _powers(value)
    if not powers:
        return value.case.decide(_as_fact(value))
    if _is_mixed(value):
        return value.case.decide(fact_that_nonnegative(value))
    _require_few(powers)
    if not any(x.factors for x in value.parts):
        return _gains_outweigh([*powers, value.parts.get(ONE, 0)])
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
    gains = [part for part in powers if _as_power(part).coefficient > 0]
    losses = [-part for part in powers if _as_power(part).coefficient < 0]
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
    if _is_mixed(value):
        raise Unevaluable("rounds a product with a varying power of 2")
    powers = _powers(value)
    if not powers:
        return _floor_of_cleared(value.case, cleared(value))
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


def _floor_of_cleared(case: Case, value: Cleared) -> Number:
    """Whole multiples of the denominator come out. What stays is a quotient in lowest terms."""
    coefficients, constant, d = value
    taken_out = tuple((x, c // d) for x, c in coefficients.items())
    whole = term_of(case, taken_out, constant // d)
    common = gcd(d, *coefficients.values())
    form = form_of({x: c % d // common for x, c in coefficients.items()})
    if not form:
        return whole
    name = case.quotient(Quotient(form, constant % d // common, d // common))
    return whole + unknown(case, name)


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
