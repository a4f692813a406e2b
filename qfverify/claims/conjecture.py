"""One statement put forward by a user, as text or as a Python function of a design."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations_with_replacement, product
from typing import TYPE_CHECKING

import numpy as np

from qfverify.checker.errors import Unevaluable
from qfverify.checker.kernel.evaluate import truth
from qfverify.checker.kernel.tree import Node
from qfverify.checker.theory.classes import class_of
from qfverify.checker.theory.codes import elements
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.gray import Z4
from qfverify.checker.theory.members import Member, members_of
from qfverify.claims.claim import Claim
from qfverify.claims.stating import designs_of, reader_of, stated
from qfverify.claims.verdict import Evidence, Sampled, Verdict
from qfverify.designs.codes import MAX_CELLS, MatrixTooLarge
from qfverify.effort import EFFORT
from qfverify.errors import InputError, brief
from qfverify.evidence.draws import TooLargeToTry, draw, measured_scope
from qfverify.prover.lemmas import ProvingTheory

if TYPE_CHECKING:
    from qfverify.designs.design import Design

Predicate = Callable[["Design"], object]
ID = "conjecture"
DRAWS = 200


def conjecture_claim(
    statement: str,
    assumptions: Sequence[str],
    family: str,
    fraction: int = 4,
    let: Sequence[str] = (),
) -> Claim:
    reader = reader_of(designs_of(family, fraction), let, assumptions)
    return stated(reader, statement, Claim(id=ID, family=family, fraction=fraction, statement=""))


def search_function(
    statement: str | Predicate,
    assume: str | Predicate,
    family: str,
    fraction: int = 4,
    *,
    max_n: int | None,
    search_n: int,
    seed: int,
    let: Sequence[str] = (),
) -> Verdict:
    """Nothing is known of a function, so it can only be tried."""
    ranging = designs_of(family, fraction)
    reader = reader_of(ranging, let, [assume] if isinstance(assume, str) else [])
    conclusion = reader.statement(statement).tree if isinstance(statement, str) else statement
    premise = reader.assumption.tree if isinstance(assume, str) else assume
    trial = _Trial(_test(conclusion, "statement"), _test(premise, "assumption"))
    max_n = min(max_n or EFFORT[fraction].every_n, search_n)
    failure = trial.first_failure(_every_design(max_n, ranging))
    least = bool(failure) and not trial.skipped
    scope = f"It was tried on every design with n <= {max_n}"
    if not failure and (sorted_n := min(EFFORT[fraction].sorted_n, search_n)) > max_n:
        failure = trial.first_failure(_sorted_designs(max_n + 1, sorted_n, ranging))
        scope += f", on one design of each frequency class with n <= {sorted_n}"
    if not failure:
        draws = draw(trial.holds, ranging, seed, DRAWS, search_n)
        failure = draws.failure
        scope += f", and on {draws.count:,} drawn with n <= {draws.max_n:,} (seed {seed})"
    claim = Claim(
        id=ID, family=family, fraction=fraction, assume=_label(assume), statement=_label(statement)
    )
    if failure:
        return Verdict(claim, "refuted", Evidence(method="search", least=least), failure)
    scope += f". None failed; the assumption was met {trial.met:,} times." if assume else "."
    if trial.skipped:
        scope += f" It skipped {trial.skipped:,} whose matrix is too large to build."
    obstacle = "a Python function can only be tried"
    evidence = Evidence(obstacle=obstacle, sampled=Sampled(scope, seed))
    return Verdict(claim, "checked" if trial.met else "undecided", evidence)


_Test = Callable[[Member, "Design"], bool]


class _Trial:
    def __init__(self, statement: _Test, assume: _Test) -> None:
        self.statement, self.assume = statement, assume
        self.met = self.skipped = 0

    def first_failure(self, members: Iterator[Member]) -> Member | None:
        for member in members:
            with suppress(TooLargeToTry):
                if self.holds(member) is False:
                    return member
        return None

    def holds(self, member: Member) -> bool | None:
        from qfverify.designs.design import member_design  # slow to import, and seldom needed

        design = member_design(member)
        try:
            outcome = self.statement(member, design) if self.assume(member, design) else None
        except Exception as error:
            if isinstance(error, MatrixTooLarge) and design.runs * design.factors > MAX_CELLS:
                self.skipped += 1
                raise TooLargeToTry from None
            error.add_note(f"The conjecture was being tried on {design!r}")
            raise
        self.met += outcome is not None
        return outcome


def _test(given: Node | Predicate, what: str) -> _Test:
    if not isinstance(given, Node):
        return lambda _, design: _ask(given, design)
    tree = given
    if tree.op == "exists":
        raise InputError("`exists` needs its assumption as text, not as a Python function")
    known = ProvingTheory()

    def test(member: Member, _: "Design") -> bool:
        try:
            return truth(tree, measured_scope(known, member))
        except Unevaluable as error:
            raise InputError(f"{what}: {error}") from None

    return test


def _ask(predicate: Predicate, design: "Design") -> bool:
    if not isinstance(answer := predicate(design), (bool, np.bool_)):
        raise InputError(f"{_label(predicate)} must return True or False, not {brief(answer)}")
    return bool(answer)


def _every_design(max_n: int, family: Family) -> Iterator[Member]:
    for n in range(1, max_n + 1):
        for vectors in product(product(Z4, repeat=n), repeat=family.columns):
            yield from members_of(vectors, family.name, family.fraction)


def _sorted_designs(least_n: int, most_n: int, family: Family) -> Iterator[Member]:
    """With its entries sorted, the first design of each class."""
    for n in range(least_n, most_n + 1):
        for entries in combinations_with_replacement(elements(family.columns), n):
            members = members_of(tuple(zip(*entries, strict=True)), family.name, family.fraction)
            first = {class_of(member): member for member in reversed(list(members))}
            yield from sorted(first.values(), key=Member.order)


def _label(given: str | Predicate) -> str:
    name = getattr(given, "__name__", "")
    return given if isinstance(given, str) else f"{name if name.isidentifier() else 'f'}(design)"
