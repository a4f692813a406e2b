"""Running pdflatex for the tests."""

import re
import shutil
import subprocess

import pytest


def compiled(source, folder):
    """The text of the document, in which nothing may run past the margin."""
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("pdflatex or pdftotext is not on the PATH")
    (folder / "report.tex").write_text(source, "utf-8")
    for command in ("pdflatex -no-shell-escape -halt-on-error report.tex", "pdftotext report.pdf"):
        subprocess.run(command.split(), cwd=folder, check=True, stdin=subprocess.DEVNULL)
    log = (folder / "report.log").read_text("latin-1")
    assert re.findall(r"Overfull.*|There were undefined.*", log) == []
    return " ".join((folder / "report.txt").read_text("utf-8").split())
