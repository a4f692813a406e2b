"""What is asked of `design`, checked, and the size that it comes to."""

import re
from dataclasses import dataclass
from fractions import Fraction

from qfverify.designs.regular_figures import MAX_BITS
from qfverify.errors import InputError, brief
from qfverify.search import optimal
from qfverify.search.criteria import Criterion, Kind
from qfverify.search.sizes import MAX_ARRAY_RUNS, MAX_FACTORS, Size, ladder

MIN_FACTORS = 2
_ADJECTIVES = {Kind.ANY: "", Kind.REGULAR: "regular ", Kind.Z4: "Z4 "}
_ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]


@dataclass(frozen=True)
class Request:
    """One of `runs`, `max_runs`, `fraction` and `resolution` sets the size; none means 1/4."""

    factors: int
    criterion: Criterion = Criterion.RESOLUTION
    runs: int | None = None
    fraction: int | None = None
    resolution: Fraction | None = None
    best_known: bool = False
    max_runs: int | None = None
    kind: Kind = Kind.ANY

    def __post_init__(self) -> None:
        if (
            sum(x is not None for x in (self.runs, self.max_runs, self.fraction, self.resolution))
            > 1
        ):
            raise InputError("give only one of --runs, --max-runs, --fraction and --resolution")
        if not MIN_FACTORS <= self.factors <= optimal.MAX_FACTORS:
            raise InputError(
                f"a design takes {MIN_FACTORS} to {optimal.MAX_FACTORS:,} factors, "
                f"not {brief(self.factors)}"
            )
        if self.fraction is not None and self.fraction.bit_count() != 1:
            raise InputError(f"the fraction must be a power of 2, not {self.fraction}")
        if self.best_known and (self._fraction, self.criterion) != (4, Criterion.RESOLUTION):
            raise InputError("--best-known goes only with --fraction 4 and --criterion resolution")
        if self.best_known and self.kind is not Kind.ANY:
            raise InputError("--best-known gives a design that is of no --kind; give only one")
        if self.size is not None:
            _check(self.size, self.kind)
        elif self.max_runs is not None:
            least = next(x for x in ladder(self.factors) if _has_kind(x, self.kind))
            if self.max_runs < least.runs:
                raise InputError(
                    f"the smallest {_ADJECTIVES[self.kind]}design that is built for "
                    f"{self.factors:,} factors has {runs_text(least.runs)} runs: try --max-runs "
                    f"{runs_text(least.runs)}"
                )

    @property
    def size(self) -> Size | None:
        """None if it is to be searched for."""
        if self._fraction is None:
            return None if self.runs is None else Size(self.runs, self.factors)
        if self._fraction * self.factors >= 1 << self.factors:
            raise InputError(
                f"a 1/{self._fraction} fraction has too few runs for {self.factors} factors, "
                f"which need more than {self.factors}: try {_nearest(0, self.factors, self.kind)}"
            )
        return Size((1 << self.factors) // self._fraction, self.factors)

    @property
    def within_family(self) -> bool:
        """Whether the answer is the best of a Z4 family, and not the best of all candidates."""
        size = None if self._fraction is None else self.size
        return size is not None and size.has_z4_family and self.kind is not Kind.REGULAR

    @property
    def _fraction(self) -> int | None:
        if self.runs is None and self.max_runs is None and self.resolution is None:
            return self.fraction or 4
        return None


def resolution_of(given: object) -> Fraction:
    """A resolution from `5`, `V`, `4.5` or `9/2`."""
    try:
        text = str(given).strip()
    except ValueError:  # a number of thousands of digits
        text = ""
    resolution = Fraction(0)
    if text.upper() in _ROMAN:
        resolution = Fraction(_ROMAN.index(text.upper()) + 1)
    elif re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,30}|/[1-9][0-9]{0,8})?", text):
        resolution = Fraction(text)
    if resolution < 3:
        raise InputError(
            f"the resolution must be at least 3, written as 5, V, 4.5 or 9/2, not {brief(given)}"
        )
    return resolution


def runs_text(runs: int, grouping: str = "") -> str:
    """As `--runs` takes it. Only a power of 2 can be huge."""
    return f"{runs:{grouping}}" if runs < 10**12 else f"2^{runs.bit_length() - 1}"


def _has_kind(size: Size, kind: Kind) -> bool:
    if kind is Kind.ANY or not size.is_covered:
        return size.is_covered
    return bool(size.fraction if kind is Kind.Z4 else size.regular_part)


def _check(size: Size, kind: Kind) -> None:
    if _has_kind(size, kind):
        return
    runs, factors = size.runs, size.factors
    if runs <= factors:
        cause = "a design needs more runs than factors"
    elif runs % 4:
        cause = "an orthogonal design needs a multiple of 4"
    elif factors > MAX_FACTORS:
        cause = f"past the limit of {MAX_FACTORS:,} factors there are only fractions to 1/64"
    elif size.fraction:
        cause = f"past the limit of 2^{MAX_BITS} runs there are only fractions to 1/2^{MAX_BITS}"
    elif kind is Kind.Z4:
        cause = f"its runs are a power of 2, up to 2^{factors}"
    elif runs > MAX_ARRAY_RUNS:
        cause = f"past the limit of {MAX_ARRAY_RUNS} the runs are a power of 2, up to 2^{factors}"
    elif kind is Kind.REGULAR:
        cause = f"its runs are a multiple of {1 << factors.bit_length()}"
    else:
        cause = "none is built here"
    shown = f"{runs:,}" if runs < 10**12 else f"about 2^{runs.bit_length() - 1}"
    raise InputError(
        f"there is no {_ADJECTIVES[kind]}design of {shown} runs for {factors:,} factors, as "
        f"{cause}: try {_nearest(runs, factors, kind)}"
    )


def _nearest(runs: int, factors: int, kind: Kind) -> str:
    """The flags for the sizes on either side at which there is a design."""
    sizes = {*ladder(factors), *(Size(n, factors) for n in range(4, MAX_ARRAY_RUNS + 1, 4))}
    built = sorted(size.runs for size in sizes if _has_kind(size, kind))
    nearest = [*[n for n in built if n < runs][-1:], *[n for n in built if n > runs][:1]]
    return " or ".join(f"--runs {runs_text(n)}" for n in nearest)
