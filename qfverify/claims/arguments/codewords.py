"""A figure written out by its lemma, with one term for each dual codeword."""

from dataclasses import dataclass, field
from functools import cached_property

from qfverify.checker.kernel.tree import OVER_A_RANGE, TRUE, Node
from qfverify.checker.theory.codes import Point, dot, elements, unsigned
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.gray import lee_weight
from qfverify.checker.theory.members import added_points
from qfverify.checker.theory.names import FREQUENCIES
from qfverify.claims.arguments.algebra import HALF_OF_ODD, RHO, written
from qfverify.claims.arguments.drafts import NoArgument
from qfverify.claims.arguments.lemmas import formulas_of, is_figure, substituted
from qfverify.language.trees import ONE, binary, constant, integer_in, named, rewritten

UNROLLED = {"minimum": "min", "maximum": "max", "all": "and", "any": "or"}
LENGTHS = {"k1": (1,), "k2": (2,)}  # the codewords whose weights have names


@dataclass
class Codewords:
    """With `named_lengths` the weights are k1 and k2, and otherwise sums of frequencies."""

    family: Family
    named_lengths: bool
    lemmas: dict[str, None] = field(default_factory=dict)  # those used so far, in order
    measures: set[str] = field(default_factory=set)  # `weight` and `odd`, if they were used

    @cached_property
    def nonzero(self) -> list[Point]:
        return list(elements(self.family.columns)[1:])

    def listed(self) -> list[Node]:
        """The weights and the odd counts that were used. With two added columns, up to sign."""
        points = [a for a in self.nonzero if self.family.by_induction or a == unsigned(a)]
        names = sorted(self.measures, reverse=True)
        return [named(name, *map(constant, a)) for name in names for a in points]

    def expanded(self, node: Node) -> Node:
        """Without figures, definitions, ranges and neighbours."""
        return rewritten(substituted(node, {}), self._rule)

    def _rule(self, node: Node) -> Node | None:
        if is_figure(node):
            formula = formulas_of(self.family).get((node.name, len(node.args)))
            if formula is None:
                raise NoArgument
            self.lemmas[formula.lemma] = None
            arguments = dict(zip(formula.parameters, node.args, strict=True))
            return self.expanded(substituted(formula.value, arguments))
        if node.op in OVER_A_RANGE:
            return self._unrolled(node)
        if node.op == "neighbour":
            return self._at_neighbour(node)
        if node.op == "name" and node.name in LENGTHS and not self.named_lengths:
            return self._measure("weight", LENGTHS[node.name])
        if node.op == "name" and node.name in ("factors", "runs"):
            return self._size(node.name)
        if node.op == "call" and len(node.args) == self.family.columns:
            a = tuple(x for x in map(integer_in, node.args) if x is not None)
            if a not in self.nonzero:
                raise NoArgument
            self.measures.add(node.name)
            return self._measure(node.name, a)
        return None

    def _size(self, name: str) -> Node | None:
        if self.family.name == "both":
            return None
        halved = int(self.family.name == "half")
        if name == "runs":
            return binary(2, "**", written({named("n"): 2, ONE: -halved}))
        return written({named("n"): 2, ONE: 2 * self.family.columns - halved})

    def _unrolled(self, node: Node) -> Node:
        body, domain, condition = node.args
        if domain != named("nonzero") or condition != TRUE:
            raise NoArgument
        values = (dict(zip(node.symbols, map(constant, a), strict=True)) for a in self.nonzero)
        first, *rest = (self.expanded(substituted(body, x)) for x in values)
        if node.op != "sum":
            return Node(UNROLLED[node.op], (first, *rest))
        for term in rest:
            first = binary(first, "+", term)
        return first

    def _at_neighbour(self, node: Node) -> Node:
        subject, *values = node.args
        if subject.op == "call" or self.named_lengths:
            raise NoArgument
        changes = dict(zip(map(named, node.symbols), map(self.expanded, values), strict=True))
        counts = {named(x): 1 for x in FREQUENCIES[self.family.columns]}
        spelled = {
            RHO: binary(1, "/", binary(2, "**", HALF_OF_ODD)),
            named("n"): written(dict(counts)),
        }
        return rewritten(rewritten(self.expanded(subject), spelled.get), changes.get)

    def _measure(self, name: str, a: Point) -> Node:
        if name == "weight" and self.named_lengths:
            return named("k1" if a[0] % 2 else "k2")

        def at(h: Point) -> int:
            return lee_weight(dot(a, h)) if name == "weight" else dot(a, h) % 2

        columns = self.family.columns
        counts = zip(FREQUENCIES[columns], elements(columns), strict=True)
        added = sum(at(h) for h in added_points(columns))
        return written({ONE: added, **{named(x): at(h) for x, h in counts}})
