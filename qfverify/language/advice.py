"""What to write in place of something that the claim language does not have."""

import re
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher, get_close_matches

from qfverify.checker.kernel.vocabulary import OPERATIONS
from qfverify.checker.theory.members import ADDED_COLUMNS
from qfverify.checker.theory.names import FREQUENCIES, TABLE, Name, Trait

REMAINDER = "write a remainder with `%`, as in `(f1 + f3) % 2 == 1`, or else `n ≡ 1 (mod 3)`"
WHOLE = "a statement is about every design already; put a condition in the assumption"
NONE = "to say that no design, or no k, has a property, state `not (...)` for all"
NEIGHBOUR = "say how the frequencies change, as in `resolution(f2=f2 + 1) >= resolution`"
LENGTHS = "a variable needs a sum or quantifier, as in `sum(k*A_k)` or `A_k = 0 for all odd k`"
BY_NAMES = {
    "N": "write `runs` for the number of runs, or `n` for the length of v",
    "r": "write `resolution`, or `strength + 1` for the length of the shortest word",
    "p": "write `projectivity`",
    "k": f"write it in terms of `n`, such as `n//3`; {LENGTHS}",
    "i t": LENGTHS,
    "f_i f_j f_k f_z": "the frequencies are `f0` to `f3`; write their sum out, or as `n`",
    "parent_factors parent_m parent_runs": "the whole design has `4**n` runs, and `2*n + 2` "
    "factors if it is a quarter fraction",
    "v": "v is known by its frequencies `f0` to `f3`, its length `n` and, if halved, `branch`",
    "f l": 'the frequencies are `f0` to `f3`; `branch` is 0, 1, 2, 3 or "v"',
    "every each when unless assuming": WHOLE,
    "best_resolution best_projectivity max_R max_pr max_strength": "write `best(resolution)`",
    "some find": "write `exists v: ...` for a design, or `... for some k` for a word length",
    "no never": NONE,
    "add adding append appending remove removing swap swapping replacing": NEIGHBOUR,
    "foldover fold complement": "only this family's designs have names; `analyze` takes any other",
    "worst": "write `least(resolution)`",
    "sqrt log log2 ln exp": "arithmetic is exact; square or raise both sides instead",
    "II III IV V VI VII VIII": "write a resolution in digits, as in `resolution >= 4`",
    "pow": "write a power as `x**y`",
    "round int": "write `floor(x)`, `ceil(x)` or `x // y`",
    "range": "write `2 <= n <= 5`, or list the values as in `n in (2, 3, 4, 5)`",
    "prod product": "write the factors out with `*`",
    "infty inf": "end a range of word lengths at `factors`",
    "xor": "write `(p) != (q)`",
    "wlp gwlp WLP GWLP": "write one term of the pattern as `A[k]`",
    "aberration": "write `min_aberration`, or one term of the pattern as `A[k]`",
}
BY_CHARACTERS = {
    ".": "there are no attributes; write a name such as `resolution`",
    ";": "join conditions with `and`",
    "?": "write a choice as `x if c else y`, or ask for a formula as `projectivity = ?`",
    ":": "write `exists v: ...`, `for all k: ...`, or a range as `k in 1..m`",
    "½⅓⅔¼¾": "write a fraction as `1/2`, and a mixed number as `5 + 1/2`",
    "ₖₘₙᵢ": "write a letter below the line with `_`, as in `A_k`",
    "±∓": "write both cases, as in `x in (y - 1, y + 1)`",
    "√": "arithmetic is exact; square both sides instead",
    "≈": "arithmetic is exact; write `==` or `abs(x - y) < 0.1`",
    "\"'‘’“”": 'the only texts are "v" and "none"; put no quotes around the whole',
}
HAVING = {
    Trait.DESIGNS: "the families full, half and both",
    Trait.HALVES: "the family half or both",
    Trait.DROPPED: "the fraction 8",
    Trait.HALVES | Trait.DROPPED: "the fraction 8 with the family half or both",
    Trait.ONE_V: "a claim with the key `v`",
    Trait.ONE_V | Trait.HALVES: "a claim with the key `v` and the family half or both",
    Trait.SUBSETS: "the family subsets",
    Trait.STEP: "the family step",
    Trait.BLOCKS: "the family blocks",
}
# Forms that can be read, each with the words of a sentence that may want it.
FORMS = {
    "n is odd": "odd parity",
    "f1 is even and f3 is even": "even are both parity",
    "k1 ≡ k2 (mod 2)": "same opposite parity",
    "R is an integer": "integer integral whole number fraction fractional",
    "3 divides n": "divides divisible divisor multiple",
    "n ≡ 1 (mod 3)": "congruent remainder residue mod modulo leaves form",
    "R <= m": "most exceeds exceed never bounded above below less smaller shorter",
    "pr >= strength": "least greater larger more higher always",
    "2 <= n <= 5": "between from lies range",
    "R = pr + 1": "equal equals same plus one",
    "f2 > 0": "contains has positive occurs entry appears",
    "if f2 > 0 then R >= 2": "if then when whenever provided implies only",
    "regular iff f1 + f3 <= 1": "regular nonregular iff exactly equivalent complete",
    "A_k = 0 for all odd k": "all every each word words length lengths pattern",
    "sum(A_k) = 3": "sum total add adds",
    "exists v: n = 7 and regular": "exists there some find example",
    "not (n > 1 and max_resolution)": "no not none never cannot",
    "R = best(R)": "best optimal maximum maximal largest highest",
    "max_resolution => min_aberration": "aberration minimum optimal",
    "R(f2=f2 + 1) >= R": "adding appending increases decreases grows monotone changes",
}
MOST_FORMS = 3


