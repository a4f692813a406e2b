"""The values of --columns and --skip-rows."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from qfverify.errors import InputError
from qfverify.formats.factors.columns import Column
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
    return (lambda number: any(number in span for span in spans)) if spans else lambda _: False


def chosen_columns(text: str, columns: list[Column]) -> list[Column]:
    """The columns that `A,B,C`, `2-16` or `A-H` stands for, in that order."""
    try:
        items = [item.strip() for item in next(csv.reader([text], skipinitialspace=True))]
    except csv.Error:
        items = []
    if not items or not all(items):
        raise InputError(f"--columns takes names or numbers, as A,B,C or 2-8, not {quoted(text)}")
    # Numerals are names only if they all are, so that one list never means some of each.
    numerals = {n for item in items if _NUMBERS.fullmatch(item) for n in re.findall(r"\d+", item)}
    headings = [column.heading for column in columns]
    by_position = not all(headings.count(numeral) == 1 for numeral in numerals)

    def find(item: str) -> Column | None:
        if by_position and re.fullmatch("[0-9]{1,9}", item):
            return columns[int(item) - 1] if 0 < int(item) <= len(columns) else None
        found = [column for column in columns if column.heading == item] or [
            column for column in columns if folded(column.factor_name) == folded(item)
        ]
        if len(found) > 1:
            numbers = listed([str(column.number) for column in found])
            raise InputError(f"--columns: columns {numbers} are all {quoted(item)}; use numbers")
        return found[0] if found else None

    def expand(item: str) -> list[Column]:
        if column := find(item):
            return [column]
        for dash in re.finditer("-", item):
            ends = item[: dash.start()].strip(), item[dash.end() :].strip()
            first, last = (find(end) if end else None for end in ends)
            if first and last and first.number <= last.number:
                return columns[first.number - 1 : last.number]
        known = listed([heading for heading in headings if heading])
        raise NoSuchColumn(
            f"--columns: there is no column {quoted(item)}.\n"
            f"Give numbers from 1 to {len(columns)}" + (f", or names: {known}" if known else ".")
        )

    chosen = Counter(column for item in items for column in expand(item))
    if twice := [column.name for column in chosen if chosen[column] > 1]:
        raise InputError(f"--columns names column {listed(twice)} twice")
    return list(chosen)


def columns_flag(chosen: Sequence[Column], columns: list[Column]) -> str:
    """The value of --columns that takes these columns."""
    numbers = sorted(column.number for column in chosen)
    spellings = [ranges(numbers, lambda number: columns[number - 1].name), ranges(numbers)]
    if all(column.heading for column in chosen):
        spellings.insert(0, ",".join(columns[number - 1].name for number in numbers))
    for text in spellings:
        with suppress(InputError):
            plain = text.isprintable() and not text.startswith("-") and len(text) <= 40
            if plain and [column.number for column in chosen_columns(text, columns)] == numbers:
                return text
    return ranges(numbers)
