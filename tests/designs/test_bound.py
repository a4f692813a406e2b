from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import comb

import numpy as np
import pytest
import z3

from qfverify import Design
from qfverify.designs import bound
from qfverify.search.criteria import Criterion
from qfverify.search.optimal import optimal


@pytest.mark.parametrize(("runs", "m"), [(6, 5), (12, 7), (20, 9), (32, 10), (64, 13), (256, 12)])
def test_the_bound_is_what_z3_minimises(runs, m):
    def krawtchouk(k, i):
        return sum((-1) ** j * comb(i, j) * comb(m - i, k - j) for j in range(k + 1))

    b = z3.RealVector("b", m + 1)
    terms = [sum(krawtchouk(k, i) * x for i, x in enumerate(b)) / runs for k in range(1, m + 1)]
    solver = z3.Solver()
    solver.add(b[0] >= 1, sum(b) == runs, *(x >= 0 for x in b + terms))
    for term, least in zip(terms, bound.least_terms(runs, m), strict=True):
        assert solver.check(term < z3.RealVal(least.term)) == z3.unsat
        solver.add(term == z3.RealVal(least.term))
    assert solver.check() == z3.sat


@pytest.mark.parametrize(("runs", "m"), [(2, 3), (3, 3), (4, 3), (4, 4), (5, 3), (6, 3), (8, 3)])
def test_no_small_design_beats_a_bound(runs, m):
    every = combinations_with_replacement(product((-1, 1), repeat=m), runs - 1)
    designs = [Design.from_numpy(np.array([(1,) * m, *rest])) for rest in list(every)[::3]]
    assert min(x.gwlp for x in designs) >= tuple(x.term for x in bound.least_terms(runs, m))
    assert max(x.resolution or 99 for x in designs) <= (bound.resolution_bound(runs, m) or 99)
    assert max(x.projectivity for x in designs) <= bound.projectivity_bound(runs, m)


@pytest.mark.parametrize("factors", range(6, 25))
def test_theorem_10_is_a_special_case(factors):
    runs, quarter = 2 ** (factors - 2), optimal(factors, 4, Criterion.ABERRATION).design
    assert bound.first_miss(runs, Design.from_vector(quarter.v, quarter.branch_column).gwlp) is None
    assert bound.projectivity_bound(runs, factors) == factors - 3


@pytest.mark.parametrize(
    ("runs", "factors", "resolution"),
    [(12, 11, "11/3"), (20, 5, "19/5"), (24, 12, "14/3"), (32, 31, "15/4"), (64, 14, "19/4")],
)
def test_the_bound_on_resolution_is_that_of_known_designs(runs, factors, resolution):
    assert bound.resolution_bound(runs, factors) == Fraction(resolution)
