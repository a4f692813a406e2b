"""Formulas and conditions in n alone, from their pieces in t."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import groupby
from math import lcm

from qfverify.checker.errors import Undefined
from qfverify.checker.kernel.evaluate import evaluate
from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.claims.formulas.merging import FormulaCase
from qfverify.claims.formulas.progressions import Piece
from qfverify.language.printer import length_of
from qfverify.language.trees import (
    ONE,
    all_of,
    any_of,
    binary,
    compared,
    constant,
    linear_of,
    rewritten,
    tree_of,
)
from qfverify.prover.optimum import N, Progression, T

SHORTEST_INTERVAL = 3


def cases_of(pieces: Sequence[Piece]) -> list[FormulaCase]:
    """One for each distinct formula in n."""
    shifts = range(max((piece.period for piece in pieces), default=0) or 1)
    groups = min((_grouped(pieces, shift) for shift in shifts), key=_length)
    in_order = sorted(groups.items(), key=lambda group: _order(group[1]))
    return [FormulaCase(condition_of(members), value) for value, members in in_order]


def condition_of(sizes: Sequence[Progression]) -> Node:
    """The condition that n is in one of them, such as `n <= 4` or `n % 3 == 2 and n >= 5`."""
    longest = lcm(*(x.period for x in sizes if x.period))
    last = max((x.first for x in sizes), default=0)

    def is_in(n: int) -> bool:
        return any(x.covers(n) for x in sizes)

    late = [is_in(last * longest + longest + residue) for residue in range(longest)]
    period = next(p for p in range(1, longest + 1) if late == late[:p] * (longest // p))
    residues = [residue for residue in range(period) if late[residue]]
    early = range(1, last + 1)
    extra = [n for n in early if is_in(n) and n % period not in residues]
    if not residues:
        return any_of(_listed(extra))
    usual = [n for n in early if n % period in residues]
    missing = [n for n in usual if not is_in(n)]
    parts = [_remainder(period, residues), *_apart_from(missing, usual)]
    if missing[1:]:  # `n <= 2 or n >= 7` is plainer than a list of what is left out
        late_start = compared(N, ">=", min(n for n in usual if n > missing[-1]))
        before = [n for n in usual if n < missing[-1] and is_in(n)]
        other = any_of([all_of([parts[0], late_start]), *_listed(sorted(extra + before))])
        return min(other, any_of([all_of(parts), *_listed(extra)]), key=length_of)
    return any_of([all_of(parts), *_listed(extra)])


def in_n(piece: Progression, tree: Node, shift: int = 0) -> Node:
    """A tree in t, with n for each multiple of the period, and `(n + shift)//period` for others."""
    period = piece.period or 1
    periods = binary(tree_of({N: 1, ONE: shift % period}), "//", period)

    def replaced(part: Node) -> Node | None:
        terms = linear_of(part)
        if terms.keys() - {ONE} != {T}:
            return None
        slope, start = terms[T], terms.get(ONE, 0)
        if period == 1 or slope % period == 0:
            rate = Fraction(slope, period)
            return tree_of({N: rate, ONE: start - rate * piece.first})
        passed = (piece.first + shift % period) // period
        return tree_of({periods: slope, ONE: start - slope * passed})

    return rewritten(tree, replaced)


def _grouped(pieces: Sequence[Piece], shift: int) -> dict[Node, list[Piece]]:
    groups: dict[Node, list[Piece]] = {}
    for piece in sorted(pieces, key=lambda piece: not piece.period):
        value = in_n(piece, piece.value, shift)
        if not piece.period:
            value = next((x for x in groups if _gives(x, piece)), value)
        groups.setdefault(value, []).append(piece)
    return groups


def _gives(formula: Node, exception: Piece) -> bool:
    with suppress(Undefined):
        return evaluate(formula, {N.name: exception.first}) == exception.at(exception.first)
    return False


def _length(groups: dict[Node, list[Piece]]) -> tuple[int, int]:
    return len(groups), sum(map(length_of, groups))


def _order(pieces: list[Piece]) -> tuple[bool, int]:
    return min((not piece.period, piece.residue) for piece in pieces)


def _remainder(period: int, residues: list[int]) -> Node:
    if period == 1:
        return TRUE
    remainder = binary(N, "%", period)
    others = [residue for residue in range(period) if residue not in residues]
    if len(others) < len(residues):
        return _among(remainder, others, "!=", "not in")
    return _among(remainder, residues, "==", "in")


def _among(subject: Node, values: list[int], one: str, several: str) -> Node:
    if len(values) == 1:
        return compared(subject, one, values[0])
    return compared(subject, several, constant(tuple(values)))


def _apart_from(missing: list[int], usual: list[int]) -> list[Node]:
    if missing and missing == usual[: len(missing)]:
        return [compared(N, ">=", usual[len(missing)])]
    return [_among(N, missing, "!=", "not in")] if missing else []


def _listed(sizes: list[int]) -> Iterator[Node]:
    """Intervals first, and then the n that stand alone."""
    alone = []
    for _, group in groupby(enumerate(sizes), key=lambda pair: pair[1] - pair[0]):
        run = [n for _, n in group]
        if run[0] == 1 and run[1:]:
            yield compared(N, "<=", run[-1])
        elif len(run) >= SHORTEST_INTERVAL:
            yield Node("compare", (constant(run[0]), N, constant(run[-1])), symbols=("<=", "<="))
        else:
            alone += run
    if alone:
        yield _among(N, alone, "==", "in")
