"""The least member of a family within one case of a proof."""

from collections.abc import Iterator
from itertools import product

from qfverify.checker.kernel.cases import Case, Fact
from qfverify.checker.kernel.proofs import Obligation
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.members import Member
from qfverify.checker.theory.names import FREQUENCIES
from qfverify.checker.theory.obligations import Marking
from qfverify.designs.representatives import first_member
from qfverify.prover.integers import Finder, Found, minimise, narrowed
from qfverify.prover.work import Budget

MOST_SORTED = 16  # unknowns; with more, only n is made least


def size_form(obligation: Obligation) -> dict[str, int]:
    """The unknowns that add up to n, but for a constant."""
    return {x: 1 for x in obligation.unknowns if not x.startswith(("plus", "minus"))}


def n_at_most(family: Family, obligation: Obligation, n: int) -> Fact:
    beside = 1 if family.name == "step" else 0  # the last entry
    if family.of_designs:
        beside = _marking(family, obligation).least_n
    return Fact.of(size_form(obligation), n - beside + 1).negation()


def _marking(family: Family, obligation: Obligation) -> Marking:
    every = family.markings(any_basis=obligation.unknowns != FREQUENCIES[family.columns])
    return next(marking for marking in every if marking.marks.label() == obligation.label)


def least_point(
    obligation: Obligation, case: Case, found: Found, budget: Budget, find: Finder
) -> Found:
    """The point with the least n; then as few as possible after each place, which sorts v."""
    names = list(size_form(obligation))
    for start in range(len(names) if len(names) <= MOST_SORTED else 1):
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
    else:
        yield first_member(_marking(family, obligation).at(counts))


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
