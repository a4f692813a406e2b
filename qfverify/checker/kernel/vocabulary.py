"""The names that an expression may use: those of the table, definitions, and variables."""

import operator
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from keyword import kwlist
from typing import NamedTuple

from .syntax import MAX_DEPTH, NAMED_OPTIMA, BadSyntax, read
from .tree import OPTIMA, OVER_A_RANGE, TRUE, VERSION, Node, Sort

MAX_RANGES = 8  # one within another
MAX_DEFINITIONS = 100
MAX_SIZE = 20_000  # operations, with the definitions written out
OPERATIONS = ("min", "max", "abs")
KEYWORDS = (
    *(*kwlist, *OPERATIONS, "floor", "ceil", "sum", "all", "any", "range", "implies", "exists"),
    *("best", "least", "given", "some_design"),
)
# A family that has no shipped table for one of these has it as any other optimum.
OF_A_FIGURE = {f"best({figure})": figure for figure in NAMED_OPTIMA}
HEAD = re.compile(r"\s*([A-Za-z]\w*)\s*(?:\(([\w\s,]+)\))?\s*=(?!=)", re.ASCII)


@dataclass(frozen=True, kw_only=True)
class Signature:
    """A function has the sorts of its `arguments`, of which the first few are `required`."""

    sort: Sort = Sort.NUMBER
    arguments: tuple[Sort, ...] | None = None
    required: int = 0
    brackets: bool = False  # whether its brackets are square
    entries: Sort | None = None  # of a tuple in which `in` may look
    changeable: bool = False  # whether a neighbour may give it another value
    of_the_size: bool = False  # whether it is the same for all designs of a family and n
    instead: str = ""  # what to write where it is taken for another sort


class Definition(NamedTuple):
    """The names in its body are not yet resolved."""

    name: str
    parameters: tuple[str, ...]
    body: Node


def read_definition(text: str) -> Definition:
    head = HEAD.match(text)
    if head is None:
        raise BadSyntax("write a definition as `p = f1 + f3` or `t(a, b) = a + b`", 1)
    parameters = tuple(name.strip() for name in head[2].split(",")) if head[2] else ()
    return Definition(head[1], parameters, read(" " * head.end() + text[head.end() :]))


