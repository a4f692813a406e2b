"""The design to run, its rivals, and exactly what is known of how good it is."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from math import comb, floor
from typing import Literal

from qfverify.designs import bound
from qfverify.designs.analysis import Pattern
from qfverify.designs.letters import RegularDesign, letters
from qfverify.errors import InputError
from qfverify.search import candidates, optimal
from qfverify.search.budget.constructions import Replicated
from qfverify.search.budget.stored import MAX_RUNS
from qfverify.search.candidates import Candidate, Size
from qfverify.search.criteria import Criterion
from qfverify.search.figures import Figures
from qfverify.search.frontier import table
from qfverify.search.frontier.table import Known
from qfverify.search.request import BUDGETS, Request

# Past this, and past a budget of runs, the linear programs would take seconds.
_BOUNDED_FACTORS = 40


class Proof(StrEnum):
    """Why no design of the size is better."""

    NO_WORDS = "no words"
    ONE_WORD = "one word"
    CLAIMS = "claims"
    FRONTIER = "frontier"
    BOUND = "bound"


@dataclass(frozen=True)
class Recommendation:
    """`rivals` are all the candidates that were compared, `chosen` and `regular` among them."""

    request: Request
    size: Size
    chosen: Candidate
    regular: Candidate | None
    rivals: list[Candidate]
    higher_resolution: Known | None = None

    @property
    def letters(self) -> tuple[str, ...] | None:
        """The factors' names, if the design is shown by generators in letters."""
        is_lettered = isinstance(self.chosen.design, RegularDesign | Replicated)
        return letters(self.size.factors) if is_lettered else None

    @property
    def optimality(self) -> Literal["all", "family", "found"]:
        """Best by the criterion among `all` designs, in a `family`, or only of those `found`."""
        if self.proof(self.request.criterion):
            return "all"
        family = self.chosen.family
        return "family" if family and self.request.criterion in family.best_in else "found"

    def proof(self, criterion: Criterion) -> Proof | None:
        """Why the design is the best of all designs of its size by this criterion, if it is."""
        figures = self.chosen.figures
        if not figures.pattern:
            return Proof.NO_WORDS
        if self.size.fraction == 2 and figures.strength == self.size.factors - 1:
            return Proof.ONE_WORD
        if self.size.fraction == 4 and self.size.has_z4_family:
            claims = optimal.optimality(self.size.factors, criterion)
            optimum = optimal.optimal(self.size.factors, criterion).profile()
            as_good = criterion.figure(figures) == criterion.figure(optimum)
            if as_good and any(claim.among_all for claim in claims):
                return Proof.CLAIMS
            if criterion is Criterion.RESOLUTION and self.size.factors in table.SIZES:
                ceiling = Fraction(table.stored(self.size.factors)["upper_bound"])
                return Proof.FRONTIER if figures.resolution == ceiling else None
        return Proof.BOUND if _attains_bound(self.size, figures, criterion) else None

    def better(self, criterion: Criterion) -> Candidate | None:
        """The best rival by this criterion, if it beats the design."""
        top = max(criterion.figure(rival.figures) for rival in self.rivals)
        if top == criterion.figure(self.chosen.figures):
            return None
        return candidates.best(self.rivals, criterion)

    @property
    def min_aberration_among_all(self) -> bool | None:
        if self.better(Criterion.ABERRATION):
            return False
        return True if self.proof(Criterion.ABERRATION) else None

    @cached_property
    def regular_is_least(self) -> bool:
        """Whether it is established that no regular design has less aberration than `regular`."""
        if self.regular is None:
            return False
        return bool(self.regular.family) or _attains_bound(
            self.size, self.regular.figures, Criterion.ABERRATION
        )

    @cached_property
    def fewest_runs(self) -> bool | None:
        """Whether it is proved that no smaller design has the resolution that was asked for."""
        wanted = self.request.resolution
        if wanted is None:
            return None
        step = 1 << min(floor(wanted) - 1, self.size.factors)  # the strength makes it a divisor
        smaller = range(self.size.runs - step, 0, -step)
        return not any(_may_reach(Size(runs, self.size.factors), wanted) for runs in smaller)


