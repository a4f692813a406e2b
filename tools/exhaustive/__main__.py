"""Writes proofs/exhausted.json. Usage: python -m tools.exhaustive"""

import json

from qfverify.checker.theory.members import Member
from qfverify.search.criteria import Criterion
from qfverify.search.exhausted import exhausted_path
from tools.exhaustive.search import MAX_FACTORS, MIN_FACTORS, Search


def line(factors: int, fraction: int) -> str:
    search = Search(factors, fraction)
    designs = dict.fromkeys(search.best(criterion).design for criterion in Criterion)
    return f'"1/{fraction} of {factors}": {json.dumps(list(map(_cells, designs)))}'


def _cells(design: Member) -> list[str | int | None]:
    vectors = ["".join(map(str, vector)) for vector in design.vectors]
    return [*vectors, design.branch_column, design.dropped_column]


def main() -> None:
    lines = []
    for fraction, fewest in MIN_FACTORS.items():
        for factors in range(fewest, MAX_FACTORS + 1):
            lines.append(line(factors, fraction))
            print(lines[-1], flush=True)
    exhausted_path().write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
