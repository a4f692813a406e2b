"""A certificate's proof trees and tables, as the data that Replay.v and Optima.v read."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count

from qfverify.checker.errors import Json
from qfverify.checker.kernel.terms import Term
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.codes import Point
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import Marks
from qfverify.checker.theory.obligations import Marking
from qfverify.checker.theory.optima import best_class
from qfverify.coq.phrases import Unexportable

SPLIT, FLOOR, FARKAS, HOLDS, LEAST, IMPOSSIBLE = range(6)
LAST_DIGITS = 64
EARLIER_DIGITS = 28
FIRST_CHARACTER = ord("#")
FEW_ZEROS = 3
LINE = 4000  # Coq's reader of strings is recursive
LONGEST_PERIOD = 30
LAST_EXCEPTION = 20
NO_PRODUCTS = "its proof has steps about products, which Coq does not replay"


@dataclass(frozen=True)
class _Case:
    """What is needed to give places from the end, as Coq's lists have them."""

    unknowns: tuple[str, ...]
    facts: int = 0
    leasts: tuple[str, ...] = ()

    def with_unknown(self, facts: int, *, is_least: bool) -> "_Case":
        name = f"q{len(self.unknowns)}"
        leasts = (name, *self.leasts) if is_least else self.leasts
        return _Case((*self.unknowns, name), self.facts + facts, leasts)

    def row(self, form: Mapping[str, int], constant: int) -> Iterator[int]:
        try:
            entries = sorted([(self.unknowns.index(x), c) for x, c in form.items()])
        except ValueError:  # a monomial
            raise Unexportable(NO_PRODUCTS) from None
        yield from (_signed(constant), len(entries))
        previous = -1
        for place, coefficient in entries:
            zeros = place - previous - 1
            yield 4 * _signed(coefficient) + min(zeros, FEW_ZEROS)
            if zeros >= FEW_ZEROS:
                yield zeros
            previous = place


def trees_of(markings: Iterable[Marking], proof: Mapping[str, Json]) -> str:
    """A Coq list, with the steps of each marking's obligation."""
    entries = []
    for marking in markings:
        text = "".join(map(_digits, _numbers(proof[marking.marks.label()], marking.unknowns)))
        lines = ";\n".join(f'"{text[i : i + LINE]}"' for i in range(0, len(text), LINE))
        entries.append(f"({_marks(marking.marks)}, [{lines}]%text)")
    return "[{}]".format(";\n".join(entries))


def _numbers(steps: Sequence[Json], unknowns: tuple[str, ...]) -> Iterator[int]:
    open_cases = [_Case(unknowns)]
    for step in steps:
        case = open_cases.pop()
        match step:
            case ["split", form, bound]:
                yield from (SPLIT, *case.row(form, -bound))
                open_cases += 2 * [_Case(case.unknowns, case.facts + 1, case.leasts)]
            case ["floor", form, constant, divisor]:
                yield from (FLOOR, *case.row(form, constant), divisor)
                open_cases.append(case.with_unknown(2, is_least=False))
            case ["farkas", places, multipliers]:
                yield from (FARKAS, len(places))
                for place, multiplier in zip(places, multipliers, strict=True):
                    yield from (case.facts - 1 - place, multiplier)
            case ["holds"]:
                yield HOLDS
            case ["least", options]:
                yield from (LEAST, len(options))
                for form, constant, *conditions in options:
                    yield from (*case.row(form, constant), len(conditions))
                    for margin, bound in conditions:
                        yield from case.row(margin, -bound)
                unconditional = sum(len(option) == 2 for option in options)
                open_cases.append(case.with_unknown(unconditional, is_least=True))
            case ["impossible", name]:
                yield from (IMPOSSIBLE, case.leasts.index(name))
            case _:
                raise Unexportable(NO_PRODUCTS)


def _signed(k: int) -> int:
    return 2 * k if k >= 0 else -2 * k - 1


@cache
def _digits(k: int) -> str:
    k, last = divmod(k, LAST_DIGITS)
    digits = [last]
    while k:
        k, digit = divmod(k, EARLIER_DIGITS)
        digits.append(LAST_DIGITS + digit)
    return "".join(chr(FIRST_CHARACTER + digit) for digit in reversed(digits))


def point_text(h: Point) -> str:
    return "[{}]".format("; ".join(f"z{z}" for z in h))


def _marks(marks: Marks) -> str:
    branch, dropped = (f"Some {point_text(h)}" if h else "None" for h in marks[:2])
    return f"({branch}, {dropped}, {str(marks.twins).lower()})"


def table_of(lemma: Json, marking: Marking, version: int) -> str:
    """The table of a `best` lemma, as rows that are linear in n // period.

    They are read off its values. That needs no trust, since Coq proves what it is given.
    """
    table = Theory(version).read_table(lemma["name"], lemma["table"])
    named = {
        n: best_class(table, marking, n) for n in range(1, LAST_EXCEPTION + 3 * LONGEST_PERIOD + 1)
    }
    for period in range(1, LONGEST_PERIOD + 1):
        rows = [_Row.through(named, n, period) for n in _one_of_each_remainder(period)]
        exceptions = [n for n in named if not rows[n % period].names(named[n], n // period)]
        if max(exceptions, default=0) <= LAST_EXCEPTION:
            texts = [_Row.of_one(named[n]).text(f"Just {n}") for n in exceptions]
            texts += [row.text(f"Residue {r}") for r, row in enumerate(rows)]
            return "Table {} [\n  {}]".format(period, ";\n  ".join(texts))
    raise Unexportable(f"the table of `{lemma['name']}` is not linear in n // p for any period p")


def _one_of_each_remainder(period: int) -> range:
    start = next(n for n in count(LAST_EXCEPTION + 1) if n % period == 0)
    return range(start, start + period)


@dataclass(frozen=True)
class _Row:
    """Each count is a slope times n // period, and a constant."""

    marks: Marks
    counts: list[tuple[int, int]]

    @classmethod
    def of_one(cls, design: DesignClass) -> "_Row":
        return cls(design.marks, [(0, x) for x in _counts(design)])

    @classmethod
    def through(cls, named: Mapping[int, DesignClass], n: int, period: int) -> "_Row":
        pairs = zip(_counts(named[n]), _counts(named[n + period]), strict=True)
        return cls(named[n].marks, [(y - x, x - (y - x) * (n // period)) for x, y in pairs])

    def names(self, design: DesignClass, quotient: int) -> bool:
        counts = [slope * quotient + constant for slope, constant in self.counts]
        return (self.marks, counts) == (design.marks, _counts(design))

    def text(self, sizes: str) -> str:
        return f"Row ({sizes}) {_marks(self.marks)} [{'; '.join(map(str, self.counts))}]"


def _counts(design: DesignClass) -> list[int]:
    return [int(x) for x in design.counts if not isinstance(x, Term)]
