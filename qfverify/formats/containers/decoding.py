"""From bytes to numbered lines of text."""

import gzip
import io
import re
import zlib
from contextlib import suppress
from itertools import count

from qfverify.errors import InputError
from qfverify.files import marked_encoding
from qfverify.formats import limits
from qfverify.formats.grid import Line

_SAVE_AS = "save the design as CSV or xlsx"
_OTHER_FORMATS = (b"%PDF", b"{\\rtf", b"<?xml", b"<html", b"<table", b"<!DOCTYPE")
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f\x7f]")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_WINDOWS_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950"]


def unpacked(data: bytes) -> bytes:
    """The content of a gzip file, or the data as it is."""
    if data.startswith(b"\x1f\x8b"):
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
                data = file.read(limits.MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"the gzip file is damaged or cut short ({error})") from error
    limits.check(len(data), limits.MAX_BYTES, "bytes")
    return data


def decode(data: bytes) -> tuple[list[Line], list[str]]:
    """The lines of a text file, and notes on what had to be guessed."""
    if data.startswith(_OTHER_FORMATS):
        raise InputError(f"PDF, rich text, XML and web pages are not read; {_SAVE_AS}")
    notes = []
    declared = marked_encoding(data) or _unmarked_utf16(data)
    try:
        text = data.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        if declared not in (None, "utf-8-sig"):
            raise InputError(f"the {declared} text is damaged or cut short") from error
        text, encoding = _guess(data)
        notes.append(f"Not UTF-8: read as {encoding}. If names look wrong, save the file as UTF-8.")
    text, controls = _CONTROL.subn(" ", text)
    if controls > 2 + len(text) // 25 or "\0" * 64 in text:  # in other data, one byte in ten is
        raise InputError(f"this is not text, a workbook or an OApackage file; {_SAVE_AS}")
    if controls:
        notes.append(f"Read {controls} control character{'s' * (controls > 1)} as blank.")
    text = _COLOUR.sub("", text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    limits.check_size(text.count("\n") // 2, 1)  # every other line may be blank
    texts = text.split("\n")
    limits.check_size(len(texts) - texts.count(""), 1)
    return list(map(Line, count(1), texts)), notes


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) * 4 > len(data[:2000]):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guess(data: bytes) -> tuple[str, str]:
    """Text in a legacy encoding. No byte is dropped, so unlike levels stay unlike."""
    from charset_normalizer import from_bytes

    mixed = data.decode("utf-8-sig", "surrogateescape")
    stray = re.compile("[\udc80-\udcff]")
    # Western text has its few accented letters one by one, which is too little for a detector.
    if not re.search("[\udc80-\udcff]{3}", mixed):
        words = set(re.findall(rb"[\x80-\xff]{3,}", data))
        if all(not stray.search(word.decode("utf-8", "surrogateescape")) for word in words):
            table = {
                0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or b for b in range(128, 256)
            }
            return mixed.translate(table), "cp1252"
    cells = dict.fromkeys(re.split(rb"[,;\t\r\n]", data[: 2**20]))
    sample = b" ".join(cell for cell in cells if not cell.isascii())
    for match in from_bytes(sample, cp_isolation=_WINDOWS_PAGES):
        with suppress(UnicodeDecodeError):
            return data.decode(match.encoding), match.encoding
    return data.decode("latin-1"), "latin-1"
