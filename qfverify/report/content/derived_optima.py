"""The optimum that `derive` proved, as rows in t, read back from the claims of its certificate.

One claim gives the optimum by cases in n. Each of the others says of one design that it is best.
"""

from collections.abc import Iterator, Sequence

from qfverify.checker.kernel.evaluate import truth
from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.checker.theory.members import HALVED
from qfverify.checker.theory.names import FREQUENCIES, ROWS, Reads
from qfverify.language.printer.typeset import branches_of
from qfverify.language.trees import (
    ONE,
    Linear,
    all_of,
    combined,
    compared,
    conjuncts,
    integer_in,
    linear_of,
    named,
)
from qfverify.prover.optimum import N, T
from qfverify.report.content.construction import passage
from qfverify.report.content.finding import Finding
from qfverify.report.content.optima import (
    OptimumTable,
    ProvedRow,
    Sizes,
    design_cells,
    rivals_text,
)

LARGEST_CONSTANT = 2000  # in a condition on n


def derived_tables(proved: Sequence[Finding]) -> list[OptimumTable]:
    """One for the whole designs and one for the halves, if the claims have that form."""
    if not proved or not (subject := _subject(proved[0].statement.written)):
        return []
    formula, *others = proved
    family = formula.statement.family
    tables = []
    for halved in HALVED[family.name] if not family.v else ():
        name = "half" if halved else "full"
        kind = (name, family.fraction, ())
        own = (x for x in others if (x.claim.family, x.claim.fraction, x.claim.v) == kind)
        rows = [row for finding in own for row in _row(formula, subject, finding)]
        among = f" over the {rivals_text(family.fraction, name)} of this construction"
        statement = (
            *passage("For every integer `t >= 0` and each row, "),
            subject,
            *passage(f"{among} with that `n` has the value shown, and the row's design attains "),
            "it. Frequencies that are not shown are 0.",
        )
        title = f"The optimum among {'halves' if halved else 'whole designs'}"
        tables += [OptimumTable(title, statement, (subject,), rows, formula)] * bool(rows)
    return tables


def _subject(stated: Node) -> Node | None:
    """The optimum that it gives a value. One with definitions is left to the claim itself."""
    equation = branches_of(conjuncts(stated)[0])[0][1]
    if equation.symbols != ("==",):
        return None
    subject = equation.args[0]
    is_named = subject.op == "name" and ROWS[subject.name].of == "best"
    has_definitions = any(node.op == "defined" for node in subject.walk())
    return (
        subject if (is_named or subject.op in ("best", "least")) and not has_definitions else None
    )


def _row(formula: Finding, subject: Node, finding: Finding) -> Iterator[ProvedRow]:
    """The row that this finding proves, if it proves one."""
    if not set(_attained(subject)) <= set(conjuncts(finding.statement.written)):
        return
    assumed = conjuncts(finding.statement.assume)
    of_n = [x for x in assumed if x.names == {"n"}]
    marks = [x for x in assumed if x.names and all(ROWS[y].reads is Reads.MARKS for y in x.names)]
    equations = [x for x in assumed if x not in of_n and x not in marks]
    frequencies = FREQUENCIES[finding.statement.family.columns]
    if not all(x.symbols == ("==",) and x.args[0].name in frequencies for x in equations):
        return
    sizes = _sizes(all_of(of_n))
    if sizes is None or not all(map(_is_one_mark, marks)):
        return
    counts = {x.args[0].name: sizes.in_t(x.args[1]) for x in equations}
    value = _value(formula, subject, sizes, finding.claim.family)
    if value and _add_up(list(counts.values()), sizes):
        yield ProvedRow(finding, sizes, (sizes.in_t(value),), design_cells(marks, counts))


def _attained(subject: Node) -> list[Node]:
    """What a claim must conclude of a design, for it to attain the optimum."""
    if subject.op == "name":
        return [named(f"max_{ROWS[subject.name].criterion}")]
    objective, condition = subject.args
    return [compared(objective, "==", subject), *(x for x in conjuncts(condition) if x != TRUE)]


def _is_one_mark(mark: Node) -> bool:
    if mark.op == "compare":
        return mark.symbols == ("==",) and mark.args[0].op == "name" and not mark.args[1].names
    return (mark.args[0] if mark.op == "not" else mark).op == "name"


def _add_up(counts: list[Node], sizes: Sizes) -> bool:
    """Whether they are never negative, and leave nothing for the other frequencies."""
    total: Linear = {}
    for terms in map(linear_of, counts):
        if not terms.keys() <= {T, ONE} or any(c < 0 for c in terms.values()):
            return False
        total = combined(total, terms)
    return total == linear_of(sizes.n)


def _sizes(condition: Node) -> Sizes | None:
    """A progression throughout which the condition holds."""
    moduli = [integer_in(node.args[1]) or 1 for node in condition.walk() if node.op == "%"]
    is_single = any(x.symbols == ("==",) and x.args[0] == N for x in conjuncts(condition))
    reach = _reach(condition, max(moduli, default=1))
    first = next((n for n in range(1, reach) if truth(condition, {"n": n})), None)
    sizes = Sizes(first, 0 if is_single else max(moduli, default=1)) if first else None
    return sizes if sizes and _throughout(condition, sizes, "full") else None


def _value(formula: Finding, subject: Node, sizes: Sizes, family: str) -> Node | None:
    """That of the one case which applies throughout."""
    if not _throughout(formula.statement.assume, sizes, family):
        return None
    for test, equation in branches_of(conjuncts(formula.statement.written)[0]):
        applies = _throughout(test or TRUE, sizes, family)
        if applies is not False:
            is_value = applies and equation.symbols == ("==",) and equation.args[0] == subject
            return equation.args[1] if is_value else None
    return None


def _throughout(test: Node, sizes: Sizes, family: str) -> bool | None:
    """Its truth value, if that is the same for every t."""
    reach = _reach(test, sizes.period or None)
    if not reach:
        return None
    scope = {"branch": "none" if family == "full" else "v"}
    ns = range(sizes.first, sizes.first + reach, sizes.period or reach)
    found = {truth(test, {**scope, "n": n}) for n in ns}
    return found.pop() if len(found) == 1 else None


def _reach(test: Node, period: int | None) -> int:
    """An n past which the test repeats with this period; or 0, if that is not plain to see."""
    if test.op in ("and", "or", "not"):
        reaches = [_reach(part, period) for part in test.args]
        return max(reaches) if all(reaches) else 0
    if test.op == "constant":
        return 2
    if test.op != "compare":
        return 0
    if test.args[0].name == "branch":
        return 2 if [x.value for x in test.args[1:]] == ["none"] else 0
    numbers = []
    for side in (x for arg in test.args for x in (arg.args if arg.op == "tuple" else (arg,))):
        modulus = integer_in(side.args[1]) if side.op == "%" and side.args[0] == N else None
        if modulus and (period is None or period % modulus == 0):
            numbers.append(modulus)
        elif side != N and (number := integer_in(side)) is not None:
            numbers.append(abs(number))
        elif side != N:
            return 0
    largest = max([*numbers, period or 0])
    return 2 * largest + 2 + (period or 0) if largest <= LARGEST_CONSTANT else 0
