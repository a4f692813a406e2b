"""Altered claims are refuted, and a broken engine is noticed."""

import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from qfverify.checker.certificate import check_claim
from qfverify.checker.errors import Rejected
from qfverify.claims.loading import paper_claims
from qfverify.claims.status import settle
from qfverify.errors import InputError
from qfverify.evidence.sweep import sweep
from qfverify.evidence.trials import Bench
from qfverify.prover.lemmas import ProvingTheory

ROOT = Path(__file__).parents[2]
TRUE = [claim for claim in paper_claims() if claim.expect == "holds"]
OPPOSITE = {"==": "!=", "!=": "==", "<=": ">", ">=": "<", "<": ">=", ">": "<=", " in ": " not in "}


@pytest.fixture(scope="module")
def bench():
    return Bench(sweep(4, subsets=True, steps=True, jobs=1), ProvingTheory())


def parts(claim):
    conclusion = claim.parsed.conclusion
    return conclusion.args if conclusion.op == "and" else (conclusion,)


def small_changes(text):
    """One number raised, one sign turned or one relation reversed."""
    for found in re.finditer(r"(?<![\w.])\d+| [+-] |[=!<>]=|[<>]| in ", text):
        old = found[0]
        new = str(int(old) + 1) if old.isdigit() else (OPPOSITE | {" + ": " - ", " - ": " + "})[old]
        yield text[: found.start()] + new + text[found.end() :]


@pytest.mark.parametrize("claim", TRUE, ids=lambda claim: claim.id)
def test_an_altered_claim_is_refuted(claim, bench, paper_certificate):
    original = next(entry for entry in paper_certificate["claims"] if entry["id"] == claim.id)

    def refuted(text):
        altered = replace(claim, statement=text)
        try:
            entry = settle(bench.known, altered, bench.trial(altered.parsed)).json()
        except InputError:  # such as a column that does not exist
            return None
        if entry["status"] != "refuted":
            return False
        assert check_claim(bench.known, entry).startswith("refuted")
        with pytest.raises(Rejected):
            check_claim(bench.known, original | {"statement": text, "argument": {}})
        return True

    # No part of a conjunction is idle: in a table, that is each cell.
    assert all(refuted(f"not ({part.text})") for part in parts(claim))
    # Some small changes leave a true statement, such as a looser bound, but not all can.
    changes = list(small_changes(claim.statement))
    assert any(map(refuted, changes)) or not changes
    if claim.id.startswith("table-2"):
        cells = [part.text for part in parts(claim) if part.op == "compare"]
        assert all(refuted(cell + change) for cell in cells for change in (" + 1", " - 1/8"))


def test_each_wrong_cell_of_table_1_fails(bench):
    table = next(claim for claim in TRUE if claim.id == "table-1")
    for cell in re.finditer(r"(?:== \(|, )(-?\d)", table.statement):
        wrong = "2" if cell[1] != "2" else "3"
        text = table.statement[: cell.start(1)] + wrong + table.statement[cell.end(1) :]
        start = text.rfind(" and ", 0, cell.start()) + 1
        row = text[start:].removeprefix("and ").split(" and ")[0]
        assert bench.trial(replace(table, statement=row).parsed).failure


@pytest.mark.parametrize(
    ("path", "old", "new", "claim", "code", "message"),
    [
        (
            "qfverify/checker/theory/gray.py",
            "(-1, -1), (-1, 1))",
            "(-1, 1), (-1, -1))",
            "theorem-1",
            4,
            "",
        ),
        (
            "qfverify/checker/theory/gray.py",
            "(-1, -1), (-1, 1))",
            "(1, 1), (-1, 1))",
            "lemma-1",
            4,
            "Gray",
        ),
        # Another Gray code: the theorems survive it, but the printed table does not.
        (
            "qfverify/checker/theory/gray.py",
            "(1, -1), (-1, -1), (-1, 1)",
            "(-1, 1), (-1, -1), (1, -1)",
            "table-1",
            1,
            "",
        ),
        ("qfverify/evidence/algebra.py", "x + last * u", "x - last * u", "equation-4", 4, "blocks"),
        ("qfverify/evidence/algebra.py", "row[-1] == 1", "row[-2] == 1", "lemma-5", 4, "disagree"),
        (
            "qfverify/designs/profile.py",
            "    projectivity: int\n",
            "    projectivity: int\n"
            "    def __post_init__(self): self.__dict__['projectivity'] += 1\n",
            "remark-resolution-projectivity",
            4,
            "disagree",
        ),
        (
            "proofs/lemmas/tables.json",
            "k1, rho, 2/rho**2",
            "k1, rho, 1/rho**2",
            "theorem-1",
            4,
            "",
        ),
    ],
)
def test_a_broken_engine_is_noticed(tmp_path, path, old, new, claim, code, message):
    for folder in ("qfverify", "proofs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    source = (tmp_path / path).read_text("utf-8")
    assert old in source
    (tmp_path / path).write_text(source.replace(old, new), "utf-8")
    command = [sys.executable, "-m", "qfverify", "verify", claim, "--max-n", "2"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == code, run.stderr
    assert message in run.stderr
    assert (tmp_path / "qfverify-report/certificate.json").exists() == (code == 1)
