"""The proofs that come with the shipped claims. They spare the prover, and never the checker."""

import gzip
import json
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from qfverify.checker.errors import Json
from qfverify.claims.arguments.lemmas import FOLDER, lemmas_of
from qfverify.claims.certificate import Certificate
from qfverify.claims.claim import Claim
from qfverify.claims.loading import SHIPPED
from qfverify.claims.verdict import Verdict
from qfverify.errors import InternalError
from qfverify.files import proofs_folder
from qfverify.prover.lemmas import ProvingTheory

MANY_CLAIMS = 40  # fewer are checked sooner than a process starts
AFRESH_WORK = 200_000_000  # for each claim
STATED = ("id", "family", "fraction", "v", "let", "assume", "statement")


class Shipped:
    """The stored verdicts, for one run. `known` gets the lemmas that their proofs read."""

    def __init__(self, known: ProvingTheory) -> None:
        self.known = known
        self._entries: dict[str, dict[str, Json]] = {}  # by folder and ID

    def verdicts(self, claims: Sequence[Claim]) -> dict[str, Verdict]:
        """By ID, for the claims that are stated just as shipped ones."""
        found = {x.id: self._stored(x, SHIPPED[x.fraction]) for x in claims if x.place}
        return {name: verdict for name, verdict in found.items() if verdict}

    def lemma(self, fraction: int, name: str) -> Verdict:
        """One that an argument cites."""
        claim = lemmas_of(fraction)[name]
        verdict = self._stored(claim, SHIPPED[fraction] if claim.place else FOLDER)
        if verdict is None:
            raise InternalError(f"the lemma {name} has no stored proof")
        return verdict

    def _stored(self, claim: Claim, folder: str) -> Verdict | None:
        if folder not in self._entries:
            entries = json.loads(gzip.decompress(proofs_path(folder).read_bytes()))
            self._entries[folder] = {entry["id"]: entry for entry in entries}
        entry = self._entries[folder].get(claim.id)
        if not entry or stated_in(entry) != stated_in(claim.record()):
            return None
        for lemma in entry["lemmas"]:
            self.known.table(lemma)
        verdict = Verdict.read(entry, claim.version, partial(self.lemma, claim.fraction))
        return replace(verdict, claim=claim)


def early_parts(verdicts: Collection[Verdict], known: ProvingTheory) -> list[Certificate]:
    """Certificates that other processes can check while the run goes on."""
    if len(verdicts) < MANY_CLAIMS:
        return []
    # Two added columns have long proofs. Those that speak of no optimum need no lemma.
    alone: list[Verdict] = []
    rest: list[Verdict] = []
    for verdict in verdicts:
        claim = verdict.claim
        of_optima = any(row.criterion for row in claim.parsed.mentioned)
        (rest if claim.parsed.family.by_induction or of_optima else alone).append(verdict)
    parts = [Certificate(rest, known.lemmas()), Certificate(alone)]
    return [part for part in parts if part.verdicts]


def stated_in(record: Json) -> Json:
    return {key: record[key] for key in STATED if key in record}


def proofs_path(folder: str) -> Path:
    return proofs_folder() / folder / "proofs.json.gz"
