"""What operators act on: a number, a name with its arguments, or brackets; perhaps changed."""

import re
from dataclasses import replace
from fractions import Fraction

from qfverify.checker.kernel.syntax import LABELS, NAMED_OPTIMA, RANGE_FUNCTIONS, BadSyntax
from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.checker.theory.names import ROWS
from qfverify.language.advice import NEIGHBOUR, about_name
from qfverify.language.parser import binders
from qfverify.language.parser.cursor import LETTERS, OUT_OF_PLACE, Cursor, Phrase
from qfverify.language.parser.grammar import Level
from qfverify.language.parser.spelling import FUNCTIONS
from qfverify.language.parser.tokens import CLOSING, Token
from qfverify.language.trees import all_of, binary, conjuncts, constant, named, variable

ROUNDINGS = {"⌊": "floor", "⌈": "ceil"}
EXTREMES = {"best": "best", "max": "best", "least": "least", "min": "least"}
BRACKETS = ("(", "[", "{")
Change = tuple[str, Node]


def operand(cursor: Cursor) -> Phrase:
    token = cursor.peek()
    if token.kind == "number":  # a number has no other design, so `2(f1 = 0)` counts
        value = int(token.text) if token.text.isdigit() else Fraction(token.text)
        cursor.take()
        return Phrase(cursor.placed(Node("constant", value=value), token.column))
    found = _unchanged(cursor)
    while cursor.at("(") and _is_at_change(cursor, 1):
        cursor.take()
        changes = _changes(cursor)
        cursor.expect(")")
        found = Phrase(_changed(cursor, found, changes, token.column))
    return found


def _unchanged(cursor: Cursor) -> Phrase:
    token = cursor.peek()
    if token.text == "∑":
        return binders.sigma(cursor)
    if token.text in ("#", "|") and cursor.peek(1).text == "{":
        cursor.place += 2
        size = binders.set_of_lengths(cursor, "sum")
        if token.text == "|":
            cursor.expect("|")
        return Phrase(cursor.placed(size, token.column))
    if token.text == "#":
        raise BadSyntax("a comment belongs outside the quotes", token.column)
    if token.text in (*BRACKETS, *ROUNDINGS):
        return bracketed(cursor)
    if token.kind == "end" and not cursor.place:
        raise BadSyntax("it is empty", 1)
    if token.kind == "end":
        raise BadSyntax(f"something is missing after `{cursor.peek(-1).typed}`", _last(cursor))
    if token.text in ("..", "?", "then", "!", "∀", "∃", "for", ":"):
        raise cursor.unexpected()
    if token.text == "if":
        raise BadSyntax(OUT_OF_PLACE["then"], token.column)
    if token.kind not in ("name", "label") and token.text != "|":
        raise BadSyntax(f"something is missing before `{token.typed}`", token.column)
    cursor.take()
    if token.text == "|":
        node = _between_bars(cursor)
    elif token.kind == "label":
        if token.text[1:-1] not in LABELS:
            raise BadSyntax('the only texts are "v" and "none"; drop these quotes', token.column)
        node = constant(token.text[1:-1])
    elif token.text in FUNCTIONS:
        node = _function(cursor, token)
    else:
        return _named(cursor, token)
    return Phrase(cursor.placed(node, token.column), "frac" if token.text == "frac" else "")


def _last(cursor: Cursor) -> int:
    return cursor.peek(-1).column


def _between_bars(cursor: Cursor) -> Node:
    cursor.bars += 1
    inside = cursor.phrase(Level.SUM).node
    cursor.bars -= 1
    if not cursor.skip("|"):
        raise BadSyntax("write `abs(x)`, `3 divides n` or `or`", cursor.peek().column)
    return Node("abs", (inside,))


# Brackets


def bracketed(cursor: Cursor, *, listing: bool = False, grouping: bool = False) -> Phrase:
    """With `listing` it is a tuple even without a comma. With `grouping`, braces only group."""
    before = cursor.peek(-1).text
    opening = cursor.take()
    items, has_comma = _items(cursor, opening, numbers=before in ("in", "∈", "∉"))
    if opening.text in ROUNDINGS:
        node = Node(ROUNDINGS[opening.text], (_only(items, opening, "number"),))
        return Phrase(cursor.placed(node, opening.column), opening.text)
    if listing or has_comma or not items:
        return Phrase(cursor.placed(Node("tuple", tuple(items)), opening.column), opening.text)
    if opening.text == "[":
        raise BadSyntax("write `(...)` to group, or `floor(...)` to round down", opening.column)
    if opening.text == "{" and not (grouping or before == "**" or cursor.at("**")):
        reason = "write `(...)` to group, or `x - floor(x)` for a fractional part"
        raise BadSyntax(reason, opening.column)
    return Phrase(replace(items[0], column=opening.column), opening.text)


