"""Verdicts typeset for a notebook, as HTML."""

from collections.abc import Sequence
from html import escape

from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.claims.claim import Claim
from qfverify.claims.verdict import Verdict
from qfverify.language.printer import MathML
from qfverify.language.trees import definitions_as_equations
from qfverify.report.content.construction import scope_of
from qfverify.report.content.wording import plain
from qfverify.terminal.conjecture import scope_text

# The classes stop a notebook from reading dollar signs in a user's text as mathematics.
OPENING = '<div class="tex2jax_ignore mathjax_ignore">'


def result_html(verdict: Verdict, is_text: bool, when: Node | None) -> str:
    """Unless it `is_text`, the statement is a Python function, and is only named."""
    claim = verdict.claim
    stated = _stated(claim) if is_text else _text(claim.statement)
    lines = [f"<b>{verdict.status}</b>: {stated}", _text(scope_text(verdict))]
    if verdict.evidence.obstacle:
        lines.append(_text(f"There is no proof: {verdict.evidence.obstacle}."))
    if when:
        lines.append(f"It holds exactly when {_math(when)}")
    return OPENING + "".join(f"<p>{line}</p>" for line in lines) + "</div>"


def verdicts_html(verdicts: Sequence[Verdict]) -> str:
    """What was not proved comes first."""
    ordered = sorted(verdicts, key=lambda verdict: verdict.status == "proved")
    rows = (
        f"<tr><th>{_text(x.claim.id)}</th><td>{x.status}</td>"
        f'<td style="text-align:left">{_stated(x.claim)}</td></tr>'
        for x in ordered
    )
    return f"{OPENING}<table>{''.join(rows)}</table></div>"


def _stated(claim: Claim) -> str:
    statement = claim.parsed
    text = _math(statement.written)
    if statement.assume != TRUE:
        text = f"if {_math(statement.assume)}, then {text}"
    designs = (_text(x) if isinstance(x, str) else _math(x) for x in scope_of(statement))
    equations = definitions_as_equations(statement.assume, statement.written)
    where = "".join(f"<br>where {_math(equation)}" for equation in equations)
    return f"{' '.join(designs)}: {text}{where}"


def _math(tree: Node) -> str:
    return "<wbr>".join(f"<math>{piece}</math>" for piece in MathML().pieces(tree))


def _text(text: str) -> str:
    return escape(plain(text))
