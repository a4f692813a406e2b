"""Regular designs as textbooks write them: factors are letters, and `E=ABC` is a generator."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from string import ascii_letters
from typing import NamedTuple

import numpy as np

from qfverify.designs.codes import Matrix, check_size

# I stands for the column of ones, so textbooks skip it.
_ALPHABET = [letter for letter in ascii_letters.swapcase() if letter not in "Ii"]
NAME = "[A-Za-z][0-9]{0,4}"


class Generator(NamedTuple):
    """A factor is `sign` times the product of others. Places count from 0."""

    factor: int
    sign: int
    product: tuple[int, ...]

    def written(self, names: Sequence[str]) -> str:
        product = "".join(names[place] for place in self.product) or "1"
        return f"{names[self.factor]}={'-' * (self.sign < 0)}{product}"


@dataclass(frozen=True)
class RegularDesign:
    """The factors that have no generator are *basic*, and the generators use only those."""

    factors: int
    generators: tuple[Generator, ...]

    @property
    def runs(self) -> int:
        return 1 << (self.factors - len(self.generators))

    def points(self) -> list[int]:
        """For each factor, the basic factors of which it is the product, as bits."""
        products = {generator.factor: generator.product for generator in self.generators}
        places = range(self.factors)
        basic = [place for place in places if place not in products]
        bit = {place: 1 << number for number, place in enumerate(basic)}
        return [sum(bit[x] for x in products.get(place, (place,))) for place in places]

    def matrix(self) -> Matrix:
        """In standard order: the first basic factor changes fastest, from its low level."""
        check_size(self.runs, self.factors)
        generated = {generator.factor for generator in self.generators}
        basic = [place for place in range(self.factors) if place not in generated]
        matrix = np.empty((self.runs, self.factors), dtype=np.int8, order="F")
        for bit, place in enumerate(basic):
            matrix[:, place] = 2 * (np.arange(self.runs) >> bit & 1) - 1
        for factor, sign, product in self.generators:
            matrix[:, factor] = sign * matrix[:, list(product)].prod(axis=1, dtype=np.int8)
        return np.ascontiguousarray(matrix)

    def written(self, names: Sequence[str] | None = None) -> list[str]:
        names = names or letters(self.factors)
        return [generator.written(names) for generator in self.generators]


def letters(factors: int) -> tuple[str, ...]:
    """A to Z and then a to z, without I and i; after those, A1 to z1, A2 to z2 and so on."""
    places = (divmod(place, len(_ALPHABET)) for place in range(factors))
    return tuple(f"{_ALPHABET[letter]}{lap or ''}" for lap, letter in places)


def letters_for(names: Sequence[str]) -> tuple[str, ...]:
    """The names themselves if they can stand side by side as a product; otherwise letters."""
    is_letters = any(len(name) == 1 for name in names)
    if is_letters and all(re.fullmatch(NAME, name) for name in names):
        return tuple(names)
    return letters(len(names))


def generators_of(matrix: Matrix) -> RegularDesign:
    """The generators of a regular design, with the earliest independent factors as basic."""
    generators = []
    for place, word in enumerate(dependencies(changes_of(matrix))):
        if word:
            sign = int(matrix[0, list(places_of(word))].prod())
            generators.append(Generator(place, sign, places_of(word ^ 1 << place)))
    return RegularDesign(matrix.shape[1], tuple(generators))


def changes_of(matrix: Matrix) -> Iterator[int]:
    """Each column as bits, which are set in the runs where it differs from the first run."""
    return (int.from_bytes(np.packbits(column != column[0]).tobytes()) for column in matrix.T)


def dependencies(vectors: Iterable[int]) -> Iterator[int]:
    """Elimination over GF(2). A vector that is independent of the earlier ones gives 0.

    Any other gives, as bits, its own place and those of the independent vectors that add up to it.
    galois could do this, but importing it takes longer than the analysis of a small design.
    """
    pivots: list[tuple[int, int]] = []  # reduced vectors, each with the places that add up to it
    for place, vector in enumerate(vectors):
        word = 1 << place
        for pivot, pivot_word in pivots:
            if vector ^ pivot < vector:
                vector, word = vector ^ pivot, word ^ pivot_word
        if vector:
            pivots.append((vector, word))
        yield 0 if vector else word


def places_of(word: int) -> tuple[int, ...]:
    """The places of the bits that are set."""
    return tuple(place for place, bit in enumerate(f"{word:b}"[::-1]) if bit == "1")
