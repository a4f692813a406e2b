"""What `qfverify design` prints: a recommended design, as text or as JSON."""

import re
import textwrap
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from qfverify.report.text import WIDTH, number
from qfverify.search.candidates import Candidate, Family
from qfverify.search.criteria import Criterion
from qfverify.search.figures import Figures
from qfverify.search.frontier.table import Known
from qfverify.search.recommend import Proof, Recommendation, pattern_of
from qfverify.terminal import construction
from qfverify.terminal.layout import wrap

_FRACTIONS = {1: "Full factorial", 2: "Half fraction", 4: "Quarter fraction"}
_FRACTIONS |= {8: "Eighth fraction", 16: "Sixteenth fraction"}
_BEST = {
    Criterion.RESOLUTION: "maximum resolution",
    Criterion.ABERRATION: "minimum aberration",
    Criterion.PROJECTIVITY: "maximum projectivity",
}
_GROUNDS = {
    Proof.CLAIMS: ", as the paper's design has.",
    Proof.FRONTIER: ". To check the proof:\n  qfverify frontier --factors {}",
    Proof.BOUND: ": it meets a bound that is proved for them all.",
}
_NOT_PROVED = "It is not proved best of all designs."
_TERMS = 4  # of a long pattern, in the table


def as_json(found: Recommendation) -> dict[str, object]:
    chosen, regular, higher = found.chosen, found.regular, found.higher_resolution
    family = chosen.family
    among_all = {"min_aberration_among_all": found.min_aberration_among_all}
    design = figures_json(chosen.figures) | construction.as_json(chosen.design)
    return {
        "designs": [design if found.request.within_family else design | among_all],
        "criterion": found.request.criterion.value,
        "fraction": found.size.fraction,
        "optimality": found.optimality,
        **among_all,
        "fewest_runs": found.fewest_runs,
        "family": family and family.name,
        "best_in_family": [criterion.value for criterion in family.best_in] if family else [],
        "claims": [
            {"id": claim, "among": "all" if everywhere else "family"}
            for claim, everywhere in (family.claims if family else ())
        ],
        "regular_design": regular and figures_json(regular.figures),
        "regular_generators": regular and construction.as_json(regular.design)["generators"],
        "regular_is_least": regular and found.regular_is_least,
        "regular_is_better_in": [criterion.value for criterion in _wins(found, regular)],
        "higher_resolution": None if higher is None else str(higher.resolution),
    }


def as_text(found: Recommendation) -> str:
    size = found.size
    title = f"{size.factors:,} factors in {_count(size.runs, ',')} runs"
    if size.fraction:
        kind = _FRACTIONS.get(size.fraction, f"1/{_count(size.fraction)} fraction")
        title = f"{kind}: {title}"
    steps = construction.sentences(found.chosen.design)
    heading = "\n".join([title, *(line for step in steps for line in wrap(step, hang=4))])
    notes = [*_fewest(found), *_standing(found), *_rivals(found)]
    return "\n\n".join([heading, _table(found), *map(_wrapped, notes)])


def command_for(runs: int, factors: int, criterion: Criterion) -> str:
    flag = "" if criterion is Criterion.RESOLUTION else f" --criterion {criterion}"
    return f"qfverify design --factors {factors} --runs {_count(runs)}{flag}"


def figures_json(figures: Figures) -> dict[str, object]:
    """The object of `figures.as_json`, at sizes past those of a `Design`."""
    return {
        "runs": _exact(figures.runs),
        "factors": figures.factors,
        "gwlp": [str(term) for term in pattern_of(figures)],
        "resolution": figures.resolution and _exact(figures.resolution),
        "strength": figures.strength,
        "projectivity": figures.projectivity,
        "regular": figures.regular,
    }


