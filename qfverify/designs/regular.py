"""Regular designs: those whose runs are a coset of a linear code over GF(2)."""

from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.codes import Matrix, check_size
from qfverify.designs.letters import changes_of, dependencies
from qfverify.designs.regular_search import best_regular
from qfverify.errors import InputError


def is_regular(distinct: Matrix, repeats: NDArray[np.intp]) -> bool:
    """Whether every word is complete: the distinct runs are a coset, and equally repeated."""
    if repeats.min() != repeats.max() or len(distinct).bit_count() != 1:
        return False
    # 2^k distinct runs are a coset exactly when no more than k factors are independent.
    ranks = accumulate(word == 0 for word in dependencies(changes_of(distinct)))
    return all(rank < len(distinct).bit_length() for rank in ranks)


def minimum_aberration(factors: int, generators: int = 2) -> Matrix:
    """The runs of the regular design of minimum aberration, with up to four generators."""
    from galois import GF2

    if factors <= generators:
        raise InputError(f"{generators} generators need more than {factors} factors")
    check_size(1 << (factors - generators), factors)
    points = np.array(best_regular(factors, generators).points)
    defining = points >> np.arange(generators)[:, None] & 1
    mode = GF2.ufunc_mode
    GF2.compile("python-calculate")  # compiling takes a hundred times as long as so few rows do
    try:
        basis = GF2(defining).null_space()
    finally:
        GF2.compile(mode)
    code = np.zeros((1, factors), dtype=np.uint8)
    for row in np.asarray(basis):
        code = np.concatenate([code, code ^ row])
    return np.where(code == 0, 1, -1).astype(np.int8)
