"""A derived formula: for the terminal, as LaTeX and as JSON."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.claims.formulas.best import conditions_of
from qfverify.claims.formulas.deriving import Derivation
from qfverify.claims.formulas.lengths import last_length
from qfverify.claims.formulas.theorems import in_frequencies_alone
from qfverify.language.printer import Latex, definition_text, plain_text
from qfverify.language.printer.latex import aligned
from qfverify.language.trees import (
    FALSE,
    ONE,
    compared,
    constant,
    definitions_as_equations,
    definitions_in,
    is_condition,
    variable,
)
from qfverify.report.content.construction import abbreviations_in, designs_of
from qfverify.report.content.finding import optima_text, range_text
from qfverify.report.content.wording import plain
from qfverify.report.text import WIDTH
from qfverify.terminal.conjecture import scope_text
from qfverify.terminal.theorem import (
    FAMILIES,
    design_text,
    theorem_json,
    theorem_latex,
    theorem_lines,
)

STATUSES = (
    "A design attains each value; --json has its frequencies. A row is proved if the checker "
    "also accepted a bound that rules out a better design, and else it is only found."
)
DUAL = """weight and odd are the Lee weight and the odd coordinates of the dual codeword
that their arguments name. --json has them as sums of frequencies."""


def case_texts(found: Derivation) -> list[tuple[str, str]]:
    """Each condition and value in the frequencies, for a program that knows no other names."""

    def text(tree: Node) -> str:
        return plain_text(in_frequencies_alone(tree, found.asked.family))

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
    if found.theorem:
        record["theorem"] = theorem_json(found.theorem)
    if designs := [row.design for row in found.theorem if row.design]:
        record["best"] = [
            {
                "when": plain_text(row.when),
                "design": design_text(list(map(row.in_n, conditions_of(row)))),
            }
            for row in sorted(designs, key=lambda x: (x.base.halved, not x.period, x.residue))
        ]
    if found.small_values:
        record["values"] = [
            {"family": family, "n": n, "value": None if x is None else plain_text(constant(x))}
            for family, n, x in found.small_values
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
    lines += [latex.passage(("at each length ", span)) for span in _lengths(asked.written)]
    equations = [*definitions_as_equations(*shown), *abbreviations_in(*shown)]
    for place, equation in enumerate(equations):
        lines.append(latex.passage(("and " if place else "where ", equation)))
    if found.status != "proved":
        lines.append(latex.passage(("(not proved)",)))
    return lines


def _lengths(subject: Node) -> list[Node]:
    """The range of its free length, if it has one."""
    ends = [(ONE, variable(k), last_length(subject)) for k in subject.variables]
    return [Node("compare", sides, symbols=("<=", "<=")) for sides in ends]


def _trees(found: Derivation) -> list[Node]:
    return [found.asked.assume, found.asked.written, *(x for case in found.cases for x in case)]


def _stated(found: Derivation) -> list[list[str]]:
    latex, subject, first = Latex(), found.asked.written, found.cases[0]
    if _is_by_rows(found):
        return theorem_latex(subject, found.theorem)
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
        yield from _wrapped(heading + " has no value at any n" * bool(found.run))
    elif _is_by_rows(found):
        verb = "holds exactly under this condition" if is_condition(first.value) else "is"
        has_t = any(row.piece.period for row in found.theorem)
        yield from _wrapped(f"{heading} {verb}{', for t = 0, 1, 2, ...' * has_t}:")
        yield from theorem_lines(found.theorem)
        yield from _remarks(found)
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
    for span in _lengths(found.asked.written):
        yield from _wrapped(f"for each length: {plain_text(span)}")
    yield from _small_values(found)
    yield ""
    yield from _wrapped(_scope(found), "")
    if found.cases:
        yield from ("", "In LaTeX:", textwrap.indent(formula_latex(found), "  "))


def _is_by_rows(found: Derivation) -> bool:
    """Rows in t say no more than one formula in n, unless they name designs."""
    return bool(found.theorem and (found.theorem[0].design or found.cases[1:]))


def _remarks(found: Derivation) -> Iterator[str]:
    first, *others = found.cases
    if not others and first.when == TRUE and found.theorem[1:]:
        yield from _wrapped(f"In one formula, that is {plain_text(first.value)}.", "")
    if found.theorem[0].status:
        yield from _wrapped(STATUSES, "")
    elif found.theorem[0].design:
        yield "The frequencies that a design does not name are 0."


def _small_values(found: Derivation) -> Iterator[str]:
    for family, group in groupby(found.small_values, key=lambda small: small.family):
        yield from ("", f"Among all the {FAMILIES[family]} of each small n, its value is:")
        texts = ((x.n, "none" if x.value is None else plain_text(constant(x.value))) for x in group)
        yield from _table([(f"n = {n}", text) for n, text in texts])


def _scope(found: Derivation) -> str:
    if found.status == "vacuous":
        return "No design meets the assumption."
    optima = optima_text(found.asked)
    if found.run is None:
        return f"There is no formula: {found.obstacle or 'the one found was refuted'}. {optima}"
    verdict = found.run.verdicts[0]
    if found.status == "proved":
        where = ", wherever the assumption is met" * (found.asked.assume != TRUE)
        return f"This is proved for {range_text(verdict.claim)}, at every n{where}. {optima}"
    scope = optima if found.theorem and found.theorem[0].status else scope_text(verdict)
    return f"This is NOT proved: {found.obstacle}. {scope}"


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
