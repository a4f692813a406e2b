"""Expressions evaluated on many measured cases at once, with each shared part worked out once.

It takes every part of an expression everywhere, needed or not. Wherever that fails, or the language
has a rule that is not here, it gives up, and the checker's evaluator reads one case at a time.
"""

import operator
from collections.abc import Callable, Hashable, Iterable, Iterator
from fractions import Fraction
from functools import reduce
from itertools import compress, pairwise, repeat
from math import ceil, floor
from typing import Any

from qfverify.checker.errors import Unevaluable
from qfverify.checker.kernel import work
from qfverify.checker.kernel.evaluate import applied
from qfverify.checker.kernel.tree import OPTIMA, Node
from qfverify.checker.kernel.values import Meaning, Scope, Value

Values = list[Any]  # one for each case
Variables = dict[str, Hashable]  # the key under which the values of each are known
NUMBERS = {int, bool, Fraction}
MAX_BITS = 2000
MAX_RANGE = 1000
MOST_KEPT = 3_000_000  # values, from one expression to the next


class NotInBatch(Exception):
    pass


def _divided(x: Fraction, y: Fraction) -> Fraction | int:
    return x // y if x % y == 0 else Fraction(x, y)


def _raised(x: Fraction, y: Fraction) -> Fraction | int:
    bits = max(x.numerator.bit_length(), x.denominator.bit_length())
    if y.denominator != 1 or abs(y) * bits > MAX_BITS:
        raise NotInBatch
    return x**y.numerator if y >= 0 else Fraction(x) ** y.numerator


def _total(terms: list[Fraction]) -> Fraction | int:
    return sum(filter(None, terms))


