"""What every source of figures answers, so that nothing else asks how a design is held.

A design is held as its runs (`matrix_figures`), as the dual of a Z4 code (`code_figures`), or as
the generators of a regular design (`regular_figures`). `sources` chooses among these.
"""

from fractions import Fraction
from functools import cached_property
from typing import Protocol

from qfverify.checker.theory.members import Member
from qfverify.designs.analysis import Bounds, Gap, Pattern, WordCount
from qfverify.designs.codes import Matrix
from qfverify.designs.interactions import Interactions, unaliased


class FigureSource(Protocol):
    """The figures are as in `Analysis`. Each is found when it is first asked for."""

    runs: int
    factors: int
    work_limit: int  # of each search
    member: Member | None = None  # if the design was made as a member of a family

    @property
    def recipe(self) -> object:
        """Sources with equal recipes have the same runs in the same order."""

    @property
    def matrix(self) -> Matrix: ...

    @property
    def distinct_runs(self) -> int: ...

    @property
    def regular(self) -> bool: ...

    @property
    def gwlp(self) -> Bounds[Pattern]: ...

    @property
    def strength(self) -> Bounds[int]: ...

    @property
    def resolution(self) -> Bounds[Fraction] | None: ...

    @property
    def projectivity(self) -> Bounds[int]: ...

    @property
    def gap(self) -> Gap | None: ...

    @cached_property
    def interactions(self) -> Interactions | None:
        """None past the work limit."""
        if self.strength.low >= min(4, self.factors):
            return unaliased(self.factors)
        return self._aliased_interactions()

    def count_words(self, listed: int, max_length: int | None) -> WordCount: ...

    def half(self, column: int) -> "FigureSource | None":
        """The runs that have 1 in a column, without that column. None if it is constant."""

    def _aliased_interactions(self) -> Interactions | None:
        """The counts for a design that may have a word shorter than 5."""
