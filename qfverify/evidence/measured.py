"""The names of the claim language, with their values taken from real matrices."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, cached_property, lru_cache, partial

from qfverify.checker.kernel.terms import Number, plain
from qfverify.checker.kernel.tree import Node
from qfverify.checker.kernel.values import Scope, Value, Variables
from qfverify.checker.theory import parts
from qfverify.checker.theory.classes import DesignClass, class_of, position
from qfverify.checker.theory.figures import Figures, Words
from qfverify.checker.theory.gray import Z4
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import Member
from qfverify.checker.theory.optima import Question
from qfverify.checker.theory.regular import regular_figures
from qfverify.checker.theory.scopes import design_scope
from qfverify.designs import codes
from qfverify.designs.profile import Profile
from qfverify.designs.representatives import first_member
from qfverify.evidence.observations import DesignFacts, Observations, StepFacts, SubsetFacts

LARGEST_REGULAR = 20  # factors; a larger regular design is not built
LARGEST_NEIGHBOUR = 7  # n; past the sweep, a quarter fraction up to this size is built on demand


class Measurements:
    """A source of figures. Only what is too large to build comes from the proved formulas."""

    def __init__(self, observations: Observations, known: Theory) -> None:
        self.observations = observations
        self.known = known
        self._profiles: dict[DesignClass, Profile] = {}
        self._best = cache(self._find_best)
        self._extreme = cache(self._find_extreme)
        self._built = cache(self._build)

    def figures(self, design: DesignClass) -> Figures:
        if not self._profiles:
            self._profiles = {x.design: x.profile for x in self.observations.designs}
        if design in self._profiles:
            return figures_of(self._profiles[design])
        if design.by_induction and design.n <= LARGEST_NEIGHBOUR:
            return self._built(design)
        return self.known.figures(design)

    def optimum(self, design: DesignClass, criterion: str) -> Figures:
        swept = self.observations
        if design.n > (swept.halves_max_n if design.halved else swept.max_n):
            return self.known.optimum(design, criterion)
        return self._best(design.n, design.halved, criterion)

    def extreme(self, design: DesignClass, optimum: Node, variables: Variables) -> Value:
        swept = self.observations
        if design.n > (swept.halves_max_n if design.halved else swept.max_n):
            return self.known.extreme(design, optimum, variables)
        return self._extreme(Question(design.fraction, design.halved, optimum, variables), design.n)

    def _find_extreme(self, question: Question, n: Number) -> Value:
        seen = self.observations.designs.items()
        rivals = (x for x, y in seen if y.first.n == n and x.design.halved == question.halved)
        return question.among(map(self.swept_scope, rivals))

    def regular(self, factors: Number, fraction: int) -> Figures:
        return _regular(factors, fraction)

    def swept_scope(self, facts: DesignFacts) -> Scope:
        own = figures_of(facts.profile)
        scope = design_scope(facts.design, self, own, figures_of(facts.parent))
        return scope | {"runs": facts.profile.runs, "factors": facts.profile.factors}

    def scope_of_one(self, member: Member) -> Scope:
        """With the names of single runs and columns."""
        column = member.branch_column
        code = codes.codewords(codes.generator_of(member.v))
        whole = codes.binary_image(code)
        kept = whole[whole[:, column - 1] == 1] if column else whole
        numbers = [c for c in range(1, whole.shape[1] + 1) if c != column]

        def aliasing(*columns: Number) -> Fraction:
            chosen = parts.bits(columns, numbers)
            places = [c - 1 for i, c in enumerate(numbers) if chosen >> i & 1]
            j = kept[:, places].prod(axis=1, dtype=int).sum()
            return Fraction(abs(int(j)), len(kept))

        def row(matrix: codes.Matrix, i: Number) -> tuple[int, ...]:
            return tuple(matrix[position(i, range(1, len(matrix) + 1))].tolist())

        own = _measured(partial(codes.matrix_of, member))
        parent = _measured(partial(codes.matrix_of, Member(member.vectors)))
        return design_scope(class_of(member), self, own, parent) | {
            "runs": len(kept),
            "factors": len(numbers),
            "branch_column": column or "none",
            "aliasing": aliasing,
            "run": partial(row, whole),
            "codeword": partial(row, code),
        }

    def _build(self, design: DesignClass) -> Figures:
        return _measured(partial(codes.matrix_of, first_member(design)))

    def _find_best(self, n: Number, halved: bool, criterion: str) -> Figures:
        profiles = {
            id(facts.profile): facts.profile
            for facts, seen in self.observations.designs.items()
            if seen.first.n == n and (seen.first.branch_column is not None) == halved
        }
        best, *rivals = map(figures_of, profiles.values())
        for rival in rivals:
            if rival.beats(best, criterion):
                best = rival
        return best


class MeasuredFigures(Figures):
    """Read off a profile, which is worked out only if a statement asks."""

    def __init__(self, profile: Callable[[], Profile]) -> None:
        super().__init__(
            lambda: [Words(*x) for x in profile().words], lambda: profile().projectivity
        )
        self.profile = profile

    def a(self, k: Number) -> Number:
        return 1 if k == 0 else self._terms.get(k, 0)

    def count(self, k: Number | None = None, aliasing: Number | None = None) -> Number:
        return sum(
            words.number
            for words in self.words
            if (k is None or words.length == k) and (aliasing is None or words.aliasing == aliasing)
        )

    def beats(self, other: Figures, criterion: str) -> bool:
        if not isinstance(other, MeasuredFigures):
            return super().beats(other, criterion)
        figure = "aberration_rank" if criterion == "aberration" else criterion
        return bool(getattr(self.profile(), figure) > getattr(other.profile(), figure))

    @cached_property
    def _terms(self) -> dict[Number, Number]:
        return {k: plain(term) for k, term in self.profile().pattern.items()}


@cache
def figures_of(profile: Profile) -> Figures:
    return MeasuredFigures(lambda: profile)


def subset_scope(facts: SubsetFacts) -> Scope:
    """Sets that are alike in a name share its meaning, so that a batch works it out once."""
    f = facts.frequencies
    runs = 4 ** sum(f)
    takes = _takes(tuple(map(bool, f)), facts.shape)
    return _names_of(f) | {"runs": runs, "takes": takes, "aliasing": _aliasing(facts.j, runs)}


@lru_cache(maxsize=4096)
def _names_of(frequencies: tuple[int, ...]) -> Scope:
    return DesignClass(1, frequencies).names()


@cache
def _takes(occurs: tuple[bool, ...], shape: tuple[int, ...] | None) -> Callable[..., bool]:
    def takes(*wanted: Number) -> bool:
        sizes = _sizes(wanted)
        return shape is not None and all(shape[z] == sizes[z] for z in Z4 if occurs[z])

    return takes


@lru_cache(maxsize=4096)
def _aliasing(j: tuple[int, ...], runs: int) -> Callable[..., Number]:
    return lambda *columns: plain(Fraction(j[parts.bits(columns, (1, 2))], runs))


@cache
def _sizes(wanted: tuple[Number, ...]) -> list[int]:
    return [position(size, range(3)) for size in wanted]


def step_scope(facts: StepFacts) -> Scope:
    j = {"previous": facts.before, "whole": facts.whole, "half": facts.half}
    return parts.step_scope(facts.n, facts.last, lambda design, s: j[design][s])


def _measured(build: Callable[[], codes.Matrix]) -> Figures:
    """The figures of a matrix that is built only if a statement asks for them."""

    @cache
    def profile() -> Profile:
        from qfverify.designs.measure import profile_of

        return profile_of(build())

    return MeasuredFigures(profile)


@cache
def _regular(factors: int, fraction: int) -> Figures:
    from qfverify.designs.regular import minimum_aberration

    if factors > LARGEST_REGULAR:
        return regular_figures(factors, fraction)
    return _measured(partial(minimum_aberration, factors, fraction.bit_length() - 1))
