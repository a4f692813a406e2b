"""Workbooks: calamine reads xlsx, xls and ods, and openpyxl writes xlsx."""

import io
import json
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from qfverify.errors import InputError
from qfverify.formats import limits
from qfverify.formats.grid import Grid, rows_of
from qfverify.formats.levels import UNCOMPUTED, folded
from qfverify.formats.model import Cell
from qfverify.formats.refusals import listed, quoted
from qfverify.stages import staged

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UTF_16 = re.compile(rb"(\xff\xfe|\xfe\xff)?\x00?<\x00")
_DATE = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")
_FILLED_CELL = re.compile(rb"""<[\w:]*c\s[^>]*?\br=["']([A-Z]+)([0-9]+)[^>]*(?<!/)>""")
_FORMULA_CELL = re.compile(
    rb"(<([\w:]*)c\b[^>]*)>\s*<\2f\b[^>]*>(?:[^<]*</\2f>)?\s*"
    rb"(?:<\2v[^>]*>(?:(?P<value>[^<]*)</\2v>)?)?\s*(?=</\2c>)"
)


class _Archive(zipfile.ZipFile):
    """It takes a part from memory, where openpyxl would name a temporary file."""

    def write(self, filename: Any, arcname: Any = None, *_: Any, **__: Any) -> None:
        self.writestr(arcname, filename.getvalue())


def bytes_of(rows: Sequence[Sequence[Cell]]) -> bytes:
    """A workbook of one sheet, whose first row is the header. No disk is used to make it."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet._writer import WorksheetWriter
    from openpyxl.writer.excel import ExcelWriter

    class InMemory(WorksheetWriter):
        def cleanup(self) -> None:
            pass

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Design")
    sheet.freeze_panes = "A2"
    for column, name in enumerate(rows[0], 1):
        sheet.column_dimensions[get_column_letter(column)].width = max(len(str(name)) + 2, 9)
    sheet._writer = InMemory(sheet, io.BytesIO())
    sheet._writer.write_top()

    def as_text(text: str) -> object:
        # Excel reads `_x0041_` as an escape for `A`, unless its first underscore is escaped too.
        cell = WriteOnlyCell(sheet, re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text))
        cell.data_type = "s"  # never a formula or an error, however it starts
        return cell

    for row in staged("Writing the workbook", rows, len(rows)):
        sheet.append([as_text(cell) if isinstance(cell, str) else cell for cell in row])
    file = io.BytesIO()
    ExcelWriter(book, _Archive(file, "w")).save()
    # The same design gives the same bytes, so that a rerun knows its own file.
    return _edited(file, partial(_DATE.sub, b""), zipfile.ZIP_DEFLATED)


def _edited(saved: io.BytesIO, edit: Callable[[bytes], bytes], compression: int) -> bytes:
    """A copy of an archive without its dates, and with each part edited."""
    file = io.BytesIO()
    with zipfile.ZipFile(saved) as archive, zipfile.ZipFile(file, "w") as copy:
        for name in archive.namelist():
            copy.writestr(zipfile.ZipInfo(name), edit(archive.read(name)), compression)
    return file.getvalue()


def read(data: bytes, sheet: str | None) -> dict[str, Grid]:
    """The cells of each sheet, or of the chosen one, by the sheet's name."""
    if not data.startswith((_ZIP, _XLS)):
        if sheet is not None:
            raise InputError("--sheet is for workbooks, and this is not one")
        return {}
    from python_calamine import CalamineWorkbook

    is_xls = data.startswith(_XLS)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data if is_xls else _checked(data)))
        sheets = map(book.get_sheet_by_name, _chosen(book.sheet_names, sheet))
        return {found.name: _grid(found.to_python(skip_empty_area=False)) for found in sheets}
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # whatever a damaged part makes a parser raise, or panic with
        kind = ".xls file is password-protected," if is_xls else "workbook is"
        reason = quoted(str(error))
        raise InputError(f"the {kind} damaged or cut short ({reason}); save it again") from error


def _checked(data: bytes) -> bytes:
    """The archive as calamine should see it. What is too large is refused before it is parsed."""
    parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
    if not any(re.match(r"xl.workbook|content\.xml", part.filename) for part in parts):
        raise InputError("this archive is not a workbook; save the design as CSV or xlsx")
    limits.check(sum(part.file_size for part in parts), limits.MAX_BYTES, "bytes")
    return _edited(io.BytesIO(data), _with_uncomputed, zipfile.ZIP_STORED)


def _with_uncomputed(xml: bytes) -> bytes:
    """Programs that cannot compute a formula save nothing for it, or 0 for every one."""
    if _UTF_16.match(xml):  # calamine would find nothing in it
        text = xml.decode(json.detect_encoding(xml))
        xml = re.sub(r"\A<\?xml[^>]*>", "", text).encode()
    limits.check(max(_extents(xml)), 2 * limits.MAX_WORKBOOK_CELLS, "cells, empty or not,")
    none_computed = {cell["value"] for cell in _FORMULA_CELL.finditer(xml)} <= {None, b"", b"0"}

    def marked(cell: re.Match[bytes]) -> bytes:
        if not none_computed and (cell["value"] or b't="str"' in cell[1]):
            return cell[0]
        start = re.sub(rb"\st=\S+", b"", cell[1])
        return b'%s t="str"><%sv>%s</%sv>' % (start, cell[2], UNCOMPUTED.encode(), cell[2])

    # calamine would give an empty cell for an error too.
    return _FORMULA_CELL.sub(marked, xml).replace(b' t="e"', b' t="str"')


def _extents(xml: bytes) -> Iterator[int]:
    """The cells from the corner to the furthest filled ones. calamine makes room for them all."""
    last_rows = {cell[1]: cell[2] for cell in _FILLED_CELL.finditer(xml)}  # of xlsx, by column
    columns = (sum((c - 64) * 26**i for i, c in enumerate(name[::-1])) for name in last_rows)
    yield max(columns, default=0) * max(map(int, last_rows.values()), default=0)
    row = column = width = 0  # of ods
    for tag in re.finditer(rb"<\w+:(?:covered-)?table(-row|-cell|)([\s/>][^<]*)", xml):
        repeated = re.search(rb"-repeated=.([0-9]{1,18})", tag[2])
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"-cell":
            column += count
            width = max(width, column) if b"value" in tag[2] else width
            yield row * width if b"value" in tag[2] else 0
        else:
            row, column, width = (row + count, 0, width) if tag[1] else (0, 0, 0)


def _chosen(names: list[str], wanted: str | None) -> list[str]:
    if wanted is None:
        return names
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    name = (by_number | {folded(name): name for name in names}).get(folded(wanted))
    if name is None:
        known = listed([quoted(name) for name in names])
        raise InputError(f"--sheet: no sheet is called {quoted(wanted)}; there are {known}")
    return [name]


def _grid(values: Sequence[Sequence[object]]) -> Grid:
    rows = rows_of((number, map(text_of, row)) for number, row in enumerate(values, 1))
    kinds = [{type(value) if value != "" else None for value in row} for row in values[:2]]
    return Grid(rows, marked_header=1 if kinds == [{str}, {float}] else None)


def text_of(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # the digits that Excel shows, without a formula's rounding noise
    return str(value)
