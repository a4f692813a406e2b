"""What `design` prints of a design that it was given, and of a foldover."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qfverify.designs.analysis import Analysis
from qfverify.designs.foldover import Effect, Foldover
from qfverify.designs.letters import letters_for
from qfverify.report.comparison import Entry
from qfverify.search.request import runs_text
from qfverify.terminal.figures import figures_json
from qfverify.terminal.layout import account, wrap
from qfverify.terminal.side_by_side import side_by_side

_LISTED = 48  # freed effects of each order


class Folded(NamedTuple):
    """A foldover, and the figures of all its runs."""

    foldover: Foldover
    analysis: Analysis


def as_text(entry: Entry, folded: Folded | None) -> str:
    if folded is None:
        return f"{heading(entry)}\n\n{side_by_side({'this design': entry.analysis})}"
    table = side_by_side({"as given": entry.analysis, "with the foldover": folded.analysis})
    paragraphs = ("\n".join(wrap(sentence)) for sentence in _sentences(folded))
    return "\n\n".join([heading(entry), table, *paragraphs])


def heading(entry: Entry) -> str:
    """The design's size, and how it was read."""
    analysis = entry.analysis
    size = f"{analysis.factors:,} factors in {runs_text(analysis.runs, ',')} runs"
    read = account(analysis.names, entry.levels, entry.left_out, entry.notes)
    return "\n".join([*wrap(f"{entry.label}: {size}", hang=2), *read])


def as_json(entry: Entry, folded: Folded | None) -> dict[str, object]:
    """The one design is the one that would be written."""
    written = folded.analysis if folded else entry.analysis
    design = {"label": entry.label, **figures_json(written), "names": list(written.names)}
    if folded is None:
        return {"designs": [design], "foldover": None}
    names, freed = written.names, folded.foldover.freed
    foldover = {
        "reversed": [names[place] for place in folded.foldover.places],
        "original": figures_json(entry.analysis),
        "freed": None if freed is None else [[names[place] for place in x] for x in freed],
    }
    return {"designs": [design], "foldover": foldover}


def _sentences(folded: Folded) -> Iterator[str]:
    foldover, names = folded.foldover, folded.analysis.names
    reversed_ = ", ".join(names[place] for place in foldover.places)
    if len(foldover.places) == len(names):
        reversed_ = "every factor"
    added = len(foldover.original)
    yield f"The foldover adds {added:,} runs, with the signs of {reversed_} reversed."
    if foldover.adds_no_new_run:
        yield "These runs only repeat the design's own. To free an effect, reverse other factors."
    elif foldover.freed is None:
        yield "What it frees could not be found within the work limit."
    elif not foldover.freed:
        yield "It frees no main effect or two-factor interaction completely."
    else:
        for order, kind in ((1, "main effect"), (2, "two-factor interaction")):
            if freed := [effect for effect in foldover.freed if len(effect) == order]:
                number = f"{len(freed)} {kind}{'s' * (len(freed) > 1)}"
                yield f"It frees {number}: {_listed(freed, names)}."
        yield (
            "A freed effect has become orthogonal to the mean, and to all other main effects and "
            "two-factor interactions."
        )


def _listed(effects: list[Effect], names: Sequence[str]) -> str:
    times = "" if letters_for(names) == tuple(names) else "*"
    listed = [times.join(names[place] for place in effect) for effect in effects[:_LISTED]]
    return ", ".join(listed) + f" and {len(effects) - _LISTED} more in --json" * bool(
        effects[_LISTED:]
    )
