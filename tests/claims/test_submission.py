"""A check that another process made counts only for what that process saw."""

import json
from pathlib import Path

import pytest

from qfverify.checker import certificate as checker
from qfverify.claims.certificate import Certificate
from qfverify.claims.submission import Submission
from qfverify.errors import InternalError

SAMPLE = json.loads((Path(__file__).parents[1] / "samples/certificate-v2.json").read_text())
TRUE = SAMPLE | {"claims": SAMPLE["claims"][:2], "lemmas": []}
FALSE = TRUE | {"claims": [TRUE["claims"][0] | {"statement": "n < 0"}, TRUE["claims"][1]]}


def test_it_is_not_made_twice(monkeypatch):
    checked = []
    monkeypatch.setattr(checker, "check", checked.append)
    parts = [Certificate.read(TRUE | {"claims": [claim]}) for claim in TRUE["claims"]]
    with Submission(parts) as submission:
        submission.submit(Certificate.read(TRUE))
    assert checked == []


@pytest.mark.parametrize("parts", [[], [TRUE], [FALSE], [TRUE | {"claims": TRUE["claims"][1:]}]])
def test_a_false_claim_is_refused_whatever_was_checked_early(parts):
    parts = list(map(Certificate.read, parts))
    with Submission(parts) as submission, pytest.raises(InternalError, match="refused"):
        submission.submit(Certificate.read(FALSE))
