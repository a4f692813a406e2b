"""The design among prose, legends and other tables, and the advice that a refusal gives."""

import re
import shlex
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qfverify import Design, InputError
from qfverify.formats.reading import ReadOptions, read_designs

FILES = Path(__file__).parent / "files"
HALF = [[-1, -1, 1], [1, -1, -1], [-1, 1, -1], [1, 1, 1]]
FULL = [list(run[::-1]) for run in product((-1, 1), repeat=3)]


def table(row, runs=FULL):
    """The runs by a template: n is the number, a to c the levels, and p to r their signs."""
    fields = ([n, *run, *("-+"[v > 0] for v in run)] for n, run in enumerate(runs, 1))
    return "".join(row.format(**dict(zip("nabcpqr", f, strict=True))) + "\n" for f in fields)


def advice(message):
    """The options that each piece of advice stands for."""
    for flags in re.findall(r", pass (.*)\.$", message, re.MULTILINE):
        pairs = ([*shlex.split(flag), True][:2] for flag in flags[2:].split(" --"))
        yield {name.replace("-", "_"): value for name, value in pairs}


@pytest.mark.parametrize(
    "name",
    ["pattern-column.tsv", "prose-as-design.txt", "preamble-refused.txt", "r-summary.txt",
     "hash-printout.txt", "names-shifted.txt", "side-table.xlsx", "rst-signs.rst",
     "two-sheets.xls", "two-sheets.ods"],
)  # fmt: skip
def test_a_half_fraction_in_a_file(name):
    design = Design.from_file(FILES / name)
    assert design.to_numpy().tolist() == HALF
    assert design.names in (("A", "B", "C"), ("X1", "X2", "X3"))


def test_from_file_takes_flags_and_a_number(tmp_path):
    path = tmp_path / "two.txt"
    path.write_text(table("{a} {b} {c}") + "\n" + table("{a} {b} {c}", HALF))
    assert Design.from_file(str(path), number=2, columns="3,1").to_numpy().tolist() == [
        [c, a] for a, _, c in HALF
    ]
    for wrong in ({}, {"number": 0}, {"number": 3}, {"number": 1, "columns": [1, 2]}):
        with pytest.raises(InputError, match=r"from 1 to 2|takes text"):
            Design.from_file(path, **wrong)


def test_a_factor_in_most_rows_is_not_left_out(read, refusal):
    data = (FILES / "factor-dropped.csv").read_bytes()
    for text in (data, data.replace(b"Heat", b"Treatment")):
        assert re.search("(?s)column (Heat|Treatment).*rows 10-12", refusal(text))
    assert read(data, skip_rows="10-12").matrix.tolist() == FULL
    last = table("{a},{b},1{c:+}0").replace("1-1", "1").replace("1+1", "2") + "1,1,5\n-1,1,15\n" * 2
    assert "column 3" in refusal(last)


def test_a_fold_is_left_out_only_if_it_marks_the_halves(read):
    text = (FILES / "fold-column.csv").read_text()
    assert read(text).names == ("A", "B", "C")
    assert "fold" in read(text.replace("first", "no").replace("second", "yes")).names


