"""Proof trees. A tree is written as a list of steps, each acting on the first open case.

A step replaces its case by cases that together have all its points. A case is closed when it has no
point, or when the goal is true throughout it. So with none left open, the goal is true everywhere.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..errors import Json, Malformed, field, naming, require, typed
from . import work
from .cases import Case, Fact, Option, Quotient
from .monomials import Form, form_of, monomial_named
from .terms import Number, Term, bounded, fact_that_nonnegative, is_linear, power, term_of, unknown

MAX_DEGREE = 8


class Obligation(NamedTuple):
    """`goal` must be true at all values of the unknowns."""

    label: str
    unknowns: tuple[str, ...]
    goal: Callable[[Case], bool]


def for_all(
    label: str, unknowns: tuple[str, ...], goal: Callable[[Sequence[Term]], bool]
) -> Obligation:
    return Obligation(label, unknowns, lambda case: goal([unknown(case, x) for x in unknowns]))


def check_proofs(obligations: list[Obligation], proofs: dict[str, Json], version: int) -> None:
    labels = {obligation.label for obligation in obligations}
    require(version == 1 or proofs.keys() <= labels, "a proof has a label that no obligation has")
    for label, unknowns, goal in obligations:
        open_cases = [Case(unknowns, version)]
        for place, step in enumerate(field(proofs, label, list, []), 1):
            try:
                require(open_cases, "no case is open")
                work.allow_step(len(unknowns))
                open_cases += apply_step(step, open_cases.pop(), goal)
            except Exception:  # naming each step in advance would take as long as most steps do
                with naming(f"{label}: step {place}"):
                    raise
        require(not open_cases, f"{label}: last step: a case is left open")


def apply_step(step: Json, case: Case, goal: Callable[[Case], bool]) -> list[Case]:
    """The cases that remain of `case` after the step, the next one last."""
    match step:
        case ["split", form, bound]:
            # At each point a fact is true, or its negation is.
            fact = _fact(form, bound, case)
            return [case.branch().assume(fact.negation()), case.assume(fact)]
        case ["floor", form, constant, divisor]:
            dividend = _form(form, case)
            case.define_quotient(Quotient(dividend, _integer(constant), _integer(divisor)))
            return [case]
        case ["farkas", list(places), list(multipliers)] if len(places) == len(multipliers):
            _farkas(case, places, multipliers)
            return []
        case ["holds"]:
            require(goal(case), "the statement is false in this case")
            return []
    if case.version == 1:
        raise Malformed("a step is not split, floor, farkas or holds with its arguments")
    match step:
        case ["least", list(options)]:
            case.define_least([_option(option, case) for option in options])
            return [case]
        case ["impossible", str(name)]:
            require(name in case.definitions, "no such least")
            require(case.contradicts(case.definitions[name]), "the least is possible in this case")
            return []
    term = bounded(nonnegative_term(step, case))
    return [case.assume(fact_that_nonnegative(term))]


def _farkas(case: Case, places: list[Json], multipliers: list[Json]) -> None:
    """A sum of facts is a fact. With no positive coefficient, it cannot reach a positive bound."""
    total: dict[str, int] = {}
    bound = 0
    for place, multiplier in zip(places, multipliers, strict=True):
        fact = _fact_at(place, case)
        require(typed(multiplier, int, "a multiplier") >= 0, "a multiplier is negative")
        work.spend(1 + len(fact.form) // 4)
        for x, c in fact.form:
            total[x] = total.get(x, 0) + multiplier * c
            if c.bit_length() >= work.SHORT_BITS:
                work.spend_on(c)
        work.spend_on(fact.bound)
        bound += multiplier * fact.bound
    require(bound > 0 and all(c <= 0 for c in total.values()), "no contradiction")


def nonnegative_term(step: Json, case: Case) -> Number:
    """What a step about products shows to be nonnegative throughout the case."""
    match step:
        case ["product", place, str(monomial)]:
            # A monomial is nonnegative, and so is the margin by which a fact holds.
            return _margin(place, case) * term_of(case, _form({monomial: 1}, case))
        case ["product", place, other]:
            return _margin(place, case) * _margin(other, case)
        case ["square", form, constant]:
            root = term_of(case, _form(form, case), _integer(constant))
            return root * root
        case ["binomial", form, constant, degree]:
            exponent = term_of(case, _form(form, case), _integer(constant))
            return _above_binomials(exponent, _integer(degree))
    raise Malformed("a step is not one of the format's, with its arguments")


def _above_binomials(e: Number, degree: int) -> Number:
    """For an integer e >= 0, 2^e is the sum of all C(e, j), and none of them is negative."""
    require(0 <= degree <= MAX_DEGREE, f"a degree is not between 0 and {MAX_DEGREE}")
    require(is_linear(e), "an exponent is not linear")
    require(e >= 0, "an exponent is negative")
    excess = power(2, e)
    binomial: Number = 1
    for j in range(degree + 1):
        if j:
            binomial = binomial * (e - j + 1) * Fraction(1, j)
        excess = excess - binomial
    return excess


def _margin(place: Json, case: Case) -> Number:
    fact = _fact_at(place, case)
    return term_of(case, fact.form, -fact.bound)


def _fact_at(place: Json, case: Case) -> Fact:
    index = typed(place, int, "a place")
    require(0 <= index < len(case.facts), "no such fact")
    return case.facts[index]


def _option(option: Json, case: Case) -> Option:
    match option:
        case [form, constant, *conditions]:
            facts = [_condition(condition, case) for condition in conditions]
            return Option(_form(form, case), _integer(constant), frozenset(facts))
    raise Malformed("an option is a form, a constant and any number of conditions")


def _condition(condition: Json, case: Case) -> Fact:
    match condition:
        case [form, bound]:
            return _fact(form, bound, case)
    raise Malformed("a condition is a form and a bound")


def _fact(form: Json, bound: Json, case: Case) -> Fact:
    return Fact.of(_coefficients(form, case), typed(bound, int, "a bound"))


def _form(value: Json, case: Case) -> Form:
    return form_of(_coefficients(value, case))


def _coefficients(value: Json, case: Case) -> dict[str, int]:
    coefficients = typed(value, dict, "a form")
    work.spend(2 + len(coefficients))
    for name, c in coefficients.items():
        if name not in case.unknowns:
            require(_is_product(name, case), "a form has an undefined unknown")
        typed(c, int, "a coefficient")
    return coefficients


def _is_product(name: str, case: Case) -> bool:
    """Whether this is the one name of a monomial in the case's unknowns."""
    if case.version == 1:
        return False
    work.spend(len(name) ** 2 // 50)
    monomial = monomial_named(name)
    return monomial.name() == name and all(x in case.unknowns for x in monomial.unknowns())


def _integer(value: Json) -> int:
    return typed(value, int, "a term")
