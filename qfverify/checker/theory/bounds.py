"""What no design with N runs and m factors can beat, repeated runs allowed.

Let B_i be the mean number of runs at distance i from a run. Then B_0 >= 1, B_i >= 0, sum B_i = N,
and N A_k = sum K_k(i) B_i, with Krawtchouk's polynomials K_k. So for any weights c_1, ..., c_m,
and g = sum c_k K_k,

    N sum c_k A_k  =  sum g(i) B_i  >=  g(0) + (N - 1) min g.

`least_sum` is this bound at one size. The functions after it are for every m >= 3 at once, with
N = 2^(m-2). There the weights 1 and m - 2k give, with A_0 = 1, (I) sum A_k >= 4 and
(II) sum (m - 2k) A_k >= 0.

To see those, expand the product of the terms (1 ± x_i·y_i)/2. The number of ordered pairs of runs
that differ in exactly the factors of a set T is 2^−m Σ_S (−1)^|S∩T| J(S)². For T empty there are at
least N pairs, which is (I). Summed over the m sets T of one factor, the number is not negative,
which is (II).

Shortest word. By (I) there is a word. Let t be the shortest length. If 2t > m, then (II) and (I)
give m ≥ 3(2t − m). Either way, t ≤ r = ⌊2m/3⌋.

Aberration, Theorem 10(a). Suppose that a design has words of lengths t and t + 1 only, and makes
(I) and (II) equalities. Its mean word length is 2m/3, so 2t + 2 − m > 0. For a rival with no
shorter word, (2t + 2 − m)(I) + (II) reads

    A_t ≥ 3t + 3 − 2m + Σ_(k > t+1) (k − t − 1) A_k.

The design attains this. A rival that ties at A_t has no word longer than t + 1, and by (I) no
smaller A_(t+1). So no design has less aberration.

Projectivity, Theorem 10(b). N runs allow projectivity m − 2 at most. To reach it, each pattern on
m − 2 columns must occur exactly once, which is strength m − 2 and needs m − 1 ≤ r. So the bound is
m − 3, except for m = 3.

Resolution. For m = 3 the bound is r = 2, as two runs have no other index than 0 or 1. For larger m,
if t < r the resolution is below r. If t = r, the runs at +1 throughout a shortest word number
(N + J)/2^r, so 2^r divides J. The resolution is then at most r + 1 − 2^(r+2−m).
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import comb

from ..kernel.terms import Number, power, quotient
from .figures import PatternTerm


@cache
def krawtchouk(m: int) -> list[list[int]]:
    """Row i is K_1(i), ..., K_m(i): the coefficients of (1 - z)^i (1 + z)^(m - i) after the 1."""
    rows = [[comb(m, k) for k in range(m + 1)]]
    for _ in range(m):
        # The next row times (1 + z) is this row times (1 - z).
        row = rows[-1]
        following = [1]
        for k in range(1, m + 1):
            following.append(row[k] - row[k - 1] - following[k - 1])
        rows.append(following)
    return [row[1:] for row in rows]


def dot(left: Sequence[int], right: Sequence[int]) -> int:
    return sum(x * y for x, y in zip(left, right, strict=True))


def least_sum(runs: int, weights: Sequence[int]) -> Fraction:
    """No design with a factor for each weight has a smaller sum c_k A_k."""
    g = [dot(weights, values) for values in krawtchouk(len(weights))]
    return Fraction(g[0] + (runs - 1) * min(g), runs)


def word_length(m: Number) -> Number:
    """Some word is at most this long, or (I) and (II) would give 3(2r - m) <= m for a longer r."""
    return quotient(2 * m, 3)


def resolution(m: Number) -> Number:
    """At strength r - 1 and index L, the aliasing index of r columns is a multiple of 2/L."""
    r = word_length(m)
    return max(r, r + 1 - power(2, r + 2 - m))


def projectivity(m: Number) -> Number:
    """Projectivity m - 2 puts each pattern in exactly one run, and so needs strength m - 2."""
    return m - 2 if word_length(m) >= m - 1 else m - 3


def is_least(m: Number, pattern: list[PatternTerm]) -> bool:
    """Whether terms (k, A_k) on two adjacent lengths r, r + 1 make (I) and (II) equalities.

    Then (2r + 2 - m)(I) + (II) shows that no design has less aberration.
    """
    lengths = [k for k, _ in pattern]
    total = 1 + sum(a for _, a in pattern)
    moment = m + sum((m - 2 * k) * a for k, a in pattern)
    return total == 4 and moment == 0 and max(lengths) <= min(lengths) + 1
