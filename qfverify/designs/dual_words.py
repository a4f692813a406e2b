"""Every word of a Z4 code's design, from the dual codewords.

As functions of x in Z4, the two columns of a pair are (1 -+ i)/2 * i^x + (1 +- i)/2 * i^-x, and
their product is i^2x. So the J of a set of columns is a sum over the dual codewords of its *shape*:
odd where the set takes one column of a pair, 2 where it takes both, and 0 elsewhere.

Say that p pairs are odd, and let the bits y tell where the set takes the second column. The
codewords of the shape have their 3s at t + z, for z in a binary code K, and

    aliasing index = 2^(-p/2) * |the sum over z of i^weight(y + t + z)|.

This is a Gauss sum. Let K have dimension k, and let R, of dimension r, be the part of K that is
orthogonal to K. The sum is 0 unless (y + t).z = weight(z)/2 modulo 2 for each z in R, and then the
index is 2^(-(p - k - r)/2). Sets of pairs and vectors of bits are integers, with bit j for pair j.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from heapq import merge
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.analysis import Word
from qfverify.designs.codes import Matrix
from qfverify.designs.dual_code import Code
from qfverify.designs.profile import Words


class Equation(NamedTuple):
    """The bits of y at these pairs add up to `parity`."""

    pairs: int
    parity: int


class Shape(NamedTuple):
    """The words that take both columns of the `double` pairs, and one of each `single` pair.

    Their y solve the equations, which are kept by their last pair. In a half, the words that had
    the branching column lose it, so `length` can be one less than the shape says.
    """

    single: int
    double: int
    equations: dict[int, Equation]
    length: int
    aliasing: Fraction

    @property
    def number(self) -> int:
        return 1 << (self.single.bit_count() - len(self.equations))


def shapes_of(code: Code) -> list[Shape]:
    """Each word of the design is in just one of these."""
    dual, branch, dropped = code.dual, code.branch_column, [code.dropped_column]
    if branch is not None:
        unit = (np.arange(code.pairs) == (branch - 1) // 2).astype(np.int8)
        if (dual == 2 * unit).all(axis=1).any():
            # The coordinate is always even, so the half is the code in which it is 0.
            dual = np.concatenate([dual, (dual + unit) & 3])
            branch, dropped = None, [*dropped, branch]
    shapes = _whole_shapes(dual)
    for column in filter(None, dropped):
        shapes = list(_restricted(shapes, column, taken=False))
    if branch is None:
        return shapes
    # A half has J(s) = (J(s) + J(s with the branching column)) / 2, in half the runs. If neither
    # term were 0, twice the difference of their codewords would show the coordinate to be even.
    shorter = [s._replace(length=s.length - 1) for s in _restricted(shapes, branch, taken=True)]
    return [*_restricted(shapes, branch, taken=False), *shorter]


def words_in(shapes: Iterable[Shape]) -> tuple[Words, ...]:
    numbers: Counter[tuple[int, Fraction]] = Counter()
    for shape in shapes:
        numbers[shape.length, shape.aliasing] += shape.number
    return tuple(Words(*kind, number) for kind, number in sorted(numbers.items()))


def shortest_words(code: Code, shapes: list[Shape], listed: int) -> tuple[Word, ...]:
    """The most aliased first, and otherwise in the order of their columns."""
    length = min((shape.length for shape in shapes), default=0)
    each = [_listed(code, shape) for shape in shapes if shape.length == length]
    return tuple(islice(merge(*each, key=lambda word: (-word.aliasing, word.columns)), listed))


def _whole_shapes(dual: Matrix) -> list[Shape]:
    threes: dict[tuple[int, int], list[int]] = {}
    for odd, high in zip(_masks(dual[1:] & 1 > 0), _masks(dual[1:] > 1), strict=True):
        threes.setdefault((odd, high & ~odd), []).append(high & odd)
    return [_shape(single, double, found) for (single, double), found in threes.items()]


def _masks(flags: NDArray[np.bool_]) -> list[int]:
    rows = np.packbits(flags, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


def _shape(single: int, double: int, threes: list[int]) -> Shape:
    t = threes[0]
    basis = _basis(t ^ other for other in threes)
    equations: dict[int, Equation] = {}
    for z in _radical(basis):
        parity = (z.bit_count() // 2 + (t & z).bit_count()) % 2
        equation = _reduced(Equation(z, parity), equations)
        equations[equation.pairs.bit_length() - 1] = equation
    p = single.bit_count()
    aliasing = Fraction(1, 1 << (p - len(basis) - len(equations)) // 2)
    return Shape(single, double, equations, p + 2 * double.bit_count(), aliasing)


def _basis(vectors: Iterable[int]) -> list[int]:
    basis: list[int] = []
    for vector in vectors:
        for known in basis:
            vector = min(vector, vector ^ known)
        if vector:
            basis.append(vector)
    return basis


def _radical(basis: list[int]) -> list[int]:
    """A basis of the part of a binary code that is orthogonal to all of it."""
    radical = basis
    for other in basis:
        odd = [z for z in radical if (z & other).bit_count() % 2]
        radical = [z for z in radical if z not in odd] + [z ^ odd[0] for z in odd[1:]]
    return radical


def _reduced(equation: Equation, equations: dict[int, Equation]) -> Equation:
    while (known := equations.get(equation.pairs.bit_length() - 1)) is not None:
        equation = Equation(equation.pairs ^ known.pairs, equation.parity ^ known.parity)
    return equation


def _restricted(shapes: list[Shape], column: int, *, taken: bool) -> Iterator[Shape]:
    """The words that take the column, or those that do not."""
    pair, side = divmod(column - 1, 2)
    for shape in shapes:
        if not shape.single >> pair & 1:
            if taken == bool(shape.double >> pair & 1):
                yield shape
            continue
        equation = _reduced(Equation(1 << pair, side if taken else 1 - side), shape.equations)
        if equation.pairs:
            last = equation.pairs.bit_length() - 1
            yield shape._replace(equations=shape.equations | {last: equation})
        elif not equation.parity:
            yield shape


def _listed(code: Code, shape: Shape) -> Iterator[Word]:
    """In the order of their columns: each equation settles its last pair, and the rest count."""
    singles = [pair for pair in range(code.pairs) if shape.single >> pair & 1]
    doubles = [pair for pair in range(code.pairs) if shape.double >> pair & 1]
    both = [2 * pair + side for pair in doubles for side in (1, 2)]
    free = [pair for pair in reversed(singles) if pair not in shape.equations]
    for number in range(shape.number):
        y = sum((number >> bit & 1) << free[bit] for bit in range(number.bit_length()))
        for last, equation in sorted(shape.equations.items()):
            y |= ((y & equation.pairs).bit_count() + equation.parity) % 2 << last
        columns = sorted([*both, *(2 * pair + 1 + (y >> pair & 1) for pair in singles)])
        yield Word(code.renumbered(columns), shape.aliasing)
