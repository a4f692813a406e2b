"""What Coq proves of two added columns, by replaying a certificate's trees."""

import copy
import json
from pathlib import Path

import pytest

from qfverify.claims.loading import make_claim, paper_claims, select
from qfverify.claims.suite import run_claims
from qfverify.coq import project
from qfverify.coq.library import missing_tools
from qfverify.errors import InternalError

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(bool(missing_tools()), reason="Coq is not installed"),
]


def certificate_of(claims):
    return run_claims(claims, max_n=1, jobs=1).certificate.json()


def left_out(certificate):
    result = project.checked(project.Project.of(certificate))
    assert len(result.theorems) + len(result.left_out) == len(certificate["claims"])
    return result.left_out


CONJECTURES = [
    {"fraction": 16, "statement": "strength <= projectivity and runs == 4**n"},
    {"fraction": 8, "statement": "parent_strength <= strength", "assume": "n >= 2"},
    {"fraction": 16, "family": "half", "statement": "resolution < 7"},
    {"fraction": 16, "statement": "exists(n == 3 and projectivity == best(projectivity))"},
    {"fraction": 16, "statement": "n > 0", "assume": "weight(2, 0) != 2*odd(1, 0)"},
]


def test_coq_accepts_a_theorem_of_each_fraction_and_conjectures_of_each_status(qfverify):
    shipped = [*paper_claims(16), *paper_claims(8)]
    claims = select(shipped, ["sixteenth-words", "sixteenth-max-projectivity-r1", "eighth-pattern"])
    claims += [make_claim({"id": f"claim-{i}"} | x) for i, x in enumerate(CONJECTURES)]
    certificate = certificate_of(claims)
    assert {x["status"] for x in certificate["claims"]} == {"proved", "refuted", "vacuous"}
    Path("two.json").write_text(json.dumps(certificate))
    run = qfverify("check", "two.json", "--coq", "--json")
    assert [x for x in run.json["coq"]["claims"] if not x["accepted"]] == []
    assert run.code == 0


@pytest.fixture(scope="module")
def projectivity():
    return certificate_of(select(paper_claims(16), ["sixteenth-projectivity"]))


def test_a_forged_tree_and_a_claim_that_fails_late_are_refused(projectivity):
    (true,) = projectivity["claims"]
    forged, short = (copy.deepcopy(true) | {"id": id} for id in ("forged", "short"))
    farkas = next(step for step in forged["proof"]["branch none"] if step[0] == "farkas")
    farkas[2] = [0] * len(farkas[2])
    short["proof"]["branch none"].pop()
    late = true | {"id": "late", "statement": f"n < 1000 and {true['statement']}"}
    reasons = left_out(projectivity | {"claims": [true, forged, short, late]})
    assert list(reasons) == ["forged", "short", "late"]
    assert all("the certificate's steps" in reason for reason in reasons.values())


def test_coq_proves_the_opposite_of_a_false_claim(projectivity):
    (true,) = projectivity["claims"]
    false = true | {"statement": true["statement"] + " + 1"}
    with pytest.raises(InternalError, match="Coq proves the opposite"):
        left_out(projectivity | {"claims": [false]})


@pytest.mark.slowest
@pytest.mark.parametrize("fraction", [16, 8])
def test_coq_accepts_every_shipped_theorem_but_those_on_the_regular_design(fraction):
    reasons = left_out(certificate_of(paper_claims(fraction)))
    assert set(reasons.values()) <= {"Coq has the regular design of quarter fractions only"}
