"""A user's texts as a claim, or as a question for `derive`."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from qfverify.checker.errors import Malformed, Unevaluable
from qfverify.checker.kernel import work
from qfverify.checker.kernel.evaluate import truth
from qfverify.checker.kernel.syntax import BadSyntax
from qfverify.checker.kernel.tree import OVER_A_RANGE, TRUE, Node
from qfverify.checker.kernel.values import NEIGHBOURS, Neighbours
from qfverify.checker.statement import Statement
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import HALVED, members_of
from qfverify.checker.theory.names import FREQUENCIES
from qfverify.claims.claim import Claim
from qfverify.effort import effort_for
from qfverify.errors import InputError, brief
from qfverify.language.printer import in_words
from qfverify.language.ranges import SAMPLING_WORK, Sample, Samples
from qfverify.language.reader import Reader
from qfverify.language.trees import negated
from qfverify.prover.attempt import attempt
from qfverify.prover.lemmas import ProvingTheory
from qfverify.prover.work import evaluation_limit

SMALL_VECTORS = ((0,), (1,), (2,), (1, 1), (1, 2), (0, 3, 3))
LARGE_SCALES = (40, 10**12)
EMPTINESS_WORK = 300_000


def designs_of(family: str, fraction: int) -> Family:
    if not isinstance(family, str) or family not in HALVED:
        raise InputError(f"the family must be full, half or both, not {brief(family)}")
    effort_for(fraction)
    return Family(family, fraction)


def reader_of(family: Family, let: Sequence[str] = (), assume: Sequence[str] = ()) -> Reader:
    known = ProvingTheory()
    samples = cache(lambda: list(_samples(family, known)))
    reader = Reader(family, samples, partial(_refuse_empty_ranges, family, known, samples))
    for text in let:
        reader.define(text)
    reader.assume(assume)
    return reader


def stated(reader: Reader, statement: str, claim: Claim) -> Claim:
    """The claim with this statement, and with the reader's assumption and definitions."""
    conclusion = reader.statement(statement)
    let = reader.let(reader.assumption.tree, conclusion.tree)
    return replace(claim, let=let, assume=reader.assumption.text, statement=conclusion.text)


def question(reader: Reader, expression: str) -> Statement:
    """It has the expression in place of a conclusion."""
    trees = reader.assumption.tree, reader.expression(expression).tree
    return Statement(reader.family, *trees, reader.let(*trees))


def _samples(family: Family, known: Theory) -> Iterator[Sample]:
    """The smallest designs, and large ones in which each frequency in turn is the largest."""
    c = family.columns
    scalable = family.of_designs and not family.v
    for v in [family.v] if family.v else [*SMALL_VECTORS, (0, 1, 2, 3) * 5]:
        vectors = tuple(v[i:] + v[:i] for i in range(c))
        members = list(members_of(vectors, family.name, family.fraction))
        for member in dict.fromkeys((members[0], members[-1])):
            scope = family.scopes_at(known, member)[0]
            yield Sample(scope, is_large=not scalable and (len(v) > 3 or bool(family.v)))
    if scalable:
        neighbours = scope[NEIGHBOURS]
        assert isinstance(neighbours, Neighbours)
        for scale in LARGE_SCALES:
            for largest in FREQUENCIES[c]:
                counts = {x: scale * (4**c + 1 if x == largest else 1) for x in FREQUENCIES[c]}
                yield Sample(neighbours.scope({**counts}), is_large=True)


def _refuse_empty_ranges(family: Family, known: Theory, samples: Samples, tree: Node) -> None:
    """Whatever is said over such a range is true, for no reason that its writer had in mind."""
    for node, is_inhabited in _ranges_in(tree):
        if any(_is_true(is_inhabited, sample) for sample in samples()):
            continue
        statement = Statement(family, TRUE, negated(is_inhabited))
        with suppress(Unevaluable, InputError), evaluation_limit(EMPTINESS_WORK):
            if attempt(known, statement, statement.holds, EMPTINESS_WORK).proof is not None:
                span = in_words(replace(node, op="any", args=(TRUE, *node.args[1:])))
                reason = f"no design has {span.removeprefix('True for ')}: the range is empty"
                raise BadSyntax(reason, node.args[1].column)


def _ranges_in(node: Node) -> Iterator[tuple[Node, Node]]:
    """Each range, and the condition that it has a value. A filter on the design is left out."""
    parts = node.args[:-1] if node.op == "defined" else node.args
    if node.op not in OVER_A_RANGE:
        for part in parts:
            yield from _ranges_in(part)
        return
    body, domain, condition = node.args
    chosen = TRUE if condition.names else condition
    if domain.op == "range":
        yield node, replace(node, op="any", args=(TRUE, domain, chosen))
    yield from _ranges_in(domain)
    for inner, is_inhabited in (*_ranges_in(body), *_ranges_in(condition)):
        yield inner, replace(node, op="any", args=(is_inhabited, domain, chosen))


def _is_true(condition: Node, sample: Sample) -> bool:
    with suppress(Unevaluable, Malformed), work.limited(SAMPLING_WORK):
        return truth(condition, sample.scope)
    return False
