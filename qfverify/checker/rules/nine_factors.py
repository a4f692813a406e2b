"""No design with 9 factors and 128 runs, repeated or not, has resolution above 6.

Name a word of length 6 by the triple of factors that it omits. In such a design

    (a) each factor lies in exactly 4 triples that are words,
    (b) each pair of factors lies in an even number of them.

To see why, write a(S) = J(S)/128, and take (I) and (II) from theory/bounds.py. A design with a
resolution above 6 has no word shorter than 6, and no complete word of length 6.

1. Every word has length 6. (II) reads 9 ≥ 3A_6 + 5A_7 + 7A_8 + 9A_9, and (I) reads
   A_6 + A_7 + A_8 + A_9 ≥ 3. So A_6 = 3, the others are 0, and (II) is an equality.
2. Each J(S) is a multiple of 64, since the runs at +1 on a word number (128 + J(S))/64.
3. For each factor i, the words that omit i have Σ a(S)² = 1. (II) is a sum of nine counts, so each
   is 0. Write p for the sum over the words that omit i, and 3 − p for that over the others. The
   count for D = {i} is a positive multiple of 1 + p − (3 − p), so p = 1.
4. For each seven factors U, the sum of J(S)/64 over the words S ⊆ U is even. The runs at +1 on U
   number (128 + Σ J(S))/128.
5. By step 2, and as no word is complete, every word has a(S) = ±1/2 and J(S)/64 = ±1. So steps 3
   and 4 are (a) and (b).

A tree of cases shows that no set of triples does both.
A *part* is a factor or a pair. Parts and triples are written as ascending digits.
"""

from itertools import combinations
from typing import NamedTuple

from ..errors import Json, Malformed, require

RESOLUTION = 6
MAX_LEAVES = 50_000
FACTORS = "123456789"
PAIRS = ["".join(pair) for pair in combinations(FACTORS, 2)]
TRIPLES = ["".join(triple) for triple in combinations(FACTORS, 3)]
# The triples that hold each part.
THROUGH = {
    part: [triple for triple in TRIPLES if set(part) <= set(triple)] for part in [*FACTORS, *PAIRS]
}

Case = dict[str, bool]  # whether each triple that is decided so far is a word


class Split(NamedTuple):
    """A node that is no leaf, with its two subtrees still unread."""

    triple: str
    if_word: Json
    if_not: Json


def check(tree: Json) -> None:
    # By (a) some triple is a word, and the factors can be renumbered to make it 123.
    check_node(tree, {"123": True})


def check_node(node: Json, case: Case) -> int:
    """Show that no set of triples in this case meets (a) and (b), and count the leaves."""
    if type(node) is str and node in THROUGH:
        require(fails(node, case), f"tree: nothing fails at {node} after {len(case)} triples")
        return 1
    split = read_split(node)
    # A triple is a word or it is not, so the two subtrees cover the case. As each split decides a
    # new triple, the tree is at most 84 deep.
    require(split.triple not in case, f"tree: {split.triple} is decided twice")
    leaves = check_node(split.if_word, case | {split.triple: True})
    leaves += check_node(split.if_not, case | {split.triple: False})
    if leaves > MAX_LEAVES:
        raise Malformed(f"the tree has more than {MAX_LEAVES} leaves")
    return leaves


def fails(part: str, case: Case) -> bool:
    """Whether (a) or (b) fails at this part, however the other triples are decided."""
    decided = [case[triple] for triple in THROUGH[part] if triple in case]
    words = decided.count(True)
    undecided = len(THROUGH[part]) - len(decided)
    if len(part) == 1:
        # In the end the factor lies in `words` to `words + undecided` words.
        return words > 4 or words + undecided < 4
    # One undecided triple could still mend the parity.
    return undecided == 0 and words % 2 == 1


def read_split(node: Json) -> Split:
    if type(node) is not list or len(node) != 3 or node[0] not in TRIPLES:
        raise Malformed("a node of the tree must be a factor, a pair, or [triple, node, node]")
    return Split(*node)
