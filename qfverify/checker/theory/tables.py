"""A lemma's table: groups of rows, each group with the condition under which it is there."""

from fractions import Fraction
from functools import cached_property

from ..errors import Json, Malformed, Rejected, field, require, typed
from ..kernel.evaluate import evaluate, truth
from ..kernel.terms import Number, Term
from ..kernel.tree import Node
from ..kernel.values import Scope, Value
from ..kernel.vocabulary import Vocabulary

MAX_ROWS = 100
WRONG_CELL = "a cell has the wrong type"


class Group:
    """Its texts are read when they are first needed."""

    def __init__(self, written: Json, vocabulary: Vocabulary, version: int) -> None:
        self._written = written
        self._vocabulary = vocabulary
        self._version = version

    @cached_property
    def when(self) -> Node:
        return self._vocabulary.parse(field(self._written, "when", str), self._version)

    @cached_property
    def rows(self) -> list[Node]:
        texts = [typed(row, str, "a row") for row in field(self._written, "rows", list)]
        if len(texts) > MAX_ROWS:
            raise Malformed(f"a table has more than {MAX_ROWS} rows")
        return [self._vocabulary.parse(text, self._version) for text in texts]


class Table:
    def __init__(self, written: list[Json], vocabulary: Vocabulary, version: int) -> None:
        self.groups = [Group(group, vocabulary, version) for group in written]

    def has_rows(self, scope: Scope) -> bool:
        return any(truth(group.when, scope) for group in self.groups)

    def rows(self, scope: Scope, width: int) -> list[tuple[Value, ...]]:
        """The rows of the groups whose `when` is true, each with that many cells."""
        present = [group for group in self.groups if truth(group.when, scope)]
        nodes = [row for group in present for row in group.rows]
        if len(nodes) > MAX_ROWS:
            raise Malformed(f"a table has more than {MAX_ROWS} rows")
        require(nodes, "a table is empty")
        rows = []
        for row in [evaluate(node, scope) for node in nodes]:
            if not isinstance(row, tuple) or len(row) != width:
                raise Rejected("a row has the wrong length")
            rows.append(row)
        return rows


def number_cell(cell: Value) -> Number:
    if isinstance(cell, bool) or not isinstance(cell, (int, Term, Fraction)):
        raise Rejected(WRONG_CELL)
    return cell


def integers_cell(cell: Value, length: int | None = None) -> tuple[int, ...]:
    """A tuple of one or more known integers."""
    if not isinstance(cell, tuple):
        raise Rejected(WRONG_CELL)
    integers = tuple(x for x in cell if type(x) is int)
    require(cell and len(integers) == len(cell) and length in (None, len(cell)), WRONG_CELL)
    return integers
