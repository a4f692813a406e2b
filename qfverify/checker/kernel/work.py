"""A count of the work done, so that a small file cannot keep the checker busy for hours.

A unit is about a microsecond. Work is counted and never timed, so that a file gets the same answer
on every machine. Running out is a refusal, and no verdict.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction

from ..errors import TooMuchWork

AT_FIRST = 5_000_000
FOR_EACH_STEP = 600  # a long proof may take longer than a short one
AT_MOST = 100_000_000
SHORT_BITS = 1000  # arithmetic on shorter numbers costs nothing extra


@dataclass(slots=True)
class Meter:
    limit: int
    spent: int = 0


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def limited(limit: int = AT_FIRST) -> Iterator[Meter]:
    meter = Meter(limit)
    token = _meter.set(meter)
    try:
        yield meter
    finally:
        _meter.reset(token)


def spend(units: int) -> None:
    meter = _meter.get()
    if meter is not None:
        meter.spent += units
        if meter.spent > meter.limit:
            raise TooMuchWork(f"it takes more than the limit of {meter.limit:,} units of work")


def spend_on(number: int | Fraction, times: int = 1) -> None:
    """Long numbers are slow: a division or a gcd takes time quadratic in their length."""
    length = number.numerator.bit_length() + number.denominator.bit_length()
    if length > SHORT_BITS:
        spend(times * (length // 200 + length**2 // 2_000_000))


def allow_step(unknowns: int = 0) -> None:
    """With many unknowns a step has more terms, and each is longer."""
    meter = _meter.get()
    if meter is not None:
        meter.limit = min(meter.limit + FOR_EACH_STEP * max(1, unknowns**2 // 256), AT_MOST)
