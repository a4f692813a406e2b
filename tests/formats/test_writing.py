import csv
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from qfverify.designs.codes import design_of
from qfverify.errors import InputError
from qfverify.formats.grid import clean
from qfverify.formats.writing import check_writable, design_bytes

DESIGN = design_of([1, 2])
SUFFIXES = [".csv", ".xlsx", ".oa"]
FORMULAS = ["=1+1", "+A1", "-B2", "@SUM(A1)", "'=x", "#REF!"]
NAMES = [
    ["1", "2", "3", "4", "5", "6"],
    ["-1", "1", "+1", "1.0", "0", "+"],
    ["Run", "Block", "StdOrder", "CenterPt", "y", "Pattern"],
    ["low", "high", "yes", "no", "NA", "on"],
    ["# x", "a,b", 'c"d', "e;f", "g|h", "i & j \\\\"],
    ["sep=;", "[1", "|--|", "\\begin{matrix}", "_x0041_", "..."],
    ["Größe", "温度", "a", "A", "(kg)", "Factor 1"],
    ["A", "B", "C", "D", "E", "Y"],
    FORMULAS,
]


@pytest.fixture
def written(tmp_path):
    def write(suffix, names=None):
        path = tmp_path / f"design{suffix}"
        path.write_bytes(design_bytes(path, DESIGN, names))
        return path

    return write


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("names", [None, *NAMES])
def test_what_is_written_is_read_back(read, written, suffix, names):
    design = read(written(suffix, names).read_bytes())
    assert design.matrix.tolist() == DESIGN.tolist()
    assert list(design.names) == (names or [f"X{n}" for n in range(1, 7)])


PIECES = st.sampled_from([*"01-+=@'\"#,;|&[]\\ .Ayé", "Run", "Block", "--", "```", "low"])
NAME = st.lists(PIECES, min_size=1, max_size=3).map("".join).map(clean).filter(bool)


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(NAME, min_size=6, max_size=6, unique=True), st.sampled_from(SUFFIXES))
def test_any_names_are_read_back(read, written, names, suffix):
    design = read(written(suffix, names).read_bytes())
    assert (design.matrix.tolist(), list(design.names)) == (DESIGN.tolist(), names)


@pytest.mark.parametrize("names", [None, *NAMES])
def test_oapackage_reads_it_back(written, names):
    oa = pytest.importorskip("oapackage")
    (array,) = oa.readarrayfile(str(written(".oa", names)), 0)
    assert (2 * np.array(array) - 1).tolist() == DESIGN.tolist()


def test_csv_is_a_header_and_runs(written):
    header, *runs = written(".CSV").read_text().splitlines()
    assert header == "X1,X2,X3,X4,X5,X6"
    assert [[int(cell) for cell in run.split(",")] for run in runs] == DESIGN.tolist()


def test_names_never_become_formulas(written):
    header = next(csv.reader(written(".csv", FORMULAS).read_text().splitlines()))
    assert header == ["'=1+1", "'+A1", "'-B2", "'@SUM(A1)", "''=x", "#REF!"]
    cells = load_workbook(written(".xlsx", FORMULAS)).active[1]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in FORMULAS]


def test_version_1_of_the_names_comment(read):
    design = read((Path(__file__).parents[1] / "samples" / "names-1.oa").read_bytes())
    assert design.names == ("Größe", "=1+1", "y")
    assert design.matrix.tolist() == [[-1, -1, 1], [1, -1, -1], [-1, 1, -1], [1, 1, 1]]


@pytest.mark.parametrize(
    ("file", "runs", "names", "cause"),
    [
        ("x.txt", 4, None, ".csv, .xlsx or .oa"),
        ("x.oa", 2**15, None, "20,000 for a .oa file; write a .csv"),
        ("x.xlsx", 2**20, None, "write a .csv"),
        pytest.param("x.csv", 4**9000, None, "1,048,576", id="huge"),
        ("x.csv", 4, ["A"], "1 names"),
        ("x.csv", 4, ["A", " A"], "twice"),
        ("x.csv", 4, ["A", " "], "printable"),
        ("x.csv", 4, ["A", "B\nC"], "printable"),
    ],
)
def test_what_cannot_be_written(file, runs, names, cause):
    with pytest.raises(InputError, match=cause):
        check_writable(Path(file), runs, 2, names)
