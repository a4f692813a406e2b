"""What a claim says: that its conclusion is true throughout a family, wherever it is assumed."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

from .errors import Json, Malformed, field, typed
from .kernel.evaluate import truth
from .kernel.proofs import Obligation
from .kernel.sorts import require_condition, require_sorts
from .kernel.syntax import read
from .kernel.tree import VERSION, Node, same_meaning
from .kernel.values import Scope, some
from .kernel.vocabulary import Vocabulary, read_definition
from .theory.families import MAX_FIXED, Family, Goal
from .theory.lemmas import Theory
from .theory.members import Member, read_vector
from .theory.names import Name, vocabulary_of


@dataclass(frozen=True)
class Statement:
    """`exists(p)` is the denial of a statement whose conclusion is `not p`."""

    family: Family
    assume: Node
    written: Node
    let: tuple[str, ...] = ()  # its definitions as they are written; the trees hold their bodies
    cited: tuple["Statement", ...] = ()  # each is true throughout the same family

    @classmethod
    def of(cls, claim: Json, version: int = VERSION) -> "Statement":
        text = field(claim, "statement", str)
        name = field(claim, "family", str, "full")
        v = read_vector(claim["v"], MAX_FIXED) if "v" in claim else None
        fraction = field(claim, "fraction", int, 4) if version >= 2 else 4
        family = Family(name, fraction, v)
        if family.columns > 2 and version < 3:
            raise Malformed(f"the fraction must be one of 4, 8, 16 in version {version}")
        let = tuple(typed(x, str, "a definition") for x in definitions_in(claim, version))
        return _read(family, let, field(claim, "assume", str, "True"), text, version)

    @property
    def exists(self) -> bool:
        return self.written.op == "exists"

    @property
    def conclusion(self) -> Node:
        if self.exists:
            return Node("not", self.written.args, text=f"not ({self.written.args[0].text})")
        return self.written

    @cached_property
    def names(self) -> list[Name]:
        """The rows of all that it reads or changes."""
        used = self.assume.names | self.written.names
        return [row for row in self.family.names().values() if row.text in used]

    @cached_property
    def mentioned(self) -> list[Name]:
        """The same, with what its optima read of other designs."""
        nodes = [*self.assume.walk(), *self.written.walk()]
        used = frozenset[str]().union(*(node.names for node in nodes))
        return [row for row in self.family.names().values() if row.text in used]

    def applies(self, scope: Scope) -> bool:
        return truth(self.assume, scope)

    def is_idle(self, scope: Scope) -> bool:
        return not self.applies(scope)

    def holds(self, scope: Scope) -> bool:
        return not self.applies(scope) or truth(self.conclusion, scope)

    def fails(self, scope: Scope) -> bool:
        return not self.holds(scope)

    def follows(self, scope: Scope) -> bool:
        """The goal of a proof. A case in which a cited statement fails has no member."""
        denials = (partial(other.fails, scope) for other in self.cited)
        return some([partial(self.holds, scope), *denials])

    def holds_at(self, known: Theory, member: Member) -> bool:
        return all(map(self.holds, self.family.scopes_at(known, member)))

    def obligations(self, known: Theory, goal: Goal) -> list[Obligation]:
        reads = [row.reads for statement in (self, *self.cited) for row in statement.names]
        return self.family.obligations(known, goal, reads)

    def says_the_same(self, other: "Statement") -> bool:
        return (
            self.family == other.family
            and same_meaning(self.assume, other.assume)
            and same_meaning(self.written, other.written)
        )

    def __str__(self) -> str:
        where = f"family {self.family.name}"
        if self.family.fraction != Family.fraction:
            where += f", fraction 1/{self.family.fraction}"
        if self.family.v:
            where += f", v = {list(self.family.v)}"
        condition = ""
        if self.assume.value is not True:
            words = "among those with {}, " if self.exists else "if {}, then "
            condition = words.format(self.assume.text)
        defined = "".join(f"let {definition}; " for definition in self.let)
        return " ".join(f"[{where}] {defined}{condition}{self.written.text}".split())


@lru_cache(maxsize=1024)
def _read(family: Family, let: tuple[str, ...], assume: str, text: str, version: int) -> Statement:
    vocabulary = vocabulary_of(family.names(version))
    for definition in let:
        vocabulary = vocabulary.with_definition(read_definition(definition))
    trees = vocabulary.parse(assume, version), resolved_statement(read(text, version), vocabulary)
    for tree in trees if version >= 3 else ():
        require_sorts(tree, vocabulary.names)
        require_condition(tree)
    return Statement(family, *trees, let)


def definitions_in(claim: Json, version: int = VERSION) -> list[Json]:
    return field(claim, "let", list, []) if version >= 3 else []


def resolved_statement(tree: Node, vocabulary: Vocabulary) -> Node:
    if tree.op == "exists":
        return replace(tree, args=(vocabulary.resolved(tree.args[0]),))
    return vocabulary.resolved(tree)
