"""The block algebra, held against the sweep and against the claims about one more entry of v."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from qfverify.background_process import BackgroundProcess
from qfverify.checker.errors import Rejected, Unevaluable
from qfverify.checker.kernel.cases import Case as Unknowns
from qfverify.checker.kernel.terms import Number, unknown
from qfverify.checker.kernel.values import Scope
from qfverify.checker.statement import Statement
from qfverify.checker.theory import parts
from qfverify.checker.theory.gray import Z4
from qfverify.checker.theory.members import Member
from qfverify.checker.theory.parts import Run
from qfverify.designs import codes
from qfverify.errors import InternalError
from qfverify.evidence.observations import Observations, Seen

END_COLUMNS = ("1", "2", "2n+1", "2n+2")
LARGEST_N = 5  # of the matrices that are compared with the blocks cell by cell


class Algebra(NamedTuple):
    """What SymPy derives for one last entry. The sums are by design, and by set of end columns."""

    form: list[list[str]]
    runs: list[list[list[int | str]]]
    sums: dict[str, list[str]]
    coefficients: dict[str, list[list[int]]]


class BlockSum(NamedTuple):
    """What one run of the shorter design adds to J of e with these end columns."""

    last: int
    design: str
    columns: list[str]
    sum: str


class BlockDerivation(NamedTuple):
    """Whether a statement of the step family is an identity, and each sum that it reads."""

    identity: bool
    sums: list[BlockSum]


class Coverage(NamedTuple):
    """Of the `sets` of end columns of one design, those that none of these claims speaks of."""

    group: str
    claims: list[str]
    last: int
    design: str
    sets: int
    left_out: list[list[str]]


_early: list[BackgroundProcess] = []


@contextmanager
def derived_beside() -> Iterator[None]:
    """Within this, another process has a start on the algebra."""
    with BackgroundProcess("qfverify.evidence.algebra", "derived") as process:
        _early.append(process)
        try:
            yield
        finally:
            _early.remove(process)


@cache
def _algebra() -> list[Algebra]:
    data = _early[-1].result() if _early else None
    if data is None:
        from qfverify.evidence.algebra import derived

        data = derived()
    return [Algebra(**record) for record in json.loads(data)]


def transfer(last: int, design: str, s: int, previous: Sequence[Number]) -> Number:
    """J of e with the end columns whose bits s has, from the four of D_(n-1)."""
    if design == "previous":
        return previous[s]
    coefficients = _algebra()[last].coefficients[design][s]
    return sum(c * j for c, j in zip(coefficients, previous, strict=True))


def derivation(statement: Statement) -> BlockDerivation:
    unknowns = Unknowns(["earlier", *(f"{sign}{s}" for sign in "+-" for s in range(4))])
    earlier, *sums = (unknown(unknowns, name) for name in unknowns.unknowns)
    previous = [sums[s] - sums[s + 4] for s in range(4)]
    read = set()

    def j(last: int, design: str, s: int) -> Number:
        read.add((last, design, s))
        return transfer(last, design, s, previous)

    try:
        identity = all(statement.holds(parts.step_scope(earlier + 1, z, partial(j, z))) for z in Z4)
    except (Rejected, Unevaluable):  # a comparison that algebra alone does not settle
        identity = False
    written = [
        BlockSum(z, design, _names(s), _algebra()[z].sums[design][s])
        for z, design, s in sorted(read)
        if design != "previous"
    ]
    return BlockDerivation(identity, written)


def coverage(group: str, claims: dict[str, BlockDerivation]) -> list[Coverage]:
    """For each design that these claims speak of."""
    seen = [(x.last, x.design, x.columns) for derived in claims.values() for x in derived.sums]
    gaps = []
    for last, design in sorted({key[:2] for key in seen}):
        sets = list(map(_names, range(len(_algebra()[last].sums[design]))))
        missing = [columns for columns in sets if (last, design, columns) not in seen]
        gaps.append(Coverage(group, list(claims), last, design, len(sets), missing))
    return gaps


def block_forms() -> list[list[list[str]]]:
    return [algebra.form for algebra in _algebra()]


def confirm_transfer(observations: Observations) -> None:
    for step, seen in observations.steps.items():
        for design, measured in (("whole", step.whole), ("half", step.half)):
            if any(
                transfer(step.last, design, s, step.before) != j for s, j in enumerate(measured)
            ):
                raise InternalError(f"the block algebra and the sweep disagree at {seen.first}")


def real_blocks(max_n: int) -> Iterator[tuple[Scope, Seen]]:
    """The scope of each last entry and kind of run, once the real matrices show those blocks."""
    ends = np.array([[[r[:2] + r[3:] for r in _rows(z, x)] for x in Z4] for z in Z4], np.int8)
    counts: Counter[tuple[int, int, int]] = Counter()
    first: dict[tuple[int, int, int], Member] = {}
    for n in range(1, min(max_n, LARGEST_N) + 1):
        for start in product(Z4, repeat=n - 1):
            code = (
                codes.codewords(codes.generator_of(start)) if start else np.zeros((1, 1), np.int8)
            )
            before = codes.binary_image(code)
            firsts = set(code[:, 0].tolist())
            for z in Z4:
                real = codes.design_of((*start, z)).reshape(4, len(before), -1)
                expected = ends[z].take(code[:, 0], axis=0).transpose(1, 0, 2)
                if (real[..., [0, 1, -2, -1]] != expected).any() or (
                    real[..., 2:-2] != before[:, 2:]
                ).any():
                    raise InternalError(f"the design of v = {(*start, z)} lacks the derived blocks")
                for x in sorted(firsts):
                    counts[n, z, x] += 1
                    first.setdefault((n, z, x), Member(((*start, z),)))
    for key, count in counts.items():
        yield parts.block_scope(*key[1:], _rows), Seen(count, first[key])


def _rows(last: int, x: int) -> list[Run]:
    return list(map(tuple, _algebra()[last].runs[x]))


def _names(s: int) -> list[str]:
    return [name for bit, name in enumerate(END_COLUMNS) if s >> bit & 1]
