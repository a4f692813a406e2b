from itertools import product

import naive
import pytest

from qfverify.claims.formulas.deriving import PLAIN_NAMES
from qfverify.claims.formulas.theorems import by_the_theorems, spelled_out

POINTS = list(product(range(4), repeat=2))
GENERATORS = [[(0, 0)], [(1, 2)], [(2, 2), (0, 2)], [(1, 1), (1, 3)], [(1, 2), (2, 1), (1, 1)]]
LEE = (0, 1, 2, 1)


def names_of(rows):
    counts = {f"f{a}{b}": rows.count((a, b)) for a, b in POINTS}
    return counts | {"n": len(rows), "factors": 2 * len(rows) + 4}


@pytest.mark.parametrize("rows", GENERATORS)
def test_weights_are_spelled_out_as_those_of_the_dual_codewords(asked, value, rows):
    for a, b in POINTS[1:]:
        codeword = [-a % 4, -b % 4, *((a * x + b * y) % 4 for x, y in rows)]
        tree = spelled_out(asked(f"100*weight({a}, {b}) + odd({a}, {b})", fraction=16).written, 2)
        assert value(tree, names_of(rows)) == sum(100 * LEE[z] + z % 2 for z in codeword)


@pytest.mark.parametrize("figure", ["projectivity", "resolution"])
def test_the_theorems_give_the_figures_of_real_matrices(asked, value, figure):
    tree = spelled_out(by_the_theorems(asked(figure, fraction=16), PLAIN_NAMES), 2)
    for rows in GENERATORS:
        runs = naive.member(list(zip(*rows, strict=True)))
        assert value(tree, names_of(rows)) == getattr(naive, figure)(runs)


@pytest.mark.parametrize("expression", ["max_resolution", "resolution(f01=f01 + 1)"])
def test_they_give_nothing_for_what_they_do_not_state(asked, expression):
    assert by_the_theorems(asked(expression, fraction=16), PLAIN_NAMES) is None
