"""How a `Design` shows itself: in one line at a prompt, and as HTML in a notebook."""

from __future__ import annotations

from fractions import Fraction
from html import escape
from itertools import islice
from typing import TYPE_CHECKING

from qfverify.checker.theory.members import Member, vector_names

if TYPE_CHECKING:
    from qfverify.designs.design import Design

_MOST_NAMES, _MOST_DIGITS, _MOST_TERMS = 16, 60, 6
# Showing a design must not start a long search, so a larger one of no family shows no figures.
_QUICK_FACTORS, _QUICK_RUNS = 16, 4096
_PLAIN_NUMBERS = 10**9


def as_text(design: Design, member: Member | None) -> str:
    runs = design.runs
    count = f"{runs:,}" if runs < _PLAIN_NUMBERS else f"2^{runs.bit_length() - 1}"
    parts = [f"{count} runs", f"{design.factors:,} factors"]
    if member is not None:
        for name, vector in zip(vector_names(len(member.vectors)), member.vectors, strict=True):
            digits = "".join(map(str, vector))
            short = digits if len(digits) <= 24 else f"{digits[:10]}...{digits[-10:]}"
            parts.append(f"{name} = [{short}]")
        marks = {"halved by": member.branch_column, "less": member.dropped_column}
        parts += [f"{how} column {column}" for how, column in marks.items() if column is not None]
    return f"<Design: {', '.join(parts)}>"


def as_html(design: Design, member: Member | None) -> str:
    rows = [("Runs", _number(design.runs)), ("Factors", f"{design.factors:,}: {_names(design)}")]
    if member is not None:
        rows += _construction(member)
    if member is not None or (design.factors <= _QUICK_FACTORS and design.runs <= _QUICK_RUNS):
        rows += _figures(design)
    cells = "".join(
        f'<tr><th>{name}</th><td style="text-align:left">{value}</td></tr>' for name, value in rows
    )
    # The classes stop a notebook from reading dollar signs in a name as mathematics.
    return f'<table class="tex2jax_ignore mathjax_ignore">{cells}</table>'


def _names(design: Design) -> str:
    names = [f"<code>{escape(name)}</code>" for name in design.names]
    return ", ".join(names if len(names) <= _MOST_NAMES else [*names[:3], "…", names[-1]])


def _construction(member: Member) -> list[tuple[str, str]]:
    names = [f"<i>v</i><sub>{name[1:]}</sub>" for name in vector_names(len(member.vectors))]
    rows = [("Generator", f"({', '.join(names)}, <i>I</i>) over ℤ<sub>4</sub>")]
    for name, vector in zip(names, member.vectors, strict=True):
        digits = "".join(map(str, vector))
        short = digits if len(digits) <= _MOST_DIGITS else f"{digits[:20]}…{digits[-20:]}"
        rows.append((name, f"[{short}]"))
    marks = {"Branching column": member.branch_column, "Dropped column": member.dropped_column}
    return rows + [(name, str(column)) for name, column in marks.items() if column is not None]


def _figures(design: Design) -> list[tuple[str, str]]:
    analysis = design.analyze(words=0)
    terms = (
        f"<i>A</i><sub>{k}</sub> = {_between(low, high)}"
        for k, (low, high) in enumerate(zip(*analysis.gwlp, strict=True), 1)
        if high
    )
    shown = list(islice(terms, _MOST_TERMS + 1))
    shown[_MOST_TERMS:] = ["…"] * (len(shown) > _MOST_TERMS)
    return [
        ("Resolution", _between(*analysis.resolution) if analysis.resolution else "no words"),
        ("Strength", _between(*analysis.strength)),
        ("Projectivity", _between(*analysis.projectivity)),
        ("Regular", "yes" if analysis.regular else "no"),
        ("Wordlength pattern", ", ".join(shown) or "every term is 0"),
    ]


def _between(low: Fraction | int, high: Fraction | int) -> str:
    return _number(low) if low == high else f"{_number(low)} to {_number(high)}"


def _number(value: Fraction | int) -> str:
    """Exact. A huge power of 2 is written as one."""
    top, bottom = value.numerator, value.denominator
    if bottom == 1:
        huge = top >= _PLAIN_NUMBERS and top.bit_count() == 1
        return f"2<sup>{top.bit_length() - 1}</sup>" if huge else f"{top:,}"
    if bottom >= _PLAIN_NUMBERS and bottom.bit_count() == 1 and (top + 1) % bottom == 0:
        return f"{(top + 1) // bottom:,} − 2<sup>−{bottom.bit_length() - 1}</sup>"
    return f"{top}/{bottom}"
