"""How the commands read the designs that they are given: files, vectors and generators."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Iterator
from functools import wraps
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

from typer import Option

from qfverify.designs.work_limit import WORK_LIMIT
from qfverify.errors import InputError
from qfverify.files import read_bytes
from qfverify.stages import stage
from qfverify.terminal.progress import run_progress

if TYPE_CHECKING:
    from qfverify.designs.design import Design
    from qfverify.formats.reading import ReadDesign, ReadOptions

_STANDARD_INPUT = "standard input"


def _flags(
    columns: Annotated[
        str | None, Option(metavar="A,B,C", help="The factors, by name, number or range (2-16).")
    ] = None,
    header: Annotated[
        bool | None, Option(help="Whether a table's first row holds names. Default: detected.")
    ] = None,
    skip_rows: Annotated[
        str | None, Option(metavar="3,10-12", help="Lines of the file to ignore.")
    ] = None,
    drop_center_points: Annotated[
        bool, Option("--drop-center-points", help="Leave out runs midway between the levels.")
    ] = False,
    sheet: Annotated[
        str | None, Option(metavar="NAME", help="The one sheet of a workbook to read.")
    ] = None,
    transpose: Annotated[
        bool, Option("--transpose", help="The file has a row for each factor.")
    ] = False,
) -> None:
    """The flags that say how to read a file: one for each field of `ReadOptions`."""


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Typer sees the reading flags in the place of the command's parameter `how`."""
    flags = signature(_flags, eval_str=True).parameters
    own = signature(command, eval_str=True, locals={"ReadOptions": object}).parameters
    parameters = [
        parameter.replace(kind=Parameter.KEYWORD_ONLY)
        for name in own
        for parameter in (flags.values() if name == "how" else [own[name]])
    ]

    @wraps(command)
    def run(**given: Any) -> None:
        from qfverify.formats.model import ReadOptions

        how = ReadOptions(**{name: given.pop(name) for name in flags})
        command(how=how, **given)

    run.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


class Given(NamedTuple):
    """A design, with an account of how it was read."""

    label: str
    design: Design
    levels: tuple[tuple[str, str], ...] = ()
    left_out: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()


def needs_a_file(how: ReadOptions) -> bool:
    """Of the reading flags, only --columns applies to a generated design too."""
    return how != type(how)(columns=how.columns)


def check_standard_input(arguments: list[str]) -> None:
    if arguments.count("-") > 1:
        raise InputError("standard input can be read only once; give - once")


def read_files(
    files: list[str], options: ReadOptions, ways: str = "name a file, or pipe one in"
) -> Iterator[ReadDesign]:
    from qfverify.designs.design_files import designs_in
    from qfverify.formats.reading import MAX_BYTES

    check_standard_input(files)
    for file in files or ["-"]:
        stage("Reading the designs")
        if file != "-":
            yield from designs_in(read_bytes(Path(file), MAX_BYTES), file, options)
        elif (files or not (sys.stdin and sys.stdin.isatty())) and (data := _piped(MAX_BYTES)):
            yield from designs_in(data, _STANDARD_INPUT, options)
        else:
            raise InputError(f"no design was given: {ways}")


def one_design(argument: str, options: ReadOptions) -> ReadDesign:
    """The design in a file, or with `FILE#2` its second."""
    numbered = re.fullmatch(r"(.+?) ?#([0-9]{1,9})", argument)
    if not numbered or os.path.lexists(argument):
        designs = list(read_files([argument], options))
        if len(designs) > 1:
            raise InputError(f"{argument} holds {len(designs)} designs; name one, as {argument}#1")
        return designs[0]
    designs = list(read_files([numbered[1]], options))
    if not 1 <= int(numbered[2]) <= len(designs):
        raise InputError(f"{numbered[1]} has no design {numbered[2]}: it holds {len(designs)}")
    return designs[int(numbered[2]) - 1]


def of_file(read: ReadDesign, work_limit: int = WORK_LIMIT) -> Given:
    from qfverify.designs.design import Design

    try:
        design = Design.from_numpy(read.matrix, read.names, work_limit=work_limit)
    except InputError as error:
        raise InputError(f"{read.label}: {error}") from error
    return Given(read.label, design, read.levels, read.left_out, read.notes)


def of_vector(v: str, branch: str | None) -> Given:
    from qfverify.designs.design import Design

    design = Design.from_vector(v, branch)
    label = f"v = [{_shortened(''.join(map(str, design.v or ())))}]"
    if design.branch_column is not None:
        label += f" halved by X{design.branch_column}"
    return Given(label, design)


def of_generator(argument: str, branch: str | None = None, work_limit: int = WORK_LIMIT) -> Given:
    """The design of --generator, whose value is the generator, a file that holds it, or `-`."""
    from qfverify.designs import arguments, generators
    from qfverify.designs.design import Design

    stage("Reading the designs")
    label = ""
    if argument == "-":
        if not (data := _piped(generators.MAX_BYTES)):
            raise InputError("--generator - needs a generator on standard input")
        read = generators.read_file(data, _STANDARD_INPUT)
    elif _is_path(argument):
        read, label = generators.read(Path(argument)), argument
    else:
        read = generators.read(argument)
    design = Design.from_generator(read, work_limit=work_limit)
    if isinstance(read, generators.Z4Generator):
        rows = " ".join("".join(map(str, row)) for row in read.matrix.tolist())
        label, notes = label or f"G = {_shortened(rows)}", (read.description(), *read.notes)
    else:
        typed = _STANDARD_INPUT if argument == "-" else " ".join(argument.split())
        label, notes = label or _shortened(typed), read.notes
    if branch is not None:
        column = design.names.index(branch) + 1 if branch in design.names else branch
        number = arguments.column_number(column, design.factors)
        design, label = design.half(number), f"{label} halved by {design.names[number - 1]}"
    return Given(label, design, notes=notes)


def projected(given: Given, columns: str | None, work_limit: int) -> Given:
    """A generated design with only the factors that --columns names."""
    if columns is None:
        return given
    from qfverify.designs.design import Design
    from qfverify.formats.factors.flags import chosen_columns

    names = given.design.names
    places = [number - 1 for number in chosen_columns(columns, names)]
    try:
        matrix = given.design.to_numpy()[:, places]
    except InputError as error:
        raise InputError(f"--columns needs the design's runs, but {error}") from error
    design = Design.from_numpy(matrix, [names[place] for place in places], work_limit=work_limit)
    kept = set(design.names)
    left_out = tuple((name, "not in --columns") for name in names if name not in kept)
    return given._replace(design=design, left_out=left_out)


def _is_path(argument: str) -> bool:
    """Digits and equations are generators, whatever files there are."""
    if "=" in argument or not re.search(r"[^\d\s,;]", argument):
        return False
    return os.path.lexists(argument) or bool(re.fullmatch(r"[^\[({\n]*\.[a-z]{3,4}", argument))


def _piped(limit: int) -> bytes:
    if sys.stdin is not None and sys.stdin.isatty():
        with run_progress() as progress:
            progress.close()  # a bar would overwrite what is being typed
    data = sys.stdin.buffer.read(limit + 1) if sys.stdin is not None else b""
    if len(data) > limit:
        raise InputError(f"{_STANDARD_INPUT} is larger than the limit of {limit:,} bytes")
    return data


def _shortened(text: str) -> str:
    return text if len(text) <= 40 else f"{text[:18]}...{text[-18:]}"