ABOVE = [
    "Input 1 = heat (2 settings)\nInput 2 = speed (2 settings)\nInput 3 = load (2 settings)\n",
    "Made in May, on the old line, by the night shift.\nIt took 8 runs, in 2 days.\n",
    "Name,Low,High\nA,10,20\nB,3,4\nC,50,70\n\n",
    "| Factor | From | To |\n|---|---|---|\n| A | 0 | 1 |\n| B | 0 | 2 |\n| C | 5 | 1 |\n"
    "| D | 5 | 2 |\n\n",
    "Aliases\nA + BD - CE\nB - AD + CF\nC + AE + BF\nD - AB - EF\nE + AC - DF\n\n",
    '> d <- plan("a b c)\n> d\n',
]
BELOW = [
    "-1 = low, +1 = high\n",
    ">>> \n",
    "\n  A B C\nA 1 0 0\nB 0 1 0\nC 0 0 1\n",
    "\nSource DF SS\nA 1 2.5\nB 1 3.5\nC 1 0.5\nError 4 9.5\n",
    "\nSettings:\n   A  B  C\n1 -1 -1 -1\n2  1  1  1\n",
]
FORMS = {
    "commas": "A,B,C\n" + table("{a},{b},{c}"),
    "R": "   A  B  C\n" + table("{n} {a:2} {b:2} {c:2}"),
    "knitr": "##    A  B  C\n" + table("## {n} {a:2} {b:2} {c:2}"),
    "per cent": "% A B C\n" + table("% {a} {b} {c}"),
    "Markdown": "| A | B | C |\n|---|---|---|\n" + table("| {p} | {q} | {r} |"),
    "pattern and tabs": "Pattern\tA\tB\tC\n" + table("{p}{q}{r}\t{p}\t{q}\t{r}"),
    "pattern and spaces": "Pattern A B C\n" + table("{p}{q}{r} {a} {b} {c}"),
    "pattern and bars": "Trt | A | B | C\n" + table("{p}{q}{r} | {p} | {q} | {r}", FULL),
    "no corner": "A\tB\tC\ty\n" + table("{n}\t{a}\t{b}\t{c}\t{n}.5"),
    "totals": "Run,A,B,C,y\n" + table("{n},{a},{b},{c},{n}.5") + "Sum,0,0,0,40\n,,,,5\n",
    "tibble": "#> # A tibble: 8 × 3\n#> A B C\n#> <dbl> <dbl> <dbl>\n"
    + table("#> {n} {a} {b} {c}"),
}


@pytest.mark.parametrize("form", FORMS)
def test_what_stands_around_a_design(read, form):
    for above, below in [("", ""), *product(ABOVE, [""]), *product([""], BELOW)]:
        design = read(above + FORMS[form] + below)
        assert (design.matrix.tolist(), design.names) == (FULL, ("A", "B", "C")), above + below


@pytest.mark.parametrize("columns", [None, "1", "2"])
@pytest.mark.parametrize("prose", [ABOVE[0], ABOVE[1], ABOVE[4], ABOVE[0] + ABOVE[4]])
def test_prose_is_no_design_and_gets_no_advice(refusal, prose, columns):
    assert not list(advice(refusal(prose, columns=columns)))


def test_flags_speak_of_the_design_only(refusal):
    assert "no column 'heat'" in refusal(ABOVE[0] + FORMS["R"], columns="heat")


def test_a_three_level_array_is_not_replaced_by_the_prose_above_it(refusal):
    array = table("{a} {b} {c}", [[a, b, (a + b) % 3] for a, b in product(range(3), repeat=2)])
    assert "3 levels" in refusal(ABOVE[0] + ABOVE[4] + array)


@pytest.mark.parametrize(
    ("header", "row", "names"),
    [
        (" X  X  X\n 1  2  3\n--------\n", "{a:2} {b:2} {c:2}", "X1,X2,X3"),
        (" X  X  X\n 1  2  3\n    0  1\n--------\n", "{a:2} {b:2} {c:2}", "X1,X20,X31"),
        ("Run,X,X,X\n,1,2,3\n", "{n},{a},{b},{c}", "X1,X2,X3"),
        ("     Oven  Belt   Feed\nRun  temp  speed  rate\n", "{n:<5}{a:<6}{b:<7}{c}",
         "Oven temp,Belt speed,Feed rate"),
        ("X1    X2    X3\nOven  Belt  Feed\n", "{a:<6}{b:<6}{c}", "X1 Oven,X2 Belt,X3 Feed"),
        ("Factor 1 Factor 2 Factor 3\n", "{a} {b} {c}", "Factor 1,Factor 2,Factor 3"),
        ("A,B,C\n1,2,3\n", "{a},{b},{c}", "A,B,C"),
    ],
)  # fmt: skip
def test_names_stay_with_their_columns(read, header, row, names):
    design = read(header + table(row))
    assert (design.matrix.tolist(), ",".join(design.names)) == (FULL, names)


