"""A generator's text, without what files, consoles and word processors add to it.

Every step keeps the line breaks, so that a message can name the line.
"""

import re
import unicodedata

from qfverify.errors import InputError
from qfverify.formats.containers import arrays, decoding, workbook
from qfverify.formats.grid import clean
from qfverify.formats.levels import MINUS_SIGNS
from qfverify.formats.refusals import listed, quoted

MAX_BYTES = 1 << 27

_LOOKALIKES = {"-": MINUS_SIGNS, '"': "“”„", "'": "‘’′", "[": "⎡⎢⎣⎛⎜⎝", "]": "⎤⎥⎦⎞⎟⎠"}
_TO_ASCII = {ord(sign): plain for plain, signs in _LOOKALIKES.items() for sign in signs}
_NOT_ASCII = re.compile(r"[^\t\n -~]")
_PROMPT = re.compile(r"^ *(?:>{1,3}|sage:|julia>|gap>|(?:In|Out) ?\[\d+\](?://\w+)?(?::=|[:=]))")
_MORE_PROMPT = re.compile(r"^ *\.{3,4}:? (?=.*\d)")
_DECORATION = re.compile(r"\s*(?:(?:```|~~~)\w*|[-+|:=\[\] ]*---[-+|:=\[\] ]*|\"?sep=.\"?)\s*")
# After a bracket, `% 4` is a remainder and `// Transpose` is a function.
_COMMENT = re.compile(
    r"/\*(?s:.{0,9999}?)\*/|\(\*(?s:.{0,9999}?)\*\)|#(?![A-Z/0]+[!?]|N/A).*"
    r"|%(?! ?\d+[ ;)]*(?:#|$)).*|//(?! *[A-Z]\w+[ ;]*$).*|^ *//.*",
    re.MULTILINE,
)
_NUMBER = r"(?<![\w.^/:])[-+]?\d(?:\.\d*(?:e[-+]\d+)?)?(?![\w^/:])"
_ENTRIES = re.compile(rf"{_NUMBER}[\s,;&|\"']+{_NUMBER}|(?<![\w./-])[0-3]{{3,}}\W*$")


def of_file(data: bytes) -> str:
    """The text of a file. The cells of a sheet or an array are parted by tabs."""
    data = decoding.unpacked(data)
    if sheets := workbook.read(data, None):
        tables = [g.rows for g in sheets.values() if any(has_entries(row.text) for row in g.rows)]
        tables = tables or [grid.rows for grid in sheets.values() if grid.rows]
    elif found := arrays.read_binary(data, transpose=False):
        tables = [array.runs for array in found]
    else:
        return "\n".join(line.text for line in decoding.decode(data)[0])
    if len(tables) != 1:
        raise InputError(f"it has {len(tables)} sheets or arrays of numbers; a generator needs one")
    lines = {row.number: "\t".join(row.cells) for row in tables[0]}
    return "\n".join(lines.get(number, "") for number in range(1, max(lines) + 1))


def plain(text: str) -> tuple[str, list[str]]:
    """The text without prompts, rules and comments, and a note on comments that look like rows."""
    if len(text) > MAX_BYTES:
        raise InputError(f"the generator is longer than the limit of {MAX_BYTES:,} characters")
    text = "\n".join(text.replace("\r\r\n", "\n").splitlines())
    if not text.isascii():
        text = re.sub(r"[⁰¹²³⁴-⁹ᵀ]+", r"^\g<0>", text)  # or a power would become plain digits
        text = unicodedata.normalize("NFKC", text).translate(_TO_ASCII)
    text = _NOT_ASCII.sub(lambda character: clean(character[0]), text)
    lines = text.split("\n")
    if any(map(_PROMPT.match, lines)):
        lines = [_MORE_PROMPT.sub("", _PROMPT.sub("", line)) for line in lines]
    text = "\n".join("" if _DECORATION.fullmatch(line[:9999]) else line for line in lines)
    if not any(mark in text for mark in "#%/*"):
        return text, []
    comments = (match[0] for match in _COMMENT.finditer(text))
    rows = [comment for comment in comments if has_entries(comment) or "=" in comment]
    return _COMMENT.sub(blank, text), passed_over(rows, "a comment")


def has_entries(line: str) -> bool:
    """Whether the line may be a row of a matrix, or a damaged one."""
    line = line[:1000]
    digits, letters = sum(map(str.isdigit, line)), sum(map(str.isalpha, line))
    return digits > letters or bool(_ENTRIES.search(line))


def passed_over(lines: list[str], what: str) -> list[str]:
    return [f"Passed over as {what}: {listed([quoted(line) for line in lines])}."] if lines else []


def blank(match: re.Match[str]) -> str:
    """What to put in the place of a match so that the lines keep their numbers."""
    return " " + "\n" * match[0].count("\n")


def refusal(match: re.Match[str], cause: str) -> InputError:
    line = match.string.count("\n", 0, match.start()) + 1
    return InputError(f"line {line} of the generator: {cause}")
