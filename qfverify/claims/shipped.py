"""The proofs that come with the shipped claims. They spare the prover, and never the checker.

To find them again: python -m qfverify.claims.shipped FRACTION
"""

import gzip
import json
import sys
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from qfverify.checker.errors import Json
from qfverify.claims.claim import Claim
from qfverify.claims.loading import SHIPPED, paper_claims
from qfverify.claims.status import settle
from qfverify.claims.submission import certificate_of
from qfverify.claims.verdict import Verdict
from qfverify.evidence.sweep import sweep
from qfverify.evidence.trials import Bench
from qfverify.files import proofs_folder
from qfverify.prover.lemmas import ProvingTheory

MANY_CLAIMS = 40  # fewer are checked sooner than a process starts
AFRESH_WORK = 200_000_000  # for each claim
STATED = ("id", "family", "fraction", "v", "let", "assume", "statement")
FOUND = ("status", "witness", "example", "proof")


def shipped_verdicts(claims: Sequence[Claim], known: ProvingTheory) -> dict[str, Verdict]:
    """By ID, for the claims that are stated just as shipped ones. `known` gets their lemmas."""
    verdicts = {}
    for fraction in {claim.fraction for claim in claims if claim.place}:
        entries = {x["id"]: x for x in json.loads(gzip.decompress(_path(fraction).read_bytes()))}
        for claim in claims:
            entry = entries.get(claim.id)
            if entry and _only(STATED, entry) == _only(STATED, claim.record()):
                verdicts[claim.id] = replace(Verdict.read(entry, claim.version), claim=claim)
                for lemma in entry["lemmas"]:
                    known.table(lemma)
    return {claim.id: verdicts[claim.id] for claim in claims if claim.id in verdicts}


def early_parts(verdicts: Collection[Verdict], known: ProvingTheory) -> list[Json]:
    """Certificates that other processes can check while the run goes on."""
    if len(verdicts) < MANY_CLAIMS:
        return []
    # Two added columns have long proofs. Those that speak of no optimum need no lemma.
    alone: list[Verdict] = []
    rest: list[Verdict] = []
    for verdict in verdicts:
        claim = verdict.claim
        of_optima = any(row.criterion for row in claim.parsed.names)
        (rest if claim.fraction == 4 or of_optima else alone).append(verdict)
    parts = [certificate_of(rest, known.lemmas()), certificate_of(alone, [])]
    return [part for part in parts if part["claims"]]


def store(fraction: int) -> None:
    swept = sweep(fraction=fraction, subsets=fraction == 4, steps=fraction == 4)
    bench = Bench(swept, ProvingTheory())
    entries = []
    for claim in paper_claims(fraction):
        known = ProvingTheory()
        verdict = settle(known, claim, bench.trial(claim.parsed), work=AFRESH_WORK)
        print(claim.id, verdict.status, flush=True)
        if verdict.established:
            lemmas = list(known.written)
            entries.append(_only(STATED + FOUND, verdict.json()) | {"lemmas": lemmas})
    text = json.dumps(entries, separators=(",", ":"))
    _path(fraction).write_bytes(gzip.compress(text.encode(), mtime=0))


def _only(keys: Sequence[str], record: Json) -> Json:
    return {key: record[key] for key in keys if key in record}


def _path(fraction: int) -> Path:
    return proofs_folder() / SHIPPED[fraction] / "proofs.json.gz"


if __name__ == "__main__":
    store(int(sys.argv[1]))
