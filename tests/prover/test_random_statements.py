"""Prover, checker, sweep and an independent reading, held against each other.

QFVERIFY_STATEMENTS=10000 pytest -s tests/prover/test_random_statements.py makes a long run.
"""

import os
import re
from collections import Counter

import oracle
import statements
from hypothesis import HealthCheck, given, settings

from qfverify.checker.certificate import check_claim
from qfverify.checker.statement import Statement
from qfverify.checker.theory.lemmas import Theory
from qfverify.evidence.sweep import sweep
from qfverify.evidence.trials import Bench
from qfverify.prover.attempt import attempt
from qfverify.prover.lemmas import NAMES, ProvingTheory

SWEPT, READ = 4, 8


def test_nothing_proved_fails_and_each_refutation_is_the_least():
    known, checker = ProvingTheory(), Theory()
    for name in NAMES:
        if name.split()[0] not in ("eighth", "sixteenth"):
            known.table(name)
    for lemma in known.lemmas():
        checker.admit(lemma._asdict())
    bench, outcomes = Bench(sweep(SWEPT, jobs=1), known), Counter()
    count = int(os.environ.get("QFVERIFY_STATEMENTS", 150))

    @settings(max_examples=count, suppress_health_check=list(HealthCheck))
    @given(statements.claims())
    def settle(claim):
        statement = Statement.of(claim)
        fails = f"({claim['assume']}) and not ({claim['statement']})"
        first = oracle.first_case(fails, claim["family"], READ)
        swept = bench.trial(statement).failure
        assert (swept and (swept.v, swept.branch_column)) == (
            first if first and len(first[0]) <= SWEPT else None
        )
        result = attempt(known, statement, statement.holds)
        if result.proof is not None:
            assert first is None
            example = oracle.first_case(claim["assume"], claim["family"], READ)
            if example:
                where = {"v": list(example[0]), "branch_column": example[1]}
                proved = {"status": "proved", "proof": result.proof, "example": where}
                assert check_claim(checker, claim | proved).startswith("proved")
            outcomes["proved" if example else "proved, with no small example"] += 1
        elif result.failure:
            found = result.failure.v, result.failure.branch_column
            refuted = {"status": "refuted", "witness": result.failure.json()}
            assert check_claim(checker, claim | refuted).startswith("refuted")
            # The reading finds an optimum by trying every class, which only small n allows.
            if len(found[0]) <= READ or not re.search("max_|min_", fails):
                assert oracle.value(fails, *found)
            if result.least:
                assert first == (found if len(found[0]) <= READ else None)
            outcomes["refuted" + ("" if result.least else ", not known to be least")] += 1
            outcomes["of those, past the sweep"] += len(found[0]) > SWEPT
        else:
            print("not settled:", claim, result.obstacle)
            outcomes["not settled"] += 1

    settle()
    print(dict(outcomes))
    assert outcomes["proved"] > count // 20
    assert outcomes["of those, past the sweep"] > count // 100
    assert outcomes["not settled"] <= count // 100
