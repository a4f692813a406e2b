"""Terms with dots between them: `A_1 + 2A_2 + ... + mA_m`, `A_2 + A_4 + ...`, `A_1 = ... = A_r`."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from qfverify.checker.errors import Unevaluable
from qfverify.checker.kernel.evaluate import evaluate
from qfverify.checker.kernel.syntax import BadSyntax
from qfverify.checker.kernel.tree import Node
from qfverify.checker.theory.names import ROWS
from qfverify.language.parser.clauses import Clause, new_letter, progression, step_between
from qfverify.language.parser.cursor import Cursor, Phrase
from qfverify.language.parser.grammar import Level
from qfverify.language.parser.tokens import Token
from qfverify.language.ranges import OPEN
from qfverify.language.trees import ONE, binary, compared, constant, linear_of, rewritten, variable


def dotted_sum(cursor: Cursor, left: Phrase) -> Phrase:
    """What stands before the first term with a word length is no part of the series."""
    sign = cursor.take().text
    at = cursor.take()
    last = cursor.phrase(Level.PRODUCT).node if cursor.skip(sign) else None
    first: list[Node] = []
    rest: Phrase | None = left
    while rest and rest.form == sign and rest.parts and _lengths(rest.parts[1].node):
        first.insert(0, rest.parts[1].node)
        rest = rest.parts[0]
    if rest and sign == "+" and rest.level > Level.SUM and _lengths(rest.node):
        first.insert(0, rest.node)
        rest = None
    if rest and _lengths(rest.node):
        raise _unclear(at)
    term, span = _series(cursor, at, first, last, sign)
    total = cursor.placed(span.over("sum", term), first[0].column)
    whole = cursor.placed(binary(rest.node, sign, total), left.node.column) if rest else total
    return Phrase(whole, "+")


def dotted_equations(cursor: Cursor, first: Sequence[Node]) -> Node:
    """All the terms equal the first, or the value that follows the last."""
    at = cursor.take()
    cursor.expect("==")
    after = cursor.phrase(Level.SUM).node
    last: Node | None = after
    if cursor.skip("=="):
        value = cursor.phrase(Level.SUM).node
    elif _lengths(after):
        value = first[0]
    else:  # `A_1 = A_3 = ... = 0`
        last, value = None, after
    term, span = _series(cursor, at, first, last, "==")
    return span.over("all", compared(term, "==", value))


def _unclear(at: Token) -> BadSyntax:
    ways = "as in `sum(k*A_k)`, `sum(A_k for even k)` or `A_k = 0 for all k < 4`"
    return BadSyntax(f"no one rule fits these terms; write it with its range, {ways}", at.column)


def _series(
    cursor: Cursor, at: Token, first: Sequence[Node], last: Node | None, sign: str
) -> tuple[Node, Clause]:
    """The general term, and what its letter runs through."""
    terms = [*first, *filter(None, [last])]
    if not first or any(len(_lengths(term)) != 1 for term in terms):
        raise _unclear(at)
    places = [_lengths(term).pop() for term in terms]
    k = variable(new_letter(cursor, *terms))
    rules = {
        rule
        for term, place in zip(terms, places, strict=True)
        for rule in _rules(term, place, k)
        if all(_at(rule, k, x) == _simplified(y) for x, y in zip(places, terms, strict=True))
    }
    span = progression(cursor, k, places[: len(first)], places[-1] if last else OPEN)
    may_skip = len(first) == 1 and _may_skip(cursor, places, sign)
    if len(rules) != 1 or span is None or may_skip:
        raise _unclear(at)
    return rules.pop(), span._replace(domain=cursor.placed(span.domain, first[0].column))


def _is_term(node: Node) -> bool:
    return node.op == "call" and ROWS[node.name].by_length and bool(node.args)


def _lengths(node: Node) -> set[Node]:
    return {part.args[0] for part in node.walk() if _is_term(part) and node.op != "sum"}


def _rules(term: Node, place: Node, k: Node) -> Iterator[Node]:
    """With k for its place: only as the length, and wherever it stands."""

    def as_length(node: Node) -> Node | None:
        return replace(node, args=(k, *node.args[1:])) if _is_term(node) else None

    yield rewritten(term, as_length)
    yield rewritten(term, lambda node: k if node == place else None)


def _at(rule: Node, k: Node, place: Node) -> Node:
    return _simplified(rewritten(rule, lambda node: place if node == k else None))


def _simplified(node: Node) -> Node:
    """As `1*A_1` and `2**2*A_2` would be written."""
    if node.args and not node.names and not node.variables and node.size < 10:
        with suppress(Unevaluable):
            return constant(evaluate(node, {}))
    node = replace(node, args=tuple(map(_simplified, node.args)))
    return node.args[1] if node.op == "*" and node.args[0] == ONE else node


def _may_skip(cursor: Cursor, places: Sequence[Node], sign: str) -> bool:
    """Whether an end such as 2n, or the term after the last, hints at steps of 2."""
    for place in places:
        if any(x != ONE and c == 2 for x, c in linear_of(place).items()):
            return True
    if not cursor.at(sign):
        return False
    start = cursor.place
    cursor.take()
    following = _lengths(cursor.phrase(Level.PRODUCT).node)
    cursor.place = start
    return any(step_between(places[-1], place) in (-2, 2) for place in following)
