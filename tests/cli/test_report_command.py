import json
import os
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

import pytest

from qfverify.search.frontier import table as frontier

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.fixture
def made(qfverify, tmp_path):
    assert qfverify("verify", "theorem-2", "--max-n", 1, "--jobs", 1, "--out", "made").code == 0
    return tmp_path / "made"


def test_it_writes_the_very_reports_that_verify_does(qfverify, made, tmp_path):
    run = qfverify("report", "made/certificate.json", "--out", "again", "--latex")
    assert run.code == 0
    assert run.out.endswith("Wrote report.html, report.md and report.tex in again\n")
    assert sorted(os.listdir(made)) == ["certificate.json", "report.html", "report.md"]
    digest = sha256((made / "certificate.json").read_bytes()).hexdigest()
    for name in ("report.html", "report.md"):
        assert (tmp_path / "again" / name).read_bytes() == (made / name).read_bytes()
        assert digest in (made / name).read_text("utf-8")


@pytest.mark.slow
def test_a_full_run_records_the_frontier_and_renders_alike_in_any_process(qfverify, tmp_path):
    run = qfverify("verify", "--max-n", 3, "--latex", "--out", "here")
    assert (run.code, len(run.out.splitlines())) == (0, 22)
    stored = json.loads((tmp_path / "here/certificate.json").read_text())["recorded"]["frontier"]
    assert [row["factors"] for row in stored] == list(frontier.SIZES)
    assert stored[6]["best"] == str(frontier.known(12).best)
    assert "only recorded here; the command qfverify frontier" in Path("here/report.md").read_text(
        "utf-8"
    )

    command = [sys.executable, "-m", "qfverify", "report", "here/certificate.json", "--latex"]
    subprocess.run(
        [*command, "--out", "there"], check=True, env=os.environ | {"PYTHONHASHSEED": "7"}
    )
    for name in ("report.html", "report.md", "report.tex"):
        assert Path("there", name).read_bytes() == Path("here", name).read_bytes()


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"statement": "projectivity == 0"}, 1),
        ({"status": "true"}, 2),
        ({"title": 5}, 2),
        ({"recorded": {"sweep": {"max_n": 6}}}, 2),
        (
            {
                "recorded": {
                    "algebra": {
                        "identity": True,
                        "sums": [{"last": 0, "design": "", "columns": [], "sum": "<b>"}],
                    }
                }
            },
            2,
        ),
    ],
)
def test_nothing_is_rendered_from_a_bad_certificate(qfverify, made, tmp_path, change, code):
    certificate = json.loads((made / "certificate.json").read_text())
    certificate["claims"][0] |= change
    (tmp_path / "bad.json").write_text(json.dumps(certificate))
    run = qfverify("report", "bad.json")
    assert (run.code, "Traceback" in run.err) == (code, False)
    assert sorted(os.listdir(tmp_path)) == ["bad.json", "made"]


def test_a_certificate_with_only_what_the_checker_reads(qfverify, made, tmp_path):
    certificate = json.loads((made / "certificate.json").read_text())
    kept = ("assume", "statement", "status", "example", "proof")
    claims = [{key: certificate["claims"][0][key] for key in kept} | {"id": "\ud800"}]
    del certificate["recorded"]
    (tmp_path / "bare.json").write_text(json.dumps(certificate | {"claims": claims}))
    assert qfverify("report", "bare.json", "--latex").code == 0
    assert "It is proved" in (tmp_path / "report.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("certificate-v1.json", "Do these claims hold?"),
        ("frontier-v1.json", "The resolution frontier"),
    ],
)
def test_stored_certificates_can_be_shown(qfverify, tmp_path, name, title):
    assert qfverify("report", SAMPLES / name, "--out", ".").code == 0
    assert f"<h1>{title}</h1>" in (tmp_path / "report.html").read_text("utf-8")
