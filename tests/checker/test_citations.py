"""What a proof may cite, and the lines of an argument. No claim here needs a lemma."""

import pytest

from qfverify.checker.certificate import check
from qfverify.checker.errors import Malformed, Rejected

EXAMPLE = {"v": [1], "branch_column": None}
N = dict.fromkeys(("f0", "f1", "f2", "f3"), 1)
GAP = {"f1 f1": 1, "f1": -2}  # it is (f1 - 1)^2 - 1
SQUARE = "f1*f1 + 1 >= 2*f1"


def proved(name, statement, *steps, **more):
    """The steps are for the case n >= 1."""
    proof = {"branch none": [["split", N, 1], *steps, ["holds"]]}
    claim = {"id": name, "statement": statement, "status": "proved"}
    return claim | {"example": EXAMPLE, "proof": proof} | more


LEMMA = proved("square", SQUARE, ["square", {"f1": 1}, -1], ["holds"])
# Its second case is closed only because the cited claim is false there.
STEPS = ["split", GAP, -1], ["holds"], ["holds"]
CITING = proved("citing", "f1*f1 + 5 >= 2*f1", *STEPS, cites=["square"])
LINE = {key: CITING[key] for key in ("statement", "proof", "cites")}
# Here nothing can close the second case, unless a false claim could be cited.
FALSE = proved("false", "f1 <= 1", ["split", {"f1": 1}, 2], ["holds"], ["holds"], cites=["other"])
OTHER = {"id": "other", "statement": "f1 <= 1"}
AT_TWO = {"v": [1, 1], "branch_column": None}


def certificate(*claims, version=3, **more):
    return {"format": "qfverify-certificate", "version": version, "claims": list(claims), **more}


def argued(*lines, let=(), **more):
    return LEMMA | {"id": "argued", "argument": {"let": list(let), "lines": list(lines)}} | more


def line(statement, **more):
    return {"statement": statement, "proof": FALSE["proof"], **more}


ACCEPTED = {
    "an earlier claim": certificate(LEMMA, CITING),
    "a later claim": certificate(CITING, LEMMA),
    "an auxiliary claim": certificate(CITING, auxiliary=[LEMMA]),
    "a line that cites": certificate(argued(LINE), auxiliary=[LEMMA]),
    "a line with an assumption": certificate(argued(line("f1 <= 1", assume="f1 < 2"))),
    "a line within its claim": certificate(argued(line("f1 <= 1", within=True), assume="f1 < 2")),
    "a definition": certificate(argued(line("p <= 1", assume="p < 2"), let=["p = f1"])),
}
ACCEPTED["a line within its claim"]["claims"][0] |= {
    "statement": "f1 <= 1",
    "proof": FALSE["proof"],
}
WITHIN = ACCEPTED["a line within its claim"]["claims"][0]
REJECTED = {
    "no citation": (certificate(LEMMA, CITING | {"cites": []}), "does not decide"),
    "a citation in version 2": (certificate(LEMMA, CITING, version=2), "does not decide"),
    "an absent claim": (certificate(CITING), "not in the certificate"),
    "a refuted claim": (
        certificate(FALSE, OTHER | {"status": "refuted", "witness": AT_TWO}),
        "not proved for all",
    ),
    "a checked claim": (certificate(FALSE, OTHER | {"status": "checked"}), "not proved for all"),
    "an undecided claim": (certificate(FALSE, OTHER | {"status": "undecided"}), "not proved"),
    "an existence": (
        certificate(
            FALSE, OTHER | {"statement": "exists(f1 > 1)", "status": "proved", "witness": AT_TWO}
        ),
        "not proved for all",
    ),
    "a claim with a wrong proof": (
        certificate(FALSE, auxiliary=[FALSE | {"id": "other", "cites": []}]),
        "auxiliary claim 'other'.* false in this case",
    ),
    "an unproved auxiliary claim": (
        certificate(LEMMA, auxiliary=[OTHER | {"status": "checked"}]),
        "it is not proved",
    ),
    "another family": (certificate(CITING, LEMMA | {"family": "half"}), "another family"),
    "another fraction": (
        certificate(FALSE, OTHER | {"statement": "n > 0", "status": "proved", "fraction": 16}),
        "another family",
    ),
    "one v": (
        certificate(
            FALSE, proved("other", "f1 <= 1", v=[1]) | {"proof": {"column none": [["holds"]]}}
        ),
        "another family",
    ),
    "beyond the cited assumption": (
        certificate(FALSE, FALSE | {"id": "other", "assume": "f1 < 2", "cites": []}),
        "claim 'false'.* false in this case",
    ),
    "itself": (certificate(FALSE | {"cites": ["false"]}), "circular"),
    "a circle": (certificate(FALSE, FALSE | {"id": "other", "cites": ["false"]}), "circular"),
    "a circle through an auxiliary claim": (
        certificate(FALSE, auxiliary=[FALSE | {"id": "other", "cites": ["false"]}]),
        "circular",
    ),
    "a line that cites its claim": (certificate(argued(LINE | {"cites": ["argued"]})), "circular"),
    "a false line": (certificate(argued(line("f1 <= 1"))), "line 1.* false in this case"),
    "a line outside its claim": (
        certificate(WITHIN | {"argument": {"lines": [line("f1 <= 1")]}}),
        "line 1.* false in this case",
    ),
    "a line without a proof": (certificate(argued(line("n > 0", proof={}))), "left open"),
    "a line that is an existence": (certificate(argued(line("exists(f1 < 0)"))), "cannot be"),
}
MALFORMED = {
    "an ID twice": certificate(CITING, LEMMA, auxiliary=[LEMMA]),
    "a number for an ID": certificate(CITING | {"cites": [1]}),
    "a list for an argument": certificate(LEMMA | {"argument": []}),
    "text for a line": certificate(argued("n > 0")),
    "a definition twice": certificate(argued(LINE, let=["p = 1", "p = 2"]), LEMMA),
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted(name):
    statuses = [said.split(": ")[1] for said in check(ACCEPTED[name])]
    assert statuses == ["proved"] * len(ACCEPTED[name]["claims"])


@pytest.mark.parametrize("name", REJECTED)
def test_rejected(name):
    written, reason = REJECTED[name]
    with pytest.raises(Rejected, match=reason):
        check(written)


@pytest.mark.parametrize("name", MALFORMED)
def test_malformed(name):
    with pytest.raises(Malformed):
        check(MALFORMED[name])
