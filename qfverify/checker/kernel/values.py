"""The values of expressions, what a name can stand for, and the logic of three values.

A value is a number, a truth value (which counts as 0 or 1), a label such as "v", or a tuple.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from ..errors import Rejected, Undefined, Unevaluable
from .terms import Number, Term, round_down
from .tree import Node


@dataclass(frozen=True)
class Ratio:
    """A quotient by a varying quantity, which is positive. It can only be compared."""

    numerator: Number
    denominator: Number


Value: TypeAlias = Number | str | Ratio | tuple["Value", ...]


@dataclass(frozen=True)
class OnTuples:
    """A function whose arguments need not be numbers."""

    function: Callable[..., Value]


@dataclass(frozen=True)
class Spectrum:
    """A function that, at one argument k, adds up the amounts of the `lines` that stand at k."""

    function: Callable[..., Number]
    lines: Callable[[], list[tuple[Number, Number]]]  # each is a place and an amount


@dataclass(frozen=True)
class Neighbours:
    """Gives the scope in which some names have other values."""

    scope: Callable[[dict[str, Value]], "Scope"]


Variables = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Optima:
    """Gives the value of `best(...)`, `least(...)` or `some_design(...)` at the design's size."""

    value: Callable[[Node, Variables], Value]


class Remembered(dict[Hashable, Value]):
    """The values that definitions were found to have at one design."""


# A function in place of a name's value is called when the name is read.
Meaning: TypeAlias = (
    Value | Callable[..., Value] | OnTuples | Spectrum | Neighbours | Optima | Remembered
)
Scope: TypeAlias = dict[str, Meaning]
# Their keys in a scope, which no text can spell.
NEIGHBOURS = "neighbours()"
REMEMBERED = "remembered()"
Question = Callable[[], bool]


def number(value: Value) -> Number:
    if isinstance(value, (int, Term, Fraction)):
        return value
    if isinstance(value, Ratio):
        raise Unevaluable("divides by a varying quantity")
    what = "a tuple" if isinstance(value, tuple) else repr(value)
    raise Undefined(f"uses {what} as a number")


def integer(value: Value) -> Number:
    whole = round_down(number(value))
    if whole != value:
        raise Undefined("needs a whole number")
    return whole


def some(questions: Iterable[Question]) -> bool:
    """True if any answer is, whatever becomes of the others; False only if all answers are.

    So the order of the questions cannot matter. An answer may be missing because it does not
    exist, or because it was not found. Then the result is missing for the same reason.
    """
    missing: Exception | None = None
    for question in questions:
        try:
            if question():
                return True
        except (Rejected, Unevaluable) as error:
            if missing is None or isinstance(missing, Undefined):
                missing = error
    if missing is not None:
        raise missing
    return False
