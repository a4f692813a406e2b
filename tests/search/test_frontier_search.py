from fractions import Fraction
from itertools import product
from random import Random

import naive
import numpy as np
import pytest

from qfverify.search.frontier import table as frontier
from qfverify.search.frontier.backtrack import UNSET, solve
from qfverify.search.frontier.constructions import cyclic_product, latin_hypercube
from qfverify.search.frontier.cube import Symmetry, VertexSet, join_orbits
from qfverify.search.frontier.search import Search, entry_of
from qfverify.search.frontier.symmetry import Partitions
from qfverify.search.frontier.tree import nine_factor_tree


def runs_of(flags):
    return frontier.matrix_of(np.flatnonzero(flags), len(flags).bit_length() - 1).tolist()


def random_symmetry(n, rng):
    return Symmetry(tuple(rng.sample(range(n), n)), rng.getrandbits(n))


def test_backtracking_agrees_with_brute_force():
    rng, solvable = np.random.default_rng(0), 0
    everything = np.array(list(product((0, 1), repeat=8)))
    for seed in range(300):
        terms = rng.integers(8, size=(rng.integers(2, 8), 5))
        terms.ravel()[:8] = range(8)
        near = rng.integers(UNSET, 2, size=8)
        values = solve(terms, 2, near, seed, 10_000)
        assert (values is not None) == (everything[:, terms].sum(axis=2) == 2).all(axis=1).any()
        if values is not None:
            solvable += 1
            assert set(values) <= {0, 1}
            assert (values[terms].sum(axis=1) == 2).all()
    assert 50 < solvable < 250


def test_orbits_are_the_closures_under_the_symmetries():
    rng = Random(0)
    for _ in range(30):
        symmetries = [rng.choice(random_symmetry(5, rng).powers()) for _ in range(2)]
        leaders = np.arange(32)
        for symmetry in symmetries:
            leaders = join_orbits(leaders, symmetry.images())
        for x in range(32):
            orbit = {x}
            while more := {s.move(y) ^ s.flips for s in symmetries for y in orbit} - orbit:
                orbit |= more
            assert leaders[x] == min(orbit)


def test_automorphisms_fix_the_set_and_the_fingerprint_ignores_symmetries():
    rng = Random(1)
    for _ in range(5):
        found = VertexSet(latin_hypercube(4, rng))
        assert any(s.places != tuple(range(12)) for s in found.automorphisms)
        for symmetry in found.automorphisms:
            assert (found.flags[symmetry.images()] == found.flags).all()
        image = VertexSet(found.flags[random_symmetry(12, rng).images()])
        assert image.fingerprint() == found.fingerprint()


@pytest.mark.parametrize("k", [2, 3])
def test_a_latin_hypercube_gives_words_of_one_length(k):
    for seed in range(3):
        runs = runs_of(latin_hypercube(k, Random(seed)))
        assert len(runs) == 2 ** (3 * k - 2)
        assert {length for length, _ in naive.words(runs)} == {2 * k}


def test_the_documented_construction_of_twelve_factors():
    cube = product((1, -1), repeat=4)
    a = np.array([(w + x) * y + (w - x) * z < 0 for w, x, y, z in cube])
    found = VertexSet(cyclic_product([a, a, a]))
    assert found.runs == 1024
    assert {int(word).bit_count() for word in found.words} == {8}
    assert np.abs(found.j).tolist() == [256] * 48


@pytest.mark.parametrize(("n", "length", "neighbours"), [(9, 6, 3), (7, 4, 4), (4, 2, 2)])
def test_prescribed_symmetry_finds_equitable_partitions(n, length, neighbours):
    partitions, rng = Partitions(n, length, neighbours), Random(0)
    finds = [found for _ in range(40) if (found := partitions.try_a_group(rng))]
    assert finds
    for found in finds:
        flags = found.flags
        inside = sum(flags[np.arange(2**n) ^ 1 << i].astype(int) for i in range(n))
        assert set(inside[~flags]) == {neighbours}
        assert set(n - inside[flags]) == {2 * length - neighbours}


@pytest.mark.parametrize(
    ("m", "method", "resolution"),
    [
        (8, "latin", "11/2"),
        (12, "latin", "17/2"),
        (15, "latin", "21/2"),
        (12, "product", "35/4"),
        (15, "product", "43/4"),
        (10, "symmetry", "27/4"),
    ],
)
def test_each_method_finds_the_known_cases(m, method, resolution):
    finds = list(Search(m, 0, [method]).run(600, Fraction(resolution)))
    assert finds[-1].resolution == Fraction(resolution)
    for find in finds:
        assert frontier.checked(entry_of(find)).best == find.resolution


@pytest.mark.parametrize("m", [10, 11, 12, 13, 14])
def test_seed_0_gives_the_stored_design(m):
    *_, best = Search(m, 0).run(3000, frontier.stored(m).upper_bound)
    assert entry_of(best) == frontier.stored(m)


def test_the_stored_tree_is_the_one_that_the_search_finds():
    assert nine_factor_tree() == frontier.stored(9).tree
