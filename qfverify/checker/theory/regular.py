"""The regular design of minimum aberration, with two, three or four generators.

With p generators, each factor has a nonzero point of GF(2)^p, written as a number: its bits say
which generators hold the factor. Each nonzero a gives a complete word, of the factors whose point
has an odd number of bits in common with a. The design takes every point equally often, and then
some once more. That no regular design has less aberration is a given.

It is a result of Chen and Wu (1991), and the tests confirm it as follows.

1. An exhaustive search finds the same word lengths for every number of factors m up to 5, 20 and
   59, for p = 2, 3 and 4.
2. In the last 2^p − 1 of these sizes, the shortest word has a length d with 2d ≥ m. That stays so
   when each point is added once more.
3. The rest is an induction on paper. In any design, the words with a·h = 1 have the mean length
   (m + f)/2, where f factors have the point h. So f ≥ 2d − m. A rival with m + 2^p − 1 factors
   needs a shortest word of d + 2^(p−1) or more, and so has every nonzero point. Without one factor
   of each, its words are all shorter by 2^(p−1), and it would beat the design with m factors.

The sweep does not use the formula: it measures the matrix of the design that the search finds.
"""

from collections import Counter

from ..kernel.terms import Number, quotient
from .figures import Figures, Words

# If r factors are left over, they take the first r of these points; only five of 15 take others.
ORDER = {8: (1, 2, 4, 7, 3, 5), 16: (1, 2, 4, 8, 7, 11, 13, 14, 3, 5, 9, 15, 6, 10)}
FIVE_OF_15 = (1, 2, 4, 8, 15)


def regular_figures(factors: Number, fraction: int = 4) -> Figures:
    """Of the design with 2^factors / fraction runs."""

    def words() -> list[Words]:
        return _of_a_quarter(factors) if fraction == 4 else _periodic(factors, fraction)

    # Columns that hold no word are independent.
    return Figures(words, lambda: min(word.length for word in words()) - 1)


def _of_a_quarter(m: Number) -> list[Words]:
    """The factors are in three even groups, and each word leaves one group out."""
    return [Words(m - quotient(m + i, 3), 1, 1) for i in range(3)]


def _periodic(m: Number, fraction: int) -> list[Words]:
    """A round of all the points adds fraction / 2 factors to every word."""
    period = fraction - 1
    rounds = quotient(m, period)
    left = next((r for r in range(period - 1) if m - period * rounds <= r), period - 1)
    points = FIVE_OF_15 if (left, period) == (5, 15) else ORDER[fraction][:left]
    extra = Counter(sum((a & h).bit_count() % 2 for h in points) for a in range(1, fraction))
    return [Words(fraction // 2 * rounds + k, 1, number) for k, number in sorted(extra.items())]
