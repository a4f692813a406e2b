"""Paley's orthogonal arrays, their doubles and their foldovers.

An *array* here has N runs, and balanced, orthogonal columns: those of a Hadamard matrix.
"""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from qfverify.designs.codes import Matrix

# Plackett and Burman's designs of these sizes are Paley's.
PLACKETT_BURMAN = (12, 20, 24)


class Array(NamedTuple):
    """Paley's array of `order` runs, doubled some times, and then perhaps folded over."""

    order: int
    doublings: int = 0
    folded: bool = False

    @property
    def runs(self) -> int:
        return self.order << (self.doublings + self.folded)

    @property
    def factors(self) -> int:
        return self.runs // 2 if self.folded else self.runs - 1

    def matrix(self) -> Matrix:
        square = _paley(self.order)
        for _ in range(self.doublings):
            square = np.block([[square, square], [square, -square]])
        return np.vstack([square, -square]) if self.folded else square[:, 1:].copy()

    def __str__(self) -> str:
        name = "Plackett-Burman" if self.order in PLACKETT_BURMAN else "Paley"
        doubled = ["doubled" + f" {self.doublings} times" * (self.doublings > 1)]
        steps = doubled * (self.doublings > 0) + ["folded over"] * self.folded
        return f"the {self.order}-run {name} design" + ", " * bool(steps) + " and ".join(steps)


def arrays(runs: int) -> list[Array]:
    """The array with this many runs, and the foldover, that take the fewest doublings."""
    found = []
    for folded in (False, True):
        orders = (runs >> (folded + doublings) for doublings in range(runs.bit_length()))
        options = (Array(order, doublings, folded) for doublings, order in enumerate(orders))
        found += [array for array in options if array.runs == runs and _has_paley(array.order)][:1]
    return found


def _has_paley(order: int) -> bool:
    # Below 12 runs Paley's designs are regular.
    if order < 12 or order % 4:
        return False
    return bool(_prime_power(order - 1) or (order % 8 == 4 and _prime_power(order // 2 - 1)))


@cache
def _paley(order: int) -> Matrix:
    """Paley's first Hadamard matrix, or else his second, with a first column of ones."""
    if _prime_power(order - 1):
        core = _jacobsthal(order - 1) + np.eye(order - 1, dtype=np.int8)
        square = np.insert(np.vstack([core, np.full(order - 1, -1)]), 0, 1, axis=1)
    else:
        conference = np.pad(_jacobsthal(order // 2 - 1), (1, 0), constant_values=1)
        conference[0, 0] = 0
        diagonal = np.kron(np.eye(order // 2, dtype=np.int8), [[1, -1], [-1, -1]])
        square = np.kron(conference, [[1, 1], [1, -1]]) + diagonal
    return np.asarray(square * square[:, :1], dtype=np.int8)


def _jacobsthal(size: int) -> Matrix:
    """Entry (a, b) is the quadratic character of b - a in the field with this many elements.

    With galois, one field of 27 elements takes longer than all of `design`.
    """
    prime, degree = _prime_power(size) or (0, 0)
    elements = list(product(range(prime), repeat=degree))
    # Try each x^degree = tail, until the powers of x run through every nonzero element.
    tried = (_powers(elements[1], tail, prime) for tail in elements)
    powers = next(found for found in tried if len(found) == size - 1)
    character = np.zeros((prime,) * degree, dtype=np.int8)
    character[*np.transpose(powers[::2])], character[*np.transpose(powers[1::2])] = 1, -1
    coefficients = np.transpose(elements)
    # A negative difference counts from the end, and so is taken modulo the prime.
    jacobsthal: Matrix = character[*(coefficients[:, None] - coefficients[:, :, None])]
    return jacobsthal


def _powers(one: tuple[int, ...], tail: tuple[int, ...], prime: int) -> list[tuple[int, ...]]:
    """The distinct nonzero powers of x, each as its coefficients from the highest."""
    powers: dict[tuple[int, ...], None] = {}
    power = one
    while any(power) and power not in powers:
        powers[power] = None
        shifted = zip((*power[1:], 0), tail, strict=True)
        power = tuple((a + power[0] * b) % prime for a, b in shifted)
    return list(powers)


def _prime_power(number: int) -> tuple[int, int] | None:
    prime = next(divisor for divisor in range(2, number + 1) if number % divisor == 0)
    degrees = range(1, number.bit_length())
    return next(((prime, degree) for degree in degrees if prime**degree == number), None)
