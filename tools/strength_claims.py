"""Writes the claims on the strongest sixty-fourth fractions, and the proofs of that fraction.

Usage: python -m tools.strength_claims
"""

from collections.abc import Iterator
from dataclasses import replace

from qfverify.checker.theory.names import FREQUENCIES
from qfverify.claims.claim import Claim
from qfverify.claims.verdict import Evidence, Verdict
from qfverify.designs.representatives import first_member
from qfverify.prover.attempt import attempt
from qfverify.prover.lemmas import ProvingTheory
from qfverify.search.strongest import COLUMNS, PERIOD, StrengthRow, row_at, table, table_path
from tools import claim_proofs
from tools.optimum_claims import toml_line

FRACTION = 4**COLUMNS
WORK = 600_000  # for each bound
MOST_SLACK = 39  # a bound is tried only up to here, since its proof grows quickly with the slack
KEYS = ("id", "place", "title", "family", "fraction", "assume", "statement", "reading", "expect")
ANY_CLAIM = Claim(
    id="", statement="", place="Sixty-fourth fractions", fraction=FRACTION, expect="proved"
)
ONE_PERIOD = replace(
    ANY_CLAIM,
    id="sixty-fourth-period",
    title="Each nonzero row once more adds 64 to the strength",
    statement="strength({}) == strength + 64".format(
        ", ".join(f"{f}={f} + 1" for f in FREQUENCIES[COLUMNS][1:])
    ),
)


def excess(row: StrengthRow) -> int:
    """How far the bound from the mean weight lies above this strength."""
    return (PERIOD + 1) * (row.n + COLUMNS) // PERIOD - 1 - row.strength


def slack(row: StrengthRow) -> int:
    """By how much in all the weights of a stronger design would exceed the least of them."""
    return (PERIOD + 1) * (row.n + COLUMNS) - PERIOD * (row.strength + 2)


def bound(row: StrengthRow) -> Verdict | None:
    """That no design of the row's residue is stronger, if the prover shows it within its work."""
    periods, residue = divmod(row.n, PERIOD)
    claim = replace(
        ANY_CLAIM,
        id=f"sixty-fourth-strength-bound-r{residue}",
        title="A bound on the strength",
        assume=f"n % {PERIOD} == {residue}",
        statement=f"strength <= 64*(n//{PERIOD}) + {row.strength - 64 * periods}",
    )
    proof = attempt(ProvingTheory(), claim.parsed, claim.parsed.holds, WORK).proof
    print(claim.id, "proved" if proof else "not proved", flush=True)
    example = first_member(row.at(row.n))
    return Verdict(claim, "proved", Evidence(), example=example, proof=proof) if proof else None


def design(row: StrengthRow, bounded_by: str | None) -> Verdict:
    counts = zip(FREQUENCIES[COLUMNS], row.frequencies, strict=True)
    parts = [
        f"n == {row.n}",
        f"strength == {row.strength}",
        *(f"{f} == {k}" for f, k in counts if k),
    ]
    claim = replace(
        ANY_CLAIM,
        id=f"sixty-fourth-strength-n{row.n}",
        title="The best strength, proved" if bounded_by else "The best strength found",
        statement=f"exists({' and '.join(parts)})",
        reading=f"By sixty-fourth-period, n = {row.n} + 63t has a design of strength "
        f"{row.strength} + 64t. "
        + (f"By {bounded_by}, none is stronger." if bounded_by else "It is not proved best."),
    )
    return Verdict(claim, "proved", Evidence(), first_member(row.at(row.n)))


def verdicts() -> Iterator[Verdict]:
    for row in table():
        is_last = row == row_at(row.n + 10 * PERIOD)
        proved = bound(row) if is_last and excess(row) and slack(row) <= MOST_SLACK else None
        by_the_mean = None if excess(row) else "sixty-fourth-mean-weight"
        yield design(row, proved.claim.id if proved else by_the_mean)
        yield from [proved] if proved else []


def claim_file(claims: list[Claim]) -> str:
    text = f"# The best strength of each n. Written by python -m {__spec__.name}\nversion = 1\n"
    for claim in claims:
        lines = (toml_line(key, getattr(claim, key)) for key in KEYS if getattr(claim, key))
        text += "\n[[claim]]\n" + "".join(lines)
    return text


if __name__ == "__main__":
    found = {verdict.claim.id: verdict for verdict in verdicts()}
    claims = [ONE_PERIOD, *(verdict.claim for verdict in found.values())]
    table_path().with_name("2-strength.toml").write_text(claim_file(claims))
    claim_proofs.store(FRACTION, found)
