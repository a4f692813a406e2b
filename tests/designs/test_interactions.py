import random
from math import comb

import naive
import numpy as np
import pytest

from qfverify import Design, WorkLimitError
from qfverify.designs import letters, rank
from qfverify.designs.design import regular_design
from qfverify.designs.hadamard import Array
from qfverify.designs.work_limit import WORK_LIMIT, Budget


def counts(design):
    return design.estimable_interactions, design.clear_interactions


@pytest.mark.parametrize(
    ("generators", "clear"),
    [
        ("F=BCDE G=ACDE H=ABDE J=ABCE", 8),  # the minimum aberration 2^(9-4)
        ("F=ABC G=ABD H=ACD J=BCDE", 15),  # its rival, with the most clear interactions
        ("G=ABE H=AEF J=BDE K=CEF L=ABCD M=ACDE N=ABCEF", 20),  # the minimum aberration 2^(13-7)
        ("D=AB E=AC F=BC G=ABC", 0),
        ("E=ABCD", 10),
    ],
)
def test_the_textbooks_designs(generators, clear):
    design = Design.from_generator(generators)
    assert counts(design) == naive.interactions(design.to_numpy().tolist())
    assert design.clear_interactions == clear


@pytest.mark.parametrize("seed", range(60))
def test_any_matrix_agrees_with_naive_ranks(seed):
    rng = np.random.default_rng(seed)
    if seed % 3:
        whole = Array(int(rng.choice([12, 20])), seed % 2, seed % 4 > 1).matrix()
        matrix = whole[:, rng.permutation(whole.shape[1])[: rng.integers(2, 12)]]
    else:
        matrix = rng.choice([-1, 1], (rng.integers(1, 50), rng.integers(1, 13)))
    if seed % 5 == 0:
        matrix = np.vstack([matrix, matrix[:3], -matrix[:4]])
    assert counts(Design.from_numpy(matrix)) == naive.interactions(matrix.tolist())


@pytest.mark.parametrize("seed", range(150))
def test_a_code_agrees_with_its_matrix(seed):
    rng = random.Random(seed)
    v1, v2, v3 = ([rng.choice([0, 0, 1, 2, 3]) for _ in range(3 + seed % 3)] for _ in range(3))
    if seed % 4 == 0:
        design = Design.from_generator(np.column_stack([v1, np.eye(len(v1), dtype=int), v2, v3]))
    elif seed % 4 == 1:
        design = Design.from_vector(v1)
    else:
        design = Design.from_vectors(v1, v2, None, rng.choice([None, 1, 4, 7]))
    column = rng.randint(1, design.factors)
    if seed % 5 < 3 and design.to_numpy()[:, column - 1].min() < 0:
        design = design.half(column)
    assert counts(design) == counts(Design.from_numpy(design.to_numpy()))


def test_a_code_too_large_to_build():
    # Each of the columns 3 and 4 repeats one of 1 and 2, which leaves a full factorial.
    design = Design.from_vector([1] + [0] * 999)
    assert counts(design) == (comb(2000, 2), comb(1998, 2))


def test_a_prime_that_divides_a_minor_does_not_lower_the_rank():
    prime = next(rank._primes())
    assert rank.gram_rank(np.array([[1, 0], [0, prime]]), Budget(WORK_LIMIT)) == 2


def test_past_the_work_limit_there_is_no_count():
    design = Design.from_numpy(Array(20).matrix(), work_limit=1000)
    analysis = design.analyze()
    assert (analysis.estimable_interactions, analysis.clear_interactions) == (None, None)
    with pytest.raises(WorkLimitError, match="work limit"):
        counts(design)


@pytest.mark.parametrize("seed", range(25))
def test_generators_give_the_figures_of_their_matrix(seed):
    rng = np.random.default_rng(seed)
    points = rng.integers(0, 2, (rng.integers(2, 6), rng.integers(2, 11)))
    full = (np.arange(2 ** len(points))[:, None] >> np.arange(len(points))) & 1
    generators = letters.generators_of((-1) ** (full @ points) * rng.choice([-1, 1], len(points.T)))
    design = regular_design(generators)
    ours, theirs = design.analyze(), Design.from_numpy(design.to_numpy(), design.names).analyze()
    assert vars(ours) | {"gap": None} == vars(theirs) | {"gap": None}
    if ours.gap:
        shown = design.to_numpy()[:, np.array(ours.gap.columns) - 1].tolist()
        assert list(ours.gap.levels) not in shown
        assert len(ours.gap.columns) == design.projectivity + 1
