from random import Random

import pytest

from qfverify.claims.formulas.merging import merged
from qfverify.language.printer import plain_text
from qfverify.language.trees import constant

SIZES = range(1, 25)
EVERYTHING = 2 ** len(SIZES) - 1
LITERALS = [f"n {relation} {k}" for relation in ("<=", ">", "==") for k in SIZES]
LITERALS += [f"n % {d} == {r}" for d in (2, 3, 5) for r in range(d)]


def mask(holds):
    return sum(1 << place for place, n in enumerate(SIZES) if holds(n))


@pytest.fixture(scope="module")
def cases_of(asked):
    masks = {asked(x).written: mask(lambda n, x=x: eval(x, {"n": n})) for x in LITERALS}

    def cases(function, literals=masks):
        values = sorted(set(map(function, SIZES)))
        right = {constant(x): mask(lambda n, x=x: function(n) == x) for x in values}
        return merged(right, literals, EVERYTHING)

    return cases


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda n: 7, [("True", "7")]),
        (lambda n: 2 - n % 3, [("n % 3 == 0", "2"), ("n % 3 == 1", "1"), ("n % 3 == 2", "0")]),
        (lambda n: 1 + (n > 5), [("n > 5", "2"), ("n <= 5", "1")]),
        (lambda n: n % 5 in (1, 3), [("n % 5 in (1, 3)", "True"), ("n % 5 in (0, 2, 4)", "False")]),
    ],
)
def test_the_cases_are_those_that_an_author_would_write(cases_of, function, expected):
    assert [tuple(map(plain_text, case)) for case in cases_of(function)] == expected


@pytest.mark.parametrize("seed", range(10))
def test_exactly_one_case_applies_to_each_sample_and_gives_its_value(cases_of, value, seed):
    random = Random(seed)
    table = {n: random.randrange(3) for n in SIZES}
    cases = cases_of(table.get)
    for n in SIZES:
        assert [case.value.value for case in cases if value(case.when, {"n": n})] == [table[n]]


def test_there_is_no_formula_if_no_literal_tells_two_values_apart(cases_of, asked):
    assert (
        cases_of(lambda n: n % 3, {asked("n % 2 == 0").written: mask(lambda n: n % 2 == 0)}) is None
    )
