from dataclasses import replace
from fractions import Fraction

import pytest

from qfverify.designs.analysis import Bounds
from qfverify.designs.design import Design
from qfverify.report.comparison import Comparison, Entry
from qfverify.terminal.analysis import number
from qfverify.terminal.figures import as_json, figures_json

ANALYSIS = Design.from_vector("112").analyze()


def test_a_design_is_outranked_only_by_those_proven_better():
    bounds = [(2, 2), (3, 5), (4, 4), (6, 7)]
    entries = [Entry("", replace(ANALYSIS, projectivity=Bounds(*pair))) for pair in bounds]
    assert Comparison(tuple(entries), "projectivity").ranks == (4, 2, 2, 1)


@pytest.mark.parametrize("criterion", ["aberration", "resolution"])
def test_a_full_factorial_outranks_any_fraction(criterion):
    entries = (Entry("", ANALYSIS), Entry("", Design.from_numpy([[0], [1]]).analyze()))
    assert Comparison(entries, criterion).ranks == (2, 1)


def test_the_figures_of_a_matrix_in_json():
    assert as_json(Design.from_numpy([[0, 0], [0, 1], [1, 1]])) == {
        "runs": "3",
        "factors": 2,
        "gwlp": ["2/9", "1/9"],
        "resolution": "5/3",
        "strength": 0,
        "projectivity": 1,
        "regular": False,
        "estimable_interactions": 0,
        "clear_interactions": 0,
    }


def test_a_pattern_cut_short_has_bounds_term_by_term():
    figures = figures_json(replace(ANALYSIS, gwlp=Bounds((0, Fraction(1, 2)), (0, 1))))
    assert (figures["gwlp"], figures["gwlp_bounds"]) == (None, [["0", "1/2"], ["0", "1"]])


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(11, 2), "11/2 (5.5)"),
        (1024, "1024"),
        (2**90, "2^90"),
        (2**50 + 1, "1125899906842625"),
        (Fraction(1, 2**44), "2^-44"),
        (93 - Fraction(1, 2**44), "93 - 2^-44"),
        (Fraction(3, 2**40), "3/1099511627776"),
        (67 - Fraction(1, 2**16), "67 - 2^-16"),
        (Fraction(299_999, 100_000), "299999/100000"),
    ],
)
def test_huge_powers_of_two_are_written_as_powers(value, text):
    assert number(value) == text
