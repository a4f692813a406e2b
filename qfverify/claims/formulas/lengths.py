"""Formulas with a free length, such as that of `A[k]`."""

from collections.abc import Callable

from qfverify.checker.kernel.terms import Number
from qfverify.checker.kernel.tree import OPTIMA, TRUE, Node
from qfverify.checker.kernel.values import Scope, Spectrum, Value
from qfverify.checker.theory.names import ROWS
from qfverify.language.printer import plain_text
from qfverify.language.terms import Unwritable
from qfverify.language.trees import (
    ONE,
    Linear,
    binary,
    combined,
    compared,
    constant,
    constant_in,
    linear_of,
    named,
    rewritten,
    tree_of,
)

Lines = tuple[tuple[Number, Number], ...]  # each length, and what its words add there


def last_length(subject: Node) -> Node:
    """A parent has up to two columns more."""
    more = 2 * any(ROWS[name].of == "parent" for name in subject.names)
    return tree_of({named("factors"): 1, ONE: more})


def at_every_length(subject: Node, condition: Node) -> Node:
    """The condition, for each value of the subject's free length if it has one."""
    if not subject.variables:
        return condition
    lengths = Node("range", (ONE, tree_of(combined(linear_of(last_length(subject)), {ONE: 1}))))
    return Node("all", (condition, lengths, TRUE), symbols=tuple(subject.variables))


def lines_in(subject: Node, scope: Scope) -> Value:
    """Those of each name that the subject reads at a length, in the order of the names."""
    spectra = (scope[name] for name in _spectra(subject))
    return tuple(tuple(x.lines()) for x in spectra if isinstance(x, Spectrum))


def with_lines(subject: Node, lines: Value, written: Callable[[Value], Node]) -> Node:
    """The subject, with a sum like `2*(k == k1) + (k == k2)` for each term of a length."""
    assert isinstance(lines, tuple)
    of_name = dict(zip(_spectra(subject), lines, strict=True))

    def replaced(node: Node) -> Node | None:
        if not node.variables:
            return node
        if node.op in ("neighbour", "defined", *OPTIMA) or (node.op == "call" and node.args[1:]):
            raise Unwritable
        if node.op != "call" or node.name not in of_name:
            return None
        pairs = of_name[node.name]
        assert isinstance(pairs, tuple)
        return _spikes(node.args[0], [written(pair).args for pair in pairs])

    return rewritten(subject, replaced)


def _spectra(subject: Node) -> list[str]:
    return sorted(name for name in subject.names if ROWS[name].by_length)


def _spikes(k: Node, lines: list[tuple[Node, ...]]) -> Node:
    amounts: dict[Node, Linear] = {}
    for length, amount in lines:
        if length != constant(0) or k.op != "variable":
            amounts[length] = combined(amounts.get(length, {}), linear_of(amount))
    terms: Linear = {}
    for length, total in amounts.items():
        here, times = compared(k, "==", length), constant_in(total)
        terms |= {binary(tree_of(total), "*", here): 1} if times is None else {here: times}
    found = tree_of(dict(sorted(terms.items(), key=lambda term: plain_text(term[0].args[1]))))
    return binary(1, "*", found) if found.op == "compare" else found
