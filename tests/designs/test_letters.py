import naive
import numpy as np
import pytest

from qfverify import Design, InputError
from qfverify.designs import generators as reader
from qfverify.designs import letters
from qfverify.designs.aliases import aliases_of
from qfverify.designs.hadamard import Array


@pytest.mark.parametrize(
    ("text", "names", "generators"),
    [
        ("E=ABC F=-BCD", "ABCDEF", "E=ABC F=-BCD"),
        (" E = A*B*C,\nF = − BCD; ", "ABCDEF", "E=ABC F=-BCD"),
        ("E=ABC F=-ADE", "ABCDEF", "E=ABC F=-BCD"),
        ("F=-ADE E=+ABC", "ABCDEF", "E=ABC F=-BCD"),
        ("I=ABCE=-BCDF=-ADEF", "ABCDEF", "E=ABC F=-BCD"),
        ("ABCD=I", "ABCD", "D=ABC"),
        ("d=ab e=ac", "abcde", "d=ab e=ac"),
        ("5=123 6=-234", "123456", "5=123 6=-234"),
        ("X4=X1*X2", "X1X2X3X4", "X4=X1X2"),
        ("A=BCD", "ABCD", "A=BCD"),
        ("F=AB", "ABCDEF", "F=AB"),
        ("H=AB J=AC", "ABCDEFGHJ", "H=AB J=AC"),
        ("H=AB I=AC J=BC", "ABCDEFGHIJ", "H=AB I=AC J=BC"),
        ("J=ABI", "ABCDEFGHIJ", "J=ABI"),
    ],
)
def test_generators_are_read_as_textbooks_write_them(text, names, generators):
    typed = reader.read(text)
    assert "".join(typed.names) == names
    assert " ".join(typed.design.written(typed.names)) == generators
    runs = Design.from_generator(text).to_numpy().tolist()
    assert len({tuple(run) for run in runs}) == 2 ** (len(typed.names) - generators.count("="))
    for factor, sign, product in typed.design.generators:
        assert naive.j(runs, [place + 1 for place in (factor, *product)]) == sign * len(runs)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("E=ABE", "same factor twice"),
        ("E=AAB", "same factor twice"),
        ("E=ABC E=ABD", "two generators"),
        ("I=ABC=ADE=-BCDE", "contradict"),
        ("E=", "cannot read"),
        ("ABC", "cannot read"),
        ("E=AB+C", "cannot read"),
        ("E=A B C", "cannot read"),
        ("X0=X1X2", "not a factor"),
        ("z=AB", "limit"),
    ],
)
def test_a_wrong_generator_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        Design.from_generator(text)


@pytest.mark.parametrize("seed", range(10))
def test_the_generators_of_a_regular_design_give_its_runs(seed):
    rng = np.random.default_rng(seed)
    full = (np.arange(32)[:, None] >> np.arange(5)) & 1
    matrix = (-1) ** (rng.permutation(full) @ rng.integers(0, 2, (5, 9))) * rng.choice([-1, 1], 9)
    again = letters.generators_of(matrix).matrix()
    assert set(map(tuple, again.tolist())) == set(map(tuple, matrix.tolist()))


@pytest.mark.parametrize(
    "design",
    [
        Design.from_generator("E=ABC F=-BCD"),
        Design.from_generator("E=-AB F=A"),
        Design.from_vector("112", 1),
        Design.from_vector("112"),
        Design.from_numpy(Array(12).matrix()[:, :5]),
        Design.from_numpy(np.random.default_rng(1).choice([-1, 1], (6, 5))),
    ],
)
def test_the_aliases_are_those_of_the_definition(design):
    found, runs = aliases_of(design, design.strength, 10**6), design.to_numpy().tolist()
    effects = {"mean": ()} | {
        "".join(found.letters[c - 1] for c in columns): columns
        for size in (1, 2)
        for columns in naive.subsets(runs, size)
    }
    j = {(x, y): naive.j(runs, effects[x] + effects[y]) for x in effects for y in effects}
    chains = {
        x: ["-" * (j[x, y] < 0) + y for y in effects if abs(j[x, y]) == len(runs)] for x in effects
    }
    leaders = [x for x in effects if chains[x][0] == x]
    assert found.chains == [chains[x] for x in leaders if chains[x][1:]]
    pairs = [(x, y, j[x, y]) for i, x in enumerate(leaders) for y in leaders[i + 1 :] if j[x, y]]
    assert [(x, y, rho * len(runs)) for x, y, rho in found.partial] == pairs
    assert found.partial_pairs == len(pairs)
    alone = [x for x in effects if not any(j[x, y] for y in effects if y != x)]
    assert found.clear == [x for x in alone if len(effects[x]) == 2]
