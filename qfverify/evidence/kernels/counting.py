"""From each design's words and projectivities to the keys of `tally`, counted.

A *ledger* is a flat array of records (key length, cases, first, key...), with a hash table of
their positions. Position 0 of the ledger holds where the next record goes.
"""

import numpy as np
from numpy.typing import NDArray

from qfverify.designs.compiled import inner_kernel, int64, kernel, popcount
from qfverify.evidence.tally import (
    COLUMNS,
    DESIGN,
    MIXED,
    STEP,
    SUBSET,
    column_kinds,
    detail_bits,
    markings,
)

Integers = NDArray[np.int64]
Words = NDArray[np.int32]

LEDGER_SIZE = 1 << 16
_FIRST_OF_PAIRS = 0x5555555555555555


def count_facts(
    vectors: Integers,
    start: int,
    words: Words,
    projectivity: Integers,
    before: Words,
    subsets: bool,
) -> Integers:
    """The records for consecutive vectors from number `start`. No `before`, no steps."""
    count, c, n = vectors.shape
    firsts = np.arange(start, start + count, dtype=np.int64) << detail_bits(n, c)
    designs = (column_kinds(vectors), firsts, projectivity)
    room = LEDGER_SIZE << 5 * (c - 1)  # a second added column brings far more kinds
    while True:
        ledger, slots = np.empty(room, dtype=np.int64), np.zeros(room // 4, dtype=np.int64)
        ledger[0] = 1
        # J of every set of columns: filled from a design's words, and cleared after it.
        j, j_before = np.zeros(4 ** (n + c), dtype=np.int32), np.zeros(4**n, dtype=np.int32)
        key = np.empty(64 + 6 * len(words), dtype=np.int64)
        table = (ledger, slots, key)
        count_into(table, c, designs, markings(c), words, before, subsets, j, j_before)
        if ledger[0] < room:
            return ledger[1 : ledger[0]]
        room *= 4


Table = tuple[Integers, Integers, Integers]  # ledger, hash table, and the key being written
Designs = tuple[Integers, Integers, Integers]  # for each: column kinds, `first`, projectivities


@kernel
def count_into(
    table: Table,
    c: int,
    designs: Designs,
    marking: Integers,
    words: Words,
    before: Words,
    subsets: bool,
    j: Words,
    j_before: Words,
) -> None:
    kinds, firsts, projectivity = designs
    n = kinds.shape[1] // 2 - c
    # For each entry, the first columns of its pairs, as in e.
    pairs = np.empty(1 << 2 * c, dtype=np.int64)
    counted = np.empty(MIXED + 1, dtype=np.int64)  # the sets of each shape that have a word
    own, own_before = words[:0], before[:0]
    at = at_before = entry = 0
    for design in range(len(firsts)):
        first = firsts[design]
        for z in range(len(pairs)):
            pairs[z] = 0
        for i in range(n):
            entry = kinds[design, 2 * (c + i) + 1] // 2
            pairs[entry] |= 1 << 2 * i
        own = _turn_to_next(j, own, words[at:])
        at += len(own)
        _count_designs(table, n, kinds[design], marking, pairs, first, own, j, projectivity[design])
        if subsets:
            _count_subsets(table, n, pairs, first, own, j, counted)
        if len(before):
            if design % 4 == 0:
                own_before = _turn_to_next(j_before, own_before, before[at_before:])
                at_before += len(own_before)
            _count_steps(table, n, entry, first, own, j, own_before, j_before)
        if table[0][0] == len(table[0]):
            return


@kernel
def _turn_to_next(j: Words, old: Words, rest: Words) -> Words:
    """Clear the `old` words from `j`, enter those of the first design in `rest`, and give them."""
    for i in range(len(old)):
        j[old[i, 0]] = 0
    end = 0
    while end < len(rest) and (end == 0 or rest[end, 0]):
        j[rest[end, 0]] = rest[end, 1]
        end += 1
    return rest[:end]


@inner_kernel
def _record(table: Table, length: int, cases: int, first: int) -> None:
    """Add cases to the key. A ledger that runs out of room is marked as full."""
    ledger, slots, key = table
    digest = 0
    for i in range(length):
        digest = (digest + key[i]) * 0x2545F4914F6CDD1D
    slot = digest >> 32 & len(slots) - 1
    while slots[slot]:
        at = slots[slot]
        same = 0
        if ledger[at] == length:
            while same < length and ledger[at + 3 + same] == key[same]:
                same += 1
        if same == length:
            ledger[at + 1] += cases
            ledger[at + 2] = min(ledger[at + 2], first)
            return
        slot = slot + 1 & len(slots) - 1
    # A record takes over 8 places, so the hash table is never more than half full.
    at = ledger[0]
    ledger[0] = min(at + 3 + length, len(ledger))
    if ledger[0] < len(ledger):
        slots[slot] = at
        ledger[at], ledger[at + 1], ledger[at + 2] = length, cases, first
        for i in range(length):
            ledger[at + 3 + i] = key[i]


@inner_kernel
def _count_designs(
    table: Table,
    n: int,
    kinds: Integers,
    marking: Integers,
    pairs: Integers,
    first: int,
    words: Words,
    j: Words,
    projectivity: Integers,
) -> None:
    """One design for each projectivity given; where columns are dropped, only those with one."""
    key = table[2]
    key[0], key[1] = DESIGN, n
    for z in range(len(pairs)):
        key[2 + z] = popcount(pairs[z])
    at = 2 + len(pairs)
    # The parent's profile stays in the key, and each other design's follows it.
    start = _write_profile(key, at + 1, words, j, int64(0), int64(0), projectivity[0, 0])
    drops = projectivity.shape[1] > 1
    for branch in range(projectivity.shape[0]):
        if branch and abs(j[1 << branch >> 1]) == j[0]:
            continue
        for dropped in range(projectivity.shape[1]):
            if drops and (dropped == 0 or dropped == branch):
                continue
            twins = branch > 0 and dropped > 0 and (branch - 1) // 2 == (dropped - 1) // 2
            key[at] = marking[int64(twins), kinds[branch], kinds[dropped]]
            end = start
            if branch or dropped:
                own = projectivity[branch, dropped]
                end = _write_profile(key, start, words, j, branch, dropped, own)
            _record(table, end, int64(1), first + (branch * COLUMNS + dropped if drops else branch))


@inner_kernel
def _write_profile(
    key: Integers, start: int, words: Words, j: Words, branch: int, dropped: int, projectivity: int
) -> int:
    """Gives where the profile ends. Column 0 is no column."""
    bit, gone = 1 << branch >> 1, 1 << dropped >> 1
    end = start + 3
    for i in range(len(words)):
        # The runs with +1 in column b are picked out by the weight (1 + b)/2, so the half has
        # J(s) = (J(s) + J(s and b))/2. With no column b, that is J(s) itself.
        s = words[i, 0] & ~bit
        if s == 0 or s & gone or (s != words[i, 0] and j[s]):
            continue
        length, size = popcount(s), abs(j[s] + j[s | bit]) // 2
        if size == 0:
            continue
        at = start + 3
        while at < end and (key[at] < length or (key[at] == length and key[at + 1] < size)):
            at += 3
        if at == end or key[at] != length or key[at + 1] != size:
            for moved in range(end - 1, at - 1, -1):
                key[moved + 3] = key[moved]
            key[at], key[at + 1], key[at + 2] = length, size, 0
            end += 3
        key[at + 2] += 1
    key[start], key[start + 1] = (j[0] + j[bit]) // 2, projectivity
    key[start + 2] = (end - start) // 3 - 1
    return end


@inner_kernel
def _shape(e: int, pairs: Integers) -> int:
    one, two = (e ^ e >> 1) & _FIRST_OF_PAIRS, e & e >> 1 & _FIRST_OF_PAIRS
    shape = 0
    for z in range(4):
        if (one | two) & pairs[z] == 0:
            shape = 3 * shape
        elif one & pairs[z] == pairs[z]:
            shape = 3 * shape + 1
        elif two & pairs[z] == pairs[z]:
            shape = 3 * shape + 2
        else:
            return MIXED
    return shape


@inner_kernel
def _lowest(j: Words, e: int) -> int:
    """The first of e's four sets with columns 1 and 2 whose J is not 0, or -1."""
    for s in range(4 * e, 4 * e + 4):
        if j[s]:
            return s
    return -1


@inner_kernel
def _count_subsets(
    table: Table, n: int, pairs: Integers, first: int, words: Words, j: Words, counted: Integers
) -> None:
    """The sets e with a word are counted one by one, and the others as the rest of their shape."""
    key = table[2]
    key[0], key[1] = SUBSET, n
    for z in range(4):
        key[2 + z] = popcount(pairs[z])
    length = int64(11)
    for shape in range(len(counted)):
        counted[shape] = 0
    for i in range(len(words)):
        e = words[i, 0] >> 2
        if _lowest(j, e) == words[i, 0]:
            key[6] = _shape(e, pairs)
            counted[key[6]] += 1
            for s in range(4):
                key[7 + s] = abs(j[4 * e + s])
            _record(table, length, int64(1), first + e)
    for s in range(4):
        key[7 + s] = 0
    mixed = 1 << 2 * n
    for shape in range(MIXED):
        smallest = singles = 0
        digits, possible = shape, True
        for z in range(3, -1, -1):
            digits, taken = digits // 3, digits % 3
            possible &= taken == 0 or pairs[z] != 0
            smallest |= pairs[z] * ((1 << taken) - 1)
            singles |= pairs[z] if taken == 1 else 0
        if not possible:
            continue
        sets = 1 << popcount(singles)
        mixed -= sets
        if sets > counted[shape]:
            moved = 0  # the pairs that give their second column instead of their first
            while _lowest(j, smallest + moved) >= 0:
                moved = (moved - singles) & singles
            key[6] = shape
            _record(table, length, sets - counted[shape], first + smallest + moved)
    if mixed > counted[MIXED]:
        e = int64(0)
        while _shape(e, pairs) != MIXED or _lowest(j, e) >= 0:
            e += 1
        key[6] = MIXED
        _record(table, length, mixed - counted[MIXED], first + e)


@inner_kernel
def _count_steps(
    table: Table, n: int, last: int, first: int, words: Words, j: Words, before: Words, old: Words
) -> None:
    """The sets e with a word in D_n or D_(n-1) are counted one by one, and the others together."""
    key = table[2]
    key[0], key[1], key[2] = STEP, n, last
    sets = 1 << 2 * n - 2
    listed = len(words) + len(before)
    silent, e = sets, 0
    for i in range(listed + 1):
        if i < listed:
            # Sets are numbered through D_n and on through D_(n-1); each e is taken at its lowest.
            s = words[i, 0] if i < len(words) else 16 * sets + before[i - len(words), 0]
            e = s >> 2 & sets - 1
            if _lowest_in_step(j, old, sets, e) != s:
                continue
            cases = int64(1)
            silent -= 1
        elif silent:
            cases, e = silent, 0
            while _lowest_in_step(j, old, sets, e) >= 0:
                e += 1
        else:
            break
        for s in range(4):
            key[3 + s] = old[4 * e + s]
        for s in range(16):
            key[7 + s] = j[4 * (e + (s >> 2) * sets) + (s & 3)]
        for s in range(8):
            key[23 + s] = (key[7 + s] + key[15 + s]) // 2
        _record(table, int64(31), cases, first + e)


@inner_kernel
def _lowest_in_step(j: Words, old: Words, sets: int, e: int) -> int:
    for last_pair in range(4):
        s = _lowest(j, e + last_pair * sets)
        if s >= 0:
            return s
    s = _lowest(old, e)
    return 16 * sets + s if s >= 0 else -1
