"""Sums and quantifiers as they stand on paper: how far each reaches, and what it binds."""

from qfverify.checker.kernel.syntax import RANGE_FUNCTIONS, BadSyntax
from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.language.parser.clauses import (
    DESIGN,
    HOW,
    Clause,
    clause,
    new_letter,
    progression,
)
from qfverify.language.parser.cursor import LETTERS, Cursor, Phrase
from qfverify.language.parser.grammar import QUANTIFIERS, Level
from qfverify.language.parser.tokens import Token
from qfverify.language.ranges import OPEN, lengths_in
from qfverify.language.trees import ONE, all_of, named, variable

IMPLICATIONS = ("implies", "whenever", "then", "then else")


def letter_ahead(cursor: Cursor) -> str:
    """If a quantifier follows, the letter that it binds; "?" if it has none, and is no design's."""
    ahead = int(cursor.at(",") and cursor.peek(1).typed.lower().startswith("for"))
    if cursor.peek(ahead).text not in QUANTIFIERS:
        return ""
    if cursor.peek(ahead + 1).text in DESIGN and cursor.peek(ahead + 2).kind == "end":
        return ""
    following = cursor.tokens[cursor.place + ahead :]
    return next((token.text for token in following if cursor.is_letter(token)), "?")


def quantifier_after(cursor: Cursor, left: Phrase) -> Phrase:
    """`P for all k`. It takes in as little as holds every k before it."""
    cursor.skip(",")
    at = cursor.take()
    found = clause(cursor, at)
    bound = set(found.variables)
    condition = cursor.phrase(Level.OR, LETTERS) if cursor.skip("if", ":") else Phrase(TRUE)
    op = QUANTIFIERS[at.text]
    tests = condition.parts if condition.form in ("and", "or") else (condition,)
    # A test without k may be a premise of the whole, which only for `all` comes to the same.
    for part in tests[op == "all" or condition.node == TRUE :]:
        if bound.isdisjoint(part.node.variables):
            raise BadSyntax("add brackets to show where the range ends", part.node.column)
    if bound.isdisjoint(left.node.variables):
        raise BadSyntax(f"`{found.variables[0]}` is not used in what stands before this", at.column)
    parts = left.parts if left.form in ("and", "or") else (left,)
    start = next(i for i, part in enumerate(parts) if bound & part.node.variables)
    if _begins_with_denial(parts[start]) or (op == "any" and left.form in IMPLICATIONS):
        reason = f"put `... {at.typed} {found.variables[0]}` in brackets, or its condition"
        raise BadSyntax(f"{reason}, to show its reach", at.column)
    body = _joined(cursor, left.form, parts[start:]).node if start else left.node
    whole = cursor.placed(found.over(op, body, condition.node), body.column)
    return _joined(cursor, left.form, (*parts[:start], Phrase(whole, "quantifier")))


def _joined(cursor: Cursor, op: str, parts: tuple[Phrase, ...]) -> Phrase:
    if len(parts) == 1:
        return parts[0]
    node = Node(op, tuple(part.node for part in parts))
    return Phrase(cursor.placed(node, parts[0].node.column), op, parts)


def _begins_with_denial(phrase: Phrase) -> bool:
    is_joined = phrase.form in ("and", "or", "implies", "iff")
    return phrase.form == "denial" or (is_joined and _begins_with_denial(phrase.parts[0]))


def quantifier_before(cursor: Cursor, used: frozenset[str]) -> Phrase:
    """`for all k: P`. It takes in all that follows."""
    at = cursor.take()
    found = clause(cursor, at)
    condition = None
    if cursor.at("if", ":") and cursor.peek().typed != ":":  # `with`, `such that`
        cursor.take()
        condition = cursor.phrase(Level.OR, used)
    if cursor.skip(":", ","):
        body = cursor.phrase(Level.IMPLICATION, used)
    elif condition:
        body, condition = cursor.continued(condition, Level.IMPLICATION, used), None
    else:
        raise BadSyntax(f"write `{at.typed} {found.variables[0]}: ...`, with a colon", at.column)
    last = [x for x in body.ends() if x.form in ("implies", "iff", "whenever")]
    if set(found.variables).isdisjoint(_last_side(last[-1] if last else body).variables):
        reason = f"add brackets to show how far `{at.typed} {found.variables[0]}` reaches"
        raise BadSyntax(reason, at.column)
    node = found.over(QUANTIFIERS[at.text], body.node, condition.node if condition else TRUE)
    return Phrase(cursor.placed(node, at.column), "quantifier")


def _last_side(phrase: Phrase) -> Node:
    place = {"implies": -1, "iff": -1, "whenever": 0}.get(phrase.form)
    return phrase.node if place is None else phrase.parts[place].node


