import oracle
import pytest

from qfverify.checker.statement import Statement
from qfverify.checker.theory.members import Member
from qfverify.prover.attempt import attempt
from qfverify.prover.lemmas import ProvingTheory


@pytest.fixture(scope="module")
def settle():
    known = ProvingTheory()

    def run(text, work=10**6, **keys):
        statement = Statement.of({"statement": text} | keys)
        return attempt(known, statement, statement.holds, work)

    return run


@pytest.mark.parametrize(
    "text",
    [
        "resolution // 1 == strength + 1",
        "0 <= resolution % 1 < 1",
        "runs >= factors",
        "runs % 4 == 0",
        "words() > f1 + f3",
        "words() % 2 == 1",
        "words() % 3 == 0 and runs % 15 in (1, 4) and runs // 3 * 3 < runs",
        "words() * rho**2 <= 3",
        "resolution <= 2*factors/3 + 1",
        "resolution != 4.3",
        "n % 6 != 3 or n % 2 == 1 and n % 3 == 0",
        "not min_aberration or resolution > 4*n/3 or n == 1",
        "rho != 0.001",
    ],
)
def test_true_statements_are_proved(settle, text):
    assert settle(text).proof is not None


@pytest.mark.parametrize(
    ("text", "frequencies"),
    [
        ("n < 100", (100, 0, 0, 0)),
        ("(f0, f1, f2, f3) != (17, 23, 5, 2)", (17, 23, 5, 2)),
        ("n % 97 != 3 or n % 89 != 5", (6502, 0, 0, 0)),
        ("rho > 1/1000", (0, 20, 0, 0)),
        ("rho > 2**-300", (0, 600, 0, 0)),
        ("runs < 10**60", (100, 0, 0, 0)),
        ("resolution < 100", (0, 49, 25, 0)),
        ("not max_projectivity or f3 < 40", (0, 0, 0, 40)),
        ("1/rho % 3 != 1 or f1 + f3 < 7", (0, 8, 0, 0)),
        ("resolution % 1 < 0.999", (0, 20, 0, 0)),
        ("f1 // 7 + f2 // 11 != 9 or f2 < 12", (0, 56, 12, 0)),
    ],
)
def test_the_least_counterexample_is_found_at_any_size(settle, text, frequencies):
    result = settle(text)
    assert result.failure.v == tuple(z for z in range(4) for _ in range(frequencies[z]))
    assert result.least


def test_thin_slabs_do_not_make_the_search_creep(settle):
    text = "(f1 + f3)//3 == f1 and 5*(f1 + k1)//12 == (3*f2 + 2*f0)//2 and strength % 4 == 0"
    result = settle(f"not ({text})")
    assert (result.failure.v, None) == oracle.first_case(text, "full", 12)


def test_z3_finds_the_points_that_branching_passes_by(settle):
    text = "(11*f1 + 7*f3 + 10*f0) % 12 == 6 and strength % 7 == 3"
    result = settle(f"not ({text})")
    assert result.least
    assert (result.failure.v, None) == oracle.first_case(text, "full", 8)


def test_the_least_branching_column_is_found(settle):
    result = settle("f1 + f2 < 12 or branch in ('v', 1)", family="half")
    assert result.failure == Member(((1,) * 11 + (2,),), 25)


@pytest.mark.parametrize(
    ("text", "obstacle"),
    [
        ("f1 * f1 != 2 * f2 * f2 or f2 == 0", "a product of varying quantities"),
        ("f1 / n + f2 / n <= 1", "divides by a varying quantity"),
        ("3**n > 0", "`3**n` is not a power of 2"),
        ("n < 10**6", "past the limit of n = 100,000"),
    ],
)
def test_what_stops_the_prover_is_named(settle, text, obstacle):
    result = settle(text)
    assert (result.proof, result.failure) == (None, None)
    assert obstacle in result.obstacle


def test_a_witness_after_a_gap_is_not_called_least(settle):
    result = settle("n < 50 and (n < 20 or 3**f1 != 77)")
    assert len(result.failure.v) == 50
    assert not result.least


def test_running_out_of_work_is_no_proof(settle):
    result = settle("resolution <= 2*factors/3 + 1", work=50)
    assert result.proof is None
    assert "work limit" in result.obstacle
