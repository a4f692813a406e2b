import csv
from itertools import combinations

import naive
import numpy as np
import pytest

from qfverify.designs import hadamard
from qfverify.designs.design import Design
from qfverify.designs.hadamard import Array
from qfverify.search import candidates
from qfverify.search.budget import greedy, stored
from qfverify.search.budget.constructions import ArrayColumns
from qfverify.search.criteria import Criterion
from qfverify.search.figures import Measured
from qfverify.search.sizes import Size
from tools.array_columns import best_columns
from tools.designs import search


def ranks(designs):
    figures = [Measured(design.matrix()) for design in designs]
    return [max(map(criterion.rank, figures)) for criterion in Criterion]


def test_the_regular_designs_match_the_published_catalogue(shared):
    with (shared / "designs" / "frf2_minimum_aberration.csv").open() as file:
        rows = [{key: int(value) for key, value in row.items()} for row in csv.DictReader(file)]
    assert len(rows) == 150
    for row in rows:
        figures = candidates.best_regular(Size(row["runs"], row["factors"])).figures
        ours = [figures.pattern.get(k, 0) for k in range(3, 9)]
        assert ours == [row[f"A{k}"] for k in range(3, 9)], row


@pytest.mark.parametrize("runs", [8, 12, 16, 20, 24, 32, 64, 128, 256])
def test_each_stored_design_is_orthogonal_and_of_its_size(runs):
    for factors in range(runs.bit_length(), min(runs, 65)):
        designs = stored.designs(runs, factors)
        assert designs
        for design in designs:
            columns = np.insert(design.matrix(), 0, 1, axis=1).astype(int)
            assert (columns.T @ columns == runs * np.eye(factors + 1)).all()


def test_the_search_finds_the_stored_designs_again():
    found = search(max_runs=16, seed=0, sweeps=1)
    assert len(found) == 4 + 9 + 11
    for size, designs in found.items():
        ours, theirs = (Measured(x[0].matrix()) for x in (designs, stored.designs(*size)))
        assert ours.pattern == theirs.pattern, size


def test_the_exhaustion_agrees_with_trying_each_set():
    class FirstNine(Array):
        factors = 9

        def matrix(self):
            return super().matrix()[:, :9]

    array = FirstNine(20)
    found = best_columns(array)
    for factors in range(3, 10):
        every = [ArrayColumns(array, x) for x in combinations(range(1, 10), factors)]
        assert ranks(x for x in found if len(x.columns) == factors) == ranks(every)


def test_every_array_is_orthogonal():
    missing = []
    for runs in range(12, 257, 4):
        missing += [runs] * (not hadamard.arrays(runs))
        for array in hadamard.arrays(runs):
            columns = np.insert(array.matrix(), 0, 1, axis=1).astype(float)
            assert (columns.T @ columns == runs * np.eye(array.factors + 1)).all(), array
    assert missing == [16, 92, 116, 156, 172, 184, 188, 232, 236]


@pytest.mark.parametrize(("array", "factors"), [(Array(32, 1), 62), (Array(32, 1, True), 32)])
def test_the_greedy_choice_avoids_the_complete_words_of_a_double(array, factors):
    matrix = greedy.good_columns(array, factors, Criterion.RESOLUTION).matrix()
    assert Design.from_numpy(matrix).resolution % 1 == 0.75


@pytest.mark.parametrize("runs", [12, 24, 32, 48, 68, 96, 256])
def test_the_quick_projectivity_is_the_definitions(runs):
    for candidate in candidates.others(Size(runs, 9)):
        assert candidate.figures.projectivity == naive.projectivity(
            candidate.construction.matrix().tolist()
        )
