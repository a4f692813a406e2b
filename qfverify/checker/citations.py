"""What a proof may cite, and the lines of a claim's argument, each of which is a claim itself."""

from collections.abc import Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from .errors import Json, Rejected, field, require, typed
from .kernel.tree import Node
from .statement import Statement, definitions_in

Claims = Mapping[str, Json]  # by ID


def auxiliary_in(certificate: Json) -> list[Json]:
    """The claims that are there only to be cited."""
    return field(certificate, "auxiliary", list, []) if certificate["version"] >= 3 else []


def cites_in(record: Json, version: int) -> list[str]:
    cites = field(record, "cites", list, []) if version >= 3 else []
    return [typed(name, str, "a cited ID") for name in cites]


def lines_in(claim: Json, version: int) -> list[Json]:
    return field(field(claim, "argument", dict, {}), "lines", list, []) if version >= 3 else []


def citing(statement: Statement, record: Json, claims: Claims, version: int) -> Statement:
    """With all that the record cites. Each of those is checked in its own turn."""
    cited = []
    for name in cites_in(record, version):
        require(name in claims, f"it cites {name!a}, which is not in the certificate")
        other = Statement.of(claims[name], version)
        is_proved = field(claims[name], "status", str) == "proved"
        require(is_proved and not other.exists, f"it cites {name!a}, which is not proved for all")
        require(other.family == statement.family, f"it cites {name!a}, of another family")
        cited.append(other)
    return replace(statement, cited=tuple(cited))


def line_statement(claim: Json, line: Json) -> Statement:
    """It has the claim's family and definitions. A line `within` it has its assumption too."""
    own = {
        "let": definitions_in(claim) + definitions_in(claim["argument"]),
        "assume": field(line, "assume", str, "True"),
        "statement": field(line, "statement", str),
    }
    statement = Statement.of(claim | own)
    require(not statement.exists, "a line speaks of every member, and cannot be `exists`")
    if not field(line, "within", bool, False):
        return statement
    return replace(statement, assume=Node("and", (Statement.of(claim).assume, statement.assume)))


def require_no_circle(claims: Claims, version: int) -> None:
    """What a line cites counts as cited by its claim."""
    graph = {
        name: [
            x for record in (claim, *lines_in(claim, version)) for x in cites_in(record, version)
        ]
        for name, claim in claims.items()
    }
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        raise Rejected(f"circular citations among the claims {error.args[1]!a}") from None
