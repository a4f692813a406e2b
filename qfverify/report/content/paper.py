"""What a report may say of Phoa and Xu's paper, and when a certificate is about it."""

from collections.abc import Sequence

from qfverify.claims.claim import Claim
from qfverify.claims.loading import paper_claims

FRACTION = 4  # the one that it is about
JOURNAL = "The Annals of Statistics"
CITATION = (
    "F. K. H. Phoa and H. Xu, “Quarter-fraction factorial designs constructed via quaternary "
    f"codes”, {JOURNAL} 37 (2009), 2561–2581"
)
TRANSCRIPTION = (
    "The source is a text transcription of the paper, which may itself be at fault: compare {} "
    "with the journal's page."
)
FIXED = ("place", "depends", "corrects", "rereads", "expect")
SLIPS_TITLE = "Slips that are not claims"
SLIPS_NOTE = "Found by reading, and not seen by the checker. No result depends on them."
# By the claim whose proof has the slip.
SLIPS = {
    "lemma-3a": (
        "The proof of Lemma 3 writes e as a subset of {x2, ..., xk}, where it means the whole set."
    ),
    "theorem-10b": (
        "The proof of Theorem 10(b) bounds the factors of an array of strength k in 2^k runs by "
        "m < k + 1. The half fraction of three factors has k = 2 and m = 3. The bound m <= k + 1, "
        "for k >= 2, is enough."
    ),
}


def paper_with(claims: Sequence[Claim]) -> dict[str, Claim]:
    """The paper's claims by ID, if all of these are among them in their very terms; else none."""
    if not claims or not all(claim.place for claim in claims):
        return {}
    shipped = {claim.id: claim for claim in paper_claims()}
    among = all(c.id in shipped and _is_same(c, shipped[c.id]) for c in claims)
    return shipped if among else {}


def _is_same(ours: Claim, shipped: Claim) -> bool:
    """A later release may revise the prose and the assessment, and spell a statement anew."""
    same_keys = all(getattr(ours, key) == getattr(shipped, key) for key in FIXED)
    return ours == shipped or (same_keys and ours.parsed.says_the_same(shipped.parsed))
