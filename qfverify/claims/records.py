"""Typed records from JSON and back, by their annotations.

This is for what a certificate only records. The checker reads none of that, so it is checked here.
"""

from contextlib import suppress
from fractions import Fraction
from inspect import Parameter, signature
from types import UnionType
from typing import TypeVar, cast, get_args, get_origin

from qfverify.checker.errors import Json, Malformed, typed

T = TypeVar("T")
PLAIN = (bool, int, str)


def from_json(kind: type[T], value: Json, what: str) -> T:
    """A field with a default may be absent, and a key that names no field is ignored."""
    if isinstance(kind, UnionType):  # X | None, where None is never written
        return cast(T, from_json(get_args(kind)[0], value, what))
    if get_origin(kind) is list:
        items = typed(value, list, what)
        return cast(T, [from_json(get_args(kind)[0], x, f"an item of {what}") for x in items])
    if kind in PLAIN:
        return typed(value, kind, what)
    if kind is Fraction:
        return cast(T, _fraction(typed(value, str, what), what))
    fields = {}
    for field in signature(kind).parameters.values():
        if field.name in typed(value, dict, what):
            fields[field.name] = from_json(field.annotation, value[field.name], repr(field.name))
        elif field.default is Parameter.empty:
            raise Malformed(f"{what} lacks {field.name!r}")
    return kind(**fields)


def to_json(value: object) -> Json:
    """A field that is None or an empty text is left out."""
    if isinstance(value, PLAIN):
        return value
    if isinstance(value, Fraction):
        return str(value)
    if isinstance(value, list):
        return list(map(to_json, value))
    fields = {name: getattr(value, name) for name in signature(type(value)).parameters}
    return {name: to_json(x) for name, x in fields.items() if x not in (None, "")}


def _fraction(text: str, what: str) -> Fraction:
    # Fraction(text) would work out an exponent, however large.
    top, _, bottom = text.partition("/")
    with suppress(ValueError, ZeroDivisionError):
        return Fraction(int(top), int(bottom or 1))
    raise Malformed(f"{what} must be a fraction")
