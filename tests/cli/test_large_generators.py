import io
import sys

import numpy as np
import pytest

from qfverify.checker.theory.members import Member
from qfverify.designs import automata, codes
from qfverify.report.text import number


def pipe(monkeypatch, data):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_large_generator_can_be_piped_in(qfverify, monkeypatch, encoding):
    vectors = np.random.default_rng(0).integers(0, 4, (2, 200)).tolist()
    rows = "\r\n".join(",".join(map(str, row)) for row in codes.generator_of(*vectors).tolist())
    pipe(monkeypatch, rows.encode(encoding))
    (found,) = qfverify("analyze", "--generator", "-", "--branch", 9, "--json").json["designs"]
    expected = automata.profile(Member(tuple(map(tuple, vectors)), 9))
    assert (found["runs"], found["factors"]) == (str(expected.runs), expected.factors)
    assert found["resolution"] == str(expected.resolution)
    assert found["projectivity"] == expected.projectivity


@pytest.mark.parametrize(
    "data", [b"1;1;0\n2;0;1\n", b"1,1,0\r2,0,1\r", b'"1","1","0"\n"2","0","1"', b"110;\n201;\n"]
)
def test_ways_to_save_a_generator(qfverify, monkeypatch, data):
    pipe(monkeypatch, data)
    assert qfverify("analyze", "--generator", "-", "--json").json["designs"][0]["v"] == [1, 2]


def test_huge_numbers_of_words_keep_the_width(qfverify):
    generator = codes.generator_of(*np.random.default_rng(0).integers(0, 4, (5, 150)))
    rows = " ".join("".join(map(str, row)) for row in generator.tolist())
    shown = qfverify("analyze", "--generator", rows).out
    assert "*2^" in shown
    assert max(map(len, shown.splitlines())) <= 80
    assert (number(3 << 90), number(1 << 90), number(3 << 20)) == ("3*2^90", "2^90", "3145728")


@pytest.mark.parametrize(("data", "cause"), [(b"", "standard input"), (b"11\n1\xff", "line 2")])
def test_piped_input_that_is_no_generator_is_refused(qfverify, monkeypatch, data, cause):
    pipe(monkeypatch, data)
    run = qfverify("analyze", "--generator", "-")
    assert run.code == 2 and cause in run.err
