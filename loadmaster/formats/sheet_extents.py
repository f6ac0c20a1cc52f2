"""The rows and columns that each sheet of a workbook reaches, found without laying out its cells."""

import io
import re
import struct
from collections.abc import Iterator

import olefile

from loadmaster.formats.csv_file import MAX_COLUMNS, MAX_ROWS

_FILLED = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]+)([0-9]+)"[^>]*(?<!/)>')
_UNPLACED = re.compile(rb'<(?:\w+:)?c(?:>|\s(?![^>]{0,400}?\br="[A-Z]+[0-9]+"))')
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)(?=[\s/>])([^>]*+)>")
_REFERENCE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]{0,9})([0-9]{1,18})""")
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell([^>]*)>")
_XLS_END = 0x000A
_XLS_CELLS = {0x0006, 0x00BD, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E}
"""The records of [MS-XLS] that hold a value. Each begins with its row and its column."""
_XLS_RUN = 0x00BD
"""Several numbers in a row. It ends with its last column."""


def xls_stream(data: bytes) -> bytes:
    """The records of an xls workbook, out of the compound file that holds them."""
    with olefile.OleFileIO(io.BytesIO(data)) as file:
        return next((file.openstream(name).read() for name in ("Workbook", "Book") if file.exists(name)), b"")


def xls_extents(records: bytes) -> Iterator[tuple[int, int]]:
    """The number of rows and columns of each sheet of an xls workbook."""
    at = height = width = 0
    while at + 4 <= len(records):
        kind, size = struct.unpack_from("<HH", records, at)
        if kind in _XLS_CELLS:
            row, column = struct.unpack_from("<HH", records, at + 4)
            if kind == _XLS_RUN:
                (column,) = struct.unpack_from("<H", records, at + 2 + size)
            height, width = max(height, row + 1), max(width, column + 1)
        elif kind == _XLS_END:
            yield height, width
            height = width = 0
        at += 4 + size


def xlsx_extents(xml: bytes) -> Iterator[tuple[int, int]]:
    """The number of rows and columns of an xlsx sheet. It stops counting once either is over its limit."""
    if b"sheetData" not in xml:
        return
    if _UNPLACED.search(xml):
        yield _counted_extent(xml)
        return
    height, letters = 0, set()
    for start in range(0, len(xml), 1_000_000):
        found = _FILLED.findall(xml, start, start + 1_000_500)
        height = max(height, *(int(row) for _, row in found), 0)
        letters |= {column for column, _ in found}
        if height > MAX_ROWS or len(letters) > MAX_COLUMNS:
            break
    yield height, max(map(column_index, letters), default=-1) + 1


def filled_cells(xml: bytes) -> int:
    """A quick count of an xlsx sheet's filled cells, so that a huge sheet is refused before it is measured."""
    prefix = xlsx_prefix(xml[:100_000])
    return 0 if prefix is None else xml.count(b"</%sc>" % prefix)


def xlsx_prefix(xml: bytes) -> bytes | None:
    """What stands before the names of an xlsx sheet's tags: usually nothing. None if the file is not a sheet."""
    at = xml.find(b"sheetData")
    found = re.search(rb"<((?:\w+:)?)$", xml[max(at - 100, 0) : at]) if at > 0 else None
    return found[1] if found else None


def xlsx_places(xml: bytes, starts: list[int]) -> list[tuple[int, int]]:
    """The row and column, from 0, of the filled cells whose tags start at these rising places in an xlsx sheet."""
    placed = [(int(found[2]) - 1, column_index(found[1])) for start in starts if (found := _FILLED.match(xml, start))]
    if len(placed) == len(starts):
        return placed
    wanted = set(starts)
    return [(row - 1, column - 1) for start, row, column in _counted_cells(xml) if start in wanted]


def _counted_extent(xml: bytes) -> tuple[int, int]:
    height = width = 0
    for _, row, column in _counted_cells(xml):
        height, width = max(height, row), max(width, column)
        if height > MAX_ROWS or width > MAX_COLUMNS:
            break
    return height, width


def _counted_cells(xml: bytes) -> Iterator[tuple[int, int, int]]:
    """The start, row and column of each filled cell. A row or cell with no reference follows the one before it."""
    row = column = 0
    for found in _ROW_OR_CELL.finditer(xml):
        kind, attributes = found.groups()
        place = _REFERENCE.search(attributes) if attributes else None
        if kind == b"row":
            row, column = int(place[2]) if place else row + 1, 0
            continue
        column = column_index(place[1].upper()) + 1 if place else column + 1
        if not attributes.endswith(b"/"):
            yield found.start(), int(place[2]) if place else row, column


def ods_extents(xml: bytes) -> Iterator[tuple[int, int]]:
    """The number of rows and columns of each sheet of an ods workbook.

    A row or a cell may be marked as repeated, a million times where it is blank.
    """
    for table in xml.split(b"<table:table ")[1:]:
        line = height = width = 0
        for row in table.split(b"<table:table-row")[1:]:
            line += _repeats(row[: row.find(b">")])
            if b"value-type" not in row and b"table:formula" not in row:
                continue
            height, column = line, 0
            for attributes in _ODS_CELL.findall(row):
                column += _repeats(attributes) if b"-repeated" in attributes else 1
                if column > width and (b"value-type" in attributes or b"table:formula" in attributes):
                    width = column
        yield height, width


def _repeats(attributes: bytes) -> int:
    found = re.search(rb"""-repeated\s*=\s*["']([0-9]+)""", attributes)
    return int(found[1]) if found else 1


def column_index(letters: bytes) -> int:
    """The index, from 0, of a column such as b"AB"."""
    return sum((letter - ord("A") + 1) * 26**at for at, letter in enumerate(reversed(letters))) - 1
