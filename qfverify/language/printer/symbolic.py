"""A tree as a SymPy expression. No text is parsed, for SymPy's parser would evaluate it.

Every symbol is an integer. So a truth value that is a name is 1 or 0, a point such as (1, 2) is
the number 12, and the labels of `branch` have the numbers in LABELS.
"""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction

import sympy
from sympy import Basic

from qfverify.checker.kernel.tree import OVER_A_RANGE, Node
from qfverify.errors import InputError
from qfverify.language.printer.text import plain_text
from qfverify.language.trees import is_condition

Values = Mapping[str, Basic]

LABELS = {"v": -1, "none": -2}
MOST_TERMS = 1000  # of a range that is written out
ARITHMETIC: dict[str, Callable[..., Basic]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "neg": operator.neg,
    "//": lambda x, y: sympy.floor(x / y),
    "%": sympy.Mod,
    "floor": sympy.floor,
    "ceil": sympy.ceiling,
    "abs": sympy.Abs,
    # SymPy would compare each pair of arguments, which takes minutes with two added columns.
    "min": lambda *xs: sympy.Min(*xs, evaluate=False),
    "max": lambda *xs: sympy.Max(*xs, evaluate=False),
}
LOGIC = {"and": sympy.And, "or": sympy.Or, "not": sympy.Not, "implies": sympy.Implies}
RELATIONS = {"==": sympy.Eq, "<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge}


def to_sympy(node: Node, values: Values | None = None) -> Basic:
    """A number or a condition. `values` has those of the variables."""
    values, args = values or {}, node.args
    match node.op:
        case "constant":
            return _constant(node.value)
        case "variable":
            return values[node.name]
        case "name":
            symbol = sympy.Symbol(node.name, integer=True)
            return sympy.Eq(symbol, 1) if is_condition(node) else symbol
        case "defined":
            given = (_number(arg, values) for arg in args[:-1])
            return to_sympy(args[-1], dict(zip(node.symbols, given, strict=True)))
        case "tuple":
            return sympy.Tuple(*(_number(arg, values) for arg in args))
        case "if":
            test, then, otherwise = (to_sympy(arg, values) for arg in args)
            if is_condition(node):
                return sympy.Or(sympy.And(test, then), sympy.And(sympy.Not(test), otherwise))
            return sympy.Piecewise((then, test), (otherwise, True))
        case "compare":
            sides = [_number(arg, values) for arg in args]
            return sympy.And(*map(_related, sides, node.symbols, sides[1:]))
        case op if op in LOGIC:
            return LOGIC[op](*(to_sympy(arg, values) for arg in args))
        case op if op in ARITHMETIC:
            return ARITHMETIC[op](*(_number(arg, values) for arg in args))
        case op if op in OVER_A_RANGE and args[1].op in ("range", "tuple"):
            return _over_a_range(node, values)
    raise _lacking(node)


def _lacking(node: Node) -> InputError:
    return InputError(f"SymPy has no form for `{plain_text(node)}`; use the formula's `cases`")


def _constant(value: bool | int | Fraction | str) -> Basic:
    if isinstance(value, bool):
        return sympy.true if value else sympy.false
    if isinstance(value, str):
        return sympy.Integer(LABELS[value])
    return sympy.Rational(value.numerator, value.denominator)


def _number(node: Node, values: Values) -> Basic:
    """In arithmetic a condition counts as 1 or 0."""
    found = to_sympy(node, values)
    return sympy.Piecewise((1, found), (0, True)) if is_condition(node) else found


def _related(left: Basic, symbol: str, right: Basic) -> Basic:
    if symbol == "in":
        return sympy.Or(*(_related(left, "==", item) for item in right))
    if symbol in ("not in", "!="):
        return sympy.Not(_related(left, "==" if symbol == "!=" else "in", right))
    if isinstance(left, sympy.Tuple) and isinstance(right, sympy.Tuple):
        entries = (_related(x, "==", y) for x, y in zip(left, right, strict=False))
        return sympy.And(len(left) == len(right), *entries)
    return RELATIONS[symbol](_as_digits(left), _as_digits(right))


def _as_digits(value: Basic) -> Basic:
    if not isinstance(value, sympy.Tuple):
        return value
    return sympy.Add(*(entry * 10**place for place, entry in enumerate(reversed(value))))


def _over_a_range(node: Node, values: Values) -> Basic:
    body, domain, condition = node.args
    items = [_number(arg, values) for arg in domain.args]

    def at(item: Basic) -> tuple[Basic, Basic]:
        entries = item if node.symbols[1:] else [item]
        inner = {**values, **dict(zip(node.symbols, entries, strict=True))}
        term = to_sympy if is_condition(node) else _number
        return term(body, inner), to_sympy(condition, inner)

    if domain.op == "range":
        start, stop = items
        if start.is_Integer and stop.is_Integer and stop - start <= MOST_TERMS:
            items = list(map(sympy.Integer, range(start, stop)))
        elif node.op == "sum":
            k = sympy.Symbol(node.symbols[0], integer=True)
            # SymPy gives a sum that ends before it starts a value other than 0.
            last = sympy.Max(start, stop) - 1
            return sympy.Sum(sympy.Piecewise(at(k), (0, True)), (k, start, last))
        else:
            raise _lacking(node)
    terms = list(map(at, items))
    if node.op == "all":
        return sympy.And(*(sympy.Implies(test, term) for term, test in terms))
    if node.op == "any":
        return sympy.Or(*(sympy.And(test, term) for term, test in terms))
    neutral = {"sum": 0, "minimum": sympy.oo, "maximum": -sympy.oo}[node.op]
    chosen = [sympy.Piecewise(term, (neutral, True)) for term in terms]
    return sympy.Add(*chosen) if node.op == "sum" else ARITHMETIC[node.op[:3]](*chosen)
