"""Foldovers: a design's runs, and the same again with the signs of some factors reversed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qfverify.designs import arguments, bits, codes, interactions
from qfverify.designs.codes import Matrix
from qfverify.designs.letters import letters_for
from qfverify.designs.matrix_figures import MatrixFigures
from qfverify.designs.work_limit import WORK_LIMIT
from qfverify.errors import InputError, brief

Effect = tuple[int, ...]  # the places of its factors, from 0


@dataclass(frozen=True, eq=False)
class Foldover:
    """`places` are those of the reversed factors, from 0."""

    original: Matrix
    places: tuple[int, ...]

    @cached_property
    def matrix(self) -> Matrix:
        runs, factors = self.original.shape
        codes.check_size(2 * runs, factors)
        added = self.original.copy()
        added[:, self.places] *= -1
        return np.vstack([self.original, added])

    @property
    def adds_no_new_run(self) -> bool:
        before, after = (bits.distinct_runs(runs)[0] for runs in (self.original, self.matrix))
        return len(before) == len(after)

    @cached_property
    def freed(self) -> list[Effect] | None:
        """The main effects and interactions that become clear. None past the work limit."""
        before, after = map(_clear_effects, (self.original, self.matrix))
        if before is None or after is None:
            return None
        return sorted({*after} - {*before}, key=lambda effect: (len(effect), effect))


def places_named(factors: Iterable[object], names: Sequence[str]) -> tuple[int, ...]:
    """Each factor is a name, or else the letter that `analyze` gives it, or its number from 1."""
    numbers = [str(number) for number in range(1, len(names) + 1)]
    ways = (numbers, letters_for(names), names)
    known = {label: place for labels in ways for place, label in enumerate(labels)}
    places: list[int] = []
    for factor in factors:
        if not isinstance(factor, str):
            factor = names[arguments.integer(factor, "a factor's number", 1, len(names)) - 1]
        if factor not in known:
            raise InputError(
                f"cannot fold over on {brief(factor)}: the factors are {brief(list(names))}, "
                "and can be given by name or by number"
            )
        if known[factor] in places:
            raise InputError(f"the foldover names {brief(names[known[factor]])} twice")
        places.append(known[factor])
    if not places:
        raise InputError("a foldover needs at least one factor to reverse")
    return tuple(sorted(places))


def _clear_effects(matrix: Matrix) -> list[Effect] | None:
    return interactions.clear_effects(MatrixFigures(matrix, WORK_LIMIT).columns, WORK_LIMIT)
