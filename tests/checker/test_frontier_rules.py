import copy
import json
import random
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import combinations_with_replacement, product
from pathlib import Path

import naive
import pytest

import qfverify.checker
from qfverify.checker import certificate
from qfverify.checker.errors import Malformed, Rejected
from qfverify.checker.rules import frontier
from qfverify.checker.theory import bounds
from qfverify.search.frontier.table import stored

SAMPLE = Path(__file__).parents[1] / "samples" / "frontier-v1.json"
# Factor 1 is the highest bit: the regular design with the words 1234, 3456 and 1256.
REGULAR = [[0b111100, 16], [0b001111, 16], [0b110011, 16]]
SIX = {"factors": 6, "paper": "4", "best": "4", "upper_bound": "4"}
# Table 2 of the paper up to 16 factors, then Theorems 8(a) and 5(a) with k = 3.
PAPER = [4, 4.5, 5.5, 6, 6.5, 7.5, 8, 8.75, 9.75, 10, 10.75, 11.75, 12]


def check(*rows):
    return frontier.check({"rows": list(rows)})


def runs_of(counts):
    cube = product((1, -1), repeat=len(counts).bit_length() - 1)
    return [list(run) for run, count in zip(cube, counts, strict=True) for _ in range(count)]


@pytest.mark.parametrize(
    ("change", "best"),
    [
        ({}, "4"),
        ({"words": REGULAR}, "4"),
        ({"words": [[s, -j] for s, j in REGULAR[:2]] + REGULAR[2:]}, "4"),
        ({"words": [[32, 16], [16, 16], [48, 16]], "best": "1"}, "1"),
        ({"words": [[s, 16] for s in range(1, 64)], "best": "1"}, "1"),  # one run, 16 times
    ],
)
def test_accepted(change, best):
    assert check(SIX | change) == [
        "frontier, 6 factors and 16 runs: the design of Theorem 5 has resolution 4",
        f"frontier, 6 factors and 16 runs: some design has resolution {best}",
        "frontier, 6 factors and 16 runs: no design, with or without repeated runs, "
        "has resolution above 4",
    ]


