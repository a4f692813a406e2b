"""The least design of a class, which stands for it."""

from itertools import permutations, product

from qfverify.checker.theory import symmetry
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.codes import Point, elements, multiple, unsigned
from qfverify.checker.theory.members import Marks, Member, added_points

MOST_BASES = 120  # two added columns have fewer, and so have three up to n = 3


def known(count: object) -> int:
    """A count of a class that has no unknown in it."""
    assert isinstance(count, int)
    return count


def first_member(design: DesignClass) -> Member:
    """The least design of a class whose counts are known, in the first so many bases."""
    c = design.columns
    if not design.any_basis:
        counted = zip(elements(c), design.counts, strict=True)
        return marked_member([h for h, k in counted for _ in range(known(k))], design.marks)
    counts = {h: known(count) for h, count in design.parent().code.plain.items() if count}
    added = list(map(unsigned, added_points(c)))
    members = []
    for points in permutations(counts, c):
        basis = tuple(multiple(-1, h) for h in points)
        if symmetry.is_invertible(basis):
            back = {symmetry.image(basis, h): h for h in elements(c)}
            moved = {unsigned(back[h]): count for h, count in counts.items()}
            entries = [h for h in sorted(moved) for _ in range(moved[h] - (h in added))]
            inverse = tuple(back[unit] for unit in added)
            members.append(marked_member(entries, symmetry.moved(inverse, design.marks)))
            if len(members) == MOST_BASES:
                break
    return min(members, key=Member.order)


def marked_member(entries: list[Point], marks: Marks) -> Member:
    """The design with these rows of (v1, ..., vc), and the first columns that have these marks."""
    vectors = tuple(zip(*entries, strict=True))
    points = [*added_points(len(vectors)), *entries]

    def columns(mark: Point | None) -> list[int | None]:
        if mark is None:
            return [None]
        pairs: list[int] = []
        for h in {mark, multiple(-1, mark)}:
            pairs += [i for i, point in enumerate(points) if point == h][:2]
        return [2 * i + side for i in sorted(pairs) for side in (1, 2)]

    candidates = product(columns(marks.branch), columns(marks.dropped))
    members = (Member(vectors, b, d) for b, d in candidates if b is None or b != d)
    return next(member for member in members if member.marks() == marks)
