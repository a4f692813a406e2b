"""What the proof of a claim about two added columns takes from the certificate: its trees, and the
lemmas on the best designs. Each stands in a Coq module of its own, before the theorems."""

from dataclasses import dataclass, field

from qfverify.checker.errors import Json
from qfverify.checker.statement import Statement
from qfverify.checker.theory.members import HALVED, drops_a_column
from qfverify.checker.theory.names import OF_A_BASIS
from qfverify.checker.theory.obligations import markings
from qfverify.coq.trees import table_of, trees_of

BETTER = {
    "resolution": "more_resolution",
    "aberration": "less_aberration",
    "projectivity": "more_projectivity",
}
FRACTIONS = {8: "eighth", 16: "sixteenth"}


@dataclass(frozen=True)
class Support:
    """No name of a claim has a prime, so the module's name has one."""

    module: str
    title: str
    body: str = field(repr=False)
    is_lemma: bool = False

    def code(self) -> str:
        return f"Module {self.module}.\nImport Sixteenths.\n{self.body}\nEnd {self.module}.\n"


class Supports:
    """Those of one certificate. Each lemma is written once, however many claims use it."""

    def __init__(self, certificate: Json) -> None:
        self._version = certificate["version"]
        self._offered = {lemma["name"]: lemma for lemma in certificate.get("lemmas", [])}
        self._lemmas: dict[str, Support] = {}
        self._claims = 0

    def trees(self, statement: Statement, proof: Json) -> Support:
        family = statement.family
        every = markings(family.fraction, family.name, any_basis=in_any_basis(statement))
        self._claims += 1
        body = f"Definition trees : proofs :=\n{trees_of(every, proof)}."
        return Support(f"Proof'{self._claims}", "its proof", body)

    def lemmas(self, statement: Statement) -> list[Support]:
        criteria = sorted({row.criterion for row in statement.names if row.criterion})
        fraction = statement.family.fraction
        halves = HALVED[statement.family.name]
        every = [(_name(fraction, halved, x), halved, x) for halved in halves for x in criteria]
        return [
            self._lemma(name, fraction, halved, x)
            for name, halved, x in every
            if name in self._offered
        ]

    def _lemma(self, name: str, fraction: int, halved: bool, criterion: str) -> Support:
        if name not in self._lemmas:
            lemma = self._offered[name]
            every = markings(fraction, "half" if halved else "full", any_basis=True)
            flags = f"{halved} {drops_a_column(fraction)}".lower()
            body = (
                f"Definition table := {table_of(lemma, every[0], self._version)}.\n"
                f"Definition trees : proofs :=\n{trees_of(every, lemma['proof'])}.\n"
                f"Lemma holds : optimum {flags} {BETTER[criterion]} table.\n"
                "Proof. by_table trees. Qed."
            )
            module = name.capitalize().replace(" ", "'")
            self._lemmas[name] = Support(module, f"the lemma `{name}`", body, is_lemma=True)
        return self._lemmas[name]


def in_any_basis(statement: Statement) -> bool:
    """Whether its obligations are those of one class for each orbit."""
    return all(row.reads not in OF_A_BASIS for row in statement.names)


def _name(fraction: int, halved: bool, criterion: str) -> str:
    return f"{FRACTIONS[fraction]} {'half' if halved else 'full'} best {criterion}"
