"""What the names of the claim language mean, for readers who have only the report."""

from collections.abc import Iterable

from qfverify.checker.kernel.tree import Node
from qfverify.checker.theory.names import TABLE, Name
from qfverify.language.trees import named, variable


def glossary(used: Iterable[Name]) -> list[tuple[list[Node], str]]:
    """These rows of the table of names, in its order. Those of one meaning stand together."""
    meanings = {(row.text, row.meaning) for row in used}
    terms: dict[str, list[Node]] = {}
    for row in TABLE:
        if (row.text, row.meaning) in meanings:
            meanings.remove((row.text, row.meaning))  # a name may have a row for each fraction
            term = named(row.text, *map(variable, row.parameters))
            terms.setdefault(row.meaning, []).append(term)
    return [(group, meaning) for meaning, group in terms.items()]
