"""A statement with the parts of its logic in the order that spares the most cases.

The order cannot matter to the checker, which passes over a part that a case does not decide.
"""

from dataclasses import replace

from qfverify.checker.kernel.tree import Node
from qfverify.checker.statement import Statement

# With two added columns, the cases into which a name splits a proof, by order of magnitude.
COSTS = {"min_aberration": 4, "max_resolution": 3, "resolution": 2, "max_projectivity": 2}
COSTS |= {"projectivity": 1, "strength": 1, "A": 1, "words": 1}


def cheapest_first(statement: Statement) -> Statement:
    return replace(statement, written=_ordered(statement.written))


def _ordered(node: Node) -> Node:
    if node.op == "implies":
        premise, consequence = node.args
        denial = Node("not", (premise,))
        node = replace(node, op="or", args=(denial, consequence))
    if node.op in ("and", "or", "not", "exists"):
        return replace(node, args=tuple(sorted(map(_ordered, node.args), key=_cost)))
    return node


def _cost(node: Node) -> int:
    return max((COSTS.get(name, 0) for name in node.names), default=0)
