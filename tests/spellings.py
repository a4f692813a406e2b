"""Random trees of the language, and the everyday ways to spell a tree.

The speller shares nothing with the printer. It brackets every operand that is not a single word,
or else leaves the grouping to the usual precedence, and picks each sign from its known spellings.
"""

from fractions import Fraction

from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.language.trees import binary, compared, constant, named, variable

NAMES = {
    "n": ["n"],
    "f1": ["f1", "f_1", "f_{1}", "f₁"],
    "f2": ["f2", "f_2"],
    "k1": ["k1", "k_1"],
    "rho": ["rho", "ρ", r"\rho "],
    "factors": ["factors", "m"],
    "resolution": ["resolution", "R", "R(D)", "Resolution"],
    "projectivity": ["projectivity", "pr"],
    "best(resolution)": ["best(R)", "max(R)", "best(resolution)"],
}
SIGNS = {
    "+": ["+"],
    "-": ["-", "−"],
    "*": ["*", "×", r"\cdot"],
    "/": ["/", "÷"],
    "//": ["//"],
    "%": ["%"],
    "**": ["**", "^"],
    "==": ["==", "=", "equals"],
    "!=": ["!=", "≠", r"\ne", "<>"],
    "<": ["<", "is less than"],
    "<=": ["<=", "≤", r"\le", "is at most"],
    ">=": [">=", "≥", r"\geq"],
    "and": ["and", "∧", "&&", "AND"],
    "or": ["or", "∨", r"\lor"],
    "implies": ["implies", "=>", "⇒", r"\implies"],
}
BINDING = {"implies": 1, "or": 2, "and": 3, "compare": 4, "+": 5, "-": 5, "*": 6, "/": 6}


def number(random, depth, bound=()):
    if depth <= 0 or random.random() < 0.2:
        leaves = [*map(named, NAMES), *map(variable, bound), constant(2), constant(17)]
        return random.choice([*leaves, Node("constant", value=Fraction(1, 4))])

    def part():
        return number(random, depth - 1, bound)

    kind = random.choice(
        [*"+-*/%", "//", "**", "neg", "floor", "abs", "min", "A", "if", "sum", "←"]
    )
    if kind in ("neg", "floor", "abs"):
        return Node(kind, (part(),))
    if kind == "min":
        return Node(kind, (part(), part()))
    if kind == "A":
        return named("A", part())
    if kind == "if":
        return Node("if", (condition(random, depth - 1, bound), part(), part()))
    if kind == "sum":
        return over_a_range(random, random.choice(["sum", "maximum"]), depth, bound)
    if kind == "←":
        subject = binary(named("resolution"), random.choice("+*"), part())
        value = binary(named("f2"), "+", 2)
        return Node(
            "neighbour", (random.choice([subject, subject.args[0]]), value), symbols=("f2",)
        )
    return binary(named("n") if kind == "%" else part(), kind, part())


def condition(random, depth, bound=()):
    kind = random.choice(["and", "or", "implies", "not", "all", "in", "flag", *["compare"] * 3])
    if depth <= 0 or kind == "compare":
        symbol = random.choice(["==", "!=", "<", "<=", ">="])
        return compared(number(random, depth - 1, bound), symbol, number(random, depth - 1, bound))
    if kind == "flag":
        return named("regular")
    if kind == "in":
        return compared(number(random, depth - 1, bound), "in", constant((1, 2, 5)))
    if kind == "all":
        return over_a_range(random, random.choice(["all", "any"]), depth, bound)
    return Node(
        kind, tuple(condition(random, depth - 1, bound) for _ in range(2 - (kind == "not")))
    )


def over_a_range(random, op, depth, bound):
    k = "kjil"[len(bound)]
    term = named("A", variable(k))
    if op in ("all", "any"):
        body = compared(term, "<=", number(random, depth - 1, (*bound, k)))
    else:
        body = binary(term, "*", number(random, depth - 1, (*bound, k)))
    span = Node("range", (constant(1), binary(named("factors"), "+", 1)))
    return Node(op, (body, span, TRUE), symbols=(k,))


def spelt(random, node):
    def whole(part):
        return spelt(random, part)

    def operand(part, binding=9):
        is_plain = not part.args or BINDING.get(part.op, 0) >= binding
        return whole(part) if is_plain and random.random() < 0.8 else f"({whole(part)})"

    def one_of(*forms, parts=None, write=whole):
        return random.choice(forms).format(*map(write, parts or node.args))

    match node.op:
        case "constant":
            return str(node.value if type(node.value) is int else float(node.value))
        case "name" | "variable":
            return random.choice(NAMES.get(node.name, [node.name]))
        case "call":
            return one_of("A[{}]", "A_{{{}}}", "A({})")
        case "neg" | "not":
            forms = ("-{}", "−{}") if node.op == "neg" else ("not {}", "¬{}", "!{}")
            return one_of(*forms, write=operand)
        case "floor":
            return one_of("floor({})", "⌊{}⌋", r"\lfloor {} \rfloor ")
        case "abs":
            return one_of("abs({})", "|({})|")
        case "min":
            return one_of("min({}, {})", r"\min\{{{}, {}\}}")
        case "tuple":
            return one_of("{{{}, {}, {}}}", "[{}, {}, {}]", "({}, {}, {})")
        case "if":
            return one_of("{1} if {0} else {2}", "if {0} then {1} else {2}", write=operand)
        case "neighbour":
            change = one_of("(f2={})", "(f_2 = {})", "(f2 := {})", parts=node.args[1:])
            return operand(node.args[0]) + change
        case "sum" | "maximum" | "all" | "any":
            k, body = node.symbols[0], whole(node.args[0])
            span = random.choice(
                [k, f"{k} in 1..m", f"1 ≤ {k} ≤ m", f"{k} = m, ..., 1", f"{k} from 1 to m"]
            )
            forms = {
                "sum": [rf"\sum_{{{k}=1}}^{{m}} ({body})", f"sum({body}, {span})"],
                "all": [f"{body} for all {span}", f"∀{span}: {body}"],
                "any": [f"{body} for some {span}", f"there is a {span} such that {body}"],
            }
            call = f"{node.op.removesuffix('imum')}({body} for {span})"
            return random.choice([call, *forms.get(node.op, [])])
    left, right = node.args
    if node.symbols == ("in",):
        return f"{operand(left, 5)} in {whole(right)}"
    if node.op == "/" and random.random() < 0.3:
        return one_of(r"\frac{{{}}}{{{}}}")
    if node.op == "implies" and random.random() < 0.3:
        return one_of("if {} then {}", "if {}, then {}", write=lambda part: operand(part, 2))
    if node.op == "*" and left == constant(2) and right.op == "name" and right.name != "best":
        return f"2{whole(right)}"
    binding = BINDING.get(node.op, 8)
    sign = random.choice(SIGNS[node.symbols[0] if node.symbols else node.op])
    return f"{operand(left, binding + (binding < 5))} {sign} {operand(right, binding + 1)}"
