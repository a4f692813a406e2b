"""`best_design` for Python, and what it returns. Import them from `qfverify`."""

from fractions import Fraction
from functools import cached_property
from reprlib import repr as brief
from typing import Literal

from qfverify.checker.theory.members import Member
from qfverify.designs.arguments import integer
from qfverify.designs.design import Design, member_design
from qfverify.designs.letters import RegularDesign, letters
from qfverify.errors import InputError
from qfverify.search import optimal
from qfverify.search.candidates import Construction
from qfverify.search.criteria import Criterion
from qfverify.search.recommend import Recommendation, recommend
from qfverify.search.request import Request, resolution_of
from qfverify.terminal.recommendation import as_text


class Choice:
    """The best design of a size, and what is known of it. `print` it for the full account."""

    def __init__(self, found: Recommendation) -> None:
        self._found = found

    @cached_property
    def design(self) -> Design:
        return _built(self._found.chosen.design)

    @cached_property
    def regular_design(self) -> Design | None:
        """The regular design of least aberration, if the runs are a fraction 1/2^p."""
        regular = self._found.regular
        return _built(regular.design) if regular else None

    @property
    def optimality(self) -> Literal["all", "family", "found"]:
        """It is proved best of `all` designs, or the best of a `family`, or the best `found`."""
        return self._found.optimality

    @property
    def min_aberration_among_all(self) -> bool | None:
        """True if that is proved, False if a better design is known, and otherwise None."""
        return self._found.min_aberration_among_all

    def __repr__(self) -> str:
        size = self._found.size
        runs = f"{size.runs:,}" if size.runs < 10**9 else f"2^{size.runs.bit_length() - 1}"
        return f"<Choice: {runs} runs, {size.factors:,} factors>"

    def __str__(self) -> str:
        return as_text(self._found)


def best_design(
    factors: int,
    *,
    runs: int | None = None,
    resolution: int | float | Fraction | str | None = None,
    fraction: int | None = None,
    criterion: Literal["resolution", "aberration", "projectivity"] = "resolution",
) -> Choice:
    """What `qfverify design` gives: the best design with these runs, or with 2^factors / fraction
    runs, or with the fewest that reach this resolution.

    >>> choice = best_design(14, runs=64, criterion="aberration")
    >>> choice.design.gwlp[3], choice.regular_design.gwlp[3], choice.optimality
    (Fraction(14, 1), Fraction(22, 1), 'all')
    """
    if criterion not in tuple(Criterion):
        raise InputError(f"criterion must be {', '.join(Criterion)}, not {brief(criterion)}")
    request = Request(
        integer(factors, "factors", 2, optimal.MAX_FACTORS),
        Criterion(criterion),
        runs=None if runs is None else integer(runs, "runs", 1, 2**64),
        fraction=None if fraction is None else integer(fraction, "fraction", 2, 2**64),
        resolution=None if resolution is None else resolution_of(resolution),
    )
    return Choice(recommend(request))


def _built(design: Construction) -> Design:
    if isinstance(design, optimal.Quarter):
        return Design.from_vector(design.v, design.branch_column)
    if isinstance(design, Member):
        return member_design(design)
    names = letters(design.factors) if isinstance(design, RegularDesign) else None
    return Design.from_numpy(design.matrix(), names)