def in_a_call(cursor: Cursor, function: Token, body: Node) -> Node:
    """What follows the body in `sum(...)`, `all(...)`, `any(...)`, `min(...)` or `max(...)`."""
    op = RANGE_FUNCTIONS[function.text]
    if not cursor.skip("for", "∀", ","):
        return over_the_lengths(cursor, function, body).over(op, body)
    found = clause(cursor, function)
    condition = cursor.phrase(used=LETTERS).node if cursor.skip("if", ":") else TRUE
    if cursor.at("for", "∀"):
        reason = f"give each `for` a `{function.text}(...)` of its own; they nest"
        raise BadSyntax(reason, cursor.peek().column)
    return found.over(op, body, condition)


def set_of_lengths(cursor: Cursor, op: str) -> Node:
    """`{k : A_k > 0}` after its opening brace: its size as a `sum`, or its least or largest k."""
    found = clause(cursor, cursor.peek(-1))
    if not cursor.skip(":", "|"):
        raise BadSyntax("write a set as `{k : A_k > 0}`", cursor.peek().column)
    condition = cursor.phrase(used=LETTERS).node
    cursor.expect("}")
    return found.over(op, ONE if op == "sum" else variable(found.variables[0]), condition)


def is_at_a_set(cursor: Cursor) -> bool:
    return cursor.at("{") and cursor.is_letter(cursor.peek(1)) and cursor.peek(2).text in (":", "|")


def whole_pattern(cursor: Cursor) -> Node | None:
    """The `A` of `sum(A)`, as A[k]."""
    token = cursor.peek()
    row = cursor.vocabulary.names.get(token.text)
    if not (row and row.brackets and cursor.peek(1).text == ")"):
        return None
    cursor.take()
    return cursor.placed(named(token.text, variable(new_letter(cursor))), token.column)


def over_the_lengths(cursor: Cursor, at: Token, body: Node) -> Clause:
    letters = {k for k in body.variables - cursor.known if lengths_in(body, k)}
    if len(letters) != 1:
        example = f"{at.text}(A[k] == 0" if at.text in ("all", "any") else "sum(k*A[k]"
        raise BadSyntax(f"say what it runs over, as in `{example} for k in 1..m)`", at.column)
    return Clause(tuple(letters), cursor.placed(Node("range", (OPEN, OPEN)), at.column))


def sigma(cursor: Cursor) -> Phrase:
    r"""`\sum_{k=1}^{m}`, and the product that follows it."""
    at = cursor.take()
    found = _below_and_above(cursor, at) if at.typed.endswith("_") else None
    op = next((RANGE_FUNCTIONS[word] for word in ("min", "max") if word in at.typed), "sum")
    if cursor.at("**", "-") or cursor.peek().kind == "end":
        raise BadSyntax(r"write a sum as `\sum_{k=1}^{m} A_k`", at.column)
    body = cursor.phrase(Level.PRODUCT)
    if body.form != "(" and cursor.at("+", "-") and cursor.peek(1).text != "∑":
        raise BadSyntax("add brackets to show where the sum ends", cursor.peek().column)
    found = found or over_the_lengths(cursor, at, body.node)
    return Phrase(cursor.placed(found.over(op, body.node), at.column), "∑")


def _below_and_above(cursor: Cursor, at: Token) -> Clause:
    closing = {"{": "}", "(": ")"}.get(cursor.peek().text)
    if closing is None:
        if not cursor.is_letter(cursor.peek()):
            raise BadSyntax(HOW, at.column)
        return Clause((cursor.take().text,), cursor.placed(Node("range", (OPEN, OPEN)), at.column))
    cursor.take()
    start = cursor.place
    if cursor.is_letter(letter := cursor.take()) and cursor.skip("=="):
        first = cursor.phrase(Level.SUM).node
        if cursor.skip(closing):
            if not cursor.skip("**"):
                raise BadSyntax(HOW, at.column)
            ends = progression(cursor, variable(letter.text), [first], _above(cursor), step=1)
            assert ends
            return ends._replace(domain=cursor.placed(ends.domain, at.column))
    cursor.place = start
    found = clause(cursor, at)
    condition = cursor.phrase(used=LETTERS).node if cursor.skip("if", ":", ",") else TRUE
    cursor.expect(closing)
    return found._replace(conditions=(all_of([*found.conditions, condition]),))


def _above(cursor: Cursor) -> Node:
    """In braces, or one token: what follows it is the body."""
    closing = {"{": "}", "(": ")"}.get(cursor.peek().text)
    if closing:
        cursor.take()
        last = cursor.phrase(Level.SUM).node
        cursor.expect(closing)
        return last
    return cursor.phrase(Level.OPERAND).node
