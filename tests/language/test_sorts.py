import re
from fractions import Fraction

import pytest
from reading import everyday

import qfverify as library
from qfverify.checker.kernel.evaluate import evaluate
from qfverify.checker.kernel.tree import Sort
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.members import members_of
from qfverify.errors import InputError
from qfverify.language.trees import named
from qfverify.prover.lemmas import ProvingTheory

ONE_V = Family("both", v=(1, 2))
EIGHTH = Family("both", 8)


@pytest.mark.parametrize(
    "text",
    [
        "(f1 > 0) + (f2 > 0) <= n",
        "max_resolution + min_aberration >= 1",
        "2*max_resolution + min_aberration + regular < 5",
        "max_resolution + min_aberration >= 2*max_projectivity",
        "max_resolution*min_aberration + (n > 1) in (0, 2)",
        "(1 if max_resolution else 0) <= n",
        "max_resolution == min_aberration == (n > 1)",
        "regular == (f1 + f3 <= 1)",
        "regular == 1",
        "words() >= 3*regular",
        "n in (1, 3) and (f1, f2) not in ((1, 2), (n, 0))",
        "branch in ('none', 1 if n > 1 else 'v') or branch % 2 == 1",
        "branch_column == 'none' or branch_column <= 6",
        "run(1) == (1, 1, 1, 1, 1, 1) and 1 in run(2)",
        "sum(A[k] > 0 for k in range(1, factors + 1)) <= n",
    ],
)
def test_what_is_meant_stays(text):
    assert everyday(text, ONE_V).text == text


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("max_projectivity <= 3", "best(projectivity)"),
        ("max_projectivity == 1", "best(projectivity)"),
        ("R >= max_resolution", "best(resolution)"),
        ("max_resolution >= floor(2*m/3)", "best(resolution)"),
        ("max_resolution - resolution <= 1", "best(resolution)"),
        ("2*max_projectivity <= m", "best(projectivity)"),
        ("2*max_projectivity <= 2", "best(projectivity)"),
        ("max_resolution + max_projectivity <= 2*m", "best(resolution)"),
        ("max_resolution + max_projectivity <= 10", "best(resolution)"),
        ("max_resolution - max_projectivity <= 1", "best(resolution)"),
        ("max_resolution <= max_projectivity + 1", "best(resolution)"),
        ("max_resolution >= max_projectivity", "best(resolution)"),
        ("max_resolution in (4, 5)", "best(resolution)"),
        ("1 <= max_resolution <= m", "best(resolution)"),
        ("min(max_resolution, 3) < 3", "best(resolution)"),
        ("floor(max_resolution) < 3", "best(resolution)"),
        ("A[max_resolution] == 0", "best(resolution)"),
        ("(n, max_resolution) != (3, 5.5)", "best(resolution)"),
        ("R >= (max_resolution if n > 1 else 0)", "best(resolution)"),
        ("max_resolution(f2=f2 + 1) <= R", "best(resolution)"),
        ("A_k < 4 for all k <= max_resolution", "best(resolution)"),
        ("A[4] >= min_aberration", "assuming `min_aberration`"),
        ("R >= regular", "regular_resolution"),
        ("regular == f1 + f3 <= 1", "bracket the condition"),
        ("(f1 > 0) == 2", "(1 if p else 0)"),
        ("(f1 > 0) >= (f2 > 0)", "p implies q"),
        ("(f1 > 0)^(f2 > 0) == 1", "exactly one"),
        ("n != (1, 2)", "x not in (a, b)"),
        ("n != 'v'", "only `branch`"),
        ("n not in (1, 'v')", "only `branch`"),
        ("n != (1 if regular else 'v')", "only `branch`"),
        ("(f1, f2) != (1, 2, 3)", "never equal"),
        ("(f1, f2) not in (1, 2)", "tuple with tuple"),
        ("(f1, f2) < (1, 2)", "only numbers"),
        ("n < (5,5) + 1", "a number is needed"),
        ("n in (3)", "(2,)"),
        ("n == 1 or 2", "n in (1, 2)"),
        ("n > 0 or f1", "each side"),
        ("f1 and f3 > 0", "each side"),
        ("n => f1", ">="),
        ("not f1", "neither true nor false"),
        ("R == k2 if k1 >= k2 else k1", "bracket a choice"),
        ("all(A[k] for k in 1..m)", "neither true nor false"),
        ("branch != (1, 3)", "list values after `in`"),
        ("branch != 5", "not its number"),
        ("branch_column != 'v'", "1 or 2"),
    ],
)
def test_a_mismatch_is_refused_with_what_to_write(text, advice):
    with pytest.raises(InputError, match=re.escape(advice)):
        everyday(text, ONE_V)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("branch != 1", "a point"),
        ("branch not in (1, 0)", "a point"),
        ("branch != v", "a point"),
        ("dropped != (1, 0, 0)", "one entry"),
        ("dropped != (-1, 0)", "from 0 to 3"),
        ("dropped != (3, 0)", "write `(1, 0)`"),
        ("dropped < 2", "only numbers"),
    ],
)
def test_with_two_added_columns_a_marked_column_is_a_point(text, advice):
    assert everyday("branch in ('none', dropped, (1, 0))", EIGHTH).text
    with pytest.raises(InputError, match=re.escape(advice)):
        everyday(text, EIGHTH)


@pytest.mark.parametrize(
    "family", [Family("both", v=(1, 2)), Family("both", 8), Family("blocks")], ids=str
)
def test_each_name_has_the_sort_of_its_value(family):
    vectors = ((1, 2),) if family.fraction == 4 else ((1, 2), (2, 1))
    *_, member = members_of(vectors, family.name, family.fraction)
    scope = family.scopes_at(ProvingTheory(), member)[0]
    kinds = {bool: Sort.TRUTH, str: Sort.LABEL, tuple: Sort.TUPLE}
    for name, row in family.names().items():
        assert name in scope
        if row.arguments is None and not row.criterion:
            value = evaluate(named(name), scope)
            assert kinds.get(type(value), Sort.NUMBER) in row.sort, name
            assert not row.whole or not isinstance(value, Fraction) or value.denominator == 1


def test_every_way_in_has_sorts(qfverify, tmp_path):
    file = tmp_path / "claims.toml"
    file.write_text('[[claim]]\nid = "x"\nstatement = "max_projectivity <= 3"\n')
    for arguments in (
        ["conjecture", "max_projectivity <= 3"],
        ["conjecture", "n > 0", "--assume", "max_projectivity <= 3"],
        ["verify", "--claims", file],
    ):
        run = qfverify(*arguments)
        assert (run.code, run.out) == (2, "")
        assert "best(projectivity)" in run.err
    for statement in ("n > 0", lambda design: True):
        with pytest.raises(InputError, match="best"):
            library.conjecture(statement, assume="max_projectivity <= 3")
