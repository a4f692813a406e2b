"""The designs in a file of runs. A file that may hold a generator instead is not taken for runs."""

import shlex
from contextlib import suppress
from pathlib import Path

from qfverify.designs import generators
from qfverify.designs.arguments import integer
from qfverify.designs.codes import Matrix
from qfverify.designs.dual_code import generated_by
from qfverify.errors import InputError
from qfverify.files import read_bytes
from qfverify.formats.reading import MAX_BYTES, ReadDesign, ReadOptions, read_designs

# Only a generator of few rows can pass for a design, so larger files are not read twice.
_MOST_BYTES = 1 << 16


def designs_in(data: bytes, name: str, options: ReadOptions) -> list[ReadDesign]:
    generator = None
    if options == ReadOptions() and len(data) <= _MOST_BYTES:
        with suppress(InputError):
            generator = generators.read_file(data, name)
    flag = f"--generator {'-' if name == 'standard input' else shlex.quote(name)}"
    if isinstance(generator, generators.Z4Generator) and _is_likely(generator.matrix, data):
        rows, columns = generator.matrix.shape
        bits = generated_by(generator.matrix).runs.bit_length() - 1
        runs = 1 << bits if bits < 40 else f"2^{bits}"
        raise InputError(
            f"{name}: is this a generator over Z4? It is a {rows} x {columns} matrix with entries"
            f" from 0 to 3.\nTo read it as one ({runs} runs, {2 * columns} factors), pass {flag}.\n"
            "If each row is a run, name the factors with --columns."
        )
    try:
        return read_designs(data, name, options)
    except InputError as error:
        if isinstance(generator, generators.RegularGenerators) and generator.design.generators:
            raise InputError(f"{error}\nTo read it as generators, pass {flag}.") from None
        raise


def design_at(path: Path, number: object, options: ReadOptions) -> ReadDesign:
    """The design with this number, from 1. The only design of a file needs no number."""
    found = designs_in(read_bytes(path, MAX_BYTES), str(path), options)
    number = 1 if number is None and len(found) == 1 else number
    if number is None:
        raise InputError(f"{path}: number must say which design, from 1 to {len(found)}")
    return found[integer(number, f"{path}: the design's number", 1, len(found)) - 1]


def _is_likely(matrix: Matrix, data: bytes) -> bool:
    """A generator has more columns than rows, and more than two of the entries 0 to 3."""
    rows, columns = matrix.shape
    is_numbered = matrix[:, 0].tolist() in (list(range(rows)), list(range(1, rows + 1)))
    entries = set(matrix[:, int(is_numbered) :].flat)
    has_centre_points = entries == {0, 1, 3} and b"-1" in data
    return bool(rows < columns and len(entries) > 2 and not has_centre_points)
