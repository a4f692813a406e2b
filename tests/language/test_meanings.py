"""Statements that are easily read as others, each with the verdict that brute force gives."""

import naive
import pytest
from reading import everyday

import qfverify as library
from qfverify.errors import InputError
from qfverify.language.advice import FORMS

NO_EVEN_ENTRY = "f0 = 0 and f2 = 0 and n % 2 = "


@pytest.mark.parametrize(
    ("statement", "assume", "family", "least_n"),
    [
        ("floor(R)(f2=f2+1) <= floor(R)", "", "full", 1),
        ("best(resolution)(f0=f0+1) <= best(resolution)", "", "full", 1),
        ("n(f2=f2+1) = 0", "", "full", 1),
        ("(R + pr)(f0=f0+1) = R + pr", "", "full", None),
        ("parent_A_k = 0 for all even k", NO_EVEN_ENTRY + "0", "half", 2),
        ("A_k(f1=f1+1) = 0 for all even k", NO_EVEN_ENTRY + "1", "full", 1),
        ("sum(parent_A_k) = 3", "", "half", None),
        ("sum(A_k)(f2=f2+2) = 3 = sum(A_k(f2=f2+2))", "", "full", None),
        ("A_m + ... + A_1 = 0", "", "full", 1),
        ("A_k = 0 for k = m, ..., 1", "", "full", 1),
        ("max(pr) = 2n - 1 and f2 <= 3k + 1", "n = 3k + 1", "full", None),
        ("R is an integer", "f1 + f3 is odd", "full", 3),
        ("min(k for k in 1..m if A_k > 0) = strength + 1", "", "both", None),
        ("weight(1) = k1 and weight(2) = k2 and odd(1) = f1 + f3 + 1", "", "both", None),
        ("pr + 1 = min(weight(a) + max(odd(a) - 2, 0) for a in nonzero)", "", "full", None),
        (
            "strength + 1 = min(weight(a) - (weight(a, branch) > 0) for a in nonzero)",
            "",
            "half",
            None,
        ),
        ("weight(1) = weight(2)", "", "full", 1),
        ("max(A_k for k in 1..m) <= 2", "", "full", 2),
        ("min(A_k for k in k1..k1 + f0) > 0", "", "full", 2),
    ],
)
def test_the_verdict(statement, assume, family, least_n):
    result = library.conjecture(statement, assume=assume, family=family, max_n=1)
    assert result.status == ("refuted" if least_n else "proved")
    assert not least_n or result.witness.factors // 2 - (family == "full") == least_n


def test_a_least_over_resolutions_is_that_of_the_matrices():
    least = "min(k1 + 1 - rho, k2) = R"
    assert naive.resolution(naive.design((1, 1, 2))) == min(5 + 1 - 1 / 2, 6)
    listed = "min((k1 + 1 - rho if i = 0 else k2) for i in 0..1) = R"
    assert {library.conjecture(x, max_n=1).status for x in (least, listed)} == {"proved"}


@pytest.mark.parametrize(
    ("sentence", "form"),
    [
        ("the resolution never exceeds the number of factors", "R <= m"),
        ("f1 and f3 are both even", "f1 is even and f3 is even"),
        ("n leaves remainder 1 on division by 3", "n ≡ 1 (mod 3)"),
        ("R is fractional", "R is an integer"),
    ],
)
def test_a_sentence_gets_the_nearest_forms(sentence, form):
    with pytest.raises(InputError, match="cannot be read") as refusal:
        everyday(sentence)
    assert f"\n  {form}" in str(refusal.value)


def test_each_form_that_is_offered_can_be_read():
    assert all(everyday(form).text for form in FORMS)
