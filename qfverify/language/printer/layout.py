"""What every back end shares: a bracket wherever a reader could take the tree for another."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from enum import IntEnum, auto
from fractions import Fraction
from typing import ClassVar

from qfverify.checker.kernel.tree import OVER_A_RANGE, TRUE, Node
from qfverify.language.trees import ONE, binary, constant, integer_in, variable


class Level(IntEnum):
    """How tightly a form holds together. A remainder is looser than a sum, as on paper."""

    PHRASE = auto()
    OR = auto()
    AND = auto()
    NOT = auto()
    COMPARISON = auto()
    REMAINDER = auto()
    SUM = auto()
    NEGATION = auto()
    PRODUCT = auto()
    POWER = auto()
    ATOM = auto()


LEVELS = {
    "if": Level.PHRASE,
    "implies": Level.PHRASE,
    "or": Level.OR,
    "and": Level.AND,
    "not": Level.NOT,
    "compare": Level.COMPARISON,
    "%": Level.REMAINDER,
    "+": Level.SUM,
    "-": Level.SUM,
    "neg": Level.NEGATION,
    "*": Level.PRODUCT,
    "/": Level.PRODUCT,
    "//": Level.PRODUCT,
    "**": Level.POWER,
}


class Printer(ABC):
    levels: ClassVar[Mapping[str, Level]] = LEVELS

    @abstractmethod
    def sign(self, text: str) -> str:
        """A bracket, a comma or a leading minus, with no space around it."""

    @abstractmethod
    def infix(self, op: str) -> str:
        """An operator of the language, between two operands."""

    @abstractmethod
    def constant(self, value: bool | int | Fraction | str) -> str: ...

    @abstractmethod
    def applied(self, node: Node, name: str, arguments: tuple[Node, ...] | None) -> str:
        """A name, with its arguments if it has brackets."""

    @abstractmethod
    def denial(self, operand: Node) -> str: ...

    @abstractmethod
    def choice(self, condition: Node, then: Node, otherwise: Node) -> str: ...

    @abstractmethod
    def comparison(self, node: Node) -> str: ...

    @abstractmethod
    def product(self, left: Node, op: str, right: Node) -> str: ...

    @abstractmethod
    def power(self, base: Node, exponent: Node) -> str: ...

    @abstractmethod
    def over_a_range(self, node: Node) -> str: ...

    @abstractmethod
    def neighbour(self, node: Node) -> str: ...

    def optimum(self, node: Node) -> str:
        """With its condition."""
        number, condition = node.args
        given = self.applied(variable("given"), "given", None) + self.sign("=")
        inside = self.listed([number]) + self.infix(",") + given + self.part(condition, Level.OR)
        return self.applied(variable(node.op), node.op, None) + self.fenced("(", inside, ")")

    def level(self, node: Node) -> Level:
        return self.levels.get(node.op, Level.ATOM)

    def part(self, node: Node, least: Level = Level.PHRASE) -> str:
        """In brackets if it holds together less than `least`."""
        text = self._bare(node)
        return self.fenced("(", text, ")") if self.level(node) < least else text

    def _bare(self, node: Node) -> str:
        args = node.args
        match node.op:
            case "constant":
                return self.constant(node.value)
            case "name" | "variable":
                return self.applied(node, node.name, None)
            case "defined":
                return self.applied(node, node.name, args[:-1] or None)
            case "tuple":
                return self.fenced("(", self.listed(args) + self.sign(",") * (len(args) == 1), ")")
            case "and" | "or" | "implies":
                return self.infix(node.op).join(self.part(arg, Level.NOT) for arg in args)
            case "not":
                return self.denial(*args)
            case "if":
                return self.choice(*args)
            case "compare":
                return self.comparison(node)
            case "+" | "-" | "%" | "neg":
                return self.arithmetic(node)
            case "*" | "/" | "//":
                return self.product(args[0], node.op, args[1])
            case "**":
                return self.power(*args)
            case "best" | "least" if args[1] != TRUE:
                return self.optimum(node)
            case "best" | "least":
                return self.applied(node, node.op, args[:1])
            case "neighbour":
                return self.neighbour(node)
        if node.op in OVER_A_RANGE:
            return self.over_a_range(node)
        return self.applied(node, node.name or node.op, args)

    def arithmetic(self, node: Node) -> str:
        if node.op == "neg":
            return self.sign("-") + self.part(node.args[0], Level.ATOM)
        left, right = node.args
        levels = (Level.POWER, Level.POWER) if node.op == "%" else (Level.SUM, Level.PRODUCT)
        return self.part(left, levels[0]) + self.infix(node.op) + self.part(right, levels[1])

    def first_factor(self, node: Node) -> str:
        """`1/2*n` could be taken for 1/(2n)."""
        return self.part(node, Level.POWER if node.op in ("/", "//") else Level.NEGATION)

    def side(self, node: Node, place: int) -> str:
        """Of a comparison. `n == 1 % 3` could be taken for a congruence."""
        is_doubtful = place and node.op == "%" and node.args[0].op == "constant"
        return self.part(node, Level.SUM if is_doubtful else Level.REMAINDER)

    def subject(self, neighbour: Node) -> str:
        """What is taken at another design."""
        text = self.part(neighbour.args[0], Level.ATOM)
        return self.fenced("(", text, ")") if neighbour.brackets else text

    def listed(self, items: Iterable[Node]) -> str:
        return self.infix(",").join(self.part(item, Level.COMPARISON) for item in items)

    def fenced(self, opening: str, text: str, closing: str) -> str:
        return self.sign(opening) + text + self.sign(closing)


def digits_of(value: int | Fraction) -> str:
    """A constant that is no integer was typed as a decimal, so its digits end."""
    places = 0
    while (value * 10**places).denominator > 1:
        places += 1
    whole, rest = divmod(int(value * 10**places), 10**places)
    return f"{whole}.{rest:0{places}}" if places else str(whole)


def last_before(stop: Node) -> Node:
    """The last value of a range that stops here."""
    if (value := integer_in(stop)) is not None:
        return constant(value - 1)
    if stop.op == "+" and (added := integer_in(stop.args[1])):
        return stop.args[0] if added == 1 else binary(stop.args[0], "+", added - 1)
    return binary(stop, "-", ONE)
