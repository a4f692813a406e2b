"""The words of a code's design, from the dual code.

Each a in Z4^c gives the dual codeword (a.h), over all coordinates. Its *shape* is the list of its
Lee weights. A set of columns is a word only if it takes from each pair as many columns as some
shape says, and its J is then a sum over the codewords of that shape.

Being a codeword is the mean of i^(a·Σ u_j h_j) over a in Z4^c. A column is
((1 ∓ i)·i^u + (1 ± i)·i^−u)/2, and the product of a pair is i^2u. So summing over each u_j leaves
only the dual codewords (a·h_j) whose Lee weights, the *shape*, are the numbers of columns that a
set takes from each pair. Codewords of one shape differ only in sign at odd coordinates. The sets on
which they differ are a binary code K, of dimension k on the p odd coordinates. Let its *radical*,
the part of K that is orthogonal to all of K, have the dimension r. J is a Gauss sum over K, which
is 0 unless the sides chosen meet r linear equations. So with t = (p − k − r)/2, a shape gives
2^k·4^t words with the aliasing index 2^−t, and their length is its Lee weight.

A *block* is a set of odd coordinates that change sign together. For c ≤ 2 the blocks change sign
independently, and t is the sum of ⌊(q − 1)/2⌋ over their sizes q. For c = 3 there can be four
blocks, of which an even number change sign; then t is 1 more if some q is even.

A half has J(s) + J(s with the branching column), halved. At most one is not 0, so a word that holds
that column just loses it, unless the branching coordinate is always even; then the half is the
design of the others, with a constant column. Dropping a column removes its words. Both sides at a
mark are equally frequent, except where the two marks alone are an element of the radical.

The pattern. The squared indices of a shape add up to 2^k, the number of its codewords. So each
nonzero a adds 1 to the term at its weight, shared equally among the sides at the marks. If some
dual codeword is 2 at both marks and 0 elsewhere, an a that is odd at both shares it between two
choices only. With three added columns the strength and the pattern are read from this, and need no
k or r.
"""

from collections import Counter
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from ..kernel import work
from ..kernel.terms import Number, Rational, plain, power, quotient
from .codes import Point, Sides, dot, elements, multiple, plus
from .figures import PatternTerm, Words
from .gray import SETS_OF_SIDES, lee_weight
from .members import Marks
from .points import Code, Points, seen_by, unsigned_points


class Shape(NamedTuple):
    """One a for each codeword of a shape, and the odd coordinates in *blocks*.

    The codewords differ only in sign on the odd coordinates. A block is a set of points on which
    they all change sign together. The `changes` are the binary code K: for each codeword, the
    blocks on which it differs from the first.
    """

    codewords: list[Point]
    blocks: list[Points]
    changes: list[frozenset[Points]]


def words_of(code: Code) -> list[Words]:
    work.spend(1000)
    code.look_modulo_2()
    if not code.branching_coordinate_alone((2,)):
        return [words for shape in _shapes(code) for words in _words_of_shape(code, shape)]
    # The branching coordinate is 0 or 2, so it is 0 in the half. That is then the design of the
    # other coordinates, with the branching column's twin, if it is kept, as a constant column.
    rest = words_of(code.without_branching())
    if code.marks.twins:
        return rest
    longer = [words._replace(length=words.length + 1) for words in rest]
    return [Words(1, 1, 1), *rest, *longer]


def pattern_of(code: Code) -> list[PatternTerm]:
    """Each nonzero dual codeword adds 1 at its weight, shared among the sides at the marks."""
    work.spend(500)
    terms = []
    for a in unsigned_points(code.c)[1:]:
        are_tied = _are_odd_at_both_marks(code, a) and _has_word_on_the_marks(code)
        codewords = 1 if a == multiple(-1, a) else 2
        for lost, share in _shares(code.marks, a, are_tied=are_tied):
            terms.append(PatternTerm(weight(code, a) - lost, plain(codewords * share)))
    return terms


def weight(code: Code, a: Point) -> Number:
    """The Lee weight of the dual codeword of a."""
    if a not in code.weights:
        marked = sum(lee_weight(dot(a, x.point)) for x in code.marked)
        code.weights[a] = code.count(_weighing(a, 1)) + 2 * code.count(_weighing(a, 2)) + marked
    return code.weights[a]


def odd_coordinates(code: Code, a: Point) -> Number:
    return _size(code, _weighing(a, 1))


def _shapes(code: Code) -> list[Shape]:
    groups: list[list[Point]] = []
    for a in elements(code.c):
        group = next((g for g in groups if not code.has(_unlike(a, g[0]))), None)
        if group is None:
            groups.append([a])
        elif all(code.has(seen_by(plus(a, multiple(-1, b)))) for b in group):
            group.append(a)  # and else it gives a codeword that the group has already
    # The first group is the zero codeword, which belongs to the empty set of columns.
    return [_shape(code, group) for group in groups[1:]]


