"""Two writers at once, and a full disk."""

import errno
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier, BrokenBarrierError

import pytest

from qfverify import files


@pytest.mark.parametrize("can_lock", [True, False])
def test_two_writers_lose_nothing(tmp_path, monkeypatch, can_lock):
    """Each waits for the other just before it takes a name, which is the worst moment."""
    together, link = Barrier(2, timeout=0.2), os.link

    def late_link(*paths):
        with suppress(BrokenBarrierError):
            together.wait()
        link(*paths)

    monkeypatch.setattr(os, "link", late_link)
    if not can_lock:
        monkeypatch.setattr(files, "_lock", lambda _: None)
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda x: files.write_files(tmp_path, {"a": x, "b": x}), "12"))
    held = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert sorted(name[0] + text for name, text in held.items()) == ["a1", "a2", "b1", "b2"]
    if can_lock:
        assert held["a"] == held["b"]


@pytest.mark.parametrize(
    "command",
    [
        "design --factors 6 -o new/plan.xlsx",
        "design --factors 6 -o new/plan.csv --run-sheet",
        "analyze --v 1 --out new/page",
        "frontier --factors 6 --out new",
    ],
)
def test_a_full_disk_leaves_nothing(qfverify, tmp_path, monkeypatch, command):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "no temporary files"))
    run = qfverify(*command.split())
    assert run.code == 2
    assert run.err.startswith("error: cannot write new/")
    assert not list(tmp_path.iterdir())
