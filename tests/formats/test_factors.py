"""Which columns and rows make the design, and what is refused as ambiguous."""

import re
import shlex
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qfverify.errors import InputError
from qfverify.formats.reading import ReadOptions, read_designs

FULL = [list(run[::-1]) for run in product((-1, 1), repeat=3)]


def csv(rows, header="A,B,C"):
    return "".join(f"{line}\n" for line in [header] * bool(header) + [lines(row) for row in rows])


def lines(row):
    return ",".join(map(str, row))


def beside(name, values, *, first=False):
    """The full factorial with one more column."""
    rows = [[v, *run] if first else [*run, v] for run, v in zip(FULL, values, strict=True)]
    return csv(rows, f"{name},A,B,C" if first else f"A,B,C,{name}")


def with_cell(run, column, value):
    rows = [list(row) for row in FULL]
    rows[run][column] = value
    return csv(rows)


def suggested(message, flag):
    return [shlex.split(v)[0] for v in re.findall(rf"{flag} ('.*?'|[^\s.;]+)", message)]


@pytest.mark.parametrize("value", [0, 2, "l", "", "NA", "-", "#DIV/0!", "-11"])
@pytest.mark.parametrize("run", [0, 3, 7])
@pytest.mark.parametrize("column", [0, 1, 2])
def test_a_stray_cell_is_located_and_its_flags_work(read, refusal, value, run, column):
    text = with_cell(run, column, value)
    message = refusal(text)
    assert f"row {run + 2} (run {run + 1}), column {'ABC'[column]}:" in message
    (rows,), (columns,) = suggested(message, "--skip-rows"), suggested(message, "--columns")
    assert read(text, skip_rows=rows).matrix.tolist() == FULL[:run] + FULL[run + 1 :]
    assert read(text, columns=columns).names == tuple("ABC".replace("ABC"[column], ""))
    assert f"row {run + 2}" in refusal(text, columns="A,B,C")


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (csv([*FULL[:3], [1, 1], *FULL[4:]]), "row 5 (run 4), column C"),
        (csv([*FULL[:3], [1, 1, 1, 1], *FULL[4:]]), "row 5 (run 4), column 4"),
        (csv([[1, 1], *FULL[1:]], ""), "row 1 (run 1), column 3"),
        (csv(FULL) + "\n1,1\n", "row 11 (run 9), column C"),
        (csv(FULL)[:-4], "row 9 (run 8), column C"),
        (csv([*FULL, ["x", "y", "z"]]), "row 10 (run 9), column A"),
        (csv([["x", "y", 1], *FULL]), "row 2 (run 1), column A"),
        (beside("Label", [f"run{n}" for n in range(8)], first=True)[:-5], "row 9"),
        (beside("Run", range(8), first=True) + "Max,1,1,1\n", "row 10 (run 9), column Run"),
        (beside("Run", range(8), first=True) + "9,,,\n", "row 10 (run 9), column A"),
        ("A,B\nlow,low\nhigh,low\nlow,high\nhigh,high\nlo", "row 6"),
        ("A,B\ncold,dry\nhot,dry\ncold,wet\nhot,wet\nco", "row 6"),
        ("Run,A,B\nfirst,dry\nb,1,wet\nc,2,wet\nd,1,dry\ne,2,dry\n", "row 2"),
        ("A,B,C\n1,wet,1\n2,wet,2\n1,dry,2\n2,dry,1\n1,wet,2\ndry,2\n", "row 7"),
        ("wet 1 5.5\n2 wet 2 6\n1 dry 2 7\n2 dry 1 8\n1 wet 1 9\n", "row 1"),
        ("a;5;7\nb;6;7;dry\nc;5;8;wet\nd;6;8;wet\ne;5;7;dry\n", "row 1"),
        ("Run,A,B\n1,10\n2,10,1.5\n3,20,0.5\n4,20,1.5\n", "row 2"),
        ("--+\n+--\n-x-\n+++\n", "row 3 (run 3), column 2"),
        ("--+\n+--\n-+\n+++\n", "row 3 (run 3), column 3"),
        ("001\n100\n0\n111\n", "row 3 (run 3), column 2"),
    ],
)
def test_a_damaged_row_is_located(refusal, text, place):
    message = refusal(text)
    assert place in message
    assert "--skip-rows" in message


