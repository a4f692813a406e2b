"""The tables of report.tex."""

from collections.abc import Sequence

from qfverify.language.printer.typeset import Passage
from qfverify.report.content import tables
from qfverify.report.content.construction import is_explained
from qfverify.report.content.finding import Finding
from qfverify.report.content.optima import MARKS, OptimumTable
from qfverify.report.content.report import Report
from qfverify.report.render.latex_parts import (
    Typesetter,
    column_widths,
    room_beside,
    table,
)
from qfverify.report.render.latex_text import prose, text

NARROWEST_FIGURE = 130  # points; with less, a pattern would stand one term to a line
LISTED_FIGURE = 170


def optimum_table(setter: Typesetter, optimum: OptimumTable) -> str:
    """With a column for each frequency if there is room, and otherwise with one for them all."""
    headings = [setter.passage(heading) for heading in optimum.headings]
    groups = {
        title: [[setter.passage(cell) for cell in optimum.cells(row)] for row in rows]
        for title, rows in optimum.groups.items()
    }
    cells = [row for rows in groups.values() for row in rows]
    n, figure, *design = column_widths([headings, *cells])
    room = room_beside([n, *design])
    widths = [n, min(figure, room), *design]
    if room < min(figure, NARROWEST_FIGURE):
        figure = min(figure, LISTED_FIGURE)
        widths = [n, figure, room_beside([n, figure])]
        marks = sum(name in MARKS for name in optimum.names)
        for row in (headings, *cells):
            marked = "".join(f"{cell or '--'}; " for cell in row[2 : 2 + marks])
            row[2:] = [f"{marked}({', '.join(row[2 + marks :])})"]
    rows = [row for title, group in groups.items() for row in [[title]] * bool(title) + group]
    return table(headings, rows, widths)


def design_table(setter: Typesetter, headings: list[Passage], rows: list[list[Passage]]) -> str:
    cells = [[setter.passage(cell) for cell in row] for row in rows]
    marks = (30, 22)[: len(headings) - 8]
    others = (30, 34, 58, *marks, 40, 12, 34, 34)
    widths = (*others[:-4], room_beside(others), *others[-4:])
    return table([setter.passage(heading) for heading in headings], cells, widths)


def size_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    set_out = list(map(prose, headings))
    return table(set_out, rows, column_widths([set_out, *rows]))


def table_two(report: Report) -> str:
    def cell(cell: tables.Cell) -> str:
        printed = rf"\newline \textbf{{printed:}} {prose(cell.printed)}"
        return (prose if "=" in cell.value else text)(cell.value) + printed * bool(cell.printed)

    rows = [list(map(cell, cells)) for _, cells in report.table_two]
    return table(list(map(prose, tables.HEADINGS)), rows, (36, 38, 56, 150, 30, 16, 36, 36))


def status_table(findings: Sequence[Finding]) -> str:
    """Of shipped claims, whose titles say what they state."""
    rows = [
        (text(x.name + ", corrected" * bool(x.claim.corrects)), prose(x.claim.title), x.status)
        for x in findings
    ]
    return table(("Place", "Subject", "Status"), rows, (150, 245, 42))


def notation_table(setter: Typesetter, report: Report) -> str:
    """Of the names that the construction has not explained."""
    rows = [
        (", ".join(setter.formula(term, 170) for term in terms), prose(meaning))
        for terms, meaning in report.glossary
        if not is_explained(terms[0].name)
    ]
    return table(("Symbol", "Meaning"), rows, (160, 285)) if rows else ""
