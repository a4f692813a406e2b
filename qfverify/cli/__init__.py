"""The command line: parse, call, print. Commands import what is heavy only when they run.

This module imports next to nothing, so that Ctrl-C is caught from the first moment.
"""

import os
import sys

BAD_INPUT, NOT_SETTLED, INTERNAL_ERROR = 2, 3, 4


def run(arguments: list[str]) -> int:
    """Run one command in this process, and give its exit code."""
    from qfverify.cli import program

    return program.run(arguments)


def main() -> None:
    try:
        from qfverify.interrupts import CtrlC

        ctrl_c = CtrlC(leave_interrupted)
        ctrl_c.listen()
        try:
            from qfverify.cli import program

            code = program.run_process(lambda: ctrl_c.pressed)
        finally:
            ctrl_c.finish()
    except KeyboardInterrupt:
        leave_interrupted()
    sys.exit(code)


def leave_interrupted() -> None:
    """End at once: Python's own exit would wait for threads that may be compiling."""
    try:
        show_cursor = b"\x1b[?25h" if os.isatty(2) and "rich.progress" in sys.modules else b""
        if sys.__stderr__:  # if it was closed, its number may now be a file's
            os.write(2, show_cursor + b"interrupted\n")
    finally:
        os._exit(NOT_SETTLED)
