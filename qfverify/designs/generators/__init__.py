"""The one reader of generators: a matrix over Z4, or the words of a regular design.

    file or text -> plain text (text) -> rows (programs, brackets) or a regular design (words)

Nothing is evaluated, and no shape is guessed: what could be read in two ways is refused.
"""

from os import PathLike

from qfverify.designs.generators import matrices, text, words
from qfverify.designs.generators.matrices import Z4Generator
from qfverify.designs.generators.text import MAX_BYTES
from qfverify.designs.generators.words import RegularGenerators
from qfverify.errors import InputError
from qfverify.files import path_of, read_bytes

__all__ = ["MAX_BYTES", "RegularGenerators", "Z4Generator", "read", "read_file"]


def read(given: object) -> Z4Generator | RegularGenerators:
    """The generator in a text, in the file of a path object, or in a list of rows."""
    if isinstance(given, Z4Generator | RegularGenerators):
        return given
    if isinstance(given, PathLike):
        path = path_of(given, "the generator")
        return read_file(read_bytes(path, MAX_BYTES), str(path))
    if not isinstance(given, str):
        return matrices.of_rows(given)
    plain, notes = text.plain(given)
    found = words.read(plain) if words.are_words(plain) else matrices.of_text(plain)
    return found._replace(notes=(*notes, *found.notes))


def read_file(data: bytes, name: str) -> Z4Generator | RegularGenerators:
    """The generator in a text file, a workbook or a .npy file. `name` is for messages."""
    try:
        return read(text.of_file(data))
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
