"""Plain text, whose cells are parted by commas, semicolons, tabs, bars, spaces or nothing."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from statistics import mode

from qfverify.formats import limits
from qfverify.formats.containers.printouts import is_rule
from qfverify.formats.grid import Grid, Line, Record, rows_of
from qfverify.formats.levels import MINUS_SIGNS, is_number, is_value
from qfverify.formats.model import Cell
from qfverify.formats.refusals import Refusal, skipping

_COMMENT = re.compile(r" *(?:#(?![0-9]|N/A|[A-Z/0]+[!?])|%+ |// )")  # not `#3`, nor `#REF!`
_QUOTED_ROW = re.compile(r'"(?=.*[,;\t])(?:[^"]|"")*"')
_SPACED_CELL = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_GLUED = re.compile(r"(?<=[0-9])−(?=1(?![0-9]))")  # a PDF may lose the space before a minus
# A spreadsheet would run a cell that starts like this; an apostrophe before it keeps it text.
_FORMULA = re.compile(r"'*[=+\-@]")
_SIGN = f"[{MINUS_SIGNS}+-]"
_LABEL = r"(?:([0-9]+)[.:)]?\s+)"
_SIGNS = re.compile(rf"{_LABEL}?({_SIGN}{{2,}}(?:\s+{_SIGN}+)*)((?:\s+{_SIGN}?[0-9][0-9.,]*)*)")
_BESIDE_FACTORS = re.compile(rf"{_SIGN}{{2}}(?:\s+(?:{_SIGN}|{_SIGN}?[012])(?!\S)){{2}}")
_DIGITS = re.compile(rf"([012]{{2,}}|[0-9]{{5,}}|[01]{{4,}}(?: [01]+)+)|{_LABEL}([012]{{4,}})")


def read(lines: list[Line], separator: str) -> Grid | None:
    if not any(separator in text for _, text in lines):
        return None
    if all(_QUOTED_ROW.fullmatch(text) for _, text in lines if text):
        # A spreadsheet that opened the file with the wrong separator saves each row as one cell.
        lines = [Line(number, text[1:-1].replace('""', '"')) for number, text in lines]
    # A refusal should not wait for the work of splitting every line.
    width = min(text.count(separator) for _, text in lines[len(lines) // 2 :][:100])
    limits.check_size(sum(bool(text) for _, text in lines), width)
    faults: dict[int, Refusal] = {}
    rows = rows_of(_uncommented(_records(lines, separator, faults), lines))
    is_marked = rows and _starts_with_quoted_header(lines, separator)
    return Grid(rows, marked_header=rows[0].number if is_marked else None, faults=faults)


def read_spaced(lines: list[Line]) -> Grid:
    return Grid(rows_of(_uncommented((_words(text) for _, text in lines), lines)), spaced=lines)


def written(cell: Cell, *, quote: bool = False) -> str:
    """A cell of a CSV file. Text is quoted if it needs to be, or if that is asked for."""
    if not isinstance(cell, str):
        return "" if cell is None else f"{cell:f}"
    is_formula = _FORMULA.match(cell) and cell not in ("+", "-")
    text = "'" * bool(is_formula) + cell.replace('"', '""')
    return f'"{text}"' if quote or re.search(r'[,;|"#%/]', text) else text


def _words(text: str) -> list[str]:
    text = text.rstrip().removesuffix(" \\")  # pandas' mark that more columns follow below
    if "−" in text:
        text = _GLUED.sub(" −", text)
    if '"' in text:
        return list(map("".join, islice(_SPACED_CELL.findall(text), limits.MAX_COLUMNS + 1)))
    return text.split(maxsplit=limits.MAX_COLUMNS)


def _records(
    lines: list[Line], separator: str, faults: dict[int, Refusal]
) -> Iterator[list[str] | None]:
    """The cells that start on each line. None for a line that goes on with a quoted cell."""
    index = 0
    while index < len(lines):
        number, text = lines[index]
        cells, used = text.split(separator, limits.MAX_COLUMNS), 1
        if '"' in text and not _COMMENT.match(text):
            limits.check_size(1, len(cells))
            texts = (lines[i].text + "\n" for i in range(index, min(index + 50, len(lines))))
            reader = csv.reader(texts, delimiter=separator, skipinitialspace=True)
            try:
                record = next(reader)
                others = max(len(record) - 1, 1)
                if any("\n" in cell and cell.count(separator) >= others for cell in record):
                    raise csv.Error  # the cell has swallowed a row
                cells, used = record, reader.line_num
            except csv.Error:
                what = "a quotation mark is not closed, or a cell is far too long"
                faults[number] = Refusal(f"row {number}: {what}.", skipping([number]))
        if "'" in text:
            cells = [c.removeprefix("'") if _FORMULA.match(c) else c for c in cells]
        yield from (cells, *[None] * (used - 1))
        index += used


def _uncommented(records: Iterable[list[str] | None], lines: list[Line]) -> Iterator[Record]:
    """Drop the comments, but for a header: `#,A,B`, or NumPy's `# A B`."""
    under_row = False
    for index, (cells, below) in enumerate(pairwise(chain(records, [[]]))):
        number, text = lines[index]
        if cells is None:
            continue
        if not _COMMENT.match(text):
            yield number, None if is_rule(lines, index) else cells
            under_row = bool(text.strip())
        elif below and any(below) and not under_row and not _COMMENT.match(below[0] + " "):
            names = [name.strip('"') for name in (cells[0].lstrip("# ") or "#", *cells[1:])]
            names = names[1:] if names[0] in ("#", "%") and len(names) > len(below) else names
            # A run that is commented out is no header.
            is_corner = names[0] == "#" and not text.startswith(("##", "# "))
            if len(names) == len(below) and (is_corner or not any(map(is_value, names))):
                yield number, names


