"""A design's figures as JSON. Rationals, and counts that can outgrow 2^53, are strings."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from qfverify.designs.aliases import Aliases
from qfverify.designs.analysis import Analysis, Bounds, Summary, Word
from qfverify.designs.design import Design
from qfverify.report.comparison import Comparison, Entry

T = TypeVar("T")
Json = dict[str, Any]


def as_json(design: Design) -> Json:
    """The figures alone, without words or witnesses."""
    return figures_json(design.analyze(words=0, max_length=0))


def comparison_json(comparison: Comparison) -> Json:
    """What `analyze --json` prints. The designs stay in the order in which they were given."""
    ranked = zip(comparison.entries, comparison.ranks, strict=True)
    designs = [_entry_json(entry) | {"rank": rank} for entry, rank in ranked]
    return {"designs": designs, "ranked_by": comparison.criterion}


def figures_json(analysis: Summary) -> Json:
    figures: Json = {"runs": exact(analysis.runs), "factors": analysis.factors}
    figures |= _figure("gwlp", analysis.gwlp, lambda pattern: [str(a) for a in pattern])
    figures |= _figure("resolution", analysis.resolution, exact)
    figures |= _figure("strength", analysis.strength, int)
    figures |= _figure("projectivity", analysis.projectivity, int)
    figures["regular"] = analysis.regular
    figures["estimable_interactions"] = analysis.estimable_interactions
    figures["clear_interactions"] = analysis.clear_interactions
    if isinstance(analysis, Analysis) and analysis.v is not None:
        figures |= {"v": list(analysis.v), "branch_column": analysis.branch_column}
    return figures


def exact(value: Fraction | int) -> str:
    # str() refuses an integer of more than 4,300 digits; Decimal does not.
    numerator = str(Decimal(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{Decimal(value.denominator)}"


def _figure(name: str, bounds: Bounds[T] | None, written: Callable[[T], Any]) -> Json:
    if bounds is None:
        return {name: None}
    if bounds.exact:
        return {name: written(bounds.low)}
    return {name: None, f"{name}_bounds": [written(bounds.low), written(bounds.high)]}


def _entry_json(entry: Entry) -> Json:
    analysis = entry.analysis
    return {
        "label": entry.label,
        **figures_json(analysis),
        "distinct_runs": str(analysis.distinct_runs),
        "names": list(analysis.names),
        "levels": [list(pair) for pair in entry.levels],
        "left_out": [{"column": column, "reason": reason} for column, reason in entry.left_out],
        "notes": list(entry.notes),
        "j_frequencies": [
            {
                "length": length,
                "j": str(aliasing * analysis.runs),
                "aliasing": str(aliasing),
                "count": str(number),
            }
            for length, aliasing, number in analysis.words
        ],
        "counted_to": analysis.counted_to,
        "shortest_words": [_word_json(analysis, word) for word in analysis.shortest],
        "worst_aliased": analysis.worst and _word_json(analysis, analysis.worst),
        "missing_combination": analysis.gap
        and {
            "columns": list(analysis.gap.columns),
            "names": analysis.named(analysis.gap.columns),
            "levels": list(analysis.gap.levels),
        },
        "aliases": entry.aliases and _aliases_json(entry.aliases),
        **_standing_json(entry),
    }


def _aliases_json(aliases: Aliases) -> Json:
    return {
        "letters": list(aliases.letters),
        "generators": aliases.generators,
        "chains": aliases.chains,
        "partial": [
            {"effects": [first, second], "correlation": str(correlation)}
            for first, second, correlation in aliases.partial
        ],
        "partial_pairs": aliases.partial_pairs,
        "clear": aliases.clear,
    }


def _standing_json(entry: Entry) -> Json:
    if entry.standing is None:
        return {}
    from qfverify.terminal.aberration_bound import standing_json

    return standing_json(entry.standing)


def _word_json(analysis: Analysis, word: Word) -> Json:
    return {
        "columns": list(word.columns),
        "names": analysis.named(word.columns),
        "aliasing": str(word.aliasing),
    }
