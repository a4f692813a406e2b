"""Claims.v: a theorem for each settled claim, and an example of each assumption."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, groupby

from qfverify.checker.errors import Json
from qfverify.checker.statement import Statement
from qfverify.checker.theory.members import Member
from qfverify.coq.phrases import LOOSEST, TRUE, Text, Unexportable, all_of, negated
from qfverify.coq.translation import Translator, bindings, words_in
from qfverify.language.printer import plain_text

WIDTH = 100
UNSETTLED = ("checked", "undecided")
NO_AXIOMS = "Closed under the global context"
HEADER = """\
(* One theorem for each claim of a certificate, translated mechanically from the text above it.
   Every word that is not Coq's own is defined in Definitions.v. *)
From QF Require Import Definitions.
From QF Require Tactics.
"""
EVERYWHERE = "Proof. Tactics.in_every_case. Qed."
AT_SOME_SMALL_MEMBER = "Proof. Tactics.at_some_small_member. Qed."
# For each family: its variables, and what they must satisfy.
DOMAINS = {
    "subsets": ("(v : list Z4) (e : list bool)", ["v <> []", "length e = (2 * length v)%nat"]),
    "step": ("(last : Z4) (v : list Z4) (e : list bool)", ["length e = (2 * length v)%nat"]),
    "blocks": ("(last : Z4) (v u : list Z4)", ["length u = length v"]),
}
KEYWORDS = words_in(
    "as at by cofix else end exists exists2 fix for forall fun if in let match mod return then "
    "using where with IF Prop SProp Set Type Axiom CoFixpoint Definition Fixpoint Hypothesis "
    "Parameter Theorem Variable Example Proof Qed Eval Inline all_claims tt"
)


@dataclass(frozen=True)
class Proposition:
    """If Coq proves the `opposite`, then the checker was wrong."""

    statement: str
    proof: str
    opposite: "Proposition | None" = None

    def code(self, kind: str, name: str) -> str:
        return f"{kind} {name} :\n{self.statement}.\n{self.proof}\n"


@dataclass(frozen=True)
class Theorem:
    """The `example` shows that the assumption can be met."""

    id: str
    name: str
    example_name: str
    comment: str
    claim: Proposition
    example: Proposition | None

    def parts(self) -> list[tuple[str, Proposition]]:
        example = [(self.example_name, self.example)] if self.example else []
        return [(self.name, self.claim), *example]

    def code(self) -> str:
        example = self.example.code("Example", self.example_name) if self.example else ""
        return self.comment + self.claim.code("Theorem", self.name) + example


def theorems_of(certificate: Json) -> tuple[list[Theorem], dict[str, str]]:
    """The theorems of a certificate that the checker accepts, and by ID why a claim has none."""
    translated = {}
    left_out = {}
    for claim in certificate["claims"]:
        statement = Statement.of(claim, certificate["version"])
        try:
            translated[claim["id"]] = (_comment(claim, statement), *_propositions(claim, statement))
        except Unexportable as reason:
            left_out[claim["id"]] = str(reason)
    # A theorem's name must not hide a word that a later statement or proof uses.
    texts = [p.statement + p.proof for _, *both in translated.values() for p in both if p]
    taken = KEYWORDS | words_in(" ".join(texts))
    names = {id: _fresh(id, taken) for id in translated}
    theorems = [
        Theorem(id, names[id], _fresh(f"{names[id]}_example", taken), *parts)
        for id, parts in translated.items()
    ]
    return theorems, left_out


def claims_file(theorems: Sequence[Theorem], left_out: dict[str, str]) -> str:
    notes = [_commented([f"No theorem for {id}: {why}."]) for id, why in left_out.items()]
    return "\n".join([HEADER, *(theorem.code() for theorem in theorems), *notes])


def assumptions_file(theorems: Sequence[Theorem]) -> str:
    names = [f"Claims.{name}" for theorem in theorems for name, _ in theorem.parts()]
    return (
        f'(* Prints "{NO_AXIOMS}" if no theorem rests on an axiom. *)\n'
        f"From QF Require Claims.\n{assumptions_query(names)}"
    )


def assumptions_query(names: Sequence[str]) -> str:
    """One question for all theorems: asked singly, each would walk through the whole library."""
    uses = "".join(f"  let _ := {name} in\n" for name in names)
    return f"Definition all_claims :=\n{uses}  tt.\nPrint Assumptions all_claims.\n"


def _propositions(claim: Json, statement: Statement) -> tuple[Proposition, Proposition | None]:
    family = statement.family
    status = claim["status"]
    if status in UNSETTLED:
        raise Unexportable(f"it is only recorded as {status}")
    if family.fraction != 4:
        raise Unexportable("the definitions in Coq are those of quarter fractions")
    translator = Translator(family.name, len(family.v or ()))
    assumed = translator.truth(statement.assume)

    def throughout(text: str, exception: list[Text]) -> Proposition:
        """It is contradicted by any small design that is an exception."""
        search = Proposition(_quantified("exists", statement, exception), AT_SOME_SMALL_MEMBER)
        return Proposition(text, EVERYWHERE, search)

    def at(key: str, text: str, shown: list[Text]) -> Proposition:
        """It is contradicted if the design under this key does not show what it should."""
        proof = _proof_at(family.name, family.read_member(claim[key]))
        denial = Proposition(_quantified("exists", statement, [negated(all_of(shown))]), proof)
        # A witness of blocks stands for several runs, and need not show it at each.
        return Proposition(text, proof, None if family.name == "blocks" else denial)

    if status == "vacuous":
        text = _quantified("forall", statement, [assumed.false])
        return throughout(text, [assumed.not_false]), None
    stated = translator.truth(statement.written.args[0] if statement.exists else statement.written)
    # Where a part has no value, neither the theorem nor its negation may gain by that.
    proved = status == "proved"
    conclusion = stated.yes if proved else stated.not_false
    holds_throughout = proved != statement.exists
    premise = assumed.not_false if holds_throughout else assumed.yes
    parts = [conclusion] if premise == TRUE else [premise, conclusion]
    text = _quantified("exists" if statement.exists else "forall", statement, parts)
    text = text if proved else f"  ~ ({text.lstrip()})"
    deciding = [*parts[:-1], conclusion if statement.exists else negated(conclusion)]
    if not holds_throughout:
        return at("witness", text, deciding), None
    example = at("example", _quantified("exists", statement, [assumed.yes]), [assumed.yes])
    return throughout(text, deciding), example


def _quantified(quantifier: str, statement: Statement, parts: list[Text]) -> str:
    family = statement.family
    variables, domain = DOMAINS.get(family.name, ("v c", [f"member {family.name.title()} v c"]))
    domain = [*domain, f"v = {_vector(family.v)}"] if family.v else domain
    link = " ->" if quantifier == "forall" else " /\\"
    # Coq would take a bare `if` for a choice between propositions.
    *premises, conclusion = (f"is_true ({x.code})" if x.level == LOOSEST else x.code for x in parts)
    lines = [
        f"{quantifier} {variables}, " + " ".join(condition + link for condition in domain),
        *bindings(family.name, " ".join(part.code for part in parts)),
        *(line + link for line in premises),
        conclusion,
    ]
    return "\n".join(_wrapped(line, "  ", "    ") for line in lines)


def _proof_at(family: str, member: Member) -> str:
    v = member.v
    if family in ("subsets", "step"):
        pairs = len(v) - (family == "step")
        chosen = set(member.columns or ())
        second = "[{}]".format("; ".join(str(c + 3 in chosen).lower() for c in range(2 * pairs)))
        second = f"({second} : list bool)"
    else:
        column = member.branch_column
        second = f"(Some (Z.to_nat {column}))" if column else "(@None nat)"
    if family == "step":
        tactic = f"at_step z{v[-1]} ({_vector(v[:-1])} : list Z4) {second}"
    elif family == "blocks":
        tactic = f"at_some_run z{v[-1]} ({_vector(v[:-1])} : list Z4)"
    else:
        tactic = f"at_member ({_vector(v)}) {second}"
    return _wrapped(f"Proof. Tactics.{tactic}. Qed.", "", "  ")


def _vector(v: Sequence[int]) -> str:
    if len(v) <= 20:
        return "[{}]".format("; ".join(f"z{z}" for z in v))
    return " ++ ".join(f"repeat z{z} (Z.to_nat {len(list(run))})" for z, run in groupby(v))


def _comment(claim: Json, statement: Statement) -> str:
    assumed = [] if statement.assume.value is True else [f"assume: {plain_text(statement.assume)}"]
    heading = f"{claim['id']}: {claim['status']}"
    return _commented(
        [
            heading,
            *(f"let: {x}" for x in statement.let),
            *assumed,
            f"statement: {plain_text(statement.written)}",
        ]
    )


def _commented(lines: list[str]) -> str:
    """Users' text cannot end the comment, nor open a comment or a string within it."""
    plain = (" ".join(line.split()).encode("unicode_escape").decode() for line in lines)
    safe = (line.replace('"', "'").replace("(*", "( *").replace("*)", "* )") for line in plain)
    return "(* " + "\n".join(_wrapped(line, "   ", "     ") for line in safe).lstrip() + " *)\n"


def _wrapped(line: str, first: str, later: str) -> str:
    return textwrap.fill(
        line,
        WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _fresh(id: str, taken: set[str]) -> str:
    """The ID with `_` for all that is no letter or digit, and numbered if that name is taken."""
    stem = re.sub(r"[^A-Za-z0-9]", "_", id)
    stem = stem if stem[:1].isalpha() else f"claim_{stem}"
    candidates = (stem if i == 1 else f"{stem}_{i}" for i in count(1))
    name = next(name for name in candidates if name not in taken)
    taken.add(name)
    return name
