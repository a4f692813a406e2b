"""`list` against orbits found by permuting and negating the coordinates of real codes."""

from functools import cache
from itertools import combinations, product

import numpy as np
import pytest

from qfverify import Design, InputError, list_designs
from qfverify.checker.theory.members import ADDED_COLUMNS, Member, members_of
from qfverify.claims.listing import Listing
from qfverify.claims.stating import designs_of, reader_of
from qfverify.designs import codes
from qfverify.designs.canonical import canonical_form
from qfverify.designs.design import member_design
from qfverify.designs.equivalence import Map, compare
from qfverify.prover.lemmas import ProvingTheory


def listing(n, fraction=4, family="full", assume=""):
    return Listing(reader_of(designs_of(family, fraction), assume=[assume]), n)


def neighbours(code, *marks):
    """With the first coordinate negated, swapped with the second, or moved to the end."""
    size = len(next(iter(code)))
    negated = frozenset((-u[0] % 4, *u[1:]) for u in code)
    yield negated, *({1: 2, 2: 1}.get(x, x) for x in marks)
    swapped = frozenset((u[1], u[0], *u[2:]) for u in code)
    yield swapped, *({1: 3, 2: 4, 3: 1, 4: 2}.get(x, x) for x in marks)
    turned = frozenset((*u[1:], u[0]) for u in code)
    yield turned, *(x and (x - 3) % (2 * size) + 1 for x in marks)


@cache
def orbit_numbers(n, fraction, family):
    """Of every member of the family."""
    numbers, of_members = {}, {}
    for vectors in product(product(range(4), repeat=n), repeat=ADDED_COLUMNS[fraction]):
        code = frozenset(map(tuple, codes.codewords(codes.generator_of(*vectors)).tolist()))
        for member in members_of(vectors, family, fraction):
            start = code, member.branch_column, member.dropped_column
            waiting, number = [start], len(numbers)
            while waiting:
                if (marked := waiting.pop()) not in numbers:
                    numbers[marked] = number
                    waiting += neighbours(*marked)
            of_members[member] = numbers[start]
    return of_members


@pytest.mark.parametrize(
    ("n", "fraction", "family", "assume"),
    [
        (3, 4, "both", ""),
        (3, 4, "both", "f3 == 2 and f1 == 0"),
        (3, 4, "both", "branch == 3 and f1 >= 1"),
        (3, 4, "both", 'branch == "v" and f2 == 1'),
        (3, 4, "both", "f3 > 0 and resolution(f3=f3 + 1) > resolution"),
        (3, 4, "both", "max_resolution"),
        (2, 16, "both", ""),
        (2, 16, "both", "f31 == 1 and f02 == 1"),
        (2, 16, "both", "branch == (1, 2) and weight(1, 0) == 3"),
        (2, 8, "full", ""),
        (2, 8, "full", "dropped == (2, 1) and f33 > 0 and strength >= 1"),
        (1, 8, "half", ""),
        (1, 8, "half", "same_side and f13 == 1"),
        (1, 8, "half", "twins and branch == (0, 1)"),
    ],
)
def test_each_orbit_that_meets_the_assumption_is_listed_once(n, fraction, family, assume):
    numbers = orbit_numbers(n, fraction, family)
    listed, known = listing(n, fraction, family, assume), ProvingTheory()

    def meets(member):
        return not assume or listed.asked.applies(*listed.asked.family.scopes_at(known, member))

    members = list(listed.members())
    assert members
    assert all(map(meets, members))
    assert sorted(numbers[x] for x in members) == sorted({numbers[x] for x in numbers if meets(x)})


def burnside(c, n):
    """The mean, over all changes of basis, of the spanning multisets of points that one fixes."""
    space = np.array(list(product(range(4), repeat=c)))
    digits = 4 ** np.arange(c)[::-1]
    lesser = np.minimum(space @ digits, -space % 4 @ digits)
    modulo_2 = (space % 2 @ digits).tolist()

    def cycles(image):
        left = set(lesser.tolist())
        while left:
            cycle = [left.pop()]
            while (h := image[cycle[-1]]) in left:
                left.remove(h)
                cycle.append(h)
            yield len(cycle), tuple(sorted({modulo_2[h] for h in cycle}))

    @cache
    def fixed(cycles, size, span):
        if not cycles:
            return size == 0 and len(span) == 2**c
        (length, points), wider = cycles[0], span
        for h in points:
            wider |= {x ^ h for x in wider}
        taken = sum(fixed(cycles[1:], left, wider) for left in range(size - length, -1, -length))
        return taken + fixed(cycles[1:], size, span)

    images = (space @ np.array(rows) % 4 @ digits for rows in product(space, repeat=c))
    maps = [lesser[image].tolist() for image in images if len(set(image)) == len(space)]
    return sum(fixed(tuple(sorted(cycles(g))), n + c, frozenset({0})) for g in maps) / len(maps)


