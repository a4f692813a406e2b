from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qfverify.designs import column_sets, gap_search
from qfverify.designs.design import Design
from qfverify.designs.work_limit import WORK_LIMIT, Budget

SEARCHES = [gap_search.plain_search, gap_search.compiled_search]


def gaps(matrix, size):
    return {
        columns
        for columns in combinations(range(matrix.shape[1]), size)
        if len(np.unique((matrix[:, columns] > 0) @ 2 ** np.arange(size))) < 2**size
    }


@pytest.fixture(autouse=True, scope="module")
def short_slices_and_tails():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(gap_search, "SLICE", 300)
        patch.setattr(column_sets, "_MAX_TAILS", 40)
        yield


@pytest.mark.parametrize("search", SEARCHES)
@settings(max_examples=120)
@given(seed=st.integers(0, 2**32), size=st.integers(3, 6), share=st.integers(1, 12))
def test_a_gap_is_found_exactly_when_there_is_one(search, seed, size, share):
    rng = np.random.default_rng(seed)
    shape = (share * 2**size + rng.integers(-1, 2), size + rng.integers(0, 4))
    matrix = rng.choice([-1, 1], shape).astype(np.int8)
    columns, finished = search(matrix, size, Budget(WORK_LIMIT))
    assert finished and columns in (gaps(matrix, size) or {None})


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("copies", [2, 24])
def test_a_single_gap_is_found_wherever_it_is_and_one_run_fills_it(search, copies):
    full = np.array(list(product((-1, 1), repeat=8)) * copies, dtype=np.int8)
    levels = list(product((-1, 1), repeat=5))
    for i, columns in enumerate(combinations(range(8), 5)):
        inside = (full[:, columns] == levels[i % 32]).all(axis=1)
        assert search(full[~inside], 5, Budget(WORK_LIMIT)) == (columns, True)
        inside[inside.argmax()] = False
        assert search(full[~inside], 5, Budget(WORK_LIMIT)) == (None, True)


@pytest.mark.parametrize("search", SEARCHES)
def test_a_search_that_runs_out_says_so(search):
    matrix = Design.from_vector("1112").to_numpy()
    assert search(matrix, 7, Budget(WORK_LIMIT)) == (None, True)
    assert search(matrix, 7, Budget(1000)) == (None, False)
