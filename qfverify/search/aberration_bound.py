"""How a user's design stands among all designs of its size, by aberration."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from qfverify.checker import certificate as checker
from qfverify.checker.errors import Malformed, Rejected
from qfverify.checker.rules import aberration as rule
from qfverify.designs import bound
from qfverify.designs.analysis import Analysis, Pattern
from qfverify.designs.design import Design
from qfverify.errors import InputError, InternalError
from qfverify.search.candidates import Candidate
from qfverify.search.criteria import Criterion
from qfverify.search.figures import pattern_of
from qfverify.search.recommend import recommend
from qfverify.search.request import Request


class Excess(NamedTuple):
    """The first term in which a design's pattern is above another."""

    length: int
    term: Fraction
    other: Fraction


class Better(NamedTuple):
    """A design with less aberration: ours, or another of the user's, by its label."""

    design: Candidate | str
    excess: Excess


@dataclass(frozen=True)
class Standing:
    """`miss` is where the design leaves the bound, if it does."""

    miss: Excess | None
    better: Better | None = None

    @property
    def is_least(self) -> bool | None:
        """Whether it has minimum aberration among all designs; None if that is not settled."""
        if self.miss is None:
            return True
        return False if self.better else None


def standings(designs: Sequence[tuple[str, Analysis]]) -> list[Standing]:
    """One for each labelled design."""
    least: dict[tuple[int, int], tuple[Pattern, str]] = {}
    for label, analysis in designs:
        if not analysis.gwlp.exact:
            raise InputError(f"{label}: --bound needs the whole pattern; raise --work-limit")
        size, own = (analysis.runs, analysis.factors), (analysis.gwlp.low, label)
        least[size] = min(least.get(size, own), own)
    return [_standing(x.runs, x.gwlp.low, *least[x.runs, x.factors]) for _, x in designs]


def certificate(designs: Sequence[Design]) -> tuple[dict[str, object] | None, int]:
    """A checked certificate of as many of these designs as its limits allow, and their number."""
    claims, work, cells = [], 0, 0
    for design in designs:
        cost = rule.work(design.runs, design.factors)
        # A level takes up to 3 bytes, and a weight seldom 100.
        size = 3 * design.runs * design.factors + 100 * design.factors**2
        fits = work + cost <= rule.MAX_WORK and cells + size <= checker.MAX_BYTES
        if fits and design.runs <= rule.MAX_RUNS:
            claims.append(bound.claim(design.to_numpy()))
            work, cells = work + cost, cells + size
    if not claims:
        return None, 0
    head = {"format": checker.FORMAT, "version": checker.VERSION}
    written: dict[str, object] = {**head, "claims": [], "aberration": {"designs": claims}}
    try:
        checker.check(written)
    except (Malformed, Rejected) as error:
        raise InternalError(f"the checker refused our own evidence: {error}") from error
    return written, len(claims)


def _standing(runs: int, pattern: Pattern, rival_pattern: Pattern, rival_label: str) -> Standing:
    miss = bound.first_miss(runs, pattern)
    if miss is None:
        return Standing(None)
    missed = Excess(miss.length, pattern[miss.length - 1], miss.term)
    rival: Candidate | str = rival_label
    ours = _our_design(runs, len(pattern))
    if ours and pattern_of(ours.figures) <= rival_pattern:
        rival, rival_pattern = ours, pattern_of(ours.figures)
    if pattern <= rival_pattern:
        return Standing(missed)
    terms = enumerate(zip(pattern, rival_pattern, strict=True), 1)
    excess = next(Excess(length, own, other) for length, (own, other) in terms if own != other)
    return Standing(missed, Better(rival, excess))


@cache
def _our_design(runs: int, factors: int) -> Candidate | None:
    try:
        request = Request(factors, Criterion.ABERRATION, runs=runs)
    except InputError:  # there is none of this size
        return None
    return recommend(request).chosen
