"""Why no sixteenth fraction has a higher resolution than a given one, by averaging its weights.

The cases go by u, the number of points with an odd entry. If u is small, some codeword has few odd
coordinates, and its double is short. If u is large, the sum of the other weights is small. Between
the two lie a few values, for which the lemma on the weights leaves few possibilities.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import ceil
from typing import NamedTuple

from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.claims.arguments.algebra import written
from qfverify.claims.arguments.drafts import Draft, NoArgument, chain
from qfverify.claims.arguments.lemmas import lemmas_of
from qfverify.language.trees import (
    ONE,
    all_of,
    any_of,
    binary,
    compared,
    constant,
    definitions_in,
    named,
    variable,
)

LEMMAS = ("sixteenth-resolution", "sixteenth-sums-lemma")
PAIRS = ((1, 0), (0, 1), (1, 1))  # one codeword of each
PERIOD = 15
MOST_VALUES = 8  # of u
WEIGHT, ODD = (named(x, variable("a"), variable("b")) for x in ("weight", "odd"))


class Target(NamedTuple):
    """The resolution `length` + 1 - 2^-`halvings`, at this n."""

    n: int
    length: int
    halvings: int

    @classmethod
    def of(cls, n: int, resolution: Fraction) -> "Target":
        index = 1 - resolution % 1
        return cls(n, int(resolution), index.denominator.bit_length() - 1)

    def most_sum(self, u: int) -> int:
        """Of s1 + s2 + s3."""
        return 8 * (self.n + 2) - 2 * u


class _Averaging:
    def __init__(self, target: Target, t: Node | None) -> None:
        self.target = target
        self.t = t
        uses = definitions_in(lemmas_of(16)[LEMMAS[1]].parsed.written)
        self.defined = {use.name: use for use in uses}
        self.sums = tuple(self.defined[name] for name in ("s1", "s2", "s3"))
        self.length = self.grown(target.length, 16)
        self.shorter = self.grown(target.length - 1, 16)
        self.most_odd = self.grown(2 * target.halvings + 2, 8 * bool(target.halvings))

    def grown(self, value: int, step: int) -> Node:
        """It has this value at the target's n, and gains the step with each period."""
        if self.t is None:
            return constant(value)
        return written({self.t: step, ONE: value - step * (self.target.n // PERIOD)})

    def cases(self) -> Iterator[tuple[list[Node], list[Node]]]:
        """The conditions of each, and its facts."""
        odd = Node("min", tuple(named("odd", *map(constant, a)) for a in PAIRS))
        doubles = tuple(named("weight", *(constant(2 * x) for x in a)) for a in PAIRS)
        few = self.target.length // 2
        is_short = compared(Node("min", doubles), "<=", self.grown(2 * few, 16))
        yield [compared(odd, "<=", self.grown(few, 8))], [is_short]

        u, many = self.defined["u"], compared(odd, ">=", self.grown(few + 1, 8))
        first = ceil(Fraction(3 * (few + 1), 2))
        large = max(first, 4 * (self.target.n + 2) - 3 * self.target.length + 1)
        if large - first > MOST_VALUES:
            raise NoArgument
        for count in range(first, large):
            yield [many, compared(u, "==", self.grown(count, 12))], self._at(count)
        facts = [self._total(large), _some(compared(WEIGHT, "<=", self.shorter))]
        yield [many, compared(u, ">=", self.grown(large, 12))], facts

    def ending(self, resolution: Node) -> list[Node]:
        """Each codeword that a case ends with keeps the resolution down."""

        def bound(weight: Node, odd: Node) -> Node:
            use = self.defined["bound"]
            return replace(use, args=(weight, odd, use.args[-1]))

        return [
            compared(bound(self.length, self.most_odd), "==", resolution),
            compared(bound(self.length, constant(0)), "<=", resolution),
            compared(bound(self.shorter, binary(named("n"), "+", 2)), "<", resolution),
        ]

    def _total(self, u: int) -> Node:
        s1, s2, s3 = self.sums
        most = self.grown(self.target.most_sum(u), 96)
        return compared(binary(binary(s1, "+", s2), "+", s3), "<=", most)

    def _at(self, u: int) -> list[Node]:
        first, *others = (*(binary(x, "%", 4) for x in self.sums), constant(2 * u % 4))
        third = self.target.most_sum(u) // 3
        least = self.grown(third - (third - 2 * u) % 4, 32)
        found = compared(WEIGHT, "<=", self.shorter)
        if (worst := _most_odd(self.target, u)) is not None:
            if worst > 2 * self.target.halvings + 2:
                raise NoArgument
            tie = [compared(WEIGHT, "==", self.length), compared(ODD, "<=", self.most_odd)]
            found = any_of([found, all_of(tie)])
        remainders = chain(first, *(("==", x) for x in others))
        return [
            self._total(u),
            remainders,
            compared(Node("min", self.sums), "<=", least),
            _some(found),
        ]


def averaging(target: Target, t: Node | None, resolution: Node) -> Iterator[Draft]:
    """The target is one value of the `resolution`, which is in terms of t if n can vary."""
    argument = _Averaging(target, t)
    for conditions, facts in argument.cases():
        yield Draft(tuple(conditions), tuple(facts), LEMMAS[1:], within=False, settles=True)
    yield Draft((), tuple(argument.ending(resolution)), LEMMAS, within=False)


def _most_odd(target: Target, u: int) -> int | None:
    """By the lemma alone: if no codeword is shorter than the target's length, one of that length
    has at most so many odd coordinates. None if some codeword must be shorter.
    """
    length, most = target.length, target.most_sum(u)
    counts = range(length // 2 + 1, 2 * u - 2 * (length // 2 + 1) + 1)
    sums = [s for s in range(2 * length, most - 4 * length + 1) if s % 4 == 2 * u % 4]
    worst = []
    for odds, pairs in product(product(counts, repeat=3), product(sums, repeat=3)):
        if sum(odds) == 2 * u and sum(pairs) <= most:
            weights = [s // 2 - (s // 2 - x) % 2 for s, x in zip(pairs, odds, strict=True)]
            weight, odd = min(zip(weights, odds, strict=True))
            if weight > length:
                raise NoArgument
            worst += [odd] * (weight == length)
    return max(worst, default=None)


def _some(condition: Node) -> Node:
    return Node("any", (condition, named("nonzero"), TRUE), symbols=("a", "b"))
