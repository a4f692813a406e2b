import pytest

from qfverify import conjecture
from qfverify.checker.errors import Malformed
from qfverify.checker.statement import Statement
from qfverify.checker.theory.regular import regular_figures
from qfverify.designs.measure import profile_of
from qfverify.designs.regular import minimum_aberration
from qfverify.designs.regular_search import best_regular


def lengths(words):
    return sorted(x.length for x in words for _ in range(x.number))


@pytest.mark.parametrize(("generators", "most"), [(2, 5), (3, 20), (4, 59)])
def test_exhaustion_confirms_the_formula_until_the_induction_takes_over(generators, most):
    fraction = 2**generators
    for m in [*range(generators + 1, most + 1), 1000, 99_999]:
        found = best_regular(m, generators).lengths
        assert lengths(regular_figures(m, fraction).words) == found
        # The step from m to m + fraction - 1 needs this of a whole period (regular.py).
        assert m <= most - (fraction - 1) or 2 * found[0] >= m


@pytest.mark.parametrize("generators", [2, 3, 4])
def test_the_figures_are_those_of_the_real_matrix(generators):
    for m in range(generators + 1, 17):
        figures = regular_figures(m, 2**generators)
        measured = profile_of(minimum_aberration(m, generators))
        assert measured.runs == 2 ** (m - generators)
        assert lengths(figures.words) == lengths(measured.words)
        assert figures.resolution == measured.resolution
        assert figures.projectivity == measured.projectivity


@pytest.mark.parametrize(
    ("fraction", "m", "pattern"),
    [
        (8, 7, {4: 7}),
        (8, 8, {4: 3, 5: 4}),
        (8, 9, {4: 1, 5: 4, 6: 2}),
        (16, 8, {4: 14, 8: 1}),
        (16, 9, {4: 6, 5: 8, 8: 1}),
        (16, 10, {4: 2, 5: 8, 6: 4, 8: 1}),
    ],
)
def test_the_patterns_in_the_catalogue_of_chen_sun_and_wu(fraction, m, pattern):
    figures = regular_figures(m, fraction)
    assert {k: figures.a(k) for k in range(1, m + 1) if figures.a(k)} == pattern


def test_version_2_has_no_regular_sixteenth_fraction():
    claim = {"statement": "regular_resolution >= 1", "fraction": 16}
    assert Statement.of(claim, 3).names[0].of == "regular"
    with pytest.raises(Malformed):
        Statement.of(claim, 2)


@pytest.mark.parametrize("generators", [3, 4])
def test_griesmers_bound_leaves_no_room_for_a_higher_resolution_at_any_n(generators):
    def least_factors(d):
        return " + ".join(f"ceil(({d})/{2**i})" for i in range(generators))

    met, passed = map(least_factors, ("regular_resolution", "regular_resolution + 1"))
    result = conjecture(f"{met} <= factors < {passed}", fraction=2**generators, max_n=1)
    assert result.status == "proved"
