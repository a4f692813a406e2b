"""Writes the proofs of the shipped claims, and their arguments.

Usage: python -m tools.claim_proofs [--arguments] [FRACTION ...]
With --arguments, the claims keep their stored proofs, and only the arguments are found again.
"""

import gzip
import json
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial

from qfverify.claims.arguments.arguing import argument_for
from qfverify.claims.arguments.lemmas import FOLDER
from qfverify.claims.claim import Claim
from qfverify.claims.loading import SHIPPED, claims_in, paper_claims
from qfverify.claims.shipped import AFRESH_WORK, STATED, Shipped, proofs_path
from qfverify.claims.status import settle
from qfverify.claims.verdict import Verdict
from qfverify.evidence.sweep import sweep
from qfverify.evidence.trials import Bench
from qfverify.prover.lemmas import ProvingTheory

KEPT = (*STATED, "status", "witness", "example", "proof", "argument")


@cache
def bench_of(fraction: int) -> Bench:
    families = {claim.family for claim in paper_claims(fraction)}
    swept = sweep(fraction=fraction, subsets="subsets" in families, steps="step" in families)
    return Bench(swept, ProvingTheory())


def settled(known: ProvingTheory, claim: Claim, found: Verdict | None = None) -> Verdict:
    trial = bench_of(claim.fraction).trial(claim.parsed)
    return settle(known, claim, trial, shipped=found, work=AFRESH_WORK)


def argued(known: ProvingTheory, claim: Claim) -> Verdict:
    """Its stored verdict, with a new argument."""
    store = Shipped(known)
    verdict = store.verdicts([claim])[claim.id]
    if verdict.status != "proved":
        return verdict
    argument = argument_for(known, claim, partial(store.lemma, claim.fraction))
    return replace(verdict, argument=argument)


def write(folder: str, verdict_on: Callable[[ProvingTheory, Claim], Verdict]) -> None:
    entries = []
    for claim in claims_in(folder):
        known = ProvingTheory()
        verdict = verdict_on(known, claim)
        print(claim.id, verdict.status, "with an argument" * bool(verdict.argument), flush=True)
        if verdict.established:
            entry = verdict.json()
            kept = {key: entry[key] for key in KEPT if key in entry}
            entries.append(kept | {"lemmas": list(known.written)})
    text = json.dumps(entries, separators=(",", ":"))
    proofs_path(folder).write_bytes(gzip.compress(text.encode(), mtime=0))


def store(fraction: int, found: Mapping[str, Verdict] = {}) -> None:
    """What has been `found` already, by the claims' IDs, spares the prover."""
    write(SHIPPED[fraction], lambda known, claim: settled(known, claim, found.get(claim.id)))


if __name__ == "__main__":
    fractions = [int(x) for x in sys.argv[1:] if x != "--arguments"] or SHIPPED
    write(FOLDER, settled)
    for fraction in fractions:
        if "--arguments" not in sys.argv:
            store(fraction)
        write(SHIPPED[fraction], argued)
