import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading import plain

import qfverify as library
from qfverify.claims.claim import Claim
from qfverify.language.printer import in_words
from qfverify.terminal.conjecture import said_back


def reading(statement, assume=""):
    return said_back(Claim(id="x", statement=statement, assume=assume))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("f1 + f3 % 2 == 0", "f1 + (f3 % 2) == 0"),
        ("2**n-1 > -n**2", "(2**n) - 1 > -(n**2)"),
        ("2**-n/2 < 2**3**2", "(2**(-n))/2 < 2**(3**2)"),
        ("f1 == n % 3", "f1 == (n % 3)"),
        ("1/2*n < 2*n//3", "(1/2)*n < (2*n)//3"),
        ("n < 2 or n > 3 and not f1 > 0", "n < 2 or (n > 3 and not (f1 > 0))"),
        ("n > 1 implies n > 2 implies n > 3", "n > 1 implies (n > 2 implies n > 3)"),
        ("n > 1 or f1 > 0 implies ceil(rho) > 0", "(n > 1 or f1 > 0) implies ceil(rho) > 0"),
        ("n == (1 + f1 if f1 > 0 else 2)", "n == ((1 + f1) if f1 > 0, else 2)"),
        ("resolution not in (5, 6)", "resolution is none of {5, 6}"),
        ("f1 > f2 == f3 > f0", "(f1 > f2) and (f2 == f3) and (f3 > f0)"),
        ("regular == (n < 2)", "(the design is regular) iff (n < 2)"),
        ("(f1 > 0) + n > 1", "(1 if f1 > 0, else 0) + n > 1"),
        ("not max_resolution", "the design does not have the best resolution of its family and n"),
        ("A[4](f2=f2 + 1) > 0", "(A[4] of the design with f2 + 1 in place of f2) > 0"),
        (
            "A[k1](f2=0) > 0",
            "(A[k1] [with the arguments of the unchanged design] "
            "of the design with 0 in place of f2) > 0",
        ),
        ("sum(A[k] for k in range(1, n)) > 0", "(the sum of A[k] over k from 1 to n - 1) > 0"),
        (
            "any(A[k] > 0 for k in range(1, n + 1) if k > 2)",
            "A[k] > 0 for some k from 1 to n with k > 2",
        ),
    ],
)
def test_a_misreading_would_show(text, said):
    assert reading(text) == said


def test_what_is_plain_is_not_repeated():
    assert reading("projectivity>=2*(f1+f3) + n**2/4", "0 < f2 <= 3") == ""


def test_the_assumption_is_said_too():
    assert reading("n > 0", "regular") == "wherever the design is regular: n > 0"
    assert reading("exists(n > 1)", "f1 > 0").startswith("among the designs where f1 > 0, there is")


def longer(inner):
    signs = st.sampled_from(["+", "-", "*", "/", "//", "%", "**"])
    return st.builds("({} {} {})".format, inner, signs, inner) | st.builds("(-{})".format, inner)


@settings(max_examples=300)
@given(st.recursive(st.sampled_from(["n", "2", "floor(rho)"]), longer, max_leaves=6))
def test_arithmetic_reads_back_as_itself(text):
    assert plain(in_words(plain(text))) == plain(text)


def test_a_verdict_is_in_the_users_own_constructs(qfverify):
    typed = "regular => ceil(R) = R"
    lines = [
        "proved: regular implies ceil(resolution) == resolution",
        "read as: the design is regular implies ceil(resolution) == resolution",
    ]
    assert qfverify("conjecture", typed, "--max-n", 1).out.splitlines()[:2] == lines
    assert str(library.conjecture(typed, max_n=1)).splitlines()[:2] == lines
