"""How much some rows look like a design: the one measure by which everything is found."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from qfverify.formats.grid import Grid, GridRow, Table
from qfverify.formats.levels import Level, is_pattern, is_value, level_of
from qfverify.formats.names import is_legend

_FORMULA = re.compile(r" = |\S [-+] (?:[A-Z]{2}|\w+ [-+] \w)")


class Score(NamedTuple):
    factors: dict[int, frozenset[Level]]
    """The two levels of each column in which both recur, with few other values."""
    few_valued: int
    """How many columns have few values, as those of three levels or of a tiny table do too."""
    clear: bool
    """Two or more factors, in four or more combinations. Little else ever looks like that."""
    formulas: bool
    """The rows would do for a legend or an alias table, whose signs stand between its terms."""


def sample_of(rows: Sequence[GridRow]) -> Sequence[GridRow]:
    stride = 2**31 - 1  # a prime, so no run order keeps step with it
    return rows if len(rows) <= 256 else [rows[i * stride % len(rows)] for i in range(256)]


def score_of(rows: Sequence[GridRow]) -> Score:
    columns = list(zip_longest(*(row.cells for row in sample_of(rows)), fillvalue=""))
    factors, few_valued = {}, 0
    for index, cells in enumerate(columns):
        counts = Counter(level for level in map(level_of, cells) if level is not None)
        if len(counts) < 2 or 2 * counts.total() <= len(cells) or all(map(is_pattern, cells)):
            continue
        (first, most), (second, fewer), *others = counts.most_common()
        if fewer > 1 and (len(others) < 2 or 4 * (most + fewer) >= 3 * counts.total()):
            factors[index] = frozenset({first, second})
        few_valued += index in factors or len(counts) <= max(len(cells) // 2, 2 + (len(cells) > 3))
    combinations = set(zip(*(map(level_of, columns[index]) for index in factors), strict=True))
    formulas = 2 * sum(bool(_FORMULA.search(row.text)) for row in rows[:9]) > len(rows[:9])
    formulas &= not any(i + 1 in factors and "" not in columns[-1] for i in factors)
    return Score(factors, few_valued, len(factors) > 1 and len(combinations) > 3, formulas)


class Block:
    """A table in a grid, judged."""

    def __init__(self, table: Table, grid: Grid) -> None:
        self.table, self.grid, self.score = table, grid, score_of(table.runs)
        runs, width = sample_of(table.runs), table.width
        factors, few_valued, clear, formulas = self.score
        words = {cell for run in runs for cell in run.cells if not is_value(cell)}
        crowded = {word for word in words if _is_crowded(word)}
        whole = sum(len(run.cells) == width and crowded.isdisjoint(run.cells) for run in runs)
        self.well_cut = whole / len(runs)
        # Between two ways of cutting the same lines, and between tables none of which is clear.
        named = len(table.header or ()) > 1 and whole > 0
        self.rank = clear, named, min(few_valued, 2), round(self.well_cut * len(table.runs))
        self.is_legend = is_legend(table.header or runs[0].cells[:1])
        self.grade = clear, not self.is_legend
        self.promise = few_valued * len(table.runs), len(table.runs)
        # Lines of words that look only a little like a design must be much of the file.
        first = runs[0].cells[len(runs) > 2 :]  # a longer table may have labels
        tabular = clear or all(map(is_value, first)) or (named and factors)
        slight = not tabular and 2 * len(runs) < max(len(grid.rows), 3)
        self.is_prose = slight or (formulas and bool(grid.spaced))


def _is_crowded(cell: str) -> bool:
    """Whether the cell shows that its line was cut at the wrong separator."""
    return cell.endswith((",", "|", "&")) or sum(map(is_value, re.split(r"[\s,;|&]+", cell))) > 1
