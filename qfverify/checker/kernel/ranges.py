"""Sums and quantifiers over the integers k with start <= k < stop.

A range with known ends is run through. Otherwise the body is evaluated once for a generic k, which
settles every k but finitely many roots, and then at each root.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple, TypeVar

from ..errors import Unevaluable
from .terms import GENERIC, ROOTS, Number, Term, bounded, parts_of, spelling, unknown
from .values import some

T = TypeVar("T")


class Range(NamedTuple):
    start: Number
    stop: Number

    def has(self, k: Number) -> bool:
        return k >= self.start and k < self.stop

    def listed(self) -> range | None:
        if isinstance(self.start, Term) or isinstance(self.stop, Term):
            return None
        return range(int(self.start), int(self.stop))


def total(span: Range, body: Callable[[Number], Number]) -> Number:
    listed = span.listed()
    if listed is not None:
        return _added(body(k) for k in listed)
    if span.stop <= span.start:
        return 0
    usual, roots = _at_generic(span, body)
    if _varies(usual):
        raise Unevaluable("adds up a term that varies away from the word lengths")
    result = usual * (span.stop - span.start)
    counted: list[Number] = []
    for root in roots:
        if span.has(root) and root not in counted:
            counted.append(root)
            result = bounded(result + body(root) - usual)
    return result


def somewhere(span: Range, body: Callable[[Number], bool]) -> bool:
    listed = span.listed()
    if listed is not None:
        return some(partial(body, k) for k in listed)
    if span.stop <= span.start:
        return False
    usual, roots = _at_generic(span, body)
    if usual:  # then it is a matter of whether the roots fill the range
        return total(span, body) > 0

    def at(root: Number) -> bool:
        return span.has(root) and body(root)

    return some(partial(at, root) for root in roots)


def attained(span: Range, body: Callable[[Number], Number | None]) -> list[Number]:
    """The values of the body, each at least once. It gives None for a k that is left out."""
    listed = span.listed()
    if listed is not None:
        return [value for value in map(body, listed) if value is not None]
    if span.stop <= span.start:
        return []
    usual, roots = _at_generic(span, body)
    if usual is not None and _varies(usual):
        raise Unevaluable("compares terms that vary away from the word lengths")
    within: list[Number] = []
    for root in roots:
        if span.has(root) and root not in within:
            within.append(root)
    values = [body(root) for root in within]
    if usual is not None and span.stop - span.start > len(within):
        values.append(usual)
    return [value for value in values if value is not None]


def _varies(value: Number) -> bool:
    return any(x.startswith(GENERIC) for monomial in parts_of(value) for x in monomial.unknowns())


def _added(terms: Iterable[Number]) -> Number:
    result: Number = 0
    for term in terms:
        result = bounded(result + term)
    return result


def _at_generic(span: Range, body: Callable[[Number], T]) -> tuple[T, list[Number]]:
    """The body at every k from the start on that is no root, and the roots."""
    case = next(end.case for end in span if isinstance(end, Term))
    outer = ROOTS.get() or {}
    generic = f"{GENERIC}{len(outer)}"
    roots: list[Number] = []
    token = ROOTS.set(outer | {generic: roots})
    try:
        usual = body(span.start + unknown(case, generic))
    finally:
        ROOTS.reset(token)
    distinct = {spelling(root): root for root in roots}
    return usual, [span.start + root for root in distinct.values()]