def _items(
    cursor: Cursor, opening: Token, *, numbers: bool = False, first: Node | None = None
) -> tuple[list[Node], bool]:
    """Up to the closing bracket; and whether there was a comma. The `first` may have been read."""
    bars, cursor.bars = cursor.bars, 0
    closing = CLOSING[opening.text]
    items = [first] if first else [] if cursor.at(closing) else [cursor.phrase().node]
    commas = []
    while cursor.skip(","):
        commas.append(cursor.place - 1)
        if not cursor.at(closing):
            items.append(cursor.phrase().node)
    cursor.expect(closing)
    cursor.bars = bars
    if numbers:
        _require_separate_numbers(cursor.tokens, commas)
    return items, bool(commas)


def _require_separate_numbers(items: list[Token], commas: list[int]) -> None:
    """A comma between digits may be one of thousands, or a decimal comma."""
    tight = [i for i in commas if items[i - 1].kind == items[i + 1].kind == "number"]
    tight = [i for i in tight if not items[i + 1].gap]
    has_spaces = any(items[i + 1].gap for i in commas)
    for i in tight:
        if has_spaces or (re.fullmatch(r"\d{3}", items[i + 1].text) and len(commas) > len(tight)):
            reason = "one number or two? Write 1500 or 5.5, or put a space after the comma"
            raise BadSyntax(reason, items[i].column)


def _only(items: list[Node], function: Token, wanted: str) -> Node:
    if len(items) != 1:
        raise BadSyntax(f"`{function.typed}` takes one {wanted}", function.column)
    return items[0]


# Names and functions


def _named(cursor: Cursor, token: Token) -> Phrase:
    name = token.text
    changes: list[Change] = []
    if name in ("True", "False"):
        node = constant(name == "True")
    elif name in cursor.parameters or (cursor.is_letter(token) and not _is_foreign(cursor, name)):
        node = variable(name)
    elif name.lower() in LABELS and any(x.text.startswith("branch") for x in cursor.tokens):
        node = constant(name.lower())
    elif name not in cursor.known:
        raise BadSyntax(about_name(name, token.typed, cursor.known), token.column)
    elif _takes_arguments(cursor, name):
        arguments, changes = _arguments(cursor, token)
        brackets = name in cursor.vocabulary.names and cursor.vocabulary.names[name].brackets
        node = Node("call", tuple(arguments), name=name, brackets=brackets)
    else:
        node = Node("name", name=name)
    found = Phrase(cursor.placed(node, token.column))
    _skip_the_design(cursor)
    return Phrase(_changed(cursor, found, changes, token.column)) if changes else found


def _is_foreign(cursor: Cursor, letter: str) -> bool:
    """Whether it is used as the function that another family has."""
    return letter in ROWS and ROWS[letter].arguments is not None and cursor.at("(")


def _takes_arguments(cursor: Cursor, name: str) -> bool:
    if name in cursor.vocabulary.definitions:
        return bool(cursor.vocabulary.definitions[name].parameters)
    return cursor.vocabulary.names[name].arguments is not None


def _skip_the_design(cursor: Cursor) -> None:
    """The `(D)` of `R(D)` or `A_4(D)` says nothing."""
    if [cursor.peek(i).text for i in range(3)] == ["(", "D", ")"]:
        cursor.place += 3


def _arguments(cursor: Cursor, name: Token) -> tuple[list[Node], list[Change]]:
    _skip_the_design(cursor)
    row = ROWS.get(name.text)
    if not cursor.at(*BRACKETS):
        if row and row.by_length and not row.required:  # `words` alone counts them all
            return [], []
        raise _needs_arguments(name)
    closing = CLOSING[cursor.take().text]
    bars, cursor.bars = cursor.bars, 0
    arguments = []
    while not cursor.at(closing) and not _is_at_change(cursor):
        arguments.append(cursor.phrase().node)
        if not cursor.skip(","):
            break
    changes = _changes(cursor) if _is_at_change(cursor) else []
    cursor.expect(closing)
    cursor.bars = bars
    sign, after = cursor.peek(), cursor.peek(1)
    runs_on = sign.text in ("+", "-", "/") and not sign.gap and not after.gap
    is_open = cursor.peek(-1).kind == "subscript" and arguments[0].op != "constant"
    if is_open and runs_on and after.kind == "number":
        reason = "where does the subscript end? Write `A[k1 + 1]` or `A[k1] + 1`"
        raise BadSyntax(reason, name.column)
    return arguments, changes


def _needs_arguments(name: Token) -> BadSyntax:
    example = {"A": "A[4]", "frac": r"\frac{n}{2}"}.get(name.text, f"{name.text}(...)")
    return BadSyntax(f"`{name.typed}` needs its arguments, as in `{example}`", name.column)


