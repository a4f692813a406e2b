"""Users' text and exact numbers as documents and the terminal show them."""

from __future__ import annotations

from fractions import Fraction
from math import ceil
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qfverify.designs.analysis import Bounds

WIDTH, DECIMALS = 80, 4
_HUGE, _FINE = 1 << 40, 1 << 14


def printable(text: str) -> str:
    """The text with control characters escaped, so that it cannot steer a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def with_decimal(value: Fraction | int) -> str:
    """`11/2 (5.5)`, `11/3 (~3.6667)` or `3`. No fraction is rounded to a whole number."""
    value = Fraction(value)
    scaled = round(abs(value) * 10**DECIMALS)
    whole, digits = divmod(scaled, 10**DECIMALS)
    if not digits:
        return str(value)
    decimal = f"{'-' if value < 0 else ''}{whole}.{digits:0{DECIMALS}}"
    exact = scaled == abs(value) * 10**DECIMALS
    return f"{value} ({decimal.rstrip('0') if exact else '~' + decimal})"


def as_power(value: Fraction) -> str | None:
    """`2^90`, `2^-44` or `93 - 2^-44`, if the value has such a form."""
    top, bottom = abs(value.numerator), value.denominator
    if top.bit_count() == bottom.bit_count() == 1:
        return f"{'-' * (value < 0)}2^{top.bit_length() - bottom.bit_length()}"
    if (ceil(value) - value).numerator == bottom.bit_count() == 1 and abs(value) < 2**64:
        return f"{ceil(value)} - 2^-{bottom.bit_length() - 1}"
    return None


def number(value: Fraction | int) -> str:
    """`with_decimal`, but with a huge power of 2 written as one: `3*2^90`, `93 - 2^-44`."""
    value = Fraction(value)
    twos = value.numerator & -value.numerator
    if _HUGE <= twos < value:
        return f"{value // twos}*2^{twos.bit_length() - 1}"
    long = value >= _HUGE or value.denominator >= _FINE
    return (long and as_power(value)) or with_decimal(value)


def figure(bounds: Bounds[Fraction] | Bounds[int] | None) -> str:
    """A figure, or its bounds. Only a resolution can be absent."""
    if bounds is None:
        return "no words"
    return number(bounds.low) if bounds.exact else f"{number(bounds.low)} to {number(bounds.high)}"