def about_character(character: str, before: str = "") -> str:
    shown = f"`{character}`" if character.isprintable() else ascii(character)
    if character in "'’′" and re.search(r"\b(?:[A-Z]|v|pr|[fk]_?\d)$", before):
        halves = (
            "in the family half, `resolution` is the half's and `parent_resolution` the whole's"
        )
        return f"a prime names no design: {halves}; for another v, write `resolution(f2=f2 + 1)`"
    advice = "".join(f": {text}" for key, text in BY_CHARACTERS.items() if character in key)
    return f"{shown} is not in the language{advice}"


def about_name(name: str, typed: str, known: Collection[str]) -> str:
    """`known` are the names of the claim's family, and its definitions."""
    advice = advice_for(name[:40], known)
    if not advice:
        common = (x for x in known if x.isalnum() or "resolution" not in known)
        advice = "the names include " + ", ".join(sorted(common, key=str.lower))
    return f"unknown name `{typed[:40]}`; {advice}"


def advice_for(name: str, known: Collection[str]) -> str:
    columns = next((c for c, names in FREQUENCIES.items() if names[0] in known), 1)
    if columns > 1 and re.fullmatch(r"f_?\d*|k_?[12]|rho|v\d?", name):
        first, *_, last = FREQUENCIES[columns]
        return f"here a frequency counts the rows of the added columns: `{first}` to `{last}`"
    if rows := [row for row in TABLE if row.text == name.replace("f_", "f")]:
        return f"it belongs to {_having(rows, columns)}"
    for key, advice in BY_NAMES.items():
        if name in key.split() or (len(name) > 1 and name.lower() in key.split()):
            return advice
    if name.startswith("A_") and "A" in known:
        return "write a term of the pattern as `A[2*n]`"
    words = {*known, *OPERATIONS, "floor", "ceil", "implies", "and", "not", "True", "False"}
    names = sorted(x for x in words if x.isidentifier())
    begun = [x for x in names if len(name) > 2 and x.startswith(name.lower())]
    nearest = begun or get_close_matches(name.lower(), names, 1, cutoff=0.75)
    return f"did you mean `{min(nearest, key=len)}`?" if nearest else ""


def _having(rows: list[Name], columns: int) -> str:
    here = [row for row in rows if columns in row.columns]
    if here:
        return ", or to ".join(HAVING[traits] for traits in here[0].families)
    *fractions, last = (x for x, c in ADDED_COLUMNS.items() if any(c in r.columns for r in rows))
    if not fractions:
        return "quarter fractions"
    return f"the fraction {', '.join(map(str, fractions))} or {last}"


def nearest_forms(words: Iterable[str]) -> list[str]:
    """The forms that share the most words with a sentence, or else look most like it."""
    typed = [word.lower() for word in words]

    def likeness(form: str) -> tuple[int, float]:
        shared = set(typed) & set(FORMS[form].split())
        return len(shared), SequenceMatcher(None, " ".join(typed)[:200], form.lower()).ratio()

    return sorted(FORMS, key=likeness, reverse=True)[:MOST_FORMS]
