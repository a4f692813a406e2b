"""`conjecture`, `derive`, `list_designs` and `verify` for Python, and what they return."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from inspect import signature
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NoReturn

from qfverify.checker.kernel.tree import Node
from qfverify.claims.conjecture import conjecture_claim, search_function
from qfverify.claims.formulas import deriving
from qfverify.claims.listing import Listing
from qfverify.claims.loading import load_claims, paper_claims, select
from qfverify.claims.stating import designs_of, question, reader_of
from qfverify.claims.suite import MAX_SEED, Run, run_claims
from qfverify.claims.verdict import Status, Verdict
from qfverify.designs.arguments import MAX_N, flag, integer
from qfverify.designs.design import Design, member_design
from qfverify.effort import LARGEST_N, effort_for
from qfverify.errors import InputError, InputTypeError, brief
from qfverify.evidence.draws import DRAWN_N
from qfverify.files import path_of
from qfverify.language.printer import plain_text
from qfverify.report.content.wording import counted, member_text
from qfverify.terminal.conjecture import conjecture_text, scope_text
from qfverify.terminal.formula import case_texts, formula_latex, formula_text
from qfverify.terminal.notebook import result_html, verdicts_html
from qfverify.terminal.summary import summary

if TYPE_CHECKING:
    import sympy


class Result:
    """What became of one claim. `print` it for the full account."""

    def __init__(self, verdict: Verdict, run: Run | None) -> None:
        if not (isinstance(verdict, Verdict) and isinstance(run, Run | None)):
            raise InputTypeError("a Result is made by conjecture or verify")
        self._verdict, self._run = verdict, run

    @property
    def id(self) -> str:
        return self._verdict.claim.id

    @property
    def status(self) -> Status:
        return self._verdict.status

    @property
    def statement(self) -> str:
        """As it was read, in the claim language."""
        return self._verdict.claim.statement

    @property
    def witness(self) -> Design | None:
        """The design at which a refuted claim fails, or that proves `exists(...)`."""
        member = self._verdict.witness
        return member_design(member) if member else None

    @property
    def least(self) -> bool:
        """Whether there is a witness, and it is established that none has a smaller n."""
        return bool(self._verdict.evidence.least)

    @property
    def scope(self) -> str:
        """Exactly what was established."""
        return scope_text(self._verdict)

    @property
    def obstacle(self) -> str | None:
        """Why a claim that is `checked` or `undecided` has no proof."""
        return self._verdict.evidence.obstacle or None

    @property
    def holds_when(self) -> str | None:
        """Exactly where a refuted statement does hold, if a short condition for that is proved."""
        return plain_text(self._when) if self._when else None

    @cached_property
    def _when(self) -> Node | None:
        is_refuted = self._run is not None and self.status == "refuted"
        return deriving.holds_when(self._verdict.claim) if is_refuted else None

    def write(self, folder: str | PathLike[str]) -> list[Path]:
        """Write the certificate and reports of the run that gave this result."""
        if self._run is None:
            raise InputError("a Python function has no certificate; state the conjecture as text")
        return Verification(self._run).write(folder)

    def __bool__(self) -> NoReturn:
        raise TypeError('a Result is neither true nor false; test `result.status == "proved"`')

    def __repr__(self) -> str:
        member = self._verdict.witness
        return f"<Result: {self.status}{f' at {member_text(member)}' if member else ''}>"

    def __str__(self) -> str:
        if self._run is None:
            return conjecture_text(self._verdict)
        family = self._verdict.claim.parsed.family
        if family.of_designs and not family.v:
            return conjecture_text(self._verdict, self._run.certificate, self._when)
        return summary(replace(self._run.certificate, verdicts=[self._verdict]), [])

    def _repr_html_(self) -> str:
        witness = self.witness._repr_html_() if self.witness else ""
        return result_html(self._verdict, self._run is not None, self._when) + witness


class Formula:
    """What `derive` found. `print` it for the full account."""

    def __init__(self, found: deriving.Derivation) -> None:
        if not isinstance(found, deriving.Derivation):
            raise InputTypeError("a Formula is made by derive")
        self._found = found

    @property
    def status(self) -> Status:
        return self._found.status

    @property
    def cases(self) -> list[tuple[str, str]]:
        """Each condition and the value there, in the claim language. Exactly one applies."""
        return case_texts(self._found)

    @property
    def latex(self) -> str:
        """The formula and the designs that it holds for, to go between `\\[` and `\\]`."""
        return formula_latex(self._found)

    def to_sympy(self) -> "sympy.Basic":
        """The `cases` as a SymPy expression in integer symbols. It holds under the assumption.

        >>> derive("projectivity", assume="f2 > 0").to_sympy()
        2*f1 + 2*f3 + 1
        """
        from qfverify.terminal.symbolic import formula_sympy

        if not self._found.cases:
            raise InputError("there is no formula, and so no SymPy expression")
        return formula_sympy(self._found)

    def write(self, folder: str | PathLike[str]) -> list[Path]:
        """Write the certificate of the formula, and its reports."""
        if self._found.run is None:
            raise InputError("there is no formula, and so no certificate")
        return Verification(self._found.run).write(folder)

    def __repr__(self) -> str:
        return f"<Formula: {self.status}, {counted(len(self.cases), 'case')}>"

    def __str__(self) -> str:
        return formula_text(self._found)

    def _repr_latex_(self) -> str | None:
        return rf"$$\mbox{{{self.status}: }} {self.latex}$$" if self.cases else None


class Verification(Mapping[str, Result]):
    """The result of each claim, by its ID. `print` it for the summary that `verify` gives."""

    def __init__(self, run: Run) -> None:
        if not isinstance(run, Run):
            raise InputTypeError("a Verification is made by verify")
        self._run = run
        self._results = {verdict.claim.id: Result(verdict, run) for verdict in run.verdicts}

    @property
    def as_expected(self) -> bool:
        """Whether every claim ended as its file expects. A confirmed erratum does."""
        return not self._run.unexpected

    def write(self, folder: str | PathLike[str]) -> list[Path]:
        """Write the certificate and the reports, and give their paths."""
        from qfverify.report.folder import write_folder

        return write_folder(self._run.certificate, path_of(folder, "the folder"))

    def __getitem__(self, claim_id: str) -> Result:
        return self._results[claim_id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __bool__(self) -> NoReturn:
        raise TypeError("a Verification is neither true nor false; test its `as_expected`")

    def __repr__(self) -> str:
        statuses = sorted(result.status for result in self.values())
        counts = (f"{statuses.count(status)} {status}" for status in dict.fromkeys(statuses))
        return f"<Verification: {', '.join(counts)}>"

    def __str__(self) -> str:
        return summary(self._run.certificate, self._run.unexpected)

    def _repr_html_(self) -> str:
        return verdicts_html(self._run.verdicts)


def conjecture(
    statement: str | Callable[[Design], object],
    *,
    assume: str | Callable[[Design], object] | None = None,
    family: Literal["full", "half", "both"] = "full",
    fraction: int = 4,
    max_n: int | None = None,
    search_n: int | None = None,
    seed: int = 0,
    let: Sequence[str] = (),
) -> Result:
    """Prove a statement for every design of a family, or find its smallest counterexample.

    Every design up to n = `max_n` is tried first. A function of a design, in place of either
    text, is then searched up to n = `search_n` (300 by default), and is never `proved`.
    `let` lists definitions, such as "p = f1 + f3", that the texts may use.

    >>> conjecture("projectivity == 2*(f1 + f3) + 1", assume="f2 > 0")
    <Result: proved>
    >>> conjecture(lambda design: design.regular)
    <Result: refuted at v = (1, 1)>
    """
    assume = "" if assume is None else assume
    _check_statement(statement, "the statement")
    _check_statement(assume, "assume")
    max_n = effort_for(fraction).statement_n if max_n is None else max_n
    max_n = None if max_n is None else integer(max_n, "max_n", 1, LARGEST_N)
    seed = integer(seed, "seed", 0, MAX_SEED)
    if isinstance(statement, str) and isinstance(assume, str):
        if search_n is not None:
            raise InputError("search_n is for a Python function; text is decided for every n")
        claim = conjecture_claim(statement, [assume], family, fraction, _definitions(let))
        run = run_claims([claim], max_n=max_n, seed=seed)
        return Result(run.verdicts[0], run)
    reach = DRAWN_N if search_n is None else integer(search_n, "search_n", 1, MAX_N)
    verdict = search_function(
        statement,
        assume,
        family,
        fraction,
        max_n=max_n,
        search_n=reach,
        seed=seed,
        let=_definitions(let),
    )
    return Result(verdict, None)


def derive(
    expression: str,
    *,
    assume: str = "",
    family: Literal["full", "half", "both"] = "full",
    fraction: int = 4,
    let: Sequence[str] = (),
) -> Formula:
    """The formula of a figure by cases, or exactly when a condition holds, proved for every n.

    >>> derive("regular").cases
    [('f1 + f3 <= 1', 'True'), ('f1 + f3 > 1', 'False')]
    """
    for what, given in (("the expression", expression), ("assume", assume)):
        if not isinstance(given, str):
            raise InputError(f"{what} must be text, not {brief(given)}")
    reader = reader_of(designs_of(family, fraction), _definitions(let), [assume])
    return Formula(deriving.derive(question(reader, expression)))


def list_designs(
    n: int,
    *,
    fraction: int = 4,
    family: Literal["full", "half", "both"] = "full",
    assume: str = "",
    let: Sequence[str] = (),
) -> Iterator[Design]:
    """One design of each class with this n that meets the assumption, as `qfverify list` gives.

    Two designs are in one class if a change of basis, and negating points, takes one to the other.

    >>> list(list_designs(3, assume="max_resolution"))
    [<Design: 64 runs, 8 factors, v = [112]>]
    """
    if not isinstance(assume, str):
        raise InputError(f"assume must be text, not {brief(assume)}")
    reader = reader_of(designs_of(family, fraction), _definitions(let), [assume])
    return map(member_design, Listing(reader, n).members())


def verify(
    *ids: str,
    claims: str | PathLike[str] | None = None,
    fraction: int = 4,
    max_n: int | None = None,
    jobs: int | None = None,
    seed: int = 0,
    afresh: bool = False,
) -> Verification:
    """Check the paper's claims, or those of a claim file; with `ids`, only these or their groups.

    A `fraction` of 8 to 64 gives the shipped theorems on that fraction in place of the paper. With
    a claim file, it is the fraction of each claim that names none. With `afresh`, the shipped
    proofs are found again.

    >>> verify("theorem-9", max_n=3)
    <Verification: 1 proved, 1 refuted>
    """
    if not all(isinstance(name, str) for name in ids):
        raise InputError('give each ID as an argument of its own, as in verify("theorem-1")')
    max_n = None if max_n is None else integer(max_n, "max_n", 1, LARGEST_N)
    jobs = None if jobs is None else integer(jobs, "jobs", 1, 10**6)
    afresh = flag(afresh, "afresh")
    if claims is None:
        stated = paper_claims(fraction)
    else:
        fraction = fraction if isinstance(fraction, str) else integer(fraction, "fraction", 4, 64)
        stated = load_claims([path_of(claims, "claims")], fraction)
    chosen = select(stated, ids)
    whole_paper = claims is None and not ids and fraction == 4
    run = run_claims(
        chosen, max_n=max_n, jobs=jobs, seed=seed, with_frontier=whole_paper, afresh=afresh
    )
    return Verification(run)


def _definitions(let: Sequence[str]) -> list[str]:
    """One text is one definition."""
    texts = [let] if isinstance(let, str) else let
    if not isinstance(texts, Sequence) or not all(isinstance(text, str) for text in texts):
        raise InputError(f'let must list definitions, as ["p = f1 + f3"] does, not {brief(let)}')
    return list(texts)


def _check_statement(given: object, what: str) -> None:
    if isinstance(given, str):
        return
    if callable(given):
        with suppress(TypeError):
            with suppress(ValueError):  # a built-in function may not tell its parameters
                signature(given).bind("a design")
            return
    raise InputTypeError(f"{what} must be text or a function of a design, not {brief(given)}")
