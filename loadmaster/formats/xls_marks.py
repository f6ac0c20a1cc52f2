"""The error cells and percentages of an xls workbook, from the records of [MS-XLS] 2.4."""

import re
import struct
from collections.abc import Iterator

from loadmaster.formats.cell_marks import Mark, percent_styles

_BEGIN, _END, _SHEET, _FORMAT, _STYLE, _RECALC_ID = 0x0809, 0x000A, 0x0085, 0x041E, 0x00E0, 0x01C1
_FORMULA, _BOOL_OR_ERROR, _NUMBER, _RK, _RUN = 0x0006, 0x0205, 0x0203, 0x027E, 0x00BD
_ERROR_RESULT, _EMPTY_RESULT = 2, 3
_MAY_BE_ERROR = (
    re.compile(rb"\x05\x02[\x08\x09]\x00.{7}\x01", re.DOTALL),
    re.compile(rb"\xff\xff(?<=\x06\x00.{8}[\x02\x03].{7})", re.DOTALL),
)
"""A quick search for the two records that can hold an error, which spares most workbooks the walk through them all."""


def xls_marks(stream: bytes) -> list[Iterator[Mark]]:
    """The marks of each sheet, in the workbook's order. Empty if there can be none."""
    starts, format_ids, codes, calculated, unicode = [], [], {}, False, True
    for kind, body in _records(stream, 0):
        if kind == _BEGIN:
            unicode = body[:2] != b"\x00\x05"
        elif kind == _SHEET:
            starts.append(int.from_bytes(body[:4], "little"))
        elif kind == _FORMAT:
            codes[int.from_bytes(body[:2], "little")] = _format_code(body, unicode)
        elif kind == _STYLE:  # no cell refers to a named style, and every workbook has one named Percent
            format_ids.append(0 if body[4] & 4 else int.from_bytes(body[2:4], "little"))
        calculated |= kind == _RECALC_ID
    percent = percent_styles(format_ids, codes)
    if not percent and not any(pattern.search(stream) for pattern in _MAY_BE_ERROR):
        return []
    # A library writes empty text as the result of every formula, and names no program that calculated it.
    failed = {_ERROR_RESULT} if calculated else {_ERROR_RESULT, _EMPTY_RESULT}
    return [_sheet_marks(stream, start, percent, failed) for start in starts]


def _sheet_marks(stream: bytes, start: int, percent: set[int], failed: set[int]) -> Iterator[Mark]:
    for kind, body in _records(stream, start):
        if kind not in (_FORMULA, _BOOL_OR_ERROR, _NUMBER, _RK, _RUN):
            continue
        row, column, style = struct.unpack_from("<HHH", body)
        if kind == _RUN:
            styles = struct.iter_unpack("<H4x", body[4:-2])
            yield from (Mark(row, at, "percent") for at, (each,) in enumerate(styles, column) if each in percent)
        elif (kind == _BOOL_OR_ERROR and body[7]) or (
            kind == _FORMULA and body[12:14] == b"\xff\xff" and body[6] in failed
        ):
            yield Mark(row, column, "error")
        elif style in percent:
            yield Mark(row, column, "percent")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The kind and contents of each record in one part of a workbook, without those of any chart inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _format_code(body: bytes, unicode: bool) -> str:
    """The text of a Format record. Before Excel 97, its length took one byte, and it had no flag for wide letters."""
    if not unicode:
        return body[3:].decode("latin-1")
    return body[5:].decode("utf-16-le" if body[4:5] == b"\x01" else "latin-1", "replace")
