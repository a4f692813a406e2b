"""Searches over the number of runs: the fewest for a resolution, and the best within a budget."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import takewhile
from operator import ge, gt

from qfverify.designs import bound
from qfverify.search import candidates
from qfverify.search.candidates import Candidate, of_kind
from qfverify.search.criteria import Criterion, Kind
from qfverify.search.figures import Figures, Measured, pattern_of
from qfverify.search.request import Request
from qfverify.search.sizes import Size, ladder


def fewest_runs(request: Request) -> Candidate:
    """The best design at the least size that reaches the resolution, as a full factorial does."""
    wanted = request.resolution or Fraction(0)
    for size in _sizes(request):
        if candidates.may_reach(size, wanted):
            enough = [
                x for x in _entrants(size, request) if _resolution(x.figures, wanted) >= wanted
            ]
            if enough:
                return candidates.best(enough, request.criterion)
    raise AssertionError("the ladder ends at the full factorial")


def best_within(request: Request) -> Candidate:
    """The best design by the criterion within `max_runs`, with the fewest runs among equals."""
    sizes = _sizes(request, request.max_runs)
    first = candidates.best(_entrants(_likeliest_first(sizes)[0], request), request.criterion)
    return _least_equal(_improved(first, sizes, request), sizes, request)


def better_with_fewer(request: Request, chosen: Candidate) -> Candidate | None:
    """What `best_within` gives for fewer runs than the design has, if that is better."""
    sizes = _sizes(request, chosen.figures.runs - 1)
    best = _improved(chosen, sizes, request)
    return None if best is chosen else _least_equal(best, sizes, request)


def _sizes(request: Request, most: int | None = None) -> list[Size]:
    sizes = takewhile(lambda size: most is None or size.runs <= most, ladder(request.factors))
    return [size for size in sizes if size.fraction or request.kind is Kind.ANY]


def _likeliest_first(sizes: Iterable[Size]) -> list[Size]:
    """A good design that is found early rules out most other sizes."""
    return sorted(sizes, key=lambda size: (size.runs & -size.runs, size.runs), reverse=True)


def _entrants(size: Size, request: Request) -> list[Candidate]:
    return of_kind(candidates.field(size, request.kind, request.criterion), request.kind)


def _improved(best: Candidate, sizes: list[Size], request: Request) -> Candidate:
    for size in _likeliest_first(sizes):
        best = _challenger(size, best.figures, request, strictly=True) or best
    return best


def _least_equal(best: Candidate, sizes: list[Size], request: Request) -> Candidate:
    smaller = (size for size in sizes if size.runs < best.figures.runs)
    found = (_challenger(size, best.figures, request, strictly=False) for size in smaller)
    return next(filter(None, found), best)


def _challenger(size: Size, held: Figures, request: Request, *, strictly: bool) -> Candidate | None:
    """The best design of a size, if it is as good as `held` by the criterion, or better."""
    criterion = request.criterion
    if not held.pattern or not _may_match(size, held, criterion, strictly):
        return None
    entrants = _entrants(size, request)
    if criterion is Criterion.PROJECTIVITY:
        needed = held.projectivity + strictly
        entrants = [x for x in entrants if not _falls_short(x.figures, needed)]
    goal = criterion.figure(held)
    enough = [x for x in entrants if (gt if strictly else ge)(criterion.figure(x.figures), goal)]
    return candidates.best(enough, criterion) if enough else None


def _may_match(size: Size, held: Figures, criterion: Criterion, strictly: bool) -> bool:
    """False if a bound, or the start of a search, shows that no candidate of this size will do."""
    if criterion is Criterion.PROJECTIVITY:
        return held.projectivity + strictly < size.runs.bit_length()
    if criterion is Criterion.RESOLUTION:
        # A resolution is a multiple of 1/runs.
        steps = _resolution(held, Fraction(0)) * size.runs
        least = steps // 1 + 1 if strictly else -(-steps // 1)
        return candidates.may_reach(size, Fraction(least, size.runs))
    if not size.has_room(held.strength):
        return False
    if size.is_bounded:
        terms = zip(bound.least_terms(size.runs, size.factors), pattern_of(held), strict=True)
        if next((least.term > term for least, term in terms if least.term != term), strictly):
            return False
    return candidates.may_reach(size, Fraction(held.strength + 1))


def _resolution(figures: Figures, without_words: Fraction) -> Fraction:
    return figures.resolution or without_words


def _falls_short(figures: Figures, projectivity: int) -> bool:
    if isinstance(figures, Measured):
        return figures.falls_short_of(projectivity)
    return figures.projectivity < projectivity
