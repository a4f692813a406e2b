"""A formula by cases, as `derive` states it to the checker, in the form that a reader knows."""

from functools import reduce
from typing import NamedTuple

from qfverify.checker.kernel.tree import Node
from qfverify.language.printer.typeset import Branch, branches_of
from qfverify.language.trees import FALSE, any_of, binary, compared, conjuncts, negated


class ByCases(NamedTuple):
    """Exactly one test is met, and the subject then has the value beside it."""

    subject: Node
    branches: list[Branch]


def as_read(conclusion: Node) -> Node | ByCases:
    """A statement that says the same. Most are left as they are."""
    chain, *rest = conjuncts(conclusion)
    *branches, (_, last) = branches_of(chain)
    tests = [test for test, _ in branches if test]
    if tests and not rest and (equation := _as_one_equation(chain)):
        return equation
    if not tests or last != FALSE:
        return conclusion
    if rest != [compared(reduce(lambda x, y: binary(x, "+", y), tests), "==", 1)]:
        return conclusion
    said = [statement for _, statement in branches]
    subject = next((x for x in said if set(said) <= {x, negated(x)}), None)
    if subject and negated(subject) in said:
        return compared(
            subject, "==", any_of(test for test, x in branches if test and x == subject)
        )
    if all(x.symbols == ("==",) and x.args[0] == said[0].args[0] for x in said):
        return ByCases(said[0].args[0], [(test, x.args[1]) for test, x in branches])
    return conclusion


def _as_one_equation(choice: Node) -> Node | None:
    """`x == a if p else x == b` as `x == (a if p else b)`."""
    if choice.op != "if":
        return choice if choice.symbols == ("==",) else None
    test, then, otherwise = choice.args
    rest = _as_one_equation(otherwise)
    if rest is None or then.symbols != ("==",) or then.args[0] != rest.args[0]:
        return None
    return compared(then.args[0], "==", Node("if", (test, then.args[1], rest.args[1])))
