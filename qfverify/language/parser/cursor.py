"""A place in the tokens of one text, and the phrases that are made of them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from qfverify.checker.kernel.syntax import BadSyntax
from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.checker.kernel.vocabulary import Vocabulary
from qfverify.language.advice import WHOLE, about_character, about_name
from qfverify.language.parser.grammar import LEVELS, NO_PRECEDENCE, Level
from qfverify.language.parser.spelling import spelled
from qfverify.language.parser.tokens import CLOSING, Token

LETTERS = frozenset("abcdefghijklmnopqrstuwxyz")  # what a range may bind; `v` is the design
OUT_OF_PLACE = {
    ",": "join conditions with `and`, and write numbers as 1000 or 5.5",
    "..": "dots stand in `A_1 + ... + A_m` and `A_k = 0 for k in 1..3`; or write `2 <= n <= 5`",
    "then": "put `if ... then ...` in brackets of its own",
    "!": "this sign can only mean `not`; for ≠ write `!=`, and for ≈ write `abs(x - y) < 0.1`",
    "←": "a change of frequencies stands in brackets, as in `resolution(f2=f2 + 1)`",
}


class Phrase(NamedTuple):
    """A tree, with how it was written: the `form` is its outermost sign, or its bracket."""

    node: Node
    form: str = ""
    parts: tuple["Phrase", ...] = ()

    @property
    def level(self) -> Level:
        return LEVELS.get(self.form, Level.OPERAND)

    def ends(self) -> Iterator["Phrase"]:
        """Itself, and each part within that ends where it does."""
        yield self
        if self.parts:
            yield from self.parts[-1].ends()


class Cursor(ABC):
    """`parameters` are those of the definition whose body is read."""

    def __init__(
        self, text: str, items: list[Token], vocabulary: Vocabulary, parameters: tuple[str, ...]
    ) -> None:
        self.text = text
        self.vocabulary = vocabulary
        self.parameters = parameters
        self.known = {*vocabulary.names, *vocabulary.definitions, *parameters}
        self.tokens: list[Token] = []
        for token in items:
            self.tokens += spelled(token, self.known) if token.kind == "name" else [token]
        self.assumed = TRUE  # what `max(x)` keeps to
        self.place = 0
        self.bars = 0  # how many `|` are open in the present brackets

    @abstractmethod
    def phrase(
        self, level: Level = Level.IMPLICATION, used: frozenset[str] = frozenset()
    ) -> Phrase:
        """As much as holds together at this level.

        `used` are the variables of what waits on its left. A quantifier after the phrase that binds
        one of them must take that in too, and so is left for the caller.
        """

    @abstractmethod
    def continued(self, left: Phrase, level: Level, used: frozenset[str] = frozenset()) -> Phrase:
        """The same, where its beginning has been read."""

    def peek(self, ahead: int = 0) -> Token:
        place = self.place + ahead
        if 0 <= place < len(self.tokens):
            return self.tokens[place]
        return Token("end", "", len(self.text.rstrip()) + 1)

    def at(self, *texts: str) -> bool:
        return self.peek().text in texts

    def take(self) -> Token:
        self.place += 1
        return self.peek(-1)

    def skip(self, *texts: str) -> bool:
        found = self.at(*texts)
        self.place += found
        return found

    def expect(self, text: str) -> None:
        if not self.skip(text):
            raise self.unexpected()

    def is_letter(self, token: Token) -> bool:
        return token.kind == "name" and token.text in LETTERS and token.text not in self.known

    def placed(self, node: Node, column: int) -> Node:
        """The node, as typed from that column to here, with its name looked up."""
        last = self.peek(-1)
        text = self.text[column - 1 : last.column - 1 + len(last.typed)]
        return self.vocabulary.joined(replace(node, text=text, column=column))

    def require_precedence(self, left: Phrase, op: str, at: Token) -> None:
        if advice := NO_PRECEDENCE.get((left.form, op)):
            raise BadSyntax(advice, at.column)

    def unexpected(self) -> BadSyntax:
        """Why the next token cannot follow a whole phrase."""
        token = self.peek()
        if token.kind == "name" and token.text not in self.known and not self.is_letter(token):
            reason = about_name(token.text, token.typed, self.known)
        elif token.text in OUT_OF_PLACE:
            reason = OUT_OF_PLACE[token.text]
        elif token.typed in ("?", ":"):
            reason = about_character(token.typed)
        elif token.text in (":", "∀", "∃", "for"):
            reason = f"`{token.typed}` has no place here: {WHOLE}"
        elif token.kind in ("name", "number", "label") or token.text in CLOSING:
            reason = "an operator is missing here, such as `*` or `and`"
        elif token.kind == "end":
            reason = f"something is missing after `{self.peek(-1).typed}`"
        else:
            reason = f"`{token.typed}` has no place here"
        return BadSyntax(reason, token.column)
