"""The designs of one size that compete, and the family in which each is known to be the best."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from qfverify.checker.theory.members import Member
from qfverify.designs import hadamard
from qfverify.designs.code_figures import member_profile
from qfverify.designs.codes import Matrix, matrix_of
from qfverify.designs.letters import RegularDesign
from qfverify.designs.profile import Profile
from qfverify.search import optimal, regular
from qfverify.search.budget import greedy, stored
from qfverify.search.budget.constructions import ArrayColumns, Replicated, Z4Design
from qfverify.search.criteria import Criterion
from qfverify.search.figures import Figures, FullFactorial, Measured
from qfverify.search.frontier import table
from qfverify.search.frontier.table import Known
from qfverify.search.optimal import Optimality, Quarter
from qfverify.search.sixteenth.optima import row_for
from qfverify.search.sixteenth.stored import exhausted

Construction = Quarter | Member | Z4Design | RegularDesign | Replicated | ArrayColumns | Known

Z4_FRACTIONS = (4, 8, 16)
REGULAR = "regular designs"


@dataclass(frozen=True)
class Size:
    runs: int
    factors: int

    @property
    def fraction(self) -> int | None:
        """2^factors / runs, if that is a whole number."""
        fraction, remainder = divmod(1 << self.factors, self.runs)
        return None if remainder else fraction

    @property
    def has_z4_family(self) -> bool:
        return self.fraction in Z4_FRACTIONS and self.factors >= optimal.MIN_FACTORS

    @property
    def is_budget(self) -> bool:
        return self.runs <= stored.MAX_RUNS and self.factors <= stored.MAX_FACTORS

    @property
    def is_covered(self) -> bool:
        """Whether there is a candidate of this size."""
        if self.runs <= self.factors or self.runs % 4:
            return False
        if self.fraction in (1, 2, *Z4_FRACTIONS):
            return True
        if not self.is_budget:
            return False
        has_array = any(array.factors >= self.factors for array in hadamard.arrays(self.runs))
        return has_array or self.runs & -self.runs > self.factors


@dataclass(frozen=True)
class Family:
    """No design of the family is better in `best_in`.

    That rests on `claims` if there are any, and else on exhaustion.
    """

    name: str
    best_in: tuple[Criterion, ...]
    claims: tuple[Optimality, ...] = ()


@dataclass(frozen=True, eq=False)
class Candidate:
    """`profile` has its figures, if they need no measuring."""

    design: Construction
    profile: Profile | FullFactorial | None = None
    family: Family | None = None

    @cached_property
    def figures(self) -> Figures:
        return self.profile or Measured(runs_of(self.design))


def runs_of(design: Construction) -> Matrix:
    return matrix_of(design) if isinstance(design, Member) else design.matrix()


def best(candidates: list[Candidate], criterion: Criterion) -> Candidate:
    return criterion.best(candidates, lambda candidate: candidate.figures)


def z4_optima(size: Size) -> dict[Criterion, Candidate]:
    """The best quarter, eighth or sixteenth fraction of the Z4 family, by each criterion."""
    designs: list[tuple[Construction, Profile]] = []
    claims = {}
    if size.fraction == 4:
        for criterion in Criterion:
            quarter = optimal.optimal(size.factors, criterion)
            designs.append((quarter, quarter.profile()))
            claims[criterion] = optimal.optimality(size.factors, criterion)
        found = dict(zip(Criterion, designs, strict=True))
    else:
        members = exhausted(size.factors, size.fraction or 0)
        for criterion in Criterion:
            row, n = row_for(size.factors, size.fraction or 0, criterion)
            members.append(row.member(n))
            claims[criterion] = [Optimality(row.claim, among_all=False)]
        designs = [(member, member_profile(member)) for member in members]
        found = {each: each.best(designs, itemgetter(1)) for each in Criterion}
    optima = {}
    for criterion, (construction, profile) in found.items():
        best_in = tuple(x for x, (_, top) in found.items() if x.figure(profile) == x.figure(top))
        family = Family(_z4_family_name(size), best_in, tuple(claims[criterion]))
        optima[criterion] = Candidate(construction, profile, family)
    return optima


def regular_design(size: Size) -> Candidate | None:
    """The regular design of least aberration: exactly so if it has a family, else as found."""
    if size.fraction is None:
        return None
    generators = size.fraction.bit_length() - 1
    family = Family(REGULAR, tuple(Criterion))
    if not generators:
        return Candidate(RegularDesign(size.factors, ()), FullFactorial(size.factors), family)
    if generators <= regular.MAX_GENERATORS:
        return Candidate(*regular.minimum_aberration(size.factors, generators), family)
    return Candidate(stored.designs(size.runs, size.factors)[0])


def others(size: Size) -> Iterator[Candidate]:
    """The candidates besides the regular design and the optima of the Z4 family."""
    if size.fraction == 4 and (known := table.known(size.factors)):
        yield Candidate(known)
    if not size.is_budget:
        return
    # The largest regular design whose runs can be repeated to fill the budget.
    part = Size(min(size.runs & -size.runs, 1 << size.factors), size.factors)
    if size.factors < part.runs < size.runs and (core := regular_design(part)):
        assert isinstance(core.design, RegularDesign)
        yield Candidate(Replicated(core.design, size.runs // part.runs))
    designs = [
        x for x in stored.designs(size.runs, size.factors) if not isinstance(x, RegularDesign)
    ]
    yield from _plackett_burman(size, designs) or map(Candidate, designs)
    for array in hadamard.arrays(size.runs):
        is_exhausted = designs and size.runs in hadamard.PLACKETT_BURMAN and not array.folded
        if array.factors >= size.factors and not is_exhausted:
            aims = (Criterion.RESOLUTION, Criterion.ABERRATION)
            found = (greedy.good_columns(array, size.factors, aim) for aim in aims)
            yield from map(Candidate, dict.fromkeys(found))


def _plackett_burman(size: Size, designs: list[Z4Design | ArrayColumns]) -> list[Candidate]:
    """At these sizes the search tried every set of columns, and stored each criterion's best."""
    if size.runs not in hadamard.PLACKETT_BURMAN:
        return []
    name = f"sets of columns of {hadamard.Array(size.runs)}"
    measured = [Measured(design.matrix()) for design in designs]
    candidates = []
    for design, own in zip(designs, measured, strict=True):
        best_in = tuple(x for x in Criterion if x.figure(own) == max(map(x.figure, measured)))
        candidates.append(Candidate(design, family=Family(name, best_in)))
    return candidates


def _z4_family_name(size: Size) -> str:
    drop = size.fraction == 8
    generator = "(v, I)" if size.fraction == 4 else "(v1, v2, I)"
    halves = "half fractions of " if (size.factors + drop) % 2 else ""
    return f"{halves}designs generated by {generator}{', with any one factor dropped' * drop}"
