"""The rows of a matrix that is written with numbers, brackets and separators only.

Rows that have their own brackets may take any number of lines. Other rows end at a semicolon or at
the end of a line. A vertical tab stands for a line break that is known to end no row.
"""

import re
from dataclasses import dataclass, field
from itertools import zip_longest

from qfverify.designs.generators.programs import Shape
from qfverify.errors import InputError
from qfverify.formats.refusals import quoted

Cells = list[str]

_CLOSING = {"[": "]", "(": ")", "{": "}"}
_MAX_DEPTH = 20
_MAX_BRACKETS = 100_000
_SEMICOLONS = 'end each row with a semicolon, as in "1 1 0; 2 0 1"'


@dataclass
class _Bracket:
    mark: str
    line: int
    inner: list["_Bracket"] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    """What stands before, between and after the inner brackets."""


def rows_of(text: str, shape: Shape) -> list[Cells]:
    outer = bracket = _parsed(text)
    while len(bracket.inner) == 1:
        outer, bracket = bracket, bracket.inner[0]
    if bracket.inner:
        rows = _bracketed_rows(bracket)
    elif shape != Shape() and ";" not in bracket.texts[0]:
        rows = _cut(_cells(bracket.texts[0].strip()), shape)
    elif bracket.mark and outer.mark == bracket.mark and ";" not in bracket.texts[0]:
        rows = [_cells(bracket.texts[0])]
    elif outer.mark and ";" not in bracket.texts[0] and re.search(r"\d, *\n *\S", bracket.texts[0]):
        raise _refusal(bracket.line, "this list may be one row or several; put each in brackets")
    else:
        rows = _open_rows(bracket)
    return _unpacked(_filled(rows))


def _parsed(text: str) -> _Bracket:
    pieces = re.split(r"([\[\](){}])", text, maxsplit=_MAX_BRACKETS)
    if len(pieces) > 2 * _MAX_BRACKETS:
        raise InputError(f"the generator has more brackets than the limit of {_MAX_BRACKETS:,}")
    stack, line = [_Bracket("", 1)], 1
    for between, mark in zip_longest(pieces[::2], pieces[1::2], fillvalue=""):
        bracket = stack[-1]
        bracket.texts.append(between)
        line += between.count("\n") + between.count("\v")
        if mark in _CLOSING:
            stack.append(_Bracket(mark, line))
            bracket.inner.append(stack[-1])
            if len(stack) > _MAX_DEPTH:
                raise _refusal(line, f"the brackets are nested more than {_MAX_DEPTH} deep")
        elif mark == _CLOSING.get(bracket.mark, ""):
            stack.pop()
            stray = next((text for text in bracket.texts if text.strip(" \t\n\v,;|")), None)
            if bracket.inner and stray:
                what = quoted(stray.strip(" \t\n\v,;"))
                raise _refusal(bracket.line, f"{what} stands outside the brackets of the rows")
        elif mark:
            raise _refusal(line, f"'{mark}' closes no bracket of its kind")
        else:
            raise _refusal(bracket.line, f"'{bracket.mark}' is not closed; is the text cut short?")
    return bracket


def _bracketed_rows(matrix: _Bracket) -> list[Cells]:
    mixed = len({";" in text for text in matrix.texts[1:-1]}) > 1
    rows = []
    for row in matrix.inner:
        while len(row.inner) == 1:
            row = row.inner[0]
        if mixed or row.inner or ";" in row.texts[0].strip(" \t\n\v;"):
            raise _refusal(row.line, "there are several matrices or blocks; give one, row by row")
        rows.append(_cells(row.texts[0].replace(";", "")))
    return rows


