"""One design of each class that meets an assumption. A class here is an orbit of designs."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from functools import cache, cached_property, partial
from typing import NamedTuple

from qfverify.checker.errors import Unevaluable
from qfverify.checker.kernel.evaluate import truth
from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.checker.statement import Statement
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.codes import elements, unsigned
from qfverify.checker.theory.figures import Figures, Words
from qfverify.checker.theory.members import HALVED, Member
from qfverify.checker.theory.names import FREQUENCIES, OF_A_BASIS, Reads
from qfverify.checker.theory.points import unsigned_points
from qfverify.checker.theory.scopes import design_scope
from qfverify.claims.status import no_value
from qfverify.designs.arguments import integer
from qfverify.designs.canonical import canonical_form
from qfverify.designs.code_figures import CodeFigures, member_profile
from qfverify.designs.dual_code import code_of
from qfverify.designs.equivalence import MAX_CELLS
from qfverify.designs.orbits import Image, Orbit, orbits
from qfverify.designs.profile import Profile
from qfverify.designs.representatives import first_member
from qfverify.designs.work_limit import WORK_LIMIT
from qfverify.effort import EFFORT
from qfverify.errors import InputError
from qfverify.language.reader import Reader
from qfverify.language.trees import conjuncts
from qfverify.prover.lemmas import ProvingTheory
from qfverify.prover.work import evaluation_limit

MOST_COMPARED = 1 << 29  # cells, in all the matrices that are compared
MOST_WORK = 5_000_000_000  # in the checker's units, to try the assumption on all the classes
Count = Callable[[str, int, int], None]  # is told of a stage, how much of it is done, and its total


class Listed(NamedTuple):
    member: Member
    profile: Profile


class Catalogue(NamedTuple):
    asked: Statement
    n: int
    classes: int  # whether or not they meet the assumption
    designs: list[Listed]
    # For each design, the place of the first that is equivalent to it; None if they are too large.
    first_equivalent: list[int] | None

    @property
    def inequivalent(self) -> int | None:
        return None if self.first_equivalent is None else len(set(self.first_equivalent))


def _silent(stage: str, done: int, total: int) -> None:
    pass


class Listing:
    """The designs of one n. A class meets the reader's assumption if some design in it does."""

    def __init__(self, reader: Reader, n: int) -> None:
        family, assume = reader.family, reader.assumption.tree
        self.asked = Statement(family, assume, TRUE, reader.let(assume))
        reach = EFFORT[family.fraction].listed
        largest = reach.whole if family.name == "full" else reach.halves
        if isinstance(n, int) and n > largest:
            raise InputError(
                f"the classes of the fraction 1/{family.fraction} are listed up to n = "
                f"{reach.whole}, and those of its halves up to n = {reach.halves}; "
                "`derive` and `conjecture` answer questions about every n"
            )
        self.n = integer(n, "n", 1, largest)

    @cached_property
    def orbits(self) -> list[Orbit]:
        """Whole designs first, and then halves."""
        family = self.asked.family
        return [x for half in HALVED[family.name] for x in orbits(self.n, family.fraction, half)]

    def members(self, count: Count = _silent) -> Iterator[Member]:
        """From each class that meets the assumption, a member that does."""
        count("Finding the classes", 0, 0)
        assumption = _Assumption(self.asked)
        for done, orbit in enumerate(self.orbits):
            count("Going through the classes", done, len(self.orbits))
            assumption.share = MOST_WORK * (done + 1) // len(self.orbits)
            if design := assumption.met_in(orbit):
                yield first_member(design)

    def catalogue(self, count: Count = _silent) -> Catalogue:
        designs = [Listed(member, member_profile(member)) for member in self.members(count)]
        first = _first_equivalent(designs, count)
        return Catalogue(self.asked, self.n, len(self.orbits), designs, first)