def _exact(value: Fraction | int) -> str:
    # str() refuses an integer of more than 4,300 digits; Decimal does not.
    numerator = str(Decimal(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{Decimal(value.denominator)}"


def _count(count: int, grouping: str = "") -> str:
    """Only a power of 2 can be huge."""
    return f"{count:{grouping}}" if count < 10**12 else f"2^{count.bit_length() - 1}"


def _table(found: Recommendation) -> str:
    shown = {"this design": found.chosen.figures}
    if found.regular and found.regular is not found.chosen:
        kind = "minimum aberration" if found.regular_is_least else "best found"
        shown[f"regular, {kind}"] = found.regular.figures
    lengths = sorted({k for figures in shown.values() for k in figures.pattern})
    more = lengths[_TERMS:] if len(lengths) > 2 * _TERMS else []
    lengths = lengths[: len(lengths) - len(more)]
    columns = [["", "resolution", "strength", "projectivity", "regular"]]
    columns[0] += [f"A{k}" for k in lengths]
    for heading, x in shown.items():
        cells = [number(x.resolution) if x.resolution else "no words"]
        cells += [str(x.strength), str(x.projectivity), "yes" if x.regular else "no"]
        columns.append([heading, *cells, *(number(x.pattern.get(k, 0)) for k in lengths)])
    padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in columns]
    rows = ["   ".join(row).rstrip() for row in zip(*padded, strict=True)]
    return "\n".join(rows + [f"(A{length} and on are in --json)" for length in more[:1]])


def _fewest(found: Recommendation) -> Iterator[str]:
    if wanted := found.request.resolution:
        goal = f"fewer runs has resolution {number(wanted)} or more"
        if found.fewest_runs:
            yield f"No design with {goal}: that is proved."
        else:
            yield f"No design found here with {goal}, but one is not ruled out."


def _standing(found: Recommendation) -> Iterator[str]:
    """Among which designs it is the best: all of its size, those of a family, or those found."""
    criterion, family = found.request.criterion, found.chosen.family
    best, proof = _BEST[criterion], found.proof(criterion)
    if family and criterion not in family.best_in:
        family = None
    also = []
    if proof is Proof.NO_WORDS:
        yield "It runs every combination of levels equally often, so no design is better."
        return
    if proof is Proof.ONE_WORD:
        yield "Its one word holds every factor, so no design of this size is better."
        return
    if family and (family.claims or found.request.within_family or not proof):
        yield _in_family(family, best, found.size.fraction)
        also += [] if proof else [_NOT_PROVED]
        if others := [_BEST[each] for each in family.best_in if each is not criterion]:
            also.append(f"In that family it also has {' and '.join(others)}.")
    elif not proof:
        reach = " that reach the resolution" * bool(found.better(criterion))
        yield f"It is the best by {criterion} of the designs found here{reach}. {_NOT_PROVED}"
    if proof and not (family and any(claim.among_all for claim in family.claims)):
        grounds = _GROUNDS[proof].format(found.size.factors)
        yield f"It has {best} among all designs of this size{grounds}"
    if criterion is not Criterion.ABERRATION and found.min_aberration_among_all:
        also.append("It is proved that no design of this size has less aberration.")
    if also:
        yield " ".join(also)


def _in_family(family: Family, best: str, fraction: int | None) -> str:
    if family.claims:
        scopes = {False: family.name, True: "designs of this size"}
        cited = [
            f"among all {scopes[among_all]} ({', '.join(each.claim for each in claims)})"
            for among_all, claims in groupby(family.claims, lambda each: each.among_all)
        ]
        ids = " ".join(claim for claim, _ in family.claims)
        ids = ids if fraction == 4 else f"--fraction {fraction} {ids}"
        return f"It has {best} {', and '.join(cited)}. To check the proof:\n  qfverify verify {ids}"
    return f"It has {best} among all {family.name}: that family was exhausted."


def _rivals(found: Recommendation) -> Iterator[str]:
    """Each rival that is better by some criterion, and the regular design whether it is or not."""
    size, higher = found.size, found.higher_resolution
    winners: dict[Candidate, Criterion] = {}
    # Another design's projectivity can take long to find, so it is found only if it was asked for.
    for criterion in (found.request.criterion, Criterion.RESOLUTION, Criterion.ABERRATION):
        rival = found.better(criterion)
        if rival and not (higher and criterion is Criterion.RESOLUTION):
            winners.setdefault(rival, criterion)
    for rival, criterion in winners.items():
        if rival is not found.regular:
            yield (
                f"{construction.kind(rival.design)} is better in "
                f"{_margins(found, rival, [criterion])}. To get it:\n"
                f"  {command_for(size.runs, size.factors, criterion)}"
            )
    if higher is not None:
        yield (
            f"Outside that family, resolution {number(higher.resolution)} "
            "is known at this size, which is more than any of the paper's designs has. To get "
            f"that design:\n  qfverify design --factors {size.factors} --best-known"
        )
    elif found.request.best_known and not isinstance(found.chosen.design, Known):
        yield "No design of higher resolution is stored for this size."
    if found.regular and (note := _regular(found, found.regular, winners.get(found.regular))):
        yield note


def _regular(found: Recommendation, regular: Candidate, wins_by: Criterion | None) -> str:
    """`wins_by` is a criterion by which the regular design is the best of all the candidates."""
    if regular is found.chosen:
        if found.regular_is_least:
            return ""
        return "It is also the regular design of least aberration that the search found."
    wins, lines = _wins(found, regular), []
    generators = [f"  {line}" for line in construction.generator_lines(regular.design)]
    if wins:
        better = f"The regular design is better in {_margins(found, regular, wins)}."
        lines = [better + " Its generators are:" * bool(generators), *generators]
    elif generators:
        lines = ["The regular design has the generators:", *generators]
    if wins_by:
        lines += ["To get it:", f"  {command_for(found.size.runs, found.size.factors, wins_by)}"]
    return "\n".join(lines)


def _wins(found: Recommendation, rival: Candidate | None) -> list[Criterion]:
    """The criteria by which a rival is better than the design."""
    if rival is None:
        return []
    return [x for x in Criterion if x.figure(rival.figures) > x.figure(found.chosen.figures)]


def _margins(found: Recommendation, rival: Candidate, criteria: list[Criterion]) -> str:
    theirs, ours = rival.figures, found.chosen.figures
    margins = []
    for criterion in criteria:
        if criterion is Criterion.ABERRATION:
            terms = enumerate(zip(pattern_of(theirs), pattern_of(ours), strict=True), 1)
            k, (their, our) = next((k, pair) for k, pair in terms if pair[0] != pair[1])
            margins.append(f"aberration, with A{k} = {number(their)} against {number(our)}")
        else:
            their, our = criterion.figure(theirs), criterion.figure(ours)
            margins.append(f"{criterion}, with {number(their)} against {number(our)}")
    return ", and in ".join(margins)


def _wrapped(note: str) -> str:
    """The note's first line as a paragraph; the others are commands, and stay whole."""
    paragraph, *commands = note.split("\n")
    glued = re.sub(r"(?<=,) (?=v2|I\))", "\N{NBSP}", paragraph)  # keeps a generator on one line
    lines = textwrap.wrap(glued, WIDTH, break_on_hyphens=False)
    return "\n".join([*lines, *commands]).replace("\N{NBSP}", " ")
