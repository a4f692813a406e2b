"""The lines of an argument before they are proved."""

from typing import NamedTuple

from qfverify.checker.kernel.tree import Node


class NoArgument(Exception):
    """None was found that is short."""


class Draft(NamedTuple):
    """Where the conditions hold, so do the facts. A line that `settles` is the last of its case."""

    conditions: tuple[Node, ...]
    facts: tuple[Node, ...]
    lemmas: tuple[str, ...] = ()
    within: bool = True  # whether it takes the claim's assumption
    settles: bool = False


def chain(first: Node, *links: tuple[str, Node]) -> Node:
    """Such as a == b <= c, without an equation that repeats what stands before it."""
    sides, symbols = [first], []
    for symbol, side in links:
        if symbol != "==" or side != sides[-1]:
            sides.append(side)
            symbols.append(symbol)
    return Node("compare", tuple(sides), symbols=tuple(symbols))
