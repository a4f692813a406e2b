"""The plain form of the language: Python's syntax, read by an allow-list and never run."""

import ast
import re
import warnings
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..errors import Malformed
from .tree import VERSION, Node

MAX_LENGTH = 10_000
MAX_DEPTH = 100
MAX_DIGITS = 100
LABELS = ("v", "none")
OPERATORS: dict[type, str] = {
    ast.And: "and",
    ast.Or: "or",
    ast.Not: "not",
    ast.USub: "neg",
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.FloorDiv: "//",
    ast.Mod: "%",
    ast.Pow: "**",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.In: "in",
    ast.NotIn: "not in",
}
RANGE_FUNCTIONS = {"sum": "sum", "all": "all", "any": "any", "min": "minimum", "max": "maximum"}
NAMED_OPTIMA = ("resolution", "projectivity", "strength")  # `best` of each is one name
MAX_LISTED = 99  # arguments of `min` and `max`
# Python has no `implies`. This stand-in binds as loosely, and groups to the right too.
IMPLIES = "implies"
STAND_IN = "if ... else"


class BadSyntax(Malformed):
    def __init__(self, reason: str, column: int) -> None:
        super().__init__(f"column {column}: {reason}")
        self.reason = reason
        self.column = column


@lru_cache(maxsize=4096)
def read(text: str, version: int = VERSION) -> Node:
    """The tree of an expression, whatever its names."""
    if len(text) > MAX_LENGTH:
        raise BadSyntax(f"longer than the limit of {MAX_LENGTH} characters", MAX_LENGTH)
    stray = re.search(r"""[^\w\s.,()\[\]<>=!+\-*/%"']|\.\.\.""", text, re.ASCII)
    if stray:
        raise BadSyntax(f"the character {stray[0][0]!a} is not in the language", stray.start() + 1)
    reader = _Reader(text, version)
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(reader.line, mode="eval").body
        return reader.node(tree, 0)
    except SyntaxError as error:
        offset = error.offset or len(reader.line) + 1
        raise BadSyntax(error.msg, reader.column(offset - 1)) from None
    except (RecursionError, MemoryError):
        raise BadSyntax(f"nested deeper than the limit of {MAX_DEPTH}", 1) from None


class _Reader:
    """Turns Python's tree of one text into nodes, and refuses all that it does not list."""

    def __init__(self, text: str, version: int) -> None:
        self.version = version
        self.line = re.sub(r"\s", " ", text).lstrip()
        self.indent = len(text) - len(self.line)
        if version >= 2:
            self.line = re.sub(rf"\b{IMPLIES}\b", STAND_IN, self.line)

    def column(self, offset: int) -> int:
        return self.indent + len(self.line[:offset].replace(STAND_IN, IMPLIES)) + 1

    def node(self, tree: ast.expr, depth: int) -> Node:
        if depth > MAX_DEPTH:
            raise RecursionError
        text = self.line[tree.col_offset : tree.end_col_offset].replace(STAND_IN, IMPLIES)
        column = self.column(tree.col_offset)
        shape = _since_version_3(tree) if self.version >= 3 else None
        shape = shape or (_since_version_2(tree) if self.version >= 2 else None)
        shape = shape or _in_every_version(tree, text, column)
        if shape is None:
            raise BadSyntax(f"`{text[:40]}` is not in the language", column)
        # A domain adds no depth, as it did not in version 2.
        below = depth + (shape.op != "range")
        args = tuple(self.node(part, below) for part in shape.parts)
        labels = (shape.value, shape.name, shape.symbols, shape.brackets)
        return Node(shape.op, args, *labels, text=text, column=column, version=self.version)


class _Shape(NamedTuple):
    """A node whose arguments are still Python's trees."""

    op: str
    parts: list[ast.expr]
    value: bool | int | Fraction | str = 0
    name: str = ""
    symbols: tuple[str, ...] = ()
    brackets: bool = False


