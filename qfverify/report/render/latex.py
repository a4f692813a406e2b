"""report.tex: the errata and the tables, as a document that needs only the LaTeX base system."""

import re
from collections.abc import Iterable, Iterator, Sequence

from qfverify.checker.kernel.tree import Node
from qfverify.language.printer import Latex
from qfverify.report.content import paper, tables
from qfverify.report.content.errata import ASIDE_NOTE, ASIDE_TITLE, NO_SUCH, Erratum, Refutation
from qfverify.report.content.finding import Finding
from qfverify.report.content.given import GIVEN
from qfverify.report.content.report import CHECKED, Report
from qfverify.report.content.witness import Witness
from qfverify.report.content.wording import plain

PREAMBLE = r"""\documentclass{article}
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\begin{document}
\raggedright"""
ESCAPES = {c: "\\" + c for c in "#%&_{}"} | {"“": "``", "”": "''", "’": "'", "–": "--"}
# Braces keep these from forming ligatures, or from being read as an optional argument.
ESCAPES |= {c: f"{{{c}}}" for c in "[]*`-"} | {"<": "$<$", ">": "$>$", "|": "$|$"}
ESCAPES |= {c: rf"\texttt{{\char{ord(c)}}}" for c in '\\^~"$'}
# Beyond ASCII, the default fonts have these accented letters.
LETTERS = re.compile(r"[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]")

Blocks = Iterator[str]


def latex_report(report: Report) -> str:
    return "\n\n".join(filter(None, _blocks(report))) + "\n"


def text(words: str) -> str:
    """Users' text, with no command left in it."""
    return "".join(
        ESCAPES.get(c) or (c if LETTERS.match(c) else f"{{[U+{ord(c):04X}]}}") for c in plain(words)
    )


def formula(node: Node) -> str:
    return "$" + "\\allowbreak\n".join(Latex().pieces(node)) + "$"


def _prose(words: str) -> str:
    set_out = re.sub(r"\b(A(?=\d)|[fk](?=[0-3]\b))(\d+)\b", r"$\1_{\2}$", text(words))
    return set_out.replace(" $>$= ", r" $\ge$ ").replace(" $<$= ", r" $\le$ ")


def _blocks(report: Report) -> Blocks:
    yield PREAMBLE
    yield rf"\section*{{{text(report.title)}}}"
    yield text(report.subject)
    yield text(f"{report.selection} {report.answer}")
    yield text(report.tally) if report.findings else ""
    if report.errata:
        yield rf"\section*{{{report.errata_title}}}"
        yield text(report.caveat)
        yield "\n".join(_list("enumerate", (_erratum(report, x) for x in report.errata)))
    if report.asides:
        yield rf"\section*{{{ASIDE_TITLE}}}"
        yield ASIDE_NOTE
        yield "\n".join(_list("itemize", (_refutation(report, x) for x in report.asides)))
    if report.slips:
        yield rf"\section*{{{paper.SLIPS_TITLE}}}"
        yield paper.SLIPS_NOTE
        slips = (_prose(slip).replace(text("2^k"), "$2^k$") for slip in report.slips)
        yield "\n".join(_list("itemize", slips))
    if report.table_two:
        yield r"\section*{Table 2, recomputed}"
        yield text(report.table_two_note)
        yield _table(tables.HEADINGS, [list(map(_cell, cells)) for _, cells in report.table_two])
    if report.sizes:
        yield r"\section*{The best designs of each size}"
        yield text(report.sizes_note).replace(text("2^(m-2)"), "$2^{m-2}$")
        yield _table(*report.size_table)
    if report.findings:
        yield r"\section*{The claims}"
        rows = [(text(f.claim.id), text(f.claim.place), f.status) for f in report.findings]
        yield _table(
            ("Claim", "Place", "Status"), rows, r"p{.4\linewidth}p{.36\linewidth}p{.12\linewidth}"
        )
    yield r"\section*{What is taken as given}"
    yield "\n".join(_list("enumerate", map(_prose, GIVEN.values())))
    yield rf"Recheck with \texttt{{{text(report.recheck)}}}. {text(CHECKED)}"
    yield report.digest and rf"SHA-256 of the certificate: {{\small\texttt{{{report.digest}}}}}"
    yield r"\end{document}"


def _erratum(report: Report, erratum: Erratum) -> str:
    claims = [_refutation(report, refuted) for refuted in erratum.refutations]
    if not erratum.shared_cause:
        return claims[0]
    cause = rf"\textbf{{One cause in {len(claims)} claims:}} {text(erratum.shared_cause)}."
    return "\n".join([cause, *_list("enumerate", claims)])


def _refutation(report: Report, refuted: Refutation) -> str:
    finding = refuted.finding
    said = _prose if report.of_paper else text
    kind = f" ({refuted.kind.lower()})" if refuted.kind else ""
    lines = [
        rf"\textbf{{{text(finding.name)}}}{kind}. {said(finding.claim.title)}",
        rf"\emph{{{report.stated}:}} {_statement(finding)}.",
        finding.claim.reading and rf"\emph{{Reading:}} {said(finding.claim.reading)}",
        rf"\emph{{Witness:}} {_witness(finding.witness)}. {said(finding.claim.note)}",
    ]
    for label, other in refuted.remedies:
        remark = said(other.claim.note or other.claim.reading)
        lines.append(rf"\emph{{{label}, {other.status}:}} {_statement(other)}. {remark}")
    return "\n\n".join(line.strip() for line in lines if line)


def _witness(witness: Witness | None) -> str:
    if witness is None:
        return f"none: {NO_SUCH}"
    reasons = [f"{formula(x.subject)} is {text(x.verdict)}" for x in witness.reasons]
    return f"{text(str(witness))}, where {' and '.join(reasons)}"


def _statement(finding: Finding) -> str:
    condition = f"if {formula(finding.assumption)}, then " if finding.assumption else ""
    where = "".join(f", where {formula(equation)}" for equation in finding.definitions)
    return (
        f"for {text(finding.ranges_over)}: {condition}{formula(finding.statement.written)}{where}"
    )


def _cell(cell: tables.Cell) -> str:
    if not cell.printed:
        return _prose(cell.value)
    lines = rf"{_prose(cell.value)}\\ printed: {_prose(cell.printed)}"
    return rf"\fbox{{\begin{{tabular}}[t]{{@{{}}l@{{}}}}{lines}\end{{tabular}}}}"


def _list(kind: str, items: Iterable[str]) -> Blocks:
    yield rf"\begin{{{kind}}}"
    yield from (rf"\item {item}" for item in items)
    yield rf"\end{{{kind}}}"


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]], widths: str = "") -> str:
    """Given the widths of its columns, a table can run over pages and still need only one pass."""
    kind = "longtable" if widths else "tabular"
    lines = [
        r"{\small",
        rf"\begin{{{kind}}}{{{widths or 'l' * len(headings)}}}",
        rf"\hline {' & '.join(headings)} \\ \hline" + r" \endhead" * bool(widths),
        *(" & ".join(row) + r" \\" for row in rows),
        rf"\hline \end{{{kind}}}}}",
    ]
    return "\n".join(lines)
