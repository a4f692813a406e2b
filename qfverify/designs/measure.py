"""The profile of a real matrix, from the definitions alone."""

from qfverify.designs import absent_runs, transform
from qfverify.designs.codes import Matrix
from qfverify.designs.profile import Profile
from qfverify.errors import InputError


def profile_of(matrix: Matrix) -> Profile:
    """Every word and the projectivity of a matrix of -1 and 1, with no work limit."""
    runs, factors = matrix.shape
    if factors > transform.MAX_FACTORS:
        raise InputError(
            f"every word can be counted for up to {transform.MAX_FACTORS} factors, not {factors}"
        )
    gap = absent_runs.smallest_gap(matrix)
    projectivity = factors if gap is None else len(gap.columns) - 1
    return Profile(
        runs, factors, transform.words(transform.j_characteristics(matrix)), projectivity
    )