def test_a_row_that_lacks_only_its_response(read, refusal):
    text = beside("Time", [1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5]).replace(",4.5", "")
    assert "--columns A,B,C" in refusal(text)
    assert read(text, columns="A,B,C").matrix.tolist() == FULL
    assert "row 5" in refusal(csv([*FULL[:3], [1, 1], *FULL[4:]]), columns="A,B")


@pytest.mark.parametrize(
    ("name", "values", "why"),
    [
        ("Blocks", [1, 2, 2, 1, 2, 1, 1, 2], "blocks or replicates, by its name"),
        ("y", [0, 0, 1, 0, 1, 1, 1, 1], "a response, by its name"),
        ("Yield (%)", [50, 60] * 4, "a response, by its name"),
        ("Time", [3.5, 4, 4, 6, 7, "", 9, 9.5], "6 different values, not two"),
        ("Score", [1, 2, 2, 3, 4, 5, 5, 3], "5 different values, not two"),
        ("Operator", ["Lab"] * 8, "constant: always 'Lab'"),
        ("Time", [""] * 8, "empty"),
        ("Seen", ["", "", "leak", "", "", "", "", ""], "only 'leak' and empty cells"),
        ("Nummer", [3, 1, 2, 8, 7, 4, 5, 6], "run numbers"),
        ("(Intercept)", [1] * 8, "the intercept, by its name"),
    ],
)
@pytest.mark.parametrize("first", [False, True])
def test_a_column_that_is_left_out(read, name, values, why, first):
    design = read(beside(name, values, first=first))
    assert (design.matrix.tolist(), design.left_out) == (FULL, ((name, why),))


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("y", [-1, 1, 1, 1, 1, 1, -1, 1]),
        ("Block", [-1, 1, 1, -1, 1, -1, -1, 1]),
        ("Cracked", [0, 0, 1, 0, 1, 1, 1, 1]),
        ("Cracked", ["no", "no", "yes", "no", "yes", "no", "yes", "yes"]),
        ("I", [1] * 8),
    ],
)
def test_a_column_that_may_be_a_factor(read, refusal, name, values):
    text = beside(name, values)
    message = refusal(text)
    assert f"column {name}, rows 2-9" in message
    without, taken = suggested(message, "--columns")
    assert read(text, columns=without).matrix.tolist() == FULL
    assert read(text, columns=taken).names == ("A", "B", "C", name)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("D", [1, 1, 1, 1, 1, 1, -1, 1]),
        ("Pattern", ["dots", "bars", "bars", "dots", "bars", "dots", "dots", "bars"]),
    ],
)
def test_a_column_that_is_a_factor(read, name, values):
    assert read(beside(name, values)).names == ("A", "B", "C", name)


def test_y_after_x_is_a_factor(read):
    assert read(csv(FULL, "X,Y,Z")).names == ("X", "Y", "Z")


def test_surprising_factors_are_noted(read):
    assert "coded unlike" in read(beside("Day", [1, 2, 2, 1, 2, 1, 1, 2])).notes[0]
    assert "interaction" in read(beside("A*B", [a * b for a, b, _ in FULL])).notes[0]


@pytest.mark.parametrize("levels", [(0, 1, 2), (-1, 0, 1), ("red", "green", "blue"), (1, 2, 3, 4)])
def test_a_factor_with_more_levels(read, refusal, levels):
    text = csv(product((0, 1), (0, 1), levels))
    assert "column C" in refusal(text)
    assert "--columns A,B" in refusal(text)
    assert read(text, columns="A,B").matrix.shape == (4 * len(levels), 2)


def test_a_three_level_array_is_refused_even_without_its_centre(refusal):
    array = csv([[a, b, (a + b) % 3] for a, b in product(range(3), repeat=2)], "")
    assert "3 levels" in refusal(array)
    assert "3 levels" in refusal(array, columns="1,2")
    assert "column" in refusal(array, drop_center_points=True)


