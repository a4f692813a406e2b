"""Each rule of a proof tree: what it accepts, what it refuses, and why."""

import pytest
from reading import in_unknowns

from qfverify.checker.errors import Malformed, Rejected
from qfverify.checker.kernel.cases import MAX_FACTS
from qfverify.checker.kernel.evaluate import truth
from qfverify.checker.kernel.proofs import check_proofs, for_all

HOLDS = ["holds"]


def split(bound, **form):
    return ["split", form, bound]


def farkas(*multipliers):
    return ["farkas", list(range(len(multipliers))), list(multipliers)]


def run(text, steps, version):
    def goal(values):
        return truth(in_unknowns(text, "xy", version), dict(zip("xy", values, strict=True)))

    check_proofs([for_all("all", ("x", "y"), goal)], {"all": steps}, version)


SUM = "x < 3 or x + y >= 3"
NO_SUM = [split(3, x=1), split(-2, x=-1, y=-1)]
HALF = ["floor", {"x": 1}, 0, 2]
ACCEPTED = {
    "an identity": ("x + y == y + x", [HOLDS]),
    "nonnegative unknowns": ("x + y >= 0", [HOLDS]),
    "both sides of a split": ("x >= y or x < y", [split(0, x=1, y=-1), HOLDS, HOLDS]),
    "a stronger bound": ("x >= 1 or x <= 5", [split(3, x=1), HOLDS, split(1, x=1), HOLDS, HOLDS]),
    "a Farkas sum": (SUM, [*NO_SUM, farkas(1, 1), HOLDS, HOLDS]),
    "a scaled Farkas sum": (SUM, [*NO_SUM, farkas(5, 5), HOLDS, HOLDS]),
    "rounding": ("2*x != 1", [split(1, x=2), HOLDS, HOLDS]),
    "a quotient": ("x % 2 <= 1", [HALF, HOLDS]),
    "an absurd fact": ("x >= 0", [split(1), farkas(1), HOLDS]),
}
REJECTED = {
    "no steps": ("True", [], "last step: a case is left open"),
    "one side only": ("True", [split(1, x=1), HOLDS], "a case is left open"),
    "a step too many": ("True", [HOLDS, HOLDS], "step 2: no case is open"),
    "a false leaf": ("x >= 1", [split(1, x=1), HOLDS, HOLDS], "step 3: the statement is false"),
    "an undecided leaf": ("x >= 1", [HOLDS], "does not decide"),
    "a weaker bound": ("x >= 2", [split(1, x=1), HOLDS, HOLDS], "step 2: the case does not decide"),
    "a bound on another form": ("x >= 1", [split(1, x=1, y=1), HOLDS, HOLDS], "does not decide"),
    "a leaf without a value": ("1/0 > 0", [HOLDS], "divides by zero"),
    "a nonlinear leaf": ("x*y >= 1", [HOLDS], "multiplies two varying|does not decide"),
    "an empty sum": ("False", [farkas()], "no contradiction"),
    "a zero sum": (SUM, [*NO_SUM, farkas(0, 0)], "no contradiction"),
    "a positive coefficient": (SUM, [*NO_SUM, farkas(2, 1)], "no contradiction"),
    "a bound of zero": (SUM, [*NO_SUM, farkas(2, 3)], "no contradiction"),
    "a negative multiplier": ("False", [split(-1, x=1), farkas(-1)], "negative"),
    "a fact that is not there": (SUM, [*NO_SUM, farkas(1, 1, 1)], "no such fact"),
    "a negative place": (SUM, [*NO_SUM, ["farkas", [-1, -2], [1, 1]]], "no such fact"),
    "a fact of the other side": (SUM, [*NO_SUM, farkas(1, 1), farkas(1, 1)], "no contradiction"),
    "an undefined quotient": ("x % 2 <= 1", [HOLDS], "not defined"),
    "another quotient": ("x % 3 <= 1", [HALF, HOLDS], "not defined"),
    "a quotient of the other side": (
        "x % 2 <= 1",
        [split(1, y=1), HALF, HOLDS, HOLDS],
        "step 4: a quotient is used but not defined",
    ),
    "the same quotient again": ("True", [HALF, HALF, HOLDS], "defined twice"),
    "a zero divisor": ("False", [["floor", {"x": 1}, 0, 0]], "not positive"),
    "a negative divisor": ("False", [["floor", {"x": 1}, 0, -2]], "not positive"),
    "a negative quotient": ("False", [["floor", {"x": -1}, 0, 2]], "could be negative"),
    "a negative constant": ("False", [["floor", {"x": 1}, -3, 2]], "could be negative"),
    # Each side could then define q2 so as to contradict its own fact.
    "a split on a later quotient": ("False", [split(1, q2=1)], "undefined unknown"),
    "a quotient of itself": ("False", [["floor", {"q2": 1}, 1, 1]], "undefined unknown"),
}
MALFORMED = {
    "an unknown rule": ([["trust"]], "a step is not"),
    "a bare word": (["holds"], "a step is not"),
    "a missing bound": ([["split", {"x": 1}]], "a step is not"),
    "uneven lists": ([["farkas", [0], []]], "a step is not"),
    "a bound in quotes": ([["split", {"x": 1}, "1"]], "a bound must be"),
    "a true coefficient": ([["split", {"x": True}, 1]], "a coefficient must be"),
    "a list for a form": ([["split", [1], 1]], "a form must be"),
    "too many facts": ([split(1, x=1)] * (MAX_FACTS + 1), "more than 2000 facts"),
}


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted_and_not_for_the_opposite(name, version):
    text, steps = ACCEPTED[name]
    run(text, steps, version)
    with pytest.raises(Rejected, match="the statement is false"):
        run(f"not ({text})", steps, version)


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("name", REJECTED)
def test_rejected(name, version):
    text, steps, reason = REJECTED[name]
    with pytest.raises(Rejected, match=reason):
        run(text, steps, version)


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("name", MALFORMED)
def test_malformed(name, version):
    steps, reason = MALFORMED[name]
    with pytest.raises(Malformed, match=reason):
        run("True", steps, version)