@pytest.mark.parametrize(
    ("change", "error", "reason"),
    [
        ({"paper": "9/2"}, Rejected, "6 factors: paper: the evidence gives 4"),
        ({"best": "9/2"}, Rejected, "6 factors: best: the evidence gives 4"),
        ({"best": "9/2", "words": REGULAR}, Rejected, "best: the evidence gives 4"),
        ({"upper_bound": "7/2"}, Rejected, "upper_bound: the evidence gives 4"),
        ({"upper_bound": "5"}, Rejected, "upper_bound: the evidence gives 4"),
        ({"best": "4.0"}, Rejected, "best: the evidence gives 4"),
        ({"factors": 7}, Rejected, "7 factors: paper: the evidence gives 9/2"),
        ({"words": []}, Rejected, "no design has them"),  # each run a quarter of a time
        ({"words": REGULAR[:2]}, Rejected, "no design has them"),
        ({"words": [[s, -j] for s, j in REGULAR]}, Rejected, "no design has them"),
        ({"words": [[s, j // 2] for s, j in REGULAR]}, Rejected, "no design has them"),
        # Whole numbers of runs, but some of them negative.
        (
            {"words": [[1, 16], [2, 16], [3, 16], [4, 16], [8, 16], [16, 16], [28, 16]]},
            Rejected,
            "no design has them",
        ),
        ({"words": [*REGULAR, [0, 16]]}, Rejected, "empty, repeated or out of range"),
        ({"words": [*REGULAR, [64, 16]]}, Rejected, "empty, repeated or out of range"),
        ({"words": [*REGULAR[:2], [-13, 16]]}, Rejected, "empty, repeated or out of range"),
        ({"words": REGULAR + REGULAR[:1]}, Rejected, "empty, repeated or out of range"),
        ({"words": [*REGULAR, [1, 0]]}, Rejected, "a J is 0, or more than"),
        ({"words": [[1, 10**299]]}, Rejected, "a J is 0, or more than"),
        ({"tree": "1"}, Rejected, "the rule is for 9 factors only"),
        ({"words": [[1, True]]}, Malformed, "6 factors: a word must be a pair of integers"),
        ({"words": [[1, 2, 3]]}, Malformed, "a word must be a pair of integers"),
        ({"words": [1]}, Malformed, "a word must be of type list"),
        ({"words": None}, Malformed, "'words' must be of type list"),
        ({"best": 4}, Malformed, "'best' must be of type str"),
        ({"factors": 5}, Malformed, "from 6 to 18"),
        ({"factors": 10**200}, Malformed, "from 6 to 18"),
        ({"factors": "6"}, Malformed, "'factors' must be of type int"),
    ],
)
def test_refused(change, error, reason):
    with pytest.raises(error, match=reason):
        check(SIX | change)


def test_a_size_stands_once():
    with pytest.raises(Malformed, match="sizes must differ"):
        check(SIX, SIX)


def test_nine_factors_need_the_tree():
    row = stored(9).json()
    del row["tree"]
    with pytest.raises(Rejected, match="9 factors: upper_bound: the evidence gives 13/2"):
        check(row)
    assert check(row | {"upper_bound": "13/2"})[-1].endswith("above 13/2")


def test_the_tree_proves_nothing_for_twelve_factors():
    with pytest.raises(Rejected, match="12 factors: tree"):
        check(stored(12).json() | {"tree": stored(9).tree, "upper_bound": "17/2"})


@pytest.mark.parametrize(("m", "published"), list(zip(frontier.SIZES, PAPER, strict=True)))
def test_the_papers_designs_have_their_published_resolution(m, published):
    design = frontier.paper_design(m)
    assert sum(design) == 2 ** (m - 2)
    assert frontier.resolution(design) == Fraction(published)


@pytest.mark.parametrize(
    ("m", "v", "branch"), [(6, [1, 2], None), (7, [1, 1, 2], 3), (9, [1, 1, 2, 2], 10)]
)
def test_the_papers_designs_are_those_of_the_definitions(m, v, branch):
    assert sorted(runs_of(frontier.paper_design(m))) == sorted(naive.design(v, branch))


def test_any_design_is_rebuilt_from_its_words_and_measured_as_defined():
    rng = random.Random(1)
    for m in (3, 4, 5, 6) * 15:
        counts = [0] * 2**m
        for run in rng.choices(range(2**m), k=2 ** (m - 3)):
            counts[run] += 1
            counts[run ^ rng.choice([2**m - 1, 2**m - 1, 3])] += 1
        runs = runs_of(counts)
        columns = {s: [c + 1 for c in range(m) if s >> (m - 1 - c) & 1] for s in range(1, 2**m)}
        words = [[s, j] for s in columns if (j := naive.j(runs, columns[s]))]
        assert frontier.design_with(m, words) == counts
        assert frontier.resolution(counts) == naive.resolution(runs)


@pytest.mark.parametrize("m", [3, 4])
def test_the_general_bound_is_the_maximum_over_every_small_design(m):
    designs = combinations_with_replacement(product((1, -1), repeat=m), 2 ** (m - 2))
    assert max(map(naive.resolution, designs)) == bounds.resolution(m)


def places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def test_mutations_never_crash_and_never_change_what_is_established():
    original = {"rows": [SIX | {"words": REGULAR}, stored(10).json()]}
    truth, rng, refused = set(frontier.check(original)), random.Random(2), 0
    junk = [None, True, 0, -1, 7, 9, 64, 10**250, "", "7", "13/2", "1/0", [], {}, [[]], [1, 1]]
    for _ in range(600):
        section = copy.deepcopy(original)
        spots = list(places(section))
        holder, key = rng.choice(rng.choice([spots, [s for s in spots if type(s[0]) is dict]]))
        old = holder[key]
        if rng.randrange(5) == 0:
            del holder[key]
        else:
            holder[key] = rng.choice([*junk, *([-old, old + 1] * 8 if type(old) is int else [])])
        try:
            assert set(frontier.check(section)) <= truth
        except (Malformed, Rejected):
            refused += 1
    assert refused > 500


def test_the_sample_of_version_1_is_still_accepted():
    lines = certificate.check(certificate.load(SAMPLE.read_bytes()))
    endings = [line.split()[-1] for line in lines]
    assert endings == ["6", "6", "6", "8", "35/4", "35/4"]


def test_a_copy_of_the_checker_decides_on_a_bare_python(tmp_path):
    shutil.copytree(Path(qfverify.checker.__file__).parent, tmp_path / "checker")
    false = json.loads(SAMPLE.read_text())
    false["frontier"]["rows"][1]["upper_bound"] = "17/2"
    (tmp_path / "false.json").write_text(json.dumps(false))
    for path, code in ((SAMPLE, 0), ("false.json", 1)):
        command = [sys.executable, "-S", "-E", "-m", "checker", path]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == code, result.stderr
    assert "12 factors: upper_bound" in result.stderr
