"""A derived formula for SymPy and for a paper, against the definitions and against TeX."""

import json
from functools import cache
from itertools import product

import naive
import pytest
import sympy
from reading import plain as read
from typesetting import compiled

from qfverify import conjecture, derive, verify
from qfverify.errors import InputError
from qfverify.language.printer.symbolic import to_sympy

derived = cache(derive)


def value_at(expression, names):
    assert all(symbol.is_integer for symbol in expression.free_symbols)
    return expression.xreplace({x: sympy.Integer(names[x.name]) for x in expression.free_symbols})


def names_of(vectors, column=None):
    rows = list(zip(*vectors, strict=True))
    points = product(range(4), repeat=len(vectors))
    names = {"f" + "".join(map(str, h)): rows.count(h) for h in points} | {"n": len(rows)}
    if column:
        names["branch"] = -1 if column < 3 else rows[(column - 3) // 2][0]
    return names


@pytest.mark.parametrize("figure", ["resolution", "projectivity"])
@pytest.mark.parametrize("family", ["full", "half"])
def test_sympy_gives_the_figure_of_each_matrix(figure, family):
    expression = derived(figure, family=family).to_sympy()
    for v in [(2,), (0, 1), (1, 3), (2, 2), (1, 2), (1, 1, 2), (3, 1, 1), (0, 2, 1)]:
        for column in (1, 3, 2 * len(v) + 2) if family == "half" else (None,):
            expected = getattr(naive, figure)(naive.design(v, column))
            assert value_at(expression, names_of([v], column)) == expected, (v, column)


def test_sympy_gives_the_resolution_of_a_sixteenth_fraction():
    expression = derived("resolution", fraction=16).to_sympy()
    for vectors in [((1, 2), (2, 1)), ((1, 1), (1, 3)), ((0, 3), (2, 2)), ((1, 1, 2), (3, 2, 1))]:
        assert value_at(expression, names_of(vectors)) == naive.resolution(naive.member(vectors))


@pytest.mark.parametrize(
    "text",
    [
        "-n//3 + (f1 - n) % 4 + ceil(n/2) + abs(f1 - n)",
        "(n > 2)*3 + (1 < f1 <= n) + (f1 not in (1, 3)) + ((n, f1) == (3, 1))",
        "sum(k*k for k in range(f1, n) if k != 2)",
        "max(k*n % 5 for k in range(1, 4) if k != f1)",
        "any(k == n for k in (1, 4)) if f1 > 1 else all(k < n for k in range(0, 3))",
    ],
)
def test_sympy_agrees_with_python(text):
    expression = to_sympy(read(text))
    for n, f1 in product(range(1, 5), range(5)):
        names = {"n": n, "f1": f1}
        expected = eval(text, names | {"ceil": sympy.ceiling})
        found = value_at(expression, names)
        assert bool(found) is expected if isinstance(expected, bool) else found.doit() == expected


def test_what_sympy_lacks_is_refused_by_name():
    with pytest.raises(InputError, match=r"no form for `min\(k for k in range\(1, n\)\)`"):
        to_sympy(read("min(k for k in range(1, n))"))


def test_a_formula_keeps_its_scope(qfverify):
    arguments = ("projectivity", "--assume", "f2 > 1", "--family", "half")
    record = json.loads(qfverify("derive", *arguments, "--json").out)
    assert (record["assume"], record["family"], record["fraction"]) == ("f2 > 1", "half", 4)
    notebook = derive("projectivity", assume="f2 > 1", family="half")._repr_latex_()
    for written in (record["latex"], notebook):
        assert "each half of every quarter fraction" in written
        assert r"\text{such that }f_{2}>1" in written
    assert "every sixteenth fraction" in derived("resolution", fraction=16).latex
    assert "each half of every quarter" in conjecture("n > 0", family="half")._repr_html_()
    assert "each half of every quarter" in verify("theorem-9", max_n=1)._repr_html_()


def test_a_formula_pasted_into_an_article_stays_within_its_margins(tmp_path):
    formulas = [derived(x, family="half") for x in ("resolution", "projectivity")]
    formulas += [derived("resolution", fraction=16), derived("best(resolution)")]
    body = "\n\n".join(rf"\[{formula.latex}\]" for formula in formulas)
    start = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    assert "sixteenth fraction" in compiled(start + body + r"\end{document}", tmp_path)