def _shape(code: Code, codewords: list[Point]) -> Shape:
    blocks = [block for block in _by_signs(tuple(codewords)) if code.has(block)]
    return Shape(codewords, blocks, _changes(tuple(codewords), tuple(blocks)))


@lru_cache(maxsize=4096)
def _changes(codewords: tuple[Point, ...], blocks: tuple[Points, ...]) -> list[frozenset[Points]]:
    points = {min(block): block for block in blocks}
    return [
        frozenset(block for h, block in points.items() if dot(a, h) != dot(codewords[0], h))
        for a in codewords
    ]


@cache
def _by_signs(codewords: tuple[Point, ...]) -> list[Points]:
    first = codewords[0]
    groups: dict[tuple[bool, ...], set[Point]] = {}
    for h in sorted(_weighing(first, 1)):
        signs = tuple(dot(a, h) == dot(first, h) for a in codewords)
        groups.setdefault(signs, set()).add(h)
    return [frozenset(group) for group in groups.values()]


def _words_of_shape(code: Code, shape: Shape) -> list[Words]:
    """The Gauss sum gives 2^k * 4^t words with the aliasing index 2^-t, where t = (p - k - r)/2.

    Here K has the dimension k, on p odd coordinates, and its radical has the dimension r.
    """
    a = shape.codewords[0]
    t = _halvings(code, shape)
    number = len(shape.codewords) * power(4, t)
    # The two marks are tied if they alone make up an element of the radical.
    are_tied = len(code.marked) == 2 and any(
        {block} in shape.changes
        and all(x.point in block for x in code.marked)
        and not code.has_plain(block)
        for block in shape.blocks
    )
    shares = _shares(code.marks, a, are_tied=are_tied)
    index = power(2, -t) if shares else 0
    return [Words(weight(code, a) - lost, index, plain(number * share)) for lost, share in shares]


def _halvings(code: Code, shape: Shape) -> Number:
    """(p - k - r)/2. A block of size q is 2 * ((q - 1) // 2) + 1, and 1 more if q is even."""
    sizes = {block: _size(code, block) for block in shape.blocks}
    halves = {block: quotient(size - 1, 2) for block, size in sizes.items()}
    k = _dimension(shape.changes)
    if k == len(sizes):
        # Each block changes sign alone, so the even ones are a basis of the radical.
        return sum(halves.values())
    even = {block for block, size in sizes.items() if size >= 2 * halves[block] + 2}
    radical = [z for z in shape.changes if all(len((z & y) - even) % 2 == 0 for y in shape.changes)]
    return sum(halves.values()) + (len(sizes) + len(even) - k - _dimension(radical)) // 2


def _dimension(binary_code: list[frozenset[Points]]) -> int:
    return len(binary_code).bit_length() - 1


@cache
def _shares(marks: Marks, a: Point, *, are_tied: bool) -> list[tuple[int, Rational]]:
    """The parts of a's words that the design keeps, by whether they lose the branching column.

    All sides at the marks are equally frequent. But if the marks are tied, a word takes the same
    side of both exactly if the codeword's values there differ.
    """
    values = [dot(a, x.point) for x in marks.coordinates()]
    each = [[sides for sides in SETS_OF_SIDES if len(sides) == lee_weight(u)] for u in values]
    options: list[tuple[Sides, ...]] = list(product(*each))
    if are_tied:
        options = [(s, t) for s, t in options if (s == t) == (values[0] != values[1])]
    kept: Counter[int] = Counter()
    for option in options:
        marked = list(zip(marks.coordinates(), option, strict=True))
        if not any(x.dropped in sides for x, sides in marked):
            kept[sum(x.pin is not None and x.pin.side in sides for x, sides in marked)] += 1
    shares = [(lost, Fraction(count, len(options))) for lost, count in sorted(kept.items())]
    return [(lost, 1 if share == 1 else share) for lost, share in shares]


def _are_odd_at_both_marks(code: Code, a: Point) -> bool:
    return sum(dot(a, x.point) % 2 for x in code.marked) == 2


def _has_word_on_the_marks(code: Code) -> bool:
    """Whether some dual codeword is 2 at each mark, and 0 elsewhere."""
    at_marks = (a for a in elements(code.c) if all(dot(a, x.point) == 2 for x in code.marked))
    return any(not any(multiple(2, a)) and not code.has_plain(seen_by(a)) for a in at_marks)


def _size(code: Code, points: Points) -> Number:
    return code.count(points) + sum(x.point in points for x in code.marked)


@cache
def _weighing(a: Point, lee: int) -> Points:
    return frozenset(h for h in elements(len(a)) if lee_weight(dot(a, h)) == lee)


@cache
def _unlike(a: Point, b: Point) -> Points:
    """The points at which the codewords of a and b differ in Lee weight."""
    return (_weighing(a, 1) ^ _weighing(b, 1)) | (_weighing(a, 2) ^ _weighing(b, 2))
