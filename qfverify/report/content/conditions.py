"""The facts of one case of a proof, as the few conditions that a reader needs."""

from qfverify.checker.kernel.cases import Case, Fact
from qfverify.checker.kernel.monomials import Form
from qfverify.checker.kernel.tree import Node
from qfverify.checker.theory.gray import Z4
from qfverify.checker.theory.names import FREQUENCIES
from qfverify.checker.theory.parts import TALLY
from qfverify.language.terms import Writer
from qfverify.language.trees import compared, constant, named, negated, variable

N = named("n")


def writer_for(case: Case) -> Writer:
    """It writes n for the sum of the frequencies, and a frequency for the sum of its tallies."""
    if TALLY[0] not in case.unknowns:
        return Writer(case, ((N, tuple((named(x), 1) for x in FREQUENCIES[1])),))
    tallies = [(variable(x), 1) for x in TALLY]
    sums = [(named(f"f{z}"), tuple(tallies[3 * z : 3 * z + 3])) for z in Z4]
    return Writer(case, ((N, tuple(tallies)), *sums))


def conditions_of(writer: Writer, facts: list[Fact]) -> list[Node]:
    """The tightest bounds on each form, in the order in which the proof first asks for one."""
    lows: dict[Form, list[int]] = {}
    highs: dict[Form, list[int]] = {}
    for fact in facts:
        if fact.form and fact.form[0][1] > 0:
            lows.setdefault(fact.form, []).append(fact.bound)
            highs.setdefault(fact.form, [])
        elif fact.form:
            lows.setdefault(form := fact.negation().form, [])
            highs.setdefault(form, []).append(-fact.bound)
    bounds = [(x, max(lows[x], default=None), min(highs[x], default=None)) for x in lows]
    written = [condition for bound in bounds for condition in _between(writer, *bound)]
    return [condition for condition in written if condition != compared(N, ">=", 1)]


def _between(writer: Writer, form: Form, low: int | None, high: int | None) -> list[Node]:
    if (shape := _shape(form)) and (low, high) in ((None, 0), (1, None)):
        takes = named("takes", *map(constant, shape))
        return [negated(takes) if low else takes]
    if found := writer.remainder_in(form):
        remainder, (_, added, divisor) = found
        least = 0 if low is None else max(low + added, 0)
        most = divisor - 1 if high is None else min(high + added, divisor - 1)
        bounds = _bounds(least or (0 if most == 0 else None), most)
        return [compared(remainder, *bound) for bound in bounds]
    if all(c > 0 for _, c in form) and not low:  # no unknown is negative
        low = 0 if high == 0 else None
    return [writer.bounded(form, *bound) for bound in _bounds(low, high)]


def _bounds(low: int | None, high: int | None) -> list[tuple[str, int]]:
    both = [("==", low)] if low == high else [(">=", low), ("<=", high)]
    return [(relation, bound) for relation, bound in both if bound is not None]


def _shape(form: Form) -> tuple[int, ...] | None:
    """The c for which this form counts the entries z that do not give e just c[z] columns."""
    absent = [[k for k in range(3) if (TALLY[3 * z + k], 1) not in form] for z in Z4]
    fits = len(form) == 8 and all(len(counts) == 1 for counts in absent)
    return tuple(k for [k] in absent) if fits else None
