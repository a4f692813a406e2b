"""Table 2 recomputed, and the best figures for each number of factors."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from qfverify.checker.kernel.evaluate import evaluate, truth
from qfverify.checker.kernel.tree import Node
from qfverify.checker.kernel.values import number
from qfverify.checker.rules.frontier import SIZES
from qfverify.checker.theory import bounds
from qfverify.checker.theory.classes import DesignClass, class_of
from qfverify.checker.theory.lemmas import Theory
from qfverify.checker.theory.members import ADDED_COLUMNS, Member, drops_a_column
from qfverify.checker.theory.regular import regular_figures
from qfverify.claims.certificate import FrontierFigures
from qfverify.language.printer import plain_text
from qfverify.language.trees import conjuncts, named
from qfverify.report.content import paper
from qfverify.report.content.finding import Finding
from qfverify.report.content.reasons import UNKNOWN
from qfverify.report.content.witness import pattern_text
from qfverify.report.content.wording import decimal, exact

HEADINGS = ("Factors", "Criteria", "v", "Wordlength pattern", "R", "pr", "Regular R", "Regular pr")
SIZE_HEADINGS = (
    {
        "factors": "Factors",
        "regular_resolution": "Regular R",
        "resolution": "Paper R",
        "frontier": "Best known R",
        "frontier_bound": "Bound on R",
    },
    {
        "factors": "Factors",
        "regular_projectivity": "Regular pr",
        "projectivity": "Paper pr",
        "projectivity_bound": "Bound on pr",
    },
)
TWO_COLUMN_SIZES = range(7, 27)
CRITERIA = {"max_resolution": "r", "min_aberration": "a", "max_projectivity": "p"}
FIGURES = ("resolution", "projectivity", "regular_resolution", "regular_projectivity")


@dataclass(frozen=True)
class Cell:
    """The recomputed value, and the printed one if it differs."""

    value: str
    printed: str = ""


@dataclass(frozen=True)
class Size:
    """The best resolution and projectivity with this many factors. None is not known here."""

    factors: int
    regular_resolution: Fraction
    resolution: Fraction | None
    frontier: Fraction | None
    frontier_bound: Fraction | None
    regular_projectivity: Fraction
    projectivity: Fraction | None
    projectivity_bound: Fraction | None


def table_two(findings: Iterable[Finding]) -> list[tuple[Finding, list[Cell]]]:
    """A row for each of the paper's claims about Table 2. Each conjunct is a printed cell."""
    rows = []
    for finding in findings:
        if finding.claim.id.startswith("table-2-") and not finding.claim.corrects:
            with suppress(*UNKNOWN):
                rows.append((finding, _cells(finding)))
    return rows


def sizes(known: Theory, frontier: list[FrontierFigures]) -> list[Size]:
    stored = {figures.factors: figures for figures in frontier}
    return [
        Size(
            m,
            exact(regular_figures(m).resolution),
            (stored[m].paper if m in stored else None)
            or _best(known, _of_this_size(m), "resolution"),
            stored[m].best if m in stored else None,
            stored[m].upper_bound if m in stored else None,
            exact(regular_figures(m).projectivity),
            _best(known, _of_this_size(m), "projectivity"),
            exact(bounds.projectivity(m)),
        )
        for m in SIZES
    ]


def two_column_sizes(known: Theory, fraction: int) -> list[Size]:
    """None unless the invariants give the best resolution of every size."""
    from qfverify.search.regular import minimum_aberration

    rows = []
    for m in TWO_COLUMN_SIZES:
        design = _of_this_size(m, fraction)
        resolution = _best(known, design, "resolution")
        if resolution is None:
            return []
        _, regular = minimum_aberration(m, fraction.bit_length() - 1)
        figures = (Fraction(regular.projectivity), _best(known, design, "projectivity"), None)
        rows.append(Size(m, regular.resolution, resolution, None, None, *figures))
    return rows


def size_tables(rows: list[Size]) -> list[tuple[list[str], list[list[str]]]]:
    """The headings and cells of one table for each figure, since no one design is best in both."""
    tables = []
    for headings in SIZE_HEADINGS:
        kept = [key for key in headings if any(getattr(row, key) for row in rows)]
        cells = [[decimal(x) if (x := getattr(row, key)) else "" for key in kept] for row in rows]
        tables.append(([headings[key] for key in kept], cells))
    return tables if rows else []


def _cells(finding: Finding) -> list[Cell]:
    statement, v = finding.statement, finding.claim.v
    column = int(finding.assumption.args[1].value) if finding.assumption else None
    member = Member((v,), column)
    [scope] = statement.family.scopes_at(finding.known, member)
    own = finding.known.figures(class_of(member))

    def about(*names: str) -> list[Node]:
        parts = conjuncts(statement.conclusion)
        return [part for part in parts if (part.args[0] if part.args else part).name in names]

    def cell(parts: list[Node], value: str, printed: str) -> Cell:
        return Cell(value, "" if all(truth(part, scope) for part in parts) else printed)

    def figure(name: str) -> Cell:
        if not (parts := about(name)):
            return Cell("")
        return cell(
            parts, decimal(number(evaluate(named(name), scope))), plain_text(parts[0].args[1])
        )

    criteria = about(*CRITERIA)
    met = ", ".join(CRITERIA[part.name] for part in criteria if truth(part, scope))
    terms = [(exact(part.args[0].args[0].value), exact(part.args[1].value)) for part in about("A")]
    return [
        figure("factors"),
        cell(criteria, met or "none", ", ".join(CRITERIA[part.name] for part in criteria)),
        Cell(f"[{''.join(map(str, v))}]{'' if column is None else 'f' if column == 1 else 'l'}"),
        cell(about("A", "words"), pattern_text(own.pattern), pattern_text(terms)),
        *map(figure, FIGURES),
    ]


def _of_this_size(m: int, fraction: int = paper.FRACTION) -> DesignClass:
    c, drops = ADDED_COLUMNS[fraction], drops_a_column(fraction)
    columns = m + drops
    entries = (1,) * ((columns + 1) // 2 - c)
    return class_of(Member((entries,) * c, 1 if columns % 2 else None, 3 if drops else None))


def _best(known: Theory, any_of_its_size: DesignClass, criterion: str) -> Fraction | None:
    with suppress(*UNKNOWN):
        return exact(getattr(known.optimum(any_of_its_size, criterion), criterion))
    return None
