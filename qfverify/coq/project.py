"""The Coq project of a certificate, and what Coq says of it."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from queue import SimpleQueue

from qfverify.checker.errors import Json
from qfverify.coq.library import Progress, built_library, jobs, library_files, silent, with_listing
from qfverify.coq.session import Session
from qfverify.coq.theorems import (
    Theorem,
    assumptions_file,
    claims_file,
    requirements,
    roots_of,
    theorems_of,
    trees_file,
)
from qfverify.errors import InternalError

PROVING = "Proving in Coq"
NO_FRONTIER = "The frontier's designs and bounds have no theorems in Coq."


@dataclass(frozen=True)
class Project:
    """`left_out` says, by ID, why each other claim has no theorem."""

    theorems: list[Theorem]
    left_out: dict[str, str]

    @classmethod
    def of(cls, certificate: Json) -> "Project":
        return cls(*theorems_of(certificate))

    def files(self) -> dict[str, str]:
        own = {
            "Claims.v": claims_file(self.theorems, self.left_out),
            "Trees.v": trees_file(self.theorems),
            "Assumptions.v": assumptions_file(self.theorems),
        }
        return with_listing(library_files() | own)


def checked(project: Project, progress: Progress = silent) -> Project:
    """The project without the theorems that Coq does not accept. The rest have no axiom."""
    if not project.theorems:
        return project
    reasons: dict[str, str | None] = {}
    count = min(jobs(), len(project.theorems))
    with (
        built_library(roots_of(project.theorems), progress) as library,
        ThreadPoolExecutor(count) as pool,
        _sessions(library, requirements(project.theorems), count) as sessions,
    ):
        idle: SimpleQueue[Session] = SimpleQueue()
        for session in sessions:
            idle.put(session)

        def attempt(batch: list[Theorem]) -> None:
            session = idle.get()
            try:
                for theorem in batch:
                    reasons[theorem.id] = _failure(theorem, session)
                    progress(PROVING, len(reasons), len(project.theorems))
            finally:
                idle.put(session)

        progress(PROVING, 0, len(project.theorems))
        for finished in as_completed([pool.submit(attempt, x) for x in _batches(project.theorems)]):
            finished.result()
        progress("Asking Coq for axioms", 0, 0)
        list(pool.map(Session.require_no_axioms, sessions))
    failures = {x.id: reason for x in project.theorems if (reason := reasons[x.id])}
    theorems = [theorem for theorem in project.theorems if theorem.id not in failures]
    return Project(theorems, project.left_out | failures)


def _batches(theorems: list[Theorem]) -> list[list[Theorem]]:
    """Those that share lemmas go to one session, which proves them once. The largest first."""
    batches: dict[tuple[str, ...], list[Theorem]] = {}
    for theorem in theorems:
        lemmas = tuple(x.module for x in theorem.supports() if x.is_lemma)
        batches.setdefault(lemmas or (theorem.name,), []).append(theorem)
    return sorted(batches.values(), key=lambda x: -sum(len(y.body) for y in x[0].supports()))


@contextmanager
def _sessions(library: Path, required: str, count: int) -> Iterator[list[Session]]:
    """Closing them ends the proofs that are under way, as after Ctrl-C."""
    with ExitStack() as stack:
        yield [stack.enter_context(closing(Session(library, required))) for _ in range(count)]


def _failure(theorem: Theorem, session: Session) -> str | None:
    for name, proposition in theorem.parts():
        reason = session.failure(name, proposition)
        if reason is None:
            continue
        # No name of a claim has a prime.
        if proposition.opposite and not session.failure(f"{name}'", proposition.opposite):
            raise InternalError(
                f"{theorem.id}: the checker accepted this claim, but Coq proves the opposite:\n"
                + proposition.opposite.statement
            )
        return reason
    return None
