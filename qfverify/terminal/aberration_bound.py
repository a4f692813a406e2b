"""What `analyze --bound` says of a design."""

from qfverify.designs.analysis import Analysis
from qfverify.report.aberration_bound import reasons, verdict
from qfverify.search.aberration_bound import Standing
from qfverify.search.candidates import Candidate
from qfverify.search.criteria import Criterion
from qfverify.terminal import construction
from qfverify.terminal.layout import Lines, wrap
from qfverify.terminal.rivals import candidate_json, command_for


def standing_lines(analysis: Analysis, standing: Standing, label: str = "") -> Lines:
    among = f"{label}, among all designs of its size" if label else "Among all designs of this size"
    yield from wrap(f"{among}: {verdict(standing)}", hang=2)
    for sentence in reasons(standing):
        yield from wrap(sentence, indent=2, hang=2)
    if standing.better and not isinstance(rival := standing.better.design, str):
        for line in construction.sentences(rival.construction):
            yield from wrap(line, indent=4, hang=6)
        yield "  To get it:"
        yield f"    {command_for(analysis.runs, analysis.factors, Criterion.ABERRATION)}"


def standing_json(standing: Standing) -> dict[str, object]:
    miss, better = standing.miss, standing.better
    rival: dict[str, object] | None = None
    match better and better.design:
        case str(label):
            rival = {"label": label}
        case Candidate() as ours:
            rival = candidate_json(ours)
    return {
        "min_aberration_among_all": standing.is_least,
        "first_difference": miss
        and {"length": miss.length, "term": str(miss.term), "bound": str(miss.other)},
        "better_design": rival,
    }
