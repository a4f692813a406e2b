"""An integer point of a case from z3, for where branching goes deep. It never gives a proof.

With several remainders in a statement, branching can creep along a wide set until its work runs
out, where z3 finds a point at once. The caller's own search still shows which point is least.
"""

from collections.abc import Iterable, Mapping

from qfverify.checker.kernel.cases import Case, Fact
from qfverify.prover.work import Budget

Z3_STEPS = 2_000_000
Z3_COST = 3000


def point_by_z3(case: Case, budget: Budget) -> Mapping[str, int] | None:
    """None if z3 finds none. Each monomial counts as an unknown of its own."""
    import z3

    budget.spend(Z3_COST)
    context = z3.Context()
    unknowns: dict[str, z3.ArithRef] = {}

    def holds(fact: Fact) -> z3.BoolRef:
        for x, _ in fact.form:
            if x not in unknowns:
                unknowns[x] = z3.Int(x, context)
        return sum((c * unknowns[x] for x, c in fact.form), z3.IntVal(0, context)) >= fact.bound

    def none_of(facts: Iterable[Fact]) -> z3.BoolRef:
        return z3.And([holds(fact.negation()) for fact in facts])

    solver = z3.SimpleSolver(context)
    # Left alone, z3 would take Ctrl-C for itself and answer "unknown".
    solver.set(rlimit=Z3_STEPS, ctrl_c=False)
    solver.add([holds(fact) for fact in case.facts])
    for least in case.definitions.values():
        solver.add([z3.Not(z3.And([holds(fact) for fact in facts])) for facts in least.exceeds])
        solver.add(z3.Or([none_of(ways) for ways in least.misses]))
    solver.add([x >= 0 for x in unknowns.values()])
    if solver.check() != z3.sat:
        return None
    model = solver.model()
    return {name: model.eval(x, model_completion=True).as_long() for name, x in unknowns.items()}
