"""How much work each fraction is given. More added columns mean many more cases.

Work is counted in the units of the prover and the checker, and never timed.
"""

from typing import NamedTuple

from qfverify.errors import InputError, brief

LARGEST_N = 12


class Reach(NamedTuple):
    """The largest n of a sweep or a list: for whole designs, and for halves."""

    whole: int
    halves: int


class Effort(NamedTuple):
    swept: Reach  # by default
    most_swept: Reach  # time sets it; but the halves of eighths have a million kinds at n = 5
    listed: Reach  # by `list`: up to 160,000 classes, which take some minutes
    runs_a_second: int  # on one core, for the forecast only (docs/performance.md)
    statement_n: int | None  # the sweep before one conjecture, if it is not the default
    formula_n: int  # and before a derived formula
    every_n: int  # a Python function is tried on every design up to here
    sorted_n: int  # and on one design of each class up to here
    proof_work: int
    optimum_work: int  # to find and prove the table of one optimum
    closing_work: int  # to close one case that has products
    passing_work: int = 0  # to find, unasked, where a refuted statement does hold
    free_halves: bool = False  # whether halves cost so little that every sweep has them
    sorts_witnesses: bool = False  # whether a witness is the first of its n, too
    confirmed: int = 1500  # kinds of design on which a run holds the formulas against the sweep
    automata_n: int = 7000  # a drawn design that is larger takes its figures from the formulas


EFFORT = {
    4: Effort(
        swept=Reach(6, 6),
        most_swept=Reach(LARGEST_N, LARGEST_N),
        listed=Reach(100, 100),
        runs_a_second=400_000_000,
        statement_n=4,
        formula_n=4,
        every_n=4,
        sorted_n=8,
        proof_work=2_000_000,
        optimum_work=8_000_000,
        closing_work=200_000,
        passing_work=40_000,
        free_halves=True,
        sorts_witnesses=True,
    ),
    8: Effort(
        swept=Reach(4, 3),
        most_swept=Reach(5, 4),
        listed=Reach(11, 8),
        runs_a_second=10_000_000,
        statement_n=None,
        formula_n=2,
        every_n=1,
        sorted_n=2,
        proof_work=12_000_000,
        optimum_work=30_000_000,
        closing_work=1_500_000,
    ),
    16: Effort(
        swept=Reach(4, 3),
        most_swept=Reach(6, 6),
        listed=Reach(16, 11),
        runs_a_second=20_000_000,
        statement_n=None,
        formula_n=2,
        every_n=2,
        sorted_n=3,
        proof_work=6_000_000,
        optimum_work=30_000_000,
        closing_work=1_500_000,
    ),
    32: Effort(
        swept=Reach(2, 1),
        most_swept=Reach(2, 2),
        listed=Reach(3, 2),
        runs_a_second=2_000_000,
        statement_n=None,
        formula_n=1,
        every_n=1,
        sorted_n=1,
        proof_work=3_000_000,
        optimum_work=0,
        closing_work=500_000,
        automata_n=2,
        confirmed=200,
    ),
    64: Effort(
        swept=Reach(2, 1),
        most_swept=Reach(2, 2),
        listed=Reach(4, 3),
        runs_a_second=4_000_000,
        statement_n=None,
        formula_n=1,
        every_n=1,
        sorted_n=2,
        proof_work=3_000_000,
        optimum_work=0,
        closing_work=500_000,
        automata_n=2,
        confirmed=200,
    ),
}
FRACTIONS = ", ".join(map(str, list(EFFORT)[:-1])) + f" or {max(EFFORT)}"


def effort_for(fraction: object, what: str = "the fraction") -> Effort:
    """Of a fraction as a user gave it."""
    if type(fraction) is not int or fraction not in EFFORT:
        raise InputError(f"{what} must be {FRACTIONS}, not {brief(fraction)}")
    return EFFORT[fraction]
