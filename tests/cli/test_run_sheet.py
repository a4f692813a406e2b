import csv
from pathlib import Path

import pytest
from openpyxl import load_workbook

SMALL = ("design", "--factors", 3, "--runs", 4)
LEVELS = "Temp=160:180,pH=0.1:0.2,Catalyst=old:new"
FIGURES = ["factors", "gwlp", "resolution", "strength", "projectivity", "regular"]


def rows(path):
    return list(csv.reader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


def test_a_sheet_in_standard_order(qfverify):
    assert qfverify(*SMALL, "-o", "x.csv", "--levels", LEVELS, "--run-sheet").code == 0
    assert Path("x.csv").read_text() == (
        "Run,Standard order,Temp,pH,Catalyst,Response\n"
        "1,1,160,0.1,new,\n2,2,180,0.1,old,\n3,3,160,0.2,old,\n4,4,180,0.2,new,\n"
    )


def test_center_points_are_exact_and_are_not_replicated(qfverify):
    flags = ("--levels", "T=-20:5,pH=0.1:0.2,c=1e-3:2e-3", "--center-points", 3, "--replicates", 2)
    assert "wrote 11 runs" in qfverify(*SMALL, "-o", "x.csv", *flags).err
    _, *runs = rows("x.csv")
    assert runs[:4] == runs[4:8]
    assert runs[8:] == [["-7.5", "0.15", "0.0015"]] * 3


def test_the_standard_order_undoes_the_random_one(qfverify):
    flags = ("--run-sheet", "--center-points", 2, "--replicates", 3)
    qfverify(*SMALL, "-o", "standard.csv", *flags)
    qfverify(*SMALL, "-o", "random.csv", *flags, "--seed", 4)
    standard, shuffled = rows("standard.csv")[1:], rows("random.csv")[1:]
    assert [int(run[0]) for run in shuffled] == list(range(1, 15))
    assert shuffled != standard
    restored = sorted(shuffled, key=lambda run: int(run[1]))
    assert [run[1:] for run in restored] == [run[1:] for run in standard]


def test_names_and_levels_stay_text(qfverify):
    levels = '=A1=007:1-2, "Salt, fine"="1:30":@now, Heat=-5:=1+1'
    for file in ("x.xlsx", "x.csv"):
        assert qfverify(*SMALL, "-o", file, "--levels", levels).code == 0
    cells = [cell for row in load_workbook("x.xlsx").active for cell in row]
    texts = {"=A1", "007", "1-2", "Salt, fine", "1:30", "@now", "Heat", "=1+1"}
    assert {(x.value, x.data_type) for x in cells} == {(-5, "n"), *((x, "s") for x in texts)}
    written = {cell for row in rows("x.csv") for cell in row}
    assert written == {"-5", *("'" + x if x[0] in "=@" else x for x in texts)}


@pytest.mark.parametrize("file", ["x.csv", "x.xlsx"])
@pytest.mark.parametrize(
    "flags",
    [
        ("--run-sheet",),
        ("--levels", LEVELS),
        ("--levels", LEVELS, "--run-sheet", "--replicates", 2, "--seed", 1),
        ("--levels", "A=-:+,B=9:3,Öl=10%:a|b", "--run-sheet"),
        ("--center-points", 2, "--run-sheet", "--seed", 1),
    ],
)
def test_analyze_reads_a_sheet_back(qfverify, file, flags):
    (printed,) = qfverify(*SMALL, "-o", file, *flags, "--json").json["designs"]
    (read,) = qfverify("analyze", file, "--json").json["designs"]
    assert [read[key] for key in FIGURES] == [printed[key] for key in FIGURES]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (f"-o x.csv --levels {LEVELS} --center-points 1", "'Catalyst' has the level 'old'"),
        ("-o x.csv --levels A=1:2,B=1:2", "3 factors"),
        ("-o x.csv --levels A=1:2,B=1:2:3,C=1:2", "cannot read 'B=1:2:3"),
        ("-o x.csv --levels A=1,5:2,5", "NAME=LOW:HIGH"),
        ("-o x.csv --levels=", "NAME=LOW:HIGH"),
        ("-o x.csv --levels A=1:1.0", "two different levels"),
        ("-o x.csv --levels A=NA:x", "missing value"),
        ("-o x.csv --levels A=:x", "printable"),
        ("-o x.csv --levels T=1:2,T=1:2,U=1:2", "twice"),
        ("-o x.csv --names run,B,C --run-sheet", "rename that factor"),
        (f"-o x.csv --levels {LEVELS} --names A,B,C", "leave out --names"),
        ("-o x.oa --run-sheet", ".csv or .xlsx"),
        ("-o x.csv --replicates 1000000000000", "limit"),
        ("-o x.csv --replicates 0", "--replicates"),
        ("--run-sheet", "-o FILE"),
    ],
)
def test_what_cannot_be_written_is_refused(qfverify, tmp_path, flags, message):
    run = qfverify(*SMALL, *flags.split())
    assert (run.code, run.out, list(tmp_path.iterdir())) == (2, "", [])
    assert message in " ".join(run.err.split())


@pytest.mark.parametrize("file", ["x.csv", "x.xlsx"])
@pytest.mark.parametrize("levels", [(), ("--levels", "T=-20:5,pH=0.1:0.2,Stir=400:200")])
def test_center_points_are_read_back_with_no_flags(qfverify, file, levels):
    written = qfverify(*SMALL, "-o", file, *levels, "--center-points", 5, "--seed", 2)
    assert "note" not in written.err
    read = qfverify("analyze", file).out
    assert "4 runs, 3 factors" in read
    assert "Left out the centre points" in read


@pytest.mark.parametrize("sheet", [(), ("--run-sheet",)])
def test_a_factor_that_passes_for_blocks_is_told_with_the_flag_that_reads_it(qfverify, sheet):
    written = qfverify(*SMALL, "-o", "x.csv", "--levels", "Block=1:2,T=3:4,P=5:6", *sheet)
    assert "pass --columns Block,T,P." in written.err
    assert "4 runs, 3 factors" in qfverify("analyze", "x.csv", "--columns", "Block,T,P").out


def test_a_center_that_a_spreadsheet_would_round_is_refused(qfverify):
    levels = "T=1:2,P=3:4,Q=0.123456789012345:0.123456789012346"
    result = qfverify(*SMALL, "-o", "x.xlsx", "--levels", levels, "--center-points", 1)
    assert result.code == 2
    assert "the center of 'Q' has more than the 15 digits" in result.err
