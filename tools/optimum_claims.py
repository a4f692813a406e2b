"""Writes each row of the proved tables as a theorem, with its figure as a formula.

The formulas are fitted, and only their proofs make them theorems.
Usage: python -m tools.optimum_claims
"""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product

from qfverify.checker.kernel.tree import Node
from qfverify.checker.statement import Statement
from qfverify.checker.theory.lemmas import FRACTION_WORDS
from qfverify.designs.code_figures import member_profile
from qfverify.designs.profile import Profile
from qfverify.designs.representatives import first_member
from qfverify.files import proofs_folder
from qfverify.language.printer import plain_text
from qfverify.language.trees import (
    ONE,
    all_of,
    binary,
    compared,
    conjuncts,
    constant,
    integer_in,
    named,
    tree_of,
)
from qfverify.prover.optimum import N, OptimumRow, T, in_frequencies
from qfverify.prover.optimum_files import Optimum, file_text, lemma_rows, theorems_path

FRACTIONS = (16, 8)  # the theorems on quarter fractions are the paper's
FITTED = 7  # periods on which a formula must agree
JOINT = " \\\n"  # of the lines of a long text in TOML
KINDS = {"full": "a whole design", "half": "a half"}
FLAGS = {
    "resolution": "max_resolution",
    "aberration": "min_aberration",
    "projectivity": "max_projectivity",
}
TITLES = {
    "resolution": "Maximum resolution",
    "aberration": "Minimum aberration",
    "projectivity": "Maximum projectivity",
}
ALL_TERMS = Statement.of(
    {"statement": "sum(A[k] for k in range(1, factors + 1)) > 0"}
).written.args[0]


class NoFit(Exception):
    """The values follow no formula of the kind that is tried."""


def theorems(fraction: int) -> dict[Optimum, list[OptimumRow]]:
    optima = [Optimum(fraction, *kind) for kind in product(KINDS, FLAGS)]
    return {x: [_stated(x, row) for row in in_frequencies(lemma_rows(x))] for x in optima}


def claim_file(fraction: int, stated: Mapping[Optimum, list[OptimumRow]]) -> str:
    word = FRACTION_WORDS[fraction].strip()
    text = f"# The best {word} fractions. Written by python -m {__spec__.name}\nversion = 1\n"
    for optimum, rows in stated.items():
        for row in rows:
            assert row.figure
            assume = all_of([*row.marks, *conjuncts(row.when), *row.frequencies])
            statement = all_of([named(FLAGS[optimum.criterion]), *conjuncts(row.figure)])
            table = {
                "id": row.claims[0],
                "place": f"{word.title()} fractions",
                "title": f"{TITLES[optimum.criterion]} of {KINDS[optimum.family]}",
                "family": optimum.family,
                "fraction": fraction,
                "assume": plain_text(row.in_n(assume)),
                "statement": plain_text(row.in_n(statement)),
                "expect": "proved",
            }
            text += "\n[[claim]]\n" + "".join(toml_line(*item) for item in table.items())
    return text


def toml_line(key: str, value: object) -> str:
    if not isinstance(value, str):
        return f"{key} = {value}\n"
    lines = textwrap.wrap(value, 85, break_on_hyphens=False)
    return f'{key} = "{value}"\n' if len(lines) == 1 else f'{key} = """\n{JOINT.join(lines)}"""\n'


def _stated(optimum: Optimum, row: OptimumRow) -> OptimumRow:
    designs = FRACTION_WORDS[optimum.fraction].strip() + "-half" * (optimum.family == "half")
    flag = FLAGS[optimum.criterion].replace("_", "-")
    claim = f"{designs}-{flag}-{'r' if row.period else 'n'}{row.residue}"
    return replace(row, figure=_figure(row, optimum.criterion), claims=(claim,))


def _figure(row: OptimumRow, criterion: str, start: int = 0) -> Node:
    """From t = `start` on. The first few n may each need a formula of their own."""
    sizes = [row.first + t * row.period for t in range(start, start + FITTED)]
    profiles = [member_profile(first_member(row.at(n))) for n in sizes]
    try:
        return _fitted(profiles, criterion, start)
    except NoFit:
        alone = _fitted(profiles[:1], criterion, start)
        return Node("if", (compared(N, "==", sizes[0]), alone, _figure(row, criterion, start + 1)))


def _fitted(profiles: list[Profile], criterion: str, start: int) -> Node:
    if criterion == "projectivity":
        value = _formula([x.projectivity for x in profiles], start)
        return compared(named(criterion), "==", value)
    if criterion == "resolution":
        return compared(named(criterion), "==", _resolution(profiles, start))
    if len({tuple(x.pattern.values()) for x in profiles}) > 1:
        raise NoFit
    lengths = zip(*(x.pattern for x in profiles), strict=True)
    amounts = profiles[0].pattern.values()
    terms = [
        compared(named("A", _formula(k, start)), "==", constant(amount))
        for k, amount in zip(lengths, amounts, strict=True)
    ]
    # With the total, no other term is left.
    return all_of([*terms, compared(ALL_TERMS, "==", constant(sum(amounts)))])


def _resolution(profiles: list[Profile], start: int) -> Node:
    halvings = [(x.strength + 2 - x.resolution).denominator.bit_length() - 1 for x in profiles]
    if not any(halvings):
        return _formula([x.strength + 1 for x in profiles], start)
    exponent = _formula(halvings, start)
    index = binary(1, "/", binary(2, "**", exponent))
    if (fixed := integer_in(exponent)) is not None:
        index = constant(Fraction(1, 2**fixed))
    return binary(_formula([x.strength + 2 for x in profiles], start), "-", index)


def _formula(values: Sequence[int], start: int) -> Node:
    """Of these values from t = `start` on: (a*t + b)//d, with d = 1 or 2."""
    if len(set(values)) == 1:
        return constant(values[0])
    for d, extra in ((1, 0), (2, 0), (2, 1)):
        a = values[d] - values[0]
        b = d * values[0] + extra - a * start
        if all((a * t + b) // d == value for t, value in enumerate(values, start)):
            line = tree_of({T: a, ONE: b})
            return line if d == 1 else binary(line, "//", d)
    raise NoFit


if __name__ == "__main__":
    for fraction in FRACTIONS:
        stated = theorems(fraction)
        theorems_path(fraction).write_text(file_text(stated))
        folder = proofs_folder() / FRACTION_WORDS[fraction].strip()
        (folder / "2-optima.toml").write_text(claim_file(fraction, stated))
