"""What programs and LaTeX write around the entries of a matrix.

Only what leaves the matrix as it is may be taken away. Any other word or sign could change it, as a
transpose does, and so is refused.
"""

import re
from math import isqrt
from typing import NamedTuple

from qfverify.designs.generators.text import blank, has_entries, passed_over, refusal
from qfverify.errors import InputError
from qfverify.formats.containers import printouts
from qfverify.formats.grid import Line
from qfverify.formats.names import role_of
from qfverify.formats.refusals import quoted


class Shape(NamedTuple):
    """The size that the text declares, as far as it does."""

    rows: int | None = None
    columns: int | None = None


class BareMatrix(NamedTuple):
    text: str
    """Numbers, brackets and separators."""
    shape: Shape
    notes: list[str]


_ONLY_NUMBERS = re.compile(r"[-+0-9 \t\n,;|\[\](){}]*")
_RING = re.compile(
    r"\b(?:Integers|IntegerRing|IntegerModRing|Zmod|ZmodnZ|ResidueClassRing) ?\( ?(\d+) ?\)"
    r"|(?:\\mathbb ?\{Z\}|\bZ)_?\{?(\d+)\b\}?|\b(?:GF|FiniteField|GaloisField) ?\([^()]{1,20}\)"
)
_RING_NAME = re.compile(r"\b\w{1,40} ?:?= ?Z4 ?;|(?<=\[) ?Z4 ?\|")  # `R := Z4;`, and `[Z4 | 1, 0]`
_RING_ARGUMENT = r"(?:(?:ring ?= ?)?[A-Za-z]\w*(?:\(\))?\s*,\s*)?"
_ROWS, _COLUMNS = r"(?P<rows>-1|\d{1,9})", r"(?P<columns>-1|\d{1,9})"
# Each declares a size, and what it holds in `kept` stays.
_SHAPES = [
    rf"\b[Mm]atrix ?(?P<kept>\()\s*{_RING_ARGUMENT}{_ROWS}\s*,\s*{_COLUMNS}\s*,",  # Magma, Sage
    rf"\bmatrix ?(?P<kept>\()\s*{_RING_ARGUMENT}{_ROWS}\s*,",  # Sage
    rf"\bMatrix ?(?P<kept>\()\s*{_RING_ARGUMENT}(?P<side>\d{{1,9}})\s*,",
    rf"\b[RK]?MatrixSpace ?\(\s*{_RING_ARGUMENT}{_ROWS}\s*,\s*{_COLUMNS}\s*\)\s*!?",
    rf"\bLinearCode ?<\s*{_RING_ARGUMENT}{_COLUMNS}\s*\|(?P<kept>[^<>]*)>",  # Magma
    rf"\.reshape\(\(?{_ROWS}, ?{_COLUMNS}\)?\)",  # NumPy
    rf"\bPartition\[(?P<kept>[^\[\]]*),\s*{_COLUMNS}\]",  # Mathematica
    rf"\bnrows ?= ?{_ROWS}",
    rf"\bncols ?= ?{_COLUMNS}",
]
_ASSIGNMENT = re.compile(r"^[ \t$]*\\?[A-Za-z][\w\\{}]{0,40} *(?::=|<-|=|:)", re.MULTILINE)
_CONSTRUCTOR = re.compile(
    r"\b(?:\w{1,9}\.)?(?:(?:as)?array|[Mm]atrix|mat|vector|tensor|u?int\d*|LinearCode|MatrixForm)"
    rf" ?([(\[])\s*{_RING_ARGUMENT}"
)
_OPTION = re.compile(
    r"\b(?:dtype|sparse|ring) ?= ?[\w.'\"]+|// *MatrixForm|% ?4\b|\\pmod ?\{?4\}?|\(mod 4\)"
    r"|\.astype\([\w.]+\)|, ?(?:np\.)?u?int\d*(?=\))"
)
_REMAINDER = re.compile(r"\b[Mm]od([(\[].*), ?4 ?([)\]])", re.DOTALL)
_USE = re.compile(r"(?:\w+ *:?= *)?(?:LinearCode|print)\(\w+\);?|[A-Za-z]\w*;?")
_ENVIRONMENT = r"\{(?:array|tabular|(?:[pbB]?small|[pbB])?matrix\*?)\}"
_LATEX_MATRIX = re.compile(
    rf"\\begin ?{_ENVIRONMENT}(?:\[\w\])?(?:\s*\{{(?:[lcr|@*\s]|\{{[^{{}}]*\}})+\}})?"
    rf"(?P<body>(?:(?!\\begin).)*?)\\end ?{_ENVIRONMENT}",
    re.DOTALL,
)
_LATEX_LAYOUT = re.compile(
    r"\\(?:begin|end)\{(?:equation|align|displaymath|center)\*?\}|\\(?:left|right)\b\.?"
    r"|\\(?:hline|(?:top|mid|bottom)rule|q?quad|displaystyle)\b|\\(?:[hv]?phantom|label)\{[^{}]*\}"
    r"|(?<!\\)\\[\[\],;:!]|[$~]"
)
_ROW_END = re.compile(r"\\\\(?:\[[\d.]+[a-z]{2}\])?|\\cr\b")
_R_LABELS = re.compile(r"^ *\[(\d+),\]", re.MULTILINE)
_FOREIGN = re.compile(r"\.{2,}|[⋮⋯]|\\[lcvd]?dots|(?![eE][-+]\d)[^-+\d.\s,;|\[\](){}][\w.]*")


