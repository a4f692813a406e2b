"""The sorts that each operation needs of its parts.

Without them `n != (1, 2)` would be true of every design, which nobody means.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise, product

from .syntax import BadSyntax
from .tree import LOGIC, OPTIMA, OVER_A_RANGE, Node, Sort
from .vocabulary import Signature

NOUNS = {
    Sort.NUMBER: "a number",
    Sort.TRUTH: "a truth value",
    Sort.LABEL: "a label",
    Sort.TUPLE: "a tuple",
}
# In these a truth value counts as 0 or 1. They take it on either side, or on the left only.
COUNTING = ("+", "-", "*", "**", "neg", "min", "max")
DIVIDING = ("/", "//", "%")
NOT_A_CONDITION = {
    "or": "compare on each side of `or`, or write `n in (1, 2)`",
    "and": "compare on each side of `and`, as in `f1 > 0 and f3 > 0`",
    "implies": "compare on each side of `implies`; for `at least`, write `>=`",
}
MAX_QUOTED = 40


def require_condition(node: Node, within: str = "") -> None:
    if node.sort is not Sort.TRUTH:
        advice = NOT_A_CONDITION.get(within, "compare it with something")
        raise BadSyntax(f"{quoted(node)} is neither true nor false: {advice}", node.column)


def require_sorts(node: Node, names: Mapping[str, Signature]) -> None:
    """Of a tree whose names are resolved."""
    if node.op == "defined":
        *parts, body = node.args
        try:
            require_sorts(body, names)
        except BadSyntax as error:
            raise BadSyntax(f"in `{node.name}`, {error.reason}", node.column) from None
    else:
        parts = list(node.args)
    for part in parts:
        require_sorts(part, names)
    _Sorts(names).require(node)


class _Sorts:
    def __init__(self, names: Mapping[str, Signature]) -> None:
        self.names = names

    def require(self, node: Node) -> None:
        args = node.args
        if node.op in LOGIC:
            for part in args:
                require_condition(part, node.op)
        elif node.op == "compare":
            self._chain(node)
        elif node.op == "if":
            self._choice(node)
        elif node.op in OVER_A_RANGE:
            self._over_a_range(node)
        elif node.op == "call":
            for part, sort in zip(args, self.names[node.name].arguments or (), strict=False):
                self._needs(sort, part)
        elif node.op in (*COUNTING, *DIVIDING):
            for place, part in enumerate(args):
                self._needs(Sort.NUMBER, part, counted=node.op in COUNTING or place == 0)
        elif node.op in OPTIMA:
            require_condition(args[-1])
            for part in args[:-1]:
                self._needs(Sort.NUMBER, part)
        elif node.op == "neighbour":
            for name, value in zip(node.symbols, args[1:], strict=True):
                self._needs(self.names[name].sort, value)
        elif node.op not in ("tuple", "defined"):
            for part in args:
                self._needs(Sort.NUMBER, part)

    def _needs(self, sort: Sort, node: Node, counted: bool = False) -> None:
        if not sort & node.sort and not (counted and node.sort is Sort.TRUTH):
            raise self._mismatch(node, f"{_nouns(sort)} is needed here")

    def _over_a_range(self, node: Node) -> None:
        body, domain, condition = node.args
        require_condition(condition)
        if node.op in ("all", "any"):
            require_condition(body)
        else:
            self._needs(Sort.NUMBER, body, counted=True)
        self._needs(Sort.TUPLE, domain)
        if domain.op == "range" and len(node.symbols) > 1:
            raise BadSyntax("a range of numbers has one variable", node.column)

    def _choice(self, node: Node) -> None:
        condition, then, otherwise = node.args
        require_condition(condition)
        is_mixed = Sort.TRUTH in node.sort and node.sort is not Sort.TRUTH
        if is_mixed or Sort.NUMBER | Sort.TUPLE in node.sort:
            advice = "`if` takes all before it, so bracket a choice, as in `R == (x if c else y)`"
            raise self._unlike(then, otherwise, advice)

    def _chain(self, node: Node) -> None:
        if len(node.symbols) > 1:
            if {"in", "not in"} & {*node.symbols}:
                raise BadSyntax("put `x in (a, b)` in brackets, or join with `and`", node.column)
            conditions = [side for side in node.args if side.sort is Sort.TRUTH]
            if 0 < len(conditions) < len(node.args):
                advice = "bracket the condition: `regular == (f1 <= 1)`"
                raise self._mismatch(conditions[0], advice)
        for symbol, (left, right) in zip(node.symbols, pairwise(node.args), strict=True):
            if symbol in ("in", "not in"):
                self._membership(left, right)
            elif symbol in ("==", "!="):
                self._equation(left, right)
            elif left.sort is right.sort is Sort.TRUTH:
                raise self._mismatch(left, "conditions have no order; write `p implies q`")
            else:
                for side in (*alternatives(left), *alternatives(right)):
                    if Sort.NUMBER not in side.sort:
                        raise self._mismatch(side, "only numbers have an order")

    def _membership(self, member: Node, values: Node) -> None:
        for listed in alternatives(values):
            if listed.op == "tuple":
                for value in listed.args:
                    self._equation(member, value)
                continue
            entries = self.names[listed.name].entries if listed.name in self.names else None
            if entries is None:
                raise self._mismatch(listed, "list values after `in`, as `(1, 3)` or `(2,)`")
            self._needs(entries, member)

    def _equation(self, left: Node, right: Node) -> None:
        for ours, theirs in product(alternatives(left), alternatives(right)):
            if _is_bit(ours, theirs) or _is_bit(theirs, ours):
                continue
            if not ours.sort & theirs.sort:
                raise self._unlike(ours, theirs, _to_compare(ours.sort | theirs.sort))
            if ours.op == theirs.op == "tuple":
                if len(ours.args) != len(theirs.args):
                    sizes = f"{len(ours.args)} and {len(theirs.args)}"
                    raise BadSyntax(f"tuples of {sizes} entries are never equal", theirs.column)
                for pair in zip(ours.args, theirs.args, strict=True):
                    self._equation(*pair)

    def _mismatch(self, node: Node, advice: str) -> BadSyntax:
        return BadSyntax(f"{_described(node)}: {advice}{self._instead(node)}", node.column)

    def _unlike(self, left: Node, right: Node, advice: str) -> BadSyntax:
        advice += self._instead(left) or self._instead(right)
        return BadSyntax(f"{_described(right)}, but {_described(left)}: {advice}", right.column)

    def _instead(self, node: Node) -> str:
        name = (node.args[0] if node.op == "neighbour" else node).name
        instead = name in self.names and self.names[name].instead
        return f"; {instead}" if instead else ""


def alternatives(node: Node) -> Iterator[Node]:
    """What may give it its value: each branch of a choice, and the body of a definition."""
    if node.op == "if":
        yield from alternatives(node.args[1])
        yield from alternatives(node.args[2])
    elif node.op == "defined" and node.sort is not Sort.NUMBER:
        yield from alternatives(node.args[-1])
    else:
        yield node


def quoted(node: Node) -> str:
    text = " ".join(node.text.split())
    return f"`{text[:MAX_QUOTED]}{'...' * (len(text) > MAX_QUOTED)}`"


def _described(node: Node) -> str:
    return f"{quoted(node)} is {_nouns(node.sort)}"


def _nouns(sorts: Sort) -> str:
    return " or ".join(NOUNS[sort] for sort in sorts)


def _is_bit(condition: Node, other: Node) -> bool:
    """`regular == 1` can mean only one thing."""
    return condition.sort is Sort.TRUTH and other.op == "constant" and other.value in (0, 1)


def _to_compare(sorts: Sort) -> str:
    if Sort.TRUTH in sorts:
        return "to count a condition, write `(1 if p else 0)`"
    if Sort.TUPLE in sorts:
        return "write `x in (a, b)` or `x not in (a, b)`, or compare tuple with tuple"
    return 'only `branch` can be "v" or "none"'
