"""The sweep: every design of a fraction up to some n, halves too, measured on its real matrix."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import islice, product
from pathlib import Path
from typing import Protocol

from qfverify.checker.theory import gray
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.members import ADDED_COLUMNS
from qfverify.effort import EFFORT, LARGEST_N, effort_for
from qfverify.errors import InputError, InternalError
from qfverify.evidence import reference
from qfverify.evidence.checkpoint import Checkpoint, State, discard
from qfverify.evidence.chunks import Chunk, chunks, runs_in, vectors_to
from qfverify.evidence.observations import Observations
from qfverify.evidence.tally import Plan, Tally, combined, observations_of
from qfverify.evidence.workers import Task, Threads, Workers

# A sweep whose vectors have fewer entries than this is over too soon to need a checkpoint.
LONG_N = 7
CHUNKS_AHEAD = 4


class Progress(Protocol):
    def note(self, text: str) -> None: ...

    def stage(self, name: str, done: int = 0, total: int = 0) -> None: ...

    def start(self, done: int, total: int, seconds: float) -> None:
        """Called once before the work, which is counted in runs, with a forecast of its time."""

    def update(self, done: int, n: int) -> None: ...


class Silent:
    def stage(self, name: str, done: int = 0, total: int = 0) -> None:
        pass

    def note(self, text: str) -> None:
        pass

    def start(self, done: int, total: int, seconds: float) -> None:
        pass

    def update(self, done: int, n: int) -> None:
        pass


def sweep(
    max_n: int | None = None,
    *,
    fraction: int = 4,
    halves: bool = True,
    subsets: bool = False,
    steps: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    checkpoint: Path | None = None,
    progress: Progress | None = None,
    keep_checkpoint: bool = False,
    compiled: bool = False,
) -> Observations:
    """Measure every design with n <= `max_n`. The result does not depend on how the work is run.

    Without `max_n`, it goes as far as EFFORT says. A quarter fraction's halves cost little, and
    are swept whatever `halves` is. Only quarter fractions have `subsets` and `steps`.

    A long sweep saves to and resumes from `checkpoint`, which must record the same things.
    With `keep_checkpoint` the file outlasts the sweep, until the caller has stored the results and
    calls `finished`. Small sweeps skip Numba's start-up, unless `compiled` is set.
    """
    check_options(max_n, jobs, scheduler, fraction=fraction, halves=halves)
    plan = _plan(max_n, fraction, halves)._replace(subsets=subsets, steps=steps)
    if (subsets or steps) and not Family(fraction=fraction).by_induction:
        raise InputError("claims about sets of columns and steps are for quarter fractions only")
    if sorted(gray.GRAY) != sorted(product((1, -1), repeat=2)):
        raise InternalError(f"the Gray map {gray.GRAY} does not give each pair of levels once")
    progress = progress or Silent()
    task = Task(plan, compiled or plan.c * plan.max_n > reference.LARGEST_N)
    file = None
    if checkpoint is not None and _is_long(max_n, fraction):
        levels = [list(pair) for pair in gray.GRAY]
        run = {"subsets": subsets, "steps": steps, "gray": levels}
        run |= {"fraction": fraction, "halves": plan.halves_max_n > 0}
        file = Checkpoint(checkpoint, run, progress.note)
    state = file.load() if file else State(0, {})
    total = vectors_to(plan.max_n, plan.c)
    if file and state.vectors:
        done = min(state.vectors, total)
        progress.note(f"Resuming from {file.path}: {done:,} of {total:,} vectors are done.")
    if state.vectors < total:
        with closing(_workers(jobs, scheduler, progress)) as workers:
            state = _complete(state, task, workers, file, progress)
    observations = observations_of(state.tally, plan)
    if file and keep_checkpoint:
        file.save(state)
    else:
        finished(checkpoint, max_n, fraction)
    return observations


def finished(checkpoint: Path | None, max_n: int | None, fraction: int = 4) -> None:
    """Remove the checkpoint that a successful sweep to `max_n` used, if it used one."""
    if checkpoint is not None and max_n is not None and _is_long(max_n, fraction):
        discard(checkpoint, vectors_to(max_n, ADDED_COLUMNS[fraction]))


def check_options(
    max_n: int | None,
    jobs: int | None = None,
    scheduler: str | None = None,
    *,
    fraction: int = 4,
    halves: bool = True,
) -> None:
    limit = effort_for(fraction, "--fraction").most_swept
    largest = limit.halves if halves else limit.whole
    if max_n is not None and (type(max_n) is not int or not 1 <= max_n <= largest):
        scope = f" with --fraction {fraction}" * (largest < LARGEST_N)
        if largest < limit.whole:
            scope += f", or to {limit.whole} if no claim is about halves"
        raise InputError(f"--max-n must be a whole number from 1 to {largest}{scope}")
    if jobs is not None and (type(jobs) is not int or jobs < 1):
        raise InputError("--jobs must be a whole number, 1 or more; leave it out to use every core")
    if jobs is not None and scheduler is not None:
        raise InputError("give --jobs or --scheduler, not both: a cluster uses all its workers")


def _plan(max_n: int | None, fraction: int, halves: bool) -> Plan:
    plan = Plan(*(EFFORT[fraction].swept if max_n is None else (max_n, max_n)), fraction)
    return plan if halves or EFFORT[fraction].free_halves else plan._replace(halves_max_n=0)


def _is_long(max_n: int | None, fraction: int) -> bool:
    return max_n is not None and ADDED_COLUMNS[fraction] * max_n >= LONG_N


def _workers(jobs: int | None, scheduler: str | None, progress: Progress) -> Workers:
    if scheduler is None:
        return Threads(jobs)
    from qfverify.evidence.cluster import Cluster

    return Cluster(scheduler, progress.note)


def _complete(
    state: State, task: Task, workers: Workers, file: Checkpoint | None, progress: Progress
) -> State:
    max_n, c = task.plan.max_n, task.plan.c
    done, total = runs_in(state.vectors, c), runs_in(vectors_to(max_n, c), c)
    pace = EFFORT[task.plan.fraction].runs_a_second * workers.count()
    progress.start(done, total, (total - done) / pace)
    try:
        for chunk, tally in _in_order(task, chunks(max_n, state.vectors, c), workers):
            # One assignment, so that an interrupt finds a chunk either counted or not.
            state = State(vectors_to(chunk.n - 1, c) + chunk.stop, combined(state.tally, tally))
            progress.update(runs_in(state.vectors, c), chunk.n)
            if file:
                file.save_if_due(state)
    except (KeyboardInterrupt, InputError, MemoryError, OSError):
        if file and state.vectors and file.save(state):
            progress.note(f"Progress is saved in {file.path}. Run the same command to resume.")
        raise
    return state


def _in_order(task: Task, todo: Iterator[Chunk], workers: Workers) -> Iterator[tuple[Chunk, Tally]]:
    """Taken in order, the chunks that are done are always the first so many."""
    started: deque[tuple[Chunk, Callable[[], Tally]]] = deque()
    while True:
        room = max(0, CHUNKS_AHEAD * workers.count() - len(started))
        started.extend((chunk, workers.submit(task, chunk)) for chunk in islice(todo, room))
        if not started:
            return
        chunk, wait = started.popleft()
        yield chunk, wait()
