"""Sets of sums of a code's points. A set is an integer, with one bit for each possible sum."""

from functools import cache, lru_cache
from math import prod
from typing import NamedTuple

from qfverify.checker.theory.codes import Point
from qfverify.checker.theory.gray import Z4

ZERO = 1  # the set that holds only the sum 0
_FEW_SUMS = 64


class _Rotation(NamedTuple):
    """Adding to one digit moves the `rising` bits up, and wraps the others down."""

    rising: int
    up: int
    down: int


class Group:
    """The possible sums. The place of one has a digit for each check, in the base of its order."""

    def __init__(self, orders: tuple[int, ...]) -> None:
        everything = (1 << prod(orders)) - 1
        self._rotations: list[list[_Rotation]] = []  # by check, and by the entry added
        stride = 1
        for order in orders:
            period = stride * order
            starts = everything // ((1 << period) - 1)
            ups = [stride * (entry * order // 4) for entry in Z4]
            self._rotations.append(
                [_Rotation(starts * ((1 << (period - up)) - 1), up, period - up) for up in ups]
            )
            stride = period
        # In a small group the same few sets come up in code after code.
        is_small = prod(orders) <= _FEW_SUMS
        self.multiples = lru_cache(1 << 16)(self._multiples) if is_small else self._multiples

    def _multiples(self, sums: int, point: Point) -> list[int]:
        """The sums moved by 0, 1, 2 and 3 times the point."""
        rotations = [by[entry] for by, entry in zip(self._rotations, point, strict=True) if entry]
        moved = [sums]
        for _ in range(3):
            for rising, up, down in rotations:
                low = sums & rising
                sums = low << up | (sums ^ low) >> down
            moved.append(sums)
        return moved

    def span(self, sums: int, point: Point) -> int:
        """The sums plus any multiple of the point."""
        first, second, third, fourth = self.multiples(sums, point)
        return first | second | third | fourth


group_of = cache(Group)
