"""What `design` says of the rivals: where each is better, when to prefer it, and its command."""

from collections.abc import Iterator, Mapping

from qfverify.report.text import figure, number
from qfverify.search.candidates import Candidate
from qfverify.search.criteria import Criterion, Kind
from qfverify.search.figures import pattern_of
from qfverify.search.merits import Merit
from qfverify.search.recommend import Recommendation, Rival
from qfverify.search.request import runs_text
from qfverify.terminal import construction
from qfverify.terminal.figures import figures_json

THIS = "this design"


_USES = {
    Merit.RESOLUTION: "to keep the worst aliasing weakest",
    Merit.ABERRATION: "to have the least aliasing overall",
    Merit.PROJECTIVITY: "to follow up the most active factors without new runs",
    Merit.ESTIMABLE: "to fit the most interactions in one model",
    Merit.CLEAR: "to estimate the most interactions free of aliasing",
}


def headings(found: Recommendation) -> dict[str, Rival]:
    """Each rival by the heading of its column."""
    named: dict[str, Rival] = {}
    for rival in found.rivals:
        name = construction.kind(rival.candidate.construction)
        named[f"other {name}" if name in named else name] = rival
    return named


def notes(found: Recommendation) -> Iterator[str]:
    """Each is a paragraph, and then lines that must stay whole."""
    rivals = headings(found)
    for heading, rival in rivals.items():
        yield _rival(found, heading, rival)
    if rivals:
        named = {f"the {heading} design": rival.candidate for heading, rival in rivals.items()}
        yield f"{_preference({THIS: found.chosen} | named)} To get {THIS}:\n  {_command(found)}"
    yield from _unspent(found)
    if smaller := found.smaller:
        margin = _margin(Merit[smaller.criterion.name], smaller.candidate, found.chosen)
        yield (
            f"A smaller design, of {runs_text(smaller.candidate.figures.runs, ',')} runs, is "
            f"better in {margin}. To get it:\n  {command_of(smaller)}"
        )


def wins(found: Recommendation, rival: Candidate) -> list[Merit]:
    return [merit for merit in Merit if merit.exceeds(rival.summary, found.chosen.summary)]


def command_for(runs: int, factors: int, criterion: Criterion, kind: Kind = Kind.ANY) -> str:
    return _command_with(f"--runs {runs_text(runs)}", factors, criterion, kind)


def command_of(rival: Rival) -> str:
    figures = rival.candidate.figures
    return command_for(figures.runs, figures.factors, rival.criterion, rival.kind)


def candidate_json(candidate: Candidate) -> dict[str, object]:
    return figures_json(candidate.summary) | construction.as_json(candidate.construction)


def rival_json(rival: Rival) -> dict[str, object]:
    kind = rival.candidate.kind
    about = {"kind": kind.value if kind else None, "command": command_of(rival)}
    return candidate_json(rival.candidate) | about


def _unspent(found: Recommendation) -> Iterator[str]:
    request = found.request
    is_left = found.size.runs + 4 <= (request.max_runs or 0) and found.chosen.figures.pattern
    if request.max_runs and is_left and request.criterion is not Criterion.ABERRATION:
        budget = f"--max-runs {runs_text(request.max_runs)}"
        command = _command_with(budget, request.factors, Criterion.ABERRATION, request.kind)
        yield (
            "The rest of the budget may still buy less aberration, and with it more interactions. "
            f"To find out:\n  {command}"
        )


def _command(found: Recommendation) -> str:
    request, size = found.request, found.size
    if request.within_family:
        flags = f"--fraction {size.fraction}" + " --best-known" * request.best_known
    elif request.resolution:
        flags = f"--resolution {request.resolution}"
    else:
        flags = f"--runs {runs_text(size.runs)}"
    return _command_with(flags, size.factors, request.criterion, request.kind)


def _command_with(size: str, factors: int, criterion: Criterion, kind: Kind) -> str:
    flags = f" --kind {kind}" * (kind is not Kind.ANY)
    flags += f" --criterion {criterion}" * (criterion is not Criterion.RESOLUTION)
    return f"qfverify design --factors {factors} {size}{flags}"


def _rival(found: Recommendation, heading: str, rival: Rival) -> str:
    margins = [_margin(x, rival.candidate, found.chosen) for x in wins(found, rival.candidate)]
    verdict = f"better in {_series(margins, '; in ', '; and in ')}" if margins else "no better here"
    lines = [f"The {heading} design is {verdict}."]
    if rival.candidate is found.regular:
        among = "has minimum aberration among regular designs"
        lines[0] += f" It {among if found.regular_is_least else 'is the best regular one found'}."
    if generators := construction.generator_lines(rival.candidate.construction):
        lines[0] += " Its generators are:"
        lines += [*(f"  {line}" for line in generators), "To get it:"]
    else:
        lines[0] += " To get it:"
    return "\n".join([*lines, f"  {command_of(rival)}"])


def _margin(merit: Merit, better: Candidate, worse: Candidate) -> str:
    if merit is Merit.ABERRATION:
        terms = enumerate(
            zip(pattern_of(better.figures), pattern_of(worse.figures), strict=True), 1
        )
        k, (less, more) = next((k, pair) for k, pair in terms if pair[0] != pair[1])
        return f"aberration, with A{k} = {number(less)} against {number(more)}"
    higher, lower = (figure(merit.bounds(candidate.summary)) for candidate in (better, worse))
    return f"{merit.value}, with {higher} against {lower}"


def _preference(designs: Mapping[str, Candidate]) -> str:
    """One sentence. Each merit in which the designs differ goes to the first that is best in it."""
    uses: dict[str, list[str]] = {name: [] for name in designs}
    for merit in Merit:
        leader = first = next(iter(designs))
        for name, candidate in designs.items():
            if merit.exceeds(candidate.summary, designs[leader].summary):
                leader = name
        if any(merit.exceeds(designs[leader].summary, x.summary) for x in designs.values()):
            uses[leader].append(_USES[merit])
    for name, candidate in designs.items():
        if candidate.summary.regular and not uses[name] and not designs[first].summary.regular:
            uses[name].append("to have simple aliasing, which is either complete or absent")
    parts = [f"{name} {_series(found, ', ', ' and ')}" for name, found in uses.items() if found]
    if not parts:
        return "The designs are equal in all of these figures, so any of them will serve."
    return f"Prefer {_series(parts, '; ', '; and ')}."


def _series(items: list[str], between: str, before_last: str) -> str:
    *first, last = items
    return f"{between.join(first)}{before_last}{last}" if first else last