def _first_equivalent(designs: list[Listed], count: Count) -> list[int] | None:
    """Only designs with the same words and projectivity need their matrices compared."""
    alike: dict[Profile, list[int]] = {}
    for place, design in enumerate(designs):
        alike.setdefault(design.profile, []).append(place)
    ties = [places for places in alike.values() if len(places) > 1]
    cells = [design.profile.runs * design.profile.factors for design in designs]
    compared = sum(cells[place] for places in ties for place in places)
    if max(cells, default=0) > MAX_CELLS or compared > MOST_COMPARED:
        return None
    first = list(range(len(designs)))
    for done, places in enumerate(ties):
        count("Comparing the designs", done, len(ties))
        forms: dict[Hashable, int] = {}
        for place in places:
            first[place] = forms.setdefault(canonical_form(designs[place].member), place)
    return first


class _RememberedOptima(ProvingTheory):
    """Every class is compared with the same few best designs."""

    def __init__(self) -> None:
        super().__init__()
        self._optima: dict[Hashable, Figures] = {}

    def optimum(self, design: DesignClass, criterion: str) -> Figures:
        key = design.n, design.halved, criterion
        if key not in self._optima:
            self._optima[key] = super().optimum(design, criterion)
        return self._optima[key]


class _Assumption:
    """It is tried only on designs that it can tell apart."""

    def __init__(self, asked: Statement) -> None:
        self.tree = asked.assume
        self.known = _RememberedOptima()
        self.work = EFFORT[asked.family.fraction].proof_work
        # What has been spent, and the share of the limit that falls to the classes so far.
        self.spent, self.share = 0, MOST_WORK
        c = asked.family.columns
        of_a_basis = {row.text for row in asked.names if row.reads in OF_A_BASIS}
        self.needs_a_basis = bool(of_a_basis)
        self.invariant_parts = [x for x in conjuncts(self.tree) if not x.names & of_a_basis]
        reads = {row.reads for row in asked.names}
        has_neighbours = self.needs_a_basis and any(
            node.op == "neighbour" for node in self.tree.walk()
        )
        self.sees_marks = has_neighbours or Reads.MARKS in reads
        points = zip(elements(c), FREQUENCIES[c], strict=True)
        self.signed = [h for h, name in points if name in of_a_basis]
        if self.sees_marks and asked.family.by_induction:  # `branch` tells an entry 1 from a 3
            self.signed = elements(c)
        sees_all = has_neighbours or Reads.WEIGHTS in reads
        named = set(map(unsigned, self.signed))
        self.seen = [i for i, h in enumerate(unsigned_points(c)) if sees_all or h in named]

    def met_in(self, orbit: Orbit) -> DesignClass | None:
        images = orbit.images()
        first = next(orbit.classes(images[0]))
        if self.tree == TRUE:
            return first
        figures = _figures_of(first)
        is_true = partial(self._is_true, figures)
        for part in self.invariant_parts if self.needs_a_basis else ():
            with suppress(Unevaluable):
                if not is_true(part, first):
                    return None
        failure = None
        for image in self._told_apart(images):
            for design in orbit.classes(image, self.signed):
                try:
                    if is_true(self.tree, design):
                        return design
                except Unevaluable as error:
                    failure = failure or no_value("the assumption", error, first_member(design))
        if failure:  # so it is not known whether the class meets it
            raise failure
        return None

    def _told_apart(self, images: list[Image]) -> Iterator[Image]:
        tried = set()
        for image in images:
            view = tuple(image.rows[i] for i in self.seen), self.sees_marks and image.marks
            if view not in tried:
                tried.add(view)
                yield image

    def _is_true(self, figures: Figures, condition: Node, design: DesignClass) -> bool:
        if self.spent > self.share + 10 * self.work:
            raise InputError(
                "at this pace, trying the assumption on every class would pass the limit on work: "
                "shorten its ranges, or take a smaller n"
            )
        with evaluation_limit(self.work) as meter:
            try:
                return truth(condition, design_scope(design, self.known, figures))
            finally:
                self.spent += meter.spent


def _figures_of(design: DesignClass) -> Figures:
    """From the dual code, each only if the assumption asks for it."""

    @cache
    def source() -> CodeFigures:
        member = first_member(design)
        return CodeFigures(code_of(member), member, WORK_LIMIT)

    return Figures(lambda: [Words(*x) for x in source().words], lambda: source().projectivity.low)
