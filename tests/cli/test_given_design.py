import csv
from pathlib import Path

import naive
import pytest

from qfverify import Design, InputError

SATURATED = "D=AB E=AC F=BC G=ABC"


def table(path):
    return list(csv.reader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


def runs(path):
    return [[int(level) for level in run] for run in table(path)[1:]]


@pytest.mark.parametrize("generator", ["E=ABC F=-BCD", "1100 1010 2001"])
def test_a_generators_design_is_written(qfverify, generator):
    answer = qfverify("design", "--generator", generator, "-o", "x.csv", "--json").json
    assert Design.from_file("x.csv") == Design.from_generator(generator)
    (design,) = answer["designs"]
    counts = design["estimable_interactions"], design["clear_interactions"]
    assert counts == naive.interactions(runs("x.csv"))


def test_a_whole_foldover_frees_the_main_effects(qfverify):
    run = qfverify("design", "--generator", SATURATED, "--foldover", "all", "-o", "x.csv")
    assert "It frees 7 main effects: A, B, C, D, E, F, G." in run.out
    written = runs("x.csv")
    assert written[8:] == [[-level for level in run] for run in written[:8]]
    assert naive.resolution(written) == 4


@pytest.mark.parametrize("factor", ["D", "4"])
def test_a_foldover_on_one_factor_frees_it_and_its_interactions(qfverify, factor):
    answer = qfverify("design", "--generator", SATURATED, "--foldover", factor, "--json").json
    freed = ["".join(effect) for effect in answer["foldover"]["freed"]]
    assert freed == ["D", "AD", "BD", "CD", "DE", "DF", "DG"]
    assert (answer["designs"][0]["runs"], answer["foldover"]["original"]["runs"]) == ("16", "8")


def test_a_foldover_that_only_repeats_says_so(qfverify):
    assert "only repeat" in qfverify("design", "--generator", "D=ABC", "--foldover", "all").out


def test_a_chosen_design_is_folded_over_too(qfverify):
    answer = qfverify("design", "--factors", 11, "--runs", 12, "--foldover", "all", "--json").json
    assert answer["designs"][0]["resolution"] == "14/3"
    assert answer["foldover"]["freed"] == [[f"X{n}"] for n in range(1, 12)]


def test_the_runs_of_a_file_keep_their_levels_and_places_in_a_foldover(qfverify):
    Path("done.csv").write_text("T;Cat;pH\n180;new;6,5\n160;old;6,5\n180;old;7\n160;new;7\n")
    flags = ("--from", "done.csv", "--foldover", "Cat", "--seed", 3, "-o", "x.csv")
    assert qfverify("design", *flags).code == 0
    header, *written = map(" ".join, table("x.csv"))
    assert header == "T Cat pH"
    assert written[:4] == ["180 new 6.5", "160 old 6.5", "180 old 7", "160 new 7"]
    assert sorted(written[4:]) == ["160 new 6.5", "160 old 7", "180 new 7", "180 old 6.5"]


def test_a_file_with_real_levels_can_be_written_coded(qfverify):
    Path("real.csv").write_text("T,Cat\n180,new\n160,old\n180,old\n160,new\n")
    assert qfverify("design", "--from", "real.csv", "-o", "x.oa").code == 0
    assert Design.from_file("x.oa") == Design.from_file("real.csv")


def test_levels_follow_the_names_that_the_design_has(qfverify):
    qfverify("design", "--generator", "C=AB", "--levels", "C=5:6,A=1:2,B=3:4", "-o", "x.csv")
    assert table("x.csv")[:2] == [["A", "B", "C"], ["1", "3", "6"]]


def test_python_folds_over():
    design = Design.from_generator(SATURATED)
    assert (design.foldover().resolution, design.foldover("D").clear_interactions) == (4, 6)
    assert design.foldover("A", "B") == design.foldover(2, 1)
    with pytest.raises(InputError, match="from 1 to 7"):
        design.foldover(8)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--generator D=ABC --factors 4", "leave out"),
        ("--generator D=ABC --kind z4", "leave out"),
        ("--generator D=ABC --from x.csv", "not both"),
        ("--generator D=ABC --foldover E", "cannot fold over on 'E'"),
        ("--generator D=ABC --foldover A,1", "'A' twice"),
        ("--generator D=ABC --foldover=", "at least one"),
        ("--generator D=ABC --transpose", "--from"),
        ("--factors 8 --branch 1", "--generator"),
        ("--factors 40 --foldover all", "limit"),
        ("--from absent.csv", "absent.csv"),
    ],
)
def test_bad_input_is_refused(qfverify, tmp_path, arguments, message):
    run = qfverify("design", *arguments.split(), "-o", "y.csv")
    assert (run.code, run.out, list(tmp_path.iterdir())) == (2, "", [])
    assert message in " ".join(run.err.split())
