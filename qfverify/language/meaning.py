"""Trees that have sorts, but by which nobody means what they say.

A truth value counts as 0 or 1 only where its writer plainly counts with it, and a marked column is
not compared with a value that it never has.
"""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise, product

from qfverify.checker.kernel.sorts import COUNTING, DIVIDING, alternatives, quoted
from qfverify.checker.kernel.syntax import BadSyntax
from qfverify.checker.kernel.tree import OPTIMA, OVER_A_RANGE, Node, Sort
from qfverify.checker.theory.codes import unsigned
from qfverify.checker.theory.gray import Z4
from qfverify.checker.theory.names import ROWS, Name, Reads
from qfverify.language.advice import NEIGHBOUR
from qfverify.language.trees import integer_in, is_condition

MIRRORED = str.maketrans("<>", "><")
TO_COUNT = "to count it, write `(1 if p else 0)`"


def require_meaning(node: Node, names: Mapping[str, Name]) -> None:
    try:
        for part in node.args:
            require_meaning(part, names)
    except BadSyntax as error:
        if node.op != "defined":
            raise
        raise BadSyntax(f"in `{node.name}`, {error.reason}", node.column) from None
    if node.op in (*COUNTING, *DIVIDING):
        _require_counting(node)
    elif node.op == "compare":
        for symbol, (left, right) in zip(node.symbols, pairwise(node.args), strict=True):
            is_listed = symbol in ("in", "not in") and right.op == "tuple"
            for value in right.args if is_listed else (right,):
                _require_comparable(left, "==" if is_listed else symbol, value, names)
    elif node.op == "neighbour" and "branch" in node.symbols:
        _require_possible(names["branch"], node.args[1 + node.symbols.index("branch")], names)
    elif node.op in ("call", "floor", "ceil", "abs", "range", "neighbour", "best", "least"):
        for argument in node.args[:1] if node.op in OPTIMA else node.args[node.op == "neighbour" :]:
            if flag := _flag_in(argument):
                raise _no_number(flag)


def require_plain_value(node: Node) -> None:
    """Of a number that is asked for, and compared with nothing."""
    if not is_condition(node) and (flag := _flag_in(node)) and not _is_count(node):
        raise _no_number(flag)


def is_optimality_flag(node: Node) -> bool:
    return _row_of(node).criterion != "" and is_condition(node)


def _row_of(node: Node) -> Name:
    while node.op in ("neighbour", "defined"):
        node = node.args[0 if node.op == "neighbour" else -1]
    return ROWS[node.name] if node.op == "name" else Name(text="", meaning="")


def _no_number(flag: Node) -> BadSyntax:
    row = _row_of(flag)
    return BadSyntax(f"`{row.text}` is true or false, not a number; {row.instead}", flag.column)


def _require_counting(node: Node) -> None:
    numbers = [part for part in node.args if not is_condition(part) and _most(part) is None]
    for part in filter(is_condition, node.args):
        if part.op == "neighbour" and part.args[0].op == "compare":
            raise BadSyntax("a product of conditions, or a change? Write `*`", part.column)
        if part.symbols == ("==",) and _is_assignment(*part.args):
            raise BadSyntax(f"{quoted(part)} is no condition to count: {NEIGHBOUR}", part.column)
        if node.op in ("min", "max") and any(number.names for number in numbers):
            reason = f"{quoted(part)} is a condition; it does not restrict `{node.op}`: {TO_COUNT}"
            raise BadSyntax(reason, part.column)
        # Beside a figure, `regular` may stand for that figure of the regular design.
        figures = [name for number in numbers for name in number.names if ROWS[name].figure]
        if _row_of(part).instead and figures and node.op != "*":
            raise _no_number(part)


def _is_assignment(name: Node, value: Node) -> bool:
    is_shift = value.op in ("+", "-") and name in value.args
    return name.op == "name" and is_shift and any(x.op == "constant" for x in value.args)


def _require_comparable(left: Node, symbol: str, right: Node, names: Mapping[str, Name]) -> None:
    for ours, theirs in product(alternatives(left), alternatives(right)):
        if ours.op == theirs.op == "tuple":
            for mine, other in zip(ours.args, theirs.args, strict=False):
                _require_comparable(mine, "==", other, names)
        for side, sign, other in (
            (ours, symbol, theirs),
            (theirs, symbol.translate(MIRRORED), ours),
        ):
            _require_flags_counted(side, sign, other)
            row = names.get(side.name) if side.op == "name" else None
            if row and row.reads in (Reads.MARKS, Reads.PARTS) and sign in ("==", "!="):
                _require_possible(row, other, names)


