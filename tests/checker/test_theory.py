"""The lemmas: a wrong table has no proof, and the proved ones give the measured figures."""

import copy
import re
from collections import Counter
from itertools import product

import naive
import pytest

from qfverify.checker.errors import Malformed, Rejected, Undefined
from qfverify.checker.theory import bounds
from qfverify.checker.theory.classes import class_of
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import members_of
from qfverify.prover.explore import Exploration
from qfverify.prover.lemmas import NAMES, ProvingTheory
from qfverify.prover.work import Budget


@pytest.fixture(scope="module")
def known():
    theory = ProvingTheory()
    for name in NAMES:
        if name.split()[0] not in ("eighth", "sixteenth"):
            theory.table(name)
    return theory


def test_figures_are_those_of_the_definitions(known):
    for v in (v for n in (1, 2, 3) for v in product(range(4), repeat=n) if list(v) == sorted(v)):
        for member, level in product(members_of((v,), "both"), (1, -1)):
            runs = naive.design(v, member.branch_column, level)
            figures = known.figures(class_of(member))
            words = Counter()
            for length, index, count in figures.words:
                words[length, index] += count
            assert words == naive.words(runs)
            assert figures.resolution == naive.resolution(runs)
            assert figures.projectivity == naive.projectivity(runs)


def altered(name, table, old, new):
    text = repr(table)
    assert old in text, name
    return eval(text.replace(old, new, 1))


# Each table is wrong in one way, and the best tree that the prover can grow for it is refused.
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("vectors", "(1, 0, 0, 0), 0, 1, 1", "(1, 0, 0, 0), 0, 1, 2"),
        ("vectors", "k1 - 1, rho/2, 1'", "k1 - 1, rho/4, 1'"),
        ("vectors", "k2 - 2, 1/4", "k2 - 2 + (n == 40), 1/4"),
        ("vectors", "(1, -1, -1, 1), k1", "(1, 1, -1, -1), k1"),
        ("sumsets", "(0,), 2*(f1 + f3 + f2)", "(0,), 2*(f1 + f3 + f2) + 1"),
        ("sumsets", "f1 + f3 > 1", "f1 + f3 > 2"),
        ("sumsets", "(1, 3), k2 - 2", "(1, 3), k2 - 3"),
        ("subsets", "(1, 0, 0, 0), 1", "(1, 0, 0, 0), 2"),
        ("subsets", "'(0, 1, 0, -1), rho/2', ", ""),
        ("subsets", "(1, 1, -1, -1), rho/4", "(1, 1, -1, -1), rho/2"),
        ("full words", "k2, 1, 1", "k2, 1, 2"),
        ("full words", "'k2, 1, 1', ", ""),
        ("full words", "'k2, 1, 1'", "'k2, 1, 1', '0, 1, 0'"),
        ("full words", "'k2, 1, 1'", "'k2, 1, 1', '0, 1, 1', '0, 1, -1'"),
        ("half words", "k2 - 1, 1, 1", "k2 - (branch != 3), 1, 1"),
        ("full projectivity", "'0,'", "'k2 - 3,'"),
        ("half projectivity", "k2 - 4", "k2 - 2"),
        ("full best projectivity", "0, n, 0, 0", "1, n - 1, 0, 0"),
        ("full best projectivity", "0, n, 0, 0", "0, n, 1, 0"),
        ("full best projectivity", "0, n, 0, 0", "-1, n, 1, 0"),
        ("full best projectivity", "0, n, 0, 0", "0, n - 1/2, 1/2, 0"),
        ("full best aberration", "2*(n//3), n//3 + 1", "2*(n//3) + 1, n//3"),
        ("half best projectivity", "0, n - 1, 1, 0, 2", "0, n - 1, 1, 0, 0"),
        ("half best projectivity", "1, 0, 2'", '1, 0, "none"\''),
    ],
)
def test_a_wrong_table_is_refused(known, name, old, new):
    table, proof = altered(name, known.written[name], old, new), {}
    for obligation in known.obligations(name, known.read_table(name, table)):
        exploration = Exploration(obligation, Budget(10**6))
        gap = next(exploration.unproved(), None)
        proof[obligation.label] = exploration.steps
        if gap:
            assert gap.reason is None or isinstance(gap.reason, Undefined)
            break
    else:
        pytest.fail("a wrong table was proved")
    for steps in (proof, known.proof(name)):
        with pytest.raises(Rejected, match="step"):
            copy.copy(known).admit({"name": name, "table": table, "proof": steps})


@pytest.mark.parametrize(
    ("change", "error", "reason"),
    [
        ({"name": "full words"}, Rejected, "wrong length"),
        ({"name": "everything"}, Malformed, "no such lemma"),
        ({"table": []}, Rejected, "a table is empty"),
        ({"table": [{"when": "True", "rows": ["(1, 0), 0, 1, 1"]}]}, Rejected, "wrong type"),
        ({"table": [{"when": "True", "rows": ["(n, 0, 0, 0), 0, 1, 1"]}]}, Rejected, "wrong type"),
        (
            {"table": [{"when": "True", "rows": ["(1, 0, 0, 0), 'v', 1, 1"]}]},
            Rejected,
            "wrong type",
        ),
        ({"table": [{"when": "resolution > 1", "rows": []}]}, Malformed, "unknown name"),
        ({"table": [{"when": "True", "rows": ["0"] * 101}]}, Malformed, "more than 100 rows"),
        ({"table": [7]}, Malformed, "must be of type dict"),
        ({"proof": {}}, Rejected, "left open"),
    ],
)
def test_a_lemma_of_the_wrong_shape_is_refused(known, change, error, reason):
    lemma = known.lemmas()[0]._asdict() | change
    if "name" in change:
        lemma["proof"] = known.proof("full words")
    with pytest.raises(error, match=reason):
        Theory().admit(lemma)


@pytest.mark.parametrize("name", ["full words", "half projectivity", "full best resolution"])
def test_a_lemma_cannot_use_one_that_comes_later(known, name):
    lemma = next(lemma._asdict() for lemma in known.lemmas() if lemma.name == name)
    with pytest.raises(Rejected, match=re.escape("which is not established")):
        Theory().admit(lemma)


@pytest.mark.parametrize("m", [3, 4])
def test_the_bounds_against_every_design_of_a_small_size(m):
    cube = list(product((1, -1), repeat=m))
    designs = [[cube[0], *rest] for rest in product(cube, repeat=2 ** (m - 2) - 1)]
    designs = [runs for runs in designs if runs == sorted(runs, reverse=True)]
    patterns = [naive.gwlp(runs) for runs in designs]
    assert max(map(naive.resolution, designs)) == bounds.resolution(m)
    assert max(map(naive.projectivity, designs)) == bounds.projectivity(m)
    for pattern in patterns:
        terms = [(k, a) for k, a in enumerate(pattern, 1) if a]
        assert 1 + sum(pattern) >= 4
        assert m + sum((m - 2 * k) * a for k, a in terms) >= 0
        assert terms[0][0] <= bounds.word_length(m)
        assert bounds.is_least(m, terms) == (pattern == min(patterns))
