"""Each algorithm against the definitions. Small matrices are also sent the way of wide ones."""

from collections import Counter
from fractions import Fraction
from math import comb
from unittest.mock import patch

import naive
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qfverify.designs import codes, column_sets, distances, matrix_figures, transform, word_search
from qfverify.designs.design import Design
from qfverify.designs.measure import profile_of
from qfverify.designs.work_limit import ROUND, WORK_LIMIT, Budget
from qfverify.errors import InternalError


@st.composite
def matrices(draw):
    """Random matrices have strength 0, so most start from a Z4 code, which is then disturbed."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    if draw(st.integers(0, 3)) == 0:
        return rng.choice([-1, 1], (rng.integers(1, 140), rng.integers(1, 8)))
    matrix = np.array(naive.design(rng.integers(0, 4, rng.integers(2, 4)).tolist()))
    matrix = matrix[:, rng.permutation(matrix.shape[1])] * rng.choice([-1, 1], matrix.shape[1])
    other = matrix[:, rng.permutation(matrix.shape[1])]
    variants = [matrix, [*matrix, *other], [*matrix, *matrix], [*matrix, *-matrix], matrix[1:]]
    return np.array(draw(st.sampled_from(variants)))


def analyze_as_wide(matrix, limit=WORK_LIMIT, *, pattern_limit=WORK_LIMIT, **options):
    with (
        patch.multiple(matrix_figures, _FEW_FACTORS=0, WORK_LIMIT=pattern_limit),
        patch.object(column_sets, "_MAX_TAILS", 30),
    ):
        return Design.from_numpy(matrix, work_limit=limit).analyze(**options)


def assert_witnesses_hold(analysis, runs):
    for columns, aliasing in analysis.shortest:
        assert abs(naive.j(runs, columns)) == aliasing * len(runs) > 0
    if gap := analysis.gap:
        assert len(set(gap.columns)) == analysis.projectivity.high + 1
        assert gap.levels not in {tuple(run[c - 1] for c in gap.columns) for run in runs}


def has_gap(matrix):
    return len({tuple(run) for run in matrix}) < 2 ** matrix.shape[1]


@settings(max_examples=60)
@given(matrices(), st.sampled_from([1, 7, 100]))
def test_every_figure_agrees_with_the_definitions(matrix, listed):
    runs, factors = matrix.tolist(), matrix.shape[1]
    words, gwlp, projectivity = naive.words(runs), naive.gwlp(runs), naive.projectivity(runs)
    strength = min((length - 1 for length, _ in words), default=factors)
    sets = [(s, abs(naive.j(runs, s))) for s in naive.subsets(runs, strength + 1)]
    worst = [s for s, j in sorted(sets, key=lambda pair: -pair[1]) if j][:listed]

    analyses = [Design.from_numpy(matrix).analyze(words=listed)]
    if has_gap(matrix):
        analyses.append(analyze_as_wide(matrix, words=listed, max_length=factors))
    for found in analyses:
        assert found.settled and found.counted_to == factors
        assert list(found.gwlp.low) == gwlp
        assert {(w.length, w.aliasing): w.number for w in found.words} == words
        assert (found.resolution and found.resolution.low) == naive.resolution(runs)
        assert (found.strength.low, found.projectivity.low) == (strength, projectivity)
        assert found.regular == all(index == 1 for _, index in words)
        assert [word.columns for word in found.shortest] == worst
        assert (found.gap is not None) == has_gap(matrix)
        assert_witnesses_hold(found, runs)
    profile = profile_of(matrix.astype(np.int8))
    assert (profile.words, profile.projectivity) == (analyses[0].words, projectivity)


def test_bounds_hold_at_every_work_limit():
    cut = Counter()

    @settings(max_examples=60)
    @given(matrices().filter(has_gap))
    def check(matrix):
        truth = Design.from_numpy(matrix).analyze()
        for limit in (1, *(rounds * (ROUND + 500) for rounds in (1, 2, 4, 8, 20, 60))):
            with patch.object(distances, "steps", return_value=10**12):
                without_pattern = analyze_as_wide(matrix, limit)
            narrow = Design.from_numpy(matrix, work_limit=limit).analyze()
            for found in (narrow, analyze_as_wide(matrix, limit), without_pattern):
                for figure in ("resolution", "strength", "projectivity"):
                    low, high = getattr(found, figure)
                    assert low <= getattr(truth, figure).low <= high
                    cut[figure] += low < high
                assert all(a <= x <= b for a, b, x in zip(*found.gwlp, truth.gwlp.low, strict=True))
                cut["gwlp"] += not found.gwlp.exact
                assert found.words == tuple(w for w in truth.words if w.length <= found.counted_to)
                assert found.worst is None or found.worst.aliasing == truth.worst.aliasing
                assert_witnesses_hold(found, matrix.tolist())

    check()
    assert len(cut) == 4 and min(cut.values()) > 20


def test_longer_words_are_counted_on_request():
    matrix = np.random.default_rng(0).choice([-1, 1], (30, 22))
    design = Design.from_numpy(matrix)
    assert [design.analyze(max_length=k).counted_to for k in (None, 1, 5)] == [3, 1, 5]
    every = profile_of(matrix.astype(np.int8)).words
    assert design.analyze(max_length=5).words == tuple(w for w in every if w.length <= 5)


def test_a_word_search_that_disagrees_with_the_pattern_is_noticed(monkeypatch):
    monkeypatch.setattr(word_search, "search", lambda *_: word_search.Tally({2: 1}, (), True))
    with pytest.raises(InternalError, match="do not add up"):
        Design.from_numpy(np.random.default_rng(0).choice([-1, 1], (30, 22))).analyze()


@pytest.mark.parametrize("factors", [1, 63, 64, 65, 255, 256, 257])
@pytest.mark.parametrize("runs", [1, 32, 33, 70])
def test_distances_at_the_edges_of_words_bytes_and_bands(runs, factors):
    matrix = np.random.default_rng(runs).choice([-1, 1], (runs, factors)).astype(np.int8)
    matrix[-1] = -matrix[0]
    counted = Counter((matrix[:, None] != matrix).sum(axis=2).ravel().tolist())
    expected = [counted[i] for i in range(factors + 1)]
    assert distances.plain_distribution(matrix) == expected
    with patch.object(distances, "SLICE", 500):
        assert distances.compiled_distribution(matrix) == expected


@pytest.mark.parametrize("runs", [63, 64, 65, 127, 128, 255, 256, 2**15, 2**16, 2**16 + 1])
def test_j_reaches_the_number_of_runs_at_each_integer_width(runs):
    matrix = np.full((runs, 3), -1, dtype=np.int8)
    assert transform.j_characteristics(matrix).tolist() == [
        runs * s for s in (1, -1, -1, 1, -1, 1, 1, -1)
    ]
    assert Design.from_numpy(matrix).gwlp == (3, 3, 1)
    assert word_search.search(matrix, 3, 1, Budget(WORK_LIMIT)).sizes == {runs: 1}


def test_sums_of_squares_pass_64_bits():
    # The J-characteristics of one run, repeated as often as the limit on cells allows.
    factors = transform.MAX_FACTORS
    runs = codes.MAX_CELLS // factors
    assert comb(factors, 12) * runs**2 > 2**63
    j = np.broadcast_to(np.int32(runs), 2**factors)
    assert transform.pattern(j) == tuple(comb(factors, k) for k in range(1, factors + 1))


def test_terms_of_the_pattern_pass_64_bits():
    design = Design.from_numpy([[1] * 300, [-1] * 300])
    assert design.gwlp == tuple(comb(300, k) * (1 - k % 2) for k in range(1, 301))


def test_a_saturated_regular_design_has_the_pattern_of_the_hamming_code():
    m, numbers = 127, np.arange(128)
    design = Design.from_numpy(np.bitwise_count(numbers[:, None] & numbers[1:]) & 1)
    hamming = [Fraction(1), Fraction(0)]
    for k in range(1, m):
        hamming.append((comb(m, k) - hamming[k] - (m - k + 1) * hamming[k - 1]) / (k + 1))
    assert design.gwlp == tuple(hamming[1:])
    assert (design.resolution, design.projectivity, design.regular) == (3, 2, True)


def test_repeating_every_run_changes_no_figure_of_a_wide_design():
    # With this many runs the packed columns are stored the other way round.
    matrix = Design.from_generator(np.random.default_rng(2).integers(0, 4, (4, 13))).to_numpy()
    once, often = (Design.from_numpy(np.tile(matrix, (times, 1))) for times in (1, 33))
    for figure in ("gwlp", "resolution", "projectivity", "words", "shortest"):
        assert getattr(once.analyze(max_length=4), figure) == getattr(
            often.analyze(max_length=4), figure
        )
