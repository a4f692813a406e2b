"""OApackage's array files, text and binary."""

import json
import re
import struct
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from qfverify.errors import InputError
from qfverify.formats import limits
from qfverify.formats.grid import GridRow, Line, Table, rows_of
from qfverify.formats.limits import check_count, check_size

# The format has no names, so they go in a comment after its end mark. 1 is the comment's version.
_NAMES = "# qfverify names 1: "
_INTEGER = re.compile("-?[0-9]{1,11}")
_BINARY_STARTS = tuple(struct.pack("<2i", 65, bits) for bits in (1, 8, 32))
_BINARY_HEADER = struct.Struct("<8i")
_WHOLE, _CHANGED_COLUMNS, _CHANGED_BITS = 1001, 1002, 1003


def text_of(runs: str, shape: tuple[int, ...], names: Sequence[str] | None) -> str:
    """The file that holds one array, given as lines of 0 and 1."""
    comment = f"{_NAMES}{json.dumps(list(names))}\n" if names else ""
    return f"{shape[1]} {shape[0]} 1\n1\n{runs}-1\n{comment}"


def read_text(lines: list[Line]) -> list[Table] | None:
    """`columns runs arrays`, then each array as an index line and its rows, then `-1`."""
    uncommented = (Line(n, text) for n, line in lines if (text := line.partition("#")[0].strip()))
    content = list(islice(uncommented, 3))
    top = [text.split(maxsplit=limits.MAX_COLUMNS) for _, text in content]
    if [len(cells) for cells in top[:2]] != [3, 1] or not all(
        map(_INTEGER.fullmatch, top[0] + top[1])
    ):
        return None
    columns, runs, count = map(int, top[0])
    if min(columns, runs) < 1 or any("\\begin" in text for _, text in content[2:3]):
        return None
    if max(columns, runs) <= 2 and [len(cells) for cells in top[2:]] != [columns]:
        return None  # a bare matrix with a short second row
    check_size(runs, columns)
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
        check_count(len(tables))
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


def read_binary(data: bytes) -> list[Table] | None:
    if not data.startswith(_BINARY_STARTS):
        return None
    if len(data) < _BINARY_HEADER.size:
        raise InputError("the OApackage file is cut short in its header")
    _, bits, runs, columns, count, mode, _, _ = _BINARY_HEADER.unpack_from(data)
    if min(runs, columns) < 1 or mode not in (0, _WHOLE, _CHANGED_COLUMNS, _CHANGED_BITS):
        raise InputError("the OApackage file's header is damaged")
    check_size(runs, columns)
    check_count(count)
    tables = []
    for array in _binary_arrays(data, bits, runs, columns, mode):
        cells = (map(str, run) for run in array.T.tolist())
        tables.append(Table(rows_of(enumerate(cells, 1)), only_factors=True))
        check_count(len(tables))
        check_size(len(tables) * runs, columns)
    _check_complete(len(tables), count)
    return tables


def _binary_arrays(
    data: bytes, bits: int, runs: int, columns: int, mode: int
) -> Iterator[NDArray[np.int32]]:
    """Each array, column by column. Two modes store only how its last columns differ."""
    position = _BINARY_HEADER.size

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
        yield array
