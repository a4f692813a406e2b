"""What the sweep saw. Cases that measured alike are kept once, with their count and the least."""

from dataclasses import dataclass, field
from typing import NamedTuple

from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.members import Member
from qfverify.designs.profile import Profile

Frequencies = tuple[int, ...]  # of the entries, in the order of `elements`


class Seen(NamedTuple):
    cases: int
    first: Member


class DesignFacts(NamedTuple):
    """All that a statement can read. The parent is the same vectors with no column marked."""

    design: DesignClass
    profile: Profile
    parent: Profile


class SubsetFacts(NamedTuple):
    """A whole design and a set e of its columns 3 to 2n+2.

    `shape[z]` is how many columns e takes from each pair whose entry is z (0 if v has no z), and
    `shape` is None if e treats two pairs with the same entry differently.
    `j[s]` is |J| of e with column 1 (bit 0 of s) and column 2 (bit 1).
    """

    frequencies: Frequencies
    shape: tuple[int, ...] | None
    j: tuple[int, ...]


class StepFacts(NamedTuple):
    """A design D_n, whose v ends in `last`, and a set e of its columns 3 to 2n.

    Bits 0 to 3 of an index add columns 1, 2, 2n+1 and 2n+2 to e. `before` has the 4
    J-characteristics of D_(n-1), `whole` the 16 of D_n, and `half` the 8 of the runs of D_n that
    have +1 in the last column. D_0 is the one run (1, 1).
    """

    n: int
    last: int
    before: tuple[int, ...]
    whole: tuple[int, ...]
    half: tuple[int, ...]


@dataclass
class Observations:
    """Every whole design of a fraction to `max_n`, and every half to `halves_max_n`, if not 0.

    Each table is in the order of its least cases. `subsets` and `steps` are empty unless asked for.
    """

    max_n: int
    halves_max_n: int
    fraction: int
    vectors: int
    whole_designs: int = 0
    half_fractions: int = 0
    designs: dict[DesignFacts, Seen] = field(default_factory=dict)
    subsets: dict[SubsetFacts, Seen] = field(default_factory=dict)
    steps: dict[StepFacts, Seen] = field(default_factory=dict)
