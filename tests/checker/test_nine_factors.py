import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

import pytest

from qfverify.checker.errors import Malformed, Rejected
from qfverify.checker.rules import frontier, nine_factors
from qfverify.checker.rules.nine_factors import THROUGH, TRIPLES, fails
from qfverify.search.frontier.table import stored

OCTAHEDRON = [a + b + c for a in "14" for b in "25" for c in "36"]


def case(words, others=()):
    return dict.fromkeys(others, False) | {"".join(sorted(word)): True for word in words}


@pytest.mark.parametrize(
    ("part", "is_word", "expected"),
    [
        ("1", case(THROUGH["1"][:5]), True),
        ("1", case(THROUGH["1"][:4]), False),
        ("2", case(["123", "134", "135", "136", "137"]), False),
        ("1", case([], THROUGH["1"][3:]), True),
        ("1", case([], THROUGH["1"][4:]), False),
        ("1", case(THROUGH["1"][:3], THROUGH["1"]), True),
        ("1", case(THROUGH["1"][:3], THROUGH["1"][:-1]), False),
        ("12", case(["123"], THROUGH["12"]), True),
        ("12", case(["123", "124", "125"], THROUGH["12"]), True),
        ("12", case(["123"], THROUGH["12"][:-1]), False),
        ("12", case(["123", "124"], THROUGH["12"]), False),
        ("12", case([], THROUGH["12"]), False),
    ],
)
def test_a_leaf(part, is_word, expected):
    assert fails(part, is_word) is expected


def test_an_octahedron_fails_only_at_the_factors_that_it_misses():
    assert [part for part in THROUGH if fails(part, case(OCTAHEDRON, TRIPLES))] == ["7", "8", "9"]


@pytest.mark.parametrize(
    ("tree", "error", "reason"),
    [
        ("1", Rejected, "nothing fails at 1"),
        ("12", Rejected, "nothing fails at 12"),
        (["124", "12", "12"], Rejected, "nothing fails at 12 after 2 triples"),
        (["123", "1", "1"], Rejected, "123 is decided twice"),
        (["124", ["124", "1", "1"], "1"], Rejected, "124 is decided twice"),
        ("21", Malformed, "a node of the tree must be"),
        ("123", Malformed, "a node of the tree must be"),
        (["421", "1", "1"], Malformed, "a node of the tree must be"),
        ([["124"], "1", "1"], Malformed, "a node of the tree must be"),
        (["124", "1"], Malformed, "a node of the tree must be"),
        ([], Malformed, "a node of the tree must be"),
        (None, Malformed, "a node of the tree must be"),
    ],
)
def test_refused(tree, error, reason):
    with pytest.raises(error, match=reason):
        nine_factors.check(tree)


def test_the_stored_tree_is_accepted_within_the_limit_only(monkeypatch):
    tree = stored(9).tree
    nine_factors.check(tree)
    monkeypatch.setattr(nine_factors, "MAX_LEAVES", 100)
    with pytest.raises(Malformed, match="more than 100 leaves"):
        nine_factors.check(tree)


def test_no_case_can_be_cut_short():
    """The stored tree splits only where nothing fails yet, so no leaf can replace a split."""
    tree, rng = stored(9).tree, random.Random(3)
    for _ in range(25):
        node, splits = tree, []
        while sides := [side for side in (1, 2) if type(node[side]) is list]:
            splits.append((node, rng.choice(sides)))
            node = node[splits[-1][1]]
        node, side = rng.choice(splits)
        kept, node[side] = node[side], rng.choice(list(THROUGH))
        with pytest.raises(Rejected, match="nothing fails"):
            nine_factors.check(tree)
        node[side] = kept


def assert_the_given_facts(k, words):
    """Steps 1 to 4 of the derivation, which hold for any 3k factors at strength 2k - 1."""
    m = 3 * k
    assert all(s.bit_count() == 2 * k and j % 4**k == 0 for s, j in words)
    omitted = [([i for i in range(m) if not s >> i & 1], j // 4**k) for s, j in words]
    for i in range(m):
        assert sum(n * n for factors, n in omitted if i in factors) == 4 ** (k - 2)
    sums = Counter()
    for factors, n in omitted:
        for part in combinations(factors, k - 1):
            sums[part] += n
    assert all(total % 2 == 0 for total in sums.values())


@pytest.mark.parametrize("k", [4, 5, 6])
def test_the_given_facts_hold_for_the_stored_designs(k):
    assert_the_given_facts(k, stored(3 * k).words)


def completions(inside, outside, around):
    """Each independent set of the 9-cube with 3 neighbours of every other vertex, as bits."""
    while True:
        before, tightest = (inside, outside), []
        for x, neighbours in enumerate(around):
            need = 3 - (neighbours & inside).bit_count()
            free = neighbours & ~inside & ~outside
            if inside >> x & 1:
                outside |= neighbours
            elif outside >> x & 1:
                if not 0 <= need <= free.bit_count():
                    return
                if need == 0:
                    outside |= free
                elif need == free.bit_count():
                    inside |= free
                else:
                    tightest.append((free.bit_count(), free & -free))
            elif need < 3:
                outside |= 1 << x
        if inside & outside:
            return
        if (inside, outside) == before:
            break
    if free := ~(inside | outside) % 2**512:
        vertex = min(tightest)[1] if tightest else free & -free
        yield from completions(inside | vertex, outside, around)
        yield from completions(inside, outside | vertex, around)
    else:
        yield inside


def test_enumerating_the_designs_themselves_gives_the_same_bound():
    """Run 0 may be taken as present. The runs at distance 2 then form cycles on the factors."""
    around = [sum(1 << (x ^ 1 << i) for i in range(9)) for x in range(512)]
    resolutions = Counter()
    for lengths in ([9], [6, 3], [5, 4], [3, 3, 3]):
        inside, start = 1, 0
        for length in lengths:
            for i in range(length):
                inside |= 1 << (1 << start + i | 1 << start + (i + 1) % length)
            start += length
        for design in completions(inside, 0, around):
            counts = [design >> x & 1 for x in range(512)]
            words = [(s, j) for s, j in enumerate(frontier.transform(counts)) if s and j]
            assert_the_given_facts(3, words)
            resolutions[7 - Fraction(max(abs(j) for _, j in words), sum(counts))] += 1
    assert list(resolutions) == [6]
