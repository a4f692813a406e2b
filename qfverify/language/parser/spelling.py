"""Each typed name as the table spells it: `R`, `f_1`, `A4`, `kA_k` and `f1f2`."""

import re
from collections.abc import Container

from qfverify.checker.kernel.tree import OPTIMA
from qfverify.language.parser.tokens import Token

ALIASES = {"R": "resolution", "pr": "projectivity", "m": "factors"}
ALIASES |= {"true": "True", "false": "False", "ceiling": "ceil", "max_v": "max", "min_v": "min"}
ALIASES |= {"dfrac": "frac", "tfrac": "frac"}
FUNCTIONS = ("min", "max", "abs", "floor", "ceil", "sum", "all", "any", "exists", "frac", *OPTIMA)
SYMBOL = r"f_?[0-3]{1,3}|k_?[12]|n|rho"  # the names that are written side by side in a product
# The grammar's own words, which stand only in certain places.
WORDS = ("given", "even", "odd", "from", "to", "range", "v", "none", "D", "design", "designs")


def spelled(token: Token, known: Container[str]) -> list[Token]:
    """An unknown name is left as it is."""
    text = token.text
    lower = text.lower() if len(text) > 1 else text
    whose, _, last = text.rpartition("_")
    prefixed = f"{whose}_{ALIASES.get(last, last)}"  # `parent_R`
    for name in (text, ALIASES.get(lower, lower), lower.replace("_", ""), prefixed):
        if name in known or name in FUNCTIONS or name in ("True", "False"):
            return [token._replace(text=name)]
    term = re.fullmatch(rf"([a-z]?)(\w*A)_?(\d+|(?<=_)(?:{SYMBOL}|[a-z]|)|[km])", text)
    if term and term[1] + term[2] in known:
        return _term(token, term[1] + term[2], term[3], known)
    if term and term[2] in known:  # `kA_k`
        weight = spelled(token._replace(text=term[1], typed=term[1]), known)
        return weight + _term(token._replace(gap=False), term[2], term[3], known)
    if re.fullmatch(f"(?:{SYMBOL})+", text):
        factors = [x.replace("_", "") for x in re.findall(SYMBOL, text)]
        if all(x in known for x in factors):
            return [token._replace(text=x, gap=token.gap and not i) for i, x in enumerate(factors)]
    return [token._replace(text=ALIASES.get(text, text))]


def _term(token: Token, name: str, subscript: str, known: Container[str]) -> list[Token]:
    """`A_4` as `A[4]`. Without a subscript here, it follows in brackets."""
    if not subscript:
        return [token._replace(text=name)]
    index = Token("number" if subscript.isdigit() else "name", subscript, token.column)
    inside = [index] if subscript.isdigit() else spelled(index._replace(typed=subscript), known)
    opening = Token("sign", "[", token.column)
    closing = Token("subscript", "]", token.column, typed=token.typed)
    return [token._replace(text=name), opening, *inside, closing]
