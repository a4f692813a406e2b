"""The values of --columns and --skip-rows."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from qfverify.errors import InputError
from qfverify.formats.levels import folded
from qfverify.formats.refusals import Refusal, listed, quoted, ranges

_NUMBERS = re.compile(r"([0-9]{1,9})(?:\s*-\s*([0-9]{1,9}))?")


class NoSuchColumn(Refusal):
    """Another table in the file may have it."""


def skipped_rows(text: str | None) -> Callable[[int], bool]:
    """The test for a row's number that `3,10-12` stands for."""
    spans = []
    for item in text.split(",") if text is not None else ():
        match = _NUMBERS.fullmatch(item.strip())
        if not match or not 0 < int(match[1]) <= int(match[2] or match[1]):
            raise InputError(f"--skip-rows takes row numbers such as 3,10-12, not {quoted(item)}")
        spans.append(range(int(match[1]), int(match[2] or match[1]) + 1))
    return lambda number: bool(spans) and any(number in span for span in spans)


def chosen_columns(text: str, headings: Sequence[str]) -> list[int]:
    """The numbers of the columns that `A,B,C`, `2-16` or `A-H` stands for, in that order."""
    try:
        items = [item.strip() for item in next(csv.reader([text], skipinitialspace=True))]
    except csv.Error:
        items = []
    if not items or not all(items):
        raise InputError(f"--columns takes names or numbers, as A,B,C or 2-8, not {quoted(text)}")
    # Numerals are names only if they all are, so that one list never means some of each.
    numerals = {n for item in items if _NUMBERS.fullmatch(item) for n in re.findall(r"\d+", item)}
    by_position = not all(headings.count(numeral) == 1 for numeral in numerals)
    names = {number: heading or f"X{number}" for number, heading in enumerate(headings, 1)}

    def find(item: str) -> int | None:
        if by_position and re.fullmatch("[0-9]{1,9}", item):
            return int(item) if int(item) in names else None
        found = [number for number, heading in enumerate(headings, 1) if heading == item]
        found = found or [number for number, name in names.items() if folded(name) == folded(item)]
        if len(found) > 1:
            raise InputError(f"--columns: columns {ranges(found)} are {quoted(item)}; use numbers")
        return found[0] if found else None

    def expand(item: str) -> range:
        ends = [(item[: dash.start()], item[dash.end() :]) for dash in re.finditer("-", item)]
        for start, end in [(item, item), *ends]:
            first, last = find(start.strip()), find(end.strip())
            if first and last and first <= last and start and end:
                return range(first, last + 1)
        known = listed([heading for heading in headings if heading])
        raise NoSuchColumn(
            f"--columns: there is no column {quoted(item)}.\n"
            f"Give numbers from 1 to {len(names)}" + (f", or names: {known}" if known else ".")
        )

    chosen = Counter(number for item in items for number in expand(item))
    if twice := [names[number] for number in chosen if chosen[number] > 1]:
        raise InputError(f"--columns names column {listed(twice)} twice")
    return list(chosen)


def columns_flag(numbers: list[int], headings: Sequence[str]) -> str:
    """The value of --columns that takes these columns: by their names, if that is short."""
    names = ",".join(headings[number - 1] for number in numbers)
    for text in (names, ranges(numbers, lambda number: headings[number - 1])):
        with suppress(InputError):
            plain = text.isprintable() and not text.startswith("-") and len(text) <= 40
            if plain and chosen_columns(text, headings) == numbers:
                return text
    return ranges(numbers)
