"""What a claim ranges over: as obligations for a proof, and as single scopes for a witness."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from ..errors import Json, Malformed, field, require, typed
from ..kernel import work
from ..kernel.proofs import Obligation, for_all
from ..kernel.terms import Number, Term
from ..kernel.tree import VERSION
from ..kernel.values import Scope
from . import induction, parts
from .classes import class_of, position
from .codes import empty_sum, word_step
from .gray import GRAY, Z4
from .lemmas import Theory
from .members import (
    ADDED_COLUMNS,
    HALVED,
    MAX_N,
    Member,
    Vector,
    drops_a_column,
    members_of,
    read_vector,
    vector_names,
)
from .names import OF_A_BASIS, Name, Reads, Trait, names_with, traits_of
from .obligations import Marking, markings, over_classes
from .scopes import Source, design_scope

MAX_FIXED = 8  # entries of a claim's own v
PARTS = ("subsets", "step", "blocks")
# In a step, the sums over D' are any integers: each is a difference of two unknowns.
STEP = ("earlier", *(f"{sign}{x}" for sign in ("plus", "minus") for x in Z4))
Goal = Callable[[Scope], bool]


@dataclass(frozen=True)
class Family:
    """`name` is `full`, `half`, `both` or one of PARTS. With `v`, only the designs of that v."""

    name: str = "full"
    fraction: int = 4
    v: Vector | None = None

    def __post_init__(self) -> None:
        if self.fraction not in ADDED_COLUMNS:
            raise Malformed(f"the fraction must be one of {', '.join(map(str, ADDED_COLUMNS))}")
        if self.v and not self.by_induction:
            raise Malformed("the key `v` is for quarter fractions")
        allowed = (*HALVED, *PARTS) if self.by_induction and not self.v else tuple(HALVED)
        if self.name not in allowed:
            raise Malformed(f"the family must be one of {', '.join(allowed)}")

    @property
    def columns(self) -> int:
        """How many are added to I."""
        return ADDED_COLUMNS[self.fraction]

    @property
    def by_induction(self) -> bool:
        """Whether its figures come from the lemmas on v, and not from the dual code."""
        return self.columns == 1

    @property
    def of_designs(self) -> bool:
        return self.name in HALVED

    def names(self, version: int = VERSION) -> dict[str, Name]:
        """Its rows of the table of names."""
        if self.of_designs:
            traits = traits_of(self.fraction, halves=True in HALVED[self.name])
        else:
            traits = Trait[self.name.upper()]
        return names_with(traits | Trait.ONE_V if self.v else traits, self.columns, version)

    def obligations(self, known: Theory, goal: Goal, reads: Iterable[Reads]) -> list[Obligation]:
        """Together they say that the goal, which reads only this much, holds in every scope."""
        if self.v:
            designs = members_of((self.v,), self.name)
            scopes = {f"column {x.branch_column or 'none'}": one_design(known, x) for x in designs}
            return [_single(label, scope, goal) for label, scope in scopes.items()]
        if self.name == "subsets":
            return [for_all("every set", parts.TALLY, partial(_of_every_set, known, goal))]
        if self.name == "step":
            return [for_all(f"last {z}", STEP, partial(_of_every_step, z, goal)) for z in Z4]
        if self.name == "blocks":
            pairs = [(z, x) for z in Z4 for x in Z4]
            return [_single(f"last {z} run {x}", parts.block_scope(z, x), goal) for z, x in pairs]
        every = self.markings(any_basis=set(reads).isdisjoint(OF_A_BASIS))
        return over_classes(every, lambda design: goal(design_scope(design, known)))

    def markings(self, *, any_basis: bool = False) -> list[Marking]:
        """Of a family of designs."""
        return markings(self.fraction, self.name, any_basis=any_basis)

    def read_member(self, witness: Json) -> Member:
        names = vector_names(self.columns)
        vectors = tuple(read_vector(field(witness, name, list), MAX_N) for name in names)
        e = sorted({typed(c, int, "a column") for c in field(witness, "columns", list, [])})
        whole = Member(vectors)
        work.spend(5 * whole.n)
        require(self.v is None or (self.v,) == vectors, "the claim is about another v")
        require(
            all(len(vector) == whole.n for vector in vectors), "the added columns differ in length"
        )

        branch = witness.get("branch_column")
        halved = HALVED.get(self.name, (False,))
        allowed = branch is None or (type(branch) is int and branch in whole.varying_columns())
        require(allowed and (branch is not None) in halved, "no such branching column")

        dropped = None if self.by_induction else witness.get("dropped_column")
        if drops_a_column(self.fraction):
            allowed = type(dropped) is int and 1 <= dropped <= 2 * (whole.n + self.columns)
            require(allowed and dropped != branch, "no such column to drop")
        else:
            require(dropped is None, "this fraction drops no column")

        pairs = {"subsets": whole.n, "step": whole.n - 1}.get(self.name, 0)
        require(all(3 <= c <= 2 * pairs + 2 for c in e), "a column of the set is out of range")
        columns = tuple(e) if self.name in ("subsets", "step") else None
        return replace(whole, branch_column=branch, dropped_column=dropped, columns=columns)

    def scopes_at(self, known: Source, member: Member) -> list[Scope]:
        """The scope of a member. In the family of blocks, one for each kind of run of D'."""
        if self.of_designs:
            return [one_design(known, member) if self.v else design_scope(class_of(member), known)]
        v = member.v
        e = member.columns or ()
        if self.name == "subsets":
            chosen = set(e)
            tally = [0] * len(parts.TALLY)
            for i, z in enumerate(v):
                tally[3 * z + len(chosen & {2 * i + 3, 2 * i + 4})] += 1
            return [parts.subset_scope(tally, parts.sums_over(v, e), Fraction(1, 4 ** len(v)))]
        before = parts.sums_over(v[:-1], e)
        if self.name == "step":
            return [parts.stepped_scope(len(v), v[-1], before)]
        # With no columns chosen, before[x] counts the runs of D' whose first coordinate is -x.
        return [parts.block_scope(v[-1], -x % 4) for x in Z4 if before[x]]


