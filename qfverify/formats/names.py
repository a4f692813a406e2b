"""What a column's name says about it: the habits of Minitab, JMP, Design-Expert, R and pandas."""

import re
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache

from qfverify.formats.levels import folded


class Role(Enum):
    """Each value says what such a column holds, and so why it is left out."""

    ORDER = "run numbers"
    LABEL = "run labels"
    GROUPING = "blocks or replicates"
    POINT_TYPE = "point types"
    INTERCEPT = "the intercept"
    RESPONSE = "a response"


# Matched against the name in lower case, without spaces and punctuation. The names in other
# languages are Minitab's.
_PATTERNS = {
    Role.ORDER: r"(std|standard|run|random)order|std|runs?|run(no|nr|num|number|id)"
    r"|runnoinstdorder|runnostdrp|unnamed\d+|rownames"
    r"|stdrfolge|dlaufrfolg|ordrestd|ordessai|ordenest|ordencorrida",
    Role.LABEL: r"name|pattern|id|index|no|nr|row|order|obs|observation|trial|test|exp|expno"
    r"|experiment|treatment|label|comments?|notes?|remarks?",
    Role.GROUPING: r"blocks?|blk|block(no|id|number|\d)|reps?|replicates?|replications?"
    r"|wholeplots?|blöcke|blocs?|bloques?|blocos?",
    Role.POINT_TYPE: r"cent(er|re)(pt|point)s?|(pt|point|space)type"
    r"|ztrlpunkt|punkttyp|ptcentr|typept|tipopt",
    Role.INTERCEPT: r"intercept|const|constant",
    Role.RESPONSE: r"(y|resp|responses?|results?|outcome|yield|output)\d*|ybar"
    r"|pass|passed|passfail|fail|failed|success|defects?|defective",
}
_UNIT = re.compile(
    r"[(\[<].*[)\]>]|-+|(factor|response) \d+|c\d+(-t)?|[-%]|°.?|deg ?.?|[mkµμnc]?[gmlsv]|min|sec|h"
    r"|hrs?|hours?|psi|bar|[km]?pa|rpm|ppm|units?|.{1,4}/.{1,4}|[iuf](8|16|32|64)|str|(int|float)64"
)


@lru_cache(maxsize=2**14)
def role_of(name: str) -> Role | None:
    bare = re.sub(r"[\W_]", "", re.sub(r"(?<=\w) ?[(\[].*", "", folded(name[:100])))
    return next((role for role, names in _PATTERNS.items() if re.fullmatch(names, bare)), None)


def is_unit_or_group(cell: str) -> bool:
    """Whether the cell is what stands over or under a name: `(mm)`, `Factor 1`, `C1`."""
    is_letter = len(cell) == 1 and cell.isupper()
    return not is_letter and bool(_UNIT.fullmatch(folded(cell[:100])))


def is_summary(label: str) -> bool:
    """Whether a row with this label sums up the runs, or is their legend."""
    words = r"totals?|sum|mean|average|avg|min(imum)?|max(imum)?|effects?|low|high|levels?"
    words += r"|contrasts?|coef\w*|divisor"
    return bool(re.fullmatch(rf"({words})\b.{{0,8}}", folded(label[:100])))


def is_legend(header: Sequence[str]) -> bool:
    """Whether a table with this header has a row for each factor or effect, not for each run."""
    names = [folded(name[:100]).rstrip("s") for name in header if name]
    subjects = ("factor", "variable", "parameter", "term", "source", "effect")
    starts = {name[:3] for name in names}
    return bool(names) and (names[0] in subjects or {"low", "hig"} <= starts or "df" in names)
