"""The best sixteenth and eighth fractions for every n: the proved tables, as (v1, v2)."""

from dataclasses import dataclass
from functools import cache
from itertools import permutations

from qfverify.checker.kernel.evaluate import truth
from qfverify.checker.kernel.tree import Node
from qfverify.checker.theory import symmetry
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.codes import Point, elements, unsigned
from qfverify.checker.theory.lemmas import FRACTION_WORDS
from qfverify.checker.theory.members import Marks, Member, added_points
from qfverify.checker.theory.points import unsigned_points
from qfverify.designs.representatives import marked_member
from qfverify.prover.lemmas import ProvingTheory
from qfverify.prover.tables.optima import REACH
from qfverify.search.criteria import Criterion

POINTS = unsigned_points(2)
FLAGS = {
    Criterion.RESOLUTION: "max_resolution",
    Criterion.ABERRATION: "min_aberration",
    Criterion.PROJECTIVITY: "max_projectivity",
}


@dataclass(frozen=True)
class Row:
    """The designs with n = `first` + t * `period`, for t >= 0. An exception has the period 0.

    `counts` are the frequencies of POINTS at the first n, and each period adds `repeated`.
    """

    claim: str
    when: Node
    first: int
    counts: tuple[int, ...]
    repeated: tuple[int, ...]
    marks: Marks

    @property
    def period(self) -> int:
        return sum(self.repeated)

    def member(self, n: int) -> Member:
        times = (n - self.first) // self.period if self.period else 0
        counts = zip(POINTS, self.counts, self.repeated, strict=True)
        entries = [h for h, count, more in counts for _ in range(count + times * more)]
        return marked_member(entries, self.marks)


def row_for(factors: int, fraction: int, criterion: Criterion) -> tuple[Row, int]:
    """The row with the best design of this size, and its n."""
    columns = factors + (fraction == 8)
    n = (columns - 3) // 2
    found = rows(fraction, columns % 2 == 1, criterion)
    return next(row for row in found if truth(row.when, {"n": n})), n


@cache
def rows(fraction: int, halved: bool, criterion: Criterion) -> list[Row]:
    known = ProvingTheory()
    family = "half" if halved else "full"
    table = known.table(f"{FRACTION_WORDS[fraction]}{family} best {criterion}")
    theorem = f"{FRACTION_WORDS[fraction].strip()}{'-half' * halved}-{FLAGS[criterion]}"
    marks = symmetry.first_marks(fraction, halved)[0]
    beside = len(marks.coordinates()) - 2

    def best(n: int) -> DesignClass:
        of_this_size = DesignClass(2, (n - beside, *[0] * (len(POINTS) - 1)), marks, any_basis=True)
        return known.best_class(of_this_size, criterion)

    found = []
    for group in table.groups:
        sizes = [n for n in range(1, 2 * REACH) if truth(group.when, {"n": n})][:2]
        basis = _basis(best(sizes[0]))
        first, second = (_frequencies(best(n), basis) for n in (sizes[0], sizes[-1]))
        period = sizes[-1] - sizes[0]
        part = f"r{sizes[0] % period}" if period else f"n{sizes[0]}"
        found.append(
            Row(
                claim=f"{theorem}-{part}".replace("_", "-"),
                when=group.when,
                first=sizes[0],
                counts=first,
                repeated=tuple(y - x for x, y in zip(first, second, strict=True)),
                marks=symmetry.moved(basis, best(sizes[0]).marks),
            )
        )
    return sorted(found, key=lambda row: (not row.period, row.first % (row.period or REACH)))


def _basis(design: DesignClass) -> symmetry.LinearMap:
    """A linear map that takes two points of the design to those of v1 and v2."""
    present = [h for h, count in design.parent().code.plain.items() if count]
    pair = next(pair for pair in permutations(present, 2) if symmetry.is_invertible(pair))
    back = {symmetry.image(pair, h): h for h in elements(2)}
    return back[1, 0], back[0, 1]


def _frequencies(design: DesignClass, basis: symmetry.LinearMap) -> tuple[int, ...]:
    counts: dict[Point, int] = {}
    for h, count in design.parent().code.plain.items():
        counts[unsigned(symmetry.image(basis, h))] = int(str(count))
    for h in added_points(2):
        counts[unsigned(h)] -= 1
    return tuple(counts[h] for h in POINTS)
