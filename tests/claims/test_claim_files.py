import json
from pathlib import Path

import pytest

from qfverify.claims.loading import SHIPPED, load_claims, paper_claims
from qfverify.claims.shipped import Shipped
from qfverify.errors import InputError
from qfverify.files import proofs_folder
from qfverify.prover.lemmas import ProvingTheory

EXAMPLE = Path(__file__).parents[2] / "examples" / "conjectures.toml"


def test_the_example_ends_as_its_comments_say(qfverify):
    run = qfverify("verify", "--claims", EXAMPLE, "--max-n", 3, "--json")
    statuses = {claim["id"]: claim["status"] for claim in run.json["claims"]}
    assert run.code == 0
    assert statuses.pop("resolution-guess") == "refuted"
    assert statuses.pop("power-bound") == "checked"
    assert set(statuses.values()) == {"proved"}
    assert run.json["claims"][-1]["sampled"]["classes_max_n"] >= 300
    assert qfverify("check", "qfverify-report/certificate.json").code == 0
    # The certificate states each claim once, as the checker reads it.
    text = Path("qfverify-report/certificate.json").read_text()
    assert text.count("projectivity >= parent_projectivity - 1") == 1
    assert "≥" not in json.dumps(json.loads(text), ensure_ascii=False)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_files_saved_on_windows(tmp_path, encoding):
    path = tmp_path / "claims.toml"
    path.write_bytes(EXAMPLE.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert load_claims([path]) == load_claims([EXAMPLE])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('id = "a"\nstatement = "R ≥ 1/2n"', "claim 'a': statement, column 8: this reads two ways"),
        ('id = "a"\nstatement = "n > 0"\nassume = "f_5 = 1"', "assumption, column 1: unknown"),
        ('id = "a"\nstatment = "n > 0"', "did you mean 'statement'"),
        ('id = "a"\nstatement = "n > 0"\nfamily = "halve"', "must be one of full, half"),
        ('id = "a"\nstatement = "n > 0"\nv = [1, 4]', "each 0, 1, 2 or 3"),
        ('id = "a"\nstatement = "n \\ge 1"', "'single quotes'"),
        ('id = "a"\nstatement = "2\\rho > 1"', "'single quotes'"),
        ('id = "a"\nstatement = "f1 \\ne 1"', "'single quotes'"),
        ('id = "a"\nstatement = "n > 0"\ncorrects = "a"', "another claim"),
        ("id = “a”\nstatement = “n > 0”", "straight quotes"),
        ('id = "a"\nstatement = "n > 0"\ndepends = ["b"]', "unknown claim 'b'"),
    ],
)
def test_mistakes_are_named(tmp_path, text, message):
    path = tmp_path / "claims.toml"
    path.write_text(f"[[claim]]\n{text}\n", "utf-8")
    with pytest.raises(InputError, match=message):
        load_claims([path])


@pytest.mark.parametrize("fraction", SHIPPED)
def test_the_shipped_files_are_valid_and_plain_and_each_claim_has_its_proof(fraction):
    claims = paper_claims(fraction)
    assert claims == load_claims(sorted((proofs_folder() / SHIPPED[fraction]).glob("*.toml")))
    verdicts = Shipped(ProvingTheory()).verdicts(claims)
    assert [x.id for x in claims if x.id in verdicts and verdicts[x.id].as_expected] == [
        x.id for x in claims
    ]
