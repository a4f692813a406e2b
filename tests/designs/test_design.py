import copy
import doctest
import pickle
from fractions import Fraction
from itertools import product

import naive
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qfverify.checker.theory.members import Member
from qfverify.designs import codes
from qfverify.designs import design as module
from qfverify.designs.design import Design, WorkLimitError, member_design
from qfverify.errors import InputError

OCTACODE = "10003121 01001231 00103332 00012311"
FULL = list(product((-1, 1), repeat=3))


def figures(design):
    return design.resolution, design.strength, design.projectivity, design.regular


def test_the_examples_in_the_docstrings_run():
    outcome = doctest.testmod(module)
    assert outcome.attempted > 10 and not outcome.failed


def test_the_octacode_has_its_known_figures():
    design = Design.from_generator(OCTACODE)
    assert (design.runs, design.factors) == (256, 16)
    assert {k: a for k, a in enumerate(design.gwlp, 1) if a} == {6: 112, 8: 30, 10: 112, 16: 1}
    assert figures(design) == (Fraction(13, 2), 5, 7, False)


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        (FULL, (None, 3, 3, True)),
        (FULL * 3, (None, 3, 3, True)),
        ([*FULL, FULL[0]], (Fraction(17, 9), 0, 3, False)),
        ([(*run, 1) for run in FULL], (1, 0, 0, True)),
        ([(a, b, a * b) for a, b, _ in FULL], (3, 2, 2, True)),
        ([(a, b, -a * b) for a, b, _ in [*FULL, *FULL[:4]]], (Fraction(5, 3), 0, 2, False)),
        ([(1, -1)], (1, 0, 0, True)),
        ([(1,), (-1,)], (None, 1, 1, True)),
    ],
)
def test_repeats_constant_columns_and_full_factorials(runs, expected):
    design = Design.from_numpy(runs)
    assert figures(design) == expected
    assert list(design.gwlp) == naive.gwlp(runs)


@settings(max_examples=60)
@given(
    st.integers(1, 4).flatmap(
        lambda k: st.lists(
            st.lists(st.integers(0, 3), min_size=k, max_size=k), min_size=1, max_size=4
        )
    )
)
def test_any_generator_gives_each_codeword_once(rows):
    code = {tuple(np.array(u) @ rows % 4) for u in product(range(4), repeat=len(rows))}
    runs = [[x for z in word for x in naive.GRAY[z]] for word in code]
    design = Design.from_generator(rows)
    assert sorted(design.to_numpy().tolist()) == sorted(runs)
    assert list(design.gwlp) == naive.gwlp(runs)
    assert design.projectivity == naive.projectivity(runs)


def test_a_wide_generator_has_the_pattern_of_its_matrix():
    design = Design.from_generator(np.random.default_rng(1).integers(0, 4, (4, 40)))
    assert design.gwlp == Design.from_numpy(design.to_numpy()).gwlp


def test_a_generator_of_the_papers_form_is_not_built():
    design = Design.from_generator(codes.generator_of([1] * 99 + [2]))
    assert (design.runs, design.projectivity, len(design.v)) == (4**100, 199, 100)


@pytest.mark.parametrize(
    "text",
    [
        "1100 1010 2001",
        "1100,1010,2001",
        "1 1 0 0; 1 0 1 0; 2 0 0 1",
        "1 1 0 0\r\n1 0 1 0\r\n2 0 0 1\r\n",
        "[[1, 1, 0, 0], [1, 0, 1, 0], [2, 0, 0, 1]]",
        "[1100 1010 2001]",
        ["1100", "1010", "2001"],
    ],
)
def test_ways_to_write_a_generator(text):
    assert Design.from_generator(text).v == (1, 1, 2)


@pytest.mark.parametrize(
    ("text", "column"),
    [("112", None), ("1 1 2", None), ("(1, 1, 2)", None), ("[112]f", 1), ("[112] L", 8)],
)
def test_ways_to_write_a_vector(text, column):
    design = Design.from_vector(text)
    assert (design.v, design.branch_column) == ((1, 1, 2), column)


