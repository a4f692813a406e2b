"""The search that takes over where the prover stops, and the exact scope that it covers."""

from contextlib import suppress
from dataclasses import dataclass

from qfverify.checker.errors import TooLarge, TooMuchWork, Unevaluable
from qfverify.checker.kernel import work
from qfverify.checker.kernel.evaluate import truth
from qfverify.checker.statement import Statement
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import Member
from qfverify.claims.verdict import Sampled
from qfverify.effort import EFFORT
from qfverify.errors import InternalError
from qfverify.evidence.draws import DRAWN_N, Draws, TooLargeToTry, draw, measured_scope
from qfverify.evidence.enumeration import search_classes
from qfverify.prover.attempt import Attempt

CLASSES_N = 1000
DRAWS = 50
FOR_EACH_DRAW = 200_000  # units of work


@dataclass
class Findings:
    """`example` meets the assumption; without a `failure`, the statement was seen to hold there."""

    failure: Member | None
    least: bool
    example: Member | None
    sampled: Sampled


def search(
    known: Theory, statement: Statement, seed: int, example: Member | None, tried: Attempt
) -> Findings:
    """Goes on from what the prover `tried`. If that gave a failure, it looks for a smaller one."""
    max_n = tried.failure.n if tried.failure else CLASSES_N
    classes = search_classes(
        known, statement, statement.holds, range(tried.cleared_n + 1, max_n + 1)
    )
    failure = classes.failure or tried.failure
    draws = Draws()

    def holds(case: Member) -> bool | None:
        """None if the assumption is not met."""
        scope = measured_scope(known, case)
        try:
            with work.limited(FOR_EACH_DRAW):
                return truth(statement.conclusion, scope) if statement.applies(scope) else None
        except (TooLarge, TooMuchWork):
            raise TooLargeToTry from None
        except Unevaluable:
            return False

    if not failure:
        draws = draw(holds, statement.family, seed, DRAWS, DRAWN_N)
        if not (example := example or draws.example):
            sizes = range(1, max_n + 1)
            example = search_classes(known, statement, statement.is_idle, sizes).failure
        outcome = None
        with suppress(TooLargeToTry):
            outcome = example and holds(example)
        failure = draws.failure or (example if outcome is False else None)
        example = example if outcome else None
    if failure and failure.n <= classes.max_n:
        raise InternalError(f"the search passed the class of {failure}, where the statement fails")
    if classes.failure and holds(classes.failure):
        raise InternalError(f"the search and the automata disagree at {classes.failure}")
    automata_n = EFFORT[statement.family.fraction].automata_n
    scope = _scope(classes.max_n, draws, seed, example, failure, automata_n)
    sampled = Sampled(scope, seed, classes.max_n, draws.count, draws.met, draws.max_n)
    return Findings(failure, classes.failure is not None, example, sampled)


def _scope(
    covered: int,
    draws: Draws,
    seed: int,
    example: Member | None,
    failure: Member | None,
    automata_n: int,
) -> str:
    sentences = []
    if covered:
        sentences.append(
            f"No design with n <= {covered:,} fails: every frequency class was covered, with "
            "figures from the proved formulas."
        )
    if failure:
        return " ".join(sentences) or "No value of n was covered in full."
    sentences.append(
        f"None fails of {draws.count:,} designs drawn with n <= {draws.max_n:,} (seed {seed}) and "
        "measured by the automata"
        + f", or past n = {automata_n} by the proved formulas" * (draws.max_n > automata_n)
        + (f"; {draws.met:,} of them meet the assumption." if draws.met < draws.count else ".")
    )
    if draws.skipped:
        cause = "a number grew too large or the work too long"
        sentences.append(f"Another {draws.skipped:,} were skipped, as {cause}.")
    if not example:
        sentences.append("No design that was tried meets the assumption.")
    elif not draws.met:
        sentences.append(f"It holds at a design with n = {example.n:,} that meets it.")
    return " ".join(sentences)
