"""Writes each row of the proved tables as a claim, with its figure as a formula in n.

The formulas are fitted, and only their proofs make them theorems.
Usage: python -m tools.optimum_claims
"""

import textwrap
from collections.abc import Sequence
from fractions import Fraction
from itertools import count, product

from qfverify.checker.theory.codes import elements, unsigned
from qfverify.checker.theory.lemmas import FRACTION_WORDS
from qfverify.checker.theory.names import FREQUENCIES
from qfverify.designs.code_figures import member_profile
from qfverify.designs.profile import Profile
from qfverify.files import proofs_folder
from qfverify.language.printer import plain_text
from qfverify.search.criteria import Criterion
from qfverify.search.sixteenth.optima import FLAGS, POINTS, Row, rows

FITTED = 7  # periods on which a formula must agree
JOINT = " \\\n"  # of the lines of a long text in TOML
BEST = {
    Criterion.RESOLUTION: "Maximum resolution",
    Criterion.ABERRATION: "Minimum aberration",
    Criterion.PROJECTIVITY: "Maximum projectivity",
}


def claim_file(fraction: int) -> str:
    word = FRACTION_WORDS[fraction].strip()
    tables = [
        {
            "id": row.claim,
            "place": f"{word.title()} fractions",
            "title": f"{BEST[criterion]} of {'a half' if halved else 'a whole design'}",
            "family": "half" if halved else "full",
            "fraction": fraction,
            "assume": _assumption(row),
            "statement": f"{FLAGS[criterion]} and {_figure(row, criterion)}",
            "expect": "proved",
        }
        for halved, criterion in product((False, True), Criterion)
        for row in rows(fraction, halved, criterion)
    ]
    head = f"# The best {word} fractions. Written by python -m {__spec__.name}\nversion = 1\n"
    return head + "".join(
        "\n[[claim]]\n" + "".join(_line(*item) for item in table.items()) for table in tables
    )


def _line(key: str, value: object) -> str:
    if not isinstance(value, str):
        return f"{key} = {value}\n"
    lines = textwrap.wrap(value, 85, break_on_hyphens=False)
    return f'{key} = "{value}"\n' if len(lines) == 1 else f'{key} = """\n{JOINT.join(lines)}"""\n'


def _assumption(row: Row) -> str:
    """The counts add up to n, so that all other frequencies are 0."""
    branch, dropped, twins, _ = row.marks
    parts = [f"branch == {unsigned(branch)}"] if branch else []
    if dropped:
        parts.append(f"dropped == {unsigned(dropped)}")
    if branch and dropped:
        same_side = "not " * (dropped != unsigned(dropped)) + "same_side"
        parts += ["twins"] if twins else ["not twins", same_side]
    names = dict(zip(elements(2), FREQUENCIES[2], strict=True))
    counts = {
        names[h]: _formula([first + t * more for t in range(FITTED)], row)
        for h, first, more in zip(POINTS, row.counts, row.repeated, strict=True)
        if first or more
    }
    frequencies = [f"{name} == {formula}" for name, formula in counts.items()]
    return " and ".join([*parts, plain_text(row.when), *frequencies])


def _figure(row: Row, criterion: Criterion) -> str:
    """The first few n may each need a formula of their own."""
    early = ""
    for skipped in count():
        sizes = [row.first + (skipped + t) * row.period for t in range(FITTED)]
        profiles = [member_profile(row.member(n)) for n in sizes]
        try:
            return _fitted(profiles, criterion, row, skipped, early)
        except ValueError:
            alone = _fitted(profiles[:1] * FITTED, criterion, row, skipped, "")
            early += f"{alone} if n == {sizes[0]} else "
    raise AssertionError


def _fitted(
    profiles: list[Profile], criterion: Criterion, row: Row, skipped: int, early: str
) -> str:
    def formula(values: Sequence[int]) -> str:
        return _formula(values, row, skipped)

    if criterion is Criterion.PROJECTIVITY:
        text = f"projectivity == {formula([x.projectivity for x in profiles])}"
    elif criterion is Criterion.RESOLUTION:
        halvings = [(x.strength + 2 - x.resolution).denominator.bit_length() - 1 for x in profiles]
        text = f"resolution == {formula([x.strength + 1 for x in profiles])}"
        if any(halvings):
            t = formula(halvings)
            index = str(Fraction(1, 2 ** int(t))) if t.isdigit() else f"1/2**({t})"
            text = f"resolution == {formula([x.strength + 2 for x in profiles])} - {index}"
    else:
        if len({tuple(x.pattern.values()) for x in profiles}) > 1:
            raise ValueError
        lengths = zip(*(x.pattern for x in profiles), strict=True)
        terms = zip(lengths, profiles[0].pattern.values(), strict=True)
        text = " and ".join(f"A[{formula(k)}] == {amount}" for k, amount in terms)
        total = sum(profiles[0].pattern.values())  # so that no other term is left
        text += f" and sum(A[k] for k in range(1, factors + 1)) == {total}"
    return f"({early}{text})" if early else text


def _formula(values: Sequence[int], row: Row, skipped: int = 0) -> str:
    """Of these values in successive periods: (a*t + b)//d, with t = n//period and d = 1 or 2."""
    if len(set(values)) == 1:
        return str(values[0])
    start = row.first // row.period + skipped
    for d, extra in ((1, 0), (2, 0), (2, 1)):
        a = values[d] - values[0]
        b = d * values[0] + extra - a * start
        if all((a * t + b) // d == value for t, value in enumerate(values, start)):
            text = f"n//{row.period}" if a == 1 else f"{a}*(n//{row.period})"
            text += f" {'+' if b > 0 else '-'} {abs(b)}" * bool(b)
            return text if d == 1 else f"({text})//2"
    raise ValueError


if __name__ == "__main__":
    for fraction in (16, 8):
        folder = proofs_folder() / FRACTION_WORDS[fraction].strip()
        (folder / "2-optima.toml").write_text(claim_file(fraction))
