import io
import sys
from types import SimpleNamespace

import pytest

from qfverify.evidence import workers
from qfverify.evidence.sweep import sweep
from qfverify.terminal import progress as shown
from qfverify.terminal.progress import duration, run_progress


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now)
    monkeypatch.setattr(shown, "time", clock)
    monkeypatch.setattr(shown, "FIRST_LINE", 15)
    return clock


def test_a_short_piped_run_prints_nothing(capsys, clock):
    with run_progress() as progress:
        sweep(3, progress=progress)
    assert capsys.readouterr() == ("", "")


def test_a_long_piped_run_prints_a_few_lines_with_the_time_left(capsys, clock):
    with run_progress() as progress:
        progress.start(0, 3600, 0)
        for clock.now in range(3601):
            progress.update(clock.now, 10)
    out, err = capsys.readouterr()
    assert out == ""
    assert 5 <= len(err.splitlines()) <= 12
    assert "Sweeping n = 10: 13% done, about 52 minutes left\n" in err


def test_a_run_that_is_not_short_names_each_stage_once(qfverify, monkeypatch):
    monkeypatch.setattr(
        shown.threading.Timer, "start", lambda timer: timer.function.__self__.reveal()
    )
    run = qfverify("verify", "theorem-2", "--max-n", 2, "--json")
    assert run.json["claims"]
    assert [line.split()[0] for line in run.err.splitlines()] == [
        *("Starting", "Sweeping", "Trying", "Proving", "Checking", "Writing")
    ]


def test_a_run_of_hours_says_so_before_any_work(capsys, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(workers.Threads, "submit", interrupt)
    with pytest.raises(KeyboardInterrupt), run_progress() as progress:
        sweep(11, jobs=1, progress=progress)
    assert "hours" in capsys.readouterr().err


def test_a_terminal_gets_a_bar_and_its_cursor_back(monkeypatch, clock):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setenv("TERM", "xterm")
    with run_progress() as progress:
        progress.reveal()
        progress.note("[bold]x\x1b[2J :smile:")
        progress.start(0, 100, 0)
        for clock.now in (0, 25):
            progress.update(clock.now, 8)
    text = terminal.getvalue()
    assert "[bold]x\\x1b[2J :smile:" in text
    assert all(part in text for part in ("Sweeping n = 8", "25%", "about 75 seconds left"))
    assert text.rindex("\x1b[?25h") > text.rindex("\x1b[?25l")


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0.2, "1 second"), (89, "89 seconds"), (90, "2 minutes"), (7200, "2 hours"), (1e6, "12 days")],
)
def test_durations(seconds, text):
    assert duration(seconds) == text


@pytest.mark.parametrize(
    ("command", "stage"),
    [
        ("analyze --v 112", "Measuring"),
        ("design --factors 6 -o plan.xlsx", "Writing the workbook"),
        ("frontier --factors 6", "Checking the designs and the bounds"),
    ],
)
def test_every_command_shows_its_stages(qfverify, monkeypatch, command, stage):
    monkeypatch.setattr(shown.threading.Timer, "start", lambda x: x.function.__self__.reveal())
    run = qfverify(*command.split(), "--json")
    assert run.json
    assert f"{stage} ...\n" in run.err


def test_a_silent_stage_is_spoken_for_until_the_answer_begins(capsys, clock):
    with run_progress() as progress:
        progress.stage("Deriving")
        for clock.now in range(200):
            progress.remind()
        print("the answer")
        clock.now = 10_000
        progress.remind()
    times = ("19 seconds", "42 seconds", "2 minutes")
    assert capsys.readouterr().err == "".join(f"Deriving: still working after {x}\n" for x in times)
