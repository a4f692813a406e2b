"""What a reader is told, and what it gives back."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.int8]
Cell = Decimal | str | None  # as it is written: a number, text or nothing


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The answers to what a file leaves open. Each field is a flag of `analyze`, as typed."""

    columns: str | None = None
    header: bool | None = None
    skip_rows: str | None = None
    drop_center_points: bool = False
    sheet: str | None = None
    transpose: bool = False


@dataclass(frozen=True, eq=False)
class ReadDesign:
    """A design found in a file, with an account of how it was read."""

    label: str
    matrix: Matrix
    names: tuple[str, ...]
    levels: tuple[tuple[str, str], ...]
    """Each factor's low and high level as written. One that never occurs is empty."""
    left_out: tuple[tuple[str, str], ...] = ()
    """The columns that were not taken as factors, each with the reason."""
    notes: tuple[str, ...] = ()
