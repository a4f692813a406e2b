import json
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[1] / "samples"


def claims_file(tmp_path, **keys):
    lines = [f"{key} = {json.dumps(value)}" for key, value in ({"id": "mine"} | keys).items()]
    (tmp_path / "claims.toml").write_text("\n".join(["[[claim]]", *lines]))
    return ("--claims", "claims.toml", "--max-n", 3, "--json")


def test_a_group_brings_its_parts_and_their_corrections(qfverify, tmp_path):
    run = qfverify("verify", "theorem-4", "--max-n", 2, "--json")
    assert run.code == 0
    claims = {claim["id"]: claim for claim in run.json["claims"]}
    assert list(claims) == [f"theorem-4{part}" for part in ("a", "b", "c", "d", "d-corrected")]
    assert claims["theorem-4d"]["witness"] == {"v": [2], "branch_column": 3}
    assert claims["theorem-4d-corrected"]["corrects"] == "theorem-4d"
    assert run.json["sweep"] | {"seconds": 0} == {
        "max_n": 2,
        "vectors": 20,
        "half_fractions": 4 * 4 - 2 + 16 * 6 - 2,
        "seconds": 0,
    }
    written = sorted(path.name for path in (tmp_path / "qfverify-report").iterdir())
    assert written == ["certificate.json", "report.html", "report.md"]
    assert qfverify("check", "qfverify-report/certificate.json").code == 0


def test_theorem_1_is_not_theorem_10(qfverify):
    run = qfverify("verify", "theorem-1", "--max-n", 1, "--json")
    assert [claim["id"] for claim in run.json["claims"]] == ["theorem-1"]


def test_the_files_are_the_same_on_each_run_and_name_no_path(qfverify, tmp_path):
    for folder in "ab":
        qfverify("verify", "lemma-5", "corollary-2", "--max-n", 3, "--out", tmp_path / folder)
    for path in (tmp_path / "a").iterdir():
        assert path.read_bytes() == (tmp_path / "b" / path.name).read_bytes()
        assert str(tmp_path) not in path.read_text("utf-8")


@pytest.mark.parametrize(
    ("keys", "status", "code"),
    [
        ({"statement": "strength < resolution"}, "proved", 0),
        ({"statement": "strength < resolution", "expect": "refuted"}, "proved", 1),
        ({"statement": "regular"}, "refuted", 1),
        ({"statement": "regular", "expect": "refuted"}, "refuted", 0),
        ({"statement": "n < 40"}, "refuted", 1),
        ({"statement": "3**n > n"}, "checked", 0),
        ({"statement": "3**n > n", "expect": "proved"}, "checked", 1),
        ({"statement": "False", "assume": "n < 1"}, "vacuous", 1),
        ({"statement": "not regular", "assume": "f1 == 50"}, "proved", 0),
        ({"statement": "True", "assume": "3**f1 == 2"}, "undecided", 3),
        ({"statement": "n < 10**6"}, "undecided", 3),
    ],
)
def test_statuses_and_exit_codes(qfverify, tmp_path, keys, status, code):
    run = qfverify("verify", *claims_file(tmp_path, **keys))
    assert (run.json["claims"][0]["status"], run.code) == (status, code)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["theorem-11"], "theorem-11"),
        (["theorem-4e"], "did you mean"),
        (["--max-n", 0], "--max-n"),
        (["--max-n", 99], "--max-n"),
        (["--max-n", "six"], "--max-n"),
        (["--jobs", 0], "--jobs"),
        (["--claims", "missing.toml"], "cannot read"),
        (["--claims", "taken"], "TOML"),
        (["--out", "taken/report"], "not a folder"),
    ],
)
def test_bad_usage(qfverify, tmp_path, arguments, message):
    (tmp_path / "taken").write_text("[[claim")
    run = qfverify("verify", *arguments)
    assert (run.code, run.out) == (2, "")
    assert message in run.err
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


def test_check_gives_its_three_verdicts(qfverify, tmp_path):
    sample = SAMPLES / "certificate-v1.json"
    accepted = qfverify("check", sample, "--json")
    assert (accepted.code, accepted.json["accepted"]) == (0, True)
    assert accepted.json["claims"][0]["assume"] == "f2 > 0"
    assert [claim["id"] for claim in accepted.json["claims"] if not claim["rechecked"]] == [
        "product"
    ]
    (tmp_path / "false.json").write_text(sample.read_text().replace("f3) + 1", "f3) + 3"))
    rejected = qfverify("check", "false.json", "--json")
    assert (rejected.code, rejected.json["accepted"]) == (1, False)
    assert "claim 'projectivity': branch none: step" in rejected.json["reason"]
    (tmp_path / "cut.json").write_text(sample.read_text()[:999])
    assert qfverify("check", "cut.json").code == qfverify("check", "missing.json").code == 2


def test_check_holds_a_certificate_against_claims(qfverify, tmp_path):
    arguments = claims_file(tmp_path, statement="k2 >= 2")
    qfverify("verify", *arguments)
    certificate = "qfverify-report/certificate.json"
    assert qfverify("check", certificate, *arguments[:2]).code == 0
    assert qfverify("check", certificate, "--paper").code == 1
    assert qfverify("check", certificate, *claims_file(tmp_path, statement="k2 >= 3")[:2]).code == 1


def test_check_counts_verdicts_and_leaves_out_what_it_did_not_recheck(qfverify):
    # The sample has 7 claims proved, 2 refuted, 1 vacuous and 1 only checked.
    run = qfverify("check", SAMPLES / "certificate-v1.json")
    assert "\nAccepted: 10 of 11 verdicts are confirmed.\n" in run.out


def test_a_claim_about_sets_is_refuted_past_the_sweep(qfverify):
    path = Path(__file__).parents[1] / "samples" / "false-at-7.toml"
    (claim,) = qfverify("verify", "--claims", path, "--max-n", 2, "--json").json["claims"]
    assert (claim["status"], len(claim["witness"]["v"])) == ("refuted", 7)


def test_afresh_finds_the_shipped_proofs_again(qfverify, monkeypatch):
    assert qfverify("verify", "theorem-7", "--max-n", 2, "--out", "shipped").code == 0
    monkeypatch.setattr("gzip.decompress", None)
    assert qfverify("verify", "theorem-7", "--max-n", 2, "--out", "new", "--afresh").code == 0
    assert Path("new/certificate.json").read_text() == Path("shipped/certificate.json").read_text()


def test_a_theorem_on_sixteenth_fractions_is_shown_as_a_table(qfverify):
    run = qfverify("verify", "--fraction", "1/16", "sixteenth-max-projectivity", "--max-n", 2)
    assert (run.code, "3 claims: 3 proved." in run.out) == (0, True)
    report = Path("qfverify-report/report.md").read_text()
    assert "| $3t+4$ | $4t+7$ |" in report
    assert "No novelty is claimed" in report


@pytest.mark.slow
@pytest.mark.parametrize("fraction", [16, pytest.param(8, marks=pytest.mark.slowest)])
def test_every_theorem_on_two_added_columns_is_proved(qfverify, fraction):
    run = qfverify("verify", "--fraction", fraction, "--json")
    assert (run.code, {claim["status"] for claim in run.json["claims"]}) == (0, {"proved"})
    assert "Best Z4 design" in Path("qfverify-report/report.html").read_text()
    if fraction == 8:  # its parts were checked apart, and the whole is nearest the limit on work
        assert qfverify("check", "qfverify-report/certificate.json").code == 0
