"""Writes the proofs of the shipped claims. Usage: python -m tools.claim_proofs [FRACTION ...]"""

import gzip
import json
import sys
from collections.abc import Mapping

from qfverify.claims.loading import SHIPPED, paper_claims
from qfverify.claims.shipped import AFRESH_WORK, STATED, proofs_path
from qfverify.claims.status import settle
from qfverify.claims.verdict import Verdict
from qfverify.evidence.sweep import sweep
from qfverify.evidence.trials import Bench
from qfverify.prover.lemmas import ProvingTheory

KEPT = (*STATED, "status", "witness", "example", "proof")


def store(fraction: int, found: Mapping[str, Verdict] = {}) -> None:
    """What has been `found` already, by the claims' IDs, spares the prover."""
    claims = paper_claims(fraction)
    families = {claim.family for claim in claims}
    swept = sweep(fraction=fraction, subsets="subsets" in families, steps="step" in families)
    bench = Bench(swept, ProvingTheory())
    entries = []
    for claim in claims:
        known = ProvingTheory()
        trial = bench.trial(claim.parsed)
        verdict = settle(known, claim, trial, shipped=found.get(claim.id), work=AFRESH_WORK)
        print(claim.id, verdict.status, flush=True)
        if verdict.established:
            entry = verdict.json()
            kept = {key: entry[key] for key in KEPT if key in entry}
            entries.append(kept | {"lemmas": list(known.written)})
    text = json.dumps(entries, separators=(",", ":"))
    proofs_path(fraction).write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    for fraction in map(int, sys.argv[1:] or SHIPPED):
        store(fraction)
