from itertools import combinations, permutations

import naive
import numpy as np
import pytest

from qfverify.checker.theory import gray
from qfverify.designs import automata, codes
from qfverify.effort import LARGEST_N
from qfverify.evidence import kernels, reference, tally
from qfverify.evidence.chunks import Chunk
from qfverify.evidence.kernels.matrices import heads_of
from qfverify.evidence.kernels.projections import projectivities
from qfverify.evidence.kernels.words import words_of
from qfverify.evidence.tally import Plan

ALL = Plan(LARGEST_N, LARGEST_N, subsets=True, steps=True)
LABELS = np.array([0, 2, 3, 1])


def runs_of(head):
    factors = len(head).bit_length() + 1
    points = [4 * run + levels for run, levels in enumerate(head.tolist())]
    return [[-1 if point >> c & 1 else 1 for c in range(factors)] for point in points]


def random_heads(n, seed):
    """Matrices with no Z4 structure: noise, and designs with a few runs changed."""
    random = np.random.default_rng(seed)
    heads = heads_of(random.integers(0, 4, (4, n)), LABELS)
    for head, changes in zip(heads, (1, 3, 4**n // 8, 4**n), strict=True):
        head[random.integers(0, 4**n, changes)] = random.integers(0, 4, changes)
    return heads


def projectivity(matrix):
    """The definition again, fast enough for 4,096 runs."""
    points = (matrix < 0) @ (1 << np.arange(matrix.shape[1]))
    for k in range(1, matrix.shape[1] + 1):
        for columns in combinations(range(matrix.shape[1]), k):
            if np.count_nonzero(np.bincount(points & sum(1 << c for c in columns))) < 2**k:
                return k - 1
    raise AssertionError("a fraction misses some run")


@pytest.mark.parametrize("v", [(0, 0, 0), (1, 1, 2), (3, 0, 2, 1)])
def test_heads_hold_the_whole_matrix(v):
    assert sorted(runs_of(heads_of(np.array([v]), LABELS)[0])) == sorted(naive.design(v))


@pytest.mark.parametrize("seed", range(3))
def test_words_of_any_matrix(seed):
    for head in random_heads(3, seed):
        runs = runs_of(head)
        j = {s: naive.j(runs, [c + 1 for c in range(8) if s >> c & 1]) for s in range(256)}
        found = words_of(head[None], 1).tolist()
        assert found[0] == [0, 64]
        assert sorted(found) == [[s, value] for s, value in j.items() if value]


@pytest.mark.parametrize(("n", "seeds"), [(3, 20), (4, 4), (5, 1)])
def test_projectivities_of_any_matrix_and_its_halves(n, seeds):
    heads = np.concatenate([random_heads(n, seed) for seed in range(seeds)])
    for head, found in zip(
        heads, projectivities(heads, 1, True, False)[..., 0].tolist(), strict=True
    ):
        whole = np.array(runs_of(head))
        assert found[0] == projectivity(whole)
        for c in range(2 * n + 2):
            assert found[c + 1] == projectivity(np.delete(whole[whole[:, c] == 1], c, axis=1))


@pytest.mark.parametrize("levels", list(permutations(gray.GRAY))[1::2])
def test_kernels_and_numpy_agree_under_other_maps(monkeypatch, levels):
    monkeypatch.setattr(gray, "GRAY", levels)
    for chunk in (Chunk(3, 0, 64), Chunk(5, 476, 492)):
        assert kernels.measure(chunk, ALL) == reference.measure(chunk, ALL)


@pytest.mark.parametrize("fraction", [8, 16])
def test_kernels_and_numpy_agree_on_two_added_columns(fraction):
    for chunk in (Chunk(3, 1700, 1740, 2), Chunk(4, 23_400, 23_416, 2)):
        plan = Plan(4, 4, fraction)
        assert kernels.measure(chunk, plan) == reference.measure(chunk, plan)


def test_projectivities_of_any_matrix_less_a_column():
    heads = random_heads(3, 0) | random_heads(3, 1) << 2
    for head, found in zip(heads, projectivities(heads, 2, True, True), strict=True):
        points = 16 * np.arange(64) + head
        whole = 1 - 2 * (points[:, None] >> np.arange(10) & 1)
        for branch, dropped in permutations(range(11), 2):
            matrix = codes.marked(whole, branch or None, dropped or None)
            assert found[branch, dropped] == projectivity(matrix)


def test_a_full_ledger_is_enlarged(monkeypatch):
    expected = reference.measure(Chunk(4, 0, 256), ALL)
    monkeypatch.setattr(kernels.counting, "LEDGER_SIZE", 16)
    assert kernels.measure(Chunk(4, 0, 256), ALL) == expected


@pytest.mark.parametrize("n", [4, 7, 8, 9, 10, LARGEST_N])
def test_each_integer_width_at_its_edge(monkeypatch, n):
    """J = 4^n passes 8 bits at n = 4 and 16 at n = 8; a case's number passes 32 bits at n = 8."""
    monkeypatch.setattr(tally, "_check_complete", lambda *_, **__: None)
    start = int("321023132133"[: n - 1] + "0", 4)
    seen = tally.observations_of(kernels.measure(Chunk(n, start, start + 4), ALL), ALL)
    assert (seen.whole_designs, seen.half_fractions) == (4, 4 * (2 * n + 2))
    for facts, (_, first) in seen.designs.items():
        assert facts.profile == automata.profile(first)
    assert max(max(facts.j) for facts in seen.subsets) == 4**n
    assert max(max(facts.half) for facts in seen.steps) == 4**n // 2
    assert sum(cases for cases, _ in seen.subsets.values()) == 4 * 4**n


def test_the_widths_hold_the_largest_sweeps():
    assert np.iinfo(np.int16).max >= 4**reference.LARGEST_N
    assert np.iinfo(np.int32).max >= 4 ** (LARGEST_N + 1)
