import io
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import naive
import numpy as np
import pytest

from qfverify.designs.design import Design

OCTACODE = "10003121 01001231 00103332 00012311"
WORKSHEET = """\
RunOrder,Heat,Glue,Time,Yield
1,150,old,20,7.1
2,180,old,10,8.4
3,150,new,10,6.9
4,180,new,20,9.3
"""
SIX = ("gwlp", "resolution", "strength", "projectivity", "regular", "runs")


def save(name, matrix):
    header = ",".join(f"F{column}" for column in range(1, len(matrix[0]) + 1))
    np.savetxt(name, matrix, fmt="%d", delimiter=",", header=header, comments="")
    return name


def wide_matrix():
    return Design.from_generator(np.random.default_rng(5).integers(0, 4, (5, 14))).to_numpy()


def pipe(monkeypatch, text):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))


def test_example_2_of_the_paper_in_json(qfverify):
    run = qfverify("analyze", "--v", "[112]f", "--json")
    (design,) = run.json["designs"]
    expected = {
        "runs": "32",
        "factors": 7,
        "gwlp": ["0", "0", "0", "1", "2", "0", "0"],
        "resolution": "9/2",
        "strength": 3,
        "projectivity": 4,
        "regular": False,
        "v": [1, 1, 2],
        "branch_column": 1,
    }
    assert run.code == 0 and design.items() >= expected.items()
    assert [word["names"] for word in design["shortest_words"]] == [
        [b, c, "X7", "X8"] for b in ("X3", "X4") for c in ("X5", "X6")
    ]
    assert [(f["length"], f["j"], f["count"]) for f in design["j_frequencies"]] == [
        (4, "16", "4"),
        (5, "16", "4"),
        (5, "32", "1"),
    ]
    runs, gap = naive.design((1, 1, 2), 1), design["missing_combination"]
    assert abs(naive.j(runs, design["worst_aliased"]["columns"])) == 16
    assert gap["levels"] not in [[run[c - 1] for c in gap["columns"]] for run in runs]


@pytest.mark.parametrize(
    "arguments",
    [
        ("--v", "112", "--branch", "l"),
        ("--generator", "1010 1100 2001", "--branch", "8"),
        ("x.csv",),
    ],
)
def test_every_way_to_give_a_design_has_the_same_figures(qfverify, arguments):
    save("x.csv", naive.design((1, 1, 2), 8))
    (design,) = qfverify("analyze", *arguments, "--json").json["designs"]
    assert [design[key] for key in SIX] == [list("0002010"), "9/2", 3, 4, False, "32"]


def test_the_octacode_in_the_terminal(qfverify):
    out = qfverify("analyze", "--generator", OCTACODE).out
    for line in ("Resolution     13/2 (6.5)", "Projectivity   7", "A6  = 112", "A16 = 1"):
        assert f"  {line}\n" in out
    assert "(10 of 448; see --words)" in out


def test_it_says_which_columns_were_taken(qfverify):
    Path("sheet.csv").write_text(WORKSHEET)
    text, run = qfverify("analyze", "sheet.csv").out, qfverify("analyze", "sheet.csv", "--json")
    (design,) = run.json["designs"]
    assert design["names"] == ["Heat", "Glue", "Time"] and design["levels"][0] == ["150", "180"]
    assert [column["column"] for column in design["left_out"]] == ["RunOrder", "Yield"]
    for said in (text, run.err):
        assert "Heat (low 150, high 180)" in said
        assert "Left out       RunOrder: " in said and "Left out       Yield: " in said
    missing = text.partition("No run has")[2].splitlines()[0].split(",")
    setting = ",".join(pair.partition("=")[2] for pair in missing)
    assert setting.startswith(("150,", "180,")) and setting.count(",") == 2
    assert setting not in WORKSHEET


