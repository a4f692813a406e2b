"""What a report says, held against the definitions and against what the checker really does."""

import json
import re
from copy import deepcopy
from fractions import Fraction
from pathlib import Path

import naive
import oracle
import pytest
from reading import plain as read

from qfverify.checker import certificate as checker
from qfverify.checker.errors import Rejected
from qfverify.checker.theory.lemmas import Theory
from qfverify.claims.certificate import Certificate
from qfverify.claims.loading import paper_claims, select
from qfverify.language.printer import plain_text
from qfverify.report.content.invariants import read_by_invariant
from qfverify.report.content.report import Report
from qfverify.report.content.wording import decimal, value_text, vector_text


def only(certificate, *ids):
    chosen = {claim.id for claim in select(paper_claims(), ids)}
    entries = [entry for entry in certificate["claims"] if entry["id"] in chosen]
    return certificate | {"claims": deepcopy(entries)}


def pattern(runs):
    return ", ".join(f"A{k} = {a}" for k, a in enumerate(naive.gwlp(runs), 1) if a)


def test_the_answer_puts_the_gravest_erratum_first(paper):
    assert paper.title == "Is the paper right?"
    assert paper.answer == (
        "4 errata, counted by cause, in 7 claims: 1 changes a figure, 1 is a slip in an argument "
        "and 2 are edge cases. Each has a proved correction. 2 more claims are refuted without "
        "showing an error: 1 turns on a convention and 1 turns on our reading. Every other claim "
        "is proved."
    )
    assert [[x.finding.claim.id for x in erratum.refutations] for erratum in paper.errata] == [
        ["table-2-m9-p"],
        ["remark-second-choice"],
        ["theorem-4d", "theorem-9", "theorem-10b", "remark-projectivity-drop"],
        ["remark-branch-v-b"],
    ]


def test_a_certificate_from_before_causes_is_still_the_whole_paper(
    paper, paper_certificate, qfverify
):
    entries = [deepcopy(x) for x in paper_certificate["claims"] if "rereads" not in x]
    for entry in entries:
        entry.pop("cause", None)
        if entry.get("impact") in ("convention", "reading"):
            entry["impact"] = "edge"
    written = paper_certificate | {"claims": entries}
    older = Report(Certificate.read(written))
    assert (older.title, older.answer) == (paper.title, paper.answer)
    Path("older.json").write_text(json.dumps(written))
    assert qfverify("check", "older.json", "--paper").code == 0


def test_users_claims_are_grouped_by_cause_too(users):
    assert users.answer.startswith("6 claims fail as stated, from 5 causes.")
    assert (users.caveat, users.slips) == ("", [])


def test_what_a_lemma_leaves_out_is_named(paper):
    assert paper.coverage[0].endswith(
        "cover 15 of the 16 sets of end columns, and leave out the empty set. "
        "For that, see remark-step-no-end-column."
    )


def test_a_long_conditional_is_shown_branch_by_branch(paper):
    finding = paper.by_id["remark-rivals-8b"]
    *conditional, (_, last) = finding.branches
    text = "".join(f"({then.text}) if {test.text} else " for test, then in conditional)
    assert (len(conditional), read(f"{text}({last.text})")) == (3, finding.statement.conclusion)
    assert paper.by_id["theorem-1"].branches == []


def test_a_selection_says_so(paper_certificate):
    report = Report(Certificate.read(only(paper_certificate, "theorem-4")))
    assert report.title == "Selected claims of the paper"
    assert report.selection.startswith("This is a selection: 5 of the paper's")
    assert (report.sizes, report.recheck) == ([], "qfverify check certificate.json")


@pytest.mark.parametrize(
    "change", [{"statement": "n >= 1"}, {"place": "Theorem 11"}, {"id": "x"}, {"family": "both"}]
)
def test_a_claim_that_only_looks_like_the_papers_is_not_called_so(paper_certificate, change):
    certificate = only(paper_certificate, "theorem-2")
    assert Report(Certificate.read(certificate)).of_paper
    certificate["claims"][0] |= change
    assert not Report(Certificate.read(certificate)).of_paper


def test_an_unproved_claim_is_not_passed_over(paper_certificate):
    certificate = only(paper_certificate, "theorem-4")
    certificate["claims"][-1]["status"] = "checked"
    report = Report(Certificate.read(certificate))
    assert "proved correction" not in report.answer
    assert "1 claim is neither proved nor refuted" in report.answer
    [fix] = report.unsettled
    assert (fix.argument, fix.example, fix.invariants, fix.givens) == (None, "", [], [])


def test_what_the_checker_did_not_read_is_not_shown(paper_certificate):
    certificate = only(paper_certificate, "theorem-2a")
    before = Report(Certificate.read(deepcopy(certificate))).findings[0].argument
    certificate["claims"][0]["witness"] = {"v": [1], "branch_column": None}
    [finding] = Report(Certificate.read(certificate)).findings
    assert (finding.witness, finding.argument) == (None, before)


def test_each_witness_has_the_figures_of_its_matrix(paper):
    for refuted in paper.refutations:
        witness = refuted.finding.witness
        if refuted.finding.claim.id == "remark-second-choice":
            assert (str(witness), witness.figures, witness.matrix) == ("n = 2", [], None)
            continue
        runs = naive.design(witness.member.v, witness.member.branch_column)
        assert dict(witness.figures) == {
            "runs": str(len(runs)),
            "factors": str(len(runs[0])),
            "resolution": str(naive.resolution(runs)),
            "projectivity": str(naive.projectivity(runs)),
            "pattern": pattern(runs),
        }
        if len(runs) <= 8:
            assert sorted(map(tuple, witness.matrix[1])) == sorted(map(tuple, runs))


