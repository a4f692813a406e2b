"""The least member of a family within one case of a proof."""

from collections.abc import Iterator, Mapping
from itertools import permutations, product

from qfverify.checker.kernel.cases import Case, Fact
from qfverify.checker.kernel.proofs import Obligation
from qfverify.checker.theory import symmetry
from qfverify.checker.theory.classes import TwoColumnClass
from qfverify.checker.theory.codes import Point, elements, multiple, unsigned
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.members import HALVED, Marks, Member, added_points
from qfverify.checker.theory.names import FREQUENCIES
from qfverify.checker.theory.points import unsigned_points
from qfverify.prover.integers import Finder, Found, minimise, narrowed
from qfverify.prover.work import Budget


def size_form(obligation: Obligation) -> dict[str, int]:
    """The unknowns that add up to n, but for a constant."""
    return {x: 1 for x in obligation.unknowns if not x.startswith(("plus", "minus"))}


def n_at_most(family: Family, obligation: Obligation, n: int) -> Fact:
    beside = 1 if family.name == "step" else 0  # the last entry
    if family.fraction != 4 and obligation.unknowns != FREQUENCIES[2]:
        beside = len(marks_of(family, obligation).coordinates()) - 2
    return Fact.of(size_form(obligation), n - beside + 1).negation()


def marks_of(family: Family, obligation: Obligation) -> Marks:
    every = [
        x for halved in HALVED[family.name] for x in symmetry.all_marks(family.fraction, halved)
    ]
    return next(marks for marks in every if symmetry.label_of(marks) == obligation.label)


def least_point(
    obligation: Obligation, case: Case, found: Found, budget: Budget, find: Finder
) -> Found:
    """The point with the least n; then as few as possible after each place, which sorts v."""
    names = list(size_form(obligation))
    for start in range(len(names)):
        tail = dict.fromkeys(names[start:], 1)
        found = minimise(case, tail, found, budget, find)
        case = narrowed(case, Fact.of(tail, found.value(tuple(tail.items())) + 1).negation())
    return found


def members_at(family: Family, obligation: Obligation, found: Found) -> Iterator[Member]:
    """Members with these values of the unknowns. Only for sets of columns are there several."""
    counts = [found.point.get(x, 0) for x in size_form(obligation)]
    label = obligation.label.split()
    places = tuple(place for place, count in enumerate(counts) for _ in range(count))
    if family.v:
        yield Member((family.v,), None if label[1] == "none" else int(label[1]))
    elif family.name == "blocks":
        yield Member(((1, int(label[1])),))
    elif family.name == "step":
        yield from _sets_of_a_step(places, int(label[1]))
    elif family.name == "subsets":
        yield from _sets_with_tally(places)
    elif family.fraction != 4:
        yield _two_columns(marks_of(family, obligation), counts)
    elif label[1].isdigit():
        yield Member((places,), 2 * places.index(int(label[1])) + 3)
    else:
        yield Member((places,), 1 if label[1] == "v" else None)


def _sets_with_tally(places: tuple[int, ...]) -> Iterator[Member]:
    """The tally does not say which column of a pair is taken. Swapping two gives all the sums."""
    v = tuple(place // 3 for place in places)
    columns = [2 * i + 3 + side for i, place in enumerate(places) for side in range(place % 3)]
    single = [2 * i + 3 for i, place in enumerate(places) if place in (4, 10)]  # of an odd entry
    for count in range(min(len(single), 3) + 1):
        swapped = [column + (column in single[:count]) for column in columns]
        yield Member((v,), columns=tuple(swapped))


def _sets_of_a_step(zeros: tuple[int, ...], last: int) -> Iterator[Member]:
    """The proof allows any sums, so try each kind that a real set has: the entries alike."""
    for z, taken in product(range(4), range(3)):
        for member in _sets_with_tally((3 * z + taken,) * len(zeros)):
            yield Member(((*member.v, last),), columns=member.columns)


def _two_columns(marks: Marks, counts: list[int]) -> Member:
    if len(counts) == len(FREQUENCIES[2]):
        entries = [h for h, count in zip(elements(2), counts, strict=True) for _ in range(count)]
        return marked_member(entries, marks)
    return member_of_class(TwoColumnClass(tuple(counts), marks))


def member_of_class(design: TwoColumnClass) -> Member:
    """The least design in any basis. The counts must be known."""
    counts = {h: int(str(count)) for h, count in design.parent().code.plain.items()}
    present = [h for h in unsigned_points(2) if counts[h]]
    members = []
    for p, q in permutations(present, 2):
        basis = (multiple(-1, p), multiple(-1, q))
        if basis in symmetry.INVERTIBLE:
            back = {symmetry.image(basis, h): h for h in elements(2)}
            moved: Mapping[Point, int] = {unsigned(back[h]): counts[h] for h in present}
            added = list(map(unsigned, added_points(2)))
            entries = [h for h in sorted(moved) for _ in range(moved[h] - (h in added))]
            members.append(
                marked_member(entries, symmetry.moved((back[1, 0], back[0, 1]), design.marks))
            )
    return min(members, key=Member.order)


def marked_member(entries: list[Point], marks: Marks) -> Member:
    """The design with these rows of (v1, v2), and the first columns that have these marks."""
    vectors = tuple(zip(*entries, strict=True))
    points = [*added_points(2), *entries]

    def columns(mark: Point | None) -> list[int | None]:
        if mark is None:
            return [None]
        pairs = [i for i, h in enumerate(points) if unsigned(h) == unsigned(mark)]
        return [2 * i + side for i in pairs[:2] for side in (1, 2)]

    candidates = product(columns(marks.branch), columns(marks.dropped))
    members = (Member(vectors, b, d) for b, d in candidates if b is None or b != d)
    return next(member for member in members if member.marks() == marks)
