"""What `check --coq` reports, claim by claim."""

from dataclasses import dataclass
from typing import NamedTuple

from qfverify.checker.errors import Json
from qfverify.coq.library import Progress
from qfverify.coq.project import NO_FRONTIER, Project, checked
from qfverify.coq.theorems import UNSETTLED


class Verdict(NamedTuple):
    """A claim has the name of its theorem, or the reason why it has none."""

    id: str
    status: str
    theorem: str | None
    reason: str | None

    def line(self) -> str:
        if self.theorem is None:
            return f"{self.id}: NOT CHECKED BY COQ: {self.reason}"
        return f"{self.id}: {self.status} in Coq, as {self.theorem}"


@dataclass(frozen=True)
class Verdicts:
    claims: list[Verdict]
    has_frontier: bool

    @classmethod
    def of(cls, certificate: Json, progress: Progress) -> "Verdicts":
        project = checked(Project.of(certificate), progress)
        names = {theorem.id: theorem.name for theorem in project.theorems}
        claims = [
            Verdict(x["id"], x["status"], names.get(x["id"]), project.left_out.get(x["id"]))
            for x in certificate["claims"]
        ]
        return cls(claims, "frontier" in certificate)

    @property
    def accepted(self) -> int:
        return sum(claim.theorem is not None for claim in self.claims)

    @property
    def complete(self) -> bool:
        """Coq has confirmed something, and all that the checker has."""
        settled = sum(claim.status not in UNSETTLED for claim in self.claims)
        return 0 < self.accepted == settled and not self.has_frontier

    def lines(self) -> list[str]:
        axioms = ", with no axiom" if self.accepted else ""
        return [
            *(claim.line() for claim in self.claims),
            *([NO_FRONTIER] if self.has_frontier else []),
            f"Coq accepted {self.accepted} of {len(self.claims)} claims{axioms}.",
        ]

    def json(self) -> Json:
        claims = [
            {"id": x.id, "accepted": bool(x.theorem), "theorem": x.theorem, "reason": x.reason}
            for x in self.claims
        ]
        return {"accepted": self.accepted, "claims": claims}
