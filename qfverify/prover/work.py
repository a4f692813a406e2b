"""The prover's limit on work, which is counted and not timed, so that results are reproducible."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from qfverify.checker.errors import TooMuchWork
from qfverify.checker.kernel import work
from qfverify.errors import InputError


class OutOfWork(Exception):
    pass


@dataclass
class Budget:
    """A unit is about ten microseconds."""

    left: int

    def spend(self, amount: int) -> None:
        self.left -= amount
        if self.left < 0:
            raise OutOfWork

    @contextmanager
    def on_evaluation(self) -> Iterator[None]:
        """For where each case is slow to evaluate: that too can make the search run out of work."""
        try:
            with work.limited(4 * self.left):
                yield
        except TooMuchWork:
            raise OutOfWork from None

    @contextmanager
    def metered(self) -> Iterator[None]:
        """What the block counts in the checker's units, which are a tenth of these, is spent."""
        try:
            with work.limited(10 * self.left) as meter:
                yield
        except TooMuchWork:
            raise OutOfWork from None
        self.spend(meter.spent // 10)

    @contextmanager
    def part(self, most: int) -> Iterator["Budget"]:
        """A budget within this one. If only the part runs out, that just ends the block."""
        granted = min(most, self.left)
        part = Budget(granted)
        with suppress(OutOfWork):
            yield part
        self.spend(granted - part.left)


@contextmanager
def evaluation_limit(units: int) -> Iterator[work.Meter]:
    """A budget counts cases, but one evaluation over a long range could take hours."""
    try:
        with work.limited(10 * units) as meter:
            yield meter
    except TooMuchWork:
        raise InputError("evaluating it passes the limit on work: shorten its ranges") from None
