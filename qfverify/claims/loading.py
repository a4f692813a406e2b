"""Reading claim files, and choosing claims from them by ID."""

import re
import tomllib
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import fields
from difflib import get_close_matches
from functools import cache
from json import detect_encoding
from pathlib import Path

from qfverify.checker.certificate import MAX_ID, check_dependencies
from qfverify.checker.errors import Json, Malformed, Rejected
from qfverify.checker.kernel.syntax import read
from qfverify.checker.kernel.vocabulary import MAX_DEFINITIONS, read_definition
from qfverify.checker.theory.families import MAX_FIXED, Family
from qfverify.checker.theory.members import read_vector
from qfverify.claims.claim import EXPECTED, IMPACTS, Claim
from qfverify.claims.stating import reader_of, stated
from qfverify.effort import FRACTIONS, effort_for
from qfverify.errors import InputError
from qfverify.files import marked_encoding, proofs_folder, read_bytes
from qfverify.language.reader import Reader

VERSION = 1
MAX_BYTES, MAX_CLAIMS = 2_000_000, 1000
SHIPPED = {4: "paper", 8: "eighth", 16: "sixteenth", 32: "thirty-second", 64: "sixty-fourth"}
SPELLED_FRACTIONS = {text: x for x in SHIPPED for text in (str(x), f"1/{x}")}
LISTS = {"v": (int, "integers"), "depends": (str, "IDs"), "let": (str, "definitions in quotes")}
# What word processors and LaTeX leave in a file, for when it cannot be read.
HINTS = {
    r'(?m)^\w+ *= *"[^"\n]*\\[A-Za-z]{2}': "Text with a backslash needs 'single quotes'.",
    r"(?m)^\w+ *= *[“”‘’]": "Text needs straight quotes.",
    r"(?m)^\w* *+=? *+\u00a0": "Replace the no-break spaces outside quotes with plain ones.",
    "(?m)^```": "Remove the lines of backticks.",
}


def paper_claims(fraction: int = 4) -> list[Claim]:
    """The shipped claims about a fraction: for quarter fractions, those of the paper."""
    effort_for(fraction)
    return list(claims_in(SHIPPED[fraction]))


@cache
def claims_in(folder: str) -> list[Claim]:
    """A shipped folder's files are in the plain language, and valid, as a test confirms."""
    paths = sorted((proofs_folder() / folder).glob("*.toml"))
    claims = []
    for document in (tomllib.loads(path.read_text("utf-8")) for path in paths):
        for entry in document["claim"]:
            let = _needed([*document.get("let", []), *entry.get("let", [])], entry)
            claims.append(Claim(**_with_tuples(entry | {"let": let})))
    return claims


def _needed(definitions: list[str], entry: Json) -> list[str]:
    """Those that a claim in the plain form uses."""
    trees = [read(entry[key]) for key in ("assume", "statement") if definitions and key in entry]
    needed = []
    for text in reversed(definitions):
        name, _, body = read_definition(text)
        if any(node.name == name for tree in trees for node in tree.walk()):
            needed.append(text)
            trees.append(body)
    return needed[::-1]


def _with_tuples(entry: Json) -> dict[str, Json]:
    return {key: tuple(value) if key in LISTS else value for key, value in entry.items()}


def required_of(ids: Collection[str]) -> list[Claim]:
    """What a certificate with these IDs needs to cover the paper: a second reading is optional."""
    return [claim for claim in paper_claims() if not claim.rereads or claim.id in ids]


def load_claims(paths: Iterable[Path], fraction: int = 4) -> list[Claim]:
    """`fraction` is that of the claims which name none."""
    claims = [claim for path in paths for claim in _read(path, fraction)]
    ids = [claim.id for claim in claims]
    for claim in claims:
        if ids.count(claim.id) > 1:
            raise InputError(f"two claims have the ID {claim.id!r}")
        for other in filter(None, (*claim.depends, claim.corrects, claim.rereads)):
            if other not in ids:
                raise InputError(f"claim {claim.id!r} names {_unknown('claim', other, ids)}")
    try:
        check_dependencies([claim.record() for claim in claims])
    except Rejected as error:
        raise InputError(str(error)) from None
    return claims


def select(claims: Sequence[Claim], wanted: Sequence[str]) -> list[Claim]:
    """The claims with these IDs or in these groups, and their corrections; all if none is named."""
    chosen = set()
    for name in wanted:
        # `theorem-1` takes `theorem-1a` and `theorem-1-corrected`, but not `theorem-10a`.
        group = re.compile(re.escape(name) + r"((?<=\d)[a-z])?(-.*)?")
        if not (members := {claim.id for claim in claims if group.fullmatch(claim.id)}):
            raise InputError(_unknown("claim ID", name, [claim.id for claim in claims]))
        chosen |= members
    return [c for c in claims if not wanted or {c.id, c.corrects, c.rereads} & chosen]