@pytest.mark.parametrize("header", ["X X\n1 2\n-----\n", "1 2\n-----\n", "A B\n1 2\n=====\n"])
def test_a_run_that_equals_the_header_is_kept(read, header):
    design = read(header + "1 1\n2 1\n1 2\n2 2\n" * 2)
    assert design.matrix.tolist() == [run[:2] for run in FULL]


def test_runs_above_a_rule_are_no_names(read):
    lines = table("{a} {b} {c}").splitlines()
    text = "\n".join(["X X X", "1 2 3", *lines[:2], "-------", *lines[2:]])
    assert read(text).matrix.tolist() == FULL


@pytest.mark.parametrize("mark", ["# ", "% ", "// "])
@pytest.mark.parametrize("row", [2, 5, 9])
def test_a_run_that_is_commented_out_is_noted(read, mark, row):
    lines = FORMS["commas"].splitlines()
    lines[row - 1] = mark + lines[row - 1]
    assert read("\n".join(lines)).notes == (f"Passed over row {row}, behind a comment mark.",)


def test_stray_control_characters(read):
    design = read("two\x08 levels\x01\n" + FORMS["commas"].replace("C", "C\x02"))
    assert (design.matrix.tolist(), design.names) == (FULL, ("A", "B", "C"))
    assert "Read 3 control characters as blank." in design.notes


@pytest.mark.parametrize(
    "text", ["1 0 1 2\n0 1 3 1", "1012\n0131", "Code\n1,0,1,2\n0,1,-1,1", "[1 0 1 2]\n[0 1 3 1]"]
)
def test_a_generator_is_not_taken_for_runs(tmp_path, text):
    (path := tmp_path / "g.txt").write_text(text)
    with pytest.raises(InputError, match=r"(?s)generator over Z4\?.*16 runs, 8 factors.*--gen"):
        Design.from_file(path)
    assert Design.from_generator(path).runs == 16


def test_words_are_not_taken_for_runs(tmp_path):
    (path := tmp_path / "g.txt").write_text("E = ABC\nF = BCD\n")
    with pytest.raises(InputError, match="pass --generator"):
        Design.from_file(path)


def test_designs_in_different_forms(read_all):
    text = f"{FORMS['Markdown']}\nor in Python:\n\n>>> plan(3)\narray({HALF})\n"
    assert [design.matrix.tolist() for design in read_all(text)] == [FULL, HALF]


def test_factors_as_lists_are_not_taken_for_runs(read, refusal):
    text = "".join(f"{name} = {list(runs)}\n" for name, *runs in zip("ABC", *FULL, strict=True))
    assert list(advice(refusal(text))) == [{"transpose": True}]
    assert read(text, transpose=True).matrix.tolist() == FULL


def test_centre_points_under_a_title_belong_to_the_design(refusal):
    assert "--drop-center-points" in refusal(FORMS["commas"] + "\nCentre\n0,0,0\n0,0,0\n")


@settings(max_examples=200)
@given(
    st.sampled_from([",", " ", "\t", " | "]),
    st.sampled_from(["", *ABOVE]),
    st.lists(st.tuples(st.integers(0, 15), st.integers(0, 2), st.sampled_from("07x")), min_size=1,
             max_size=3),
)  # fmt: skip
def test_advice_leads_to_a_part_of_the_design(separator, above, damage):
    runs = [list(run) for run in FULL + FULL]
    for run, column, value in damage:
        runs[run][column] = value
    text = above + table(separator.join(["{}"] * 3).format(*"ABC"), HALF[:1])
    data = (text + "".join(separator.join(map(str, run)) + "\n" for run in runs)).encode()
    with pytest.raises(InputError) as error:
        read_designs(data, "file", ReadOptions())
    for options in advice(str(error.value)):
        (design,) = read_designs(data, "file", ReadOptions(**options))
        kept = [[run["ABC".index(name)] for name in design.names] for run in runs]
        assert design.matrix.tolist() == [run for run in kept if set(run) <= {-1, 1}]
