"""Workbooks: xlsx through openpyxl, which shows formulas too; xls and ods through calamine."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from qfverify.errors import InputError
from qfverify.formats import limits
from qfverify.formats.grid import Grid, rows_of
from qfverify.formats.levels import UNCOMPUTED, folded
from qfverify.formats.model import Cell
from qfverify.formats.refusals import listed, quoted

Values = list[tuple[object, ...]]

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def bytes_of(rows: Sequence[Sequence[Cell]]) -> bytes:
    """A workbook of one sheet, whose first row is the header."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Design")
    sheet.freeze_panes = "A2"
    for column, name in enumerate(rows[0], 1):
        sheet.column_dimensions[get_column_letter(column)].width = max(len(str(name)) + 2, 9)
    # Without a declared size, openpyxl parses the sheet twice when it reads it.
    sheet.calculate_dimension = lambda: f"A1:{get_column_letter(len(rows[0]))}{len(rows)}"

    def as_text(text: str) -> object:
        # Excel reads `_x0041_` as an escape for `A`, unless its first underscore is escaped too.
        cell = WriteOnlyCell(sheet, re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text))
        cell.data_type = "s"  # never a formula or an error, however it starts
        return cell

    for row in rows:
        sheet.append([as_text(cell) if isinstance(cell, str) else cell for cell in row])
    file = io.BytesIO()
    book.save(file)
    return _undated(file)


def _undated(saved: io.BytesIO) -> bytes:
    """The same design gives the same bytes, so that a rerun knows its own file."""
    file = io.BytesIO()
    with zipfile.ZipFile(saved) as dated, zipfile.ZipFile(file, "w") as undated:
        for name in dated.namelist():
            part = dated.read(name)
            if name == "docProps/core.xml":
                part = re.sub(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>", b"", part)
            undated.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def read(data: bytes, sheet: str | None) -> dict[str, Grid] | None:
    """The cells of each sheet, or of the chosen one, by the sheet's name."""
    if not data.startswith((_ZIP, _XLS)):
        if sheet is not None:
            raise InputError("--sheet is for workbooks, and this is not one")
        return None
    try:
        is_xlsx, has_formulas = _inspect(data) if data.startswith(_ZIP) else (False, False)
        sheets = _values(data, sheet, formulas=False) if is_xlsx else _other_values(data, sheet)
        if is_xlsx and has_formulas:
            written = _values(data, sheet, formulas=True)
            sheets = {name: _mark_uncomputed(sheets[name], written[name]) for name in sheets}
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # whatever a damaged part makes a parser raise, or panic with
        kind = "workbook is" if data.startswith(_ZIP) else ".xls file is password-protected,"
        reason = quoted(str(error))
        raise InputError(f"the {kind} damaged or cut short ({reason}); save it again") from error
    return {name: _grid(values) for name, values in sheets.items()}


def _inspect(data: bytes) -> tuple[bool, bool]:
    """Refuse what is too large before parsing it. Tell whether it is xlsx, and has formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        is_xlsx = any(re.fullmatch(r"xl/workbook\d*\.xml", part.filename) for part in parts)
        if not is_xlsx and "content.xml" not in archive.namelist():
            raise InputError("this archive is not a workbook; save the design as CSV or xlsx")
        if sum(part.file_size for part in parts) > limits.MAX_WORKBOOK_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {limits.MAX_WORKBOOK_BYTES:,}"
                " bytes; save the design as CSV"
            )
        tags, has_formulas = 0, False
        for part in parts:
            with archive.open(part) as file:
                xml = file.read(part.file_size)
            _refuse_entities(xml)
            if part.filename == "content.xml":
                _check_extent(xml)
            if part.filename.endswith((".xml", ".rels")):
                tags += xml.count(b"<")
                has_formulas = has_formulas or bool(re.search(rb"<(?:\w+:)?f[ >/]", xml))
    if tags > 6 * limits.MAX_WORKBOOK_CELLS:  # a cell takes four tags, or six with a formula
        raise _too_many_cells()
    return is_xlsx, has_formulas


def _refuse_entities(xml: bytes) -> None:
    """Entities can expand without bound. They are declared before the first element."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import ParseError, iterparse

    try:
        next(iterparse(io.BytesIO(xml), events=("start",)), None)
    except DefusedXmlException:
        raise
    except (ParseError, ValueError, LookupError):
        pass  # a picture, say; or a part that openpyxl cannot parse either


def _check_extent(xml: bytes) -> None:
    """In ods one cell may lie far from the rest, and calamine would fill the space between."""
    row = column = width = 0
    for tag in re.finditer(rb"<\w+:(?:covered-)?table(-row|-cell|)([\s/>][^<]*)", xml):
        repeated = re.search(rb"-repeated=.([0-9]{1,18})", tag[2])
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"-cell":
            column += count
            width = max(width, column) if b"value" in tag[2] else width
            if b"value" in tag[2] and row * width > 2 * limits.MAX_WORKBOOK_CELLS:
                raise _too_many_cells()
        else:
            row, column, width = (row + count, 0, width) if tag[1] else (0, 0, 0)


def _too_many_cells() -> InputError:
    limit = f"{limits.MAX_WORKBOOK_CELLS:,}"
    return InputError(f"more cells than a workbook's limit of {limit}; save the design as CSV")


def _values(data: bytes, wanted: str | None, *, formulas: bool) -> dict[str, Values]:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions that it does not keep
        book = load_workbook(
            io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False
        )
        sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}
        for sheet in sheets.values():
            sheet.reset_dimensions()  # some programs declare too few rows
        names = _chosen(list(sheets), wanted)
        return {name: list(_bounded(sheets[name].iter_rows(values_only=True))) for name in names}


