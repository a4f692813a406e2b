"""The parser: operators by their precedence, from the connectives down to the powers."""

from qfverify.checker.kernel.sorts import require_condition
from qfverify.checker.kernel.syntax import BadSyntax
from qfverify.checker.kernel.tree import Node
from qfverify.checker.theory.names import ROWS, Reads
from qfverify.language.advice import NEIGHBOUR
from qfverify.language.parser import binders
from qfverify.language.parser.comparisons import comparison
from qfverify.language.parser.cursor import LETTERS, Cursor, Phrase
from qfverify.language.parser.grammar import INFIX, QUANTIFIERS, SIDE_BY_SIDE, Level
from qfverify.language.parser.operands import operand
from qfverify.language.parser.series import dotted_sum
from qfverify.language.parser.spelling import FUNCTIONS
from qfverify.language.trees import ONE, compared, conjuncts, integer_in, is_condition

OPENINGS = ("(", "[", "{", "⌊", "⌈", "∑", "#")


class Parser(Cursor):
    def phrase(
        self, level: Level = Level.IMPLICATION, used: frozenset[str] = frozenset()
    ) -> Phrase:
        return self.continued(self._beginning(level, used), level, used)

    def continued(self, left: Phrase, level: Level, used: frozenset[str] = frozenset()) -> Phrase:
        while True:
            letter = binders.letter_ahead(self)
            if letter and level <= Level.NOT and letter not in used:
                left = binders.quantifier_after(self, left)
                continue
            op = self._operator()
            if op is None or INFIX[op] < level:
                return left
            self.require_precedence(left, op, self.peek())
            if left.level < INFIX[op]:
                raise self.unexpected()
            left = self._infix(left, op, used | left.node.variables)

    def _operator(self) -> str | None:
        token = self.peek()
        if token.text == "|" and self.bars:
            return None
        is_call = token.kind == "name" and self.peek(1).text == "("
        if token.text in INFIX and not is_call:
            return token.text
        is_name = token.text in self.known or token.text in FUNCTIONS or self.is_letter(token)
        return SIDE_BY_SIDE if is_name or token.text in OPENINGS else None

    def _joined(self, op: str, form: str, *parts: Phrase, at: int = 0) -> Phrase:
        node = Node(op, tuple(part.node for part in parts))
        return Phrase(self.placed(node, at or parts[0].node.column), form, parts)

    def _beginning(self, level: Level, used: frozenset[str]) -> Phrase:
        token = self.peek()
        if token.text == "if" and level is Level.IMPLICATION:
            return self._if_then(used)
        if token.text in QUANTIFIERS and level <= Level.NOT:
            return binders.quantifier_before(self, used)
        if token.text in ("not", "!") and level <= Level.NOT:
            self.take()
            denied = self.phrase(Level.NOT, LETTERS)
            if token.text == "!" and denied.form == "comparison":
                raise BadSyntax("write `not (...)` around all that is denied", token.column)
            return self._joined("not", "denial", denied, at=token.column)
        if token.text == "+" and self.peek(-1).text != "+":
            self.take()
            return self.phrase(Level.SIGN)
        if self.skip("-"):
            negated = self.phrase(Level.SIGN)
            if negated.form == "**" and negated.node.args[0] == ONE:
                reason = "this is always -1; write `(-1)**n` for a sign that alternates"
                raise BadSyntax(reason, token.column)
            return self._joined("neg", "neg", negated, at=token.column)
        return operand(self)

    def _infix(self, left: Phrase, op: str, used: frozenset[str]) -> Phrase:
        level = INFIX[op]
        if level is Level.COMPARISON:
            return comparison(self, left)
        if op == SIDE_BY_SIDE:
            return self._side_by_side(left)
        if op in ("+", "-") and self.peek(1).text == "..":
            return dotted_sum(self, left)
        self._require_plain_sign()
        match op:
            case "implies" | "iff":
                return self._implication(left, used)
            case "if" | "whenever":
                return self._choice(left, used)
            case "**":
                return self._power(left)
        self.take()
        right = self.phrase(Level(level + 1), used)
        earlier = left.parts if op in ("and", "or") and left.form == op else (left,)
        return self._joined(op, op, *earlier, right)

    def _require_plain_sign(self) -> None:
        """Between digits, some signs have a second use."""
        before, token, after = self.peek(-1), self.peek(), self.peek(1)
        if before.kind != "number" or token.gap:
            return
        between = after.kind == "number" and not after.gap
        if between and token.typed == "·" and self.peek(2).text != "**":
            raise BadSyntax("a decimal point or a product? Write `5.5` or `5*5`", token.column)
        if between and token.typed == "–":
            raise BadSyntax("a range or a difference? Write `2 <= n <= 5` or `2 - 5`", token.column)
        if token.typed == "%" and after.gap:
            reason = "`%` is a remainder, with a space on both sides or on neither"
            raise BadSyntax(f"{reason}; write 50% as `0.5`", token.column)

    # Connectives

    def _implication(self, left: Phrase, used: frozenset[str]) -> Phrase:
        link = self.take()
        right = self.phrase(Level.CHOICE, used)
        # Only the plain language's own word groups to the right, as in `p implies q implies r`.
        is_word = link.typed.lower() == self.peek().typed.lower() == "implies"
        if is_word and right.form not in ("and", "or"):
            self.require_precedence(right, "implies", self.peek())
            right = self._implication(right, used | right.node.variables)
        if any(part.form == "whenever" for part in right.ends()):
            self.require_precedence(right._replace(form="whenever"), "implies", link)
        if link.typed == "=>" and integer_in(conjuncts(right.node)[0]) is not None:
            raise BadSyntax("`=>` joins two conditions; for `at least`, write `>=`", link.column)
        if link.text == "implies":
            return self._joined("implies", "implies", left, right)
        for side in (left.node, right.node):
            if side.op != "variable":
                require_condition(side)
        both = self.placed(compared(left.node, "==", right.node), left.node.column)
        return Phrase(both, "iff", (left, right))

    def _choice(self, then: Phrase, used: frozenset[str]) -> Phrase:
        token = self.take()
        condition = self.phrase(Level.OR, used)
        if token.text == "whenever" or not self.skip("else"):
            if not is_condition(then.node) or self.at("if", "whenever"):
                raise BadSyntax("write `p implies q`, or a choice as `x if c else y`", token.column)
            return self._joined("implies", "whenever", condition, then, at=then.node.column)
        otherwise = self.phrase(Level.CHOICE, used | condition.node.variables)
        if otherwise.form == "whenever":
            raise BadSyntax("this choice lacks its last `else`", otherwise.node.column)
        return self._joined("if", "if", condition, then, otherwise, at=then.node.column)

    def _if_then(self, used: frozenset[str]) -> Phrase:
        token = self.take()
        condition = self.phrase(Level.IMPLICATION, used)
        self.skip(",")
        if not self.skip("then"):
            raise BadSyntax("write `if p then q`, `p implies q` or `x if c else y`", token.column)
        used |= condition.node.variables
        then = self.phrase(Level.IMPLICATION, used)
        if then.form in ("then else", "whenever"):
            raise BadSyntax("add brackets to show how far each `if` reaches", then.node.column)
        if self.peek(1).text == "else":
            self.skip(",")
        if not self.skip("else"):
            return self._joined("implies", "then", condition, then, at=token.column)
        otherwise = self.phrase(Level.IMPLICATION, used | then.node.variables)
        return self._joined("if", "then else", condition, then, otherwise, at=token.column)

    # Products and powers

    def _power(self, base: Phrase) -> Phrase:
        sign = self.take()
        if self.at("1") and self.peek(1).text in ("/", "-") and not self.peek(1).gap:
            reason = "an exponent ends at the next sign; bracket all of it, as in `2**(1 - n)`"
            raise BadSyntax(reason, sign.column)
        exponent = self.phrase(Level.SIGN)
        if exponent.form == "**" and sign.typed not in ("^", "**"):
            raise BadSyntax("add brackets to show which power comes first", sign.column)
        if is_condition(base.node) and is_condition(exponent.node):
            raise BadSyntax("`^` is a power; for `exactly one` write `(p) != (q)`", sign.column)
        return self._joined("**", "**", base, exponent)

    def _side_by_side(self, left: Phrase) -> Phrase:
        """`2n`, `n(n + 1)`, and in a sum `k A_k`, where a space can only be a product."""
        token = self.peek()
        *outer, last = left.ends()
        powers = [x for x in outer if x.form == "**"]
        row = ROWS.get(token.text)
        is_weight = bool(powers) or last.node.op == "variable"
        if token.gap and not (is_weight and row and row.by_length):
            raise self.unexpected()
        if not token.gap and powers and last.form != "{":
            self.require_precedence(last._replace(form="exponent"), SIDE_BY_SIDE, token)
        right = self.phrase(Level.POWER)
        if token.gap and not (right.node.variables or powers):
            raise BadSyntax("an operator is missing here, such as `*` or `and`", token.column)
        if reason := _doubt_of_product(left.node, last, right):
            raise BadSyntax(reason, token.column)
        return self._joined("*", SIDE_BY_SIDE, left, right)


