"""An expression as a tree, and the sorts of its values."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Flag, auto
from fractions import Fraction
from functools import cached_property

VERSION = 3  # of the language, and of the certificate that holds it
LOGIC = ("and", "or", "not", "implies", "exists")
OVER_A_RANGE = ("sum", "all", "any", "minimum", "maximum")
CONDITIONS = (*LOGIC, "compare", "all", "any", "some_design")
OPTIMA = ("best", "least", "some_design")


class Sort(Flag):
    """`branch` has two of these at once, as may `x if c else y`."""

    NUMBER = auto()
    TRUTH = auto()
    LABEL = auto()
    TUPLE = auto()


@dataclass(frozen=True, eq=False)
class Node:
    """One operation of an expression, on its `args`. These have more to them:

    constant    Its `value`.
    name, call  A `name` of the table. A call has square `brackets`, or round ones.
    variable    The `name` of a parameter, or of what a range runs through.
    defined     The `name` of a definition, whose parameters are the `symbols`. The args are the
                arguments, and then the body.
    compare     The `symbols` are the operators between the args.
    if          The args are the condition, the value if it holds, and the other value.
    sum, ...    The `symbols` are the variables. The args are the body, the domain and the filter.
                The domain is a "range" with a start and a stop, or a tuple.
    best, ...   The args are the number, which `some_design` lacks, and the condition.
    neighbour   The first arg at another design. The others are the new values of the `symbols`.
                Only in `brackets` does a call take its own arguments there too.
    """

    op: str
    args: tuple["Node", ...] = ()
    value: bool | int | Fraction | str = 0
    name: str = ""
    symbols: tuple[str, ...] = ()
    brackets: bool = False
    declared: Sort = Sort.NUMBER  # of a name, a call or a variable
    text: str = field(default="", repr=False)  # as typed, to be quoted in a refusal
    column: int = field(default=1, repr=False)
    version: int = field(default=VERSION, repr=False)

    @cached_property
    def sort(self) -> Sort:
        match self.op, self.value:
            case "constant", bool():
                return Sort.TRUTH
            case "constant", str():
                return Sort.LABEL
            case "name" | "call" | "variable", _:
                return self.declared
            case "defined", _:
                return self.args[-1].sort
            case "neighbour", _:
                return self.args[0].sort
            case "if", _:
                return self.args[1].sort | self.args[2].sort
            case "tuple" | "range", _:
                return Sort.TUPLE
        return Sort.TRUTH if self.op in CONDITIONS else Sort.NUMBER

    @cached_property
    def names(self) -> frozenset[str]:
        """The names of the table that it reads or changes, also through definitions.

        An optimum is one name: what stands within it is read of other designs.
        """
        if self.op in OPTIMA:
            return frozenset({self.op})
        own = {"name": (self.name,), "call": (self.name,), "neighbour": self.symbols}
        return frozenset(own.get(self.op, ())).union(*(arg.names for arg in self.args))

    @cached_property
    def variables(self) -> frozenset[str]:
        """Those that it uses and does not bind."""
        if self.op == "variable":
            return frozenset({self.name})
        if self.op in OVER_A_RANGE:
            body, domain, condition = self.args
            return domain.variables | (body.variables | condition.variables) - set(self.symbols)
        parts = self.args[:-1] if self.op == "defined" else self.args
        return frozenset[str]().union(*(part.variables for part in parts))

    @cached_property
    def size(self) -> int:
        """The number of operations, with each use of a definition written out."""
        return 1 + sum(arg.size for arg in self.args)

    @cached_property
    def depth(self) -> int:
        return max((arg.depth + (self.op != "range") for arg in self.args), default=0)

    def walk(self) -> Iterator["Node"]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.args)

    @cached_property
    def labels(self) -> tuple[object, ...]:
        """All that counts beside the args. Python alone would take True for 1."""
        is_truth = isinstance(self.value, bool)
        return self.op, self.value, is_truth, self.name, self.symbols, self.brackets

    @cached_property
    def _hash(self) -> int:
        return hash((self.labels, self.args))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and self.labels == other.labels and self.args == other.args


TRUE = Node("constant", value=True, text="True")


def same_meaning(ours: Node, theirs: Node) -> bool:
    """Whether two trees are the same, once `floor`, `ceil` and `implies` are spelled out."""
    ours = _spelled_out(ours)
    theirs = _spelled_out(theirs)
    return (
        ours.labels == theirs.labels
        and len(ours.args) == len(theirs.args)
        and all(map(same_meaning, ours.args, theirs.args))
    )


def _spelled_out(node: Node) -> Node:
    """As version 1 wrote it."""
    one = Node("constant", value=1)
    match node.op, node.args:
        case "floor", (x,):
            return Node("//", (x, one))
        case "ceil", (x,):
            return Node("neg", (Node("//", (Node("neg", (x,)), one)),))
        case "implies", (premise, consequence):
            return _spelled_out(Node("or", (Node("not", (premise,)), consequence)))
        case "or", (*first, last):
            last = _spelled_out(last)
            return Node("or", (*first, *last.args) if last.op == "or" else (*first, last))
    return node
