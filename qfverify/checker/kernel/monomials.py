"""Products of unknowns and powers of 2, and their names in a proof.

A name is the factors with spaces between them, as in `f1 f2 2^q4`. Where no exponent is negative,
such a product is a nonnegative integer, like any unknown. So a fact may treat it as one.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from ..errors import Unevaluable

MAX_EXPONENT = 10**100  # a name has fewer digits

Form = tuple[tuple[str, int], ...]  # names in sorted order, with nonzero coefficients


class Monomial(NamedTuple):
    """The product of some unknowns, in sorted order, and of 2^exponent."""

    factors: tuple[str, ...] = ()
    exponent: Form = ()

    def times(self, other: "Monomial") -> "Monomial":
        exponent = dict(self.exponent)
        for unknown, c in other.exponent:
            exponent[unknown] = exponent.get(unknown, 0) + c
        return Monomial(tuple(sorted(self.factors + other.factors)), form_of(exponent))

    def name(self) -> str:
        if not self.exponent:
            return " ".join(self.factors)
        if any(c >= MAX_EXPONENT for _, c in self.exponent):
            raise Unevaluable("is too high a power of a varying quantity")
        powers = [f"2^{'' if c == 1 else c}{unknown}" for unknown, c in self.exponent]
        return " ".join([*self.factors, *powers])

    def unknowns(self) -> list[str]:
        return [*self.factors, *(unknown for unknown, _ in self.exponent)]


ONE = Monomial()


def form_of(coefficients: dict[str, int]) -> Form:
    return tuple(sorted([item for item in coefficients.items() if item[1]]))


@lru_cache(maxsize=4096)
def monomial_named(name: str) -> Monomial:
    product = ONE
    for factor in name.split(" "):
        power = re.fullmatch(r"2\^([1-9][0-9]{0,99})?([a-z]\w*)", factor)
        if power:
            product = product.times(Monomial(exponent=((power[2], int(power[1] or 1)),)))
        else:
            product = product.times(Monomial((factor,)))
    return product
