"""Formulas are read here by Python itself, on the figures of real matrices."""

import re
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement

import naive
import pytest

from qfverify.checker.kernel.syntax import read
from qfverify.checker.kernel.tree import TRUE
from qfverify.checker.statement import Statement
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.names import vocabulary_of
from qfverify.language.printer import plain_text


@pytest.fixture(scope="session")
def asked():
    def statement(expression, assume="", family="full", fraction=4):
        designs = Family(family, fraction)
        vocabulary = vocabulary_of(designs.names())
        condition = vocabulary.resolved(read(assume)) if assume else TRUE
        return Statement(designs, condition, vocabulary.resolved(read(expression)))

    return statement


@pytest.fixture(scope="session")
def value():
    """Of a tree or a text. Every number is a fraction, so that `/` and `**` stay exact."""

    @cache
    def compiled(text):
        return compile(re.sub(r"(?<![\w.])(\d+)", r"Fraction(\1)", text), "<formula>", "eval")

    def evaluated(tree, names):
        text = tree if isinstance(tree, str) else plain_text(tree)
        exact = {key: Fraction(x) if type(x) is int else x for key, x in names.items()}
        return eval(compiled(text), {"Fraction": Fraction, **exact})

    return evaluated


@pytest.fixture(scope="session")
def frequencies():
    """The names of a whole quarter fraction that need no matrix."""

    def names(f0, f1, f2, f3):
        n, odd = f0 + f1 + f2 + f3, f1 + f3
        paper = {"k1": odd + 2 * f2 + 1, "k2": 2 * odd + 2, "rho": Fraction(1, 2 ** (odd // 2))}
        return {"f0": f0, "f1": f1, "f2": f2, "f3": f3, "n": n, "factors": 2 * n + 2} | paper

    return names


@pytest.fixture(scope="session")
def measured(frequencies):
    """The names of each whole quarter fraction with n <= 3, up to the order of v."""
    designs = []
    for n in (1, 2, 3):
        for v in combinations_with_replacement(range(4), n):
            runs = naive.design(v)
            figures = {
                "resolution": naive.resolution(runs),
                "projectivity": naive.projectivity(runs),
            }
            designs.append(frequencies(*map(v.count, range(4))) | figures)
    return designs
