"""Columns that are no factors because they only repeat what other columns say."""

import re
from itertools import product
from math import comb

import numpy as np

from qfverify.formats.factors.columns import CODINGS, PLUS_MINUS, Column


def products(columns: list[Column]) -> dict[Column, list[Column]]:
    """The columns that are named like interactions, as `AB`, `A:B` and `X1*X2`, with factors."""
    named = {column.heading: column for column in columns if column.two_level}
    found = {}
    for name, column in named.items():
        signed = re.split(r" *[*:×·] *| x ", name)
        parts = signed if signed[1:] else re.findall(r"[^\W\d]\d*|\S", name)
        if len(set(parts)) == len(parts) > 1 and named.keys() >= set(parts):
            found[column] = [named[part] for part in parts]
    return found


def mark(columns: list[Column]) -> None:
    """Give each redundant column its reason for being left out."""
    _mark_table_of_signs(columns)
    free = [column for column in columns if not column.is_bookkeeping and not column.missing]
    _mark_codes([column for column in free if column.two_level])
    for before, column in zip([None, *columns], columns, strict=False):
        # Programs put the number of the whole plot with their other bookkeeping.
        placed = column.heading.upper() == "WP" or (before and before.role and not before.reason)
        if placed and column in free and not column.reason and _numbers_plots(column, free):
            column.reason = "the number of the whole plot, within which a factor is constant"


def _mark_table_of_signs(columns: list[Column]) -> None:
    """Without a column of ones or every interaction, ABC may stand for a fraction's factor D."""
    signs = [column for column in columns if column.levels == PLUS_MINUS]
    found = products(signs)
    ones = [column for column in columns if column.levels == {1} and not column.missing]
    factors, pairs = len(signs) - len(found), sum(len(parts) == 2 for parts in found.values())
    is_complete = factors > 2 and pairs == comb(factors, 2) and len(signs) < len(columns)
    if not found or not (is_complete or any(not column.role for column in ones)):
        return
    if all((np.prod([c.signs() for c in (x, *found[x])], axis=0) == 1).all() for x in found):
        for column in ones:
            column.reason = "the column of the mean in a table of signs"
        for column, parts in found.items():
            column.reason = f"the product of {' and '.join(part.name for part in parts)}"


def _mark_codes(factors: list[Column]) -> None:
    """Factors that are all given twice, real and coded: two columns part the runs alike."""
    halves = {c: c.signs(c.level_of[c.cells[0]]).tobytes() for c in factors}
    for coding, is_coded in product(CODINGS, (True, False)):
        again = [column for column in factors if (column.levels == coding) == is_coded]
        twins = {halves[c]: c for c in factors if (c.levels == coding) != is_coded}
        if 1 < len(again) == len(twins.keys() & map(halves.get, again)):
            for column in again:
                column.reason = f"the factor {twins[halves[column]].name}, given twice"
            return


def _numbers_plots(column: Column, free: list[Column]) -> bool:
    plots = len(column.levels)
    if column.levels != set(range(1, plots + 1)) or not 1 < plots <= len(column.cells) / 2:
        return False
    others = (c for c in free if c.two_level and c.levels != column.levels and not c.reason)
    return any(len(set(zip(column.cells, c.cells, strict=True))) == plots for c in others)
