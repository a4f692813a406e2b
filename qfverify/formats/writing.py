"""Writing a design's runs, in the format that the file's suffix names."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np

from qfverify.errors import InputError
from qfverify.formats import limits
from qfverify.formats.containers import arrays, delimited, workbook
from qfverify.formats.grid import clean
from qfverify.formats.levels import is_value, level_of
from qfverify.formats.model import Cell, Matrix
from qfverify.formats.names import role_of
from qfverify.formats.refusals import quoted

# Runs, factors and cells. Whatever is written is within the limits for reading.
_LIMITS = {
    ".csv": (limits.MAX_RUNS, limits.MAX_COLUMNS, limits.MAX_CELLS),
    ".xlsx": (limits.MAX_RUNS - 1, limits.MAX_COLUMNS, limits.MAX_WORKBOOK_CELLS),
    ".oa": (limits.MAX_OAPACKAGE_RUNS, limits.MAX_OAPACKAGE_COLUMNS, limits.MAX_CELLS),
}


def check_writable(path: Path, runs: int, factors: int, names: Sequence[str] | None = None) -> None:
    """Refuse a suffix, a size or names that cannot be written, before the runs are built."""
    suffix = path.suffix.lower()
    if suffix not in _LIMITS:
        raise InputError(f"cannot tell a format from {path}: end it in .csv, .xlsx or .oa")
    sizes = (runs, factors, runs * factors)
    for size, limit, unit in zip(sizes, _LIMITS[suffix], ("runs", "factors", "cells"), strict=True):
        if size > limit:
            as_csv = all(a <= b for a, b in zip(sizes, _LIMITS[".csv"], strict=True))
            raise InputError(
                f"the design has more {unit} than the limit of {limit:,} for a {suffix} file"
                + ("; write a .csv file" if as_csv else "")
            )
    if names is not None:
        _check_names(names, factors)


def table_bytes(
    path: Path, header: Sequence[str], rows: Iterable[Sequence[Cell]], *, marked: bool
) -> bytes:
    """Any cells as a workbook (.xlsx), or else as CSV."""
    if path.suffix.lower() == ".xlsx":
        return workbook.bytes_of([header, *rows])
    written = lru_cache(delimited.written)
    return _csv(header, "".join(",".join(map(written, row)) + "\n" for row in rows), marked=marked)


def design_bytes(path: Path, matrix: Matrix, names: Sequence[str] | None = None) -> bytes:
    """A matrix of -1 and 1 as .csv, .xlsx or .oa. The same design gives the same bytes."""
    runs, factors = matrix.shape
    check_writable(path, runs, factors, names)
    unnamed = [f"X{n}" for n in range(1, factors + 1)]
    header = [clean(name) for name in names or unnamed]
    match path.suffix.lower():
        case ".xlsx":
            return workbook.bytes_of([header, *matrix.tolist()])
        case ".oa":
            named = None if header == unnamed else header
            return arrays.oapackage_text(_lines(matrix, "0", " "), matrix.shape, named).encode()
        case _:
            return _csv(header, _lines(matrix, "-1", ","), marked=not all(map(is_plain, header)))


def _csv(header: Sequence[str], lines: str, *, marked: bool) -> bytes:
    # Quotes around every name tell the reader that each is a factor's, whatever it looks like.
    text = ",".join(delimited.written(name, quote=marked) for name in header) + "\n" + lines
    # Without the mark, Excel takes UTF-8 for a code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _check_names(names: Sequence[str], factors: int) -> None:
    if len(names) != factors:
        raise InputError(f"{len(names)} names were given for {factors} factors")
    for name, count in Counter(map(clean, names)).items():
        if count > 1 and name:
            raise InputError(f"the factor name {quoted(name)} is given twice")
        if not 0 < len(name) <= limits.MAX_NAME or not name.isprintable():
            raise InputError(
                f"a name takes 1 to {limits.MAX_NAME} printable characters, not {name[:40]!r}"
            )


def is_plain(name: str) -> bool:
    """Whether no reader could take the name for a level, a separator or another kind of column."""
    is_word = bool(re.fullmatch(r"[^\W\d_]\w*", name)) and level_of(name) is not None
    return is_word and not is_value(name) and role_of(name) is None


def _lines(matrix: Matrix, low: str, separator: str) -> str:
    characters = np.full((*matrix.shape, 2), ord(separator), dtype=np.uint8)
    characters[:, :, 0] = np.where(matrix > 0, np.uint8(ord("1")), np.uint8(ord("0")))
    characters[:, -1, 1] = ord("\n")
    return characters.tobytes().decode().replace("0", low)
