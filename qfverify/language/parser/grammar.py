"""The precedence of the operators, and the pairs of them that have none.

Where two forms have no precedence, a reader could group them either way, and brackets must say.
"""

from enum import IntEnum, auto

from qfverify.language.advice import REMAINDER


class Level(IntEnum):
    """From the loosest to the tightest."""

    IMPLICATION = auto()
    CHOICE = auto()
    OR = auto()
    AND = auto()
    NOT = auto()
    COMPARISON = auto()
    SUM = auto()
    PRODUCT = auto()
    SIGN = auto()
    POWER = auto()
    OPERAND = auto()


SIDE_BY_SIDE = "side by side"  # a product without its sign, as in `2n`
ORDERS = ("<", "<=", ">", ">=")
CHAINED = ("==", "!=", *ORDERS, "≡", "≢")
MEMBERSHIPS = ("in", "∈", "∉", "not")
DIVISIONS = ("divides", "|", "∤")
PROPERTIES = ("is", "odd", "even", "integer", "multiple")
QUANTIFIERS = {"∀": "all", "for": "all", "∃": "any"}

INFIX = {
    "implies": Level.IMPLICATION,
    "iff": Level.IMPLICATION,
    "if": Level.CHOICE,
    "whenever": Level.CHOICE,
    "or": Level.OR,
    "and": Level.AND,
    **dict.fromkeys((*CHAINED, *MEMBERSHIPS, *DIVISIONS, *PROPERTIES, "mod"), Level.COMPARISON),
    **dict.fromkeys(("+", "-"), Level.SUM),
    **dict.fromkeys(("*", "/", "//", "%", SIDE_BY_SIDE), Level.PRODUCT),
    "**": Level.POWER,
}
# The level of each form that a phrase can have. A bracket or a name is an operand.
LEVELS = INFIX | {
    "then": Level.IMPLICATION,
    "then else": Level.IMPLICATION,
    "quantifier": Level.NOT,
    "denial": Level.NOT,
    "comparison": Level.COMPARISON,
    "neg": Level.SIGN,
}

_TWO_ARROWS = "add brackets to show what is meant, as in `(p => q) and (q => r)` or `p => (q => r)`"
_CHOICE = "add brackets to show where `x if c else y` ends"
_ONE_CHAIN = "join the conditions with `and`, or put each in brackets"
# (the form on the left, the operator after it): what to write instead.
NO_PRECEDENCE = {
    **{
        (left, op): _TWO_ARROWS
        for left in ("implies", "iff", "whenever")
        for op in ("implies", "iff")
    },
    **{("if", op): _CHOICE for op in ("implies", "iff")},
    **{
        (op, SIDE_BY_SIDE): f"this reads two ways; write it like `1{op}(2*n)` or `(1{op}2)*n`"
        for op in ("/", "//", "%")
    },
    ("exponent", SIDE_BY_SIDE): "this reads two ways; write it like `2**(2*n)` or `(2**2)*n`",
    **{(left, "mod"): REMAINDER for left in ("+", "-", "*", "/", "//", "%", "neg", SIDE_BY_SIDE)},
    **{("comparison", op): _ONE_CHAIN for op, level in INFIX.items() if level is Level.COMPARISON},
    ("comparison", "mod"): REMAINDER,
}