def recommend(request: Request) -> Recommendation:
    if request.size is None:
        return _with_fewest_runs(request)
    size, criterion = request.size, request.criterion
    optima, regular, rivals = _field(size, criterion)
    if not request.within_family:
        return Recommendation(request, size, candidates.best(rivals, criterion), regular, rivals)
    frontier = next((rival for rival in rivals if isinstance(rival.design, Known)), None)
    if frontier and request.best_known:
        return Recommendation(request, size, frontier, regular, rivals)
    # The frontier's design takes seconds to measure, so only its resolution is told.
    rivals = [rival for rival in rivals if rival is not frontier]
    higher = table.known(size.factors) if frontier else None
    return Recommendation(request, size, optima[criterion], regular, rivals, higher)


def pattern_of(figures: Figures) -> Pattern:
    return tuple(figures.pattern.get(k, Fraction(0)) for k in range(1, figures.factors + 1))


def _field(
    size: Size, criterion: Criterion
) -> tuple[dict[Criterion, Candidate], Candidate | None, list[Candidate]]:
    """The Z4 optima, the regular design, and all candidates in the order that settles a tie."""
    optima = candidates.z4_optima(size) if size.has_z4_family else {}
    regular = candidates.regular_design(size)
    first = [candidate for candidate in (regular, optima.get(criterion)) if candidate]
    rest = [optimum for optimum in optima.values() if optimum not in first]
    return optima, regular, [*first, *rest, *candidates.others(size)]


def _with_fewest_runs(request: Request) -> Recommendation:
    wanted = request.resolution or Fraction(0)
    for size in _sizes(request.factors, wanted):
        _, regular, rivals = _field(size, request.criterion)
        if enough := [x for x in rivals if (x.figures.resolution or wanted) >= wanted]:
            chosen = candidates.best(enough, request.criterion)
            return Recommendation(request, size, chosen, regular, rivals)
    raise InputError(
        f"no design here has resolution {wanted} for {request.factors:,} factors within the limit "
        f"of {MAX_RUNS} runs. Ask for a lower one, or see what --runs {MAX_RUNS} reaches"
    )


def _sizes(factors: int, wanted: Fraction) -> Iterator[Size]:
    """The sizes to try, in order. Past the budgets, no power of 2 that may serve is skipped."""
    for runs in BUDGETS:
        if (size := Size(runs, factors)).is_covered and _has_room(size, wanted):
            yield size
    for bits in range(MAX_RUNS.bit_length(), min(factors, _BOUNDED_FACTORS) + 1):
        if _may_reach(size := Size(1 << bits, factors), wanted):
            if not size.is_covered:
                return
            yield size


def _has_room(size: Size, wanted: Fraction) -> bool:
    """Whether the runs allow the strength that the resolution needs, by Rao's bound."""
    strength = min(floor(wanted) - 1, size.factors)
    if size.runs % (1 << strength):
        return False
    effects = sum(comb(size.factors, k) for k in range(strength // 2 + 1))
    return size.runs >= effects + strength % 2 * comb(size.factors - 1, strength // 2)


def _may_reach(size: Size, wanted: Fraction) -> bool:
    """False if no design of this size has the resolution."""
    if not _has_room(size, wanted):
        return False
    if not _is_bounded(size):
        return True
    return (bound.resolution_bound(size.runs, size.factors) or wanted) >= wanted


def _is_bounded(size: Size) -> bool:
    return size.is_budget or size.factors <= _BOUNDED_FACTORS


def _attains_bound(size: Size, figures: Figures, criterion: Criterion) -> bool:
    if not _is_bounded(size):
        return False
    if criterion is Criterion.ABERRATION:
        return bound.first_miss(size.runs, pattern_of(figures)) is None
    if criterion is Criterion.RESOLUTION:
        return figures.resolution == bound.resolution_bound(size.runs, size.factors)
    return figures.projectivity == bound.projectivity_bound(size.runs, size.factors)