def test_a_witness_is_explained_in_every_family(users):
    briefs = {e.finding.claim.id: e.finding.witness.brief for e in users.refutations}
    assert briefs["either"] == "at v = (0), min_aberration is false and regular is true"
    assert briefs["step"] == "at v = (0) with e = {}, j(1) is 4, not 0"
    assert briefs["subsets"] == "at v = (0) with e = {}, aliasing(1) is 1, not 0"
    assert "blocks(5) is ((" in briefs["blocks"]
    assert users.by_id["either"].witness.rivals == [
        "this design has A1 = 2, A2 = 1; another has A2 = 1, A3 = 2"
    ]
    assert users.findings[0].witness.brief == (
        "at v = (1 repeated 1999 times, 2 repeated 1000 times), resolution is 4000, not below 4000"
    )


def test_table_2_has_one_differing_cell(paper):
    rows = paper.table_two
    assert len(rows) == 20
    differing = [(f.claim.id, *vars(c).values()) for f, cells in rows for c in cells if c.printed]
    assert differing == [("table-2-m9-p", "A5 = 1, A6 = 1, A7 = 1", "A5 = 1, A6 = 2")]


def test_table_2_agrees_with_the_definitions(paper):
    for _, cells in paper.table_two[:5]:
        factors, _, name, terms, resolution, projectivity = (cell.value for cell in cells[:6])
        v = [int(z) for z in re.findall(r"\d", name)]
        runs = naive.design(v, {"]": None, "f": 1, "l": 2 * len(v) + 2}[name[-1]])
        assert (int(factors), terms) == (len(runs[0]), pattern(runs))
        assert Fraction(resolution) == naive.resolution(runs)
        assert int(projectivity) == naive.projectivity(runs)


def test_the_plotted_figures_are_the_best_of_the_family(paper):
    for size in paper.sizes[:7]:
        half, n = bool(size.factors % 2), (size.factors - 1) // 2
        assert size.resolution == oracle.best(half, n, "resolution")
        assert size.projectivity == oracle.best(half, n, "projectivity")
        assert size.regular_resolution == size.regular_projectivity + 1 == 2 * size.factors // 3


class Noting(Theory):
    def __init__(self, tables):
        super().__init__()
        self.tables, self.read = dict(tables), set()

    def table(self, name):
        self.read.add(name)
        return super().table(name)


def test_a_claim_rests_on_every_invariant_that_the_checker_reads_for_it(paper, users):
    for report in (paper, users):
        for finding in report.findings:
            cited = {name: x.json() for name, x in finding.verdict.cited.items()}
            known = Noting(report.known.tables)
            checker.check_claim(known, finding.verdict.json(), cited)
            assert known.read <= set(finding.invariants), finding.claim.id
    assert paper.by_id["theorem-4a"].invariants == ["half projectivity"]
    assert paper.by_id["theorem-5a"].invariants == ["full words", "full best resolution"]
    assert paper.by_id["theorem-10a"].givens == [1, 2, 3, 4, 5, 7, 8]
    assert paper.by_id["table-2-m6-rap"].givens == [1, 2, 4, 6, 7, 8]


def test_an_invariant_rests_on_those_that_the_checker_reads_for_it(paper, paper_certificate):
    for lemma in paper_certificate["lemmas"]:
        (known := Noting(paper.known.tables)).admit(lemma)
        assert known.read == read_by_invariant(lemma["name"])


def test_a_changed_line_of_an_argument_is_rejected(paper_certificate):
    certificate = only(paper_certificate, "theorem-2a")
    line = certificate["claims"][0]["argument"]["lines"][-1]
    line["statement"] = line["statement"].replace("2*f2", "f2 - 1")
    needed = ("sumsets", "full projectivity")
    certificate["lemmas"] = [x for x in certificate["lemmas"] if x["name"] in needed]
    with pytest.raises(Rejected, match="claim 'theorem-2a': line 4"):
        checker.check(certificate)


def test_the_argument_of_an_unproved_claim_is_not_shown(paper_certificate):
    certificate = only(paper_certificate, "theorem-2a")
    certificate["claims"][0]["status"] = "checked"
    report = Report(Certificate.read(certificate))
    assert (report.findings[0].argument, report.lemmas) == (None, {})


def test_an_argument_keeps_the_assumed_designs_apart_from_their_rivals(paper):
    argument = paper.by_id["theorem-5b"].argument
    assert [lemma.id for lemma in argument.lemmas] == ["full-resolution-lemma"]
    assert [(part.opening, list(map(plain_text, part.conditions))) for part in argument.parts] == [
        ("Under the assumption, take any design", []),
        ("To compare, take any design with", ["n == 3*t"]),
    ]
    assert list(map(plain_text, argument.definitions)) == ["t == n//3"]
    assert paper.by_id["theorem-10a"].instead_of_argument.startswith("No short argument was found.")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(-7, 2), "-7/2"),
        (2**200_000, "2^200000"),
        (-Fraction(1, 2**300), "-2^-300"),
        (9 - Fraction(1, 2**20_000), "9 - 2^-20000"),
        (3**20_000, "a number of 31,700 bits"),
        ((True, "v"), "(true, v)"),
    ],
    ids=range(6),
)
def test_values_of_any_size_are_written(value, text):
    assert value_text(value) == text


def test_a_decimal_is_exact_or_absent():
    assert [decimal(Fraction(x)) for x in ("71/8", "6", "11/3")] == ["8.875", "6", "11/3"]


def test_a_long_vector_is_shortened_visibly():
    assert vector_text([1, 2] * 5000) == "(1, 2, 1, 2, 1, 2, 1, 2, and 9,992 more)"
