"""What `analyze` prints: plain text for 80 columns."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, islice
from math import comb
from os.path import commonprefix

from qfverify.designs.analysis import Analysis, Bounds
from qfverify.report.comparison import Comparison, Entry
from qfverify.report.text import figure, number
from qfverify.terminal.aliasing import aliasing_lines
from qfverify.terminal.layout import Lines, account, field, table, wrap

# The most shown without --details: names in a list, values of |J| at a length, terms of a pattern.
_NAMES, _SIZES, _PATTERN = 40, 5, 128
_TERMS = 3  # of the pattern, in a ranking


def comparison_text(comparison: Comparison, *, details: bool = False) -> str:
    entries = comparison.entries
    if len(entries) == 1:
        blocks = list(_report(entries[0], details))
    elif details:
        blocks = [block for entry in entries for block in _report(entry, details)]
        blocks.append(_ranking(comparison))
    else:
        hint = wrap("For each design's full pattern, words and witnesses, add --details.")
        standings = [_standing(entry, entry.label) for entry in entries]
        blocks = [*_accounts(entries), _ranking(comparison), *standings, hint]
    blocks.append(_cut_short(entries))
    return "\n\n".join(filter(None, map("\n".join, blocks)))


def remarks_text(comparison: Comparison) -> str:
    """What must be said even beside JSON: how files were read, and what is not settled."""
    entries = comparison.entries
    blocks = [*_accounts(entries), _left_out(entries), _cut_short(entries)]
    return "\n".join(line for block in blocks for line in block)


def _left_out(entries: Sequence[Entry]) -> Lines:
    found = [entry.aliases for entry in entries if entry.aliases]
    listed, total = sum(len(x.partial) for x in found), sum(x.partial_pairs for x in found)
    if listed < total:
        yield f"Of {total:,} partly aliased pairs, {listed:,} are listed and the rest left out."


def _report(entry: Entry, details: bool) -> Iterator[Lines]:
    analysis = entry.analysis
    yield _heading(entry)
    yield _figures(analysis)
    yield _witnesses(entry, details)
    yield _shortest_words(analysis, details)
    yield _frequencies(analysis, details)
    yield _pattern(analysis, details)
    yield aliasing_lines(analysis.names, entry.aliases, details)
    yield _standing(entry)


def _standing(entry: Entry, label: str = "") -> Lines:
    if entry.standing:
        from qfverify.terminal.aberration_bound import standing_lines

        yield from standing_lines(entry.analysis, entry.standing, label)


def _heading(entry: Entry) -> Lines:
    analysis = entry.analysis
    runs = f"{number(analysis.runs)} run{'s' * (analysis.runs > 1)}"
    if analysis.distinct_runs < analysis.runs:
        runs += f" ({analysis.distinct_runs} distinct)"
    factors = f"{analysis.factors} factor{'s' * (analysis.factors > 1)}"
    yield from wrap(f"{entry.label}: {runs}, {factors}", hang=2)
    yield from _account(entry)


def _accounts(entries: Sequence[Entry]) -> Iterator[Lines]:
    """How each design was read, once for neighbours that were read alike."""
    for lines, group in groupby(entries, key=lambda entry: list(_account(entry))):
        first, *others = group
        if lines:
            more = f" and {len(others)} more, up to {others[-1].label}" if others else ""
            yield iter([*wrap(f"{first.label}{more}:", hang=2), *lines])


def _account(entry: Entry) -> Lines:
    return account(entry.analysis.names, entry.levels, entry.left_out, entry.notes)


def _figures(analysis: Analysis) -> Lines:
    yield from field("Resolution", figure(analysis.resolution))
    yield from field("Strength", figure(analysis.strength))
    yield from field("Projectivity", figure(analysis.projectivity))
    yield from field("Regular", "yes" if analysis.regular else "no")
    if analysis.factors > 1:
        yield from field("Interactions", _interactions(analysis))


def _interactions(analysis: Analysis) -> str:
    if analysis.estimable_interactions is None:
        return "not counted within the work limit"
    return (
        f"{analysis.estimable_interactions} estimable and {analysis.clear_interactions} clear, "
        f"of {comb(analysis.factors, 2)} two-factor interactions"
    )


def count_text(count: int | None) -> str:
    return "not counted" if count is None else str(count)


def _witnesses(entry: Entry, details: bool) -> Lines:
    analysis = entry.analysis
    if word := analysis.worst:
        names = _listed(analysis.named(word.columns), details)
        yield from field("Worst aliased", f"{names}, with aliasing index {number(word.aliasing)}")
    if gap := analysis.gap:
        settings = [
            f"{analysis.names[column - 1]}={entry.written(column, level) or '(its other level)'}"
            for column, level in zip(*gap, strict=True)
        ]
        yield from field("No run has", _listed(settings, details))


def _shortest_words(analysis: Analysis, details: bool) -> Lines:
    if not analysis.shortest:
        return
    length, shown = len(analysis.shortest[0].columns), len(analysis.shortest)
    total = sum(kind.number for kind in analysis.words if kind.length == length)
    if analysis.counted_to < length:
        extent = f"{shown} of those seen within the work limit"
    elif shown < total:
        extent = f"{shown} of {number(total)}; see --words"
    else:
        extent = f"all {shown}" if shown > 1 else "the only one"
    yield from wrap(f"Shortest words, of length {length} ({extent})")
    for aliasing, words in groupby(analysis.shortest, key=lambda word: word.aliasing):
        yield f"  with aliasing index {number(aliasing)}"
        for word in words:
            yield from wrap(_listed(analysis.named(word.columns), details), indent=4, hang=6)


def _frequencies(analysis: Analysis, details: bool) -> Lines:
    rows = [["Length", "|J|", "Aliasing index", "Words"]]
    for length, group in groupby(analysis.words, key=lambda kind: kind.length):
        kinds = list(group)[::-1]
        shown = kinds if details or len(kinds) <= _SIZES + 1 else kinds[:_SIZES]
        for _, aliasing, words in shown:
            j = aliasing * analysis.runs
            rows.append([str(length), number(j), number(aliasing), number(words)])
        if rest := kinds[len(shown) :]:
            words = sum(kind.number for kind in rest)
            rows.append([str(length), "less", f"{len(rest)} more in --details", number(words)])
    if analysis.words:
        yield "Frequencies of |J|"
        yield from table(rows, right=(0, 1, 3))
    if any(analysis.gwlp.high[analysis.counted_to :]):
        flags = "--max-length and --work-limit" if analysis.words else "--work-limit"
        text = f"Words of length {analysis.counted_to + 1} or more are not counted: see {flags}."
        yield from wrap(text, indent=2, hang=2)


def _pattern(analysis: Analysis, details: bool) -> Lines:
    terms = [(k, Bounds(*term)) for k, term in enumerate(zip(*analysis.gwlp, strict=True), 1)]
    shown = [(k, term) for k, term in terms if term.high]
    if not shown:
        yield "Wordlength pattern: every term is 0"
        return
    yield "Wordlength pattern" + " (other terms are 0)" * (len(shown) < len(terms))
    width = len(str(shown[-1][0]))
    for k, term in shown if details else shown[:_PATTERN]:
        yield from wrap(f"A{k:<{width}} = {figure(term)}", indent=2, hang=width + 6)
    if not details and len(shown) > _PATTERN:
        yield f"  ({len(shown) - _PATTERN} more in --details)"


def _ranking(comparison: Comparison) -> Lines:
    ranks, entries = zip(*comparison.ranked, strict=True)
    analyses = [entry.analysis for entry in entries]
    labels = _distinctive([entry.label for entry in entries])
    lengths = _telling_lengths(analyses)
    figures = [["Rank", "Design", "Size", "Resolution", "Strength", "Proj.", "Regular"]]
    terms = [["Rank", "Design", "Estimable", "Clear", *(f"A{k}" for k in lengths)]]
    for rank, label, a in zip(ranks, labels, analyses, strict=True):
        size, regular = f"{number(a.runs)} x {a.factors}", "yes" if a.regular else "no"
        measured = map(figure, (a.resolution, a.strength, a.projectivity))
        figures.append([str(rank), label, size, *measured, regular])
        counts = map(count_text, (a.estimable_interactions, a.clear_interactions))
        terms.append([str(rank), label, *counts, *(figure(_term(a, k)) for k in lengths)])

    yield f"Ranked by {', then '.join(comparison.criteria)}"
    yield from table(figures, right=(0,), breakable=1)
    yield ""
    yield "Two-factor interactions" + ", and terms of the wordlength pattern" * bool(lengths)
    yield from table(terms, right=(0,), breakable=1)
    if len({(a.runs, a.factors) for a in analyses}) > 1:
        yield ""
        yield "The designs differ in size, which the ranking does not allow for."


def _distinctive(labels: list[str]) -> list[str]:
    """The labels without the folder, or the file, that they all share."""
    shared = commonprefix(labels)  # noqa: RUF071 (labels are text, not paths)
    start = max(shared.rfind("/") + 1, shared.rfind(" #") + 1)
    return [label[start:] for label in labels]


def _telling_lengths(analyses: Sequence[Analysis]) -> list[int]:
    """The first terms of the pattern in which the designs differ, or else that are not 0."""
    lengths = range(1, max(analysis.factors for analysis in analyses) + 1)
    differing = (k for k in lengths if len({_term(analysis, k) for analysis in analyses}) > 1)
    nonzero = (k for k in lengths if _term(analyses[0], k).high)
    return list(islice(differing, _TERMS)) or list(islice(nonzero, _TERMS))


def _term(analysis: Analysis, length: int) -> Bounds[Fraction]:
    if length > analysis.factors:
        return Bounds(Fraction(0), Fraction(0))
    return Bounds(analysis.gwlp.low[length - 1], analysis.gwlp.high[length - 1])


def _cut_short(entries: Sequence[Entry]) -> Lines:
    if unsettled := [entry for entry in entries if not entry.analysis.settled]:
        tie = " Designs that their bounds cannot tell apart may share a rank." * (len(entries) > 1)
        yield from wrap(
            f"The work limit ({unsettled[0].analysis.work_limit:,}) ended a search, so some "
            f"figures are given as proven bounds. Raise --work-limit to narrow them.{tie}"
        )


def _listed(items: Sequence[str], details: bool) -> str:
    if details or len(items) <= _NAMES:
        return ", ".join(items)
    return f"{', '.join(items[:5])}, ({len(items) - 8} more in --details), {', '.join(items[-3:])}"
