"""The conditions of a case, as few and as plain as the samples allow."""

from dataclasses import replace

from qfverify.checker.kernel.tree import Node
from qfverify.claims.arguments.algebra import (
    Algebra,
    bounded,
    in_lowest_terms,
    is_power,
    leading,
    written,
)
from qfverify.claims.arguments.samples import Samples, common_value, values_of, where
from qfverify.language.trees import ONE, all_of, combined, negated

OPPOSITE = {"==": "!=", "<": ">=", "<=": ">", "in": "not in"}
OPPOSITE |= {opposite: symbol for symbol, opposite in OPPOSITE.items()}


def denied(condition: Node) -> Node:
    if condition.op != "compare" or condition.symbols[1:]:
        return negated(condition)
    return replace(condition, symbols=(OPPOSITE[condition.symbols[0]],))


def either_way(comparison: Node, algebra: Algebra) -> tuple[Node, Node]:
    """It and its denial, as bounds on a linear form if there is one that tells the two apart."""
    sides = comparison, denied(comparison)
    if len(comparison.args) > 2 or "branch" in comparison.names or comparison.args[1].op == "tuple":
        return sides
    left, right = map(algebra.terms, comparison.args)
    terms = {x: c for x, c in combined(left, right, -1).items() if x != ONE and not is_power(x)}
    if not terms:
        return sides
    form = in_lowest_terms(terms)
    if leading(form) < 0:
        form = combined({}, form, -1)
    values = [set(values_of(where(algebra.samples, x), written(form))) for x in sides]
    low, high = sorted(sorted(x for x in some if isinstance(x, int)) for some in values)
    if not low or low[-1] >= high[0]:
        return sides
    below = bounded(form, "<=" if low[1:] else "==", low[-1])
    return below, bounded(form, ">=" if high[1:] else "==", low[-1] + 1 if high[1:] else high[0])


def needed(conditions: tuple[Node, ...], samples: Samples) -> tuple[Node, ...]:
    """Without those that follow from the later ones."""
    kept = list(conditions)
    for condition in conditions[:-1]:
        others = [x for x in kept if x != condition]
        if common_value(where(samples, all_of(others)), condition):
            kept = others
    return tuple(kept)
