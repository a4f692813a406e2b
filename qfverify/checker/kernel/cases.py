"""A case: some unknowns, which are nonnegative integers, and linear facts about them.

A case may define further unknowns: a quotient, or the least of several options. Each has exactly
one value at every point, so a definition leaves no point out.
"""

from collections.abc import Iterable, Mapping
from math import gcd
from typing import NamedTuple, Self

from ..errors import Malformed, Rejected, require
from . import work
from .monomials import Form
from .tree import VERSION

MAX_FACTS = 2000


class Fact(NamedTuple):
    """form >= bound."""

    form: Form
    bound: int

    @classmethod
    def of(cls, coefficients: Mapping[str, int], bound: int) -> Self:
        """In lowest terms. The bound is rounded up, since the unknowns are integers."""
        divisor = gcd(*coefficients.values()) or 1
        if divisor == 1 and 0 not in coefficients.values():
            return cls(tuple(sorted(coefficients.items())), bound)
        form = sorted([(x, c // divisor) for x, c in coefficients.items() if c])
        return cls(tuple(form), -(-bound // divisor))

    def negation(self) -> "Fact":
        """Among integers, form < bound is -form >= 1 - bound."""
        return Fact(tuple([(x, -c) for x, c in self.form]), 1 - self.bound)


class Quotient(NamedTuple):
    """(form + constant) // divisor."""

    form: Form
    constant: int
    divisor: int


class Option(NamedTuple):
    """The value form + constant, on offer wherever all the conditions hold."""

    form: Form
    constant: int
    conditions: frozenset[Fact]


# Facts of which at least one is false.
Exclusion = tuple[Fact, ...]


class Least(NamedTuple):
    """What it means for an unknown to be the least of some options."""

    exceeds: list[Exclusion]  # for each option: that it is on offer, yet below the unknown
    misses: list[tuple[Fact, ...]]  # for each option: the ways in which it is not the one attained


class Case:
    def __init__(self, unknowns: Iterable[str], version: int = VERSION) -> None:
        self.version = version
        self.unknowns = tuple(unknowns)
        self.facts: tuple[Fact, ...] = ()
        self.bounds: dict[Form, int] = {}  # the best bound on each form among the facts
        self.quotients: dict[Quotient, str] = {}
        self.leasts: dict[frozenset[Option], str] = {}
        self.definitions: dict[str, Least] = {}

    def branch(self) -> Self:
        """A case of its own. No method changes a field in place, so a shallow copy will do."""
        other = object.__new__(type(self))
        other.__dict__ = self.__dict__.copy()
        return other

    def assume(self, fact: Fact) -> Self:
        if len(self.facts) >= MAX_FACTS:
            raise Malformed(f"a case has more than {MAX_FACTS} facts")
        work.spend(2 + len(self.facts) // 30)
        self.facts += (fact,)
        best = max(fact.bound, self.bounds.get(fact.form, fact.bound))
        self.bounds = self.bounds | {fact.form: best}
        return self

    def knows(self, fact: Fact) -> bool:
        """Whether the fact is stated, or plain from the signs. Nothing is derived."""
        stated = self.bounds.get(fact.form)
        if stated is not None and stated >= fact.bound:
            return True
        return fact.bound <= 0 and all(c > 0 for _, c in fact.form)

    def decide(self, fact: Fact) -> bool:
        """Whether the fact is true throughout this case, or false throughout."""
        if self.knows(fact):
            return True
        if self.knows(fact.negation()):
            return False
        raise Rejected("the case does not decide a comparison")

    def define_quotient(self, quotient: Quotient) -> str:
        form, constant, divisor = quotient
        require(divisor > 0, "a divisor is not positive")
        require(constant >= 0 and all(c > 0 for _, c in form), "a quotient could be negative")
        require(quotient not in self.quotients, "a quotient is defined twice")
        q = self._new_unknown()
        self.quotients = self.quotients | {quotient: q}
        # 0 <= form + constant - divisor * q < divisor
        remainder = dict(form) | {q: -divisor}
        self.assume(Fact.of(remainder, -constant))
        self.assume(Fact.of(remainder, divisor - constant).negation())
        return q

    def quotient(self, quotient: Quotient) -> str:
        require(quotient in self.quotients, "a quotient is used but not defined")
        return self.quotients[quotient]

    def define_least(self, options: list[Option]) -> str:
        """The least exists since one option is always on offer, and none can be negative."""
        require(any(not option.conditions for option in options), "every option has a condition")
        for form, constant, _ in options:
            require(constant >= 0 and all(c > 0 for _, c in form), "an option could be negative")
        require(frozenset(options) not in self.leasts, "a least is defined twice")
        q = self._new_unknown()
        least = Least([], [])
        for form, constant, conditions in options:
            work.spend(20 + 5 * len(conditions))
            margin = dict(form) | {q: -1}
            at_most = Fact.of(margin, -constant)  # q <= form + constant
            below = Fact.of(margin, 1 - constant)  # q < form + constant
            ordered = sorted(conditions)
            least.misses.append((below, *(condition.negation() for condition in ordered)))
            if conditions:
                least.exceeds.append((*ordered, at_most.negation()))
            else:
                self.assume(at_most)
        self.leasts = self.leasts | {frozenset(options): q}
        self.definitions = self.definitions | {q: least}
        return q

    def may_have_least(self, options: int) -> bool:
        """False if `least` is sure to find nothing, which saves writing the options out."""
        return bool(self.leasts)

    def least(self, options: frozenset[Option]) -> str | None:
        """The unknown for the least of these options, if the proof has defined one."""
        return self.leasts.get(options)

    def contradicts(self, least: Least) -> bool:
        """Whether the case puts the least above an option on offer, or below all of them."""
        work.spend(2 * len(least.misses))
        if any(all(map(self.knows, facts)) for facts in least.exceeds):
            return True
        return all(any(map(self.knows, ways)) for ways in least.misses)

    def _new_unknown(self) -> str:
        name = f"q{len(self.unknowns)}"
        self.unknowns += (name,)
        return name
