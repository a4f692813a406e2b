"""The regular design of minimum aberration with up to four generators, as generators."""

from collections import Counter
from fractions import Fraction

from qfverify.designs.letters import Generator, RegularDesign
from qfverify.designs.profile import Profile, Words
from qfverify.designs.regular_search import best_regular

MAX_GENERATORS = 4


def minimum_aberration(factors: int, generators: int) -> tuple[RegularDesign, Profile]:
    """It also has the highest resolution and projectivity of all regular designs of its size."""
    points, lengths = best_regular(factors, generators)
    words = tuple(Words(length, Fraction(1), number) for length, number in Counter(lengths).items())
    profile = Profile(1 << (factors - generators), factors, words, lengths[0] - 1)
    return of_dual_points(points, generators), profile


def of_dual_points(points: list[int], generators: int) -> RegularDesign:
    """Independent points become the generated factors, and come last."""
    coordinates = {0: 0}  # of each point, in the basis so far
    for bit in range(generators):
        point = next(point for point in points if point not in coordinates)
        points.remove(point)
        coordinates |= {known ^ point: x | 1 << bit for known, x in coordinates.items()}
    basic = sorted((coordinates[point] for point in points), key=lambda x: (-x.bit_count(), x))
    products = sorted(
        tuple(place for place, x in enumerate(basic) if x >> bit & 1) for bit in range(generators)
    )
    numbered = enumerate(products, len(basic))
    return RegularDesign(len(basic) + generators, tuple(Generator(i, 1, x) for i, x in numbered))
