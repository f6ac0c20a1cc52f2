"""Rows of cells saved as people's programs save them."""

import csv
import io
from typing import NamedTuple

import openpyxl
import xlwt
from odf import opendocument, table, text

ERROR, UNCALCULATED = "#REF!", "=1+1"
"""In a workbook, these are saved as an error, and as a formula with no result."""


class Formatted(NamedTuple):
    """A cell with a number format. In ods, any format makes a number a percentage."""

    value: float | str
    code: str


def xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for line, row in enumerate(rows, 1):
            sheet.append([None if cell == "" or isinstance(cell, Formatted) else cell for cell in row])
            for column, cell in enumerate(row, 1):
                if isinstance(cell, Formatted):
                    sheet.cell(line, column, cell.value).number_format = cell.code
    book.save(path)
    return path


def xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, Formatted):
                    sheet.write(line, column, cell.value, xlwt.easyxf(num_format_str=cell.code))
                elif cell == ERROR:
                    sheet.row(line).set_cell_error(column, cell)
                elif cell != "":
                    sheet.write(line, column, xlwt.Formula(cell[1:]) if cell == UNCALCULATED else cell)
    book.save(str(path))
    return path


def ods(path, sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow()
            for cell in row:
                line.addElement(_ods_cell(cell))
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    book.save(str(path))
    return path


def _ods_cell(cell):
    if cell == UNCALCULATED:
        return table.TableCell(formula=f"of:{cell}")
    value, number = (cell.value, "percentage") if isinstance(cell, Formatted) else (cell, "float")
    kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": number, "value": value}
    if cell == ERROR:
        kind |= {"formula": f"of:={cell}", "stringvalue": ""}
    element = table.TableCell(**kind if cell != "" else {})
    element.addElement(text.P(text=str(value)))
    return element


def delimited(path, rows, separator=",", encoding="utf-8", figure=lambda value: f"{value:.10g}"):
    out = io.StringIO()
    cells = ([cell if isinstance(cell, str) else figure(cell) for cell in row] for row in rows)
    csv.writer(out, delimiter=separator, lineterminator="\r\n").writerows(cells)
    path.write_bytes(out.getvalue().encode(encoding))
    return path


def spaced(path, rows, width=0, figure=lambda value: f"{value:.10g}"):
    """Writes text as copied from a PDF: lined up to a width, or with single spaces."""
    cells = ([(cell if isinstance(cell, str) else figure(cell)).rjust(width) for cell in row] for row in rows)
    path.write_text("\n".join(" ".join(row) for row in cells) + "\n", encoding="utf-8")
    return path
