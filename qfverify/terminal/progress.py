"""How far a run has come, on standard error: a bar on a terminal, a few plain lines elsewhere."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import TYPE_CHECKING, Any, TextIO, cast

from qfverify import stages
from qfverify.report.text import printable

if TYPE_CHECKING:
    from rich.progress import Progress

# In seconds: how long a run shows nothing, and a forecast worth a warning.
QUIET = 2
LONG_FORECAST = 600
# And the least and most time between plain lines.
FIRST_LINE = 15
LONGEST_GAP = 600


class RunProgress:
    """Once `reveal` is called, each stage is shown as it begins."""

    def __init__(self) -> None:
        self._lock = threading.RLock()  # a timer's thread calls `reveal`
        self._revealed = False
        self._closed = threading.Event()
        self._started = self._last_line = time.monotonic()
        self._bar: Progress | None = None
        self._stage = "Starting"
        self._total = 1
        self._began = 0.0
        self._next_line = 0.0
        self._baseline: tuple[float, int] | None = None

    def reveal(self) -> None:
        with self._lock, suppress(OSError):
            if self._closed.is_set():
                return
            self._revealed = True
            self._bar = _bar(self._stage) if sys.stderr.isatty() else None
            if self._bar is None:
                self.note(f"{self._stage} ...")

    def keep_showing(self) -> None:
        """Reveal the run, and then speak for any stage that is long silent."""
        self.reveal()
        while self._bar is None and not self._closed.wait(FIRST_LINE / 10):
            self.remind()

    def remind(self) -> None:
        with self._lock, suppress(OSError):
            now = time.monotonic()
            gap = min(max(FIRST_LINE, self._last_line - self._started), LONGEST_GAP)
            if now > self._last_line + 1.2 * gap and not self._closed.is_set():
                self.note(f"{self._stage}: still working after {duration(now - self._started)}")

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            self._revealed = False
            if self._bar:
                self._bar.stop()
                self._bar = None

    def note(self, text: str) -> None:
        with self._lock:
            self._last_line = time.monotonic()
            if self._bar:
                self._bar.console.print(printable(text), markup=False, emoji=False, soft_wrap=True)
            else:
                print(printable(text), file=sys.stderr, flush=True)

    def stage(self, name: str, done: int = 0, total: int = 0) -> None:
        with self._lock, suppress(OSError):
            is_new = name != self._stage
            self._stage = name
            if self._bar:
                _fill(self._bar, name, done, total)
            elif self._revealed and is_new:
                self.note(f"{name} ...")

    def count(self, name: str, done: int, total: int) -> None:
        """As `stage`, but without a terminal a long one says now and then how far it is."""
        now = time.monotonic()
        if name != self._stage:
            self._began = now
            self._next_line = now + FIRST_LINE
        self.stage(name, done, total)
        with self._lock, suppress(OSError):
            if self._revealed and not self._bar and total and now >= self._next_line:
                self.note(f"{name}: {done:,} of {total:,}")
                self._next_line = now + min(now - self._began, LONGEST_GAP)

    def start(self, done: int, total: int, seconds: float) -> None:
        if seconds >= LONG_FORECAST:
            self.note(f"This sweep will take about {duration(seconds)}. Ctrl-C stops it safely.")
        self.stage("Sweeping")
        self._total = total
        self._baseline = None
        self._began = time.monotonic()
        self._next_line = self._began + FIRST_LINE

    def update(self, done: int, n: int) -> None:
        now = time.monotonic()
        left = self._time_left(done, n, now)
        with self._lock:
            if self._bar:
                _fill(self._bar, f"Sweeping n = {n}", done, self._total, left)
            elif left and now >= self._next_line:
                self.note(f"Sweeping n = {n}: {100 * done // self._total}% done, {left}")
                self._next_line = now + min(now - self._began, LONGEST_GAP)

    def _time_left(self, done: int, n: int, now: float) -> str:
        # The pace is taken from n = 4 on, which leaves out the time spent compiling.
        if self._baseline is None or n <= 4:
            self._baseline = (now, done)
        since, done_then = self._baseline
        if not done_then < done < self._total:
            return ""
        return f"about {duration((now - since) * (self._total - done) / (done - done_then))} left"


class _Answer:
    """Standard output. The progress ends where the answer begins, so that the two never mix."""

    def __init__(self, progress: RunProgress) -> None:
        self.progress = progress
        self._stream = sys.stdout

    def write(self, text: str) -> int:
        self.progress.close()
        return self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def run_progress() -> Iterator[RunProgress]:
    """Every command runs within this. Inside one, it gives that command's progress."""
    if isinstance(sys.stdout, _Answer):
        yield sys.stdout.progress
        return
    progress = RunProgress()
    timer = threading.Timer(QUIET, progress.keep_showing)
    timer.daemon = True
    try:
        with redirect_stdout(cast(TextIO, _Answer(progress))), stages.told_to(progress.count):
            timer.start()
            yield progress
    finally:
        timer.cancel()
        progress.close()


def _bar(stage: str) -> "Progress | None":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn

    console = Console(stderr=True, highlight=False)
    if not console.is_interactive:
        return None
    columns = ("{task.description}", BarColumn(30), TaskProgressColumn(), "{task.fields[left]}")
    bar = Progress(*columns, console=console, transient=True, redirect_stdout=False)
    _fill(bar, stage, 0, 0)
    bar.start()
    return bar


def _fill(bar: "Progress", text: str, done: int, total: int, left: str = "") -> None:
    """With the total 0, the bar only pulses."""
    if bar.tasks and (bar.tasks[0].total or 0) != total:
        bar.remove_task(bar.task_ids[0])
    if not bar.tasks:
        bar.add_task(text, total=total or None, left=left)
    bar.update(bar.task_ids[0], description=text, completed=done, left=left)


def duration(seconds: float) -> str:
    """A rounded time, in the largest unit of which there are about two or more."""
    for unit, length in (("days", 86_400), ("hours", 3_600), ("minutes", 60), ("seconds", 1)):
        if seconds >= 1.5 * length:
            return f"{round(seconds / length):,} {unit}"
    return "1 second"
