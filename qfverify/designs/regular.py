"""Regular designs: those whose runs are a coset of a linear code over GF(2)."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.codes import Matrix, check_size
from qfverify.designs.letters import changes_of, dependencies
from qfverify.errors import InputError


def is_regular(distinct: Matrix, repeats: NDArray[np.intp]) -> bool:
    """Whether every word is complete: the distinct runs are a coset, and equally repeated."""
    if repeats.min() != repeats.max() or len(distinct).bit_count() != 1:
        return False
    # 2^k distinct runs are a coset exactly when no more than k factors are independent.
    ranks = accumulate(word == 0 for word in dependencies(changes_of(distinct)))
    return all(rank < len(distinct).bit_length() for rank in ranks)


def minimum_aberration(factors: int) -> Matrix:
    """The regular 2^(m-2) design of minimum aberration, with m >= 3 factors.

    It shares no code with the search for regular designs or with the checker's formula for them.
    """
    from galois import GF2

    if factors < 3:
        raise InputError(f"a quarter fraction needs at least 3 factors, not {factors}")
    check_size(1 << (factors - 2), factors)
    # All three words count 1 in the pattern, so less aberration is longer words, shortest first.
    first, second, both = max(_splits(factors), key=lambda split: sorted(_word_lengths(*split)))
    defining = np.zeros((2, factors), dtype=np.uint8)
    defining[0, : first + both] = defining[1, first : first + both + second] = 1
    code = GF2.Zeros((1, factors))
    for row in GF2(defining).null_space():
        code = np.concatenate([code, code + row])
    return np.where(np.asarray(code) == 0, 1, -1).astype(np.int8)


def _splits(factors: int) -> Iterator[tuple[int, int, int]]:
    """How many columns are only in the first defining word, only in the second, and in both."""
    for first in range(factors + 1):
        for second in range(factors + 1 - first):
            for both in range(factors + 1 - first - second):
                if all(_word_lengths(first, second, both)):
                    yield first, second, both


def _word_lengths(first: int, second: int, both: int) -> tuple[int, int, int]:
    return first + both, second + both, first + second
