"""Files that hold arrays and nothing around them: OApackage's, text and binary, and NumPy's."""

import io
import json
import re
import struct
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qfverify.errors import InputError
from qfverify.formats import limits
from qfverify.formats.containers.workbook import text_of
from qfverify.formats.grid import GridRow, Line, Table, rows_of

# OApackage has no names, so they go in a comment after its end mark. 1 is the comment's version.
_NAMES = "# qfverify names 1: "
_TEXT_START = re.compile(r"([1-9]\d{0,10})[ \t]+([1-9]\d{0,10})[ \t]+(-?\d{1,11})\n-?\d{1,11}")
_BINARY_STARTS = tuple(struct.pack("<2i", 65, bits) for bits in (1, 8, 32))
_BINARY_HEADER = struct.Struct("<8i")
_WHOLE, _CHANGED_COLUMNS, _CHANGED_BITS = 1001, 1002, 1003


def oapackage_text(runs: str, shape: tuple[int, ...], names: Sequence[str] | None) -> str:
    """The file that holds one array, given as lines of 0 and 1."""
    comment = f"{_NAMES}{json.dumps(list(names))}\n" if names else ""
    return f"{shape[1]} {shape[0]} 1\n1\n{runs}-1\n{comment}"


def read_text(lines: list[Line]) -> list[Table]:
    """`columns runs arrays`, then each array as an index line and its rows, then `-1`."""
    uncommented = (Line(n, text) for n, line in lines if (text := line.partition("#")[0].strip()))
    content = list(islice(uncommented, 3))
    if not (top := _TEXT_START.fullmatch("\n".join(text for _, text in content[:2]))):
        return []
    columns, runs, count = map(int, top.groups())
    first = "".join(text for _, text in content[2:])
    if "\\begin" in first or (max(columns, runs) <= 2 and len(first.split()) != columns):
        return []  # a bare matrix with a short second row
    limits.check_size(runs, columns)
    content += uncommented
    rows = rows_of((n, text.split(maxsplit=limits.MAX_COLUMNS)) for n, text in content[1:])
    names = _names(lines, columns)
    tables: list[Table] = []
    position = 0
    while position < len(rows) and rows[position].cells != ("-1",):
        index, *array = rows[position : position + runs + 1]
        _check_array(index, array, runs, columns)
        tables.append(Table(array, header=names, only_factors=True))
        position += runs + 1
        limits.check(len(tables), limits.MAX_DESIGNS, "designs")
    if position + 1 < len(rows):
        raise InputError(f"row {rows[position + 1].number} follows the end mark -1; split the file")
    _check_complete(len(tables), count)
    return tables


def _names(lines: list[Line], columns: int) -> tuple[str, ...] | None:
    for number, text in lines:
        if text.startswith(_NAMES):
            try:
                names = json.loads(text.removeprefix(_NAMES))
            except (ValueError, RecursionError):
                names = None
            if not isinstance(names, list) or [type(name) for name in names] != [str] * columns:
                raise InputError(f"row {number} should list {columns} names; correct or delete it")
            return tuple(names)
    return None


def _check_array(index: GridRow, array: list[GridRow], runs: int, columns: int) -> None:
    declared = f"the first line declares {runs} runs of {columns} columns"
    if len(index.cells) != 1:
        raise InputError(f"row {index.number} should hold an array's index or -1: {declared}")
    for number, cells, *_ in array:
        if len(cells) != columns:
            column = min(len(cells), columns) + 1
            raise InputError(f"row {number}, column {column}: {len(cells)} cells, but {declared}")
    if len(array) < runs:
        raise InputError(f"it is cut short after row {(index, *array)[-1].number}: {declared}")


def _check_complete(found: int, declared: int) -> None:
    if declared not in (-1, found):
        raise InputError(f"the file declares {declared} arrays but holds {found}; is it cut short?")
    if not found:
        raise InputError("the OApackage file holds no arrays")


def read_binary(data: bytes, transpose: bool) -> list[Table]:
    tables: list[Table] = []
    is_npy = data.startswith(b"\x93NUMPY")
    for array in _npy_arrays(data) if is_npy else _oapackage_arrays(data):
        limits.check(len(tables) + 1, limits.MAX_DESIGNS, "designs")
        runs, names = (array.T if transpose else array), array.dtype.names
        limits.check_size((len(tables) + 1) * len(runs), len(names or runs.T))
        rows = rows_of(enumerate((map(text_of, run.tolist()) for run in runs), 1))
        tables.append(Table(rows, names, only_factors=not is_npy))
    return tables


def _npy_arrays(data: bytes) -> Iterator[NDArray[Any]]:
    """A matrix, a stack of matrices, or records with named fields."""
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # the header is parsed as Python, which fails in many ways
        raise InputError("the .npy file is damaged, cut short or holds Python objects") from error
    if not array.size or array.ndim not in ((1,) if array.dtype.names else (2, 3)):
        raise InputError(f"the array has the shape {array.shape}; a design has a row for each run")
    yield from array if array.ndim == 3 else [array]


def _oapackage_arrays(data: bytes) -> Iterator[NDArray[np.int32]]:
    """They are stored column by column. Two modes store only how the last columns differ."""
    if not data.startswith(_BINARY_STARTS):
        return
    if len(data) < _BINARY_HEADER.size:
        raise InputError("the OApackage file is cut short in its header")
    _, bits, runs, columns, count, mode, _, _ = _BINARY_HEADER.unpack_from(data)
    if min(runs, columns) < 1 or mode not in (0, _WHOLE, _CHANGED_COLUMNS, _CHANGED_BITS):
        raise InputError("the OApackage file's header is damaged")
    limits.check_size(runs, columns)
    position, found = _BINARY_HEADER.size, 0

    def take(size: int) -> bytes:
        nonlocal position
        position += size
        if position > len(data):
            raise InputError("the OApackage file is cut short within an array")
        return data[position - size : position]

    array = np.zeros((columns, runs), dtype=np.int32)
    while position < len(data):
        stored = columns
        if mode == _CHANGED_BITS:
            (stored,) = struct.unpack("<h", take(2))
        else:
            take(4)  # the array's index
            if mode == _CHANGED_COLUMNS:
                (stored,) = struct.unpack("<i", take(4))
        if not 0 <= stored <= columns:
            raise InputError("the OApackage file is damaged")
        size = stored * runs
        if bits == 1:
            words = np.frombuffer(take((size + 63) // 64 * 8), dtype=np.uint8)
            values = np.unpackbits(words, bitorder="little")[:size]
        else:
            values = np.frombuffer(take(size * bits // 8), dtype=f"<i{bits // 8}")
        array = array.copy()
        changed = array[columns - stored :]
        changed[:] = values.reshape(stored, runs) ^ (changed if mode == _CHANGED_BITS else 0)
        found += 1
        yield array.T
    _check_complete(found, count)
