"""Formulas that fit what was seen at small frequencies.

A *region* fixes whether v has none, one or more odd entries and of which parity, and whether it has
none, one or more entries 2. Within a region a length is linear in the two counts, and a scale or a
number is a multiple of a power of rho.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from qfverify.checker.kernel.evaluate import evaluate
from qfverify.checker.kernel.syntax import read
from qfverify.checker.kernel.values import Value
from qfverify.checker.theory.classes import DesignClass
from qfverify.errors import InternalError


class Region(NamedTuple):
    """The counts at which it is sampled."""

    odd: tuple[int, ...]
    twos: tuple[int, ...]

    def samples(self) -> list[tuple[int, int, int, int]]:
        return [(1, odd, twos, 0) for odd in self.odd for twos in self.twos]


# The widest first, so that their formulas are tried on the others.
REGIONS = [
    Region(odd, twos) for odd in ((4, 2), (3, 5), (1,), (0,)) for twos in ((4, 2), (1,), (0,))
]
ON_ODD: dict[str, Callable[[int], bool]] = {
    "": lambda odd: True,
    "f1 + f3 > 0": lambda odd: odd > 0,
    "f1 + f3 > 1": lambda odd: odd > 1,
    "(f1 + f3) % 2 == 1": lambda odd: odd % 2 == 1,
    "f1 + f3 > 0 and (f1 + f3) % 2 == 0": lambda odd: odd > 0 and odd % 2 == 0,
    "f1 + f3 == 0": lambda odd: odd == 0,
    "f1 + f3 == 1": lambda odd: odd == 1,
}
ON_TWOS: dict[str, Callable[[int], bool]] = {
    "": lambda twos: True,
    "f2 > 0": lambda twos: twos > 0,
    "f2 > 1": lambda twos: twos > 1,
    "f2 == 0": lambda twos: twos == 0,
    "f2 == 1": lambda twos: twos == 1,
}
# A row as it was seen: a key that tells it from the others, and its numbers.
Seen = dict[Hashable, tuple[int | Fraction, ...]]
Frequencies = tuple[int, int, int, int]


def value_at(text: str, f: Frequencies) -> Value:
    return evaluate(read(text), DesignClass(1, f).names())


def fitted(values: dict[Frequencies, int | Fraction], tried: Sequence[str] = ()) -> str:
    """The first formula that has these values, beginning with those already in use."""
    f, value = next(iter(values.items()))
    for text in (*tried, *_through(f, value)):
        if all(value_at(text, g) == other for g, other in values.items()):
            return text
    raise InternalError(f"no formula has the values {values}")


def _through(f: Frequencies, value: int | Fraction) -> Iterator[str]:
    yield str(value)
    for form in ("k1", "k2", "2*f2", "2*(f1 + f3 + f2)"):
        shift = value - Fraction(str(value_at(form, f)))
        yield form + (f" {'+' if shift > 0 else '-'} {abs(shift)}" if shift else "")
    rho = Fraction(str(value_at("rho", f)))
    scale = value / rho
    yield f"{scale.numerator}*rho/{scale.denominator}".removeprefix("1*").removesuffix("/1")
    number = value * rho**2
    yield f"{number}/rho**2" if number.denominator == 1 else f"({number})/rho**2"


def conditions(regions: set[Region], possible: set[Region]) -> list[str]:
    """Few exclusive conditions that, among the possible regions, hold on exactly these."""
    found = []
    left = set(regions)
    while left:
        options = {
            " and ".join(filter(None, (on_odd, on_twos))): {
                region
                for region in possible
                if ON_ODD[on_odd](region.odd[0]) and ON_TWOS[on_twos](region.twos[0])
            }
            for on_odd, on_twos in product(ON_ODD, ON_TWOS)
        }
        fitting = [text for text, covered in options.items() if covered <= left]
        found.append(max(fitting, key=lambda text: len(options[text])))
        left -= options[found[-1]]
    return found
