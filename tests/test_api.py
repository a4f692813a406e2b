import doctest
import subprocess
import sys
from fractions import Fraction

import naive
import pytest
from hypothesis import find, given
from hypothesis import strategies as st

import qfverify as qf
from qfverify import api, strategies


def test_importing_the_package_loads_nothing():
    program = (
        "import sys, qfverify; print([m for m in sys.modules if 'qfverify.' in m or m == 'numpy'])"
    )
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b"[]"


def test_the_public_names():
    assert all(getattr(qf, name).__doc__ for name in dir(qf))
    assert not hasattr(qf, "run_claims")


@pytest.mark.parametrize("module", [api, strategies])
def test_docstring_examples(module):
    failed, tried = doctest.testmod(module)
    assert (failed, tried > 0) == (0, True)


def test_a_result(tmp_path):
    result = qf.conjecture("R = pr + 1", max_n=2)
    assert (result.status, result.least, result.obstacle) == ("refuted", True, None)
    assert result.witness.resolution == Fraction(7, 2) == naive.resolution(naive.design([1, 1]))
    assert "projectivity + 1 is 4" in str(result)
    assert sorted(result.write(tmp_path)) == sorted(tmp_path.iterdir()) != []
    with pytest.raises(TypeError, match="status"):
        bool(result)


def test_verify_writes_nothing_unasked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = qf.verify("theorem-9", "lemma-1a", "example-1", max_n=2)
    assert run.as_expected
    assert run["theorem-9"].witness == qf.Design.from_vector([1], 1)
    assert run["theorem-9-corrected"].status == "proved"
    assert all(result.status in str(result) and result.scope for result in run.values())
    assert list(tmp_path.iterdir()) == []


def test_verify_a_claim_file(tmp_path):
    (path := tmp_path / "a.toml").write_text('[[claim]]\nid = "a"\nstatement = "regular"\n')
    assert not qf.verify(claims=str(path), max_n=2).as_expected


def test_a_true_function_is_never_proved():
    result = qf.conjecture(lambda d: d.strength <= d.projectivity, max_n=2, search_n=6)
    assert (result.status, result.witness) == ("checked", None)
    assert "every design with n <= 2" in result.scope
    with pytest.raises(qf.InputError, match="no certificate"):
        result.write("out")


@pytest.mark.parametrize(
    ("function", "options", "v", "column", "least"),
    [
        (lambda d: d.resolution < 4, {}, (1, 2), None, True),
        (lambda d: d.projectivity == 0, {"family": "half", "assume": "n = 1"}, (2,), 3, True),
        (lambda d: sorted(d.v) != [0, 1, 2, 3, 3], {}, (0, 1, 2, 3, 3), None, False),
        (lambda d: d.factors < 202, {}, (0,) * 100, None, False),
        (lambda d: d.v.count(3) < 25, {}, (3,) * 25, None, False),
        ("regular", {"assume": lambda d: d.factors > 6}, (0, 1, 1), None, True),
    ],
)
def test_a_false_function_shrinks_to_its_least_witness(function, options, v, column, least):
    result = qf.conjecture(function, max_n=3, **options)
    assert (result.witness.v, result.witness.branch_column, result.least) == (v, column, least)
    assert ("not been ruled out" in str(result)) != least


def test_an_assumption_that_no_try_meets_is_undecided():
    result = qf.conjecture(lambda d: False, assume=lambda d: d.runs == 3, max_n=1, search_n=2)
    assert result.status == "undecided"


def test_matrices_too_large_to_build_are_counted_as_skipped():
    def balanced(design):
        return 2 < len(design.v) < 20 or design.to_numpy()[:, -1].sum() == 0

    result = qf.conjecture(balanced, max_n=1)
    assert result.status == "checked"
    assert "too large to build" in result.scope


def test_an_error_in_the_function_names_the_design():
    with pytest.raises(ZeroDivisionError) as raised:
        qf.conjecture(lambda design: 1 / design.projectivity > 0)
    assert "v = [0]" in raised.value.__notes__[0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: qf.conjecture(True), "text or a function"),
        (lambda: qf.conjecture(lambda d: None), "must return True or False"),
        (lambda: qf.conjecture("n > 0", family="step"), "full, half or both"),
        (lambda: qf.conjecture("n > 0", max_n=100), "max_n must be"),
        (lambda: qf.conjecture("n > 0", search_n=100), "for a Python function"),
        (lambda: qf.verify(["theorem-1"]), "an argument of its own"),
        (lambda: qf.verify("theorem-11"), "did you mean"),
        (lambda: qf.verify(claims=3), "must be a path"),
        (lambda: strategies.designs(fraction=2), "4, 8, 16, 32 or 64"),
        (lambda: strategies.vectors(min_n=3, max_n=2), "max_n must be"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(qf.InputError, match=message):
        call()


@given(strategies.half_fractions(max_n=2))
def test_half_fractions_are_those_of_the_definition(design):
    assert sorted(design.to_numpy().tolist()) == sorted(
        naive.design(design.v, design.branch_column)
    )


@pytest.mark.parametrize("fraction", [8, 16])
@given(data=st.data())
def test_designs_of_two_vectors_are_those_of_the_definition(fraction, data):
    for halved, strategy in enumerate((strategies.designs, strategies.half_fractions)):
        design = data.draw(strategy(max_n=2, fraction=fraction))
        runs = naive.member((design.v1, design.v2), design.branch_column, design.dropped_column)
        assert sorted(design.to_numpy().tolist()) == sorted(runs)
        assert (design.runs * fraction, design.factors % 2) == (
            2**design.factors,
            (halved + (fraction == 8)) % 2,
        )


@pytest.mark.parametrize("max_n", [8, 200])
def test_two_vectors_shrink(max_n):
    pairs = strategies.vectors(max_n=max_n, fraction=16)
    assert find(pairs, lambda pair: 3 in pair[1]) == ((0,), (3,))


@given(strategies.vectors(min_n=20, max_n=50))
def test_long_vectors_keep_to_their_range(v):
    assert 20 <= len(v) <= 50
    assert set(v) <= {0, 1, 2, 3}


@pytest.mark.parametrize("max_n", [8, 200])
def test_strategies_shrink_to_a_small_v(max_n):
    assert find(strategies.vectors(max_n=max_n), lambda v: 3 in v) == (3,)
    assert find(strategies.designs(max_n=max_n), lambda d: not d.regular).v == (1, 1)
    half = find(strategies.half_fractions(max_n=max_n), lambda d: 2 in d.v)
    assert (half.v, half.branch_column) == ((2,), 1)


def test_long_vectors_come_in_any_order():
    assert len(find(strategies.vectors(max_n=200), lambda v: list(v) != sorted(v))) == 2
