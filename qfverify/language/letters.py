"""Letters that no range binds. A premise such as `n = 3k + 1` gives one its value."""

from collections.abc import Collection
from dataclasses import replace

from qfverify.checker.kernel.syntax import BadSyntax
from qfverify.checker.kernel.tree import OPTIMA, OVER_A_RANGE, TRUE, Node
from qfverify.language.advice import about_name
from qfverify.language.parser.clauses import EXISTS
from qfverify.language.ranges import OPEN, lengths_in
from qfverify.language.trees import (
    ONE,
    all_of,
    binary,
    compared,
    conjuncts,
    linear_of,
    tree_of,
    variable,
)

# Other letters are more likely a slip, as `p` for `pr` or `r` for `R`.
MULTIPLIERS = "ijklqstu"
Values = dict[str, Node]


class Letters:
    """`known` are the names that the reader has, and `bound` the variables in force."""

    def __init__(self, known: Collection[str], values: Values, bound: Collection[str] = ()) -> None:
        self.known = known
        self.values = values
        self.bound = frozenset(bound)

    def premise(self, node: Node) -> tuple[Node, "Letters"]:
        """It in terms of remainders, and the letters as what follows it may use them."""
        if node.op == "or":
            return replace(node, args=tuple(self.premise(part)[0] for part in node.args)), self
        if node.op == "any" and self._is_solved(node):
            return self._without(node.symbols).premise(node.args[0])
        letters = self
        parts = list(conjuncts(node))
        solved = {}
        for place, part in enumerate(parts):
            if found := letters._solved(part):
                letter, solved[place], value = found
                letters = Letters(self.known, letters.values | {letter: value}, self.bound)
        for place, part in enumerate(parts):
            is_nested = part.op in ("and", "or")
            if place not in solved:
                solved[place] = letters.premise(part)[0] if is_nested else letters.filled(part)
        args = tuple(solved[place] for place in range(len(parts)))
        return (replace(node, args=args) if node.op == "and" else args[0]), letters

    def filled(self, node: Node) -> Node:
        """With the value of each letter in its place."""
        if node.op == "exists":
            raise BadSyntax(EXISTS, node.column)
        if node.op == "variable" and node.name not in self.bound:
            if node.name not in self.values:
                raise BadSyntax(about_name(node.name, node.name, self.known), node.column)
            return replace(self.values[node.name], text=node.text, column=node.column)
        if node.op == "implies":
            premise, letters = self.premise(node.args[0])
            return replace(node, args=(premise, letters.filled(node.args[1])))
        if node.op in OVER_A_RANGE:
            return self._over_a_range(node)
        if node.op in OPTIMA and any(x.names - {"n", "factors"} for x in self._used_by(node)):
            reason = "this letter differs from design to design; write it in terms of `n`"
            raise BadSyntax(reason, node.column)
        if node.op == "neighbour":
            self._require_unchanged(node)
        parts = node.args[:-1] if node.op == "defined" else node.args
        args = tuple(map(self.filled, parts))
        return replace(node, args=args + node.args[len(parts) :]) if args else node

    def _over_a_range(self, node: Node) -> Node:
        body, domain, condition = node.args
        for name in self.bound.intersection(node.symbols):
            raise BadSyntax(f"`{name}` has a meaning already: use another letter", domain.column)
        outer = self._without(node.symbols)
        if node.op == "any" and self._is_solved(node):
            return outer.premise(body)[0]
        inner = Letters(self.known, outer.values, self.bound.union(node.symbols))
        args = inner.filled(body), self.filled(domain), inner.filled(condition)
        return replace(node, args=args)

    def _used_by(self, node: Node) -> list[Node]:
        return [self.values[name] for name in node.variables & self.values.keys()]

    def _without(self, letters: Collection[str]) -> "Letters":
        values = {name: value for name, value in self.values.items() if name not in letters}
        return Letters(self.known, values, self.bound)

    def _is_solved(self, node: Node) -> bool:
        """Whether it is like `n = 3k + 1 for some k`, where the equation gives k."""
        body, domain, condition = node.args
        k = node.symbols[0]
        if domain.args != (OPEN, OPEN) or condition != TRUE or lengths_in(body, k):
            return False
        solutions = map(self._without([k])._solved, conjuncts(body))
        return any(found and found[0] == k for found in solutions)

    def _require_unchanged(self, neighbour: Node) -> None:
        """A letter's value is a formula in the design, and would change along with it."""
        subject = neighbour.args[0]
        is_bare_call = subject.op == "call" and not neighbour.brackets
        for name in () if is_bare_call else subject.variables & self.values.keys():
            reason = f"`{name}` of this design, or of the changed one? Write it in terms of `n`"
            raise BadSyntax(reason, neighbour.column)

    def _solved(self, equation: Node) -> tuple[str, Node, Node] | None:
        """For x = a*k + b: the letter k, the condition that it has a value, and that value."""
        free = equation.variables - self.bound - self.values.keys()
        if equation.symbols != ("==",) or len(free) != 1 or not free <= {*MULTIPLIERS}:
            return None
        (letter,) = free
        known, multiple = sorted(equation.args, key=lambda side: letter in side.variables)
        terms = linear_of(multiple)
        a, b = terms.get(variable(letter), 0), terms.get(ONE, 0)
        is_linear = terms.keys() <= {variable(letter), ONE} and letter not in known.variables
        if not is_linear or a < 2 or a.denominator > 1 or b.denominator > 1:
            return None
        x = self.filled(known)
        step, first = int(a), int(b)
        conditions = [compared(binary(x, "%", step), "==", first % step)]
        if first >= step:  # k counts from 0
            conditions.append(compared(x, ">=", first))
        dividend = x if 0 <= first < step else tree_of({x: 1, ONE: -first})
        condition = replace(all_of(conditions), text=equation.text, column=equation.column)
        return letter, condition, binary(dividend, "//", step)
