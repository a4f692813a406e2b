"""Regular designs as textbooks and programs write them.

Generators are equations, `E=ABC F=-BCD` or `5=123`. A defining relation is `I=ABCE=-BCDF`. pyDOE
and MATLAB list a word for each column: `a b c -ab bc`.
"""

import re
from collections.abc import Iterable
from math import prod
from typing import NamedTuple

from qfverify.designs.codes import MAX_FACTORS
from qfverify.designs.generators.text import has_entries, passed_over
from qfverify.designs.letters import NAME, Generator, RegularDesign, letters, places_of
from qfverify.errors import InputError, brief

_MAX_TEXT = 100_000
_TIMES = "[*·×:.]"
_EQUATION_IN_DIGITS = re.compile(r"(?<![\w{\[])(?:I|\d+)[ $}]*=[ $]*[-+±]? ?\d|^\W*\w+=\d+\W*$")
_COLUMNS_IN_DIGITS = re.compile(r"\s*1[ ,]+2(?:[ ,]+-?[1-9]+)*[ ,]+-?[1-9]{2,}\s*")
_NUMBER = re.compile(r"(?:^|[\[({&=;,])[\s\"']*[-+]?\d", re.MULTILINE)
_SUBSCRIPT = re.compile(r"_\{(\d+)\}|_(\d+)")
_LABEL = re.compile(
    r"^[A-Za-z ]*[a-z]{4}:\s|\b(?:\w+\.)?fracfact\b|^\w+ *=(?= *[\"'{]| *\S*fracfact)"
)
_MARKUP = re.compile(
    r"\\(?:math(?:bf|rm|it)|text\w*|bm|q?quad)\b|\\[\\,;()\[\] ]|[$&{}\[\]\"'`]"
    r"|(?<![=\s]) +and(?= [^=]{1,20}=)"
)


class RegularGenerators(NamedTuple):
    """A regular design as it was typed. The notes say how anything ambiguous was read."""

    design: RegularDesign
    names: tuple[str, ...]
    notes: tuple[str, ...]


class _Word(NamedTuple):
    sign: int
    names: list[str]


def are_words(text: str) -> bool:
    """Whether a generator is written in words, and not as a matrix over Z4."""
    start = _SUBSCRIPT.sub("", text[:_MAX_TEXT])
    if _EQUATION_IN_DIGITS.search(start) or _COLUMNS_IN_DIGITS.fullmatch(start):
        return True
    if re.search(r"\b[A-Z] ?= ?-?[A-Z]{2,}\b", start) and not re.search(r"[\[{&]", start):
        return True
    has_numbers = _NUMBER.search(start) or any(
        map(has_entries, re.sub(NAME, "", start).split("\n"))
    )
    return bool(re.search("[A-Za-z]", start)) and not has_numbers


def read(text: str) -> RegularGenerators:
    if len(text) > _MAX_TEXT:
        raise InputError(f"the generators are longer than the limit of {_MAX_TEXT:,} characters")
    lines = [_plain(line) for line in text.split("\n")]
    titles = [line for line in lines if _is_title(line)] if len(lines) > 1 else []
    notes = passed_over(titles, "text")
    text = " ".join(" ".join(line for line in lines if line not in titles).split())
    if "±" in text:
        notes.append("Each ± is read as +. The signs change no figure.")
    text = re.sub(r"(?<=[^ ,;]) ?([=*·×:]) ?", r"\1", text.replace("±", "+"))
    if re.fullmatch(r"I( ?[-+] ?[A-Z]+)+", text):  # as Minitab prints the defining relation
        text = re.sub(" ?([-+])", r"=\1", text)
    items = re.findall("[^ ,;]+", re.sub("([-+]) ", r"\1", text)) or [text]
    found = _of_equations(_equations(items)) if "=" in text else _of_columns(items)
    return found._replace(notes=(*notes, *found.notes))


def _plain(line: str) -> str:
    line = _SUBSCRIPT.sub(r"\1\2", _LABEL.sub("", line.strip()))
    line = line.replace("\\pm", "±").replace("\\cdot", "·").replace("\\times", "×")
    line = re.sub(r"\((?!\d\d\))|(?<!\(\d\d)\)", " ", _MARKUP.sub(" ", line))
    line = re.sub(r"(?<=[A-Za-z]\d) (?=[A-Za-z]\d+\b(?! ?=))", "", line) if "=" in line else line
    return line.strip(" \t,;").removesuffix(".")


def _is_title(line: str) -> bool:
    """Whether the line has a word of prose, which no product of factors looks like."""
    return "=" not in line and bool(re.search(r"\b[A-Z][a-z]{3,}\b", line))


def _word(text: str, item: str, *, in_digits: bool, numbers: bool = False) -> _Word:
    """`numbers` says that the word's digits spell whole numbers, and not a factor each."""
    name = "[1-9][0-9]?" if numbers else r"\(\d\d\)|[1-9]" if in_digits else NAME
    if not re.fullmatch(f"[-+]?(?:I|(?:{name})(?:{_TIMES}?(?:{name}))*+)", text):
        raise InputError(
            f"cannot read the generator {brief(item)}: write words as in "
            '"E=ABC F=-BCD", "I=1235" or "a b c abc", or rows over Z4 as in "1100 1010"'
        )
    names = [name.strip("()") for name in re.findall(f"{name}|I", text)]
    return _Word(-1 if text[0] == "-" else 1, names)


def _check_distinct(names: list[str], item: str) -> None:
    if len(set(names)) < len(names):
        raise InputError(f"the generator {brief(item)} has the same factor twice")


