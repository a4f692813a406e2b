"""The designs in a file of runs. A file that may hold a generator instead is not taken for runs."""

import shlex

from qfverify.designs import generators
from qfverify.designs.dual_code import generated_by
from qfverify.errors import InputError
from qfverify.formats.reading import ReadDesign, ReadOptions, read_designs

# Only a generator of few rows can pass for a design, so larger files are not read twice.
_MOST_BYTES = 1 << 16


def designs_in(data: bytes, name: str, options: ReadOptions) -> list[ReadDesign]:
    if options == ReadOptions() and len(data) <= _MOST_BYTES:
        _refuse_generator(data, name)
    return read_designs(data, name, options)


def _refuse_generator(data: bytes, name: str) -> None:
    """A generator has more columns than rows, and more than two of the entries 0 to 3."""
    try:
        read = generators.read_file(data, name)
    except InputError:
        return
    if not isinstance(read, generators.Z4Generator):
        return
    rows, columns = read.matrix.shape
    is_numbered = read.matrix[:, 0].tolist() in (list(range(rows)), list(range(1, rows + 1)))
    entries = set(read.matrix[:, int(is_numbered) :].flat)
    has_centre_points = entries == {0, 1, 3} and b"-1" in data
    if rows >= columns or len(entries) < 3 or has_centre_points:
        return
    bits = generated_by(read.matrix).runs.bit_length() - 1
    raise InputError(
        f"{name}: is this a generator over Z4? It is a {rows} x {columns} matrix with entries from"
        f" 0 to 3.\nTo read it as one ({1 << bits if bits < 40 else f'2^{bits}'} runs,"
        f" {2 * columns} factors), pass --generator"
        f" {'-' if name == 'standard input' else shlex.quote(name)}.\n"
        "If each row is a run, name the factors with --columns."
    )
