"""Runs the examples of the README and the manual, and follows their links.

In a `console` block, `$ qfverify ...` is run and `$ cat > FILE <<'END'` writes a file. A line
`...` stands for any lines. `pycon` blocks are doctests. Each page has a folder of its own.
"""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer

from qfverify import cli
from qfverify.cli.program import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMANDS = typer.main.get_command(app).commands
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def run_console(block, qfverify):
    for command, output in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
        if written := re.fullmatch(r"cat > (\S+) <<'END'", command):
            Path(written[1]).write_text(output.removesuffix("END\n"), "utf-8")
            continue
        program, *arguments = shlex.split(command.replace("\\\n", ""))
        assert program == "qfverify", command
        run = qfverify(*arguments)
        assert run.code != cli.INTERNAL_ERROR, run.err
        lines = output.splitlines(keepends=True)
        pattern = "".join(r"(?:.*\n)*" if x == "...\n" else re.escape(x) for x in lines)
        assert re.fullmatch(pattern, run.err + run.out), f"$ {command}\n{run.err}{run.out}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_are_real(page, qfverify, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    names = {}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "console":
            run_console(block, qfverify)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            report = []
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            runner.run(test, out=report.append, clear_globs=False)
            assert not report, "".join(report)
            names = test.globs


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_resolve(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text("utf-8")))
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def flags_of(command):
    return {flag for option in command.params for flag in option.opts + option.secondary_opts}


def test_the_page_of_commands_has_exactly_the_commands():
    page = (ROOT / "docs/commands.md").read_text("utf-8")
    first_cells = "".join(re.findall(r"^\| `[^|]*", page, re.M))
    assert set(re.findall(r"`(\w+)`", first_cells)) == set(COMMANDS)


def test_help_explains_every_option():
    """The manual leaves the options to `--help`."""
    options = [option for command in COMMANDS.values() for option in command.params]
    assert [option.name for option in options if not option.help] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_flags_that_a_page_names_exist(page):
    flags = {"--help", "--version"}.union(*map(flags_of, COMMANDS.values()))
    spans = re.findall(r"`([^`\n]*)`", BLOCK.sub("", page.read_text("utf-8")))
    ours = [span for span in spans if span.startswith(("--", "qfverify ", *COMMANDS))]
    assert set(re.findall(r"--[a-z-]+", " ".join(ours))) <= flags
