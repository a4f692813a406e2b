"""Few, short and exclusive cases that give each sample its value. A set of samples is a mask."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from qfverify.checker.kernel import work
from qfverify.checker.kernel.tree import Node
from qfverify.language.printer import length_of, plain_text
from qfverify.language.trees import (
    FALSE,
    all_of,
    any_of,
    compared,
    conjuncts,
    constant,
    integer_in,
    named,
    negated,
)

BEAM = 12
MOST_LITERALS = 7


class FormulaCase(NamedTuple):
    when: Node
    value: Node


class _Conjunction(NamedTuple):
    literals: tuple[Node, ...]
    mask: int
    length: int = 0

    def joined(self, literal: Node, mask: int) -> "_Conjunction":
        length = self.length + length_of(literal) + 5
        return _Conjunction((*self.literals, literal), self.mask & mask, length)


def merged(
    values: Mapping[Node, int], literals: Mapping[Node, int], everything: int
) -> list[FormulaCase] | None:
    """`values` says where each is right, and `literals` where each is true.

    Again and again it takes the conjunction that gives one value to the most samples left.
    """
    literals = _distinct(literals, everything)
    values = _distinct(values, 0)
    chosen: dict[Node, list[_Conjunction]] = {}
    left = everything
    while left:
        work.spend(len(values))
        best: tuple[tuple[int, int], Node, _Conjunction] | None = None
        for value, right in sorted(values.items(), key=lambda x: -(x[1] & left).bit_count()):
            if best and (right & left).bit_count() < best[0][0]:
                break
            allowed = right & (left | _union(chosen.get(value, [])))
            found = _widest(allowed, left, literals, everything)
            if found := found or _around_one(allowed, left, literals, everything):
                new = len(" or ") if value in chosen else length_of(value)
                merit = (found.mask & left).bit_count(), -found.length - new
                if best is None or merit > best[0]:
                    best = merit, value, found
        if best is None:
            return None
        chosen.setdefault(best[1], []).append(best[2])
        left &= ~best[2].mask
    cases = [FormulaCase(_either(_needed(parts)), value) for value, parts in chosen.items()]
    if len(cases) == 2:
        short, long = sorted(cases, key=lambda case: length_of(case.when))
        if length_of(long.when) > 2 * length_of(short.when) + 6:
            cases = [short, long._replace(when=negated(short.when))]
    return sorted(cases, key=_order)


def _distinct(masks: Mapping[Node, int], useless: int) -> dict[Node, int]:
    """Of those that are alike on the samples, the shortest, and then the first."""
    shortest: dict[int, Node] = {}
    for tree in sorted(masks, key=_weight):
        shortest.setdefault(masks[tree], tree)
    return {tree: mask for mask, tree in shortest.items() if mask not in (0, useless)}


def _weight(tree: Node) -> int:
    """Its length, where `<=` is as short as `<`, and an equation is the simplest of all."""
    discounts = {"<=": 1, ">=": 1, "==": 2}
    return length_of(tree) - sum(discounts.get(symbol, 0) for symbol in tree.symbols)


def _widest(
    allowed: int, wanted: int, literals: Mapping[Node, int], everything: int
) -> _Conjunction | None:
    """A conjunction within `allowed` that has many of the `wanted` samples."""
    wanted &= allowed

    def merit(x: _Conjunction) -> tuple[int, int]:
        return (x.mask & wanted).bit_count(), -x.length

    def promise(x: _Conjunction) -> tuple[int, int]:
        kept = (x.mask & wanted).bit_count()
        return (kept**3 << 20) // (kept + (x.mask & ~allowed).bit_count()), -x.length

    best = None
    level = [_Conjunction((), everything)]
    for _ in range(MOST_LITERALS + 1):
        within = [x for x in level if not x.mask & ~allowed]
        best = max([*within, *filter(None, [best])], key=merit, default=None)
        least = merit(best)[0] if best else 0
        hopeful = [x for x in level if x.mask & ~allowed and merit(x)[0] > least]
        longer: dict[int, _Conjunction] = {}
        for x in sorted(hopeful, key=promise, reverse=True)[:BEAM]:
            for literal, mask in literals.items():
                mask &= x.mask
                if mask != x.mask and (mask & wanted).bit_count() > least:
                    both = x.joined(literal, mask)
                    if mask not in longer or both.length < longer[mask].length:
                        longer[mask] = both
        level = list(longer.values())
        # For each literal that was tried, and each conjunction that was made and must be ranked.
        tried = min(len(hopeful), BEAM) * len(literals)
        work.spend((tried + 5 * len(level)) * _cost(everything))
    return best if best and best.mask & wanted else None


def _around_one(
    allowed: int, wanted: int, literals: Mapping[Node, int], everything: int
) -> _Conjunction | None:
    """Where the beam finds none: close in on the first wanted sample, however many it takes."""
    wanted &= allowed
    sample = wanted & -wanted
    true_there = {literal: mask for literal, mask in literals.items() if mask & sample}
    found = _Conjunction((), everything)
    while outside := found.mask & ~allowed:
        work.spend(len(literals) * _cost(everything))
        left = {literal: (outside & mask).bit_count() for literal, mask in true_there.items()}
        literal = min(left, key=left.__getitem__, default=None)
        if literal is None or left[literal] == outside.bit_count():
            return None
        found = found.joined(literal, true_there[literal])
    return found if sample else None


def _cost(everything: int) -> int:
    """The units of work in one operation on masks."""
    return 1 + everything.bit_length() // 2000


def _needed(parts: list[_Conjunction]) -> list[_Conjunction]:
    kept = list(parts)
    for part in parts:
        if not part.mask & ~_union(x for x in kept if x is not part):
            kept.remove(part)
    return kept


def _union(parts: Iterable[_Conjunction]) -> int:
    mask = 0
    for part in parts:
        mask |= part.mask
    return mask


def _either(parts: list[_Conjunction]) -> Node:
    trees = [all_of(sorted(part.literals, key=_literal_order)) for part in parts]
    equations = [tree.args for tree in trees if tree.symbols == ("==",)]
    numbers = [value for _, right in equations if (value := integer_in(right)) is not None]
    if len(numbers) == len(trees) > 1 and len({left for left, _ in equations}) == 1:
        return compared(equations[0][0], "in", constant(tuple(sorted(numbers))))
    return any_of(trees)


def _literal_order(literal: Node) -> tuple[bool, bool, str]:
    has_remainder = any(part.op == "%" for part in literal.walk())
    return "branch" not in literal.names, not has_remainder, plain_text(literal)


def _order(case: FormulaCase) -> tuple[bool, int]:
    """As they were found, the widest first; but residues in order, and True before False."""
    first = conjuncts(case.when.args[0] if case.when.op == "or" else case.when)[0]
    residue = None
    if first.symbols in (("==",), ("in",)):
        left, right = first.args
        if left.op == "%" and left.args[0] == named("n"):
            residue = integer_in(right.args[0] if right.op == "tuple" else right)
    return case.value == FALSE, 10**9 if residue is None else residue
