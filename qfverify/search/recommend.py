"""The design to run, its rivals, and exactly what is known of how good it is."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Literal, NamedTuple

from qfverify.designs import bound
from qfverify.search import candidates, run_size
from qfverify.search.candidates import Candidate, of_kind
from qfverify.search.criteria import Criterion, Kind
from qfverify.search.figures import Figures, pattern_of
from qfverify.search.frontier import table
from qfverify.search.frontier.table import FrontierEntry
from qfverify.search.merits import Merit
from qfverify.search.request import Request
from qfverify.search.sizes import Size


class Proof(StrEnum):
    """Why no design of the size is better."""

    NO_WORDS = "no words"
    ONE_WORD = "one word"
    CLAIMS = "claims"
    FRONTIER = "frontier"
    BOUND = "bound"


class Rival(NamedTuple):
    """Another design, which is the best of its size for this kind and criterion."""

    candidate: Candidate
    kind: Kind
    criterion: Criterion


@dataclass(frozen=True)
class Recommendation:
    """`field` has all the candidates that were compared, with the regular design first."""

    request: Request
    size: Size
    chosen: Candidate
    field: list[Candidate]
    higher_resolution: FrontierEntry | None = None

    @property
    def regular(self) -> Candidate | None:
        return self.field[0] if self.size.fraction else None

    @cached_property
    def rivals(self) -> list[Rival]:
        """The best regular and Z4 designs, and any that is better than these by some criterion."""
        asked, found = self.request.criterion, []
        if self.regular:
            found.append(Rival(self.regular, Kind.REGULAR, Criterion.RESOLUTION))
        z4 = [candidate for candidate in self.field if candidate.kind is Kind.Z4]
        if z4 and self.chosen.kind is not Kind.Z4:
            found.append(Rival(candidates.best(z4, asked), Kind.Z4, asked))
        # Every candidate's projectivity would take long, so it counts only if it was asked for.
        for criterion in dict.fromkeys([asked, Criterion.RESOLUTION, Criterion.ABERRATION]):
            shown = [self.chosen, *(rival.candidate for rival in found)]
            top = max(criterion.figure(candidate.figures) for candidate in shown)
            winner = self.better(criterion)
            if winner and criterion.figure(winner.figures) > top:
                is_left_out = self.higher_resolution and criterion is Criterion.RESOLUTION
                found += [] if is_left_out else [Rival(winner, Kind.ANY, criterion)]
        return [
            rival for rival in found if rival.candidate.construction != self.chosen.construction
        ]

    @cached_property
    def smaller(self) -> Rival | None:
        """With `runs`: the best design with fewer, if it is better by the criterion."""
        if self.request.runs is None:
            return None
        criterion = self.request.criterion
        found = run_size.better_with_fewer(self.request, self.chosen)
        if found is None or not Merit[criterion.name].exceeds(found.summary, self.chosen.summary):
            return None
        return Rival(found, self.request.kind, criterion)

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
        if self.size.has_z4_family:
            optimum = candidates.z4_optima(self.size)[criterion]
            as_good = criterion.figure(figures) == criterion.figure(optimum.figures)
            if as_good and optimum.family and any(x.among_all for x in optimum.family.claims):
                return Proof.CLAIMS
        on_frontier = self.size.fraction == 4 and self.size.factors in table.SIZES
        if on_frontier and criterion is Criterion.RESOLUTION:
            ceiling = table.stored(self.size.factors).upper_bound
            return Proof.FRONTIER if figures.resolution == ceiling else None
        return Proof.BOUND if _attains_bound(self.size, figures, criterion) else None

    def better(self, criterion: Criterion) -> Candidate | None:
        """The best rival by this criterion, if it beats the design."""
        top = max(criterion.figure(rival.figures) for rival in self.field)
        if top == criterion.figure(self.chosen.figures):
            return None
        return candidates.best(self.field, criterion)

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
        return None if wanted is None else self.size.is_fewest_for(wanted)


def recommend(request: Request) -> Recommendation:
    criterion, chosen = request.criterion, None
    if (size := request.size) is None:
        search = run_size.fewest_runs if request.resolution else run_size.best_within
        chosen = search(request)
        size = Size(chosen.figures.runs, request.factors)
    field = candidates.field(size, request.kind, criterion)
    if not request.within_family:
        chosen = chosen or candidates.best(of_kind(field, request.kind), criterion)
        return Recommendation(request, size, chosen, field)
    frontier = next(
        (rival for rival in field if isinstance(rival.construction, FrontierEntry)), None
    )
    if frontier and request.best_known:
        return Recommendation(request, size, frontier, field)
    # The frontier's design takes seconds to measure, so only its resolution is told.
    field = [rival for rival in field if rival is not frontier]
    higher = table.known(size.factors) if frontier else None
    return Recommendation(request, size, candidates.z4_optima(size)[criterion], field, higher)


def _attains_bound(size: Size, figures: Figures, criterion: Criterion) -> bool:
    if not size.is_bounded:
        return False
    if criterion is Criterion.ABERRATION:
        return bound.first_miss(size.runs, pattern_of(figures)) is None
    if criterion is Criterion.RESOLUTION:
        return figures.resolution == bound.resolution_bound(size.runs, size.factors)
    return figures.projectivity == bound.projectivity_bound(size.runs, size.factors)
