import shutil

import pytest

from qfverify.claims.certificate import Certificate
from qfverify.claims.claim import Claim
from qfverify.claims.suite import run_claims
from qfverify.report.content.report import Report

HOSTILE = (
    "</title></style><script>alert(1)</script> <img src=x onerror=alert(1)> &amp; \"q\" 'r' *b* "
    "_i_ `c` ~~s~~ | [l](http://a.example) ![i](x.png) www.b.example c@d.example :smile: $x$ # 50% "
    r"\input{x} {{ 7*7 }} ^^5c f1 >= 2^k é 漢 " + "w" * 90
)


@pytest.fixture(scope="session")
def hostile():
    """Text that would be markup in HTML, Markdown, LaTeX or a template."""
    return HOSTILE


@pytest.fixture(scope="session")
def paper(paper_certificate):
    return Report(Certificate.read(paper_certificate))


@pytest.fixture(scope="session")
def users_certificate():
    """Every status, a witness in every family, and hostile text wherever text can stand."""
    texts = dict.fromkeys(("place", "title", "reading", "note", "cause"), HOSTILE)
    claims = [
        Claim(id=HOSTILE[:200].strip(), statement="resolution < 4000", **texts),
        Claim(id="fix", statement="resolution < 3*n + 3", corrects=HOSTILE[:200].strip(), **texts),
        Claim(id="Fix", statement="n >= 1", depends=("fix", HOSTILE[:200].strip())),
        Claim(id="none", assume="k2 % 2 == 1", statement="regular", depends=("Fix",)),
        Claim(id="product", family="step", statement="3**n >= n"),
        Claim(id="far", family="step", assume="3**n == 2", statement="n > 1"),
        Claim(id="either", statement="min_aberration or not regular", expect="refuted"),
        Claim(id="step", family="step", statement="j(1) == 0", cause=HOSTILE),
        Claim(id="blocks", family="blocks", statement="blocks(5) == ((a, b, E, 1), (b, a, E, -1))"),
        Claim(id="subsets", family="subsets", statement="0 == aliasing(1)"),
        Claim(id="deep", statement="-(" * 98 + "n" + ")" * 98 + " < 0"),
    ]
    return run_claims(claims, max_n=2, jobs=1).certificate.json()


@pytest.fixture(scope="session")
def users(users_certificate):
    return Report(Certificate.read(users_certificate))


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    names = ("chromium", "chromium-browser", "google-chrome")
    if not (executable := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("no Chromium is on the PATH")
    with playwright.sync_playwright() as driver:
        options = ["--disable-background-networking"]
        with driver.chromium.launch(executable_path=executable, args=options) as chromium:
            yield chromium
