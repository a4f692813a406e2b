"""The rows of the optima as files hold them: those in proofs/optima, and a certificate's tables."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypedDict

from qfverify.checker.errors import Json
from qfverify.checker.kernel.syntax import read
from qfverify.checker.kernel.tree import Sort
from qfverify.checker.theory.classes import DesignClass
from qfverify.checker.theory.families import Family
from qfverify.checker.theory.lemmas import FRACTION_WORDS
from qfverify.checker.theory.members import ADDED_COLUMNS, Marks
from qfverify.checker.theory.names import vocabulary_of
from qfverify.checker.theory.optima import Question, mark_cells
from qfverify.files import proofs_folder
from qfverify.language.printer import definition_text, plain_text
from qfverify.language.trees import definitions_in
from qfverify.prover.optimum import OptimumRow, T


class Optimum(NamedTuple):
    """Which designs compete, and by what."""

    fraction: int
    family: str
    criterion: str

    @property
    def name(self) -> str:
        """That of its lemma."""
        return f"{FRACTION_WORDS[self.fraction]}{self.family} best {self.criterion}"


class WrittenGroup(TypedDict):
    """A group of a table, as a certificate holds it."""

    when: str
    rows: list[str]


def lemma_rows(optimum: Optimum) -> list[OptimumRow]:
    """Those of the shipped lemma."""
    return _rows(lemmas_path(), optimum)


def theorem_rows(optimum: Optimum) -> list[OptimumRow]:
    """Those that shipped claims state, in frequencies."""
    return _rows(theorems_path(optimum.fraction), optimum)


def lemmas_path() -> Path:
    return proofs_folder() / "optima" / "lemmas.json"


def theorems_path(fraction: int) -> Path:
    return lemmas_path().with_name(f"theorems-{fraction}.json")


def table_of(rows: Sequence[OptimumRow]) -> list[WrittenGroup]:
    """What the checker reads. Stored proofs rely on these very texts."""
    groups = []
    for row in rows:
        cells = [plain_text(row.in_n(count)) for count in row.counts]
        cells += map(repr, mark_cells(row.base))
        groups.append(WrittenGroup(when=plain_text(row.when), rows=[", ".join(cells)]))
    return groups


def written_question(question: Question) -> dict[str, object]:
    """The keys by which a lemma says which optimum its table is of."""
    uses = definitions_in(question.optimum)
    written = {
        "family": "half" if question.halved else "full",
        "fraction": question.fraction,
        "let": [definition_text(use.name, use.symbols, use.args[-1]) for use in uses],
        "optimum": plain_text(question.optimum),
        "variables": dict(question.variables),
    }
    return {key: value for key, value in written.items() if value}


def file_text(tables: Mapping[Optimum, Sequence[OptimumRow]]) -> str:
    """With a line for each row."""
    parts = []
    for optimum, rows in tables.items():
        lines = ",\n".join(f"  {json.dumps(_written(row))}" for row in rows)
        parts.append(f'"{optimum.name}": [\n{lines}\n]')
    return "{\n" + ",\n".join(parts) + "\n}\n"


@cache
def _rows(path: Path, optimum: Optimum) -> list[OptimumRow]:
    return [_read(written, optimum) for written in json.loads(path.read_bytes())[optimum.name]]


def _written(row: OptimumRow) -> dict[str, object]:
    written = {
        "first": row.first,
        "counts": row.base.counts,
        "step": row.step,
        **row.base.marks._asdict(),
        "any_basis": row.base.any_basis,
        "figure": row.figure and plain_text(row.figure),
        "claims": row.claims,
    }
    return {key: value for key, value in written.items() if value}


def _read(written: Json, optimum: Optimum) -> OptimumRow:
    fields: Json = {key: tuple(x) if isinstance(x, list) else x for key, x in written.items()}
    marks = Marks(**{key: fields.pop(key) for key in Marks._fields if key in fields})
    columns = ADDED_COLUMNS[optimum.fraction]
    base = DesignClass(columns, fields.pop("counts"), marks, fields.pop("any_basis", False))
    if "figure" in fields:
        vocabulary = vocabulary_of(Family(optimum.family, fraction=optimum.fraction).names())
        fields["figure"] = vocabulary.resolved(read(fields["figure"]), {T.name: Sort.NUMBER})
    return OptimumRow(base=base, **fields)
