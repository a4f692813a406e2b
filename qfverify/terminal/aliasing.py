"""A design's generators, alias chains and clear interactions, as `analyze` prints them."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from math import comb

from qfverify.designs.aliases import MAX_CELLS, MAX_FACTORS, Aliases
from qfverify.terminal.layout import Lines, field, names_text, wrap

# The most shown without --details.
_CHAINS, _PARTIAL, _EFFECTS = 32, 8, 16
_CLEAR = 48


def aliasing_lines(names: Sequence[str], aliases: Aliases | None, details: bool) -> Lines:
    if len(names) < 2:
        return
    if aliases is None:
        yield from wrap(
            f"The aliasing of effects is not listed, since the design is past a limit: "
            f"{MAX_FACTORS} factors, {MAX_CELLS:,} cells, or the work of comparing all effects."
        )
        return
    yield "Aliasing of main effects and two-factor interactions"
    if aliases.letters != tuple(names):
        yield from field("Letters", _legend(names, aliases.letters))
    if aliases.generators:
        yield from field("Generators", " ".join(aliases.generators))
    chains = [" = ".join(_some(chain, _EFFECTS, details)) for chain in aliases.chains]
    yield from _column("Chains", _some(chains, _CHAINS, details))
    yield from _column("Partly aliased", _partial(aliases, details))
    clear = ", ".join(_some(aliases.clear, _CLEAR, details))
    if len(aliases.clear) in (0, comb(len(names), 2)):
        clear = f"{'every' if aliases.clear else 'no'} two-factor interaction"
    yield from field("Clear", clear)


def _legend(names: Sequence[str], letters: Sequence[str]) -> str:
    if (listed := names_text(names)) == ", ".join(names):
        return ", ".join(f"{letter} is {name}" for letter, name in zip(letters, names, strict=True))
    order = ": A to Z, a to z, A1 and on" if len(names) > 25 else ""
    return f"{letters[0]} to {letters[-1]}{', without I,' * (len(names) > 8)} are {listed}{order}"


def _partial(aliases: Aliases, details: bool) -> list[str]:
    """A line for each effect and index, with the later effects that it is aliased with."""
    lines: list[str] = []
    shown = 0
    for effect, pairs in groupby(aliases.partial, key=lambda pair: pair.first):
        others: dict[Fraction, list[str]] = {}
        for _, other, correlation in pairs:
            others.setdefault(abs(correlation), []).append("-" * (correlation < 0) + other)
        for index in sorted(others, reverse=True):
            if details or len(lines) < _PARTIAL:
                listed = others[index] if details else others[index][:_EFFECTS]
                more = ", ..." * (len(listed) < len(others[index]))
                lines.append(f"{effect}, at index {index}, with {', '.join(listed)}{more}")
                shown += len(listed)
    if shown < aliases.partial_pairs:
        rest = aliases.partial_pairs - shown
        if details:
            lines.append(f"({rest:,} more pairs are left out; --columns takes fewer factors)")
        else:
            lines.append(f"({rest:,} more pairs; see --details)")
    return lines


def _some(items: Sequence[str], most: int, details: bool) -> Sequence[str]:
    if details or len(items) <= most + 1:
        return items
    return [*items[:most], f"({len(items) - most} more in --details)"]


def _column(name: str, lines: Sequence[str]) -> Lines:
    for place, line in enumerate(lines):
        yield from wrap(f"{'' if place else name:<15}{line}", indent=2, hang=19)
