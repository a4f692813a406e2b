"""How a design stands among all of its size, in the words of the page and of the terminal."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qfverify.report.text import number

if TYPE_CHECKING:
    from qfverify.search.aberration_bound import Standing


def verdict(standing: Standing) -> str:
    if standing.is_least is None:
        return "not settled"
    return "minimum aberration, proved" if standing.is_least else "not minimum aberration"


def reasons(standing: Standing) -> list[str]:
    if standing.miss is None:
        return ["Its wordlength pattern attains the linear programming bound."]
    length, term, least = standing.miss
    missed = (
        f"It first misses the linear programming bound at A{length}, which is {number(term)} "
        f"against {number(least)}."
    )
    if standing.better is None:
        return [missed, "No design need attain that bound, and no better one is known here."]
    rival, (length, term, other) = standing.better
    name = rival if isinstance(rival, str) else "Our design of this size"
    margin = f"A{length} = {number(other)} against {number(term)}"
    return [missed, f"{name} is better, with {margin}."]