ON_NUMBERS: dict[str, Callable[..., object]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divided,
    "//": operator.floordiv,
    "%": operator.mod,
    "**": _raised,
    "neg": operator.neg,
    "floor": floor,
    "ceil": ceil,
    "min": min,
    "max": max,
    "abs": abs,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
ON_TRUTHS: dict[str, Callable[..., object]] = {
    "and": operator.and_,
    "or": operator.or_,
    "implies": operator.le,
}
OVER_A_RANGE: dict[str, Callable[[Values], object]] = {
    "sum": _total,
    "all": all,
    "any": any,
    "minimum": min,
    "maximum": max,
}


class Batch:
    def __init__(self, scopes: list[Scope]) -> None:
        self.scopes = scopes
        self._known: dict[Hashable, Values] = {}
        self._arguments: dict[tuple[int, ...], Hashable] = {}

    def truths(self, node: Node) -> list[bool]:
        return _only({bool}, self.values(node))

    def values(self, node: Node) -> Values:
        self.keep_at_most(MOST_KEPT)
        try:
            return self._values(node, {})
        except (Unevaluable, ZeroDivisionError, ValueError):
            raise NotInBatch from None

    def keep_at_most(self, values: int) -> None:
        """Forget all that was worked out, if it is more."""
        if len(self._known) * len(self.scopes) > values:
            self._known.clear()
            self._arguments.clear()

    def _values(self, node: Node, variables: Variables) -> Values:
        return self._known[self._key(node, variables)]

    def _key(self, node: Node, variables: Variables) -> Hashable:
        """That of its values, which are then known."""
        if node.op == "variable":
            return variables[node.name]
        key = node, *[(name, variables[name]) for name in sorted(node.variables)]
        if key not in self._known:
            work.spend(5 + len(self.scopes) // 20)
            self._known[key] = self._computed(node, variables)
        return key

    def _first_alike(self, key: Hashable) -> Hashable:
        """So that a definition is worked out once for arguments that are equal throughout."""
        values = self._known[key]
        return (
            self._arguments.setdefault(tuple(values), key) if {*map(type, values)} == {int} else key
        )

    def _key_of_number(self, k: int) -> Hashable:
        if k not in self._known:
            self._known[k] = [k] * len(self.scopes)
        return k

    def _computed(self, node: Node, variables: Variables) -> Values:
        if node.op == "constant":
            return [node.value] * len(self.scopes)
        if node.op == "defined":
            keys = [self._first_alike(self._key(x, variables)) for x in node.args[:-1]]
            return self._values(node.args[-1], dict(zip(node.symbols, keys, strict=True)))
        if node.op == "name":
            return _each_once(_applied, [self._meanings(node.name)])
        if node.op in OVER_A_RANGE:
            return self._over_a_range(node, variables)
        if node.op in ("neighbour", *OPTIMA):
            raise NotInBatch
        parts = [self._values(arg, variables) for arg in node.args]
        op = node.op
        if op in ON_NUMBERS or op == "compare":
            return _compared(node.symbols, parts) if node.symbols else _on_numbers(op, parts)
        if op == "not":
            return list(map(operator.not_, _only({bool}, parts[0])))
        if op in ON_TRUTHS:
            return _joined(ON_TRUTHS[op], [_only({bool}, part) for part in parts])
        if op == "if":
            _only({bool}, parts[0])
            return [x if chosen else y for chosen, x, y in zip(*parts, strict=True)]
        if op == "tuple":
            return _each_once(lambda *row: row, parts) if parts else [()] * len(self.scopes)
        return _each_once(_applied, [self._meanings(node.name), *parts])

    def _meanings(self, name: str) -> Values:
        if name not in self._known:
            self._known[name] = [scope[name] for scope in self.scopes]
        return self._known[name]

    def _over_a_range(self, node: Node, variables: Variables) -> Values:
        body, domain, condition = node.args
        terms: list[Values] = [[] for _ in self.scopes]
        for entry, within in self._entries(domain, variables):
            keys = map(self._key_of_number, _only({int}, list(entry)))
            inner = variables | dict(zip(node.symbols, keys, strict=True))
            passes = _only({bool}, self._values(condition, inner))
            if any(passes):
                kinds: set[type] = {bool} if node.op in ("all", "any") else NUMBERS
                values = _only(kinds, self._values(body, inner))
                for own, value in compress(
                    zip(terms, values, strict=True), map(operator.and_, passes, within)
                ):
                    own.append(value)
        return list(map(OVER_A_RANGE[node.op], terms))

    def _entries(
        self, domain: Node, variables: Variables
    ) -> Iterator[tuple[tuple[int, ...], Iterable[bool]]]:
        """Each that the domain has at some case, and for each case whether it has it there."""
        if domain.op != "range":
            listed = set(_only({tuple}, self._values(domain, variables)))
            if len(listed) > 1:
                raise NotInBatch
            for entry in next(iter(listed), ()):
                yield (entry if isinstance(entry, tuple) else (entry,)), repeat(True)
            return
        starts, stops = (_only({int}, self._values(end, variables)) for end in domain.args)
        every = range(min(starts, default=0), max(stops, default=0))
        if every.stop - every.start > MAX_RANGE:
            raise NotInBatch
        for k in every:
            yield (k,), [start <= k < stop for start, stop in zip(starts, stops, strict=True)]


def _on_numbers(op: str, parts: list[Values]) -> Values:
    types = set[type]().union(*(map(type, part) for part in parts))
    if not types <= NUMBERS:
        raise NotInBatch
    if Fraction in types or op in ("/", "**"):
        return _each_once(ON_NUMBERS[op], parts)
    return list(map(ON_NUMBERS[op], *parts))


def _applied(meaning: Meaning, *values: Value) -> Value:
    return applied(meaning, list(values))


def _each_once(function: Callable[..., object], parts: list[Values]) -> Values:
    """For a slow function. Cases mostly share their values, and identity is quick to tell."""
    keys = list(zip(*(map(id, part) for part in parts), strict=True))
    rows = dict(zip(keys, zip(*parts, strict=True), strict=True))
    results = {key: function(*row) for key, row in rows.items()}
    return list(map(results.__getitem__, keys))


def _joined(connective: Callable[..., object], parts: list[Values]) -> Values:
    return reduce(lambda first, second: list(map(connective, first, second)), parts)


def _compared(symbols: tuple[str, ...], parts: list[Values]) -> Values:
    links = []
    for symbol, (left, right) in zip(symbols, pairwise(parts), strict=True):
        if symbol in ("in", "not in"):
            link = list(map(operator.contains, _only({tuple}, right), left))
        elif symbol in ("==", "!="):
            link = list(map(operator.eq, left, right))
        else:
            link = _on_numbers(symbol, [left, right])
        links.append([not x for x in link] if symbol in ("not in", "!=") else link)
    return _joined(operator.and_, links)


def _only(types: set[type], values: Values) -> Values:
    if not types.issuperset(map(type, values)):
        raise NotInBatch
    return values
