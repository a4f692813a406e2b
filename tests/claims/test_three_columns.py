"""Sixty-fourth and thirty-second fractions: claims, certificates, and the strongest designs."""

import pytest

from qfverify import Design, InputError, conjecture
from qfverify.checker import certificate
from qfverify.checker.errors import Malformed, Rejected
from qfverify.checker.statement import Statement
from qfverify.checker.theory.members import Member
from qfverify.designs.code_figures import member_profile
from qfverify.designs.representatives import first_member
from qfverify.prover.attempt import OUT_OF_WORK, attempt
from qfverify.prover.lemmas import ProvingTheory
from qfverify.search import strongest
from qfverify.search.criteria import Criterion

MEAN = {"id": "mean", "fraction": 64, "statement": "63*(strength + 1) <= 64*(n + 3)"}
EXAMPLE = {"v1": [1], "v2": [1], "v3": [1], "branch_column": None, "dropped_column": None}


def tried(claim, work=None):
    statement = Statement.of(claim)
    return attempt(ProvingTheory(), statement, statement.holds, work)


def checked(claim, version=3):
    return certificate.check({"format": certificate.FORMAT, "version": version, "claims": [claim]})


def test_the_bound_from_the_mean_weight_is_proved_in_version_3_alone():
    claim = MEAN | {"status": "proved", "proof": tried(MEAN).proof, "example": EXAMPLE}
    assert checked(claim)[0].startswith("mean: proved: [family full, fraction 1/64]")
    with pytest.raises(Malformed, match="one of 4, 8, 16 in version 2"):
        checked(claim, version=2)
    with pytest.raises(Rejected):
        checked(claim | {"statement": "63*(strength + 1) < 64*(n + 3)"})


def test_a_point_has_three_entries():
    with pytest.raises(InputError, match="one entry"):
        conjecture("branch != (1, 0)", family="half", fraction=64)


def test_a_witness_has_three_vectors():
    claim = {"id": "x", "fraction": 64, "statement": "strength < 1", "status": "refuted"}
    assert "v3 = [1]" in checked(claim | {"witness": EXAMPLE})[0]
    with pytest.raises(Rejected, match="holds there"):
        checked(claim | {"witness": Member(((1,), (1,), (0,))).json()})


def test_the_projectivity_of_a_thirty_second_fraction_is_not_proved():
    result = tried({"fraction": 32, "statement": "projectivity >= 0"}, work=60_000)
    assert (result.proof, result.failure) == (None, None)
    assert "no proved formula" in result.obstacle


def test_a_proof_that_is_slow_to_evaluate_runs_out_of_work():
    assert tried({"fraction": 64, "statement": "words() >= 1"}, work=30_000).obstacle == OUT_OF_WORK


def test_the_table_starts_with_the_values_of_an_integer_program():
    shortest = [strongest.row_at(n).strength + 1 for n in range(1, 15)]
    assert shortest == [2, 3, 4, 6, 6, 8, 8, 9, 10, 12, 12, 14, 16, 16]


@pytest.mark.parametrize("n", [6, 69, 200])
def test_a_row_gains_64_with_each_period(n):
    row = strongest.row_at(n)
    design = first_member(row.at(n))
    assert design.n == n
    assert member_profile(design).strength == row.strength + 64 * ((n - row.n) // 63)


@pytest.mark.parametrize(
    ("factors", "fraction", "strength"), [(18, 64, 7), (17, 64, 6), (17, 32, 7), (16, 32, 6)]
)
def test_the_four_designs_of_n_6_keep_its_strength(factors, fraction, strength):
    design = strongest.strong_design(factors, fraction, Criterion.RESOLUTION)
    profile = member_profile(design)
    assert (profile.factors, profile.runs * fraction) == (factors, 2**factors)
    assert profile.strength >= strength


def test_a_generator_with_three_added_columns_is_a_member_of_the_family():
    design = Design.from_generator([[1, 2, 1, 1, 0], [1, 1, 3, 0, 1]])
    assert (design.v1, design.v2, design.v3) == ((1, 1), (2, 1), (1, 3))
    assert design == Design.from_vectors("11", "21", v3="13")