class SharedDefinitions:
    """Those at the top of a file. Each claim has the ones that can be read in its family."""

    def __init__(self, texts: Sequence[str] = ()) -> None:
        self.texts = texts
        self._readers: dict[Family, Reader] = {}
        self._faults: dict[Family, dict[str, InputError]] = {}

    def reader(self, family: Family) -> Reader:
        if family not in self._readers:
            self._readers[family] = reader_of(family)
            self._faults[family] = {}
            for place, text in enumerate(self.texts):
                try:
                    self._readers[family].define(text)
                except InputError as error:
                    self._faults[family][f"definition {place + 1} of the file"] = error
        self._faults[family] = self._faults.pop(family)  # it is now the last
        return copy(self._readers[family])

    def lacking(self) -> str:
        """Why the claim last read lacks a definition, if it does."""
        faults = next(reversed(self._faults.values()), {})
        return "".join(f"\nIt lacks {what}: {error}" for what, error in list(faults.items())[:1])

    def require_each_read(self) -> None:
        first, *others = self._faults.values()
        for what, error in first.items():
            if all(what in faults for faults in others):
                raise InputError(f"{what}: {error}")


def make_claim(entry: Json, shared: SharedDefinitions | None = None) -> Claim:
    """A claim from the keys of one table of a claim file, validated and in the claim language."""
    keys = [field.name for field in fields(Claim) if field.name != "version"]
    entry = dict(entry)
    fraction = SPELLED_FRACTIONS.get(str(entry.pop("fraction", 4)))
    if fraction is None:
        raise InputError(f"`fraction` must be {FRACTIONS}")
    for key, value in entry.items():
        if key not in keys:
            raise InputError(_unknown("key", key, keys))
        if key not in LISTS and type(value) is not str:
            raise InputError(f"`{key}` must be text in quotes")
        if key in LISTS:
            _require_list(key, value)
    for key in ("id", "statement", "family", "expect", "v"):
        if (key in entry or key in ("id", "statement")) and not entry.get(key):
            raise InputError(f"`{key}` is missing or empty")
    claim = Claim(**_with_tuples(entry), fraction=fraction)
    if len(claim.id) > MAX_ID or not claim.id.isprintable():
        raise InputError(f"an ID has at most {MAX_ID} characters, all printable")
    for key in ("corrects", "rereads"):
        if entry.get(key) == claim.id:
            raise InputError(f"`{key}` must name another claim")
    for key, allowed in (("expect", EXPECTED), ("impact", IMPACTS)):
        if key in entry and entry[key] not in allowed:
            raise InputError(f"`{key}` must be one of {', '.join(allowed)}")
    try:
        v = read_vector(list(claim.v), MAX_FIXED) if claim.v else None
        family = Family(claim.family, claim.fraction, v)
    except Malformed as error:
        raise InputError(str(error)) from None
    reader = (shared or SharedDefinitions()).reader(family)
    for text in claim.let:
        reader.define(text)
    reader.assume([claim.assume])
    return stated(reader, claim.statement, claim)


def _require_list(key: str, value: Json) -> None:
    kind, noun = LISTS[key]
    if type(value) is not list or {*map(type, value)} - {kind}:
        raise InputError(f"`{key}` must be a list of {noun}")
    if key == "let" and len(value) > MAX_DEFINITIONS:
        raise InputError(f"`let` has more than the limit of {MAX_DEFINITIONS} definitions")


def _read(path: Path, fraction: int) -> list[Claim]:
    data = read_bytes(path, MAX_BYTES)
    try:
        text = re.sub("\r+\n?", "\n", data.decode(marked_encoding(data) or detect_encoding(data)))
        document = tomllib.loads(text)
    except UnicodeError:
        raise InputError(f"{path} is not Unicode text; save it as UTF-8") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}{_hints(text)}") from None
    if (version := document.pop("version", VERSION)) != VERSION or type(version) is not int:
        raise InputError(f"{path}: this release reads claim files with `version = {VERSION}`")
    entries = document.pop("claim", None)
    shared = SharedDefinitions(document.pop("let", []))
    with _within(str(path)):
        _require_list("let", shared.texts)
    if document:
        raise InputError(f"{path}: {next(iter(document))!r} stands outside any [[claim]] table")
    if not isinstance(entries, list) or {*map(type, entries)} != {dict}:
        raise InputError(f"{path} has no claims; each starts with a line [[claim]]")
    if len(entries) > MAX_CLAIMS:
        raise InputError(f"{path} has more than the limit of {MAX_CLAIMS:,} claims")
    claims = []
    for number, entry in enumerate(entries, 1):
        try:
            claims.append(make_claim({"fraction": fraction} | entry, shared))
        except InputError as error:
            name = repr(entry["id"][:MAX_ID]) if isinstance(entry.get("id"), str) else number
            raise InputError(
                f"{path}, claim {name}: {error}{shared.lacking()}{_hints(text)}"
            ) from None
    with _within(str(path)):
        shared.require_each_read()
    return claims


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _hints(text: str) -> str:
    return "".join(f"\n{hint}" for pattern, hint in HINTS.items() if re.search(pattern, text))


def _unknown(what: str, name: str, known: Sequence[str]) -> str:
    nearest = get_close_matches(name[:MAX_ID], known, 1)
    return f"unknown {what} {name[:MAX_ID]!r}" + "".join(f"; did you mean {x!r}?" for x in nearest)
