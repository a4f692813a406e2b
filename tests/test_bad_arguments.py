"""Every argument of every public function, with values that none of them should take."""

import inspect
from fractions import Fraction
from itertools import repeat
from pathlib import Path

import numpy as np
import pytest

import qfverify
from qfverify import Design, InputError, strategies
from qfverify.designs import arguments

HUGE = 10**5000
BAD = [
    *(None, True, float("nan"), float("inf"), -1, -HUGE, Fraction(HUGE, 3), 1j, b"1", object()),
    *("a\0b", Path("\ud800"), [None], [HUGE], [[HUGE, 1]], {"a": 1}, np.ones((2, 2, 2))),
    *(range(10**30), repeat(1), repeat([1, 1]), [repeat(1)], lambda: True),
]
# A good value for each argument that has no default, or a slow one.
GOOD = {
    "v": "12",
    "v1": "1",
    "v2": "1",
    "rows": "11",
    "matrix": [[0], [1]],
    "path": "plan.csv",
    "factors": 6,
    "statement": "n > 0",
    "expression": "n",
    "n": 1,
    "claims": "claims.toml",
    "max_n": 1,
}
DESIGN = Design.from_vector("12")


def methods(owner):
    names = [name for name in dir(type(owner)) if not name.startswith("_")]
    return [getattr(owner, name) for name in names if callable(getattr(type(owner), name))]


def public_callables():
    exported = [getattr(qfverify, name) for name in qfverify.__all__ if "Error" not in name]
    yield from filter(callable, exported)
    yield from (getattr(strategies, name) for name in strategies.__all__)
    yield from methods(DESIGN)
    yield from methods(DESIGN.analyze())


def is_allowed(value, parameter):
    is_flag = str(parameter.annotation).removeprefix("<class '").startswith("bool")
    if value is None:
        return is_flag or parameter.default is None
    return is_flag and value is True


@pytest.mark.parametrize("function", list(public_callables()), ids=lambda x: x.__qualname__)
def test_every_bad_argument_is_an_input_error(function, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(arguments, "MOST_ITEMS", 100)
    Path("plan.csv").write_text("A,B\n1,1\n1,-1\n-1,1\n-1,-1\n")
    Path("claims.toml").write_text('[[claim]]\nid = "a"\nstatement = "n > 0"\n')
    parameters = inspect.signature(function).parameters
    named = {x.name: x for x in parameters.values() if x.kind is not x.VAR_POSITIONAL}
    good = {x: GOOD.get(x) for x in named if x in GOOD or named[x].default is named[x].empty}
    for name, parameter in parameters.items():
        for value in (x for x in BAD if not is_allowed(x, parameter)):
            with pytest.raises(InputError):
                function(**good | {name: value}) if name in named else function(value, **good)


def test_a_bad_folder_is_an_input_error():
    result = qfverify.conjecture("n > 1", max_n=1)
    for value in BAD:
        with pytest.raises(InputError, match="the folder"):
            result.write(value)
