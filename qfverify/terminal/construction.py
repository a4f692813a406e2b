"""How a recommended design is built, in words and as JSON."""

import textwrap
from itertools import groupby

from qfverify.checker.theory.members import Member, vector_names
from qfverify.designs import arguments
from qfverify.designs.hadamard import PLACKETT_BURMAN
from qfverify.designs.letters import RegularDesign, letters
from qfverify.report.text import WIDTH
from qfverify.search.budget.constructions import ArrayColumns, Replicated, Z4Design
from qfverify.search.candidates import Construction
from qfverify.search.frontier.table import FrontierEntry

_LETTERED = 64  # with more factors a generator is too long to read, and only JSON has it


def as_json(design: Construction) -> dict[str, object]:
    match design:
        case Member():
            return design.json()
        case Z4Design():
            return {
                "generator": " ".join(design.generator),
                "branch_column": design.branch_column,
                "dropped_columns": list(design.dropped_columns),
            }
        case RegularDesign():
            return {"generators": design.written()}
        case Replicated():
            return {"generators": design.design.written(), "replicates": design.times}
        case ArrayColumns():
            return {"array": str(design.array), "columns": list(design.columns)}
        case FrontierEntry():
            return {}


def sentences(design: Construction) -> list[str]:
    match design:
        case Member():
            names = vector_names(len(design.vectors))
            vectors = [f"{x} = {_vector(v)}" for x, v in zip(names, design.vectors, strict=True)]
            first = f"G = ({', '.join(names)}, I) over Z4, with {' and '.join(vectors)}"
            dropped = (design.dropped_column,) if design.dropped_column else ()
            return [first, *_removed(design.branch_column, dropped)]
        case Z4Design():
            first = f"G = {' '.join(design.generator)} over Z4"
            return [first, *_removed(design.branch_column, design.dropped_columns)]
        case RegularDesign() if not design.generators:
            return ["Every combination of levels"]
        case RegularDesign() if design.factors > _LETTERED:
            return ["A regular design; --json has its generators"]
        case RegularDesign():
            return [f"Generators: {' '.join(design.written())}"]
        case Replicated():
            return [*sentences(design.design), f"Run {design.times} times"]
        case ArrayColumns() if len(design.columns) == design.array.factors:
            return [f"Every column of {design.array}"]
        case ArrayColumns():
            return [f"From {design.array}, columns {', '.join(map(str, design.columns))}"]
        case FrontierEntry():
            return ["The stored design of highest known resolution"]


def generator_lines(design: Construction) -> list[str]:
    """None unless the design is regular, and small enough to be read in letters."""
    if not isinstance(design, RegularDesign) or design.factors > _LETTERED:
        return []
    return textwrap.wrap(" ".join(design.written()), WIDTH - 2, break_long_words=False)


def factor_names(design: Construction, factors: int) -> tuple[str, ...]:
    """Letters if the design is shown by generators in letters, and else X1, X2, ..."""
    is_lettered = isinstance(design, RegularDesign | Replicated) and factors <= _LETTERED
    return letters(factors) if is_lettered else arguments.factor_names(None, factors)


def kind(design: Construction) -> str:
    """What stands before "design" in a sentence about a rival."""
    match design:
        case RegularDesign():
            return "regular"
        case Replicated():
            return "repeated regular"
        case ArrayColumns():
            return "Plackett-Burman" if design.array.order in PLACKETT_BURMAN else "Paley"
        case FrontierEntry():
            return "frontier"
        case _:
            return "Z4"


def _vector(v: tuple[int, ...]) -> str:
    """`[112]`, or by its stretches if it is long: `[1 x 333, 2 x 167]`."""
    if len(v) <= 30:
        return f"[{''.join(map(str, v))}]"
    return f"[{', '.join(f'{entry} x {len(list(same)):,}' for entry, same in groupby(v))}]"


def _removed(branch_column: int | None, dropped: tuple[int, ...]) -> list[str]:
    steps = []
    if branch_column is not None:
        steps.append(f"Keep the runs at level 1 in column {branch_column}, and delete it")
    if dropped:
        columns = f"column{'s' * (len(dropped) > 1)} {', '.join(map(str, dropped))}"
        steps.append(f"Drop {columns} of the whole design")
    return steps
