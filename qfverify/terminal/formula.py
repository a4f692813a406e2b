"""A derived formula: for the terminal, as LaTeX and as JSON."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.claims.formulas.best import BestDesign, conditions_of
from qfverify.claims.formulas.deriving import Derivation
from qfverify.claims.formulas.theorems import spelled_out
from qfverify.language.printer import Latex, definition_text, plain_text
from qfverify.language.printer.latex import aligned
from qfverify.language.trees import (
    FALSE,
    compared,
    definitions_as_equations,
    definitions_in,
    is_condition,
)
from qfverify.report.content.construction import abbreviations_in, designs_of
from qfverify.report.content.finding import range_text
from qfverify.report.content.wording import plain
from qfverify.report.text import WIDTH
from qfverify.terminal.conjecture import scope_text

DUAL = """weight and odd are the Lee weight and the odd coordinates of the dual codeword
that their arguments name. --json has them as sums of frequencies."""


def case_texts(found: Derivation) -> list[tuple[str, str]]:
    """Each condition and value in the frequencies, for a program that knows no other names."""

    def text(tree: Node) -> str:
        return plain_text(spelled_out(tree, found.asked.family.columns))

    return [(text(case.when), text(case.value)) for case in found.cases]


def formula_json(found: Derivation) -> dict[str, object]:
    record: dict[str, object] = {
        "status": found.status,
        "cases": [{"when": when, "value": value} for when, value in case_texts(found)],
        "expression": plain_text(found.asked.written),
        "assume": "" if found.asked.assume == TRUE else plain_text(found.asked.assume),
        "family": found.asked.family.name,
        "fraction": found.asked.family.fraction,
        "latex": formula_latex(found),
    }
    if found.asked.let:
        record["let"] = list(found.asked.let)
    if found.best:
        record["best"] = [
            {
                "when": plain_text(row.when),
                "design": _design_text(map(row.in_n, conditions_of(row))),
            }
            for row, _ in found.best
        ]
    return record | ({"obstacle": found.obstacle} if found.obstacle else {})


def formula_text(found: Derivation) -> str:
    is_dual = any("weight" in tree.names for case in found.cases for tree in case)
    return "\n".join([*_lines(found), *["", DUAL] * is_dual])


def formula_latex(found: Derivation) -> str:
    """With its scope, and without the marks that open and close mathematics."""
    if not found.cases:
        return ""
    return aligned([*_stated(found), *scope_latex(found, *_trees(found))])


def scope_latex(found: Derivation, *shown: Node) -> list[list[str]]:
    """Lines for `aligned`: the designs, the assumption, and the definitions that are shown."""
    latex, asked = Latex(), found.asked
    lines = [latex.passage(("for ", *designs_of(asked.family)))]
    if asked.assume != TRUE:
        lines.append(latex.passage(("such that ", asked.assume)))
    equations = [*definitions_as_equations(*shown), *abbreviations_in(*shown)]
    for place, equation in enumerate(equations):
        lines.append(latex.passage(("and " if place else "where ", equation)))
    if found.status != "proved":
        lines.append(latex.passage(("(not proved)",)))
    return lines


def _trees(found: Derivation) -> list[Node]:
    return [found.asked.assume, found.asked.written, *(x for case in found.cases for x in case)]


def _stated(found: Derivation) -> list[list[str]]:
    latex, subject, first = Latex(), found.asked.written, found.cases[0]
    if is_condition(subject):
        when = first.when if first.value == TRUE else FALSE
        return [latex.pieces(compared(subject, "==", when))]
    if first.when == TRUE:
        return [latex.pieces(compared(subject, "==", first.value))]
    if stacked := latex.by_cases(subject, [(case.when, case.value) for case in found.cases]):
        return [[stacked]]
    return [latex.passage((compared(subject, "==", x.value), " if ", x.when)) for x in found.cases]


def _lines(found: Derivation) -> Iterator[str]:
    heading = f"{found.status}: {plain_text(found.asked.written)}"
    first = found.cases[0] if found.cases else None
    if first is None:
        yield from _wrapped(heading)
    elif is_condition(found.asked.written):
        where = "always" if first.value == TRUE else "never"
        where = where if first.when == TRUE else f"exactly when {plain_text(first.when)}"
        yield from _wrapped(f"{heading} holds {where}")
    elif first.when == TRUE:
        yield from _wrapped(f"{heading} = {plain_text(first.value)}")
    else:
        yield from _wrapped(f"{heading} =")
        yield from _table([(plain_text(x.value), f"if {plain_text(x.when)}") for x in found.cases])
    if found.asked.assume != TRUE:
        yield from _wrapped(f"assuming: {plain_text(found.asked.assume)}")
    for use in definitions_in(*_trees(found)):
        yield from _wrapped(f"where: {definition_text(use.name, use.symbols, use.args[-1])}")
    if found.best:
        yield from _best(found.best)
    yield ""
    yield from _wrapped(_scope(found), "")
    if found.cases:
        yield from ("", "In LaTeX:", textwrap.indent(formula_latex(found), "  "))


def _best(designs: list[BestDesign]) -> Iterator[str]:
    rows = [design.row for design in designs]
    periods = dict.fromkeys(row.periods for row in rows if row.period > 1)
    t = "".join(f", with t = {plain_text(period)}" for period in periods)
    yield from ("", f"A design that attains it{t} (its other frequencies are 0):")
    lines = []
    for row in rows:
        condition = "" if row.when == TRUE else f"if {plain_text(row.when)}"
        lines.append((_design_text(map(row.in_periods, conditions_of(row))), condition))
    yield from _table(lines)


def _design_text(conditions: Iterable[Node]) -> str:
    sides = (part.args if part.symbols == ("==",) else (part,) for part in conditions)
    return ", ".join(" = ".join(map(plain_text, pair)) for pair in sides)


def _scope(found: Derivation) -> str:
    if found.status == "vacuous":
        return "No design meets the assumption."
    if found.run is None:
        return f"There is no formula: {found.obstacle or 'the one found was refuted'}."
    verdict = found.run.verdicts[0]
    if found.status == "proved":
        where = ", wherever the assumption is met" * (found.asked.assume != TRUE)
        return f"This is proved for {range_text(verdict.claim)}, at every n{where}."
    return f"This is NOT proved: {found.obstacle}. {scope_text(verdict)}"


def _table(rows: Sequence[tuple[str, str]]) -> Iterator[str]:
    width = max(len(left) for left, _ in rows)
    aligned = all(width + len(right) + 5 <= WIDTH for _, right in rows)
    for left, right in rows:
        if aligned:
            yield f"  {left:<{width}}   {right}".rstrip()
        else:
            yield from _wrapped(left, "    ", "  ")
            yield from _wrapped(right, " " * 8, " " * 6)


def _wrapped(text: str, later: str = "    ", first: str = "") -> list[str]:
    wrapper = textwrap.TextWrapper(WIDTH, first, later, break_on_hyphens=False)
    return wrapper.wrap(plain(text))
