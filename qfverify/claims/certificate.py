"""A certificate as a typed record: what a run gives, and what the reports and the terminal show."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Self

from qfverify.checker.certificate import FORMAT, VERSION
from qfverify.checker.citations import auxiliary_in
from qfverify.checker.errors import Json, Malformed
from qfverify.checker.theory.lemmas import Theory
from qfverify.claims.records import from_json, to_json
from qfverify.claims.verdict import Verdict, reader_of_entries
from qfverify.evidence.blocks import Coverage
from qfverify.prover.lemmas import Lemma


class SweepTotals(NamedTuple):
    """The last three are left out for quarter fractions."""

    max_n: int
    vectors: int
    half_fractions: int
    fraction: int | None = None
    whole_designs: int | None = None
    halves_max_n: int | None = None


@dataclass(frozen=True)
class FrontierFigures:
    """The resolutions of the frontier at one size. Only its own section has the `paper`'s."""

    factors: int
    best: Fraction
    upper_bound: Fraction
    paper: Fraction | None = None

    def __post_init__(self) -> None:
        if not all(1 <= figure <= self.factors for figure in (self.best, self.upper_bound)):
            raise Malformed(f"the frontier's figure for {self.factors} factors is no resolution")


@dataclass(frozen=True)
class Recorded:
    """What the checker does not read. `blocks` has the block form for each last entry of v."""

    sweep: SweepTotals | None = None
    blocks: list[list[list[str]]] | None = None
    coverage: list[Coverage] | None = None
    frontier: list[FrontierFigures] | None = None


@dataclass(frozen=True)
class Certificate:
    """A run has no side sections. Of those in a file, this keeps what a report shows: the figures
    of the `frontier`, and the runs and factors of each design of `least_aberration`.
    """

    verdicts: Sequence[Verdict]
    lemmas: Sequence[Lemma] = ()
    recorded: Recorded = Recorded()
    frontier: list[FrontierFigures] | None = None
    least_aberration: Sequence[tuple[int, int]] = ()
    version: int = VERSION

    @classmethod
    def read(cls, written: Json) -> Self:
        """A file of any version that the checker accepted."""
        frontier = None
        if "frontier" in written:
            frontier = from_json(list[FrontierFigures], written["frontier"]["rows"], "'rows'")
        designs = written.get("aberration", {}).get("designs", [])
        verdict = reader_of_entries(written["claims"] + auxiliary_in(written), written["version"])
        return cls(
            verdicts=[verdict(entry["id"]) for entry in written["claims"]],
            lemmas=[Lemma.read(x, written["version"]) for x in written.get("lemmas", [])],
            recorded=from_json(Recorded, written.get("recorded", {}), "'recorded'"),
            frontier=frontier,
            least_aberration=[(len(x["runs"]), len(x["runs"][0])) for x in designs],
            version=written["version"],
        )

    @property
    def cited(self) -> dict[str, Verdict]:
        """By ID, all that is cited, directly or not."""
        found: dict[str, Verdict] = {}
        pending = list(self.verdicts)
        for verdict in pending:
            new = {name: x for name, x in verdict.cited.items() if name not in found}
            found |= new
            pending += new.values()
        return found

    def json(self) -> dict[str, Json]:
        """The file of a run."""
        own = {verdict.claim.id for verdict in self.verdicts}
        auxiliary = [verdict.json() for name, verdict in self.cited.items() if name not in own]
        return {
            "format": FORMAT,
            "version": self.version,
            "claims": [verdict.json() for verdict in self.verdicts],
            **({"auxiliary": auxiliary} if auxiliary else {}),
            "lemmas": [lemma.json() for lemma in self.lemmas],
            "recorded": to_json(self.recorded),
        }

    def theory(self) -> Theory:
        """Its lemmas, without proving them again."""
        known = Theory(self.version)
        for lemma in self.lemmas:
            table = known.read_table(lemma.name, lemma.table)
            if lemma.question:
                known.answers[lemma.question] = table
            else:
                known.tables[lemma.name] = table
        return known
