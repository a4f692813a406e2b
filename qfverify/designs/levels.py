"""The real levels of factors, as `--levels "Temp=160:180,Catalyst=old:new"` gives them."""

import re
from collections.abc import Sequence
from decimal import Context, Decimal
from typing import NamedTuple

from qfverify.errors import InputError, brief
from qfverify.formats import limits
from qfverify.formats.grid import clean
from qfverify.formats.levels import level_of

Level = Decimal | str

_QUOTED = r'\s*"(?:[^"]|"")*"\s*'
_ENTRY = re.compile(rf"({_QUOTED}|[^,][^,=]*)=({_QUOTED}|[^,:]*):({_QUOTED}|[^,:]*)(?:,\s*|\Z)")
# A label such as 007 is no number: a spreadsheet would lose its zeros.
_NUMBER = re.compile(r"[+-]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")
_SPREADSHEET_DIGITS = 15
_CODINGS = {(-1, 1), (0, 1), (1, 2)}
_EXACT = Context(prec=300)  # enough for the mean of any two such numbers


class Factor(NamedTuple):
    """`low` is written for the coded level -1, and `high` for 1."""

    name: str
    low: Level = Decimal(-1)
    high: Level = Decimal(1)

    @property
    def center(self) -> Decimal:
        if isinstance(self.low, Decimal) and isinstance(self.high, Decimal):
            middle = _EXACT.divide(_EXACT.add(self.low, self.high), 2)
            if len(middle.normalize(_EXACT).as_tuple().digits) > _SPREADSHEET_DIGITS:
                raise InputError(
                    f"the center of {brief(self.name)} has more than the {_SPREADSHEET_DIGITS} "
                    "digits that a spreadsheet keeps; round its levels"
                )
            return middle
        text = self.low if isinstance(self.low, str) else self.high
        raise InputError(
            f"a center point lies midway between each factor's levels, but {brief(self.name)} has "
            f"the level {brief(text)}, which is text and not a number. Leave out --center-points, "
            "or give numbers, with any unit in the name"
        )


def read_levels(text: str) -> list[Factor]:
    factors: list[Factor] = []
    rest = text.strip()
    while rest or not factors:
        entry = _ENTRY.match(rest)
        if entry is None:
            raise InputError(
                f"--levels: cannot read {brief(rest)}. Write NAME=LOW:HIGH for each factor, as in "
                "Temp=160:180,Catalyst=old:new, and put a name or level that holds a comma or a "
                "colon in double quotes"
            )
        name, low, high = map(_unquoted, entry.groups())
        _check_levels(name, low, high)
        factors.append(Factor(name, _number_or_text(low), _number_or_text(high)))
        rest = rest[entry.end() :]
    return factors


def factors_of(names: Sequence[str], in_file: Sequence[tuple[str, str]]) -> list[Factor]:
    """A design's factors, at the levels of its file unless those are only a coding."""
    read = {tuple(map(level_of, pair)) for pair in in_file if all(pair)}
    if not read or (len(read) == 1 and read <= _CODINGS):
        return [Factor(name) for name in names]
    # A constant factor's other level is unknown, so it stays coded.
    pairs = zip(names, (pair if all(pair) else () for pair in in_file), strict=True)
    return [Factor(name, *map(_as_read, pair)) for name, pair in pairs]


def with_names(factors: list[Factor], names: list[str]) -> list[Factor]:
    if len(names) != len(factors):
        raise InputError(f"{len(names)} names were given for {len(factors)} factors")
    return [factor._replace(name=name) for factor, name in zip(factors, names, strict=True)]


def with_levels(factors: list[Factor], given: list[Factor]) -> list[Factor]:
    """By name if the given factors are the design's own in another order, and else in turn."""
    if len(given) != len(factors):
        raise InputError(
            f"--levels names {len(given)} factor{'s' * (len(given) > 1)}, but the design has "
            f"{len(factors)} factors; give the levels of each"
        )
    by_name = {factor.name: factor for factor in given}
    is_by_name = set(by_name) == {factor.name for factor in factors}
    return [by_name[factor.name] for factor in factors] if is_by_name else given


def _as_read(cell: str) -> Level:
    """A number however the file spells it, as `1,5`, but not a label such as `007`."""
    level = level_of(cell)
    is_number = isinstance(level, Decimal) and not re.match("0[0-9]", cell)
    return _number_or_text(str(level)) if is_number else cell


def _number_or_text(level: str) -> Level:
    plain = level.replace("−", "-")
    if not _NUMBER.fullmatch(plain):
        return level
    number = Decimal(plain)
    return number if len(number.as_tuple().digits) <= _SPREADSHEET_DIGITS else level


def _unquoted(part: str) -> str:
    if re.fullmatch(_QUOTED, part):
        part = part.strip()[1:-1].replace('""', '"')
    return clean(part)


def _check_levels(name: str, low: str, high: str) -> None:
    """Refuse levels that could not be told apart when the sheet is read back."""
    for level in (low, high):
        if not 0 < len(level) <= limits.MAX_NAME or not level.isprintable():
            raise InputError(
                f"--levels: a level takes 1 to {limits.MAX_NAME} printable characters, but "
                f"{brief(name)} has {brief(level)}"
            )
        if level_of(level) is None:
            raise InputError(
                f"--levels: {brief(level)} marks a missing value, so it cannot be a level of "
                f"{brief(name)}; choose another word"
            )
    if level_of(low) == level_of(high):
        raise InputError(
            f"--levels: {brief(name)} needs two different levels, but {brief(low)} and "
            f"{brief(high)} are read as the same"
        )
