"""The sheet that is taken to the bench: a design's runs at real levels, in the order of running."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.codes import Matrix
from qfverify.designs.levels import Factor
from qfverify.errors import InputError
from qfverify.files import write_file
from qfverify.formats import writing
from qfverify.formats.model import Cell, ReadOptions

BEFORE, AFTER = ("Run", "Standard order"), ("Response",)
_MOST_READ_BACK = 50_000  # cells


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """The *standard order* is the design's runs, once for each replicate, then the center points.

    A `numbered` sheet has the columns BEFORE and AFTER the factors. A seed puts the runs in random
    order, but for the first `done`, which have been run already.
    """

    factors: Sequence[Factor] = ()
    center_points: int = 0
    replicates: int = 1
    numbered: bool = False
    seed: int | None = None
    done: int = 0

    @property
    def header(self) -> list[str]:
        names = [factor.name for factor in self.factors]
        return [*BEFORE, *names, *AFTER] if self.numbered else names

    def length(self, runs: int) -> int:
        return runs * self.replicates + self.center_points

    def check(self, path: Path, runs: int) -> None:
        """Refuse what cannot be written, before the runs are built."""
        if path.suffix.lower() == ".oa" and not self._is_coded:
            raise InputError(
                "a .oa file holds only the levels 0 and 1: for real levels, --center-points or "
                "--run-sheet, write a .csv or .xlsx file"
            )
        own = {name.casefold() for name in (*BEFORE, *AFTER)} if self.numbered else set()
        for factor in self.factors:
            if factor.name.casefold() in own:
                raise InputError(f"--run-sheet adds a column {factor.name!r}; rename that factor")
            self._levels(factor)
        writing.check_writable(path, self.length(runs), len(self.header), self.header)

    def write(self, path: Path, matrix: Matrix) -> str | None:
        """If the file will not be read back as it stands, this gives the value for --columns."""
        self.check(path, len(matrix))
        centers = np.zeros((self.center_points, matrix.shape[1]), dtype=np.int8)
        runs = np.vstack([np.tile(matrix, (self.replicates, 1)), centers])
        order = self._order(len(runs))
        if self._is_coded:
            write_file(path, writing.design_bytes(path, runs[order], self.header))
            return None
        is_plain = not self.center_points and all(map(writing.is_plain, self.header))
        rows = self._rows(runs, order)
        data = writing.table_bytes(path, self.header, rows, marked=not (self.numbered or is_plain))
        write_file(path, data)
        if runs.size > _MOST_READ_BACK:
            return None
        return self._columns_needed(data, self.replicates * len(matrix))

    def _columns_needed(self, data: bytes, runs: int) -> str | None:
        """A reader goes by names and levels, so it takes `Block=1:2` for blocks, say."""
        from qfverify.designs.design_files import designs_in
        from qfverify.formats.factors.flags import columns_flag

        with suppress(InputError):
            found = designs_in(data, "", ReadOptions())
            if [design.matrix.shape for design in found] == [(runs, len(self.factors))]:
                return None
        first = len(BEFORE) * self.numbered + 1
        return columns_flag(list(range(first, first + len(self.factors))), self.header)

    @property
    def _is_coded(self) -> bool:
        has_real_levels = any(factor != Factor(factor.name) for factor in self.factors)
        return not (has_real_levels or self.center_points or self.numbered)

    def _levels(self, factor: Factor) -> tuple[Cell, Cell, Cell]:
        """What is written for -1, 0 and 1."""
        return factor.low, factor.center if self.center_points else None, factor.high

    def _order(self, length: int) -> NDArray[np.intp]:
        order = np.arange(length)
        if self.seed is not None:
            # Python promises to keep the stream of random() for a seed, but not that of shuffle().
            draw = random.Random(self.seed).random
            order[self.done :] = sorted(range(self.done, length), key=lambda _: draw())
        return order

    def _rows(self, runs: Matrix, order: NDArray[np.intp]) -> Iterator[list[Cell]]:
        levels = [self._levels(factor) for factor in self.factors]
        for number, place in enumerate(order.tolist(), 1):
            cells = [of[x + 1] for of, x in zip(levels, runs[place].tolist(), strict=True)]
            yield [Decimal(number), Decimal(place + 1), *cells, None] if self.numbered else cells
