"""An optimum as a journal prints it: a row for each n = first + period*t, with a best design."""

from collections.abc import Sequence
from itertools import groupby

from qfverify.checker.kernel.tree import TRUE, Node
from qfverify.claims.formulas.best import TheoremRow, conditions_of
from qfverify.language.printer import Latex, plain_text
from qfverify.language.trees import FALSE, compared, conjuncts, is_condition
from qfverify.prover.optimum import N, OptimumRow
from qfverify.report.text import WIDTH

FAMILIES = {"full": "whole designs", "half": "halves"}
GAP = "   "


def theorem_json(rows: Sequence[TheoremRow]) -> list[dict[str, object]]:
    """A row names its family where there are two."""
    records = []
    for family, piece, design, status in rows:
        record: dict[str, object] = {"n": plain_text(piece.size), "value": plain_text(piece.value)}
        if design:
            record["design"] = {x.name: plain_text(value) for x, value in _settings(design)}
        record |= {"status": status} if status else {}
        records.append(record | ({"family": family} if _has_both(rows) else {}))
    return records


def theorem_lines(rows: Sequence[TheoremRow]) -> list[str]:
    """Where they do not fit side by side, each design stands under its value."""
    heading = ["n", "condition" if is_condition(rows[0].piece.value) else "value"]
    third = "status" if rows[0].status else "a design that attains it" * bool(rows[0].design)
    table = [[*heading, third]]
    notes: dict[int, str] = {}
    for (family, is_periodic), group in groupby(rows, key=_part):
        if note := _note(rows, family, is_periodic):
            notes[len(table)] = note
        for _, piece, design, status in group:
            beside = status or _design_text(design)
            table.append([plain_text(piece.size), plain_text(piece.value), beside])
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    fits = 2 + sum(widths) + 2 * len(GAP) <= WIDTH
    lines = []
    for place, (size, value, attained) in enumerate(table):
        lines += [notes[place]] if place in notes else []
        start = f"  {size:<{widths[0]}}{GAP}"
        if fits:
            lines.append(f"{start}{value:<{widths[1]}}{GAP}{attained}".rstrip())
        elif place:
            lines += _continued(start, value, " and ")
            lines += _continued(" " * (len(start) + 2), attained, ", ") if attained else []
        else:
            lines.append(start + value + f", and under it {attained}" * bool(attained))
    return lines


def theorem_latex(subject: Node, rows: Sequence[TheoremRow]) -> list[list[str]]:
    """Lines for `aligned`."""
    latex = Latex()
    lines: list[list[str]] = []
    for family, group in groupby(rows, key=lambda row: row.family):
        own = list(group)
        if _has_both(rows):
            lines.append(latex.passage((f"Among {FAMILIES[family]}:",)))
        branches = [(compared(N, "==", row.piece.size), row.piece.value) for row in own]
        stacked = not is_condition(subject) and latex.by_cases(subject, branches)
        apart = [(compared(subject, "==", value), " if ", when) for when, value in branches]
        lines += [[stacked]] if stacked else map(latex.passage, apart)
        for (when, _), row in zip(branches, own, strict=True):
            if row.design and not row.status:
                parts = [x for part in conditions_of(row.design) for x in (", ", part)]
                lines.append(latex.passage(("attained at ", when, " by ", *parts[1:])))
    if found := [row.piece.size for row in rows if row.status == "found"]:
        sizes = [x for size in found for x in (", ", size)]
        lines.append(latex.passage(("found, but not proved best, at ", N, " = ", *sizes[1:])))
    if any(row.piece.period for row in rows):
        lines.append([r"\text{with } t = 0, 1, 2, \dots"])
    return lines


def _has_both(rows: Sequence[TheoremRow]) -> bool:
    return len({row.family for row in rows}) > 1


def _part(row: TheoremRow) -> tuple[str, bool]:
    return row.family, bool(row.piece.period)


def _note(rows: Sequence[TheoremRow], family: str, is_periodic: bool) -> str:
    if not is_periodic and (family, True) in map(_part, rows):
        return "Exceptions:"
    return f"Among {FAMILIES[family]}:" if _has_both(rows) else ""


def _settings(design: OptimumRow) -> list[tuple[Node, Node]]:
    """Each name that gives the design, with its value."""
    settings = []
    for part in (x for condition in conditions_of(design) for x in conjuncts(condition)):
        if part.op == "compare":
            settings.append((part.args[0], part.args[1]))
        else:
            settings.append((part.args[0], FALSE) if part.op == "not" else (part, TRUE))
    return settings


def _design_text(design: OptimumRow | None) -> str:
    return design_text(conditions_of(design)) if design else ""


def design_text(conditions: Sequence[Node]) -> str:
    sides = (part.args if part.symbols == ("==",) else (part,) for part in conditions)
    return ", ".join(" = ".join(map(plain_text, pair)) for pair in sides)


def _continued(start: str, text: str, joint: str) -> list[str]:
    """Lines that break only at a joint."""
    first, *rest = text.split(joint)
    lines = [start + first]
    for part in rest:
        if len(lines[-1] + joint + part) < WIDTH or not part[0].isalpha():
            lines[-1] += joint + part
        else:
            lines[-1] += joint.rstrip()
            lines.append(" " * len(start) + part)
    return lines
