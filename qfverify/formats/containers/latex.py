"""LaTeX tables and matrices, with or without their surrounding environment."""

import re
from collections.abc import Iterator
from statistics import mode

from qfverify.formats import limits
from qfverify.formats.grid import Grid, Line, Record, rows_of

_ENVIRONMENT = r"\{(?:tabular[x*]?|longtable|array|(?:small|[pbBvV])?matrix)\}"
_ARGUMENT = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_BEGIN = re.compile(
    rf"\\begin(?:\{{tabular[x*]\}}{_ARGUMENT}|\{{(?:tabular|longtable|array)\}})"
    rf"(?:\[\w\])?\s*{_ARGUMENT}|\\begin{_ENVIRONMENT}"
)
_END = re.compile(rf"\\end{_ENVIRONMENT}")
_ROW_END = re.compile(r"\\\\\*?(?:\[[^\]\n]{0,20}\])?|\\cr\b|\\tabularnewline")
_UNSEEN = re.compile(
    r"\\(?:[hv]?phantom|[hv]space\*?|cline|cmidrule(?:\(\w*\))?|noalign|label|caption|rowcolor"
    rf"|cellcolor|textcolor|color|multirow{_ARGUMENT})(?:\[\w*\])?{_ARGUMENT}"
    r"|\\addlinespace(?:\[[^\]]{0,20}\])?"
)
_SPAN = re.compile(rf"\\multicolumn\{{([0-9]{{1,4}})\}}{_ARGUMENT}")
_SYMBOLS = {"textminus": "-", "textendash": "-", "minus": "-", "plus": "+", "times": "×", "pm": "±"}


def read(lines: list[Line]) -> Grid | None:
    joined = (text.replace("\\,", "") for _, text in lines if "&" in text)
    if not any("\\\\" in text or not re.search(r'[,;\t"]', text) for text in joined):
        return None
    in_environment = any("\\begin" in text and _BEGIN.search(text) for _, text in lines)
    return Grid(rows_of(_records(lines, in_environment)))


def plain(cell: str) -> str:
    """The text that a cell's markup prints."""
    if not re.search(r"[\\${}~]|--", cell):
        return cell
    cell = re.sub(r"\\[lcvd]?dots", "...", cell)
    cell = re.sub(r"\\([A-Za-z]+)", lambda command: _SYMBOLS.get(command[1], ""), cell)
    cell = re.sub(r"\\[,;:! ()]|(?<!\\)[${}]|\\(?=[%&_#$])", "", cell.replace("~", " "))
    return re.sub("-{2,3}", "-", cell)


def _records(lines: list[Line], in_environment: bool) -> Iterator[Record]:
    """Rows end at `\\\\`, so one may take several lines. It has the number of its first."""
    by_line = not in_environment and not any(_ROW_END.search(text) for _, text in lines)
    inside = not in_environment
    counts = [count for _, text in lines[:200] if (count := text.count("&"))]
    usual = mode(counts) if counts else None
    start = 0
    pending: list[str] = []
    for number, text in lines:
        text = re.sub(r"(?<!\\)%.*", "", text)
        for part in re.split(f"({_BEGIN.pattern}|{_END.pattern}|{_ROW_END.pattern})", text):
            begins, ends = _BEGIN.fullmatch(part), _END.fullmatch(part)
            if begins or ends or _ROW_END.fullmatch(part):
                if pending:
                    yield start, _cells(" ".join(pending))
                pending = []
                if begins or ends:
                    inside = bool(begins)
                    yield number, []
            elif inside and (pending or plain(_UNSEEN.sub("", part)).strip()):
                if len(pending) == 1 and _are_two_rows(pending[0], part, usual):
                    yield start, _cells(pending.pop())
                start = start if pending else number
                pending.append(part)
        if by_line:
            yield number, _cells(" ".join(pending))
            pending = []
    yield start, _cells(" ".join(pending))


def _are_two_rows(above: str, below: str, usual: int | None) -> bool:
    """Whether a row's end was forgotten: both lines are full, and no `&` joins them."""
    if not above.count("&") == below.count("&") == usual:
        return False
    return bool(_cells(above)[-1].strip() and _cells(below)[0].strip())


def _cells(row: str) -> list[str]:
    cells: list[str] = []
    for cell in re.split(r"(?<!\\)&", _UNSEEN.sub("", row), maxsplit=limits.MAX_COLUMNS):
        span = _SPAN.search(cell)
        cells += [plain(_SPAN.sub("", cell)), *[""] * (int(span[1]) - 1 if span else 0)]
        limits.check_size(1, len(cells))
    return cells
