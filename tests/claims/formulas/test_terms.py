"""The trees that are written for a case have the values that Python gives their source."""

from itertools import product

import pytest

from qfverify.checker.kernel.cases import Case, Fact
from qfverify.claims.formulas.leaves import leaves_of
from qfverify.language.printer import plain_text
from qfverify.language.terms import Unwritable, Writer
from qfverify.language.trees import ONE, named
from qfverify.prover.lemmas import ProvingTheory
from qfverify.prover.work import Budget

F = ("f0", "f1", "f2", "f3")
COUNTS = [counts for counts in product(range(4), repeat=4) if any(counts)][::3]
ABBREVIATIONS = (
    (named("n"), tuple((named(name), 1) for name in F)),
    (named("k2"), ((named("f1"), 2), (named("f3"), 2), (ONE, 2))),
)


@pytest.fixture(scope="module")
def written(asked):
    def trees(expression, abbreviations=ABBREVIATIONS):
        leaves = leaves_of(ProvingTheory(), asked(expression, "f0 >= 0"), Budget(100_000))
        return [Writer(leaf.case, abbreviations).value(leaf.value) for leaf in leaves]

    return trees


@pytest.mark.parametrize("abbreviations", [(), ABBREVIATIONS])
@pytest.mark.parametrize(
    "expression",
    [
        "3*n - f0 - 7",
        "(n + 1)//3 - f2",
        "(f1 + 2*f2) % 5",
        "(n//2 + f1)//3",
        "n*n - f1*f1",
        "n*2**f1 - 3/2**(n + 1)",
        "k1 - 4*rho**2",
        "n/(f1 + 1)",
    ],
)
def test_a_number_keeps_its_value(written, value, frequencies, expression, abbreviations):
    (tree,) = set(written(expression, abbreviations))
    for counts in COUNTS:
        names = frequencies(*counts)
        assert value(tree, names) == value(expression, names), plain_text(tree)


@pytest.mark.parametrize(
    ("expression", "shortest"),
    [
        ("f0 + f1 + f2 + f3 + 1", "n + 1"),
        ("2*f1 + 2*f3 + 2", "k2"),
        ("n - 3*(n//3)", "n % 3"),
        ("1/2**((f1 + f3)//2)", "rho"),
        ("f1*f1 + 2*f1*f2 + f2*f2", "(f1 + f2)**2"),
    ],
)
def test_a_number_is_written_in_its_shortest_form(written, expression, shortest):
    assert set(map(plain_text, written(expression))) == {shortest}


@pytest.mark.parametrize("form", [{"f1": 1}, {"f1": 2, "f2": -3}, {"f0": -1, "f3": -1}])
@pytest.mark.parametrize("bound", [-2, 1, 3])
def test_the_literals_include_the_fact_and_its_negation(value, frequencies, form, bound):
    points = [frequencies(*counts) for counts in COUNTS]
    holds = [sum(c * names[x] for x, c in form.items()) >= bound for names in points]
    literals = Writer(Case(F), ABBREVIATIONS).literals(Fact.of(form, bound))
    answers = [[value(literal, names) for names in points] for literal in literals]
    assert holds in answers
    assert [not x for x in holds] in answers


def test_a_bound_has_no_minus_sign_that_can_be_moved_across():
    bounded = Writer(Case(F), ()).bounded((("f1", 1), ("f2", -2)), ">=", 3)
    assert plain_text(bounded) == "f1 >= 2*f2 + 3"


def test_a_count_that_the_language_cannot_name_is_not_written():
    with pytest.raises(Unwritable):
        Writer(Case(["p01"]), ()).bounded((("p01", 1),), ">=", 1)
