import json
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from qfverify import cli
from qfverify.terminal import progress

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(autouse=True)
def _no_progress(monkeypatch):
    """What a command prints must not depend on how busy the machine is."""
    monkeypatch.setattr(progress, "QUIET", 10_000)
    monkeypatch.setattr(progress, "FIRST_LINE", 10_000)


@pytest.fixture
def qfverify(capsys, tmp_path, monkeypatch):
    """Runs a command in this process, in an empty working directory."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        code = cli.run([str(argument) for argument in arguments])
        return Run(code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def shared():
    """The folder of outside material beside the checkout."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the outside design files are not beside this checkout")
    return folder


@pytest.fixture(scope="session")
def paper_certificate():
    """The certificate of the whole paper, swept to n = 4. Copy it before changing it."""
    from qfverify.claims.loading import paper_claims
    from qfverify.claims.suite import run_claims

    return run_claims(paper_claims(), max_n=4, jobs=1).certificate.json()
