"""Writes proofs/designs.json, or another file. Usage: python -m tools.designs [FILE.json]"""

import json
import sys
from collections import defaultdict
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from qfverify.designs import letters
from qfverify.designs.hadamard import PLACKETT_BURMAN, Array
from qfverify.designs.letters import RegularDesign
from qfverify.files import check_folder, proofs_folder, write_file
from qfverify.search.budget.constructions import ArrayColumns
from qfverify.search.budget.stored import FORMAT, MAX_FACTORS, MAX_RUNS, VERSION, Size, Stored
from qfverify.search.budget.tabu import Search, Shape, z4_shapes
from qfverify.search.criteria import Criterion
from qfverify.search.figures import Measured
from tools.array_columns import best_columns

SHIPPED = proofs_folder() / "designs.json"
# Good designs of 256 runs are parts of one with 80 factors, so the search goes on to that.
_SEARCHED_FACTORS = 80
_REGULAR_SHARE = 5  # regular designs get this many times the sweeps


def search(max_runs: int, seed: int, sweeps: int) -> dict[Size, list[Stored]]:
    """For each size, the best regular design and whatever beats it by some criterion."""
    seen: dict[Size, list[Stored]] = defaultdict(list)
    done: dict[Shape, Search] = {}
    for shape in _shapes(max_runs):
        print(f"{shape.runs} runs: {shape}", file=sys.stderr)
        sizes = range(shape.runs.bit_length(), min(shape.runs - 1, _SEARCHED_FACTORS) + 1)
        done[shape] = tabu = Search(shape, sizes, seed)
        if smaller := done.get(shape._replace(twos=shape.twos - 1)):
            tabu.double(smaller)
        for _ in range(sweeps * (1 if shape.fours else _REGULAR_SHARE)):
            tabu.sweep()
        for factors, found in tabu.found.items():
            designs = [tabu.design(each.units) for each in found]
            seen[shape.runs, factors] += designs if shape.fours else [_in_letters(designs[0])]
    best = {size: _best(designs) for size, designs in seen.items() if size[1] <= MAX_FACTORS}
    for runs in PLACKETT_BURMAN:
        for design in best_columns(Array(runs)) if runs <= max_runs else ():
            best.setdefault((runs, len(design.columns)), []).append(design)
    return best


def _shapes(max_runs: int) -> list[Shape]:
    """For each number of runs, the regular shape first."""
    every_size = range(3, max_runs.bit_length())
    return [shape for bits in every_size for shape in (Shape(0, bits), *z4_shapes(bits))]


def _in_letters(design: Stored) -> RegularDesign:
    """The same regular design, with its basic factors first and every sign positive."""
    matrix = design.matrix()
    generated = [generator.factor for generator in letters.generators_of(matrix).generators]
    found = letters.generators_of(
        np.hstack([np.delete(matrix, generated, 1), matrix[:, generated]])
    )
    products = sorted((each.product for each in found.generators), key=lambda x: (len(x), x))
    numbered = enumerate(products, found.factors - len(products))
    return RegularDesign(found.factors, tuple(letters.Generator(i, 1, x) for i, x in numbered))


def _best(designs: list[Stored]) -> list[Stored]:
    figures = {design: Measured(design.matrix()) for design in designs}
    winners = [criterion.best(designs, figures.__getitem__) for criterion in Criterion]
    return list(dict.fromkeys([designs[0], *winners]))


def _text(found: dict[Size, list[Stored]], seed: int, sweeps: int) -> str:
    """The file, with a line for each design."""
    head = json.dumps({"format": FORMAT, "version": VERSION, "seed": seed, "sweeps": sweeps})
    lines = [
        json.dumps({"runs": runs, "factors": factors} | _record(design), separators=(",", ":"))
        for runs, factors in sorted(found)
        for design in found[runs, factors]
    ]
    return head[:-1] + ', "designs": [\n' + ",\n".join(lines) + "\n]}\n"


def _record(design: Stored) -> dict[str, object]:
    if isinstance(design, RegularDesign):
        return {"generators": " ".join(design.written())}
    if isinstance(design, ArrayColumns):
        return {"columns": design.columns}
    return {
        "generator": " ".join(design.generator),
        "branch_column": design.branch_column,
        "dropped_columns": design.dropped_columns,
    }


def main(
    output: Annotated[Path, typer.Argument(metavar="FILE.json")] = SHIPPED,
    seed: Annotated[int, typer.Option(min=0)] = 0,
    sweeps: Annotated[int, typer.Option(min=1, help="How long to search.")] = 1,
    max_runs: Annotated[int, typer.Option(min=8, max=MAX_RUNS)] = MAX_RUNS,
) -> None:
    """Search for the designs that `qfverify design --runs` chooses from."""
    check_folder(output.parent, output.name)
    write_file(
        output, _text(search(max_runs, seed, sweeps), seed, sweeps), renewable=output == SHIPPED
    )


if __name__ == "__main__":
    typer.run(main)
