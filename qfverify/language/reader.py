"""From the texts of one claim to its trees: the definitions, the assumption, the statement."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import NamedTuple

from qfverify.checker.kernel.sorts import quoted, require_condition, require_sorts
from qfverify.checker.kernel.syntax import MAX_DEPTH, BadSyntax, read
from qfverify.checker.kernel.tree import TRUE, Node, Sort
from qfverify.checker.kernel.vocabulary import read_definition
from qfverify.checker.statement import resolved_statement
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.names import ROWS, vocabulary_of
from qfverify.errors import InputError, InternalError
from qfverify.language import meaning
from qfverify.language.advice import advice_for, nearest_forms
from qfverify.language.letters import Letters
from qfverify.language.parser.comparisons import Unreadable
from qfverify.language.parser.sentences import definition, sentence
from qfverify.language.parser.spelling import FUNCTIONS, WORDS, spelled
from qfverify.language.parser.tokens import tokens
from qfverify.language.printer import definition_text, plain_text
from qfverify.language.ranges import Sample, Samples, completed, lengths_in
from qfverify.language.trees import all_of, definitions_in

EXCERPT = 70
TYPICAL_LENGTH = 20  # stands for a parameter, where two ends are compared


class Reading(NamedTuple):
    """A tree and its plain form, which is the text as typed if the checker reads that alike."""

    tree: Node
    text: str


class Question(InputError):
    """A formula was asked for where a statement belongs. The message ends with the command."""


class Reader:
    """`samples` are designs of the family. `examine` may refuse a tree that is otherwise good."""

    def __init__(self, family: Family, samples: Samples, examine: Callable[[Node], None]) -> None:
        self.family = family
        self.vocabulary = vocabulary_of(family.names())
        self.assumption = Reading(TRUE, "")
        self._samples = samples
        self._examine = examine
        self._definitions: dict[str, str] = {}
        self._values: dict[str, Node] = {}

    def let(self, *trees: Node) -> tuple[str, ...]:
        """The definitions that these trees need, in the plain form."""
        used = {node.name for node in definitions_in(*trees)}
        return tuple(text for name, text in self._definitions.items() if name in used)

    def define(self, text: str) -> None:
        with self._pointing(text, "definition"):
            name, parameters, written = definition(text, self.vocabulary)
            body = self._letters(parameters).filled(written)
            body = self._completed(body, parameters)
            if not parameters:  # else its sorts depend on those of its arguments
                self._require_sense(body)
            plain = definition_text(name, parameters, body)
            with suppress(BadSyntax):
                plain = text if read_definition(text) == read_definition(plain) else plain
            self.vocabulary = self.vocabulary.with_definition(read_definition(plain))
            self._definitions = self._definitions | {name: plain}

    def assume(self, texts: Sequence[str]) -> None:
        readings = []
        for text in filter(str.strip, texts):
            with self._pointing(text, "assumption"):
                written = sentence(text, self.vocabulary, of_designs=False)
                if written.is_question:
                    raise BadSyntax("it must be a condition, not a question", 1)
                tree, letters = self._letters().premise(written.tree)
                self._values = letters.values
                readings.append(self._condition(text, self._completed(tree)))
        if len(readings) > 1:
            whole = all_of(reading.tree for reading in readings)
            with self._pointing(" and ".join(texts), "assumption"):
                readings = [self._reading("", whole)]
        self.assumption = readings[0] if readings else self.assumption

    def statement(self, text: str) -> Reading:
        with self._pointing(text, "statement"):
            written = sentence(text, self.vocabulary, of_designs=True)
            tree = written.tree
            if tree.op == "exists":
                tree = replace(tree, args=(self._letters().premise(tree.args[0])[0],))
            else:
                tree = self._letters().filled(tree)
            tree = self._completed(tree)
            if not written.is_question and tree.sort is not Sort.NUMBER:
                return self._condition(text, tree)
        cause = "is a question" if written.is_question else "is a number, neither true nor false"
        command = self._derive_command(self.expression(text))
        raise Question(f"the statement {cause}; for the formula, run\n  {command}")

    def expression(self, text: str) -> Reading:
        """What `derive` is asked about: `pr = ?`, `solve R == floor(R)`, or either bare.

        One letter may stand for any length, as in `A[k]`.
        """
        with self._pointing(text, "expression"):
            written = sentence(
                text, self.vocabulary, of_designs=False, assumed=self.assumption.tree
            )
            free = sorted(written.tree.variables - self._values.keys())
            length = [k for k in free if lengths_in(written.tree, k)][:1]
            tree = self._completed(self._letters(length).filled(written.tree), length)
            if written.asks_for_a_number and meaning.is_optimality_flag(tree):
                instead = ROWS[min(tree.names)].instead
                raise BadSyntax(f"{quoted(tree)} is true or false; {instead}", tree.column)
            self._require_sense(tree)
            meaning.require_plain_value(tree)
            if tree.sort not in (Sort.NUMBER, Sort.TRUTH):
                raise BadSyntax("ask for one number or one condition", tree.column)
            return Reading(tree, text) if length else self._reading(text, tree)

    def _letters(self, parameters: Sequence[str] = ()) -> Letters:
        return Letters(self._known(), self._values, parameters)

    def _known(self) -> set[str]:
        return {*self.vocabulary.names, *self.vocabulary.definitions}

    def _completed(self, tree: Node, parameters: Sequence[str] = ()) -> Node:
        def samples() -> list[Sample]:
            typical = dict.fromkeys(parameters, TYPICAL_LENGTH)
            found = [x for x in self._samples() if x.is_large or not parameters]
            return [sample._replace(scope=sample.scope | typical) for sample in found]

        return completed(tree, samples, self.family.columns)

    def _require_sense(self, tree: Node) -> None:
        require_sorts(tree, self.vocabulary.names)
        meaning.require_meaning(tree, self.family.names())
        self._examine(tree)

    def _condition(self, text: str, tree: Node) -> Reading:
        self._require_sense(tree)
        require_condition(tree)
        return self._reading(text, tree)

    def _reading(self, text: str, tree: Node) -> Reading:
        """A certificate holds text, so the checker must read that as this very tree."""
        with suppress(BadSyntax):
            if (checked := resolved_statement(read(text), self.vocabulary)) == tree:
                return Reading(checked, text)
        plain = plain_text(tree)
        try:
            checked = resolved_statement(read(plain), self.vocabulary)
        except BadSyntax as error:  # it passes a limit
            raise BadSyntax(error.reason, 1) from None
        if checked != tree:
            raise InternalError(f"the checker reads `{plain}` as another statement")
        return Reading(checked, plain)

    def _derive_command(self, expression: Reading) -> str:
        words = ["qfverify", "derive", _in_quotes(expression.text)]
        for text in self.let(expression.tree, self.assumption.tree):
            words += ["--let", _in_quotes(text)]
        if self.assumption.text:
            words += ["--assume", _in_quotes(self.assumption.text)]
        if self.family.name != Family.name:
            words += ["--family", self.family.name]
        if self.family.fraction != Family.fraction:
            words += ["--fraction", str(self.family.fraction)]
        return " ".join(words)

    @contextmanager
    def _pointing(self, text: str, what: str) -> Iterator[None]:
        """Turns a fault in the text into an error that shows its place."""
        try:
            yield
        except RecursionError:
            deep = BadSyntax(f"nested deeper than the limit of {MAX_DEPTH}", 1)
            raise InputError(_excerpt(text, what, deep)) from None
        except BadSyntax as error:
            forms = ""
            if unreadable := self._as_a_sentence(text, error):
                error = unreadable
                nearest = nearest_forms(re.findall(r"[A-Za-z]+", text))
                forms = "\nThe nearest forms that can be read are:\n  " + "\n  ".join(nearest)
            raise InputError(_excerpt(text, what, error) + forms) from None

    def _as_a_sentence(self, text: str, error: BadSyntax) -> BadSyntax | None:
        """The refusal to give instead, if the text has English words that the grammar lacks."""
        known = {*self._known(), *FUNCTIONS, *WORDS, "True", "False"}
        try:
            items = tokens(text)
        except BadSyntax:
            return None
        words = []
        for place, token in enumerate(items):
            is_word = token.kind == "name" and token.typed.isalpha() and len(token.typed) > 1
            beside = [x for x in items[max(place - 1, 0) : place + 2] if x.typed.isalnum()]
            if is_word and len(beside) > 1 and spelled(token, known)[0].text not in known:
                words.append(token)
        if len(words) == 1 and advice_for(words[0].text, known):
            return error
        if words:
            return Unreadable(min(words[0].column, error.column))
        return error if isinstance(error, Unreadable) else None


def _in_quotes(text: str) -> str:
    """In double quotes, which every shell knows. A leading minus must not look like an option."""
    line = " ".join(text.replace('"', "'").split())
    return f'"({line})"' if line.startswith("-") else f'"{line}"'


def _excerpt(text: str, what: str, error: BadSyntax) -> str:
    before = text[: error.column - 1]
    line, column = before.count("\n"), len(before.rpartition("\n")[2])
    lines = text.split("\n")
    where = f"line {line + 1}, " * (len(text.strip().split("\n")) > 1) + f"column {column + 1}"
    start = max(0, min(column - EXCERPT // 2, len(lines[line]) - EXCERPT))
    excerpt = "".join(c if c.isprintable() else " " for c in lines[line][start : start + EXCERPT])
    return f"{what}, {where}: {error.reason}\n  {excerpt}\n  {' ' * (column - start)}^"
