"""Sampling, writing and merging a formula are each counted against the limit on work."""

from dataclasses import replace

import pytest

from qfverify import derive
from qfverify.checker.kernel import work
from qfverify.claims.formulas import deriving


@pytest.mark.parametrize(
    ("owner", "step"), [(deriving, "merged"), (deriving, "Samples"), (deriving.Writer, "value")]
)
def test_each_step_is_counted(monkeypatch, owner, step):
    function, spent = getattr(owner, step), []

    def watched(*arguments):
        with work.limited(10**9) as meter:
            result = function(*arguments)
        spent.append(meter.spent)
        return result

    monkeypatch.setattr(owner, step, watched)
    assert derive("min(f1, f2)").status == "proved"
    assert sum(spent) > 0


def test_a_search_that_runs_out_is_undecided(monkeypatch):
    monkeypatch.setattr(deriving, "FULL_SEARCH", replace(deriving.FULL_SEARCH, shaping=100))
    assert derive("min(f1, strength) = A[4]").status == "undecided"