def _in_every_version(tree: ast.expr, text: str, column: int) -> _Shape | None:
    match tree:
        case ast.Constant(bool(value)):
            return _Shape("constant", [], value)
        case ast.Constant(str(label)) if label in LABELS:
            return _Shape("constant", [], label)
        case ast.Constant() if re.fullmatch(r"\d+\.?\d*|\.\d+", text):
            if len(text) > MAX_DIGITS:
                raise BadSyntax(f"a number has more than {MAX_DIGITS} digits", column)
            # From the digits, since Python would make a float of 0.1.
            return _Shape("constant", [], int(text) if text.isdigit() else Fraction(text))
        case ast.Name(name):
            return _Shape("name", [], name=name)
        case ast.Subscript(ast.Name(name), index):
            return _Shape("call", [index], name=name, brackets=True)
        case ast.Call(ast.Name("abs"), [operand], []):
            return _Shape("abs", [operand])
        case ast.Call(ast.Name("min" | "max" | "abs" as op), parts, []):
            if op == "abs" or not 2 <= len(parts) <= MAX_LISTED:
                raise BadSyntax(f"`{op}` is no function of {len(parts)} argument(s)", column)
            return _Shape(op, parts)
        case ast.Call(ast.Name(name), parts, []):
            return _Shape("call", parts, name=name)
        case ast.Tuple(parts):
            return _Shape("tuple", parts)
        case ast.IfExp(condition, then, otherwise):
            return _Shape("if", [condition, then, otherwise])
        case ast.BoolOp(op, parts):
            return _Shape(OPERATORS[type(op)], parts)
        case ast.UnaryOp(op, operand) if type(op) in OPERATORS:
            return _Shape(OPERATORS[type(op)], [operand])
        case ast.BinOp(left, op, right) if type(op) in OPERATORS:
            return _Shape(OPERATORS[type(op)], [left, right])
        case ast.Compare(left, ops, rest) if all(type(op) in OPERATORS for op in ops):
            symbols = tuple(OPERATORS[type(op)] for op in ops)
            return _Shape("compare", [left, *rest], symbols=symbols)
    return None


def _since_version_2(tree: ast.expr) -> _Shape | None:
    match tree:
        case ast.IfExp(ast.Constant(stand_in), premise, consequence) if stand_in is ...:
            return _Shape("implies", [premise, consequence])
        case ast.Call(ast.Name("floor" | "ceil" | "exists" as op), [operand], []):
            return _Shape(op, [operand])
        case ast.Call(ast.Name("best"), [ast.Name(figure)], []):
            return _Shape("name", [], name=f"best({figure})")
        case ast.Call(ast.Name("sum" | "all" | "any" as op), [ast.GeneratorExp(body, [loop])], []):
            is_plain = isinstance(loop.target, ast.Name) and _is_range(loop.iter)
            return _over_a_range(op, body, loop) if is_plain else None
        case _Range(parts=parts):
            return _Shape("range", parts)
        case ast.Call(figure, parts, [_, *_] as changes):
            subject = _at(ast.Call(figure, parts, []), tree) if parts else figure
            return _neighbour(subject, changes, brackets=False)
    return None


def _since_version_3(tree: ast.expr) -> _Shape | None:
    match tree:
        case ast.Call(ast.Name(op), [ast.GeneratorExp(body, [loop])], []) if op in RANGE_FUNCTIONS:
            return _over_a_range(RANGE_FUNCTIONS[op], body, loop)
        case ast.Call(ast.Name("best"), [ast.Name(figure)], []) if figure in NAMED_OPTIMA:
            return None
        case ast.Call(ast.Name("best" | "least" as op), [number], []):
            return _Shape(op, [number, _at(ast.Constant(True), number)])
        case ast.Call(ast.Name("best" | "least" as op), [number], [ast.keyword("given", given)]):
            return _Shape(op, [number, given])
        case ast.Call(ast.Name("some_design"), [condition], []):
            return _Shape("some_design", [condition])
        case ast.Call(subject, [], [_, *_] as changes):
            return _neighbour(subject, changes, brackets=subject.col_offset > tree.col_offset)
    return None


class _Range(ast.expr):
    """`range(start, stop)` after `for k in`. Anywhere else it is not in the language."""

    parts: list[ast.expr]


def _is_range(tree: ast.expr) -> bool:
    match tree:
        case ast.Call(ast.Name("range"), [_, _], []):
            return True
    return False


def _over_a_range(op: str, body: ast.expr, loop: ast.comprehension) -> _Shape | None:
    targets = loop.target.elts if isinstance(loop.target, ast.Tuple) else [loop.target]
    variables = tuple(target.id for target in targets if isinstance(target, ast.Name))
    is_lone_tuple = isinstance(loop.target, ast.Tuple) and len(targets) < 2
    if len(variables) < len(targets) or is_lone_tuple or len(loop.ifs) > 1 or loop.is_async:
        return None
    domain = loop.iter
    if isinstance(domain, ast.Call) and _is_range(domain):
        ends = _Range()
        ends.parts = domain.args
        domain = _at(ends, domain)
    condition = loop.ifs[0] if loop.ifs else _at(ast.Constant(True), body)
    return _Shape(op, [body, domain, condition], symbols=variables)


def _neighbour(subject: ast.expr, changes: list[ast.keyword], brackets: bool) -> _Shape | None:
    """`resolution(f2=1)` and `A[4](f2=1)` follow a figure, and `words(4, f2=1)` is within one."""
    names = tuple(change.arg or "" for change in changes)
    if "" in names or len(set(names)) < len(names):
        return None
    parts = [subject, *(change.value for change in changes)]
    return _Shape("neighbour", parts, symbols=names, brackets=brackets)


def _at(made: ast.expr, place: ast.expr) -> ast.expr:
    return ast.copy_location(made, place)
