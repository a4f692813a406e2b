"""The best sixteenth or eighth fraction from G = (v1, v2, I), by exhausting frequency classes.

The min-plus automata give the resolution and projectivity of every class. The whole word
structure is then worked out only for the classes that those two figures leave in the running.
"""

from functools import cache, cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qfverify.checker.theory.codes import Coordinate
from qfverify.checker.theory.members import Member
from qfverify.designs import automata
from qfverify.designs.code_figures import member_profile
from qfverify.designs.profile import Profile
from qfverify.errors import InputError, InternalError
from qfverify.search.criteria import Criterion
from tools.exhaustive import family
from tools.exhaustive.costs import COLUMN_COST, GAP, RUNS, WORST_WORD, Automaton, State
from tools.exhaustive.family import Mark

# With fewer factors than these, a design has no more runs than factors.
MIN_FACTORS = {8: 6, 16: 7}
MAX_FACTORS = 32

Costs = NDArray[np.int16]
_PLAIN = [Coordinate(point) for point in family.PLAIN]
# The cost of no path: far above any real cost, and twice it still fits 16 bits.
_NEVER = 16_000


class Best(NamedTuple):
    """The best design of the family, out of `classes` cases that cover it."""

    design: Member
    profile: Profile
    classes: int


def check_factors(factors: int, fraction: int) -> None:
    if not MIN_FACTORS[fraction] <= factors <= MAX_FACTORS:
        raise InputError(
            f"--fraction {fraction} takes {MIN_FACTORS[fraction]} to {MAX_FACTORS} factors, "
            f"not {factors:,}"
        )


class Search:
    """Every design of the family with `factors` factors and 2^factors / `fraction` runs."""

    def __init__(self, factors: int, fraction: int) -> None:
        check_factors(factors, fraction)
        self.factors, self.runs = factors, 2**factors // fraction
        drop = fraction == 8
        half = (factors + drop) % 2 == 1
        self._coordinates = (factors + drop + half) // 2
        self._markings = family.markings(half, drop)

    def best(self, criterion: Criterion) -> Best:
        """The best design under the criterion; the other two criteria break ties."""
        shortlists = [block.shortlist(criterion) for block in self._blocks]
        top = max(score for score, _ in shortlists)
        finalists = (
            (coordinates, self._profile(coordinates, gap))
            for score, cases in shortlists
            if score == top
            for coordinates, gap in cases
        )
        coordinates, profile = max(finalists, key=lambda finalist: criterion.rank(finalist[1]))
        design = family.member_of(coordinates)
        if member_profile(design) != profile:
            raise InternalError(f"{design} does not have the figures of its frequency class")
        return Best(design, profile, sum(int(block.valid.sum()) for block in self._blocks))

    def _profile(self, coordinates: list[Coordinate], gap: int) -> Profile:
        return Profile(self.runs, self.factors, automata.words(coordinates, self.runs), gap - 1)

    @cached_property
    def _blocks(self) -> list["_Block"]:
        return [_Block(self._coordinates - len(m), m, self.runs) for m in self._markings]


class _Block:
    """The figures of each class of `size` plain coordinates (rows) with each marking (columns)."""

    def __init__(self, size: int, marks: list[Mark], runs: int) -> None:
        self.marks, self.markings = marks, list(product(*marks))
        self.classes = sorted(
            np.repeat(range(len(_PLAIN)), frequencies).tolist()
            for frequencies in family.plain_classes(size)
        )
        # There are too many runs exactly where the points do not span Z4^2, so that the code has
        # no generator (v1, v2, I), or where the branching column is constant.
        self.valid = self._values(RUNS) == runs.bit_length() - 1
        self.worst_word = self._values(WORST_WORD)
        self.gap = self._values(GAP)

    def shortlist(
        self, criterion: Criterion
    ) -> tuple[list[int], list[tuple[list[Coordinate], int]]]:
        """The best score that the automata can see, and each design and gap that has it."""
        figures = {
            Criterion.RESOLUTION: [self.worst_word],
            # Least aberration needs the shortest word to be as long as it can be.
            Criterion.ABERRATION: [-(-self.worst_word // COLUMN_COST)],
            Criterion.PROJECTIVITY: [self.gap, self.worst_word],
        }[criterion]
        leading, score = self.valid, []
        for figure in figures:
            score.append(int(figure[leading].max()))
            leading = leading & (figure == score[-1])
        return score, [
            (self.coordinates(r, c), int(self.gap[r, c])) for r, c in np.argwhere(leading)
        ]

    def coordinates(self, row: int, column: int) -> list[Coordinate]:
        return [*(_PLAIN[i] for i in self.classes[row]), *self.markings[column]]

    def _values(self, automaton: Automaton[State]) -> Costs:
        states, edges = _tabulate(automaton)
        endings = _endings(automaton, states, self.marks)
        values = np.empty((len(self.classes), len(self.markings)), dtype=np.int16)
        # The classes are sorted, so each shares a prefix, and its costs, with the one before.
        prefix: list[int] = []
        costs = [np.array([0] + [_NEVER] * (len(states) - 1), dtype=np.int16)]
        for row, plain in enumerate(self.classes):
            while prefix != plain[: len(prefix)]:
                del prefix[-1], costs[-1]
            for coordinate in plain[len(prefix) :]:
                sources, targets, weights = edges[coordinate]
                after = np.full(len(states), _NEVER, dtype=np.int16)
                np.minimum.at(after, targets, costs[-1][sources] + weights)
                prefix.append(coordinate)
                costs.append(after)
            live = costs[-1] < _NEVER // 2
            values[row] = (costs[-1][live, None] + endings[live]).min(axis=0)
        return values


@cache
def _tabulate(automaton: Automaton[State]) -> tuple[list[State], list[Costs]]:
    """The states that plain coordinates reach, and the sources, targets and costs of each."""
    states, places = [automaton.start], {automaton.start: 0}
    edges: list[set[tuple[int, int, int]]] = [set() for _ in _PLAIN]
    for source, state in enumerate(states):
        for coordinate, found in zip(_PLAIN, edges, strict=True):
            for target, cost in automaton.steps(state, coordinate):
                if target not in places:
                    places[target] = len(states)
                    states.append(target)
                found.add((source, places[target], cost))
    return states, [np.array(sorted(found), dtype=np.int16).T.copy() for found in edges]


def _endings(automaton: Automaton[State], states: list[State], marks: list[Mark]) -> Costs:
    """The least cost from each state (rows), through each marking (columns), to acceptance."""
    if not marks:
        last = [automaton.last_cost(state) for state in states]
        return np.array([[_NEVER if cost is None else cost] for cost in last], dtype=np.int16)
    places: dict[State, int] = {}
    edges = [
        np.array(
            [
                (source, places.setdefault(target, len(places)), cost)
                for source, state in enumerate(states)
                for target, cost in automaton.steps(state, coordinate)
            ]
        ).T
        for coordinate in marks[0]
    ]
    rest = _endings(automaton, list(places), marks[1:])
    endings = np.full((len(edges), len(states), rest.shape[1]), _NEVER, dtype=np.int16)
    for ending, (sources, targets, weights) in zip(endings, edges, strict=True):
        np.minimum.at(ending, sources, rest[targets] + weights[:, None].astype(np.int16))
    return np.hstack(list(endings))