def bare(text: str) -> BareMatrix:
    if _ONLY_NUMBERS.fullmatch(text) and "[,1]" not in text:
        # A large generator has millions of characters, and each pattern below reads them all.
        return BareMatrix(_without_titles(text)[0], Shape(), [])
    text = _RING_NAME.sub("", _RING.sub(_ring, text))
    text = _without_latex(_joined_columns(text)) if "\\" in text or "&" in text else text
    text, titles = _without_titles(_without_r_labels(_joined_columns(text)))
    if len(names := list(_ASSIGNMENT.finditer(text))) > 1:
        raise refusal(names[1], "a second name is defined; give one matrix, with all its rows")
    text, shape = _without_shape(_ASSIGNMENT.sub("", text))
    if re.search("[A-Za-z%]", text):
        text = _REMAINDER.sub(r"\1\2", text, count=1)
        if "rbind" in text:
            text = re.sub(r"\b(?:rbind|c)\(", "(", text)
        text = _CONSTRUCTOR.sub(lambda call: call[1] + blank(call), _OPTION.sub("", text))
    if "'" in text and (transposed := re.match(r"[^']*[\])]\.?'", text)):
        raise InputError(f"the generator is transposed by the ' in {quoted(transposed[0][-20:])}")
    text = re.sub(r"[\"'`]|(?<=[\])}]) ?\.(?=\s*$)", "", text)
    if "[" in text:  # MATLAB and Magma say so when a line goes on
        text = re.sub(r"(?<=[\d,;]) *(?:\.\.\.|\\) *\n", " \v", text)
    if foreign := _FOREIGN.search(text):
        raise refusal(foreign, _why_foreign(foreign[0]))
    return BareMatrix(text, shape, passed_over(titles, "text"))


def _ring(ring: re.Match[str]) -> str:
    if (ring[1] or ring[2]) != "4":
        raise refusal(ring, f"{quoted(ring[0])} is not Z4, the integers modulo 4")
    return "Z4"


def _why_foreign(word: str) -> str:
    if word.startswith(("..", "⋮", "⋯")) or word.endswith("dots"):
        return f"{quoted(word)} stands for entries that were not printed; give them all"
    return (
        f"cannot read {quoted(word)}. Nothing is computed, so write out each entry as 0, 1, 2 or 3,"
        ' as in "1 0 1 2; 0 1 3 1"'
    )


