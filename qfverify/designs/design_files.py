"""The designs in a file of runs. A file that may hold a generator instead is not taken for runs."""

import shlex
from contextlib import suppress

from qfverify.designs import generators
from qfverify.designs.codes import Matrix
from qfverify.designs.dual_code import generated_by
from qfverify.errors import InputError
from qfverify.formats.reading import ReadDesign, ReadOptions, read_designs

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


def _is_likely(matrix: Matrix, data: bytes) -> bool:
    """A generator has more columns than rows, and more than two of the entries 0 to 3."""
    rows, columns = matrix.shape
    is_numbered = matrix[:, 0].tolist() in (list(range(rows)), list(range(1, rows + 1)))
    entries = set(matrix[:, int(is_numbered) :].flat)
    has_centre_points = entries == {0, 1, 3} and b"-1" in data
    return bool(rows < columns and len(entries) > 2 and not has_centre_points)
