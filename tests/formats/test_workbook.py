import io
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook

HALF = [[-1, -1, 1], [1, -1, -1], [-1, 1, -1], [1, 1, 1]]
TABLE = [["A", "B", "C"], *HALF]
SHEET = "xl/worksheets/sheet1.xml"


def xlsx(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def edited(data, part, edit):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)) if name == part else old.read(name))
    return file.getvalue()


def with_products(*saved):
    """C = A * B as formulas, with these saved values."""
    rows = [[a, b, f"=A{n}*B{n}"] for n, (a, b, _) in enumerate(HALF, 2)]

    def edit(xml):
        xml = xml.replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
        for value in saved:
            xml = xml.replace(b"<v></v>", f"<v>{value}</v>".encode(), 1)
        return xml

    return edited(xlsx(Runs=[TABLE[0], *rows]), SHEET, edit)


def test_a_table_away_from_the_corner(read):
    rows = [["My design"], [], *([None, None, *row] for row in TABLE), [], ["Checked", None, 2024]]
    design = read(xlsx(Runs=rows))
    assert (design.matrix.tolist(), design.names, design.left_out) == (HALF, ("A", "B", "C"), ())


def test_cell_types(read):
    rows = [[False, "-1", 0.1 + 0.2], [True, -1.0, 0.1], [False, 1, 0.1], [True, "+1", 0.3]]
    assert read(xlsx(Runs=rows)).matrix.tolist() == HALF


def test_text_pasted_into_one_column(read):
    assert read(xlsx(Runs=[[",".join(map(str, row))] for row in TABLE])).matrix.tolist() == HALF


def test_every_sheet_with_a_design_is_read(read_all, read, refusal):
    data = xlsx(
        About=[["Made by the lab"], ["Made in week 2"]], One=TABLE, Empty=[], Two=[*TABLE, *HALF]
    )
    one, two = read_all(data)
    assert (one.label, len(one.matrix)) == ("file [One]", 4)
    assert (two.label, len(two.matrix)) == ("file [Two]", 8)
    assert one.notes == ("Passed over sheet 'About': no design there.",)
    assert len(read(data, sheet="two").matrix) == len(read(data, sheet="4").matrix) == 8
    assert "'One'" in refusal(data, sheet="Three")
    assert "--sheet" in refusal("A\n1\n-1\n", sheet="1")


def test_a_fault_on_one_sheet_is_not_passed_over(read, refusal):
    data = xlsx(One=TABLE, Two=[*TABLE, [1, None, 1]])
    assert "file [Two]: row 6 (run 5), column B" in refusal(data)
    assert "--sheet" in refusal(data)
    assert len(read(data, sheet="Two", skip_rows="6").matrix) == 4


def test_formulas_are_read_by_their_saved_values(read):
    assert read(with_products(1, -1, -1, 1)).matrix.tolist() == HALF


@pytest.mark.parametrize("saved", [(), (0, 0, 0, 0)])
def test_formulas_without_values(read, refusal, saved):
    assert "row 2 (run 1), column C: a formula" in refusal(with_products(*saved))
    assert read(with_products(*saved), columns="A,B").names == ("A", "B")


def test_only_some_formulas_have_values(refusal):
    assert "row 4 (run 3), column C: a formula" in refusal(with_products(1, -1))


def test_an_error_is_not_taken_for_an_empty_cell(refusal):
    assert "'#REF!' is not a level" in refusal(xlsx(Runs=[*TABLE, [1, "#REF!", 1]]))


def test_styles_and_the_strict_namespace_do_not_matter(read):
    data = edited(xlsx(Runs=TABLE), "xl/styles.xml", lambda xml: xml.replace(b'="0"', b'="x"'))
    usual, strict = b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/sml"
    data = edited(data, SHEET, lambda xml: xml.replace(usual, strict))
    assert read(data).matrix.tolist() == HALF


def test_a_far_cell_in_xlsx_is_refused_before_it_takes_the_memory(refusal):
    far = b'<row r="999999"><c r="XFD999999"><v>1</v></c></row></sheetData>'
    data = edited(xlsx(Runs=TABLE), SHEET, lambda xml: xml.replace(b"</sheetData>", far))
    assert "more cells" in refusal(data)


def test_a_wrong_declared_size_loses_no_runs(read):
    def understate(xml):
        assert b'ref="A1:C5"' in xml
        return xml.replace(b'ref="A1:C5"', b'ref="A1:B3"')

    assert read(edited(xlsx(Runs=TABLE), SHEET, understate)).matrix.tolist() == HALF


def test_damaged_workbooks(refusal):
    data = xlsx(Runs=TABLE)
    assert "cut short" in refusal(data[: len(data) // 2])
    assert "cut short" in refusal(edited(data, SHEET, lambda xml: xml[: xml.index(b'<row r="5"')]))
    entity = b'<!DOCTYPE x [<!ENTITY a "aaaa">]>'
    using = edited(data, SHEET, lambda xml: entity + xml.replace(b">A<", b">&a;<"))
    assert "damaged" in refusal(using)
    assert "empty" in refusal(xlsx(Runs=[]))


def test_a_workbook_that_unpacks_to_too_much(refusal, monkeypatch):
    monkeypatch.setattr("qfverify.formats.limits.MAX_BYTES", 2**20)
    data = edited(xlsx(Runs=TABLE), SHEET, lambda xml: xml + b" " * 2**20)
    assert len(data) < 10_000
    assert "bytes than the limit of 1,048,576" in refusal(data)


def test_a_part_that_is_not_xml(read):
    file = io.BytesIO(xlsx(Runs=TABLE))
    with zipfile.ZipFile(file, "a") as archive:
        archive.writestr("xl/media/image1.png", b"\x89PNG\r\n\x1a\n\0\0")
    assert read(file.getvalue()).matrix.tolist() == HALF


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_workbooks(read, refusal, suffix):
    data = (Path(__file__).parent / "files" / f"two-sheets.{suffix}").read_bytes()
    assert read(data, sheet="2", skip_rows="7").matrix.tolist() == HALF[:3]
    assert "Passed over sheet 'About': no design there." in read(data).notes
    assert "cut short" in refusal(data[: len(data) // 2])


def test_a_sheet_of_settings_is_no_design(read):
    settings = [["Name", "From", "To"], ["A", 10, 20], ["B", 3, 4]]
    assert read(xlsx(Settings=settings, Runs=TABLE)).matrix.tolist() == HALF


def test_a_far_cell_in_ods_is_refused_before_it_takes_the_memory(refusal):
    far = (
        b'<table:table-row table:number-rows-repeated="9000"><table:table-cell/></table:table-row>'
        b'<table:table-row><table:table-cell table:number-columns-repeated="1000"/>'
        b'<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
    )
    data = (Path(__file__).parent / "files" / "two-sheets.ods").read_bytes()
    data = edited(
        data,
        "content.xml",
        lambda xml: xml.replace(b"<table:table-row table:n", far + b"<table:table-row table:n"),
    )
    assert "more cells" in refusal(data)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("part", [SHEET, "xl/workbook.xml", "xl/_rels/workbook.xml.rels"])
def test_xml_may_be_stored_as_utf_16(read, part, encoding, mark):
    def edit(xml):
        return f'{mark}<?xml version="1.0" encoding="UTF-16"?>{xml.decode()}'.encode(encoding)

    design = read(edited(xlsx(Runs=[["Tür", "B", "C"], *HALF]), part, edit))
    assert (design.matrix.tolist(), design.names) == (HALF, ("Tür", "B", "C"))
