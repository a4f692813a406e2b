"""What a whole text is: a condition, a call for a design, a question, or a definition."""

from typing import NamedTuple

from qfverify.checker.kernel.syntax import BadSyntax
from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.checker.kernel.vocabulary import Definition, Vocabulary
from qfverify.language.parser.clauses import DESIGN, EXISTS
from qfverify.language.parser.cursor import OUT_OF_PLACE, Phrase
from qfverify.language.parser.grammar import Level
from qfverify.language.parser.operands import optimum
from qfverify.language.parser.operators import Parser
from qfverify.language.parser.spelling import ALIASES, FUNCTIONS, WORDS, spelled
from qfverify.language.parser.tokens import Token, tokens
from qfverify.language.trees import all_of, is_condition

# The words that ask for a formula. What follows them is the expression.
OPENINGS = (
    *("what is", "for which v is", "for which v does", "for which n is"),
    *("when is", "when does", "formula for", "solve", "derive"),
)
MAXIMIZING = ("argmax", "argmax_v", "arg max", "maximize", "maximise")
MINIMIZING = ("argmin", "argmin_v", "arg min", "minimize", "minimise")
DEFINITION = "write a definition as `p = f1 + f3` or `t(a, b) = a + b`"


class Sentence(NamedTuple):
    tree: Node
    is_question: bool
    asks_for_a_number: bool = False  # as `x = ?` does


def sentence(
    text: str, vocabulary: Vocabulary, *, of_designs: bool, assumed: Node = TRUE
) -> Sentence:
    """With `of_designs`, it may speak of all designs, or of some.

    `max(x)` and its like are over the designs that meet what is `assumed`.
    """
    items = tokens(text)
    asks_for_a_number = _ends_with(items, "==", "?")
    if asks_for_a_number or _ends_with(items, "?"):
        items = items[: -1 - asks_for_a_number]
    solves = _opening(items, ("solve",))
    if solves and (_ends_with(items, "for", "v") or _ends_with(items, "for", "n")):
        items = items[:-2]
    opening = _opening(items, OPENINGS)
    maximizing = _opening(items[opening:], MAXIMIZING + MINIMIZING)
    parser = Parser(text, items[opening + maximizing :], vocabulary, ())
    parser.assumed = assumed
    is_question = bool(asks_for_a_number or opening or maximizing)
    if maximizing:
        tree = parser.placed(
            optimum(parser, items[opening + maximizing - 1], parser.phrase().node), 1
        )
    elif of_designs and not is_question:
        tree = _of_designs(parser)
    else:
        tree = _listed(parser).node
    parser.expect("")
    return Sentence(tree, is_question, asks_for_a_number)


def _ends_with(items: list[Token], *texts: str) -> bool:
    return tuple(token.text for token in items[-len(texts) :]) == texts


def _opening(items: list[Token], openings: tuple[str, ...]) -> int:
    """How many tokens the first of these takes that the text begins with."""
    for opening in openings:
        words = [token.text for token in tokens(opening)]
        if [x.text.lower() for x in items[: len(words)]] == words and items[len(words) :]:
            return len(words)
    return 0


def _listed(parser: Parser) -> Phrase:
    """Conditions with commas between them all hold, unless one could reach across a comma."""
    parts = [parser.phrase()]
    commas = []
    while parser.at(",") and parser.peek(1).text not in ("∀", "∃", ""):
        commas.append(parser.take())
        parts.append(parser.phrase())
    if not commas:
        return parts[0]
    reaches = any(x.level < Level.AND or x.form == "quantifier" for p in parts for x in p.ends())
    if reaches or not all(is_condition(part.node) for part in parts):
        raise BadSyntax(OUT_OF_PLACE[","], commas[0].column)
    return Phrase(parser.placed(all_of(part.node for part in parts), parts[0].node.column), "and")


def _of_designs(parser: Parser) -> Node:
    """`exists v: P` is `exists(P)`, and `for all v: P` is P, which says so already."""
    at, subject, link = (parser.peek(i) for i in range(3))
    is_linked = link.text in (":", ",") or (link.text == "(" and at.text == "∃")
    if at.text in ("∃", "∀") and subject.text in DESIGN and is_linked:
        if at.text == "∀" and link.typed not in (":", ","):
            raise parser.unexpected()
        parser.place += 2 if link.text == "(" else 3
        body = _listed(parser)
        if at.text == "∃" and parser.skip(":"):  # in `with P such that Q`, both must hold
            body = Phrase(parser.placed(all_of([body.node, parser.phrase().node]), at.column))
    else:
        body = _listed(parser)
        ahead = int(parser.at(","))
        at = parser.peek(ahead)
        if at.text not in ("∃", "∀") or parser.peek(ahead + 1).text not in DESIGN:
            return body.node
        parser.place += ahead + 2
        _require_plain_reach(parser, at)
    if at.text == "∃":
        return parser.placed(Node("exists", (body.node,)), 1)
    if body.node.op == "exists":  # one design at each n is more than `exists` says
        raise BadSyntax(EXISTS, body.node.column)
    return body.node


def _require_plain_reach(parser: Parser, at: Token) -> None:
    """`not P for all v` may deny each design, or the whole."""
    outside = []
    depth = 0
    for token in parser.tokens:
        depth += (token.text in ("(", "(mod")) - (token.text == ")")
        outside += [token.text] * (depth == 0)
    doubtful = {"iff", "implies", "whenever", "if", "not", "!"} if at.text == "∃" else {"iff"}
    if doubtful & {*outside} or outside[0] in ("not", "!"):
        quantifier = "exists" if at.text == "∃" else "for all"
        raise BadSyntax(f"write `{quantifier} v: ...` in front, to show its reach", at.column)


def definition(text: str, vocabulary: Vocabulary) -> Definition:
    """Here the names of its body are resolved, and its parameters count as numbers."""
    items = tokens(text)
    items = items[1:] if _opening(items, ("let",)) and items[1].kind == "name" else items
    signs = [i for i, token in enumerate(items) if token.typed in ("=", ":=")]
    head = items[: signs[0]] if signs else []
    shape = "".join("x" if token.kind == "name" else token.text for token in head)
    if (shape != "x" and shape != f"x({','.join('x' * (shape.count('x') - 1))})") or shape == "x()":
        raise BadSyntax(DEFINITION, 1)
    name, *parameters = (token for token in head if token.kind == "name")
    for token in (name, *parameters):
        taken = token.text in (*ALIASES, *FUNCTIONS, *WORDS) or token.text in vocabulary
        if taken or spelled(token, {*vocabulary.names, *vocabulary.reserved}) != [token]:
            raise BadSyntax(
                f"`{token.typed}` has a meaning already: use another name", token.column
            )
    body = items[len(head) + 1 :]
    if use := next((token for token in body if token.text == name.text), None):
        raise BadSyntax(f"`{name.text}` is circular: it cannot use itself", use.column)
    parser = Parser(text, body, vocabulary, tuple(token.text for token in parameters))
    tree = parser.phrase().node
    parser.expect("")
    return Definition(name.text, parser.parameters, tree)
