"""The work limit. Work is counted, not timed, so a result does not depend on the machine."""

from dataclasses import dataclass
from typing import Any

# A step is about one operation on 64 runs or 64 columns.
WORK_LIMIT = 5_000_000_000
MAX_WORK_LIMIT = 10**18
# What a round of NumPy calls costs, however little it is given to do.
ROUND = 20_000
# A compiled kernel returns after this many steps, so that Ctrl-C is heard.
SLICE = 200_000_000


class WorkLimitError(RuntimeError):
    """The work limit cut a figure short. It is proven that `low` <= the figure <= `high`."""

    def __init__(self, message: str, low: Any = None, high: Any = None) -> None:
        super().__init__(message)
        self.low = low
        self.high = high


class OutOfWork(Exception):
    """Ends a count that has no use for a partial result."""


@dataclass
class Budget:
    left: int

    def spend(self, steps: int) -> bool:
        """Take the steps if they are there."""
        if steps > self.left:
            return False
        self.left -= steps
        return True

    def charge(self, steps: int) -> None:
        if not self.spend(steps):
            raise OutOfWork
