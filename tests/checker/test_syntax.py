from fractions import Fraction

import pytest

from qfverify.checker.errors import TooLarge, Undefined
from qfverify.checker.kernel.evaluate import evaluate, truth
from qfverify.checker.kernel.syntax import BadSyntax
from qfverify.checker.theory.names import ROWS, vocabulary_of

SCOPE = {"n": 7, "branch": "v", "A": lambda k: k + 1, "words": lambda *key: len(key)}
parse = vocabulary_of({name: ROWS[name] for name in SCOPE}).parse


def value(text):
    return evaluate(parse(text), SCOPE)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1 + 0.2 == 0.3", True),
        ("n / 2", Fraction(7, 2)),
        ("-n // 2", -4),
        ("-n % 3", 2),
        ("n % -3", -2),
        ("5.5 // 1", 5),
        ("2 ** -3", Fraction(1, 8)),
        ("-2 ** 2", -4),
        ("2 ** 3 ** 2", 512),
        ("1 < 2 < 2", False),
        ("3 < 2 < 1 / 0", False),
        ("n == 7 or 1 / 0 > 0", True),
        ("1 if n > 7 else 2", 2),
        ("branch in (1, 'v') and n not in (1, 2)", True),
        ("min(n, 3, 5) + max(1, 2) + abs(-4)", 9),
        ("A[n] + words() + words(1, 2)", 10),
        ("(n > 1) + 1", 2),
        (" \n n\t+\r\n1 ", 8),
        ("9007199254740993.0 - 9007199254740992", 1),
    ],
)
def test_values_are_exact(text, expected):
    result = value(text)
    assert result == expected
    assert not isinstance(result, float)


@pytest.mark.parametrize(
    ("text", "column", "reason"),
    [
        ("", 1, "invalid syntax"),
        ("  n +* 2", 6, "invalid syntax"),
        ("n + m", 5, "unknown name `m`"),
        ("n.real", 1, "not in the language"),
        ("__import__('os')", 12, "not in the language"),
        ("n # and 1 > 2", 3, "character '#'"),
        ("ｎ > 1", 1, "character"),
        ("n\x00", 2, "character"),
        ("n ^ 2", 3, "character '^'"),
        ("n << 2", 1, "not in the language"),
        ("n is 7", 1, "not in the language"),
        ("1e3", 1, "not in the language"),
        ("0x10", 1, "not in the language"),
        ("2j", 1, "not in the language"),
        ("None", 1, "not in the language"),
        ("'x'", 1, "not in the language"),
        ("[n for n in (1,)]", 1, "not in the language"),
        ("min(*(1, 2), 3)", 5, "not in the language"),
        ("min(1)", 1, "no function of 1"),
        ("max(1, 2, key=n)", 1, "no frequency"),
        ("n(1)", 1, "no function"),
        ("A(1)", 1, "takes square brackets"),
        ("words[1]", 1, "takes round brackets"),
        ("words > 1", 1, "needs its arguments"),
        ("9" * 101, 1, "more than 100 digits"),
        ("-" * 102 + "1", 1, "nested deeper"),
        ("-" * 9000 + "1", 1, "nested deeper"),
        ("1" + "+1" * 4000, 1, "nested deeper"),
        ("n" + " " * 10_000, 10_000, "longer than"),
    ],
    ids=lambda x: str(x)[:20].encode("unicode_escape").decode(),
)
def test_refusals(text, column, reason):
    with pytest.raises(BadSyntax) as caught:
        parse(text)
    assert reason in caught.value.reason
    assert caught.value.column == column


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("1 + n / (n - 7) > 0", Undefined, "`n / (n - 7)` divides by zero"),
        ("n % 0 > 0", Undefined, "divides by zero"),
        ("0 ** -1 > 0", Undefined, "divides by zero"),
        ("4 ** 0.5 == 2", Undefined, "not an integer"),
        ("n", Undefined, "neither true nor false"),
        ("n > 1 and n", Undefined, "`n` is neither"),
        ("branch > 1", Undefined, "uses 'v' as a number"),
        ("(1, 2) * 3 == 1", Undefined, "uses a tuple"),
        ("n in (7)", Undefined, "needs a tuple"),
        ("9 ** 9 ** 9 > 0", TooLarge, "limit"),
        ("2**200000 * 2**200000 > 0", TooLarge, "limit"),
    ],
)
def test_expressions_without_a_value(text, error, message):
    with pytest.raises(error) as caught:
        truth(parse(text), SCOPE)
    assert message in str(caught.value)


def test_spacing_and_spare_brackets_do_not_change_the_tree():
    assert parse("n==2*(n+1)") == parse(" (n) == 2 * ((n + 1))\n")
    assert parse("n == 2*(n + 1)") != parse("n == 2*n + 1")