def _of_columns(items: list[str]) -> RegularGenerators:
    """A letter alone is a basic factor, and any other word is a product of those."""
    in_digits = not re.search("[A-Za-z]", "".join(items))
    columns = [_word(item, item, in_digits=in_digits) for item in items]
    if len(columns) > MAX_FACTORS:
        raise InputError(f"there are more words than the limit of {MAX_FACTORS:,} factors")
    basic: dict[str, int] = {}
    for place, column in enumerate(columns):
        if len(column.names) == 1:
            basic.setdefault(column.names[0], place)
    # MATLAB tells a from A, and pyDOE does not. So they differ only if both stand alone.
    places = {name.swapcase(): place for name, place in basic.items()} | basic
    generators = []
    for place, (item, column) in enumerate(zip(items, columns, strict=True)):
        if unknown := [name for name in column.names if name not in places]:
            raise InputError(
                f"cannot read the generator {brief(item)}: {unknown[0]} is not among the columns."
                ' List every column, as in "a b c abc", or write equations, as in "D=ABC"'
            )
        product = sorted(places[name] for name in column.names)
        _check_distinct(list(map(str, product)), item)
        if product != [place]:
            sign = column.sign * prod(columns[factor].sign for factor in product)
            generators.append(Generator(place, sign, tuple(product)))
    design, names = RegularDesign(len(columns), tuple(generators)), letters(len(columns))
    note = f"Read as a word for each column. The columns are named {names[0]} to {names[-1]}."
    return RegularGenerators(design, names, (note,))


def _equations(items: list[str]) -> list[list[_Word]]:
    text = " ".join(items)
    in_digits = bool(re.search(r"\d", text)) and not re.search(r"[A-HJ-Za-z]|I\d", text)
    # Once there is a factor 10, a number on the left or between signs of product is one factor.
    past_nine = in_digits and bool(re.search(r"(?<![\d(])10(?!\d)", text))
    equations = []
    for item in items:
        written = item.split("=") if "=" in item else [item, ""]
        sides: list[_Word] = []
        for side in written:
            is_whole = (not sides and len(side) == 2) or re.search(_TIMES, side) is not None
            sides.append(_word(side, item, in_digits=in_digits, numbers=past_nine and is_whole))
        for other in sides[1:]:
            _check_distinct(sides[0].names + other.names, item)
        equations.append(sides)
    return equations


def _of_equations(equations: list[list[_Word]]) -> RegularGenerators:
    defined = [sides[0].names[0] for sides in equations if len(sides[0].names) == 1]
    notes = []
    used = {name for sides in equations for side in sides for name in side.names}
    identity = "I" if any(name[0].isupper() for name in used) else "i"
    if identity in used and _is_factor(identity, equations, defined):
        notes.append(f"{identity} is read as a factor, and not as the identity.")
    elif identity in used:
        notes.append(f"{identity} is read as the identity of a defining relation.")
        used.remove(identity)
    if twice := next((name for name in defined if name in used and defined.count(name) > 1), None):
        raise InputError(f"{twice} has two generators; give each factor at most one")
    names = _factors(used)
    if unused := [name for name in names if name not in used]:
        listed = ", ".join(unused) if len(unused) <= 12 else f"{len(unused)} more factors"
        notes.append(f"In no generator, and so taken as basic: {listed}.")
    return RegularGenerators(_solved(equations, names), names, tuple(notes))


def _is_factor(identity: str, equations: list[list[_Word]], defined: list[str]) -> bool:
    """Whether I stands in a product, or has a generator as the letter before it has."""
    products = (side.names for sides in equations for side in sides if len(side.names) > 1)
    return chr(ord(identity) - 1) in defined or any(identity in names for names in products)


def _factors(used: set[str]) -> tuple[str, ...]:
    """Every factor up to the last that is named."""
    prefixes = {name.rstrip("0123456789") for name in used}
    order: Iterable[str]
    if len(prefixes) == 1 and all(name[-1].isdigit() for name in used):
        (prefix,) = prefixes
        order = [f"{prefix}{number}" for number in range(1, MAX_FACTORS + 1)]
    else:
        order = list(letters(MAX_FACTORS))
        for letter in sorted(used & {"I", "i"}):
            order.insert(order.index(chr(ord(letter) + 1)), letter)
        if all(name.islower() for name in used):
            order = [name for name in order if name.islower()]
    places = {name: place for place, name in enumerate(order)}
    if unknown := sorted(used - set(places)):
        raise InputError(f"{unknown[0]} is not a factor: they are A, B, C, ... or X1, X2, X3, ...")
    return tuple(places)[: max(places[name] for name in used) + 1]


def _solved(equations: list[list[_Word]], names: tuple[str, ...]) -> RegularDesign:
    """Gaussian elimination. An equation is solved for the factor on its left, or else its last."""
    bits = {name: 1 << place for place, name in enumerate(names)}
    solved: dict[int, tuple[int, int]] = {}  # for each generated factor, its word and sign
    for first, *others in equations:
        left = sum(bits.get(name, 0) for name in first.names)
        for other in others:
            word = left ^ sum(bits.get(name, 0) for name in other.names)
            sign = first.sign * other.sign
            for place in places_of(word):
                known_word, known_sign = solved.get(place, (0, 1))
                word, sign = word ^ known_word, sign * known_sign
            if not word and sign < 0:
                raise InputError("the signs of the generators contradict each other")
            if word:
                factor = (word & left or word).bit_length() - 1
                for place, (known_word, known_sign) in solved.items():
                    if known_word >> factor & 1:
                        solved[place] = (known_word ^ word, known_sign * sign)
                solved[factor] = (word, sign)
    generators = (
        Generator(place, sign, places_of(word ^ 1 << place))
        for place, (word, sign) in sorted(solved.items())
    )
    return RegularDesign(len(names), tuple(generators))
