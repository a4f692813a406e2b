"""The table of a `best` lemma. Its first row at each n names a class, by its counts and marks."""

from ..errors import Rejected, require
from ..kernel.terms import round_down
from ..kernel.values import Value
from . import symmetry
from .classes import DesignClass
from .codes import Point
from .members import Marks
from .obligations import Marking, markings
from .tables import WRONG_CELL, Table, integers_cell, number_cell


def best_class(table: Table, design: DesignClass) -> DesignClass:
    """The one that the table names at this design's n."""
    marking = Marking(design.columns, design.marks, any_basis=not design.by_induction)
    width = len(marking.unknowns)
    row = table.rows({"n": design.n}, width + len(mark_cells(design)))[0]
    counts = [number_cell(cell) for cell in row[:width]]
    return marking._replace(marks=_marks(row[width:], design)).at(counts)


def is_rival(best: DesignClass, design: DesignClass) -> bool:
    """Whether it is a design of the same family and n."""
    return (
        all(0 <= count == round_down(count) for count in best.counts)
        and best.n == design.n
        and best.marks in symmetry.all_marks(design.fraction, design.halved)
        and best.is_design()
    )


def mark_cells(design: DesignClass) -> tuple[Value, ...]:
    """The cells that follow the counts in a row that names this class."""
    marks = design.marks
    if design.by_induction:
        return (marks.branch_value(),)
    return marks.branch or "none", marks.dropped or "none", marks.twins


def _marks(cells: tuple[Value, ...], design: DesignClass) -> Marks:
    if design.by_induction:
        (branch,) = cells
        every = [x.marks for x in markings(design.fraction, "both", any_basis=False)]
        found = [x for x in every if type(branch) in (int, str) and x.branch_value() == branch]
        require(found, WRONG_CELL)
        return found[0]
    branch, dropped, twins = cells
    if not isinstance(twins, bool):
        raise Rejected(WRONG_CELL)
    return Marks(_point(branch, design.columns), _point(dropped, design.columns), twins)


def _point(cell: Value, columns: int) -> Point | None:
    return None if cell == "none" else integers_cell(cell, columns)
