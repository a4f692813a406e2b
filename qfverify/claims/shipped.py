"""The proofs that come with the shipped claims. They spare the prover, and never the checker."""

import gzip
import json
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from qfverify.checker.errors import Json
from qfverify.claims.certificate import Certificate
from qfverify.claims.claim import Claim
from qfverify.claims.loading import SHIPPED
from qfverify.claims.verdict import Verdict
from qfverify.files import proofs_folder
from qfverify.prover.lemmas import ProvingTheory

MANY_CLAIMS = 40  # fewer are checked sooner than a process starts
AFRESH_WORK = 200_000_000  # for each claim
STATED = ("id", "family", "fraction", "v", "let", "assume", "statement")


def shipped_verdicts(claims: Sequence[Claim], known: ProvingTheory) -> dict[str, Verdict]:
    """By ID, for the claims that are stated just as shipped ones. `known` gets their lemmas."""
    verdicts = {}
    for fraction in {claim.fraction for claim in claims if claim.place}:
        entries = {
            x["id"]: x for x in json.loads(gzip.decompress(proofs_path(fraction).read_bytes()))
        }
        for claim in claims:
            entry = entries.get(claim.id)
            if entry and _stated(entry) == _stated(claim.record()):
                verdicts[claim.id] = replace(Verdict.read(entry, claim.version), claim=claim)
                for lemma in entry["lemmas"]:
                    known.table(lemma)
    return {claim.id: verdicts[claim.id] for claim in claims if claim.id in verdicts}


def early_parts(verdicts: Collection[Verdict], known: ProvingTheory) -> list[Certificate]:
    """Certificates that other processes can check while the run goes on."""
    if len(verdicts) < MANY_CLAIMS:
        return []
    # Two added columns have long proofs. Those that speak of no optimum need no lemma.
    alone: list[Verdict] = []
    rest: list[Verdict] = []
    for verdict in verdicts:
        claim = verdict.claim
        of_optima = any(row.criterion for row in claim.parsed.names)
        (rest if claim.parsed.family.by_induction or of_optima else alone).append(verdict)
    parts = [Certificate(rest, known.lemmas()), Certificate(alone)]
    return [part for part in parts if part.verdicts]


def _stated(record: Json) -> Json:
    return {key: record[key] for key in STATED if key in record}


def proofs_path(fraction: int) -> Path:
    return proofs_folder() / SHIPPED[fraction] / "proofs.json.gz"