def test_every_coding_gives_the_same_design():
    signs = np.array(naive.design((1, 2), 3))
    bits = (signs + 1) // 2
    for matrix in (bits, bits + 1, bits == 1, bits * 1.0, bits.astype(object), signs.T.copy().T):
        assert Design.from_numpy(matrix).to_numpy().tolist() == signs.tolist()


def test_a_data_frame_brings_its_names():
    class Frame:
        columns = ("heat", "time")

        def __array__(self, dtype=None, copy=None):
            return np.array([[0, 1], [1, 0]])

    assert Design.from_numpy(Frame()).names == ("heat", "time")
    assert Design.from_numpy(Frame(), ["A", "B"]).names == ("A", "B")


def test_halves_agree_however_the_design_was_made():
    whole = Design.from_vector("112")
    built = Design.from_numpy(whole.to_numpy())
    for column in range(1, 9):
        assert whole.half(column) == built.half(f"X{column}") == Design.from_vector("112", column)
        assert sorted(whole.half(column).to_numpy().tolist()) == sorted(
            naive.design((1, 1, 2), column)
        )
    assert whole.half(1).half("X2") == built.half(1).half(1)
    assert whole.half(1) != whole.half(2)
    assert len({whole, built, Design.from_vector("113")}) == 2


def test_two_vectors_can_be_read_back():
    eighth = Design.from_vectors("112", "130", dropped_column=3)
    half = eighth.half("X7")
    assert half == Design.from_vectors("112", "130", 7, 3) != eighth.half("X8")
    assert (half.v, half.v1, half.v2) == (None, (1, 1, 2), (1, 3, 0))
    assert (half.branch_column, half.dropped_column) == (7, 3)
    assert half == Design.from_numpy(eighth.to_numpy(), eighth.names).half("X7")
    assert Design.from_generator("11100 13010 20001") == Design.from_vectors("112", "130")
    assert pickle.loads(pickle.dumps(half)) == half


def test_a_notebook_shows_figures_typeset_and_names_as_text():
    shown = Design.from_vector([1] * 99 + [2], 1)._repr_html_()
    assert "2<sup>199</sup>" in shown and "102 − 2<sup>−49</sup>" in shown
    shown = Design.from_numpy(FULL, ["<script>", "$x$", "a&b"])._repr_html_()
    assert "<code>&lt;script&gt;</code>, <code>$x$</code>, <code>a&amp;b</code>" in shown
    assert "no words" in shown
    assert "Resolution" not in Design.from_numpy(np.eye(40))._repr_html_()


def test_a_design_never_changes():
    matrix = np.array(FULL, dtype=np.int8)
    design = Design.from_numpy(matrix)
    matrix[:] = 1
    design.to_numpy()[:] = 1
    assert design.strength == 3
    with pytest.raises(AttributeError):
        design.runs = 3
    assert pickle.loads(pickle.dumps(design)) == copy.deepcopy(design) == design


def test_the_longest_vector_is_measured_and_can_be_printed():
    design = Design.from_vector([1] * 6999 + [2], "f")
    assert design.projectivity == 13998
    assert design.resolution == 7002 - Fraction(1, 2**3499)
    assert len(str(design.runs)) < 4300
    assert repr(design) == (
        "<Design: 2^13999 runs, 14,001 factors, v = [1111111111...1111111112], halved by column 1>"
    )
    with pytest.raises(InputError, match="past the limit"):
        design.to_numpy()


