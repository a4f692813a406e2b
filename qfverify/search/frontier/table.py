"""The resolution frontier: what is stored for each number of factors, and the checked table.

Each file in proofs/frontier is a whole certificate with one row, as the search writes it.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from qfverify.checker import certificate as trusted
from qfverify.checker.errors import Malformed, Rejected
from qfverify.checker.rules import frontier as rules
from qfverify.designs.codes import Matrix
from qfverify.errors import InputError, InternalError
from qfverify.files import proofs_folder

SIZES = rules.SIZES
FIGURES = ("paper", "best", "upper_bound")


@dataclass(frozen=True)
class FrontierEntry:
    """The resolutions at one size, and their evidence.

    `words` give the best design, unless that is the paper's. A `tree` lowers the upper bound.
    """

    factors: int
    paper: Fraction
    best: Fraction
    upper_bound: Fraction
    words: list[list[int]] | None = None
    tree: object = None

    @property
    def settled(self) -> bool:
        return self.best == self.upper_bound

    def matrix(self) -> Matrix:
        m = self.factors
        counts = rules.paper_design(m) if self.words is None else rules.design_with(m, self.words)
        if rules.resolution(counts) != self.best:
            raise InternalError(f"the design for {m} factors does not have its stated resolution")
        return matrix_of(np.repeat(np.arange(2**m), counts), m)

    def json(self) -> dict[str, object]:
        written = vars(self) | {key: str(getattr(self, key)) for key in FIGURES}
        return {key: value for key, value in written.items() if value is not None}


def known(factors: int) -> FrontierEntry | None:
    """The stored design, if its resolution is higher than that of the paper's."""
    if factors not in SIZES:
        return None
    entry = stored(factors)
    return entry if entry.best > entry.paper else None


def entries(sizes: Iterable[int] = SIZES) -> list[FrontierEntry]:
    return [checked(stored(factors)) for factors in sizes]


def stored(factors: int) -> FrontierEntry:
    if factors not in SIZES:
        raise InputError(f"the frontier covers {SIZES[0]} to {SIZES[-1]} factors")
    path = proofs_folder() / "frontier" / f"m{factors}.json"
    written = trusted.load(path.read_bytes())["frontier"]["rows"][0]
    entry = FrontierEntry(**written | {key: Fraction(written[key]) for key in FIGURES})
    if entry.factors != factors:
        raise InternalError(f"{path} is not about {factors} factors")
    return entry


def checked(entry: FrontierEntry) -> FrontierEntry:
    """The same entry, once the checker has accepted it."""
    try:
        trusted.check(certificate([entry]))
    except (Malformed, Rejected) as error:
        raise InternalError(f"the checker refused our own evidence: {error}") from error
    if max(entry.paper, entry.best) > entry.upper_bound:
        raise InternalError(f"a design with {entry.factors} factors beats the upper bound")
    return entry


def certificate(table: list[FrontierEntry]) -> dict[str, object]:
    return {
        "format": trusted.FORMAT,
        "version": trusted.VERSION,
        "claims": [],
        "frontier": {"rows": [entry.json() for entry in table]},
    }


def matrix_of(runs: Any, factors: int) -> Matrix:
    """The levels of runs that are numbered as the checker numbers them."""
    bits = runs[:, None] >> np.arange(factors)[::-1] & 1
    return np.asarray(1 - 2 * bits, dtype=np.int8)