@pytest.mark.parametrize("arguments", [(), ("-",)])
def test_standard_input(qfverify, monkeypatch, arguments):
    pipe(monkeypatch, WORKSHEET)
    (design,) = qfverify("analyze", *arguments, "--json").json["designs"]
    assert (design["label"], design["resolution"]) == ("standard input", "3")


@pytest.mark.parametrize(
    ("text", "flags", "size"),
    [
        (WORKSHEET, ["--columns", "Heat,Time"], ("4", 2)),
        (WORKSHEET + "oops\n", ["--skip-rows", "6"], ("4", 3)),
        ("A,B\n-1,-1\n-1,1\n1,-1\n1,1\n0,0\n", ["--drop-center-points"], ("4", 2)),
        ("0 0 1 1\n0 1 0 1\n0 1 1 0\n", ["--transpose"], ("4", 3)),
        ("1,2\n1,1\n2,1\n2,2\n", ["--no-header"], ("4", 2)),
        ("1,2\n1,1\n2,1\n2,2\n", ["--header"], ("3", 2)),
    ],
)
def test_the_flags_for_reading_reach_the_reader(qfverify, monkeypatch, text, flags, size):
    pipe(monkeypatch, text)
    (design,) = qfverify("analyze", *flags, "--json").json["designs"]
    assert (design["runs"], design["factors"]) == size


def test_columns_project_a_generated_design(qfverify):
    (design,) = qfverify("analyze", "--v", "112", "--columns", "1-6", "--json").json["designs"]
    assert design["gwlp"] == list("000001") and design["distinct_runs"] == "32"
    assert "v" not in design and len(design["left_out"]) == 2


def test_a_generator_that_is_not_free_is_remarked_on(qfverify):
    run = qfverify("analyze", "--generator", "111 022", "--json")
    assert run.json["designs"][0]["runs"] == "8"
    assert "8 codewords, not 4^2" in run.err


def test_designs_are_ranked_by_each_criterion(qfverify):
    files = [save(f"{i}.csv", naive.design(v)) for i, v in enumerate([(1, 1, 1, 2), (1, 1, 2, 2)])]
    files.append(save("twin.csv", naive.design((3, 1, 2, 2))))
    expected = {"aberration": [3, 1, 1], "resolution": [1, 2, 2], "projectivity": [1, 2, 2]}
    for criterion, ranks in expected.items():
        run = qfverify("analyze", *files, "--rank-by", criterion, "--json")
        assert [(d["label"], d["rank"]) for d in run.json["designs"]] == [
            *zip(files, ranks, strict=True)
        ]
    out = qfverify("analyze", *files).out
    assert "0.csv and 2 more, up to twin.csv:" in out and "Worst aliased" not in out
    assert [line.split()[:2] for line in out.splitlines() if "256 x 10" in line] == [
        ["1", "1.csv"],
        ["1", "twin.csv"],
        ["3", "0.csv"],
    ]
    assert qfverify("analyze", *files, "--details").out.count("Worst aliased") == 3


def test_files_and_generators_are_ranked_together(qfverify):
    Path("code.txt").write_text("[1 1 0 0]\n[1 0 1 0]\n[2 0 0 1]\n")
    given = [save("x.csv", naive.design((1, 1, 1))), "--v", "112", "--generator", "code.txt"]
    run = qfverify("analyze", *given, "--generator", "G=ABC H=ABD", "--no-header", "--skip-rows=1")
    ranking = [line.split()[:2] for line in run.out.splitlines() if "64 x 8" in line]
    assert ranking == [["1", "v"], ["1", "code.txt"], ["3", "x.csv"], ["4", "G=ABC"]]
    assert "3 x 4 matrix over Z4, of type 4^3 2^0" in run.out


