"""The cells of xlsx, xls and ods workbooks, read only once their size is known to be within limits."""

import io
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from pathlib import Path
from typing import NamedTuple

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from loadmaster.formats.cell_marks import Mark, percent_text
from loadmaster.formats.csv_file import MAX_COLUMNS, MAX_ROWS
from loadmaster.formats.ods_marks import ods_marks
from loadmaster.formats.sheet_extents import filled_cells, ods_extents, xls_extents, xls_stream, xlsx_extents
from loadmaster.formats.xls_marks import xls_marks
from loadmaster.formats.xlsx_marks import XlsxMarks
from loadmaster.model.errors import LoadmasterError

MAX_UNPACKED_BYTES = 300_000_000
MAX_CELLS = 6_000_000
"""The limit on the cells in the rectangles around the sheets' contents, since the reader lays each out in full."""
MAX_SHEETS = 2_000
ERROR_CELL = "#ERROR"

Cell = str | float


class Sheet(NamedTuple):
    name: str
    hidden: bool
    rows: list[list[Cell]]


def read_workbook(path: Path, data: bytes) -> list[Sheet]:
    """The sheets of a workbook.

    An error, a date or a percentage comes as text, so that it is never taken for a blank or a plain number.
    """
    try:
        marks = _inspect_archive(path, data) if data.startswith(b"PK") else _inspect_xls(path, data)
        book, sheets, cells, rows = CalamineWorkbook.from_filelike(io.BytesIO(data)), [], 0, 0
        _require(path, len(book.sheet_names), MAX_SHEETS, "sheets")
        for about, marked in zip(book.sheets_metadata, marks or [()] * len(book.sheet_names), strict=True):
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            height, width = (at + 1 for at in sheet.end or (-1, -1))
            _require_area(path, rows + height, width, cells + height * width)
            table = _cells(sheet)
            for mark in marked:
                if mark.kind == "error" and (mark.row >= height or mark.column >= width):
                    height, width = max(height, mark.row + 1), max(width, mark.column + 1)
                    _require_area(path, rows + height, width, cells + height * width)
                    _extend(table, height, width)
                _apply(table, mark)
            cells, rows = cells + height * width, rows + height
            sheets.append(Sheet(about.name, about.visible != SheetVisibleEnum.Visible, table))
    except PasswordError:
        raise LoadmasterError(f"{path}: has a password. Save a copy without one.") from None
    except (LoadmasterError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the reader's panics are not Exceptions
        raise LoadmasterError(
            f"{path}: is damaged, or is not an xlsx, xls or ods workbook. Open it, and save it again as xlsx."
        ) from None
    return sheets


def column_letters(index: int) -> str:
    """The letters of a column, such as "AB", from its index from 0."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _cells(sheet: CalamineSheet) -> list[list[Cell]]:
    return [
        [cell if type(cell) is float or type(cell) is str else _other(cell) for cell in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]


def _extend(table: list[list[Cell]], height: int, width: int) -> None:
    """Adds blank rows and columns, for errors at the edge of a sheet, which the reader leaves out."""
    if table and len(table[0]) < width:
        for row in table:
            row += [""] * (width - len(row))
    table += ([""] * width for _ in range(height - len(table)))


def _apply(table: list[list[Cell]], mark: Mark) -> None:
    row, column, kind = mark
    if kind == "error":
        table[row][column] = ERROR_CELL
    elif row < len(table) and column < len(table[row]) and isinstance(cell := table[row][column], float):
        table[row][column] = percent_text(cell)


def _other(cell: object) -> Cell:
    if isinstance(cell, date | time | timedelta):
        return f"#DATE {cell}"
    return float(cell) if type(cell) is int else str(cell).upper()


def _inspect_xls(path: Path, data: bytes) -> Sequence[Iterable[Mark]]:
    """Checks the size of an xls workbook, and returns the marks of each sheet."""
    records = xls_stream(data)
    _require_extents(path, xls_extents(records))
    return xls_marks(records)


def _inspect_archive(path: Path, data: bytes) -> Sequence[Iterable[Mark]]:
    """Checks the size of an xlsx or ods workbook, and returns the marks of each sheet."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise LoadmasterError(f"{path}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // 1_000_000} MB.")
        xlsx, ods, cells = XlsxMarks(archive), {"content.xml": b"", "styles.xml": b""}, 0
        for member in members:
            if member.filename.endswith("workbook.bin"):
                raise zlib.error("an xlsb workbook's size cannot be told beforehand")
            with archive.open(member) as file:  # it stops at the size that is declared, and refuses one that lied
                xml = file.read(member.file_size + 1)
            _require(path, cells + filled_cells(xml), MAX_CELLS, "cells")
            extents = ods_extents if member.filename == "content.xml" else xlsx_extents
            cells = _require_extents(path, extents(xml), cells)
            if member.filename in ods:
                ods[member.filename] = xml
            else:
                xlsx.search(member.filename, xml)
        return xlsx.by_sheet() or ods_marks(ods["content.xml"], ods["styles.xml"])


def _require_extents(path: Path, extents: Iterator[tuple[int, int]], cells: int = 0) -> int:
    """Raises if a sheet is over the limits. Returns the running count of cells."""
    for height, width in extents:
        cells += height * width
        _require_area(path, height, width, cells)
    return cells


def _require_area(path: Path, rows: int, columns: int, cells: int) -> None:
    _require(path, rows, MAX_ROWS, "rows")
    _require(path, columns, MAX_COLUMNS, "columns")
    _require(path, cells, MAX_CELLS, "cells")


def _require(path: Path, count: int, most: int, what: str) -> None:
    if count > most:
        raise LoadmasterError(
            f"{path}: has more than the limit of {most:,} {what}. Copy the table into a new workbook."
        )
