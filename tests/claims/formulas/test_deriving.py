import pytest

from qfverify.checker.kernel.tree import TRUE
from qfverify.checker.theory.members import Member
from qfverify.claims.claim import Claim
from qfverify.claims.formulas.deriving import derive, holds_when
from qfverify.claims.formulas.leaves import leaves_of
from qfverify.claims.formulas.samples import Samples
from qfverify.errors import InputError
from qfverify.prover.lemmas import ProvingTheory
from qfverify.prover.work import Budget


def test_each_leaf_has_a_design_that_meets_the_assumption(asked):
    leaves = leaves_of(ProvingTheory(), asked("5 if f1 > f2 else 8", "f0 == 2"), Budget(10_000))
    assert {leaf.value for leaf in leaves} == {5, 8}
    for leaf in leaves:
        v = leaf.member.v
        assert (v.count(0), leaf.value) == (2, 5 if v.count(1) > v.count(2) else 8)


def test_a_leaf_has_no_value_where_the_expression_has_none(asked):
    leaves = leaves_of(ProvingTheory(), asked("1/f2"), Budget(10_000))
    assert {(leaf.value is None, 2 in leaf.member.v) for leaf in leaves} == {
        (True, False),
        (False, True),
    }


def test_the_masks_of_the_samples_follow_their_values(asked):
    samples = Samples(ProvingTheory(), asked("n", "n % 2 == 1"), [])
    large = sum(1 << place for place, n in enumerate(samples.values) if n > 9)
    assert all(n % 2 for n in samples.values)
    assert 0 < large < samples.everything
    assert samples.where_true(asked("n > 9").written) == large
    assert samples.where_right(asked("max(n, 10)").written) == large


def test_a_sample_is_new_only_if_its_class_is_and_it_meets_the_assumption(asked):
    samples = Samples(ProvingTheory(), asked("n", "n % 2 == 1"), [])
    v = (1,) * 100 + (2,)
    assert [samples.add([Member((x,))]) for x in (v, v[::-1], v[1:])] == [True, False, False]
    assert samples.values[-1] == 101


def test_a_sample_without_a_value_is_named(asked):
    with pytest.raises(InputError, match="the expression"):
        Samples(ProvingTheory(), asked("1/f2"), [])


@pytest.mark.parametrize("expression", ["resolution", "projectivity", "resolution >= 4"])
def test_one_case_gives_each_real_matrix_its_value(asked, value, measured, expression):
    found = derive(asked(expression))
    assert found.status == "proved"
    for names in measured:
        values = [value(case.value, names) for case in found.cases if value(case.when, names)]
        assert values == [value(expression, names)]


def test_no_formula_is_proved_of_no_design(asked):
    assert derive(asked("n", "k2 % 2 == 1")).status == "vacuous"


def test_a_refuted_statement_holds_just_where_it_is_said_to(value, measured):
    statement = "projectivity >= 3"
    when = holds_when(Claim(id="claim", statement=statement))
    assert when not in (None, TRUE)
    assert [value(when, x) for x in measured] == [value(statement, x) for x in measured]
