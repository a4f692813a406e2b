"""A generator matrix over Z4, from text or from a list of rows, with its entries checked."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from qfverify.designs import arguments, codes
from qfverify.designs.codes import Matrix
from qfverify.designs.dual_code import generated_by
from qfverify.designs.generators import brackets, programs
from qfverify.designs.generators.programs import Shape
from qfverify.errors import InputError
from qfverify.formats.refusals import quoted

MAX_ROWS = 2048
MAX_COLUMNS = codes.MAX_FACTORS // 2

_ENTRY = re.compile(r"([-+]?[0-3])(?:\.0*)?(?:[eE][-+]0+)?")


class Z4Generator(NamedTuple):
    matrix: Matrix
    notes: tuple[str, ...] = ()

    def description(self) -> str:
        """The matrix's size and the code's type: 4^a 2^b for a code that is Z4^a x Z2^b."""
        rows, columns = self.matrix.shape
        checks = generated_by(self.matrix).orders
        fours, twos = columns - len(checks), checks.count(2)
        said = f"Read as a {rows} x {columns} matrix over Z4, of type 4^{fours} 2^{twos}."
        if fours == rows:
            return said
        bits = 2 * fours + twos
        count = f"2^{bits}" if bits > 40 else 1 << bits
        return (
            f"{said} The rows generate {count} codeword{'s' * (bits > 0)}, not 4^{rows}: they are"
            " dependent, or the code is not free. Each codeword is one run."
        )


def of_text(text: str) -> Z4Generator:
    bare, shape, notes = programs.bare(text)
    rows = brackets.rows_of(bare, shape)
    _check_lengths(rows)
    found = Shape(len(rows), len(rows[0]))
    for name, declared, size in zip(Shape._fields, shape, found, strict=True):
        if declared not in (None, size):
            raise InputError(f"the generator declares {declared} {name}, but has {size}")
    if "-1" in bare and {"-1"} < set().union(*rows) <= {"-1", "1", "+1"}:
        notes.append("Every entry is 1 or -1. If these are a design's runs, give them as a file.")
    has_blank_line = re.search(r"\n[\s,;]*\n", bare) and re.search(r"[^\n]\n[^\n]*\d", bare)
    if has_blank_line and (gap := re.search(r"\d\W*\n[\s,;]*\n\W*\d", bare)):
        line = bare.count("\n", 0, gap.start()) + 2
        notes.append(f"The rows on both sides of line {line} were read as one matrix.")
    return Z4Generator(_matrix(rows), tuple(notes))


def of_rows(given: Any) -> Z4Generator:
    """Each row is a list of whole numbers, or the text of one."""
    listed = given.tolist() if hasattr(given, "tolist") else given  # as NumPy and SymPy have it
    numbered = enumerate(arguments.sequence(listed, "the generator"), 1)
    rows = [_cells(row, f"row {number} of the generator") for number, row in numbered]
    _check_lengths(rows)
    return Z4Generator(_matrix(rows))


def _cells(row: object, what: str) -> Sequence[str | int]:
    if isinstance(row, str):
        # The brackets say that all of the text is one row.
        found = brackets.rows_of(f"[[{row}]]", Shape())
        if len(found) > 1:
            raise InputError(f"{what} holds {len(found)} rows")
        return found[0]
    entries = arguments.sequence(row.tolist() if isinstance(row, np.ndarray) else row, what)
    # A large generator has millions of entries, so look for a wrong one only if there is one.
    if set(map(type, entries)) != {int} or not set(entries) <= set(range(-3, 4)):
        places = enumerate(entries, 1)
        entries = [arguments.integer(z, f"entry {i} of {what}", -3, 3) for i, z in places]
    return entries


def _check_lengths(rows: Sequence[Sequence[object]]) -> None:
    if not 1 <= len(rows) <= MAX_ROWS:
        raise InputError(f"the generator needs 1 to {MAX_ROWS:,} rows, not {len(rows):,}")
    for number, row in enumerate(rows, 1):
        if not 1 <= len(row) <= MAX_COLUMNS:
            needs = f"needs 1 to {MAX_COLUMNS:,} entries, not {len(row):,}"
            raise InputError(f"row {number} of the generator {needs}")
        if len(row) != len(rows[0]):
            raise InputError(
                f"the rows of the generator differ in length: row 1 has {len(rows[0])} entries "
                f"and row {number} has {len(row)}"
            )


def _matrix(rows: Sequence[Sequence[str | int]]) -> Matrix:
    values: dict[str | int, int] = {}
    for number, row in enumerate(rows, 1):
        for cell in sorted(set(row) - values.keys(), key=row.index):
            if not (entry := _ENTRY.fullmatch(str(cell))):
                raise InputError(
                    f"entry {row.index(cell) + 1} of row {number} of the generator must be"
                    f" 0, 1, 2 or 3, or -1 for 3, not {quoted(str(cell))}"
                )
            values[cell] = int(entry[1]) % 4
    entries = bytearray().join(bytes(map(values.__getitem__, row)) for row in rows)
    return np.frombuffer(entries, dtype=np.int8).reshape(len(rows), -1)