@pytest.mark.parametrize("at", [0, 4, 8])
@pytest.mark.parametrize("header", ["A,B,C", ""])
def test_centre_points(read, refusal, at, header):
    runs = [[165 + 15 * a, 2 + b, 30 + 10 * c] for a, b, c in FULL]
    text = csv([*runs[:at], [165, 2, 30], *runs[at:]], header)
    assert f"row {at + 1 + bool(header)} " in refusal(text)
    assert "--drop-center-points" in refusal(text)
    design = read(text, drop_center_points=True)
    assert design.matrix.tolist() == FULL
    assert "centre points" in design.notes[0]


def test_a_stray_zero_is_not_dropped_as_a_centre_point(refusal):
    assert "third value" in refusal(with_cell(3, 1, 0), drop_center_points=True)


def test_one_run(read, refusal):
    assert "--columns" in refusal("A,B,C\n1,-1,1\n")
    design = read("A,B,C\n1,-1,1\n", columns="A-C")
    assert (design.matrix.tolist(), design.levels[1]) == ([[1, -1, 1]], ("-1", ""))


def test_two_runs(read, refusal):
    for text in ["A,B\n-1,1\n1,-1\n", "-1 1\n1 -1", "Run,A,B,y\n1,low,high,3\n2,high,low,4\n"]:
        assert read(text).matrix.tolist() == [[-1, 1], [1, -1]]
    assert "two runs" in refusal("A,B,Time\n-1,1,3.5\n1,-1,4.5\n")
    assert "--header" in refusal("A,B\nbrass,wet\nsteel,dry\n")
    assert read("A,B\nbrass,wet\nsteel,dry\n", header=True).matrix.tolist() == [[-1, 1], [1, -1]]


@pytest.mark.parametrize("text", ["A\n-1\n1\n1\n-1\n", "150\n180\n180\n150\n", "A\nlo\nhi\nhi\nlo"])
def test_one_factor(read, text):
    assert read(text).matrix.tolist() == [[-1], [1], [1], [-1]]


def test_a_constant_column_takes_its_side_from_the_others(read):
    assert read("1 1\n1 2\n", columns="1-2").matrix.tolist() == [[-1, -1], [-1, 1]]
    assert read("1 1\n1 0\n", columns="1-2").matrix.tolist() == [[1, 1], [1, -1]]


def test_the_header_flags(read, refusal):
    assert read("0,1\n0,0\n1,1\n", header=True).names == ("0", "1")
    assert "--header" in refusal(csv([[1, -1, 7], *FULL], ""))
    assert "row 1 (run 1)" in refusal(csv(FULL, "1,2,3"), header=False)


@pytest.mark.parametrize(
    ("columns", "names"),
    [("C,A", "CA"), ("2-3", "AB"), ("a - c", "ABC"), ("4,B", "CB"), ('"A",B', "AB")],
)
def test_columns_by_name_number_or_range(read, columns, names):
    design = read(beside("Run", range(8), first=True), columns=columns)
    assert design.names == tuple(names)
    assert design.matrix.tolist() == [[run["ABC".index(n)] for n in names] for run in FULL]
    assert ("Run", "not in --columns") in design.left_out


def test_numerals_are_names_only_if_they_all_are(read):
    text = csv([[n, *run] for n, run in enumerate(FULL, 1)], "Run,1,2,3")
    assert read(text, columns="1,2").names == ("1", "2")
    assert read(text, columns="2-4").names == ("1", "2", "3")


@pytest.mark.parametrize("columns", ["", "A,,B", "D", "0", "4", "A,A", "C-A", "1-999999999999"])
def test_bad_columns(refusal, columns):
    assert "--columns" in refusal(csv(FULL), columns=columns)


@pytest.mark.parametrize("rows", ["", "0", "x", "5-3", "1,,2"])
def test_bad_rows(refusal, rows):
    assert "--skip-rows" in refusal(csv(FULL), skip_rows=rows)


def test_factors_in_rows(read, refusal):
    columns = zip("ABC", zip(*FULL, strict=True), strict=True)
    text = "Table 3\n" + csv([[name, *column] for name, column in columns], "Run,1,2,3,4,5,6,7,8")
    assert "--transpose" in refusal(text)
    design = read(text, transpose=True)
    assert (design.matrix.tolist(), design.names) == (FULL, ("A", "B", "C"))
    assert "row 6" in refusal(text + "D,1,1\n", transpose=True)


