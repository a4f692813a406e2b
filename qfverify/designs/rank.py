"""The exact rank, over the rationals, of a Gram matrix of integers.

The rank modulo a prime is never too high. If the true rank is above r, some principal minor of
order r + 1 is positive, and by Hadamard's inequality at most the product of its diagonal. Every
prime that gives rank r or less divides that minor, so primes with a larger product settle the rank.
"""

from collections.abc import Iterator
from math import isqrt

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.work_limit import ROUND, Budget

# 2^15 products of two residues fit in 64 bits, so elimination need not reduce what it updates.
_PRIME_LIMIT, MAX_ORDER = 1 << 24, 1 << 13
_primes_found: list[int] = []


def gram_rank(gram: NDArray[np.int64], budget: Budget) -> int:
    """Of a positive semidefinite matrix that is not 0, of order up to MAX_ORDER."""
    gram = gram // np.gcd.reduce(gram, axis=None)
    order, diagonal = len(gram), int(gram.max())
    rank, product, primes = 0, 1, _primes()
    while rank < order and product <= diagonal ** (rank + 1):
        budget.charge(order**3 // 2 + order * ROUND)
        prime = next(primes)
        rank, product = max(rank, _rank_modulo(prime, gram)), product * prime
    return rank


def _rank_modulo(prime: int, matrix: NDArray[np.int64]) -> int:
    rest, rank = matrix % prime, 0
    while rest.size:
        column, rest = rest[:, 0] % prime, rest[:, 1:]
        if column.any():
            row = int(column.argmax())
            pivot = rest[row] % prime * pow(int(column[row]), -1, prime) % prime
            rest[row], column[row] = rest[0], column[0]
            rest = rest[1:]
            rest -= column[1:, None] * pivot
            rank += 1
    return rank


def _primes() -> Iterator[int]:
    """Downwards from the limit."""
    yield from _primes_found
    divisors = np.arange(2, isqrt(_PRIME_LIMIT) + 1)
    for number in range(min(_primes_found, default=_PRIME_LIMIT) - 1, _PRIME_LIMIT // 2, -1):
        if (number % divisors).all():
            _primes_found.append(number)
            yield number
