"""What makes a condition of numbers: a chain, a list, a congruence, or a word such as `odd`."""

from itertools import pairwise

from qfverify.checker.kernel.syntax import BadSyntax
from qfverify.checker.kernel.tree import Node
from qfverify.language.advice import REMAINDER
from qfverify.language.parser.cursor import Cursor, Phrase
from qfverify.language.parser.grammar import CHAINED, DIVISIONS, MEMBERSHIPS, Level
from qfverify.language.parser.operands import bracketed, operand
from qfverify.language.parser.series import dotted_equations
from qfverify.language.trees import all_of, any_of, binary, compared, integer_in, is_whole

INTERVAL = "an interval or two values? Write `a <= x <= b` or `a < x < b`, or else `x in {a, b}`"
OPPOSITE = {"==": "!=", ">": "<=", "<": ">="}
SIGNS = {"positive": ">", "negative": "<", "zero": "=="}


def comparison(cursor: Cursor, left: Phrase) -> Phrase:
    if cursor.at("mod"):
        return _remainder(cursor, left.node)
    if cursor.at(*CHAINED):
        node = _chain(cursor, left)
    elif cursor.at(*MEMBERSHIPS):
        node = _membership(cursor, left.node)
    elif cursor.at(*DIVISIONS):
        symbol = "!=" if cursor.take().text == "∤" else "=="
        node = compared(binary(cursor.phrase(Level.SUM).node, "%", left.node), symbol, 0)
    else:
        node = _property(cursor, left.node)
    return Phrase(cursor.placed(node, left.node.column), "comparison")


def _remainder(cursor: Cursor, left: Node) -> Phrase:
    """`n mod 3` is a remainder only where it is a whole side, and no congruence can be meant."""
    token = cursor.take()
    node = cursor.placed(binary(left, "%", operand(cursor).node), left.column)
    if not cursor.at(*CHAINED, *MEMBERSHIPS, ")") or cursor.peek(1).text == "-":
        raise BadSyntax(REMAINDER, token.column)
    return Phrase(node, "%")


def _chain(cursor: Cursor, first: Phrase) -> Node:
    sides = [first]
    signs = []
    while cursor.at(*CHAINED):
        signs.append(cursor.take())
        if cursor.at("..") and all(sign.text == "==" for sign in signs):
            return dotted_equations(cursor, [side.node for side in sides])
        if cursor.at("[", "{") and signs[-1].text in ("==", "!="):
            reason = "write `x in (a, b)`, or compare with a tuple `(a, b)`"
            raise BadSyntax(reason, cursor.peek().column)
        sides.append(cursor.phrase(Level.SUM))
    symbols = tuple(sign.text for sign in signs)
    nodes = tuple(side.node for side in sides)
    is_congruence = not {"≡", "≢"}.isdisjoint(symbols)
    is_residue = integer_in(nodes[-1]) is not None
    has_two = cursor.peek(1).kind == "number" and cursor.peek(2).text in ("(mod", "pmod", "mod")
    if symbols == ("≡",) and has_two and cursor.skip("or", ","):  # `n ≡ 1 or 2 (mod 3)`
        residues = nodes[1], operand(cursor).node
        modulus = _modulus(cursor)
        return any_of(_congruent(nodes[0], "==", x, modulus) for x in residues)
    if cursor.at("(mod", "pmod") or (cursor.at("mod") and (is_congruence or is_residue)):
        return _congruence(cursor, nodes, symbols)
    if is_congruence:
        reason = "a congruence needs its modulus, as in `n ≡ 1 (mod 3)`; or write `n % 3 in (1, 2)`"
        raise BadSyntax(reason, signs[0].column)
    last = sides[-1]
    if last.form == "%" and last.node.args[0].op == "constant" and symbols[-1] in ("==", "!="):
        reason = "a congruence or a remainder? Write `n ≡ 1 (mod 3)`, or bracket the remainder"
        raise BadSyntax(reason, last.node.column)
    if reason := _doubt_of_chain(nodes, symbols):
        raise BadSyntax(reason, nodes[2].column)
    return Node("compare", nodes, symbols=symbols)


