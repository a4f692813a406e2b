"""A derived formula for SymPy, which is slow to import."""

import sympy

from qfverify.checker.kernel.tree import Node
from qfverify.claims.formulas.deriving import Derivation
from qfverify.claims.formulas.theorems import in_frequencies_alone
from qfverify.language.printer.symbolic import to_sympy
from qfverify.language.trees import rewritten
from qfverify.report.content.construction import ABBREVIATIONS


def formula_sympy(found: Derivation) -> sympy.Basic:
    """In the frequencies, n, the size and the marks, for these are integers and rho is not."""

    lengths = {k: sympy.Symbol(k, integer=True) for k in found.asked.written.variables}

    def written(tree: Node) -> sympy.Basic:
        spelled = in_frequencies_alone(tree, found.asked.family)
        return to_sympy(rewritten(spelled, _unabbreviated), lengths)

    return sympy.Piecewise(*((written(case.value), written(case.when)) for case in found.cases))


def _unabbreviated(node: Node) -> Node | None:
    return ABBREVIATIONS.get(node.name) if node.op == "name" else None