def _other_values(data: bytes, wanted: str | None) -> dict[str, Values]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = map(book.get_sheet_by_name, _chosen(book.sheet_names, wanted))
    return {sheet.name: list(_bounded(sheet.to_python(skip_empty_area=False))) for sheet in sheets}


def _chosen(names: list[str], wanted: str | None) -> list[str]:
    if wanted is None:
        return names
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    name = (by_number | {folded(name): name for name in names}).get(folded(wanted))
    if name is None:
        known = listed([quoted(name) for name in names])
        raise InputError(f"--sheet: no sheet is called {quoted(wanted)}; there are {known}")
    return [name]


def _bounded(rows: Iterable[Sequence[object]]) -> Iterator[tuple[object, ...]]:
    cells = 0
    for number, row in enumerate(rows, 1):
        cells += len(row)
        limits.check_size(number, 1)
        if cells > limits.MAX_CELLS:
            raise _too_many_cells()
        yield tuple(row)


def _mark_uncomputed(saved: Values, written: Values) -> Values:
    """Programs that cannot compute a formula save nothing for it, or 0 for every one."""
    pairs = [list(zip(*rows, strict=True)) for rows in zip(saved, written, strict=True)]
    results = {value for row in pairs for value, source in row if value != source}
    if not results <= {None, 0}:
        return saved  # the rest were computed, so an empty result is an empty text
    return [tuple(value if value == source else UNCOMPUTED for value, source in r) for r in pairs]


def _grid(values: Values) -> Grid:
    rows = rows_of((number, map(text_of, row)) for number, row in enumerate(values, 1))
    width = max((len(row.cells) for row in rows), default=0)
    rows = [row._replace(cells=row.cells + ("",) * (width - len(row.cells))) for row in rows]
    kinds = [{type(value) for value in row} for row in values[:2]]
    return Grid(rows, marked_header=1 if kinds == [{str}, {int}] else None)


def text_of(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # the digits that Excel shows, without a formula's rounding noise
    return "" if value is None else str(value).replace("_x005F_", "_")
