from itertools import product

import naive
import pytest

from qfverify.claims.formulas.best import best_designs
from qfverify.designs.representatives import first_member
from qfverify.prover.lemmas import BEST
from qfverify.prover.optimum import T, in_frequencies
from qfverify.prover.optimum_files import lemma_rows


@pytest.mark.parametrize("figure", ["resolution", "projectivity"])
def test_the_designs_are_the_best_of_all_real_matrices(asked, value, measured, figure):
    designs = best_designs(asked(f"best({figure})"))
    for n in (1, 2, 3):
        rivals = [names for names in measured if names["n"] == n]
        (best,) = [x for x in rivals for _, claim in designs if value(claim.assume, x)]
        assert best[figure] == max(names[figure] for names in rivals)


def test_the_best_sixteenth_of_12_factors_has_resolution_six_and_a_half(asked):
    designs = best_designs(asked("best(resolution)", fraction=16))
    ((row, claim),) = [design for design in designs if design.row.covers(4)]
    assert claim.id == "sixteenth-max-resolution-r4"
    assert naive.resolution(naive.member(first_member(row.at(4)).vectors)) == 6.5


@pytest.mark.parametrize(
    ("expression", "assume"), [("resolution", ""), ("best(resolution)", "n > 3")]
)
def test_nothing_else_is_given_a_design(asked, expression, assume):
    assert best_designs(asked(expression, assume)) == []


@pytest.mark.parametrize("optimum", BEST.values(), ids=BEST)
def test_each_n_has_one_row_whose_trees_give_its_design(value, optimum):
    rows = in_frequencies(lemma_rows(optimum))
    for n in range(1, 2 * rows[0].period + 3):
        (row,) = [row for row in rows if value(row.when, {"n": n})]
        assert [other for other in rows if other.covers(n)] == [row]
        member = first_member(row.at(n))
        assert (member.n, member.fraction) == (n, optimum.fraction)
        points = product(range(4), repeat=len(member.vectors))
        counts = {"f" + "".join(map(str, h)): member.entries.count(h) for h in points}
        t = (n - row.first) // (row.period or 1)
        assert [value(count, {T.name: t}) for count in row.counts] == list(counts.values())
        assert all(value(row.in_n(x), counts | {"n": n}) for x in row.frequencies)
