"""A tree as LaTeX with amsmath."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from qfverify.checker.kernel.tree import Node
from qfverify.language.printer.layout import Level
from qfverify.language.printer.text import length_of
from qfverify.language.printer.typeset import BREAK, MOST_CASES, Branch, Passage, Typeset
from qfverify.language.printer.widths import BRACE, LINE, filled, width_of
from qfverify.language.trees import integer_in, is_condition

LONGEST_NUMERATOR = 30  # characters; a fraction cannot be broken, so a longer one gets a slash
WIDEST_BRACKETS = 110  # points; what is narrower is kept on one line, and its brackets grow
PHRASE = re.compile(r"\s*\S.{0,60}(?:\s|$)")  # words that stay on one line
TALL = (r"\frac", r"\sum", r"\begin")


class Latex(Typeset):
    COMMANDS = str.maketrans(
        {"≠": r"\ne ", "≤": r"\le ", "≥": r"\ge ", "∈": r"\in ", "∉": r"\notin ", "−": "-"}
        | {"⌊": r"\lfloor ", "⌋": r"\rfloor ", "{": r"\{", "}": r"\}", "∪": r"\cup "}
        | {"⌈": r"\lceil ", "⌉": r"\rceil ", "⇒": r"\Rightarrow ", "←": r"\leftarrow "}
        | {"∑": r"\sum ", "∀": r"\forall ", "∃": r"\exists ", "…": r"\dots "}
        | {"·": r"\cdot ", "\N{INVISIBLE TIMES}": "", "“": "``", "”": "''"}
    )

    def name(self, text: str) -> str:
        if len(text) == 1:
            return r"\rho " if text == "ρ" else text
        if text in ("min", "max"):
            return rf"\{text} "
        return r"\mathrm{" + text.replace("_", r"\ ") + "}"

    def number(self, text: str) -> str:
        return text

    def sign(self, text: str) -> str:
        return text.translate(self.COMMANDS)

    def operator(self, text: str) -> str:
        return self.sign(text)

    def word(self, text: str) -> str:
        return rf"\text{{{self.sign(text)}}}"

    def script(self, base: str, below: str = "", above: str = "") -> str:
        # TeX allows a symbol one script of each kind, so a base that has one is closed first.
        closed = f"{{{base}}}" if base.endswith("}") and "^" in base else base.rstrip()
        return closed + f"_{{{below}}}" * bool(below) + f"^{{{above}}}" * bool(above)

    def matrix(self, rows: list[list[str]]) -> str:
        body = r" \\ ".join(" & ".join(row) for row in rows)
        return rf"\left(\begin{{array}}{{{'r' * len(rows[0])}}}{body}\end{{array}}\right)"

    def braced(self, rows: list[tuple[str, str]]) -> str:
        body = r" \\ ".join(f"{_after_a_row(value)} & {when}" for value, when in rows)
        return rf"\begin{{cases}} {body} \end{{cases}}"

    def fenced(self, opening: str, text: str, closing: str) -> str:
        if len(text) < 2 * WIDEST_BRACKETS and width_of(text) <= WIDEST_BRACKETS:
            text = text.replace(BREAK, "")
            if any(mark in text for mark in TALL):
                return rf"\left{self.sign(opening)}{text}\right{self.sign(closing)}"
        return super().fenced(opening, text, closing)

    def first_factor(self, node: Node) -> str:
        is_stacked = node.op == "/" and self._is_stacked(*node.args)
        return self.part(node) if is_stacked else super().first_factor(node)

    def product(self, left: Node, op: str, right: Node) -> str:
        is_power = self.level(Node(op, (left, right))) is Level.POWER
        if op == "*" or is_power or not self._is_stacked(left, right):
            return super().product(left, op, right)
        ratio = rf"\frac{{{self.expression(left)}}}{{{self.expression(right)}}}"
        return self.fenced("⌊", ratio, "⌋") if op == "//" else ratio

    def level(self, node: Node) -> Level:
        return Level.PHRASE if _is_equivalence(node) else super().level(node)

    def comparison(self, node: Node) -> str:
        if _is_equivalence(node):
            return (r"\iff " + BREAK).join(self.part(side, Level.NOT) for side in node.args)
        if _is_congruence(node) and not self.is_small:
            (number, modulus), residue = node.args[0].args, node.args[1]
            sign = r"\equiv " if node.symbols == ("==",) else r"\not\equiv "
            sides = self.part(number, Level.SUM) + sign + self.part(residue)
            return rf"{sides}\pmod{{{self.part(modulus)}}}"
        return super().comparison(node)

    def passage(self, parts: Passage) -> list[str]:
        """The pieces of a phrase that stands in mathematics."""
        pieces: list[str] = []
        for is_text, group in groupby(parts, key=lambda part: isinstance(part, str)):
            if is_text:
                pieces += map(self.word, PHRASE.findall("".join(map(str, group))))
            else:
                pieces += (x for part in group if isinstance(part, Node) for x in self.pieces(part))
        return pieces

    def by_cases(
        self, subject: Node, branches: Sequence[Branch], width: float = LINE
    ) -> str | None:
        """An equation with tests that exclude one another, unless its values leave them no room."""
        values = [self.expression(value, Level.OR) for _, value in branches]
        start = f"{self.expression(subject)} = "
        room = width - width_of(start) - max(map(width_of, values)) - BRACE
        rows = []
        for value, (test, _) in zip(values, branches, strict=True):
            first, *rest = filled(self.passage(("if ", test) if test else ("otherwise",)), room)
            if max(map(width_of, (first, *rest))) > room:
                return None
            rows += [(value, first), *(("", rf"\quad {line}") for line in rest)]
        return start + self.braced(rows) if len(rows) <= 2 * MOST_CASES else None

    def _is_stacked(self, numerator: Node, denominator: Node) -> bool:
        longest = max(length_of(numerator), length_of(denominator))
        return not self.is_small and longest <= LONGEST_NUMERATOR


def aligned(formulas: Iterable[Iterable[str]]) -> str:
    """Each formula, given in pieces, starts a line and goes on in indented ones."""
    rows = [
        ("  &" + r"\quad " * bool(place) + line).rstrip()
        for pieces in formulas
        for place, line in enumerate(filled(pieces, LINE - 10))
    ]
    body = " \\\\\n".join(rows).replace(r" \\ ", " \\\\\n      ")  # and a line for each case
    return "\n".join([r"\begin{aligned}", body, r"\end{aligned}"])


def _is_equivalence(node: Node) -> bool:
    return node.op == "compare" and node.symbols == ("==",) and all(map(is_condition, node.args))


def _is_congruence(node: Node) -> bool:
    """Whether it compares a remainder with a number that is one."""
    if node.op != "compare" or node.symbols not in (("==",), ("!=",)) or node.args[0].op != "%":
        return False
    modulus, residue = integer_in(node.args[0].args[1]), integer_in(node.args[1])
    return modulus is not None and residue is not None and 0 <= residue < modulus


def _after_a_row(cell: str) -> str:
    """TeX would take a square bracket for the space after the row before."""
    return "{}" + cell if cell.startswith("[") else cell