def test_halves_side_by_side(refusal):
    rows = [[n + 1, *FULL[n][::-1], n + 5, *FULL[7 - n]] for n in (0, 1, 2, 3)]
    rows[0][1], rows[0][-1] = 1, -1
    assert "side by side" in refusal(csv(rows, "Run,A,B,C,Run,A,B,C"))
    assert "side by side" in refusal(csv(rows, ""))


def test_a_print_with_columns_elided(refusal):
    assert "not printed" in refusal(csv([[a, b, "...", c] for a, b, c in FULL], "A,B,...,Z"))
    assert "row 6" in refusal(csv([*FULL[:4], ["...", "...", "..."], *FULL[4:]]))


def test_several_designs(read_all):
    half = [run for run in FULL if run[0] * run[1] == run[2]]
    for text in [
        csv(FULL, "") + "\n" + csv(half, ""),
        csv(FULL) + csv(half),
        "Design 1\n" + csv(FULL, "") + "Design 2\n" + csv(half, ""),
        csv(FULL) + "\n" + csv(half, "P,Q,R"),
    ]:
        designs = read_all(text)
        assert [design.matrix.tolist() for design in designs] == [FULL, half]
        assert [design.label for design in designs] == ["file #1", "file #2"]


def test_a_gap_in_one_design(read, refusal):
    assert read(csv(FULL[:4], "") + "\n" + csv(FULL[4:], "")).matrix.tolist() == FULL
    assert read(csv(FULL) + "\n(continued)\n" + csv(FULL)).matrix.tolist() == FULL + FULL
    unclear = csv(FULL[:4], "") + "\n" + csv(FULL[4:7], "")
    assert "--skip-rows 5" in refusal(unclear)
    assert read(unclear, skip_rows="5").matrix.tolist() == FULL[:7]


def test_a_legend_beside_the_design(read):
    design = read("Factor,Low,High\nA,10,20\nB,3,4\nC,50,70\n\n" + csv(FULL))
    assert design.matrix.tolist() == FULL
    assert design.notes == ("Passed over rows 1-4: no design there.",)


@st.composite
def matrices(draw):
    runs = draw(st.integers(3, 12))
    column = st.lists(st.sampled_from([-1, 1]), min_size=runs, max_size=runs)
    columns = draw(st.lists(column.filter(lambda c: len(set(c)) == 2), min_size=2, max_size=8))
    return [list(run) for run in zip(*columns, strict=True)]


@settings(max_examples=300)
@given(
    matrices(),
    st.sampled_from([("-1", "1"), ("0", "1"), ("1", "2"), ("-", "+"), ("low", "high")]),
    st.sampled_from([",", ";", "\t", " ", " & ", " | "]),
    st.booleans(),
    st.booleans(),
)
def test_any_matrix_in_any_plain_form(matrix, levels, separator, header, numbered):
    rows = [[levels[level > 0] for level in run] for run in matrix]
    rows = [list("ABCDEFGH"[: len(rows[0])])] * header + rows
    if numbered:
        labels = ["Run"] * header + [str(n + 1) for n in range(len(matrix))]
        rows = [[label, *row] for label, row in zip(labels, rows, strict=True)]
    text = "\n".join(separator.join(row) for row in rows)
    (design,) = read_designs(text.encode(), "file", ReadOptions())
    assert design.matrix.tolist() == matrix


@settings(max_examples=500)
@given(
    st.lists(st.sampled_from([*'01+-,; \t|&"#[]A', "\n", "\n", "-1", "\\\\", "Run", "y", "2"])),
    st.builds(
        ReadOptions,
        columns=st.sampled_from([None, None, "1-2"]),
        header=st.sampled_from([None, True, False]),
        skip_rows=st.sampled_from([None, "1"]),
        drop_center_points=st.booleans(),
        transpose=st.booleans(),
    ),
)
def test_noise_is_read_or_refused(pieces, options):
    try:
        designs = read_designs("".join(pieces).encode(), "file", options)
    except InputError as error:
        assert str(error).startswith("file")
    else:
        assert all(set(design.matrix.flat) <= {-1, 1} and design.matrix.size for design in designs)
