"""Ctrl-C exits 3, with no traceback and no file left over, wherever the command is."""

import os
import signal
import subprocess
import sys

import pytest

from qfverify import files
from qfverify.evidence import sweep, workers

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends signals")

PROGRAM = """
import hashlib, os, runpy, signal, sys, threading, time
signal.signal(signal.SIGINT, signal.default_int_handler)

def press():
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(60)

def wrapped():
    try:
        press()
    except KeyboardInterrupt:
        pass
    raise SystemError("a library's own error")

def dropped():
    class Finalized:
        __del__ = lambda self: press()
    Finalized()
    time.sleep(60)

def unheard():
    sys.modules["qfverify.interrupts"].PATIENCE = 2
    threading.Timer(0.05, press).start()
    hashlib.pbkdf2_hmac("sha256", b"", b"", 2**31 - 1)

def twice():
    try:
        press()
    finally:
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(0.01)
        os.write(1, b"tidied")

class Importer:
    def find_spec(self, name, *_):
        if name == module:
            globals()[event]()

_, module, event = sys.argv
sys.meta_path.insert(0, Importer())
sys.argv[1:] = ["frontier"]
runpy.run_module("qfverify", run_name="__main__")
"""
COMMAND = "qfverify.search.frontier.table"


@pytest.mark.parametrize(
    ("module", "event"),
    [
        ("qfverify.interrupts", "press"),
        *(("typer", event) for event in ("press", "wrapped", "dropped", "unheard", "twice")),
        (COMMAND, "wrapped"),
    ],
)
def test_whatever_becomes_of_the_interrupt(module, event):
    command = [sys.executable, "-c", PROGRAM, module, event]
    done = subprocess.run(command, capture_output=True, text=True, timeout=50)
    assert (done.returncode, done.stderr) == (3, "interrupted\n")
    assert done.stdout == "tidied" * (event == "twice")


def test_files_are_written_together(tmp_path, monkeypatch):
    (tmp_path / "a").write_text("earlier")
    monkeypatch.setattr(files, "_note", lambda _: signal.raise_signal(signal.SIGINT))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            files.write_files(tmp_path, {"a": "1", "b": "2"})
    finally:
        signal.signal(signal.SIGINT, handler)
    held = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert held == {"a": "1", "b": "2", "a.old-1": "earlier"}


@pytest.mark.parametrize("flags", [[], ["--out", "out"]])
def test_a_long_conjecture_resumes(qfverify, tmp_path, monkeypatch, flags):
    monkeypatch.setattr(sweep, "LONG_N", 3)
    measure = workers.Task.measure

    def interrupted(task, chunk):
        if chunk.n == 3:
            raise KeyboardInterrupt
        return measure(task, chunk)

    command = ["conjecture", "n < 3", "--max-n", 3, *flags]
    with monkeypatch.context() as patch:
        patch.setattr(workers.Task, "measure", interrupted)
        assert qfverify(*command).code == 3
    assert len(list(tmp_path.rglob("*checkpoint.json"))) == 1
    resumed = qfverify(*command)
    assert resumed.code == 1
    assert "20 of 84 vectors are done" in resumed.err
    assert not list(tmp_path.rglob("*checkpoint.json"))
