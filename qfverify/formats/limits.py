"""The sizes past which a file is refused before any long work."""

from qfverify.errors import InputError

MAX_BYTES = 128 * 2**20
"""Of a file, and of what a gzip file or a workbook unpacks to."""

MAX_RUNS = 2**20
MAX_ROWS = MAX_RUNS + 1000
"""With room for titles."""

MAX_COLUMNS = 2**14
MAX_CELLS = 2**25
MAX_WORKBOOK_CELLS = 2**21
MAX_DESIGNS = 10_000

MAX_OAPACKAGE_RUNS = 20_000
MAX_OAPACKAGE_COLUMNS = 10_000
"""OApackage reads no larger array, so none is written."""

MAX_NAME = 255
"""Characters in a factor name that is written."""


def check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"more {what} than the limit of {limit:,}")


def check_size(rows: int, columns: int) -> None:
    check(columns, MAX_COLUMNS, "columns")
    check(rows, MAX_ROWS, "rows")
    check(rows * columns, MAX_CELLS, "cells")
