"""An expression as typed, cut into tokens, with each sign in one spelling."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from qfverify.checker.kernel.syntax import MAX_DEPTH, MAX_DIGITS, MAX_LENGTH, BadSyntax
from qfverify.language.advice import about_character

SPELLINGS = {
    "==": "= ===",
    "!=": r"≠ <> =/= \ne \neq" " =\u0338",
    "<=": r"≤ ⩽ ≦ =< \le \leq \leqslant",
    ">=": r"≥ ⩾ ≧ \ge \geq \geqslant",
    "<": r"\lt",
    ">": r"\gt",
    "≡": r"\equiv",
    "≢": r"\not\equiv" " ≡\u0338",
    "|": r"∣ \mid \vert \lvert \rvert",
    "∤": r"\nmid",
    "←": r":= \leftarrow \gets",
    "mod": r"\mod \bmod",
    "pmod": r"\pmod",
    "ℤ": r"\mathbb{Z}",
    "-": "− – ‐ ‑",
    "*": r"× · ⋅ ∗ \cdot \times",
    "/": "÷ ⁄ ∕",
    "**": "^",
    "%": "%%",
    "//": "%/%",
    "and": r"&& & ∧ \land \wedge",
    "or": r"|| ∨ \lor \vee",
    "!": r"¬ ~ \neg \lnot",
    "in": "%in%",
    "∈": r"\in",
    "∉": r"\notin" " ∈\u0338",
    "implies": r"=> ==> -> --> ⇒ ⟹ → \implies \Rightarrow \to",
    "iff": r"<=> <==> <-> ⇔ ⟺ ↔ \iff \Leftrightarrow",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "{": r"\{",
    "}": r"\}",
    "..": r"... … ⋯ \dots \ldots \cdots",
    "#": r"\#",
    "∀": r"\forall",
    "∃": r"\exists",
}
# The signs that are typed as words, in either case. `exists(` is a call of the plain language.
PHRASES = {
    "∀": r"for\s*(?:all|every|each)",
    "∃": r"for\s+some|(?:there\s+(?:is|exists)|is\s+there|does\s+there\s+exist)"
    r"(?:\s+(?:an?|any|some))?"
    r"|exists(?!\s*\()(?:\s+an?)?",
    "iff": r"if\s+and\s+only\s+if|exactly\s+when",
    "(mod": r"\(\s*\\?b?mod(?:ulo)?(?![A-Za-z])",
    "mod": "modulo",
    "≡": r"(?:is\s+)?congruent\s+to",
    "==": r"equals|is\s+equal\s+to",
    "!=": r"is\s+not\s+equal\s+to|does\s+not\s+equal",
    "<=": r"is\s+at\s+most",
    ">=": r"is\s+at\s+least",
    "<": r"is\s+(?:less|smaller)\s+than",
    ">": r"is\s+(?:greater|larger|more)\s+than",
    "divides": "divides",
    "∤": r"does\s+not\s+divide",
    "integer": r"(?:an?\s+)?(?:integer|whole\s+number)",
    "multiple": r"(?:a\s+)?multiple\s+of|divisible\s+by",
    "implies": r"only\s+if",
    "whenever": r"whenever|provided(?:\s+that)?",
    ":": r"such\s+that|s\.t\.|for\s+which|with|where",
}
# The truth values of the table, as a sentence about the design says them.
_DESIGN = r"(?:D|v|it|the\s+design)\s+"
_HAS = rf"{_DESIGN}(?:has|does\s+not\s+have)\s+(?:the\s+)?"
FLAGS = {
    "regular": rf"{_DESIGN}is\s+(?:not\s+|non-?)?regular",
    "min_aberration": rf"{_HAS}(?:minimum|least)\s+aberration",
    "max_resolution": rf"{_HAS}(?:maximum|best)\s+resolution",
    "max_projectivity": rf"{_HAS}(?:maximum|best)\s+projectivity",
}
SIGNS = {sign: sign for sign in (*SPELLINGS, *"+,()[]:?#")}
SIGNS |= {typed: sign for sign, spellings in SPELLINGS.items() for typed in spellings.split()}
KEYWORDS = ("and", "or", "not", "in", "is", "if", "then", "else", "implies", "iff", "mod", "for")
CLOSING = {"(": ")", "(mod": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉"}
PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ₀₁₂₃₄₅₆₇₈₉", "0123456789-+n0123456789")

_SIGN = "|".join(
    re.escape(sign) + "(?![A-Za-z])" * (sign[0] == "\\" and sign[-1].isalpha())
    for sign in sorted(SIGNS, key=len, reverse=True)
    if not (sign.isalpha() and sign.isascii()) and sign != "(mod"
)
_TOKEN = re.compile(
    r"(?P<gap>\s+|\\[,; \r\n]|\\q?quad(?![A-Za-z]))"
    r"|(?P<article>(?i:the)\s+(?!design\b))"
    r"|(?P<nothing>[$\u200b\ufeff]|\\(?:left|right)(?![A-Za-z])|\.\s*\Z)"
    r"|(?P<exotic>[0-9]+(?:\.[0-9]*)?[eE][-+]?[0-9]+|[0-9]+(?:_[0-9]+)+|0[xob][0-9a-f]+)"
    r"|(?P<number>[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)"
    r"""|(?P<label>["'‘’“”]\w*["'‘’“”])"""
    r"|(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ]+)"
    r"|(?P<sigma>(?:\\sum(?![A-Za-z])(?:\\limits)?|[Σ∑]|(?:sum|\\max|\\min)(?=_[{a-uw-z]))_?)"
    rf"|(?P<flag>(?i:{'|'.join(FLAGS.values())})(?!\w))"
    rf"|(?P<phrase>(?i:{'|'.join(PHRASES.values())})(?!\w)|\(mod(?=\d))"
    rf"|(?P<sign>{_SIGN})"
    r"|(?P<name>[fk]_\{[0-9](?:,? ?[0-9])?\}|\\?[A-Za-z_α-ωϱ][A-Za-z0-9_α-ωϱ₀-₉]*)"
)
_LATEX_TEXT = re.compile(r"(\\(?:text|mbox|mathrm|operatorname)\{)([\w ]*)\}")


class Token(NamedTuple):
    """A number, name, label or sign; or the end of the text."""

    kind: str
    text: str
    column: int
    gap: bool = False  # whether a space stands before it
    typed: str = ""


def tokens(text: str) -> list[Token]:
    """Their brackets are paired."""
    if len(text) > MAX_LENGTH:
        raise BadSyntax(f"longer than the limit of {MAX_LENGTH:,} characters", MAX_LENGTH)
    bare = _LATEX_TEXT.sub(lambda found: f"{' ' * len(found[1])}{found[2]} ", text)
    found = list(_scanned(bare, 0))
    _require_pairs(found)
    return found


def _scanned(text: str, offset: int) -> Iterator[Token]:
    place = 0
    gap = False
    while place < len(text):
        column = offset + place + 1
        found = _TOKEN.match(text, place)
        if not found:
            raise BadSyntax(about_character(text[place], text[:place]), column)
        kind, typed, place = str(found.lastgroup), found[0], found.end()
        if kind == "raised":
            yield Token("sign", "**", column, typed=typed)
            yield Token("sign", "{", column)
            yield from _scanned(typed.translate(PLAIN), column - 1)
            yield Token("sign", "}", column + len(typed))
        elif kind == "flag":
            name = next(x for x, words in FLAGS.items() if re.fullmatch(words, typed, re.I))
            if re.search(r"(?i)\bno[tn]", typed):
                yield Token("sign", "!", column, gap, typed)
            yield Token("name", name, column, gap, typed)
        elif kind not in ("gap", "nothing", "article"):
            yield _token(kind, typed, column, gap)
        gap = kind == "gap" or (gap and kind in ("nothing", "article"))


def _token(kind: str, typed: str, column: int, gap: bool) -> Token:
    text = typed
    if kind == "exotic":
        raise BadSyntax("write a number in plain digits, or as a power such as `10**6`", column)
    if kind == "number" and len(typed) > MAX_DIGITS:
        raise BadSyntax(f"a number has at most {MAX_DIGITS} digits; write a power", column)
    if kind == "number" and re.fullmatch("0[0-9]+", typed):
        raise BadSyntax("write a number without zeros in front or commas inside, as 1000", column)
    if kind == "label":
        text = f'"{typed[1:-1]}"'
    elif kind == "sign":
        text = SIGNS[typed]
    elif kind == "sigma":
        kind, text = "sign", "∑"
    elif kind == "phrase":
        kind = "sign"
        text = next(x for x, words in PHRASES.items() if re.fullmatch(words, typed, re.I))
    elif kind == "name":
        text = re.sub(r"[\\{}, ]", "", typed.translate(PLAIN))
        text = re.sub("[α-ωϱ]", _greek_letter, text)
        if text.lower() in KEYWORDS:
            kind, text = "sign", text.lower()
    return Token(kind, text, column, gap, typed)


def _greek_letter(found: re.Match[str]) -> str:
    """Its name, as LaTeX has it."""
    name = unicodedata.name(found[0]).removesuffix(" SYMBOL").split()[-1].lower()
    return "lambda_" if name == "lamda" else name  # Python keeps `lambda` for itself


def _require_pairs(items: list[Token]) -> None:
    opened: list[Token] = []
    for token in items:
        if token.text in CLOSING:
            opened.append(token)
            if len(opened) >= MAX_DEPTH:
                raise BadSyntax(f"nested deeper than the limit of {MAX_DEPTH}", token.column)
        elif token.text in CLOSING.values():
            opening = opened.pop().text if opened else ""
            if CLOSING.get(opening) != token.text:
                wanted = f"; `{opening}` needs `{CLOSING[opening]}`" if opening else ""
                raise BadSyntax(f"`{token.typed}` closes no bracket{wanted}", token.column)
    if opened:
        raise BadSyntax(f"`{opened[-1].typed}` is never closed", opened[-1].column)
