"""Exit codes and output when a script closes a stream, or the disk or the memory is full."""

import errno
import json
import os
import subprocess
import sys
from importlib.metadata import version

import pytest

from qfverify import InputError

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")


def shell(arguments, folder, **streams):
    command = ["sh", "-c", f'"$0" -m qfverify {arguments}', sys.executable]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run(command, cwd=folder, text=True, **streams)


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("design --factors 6 >&-", 0, ""),
        ("design --factors 6 >/dev/full", 2, "error: cannot write the output"),
        ("design --factors 1 2>/dev/full", 2, ""),
        ("design --factors 1 2>&-", 2, ""),
        ("design 2>/dev/full", 2, ""),
    ],
)
def test_a_lost_stream_is_no_crash(tmp_path, arguments, code, message):
    done = shell(arguments, tmp_path)
    assert (done.returncode, done.stdout) == (code, "")
    assert done.stderr.startswith(message)
    assert done.stderr.count("\n") == bool(message)


def test_notes_never_join_the_json(tmp_path):
    done = shell("design --factors 6 -o plan.csv --json 2>&-", tmp_path)
    assert json.loads(done.stdout)["designs"][0]["runs"] == "16"


@pytest.mark.parametrize(("factors", "stream", "code"), [(6, "stdout", 3), (1, "stderr", 2)])
def test_a_pipe_that_nobody_reads(tmp_path, factors, stream, code):
    reading, writing = os.pipe()
    os.close(reading)
    done = shell(f"design --factors {factors}", tmp_path, **{stream: writing})
    os.close(writing)
    assert done.returncode == code
    assert not done.stdout and not done.stderr


def test_a_file_in_place_of_the_output_folder(qfverify, tmp_path):
    (tmp_path / "plans").touch()
    assert "plans is not a folder" in qfverify("design", "--factors", 6, "-o", "plans/a.csv").err


def caused(error, cause):
    error.__cause__ = cause
    return error


@pytest.mark.parametrize(
    ("error", "code"),
    [
        (MemoryError(), 3),
        (OSError(errno.ENOMEM, "Cannot allocate memory"), 3),
        (RuntimeError("can't start new thread"), 3),
        (caused(OSError("no library"), OSError("failed to map segment from shared object")), 3),
        (caused(InputError("the workbook is damaged"), MemoryError()), 3),
        (InputError("no factor is named 'out of memory'"), 2),
        (RuntimeError("anything else"), 4),
    ],
)
def test_running_out_of_memory_is_nobodys_fault(qfverify, monkeypatch, error, code):
    def fail(*_):
        raise error

    monkeypatch.setattr("qfverify.search.frontier.table.entries", fail)
    run = qfverify("frontier")
    assert run.code == code
    assert run.err.startswith("out of memory") == (code == 3)


def test_the_version(qfverify):
    run = qfverify("--version")
    assert (run.code, run.out) == (0, f"qfverify {version('qfverify')}\n")
