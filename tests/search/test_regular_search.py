from itertools import combinations_with_replacement

import numpy as np
import pytest

from qfverify.designs.measure import profile_of
from qfverify.search.regular import minimum_aberration


def lengths(profile):
    return [word.length for word in profile.words for _ in range(word.number)]


@pytest.mark.parametrize(
    ("generators", "factors"),
    [(p, m) for p, most in ((2, 14), (3, 14), (4, 9)) for m in range(p + 1, most + 1)],
)
def test_no_choice_of_points_has_longer_words(generators, factors):
    points = np.arange(1 << generators)
    odd = np.bitwise_count(points[:, None] & points[1:]) & 1
    free = combinations_with_replacement(points, factors - generators)
    every = np.sort(odd[np.array(list(free))].sum(axis=1) + odd[1 << points[:generators]].sum(0))
    design, profile = minimum_aberration(factors, generators)
    assert lengths(profile) == max(every.tolist())
    assert profile == profile_of(design.matrix())


@pytest.mark.parametrize("factors", [*range(20, 35), 99_999])
def test_the_shortest_word_meets_the_griesmer_bound(factors):
    design, profile = minimum_aberration(factors, 4)
    longer = profile.strength + 2
    assert sum(-(-longer // 2**i) for i in range(4)) > factors
    words = [set()]
    for factor, _, product in design.generators:
        words += [other ^ {factor, *product} for other in words]
    assert sorted(map(len, words[1:])) == lengths(profile)
