"""What became of one claim, and its entry in a certificate."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, NamedTuple, Self, cast

from qfverify.checker.citations import cites_in, lines_in
from qfverify.checker.errors import Json, typed
from qfverify.checker.statement import definitions_in
from qfverify.checker.theory.members import Member
from qfverify.claims.claim import EXPECTED, Claim
from qfverify.claims.records import from_json, to_json
from qfverify.evidence.blocks import BlockDerivation
from qfverify.prover.lemmas import Proof

Status = Literal["proved", "refuted", "checked", "vacuous", "undecided"]
TEXTS = (
    *("id", "place", "title", "family", "assume", "statement", "reading", "note"),
    *("corrects", "rereads", "expect", "impact", "cause"),
)


class Swept(NamedTuple):
    """The cases measured on real matrices, and how many of them met the assumption."""

    max_n: int
    cases: int
    met: int


class Sampled(NamedTuple):
    """How far the search reached. No design up to `classes_max_n` fails."""

    scope: str
    seed: int = 0
    classes_max_n: int = 0
    draws: int = 0
    draws_met: int = 0
    draws_max_n: int = 0


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """What a certificate only records. The checker reads none of it."""

    method: str = ""  # what gave the status: proof, sweep, prover or search
    sweep: Swept | None = None
    sampled: Sampled | None = None
    least: bool | None = None  # whether no witness has a smaller n
    obstacle: str = ""
    algebra: BlockDerivation | None = None


@dataclass(frozen=True)
class Line:
    """A claim of its own, in the family of the claim that it explains.

    Only a line `within` that claim takes its assumption. The others speak of every design.
    """

    assume: str
    statement: str
    within: bool
    cites: tuple["Verdict", ...]
    proof: Proof

    def json(self) -> dict[str, Json]:
        record = {
            "assume": self.assume,
            "statement": self.statement,
            "within": self.within,
            "cites": [cited.claim.id for cited in self.cites],
        }
        return {key: x for key, x in record.items() if x} | {"proof": self.proof}


class Argument(NamedTuple):
    """Why a claim holds, for a reader. Its definitions follow those of the claim."""

    let: tuple[str, ...]
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Verdict:
    """A `witness` refutes a claim, or proves `exists(...)`. An `example` meets its assumption."""

    claim: Claim
    status: Status
    evidence: Evidence = Evidence()
    witness: Member | None = None
    example: Member | None = None
    proof: Proof | None = None
    cites: tuple["Verdict", ...] = ()  # what the proof leans on
    argument: Argument | None = None

    @classmethod
    def read(cls, entry: Json, version: int, cited: Callable[[str], "Verdict"]) -> Self:
        """An entry that the checker accepted. Of its evidence, only what the checker looked at."""

        def cites(record: Json) -> tuple[Verdict, ...]:
            return tuple(map(cited, cites_in(record, version)))

        verdict = cls._alone(entry, version)
        if verdict.status != "proved" or verdict.proof is None:
            return verdict
        lines = tuple(
            Line(x.get("assume", ""), x["statement"], x.get("within", False), cites(x), x["proof"])
            for x in lines_in(entry, version)
        )
        argument = Argument(tuple(definitions_in(entry["argument"])), lines) if lines else None
        return replace(verdict, cites=cites(entry), argument=argument)

    @classmethod
    def _alone(cls, entry: Json, version: int) -> Self:
        claim = _read_claim(entry, version)
        status = cast(Status, entry["status"])
        evidence = from_json(Evidence, entry.get("recorded", {}), "'recorded'")
        family = claim.parsed.family
        if status in ("checked", "undecided"):
            return cls(claim, status, evidence)
        if status == "vacuous":
            return cls(claim, status, evidence, proof=entry["proof"])
        if (status == "proved") == claim.parsed.exists:
            return cls(claim, status, evidence, witness=family.read_member(entry["witness"]))
        example = family.read_member(entry["example"])
        return cls(claim, status, evidence, example=example, proof=entry["proof"])

    @property
    def established(self) -> bool:
        return self.status in ("proved", "refuted", "vacuous")

    @property
    def as_expected(self) -> bool:
        return self.status in EXPECTED.get(self.claim.expect, ())

    @property
    def cited(self) -> dict[str, "Verdict"]:
        """By ID, all that its proof and its lines cite."""
        lines = self.argument.lines if self.argument else ()
        return {x.claim.id: x for x in (*self.cites, *(y for line in lines for y in line.cites))}

    def json(self) -> dict[str, Json]:
        argument = self.argument and {
            "let": list(self.argument.let),
            "lines": [line.json() for line in self.argument.lines],
        }
        record = {
            "status": self.status,
            "recorded": to_json(self.evidence),
            "witness": self.witness and self.witness.json(),
            "example": self.example and self.example.json(),
            "proof": self.proof,
            "cites": [cited.claim.id for cited in self.cites] or None,
            "argument": argument,
        }
        return self.claim.record() | {key: x for key, x in record.items() if x is not None}


def reader_of_entries(entries: list[Json], version: int) -> Callable[[str], Verdict]:
    """It gives the verdict with an ID, and reads each entry once."""
    by_id = {entry["id"]: entry for entry in entries}

    @cache
    def verdict(name: str) -> Verdict:
        return Verdict.read(by_id[name], version, verdict)

    return verdict


def _read_claim(entry: Json, version: int) -> Claim:
    texts = {key: typed(entry[key], str, repr(key)) for key in TEXTS if key in entry}
    return Claim(
        **texts,
        fraction=entry.get("fraction", 4) if version >= 2 else 4,
        let=tuple(definitions_in(entry, version)),
        v=tuple(entry.get("v", ())),
        depends=tuple(entry.get("depends", ())),
        version=version,
    )
