"""The lemma of an optimum is accepted only for the question that its table answers."""

import json
from copy import deepcopy

import pytest

import qfverify as qf
from qfverify.checker.certificate import check
from qfverify.checker.errors import Malformed, Rejected


@pytest.fixture(scope="module")
def accepted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("optimum")
    qf.conjecture("best(strength, given=f2 == 0) <= n").write(folder)
    return json.loads((folder / "certificate.json").read_text())


def changed(certificate, **keys):
    other = deepcopy(certificate)
    (lemma,) = [x for x in other["lemmas"] if x["name"] == "optimum"]
    lemma |= keys
    return other


def test_it_is_accepted_as_written(accepted):
    check(changed(accepted))
    assert accepted["claims"][0]["status"] == "proved"


@pytest.mark.parametrize(
    "keys",
    [
        {"optimum": "best(strength, given=f2 <= 1)"},  # better designs compete
        {"optimum": "least(strength, given=f2 == 0)"},
        {"optimum": "best(strength, given=f2 == 1)"},  # the table's design does not
        {"optimum": "strength"},
        {"family": "half"},
        {"family": "both"},
        {"fraction": 16},
        {"variables": {"k": 1}},
        {"table": []},
        {"table": [{"when": "True", "rows": ["n, 0, 0, 0, 'none'"]}]},
        {"table": [{"when": "True", "rows": ["0, n + 1, 0, 0, 'none'"]}]},
        {"table": [{"when": "True", "rows": ["-1, n + 1, 0, 0, 'none'"]}]},
        {"table": [{"when": "n >= 2", "rows": ["0, n, 0, 0, 'none'"]}]},
        {"proof": {"branch none": [["holds"]]}},
    ],
    ids=str,
)
def test_any_other_question_or_table_is_refused(accepted, keys):
    with pytest.raises((Rejected, Malformed)):
        check(changed(accepted, **keys))


def test_a_proof_for_every_n_needs_the_lemma(accepted):
    lemmas = [x for x in accepted["lemmas"] if x["name"] != "optimum"]
    with pytest.raises(Rejected):
        check(accepted | {"lemmas": lemmas})
