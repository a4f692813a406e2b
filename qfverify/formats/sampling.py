"""Some of the runs of a long text file, so that a design past a limit is known without a wait."""

import re
from contextlib import suppress
from random import Random
from typing import NamedTuple

from qfverify.errors import InputError
from qfverify.formats.containers import decoding
from qfverify.formats.model import Matrix, ReadOptions
from qfverify.formats.reading import read_designs

_HEAD = 100  # lines that are always kept, for titles and names


class Sample(NamedTuple):
    lines: int  # of the whole file
    runs: Matrix


def sample_of(data: bytes, options: ReadOptions, cells: int) -> Sample | None:
    """About so many cells. None if the file is not much longer, or if they make no one design."""
    if options.transpose or options.skip_rows or len(data) < 2 * cells:
        return None
    with suppress(InputError):
        lines = decoding.unpacked(data).splitlines()
        width = len(re.findall(rb"[^\s,;|]+", lines[len(lines) // 2])) if lines else 0
        wanted = cells // max(width, 1)
        if len(lines) < _HEAD + 2 * wanted:
            return None
        # At random, since the first runs in standard order leave some factors constant.
        places = sorted(Random(0).sample(range(_HEAD, len(lines)), wanted))
        kept = [*lines[:_HEAD], *(lines[place] for place in places)]
        design, *others = read_designs(b"\n".join(kept), "", options)
        return None if others else Sample(len(lines), design.matrix)
    return None
