from fractions import Fraction

import numpy as np
import pytest

from qfverify import Design
from qfverify.designs import distances
from qfverify.designs.design import regular_design
from qfverify.search import known_codes, large_regular, regular
from qfverify.search.sizes import Size, rao


@pytest.mark.parametrize(
    ("factors", "checks", "distance"),
    [
        (100, 7, 3),
        (64, 7, 4),
        (17, 8, 5),
        (23, 9, 5),
        (24, 10, 6),
        (33, 10, 5),
        (47, 11, 5),
        (65, 12, 5),
        (79, 13, 5),
        (127, 14, 5),
        (23, 11, 7),
        (32, 16, 8),
        (41, 20, 9),
        (40, 23, 11),
    ],
)
def test_the_known_codes_have_their_distance(factors, checks, distance):
    code = known_codes.best_code(factors, checks)
    assert code.distance == distance
    design = large_regular._of_points(code.points[:factors], checks)
    assert design.runs == 2**checks
    assert regular_design(design).resolution >= distance


@pytest.mark.parametrize(("factors", "basic"), [(70, 7), (20, 9), (70, 8), (16, 10), (160, 9)])
def test_a_constructed_design_has_the_pattern_of_its_runs(factors, basic):
    design = regular_design(large_regular.least_aberration(factors, basic))
    matrix = design.to_numpy()
    assert len(np.unique(matrix, axis=0)) == 2**basic
    assert design.gwlp == distances.pattern(distances.plain_distribution(matrix))
    assert design.resolution >= (4 if 2 * factors <= 2**basic else 3)


@pytest.mark.parametrize("factors", [9, 12, 15, 31])
def test_the_construction_reaches_the_resolution_that_exhaustion_does(factors):
    design = regular_design(large_regular.least_aberration(factors, factors - 4))
    assert design.resolution == regular.minimum_aberration(factors, 4)[1].resolution


@pytest.mark.parametrize(("runs", "factors", "strength"), [(2048, 63, 4), (4096, 37, 5)])
def test_the_kerdock_designs(runs, factors, strength):
    design = Design.from_numpy(known_codes.kerdock(runs, factors).matrix())
    assert (design.runs, design.factors, design.strength) == (runs, factors, strength)


def test_raos_bound_is_met_by_the_perfect_codes():
    assert (rao(7, 2), rao(8, 3), rao(23, 6), rao(24, 7)) == (8, 16, 2048, 4096)
    assert Size(2048, 23).is_fewest_for(Fraction(7))
    assert not Size(4096, 23).is_fewest_for(Fraction(7))