def _function(cursor: Cursor, name: Token) -> Node:
    op = name.text
    if op in EXTREMES and cursor.at(*NAMED_OPTIMA):  # `max R`
        return optimum(cursor, name, operand(cursor).node)
    if cursor.at(*ROUNDINGS) and op in ("abs", "floor", "ceil"):
        return Node(op, (bracketed(cursor).node,))
    if not cursor.at(*BRACKETS):
        raise _needs_arguments(name)
    if op in ("min", "max") and binders.is_at_a_set(cursor):
        cursor.take()
        return binders.set_of_lengths(cursor, RANGE_FUNCTIONS[op])
    opening = cursor.take()
    if op == "frac":
        above = _only(_items(cursor, opening)[0], name, "number above")
        if not cursor.at(*BRACKETS):
            raise _needs_arguments(name)
        return binary(above, "/", _only(_items(cursor, cursor.take())[0], name, "number below"))
    first = None
    if op in ("best", "least"):
        return _optimum_in_brackets(cursor, name, cursor.phrase().node, opening)
    if op in RANGE_FUNCTIONS:
        first = binders.whole_pattern(cursor) or cursor.phrase(used=LETTERS).node
        is_alone = cursor.at(")") and first.variables - cursor.known  # as in `max(A_k)`
        if op not in ("min", "max") or cursor.at("for", "∀") or is_alone:
            node = binders.in_a_call(cursor, name, first)
            cursor.expect(CLOSING[opening.text])
            return node
        if cursor.at(CLOSING[opening.text], ":", "given") or cursor.peek(1).text == "given":
            return _optimum_in_brackets(cursor, name, first, opening)
    items, _ = _items(cursor, opening, numbers=first is not None, first=first)
    if op in ("min", "max"):
        return Node(op, tuple(items)) if items[1:] else optimum(cursor, name, items[0])
    is_condition = op in ("exists", "some_design")
    wanted = "condition; join several with `and`" if is_condition else "number"
    return Node(op, (_only(items, name, wanted),))


def _optimum_in_brackets(cursor: Cursor, word: Token, number: Node, opening: Token) -> Node:
    """After its number: `)`, `, given=p)`, or `given p)` or `with p)`."""
    condition = TRUE
    if cursor.peek(1).text == "given":
        cursor.skip(",")
    if cursor.skip("given", ":"):
        cursor.skip("==")
        condition = cursor.phrase().node
    if cursor.at(","):
        raise BadSyntax(f"write a condition as `{word.text}(x, given=p)`", cursor.peek().column)
    cursor.expect(CLOSING[opening.text])
    return optimum(cursor, word, number, condition)


def optimum(cursor: Cursor, word: Token, number: Node, condition: Node = TRUE) -> Node:
    """Any word but `best` and `least` keeps to the designs that a question assumes."""
    op = EXTREMES.get(word.text, "least" if "min" in word.text.lower() else "best")
    if word.text not in ("best", "least"):
        # What is assumed of the size leaves out no design of an n that it allows.
        assumed = [x for x in conjuncts(cursor.assumed) if not _is_of_the_size(cursor, x)]
        condition = all_of([*assumed, *conjuncts(condition)])
    if _is_of_the_size(cursor, number) and word.text in ("min", "max"):
        reason = f"`{word.typed}` of one number is over the designs of one n, and this is the same"
        raise BadSyntax(f"{reason} for all of them; or list two numbers or more", word.column)
    name = f"{op}({number.name})"
    if number.op == "name" and condition == TRUE and name in cursor.known:
        return named(name)
    return Node(op, (number, condition))


def _is_of_the_size(cursor: Cursor, tree: Node) -> bool:
    return all(cursor.vocabulary.names[name].of_the_size for name in tree.names)


# Changes of the frequencies


def _is_at_change(cursor: Cursor, ahead: int = 0) -> bool:
    """Whether `f2 = ` follows; or something like it, which is then refused and never counted."""
    name, sign, after = (cursor.peek(ahead + i) for i in range(3))
    is_assigned = sign.typed == "=" or sign.text == "←"
    is_updated = sign.text in ("+", "-") and after.typed == "="
    return name.kind == "name" and not cursor.is_letter(name) and (is_assigned or is_updated)


def _changes(cursor: Cursor) -> list[Change]:
    changes: list[Change] = []
    while not changes or cursor.skip(","):
        name = cursor.peek()
        if name.kind == "name" and name.text not in cursor.known:
            raise BadSyntax(about_name(name.text, name.typed, cursor.known), name.column)
        row = cursor.vocabulary.names.get(name.text)
        if not (row and row.changeable and _is_at_change(cursor)) or cursor.peek(2).typed == "=":
            raise BadSyntax(f"{NEIGHBOUR}; to count a condition, write `*`", name.column)
        if name.text in dict(changes):
            raise BadSyntax(f"`{name.text}` is changed twice", name.column)
        cursor.place += 2
        changes.append((name.text, cursor.phrase(Level.CHOICE).node))
    return changes


def _changed(cursor: Cursor, subject: Phrase, changes: list[Change], column: int) -> Node:
    if not subject.node.names:
        reason = "this is the same at every design: a parameter or a variable is only a value"
        raise BadSyntax(reason, column)
    names, values = zip(*changes, strict=True)
    node = Node("neighbour", (subject.node, *values), symbols=names, brackets=subject.form == "(")
    return cursor.placed(node, column)
