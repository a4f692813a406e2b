"""The page that `analyze --out` writes: figures, wordlength pattern and aliasing of each design."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import PurePath
from typing import NamedTuple

from qfverify.designs.analysis import Analysis, Bounds
from qfverify.designs.design import Design
from qfverify.errors import InputError
from qfverify.report.aberration_bound import reasons, verdict
from qfverify.report.comparison import Comparison
from qfverify.report.render.aliasing import COLOURS, SHADES, Aliasing, aliasing_of
from qfverify.report.render.pages import page
from qfverify.report.text import figure, number

MOST_DESIGNS = 12  # shown in full; the ranking has all
MOST_TERMS, MOST_NAMES = 128, 200
MOST_RUNS = 1 << 20  # of a design whose picture is drawn


class Term(NamedTuple):
    """A term of a wordlength pattern, and its bar in per cent of the longest."""

    length: int
    bounds: Bounds[Fraction]
    bar: int


def design_page(comparison: Comparison, designs: Sequence[Design]) -> str:
    """`designs` are those of the comparison's entries, in the same order."""
    labels = _without_folders([entry.label for entry in comparison.entries])
    entries = [replace(entry, label=labels[entry.label]) for entry in comparison.entries]
    rows = zip(comparison.ranks, entries, designs, strict=True)
    return page(
        "design.html",
        comparison=comparison,
        ranked=sorted(rows, key=lambda row: row[0]),
        figure=figure,
        number=number,
        verdict=verdict,
        reasons=reasons,
        terms=_terms,
        lists_all=_lists_all,
        aliasing_of=_aliasing,
        shades=[(colour, Fraction(k, SHADES)) for k, colour in enumerate(COLOURS)],
        MOST_DESIGNS=MOST_DESIGNS,
        MOST_NAMES=MOST_NAMES,
        MOST_TERMS=MOST_TERMS,
    )


def _without_folders(labels: Sequence[str]) -> dict[str, str]:
    """The page is sent to others, so a file keeps only the folders that tell it from a namesake."""
    paths = {label: PurePath(label).parts for label in labels}
    distinct, short = set(paths.values()), {}
    for depth in range(max(map(len, distinct)), 0, -1):
        tails = Counter(parts[-depth:] for parts in distinct)
        for label, parts in paths.items():
            if tails[parts[-depth:]] == 1:
                short[label] = str(PurePath(*parts[-depth:]))
    return short


def _terms(analysis: Analysis) -> list[Term]:
    longest = max(analysis.gwlp.low) or 1
    pattern = enumerate(zip(*analysis.gwlp, strict=True), 1)
    return [Term(k, Bounds(low, high), 100 * low // longest) for k, (low, high) in pattern if high]


def _lists_all(analysis: Analysis) -> bool:
    """Whether every one of the shortest words is listed."""
    length = len(analysis.shortest[0].columns)
    total = sum(kind.number for kind in analysis.words if kind.length == length)
    return analysis.counted_to >= length and total == len(analysis.shortest)


def _aliasing(design: Design) -> Aliasing | None:
    """None if the design is too large to be written out."""
    try:
        return aliasing_of(design.to_numpy()) if design.runs <= MOST_RUNS else None
    except InputError:
        return None