SMALLER = ["least", [[{"x": 1}, 0], [{"y": 1}, 0]]]
ZERO_IF = ["least", [[{}, 0, [{"x": 1}, 3]], [{}, 1]]]
BELOW_BOTH = [SMALLER, split(1, x=1, q2=-1), split(1, y=1, q2=-1), ["impossible", "q2"]]
SINCE_VERSION_2 = {
    "a least": ("min(x, y) <= x", [SMALLER, HOLDS]),
    "a least below its options": (
        "min(x, y) >= x or min(x, y) >= y",
        [*BELOW_BOTH, HOLDS, HOLDS],
    ),
    "a square": ("x*x + y*y >= 2*x*y", [["square", {"x": 1, "y": -1}, 0], HOLDS]),
    "a product": ("x < 1 or x*y >= y", [split(1, x=1), ["product", 0, "y"], HOLDS, HOLDS]),
    "two margins": (
        "x < 1 or x*x + 1 >= 2*x",
        [split(1, x=1), ["product", 0, 0], HOLDS, HOLDS],
    ),
    "the part that decides": ("x > 5 or 1/0 > 0 or x + y >= 0", [HOLDS]),
}
REFUSED_IN_VERSION_2 = {
    "no option is always there": ([["least", [[{"x": 1}, 0, [{"y": 1}, 1]]]]], "every option"),
    "no option": ([["least", []]], "every option"),
    "a negative option": ([["least", [[{"x": -1}, 0]]]], "could be negative"),
    "a negative constant": ([["least", [[{"x": 1}, -1]]]], "could be negative"),
    "a least of itself": ([["least", [[{"q2": 1}, 1]]]], "undefined unknown"),
    "a least twice": ([SMALLER, SMALLER], "defined twice"),
    "no such least": ([HALF, ["impossible", "q2"]], "no such least"),
    "a possible least": ([SMALLER, ["impossible", "q2"]], "is possible"),
    "below one option": ([SMALLER, split(1, x=1, q2=-1), ["impossible", "q2"]], "is possible"),
    "an option not on offer": ([ZERO_IF, split(1, q2=1), ["impossible", "q2"]], "is possible"),
    "a product of no fact": ([["product", 0, "x"]], "no such fact"),
    "a product with a stranger": ([split(1, x=1), ["product", 0, "z"]], "undefined unknown"),
    "a monomial by another name": ([split(1, **{"y x": 1})], "undefined unknown"),
    "a negative exponent": ([split(1, **{"2^-1x": 1})], "undefined unknown"),
    "an exponent of either sign": ([["binomial", {"x": 1, "y": -1}, 0, 2]], "does not decide"),
    "an exponent below 0": ([split(0, x=-1), ["binomial", {"x": 1}, -1, 1]], "is negative"),
    "a high degree": ([["binomial", {"x": 1}, 0, 9]], "between 0 and 8"),
    "a curved exponent": ([["binomial", {"x y": 1}, 0, 1]], "not linear"),
}


@pytest.mark.parametrize("name", SINCE_VERSION_2)
def test_accepted_in_version_2_alone(name):
    text, steps = SINCE_VERSION_2[name]
    run(text, steps, 2)
    with pytest.raises(Rejected):
        run(f"not ({text})", steps, 2)
    with pytest.raises((Rejected, Malformed)):
        run(text, steps, 1)


@pytest.mark.parametrize("name", REFUSED_IN_VERSION_2)
def test_refused_in_version_2(name):
    steps, reason = REFUSED_IN_VERSION_2[name]
    with pytest.raises(Rejected, match=reason):
        run("True", [*steps, HOLDS], 2)
