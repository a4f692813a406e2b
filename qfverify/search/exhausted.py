"""What the exhaustive search of tools/ found, with its ties broken by the other criteria."""

import json
from functools import cache
from pathlib import Path

from qfverify.checker.theory.members import Member
from qfverify.files import proofs_folder


def exhausted(factors: int, fraction: int) -> list[Member]:
    """A best design by each criterion, or none if the search does not reach this size."""
    return list(_stored().get(f"1/{fraction} of {factors}", []))


def exhausted_path() -> Path:
    return proofs_folder() / "exhausted.json"


@cache
def _stored() -> dict[str, list[Member]]:
    return {
        size: [
            Member(tuple(tuple(map(int, vector)) for vector in vectors), branch, dropped)
            for *vectors, branch, dropped in designs
        ]
        for size, designs in json.loads(exhausted_path().read_bytes()).items()
    }