def _doubt_of_product(whole: Node, last: Phrase, right: Phrase) -> str:
    """Brackets after something may hold a factor, but also an argument, a condition or a part."""
    factor, inside = last.node, (right.parts[0] if right.form == "**" else right)
    if inside.node.op == "neighbour" and not inside.form and whole.names:
        return "add brackets, or `*`, to show how much is taken at the other design"
    if factor.op == "constant" and not last.form:
        is_fraction = inside.node.op == "/" and all(x.op == "constant" for x in inside.node.args)
        is_repeating = type(factor.value) is not int and inside.node.op == "constant"
        is_doubtful = inside.form in ("(", "frac") and (is_fraction or is_repeating)
        return "a mixed number or a product? Write `5 + 1/2` or `5 * 1/2`" * is_doubtful
    if is_condition(inside.node) and not is_condition(factor):
        return (
            f"to count a condition write `*`, as in `n*(f1 > 0)`; for another design, {NEIGHBOUR}"
        )
    if inside.form != "(":
        return ""
    is_size = inside.node.names <= {"n", "factors"}
    if is_size and any(ROWS[name].of == "best" for name in factor.names):
        return "a product, or the optimum at another n? Write `*`, or as in `best(R)(n=n + 1)`"
    is_term = factor.op == "call" and ROWS[factor.name].by_length
    if is_term and not last.form:
        return "write `*` for a product, or `A[k](f2=f2 + 1)` for another design"
    is_bare = factor.op in ("name", "variable", "defined") and not factor.symbols
    is_bare = is_bare and not (factor.op == "name" and ROWS[factor.name].of == "best")
    if is_bare and not last.form and not _is_factor(factor, inside.node):
        return f"`{factor.name}` takes no arguments; for a product write `*`, or {NEIGHBOUR}"
    return ""


def _is_factor(name: Node, inside: Node) -> bool:
    """`n(n + 1)` and `f1(n - f1)` are products; `rho(n + 1)` may be rho at the next n."""
    row = ROWS[name.name] if name.op == "name" else None
    if inside.op not in ("+", "-") or (row and row.figure):
        return False
    if name.name == "n" or name in inside.walk():
        return True
    return bool(row and row.reads is Reads.FREQUENCY) and not inside.names <= {"n", "factors"}
