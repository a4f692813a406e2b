"""The designs that the search stored in proofs/designs.json: constructions, and never figures."""

import json
from functools import cache
from typing import Any

from qfverify.designs.generators import words
from qfverify.designs.hadamard import Array
from qfverify.designs.letters import RegularDesign
from qfverify.errors import InternalError
from qfverify.files import proofs_folder
from qfverify.search.budget.constructions import ArrayColumns, Z4Design

FORMAT, VERSION = "qfverify-designs", 1
MAX_RUNS, MAX_FACTORS = 256, 64

Stored = RegularDesign | Z4Design | ArrayColumns
Size = tuple[int, int]  # runs and factors
Json = dict[str, Any]


def designs(runs: int, factors: int) -> list[Stored]:
    records = (x for x in _records() if (x["runs"], x["factors"]) == (runs, factors))
    return [_design(record) for record in records]


@cache
def _records() -> list[Json]:
    table = json.loads((proofs_folder() / "designs.json").read_bytes())
    if (table["format"], table["version"]) != (FORMAT, VERSION):
        raise InternalError("the stored designs are not those of this release")
    return list(table["designs"])


def _design(record: Json) -> Stored:
    if "generators" in record:
        return words.read(record["generators"]).design
    if "columns" in record:
        return ArrayColumns(Array(record["runs"]), tuple(record["columns"]))
    rows, dropped = tuple(record["generator"].split()), tuple(record["dropped_columns"])
    return Z4Design(rows, record["branch_column"], dropped)