@pytest.mark.parametrize(("fraction", "n"), [(4, 20), (16, 5), (16, 8)])
def test_the_number_of_classes_is_that_of_burnsides_lemma(fraction, n):
    assert len(listing(n, fraction).orbits) == burnside(ADDED_COLUMNS[fraction], n)


@pytest.mark.parametrize(("fraction", "counts"), [(16, [5, 18, 49]), (64, [9, 63])])
def test_the_counts_are_those_of_feulners_classification(fraction, counts):
    if fraction not in ADDED_COLUMNS:
        pytest.skip("there is no such fraction")
    no_zero_row = f"f{'0' * ADDED_COLUMNS[fraction]} == 0"
    for n, count in enumerate(counts, 1):
        assert len(list(list_designs(n, fraction=fraction, assume=no_zero_row))) == count


@pytest.mark.parametrize(
    ("n", "fraction", "family"), [(3, 4, "both"), (3, 16, "full"), (2, 16, "half"), (2, 8, "full")]
)
def test_the_inequivalent_designs_are_those_that_their_runs_tell_apart(n, fraction, family):
    found = listing(n, fraction, family).catalogue()
    assert found.inequivalent < len(found.designs)
    for i, design in enumerate(found.designs):
        first = found.designs[found.first_equivalent[i]]
        assert isinstance(compare(*(codes.matrix_of(x.member) for x in (design, first))), Map)
    firsts = [found.designs[i] for i in set(found.first_equivalent)]
    for pair in combinations(firsts, 2):
        if pair[0].profile == pair[1].profile:
            assert not isinstance(compare(*(codes.matrix_of(x.member) for x in pair)), Map)


def test_the_halves_of_one_design_have_one_form_exactly_if_they_are_equivalent():
    members = list(members_of(((1, 1, 2), (1, 3, 1)), "half", 8))[::4]
    forms = {member: canonical_form(member) for member in members}
    answers = set()
    for pair in combinations(members, 2):
        answers.add(same := isinstance(compare(*map(codes.matrix_of, pair)), Map))
        assert (forms[pair[0]] == forms[pair[1]]) == same
    assert answers == {True, False}


def test_the_command_gives_the_figures_and_the_counts(qfverify):
    asked = ("list", "--n", 2, "--fraction", "1/16", "--let", "z = f00", "--assume", "z = 0")
    answer = qfverify(*asked, "--json").json
    assert (answer["count"], len(answer["designs"]), answer["inequivalent_designs"]) == (18, 18, 17)
    for entry in answer["designs"]:
        matrix = Design.from_vectors(entry["v1"], entry["v2"]).to_numpy()
        assert entry["resolution"] == str(Design.from_numpy(matrix).resolution)
    assert "Of the 24 classes, 18 have" in qfverify(*asked).out


def test_no_class_is_exit_1_and_large_matrices_are_not_compared(qfverify):
    run = qfverify("list", "--n", 3, "--assume", "R > 6", "--json")
    assert (run.code, run.json) == (1, {"count": 0, "designs": [], "inequivalent_designs": 0})
    assert qfverify("list", "--n", 9, "--json").json["inequivalent_designs"] is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"n": 0}, "n must be"),
        ({"n": 17, "fraction": 16}, "up to n = 16"),
        ({"n": 12, "fraction": 16, "family": "both"}, "halves up to n = 11"),
        ({"n": 2, "assume": "resolution"}, "true"),
        ({"n": 2, "assume": len}, "must be text"),
    ],
)
def test_bad_arguments_are_refused_before_any_design_is_asked_for(arguments, message):
    with pytest.raises(InputError, match=message):
        list_designs(**arguments)


def test_an_assumption_without_a_value_is_an_error_and_not_a_no():
    with pytest.raises(InputError, match="the assumption"):
        list(list_designs(2, assume="n/f2 > 1"))


def test_equivalent_to():
    design = Design.from_vector("112")
    assert design.equivalent_to(Design.from_numpy(-design.to_numpy()[::-1, ::-1]))
    assert not design.equivalent_to(Design.from_vector("122"))
    assert not design.equivalent_to(design.half(1))
    with pytest.raises(InputError, match="with a Design"):
        design.equivalent_to(design.to_numpy())


def test_equivalent_to_needs_no_matrix_within_a_class_or_between_patterns():
    design = member_design(Member(((1, 2) * 20, (1, 1) * 20), branch_column=1))
    assert design.equivalent_to(Design.from_vectors((3, 3) * 20, (2, 3) * 20, branch_column=4))
    assert not design.equivalent_to(Design.from_vectors((1, 1) * 20, (1, 1) * 20, branch_column=1))
