"""Ctrl-C. It ends a command wherever that is, except in the few steps that must be made whole.

Python alone does not see to that. A library may turn the KeyboardInterrupt into an error of its
own or drop it, and compiled code does not hear it. So the press is recorded, it is repeated until
the command gives way, and a command that cannot hear it is ended from outside.
"""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

REPEAT = 0.1  # seconds
# In repeats: how long compiled code is waited for, and how long a command may tidy up.
PATIENCE = 15
MOST_REPEATS = 300

_whole_step = threading.RLock()


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ctrl-C, and a request to terminate, wait for the end of this short step."""
    waiting: list[int] = []
    handlers = {}
    try:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                if signal.getsignal(number) is not None:  # or Python could not put it back
                    handlers[number] = signal.signal(number, lambda got, _: waiting.append(got))
        with _whole_step:
            yield
    finally:
        for number, handler in reversed(handlers.items()):
            signal.signal(number, handler)
        for got in waiting:
            signal.raise_signal(got)


class CtrlC:
    """Takes Ctrl-C for a whole process. `leave` must end that at once, from any thread."""

    def __init__(self, leave: Callable[[], None]) -> None:
        self.pressed = False
        self._leave = leave
        self._unheard = 0
        self._is_over = False

    def listen(self) -> None:
        if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:  # as in a script's background job
            return
        signal.signal(signal.SIGINT, self._hear)
        sys.unraisablehook = self._report_unraisable
        if os.name == "posix":
            reading, writing = os.pipe()
            os.set_blocking(writing, False)
            signal.set_wakeup_fd(writing, warn_on_full_buffer=False)
            with suppress(RuntimeError):  # no memory for a thread
                threading.Thread(target=self._insist, args=(reading,), daemon=True).start()

    def finish(self) -> None:
        """Leave if it was pressed. Otherwise the answer is given, and a press comes too late."""
        self._is_over = True
        if self.pressed:
            self._leave_whole()
        signal.signal(signal.SIGINT, signal.SIG_IGN)

    def _hear(self, *_: object) -> None:
        self.pressed = True
        self._unheard = 0
        if not (self._is_over or is_interruption(sys.exception())):  # tidying up must go on
            raise KeyboardInterrupt

    def _insist(self, signals: int) -> None:
        while os.read(signals, 1)[0] != signal.SIGINT:
            pass
        for _ in range(MOST_REPEATS):
            time.sleep(REPEAT)
            if self._is_over:
                return
            self._unheard += 1
            if self._unheard > PATIENCE:
                break
            with _whole_step:
                signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
        self._leave_whole()

    def _leave_whole(self) -> None:
        with _whole_step:
            self._leave()

    def _report_unraisable(self, failure: "sys.UnraisableHookArgs") -> None:
        if not self.pressed:
            sys.__unraisablehook__(failure)


def is_interruption(error: BaseException | None) -> bool:
    """Whether it is a KeyboardInterrupt, or arose from one."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None
