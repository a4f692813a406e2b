"""The searches that take over from the prover: through frequency classes, and at random."""

import naive
import oracle
import pytest

from qfverify.checker.kernel.evaluate import truth
from qfverify.checker.kernel.syntax import read
from qfverify.checker.statement import Statement
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import Member
from qfverify.evidence.draws import draw, measured_scope
from qfverify.evidence.enumeration import search_classes
from qfverify.prover.lemmas import ProvingTheory


def search(text, family, max_n):
    statement = Statement.of({"statement": text, "family": family})
    return search_classes(ProvingTheory(), statement, statement.holds, range(1, max_n + 1))


@pytest.mark.parametrize("family", ["full", "half", "both"])
@pytest.mark.parametrize(
    "text",
    [
        "n < 5",
        "f3 < 4",
        "f0 + f1 + f2 > n - 3",
        "f0 > n - 4",
        "f1*f2 != 6 or n < 6",
        "resolution < 7",
        "k2 < 8 or f1 > 0",
        "projectivity < 7 or f0 < 2",
        "not max_resolution or n < 5",
    ],
)
def test_the_failure_found_is_the_first_of_all_classes(text, family):
    v, column = oracle.first_case(f"not ({text})", family, 8)
    assert search(text, family, 8) == (len(v) - 1, Member((v,), column))


@pytest.mark.parametrize("branch", [0, 1, 2, 3, "'v'"])
def test_each_kind_of_branching_column_is_reached(branch):
    v, column = oracle.first_case(f"branch == {branch} and k2 > 6", "half", 8)
    assert search(f"branch != {branch} or k2 <= 6", "half", 8).failure == Member((v,), column)


def test_the_scope_ends_where_a_number_is_too_large_or_the_work_is_spent():
    assert search("2**runs > n*n", "full", 1000) == (8, None)
    assert 12 < search("3**f0 + f1 + f2 + f3 >= n", "full", 1000).max_n < 60


@pytest.mark.parametrize(
    "case", [Member(((1, 2, 1),)), Member(((2, 1, 1),), 4), Member(((0, 3, 1),), 2)]
)
def test_drawn_designs_are_measured_without_the_tables(case):
    scope, runs = measured_scope(Theory(), case), naive.design(case.v, case.branch_column)
    assert scope["resolution"]() == naive.resolution(runs)
    assert scope["projectivity"]() == naive.projectivity(runs)
    assert truth(read(f"parent_resolution == {naive.resolution(naive.design(case.v))}"), scope)


def test_draws_shrink_and_follow_the_seed():
    def seen(seed):
        cases = []
        draw(lambda case: cases.append(case) or True, Family("half"), seed, 20, 300)
        return cases

    assert seen(1) == seen(1) != seen(2)
    assert draw(lambda case: case.v.count(2) < 40, Family(), 0, 100, 300).failure == Member(
        ((2,) * 40,)
    )


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("family", "holds", "least"),
    [
        ("full", lambda case: case.n < 123, Member(((0,) * 123,))),
        ("both", lambda case: case.v.count(1) + case.v.count(3) < 20, Member(((1,) * 20,))),
        ("full", lambda case: min(map(case.v.count, (2, 3))) < 9, Member(((2,) * 9 + (3,) * 9,))),
        ("half", lambda case: case.branch_column > 2 or case.n < 9, Member(((0,) * 8 + (1,),), 1)),
        ("half", lambda case: case.branch_column < 30, Member(((0,) * 14,), 30)),
    ],
)
def test_draws_shrink_to_the_least_failure(family, holds, least, seed):
    assert draw(holds, Family(family), seed, 50, 300).failure == least
