"""Words for report.tex: those of a user stay text, and the symbols in ours become mathematics."""

import re
from collections.abc import Iterator

from qfverify.report.content.wording import plain

LONGEST_WORD = 24
ESCAPES = {c: "\\" + c for c in "#%&_{}"} | {"“": "``", "”": "''", "’": "'", "–": "--"}
# Braces keep these from forming ligatures, or from being read as an optional argument.
ESCAPES |= {c: f"{{{c}}}" for c in "[]*`"} | {"<": "$<$", ">": "$>$", "|": "$|$"}
ESCAPES |= {c: rf"\texttt{{\char{ord(c)}}}" for c in '\\^~"$'}
# Beyond ASCII, the default fonts have these accented letters.
LETTERS = re.compile(r"[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]")
FUNCTIONS = r"\b(?:weight|odd|index|min|max|sum)(?=\()"
# Signs, numbers and single letters; but not the (d) of a theorem's part.
SYMBOLS = re.compile(r"(?!\d*\([a-z]\)[,.]?$)(?:[-+=<>*/^_(),.\d]|[A-Za-z](?![A-Za-z]))+")
SIGNS = ("+", "-", "=", "<", ">", "<=", ">=")


def text(words: str) -> str:
    """Users' text, with no command left in it."""
    return " ".join(map(_word, plain(words).split(" ")))


def _word(word: str) -> str:
    """A very long one may be broken anywhere."""
    signs = [ESCAPES.get(c) or (c if LETTERS.match(c) else f"{{[U+{ord(c):04X}]}}") for c in word]
    if "--" in word:
        signs = ["{-}" if sign == "-" else sign for sign in signs]
    unbroken = max(map(len, "".join(signs).split("-")))
    return (r"\allowbreak{}" if unbroken > LONGEST_WORD else "").join(signs)


def prose(words: str) -> str:
    """One of our own sentences."""
    written = []
    for run in _runs(plain(words).replace("`", "").split(" ")):
        symbols = run.rstrip(",.:;")
        if _is_symbols(symbols.split(" ")[0]) and re.search(r"[A-Za-z]\d|[b-zB-Z=^(]", symbols):
            written.append(f"${_mathematics(symbols)}${run[len(symbols) :]}")
        else:
            written.append(text(run))
    return " ".join(written)


def _is_symbols(word: str) -> bool:
    bare = re.sub(f"{FUNCTIONS}|rho", "x", word.rstrip(":;"))
    return SYMBOLS.fullmatch(bare) is not None


def _runs(words: list[str]) -> Iterator[str]:
    """Each word alone, but those of one formula together."""
    run = ""
    for word in words:
        is_open = run.count("(") > run.count(")") or run.endswith(SIGNS) or word in SIGNS
        if run and is_open and _is_symbols(word) and _is_symbols(run.split(" ")[-1]):
            run += f" {word}"
        else:
            yield from [run] * bool(run)
            run = word
    yield run


def _mathematics(symbols: str) -> str:
    symbols = re.sub(r"\^(?:\(([^)]+)\)|(-?\w+))", r"^{\1\2}", symbols)
    symbols = re.sub(r"(\((?:[^()]|\([^()]*\))*\)|\w+)//(\d+)", r"\\lfloor \1/\2\\rfloor", symbols)
    symbols = re.sub(r"([A-Za-z])(\d+)", r"\1_{\2}", symbols)
    symbols = re.sub(FUNCTIONS, r"\\mathrm{\g<0>}", symbols)
    symbols = re.sub(r"(?<=\d)\*(?!\d)", "", symbols)
    symbols = re.sub(r"\*|(?<=[a-z])\.(?=[a-z])", r"\\cdot ", symbols)
    return symbols.replace(">=", r"\ge").replace("<=", r"\le").replace("rho", r"\rho")
