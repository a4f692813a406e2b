"""Wherever the batch answers, it must answer as the checker's evaluator does."""

from functools import cache

import pytest
import statements
from hypothesis import given, settings
from reading import plain as read

from qfverify.checker.kernel.evaluate import truth
from qfverify.checker.theory.classes import class_of
from qfverify.checker.theory.members import members_of
from qfverify.checker.theory.scopes import design_scope
from qfverify.evidence.batch import Batch, NotInBatch
from qfverify.prover.lemmas import ProvingTheory


@cache
def batch():
    known = ProvingTheory()
    vectors = [(0,), (2,), (1, 1), (1, 2, 3), (0, 1, 1, 1, 2, 2)]
    members = [member for v in vectors for member in members_of((v,), "both")][::2]
    return Batch([design_scope(class_of(member), known) for member in members])


def agree(text):
    assert batch().truths(read(text)) == [truth(read(text), scope) for scope in batch().scopes]


@settings(max_examples=200)
@given(statements.conditions("both"))
def test_random_conditions(text):
    try:
        agree(text)
    except NotInBatch:
        assert "**" in text  # an exponent that is no integer


@pytest.mark.parametrize(
    "text",
    [
        "sum(k*A[k] for k in range(n, factors) if k != 4) > 7",
        "all(any(A[k] > 1/i for k in range(i, 4)) for i in range(f1 + 1, 3))",
        "all(k > 0 for k in range(f2, 2)) != any(k > 1 for k in range(0, f1))",
        "(branch if n == 1 else 'none') not in (0, 'v') implies ceil(resolution) < 3 < n",
        "min(k + A[k] for k in range(1, factors + 1)) < max(i for i in (2, 3, 1))",
        "-factors // 4 == -1 or resolution % 0.75 > 1/2 or 2**-n == 1/2",
    ],
)
def test_ranges_and_labels(text):
    agree(text)


@pytest.mark.parametrize(
    "text",
    [
        "f1 == 0 or n/f1 > 1",
        "branch*2 == 'v'",
        "(n,) + (n,) == (n, n)",
        "n and f1",
        "n in n",
        "9**9**9 > 0",
        "2**(n/2) > 1",
        "all(k >= 0 for k in range(0, 10**9))",
        "resolution(f2=1) > 0",
    ],
)
def test_what_is_left_to_the_checker(text):
    with pytest.raises(NotInBatch):
        batch().truths(read(text))
