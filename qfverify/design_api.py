"""`best_design` for Python, and what it returns. Import them from `qfverify`."""

from enum import StrEnum
from fractions import Fraction
from typing import Literal, TypeVar

from qfverify.designs.arguments import flag, integer
from qfverify.designs.design import Design
from qfverify.errors import InputError, InputTypeError, brief
from qfverify.search import optimal
from qfverify.search.criteria import Criterion, Kind
from qfverify.search.recommend import Recommendation, recommend
from qfverify.search.request import Request, resolution_of
from qfverify.terminal import rivals
from qfverify.terminal.recommendation import as_text

Named = TypeVar("Named", bound=StrEnum)


class Choice:
    """The best design of a size, and what is known of it. `print` it for the full account."""

    def __init__(self, found: Recommendation) -> None:
        if not isinstance(found, Recommendation):
            raise InputTypeError("a Choice is made by best_design")
        self._found = found

    @property
    def design(self) -> Design:
        return self._found.chosen.design

    @property
    def regular_design(self) -> Design | None:
        """The regular design of least aberration, if the runs are a fraction 1/2^p."""
        regular = self._found.regular
        return regular.design if regular else None

    @property
    def rivals(self) -> dict[str, Design]:
        """The designs that are printed beside it, by their headings."""
        return {name: x.candidate.design for name, x in rivals.headings(self._found).items()}

    @property
    def smaller_design(self) -> Design | None:
        """With `runs`: a design with fewer that is better by the criterion, if one is found."""
        smaller = self._found.smaller
        return smaller.candidate.design if smaller else None

    @property
    def fewest_runs(self) -> bool | None:
        """With `resolution`: whether it is proved that no design with fewer runs reaches it."""
        return self._found.fewest_runs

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
    max_runs: int | None = None,
    resolution: int | float | Fraction | str | None = None,
    fraction: int | None = None,
    criterion: Literal["resolution", "aberration", "projectivity"] = "resolution",
    kind: Literal["any", "regular", "z4"] = "any",
    best_known: bool = False,
) -> Choice:
    """What `qfverify design` gives: the best design with these runs, with at most `max_runs`, with
    2^factors / fraction, or with the fewest that reach this resolution.

    >>> choice = best_design(14, runs=64, criterion="aberration")
    >>> choice.design.gwlp[3], choice.regular_design.gwlp[3], choice.optimality
    (Fraction(14, 1), Fraction(22, 1), 'all')
    """
    request = Request(
        integer(factors, "factors", 2, optimal.MAX_FACTORS),
        _one_of(Criterion, criterion, "criterion"),
        runs=_runs(runs, "runs"),
        max_runs=_runs(max_runs, "max_runs"),
        fraction=None if fraction is None else integer(fraction, "fraction", 2, 2**64),
        resolution=None if resolution is None else resolution_of(resolution),
        best_known=flag(best_known, "best_known"),
        kind=_one_of(Kind, kind, "kind"),
    )
    return Choice(recommend(request))


def _runs(runs: int | None, what: str) -> int | None:
    is_huge = isinstance(runs, int) and runs > 2**64  # as only a fraction's runs are
    return runs if runs is None or is_huge else integer(runs, what, 1, 2**64)


def _one_of(choices: type[Named], given: object, what: str) -> Named:
    if not isinstance(given, str) or given not in tuple(choices):
        raise InputError(f"{what} must be {', '.join(choices)}, not {brief(given)}")
    return choices(given)