def _starts_with_quoted_header(lines: list[Line], separator: str) -> bool:
    cell = r'"(?:[^"]|"")*"'
    quoted = re.fullmatch(f"{cell}(?:{re.escape(separator)}{cell})*", lines[0].text)
    return bool(quoted and lines[1:2]) and all(map(is_number, lines[1].text.split(separator)))


def read_strings(lines: list[Line]) -> Grid | None:
    """Runs without separators, `+-+-` or `0101`, perhaps with a run number and responses."""
    lines = [line for line in lines if not line.text.startswith("#")]
    sample = list(islice(filter(None, (_exploded(text) for _, text in lines)), 100))
    # Dashes alone are a table's rules, and 100 and 200 are the settings of one factor.
    strings = set(map("".join, sample))
    one_factor = len(strings) == 2 and all(map(str.isdigit, strings))
    if all(len(set(s)) == 1 for s in strings) or (one_factor and len(set("".join(strings))) > 2):
        return None
    width = mode(map(len, sample))
    cut = (_exploded(text) or _other_cells(text.strip(), width) for _, text in lines)
    records = (None if len(c) > width and is_rule(lines, i) else c for i, c in enumerate(cut))
    return Grid(rows_of(zip((number for number, _ in lines), records, strict=True)), spaced=lines)


def _exploded(text: str) -> list[str]:
    text = text.strip()[: 2 * limits.MAX_COLUMNS + 2]
    if match := _DIGITS.fullmatch(text):
        label, levels, responses = match[2], match[1] or match[3], ""
    elif (match := _SIGNS.fullmatch(text)) and not _BESIDE_FACTORS.search(text):
        label, levels, responses = match.groups()
    else:
        return []
    return [*filter(None, [label]), *"".join(levels.split()), *responses.split()]


def _other_cells(text: str, width: int) -> list[str]:
    words = text.split(maxsplit=limits.MAX_COLUMNS)
    for count in (
        () if _BESIDE_FACTORS.search(text) else (1, 2)
    ):  # a run, perhaps numbered, and then a remark
        if len(cells := _exploded(" ".join(words[:count]))) >= max(width, 1):
            return [*cells, *words[count:]]
    if len(words) > 1 and width > 3 and re.fullmatch(f"({_SIGN}|[01]){{{width}}}", words[-1]):
        return [*words[-1], *words[:-1]]  # a run after a title: too long a row, so it is refused
    # A mistyped run is still a run, and `ABCDE` names five factors.
    levels = sum(character in "+-012" + MINUS_SIGNS for character in "".join(words[-1:]))
    if 0 < len(words) < 3 and len(words[-1]) > 2 and 2 * levels >= len(words[-1]):
        return [*words[:-1], *words[-1]]
    if len(text) == width and text.isalpha() and text.isupper():
        return list(text)
    return [text] if 2 * sum(map(is_value, words)) > len(words) else words
