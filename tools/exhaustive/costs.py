"""The automata as costs to minimise, so that a search can tabulate them for many designs."""

from collections.abc import Callable, Iterable
from typing import Generic, NamedTuple, TypeVar

from qfverify.checker.theory.codes import Coordinate, Sums, empty_sum
from qfverify.designs.automata import ZERO, pattern_moves, word_moves
from qfverify.errors import InternalError

State = TypeVar("State")

# What one column adds to the cost of a word. It is more than log2 of any run size searched.
COLUMN_COST = 128


class Automaton(NamedTuple, Generic[State]):
    """A min-plus automaton: its value on some coordinates is the least cost of an accepted path."""

    start: State
    steps: Callable[[State, Coordinate], Iterable[tuple[State, int]]]
    last_cost: Callable[[State], int | None]  # None where the state is not accepted


def _log2(power: int) -> int:
    if power.bit_count() != 1:
        raise InternalError(f"the word automaton met a scale of {power}, which is no power of two")
    return power.bit_length() - 1


def _word_steps(g: Sums, coordinate: Coordinate) -> list[tuple[Sums, int]]:
    moves = word_moves(g, coordinate)
    return [(move.sums, move.columns * COLUMN_COST - _log2(move.scale)) for move in moves]


def _word_cost(g: Sums) -> int | None:
    # Any column sums to zero over its own coordinate, so only the empty set has sum(g) != 0.
    return -_log2(abs(g[0])) if g[0] and not sum(g) else None


def _run_steps(g: Sums, coordinate: Coordinate) -> list[tuple[Sums, int]]:
    moves = word_moves(g, coordinate)
    return [(move.sums, _log2(move.scale)) for move in moves if not move.columns]


# COLUMN_COST * length - log2 |J| of the worst word, which grows with the resolution.
WORST_WORD = Automaton(empty_sum(2), _word_steps, _word_cost)
# log2 of the number of runs.
RUNS = Automaton(empty_sum(2), _run_steps, lambda g: _log2(g[0]))
# The fewest columns on which some pattern is missing: the projectivity plus one.
GAP = Automaton(ZERO, pattern_moves, lambda targets: None if 0 in targets else 0)
