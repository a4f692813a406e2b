"""How wide a formula of LaTeX will be, so that it can be broken before the margin."""

import re
from collections.abc import Iterable

LINE = 340  # points; the text of LaTeX's article class is 345 wide
BRACE = 32  # what `cases` adds to its two columns, with one indent
INDEX = 0.75  # the size of an index or an exponent
# In points, in a 10pt font and with the space around it. On the whole they err on the wide side.
WIDTHS = {
    r"\\(?:text|mathrm|left|right|frac|not)(?![a-z])|[{}^_$]": 0.0,
    r"\\pmod": 45.0,
    r"\\iff ": 31.0,
    r"\\(?:min|max|sum|Rightarrow|leftarrow|dots) ?": 21.0,
    r"\\(?:[lr]floor|[lr]ceil|rho) ?": 5.5,
    r"\\[a-zA-Z]+ ?|[-+=<>]": 13.4,
    r"[A-Zmw]": 8.6,
    r"[ ijlt().|\[\]]": 3.9,
    r"\\?.": 5.4,
}
TOKEN = re.compile("|".join(f"({pattern})" for pattern in WIDTHS))
STACKED = re.compile(r"\\begin\{(cases|array)\}((?:(?!\\begin).)*?)\\end\{\1\}", re.DOTALL)


def width_of(mathematics: str) -> float:
    """An estimate, in points."""
    while stacked := STACKED.search(mathematics):
        rows = [row.split("&") for row in stacked[2].split(r"\\")]
        widest = [max(column, key=width_of) for column in zip(*rows, strict=True)]
        one_row = r"\quad ".join(widest) + r"\quad "
        mathematics = mathematics[: stacked.start()] + one_row + mathematics[stacked.end() :]
    widths = list(WIDTHS.values())
    groups, previous = [("", 0.0)], ""  # each open group: what stands before it, and its width
    for token in TOKEN.finditer(mathematics):
        width = widths[(token.lastindex or 0) - 1]
        if token[0] == "{":
            groups.append((previous, 0.0))
        elif token[0] == "}":
            before, width = groups.pop()
            width *= INDEX if before in ("^", "_") else 1
        groups[-1] = groups[-1][0], groups[-1][1] + width
        previous = token[0]
    return groups[0][1]


def filled(pieces: Iterable[str], width: float = LINE) -> list[str]:
    """The pieces of one formula, on as few lines as hold them."""
    lines: list[str] = []
    for piece in pieces:
        if lines and width_of(lines[-1] + piece) <= width:
            lines[-1] += piece
        else:
            lines.append(piece)
    return lines
