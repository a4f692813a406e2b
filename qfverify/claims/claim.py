"""A claim as a claim file states it."""

from dataclasses import dataclass, fields
from functools import cached_property

from qfverify.checker.errors import Json
from qfverify.checker.kernel.tree import TRUE, VERSION
from qfverify.checker.statement import Statement
from qfverify.language.printer import definition_text, plain_text
from qfverify.language.trees import definitions_in

# The statuses that meet each expectation.
EXPECTED = {
    "holds": ("proved", "checked"),
    "proved": ("proved",),
    "refuted": ("refuted",),
    "vacuous": ("vacuous",),
}
# Who is misled by an erratum: nobody but in an `edge` case, the reader of a `proof` or other
# argument, or whoever uses a `figure`. What fails by a `convention` or a `reading` is no erratum.
IMPACTS = ("edge", "proof", "figure", "convention", "reading")


@dataclass(frozen=True, kw_only=True)
class Claim:
    id: str
    place: str = ""
    title: str = ""
    family: str = "full"
    fraction: int = 4
    v: tuple[int, ...] = ()
    let: tuple[str, ...] = ()
    assume: str = ""
    statement: str
    reading: str = ""
    note: str = ""
    depends: tuple[str, ...] = ()
    corrects: str = ""
    rereads: str = ""
    expect: str = "holds"
    impact: str = ""
    cause: str = ""
    version: int = VERSION  # of the language; only a stored certificate can have an earlier one

    @classmethod
    def stating(cls, statement: Statement, id: str, title: str = "") -> "Claim":
        """With its trees in the plain form."""
        uses = definitions_in(statement.assume, statement.written)
        return cls(
            id=id,
            title=title,
            family=statement.family.name,
            fraction=statement.family.fraction,
            let=tuple(definition_text(use.name, use.symbols, use.args[-1]) for use in uses),
            assume="" if statement.assume == TRUE else plain_text(statement.assume),
            statement=plain_text(statement.written),
        )

    def record(self) -> dict[str, Json]:
        """The keys that are set, as a certificate holds them."""
        keys = {field.name: getattr(self, field.name) for field in fields(self)}
        del keys["version"]
        if self.fraction == Claim.fraction:
            del keys["fraction"]
        return {key: list(x) if isinstance(x, tuple) else x for key, x in keys.items() if x}

    @cached_property
    def parsed(self) -> Statement:
        return Statement.of(self.record(), self.version)
