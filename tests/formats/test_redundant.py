"""Columns that repeat others, and run sheets, whose columns are known by their place."""

from itertools import combinations, product
from math import prod

import pytest

FULL = [list(run[::-1]) for run in product((-1, 1), repeat=3)]
EFFECTS = [effect for size in (1, 2, 3) for effect in combinations(range(3), size)]


def csv(header, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [header, *rows])


@pytest.mark.parametrize(
    ("names", "sign"),
    [("ABC", ""), ("123", ""), (["x1", "x2", "x3"], ""), (["Ti", "pH", "N"], ":")],
)
@pytest.mark.parametrize("mean", [["I"], ["Mean"], []])
def test_a_table_of_signs(read, names, sign, mean):
    header = ["Run", *mean, *(sign.join(names[i] for i in effect) for effect in EFFECTS)]
    signs = [[prod(run[i] for i in effect) for effect in EFFECTS] for run in FULL]
    design = read(csv(header, [[n, *[1] * len(mean), *row] for n, row in enumerate(signs, 1)]))
    assert (design.matrix.tolist(), design.names) == (FULL, tuple(names))
    assert dict(design.left_out)[header[-2]] == f"the product of {names[1]} and {names[2]}"


def test_a_product_may_be_the_added_factor_of_a_fraction(read, refusal):
    rows = [[*run, prod(run)] for run in FULL]
    assert read(csv(["A", "B", "C", "ABC"], rows)).names == ("A", "B", "C", "ABC")
    # AB is not the product of A and B here.
    assert "column I" in refusal(csv(["I", "A", "B", "C", "AB"], [[1, *row] for row in rows]))


@pytest.mark.parametrize("codes", [(-1, 1), (1, 0), ("-", "+")])
def test_factors_that_are_given_twice(read, codes):
    rows = [
        [codes[a > 0], 170 + 10 * a, codes[b > 0], "ab"[b > 0], codes[c > 0], 5 + c]
        for a, b, c in FULL
    ]
    design = read(csv(["X1", "Heat", "X2", "Glue", "X3", "Time"], rows))
    assert (design.matrix.tolist(), design.names) == (FULL, ("Heat", "Glue", "Time"))
    assert design.left_out[0] == ("X1", "the factor Heat, given twice")


def test_factors_that_are_aliased_stay(read):
    assert len(read(csv("ABCDE", [[*run, *run[:2]] for run in FULL])).names) == 5


@pytest.mark.parametrize("name", ["WP", "Group"])
@pytest.mark.parametrize("size", [2, 4])
def test_the_number_of_the_whole_plot(read, name, size):
    rows = [[n + 1, n // size + 1, *run] for n, run in enumerate(FULL)]
    design = read(csv(["StdOrder", name, "A", "B", "C"], rows))
    assert design.matrix.tolist() == FULL
    assert "whole plot" in dict(design.left_out)[name]


@pytest.mark.parametrize(
    "responses", [[""] * 10, [-1, 1] * 5, [3.5, "n/a", "<0.1", *[""] * 7], range(10)]
)
@pytest.mark.parametrize("names", [["A", "B", "C"], ["Yield", "Block", "=x"]])
def test_a_run_sheet(read, names, responses):
    runs = [*FULL[:3], [0, 0, 0], *FULL[3:], [0, 0, 0]]
    rows = [[n + 1, 10 - n, *run, responses[n], "ab"[n % 2]] for n, run in enumerate(runs)]
    header = ["Run", "Standard order", *(name.replace("=", "'=") for name in names), "Response"]
    design = read(csv([*header, "Operator"], rows))
    assert (design.matrix.tolist(), list(design.names)) == (FULL, names)
    assert design.notes == ("Left out the centre points in rows 5, 11.",)
    assert [name for name, _ in design.left_out] == [*header[:2], "Response", "Operator"]
