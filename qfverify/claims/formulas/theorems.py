"""Formulas for the figures of two added columns, from their shipped theorems.

Their minima have too many cases to list, so a formula keeps them as they are.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

from qfverify.checker.kernel.evaluate import evaluate
from qfverify.checker.kernel.tree import OPTIMA, OVER_A_RANGE, TRUE, Node, Sort
from qfverify.checker.statement import Statement
from qfverify.checker.theory.codes import Point, dot, elements
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.gray import lee_weight
from qfverify.checker.theory.members import added_points
from qfverify.checker.theory.names import FREQUENCIES, ROWS, Reads
from qfverify.checker.theory.points import unsigned_points
from qfverify.claims.loading import paper_claims
from qfverify.language.trees import (
    FALSE,
    ONE,
    Linear,
    all_of,
    any_of,
    binary,
    compared,
    conjuncts,
    constant,
    definitions_in,
    integer_in,
    linear_of,
    named,
    rewritten,
    tree_of,
    variable,
)

LENGTH = variable("the length")  # no statement can name it
BEYOND_ANY_FIGURE = binary(2, "*", named("factors"))


def by_the_theorems(asked: Statement, plain: Collection[str]) -> Node | None:
    """With a formula for each figure, if then only `plain` names and the dual code are left."""
    formulas = _formulas(asked.family)
    if any(node.op == "neighbour" for node in asked.written.walk()):
        return None
    for name in asked.written.names - {*plain, *formulas}:
        if not formulas or ROWS[name].reads not in (Reads.WEIGHTS, Reads.MARKS):
            return None
    # The user's definitions and variables must not clash with those of the theorems.
    theirs = _own_names(*formulas.values())
    if theirs & (_own_names(asked.assume, asked.written) | asked.written.variables):
        formulas = {
            name: spelled_out(formula, asked.family.columns) for name, formula in formulas.items()
        }
    return with_formulas(asked.written, formulas)


def with_formulas(tree: Node, formulas: Mapping[str, Node]) -> Node:
    """That of a term such as `A[k]` is in the variable LENGTH."""

    def replaced(node: Node) -> Node | None:
        if node.op in OPTIMA:  # what stands within is read of other designs
            return node
        if node.op == "call" and node.name in formulas:
            length = with_formulas(node.args[0], formulas)
            return rewritten(formulas[node.name], lambda x: length if x == LENGTH else None)
        return formulas.get(node.name) if node.op == "name" else None

    return rewritten(tree, replaced)


def in_frequencies_alone(tree: Node, family: Family) -> Node:
    """For a program that knows no figure and no dual codeword."""
    figures = (name for name in tree.names if ROWS[name].reads is Reads.FIGURES)
    formulas = _formulas(family) if any(figures) else {}
    return spelled_out(with_formulas(tree, formulas), family.columns)


def _own_names(*trees: Node) -> set[str]:
    bound = (node for tree in trees for node in tree.walk() if node.op in OVER_A_RANGE)
    return {x.name for x in definitions_in(*trees)} | {x for node in bound for x in node.symbols}


def _formulas(family: Family) -> dict[str, Node]:
    """From the theorems that need no assumption, and say what a figure equals."""
    claims = [] if family.by_induction else paper_claims(family.fraction)
    general = [x.parsed for x in claims if x.family == family.name and not x.assume]
    parts = [_at_any_length(part) for x in general for part in conjuncts(x.written)]
    equations = [part.args for part in parts if part.symbols == ("==",)]
    return {x.name: y for x, y in equations if x.op == "name" or x.args == (LENGTH,)}


def _at_any_length(part: Node) -> Node:
    if part.op != "all" or part.args[1].op != "range":
        return part
    return rewritten(part.args[0], lambda x: LENGTH if x == variable(part.symbols[0]) else None)


def spelled_out(node: Node, columns: int, values: dict[str, Node] | None = None) -> Node:
    """In the frequencies and the marks alone: without definitions, `nonzero`, `weight` or `odd`."""
    values = values or {}
    if node.op == "variable":
        return values.get(node.name, node)
    if any(part.op == "neighbour" for part in node.walk()):
        return node
    if node.op in OVER_A_RANGE and node.args[1].name == "nonzero":
        return _unrolled(node, columns, values)
    if node.op == "if" and (test := spelled_out(node.args[0], columns, values)) in (TRUE, FALSE):
        return spelled_out(node.args[1 if test == TRUE else 2], columns, values)
    parts = node.args[:-1] if node.op == "defined" else node.args
    args = tuple(spelled_out(part, columns, values) for part in parts)
    if node.op == "defined":
        return spelled_out(node.args[-1], columns, dict(zip(node.symbols, args, strict=True)))
    node = replace(node, args=args)
    if node.op == "call" and ROWS[node.name].reads is Reads.WEIGHTS:
        return _of_a_codeword(node, columns)
    return _folded(node)


def _unrolled(node: Node, columns: int, values: dict[str, Node]) -> Node:
    body, _, condition = node.args
    terms = []
    for a in elements(len(node.symbols))[1:]:
        at = values | dict(zip(node.symbols, map(constant, a), strict=True))
        terms.append((spelled_out(condition, columns, at), spelled_out(body, columns, at)))
    if node.op == "all":
        return all_of(x if test == TRUE else Node("implies", (test, x)) for test, x in terms)
    if node.op == "any":
        return any_of(all_of(pair) for pair in terms)
    otherwise = {"sum": constant(0), "minimum": BEYOND_ANY_FIGURE}.get(node.op)
    if otherwise is None:
        return node
    chosen = [x if test == TRUE else Node("if", (test, x, otherwise)) for test, x in terms]
    if node.op == "minimum":
        return Node("min", tuple(dict.fromkeys(chosen)))
    return tree_of({term: chosen.count(term) for term in chosen})


def _folded(node: Node) -> Node:
    """With what is known already worked out."""
    if node.op in ("and", "or"):
        absorbing, neutral = (FALSE, TRUE) if node.op == "and" else (TRUE, FALSE)
        parts = [part for part in node.args if part != neutral]
        return absorbing if absorbing in parts else (all_of if node.op == "and" else any_of)(parts)
    if node.args and node.op != "range" and not node.names and not node.variables:
        return constant(evaluate(node, {}))
    return tree_of(linear_of(node)) if node.op in ("+", "-") and _is_linear(node) else node


def _is_linear(node: Node) -> bool:
    return any(integer_in(part) is not None for part in node.args)


def _of_a_codeword(call: Node, columns: int) -> Node:
    entries = [integer_in(x) for x in call.args if x.sort is Sort.NUMBER]
    a = tuple(z for z in entries if z is not None)
    is_at_an_entry = any(Sort.NUMBER | Sort.LABEL in x.sort for x in call.args)
    if len(a) < len(entries) or is_at_an_entry or len(a) != columns:
        return call

    def amount(h: Point) -> int:
        return lee_weight(dot(a, h)) if call.name == "weight" else dot(a, h) % 2

    terms: Linear = {}
    if call.args[len(a) :]:
        for k in (1, 2):
            if points := tuple(h for h in unsigned_points(len(a)) if amount(h) == k):
                terms[compared(call.args[-1], "in", constant(points))] = k
        total = tree_of(terms)
        return binary(1, "*", total) if total.op == "compare" else total
    for h, name in zip(elements(len(a)), FREQUENCIES[len(a)], strict=True):
        terms[named(name)] = amount(h)
    return tree_of(terms | {ONE: sum(map(amount, added_points(len(a))))})
