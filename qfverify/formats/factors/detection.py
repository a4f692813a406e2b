"""Choosing the factors among a table's columns, when --columns does not."""

from statistics import mode

import numpy as np

from qfverify.formats.factors import redundant
from qfverify.formats.factors.columns import CODINGS, PLUS_MINUS, Column, codings_of
from qfverify.formats.factors.messages import Source
from qfverify.formats.levels import ELLIPSES, UNCOMPUTED, Level, is_number, is_value
from qfverify.formats.names import Role
from qfverify.formats.refusals import TRANSPOSING, Refusal, listed, quoted


def choose(source: Source) -> tuple[list[Column], list[str]]:
    """The factors, and notes on those that may surprise. What is in doubt is refused."""
    table, columns = source.table, source.columns
    if table.only_factors:
        return columns, []
    distinct = table.marked_header and len({column.heading for column in columns}) == len(columns)
    if distinct and all(column.levels == PLUS_MINUS and column.balanced for column in columns):
        # This is how designs are written, and their factors may be called anything.
        named = [column for column in columns if column.role not in (None, Role.LABEL)]
        return columns, _taken(named, "despite the name, being balanced and coded -1, 1")
    free = [column for column in columns if not column.is_bookkeeping]
    factors = [column for column in free if column.two_level]
    _check_orientation(factors, source)
    _check_other_columns(free, factors, source)
    _check_named_columns(factors, source)
    if not factors:
        raise Refusal(
            f"found no column with two levels in {source.rows(range(len(table.runs)))}.\n"
            "A factor that has only one must be named with --columns.",
            TRANSPOSING,
        )
    words_only = not any(is_value(factor.cells[0]) for factor in factors)
    if len(table.runs) == 2 and words_only and source.options.header is None and not table.header:
        raise Refusal("found only two lines of words, and no header.")
    levels = {level for factor in factors for level in factor.levels}
    if constant := [c for c in free if len(c.levels) == 1 and not c.missing and c.levels <= levels]:
        why = f"it is {quoted(constant[0].cells[0])} in every run, as in a Hadamard matrix"
        raise source.maybe_factors(constant, factors, why)
    _check_one_table(factors, source)
    _check_responses(free, factors, source)
    return factors, _notes(factors, source)


def why_left_out(column: Column) -> str:
    levels = len(column.levels)
    if not any(column.cells) or column.reason:
        return column.reason if any(column.cells) else "empty"
    if column.role and column.is_bookkeeping:
        return f"{column.role.value}, by its name"
    if not levels:
        return f"no values, only {quoted(max(column.cells))}"
    if levels == 1:
        value = quoted(next(iter(column.spelling.values())))
        return f"only {value} and empty cells" if column.missing else f"constant: always {value}"
    if _counts_runs(column):
        return Role.ORDER.value
    return "mostly empty" if levels == 2 else f"{levels} different values, not two"


def _counts_runs(column: Column) -> bool:
    numbers = {int(cell) for cell in column.level_of if cell.isdecimal() and len(cell) < 10}
    return len(numbers) == len(column.cells) and max(numbers) - min(numbers) == len(numbers) - 1


def _check_orientation(factors: list[Column], source: Source) -> None:
    first = source.columns[0]
    runs = len(first.cells)
    named_rows = len(first.levels) == runs > 1 and not any(map(is_number, first.cells))
    if source.options.transpose or len(factors) <= runs or not named_rows:
        return
    if not first.cells[0].startswith("[") and (runs > 2 or first.levels != factors[-1].levels):
        constant = any(len(column.levels) == 1 for column in source.columns)
        raise Refusal(
            f"{source.place(0, first)}: {quoted(first.cells[0])} may name a factor,"
            " as the table is wider than long.",
            TRANSPOSING,
            source.taking("take each row as a run", [] if constant else factors),
        )


def _check_other_columns(free: list[Column], factors: list[Column], source: Source) -> None:
    """Refuse a column that is not two-level but looks like a factor all the same."""
    codings = codings_of(factors) or set(CODINGS)
    others = [column for column in free if not column.two_level]
    measured = [c.number for c in others if 2 * len(c.levels) > len(c.cells) and len(c.levels) > 2]
    first, last = (factors[0].number, factors[-1].number) if factors else (0, len(source.columns))
    # The nearest measurement on each side ends the stretch in which factors are expected.
    start = max((number for number in measured if number < first), default=0)
    end = min((number for number in measured if number > last), default=len(source.columns))
    for column in others:
        inside = bool(factors) and first < column.number < last
        beside = start <= column.number <= end
        leading = beside and bool(factors) and column.number < last
        levels = len(column.levels)
        repeating = beside and 3 <= levels <= column.counts.total() / 2
        more_levels = repeating and (inside or levels == 3 or column.balanced)
        if more_levels or _is_damaged_factor(column, codings, leading):
            raise source.not_two_level(column, factors)