class Vocabulary:
    """`reserved` are the names that mean something elsewhere, and so cannot be defined."""

    def __init__(self, names: Mapping[str, Signature], reserved: frozenset[str] = frozenset()):
        self.names = names
        self.reserved = reserved
        self.definitions: dict[str, Definition] = {}
        self._bodies: dict[tuple[str, tuple[Sort, ...]], Node] = {}

    def __contains__(self, name: object) -> bool:
        return name in self.names or name in self.definitions

    def with_definition(self, definition: Definition) -> "Vocabulary":
        """Its body can use only what came before, so that no circle can arise."""
        name, parameters, _ = definition
        if len(self.definitions) >= MAX_DEFINITIONS:
            raise BadSyntax(f"more than the limit of {MAX_DEFINITIONS} definitions", 1)
        heads = [name, *parameters]
        for new in heads:
            if not new.isidentifier():
                raise BadSyntax("each parameter is a name, as in `t(a, b) = a + b`", 1)
            if new in self or new in self.reserved or new in KEYWORDS or heads.count(new) > 1:
                raise BadSyntax(f"`{new}` has a meaning already: use another name", 1)
        if use := next((x for x in definition.body.walk() if x.name == name), None):
            raise BadSyntax(f"`{name}` is circular: it cannot use itself", use.column)
        self.resolved(definition.body, dict.fromkeys(parameters, Sort.NUMBER))
        wider = Vocabulary(self.names, self.reserved)
        wider.definitions = self.definitions | {name: definition}
        wider._bodies = dict(self._bodies)
        return wider

    def parse(self, text: str, version: int = VERSION) -> Node:
        return self.resolved(read(text, version))

    def resolved(self, node: Node, variables: Mapping[str, Sort] = {}, ranges: int = 0) -> Node:
        """The tree in which each name has its sort, and each definition has its body."""
        if node.op == "exists":
            raise BadSyntax("`exists(...)` must stand around the whole statement", node.column)
        if node.op in OVER_A_RANGE:
            node = self._over_a_range(node, variables, ranges)
        else:
            args = tuple(self.resolved(arg, variables, ranges) for arg in node.args)
            node = node if all(map(operator.is_, args, node.args)) else replace(node, args=args)
        return self.joined(node, variables)

    def joined(self, node: Node, variables: Mapping[str, Sort] = {}) -> Node:
        """The same for one node, whose args are resolved already."""
        if node.op in ("name", "call"):
            node = self._named(node, variables)
        if node.op in OPTIMA and node.op not in self.names:
            raise BadSyntax(f"this family has no `{node.op}(...)`", node.column)
        if node.op == "neighbour":
            node = self._neighbour(node)
        if node.size > MAX_SIZE:
            raise BadSyntax(f"it expands past the limit of {MAX_SIZE:,} operations", node.column)
        if node.depth > MAX_DEPTH:
            raise BadSyntax(f"nested deeper than the limit of {MAX_DEPTH}", 1)
        return node

    def _over_a_range(self, node: Node, variables: Mapping[str, Sort], ranges: int) -> Node:
        for name in node.symbols:
            taken = name in self or name in variables or name in OPERATIONS
            if taken or node.symbols.count(name) > 1:
                raise BadSyntax(f"`{name}` has a meaning already: use another letter", node.column)
        if ranges >= MAX_RANGES:
            raise BadSyntax(f"ranges are nested deeper than the limit of {MAX_RANGES}", node.column)
        inner = {**variables, **dict.fromkeys(node.symbols, Sort.NUMBER)}
        body, domain, condition = node.args
        args = (
            self.resolved(body, inner, ranges + 1),
            self.resolved(domain, variables, ranges),
            self.resolved(condition, inner, ranges + 1),
        )
        return replace(node, args=args)

    def _named(self, node: Node, variables: Mapping[str, Sort]) -> Node:
        if node.name in variables:
            _require_use(node, Signature())
            return replace(node, op="variable", declared=variables[node.name])
        if node.name in self.definitions:
            return self._defined(node)
        if node.name not in self.names and node.name in OF_A_FIGURE and "best" in self.names:
            figure = self._named(replace(node, name=OF_A_FIGURE[node.name]), variables)
            return replace(node, op="best", name="", args=(figure, TRUE))
        if node.name not in self.names:
            raise UnknownName(node)
        _require_use(node, self.names[node.name])
        sort = self.names[node.name].sort
        return node if node.declared is sort else replace(node, declared=sort)

    def _defined(self, node: Node) -> Node:
        name, parameters, written = self.definitions[node.name]
        sorts = tuple(arg.sort for arg in node.args)
        arguments = (Sort.NUMBER,) * len(parameters) or None
        _require_use(node, Signature(arguments=arguments, required=len(parameters)))
        if (name, sorts) not in self._bodies:
            # A later definition may have the name of a variable that this one binds.
            earlier = Vocabulary(self.names)
            order = list(self.definitions)
            earlier.definitions = {x: self.definitions[x] for x in order[: order.index(name)]}
            earlier._bodies = self._bodies
            variables = dict(zip(parameters, sorts, strict=True))
            self._bodies[name, sorts] = earlier.resolved(written, variables)
        args = (*node.args, self._bodies[name, sorts])
        return replace(node, op="defined", args=args, symbols=parameters)

    def _neighbour(self, node: Node) -> Node:
        subject = node.args[0]
        if node.version < 3 and subject.op not in ("name", "call"):
            raise BadSyntax("only a figure can be taken at other frequencies", node.column)
        for name in node.symbols:
            if name not in self.names or not self.names[name].changeable:
                raise BadSyntax(
                    f"`{name}` is no frequency, nor else anything that can be changed here",
                    node.column,
                )
        if any(self.names[name].of_the_size for name in node.symbols):
            is_of_the_size = all(self.names[name].of_the_size for name in subject.names)
            if not is_of_the_size or len(node.symbols) > 1:
                reason = "only an optimum, or another figure of the size, has a value at another n"
                raise BadSyntax(
                    f"{reason}; for a design, say how the frequencies change", node.column
                )
        # The brackets make a difference only to a call's own arguments.
        return replace(node, brackets=node.brackets and subject.op == "call" and bool(subject.args))


class UnknownName(BadSyntax):
    def __init__(self, node: Node) -> None:
        super().__init__(f"unknown name `{node.name[:40]}`", node.column)
        self.node = node


def _require_use(node: Node, signature: Signature) -> None:
    if node.op == "name":
        if signature.arguments is not None:
            raise BadSyntax(f"`{node.name}` needs its arguments", node.column)
        return
    count = len(node.args)
    if signature.arguments is None or not signature.required <= count <= len(signature.arguments):
        raise BadSyntax(f"`{node.name}` is no function of {count} argument(s)", node.column)
    if node.brackets != signature.brackets:
        kind = "square" if signature.brackets else "round"
        raise BadSyntax(f"`{node.name}` takes {kind} brackets", node.column)