def one_design(known: Source, member: Member) -> Scope:
    """With the names of single runs and columns, which are numbered as in the whole design."""
    v = member.v

    def codeword(i: Number) -> tuple[int, ...]:
        index = position(i, range(1, 4 ** len(v) + 1))
        u = [index // 4**k % 4 for k in range(len(v))]
        first = sum(z * x for z, x in zip(v, u, strict=True)) % 4
        return (first, *u)

    def aliasing(*columns: Number) -> Fraction:
        allowed = [c for c in range(1, 2 * len(v) + 3) if c != member.branch_column]
        chosen = parts.bits(columns, allowed)
        e = {c for i, c in enumerate(allowed) if chosen >> i & 1}
        g = empty_sum(1)
        for pair, coordinate in enumerate(member.coordinates()):
            work.spend(10)
            g = word_step(g, coordinate, tuple(s for s in (0, 1) if 2 * pair + s + 1 in e))
        runs = 4 ** len(v) // (2 if member.branch_column else 1)
        return Fraction(abs(g[0]), runs)

    return design_scope(class_of(member), known) | {
        "branch_column": member.branch_column or "none",
        "aliasing": aliasing,
        "codeword": codeword,
        "run": lambda i: tuple(level for x in codeword(i) for level in GRAY[x]),
    }


def _single(label: str, scope: Scope, goal: Goal) -> Obligation:
    return Obligation(label, (), lambda _: goal(scope))


def _of_every_set(known: Theory, goal: Goal, tally: Sequence[Term]) -> bool:
    if sum(tally) < 1:
        return True
    rows = induction.sums_at(known.table("subsets"), tally)
    return all(goal(parts.subset_scope(tally, *row)) for row in rows)


def _of_every_step(last: int, goal: Goal, unknowns: Sequence[Term]) -> bool:
    earlier = unknowns[0]
    sums = [plus - minus for plus, minus in zip(unknowns[1:5], unknowns[5:], strict=True)]
    return goal(parts.stepped_scope(earlier + 1, last, sums))
