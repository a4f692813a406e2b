"""A tree as plain text, which both parsers read back, and in words."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import ClassVar

from qfverify.checker.kernel.syntax import RANGE_FUNCTIONS
from qfverify.checker.kernel.tree import OPTIMA, OVER_A_RANGE, TRUE, Node
from qfverify.checker.theory.names import ROWS
from qfverify.language.printer.layout import LEVELS, Level, Printer, digits_of, last_before
from qfverify.language.trees import integer_in, is_condition

FUNCTIONS = {op: function for function, op in RANGE_FUNCTIONS.items()}
RANGE_NOUNS = {"sum": "sum", "minimum": "least", "maximum": "largest"}


def plain_text(node: Node) -> str:
    return Plain().part(node)


@lru_cache(maxsize=100_000)
def length_of(node: Node) -> int:
    """How much there is to read, in characters."""
    return len(plain_text(node))


def definition_text(name: str, parameters: tuple[str, ...], body: Node) -> str:
    head = f"{name}({', '.join(parameters)})" if parameters else name
    return f"{head} = {plain_text(body)}"


def in_words(node: Node) -> str:
    """Said back so that its author would notice if it had been misread."""
    return Words().part(node)


class Plain(Printer):
    def sign(self, text: str) -> str:
        return text

    def infix(self, op: str) -> str:
        return ", " if op == "," else f" {op} "

    def constant(self, value: bool | int | Fraction | str) -> str:
        if isinstance(value, str):
            return f'"{value}"'
        return str(value) if isinstance(value, bool) else digits_of(value)

    def applied(self, node: Node, name: str, arguments: tuple[Node, ...] | None) -> str:
        if arguments is None:
            return name
        inside = self.part(arguments[0]) if len(arguments) == 1 else self.listed(arguments)
        return f"{name}[{inside}]" if node.brackets else f"{name}({inside})"

    def denial(self, operand: Node) -> str:
        return f"not {self.part(operand, Level.ATOM)}"

    def choice(self, condition: Node, then: Node, otherwise: Node) -> str:
        last = self.part(otherwise, Level.PHRASE if otherwise.op == "if" else Level.NOT)
        return f"{self.part(then, Level.NOT)} if {self.part(condition, Level.OR)} else {last}"

    def comparison(self, node: Node) -> str:
        signs = ("", *map(self.infix, node.symbols))
        return "".join(signs[i] + self.side(side, i) for i, side in enumerate(node.args))

    def product(self, left: Node, op: str, right: Node) -> str:
        """`2*n/3` is safe, but not `2*n//3`, nor `2**n/2`."""
        if _ends_in_exponent(left):
            first = self.part(left, Level.ATOM)
        else:
            first = self.part(left, Level.POWER) if op == "//" else self.first_factor(left)
        return first + op + self.part(right, Level.POWER)

    def power(self, base: Node, exponent: Node) -> str:
        return f"{self.part(base, Level.ATOM)}**{self.part(exponent, Level.ATOM)}"

    def over_a_range(self, node: Node) -> str:
        body, domain, condition = node.args
        loop = f"for {', '.join(node.symbols)} in {self.part(domain, Level.ATOM)}"
        chosen = "" if condition == TRUE else f" if {self.part(condition, Level.OR)}"
        return f"{FUNCTIONS[node.op]}({self.part(body)} {loop}{chosen})"

    def neighbour(self, node: Node) -> str:
        values = (self.part(value, Level.REMAINDER) for value in node.args[1:])
        changes = (f"{name}={value}" for name, value in zip(node.symbols, values, strict=True))
        return f"{self.subject(node)}({', '.join(changes)})"


class Words(Plain):
    """Flags, lists and ranges become phrases, and a counted condition shows its 0 and 1."""

    levels: ClassVar[Mapping[str, Level]] = LEVELS | dict.fromkeys(
        (*OVER_A_RANGE, "neighbour", "exists", "some_design"), Level.PHRASE
    )

    def level(self, node: Node) -> Level:
        if node.op == "compare" and (_is_spelled_out(node) or is_condition(node.args[0])):
            return Level.PHRASE
        return super().level(node)

    def part(self, node: Node, least: Level = Level.PHRASE) -> str:
        if least > Level.COMPARISON and is_condition(node):
            return f"(1 if {super().part(node, Level.NOT)}, else 0)"
        return super().part(node, least)

    def applied(self, node: Node, name: str, arguments: tuple[Node, ...] | None) -> str:
        if node.op == "exists":
            return f"there is a design such that {self.part(node.args[0])}"
        if says := _said_by(node):
            return f"the design {says}"
        if node.op == "name" and ROWS[name].of == "best":
            return f"{name} [of this family and n]"
        if node.op == "some_design":
            return f"at some design of this family and n, {self.part(node.args[0], Level.NOT)}"
        if node.op in OPTIMA:
            return f"{name}({self.part(node.args[0])}) [of this family and n]"
        return super().applied(node, name, arguments)

    def optimum(self, node: Node) -> str:
        number, condition = (self.part(part) for part in node.args)
        return f"{node.op}({number}) [of this family and n, among the designs where {condition}]"

    def denial(self, operand: Node) -> str:
        if says := _said_by(operand):
            verb, rest = says.split(" ", 1)
            return f"the design {'is not' if verb == 'is' else 'does not have'} {rest}"
        return f"not ({self.part(operand)})"

    def choice(self, condition: Node, then: Node, otherwise: Node) -> str:
        first, last = (Plain.part(self, x, Level.ATOM) for x in (then, otherwise))
        return f"{first} if {self.part(condition, Level.NOT)}, else {last}"

    def comparison(self, node: Node) -> str:
        links = list(zip(node.args, node.symbols, node.args[1:], strict=False))
        if _is_spelled_out(node):
            return " and ".join(f"({self._link(*link)})" for link in links)
        return self._link(*links[0]) if len(links) == 1 else super().comparison(node)

    def side(self, node: Node, place: int) -> str:
        return self.part(node, Level.SUM if place else Level.REMAINDER)

    def arithmetic(self, node: Node) -> str:
        if node.op in ("+", "-") and _ends_in_exponent(node.args[0]):
            first, second = node.args
            return f"({self.part(first)}) {node.op} {self.part(second, Level.PRODUCT)}"
        return super().arithmetic(node)

    def over_a_range(self, node: Node) -> str:
        body, domain, condition = node.args
        span = ", ".join(node.symbols)
        if domain.op == "range":
            first, last = domain.args[0], last_before(domain.args[1])
            span += f" from {self.part(first, Level.SUM)} to {self.part(last, Level.SUM)}"
        else:
            span += f" in {self.part(domain, Level.ATOM)}"
        span += "" if condition == TRUE else f" with {self.part(condition, Level.NOT)}"
        if node.op in RANGE_NOUNS:
            return f"the {RANGE_NOUNS[node.op]} of {self.part(body, Level.PRODUCT)} over {span}"
        return f"{self.part(body, Level.NOT)} for {'every' if node.op == 'all' else 'some'} {span}"

    def neighbour(self, node: Node) -> str:
        subject, *values = node.args
        pairs = zip(node.symbols, values, strict=True)
        changes = (f"{self.part(value, Level.SUM)} in place of {name}" for name, value in pairs)
        design = f"the design with {' and '.join(changes)}"
        if node.symbols == ("n",):
            return (
                f"{Plain.part(self, subject, Level.ATOM)} with {self.part(values[0])} in place of n"
            )
        if says := _said_by(subject):
            return f"{design} {says}"
        said = Plain.part(self, subject, Level.ATOM)
        if subject.op == "call" and any(argument.names for argument in subject.args):
            whose = "changed" if node.brackets else "unchanged"
            said += f" [with the arguments of the {whose} design]"
        return f"{said} {'at' if is_condition(subject) else 'of'} {design}"

    def _link(self, left: Node, symbol: str, right: Node) -> str:
        if symbol in ("==", "!=") and is_condition(left) and is_condition(right):
            return f"({self.part(left)}) iff {'not ' * (symbol == '!=')}({self.part(right)})"
        is_listed = symbol in ("in", "not in") and right.op == "tuple"
        first = self.side(left, 0)
        values = right.args if is_listed else (right,)
        if left.name == "branch" and any(integer_in(value) is not None for value in values):
            first += " [the entry behind the branching column, not its number]"
        if is_listed:
            return f"{first} is {'one' if symbol == 'in' else 'none'} of {{{self.listed(values)}}}"
        return f"{first} {symbol} {self.side(right, 1)}"


def _said_by(node: Node) -> str:
    return ROWS[node.name].says if node.op == "name" else ""


def _ends_in_exponent(node: Node) -> bool:
    """`n**2` is plain, but a reader may carry the exponent of `2**n` too far."""
    if node.op in ("*", "/"):
        return node.args[1].op == "**" and _ends_in_exponent(node.args[1])
    return node.op == "**" and (integer_in(node.args[1]) or 0) < 2


def _is_spelled_out(node: Node) -> bool:
    """A chain is plain if it only equates numbers, or only orders them."""
    equations = {symbol in ("==", "!=") for symbol in node.symbols}
    return len(node.symbols) > 1 and (len(equations) > 1 or is_condition(node.args[0]))