def _doubt_of_chain(sides: tuple[Node, ...], symbols: tuple[str, ...]) -> str:
    if symbols.count("!=") > 1:
        return "all different, or each from the next? Join the comparisons with `and`"
    turns = {"<", "<="} & {*symbols} and {">", ">="} & {*symbols}
    # In `f1 > 0 == f2 > 0` the middle sign joins two conditions, and not 0 to f2.
    inner = range(1, len(symbols) - 1)
    joins = any(symbols[i] in ("==", "!=") and sides[i].op == "constant" for i in inner)
    return "this is read as one chain; join conditions with `and` or `iff`" * bool(turns or joins)


def _modulus(cursor: Cursor) -> Node:
    if cursor.take().text != "(mod":
        return (bracketed(cursor, grouping=True) if cursor.at("{") else operand(cursor)).node
    modulus = cursor.phrase(Level.SUM).node
    cursor.expect(")")
    return modulus


def _congruence(cursor: Cursor, sides: tuple[Node, ...], symbols: tuple[str, ...]) -> Node:
    token = cursor.peek()
    modulus = _modulus(cursor)
    is_denied = symbols in (("≢",), ("!=",))
    if not is_denied and not {*symbols} <= {"≡", "=="}:
        raise BadSyntax(REMAINDER, token.column)
    symbol = "!=" if is_denied else "=="
    return all_of(_congruent(left, symbol, right, modulus) for left, right in pairwise(sides))


def _congruent(left: Node, symbol: str, right: Node, modulus: Node) -> Node:
    residue, size = integer_in(right), integer_in(modulus)
    if residue is not None and size and size > 0:
        return compared(binary(left, "%", modulus), symbol, residue % size)
    return compared(binary(binary(left, "-", right), "%", modulus), symbol, 0)


def _membership(cursor: Cursor, member: Node) -> Node:
    sign = cursor.take()
    if sign.text == "not":
        cursor.expect("in")
    is_denied = sign.text in ("not", "∉")
    if cursor.skip("ℤ", "Z"):
        return _is_integer(member, is_denied)
    opening = cursor.peek()
    if opening.text in ("[", "{"):
        values = bracketed(cursor, listing=True).node
    else:
        values = cursor.phrase(Level.SUM).node
    is_pair = values.op == "tuple" and len(values.args) == 2 and opening.text != "{"
    if is_pair and not any(value.op == "tuple" for value in values.args):
        if sign.text in ("∈", "∉"):
            is_doubtful = member.name != "branch" or opening.text == "["
        else:
            is_doubtful = opening.text == "[" and not is_whole(member, cursor.parameters)
        if is_doubtful:
            raise BadSyntax(INTERVAL, opening.column)
    return compared(member, "not in" if is_denied else "in", values)


def _property(cursor: Cursor, subject: Node) -> Node:
    has_verb = cursor.skip("is")
    is_denied = has_verb and cursor.skip("not")
    word = cursor.peek().text
    if cursor.skip("integer", "whole", "integral"):
        return _is_integer(subject, is_denied)
    if cursor.skip("odd", "even"):
        left, symbol, right = binary(subject, "%", 2), "==", int(word == "odd")
    elif cursor.skip("multiple"):
        left, symbol, right = binary(subject, "%", cursor.phrase(Level.PRODUCT).node), "==", 0
    elif cursor.skip(*SIGNS):
        left, symbol, right = subject, SIGNS[word], 0
    else:
        raise Unreadable(cursor.peek(-1).column)
    return compared(left, OPPOSITE[symbol] if is_denied else symbol, right)


def _is_integer(subject: Node, is_denied: bool) -> Node:
    return compared(subject, "!=" if is_denied else "==", Node("floor", (subject,)))


class Unreadable(BadSyntax):
    """It is a sentence, so advice about one of its words would mislead."""

    def __init__(self, column: int) -> None:
        super().__init__("this sentence cannot be read", column)
