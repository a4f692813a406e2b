"""The ends of a range, where its writer left them open or listed them in either order."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qfverify.checker.errors import Malformed, Unevaluable
from qfverify.checker.kernel import work
from qfverify.checker.kernel.evaluate import evaluate
from qfverify.checker.kernel.syntax import BadSyntax
from qfverify.checker.kernel.terms import Number, quotient
from qfverify.checker.kernel.tree import OVER_A_RANGE, Node
from qfverify.checker.kernel.values import Scope, number
from qfverify.checker.theory.names import ROWS, Reads
from qfverify.language.trees import (
    ONE,
    Linear,
    binary,
    combined,
    constant,
    constant_in,
    integer_in,
    is_whole,
    linear_of,
    named,
    rewritten,
    tree_of,
)

OPEN = Node("open")
FACTORS = named("factors")
SAMPLING_WORK = 300_000


class Sample(NamedTuple):
    """A design at which two ends can be compared."""

    scope: Scope
    is_large: bool


Samples = Callable[[], Sequence[Sample]]


def end_at(relation: str, limit: Node, parameters: Collection[str]) -> Node:
    """The start or the stop of the whole numbers that stand in this relation to the limit."""
    is_beyond = relation in (">", "<=")
    if limit.op == "constant" and (value := integer_in(limit)) is not None:
        return constant(value + is_beyond)
    if not is_whole(limit, parameters):
        limit = Node("floor" if is_beyond else "ceil", (limit,))
    return binary(limit, "+", 1) if is_beyond else limit


def dots(first: Node, last: Node, step: int, parameters: Collection[str]) -> Node:
    """From first to last, both included. Without a step, `completed` finds the direction."""
    if last == OPEN:
        return Node("range", (end_at(">=", first, parameters), OPEN))
    upwards, downwards = (
        Node("range", (end_at(">=", low, parameters), end_at("<=", high, parameters)))
        for low, high in ((first, last), (last, first))
    )
    if step:
        return upwards if step > 0 else downwards
    return Node("dots", (first, last, upwards, downwards))


def completed(node: Node, samples: Samples, columns: int) -> Node:
    """The tree in which each range has its start and its stop. `columns` are the added ones."""
    if node.op not in OVER_A_RANGE:
        parts = node.args[:-1] if node.op == "defined" else node.args
        args = tuple(completed(part, samples, columns) for part in parts)
        return replace(node, args=args + node.args[len(parts) :]) if args else node
    body, written, condition = node.args
    domain = completed(written, samples, columns)
    if domain.op == "dots":
        domain = _directed(domain, samples)
    if OPEN in domain.args:
        domain = _over_the_lengths(node, domain, columns)
    inner = partial(_within, domain, node.symbols, samples)
    domain = replace(domain, text=written.text, column=written.column)
    args = completed(body, inner, columns), domain, completed(condition, inner, columns)
    return replace(node, args=args)


# The direction of dots


def _directed(domain: Node, samples: Samples) -> Node:
    """Dots descend if they never ascend. Like `A_5 + ... + A_m`, they may be empty at first."""
    first, last, upwards, downwards = domain.args
    fixed = constant_in(combined(linear_of(last), linear_of(first), -1))
    if fixed is not None:
        return upwards if fixed >= 0 else downwards
    if not first.names and not first.variables:
        return upwards
    if last == ONE:  # no word is shorter
        return downwards
    falls = [(x.is_large, fall) for x in samples() for fall in _value(binary(first, "-", last), x)]
    large = [fall for is_large, fall in falls if is_large]
    if any(fall < 0 for fall in large) or not any(fall > 0 for fall in large):
        return upwards
    if all(fall >= 0 for _, fall in falls):
        return downwards
    reason = "this goes up at some designs and down at most; give its ends as `a <= k <= b`"
    raise BadSyntax(reason, domain.column)


def _value(node: Node, sample: Sample) -> list[Number]:
    """Nothing, if it has none there."""
    with suppress(Unevaluable, Malformed, KeyError), work.limited(SAMPLING_WORK):
        return [number(evaluate(node, sample.scope))]
    return []


def _within(domain: Node, variables: tuple[str, ...], samples: Samples) -> list[Sample]:
    """The samples, each with a low and a high value for the variable."""
    if domain.op != "range" or len(variables) > 1:
        return []
    found = []
    for place, sample in enumerate(samples()):
        ends = [value for end in domain.args for value in _value(end, sample)]
        if len(ends) == 2 and ends[0] < ends[1]:
            tenths = (1, 9)[place % 2]
            k = ends[0] + quotient((ends[1] - ends[0]) * tenths, 10)
            found.append(sample._replace(scope=sample.scope | {variables[0]: k}))
    return found


# Open ends


class Length(NamedTuple):
    """A term such as A[k]: whose it is, and the changes that lead to its design, outermost last."""

    of: str
    changes: tuple[dict[str, Node], ...] = ()


def lengths_in(node: Node, k: str) -> list[Length]:
    """The terms whose length is just k. `A[k + 1]` would miss A_1."""
    return list(_lengths(node, k, {}))


def _lengths(node: Node, k: str, arguments: dict[str, Node]) -> Iterator[Length]:
    def meant(part: Node) -> Node:
        return rewritten(part, lambda x: arguments.get(x.name) if x.op == "variable" else None)

    if node.op == "call" and ROWS[node.name].by_length and node.args:
        length = meant(node.args[0])
        if length.op == "variable" and length.name == k:
            yield Length(ROWS[node.name].of)
    parts = node.args
    if node.op == "defined":
        *given, body = node.args
        parts = tuple(given)
        yield from _lengths(body, k, dict(zip(node.symbols, map(meant, given), strict=True)))
    elif node.op == "neighbour":
        parts = node.args[1:]
        change = dict(zip(node.symbols, map(meant, parts), strict=True))
        for of, changes in _lengths(node.args[0], k, arguments):
            yield Length(of, (*changes, change))
    elif node.op in OVER_A_RANGE:  # its variables hide any others of their names
        arguments = arguments | {x: Node("variable", name=f"{x}'") for x in node.symbols}
    for part in parts:
        yield from _lengths(part, k, arguments)


def _over_the_lengths(node: Node, domain: Node, columns: int) -> Node:
    """An end that is not given is that of the word lengths: 1, or the largest of any term."""
    k = node.symbols[0]
    start, stop = domain.args
    terms = lengths_in(node.args[0], k) or lengths_in(node.args[2], k)
    sizes = _largest([_factors_of(term, columns) for term in terms]) if stop == OPEN else []
    is_past_the_end = sizes == [{FACTORS: 1}] and not start.names.isdisjoint(("n", "factors"))
    depends = any(x == k or x.endswith("'") for size in sizes for x in tree_of(size).variables)
    if not terms or is_past_the_end or depends:
        raise BadSyntax(f"give both ends of the range of `{k}`, as in `{k} in 1..m`", domain.column)
    if len(sizes) == 1:
        stop = tree_of(combined(sizes[0], {ONE: 1}))
    elif sizes:
        stop = binary(Node("max", tuple(map(tree_of, sizes))), "+", 1)
    return Node("range", (ONE if start == OPEN else start, stop))


def _factors_of(term: Length, columns: int) -> Linear:
    size: Linear = {named("n"): 2, ONE: 2 * columns} if term.of == "parent" else {FACTORS: 1}
    for change in term.changes:
        size = _changed(size, change)
    return size


def _changed(size: Linear, change: dict[str, Node]) -> Linear:
    """Written out, so that it has a value even where the changed design does not exist."""
    growth: Linear = {}
    for name, value in change.items():
        if ROWS[name].reads is not Reads.MARKS:
            growth = combined(growth, combined(linear_of(value), {named(name): -1}))
    total: Linear = {}
    for x, c in size.items():
        if x.op == "name" and x.name in change:
            total = combined(total, linear_of(change[x.name]), c)
        elif x.op == "name" and x.name in ("n", "factors"):
            total = combined(total, combined({x: 1}, growth, 2 if x == FACTORS else 1), c)
        elif not x.names or (x.op == "name" and ROWS[x.name].reads is Reads.FREQUENCY):
            total = combined(total, {x: c})
        else:
            there = Node("neighbour", (x, *change.values()), symbols=tuple(change))
            total = combined(total, {replace(there, brackets=x.op == "call" and bool(x.args)): c})
    return total


def _largest(sizes: list[Linear]) -> list[Linear]:
    """Without those that plainly never exceed another."""
    kept: list[Linear] = []
    for size in sizes:
        if not any(_is_at_most(size, other) for other in kept):
            kept = [*(other for other in kept if not _is_at_most(other, size)), size]
    return kept


def _is_at_most(size: Linear, other: Linear) -> bool:
    excess = constant_in(combined(other, size, -1))
    return excess is not None and excess >= 0
