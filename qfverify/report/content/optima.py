"""The proved optima as a journal prints them: rows in t, each with its design."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from qfverify.checker.kernel.tree import Node
from qfverify.checker.theory.names import FREQUENCIES
from qfverify.claims.loading import paper_claims
from qfverify.language.printer.typeset import Passage
from qfverify.language.trees import (
    ONE,
    compared,
    conjuncts,
    constant,
    integer_in,
    linear_of,
    named,
    negated,
    rewritten,
    tree_of,
)
from qfverify.prover.lemmas import BEST
from qfverify.prover.optimum import N, OptimumRow, T
from qfverify.prover.optimum_files import Optimum, theorem_rows
from qfverify.report.content import paper
from qfverify.report.content.construction import fraction_name, passage
from qfverify.report.content.finding import Finding

TITLE = "The best designs for every n"
NO_NOVELTY = (
    "No novelty is claimed. Zhang, Phoa, Mukerjee and Xu (2011) and Phoa, Mukerjee and Xu (2012) "
    "studied these designs, and their tables have not been compared with these."
)
EXCEPTIONS = "Exceptions"
BEST_IN = {
    "resolution": "maximum resolution",
    "aberration": "minimum aberration",
    "projectivity": "maximum projectivity",
}
MARKS = ("branch", "dropped", "twins", "same_side")


class ProvedRow(NamedTuple):
    """`figure` has the equations, in t, that the finding concludes of the row's design."""

    finding: Finding
    row: OptimumRow
    figure: list[Node]

    @property
    def n(self) -> Node:
        return _n_of(self.row)

    @property
    def design(self) -> dict[str, Passage]:
        """The value of each mark that it has, and of each frequency."""
        cells: dict[str, Passage] = {}
        for mark in self.row.marks:
            if mark.op == "compare":
                cells[mark.args[0].name] = (mark.args[1],)
        for name in MARKS:
            if (is_met := named(name) in self.row.marks) or negated(named(name)) in self.row.marks:
                cells[name] = ("yes" if is_met else "no",)
        counts = zip(FREQUENCIES[self.row.base.columns], self.row.counts, strict=True)
        return cells | {name: (count,) for name, count in counts if count != constant(0)}


@dataclass(frozen=True)
class OptimumTable:
    """The rows are sorted by their first n, and the exceptions come last."""

    optimum: Optimum
    rows: list[ProvedRow]

    @property
    def title(self) -> str:
        kind = "half" if self.optimum.family == "half" else "whole design"
        return f"{BEST_IN[self.optimum.criterion].capitalize()} of a {kind}"

    @property
    def statement(self) -> Passage:
        fraction, family, criterion = self.optimum
        rivals = f"{'halves of ' * (family == 'half')}{fraction_name(fraction)}s"
        text = (
            f"For every integer `t >= 0`, the design in each row has {BEST_IN[criterion]} among "
            f"the {rivals} of this construction with the same `n`, and has the "
            f"{'wordlength pattern' if criterion == 'aberration' else criterion} shown. "
            f"Frequencies{' and terms' * (criterion == 'aberration')} that are not shown are 0."
        )
        return passage(text)

    @cached_property
    def names(self) -> list[str]:
        """Of the columns that give the design."""
        used = {name for row in self.rows for name in row.design}
        return [x for x in (*MARKS, *FREQUENCIES[self.rows[0].row.base.columns]) if x in used]

    @property
    def headings(self) -> list[Passage]:
        criterion = self.optimum.criterion
        figure = "Wordlength pattern" if criterion == "aberration" else named(criterion)
        return [(N,), (figure,), *((named(name),) for name in self.names)]

    def cells(self, row: ProvedRow) -> list[Passage]:
        """Under the `headings`."""
        if self.optimum.criterion == "aberration":
            figure = tuple(x for equation in row.figure for x in (", ", equation))[1:]
        else:
            figure = (row.figure[0].args[1],)
        design = row.design
        absent = {name: () if name in MARKS else (constant(0),) for name in self.names}
        return [(row.n,), figure, *(design.get(name, absent[name]) for name in self.names)]

    @property
    def groups(self) -> dict[str, list[ProvedRow]]:
        """The rows in t, and then the exceptions under their heading."""
        groups: dict[str, list[ProvedRow]] = {}
        for row in self.rows:
            groups.setdefault("" if row.row.period else EXCEPTIONS, []).append(row)
        return groups


def shipped_fraction(findings: Sequence[Finding]) -> int | None:
    """If these are all shipped claims about one fraction, and that is not the paper's."""
    fraction = findings[0].claim.fraction if findings else paper.FRACTION
    if fraction == paper.FRACTION or not findings[0].claim.place:
        return None
    shipped = set(paper_claims(fraction))
    return fraction if all(finding.claim in shipped for finding in findings) else None


def tables_of(findings: Sequence[Finding], of_paper: bool) -> list[OptimumTable]:
    """From the proved claims that are shipped ones, in their very terms."""
    proved = {x.claim.id: x for x in findings if x.status == "proved" and x.claim.place}
    tables = []
    for fraction in sorted({finding.claim.fraction for finding in proved.values()}):
        if fraction == paper.FRACTION and not of_paper:
            continue
        shipped = set(paper_claims(fraction))
        ours = {name: x for name, x in proved.items() if of_paper or x.claim in shipped}
        for optimum in (x for x in BEST.values() if x.fraction == fraction):
            rows = sorted(_rows(optimum, ours), key=lambda x: (not x.row.period, x.row.first))
            tables += [OptimumTable(optimum, rows)] * bool(rows)
    return tables


def _rows(optimum: Optimum, proved: dict[str, Finding]) -> Iterator[ProvedRow]:
    figure = "A" if optimum.criterion == "aberration" else optimum.criterion
    for shipped in theorem_rows(optimum):
        if all(name in proved for name in shipped.claims):
            finding = proved[shipped.claims[0]]
            for row, parts in _with_exception(shipped, finding.statement.conclusion):
                stated = [x for x in parts if x.symbols == ("==",) and x.args[0].name == figure]
                yield ProvedRow(finding, row, [_in_t(row, equation) for equation in stated])


def _with_exception(row: OptimumRow, stated: Node) -> list[tuple[OptimumRow, tuple[Node, ...]]]:
    """The row with what is stated of it; or two, if its first n has a figure of its own."""
    for part in conjuncts(stated):
        if part.op == "if" and part.args[0] == compared(N, "==", row.first):
            second = row.first + row.period
            rows = (replace(row, step=()), replace(row, first=second, base=row.at(second)))
            return list(zip(rows, map(conjuncts, part.args[1:]), strict=True))
    return [(row, conjuncts(stated))]


def _n_of(row: OptimumRow) -> Node:
    return tree_of({T: row.period, ONE: row.first})


def _in_t(row: OptimumRow, tree: Node) -> Node:
    """The tree at the row's design, with its sums collected."""
    values = dict(zip(FREQUENCIES[row.base.columns], row.counts, strict=True)) | {"n": _n_of(row)}

    def rule(node: Node) -> Node | None:
        if node.op == "name":
            return values.get(node.name)
        if node.op not in ("+", "-", "*", "//", "**"):
            return None
        left, right = (rewritten(arg, rule) for arg in node.args)
        terms, divisor = linear_of(left), integer_in(right)
        is_quotient = node.op == "//" and terms.keys() <= {T, ONE}
        if is_quotient and divisor and terms.get(T, 0) % divisor == 0:
            return tree_of({x: c // divisor for x, c in terms.items()})
        return tree_of(linear_of(replace(node, args=(left, right))))

    return rewritten(tree, rule)