def _require_possible(row: Name, value: Node, names: Mapping[str, Name]) -> None:
    """`row` is that of a marked column."""
    is_entry = row.reads is Reads.MARKS and Sort.NUMBER in row.sort
    if value.value == "v" and not is_entry:
        instead = "a point such as `(1, 0)`" if Sort.TUPLE in row.sort else "1 or 2"
        raise BadSyntax(f'nothing is "v" here; write {instead}', value.column)
    if is_entry and _is_number(value) and value.value not in Z4:
        reason = "`branch` is the entry of v behind the branching column, 0 to 3, not its number"
        raise BadSyntax(reason, value.column)
    if Sort.TUPLE not in row.sort or value.op != "tuple":
        return
    point = tuple(z for z in map(integer_in, value.args) if z is not None)
    has_numbers = all(x.sort is Sort.NUMBER for x in value.args)
    (columns,) = names["weight"].columns
    if len(value.args) != columns or not has_numbers or not set(point) <= set(Z4):
        reason = "a point has one entry from 0 to 3 for each added column, as `(1, 0)` has for two"
        raise BadSyntax(reason, value.column)
    if len(point) == len(value.args) and unsigned(point) != point:
        reason = f"a point and its negative are one here; write `{unsigned(point)}`"
        raise BadSyntax(reason, value.column)


def _require_flags_counted(side: Node, symbol: str, other: Node) -> None:
    """A flag may equal a condition, or be counted with others against a total they can reach."""
    if side.op in ("+", "-") and any(ROWS[name].figure for name in other.names - {"regular"}):
        for part in side.args:
            if is_condition(part) and _row_of(part).instead and _most(other) is None:
                raise _no_number(part)
    flag = _flag_in(side)
    if flag is None or (side is flag and is_condition(other) and symbol in ("==", "!=")):
        return
    most = _most(side)
    if most is not None and _most(other) is not None and (_is_count(side) or _is_count(other)):
        return
    is_total = _is_count(side) and _is_number(other)
    if most is None or not is_total or Fraction(other.value) > most + (symbol == "<"):
        raise _no_number(flag)


def _flag_in(node: Node) -> Node | None:
    """An optimality flag whose 0 or 1 goes into this value. Its name could be a number's."""
    if is_optimality_flag(node):
        return node
    if node.sort in (Sort.TRUTH, Sort.TUPLE):
        return None
    parts = {"if": node.args[1:], "defined": node.args[-1:]}.get(node.op, node.args)
    parts = parts[:1] if node.op in (*OVER_A_RANGE, *OPTIMA) else parts
    return next(filter(None, map(_flag_in, parts)), None)


def _most(node: Node) -> Fraction | None:
    """A bound on a weighted count of truth values; None if the node is anything else."""
    if is_condition(node):
        return Fraction(1)
    if node.op == "defined":
        return _most(node.args[-1])
    if node.op not in ("+", "*", "/", "%", "min", "max"):
        return None
    weighted = node.op == "*" or (node.op in ("/", "%") and _is_number(node.args[1]))
    if node.op in ("/", "%") and not weighted:
        return None
    found = [Fraction(x.value) if weighted and _is_number(x) else _most(x) for x in node.args]
    bounds = [bound for bound in found if bound is not None]
    if len(bounds) < len(found) or all(map(_is_number, node.args)):
        return None
    if node.op == "+":
        return bounds[0] + bounds[1]
    if node.op == "/":
        return bounds[0] / bounds[1] if bounds[1] else None
    return bounds[0] * bounds[1] if node.op == "*" else max(bounds)


def _is_count(node: Node) -> bool:
    """One flag with a weight, as in `2*max_projectivity`, counts nothing."""

    def conditions(part: Node) -> int:
        return 1 if is_condition(part) else sum(map(conditions, part.args))

    return _most(node) is not None and conditions(node) > 1


def _is_number(node: Node) -> bool:
    return node.op == "constant" and node.sort is Sort.NUMBER
