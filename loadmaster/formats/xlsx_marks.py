"""The error cells and percentages of an xlsx workbook."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from loadmaster.formats.cell_marks import Mark, percent_styles
from loadmaster.formats.sheet_extents import xlsx_places, xlsx_prefix

_BOOK, _LINKS, _STYLES = "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"
_ERROR_TYPE = re.compile(rb"""t=["']e["'](?<=\s.{5})""")
_TEXT_TYPE = re.compile(rb"""\st=["'](?:str|inlineStr)["']""")


class XlsxMarks:
    """Finds the marks in each file of an archive while it is unpacked, and then gives them by sheet."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        self._percent = _percent_styles(self._read(_STYLES))
        self._recalculates = re.search(rb"""fullCalcOnLoad=["'](?:1|true)""", self._read(_BOOK)) is not None
        self._found: dict[str, list[Mark]] = {}

    def search(self, name: str, xml: bytes) -> None:
        if (prefix := xlsx_prefix(xml)) is None:
            return
        cell = re.compile(rb"<%sc(?:\s[^>]*)?(?<!/)>" % prefix)
        errors = {*_tags(_ERROR_TYPE, xml), *self._uncalculated(xml, prefix)}
        starts = sorted(start for start in errors.union(self._percentages(xml, prefix)) if cell.match(xml, start))
        self._found[name] = [
            Mark(row, column, "error" if start in errors else "percent")
            for start, (row, column) in zip(starts, xlsx_places(xml, starts), strict=True)
        ]

    def by_sheet(self) -> list[list[Mark]]:
        """The marks of each sheet, in the workbook's order. Empty if there are none."""
        if not any(self._found.values()):
            return []
        links = {link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(self._read(_LINKS))}
        marks = []
        for sheet in ElementTree.fromstring(self._read(_BOOK)).iterfind("{*}sheets/{*}sheet"):
            target = next(links[value] for key, value in sheet.items() if key.endswith("}id")).lstrip("/").lower()
            marks.append(self._found.get(self._names.get(f"xl/{target.removeprefix('xl/')}", ""), []))
        return marks

    def _read(self, name: str) -> bytes:
        if name not in self._names:
            return b""
        with self._archive.open(member := self._archive.getinfo(self._names[name])) as file:
            return file.read(member.file_size + 1)

    def _percentages(self, xml: bytes, prefix: bytes) -> Iterator[int]:
        """Where each cell with a percent style starts. A cell that names no style has the first."""
        if self._percent:
            styles = b"|".join(b"%d" % style for style in self._percent)
            yield from _tags(re.compile(rb"""s=(?<=\ss=)["'](?:%s)["']""" % styles), xml)
        if 0 in self._percent:
            yield from _tags(re.compile(rb"<%sc(?=[\s>])(?![^<>]*\ss=)" % prefix), xml)

    def _uncalculated(self, xml: bytes, prefix: bytes) -> Iterator[int]:
        """Where each cell starts that has a formula and no result.

        Some libraries write 0 for every result, and ask for the workbook to be calculated when it is opened.
        """
        formula = rb"<%sf(?:\s[^<>]*+)?/?>[^<]*+(?:</%sf>\s*+)?" % (prefix, prefix)
        value = rb"<%sv\s*/>|<%sv>%s</%sv>" % (prefix, prefix, b"0?" if self._recalculates else b"", prefix)
        for found in re.finditer(rb"%s(?:%s)?\s*+</%sc>" % (formula, value, prefix), xml):
            start = xml.rfind(b"<", 0, found.start())
            if not _TEXT_TYPE.search(xml, start, found.start()):
                yield start


def _tags(pattern: re.Pattern[bytes], xml: bytes) -> Iterator[int]:
    """The start of each tag in which the pattern is found."""
    end = 0
    for found in pattern.finditer(xml):
        start, end = xml.rfind(b"<", end, found.start() + 1), found.end()
        if start >= 0 and xml.find(b">", start, found.start()) < 0:
            yield start


def _percent_styles(xml: bytes) -> set[int]:
    if not xml:
        return set()
    styles = ElementTree.fromstring(xml)
    codes = {
        int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return percent_styles((int(each.get("numFmtId", 0)) for each in styles.iterfind("{*}cellXfs/{*}xf")), codes)
