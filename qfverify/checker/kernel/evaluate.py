"""What an expression means. The same code runs on the numbers of one design and on unknowns."""

import operator
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ..errors import Rejected, Undefined, Unevaluable
from . import work
from .least import Condition, Offer, defined_least, indicator, least_value
from .ranges import Range, attained, somewhere, total
from .terms import (
    ROOTS,
    Number,
    Term,
    absolute,
    bounded,
    can_divide_by,
    divide,
    power,
    quotient,
    remainder,
    round_down,
    spelling,
)
from .tree import OPTIMA, Node
from .values import (
    NEIGHBOURS,
    REMEMBERED,
    Meaning,
    Neighbours,
    OnTuples,
    Optima,
    Question,
    Ratio,
    Remembered,
    Scope,
    Spectrum,
    Value,
    integer,
    number,
    some,
)

ARITHMETIC: dict[str, Callable[..., Number]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "neg": operator.neg,
    "//": quotient,
    "%": remainder,
    "**": power,
    "floor": round_down,
    "ceil": lambda x: -round_down(-x),
}
ORDERINGS: dict[str, Callable[[Number, Number], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def evaluate(node: Node, scope: Scope) -> Value:
    work.spend(2)
    try:
        return RULES[node.op](node, scope)
    except Unevaluable as error:
        error.args += (node.text,)
        raise


def truth(node: Node, scope: Scope) -> bool:
    value = evaluate(node, scope)
    if not isinstance(value, bool):
        raise Undefined("is neither true nor false: compare it with something", node.text)
    return value


# Names and functions


def _name(node: Node, scope: Scope) -> Value:
    meaning = scope[node.name]
    return meaning if isinstance(meaning, (int, Term)) else applied(meaning, [])


def _call(node: Node, scope: Scope) -> Value:
    values = [evaluate(arg, scope) for arg in node.args]
    return applied(scope[node.name], values)


def _function(node: Node, scope: Scope) -> Value:
    return applied(FUNCTIONS[node.op], [evaluate(arg, scope) for arg in node.args])


def _defined(node: Node, scope: Scope) -> Value:
    """The body, with the value of each argument for its parameter."""
    *arguments, body = node.args
    values = [evaluate(arg, scope) for arg in arguments]
    remembered = scope.get(REMEMBERED)
    # With a generic unknown, each evaluation must leave its roots behind.
    repeatable = {int} if ROOTS.get() else {int, Term}
    if not isinstance(remembered, Remembered) or not repeatable.issuperset(map(type, values)):
        return evaluate(body, _bound(node, scope, values))
    key = body, node.symbols, *map(spelling, map(number, values))
    value = remembered.get(key)
    if value is None:
        value = remembered[key] = evaluate(body, _bound(node, scope, values))
    return value


def _bound(node: Node, scope: Scope, values: Iterable[Value]) -> Scope:
    return scope | dict(zip(node.symbols, values, strict=True))


def applied(meaning: Meaning, values: list[Value]) -> Value:
    if callable(meaning):
        return meaning(*map(number, values))
    if isinstance(meaning, Spectrum):
        return meaning.function(*map(number, values))
    if isinstance(meaning, OnTuples):
        return meaning.function(*values)
    assert not isinstance(meaning, (Neighbours, Optima, Remembered))
    return meaning


def _minimum(*values: Number) -> Number:
    defined = defined_least([Offer(x) for x in values])
    return min(values) if defined is None else defined


def _maximum(*values: Number) -> Number:
    defined = defined_least([Offer(-x) for x in values])
    return max(values) if defined is None else -defined


def _neighbour(node: Node, scope: Scope) -> Value:
    """The new values are those of the design at hand, as are a bare call's own arguments."""
    work.spend(50)
    subject, *changes = node.args
    given = [evaluate(change, scope) for change in changes]
    values = [x if isinstance(x, (str, tuple)) else integer(x) for x in given]
    is_bare_call = subject.op == "call" and not node.brackets
    arguments = [evaluate(arg, scope) for arg in subject.args] if is_bare_call else []
    neighbours = scope[NEIGHBOURS]
    assert isinstance(neighbours, Neighbours)
    other = neighbours.scope(dict(zip(node.symbols, values, strict=True)))
    if not other.keys() >= ({subject.name} if is_bare_call else subject.names):
        raise Undefined("is no figure of a design")
    if is_bare_call:
        return applied(other[subject.name], arguments)
    return evaluate(subject, other | {name: scope[name] for name in subject.variables})


def _optimum(node: Node, scope: Scope) -> Value:
    values = {name: applied(scope[name], []) for name in sorted(node.variables)}
    variables = tuple((name, x) for name, x in values.items() if type(x) is int)
    if len(variables) < len(values):
        raise Unevaluable("depends on a variable that is no fixed whole number")
    optima = scope[node.op]
    assert isinstance(optima, Optima)
    return optima.value(node, variables)


# Arithmetic


def _arithmetic(node: Node, scope: Scope) -> Number:
    if len(node.args) == 1:
        return bounded(ARITHMETIC[node.op](number(_operand(node.args[0], scope))))
    left, right = node.args
    first, second = _operand(left, scope), _operand(right, scope)
    return bounded(ARITHMETIC[node.op](number(first), number(second)))


def _division(node: Node, scope: Scope) -> Value:
    x, y = map(number, [evaluate(arg, scope) for arg in node.args])
    if node.version == 1 or can_divide_by(y):
        return bounded(divide(x, y))
    if y == 0:
        raise Undefined("divides by zero")
    return Ratio(x, y) if y > 0 else Ratio(-x, -y)


def _operand(node: Node, scope: Scope) -> Value:
    """In arithmetic, an equation counts as 0 or 1, and a proof may have an unknown for that."""
    if node.symbols != ("==",) or node.version == 1:
        return evaluate(node, scope)
    left, right = [evaluate(arg, scope) for arg in node.args]
    ours = left if isinstance(left, tuple) else (left,)
    theirs = right if isinstance(right, tuple) else (right,)
    alike = isinstance(left, tuple) == isinstance(right, tuple) and len(ours) == len(theirs)
    if not alike or not {int, bool, Term, Fraction}.issuperset(map(type, ours + theirs)):
        return compare(left, "==", right)
    pairs = zip(map(number, ours), map(number, theirs), strict=True)
    return indicator(*[Condition(x, y, equal=True) for x, y in pairs])


# Comparisons and logic


def compare(left: Value, op: str, right: Value) -> bool:
    if op in ("in", "not in"):
        if not isinstance(right, tuple):
            raise Undefined("needs a tuple after `in`, such as (1, 3) or (2,)")
        return any(compare(item, "==", left) for item in right) == (op == "in")
    if isinstance(left, Ratio):  # its denominator is positive, so it can be multiplied out
        return compare(left.numerator, op, _scaled(right, left.denominator))
    if isinstance(right, Ratio):
        return compare(_scaled(left, right.denominator), op, right.numerator)
    if op in ("==", "!="):
        return (left == right) == (op == "==")
    for side in (left, right):
        if type(side) is Fraction:
            work.spend_on(side)
    return ORDERINGS[op](number(left), number(right))


def _scaled(value: Value, factor: Number) -> Value:
    if isinstance(value, Ratio):
        return Ratio(value.numerator * factor, value.denominator)
    return value if isinstance(value, (str, tuple)) else value * factor


def _tuple(node: Node, scope: Scope) -> Value:
    values = tuple([evaluate(arg, scope) for arg in node.args])
    if Ratio in map(type, values):
        raise Unevaluable("divides by a varying quantity")
    return values


def _chain(node: Node, scope: Scope) -> bool:
    """a < b < c is a < b and b < c."""
    if len(node.symbols) == 1:
        left, right = node.args
        return compare(evaluate(left, scope), node.symbols[0], evaluate(right, scope))
    values: dict[int, Value] = {}

    def operand(i: int) -> Value:
        if i not in values:
            values[i] = evaluate(node.args[i], scope)
        return values[i]

    def link_fails(i: int) -> bool:
        return not compare(operand(i), node.symbols[i], operand(i + 1))

    return not _some(node, (partial(link_fails, i) for i in range(len(node.symbols))))


def _some(node: Node, questions: Iterable[Question]) -> bool:
    """Version 1 goes from left to right, and needs each answer until one is True."""
    if node.version == 1:
        return any(question() for question in questions)
    return some(questions)


def _is_false(node: Node, scope: Scope) -> bool:
    return not truth(node, scope)


def _or(node: Node, scope: Scope) -> bool:
    return _some(node, [partial(truth, arg, scope) for arg in node.args])


def _and(node: Node, scope: Scope) -> bool:
    return not _some(node, [partial(_is_false, arg, scope) for arg in node.args])


def _implies(node: Node, scope: Scope) -> bool:
    premise, consequence = node.args
    return some([partial(_is_false, premise, scope), partial(truth, consequence, scope)])


def _if(node: Node, scope: Scope) -> Value:
    condition, then, otherwise = node.args
    return evaluate(then if truth(condition, scope) else otherwise, scope)


# Sums and quantifiers


def _range(domain: Node, scope: Scope) -> Range:
    start, stop = domain.args
    return Range(integer(evaluate(start, scope)), integer(evaluate(stop, scope)))


def _listed(node: Node, scope: Scope) -> list[Scope]:
    """For a domain that is a tuple: a scope for each entry, with the variables bound."""
    entries = evaluate(node.args[1], scope)
    if not isinstance(entries, tuple):
        raise Undefined("needs a range or a tuple to run through")
    scopes = []
    for entry in entries:
        values = entry if isinstance(entry, tuple) else (entry,)
        if len(values) != len(node.symbols):
            raise Undefined(f"needs {len(values)} variable(s) for each entry")
        scopes.append(_bound(node, scope, map(number, values)))
    return scopes


def _at(node: Node, scope: Scope, k: Number) -> Scope:
    return scope | {node.symbols[0]: k}


def _quantifier(node: Node, scope: Scope) -> bool:
    """`any` looks for a k that passes the filter and has a true body, and `all` for a false one."""
    body, domain, condition = node.args
    sought = body if node.op == "any" else Node("not", (body,), text=body.text)
    if domain.op == "range":
        both = Node("and", (sought, condition), text=node.text)
        found = somewhere(_range(domain, scope), lambda k: truth(both, _at(node, scope, k)))
    else:
        both = Node("and", (condition, sought), text=node.text)
        found = some(partial(truth, both, inner) for inner in _listed(node, scope))
    return found == (node.op == "any")


def _extreme(node: Node, scope: Scope) -> Number:
    body, domain, condition = node.args

    def value(inner: Scope) -> Number | None:
        return +number(evaluate(body, inner)) if truth(condition, inner) else None

    if domain.op == "range":
        values = attained(_range(domain, scope), lambda k: value(_at(node, scope, k)))
    else:
        values = [x for x in map(value, _listed(node, scope)) if x is not None]
    if not values:
        raise Undefined("runs through nothing")
    return least_value(values) if node.op == "minimum" else -least_value([-x for x in values])


def _sum(node: Node, scope: Scope) -> Number:
    body, domain, _ = node.args
    if domain.op == "range":
        return bounded(_sum_of(body, node, _range(domain, scope), scope))
    return bounded(sum(_summand(body, node, inner) for inner in _listed(node, scope)))


def _sum_of(body: Node, node: Node, span: Range, scope: Scope) -> Number:
    work.spend(3)
    if body.op in ("+", "-"):
        sums = [_sum_of(arg, node, span, scope) for arg in body.args]
        return bounded(ARITHMETIC[body.op](*sums))
    factored = _factored(body, node.symbols[0], scope)
    if factored is None:
        return total(span, lambda k: _summand(body, node, _at(node, scope, k)))
    # The sum of weight(k) * spectrum(k) has one term for each line, even where lines coincide.
    spectrum, weight = factored
    result: Number = 0
    for place, amount in spectrum.lines():
        if span.has(place):
            result = result + amount * _summand(weight, node, _at(node, scope, place))
    return result


def _summand(body: Node, node: Node, inner: Scope) -> Number:
    """A term that is 0 adds nothing, so the filter need not be decided for it."""
    try:
        if not truth(node.args[2], inner):
            return 0
    except (Rejected, Unevaluable):
        if compare(evaluate(body, inner), "==", 0):
            return 0
        raise
    return number(_operand(body, inner))


def _factored(body: Node, variable: str, scope: Scope) -> tuple[Spectrum, Node] | None:
    """A spectrum at the variable that is a factor of the body, and the body without it."""
    work.spend(2)
    if body.op == "call" and body.args == (Node("variable", name=variable),):
        meaning = scope.get(body.name)
        return (meaning, Node("constant", value=1)) if isinstance(meaning, Spectrum) else None
    for i in {"*": (0, 1), "/": (0,), "neg": (0,)}.get(body.op, ()):
        factored = _factored(body.args[i], variable, scope)
        if factored is not None:
            spectrum, rest = factored
            return spectrum, replace(body, args=(*body.args[:i], rest, *body.args[i + 1 :]))
    return None


FUNCTIONS: dict[str, Callable[..., Value]] = {"min": _minimum, "max": _maximum, "abs": absolute}
RULES: dict[str, Callable[[Node, Scope], Value]] = {
    "constant": lambda node, _: node.value,
    "name": _name,
    "variable": _name,
    "call": _call,
    "defined": _defined,
    "neighbour": _neighbour,
    "tuple": _tuple,
    "compare": _chain,
    "or": _or,
    "and": _and,
    "not": lambda node, scope: _is_false(node.args[0], scope),
    "implies": _implies,
    "if": _if,
    "any": _quantifier,
    "all": _quantifier,
    "sum": _sum,
    "minimum": _extreme,
    "maximum": _extreme,
    "/": _division,
    **dict.fromkeys(OPTIMA, _optimum),
    **dict.fromkeys(FUNCTIONS, _function),
    **dict.fromkeys(ARITHMETIC, _arithmetic),
}
