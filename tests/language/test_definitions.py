import json
import subprocess
import sys
from pathlib import Path

import pytest
from reading import everyday

import qfverify as library
from qfverify.checker import certificate as checker
from qfverify.checker.errors import Malformed
from qfverify.checker.statement import Statement
from qfverify.claims.loading import paper_claims
from qfverify.errors import InputError

FILE = """
let = ["p = f_1 + f_3", "at(z) = branch = z", "unused = 7"]

[[claim]]
id = "whole"
let = ["q = 2p + 1"]
assume = "f2 > 0"
statement = "pr = q"

[[claim]]
id = "half"
family = "half"
statement = "at(1) => p > 0"
"""
DOUBLING = ["d0 = n + n", *(f"d{i + 1} = d{i} + d{i}" for i in range(60))]


@pytest.mark.parametrize(
    ("let", "statement", "status"),
    [
        (["p = f1 + f3"], "2p + 2 = k2", "proved"),
        (["p = f1 + f3"], "p(f1=f1 + 1) = p + 1", "proved"),
        (["p = f1 + f3"], "p(f1=f1 + 1) = p", "refuted"),
        (["d(x, y) = x - y"], "2*d(n, f1 + f3) = 2f0 + 2f2", "proved"),
        (["small = n < 3", "both(x, y) = x and y"], "both(small, regular) => pr < 6", "proved"),
        # An argument is a value: it is not changed with the design, and no range captures it.
        (["g(x) = (x + f2)(f2=f2 + 1)"], "g(f2) = 2f2 + 1", "proved"),
        (["s(x) = sum(x*k for k in 1..2)"], "sum(s(k) for k in 1..3) = 18", "proved"),
        (["w(k) = parent_A[k]"], "sum(w(k)) = 3", "proved"),
        (["p = A[k1]"], "p(f2=f2 + 1) >= 2", "proved"),
    ],
)
def test_a_definition_means_what_it_says(let, statement, status):
    family = "half" if "parent" in let[0] else "full"
    assert library.conjecture(statement, let=let, family=family, max_n=2).status == status


@pytest.mark.parametrize(
    ("let", "reason"),
    [
        (["p = p + 1"], "circular"),
        (["g(x) = g(x - 1)"], "circular"),
        (["p = q", "q = p"], "unknown name `q`"),
        (["p = 1", "p = 2"], "has a meaning already"),
        (["n = 3"], "has a meaning already"),
        (["min = 3"], "has a meaning already"),
        (["f00 = 3"], "has a meaning already"),
        (["g(n) = 3"], "has a meaning already"),
        (["g(x, x) = 3"], "has a meaning already"),
        (["p == 3"], "write a definition as"),
        (["g(1) = 3"], "t(a, b) = a + b"),
        (DOUBLING, "expands past the limit"),
        ([f"d{i} = 1" for i in range(101)], "limit of 100 definitions"),
    ],
)
def test_a_bad_definition_is_refused_by_both_readers(let, reason):
    with pytest.raises(InputError) as refusal:
        everyday("n > 0", let=let)
    assert reason in str(refusal.value)
    with pytest.raises(Malformed) as refusal:
        Statement.of({"let": let, "statement": "n > 0"})
    assert reason in str(refusal.value)


@pytest.mark.parametrize(
    ("let", "statement", "reason"),
    [
        ("R = 3", "R > 0", "has a meaning already"),
        ("A4 = 3", "A4 > 0", "has a meaning already"),
        ("f1f2 = 3", "f1f2 > 0", "has a meaning already"),
        ("next(x) = x(f2=f2 + 1)", "next(R) > R", "only a value"),
        ("g(x) = x + 1", "g((1, 2)) > 0", "in `g`, `x` is a tuple"),
        ("b = max_resolution", "b + 1 >= R", "best(resolution)"),
        ("k = 2", "A_k = 0 for all k", "has a meaning already"),
    ],
)
def test_a_definition_hides_no_misreading(let, statement, reason):
    with pytest.raises(InputError) as refusal:
        everyday(statement, let=[let])
    assert reason in str(refusal.value)


def test_the_certificate_holds_them_and_check_compares_them(qfverify, tmp_path):
    file = tmp_path / "claims.toml"
    file.write_text(FILE)
    assert qfverify("verify", "--claims", file, "--max-n", 2, "--out", tmp_path / "out").code == 0
    path = tmp_path / "out" / "certificate.json"
    whole, half = json.loads(path.read_text())["claims"]
    assert whole["let"] == ["p = f1 + f3", "q = 2*p + 1"]
    assert half["let"] == ["p = f1 + f3", "at(z) = branch == z"]
    run = qfverify("check", path, "--claims", file)
    assert (run.code, "let p = f1 + f3; let q = 2*p + 1; if f2 > 0" in run.out) == (0, True)
    assert "p = f1 + f3" in (tmp_path / "out" / "report.html").read_text()
    file.write_text(FILE.replace("f_1 + f_3", "f_1 + f_3 + f_0"))
    assert qfverify("check", path, "--claims", file).code == 1


@pytest.mark.parametrize(("body", "code"), [("f1 + f3", 0), ("f1", 1)])
def test_so_does_the_checker_alone(tmp_path, body, code):
    library.conjecture("2*p + 2 == k2", let=["p = f1 + f3"], max_n=1).write(tmp_path)
    file = tmp_path / "claims.toml"
    claim = '[[claim]]\nid = "conjecture"\nstatement = "2*p + 2 == k2"'
    file.write_text(f'let = ["b = branch", "p = {body}"]\n{claim}')
    command = [sys.executable, "-m", "checker", tmp_path / "certificate.json", file]
    package = Path(library.__file__).parent
    assert subprocess.run(command, cwd=package, capture_output=True).returncode == code


def test_a_shared_definition_that_no_claim_can_read_is_refused(qfverify, tmp_path):
    file = tmp_path / "claims.toml"
    file.write_text(FILE.replace("unused = 7", "unused = unused"))
    run = qfverify("verify", "--claims", file)
    assert (run.code, "definition 3 of the file" in run.err) == (2, True)


def test_derive_takes_them(qfverify):
    run = qfverify("derive", "pr - 2p", "--let", "p = f1 + f3", "--assume", "f2 > 0", "--json")
    assert json.loads(run.out)["cases"] == [{"when": "True", "value": "1"}]


@pytest.mark.parametrize("fraction", [8, 16])
def test_the_shipped_theorems_are_short(fraction):
    for claim in paper_claims(fraction):
        assert max(map(len, [claim.statement, *claim.let])) <= 400, claim.id


@pytest.mark.parametrize(
    "statement", ["n != (1, 2)", "max_projectivity <= 3", "n > 0 or f1", "n", "n != 'v'"]
)
def test_only_an_old_certificate_may_lack_sorts(statement):
    claim = {"id": "x", "statement": statement, "status": "checked"}
    certificate = {"format": checker.FORMAT, "claims": [claim]}
    assert checker.check(certificate | {"version": 2})
    with pytest.raises(Malformed):
        checker.check(certificate | {"version": 3})