def _is_damaged_factor(column: Column, codings: set[frozenset[Level]], leading: bool) -> bool:
    runs, filled = len(column.cells), column.counts.total()
    if column.level_of.keys() & {UNCOMPUTED, *ELLIPSES} and len(column.levels) <= 2:
        return True
    if not filled or (len(column.levels) == 1 and not column.missing):
        return False
    for coding in codings:
        # Run numbers start with two levels too, but none of them repeats.
        repeats = len(column.levels) < filled or column.levels <= coding
        if repeats and 2 * sum(column.counts[level] for level in coding) > filled:
            return True
    if 2 * filled <= runs:
        return leading and len(column.levels) == 2
    covered = sum(column.counts[level] for level in column.commonest)
    return 4 * covered >= 3 * filled or column.is_mostly_a_factor(leading=leading)


def _check_named_columns(factors: list[Column], source: Source) -> None:
    """A name that says `no factor` over levels that say `factor` is a doubt."""
    codings = codings_of(factors)
    named = [c for c in source.columns if c.two_level and c.is_bookkeeping and not c.reason]
    named = [column for column in named if column.levels in codings or not factors]
    doubtful = [c for c in named if c.role is Role.RESPONSE or c.levels == PLUS_MINUS]
    if doubtful and doubtful[0].role:
        why = f"it is named like {doubtful[0].role.value}, but coded like a factor"
        raise source.maybe_factors(doubtful, factors, why)


def _check_one_table(factors: list[Column], source: Source) -> None:
    """Papers print long designs in two halves side by side."""
    first, last = factors[0].number, factors[-1].number
    seen: set[str] = set()
    taken = set(factors)
    for column in source.columns[first - 1 : last]:
        repeated = column in taken and column.name in seen
        if repeated or (len(column.cells) > 2 and _counts_runs(column)):
            left = [factor for factor in factors if factor.number < column.number]
            raise Refusal(
                f"{source.place(0, column)}: {'the name repeats' if repeated else 'run numbers'}"
                " among the factors.\nIf two tables stand side by side, put one under the other.",
                source.taking("read only the left one", left),
                source.taking("read it as one table", factors),
            )
        seen.add(column.name)


def _check_responses(free: list[Column], factors: list[Column], source: Source) -> None:
    """A response can have two values. It is then coded unlike the factors, and out of pattern."""
    if len(source.table.runs) == 2 and len(codings_of(factors)) > 1:
        usual = mode(factor.levels for factor in factors)
        if odd := [c for c in factors if c.levels != usual and is_number(c.cells[0])]:
            raise source.maybe_factors(odd, factors, "with two runs, any column has two values")
    for end in (factors[-1], factors[0]):
        odd = [factor for factor in factors if factor.levels == end.levels]
        rest = [factor for factor in factors if factor.levels != end.levels]
        if len(rest) < max(len(odd), 2):
            continue
        apart = any(
            rest[-1].number < column.number < odd[0].number and len(column.levels) > 2
            for column in free
        )
        unbalanced = all(c.balanced for c in rest) and not all(c.balanced for c in odd)
        if apart or unbalanced or (_orthogonal(rest) and not _orthogonal(factors)):
            why = "it has two values, but may be a response: it does not fit the other factors"
            raise source.maybe_factors(odd, factors, why)


def _orthogonal(factors: list[Column]) -> bool:
    if len(factors) > min(len(factors[0].cells), 256):
        return False
    signs = np.array([c.signs(next(iter(c.levels))) for c in factors], dtype=np.int32)
    return bool(np.count_nonzero(signs @ signs.T) == len(factors))


def _notes(factors: list[Column], source: Source) -> list[str]:
    notes = []
    for coding in CODINGS:
        odd = [factor for factor in factors if factor.levels != coding]
        if 2 * len(odd) < len(factors):
            notes += _taken(odd, "though coded unlike the other factors")
    notes += _taken(list(redundant.products(factors)), "though named like an interaction")
    if any(column.reason.startswith("the product") for column in source.columns):
        notes.append("Read as a table of signs: its products are no factors; --columns overrides.")
    if len(factors) > len(source.table.runs) and not source.options.transpose:
        notes.append("There are more factors than runs. If each row is a factor, pass --transpose.")
    return notes


def _taken(columns: list[Column], how: str) -> list[str]:
    names = listed([column.name for column in columns])
    return [f"Took column {names} as a factor, {how}; --columns overrides."] * bool(columns)
