"""The HTML, Markdown, LaTeX and terminal forms of a report."""

import re
from html import unescape
from itertools import combinations

import cmarkgfm
import pytest
from typesetting import compiled

from qfverify.claims.certificate import Certificate
from qfverify.report.content.given import GIVEN
from qfverify.report.render.graph import HEIGHT, graph_of
from qfverify.report.render.html import html_report
from qfverify.report.render.latex import latex_report
from qfverify.report.render.markdown import markdown_report
from qfverify.report.render.plot import panels
from qfverify.terminal.summary import summary


def on_github(markdown):
    options = cmarkgfm.Options.CMARK_OPT_UNSAFE  # so that any HTML that slipped through shows
    extensions = ["table", "autolink", "strikethrough", "tasklist"]
    return cmarkgfm.markdown_to_html_with_extensions(markdown, options, extensions)


def words(html):
    return unescape(re.sub(r"<[^>]*>", "", html))


def test_markdown_has_every_finding(paper):
    html = on_github(markdown_report(paper))
    text = words(html)
    assert text.index("Table 2, 9 factors") < text.index("Theorem 4(d)") < text.index("The claims")
    for finding in paper.findings:
        assert f"Claim: {finding.claim.id}, {finding.status}\n" in text
        assert " ".join(finding.claim.statement.split()) in text
    assert all(given in text for given in GIVEN.values())
    assert "<strong>A5 = 1, A6 = 1, A7 = 1</strong> (printed: <del>A5 = 1, A6 = 2</del>)" in html
    assert html.count("<table>") == 11


def test_users_text_stays_text_in_markdown(users, hostile):
    html = on_github(markdown_report(users))
    assert words(html).count(hostile) >= 8
    assert not {"a", "img", "script", "em", "del"} & set(re.findall(r"<(\w+)", html))


def test_users_text_stays_text_in_html(users, hostile):
    html = html_report(users)
    assert words(html).count(hostile) >= 8
    assert not {"img", "script"} & set(re.findall(r"<(\w+)", html))


@pytest.mark.parametrize("render", [html_report, markdown_report, latex_report])
def test_a_report_of_users_claims_does_not_speak_of_the_paper(users, render):
    text = words(re.sub("<style>.*?</style>", "", render(users), flags=re.DOTALL))
    assert not re.search("paper|as printed", text, re.IGNORECASE)


@pytest.mark.parametrize("render", [html_report, markdown_report, latex_report])
def test_each_format_is_fair_to_the_paper(paper, render):
    text = " ".join(re.sub("<nav>.*?</nav>", "", render(paper), flags=re.DOTALL).split())
    in_order = [
        "4 errata",
        "text transcription",
        "Encoded as",
        "n = 2",
        "One cause in 4 claims",
        "After Theorem 3",
        "Conventions and readings",
        "Section 2.3",
        "The text prints no formula",
        "Another reading",
        "The proof of Lemma 3",
        "The proof of Theorem 10(b)",
        "Table 2, recomputed",
    ]
    places = [text.index(phrase) for phrase in in_order]
    assert places == sorted(places)
    assert "As printed" not in text
    assert "(0, 0)" not in text[: places[-1]]


@pytest.mark.parametrize("name", ["paper", "users"])
def test_latex_compiles_and_users_text_stays_text(request, tmp_path, name):
    source = latex_report(request.getfixturevalue(name))
    assert r"\input" not in source
    assert "^^" not in source
    text = compiled(source, tmp_path)
    assert {"paper": "printed: A5 = 1, A6 = 2", "users": r"50% \input{x}"}[name] in text


def test_the_graph_shows_every_citation_and_no_other(paper):
    graph = graph_of(paper)
    box_of = {finding.claim.id: box for box in graph.boxes for _, finding in box.parts}
    assert len(graph.boxes) == 4 + 6 + 10 + 7
    cited = {
        (box_of[x], box) for name, box in box_of.items() for x in paper.by_id[name].claim.depends
    }
    reached = {(arrow.cited, arrow.citing) for arrow in graph.arrows}
    assert reached <= cited
    for _ in range(4):
        reached |= {(a, d) for a, b in reached for c, d in reached if b is c}
    assert cited <= reached
    assert all(upper.y + HEIGHT < lower.y for upper, lower in cited)
    for a, b in combinations(graph.boxes, 2):
        assert a.y != b.y or abs(a.x - b.x) > (a.width + b.width) / 2
    assert all(box.width / 2 <= box.x <= graph.width - box.width / 2 for box in graph.boxes)


def test_the_marks_of_the_plot_stand_at_their_figures(paper):
    resolution, projectivity = panels(paper.sizes, "The paper's design")
    [code] = [series for series in resolution.series if series.style == "code"]
    assert code.points[0] == (resolution.columns[6], resolution.levels[4])
    assert code.points[1][1] == pytest.approx(
        (resolution.levels[4] + resolution.levels[5]) / 2, abs=1
    )
    assert projectivity.series[-1].points[-1] == (projectivity.columns[18], projectivity.levels[11])


def test_the_summary_of_the_paper_fits_one_screen_with_the_errata_first(paper_certificate):
    lines = summary(Certificate.read(paper_certificate), []).splitlines()
    assert len(lines) + 2 <= 24  # with the line that names the files, and the prompt
    assert max(map(len, lines)) <= 80
    assert lines[:3] == [
        "Errata that change a figure:",
        "  table-2-m9-p: at v = (1, 1, 1, 2), column 1, A[6] is 1, not 2",
        "    Fix: Replaces A6 = 2 by A6 = A7 = 1.",
    ]


def test_the_summary_names_whatever_is_not_proved(users_certificate):
    first, *others = users_certificate["claims"]
    entries = [first, others[0] | {"note": "\x1b[2J\u202e"}, *others[1:]]
    certificate = Certificate.read(users_certificate | {"claims": entries})
    text = summary(certificate, [certificate.verdicts[3]])
    assert all(line.isprintable() and len(line) <= 80 for line in text.splitlines())
    for part in (
        r"Fix: \x1b[2J\u202e",
        "Undecided:\n  far: ",
        "Checked, but not proved:\n  product: ",
        "`3**n` is not a power of 2",
        "Expected to hold, but vacuous:\n  none",
    ):
        assert " ".join(part.split()) in " ".join(text.split())
