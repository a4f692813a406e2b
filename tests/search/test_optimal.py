import tomllib
from fractions import Fraction
from itertools import product

import naive
import pytest

from qfverify.checker.theory.members import Member
from qfverify.designs import automata
from qfverify.designs.code_figures import member_profile
from qfverify.designs.codes import matrix_of
from qfverify.designs.measure import profile_of
from qfverify.files import proofs_folder
from qfverify.search.criteria import Criterion
from qfverify.search.optimal import optimal, proved_profile

# Table 2: factors, criteria, v with its branching column, resolution, projectivity.
TABLE_2 = """
6 rap 12 4 3, 7 rap 112f 4.5 4, 8 rap 112 5.5 5, 9 ra 1122l 6 5, 9 p 1112f 5.5 6,
10 rp 1112 6.5 7, 10 a 1122 6 5, 11 ra 11122l 7.5 7, 11 p 11112f 6.75 8, 12 ra 11122 8 7,
12 p 11112 7.75 9, 13 ra 111122f 8.75 8, 13 p 111112f 7.75 10, 14 ra 111122 9.75 9,
14 p 111112 8.75 11, 15 ra 1111222l 10 9, 15 p 1111112f 8.875 12, 16 r 1111122 10.75 11,
16 a 1111222 10 9, 16 p 1111112 9.875 13"""


def quarter(factors, criterion):
    return optimal(factors, 4, criterion).design


@pytest.mark.parametrize("row", TABLE_2.split(","), ids=str.strip)
def test_the_designs_are_those_of_table_2(row):
    factors, criteria, v, resolution, projectivity = row.split()
    for criterion in (c for c in Criterion if c[0] in criteria):
        design = quarter(int(factors), criterion)
        letter = {None: "", 1: "f", int(factors) + 1: "l"}[design.branch_column]
        assert "".join(map(str, design.v)) + letter == v
        profile = proved_profile(design)
        assert (profile.resolution, profile.projectivity) == (
            Fraction(resolution),
            int(projectivity),
        )


@pytest.mark.parametrize("fraction", [4, 8, 16])
def test_the_figures_agree_with_the_dual_code(fraction):
    for factors, criterion in product([*range(7, 40), 1000, 1001], Criterion):
        design = optimal(factors, fraction, criterion).design
        assert proved_profile(design) == member_profile(design)


@pytest.mark.parametrize("factors", range(6, 15))
def test_the_figures_agree_with_real_matrices(factors):
    for design in {quarter(factors, criterion) for criterion in Criterion}:
        assert proved_profile(design) == profile_of(matrix_of(design))


def test_the_nine_factor_projectivity_design_has_not_the_pattern_printed_in_table_2():
    design = quarter(9, Criterion.PROJECTIVITY)
    assert naive.gwlp(matrix_of(design).tolist()) == [0, 0, 0, 0, 1, 1, 1, 0, 0]
    assert proved_profile(design).pattern == {5: 1, 6: 1, 7: 1}


@pytest.mark.parametrize("factors", range(6, 19))
def test_no_design_of_the_family_is_better(factors):
    n = (factors - 1) // 2
    rivals = [
        automata.profile(Member(((0,) * (n - ones - twos) + (1,) * ones + (2,) * twos,), column))
        for ones in range(n + 1)
        for twos in range(ones == 0, n + 1 - ones)
        for column in (range(1, 2 * n + 3) if factors % 2 else [None])
    ]
    for criterion in Criterion:
        best = max(criterion.figure(rival) for rival in rivals)
        assert criterion.figure(proved_profile(quarter(factors, criterion))) == best


@pytest.mark.parametrize(
    ("factors", "criterion", "in_family", "among_all"),
    [
        (6, "resolution", "theorem-5a", ["remark-resolution-among-all"]),
        (8, "resolution", "theorem-5b", ["remark-resolution-among-all"]),
        (9, "resolution", "theorem-8c", []),
        (10, "resolution", "theorem-5c", []),
        (11, "aberration", "theorem-8a", ["theorem-10a"]),
        (16, "aberration", "theorem-6c", ["theorem-10a"]),
        (12, "projectivity", "theorem-7", ["theorem-10b-corrected"]),
        (13, "projectivity", "theorem-9-corrected", ["theorem-10b-corrected"]),
    ],
)
def test_the_claims_that_are_cited(factors, criterion, in_family, among_all):
    expected = [(in_family, False), *((claim, True) for claim in among_all)]
    assert list(optimal(factors, 4, Criterion(criterion)).claims) == expected


@pytest.mark.parametrize("criterion", Criterion)
def test_each_cited_claim_is_expected_to_hold_and_is_about_the_design(criterion):
    files = (proofs_folder() / "paper").glob("*.toml")
    claims = {c["id"]: c for file in files for c in tomllib.loads(file.read_text("utf-8"))["claim"]}
    for factors in range(6, 40):
        design = quarter(factors, criterion)
        cited = [claims[claim] for claim, _ in optimal(factors, 4, criterion).claims]
        assert all(claim.get("expect", "holds") == "holds" for claim in cited)
        branches = [{None: "none", 1: "v"}.get(design.branch_column, 2)]
        if claims["remark-first-column"] in cited:
            cited.remove(claims["remark-first-column"])
            branches.append(1)
        scope = {f"f{z}": design.v.count(z) for z in range(4)}
        scope |= {"n": len(design.v), "factors": factors}
        for claim in cited:
            assert claim["family"] in ("both", "half" if factors % 2 else "full")
            assert any(eval(claim["assume"], scope | {"branch": branch}) for branch in branches)