def test_a_figure_cut_short_raises_with_its_bounds():
    matrix = Design.from_generator(np.random.default_rng(5).integers(0, 4, (5, 14))).to_numpy()
    with pytest.raises(WorkLimitError, match=r"at least \d and at most \d.*work_limit") as caught:
        _ = Design.from_numpy(matrix, work_limit=1).projectivity
    assert caught.value.low <= Design.from_numpy(matrix).projectivity <= caught.value.high


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Design.from_vector(""), "1 to 7,000 entries"),
        (lambda: Design.from_vector([0] * 7001), "1 to 7,000 entries"),
        (lambda: Design.from_vector("114"), "entry 3 of v .* not 4"),
        (lambda: Design.from_vector("1-1"), "entry 2 of v"),
        (lambda: Design.from_vector("1,12"), "not '12'"),
        (lambda: Design.from_vector("1²"), "entry 2 of v"),
        (lambda: Design.from_vector([1.0]), "whole number"),
        (lambda: Design.from_vector([True]), "whole number"),
        (lambda: Design.from_vector([10**5000]), "so large"),
        (lambda: Design.from_vector(112), "must be a list"),
        (lambda: Design.from_vector({1, 2}), "must be a list"),
        (lambda: Design.from_vector("112", 0), "from 1 to 8"),
        (lambda: Design.from_vector("112", "9"), "from 1 to 8"),
        (lambda: Design.from_vector("112", "x"), "f, l or a number"),
        (lambda: Design.from_vector("112f", 2), "no other branching column"),
        (lambda: Design.from_vector("00", 2), "constant"),
        (lambda: Design.from_generator(""), "1 to 2,048 rows"),
        (lambda: Design.from_generator("110 10"), "row 2 has 2"),
        (lambda: Design.from_generator("1 1 0, 2 0 1"), "semicolon"),
        (lambda: Design.from_generator([1, 2]), "row 1 of the generator must be a list"),
        (lambda: Design.from_generator(np.eye(9, 2000, dtype=int)), "past the limit"),
        (lambda: Design.from_generator(np.eye(40, 49, dtype=int)), "dual code, with 2.18"),
        (lambda: Design.from_generator("1000 0100 0010").half(7), "constant"),
        (lambda: Design.from_vectors("11", "1"), "as many entries each, not 2 and 1"),
        (lambda: Design.from_vectors("11", "14"), "entry 2 of v2"),
        (lambda: Design.from_vectors("11", "00", 4), "constant when v2 is all zeros"),
        (lambda: Design.from_vectors("11", "12", 3, 3), "cannot be both"),
        (lambda: Design.from_vectors("11", "12", None, 9), "dropped column .* from 1 to 8"),
        (lambda: Design.from_numpy([]), "shape"),
        (lambda: Design.from_numpy([1, -1]), "shape"),
        (lambda: Design.from_numpy([[1, -1], [1]]), "same number"),
        (lambda: Design.from_numpy([[1, -1], [-1, 0]]), "run 2 has 0 in column 2"),
        (lambda: Design.from_numpy([[1, -1], [np.nan, 1]]), "run 2 has nan in column 1"),
        (lambda: Design.from_numpy([[1, 255], [1, 1]]), "has 255"),
        (lambda: Design.from_numpy([["+", "-"]]), "number"),
        (lambda: Design.from_numpy([[1, None]]), "number"),
        (lambda: Design.from_numpy(np.ma.array([[1, 0]], mask=[[0, 1]])), "number"),
        (lambda: Design.from_numpy(np.ones((1, 4097))), "4,096 factors"),
        (lambda: Design.from_numpy(FULL, ["A", "B"]), "2 names .* 3 factors"),
        (lambda: Design.from_numpy(FULL, ["A", "B", "A"]), "have the name 'A'"),
        (lambda: Design.from_numpy(FULL, ["A", "B", 3]), "must be text"),
        (lambda: Design.from_numpy(FULL, work_limit=0), "work limit"),
        (lambda: Design.from_numpy([[1, 1], [1, 0]]).half(1), "constant"),
        (lambda: Design.from_numpy([[1], [0]]).half(1), "one factor"),
        (lambda: Design.from_numpy(FULL).half("X9"), "no factor is named 'X9'"),
        (lambda: Design.from_numpy(FULL).analyze(words=-1), "words to list"),
    ],
)
def test_bad_input_is_refused_with_its_cause(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize("added", [1, 2, 3, 4])
def test_the_dual_and_the_runs_answer_alike_for_any_number_of_added_columns(added):
    vectors = np.random.default_rng(added).integers(0, 4, (added, 4)).tolist()
    by_dual = member_design(Member(tuple(map(tuple, vectors))))
    by_runs = Design.from_numpy(by_dual.to_numpy())
    for _ in range(3):  # whole, halved, and halved again
        assert by_dual == by_runs
        for figure in ("gwlp", "resolution", "projectivity", "regular", "estimable_interactions"):
            assert getattr(by_dual, figure) == getattr(by_runs, figure)
        by_dual, by_runs = by_dual.half("l"), by_runs.half("l")
