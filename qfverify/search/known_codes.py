"""Good codes of coding theory, from which designs past the stored ones are cut.

A binary code of distance d with r checks is a regular design of resolution d in 2^r runs. Each
factor is a *point*: a column of the check matrix, as the bits of an integer.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from qfverify.search.budget.constructions import Z4Design

_MAX_ERRORS = 15  # that a BCH code corrects
# Distance, length and generator polynomial: Zetterberg's, Golay's and quadratic residue codes.
_CYCLIC = ((5, 17, 0x139), (5, 65, 0x11F1), (7, 23, 0xC75), (9, 41, 0x17CE7D), (11, 47, 0x8C76EF))
# Codes of length 23, 33, 47 and 79, by their checks and their points besides the unit ones.
_OF_DISTANCE_5 = {
    9: """
        23 90 99 127 155 188 206 301 340 358 391 430 435 450
    """,
    10: """
        92 114 187 202 213 307 351 362 391 412 534 572 639 669 688 811 848 870 877 905 974 979
        1012
    """,
    11: """
        107 114 197 214 249 365 394 397 437 467 553 565 636 694 730 788 794 814 843 903 992 1081
        1187 1245 1301 1350 1377 1466 1555 1646 1727 1778 1869 1924 1994 2044
    """,
    13: """
        93 186 372 379 627 744 758 1205 1254 1449 1488 1516 1575 1841 2005 2071 2349 2410 2508
        2549 2635 2685 2719 2898 2976 3032 3119 3150 3401 3682 3713 3937 4010 4142 4285 4409 4698
        4820 4883 5016 5098 5131 5270 5370 5413 5438 5455 5655 5796 5952 6064 6238 6300 6537 6661
        6802 6823 6923 7364 7426 7507 7557 7849 7874 8020 8191
    """,
}
_KERDOCK_RUNS, _KERDOCK_FACTORS = 4096, 64
_KERDOCK_RECURRENCE = (1, 2, 1, 0, 0)  # x^5 = 1 + 2x + x^2 over Z4, where x has order 31


class BinaryCode(NamedTuple):
    """Its distance is at least `distance`, and its points are below 2^checks."""

    distance: int
    checks: int
    points: Sequence[int]

    def extended(self) -> "BinaryCode":
        """With a parity bit, which makes an odd distance even."""
        points = [point << 1 | 1 for point in (0, *self.points)]
        return BinaryCode(self.distance + 1, self.checks + 1, points)


def best_code(factors: int, checks: int) -> BinaryCode:
    """Of the highest distance, with at least so many points and at most so many checks."""
    codes = (code for odd in _odd_codes(factors) for code in (odd, odd.extended()))
    fitting = (x for x in codes if x.checks <= checks and len(x.points) >= factors)
    return max(fitting, key=lambda code: (code.distance, -code.checks))


def kerdock(runs: int, factors: int) -> Z4Design | None:
    """Columns of the Kerdock design, of strength 5, or of its half."""
    halved = 2 * runs == _KERDOCK_RUNS
    if not (halved or runs == _KERDOCK_RUNS) or not 34 < factors <= _KERDOCK_FACTORS - halved:
        return None
    powers: list[tuple[int, ...]] = [(0, 0, 0, 0, 0), (1, 0, 0, 0, 0)]
    while 2 * len(powers) < factors + halved:
        *lower, top = powers[-1]
        terms = zip((0, *lower), _KERDOCK_RECURRENCE, strict=True)
        powers.append(tuple((x + top * y) % 4 for x, y in terms))
    rows = ("1" * len(powers), *("".join(map(str, row)) for row in zip(*powers, strict=True)))
    dropped = tuple(range(factors + halved + 1, 2 * len(powers) + 1))
    return Z4Design(rows, 1 if halved else None, dropped)


def _odd_codes(factors: int) -> Iterator[BinaryCode]:
    """Those of odd distance. The BCH codes are the shortest that serve, with or without parity."""
    for checks, others in _OF_DISTANCE_5.items():
        yield BinaryCode(
            5, checks, [*(1 << bit for bit in range(checks)), *map(int, others.split())]
        )
    for distance, length, polynomial in _CYCLIC:
        yield BinaryCode(distance, polynomial.bit_length() - 1, _powers(polynomial, length))
    for degree in sorted({factors.bit_length(), (factors - 1).bit_length()} - {0, 1}):
        yield from _bch_codes(degree)


@cache
def _bch_codes(degree: int) -> list[BinaryCode]:
    """Of length 2^degree - 1. The point of a field element x is (x, x^3, x^5, ...)."""
    length = (1 << degree) - 1
    tried = (_powers(polynomial, length) for polynomial in range(length + 2, 2 * length + 2, 2))
    powers = next(powers for powers in tried if len(set(powers)) == length)
    codes, points, checks = [], [0] * length, 0
    for exponent in range(1, min(2 * _MAX_ERRORS, length - 1), 2):
        # The square of a check is a check, so only the least exponent of each such cycle is new.
        if exponent == min((exponent << shift) % length for shift in range(degree)):
            points = [x | powers[i * exponent % length] << checks for i, x in enumerate(points)]
            checks += degree
        codes.append(BinaryCode(exponent + 2, checks, points))
    return codes


def _powers(polynomial: int, count: int) -> list[int]:
    """1, x, x^2, ... modulo a binary polynomial."""
    powers = [1]
    while len(powers) < count:
        powers.append(min(powers[-1] << 1, powers[-1] << 1 ^ polynomial))
    return powers
