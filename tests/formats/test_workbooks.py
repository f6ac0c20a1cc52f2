import io
import struct
import zipfile

import openpyxl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from loadmaster import LoadmasterError
from loadmaster.formats.cell_marks import percent_text
from loadmaster.formats.workbooks import ERROR_CELL, read_workbook
from loadmaster.formats.xls_marks import xls_marks
from tests import sheets
from tests.sheets import ERROR, UNCALCULATED, Formatted

KINDS = [sheets.xlsx, sheets.xls, sheets.ods]


def read(path):
    return {sheet.name: sheet.rows for sheet in read_workbook(path, path.read_bytes())}


def rewritten(path, name, start, end, text):
    """The workbook, with `text` between two tags of one of its files."""
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w") as new:
        for member in old.namelist():
            xml = old.read(member).decode()
            new.writestr(member, xml[: xml.index(start)] + text + xml[xml.index(end) :] if member == name else xml)
    return path


def ods_of(tmp_path, table, styles=""):
    body = (
        f"<office:automatic-styles>{styles}</office:automatic-styles>"
        f'<office:body><office:spreadsheet><table:table table:name="S">{table}</table:table>'
    )
    path = sheets.ods(tmp_path / "a.ods", {"S": [[1]]})
    return rewritten(path, "content.xml", "<office:automatic-styles", "</office:spreadsheet>", body)


@pytest.mark.parametrize("save", KINDS)
@pytest.mark.parametrize("bad", [ERROR, UNCALCULATED])
def test_errors_at_the_edge_of_a_sheet_are_kept(tmp_path, save, bad):
    book = {"Plain": [[1]], "Edges": [[bad, "", ""], ["", 2, bad], [bad, bad, ""]], "Only": [["", bad]]}
    assert read(save(tmp_path / "book", book)) == {
        name: [[ERROR_CELL if cell is bad else cell for cell in row] for row in rows] for name, rows in book.items()
    }


@pytest.mark.parametrize("save", KINDS[:2])
def test_only_a_bare_percent_sign_makes_a_percent_format(tmp_path, save):
    percent = ["0%", "0.00%", "0.0 %", '[Red]0.0%;-0.0%;"-"', '"满"0%', '0\\"%']
    plain = ['0"%"', "0\\%", "0.0_%", "0*%", "[$%-409]0", '0" % full"', "0.00"]
    path = save(tmp_path / "book", {"S": [[Formatted(0.5, code) for code in codes] for codes in (plain, percent)]})
    assert read(path)["S"] == [[0.5] * 7, ["50%"] * 6 + [""]]


@pytest.mark.parametrize(
    ("fraction", "text"),
    [(1.005, "100.5%"), (0.07, "7%"), (0.1 + 0.2, "30%"), (1.0, "100%"), (-0.0, "0%"), (-1.234e-9, "-0.0000001234%")],
)
def test_a_percentage_has_every_digit_and_no_noise(fraction, text):
    assert percent_text(fraction) == text


CELLS = {"": "", "text": "text", 3: 3, 0.123456: 0.123456, ERROR: ERROR_CELL, UNCALCULATED: ERROR_CELL}
CELLS |= {Formatted(1, "0%"): "100%", Formatted(0.123456, "0.0%"): "12.3456%", Formatted("full", "0%"): "full"}


@pytest.mark.parametrize("save", KINDS)
@settings(max_examples=15)
@given(st.lists(st.lists(st.sampled_from(list(CELLS)), min_size=1, max_size=5), min_size=1, max_size=4))
def test_every_cell_comes_in_its_own_place(tmp_path, save, rows):
    def filled(table):
        return {(line, at): cell for line, row in enumerate(table) for at, cell in enumerate(row) if cell != ""}

    found = read(save(tmp_path / "book", {"First": [[1]], "S": rows}))["S"]
    assert filled(found) == {place: CELLS[cell] for place, cell in filled(rows).items()}
    assert len(set(map(len, found))) <= 1


def test_xlsx_cells_with_no_reference_and_formulas_with_no_result(tmp_path):
    cells = {
        '<c s="1"><f>1/2</f><v>0.5</v></c>': "50%",
        '<c s="1"/>': "",
        "<c t='e'><v>#N/A</v></c>": ERROR_CELL,
        '<c><f t="shared" si="0"/></c>': ERROR_CELL,
        "<c><f>A1</f><v>0</v></c>": ERROR_CELL,
        '<c t="str"><f>""</f><v></v></c>': "",
        '<c t="inlineStr"><is><t>a t="e"</t></is></c>': 'a t="e"',
    }
    path = sheets.xlsx(tmp_path / "a.xlsx", {"S": [[Formatted(1, "0%")]]})
    rewritten(path, "xl/worksheets/sheet1.xml", "<row", "</sheetData>", f"<row/><row>{''.join(cells)}</row>")
    assert read(path)["S"][1] == list(cells.values())
    rewritten(path, "xl/workbook.xml", "<calcPr", "</workbook>", "")
    assert read(path)["S"][1][4] == 0


def test_marks_keep_to_their_sheet_after_a_chart_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([1, "#REF!"])
    book.create_chartsheet("Chart", 0).add_chart(openpyxl.chart.BarChart())
    book.save(tmp_path / "a.xlsx")
    assert read(tmp_path / "a.xlsx") == {"Sheet": [[1, ERROR_CELL]]}


@pytest.mark.parametrize(("result", "errors"), [(2, [(0, 0, "error")]), (3, [])], ids=["error", "empty text"])
def test_the_result_of_an_xls_formula_that_was_calculated(result, errors):
    book = xlwt.Workbook()
    book.add_sheet("S").write(0, 0, xlwt.Formula("1/0"))
    stream = book.get_biff_data().replace(b"\3\0\0\0\0\0\xff\xff", struct.pack("<BxB3xH", result, 7, 0xFFFF))
    stream = stream.replace(b"\x40\0\2\0", b"\xc1\1\2\0", 1)  # a RecalcId record in place of Backup
    assert [mark for sheet in xls_marks(stream) for mark in sheet] == errors


def test_ods_as_several_programs_write_it(tmp_path):
    styles = (
        '<number:percentage-style style:name="N1"/><style:style style:name="heir" style:parent-style-name="pc"/>'
        '<style:style style:name="pc" style:data-style-name="N1"/>'
    )
    half = 'office:value-type="float" office:value="0.5"'
    zero = 'office:value-type="float" office:value="0"'
    table = (
        '<table:table-column table:default-cell-style-name="pc"/>'
        f'<table:table-row table:number-rows-repeated="2"><table:table-cell {half} table:number-columns-repeated="2"/>'
        f'<table:covered-table-cell/><table:table-cell table:style-name="heir" {half}/>'
        f'<table:table-cell table:formula="of:=1/0" {zero}><text:p>#DIV/0!</text:p></table:table-cell>'
        '<table:table-cell table:formula="of:=T(1)"><text:p/></table:table-cell>'
        f"<table:table-cell {zero}/></table:table-row>"
    )
    assert read(ods_of(tmp_path, table, styles))["S"] == [["50%", 0.5, "", "50%", ERROR_CELL, "", 0]] * 2


@pytest.mark.parametrize(("rows", "columns", "limit"), [(1, 300, "250 columns"), (999_999, 1, "250,000 rows")])
def test_errors_count_towards_the_limits(tmp_path, rows, columns, limit):
    cell = f'<table:table-cell table:formula="of:=1" table:number-columns-repeated="{columns}"/>'
    with pytest.raises(LoadmasterError, match=f"limit of {limit}"):
        read(ods_of(tmp_path, f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'))
