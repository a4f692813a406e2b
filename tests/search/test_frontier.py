from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from qfverify.checker.theory import bounds
from qfverify.errors import InputError, InternalError
from qfverify.search.frontier import table as frontier


def resolution_by_products(matrix):
    """From the definition, with each column as one long integer; no transform."""
    columns = [int.from_bytes(np.packbits(column < 0).tobytes()) for column in matrix.T]
    largest = [0] * (len(columns) + 1)

    def extend(product, length, start):
        largest[length] = max(largest[length], abs(len(matrix) - 2 * product.bit_count()))
        for i in range(start, len(columns)):
            extend(product ^ columns[i], length + 1, i + 1)

    extend(0, 0, 0)
    length = next(k for k in range(1, len(largest)) if largest[k])
    return length + 1 - Fraction(largest[length], len(matrix))


def test_the_table():
    rows = frontier.entries()
    assert [row.factors for row in rows] == list(range(6, 19))
    assert [row.factors for row in rows if not row.settled] == [15, 18]
    assert [row.factors for row in rows if row.best > row.paper] == list(range(10, 19))
    assert [row.factors for row in rows if row.upper_bound < bounds.resolution(row.factors)] == [9]


@pytest.mark.parametrize("m", range(10, 19))
def test_each_stored_design_has_its_resolution_by_the_definition(m):
    design = frontier.known(m)
    matrix = design.matrix()
    assert matrix.shape == (2 ** (m - 2), m)
    assert set(np.unique(matrix)) == {-1, 1}
    assert resolution_by_products(matrix) == design.best


def test_the_twelve_factor_design_by_plain_products():
    matrix = frontier.known(12).matrix().astype(int)
    for length, largest in [(7, 0), (8, 256)]:
        sets = combinations(range(12), length)
        assert max(abs(matrix[:, s].prod(axis=1).sum()) for s in sets) == largest


@pytest.mark.parametrize("m", [-1, 4, 6, 9, 19, 10**6])
def test_nothing_is_known_where_the_paper_is_best_or_the_table_ends(m):
    assert frontier.known(m) is None


def test_a_size_outside_the_table():
    with pytest.raises(InputError, match="6 to 18"):
        frontier.entries([19])


def test_a_false_record_is_never_passed_on():
    record = replace(frontier.stored(10), best=Fraction(7))
    with pytest.raises(InternalError, match="best: the evidence gives 27/4"):
        frontier.checked(record)
    with pytest.raises(InternalError, match="stated resolution"):
        record.matrix()
