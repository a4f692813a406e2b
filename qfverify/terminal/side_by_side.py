"""The figures of a few designs with the same factors, in a column each."""

from collections.abc import Mapping

from qfverify.designs.analysis import Bounds, Summary
from qfverify.report.text import WIDTH, figure
from qfverify.search.request import runs_text
from qfverify.terminal.analysis import count_text
from qfverify.terminal.layout import table

_TERMS = 4  # of a long pattern


def side_by_side(designs: Mapping[str, Summary]) -> str:
    """`designs` are by their headings."""
    summaries = list(designs.values())
    lengths = sorted({k for x in summaries for k, a in enumerate(x.gwlp.high, 1) if a})
    shown = lengths[:_TERMS] if len(lengths) > 2 * _TERMS else lengths
    rows = [["", *designs]]
    if len({x.runs for x in summaries}) > 1:
        rows.append(["runs", *(runs_text(x.runs) for x in summaries)])
    rows += [
        ["resolution", *(figure(x.resolution) for x in summaries)],
        ["strength", *(figure(x.strength) for x in summaries)],
        ["projectivity", *(figure(x.projectivity) for x in summaries)],
        ["regular", *("yes" if x.regular else "no" for x in summaries)],
        ["estimable interactions", *(count_text(x.estimable_interactions) for x in summaries)],
        ["clear interactions", *(count_text(x.clear_interactions) for x in summaries)],
    ]
    for k in shown:
        terms = (Bounds(x.gwlp.low[k - 1], x.gwlp.high[k - 1]) for x in summaries)
        rows.append([f"A{k}", *map(figure, terms)])
    lines = _aligned(rows)
    lines += [f"(A{k} and on are in --json)" for k in lengths[len(shown) :][:1]]
    if not all(summary.settled for summary in summaries):
        lines.append("A search was cut short, so a range of values is given as proven bounds.")
    return "\n".join(lines)


def _aligned(rows: list[list[str]]) -> list[str]:
    """Cells are folded only if the table would be too wide."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return lines if max(map(len, lines)) <= WIDTH else [x[2:] for x in table(rows, right=())]