def test_the_work_limit_gives_bounds_and_raising_it_settles_them(qfverify):
    save("wide.csv", wide_matrix())
    cut = qfverify("analyze", "wide.csv", "--work-limit", "1", "--json")
    (bounded,) = cut.json["designs"]
    (exact,) = qfverify("analyze", "wide.csv", "--work-limit", "5e10", "--json").json["designs"]
    assert cut.code == 0 and "--work-limit" in cut.err
    for figure in ("resolution", "projectivity"):
        low, high = map(Fraction, bounded[f"{figure}_bounds"])
        assert bounded[figure] is None and low <= Fraction(exact[figure]) <= high
    assert bounded["gwlp"] == exact["gwlp"] and bounded["worst_aliased"] is None
    assert not [key for key in exact if key.endswith("_bounds")]
    out = qfverify("analyze", "wide.csv", "--work-limit", "1").out
    assert "Projectivity   {} to {}\n".format(*bounded["projectivity_bounds"]) in out


def test_a_full_factorial_has_no_resolution_and_no_witness(qfverify):
    save("full.csv", [run[2:] for run in naive.design((0, 0))])
    (design,) = qfverify("analyze", "full.csv", "--json").json["designs"]
    assert [design[key] for key in SIX] == [list("0000"), None, 4, 4, True, "16"]
    assert design["worst_aliased"] is design["missing_combination"] is None
    assert "Resolution     no words" in qfverify("analyze", "full.csv").out


def test_output_keeps_to_80_columns(qfverify):
    noise = save(
        "a rather long name " * 5 + ".csv", np.random.default_rng(0).choice([-1, 1], (99, 140))
    )
    other = save("other.csv", naive.design((1, 2)))
    for arguments in (
        [noise],
        [noise, other],
        ["--v", "1" * 999 + "2"],
        ["--v", "13", "--details"],
    ):
        run = qfverify("analyze", *arguments)
        assert run.code == 0 and max(map(len, run.out.splitlines())) <= 80


def test_a_name_cannot_steer_the_terminal(qfverify):
    files = [save(name, naive.design((1, 2))) for name in ("a\x1b[2J.csv", "b.csv")]
    for flags in ([], ["--details"], ["--json"]):
        run = qfverify("analyze", *files, *flags)
        assert "\x1b" not in run.out + run.err and "a\\x1b[2J.csv" in run.out + run.err


def test_small_designs_wait_for_neither_numba_nor_galois(tmp_path):
    noise = np.random.default_rng(0).choice([-1, 1], (68, 67))
    files = [save(str(tmp_path / f"{i}.csv"), m) for i, m in enumerate([noise, wide_matrix()])]
    script = (
        "import sys; from qfverify.cli import run\n"
        f"assert run(['analyze', *{files}]) == run(['analyze', '--generator', '{OCTACODE}']) == 0\n"
        "assert not {'numba', 'galois', 'sympy', 'z3'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stderr == b""


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "no design was given"),
        (["absent.csv"], "cannot read absent.csv"),
        (["."], "cannot read ."),
        (["-", "-"], "only once"),
        (["-", "--generator", "-"], "only once"),
        (["--generator", "absent.txt"], "cannot read absent.txt"),
        (["x.csv", "--branch", "f"], "--branch halves"),
        (["--v", ""], "1 to 7,000 entries"),
        (["--v", "15"], "entry 2 of v"),
        (["--v", "12", "--branch", "7"], "from 1 to 6"),
        (["--v", "12", "--transpose"], "how to read a file"),
        (["--v", "12", "--columns", "Q"], "no column 'Q'"),
        (["--v", "1" * 40, "--columns", "1-3"], "needs the design's runs"),
        (["--v", "12", "--work-limit", "lots"], "--work-limit must be"),
        (["--v", "12", "--work-limit", "1e99"], "--work-limit must be"),
        (["--v", "12", "--words", "0"], "--words"),
        (["--generator", "01 02", "--branch", "f"], "constant"),
    ],
)
def test_bad_usage_exits_2_and_says_why(qfverify, monkeypatch, arguments, message):
    pipe(monkeypatch, "")
    run = qfverify("analyze", *arguments, "--json")
    assert (run.code, run.out) == (2, "") and message in run.err