def _without_latex(text: str) -> str:
    """A matrix becomes `[1, 0; 0, 1]`. A vertical tab stands for a line break that ends no row."""

    def rows(body: str) -> str:
        # Between double quotes, a shell makes one backslash of two.
        ended, count = _ROW_END.subn(";", body)
        ended, count = (ended, count) if count else re.subn(r"\\(?=[\s\d-])", ";", body)
        ended = re.sub(r"\{\s*(-?)\s*(\d)\s*\}|(-) +(\d)", r" \1\2\3\4 ", ended).replace("&", ",")
        return ended.replace("\n", "\v") if count else ended

    text = _LATEX_LAYOUT.sub(" ", text)
    text = _LATEX_MATRIX.sub(lambda matrix: f"[{rows(matrix['body'])}]", text)
    return rows(text) if "&" in text else text


def _joined_columns(text: str) -> str:
    """MATLAB prints a wide matrix in parts, each under a heading such as `Columns 1 through 13`."""
    if "Column" not in text:
        return text
    lines, faults = printouts.restored([Line(*line) for line in enumerate(text.split("\n"), 1)])
    if faults:
        raise InputError(str(faults[min(faults)]))
    joined = "\n".join(line.text for line in lines)
    return re.sub(r"(?m)^ *Columns? \d+( (through|and) \d+)?:? *$", "", joined)


def _without_r_labels(text: str) -> str:
    """R prints `[,1] [,2]` over the columns and `[1,]` before a row, again if it wraps them."""
    if "[,1]" not in text:
        return text
    for expected, label in enumerate(_R_LABELS.finditer(text), 1):
        if label[1] != str(expected):
            raise refusal(label, "R has wrapped the columns; print it with options(width = 10000)")
    return re.sub(r"\[,\d+\]", "", _R_LABELS.sub("", text))


def _without_titles(text: str) -> tuple[str, list[str]]:
    """Take away whole lines of words above and below the matrix."""
    lines, titles = text.split("\n"), []
    for is_above in (True, False):
        for index in range(len(lines)) if is_above else reversed(range(len(lines))):
            line = lines[index].strip(" \t,;")
            if not _is_title(line, is_above=is_above):
                break
            first, *others = re.split(r"[\t,;|]", lines[index].strip("| ").replace('"', ""))
            if is_above and line and others and all(others) and (not first or role_of(first)):
                raise InputError(
                    f"line {index + 1} of the generator: the header says that the first column"
                    " labels the rows; delete that column and the header"
                )
            titles += [line] if line and not _ASSIGNMENT.fullmatch(line) else []
            lines[index] = ""
    return ("\n".join(lines), titles) if any(lines) else (text, [])


def _is_title(line: str, *, is_above: bool) -> bool:
    if not line or "Linear Code over" in line:  # Magma's heading starts with the code's size
        return True
    if "[" in line or not re.search(r"[^\W\d]", line):
        return False
    closed = all(line.count(a) == line.count(b) for a, b in ("()", "[]", "{}"))
    words = re.sub(r"\b\d{1,4}[-/.:]\d\d?[-/.:]\d{2,4}", "", line)  # a date or a time is no row
    if not closed or has_entries(words):
        return False
    # Below the matrix, a statement could still change it.
    return is_above or bool(_USE.fullmatch(line) or re.fullmatch(r"\w[^=]* [^=]*", line))


def _without_shape(text: str) -> tuple[str, Shape]:
    declared: dict[str, int] = {}
    for pattern in _SHAPES if re.search("[A-Za-z]{3}", text) else ():
        if match := re.search(pattern, text):
            parts = match.groupdict()
            text = text[: match.start()] + parts.pop("kept", "") + text[match.end() :]
            declared |= {name: int(size) for name, size in parts.items() if size != "-1"}
    if side := declared.pop("side", None):
        entries = len(re.findall(r"(?<![\w.])\d", text))
        if isqrt(entries) != side or side * side != entries:
            raise InputError(
                f"in Matrix(..., {side}, [...]), Magma takes {side} for the number of columns and"
                " Sage for the number of rows; give both numbers, the rows first"
            )
        declared["rows"] = side
    return text, Shape(**declared)
