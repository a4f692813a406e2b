"""An expression without figures, in the simplest form that it has in one case."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from math import gcd, lcm

from qfverify.checker.kernel.terms import Rational
from qfverify.checker.kernel.tree import Node
from qfverify.checker.kernel.values import number
from qfverify.claims.arguments.drafts import NoArgument
from qfverify.claims.arguments.samples import Sample, Samples, common_value, values_of
from qfverify.language.printer import plain_text
from qfverify.language.terms import ODD_ENTRIES
from qfverify.language.trees import (
    ONE,
    Linear,
    all_of,
    any_of,
    binary,
    combined,
    compared,
    constant,
    constant_in,
    is_condition,
    named,
    tree_of,
)

MOST_TERMS = 30  # of a product that is multiplied out
F1, F3, RHO = named("f1"), named("f3"), named("rho")
HALF_OF_ODD = binary(ODD_ENTRIES, "//", 2)
Equations = dict[Node, Linear]  # what to put for each of some names


def written(terms: Linear) -> Node:
    """With f1 + f3 as one term."""
    if F1 in terms and terms[F1] == terms.get(F3):
        terms = {ODD_ENTRIES if x == F1 else x: c for x, c in terms.items() if x != F3}
    return tree_of(dict(sorted(terms.items(), key=lambda term: _order(term[0]))))


def _order(x: Node) -> tuple[bool, str]:
    return is_power(x), plain_text(x)


def is_power(node: Node) -> bool:
    return any(x.op == "**" or x == RHO for x in node.walk())


def equations_of(samples: Samples, names: Sequence[Node]) -> Equations:
    """The linear equations that all the samples meet, solved for the earliest names."""
    named_values = [values_of(samples, x) for x in names]
    samples = list({tuple(row): x for x, *row in zip(samples, *named_values, strict=True)}.values())
    columns: list[tuple[Linear, list[Rational]]] = []
    equations: Equations = {}
    for name in (ONE, *reversed(names)):
        form: Linear = {name: 1}
        values = [_rational(sample, name) for sample in samples]
        for other, column in columns:
            place = next(i for i, x in enumerate(column) if x)
            if values[place]:
                ratio = Fraction(values[place], column[place])
                times = ratio.numerator if ratio.denominator == 1 else ratio  # integers are faster
                values = [x - times * y for x, y in zip(values, column, strict=True)]
                form = combined(form, other, -times)
        if any(values):
            columns.append((form, values))
        elif all(c.denominator == 1 for c in form.values()):
            equations[name] = combined({name: 1}, form, -1)
    return equations


def _rational(sample: Sample, node: Node) -> Rational:
    value = number(sample.value(node))
    assert isinstance(value, (int, Fraction))
    return value


def in_lowest_terms(terms: Linear) -> Linear:
    """The least positive multiple with whole coefficients."""
    scale = lcm(*(c.denominator for c in terms.values()))
    return combined({}, terms, Fraction(scale, gcd(*(int(c * scale) for c in terms.values()))))


def leading(terms: Linear) -> Rational:
    """The coefficient of the term that a condition should start with."""
    return terms[min(terms, key=lambda x: (x == ONE, x.op == "defined", x.name == "n", _order(x)))]


def bounded(terms: Linear, relation: str, bound: Rational) -> Node:
    """terms `relation` bound, with no minus sign that can be moved across."""
    left = {x: c for x, c in terms.items() if c > 0 and x != ONE}
    return compared(
        written(left), relation, written(combined(combined(left, terms, -1), {ONE: bound}))
    )


@dataclass(frozen=True)
class Algebra:
    """A choice is made where all the samples agree on it. A minimum is left, unless `decisive`."""

    samples: Samples
    equations: Equations = field(default_factory=dict)
    decisive: bool = False

    def simple(self, node: Node) -> Node:
        return self.condition(node) if is_condition(node) else written(self.terms(node))

    def condition(self, node: Node) -> Node:
        if (value := common_value(self.samples, node)) is not None:
            return constant(value)
        if node.op in ("and", "or"):
            parts = dict.fromkeys(x for x in map(self.condition, node.args) if x.op != "constant")
            return all_of(parts) if node.op == "and" else any_of(parts)
        if "branch" in node.names or any(x.op == "tuple" for x in node.args):
            return node
        if node.symbols == ("==",) and not any(map(is_condition, node.args)):
            gap = combined(self.terms(node.args[0]), self.terms(node.args[1]), -1)
            gap = combined({}, gap, -1) if leading(gap) < 0 else gap
            return bounded(in_lowest_terms(gap), "==", 0)
        return replace(node, args=tuple(map(self.simple, node.args)))

    def terms(self, node: Node) -> Linear:
        if node in self.equations:
            return self.equations[node]
        if is_condition(node):
            return self._atom(self.condition(node))
        if (exponent := self._exponent(node)) is not None:
            return self._power(exponent)
        if node.op == "if":
            test, then, otherwise = node.args
            if (value := common_value(self.samples, test)) is not None:
                return self.terms(then if value else otherwise)
            if (terms := self.terms(then)) == self.terms(otherwise):
                return terms
            return self._atom(replace(node, args=tuple(map(self.simple, node.args))))
        if node.op in ("call", "defined"):
            return self._atom(node)
        parts = [self.terms(x) for x in node.args]
        match node.op, parts:
            case "+" | "-", [left, right]:
                return combined(left, right, 1 if node.op == "+" else -1)
            case "neg", [only]:
                return combined({}, only, -1)
            case "*", [left, right]:
                return self._product(left, right)
            case "/", [left, _] if (exponent := self._exponent(node.args[1])) is not None:
                return self._product(left, self._power(combined({}, exponent, -1)))
            case "/", [left, right] if divisor := constant_in(right):
                return combined({}, left, 1 / Fraction(divisor))
            case "//", [left, right] if divisor := constant_in(right):
                if all(c % divisor == 0 for x, c in left.items() if x != ONE):
                    return combined({}, {x: c // divisor for x, c in left.items()})
            case "min" | "max", _:
                return self._extreme(node.op, parts)
        return self._atom(replace(node, args=tuple(map(written, parts))))

    def _atom(self, node: Node) -> Linear:
        """A name keeps its place even where it is constant, unless an equation is for it."""
        if node.op != "name" or node == RHO:
            value = common_value(self.samples, node)
            if isinstance(value, (int, Fraction)):
                return combined({}, {ONE: +value})
        return {node: 1}

    def _extreme(self, op: str, parts: list[Linear]) -> Linear:
        options = {written(x): x for x in parts}
        if op == "max" or self.decisive or all(constant_in(x) is not None for x in parts):
            for option in list(options)[::-1]:
                rivals = (
                    compared(x, "<=" if op == "min" else ">=", option)
                    for x in options
                    if x != option
                )
                if any(common_value(self.samples, x) for x in rivals):
                    del options[option]
        return {Node(op, tuple(options)): 1} if len(options) > 1 else next(iter(options.values()))

    def _exponent(self, node: Node) -> Linear | None:
        """The e for which it is written as 2^e."""
        if node == RHO:
            return combined({}, self.terms(HALF_OF_ODD), -1)
        if node.op == "constant" and type(size := node.value) is int and size.bit_count() == 1:
            return combined({}, {ONE: size.bit_length() - 1})
        if node.op not in ("**", "/") or (left := self._exponent(node.args[0])) is None:
            return None
        if node.op == "/" and left:  # a factor in front stays there
            return None
        if node.op == "**":
            return self._product(left, self.terms(node.args[1]))
        right = self._exponent(node.args[1])
        return None if right is None else combined(left, right, -1)

    def _power(self, exponent: Linear) -> Linear:
        if (fixed := constant_in(exponent)) is not None:
            return {ONE: Fraction(2) ** int(fixed)}
        is_falling = all(c < 0 for x, c in exponent.items() if x != ONE)
        if list(exponent) == [HALF_OF_ODD]:
            times = abs(exponent[HALF_OF_ODD])
            power = RHO if times == 1 else binary(RHO, "**", constant(times))
            return self._atom(power if is_falling else binary(1, "/", power))
        power = binary(2, "**", written(combined({}, exponent, -1 if is_falling else 1)))
        return self._atom(binary(1, "/", power) if is_falling else power)

    def _product(self, left: Linear, right: Linear) -> Linear:
        if len(left) * len(right) > MOST_TERMS:
            raise NoArgument
        products = ({_times(x, y): c * d} for x, c in left.items() for y, d in right.items())
        return reduce(combined, products, {})


def _times(x: Node, y: Node) -> Node:
    if ONE in (x, y):
        return y if x == ONE else x
    x, y = sorted((x, y), key=_order)
    if y.op == "/":
        return binary(_times(x, y.args[0]), "/", y.args[1])
    return binary(x, "*", y)
