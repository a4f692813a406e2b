"""The figures that come from a code's dual, against those of its runs."""

import random
from collections import Counter
from fractions import Fraction
from itertools import product

import naive
import numpy as np
import pytest

from qfverify.designs import codes, dual_gaps
from qfverify.designs.code_figures import CodeFigures
from qfverify.designs.design import Design, WorkLimitError
from qfverify.designs.dual_code import Code, generated_by
from qfverify.designs.measure import profile_of
from qfverify.designs.work_limit import WORK_LIMIT, Budget


def random_figures(seed, pairs, rows):
    """Any rows, so the code is seldom free or systematic; halved or not, less a column or not."""
    rng = np.random.default_rng(seed)
    generator = rng.integers(0, 4, (rows, pairs), dtype=np.int8)
    generator[rng.random(rows) < 0.2] &= 2
    generator[:, rng.random(pairs) < 0.15] &= 2
    branch, dropped = (int(c) + 1 for c in rng.permutation(2 * pairs)[:2])
    varies = generator[:, (branch - 1) // 2].any()
    marks = (branch if seed % 2 and varies else None, dropped if seed % 3 == 0 else None)
    return CodeFigures(Code(generated_by(generator).checks, *marks), generator, WORK_LIMIT)


def is_missing(gap, matrix):
    return not (matrix[:, [c - 1 for c in gap.columns]] == gap.levels).all(axis=1).any()


def can_occur(gap, vectors):
    """Whether some run of the whole design (v1, ..., vc, I) shows the levels."""
    wanted, c = dict(zip(*gap, strict=True)), len(vectors)
    points = [*(-np.eye(c, dtype=int)).tolist(), *zip(*vectors, strict=True)]
    sums = np.zeros([4] * c, dtype=bool)
    sums[(0,) * c] = True
    for pair, point in enumerate(points):
        allowed = [
            u
            for u, levels in naive.GRAY.items()
            if all(wanted.get(2 * pair + side, x) == x for side, x in enumerate(levels, 1))
        ]
        sums = np.any([np.roll(sums, [u * x for x in point], range(c)) for u in allowed], axis=0)
    return sums[(0,) * c]


@pytest.mark.parametrize("seed", range(90))
def test_any_code_follows_the_definitions(seed):
    figures = random_figures(seed, pairs=2 + seed // 30, rows=1 + seed % 5 % 4)
    generator, code = figures.origin, figures.code
    words = {tuple(np.array(u) @ generator % 4) for u in product(range(4), repeat=len(generator))}
    whole = [[x for z in word for x in naive.GRAY[z]] for word in words]
    runs = [
        [x for column, x in enumerate(run, 1) if column not in code.removed]
        for run in whole
        if code.branch_column is None or run[code.branch_column - 1] == 1
    ]
    assert sorted(figures.matrix.tolist()) == sorted(runs)
    assert (figures.runs, figures.distinct_runs) == (len(runs), len(set(map(tuple, runs))))
    assert {kind[:2]: kind.number for kind in figures.words} == naive.words(runs)
    assert (figures.resolution and figures.resolution.low) == naive.resolution(runs)
    assert figures.projectivity == (naive.projectivity(runs),) * 2


@pytest.mark.parametrize("seed", range(60))
def test_larger_duals_agree_with_the_matrix_and_have_true_witnesses(seed):
    figures = random_figures(seed, pairs=6 + seed % 4, rows=3 + seed % 7 % 4)
    matrix = figures.matrix
    built = Design.from_numpy(matrix).analyze(words=50)
    assert figures.count_words(50, None) == (built.words, built.factors, built.shortest)
    assert (figures.gwlp, figures.regular) == (built.gwlp, built.regular)
    for limit in (0, WORK_LIMIT):
        least, gap = dual_gaps.smallest_gap(figures.code, Budget(limit))
        assert least - 1 <= built.projectivity.low
        assert gap is None or is_missing(gap, matrix)
    assert least - 1 == built.projectivity.low == (len(gap.columns) - 1 if gap else built.factors)


def test_the_second_marked_column_can_make_the_gap():
    """Only the two marked coordinates are checked, and column 5 is constant in the half."""
    rows = np.array([[1, 0, 0], [0, 3, 1]], dtype=np.int8)
    code = Code(generated_by(rows).checks, branch_column=4, dropped_column=6)
    assert CodeFigures(code, rows, WORK_LIMIT).gap == ((4,), (-1,))


def test_the_octacode_by_its_dual():
    rows = np.array(
        [list(row) for row in ["10003121", "01001231", "00103332", "00012311"]], np.int8
    )
    figures = CodeFigures(generated_by(rows), rows, WORK_LIMIT)
    assert figures.words == profile_of(figures.matrix).words
    assert figures.resolution.low == Fraction(13, 2)
    assert dual_gaps.smallest_gap(figures.code, Budget(WORK_LIMIT)).least == 8


@pytest.mark.parametrize(("c", "n"), [(2, 1000), (3, 60), (6, 150)])
def test_a_long_code_has_a_dual_lee_enumerator_and_a_true_gap(c, n):
    vectors = np.random.default_rng(c).integers(0, 4, (c, n))
    found = Design.from_generator(codes.generator_of(*vectors)).analyze()
    checks = np.column_stack([-np.eye(c, dtype=int), vectors])
    dual = np.array(list(product(range(4), repeat=c)))[1:] @ checks % 4
    weights = Counter(np.minimum(dual, 4 - dual).sum(axis=1).tolist())
    assert {k: a for k, a in enumerate(found.gwlp.low, 1) if a} == weights
    assert found.settled and found.worst
    assert len(found.gap.columns) == found.projectivity.low + 1
    assert not can_occur(found.gap, vectors.tolist())
    assert can_occur((found.gap.columns[1:], found.gap.levels[1:]), vectors.tolist())


def test_other_rows_and_another_order_of_columns_change_no_figure():
    rng = np.random.default_rng(0)
    generator = codes.generator_of(*rng.integers(0, 4, (3, 40))).astype(int)
    mixing = np.triu(rng.integers(0, 4, (40, 40)), 1) + np.eye(40, dtype=int)
    rows = np.vstack([mixing, rng.integers(0, 4, (5, 40))]) @ generator % 4
    one, other = (Design.from_generator(g).half(1).analyze() for g in (generator, rows))
    assert (one.runs, one.words, one.shortest) == (other.runs, other.words, other.shortest)
    moved = Design.from_generator(rows[:, ::-1]).half(85).analyze()
    assert (one.words, one.projectivity) == (moved.words, moved.projectivity)


def test_a_projectivity_out_of_reach_has_proven_bounds():
    vectors = np.random.default_rng(4).integers(0, 4, (3, 14))
    generator = codes.generator_of(*vectors)
    with pytest.raises(WorkLimitError) as caught:
        _ = Design.from_generator(generator, work_limit=1).projectivity
    assert caught.value.low <= Design.from_generator(generator).projectivity <= caught.value.high


@pytest.mark.parametrize("seed", range(6))
def test_the_witnesses_of_one_vector_are_those_of_its_matrix(seed):
    rng = random.Random(seed)
    design = Design.from_vector(rng.choices(range(4), k=7), rng.choice([None, 1, 7, 16]))
    derived, built = (d.analyze(words=40) for d in (design, Design.from_numpy(design.to_numpy())))
    for figure in ("gwlp", "resolution", "strength", "projectivity", "words", "shortest"):
        assert getattr(built, figure) == getattr(derived, figure)
    assert is_missing(derived.gap, design.to_numpy())


def test_words_of_a_long_vector_have_the_columns_that_the_paper_describes():
    v = [1, 0, 2, 3] * 300
    shortest = Design.from_vector(v).analyze(words=5).shortest
    assert len(set(shortest)) == 5
    for word in shortest:
        taken = Counter((column - 1) // 2 for column in word.columns)
        assert [taken[pair] for pair in range(len(v) + 1)] == [1, *[1, 0, 2, 1] * 300]