def _open_rows(bracket: _Bracket) -> list[Cells]:
    """The rows of text that has no brackets within it."""
    lines = [line for line in bracket.texts[0].split("\n") if line.strip(" \t\v,;|")]
    if not bracket.mark:
        lines = _as_a_spreadsheet_saves(lines)
    parts = (part for line in lines for part in line.split(";"))
    rows = [part for part in parts if part.strip(" \t\v,|")]
    if len(rows) == 1 and _is_grouped(rows[0].strip(" \t\v|")):
        cause = f"the gaps or bars may part rows, or blocks of one row; {_SEMICOLONS}"
        raise _refusal(bracket.line, cause)
    if len(rows) == 1 and re.search(r"(?<![\d.+-])\d\d", rows[0]):  # 1100 1010 2001
        return [[row] for row in re.findall(r"[^\s,]+", rows[0])]
    if len(rows) == 1 and "," in rows[0] and re.search(r"\d\s+[-+]?\d", rows[0]):
        raise _refusal(bracket.line, _SEMICOLONS)
    return [_cells(row) for row in rows]


def _is_grouped(line: str) -> bool:
    """Whether one line falls into groups, as `1,0,1, 0,1,3` and `1 0 | 0 1` do."""
    evenly = r"(?:\d(?:,-?\d)+, +)+\d(?:,-?\d)+|(?:\d(?: \d)+  +)+\d(?: \d)+"
    return "|" in line or bool(re.fullmatch(evenly, line))


def _as_a_spreadsheet_saves(lines: list[str]) -> list[str]:
    """Semicolons or tabs between single entries are commas, and then a comma is a decimal mark."""
    if len(lines) > 1:
        for mark in ";\t":
            cells = {cell.strip() for line in lines for cell in line.split(mark)}
            single = all(re.fullmatch(r"([-+]?\d(\.\d*)?)?", cell) for cell in cells)
            decimal = all(re.fullmatch(r"([-+]?\d,0+)?", cell) for cell in cells)
            if (single or decimal) and any(mark in line.strip(" \t;") for line in lines):
                return [line.replace(",", ".").replace(mark, ",") for line in lines]
    return lines


def _cells(row: str) -> Cells:
    """The entries as written. A cell between two commas may be empty."""
    row = row.replace("|", " ")
    if "," not in row or re.fullmatch(r" *\d(?:, *\d)*+ *", row):
        return row.replace(",", " ").split()
    if packed := re.search(r"(?<![\d.+-])\d\d+", row) if re.search(r"\d[\s,]+\d", row) else None:
        # Between commas, 12 is one entry, and so a wrong one.
        raise InputError(f"the generator's entries must be 0, 1, 2 or 3, not {quoted(packed[0])}")
    cells = [entry for cell in row.split(",") for entry in cell.split() or [""]]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _cut(entries: Cells, shape: Shape) -> list[Cells]:
    """One list of entries, row after row, in the declared shape."""
    entries = entries[next((index for index, entry in enumerate(entries) if entry), 0) :]
    width = shape.columns or len(entries) // (shape.rows or 1)
    if not width or len(entries) % width or shape.rows not in (None, len(entries) // width):
        size = " and ".join(f"{n} {name}" for name, n in shape._asdict().items() if n is not None)
        raise InputError(f"the generator declares {size}, but lists {len(entries):,} entries")
    return [entries[start : start + width] for start in range(0, len(entries), width)]


def _filled(rows: list[Cells]) -> list[Cells]:
    """The rows without the columns that are empty in all of them. No other cell may be empty."""
    if all(map(all, rows)):
        return rows
    used = [any(column) for column in zip_longest(*rows)]
    kept = [[cell for cell, is_used in zip(row, used, strict=False) if is_used] for row in rows]
    for number, row in enumerate(kept, 1):
        if "" in row:
            raise InputError(f"entry {row.index('') + 1} of row {number} of the generator is empty")
    return kept


def _unpacked(rows: list[Cells]) -> list[Cells]:
    """Digits may stand side by side, as in `1000 3121`, if every row is grouped in the same way."""
    joined = ["".join(row) for row in rows]
    if not all(map(str.isdecimal, joined)) or sum(map(len, joined)) == sum(map(len, rows)):
        return rows
    groupings = {tuple(map(len, row)) for row in rows}
    if len(groupings) == 1 or all(len(sizes) == 1 or max(sizes) == 1 for sizes in groupings):
        return list(map(list, joined))
    return rows


def _refusal(line: int, cause: str) -> InputError:
    return InputError(f"line {line} of the generator: {cause}")
