"""The output folder of a run: at most one certificate, and only the reports that belong to it."""

from __future__ import annotations

import json
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING

from qfverify.checker import certificate as checker
from qfverify.checker.errors import Json, Malformed, Rejected
from qfverify.errors import InputError
from qfverify.files import check_folder, json_text, read_bytes, sole_writer, write_files

if TYPE_CHECKING:
    from qfverify.claims.certificate import Certificate

CERTIFICATE = "certificate.json"
HTML, MARKDOWN, LATEX = REPORTS = ("report.html", "report.md", "report.tex")
# What tells a report of qfverify, edited or not, from a user's own file of the same name.
MARKS = (b"SHA-256 of the certificate: ", " · qfverify</title>".encode())
LARGEST_REPORT = 200_000_000


def check_output(folder: Path, *, latex: bool = False) -> None:
    """Refuse what `write_folder` would, before the run."""
    check_folder(folder, CERTIFICATE, *(REPORTS if latex else (HTML, MARKDOWN)))


def write_folder(certificate: Certificate, folder: Path, *, latex: bool = False) -> list[Path]:
    """Write a certificate that the checker accepted, and the reports made from it."""
    written = certificate.json()
    data = json_text(written).encode()
    return write_run(folder, {CERTIFICATE: data} | _reports(written, data, latex))


def write_reports(
    certificate: Json, data: bytes, folder: Path, *, latex: bool = False
) -> list[Path]:
    """The reports of an accepted certificate whose file holds `data`."""
    contents = _reports(certificate, data, latex)
    with sole_writer(folder):
        earlier = _stored(folder / CERTIFICATE)
        if earlier != data and _is_certificate(earlier):
            contents = {CERTIFICATE: data} | contents
        return write_run(folder, contents, source=data)


def write_run(folder: Path, contents: Mapping[str, bytes], *, source: bytes = b"") -> list[Path]:
    """Write a run's files by name, and take away the certificate and reports of any other run.

    `source` is the run's certificate, where that is not among the files.
    """
    with sole_writer(folder):
        return _write_run(folder, contents, source)


def _write_run(folder: Path, contents: Mapping[str, bytes], source: bytes) -> list[Path]:
    earlier = _stored(folder / CERTIFICATE)
    current = contents.get(CERTIFICATE, source)
    digest = sha256(current).hexdigest().encode()
    reports = {name: _stored(folder / name) for name in REPORTS}
    stale = [
        name
        for name, data in reports.items()
        if name not in contents and any(mark in data for mark in MARKS) and digest not in data
    ]
    renewable = []
    if earlier != current and _is_certificate(earlier):
        renewable = _made_from(earlier, reports)
        if CERTIFICATE not in contents:
            stale.append(CERTIFICATE)
        elif _only_swept_less(earlier, current):
            renewable.append(CERTIFICATE)
    return write_files(folder, contents, stale=stale, renewable=renewable)


def _reports(written: Json, data: bytes, latex: bool) -> dict[str, bytes]:
    """They are made from the file alone, so that the same file always gives the same reports."""
    from qfverify.claims.certificate import Certificate
    from qfverify.report.content.report import Report
    from qfverify.report.render.html import html_report
    from qfverify.report.render.latex import latex_report
    from qfverify.report.render.markdown import markdown_report

    report = Report(Certificate.read(written), sha256(data).hexdigest())
    texts = {HTML: html_report(report), MARKDOWN: markdown_report(report)}
    if latex:
        texts[LATEX] = latex_report(report)
    return {name: text.encode() for name, text in texts.items()}


def _stored(path: Path) -> bytes:
    """What a file holds, or nothing: a file that cannot be read is never renewable."""
    try:
        return read_bytes(path, LARGEST_REPORT) if path.is_file() else b""
    except (InputError, OSError):
        return b""


def _is_certificate(data: bytes) -> bool:
    try:
        return bool(json.loads(data)["format"] == checker.FORMAT)
    except (ValueError, KeyError, TypeError, RecursionError):
        return False


def _made_from(data: bytes, reports: Mapping[str, bytes]) -> list[str]:
    """The reports that this certificate gives again, byte for byte."""
    digest = sha256(data).hexdigest().encode()
    if not any(digest in report for report in reports.values()):
        return []
    try:
        checker.check(certificate := checker.load(data))
        again = _reports(certificate, data, latex=bool(reports[LATEX]))
    except (Malformed, Rejected):
        return []
    return [name for name, report in again.items() if report == reports[name]]


def _only_swept_less(earlier: bytes, current: bytes) -> bool:
    """Whether the earlier certificate is the current one, but for a smaller `--max-n`."""
    old, new = json.loads(earlier), json.loads(current)
    try:
        if old["recorded"]["sweep"]["max_n"] >= new["recorded"]["sweep"]["max_n"]:
            return False
        for ours, theirs in zip([new, *new["claims"]], [old, *old["claims"]], strict=True):
            if "sweep" in ours["recorded"]:
                counts = ours["recorded"]["sweep"]
                counts.update({key: int(theirs["recorded"]["sweep"][key]) for key in counts})
    except (ValueError, KeyError, TypeError, OverflowError):
        return False
    return json_text(new).encode() == earlier
