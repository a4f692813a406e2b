"""The pages in headless Chromium: offline, without errors, on a phone and on paper."""

import re
from contextlib import contextmanager

import pytest

from qfverify.designs.design import Design
from qfverify.report.comparison import Comparison, Entry
from qfverify.report.design_page import design_page
from qfverify.report.render.html import html_report

UNFOLD = "document.querySelectorAll('details').forEach(x => x.open = true)"


@pytest.fixture(scope="module")
def pages(paper, users, hostile, tmp_path_factory):
    matrix = Design.from_vector("112", 1).to_numpy()
    designs = [
        Design.from_numpy(matrix, [f"{hostile}{i}" for i in range(7)]),
        Design.from_vector([1] * 300),
    ]
    comparison = Comparison(tuple(Entry(hostile, design.analyze()) for design in designs))
    folder = tmp_path_factory.mktemp("pages")
    texts = {"paper": html_report(paper), "users": html_report(users)}
    for name, text in (texts | {"designs": design_page(comparison, designs)}).items():
        (folder / f"{name}.html").write_text(text, "utf-8")
    return folder


@contextmanager
def opened(browser, path, width, height):
    """The page, which must ask for nothing but its own file, and complain of nothing."""
    with browser.new_context(viewport={"width": width, "height": height}, offline=True) as context:
        page, requests, complaints = context.new_page(), [], []
        page.on("request", lambda request: requests.append(request.url))
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda complaint: complaints.append(str(complaint)))
        page.goto(path.as_uri())
        yield page
        assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
        assert complaints == []


@pytest.mark.parametrize("name", ["paper", "users", "designs"])
def test_a_page_stands_alone_and_fits_a_phone(browser, pages, name):
    with opened(browser, pages / f"{name}.html", 340, 700) as page:
        assert page.locator("script, iframe, object, img").count() == 0
        ids = page.evaluate("[...document.querySelectorAll('[id]')].map(x => x.id)")
        links = page.evaluate(
            "[...document.querySelectorAll('a')].map(x => x.getAttribute('href'))"
        )
        assert len(ids) == len(set(ids))
        assert links
        assert set(links) <= {f"#{name}" for name in ids}
        page.evaluate(UNFOLD)
        assert page.evaluate("document.documentElement.scrollWidth") <= 340


@pytest.mark.slow
def test_the_first_screen_answers_and_the_rest_prints(browser, pages, paper):
    with opened(browser, pages / "paper.html", 1280, 900) as page:
        rows = page.locator("#errata tbody tr:has(td)")
        assert (page.locator("#errata tbody").count(), rows.count()) == (4, 7)
        assert rows.last.bounding_box()["y"] < 900
        assert "Changes a figure" in rows.first.inner_text()
        assert page.locator("#claims article:has(> .formula math)").count() == len(paper.findings)
        assert page.locator("#table-2 td.differs").count() == 1

        # The browser sets the formulas: an exponent stands above its base.
        base, exponent = page.locator("#claim-theorem-5b > .formula msup > *").all()
        assert exponent.bounding_box()["y"] < base.bounding_box()["y"]

        page.locator("#argument a[href='#claim-theorem-4d']", has_text="✗").click()
        assert page.locator("article:target h4").inner_text().startswith("Theorem 4(d)")
        proof = page.locator("#claim-lemma-1a details")
        assert not proof.locator("mtable").is_visible()
        proof.locator("summary").click()
        assert proof.locator("mtable").is_visible()

        # On paper nothing scrolls, so nothing may be wider than the text of an A4 page.
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 688, "height": 1000})
        assert page.evaluate("document.documentElement.scrollWidth") <= 688
        assert 10 < len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) < 60
