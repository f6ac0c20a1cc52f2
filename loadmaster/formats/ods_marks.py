"""The error cells and percentages of an ods workbook."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import product

from loadmaster.formats.cell_marks import Mark

_ATTRIBUTES = rb"""((?:[^<>"']++|"[^"<]*+"|'[^'<]*+')*+)"""
_ATTRIBUTE = re.compile(rb"""(?<![\w:-])([\w:-]++)\s*=\s*["']([^"']*)""")
_TABLE = re.compile(rb"<table:table\s(?=[^<>]*table:name)")
_PART = re.compile(rb"<table:(?:covered-)?table-(column|row|cell)(?=[\s/>])%s>" % _ATTRIBUTES)
_STYLE = re.compile(rb"<(style:style|number:percentage-style)(?=\s)%s>" % _ATTRIBUTES)
_ERROR_TEXT = re.compile(rb"<text:p>(?:#[A-Z][A-Z/0_]*[!?]|#N/A|Err:\d+)</text:p>")
"""How an error is known in a file from a program that stores it as a zero."""
_ANY_ERROR_TYPE = re.compile(rb"""value-type=["']error""")
_ANY_UNCALCULATED = re.compile(rb"table:formula=[^<]*+(?:(?<=/>)|(?!<text:p))")


def ods_marks(content: bytes, styles: bytes) -> list[Iterator[Mark]]:
    """The marks of each sheet, in order, from content.xml and styles.xml. Empty if there can be none."""
    percent = _percent_styles(styles + content[: max(content.find(b"<office:body"), 0)])
    signs = _ANY_ERROR_TYPE, _ERROR_TEXT, _ANY_UNCALCULATED
    if not percent and b"percentage" not in content and not any(sign.search(content) for sign in signs):
        return []
    return [_sheet_marks(table, percent) for table in _TABLE.split(content)[1:]]


def _sheet_marks(table: bytes, percent: set[bytes]) -> Iterator[Mark]:
    """A cell that names no style has that of its row, or else that of its column."""
    rows, columns, row_style = range(0), range(0), None
    column_ends, column_styles = [0], list[bytes | None]()
    for found in _PART.finditer(table):
        given = dict(_ATTRIBUTE.findall(found[2]))
        count = int(given.get(b"table:number-rows-repeated") or given.get(b"table:number-columns-repeated") or 1)
        if found[1] == b"column":
            column_ends.append(column_ends[-1] + count)
            column_styles.append(given.get(b"table:default-cell-style-name"))
        elif found[1] == b"row":
            rows, columns = range(rows.stop, rows.stop + count), range(0)
            row_style = given.get(b"table:default-cell-style-name")
        else:
            columns = range(columns.stop, columns.stop + count)
            if _is_error(given, table, found):
                yield from (Mark(row, column, "error") for row in rows for column in columns)
            elif given.get(b"office:value-type") == b"percentage":
                yield from (Mark(row, column, "percent") for row in rows for column in columns)
            elif percent and b"office:value" in given:
                for row, column in product(rows, columns):
                    at = bisect_right(column_ends, column) - 1
                    style = given.get(b"table:style-name") or row_style or next(iter(column_styles[at : at + 1]), None)
                    if style in percent:
                        yield Mark(row, column, "percent")


def _is_error(given: dict[bytes, bytes], table: bytes, cell: re.Match[bytes]) -> bool:
    if b"error" in (given.get(b"calcext:value-type"), given.get(b"office:value-type")):
        return True
    if b"table:formula" not in given:
        return False
    inside = b"" if cell[2].endswith(b"/") else table[cell.end() : table.find(b"table-cell", cell.end())]
    # A result of empty text has no type, but it has a paragraph.
    return bool(_ERROR_TEXT.search(inside)) or (b"office:value-type" not in given and b"<text:p" not in inside)


def _percent_styles(xml: bytes) -> set[bytes]:
    """The names of the cell styles that show a percentage, by their own number format or by their parent's."""
    if b"percentage-style" not in xml:
        return set()
    formats, styles = set(), {}
    for tag, attributes in _STYLE.findall(xml):
        given = dict(_ATTRIBUTE.findall(attributes))
        if tag == b"style:style":
            styles[given.get(b"style:name", b"")] = given
        else:
            formats.add(given.get(b"style:name", b""))
    heirs: dict[bytes | None, list[bytes]] = {}
    for name, given in styles.items():
        if b"style:data-style-name" not in given:
            heirs.setdefault(given.get(b"style:parent-style-name"), []).append(name)
    names = [name for name, given in styles.items() if given.get(b"style:data-style-name") in formats]
    for name in names:
        names += heirs.pop(name, [])
    return set(names)
