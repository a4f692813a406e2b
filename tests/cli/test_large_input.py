"""Listings stop at their limits and say so, and a file past a limit is refused at once."""

import re
from pathlib import Path

import pytest

from qfverify.claims import listing
from qfverify.cli import analyze, reading
from qfverify.designs import equivalence
from qfverify.effort import EFFORT


def test_details_list_pairs_up_to_a_limit(qfverify, monkeypatch):
    command = ["analyze", "--v", "1", "--generator", "100211 010121 001112", "--details"]
    whole = qfverify(*command, "--json").json["designs"][1]["aliases"]
    total = len(whole["partial"])
    assert total == whole["partial_pairs"] > 10
    monkeypatch.setattr(analyze, "_PARTIAL_PAIRS_IN_DETAIL", 20)
    cut = qfverify(*command, "--json")
    assert cut.json["designs"][1]["aliases"] == whole | {"partial": whole["partial"][:10]}
    assert f"Of {total} partly aliased pairs, 10 are listed" in cut.err
    assert f"({total - 10} more pairs are left out" in qfverify(*command).out


def test_aliases_that_are_past_the_limit_are_said_to_be(qfverify):
    assert "aliasing of effects is not listed" in qfverify("analyze", "--v", "1" * 64).out


def test_an_assumption_is_counted_over_all_the_classes(qfverify, monkeypatch):
    monkeypatch.setitem(EFFORT, 4, EFFORT[4]._replace(proof_work=1000))
    command = ["list", "--n", 20, "--assume", "sum(i*f1 for i in range(100)) < 0"]
    assert qfverify(*command).code == 1
    monkeypatch.setattr(listing, "MOST_WORK", 1000)
    refused = qfverify(*command)
    assert refused.code == 2
    assert "at this pace" in refused.err


@pytest.fixture
def plans(qfverify, monkeypatch):
    monkeypatch.setattr(equivalence, "MAX_CELLS", 1000)
    for factors in (6, 11, 12):
        assert qfverify("design", "--factors", factors, "-o", f"{factors}.csv").code == 0


def test_long_files_are_refused_on_a_sample(qfverify, plans, monkeypatch):
    monkeypatch.delattr(reading, "one_design")
    run = qfverify("equivalent", "12.csv", "12.csv")
    assert run.code == 2
    assert 1000 < int(re.search(r"at least ([\d,]+)", run.err)[1].replace(",", "")) < 12 * 1024


def test_long_files_that_have_an_answer_get_it(qfverify, plans):
    assert qfverify("equivalent", "12.csv", "11.csv").code == 1
    header, runs = Path("6.csv").read_text().split("\n", 1)
    Path("repeated.csv").write_text(f"{header}\n{runs * 64}")
    assert qfverify("equivalent", "repeated.csv", "repeated.csv").code == 0
