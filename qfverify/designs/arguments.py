"""What callers give to describe a design, checked and put in one form."""

import operator
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set, Sized
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from qfverify.checker.theory.members import Member, vector_names
from qfverify.designs import codes
from qfverify.designs.codes import Matrix
from qfverify.errors import InputError, brief

# 4^7000 has 4,215 digits, and Python prints no integer of more than 4,300.
MAX_N = 7000
MOST_ITEMS = 1 << 20  # of any list that a caller gives, which may be endless

_DIGITS = {str(digit): digit for digit in range(10)}
_CODINGS = ((-1, 1), (0, 1), (1, 2))


def integer(value: object, what: str, least: int, most: int) -> int:
    try:
        number = None if isinstance(value, bool) else operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        number = None
    if number is None or not least <= number <= most:
        raise InputError(
            f"{what} must be a whole number from {least:,} to {most:,}, not {brief(value)}"
        )
    return number


def flag(value: object, what: str) -> bool:
    """Text such as "no" is refused, since Python would take it for True."""
    if value is None or (isinstance(value, int | np.integer | np.bool_) and value in (0, 1)):
        return bool(value)
    raise InputError(f"{what} must be True or False, not {brief(value)}")


def vector(v: object, branch_column: object) -> Member:
    """v and the branching column, which text such as `[112]f` gives together."""
    if isinstance(v, str) and (letter := v.rstrip()[-1:]).lower() in ("f", "l"):
        if branch_column is not None:
            raise InputError(f"v ends in {letter}, so give no other branching column")
        v, branch_column = v.rstrip()[:-1], letter
    return member([v], branch_column, None)


def member(vectors: list[object], branch_column: object, dropped_column: object) -> Member:
    """The design of (v1, ..., vc, I), with its columns counted in the whole design."""
    names = vector_names(len(vectors))
    read = tuple(_z4_entries(v, name, MAX_N) for v, name in zip(vectors, names, strict=True))
    if len({len(v) for v in read}) > 1:
        lengths = " and ".join(f"{len(v):,}" for v in read)
        raise InputError(f"{' and '.join(names)} need as many entries each, not {lengths}")
    factors = 2 * (len(read) + len(read[0]))
    branch = None if branch_column is None else column_number(branch_column, factors)
    if branch is not None and branch not in Member(read).varying_columns():
        raise InputError(
            f"column {branch} is constant when {names[(branch - 1) // 2]} is all zeros, so it "
            "cannot halve the design; branch on a later column"
        )
    if dropped_column is None:
        return Member(read, branch)
    dropped = integer(dropped_column, "the dropped column", 1, factors)
    if dropped == branch:
        raise InputError(f"column {dropped} cannot be both the branching and the dropped column")
    return Member(read, branch, dropped)


def column_number(column: object, factors: int) -> int:
    """A branching column from its number, or from `f` (first) or `l` (last)."""
    if not isinstance(column, str):
        return integer(column, "the branching column", 1, factors)
    text = column.strip().lower()
    if text in ("f", "l"):
        return 1 if text == "f" else factors
    if not re.fullmatch("[0-9]{1,9}", text):
        raise InputError(
            f"the branching column must be f, l or a number from 1 to {factors:,}, "
            f"not {brief(column)}"
        )
    return column_number(int(text), factors)


def two_level_matrix(matrix: Any) -> Matrix:
    """A copy in -1 and 1 of a matrix coded -1/1, 0/1 or 1/2."""
    with suppress(TypeError, OverflowError):  # NumPy would build a range of any length
        if len(matrix) and isinstance(matrix, Sequence):
            codes.check_size(len(matrix), len(matrix[0]) if isinstance(matrix[0], Sized) else 1)
    try:
        array = np.asarray(matrix)
    except (ValueError, TypeError, OverflowError) as error:
        raise InputError("the matrix must have the same number of levels in each run") from error
    if array.ndim != 2 or not array.size:
        raise InputError(
            f"the matrix needs a row for each run and a column for each factor, "
            f"but its shape is {array.shape}"
        )
    codes.check_size(*array.shape)
    if array.dtype == object:
        array = _numbers(array)
    if array.dtype.kind not in "biuf" or np.ma.is_masked(matrix):
        raise InputError("every cell of the matrix must hold a number: -1/1, 0/1 or 1/2")
    first_strays = []
    for low, high in _CODINGS:
        is_high = array == high
        fits = is_high | (array == low)
        if fits.all():
            return 2 * np.ascontiguousarray(is_high).view(np.int8) - np.int8(1)
        first_strays.append((np.count_nonzero(fits), int(fits.argmin())))
    run, column = divmod(max(first_strays)[1], array.shape[1])
    raise InputError(
        f"the matrix must be coded -1/1, 0/1 or 1/2 throughout, but run {run + 1} has "
        f"{array[run, column]} in column {column + 1}"
    )


def factor_names(names: object, factors: int) -> tuple[str, ...]:
    """The names, or X1, X2, ... if there are none."""
    if names is None:
        return tuple(f"X{column}" for column in range(1, factors + 1))
    given = sequence(names, "names")
    if len(given) != factors:
        raise InputError(f"{len(given):,} names were given for {factors:,} factors")
    for name in given:
        if not isinstance(name, str) or not name:
            raise InputError(f"a factor's name must be text and not empty, not {brief(name)}")
    name, times = Counter(given).most_common(1)[0]
    if times > 1:
        raise InputError(f"{times} factors have the name {brief(name)}; each needs its own")
    return tuple(map(str, given))


def sequence(value: object, what: str) -> list[Any]:
    ordered = not isinstance(value, str | bytes | Set | Mapping)
    if not (ordered and isinstance(value, Iterable) and getattr(value, "ndim", None) != 0):
        raise InputError(f"{what} must be a list, not {brief(value)}")
    items = list(islice(value, MOST_ITEMS + 1))
    if len(items) > MOST_ITEMS:
        raise InputError(f"{what} has more entries than the limit of {MOST_ITEMS:,}")
    return items


def _numbers(array: Any) -> Any:
    """Python objects as NumPy would read them from lists, as in a table of mixed column types."""
    try:
        numbers = np.array(array.tolist())
    except ValueError:
        return array
    return numbers if numbers.shape == array.shape else array


def _z4_entries(entries: object, what: str, most: int) -> tuple[int, ...]:
    if isinstance(entries, np.ndarray) and entries.ndim == 1:
        entries = entries.tolist()
    if isinstance(entries, str):
        given: list[Any] = [_DIGITS.get(c, c) for c in re.sub(r"[\s,()\[\]]+", "", entries)]
        if "," in entries and len(tokens := re.findall("[0-9]+", entries)) > 1:
            # Between commas, 12 is one entry, and so a wrong one.
            long = next((token for token in tokens if len(token) > 1), None)
            if long:
                raise InputError(f"the entries of {what} must be 0, 1, 2 or 3, not {brief(long)}")
    else:
        given = sequence(entries, what)
    if not 1 <= len(given) <= most:
        raise InputError(f"{what} needs 1 to {most:,} entries, not {len(given):,}")
    if set(map(type, given)) == {int} and set(given) <= {0, 1, 2, 3}:
        return tuple(given)  # much quicker than a check of each
    return tuple(integer(z, f"entry {i} of {what}", 0, 3) for i, z in enumerate(given, 1))
