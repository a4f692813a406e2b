from itertools import combinations

import galois
import numpy as np
import pytest

from qfverify.designs.design import Design
from qfverify.designs.measure import profile_of
from qfverify.designs.regular import minimum_aberration
from qfverify.errors import InputError


@pytest.mark.parametrize("factors", range(3, 9))
def test_no_pair_of_defining_words_has_less_aberration(factors):
    def pattern(first, second):
        lengths = [word.bit_count() for word in (first, second, first ^ second)]
        return tuple(lengths.count(k) for k in range(1, factors + 1))

    design = Design.from_numpy(minimum_aberration(factors))
    assert (design.runs, design.regular) == (2 ** (factors - 2), True)
    assert design.gwlp == min(pattern(*pair) for pair in combinations(range(1, 2**factors), 2))


def test_the_regular_columns_of_table_2():
    profiles = [profile_of(minimum_aberration(factors)) for factors in range(6, 17)]
    assert [p.resolution for p in profiles] == [4, 4, 5, 6, 6, 7, 8, 8, 9, 10, 10]
    assert [p.projectivity for p in profiles] == [3, 3, 4, 5, 5, 6, 7, 7, 8, 9, 9]


@pytest.mark.parametrize("factors", [2, 40])
def test_impossible_sizes_are_refused(factors):
    with pytest.raises(InputError):
        minimum_aberration(factors)


@pytest.mark.parametrize("width", [5, 32, 33, 70])
def test_regularity_agrees_with_the_rank_that_galois_finds(width):
    field, rng = galois.GF2, np.random.default_rng(width)
    outcomes = set()
    for trial in range(60):
        generator = rng.integers(0, 2, (3, width)) * 2
        generator[: trial % 3, -3:] = rng.integers(0, 4, (trial % 3, 3))
        matrix = Design.from_generator(generator).to_numpy() * rng.choice([-1, 1], 2 * width)
        rank = np.linalg.matrix_rank(field((matrix != matrix[0]).astype(np.uint8)))
        outcomes.add(regular := Design.from_numpy(matrix).regular)
        assert regular == (2**rank == len(matrix))
    assert outcomes == {True, False}


def test_the_field_that_galois_shares_with_its_other_users_is_left_as_it_was():
    minimum_aberration(6)
    assert galois.GF2.ufunc_mode == galois.GF2.default_ufunc_mode
