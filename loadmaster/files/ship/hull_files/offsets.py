"""The stations of a table of offsets, in a CSV file or a workbook."""

import csv
import io
import re
from pathlib import Path

import numpy as np

from loadmaster.files.ship.hull_files.offset_grid import Line, grid_stations, import_hint
from loadmaster.formats.csv_file import HEADER_WITHIN_LINES, MAX_ROWS, RowError, Rows, Schema, parse_rows
from loadmaster.formats.text_files import WORKBOOK_SIGNATURES, read_bytes, read_text
from loadmaster.formats.workbooks import read_workbook
from loadmaster.hull.lofting import Station
from loadmaster.model.errors import EntryError
from loadmaster.model.ship import Particulars

MAX_OFFSETS = 500
"""The limit on the number of stations, and on the points of each."""

OFFSETS = Schema(("x_m", "z_m", "half_breadth_m"), ("knuckle",), text=("knuckle",))

_YES, _NO = ("1", "yes", "y", "true", "x", "k"), ("", "0", "no", "n", "false")


def read_offsets(path: Path, size: Particulars) -> tuple[list[Station], list[str]]:
    """The stations in the order of their x, and notes on how the table was read."""
    data = read_bytes(path)
    text = _sheet_text(path, data) if data.startswith(WORKBOOK_SIGNATURES) else read_text(path)
    notes: list[str] = []
    if has_a_row_for_each_offset(text):
        rows = parse_rows(path, text, OFFSETS)
        stations = _row_stations(rows) if rows else []
    else:
        stations, notes = grid_stations(path, _lines(path, text), size)
    counts = [len(station.points_m) for station in stations]
    if max([len(stations), *counts]) > MAX_OFFSETS:
        raise EntryError("", f"has more than the limit of {MAX_OFFSETS} stations, or points on one station.")
    body = np.flatnonzero(np.array(counts) > 1)
    if len(stations) < 2 or not any(stations[at].points_m[:, 0].any() for at in body):
        raise EntryError(
            "", "has too few offsets to make a hull. Give two or more stations, from the keel to the deck."
        )
    for station in stations[body[0] : body[-1]]:
        if len(station.points_m) == 1:
            raise EntryError("", f"station x {station.x_m:g} has only one offset, but is not at an end. Add the rest.")
    return stations, notes


def has_a_row_for_each_offset(text: str) -> bool:
    """Whether a table has the columns of `OFFSETS`, rather than being a grid of stations and waterlines."""
    for line in text.lower().split("\n", HEADER_WITHIN_LINES)[:HEADER_WITHIN_LINES]:
        names = {"_".join(cell.strip(' "').split()) for cell in re.split("[,;\t|]", line[:10_000])}
        if len(names.intersection(OFFSETS.required)) > 1:
            return True
    return False


def _sheet_text(path: Path, data: bytes) -> str:
    """The only visible sheet of a workbook that has anything in it, as CSV."""
    sheets = [sheet for sheet in read_workbook(path, data) if sheet.rows and not sheet.hidden]
    if len(sheets) > 1:
        raise EntryError("", f"has {len(sheets)} sheets. Keep only the offsets. {import_hint(path)}")
    text = io.StringIO()
    for row in sheets[0].rows if sheets else ():
        cells = (" ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}" for cell in row)
        csv.writer(text, delimiter="\t", lineterminator="\n").writerow(cells)
    return text.getvalue()


def _lines(path: Path, text: str) -> list[Line]:
    """The rows of CSV text that are not blank. A comma separates cells only if no other separator is on most lines."""
    if text.count("\n") > MAX_ROWS:
        raise EntryError("", f"has more than the limit of {MAX_ROWS:,} rows.")
    filled = [line for line in text.split("\n") if re.search(r"\d", line)]
    delimiter = next((each for each in "\t;|" if 2 * sum(each in line for line in filled) > len(filled)), ",")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return [Line(reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()]
    except csv.Error as error:
        raise RowError(path, reader.line_num, f"{error}. Look for an extra or missing quotation mark.") from None


def _row_stations(rows: Rows) -> list[Station]:
    rows.require_positive("half_breadth_m", or_zero=True)
    marks = np.array([mark.lower() for mark in rows.texts.get("knuckle", [""] * len(rows))])
    rows.refuse(~np.isin(marks, _YES + _NO), "knuckle must be yes or blank.")
    x_m, y_m, z_m = rows["x_m"], rows["half_breadth_m"], rows["z_m"]
    # A centreline point given beside the edge of a flat bottom or a deck says nothing more.
    widths = {(x, z) for x, y, z in zip(x_m, y_m, z_m, strict=True) if y > 0}
    spare = np.array([y == 0 and (x, z) in widths for x, y, z in zip(x_m, y_m, z_m, strict=True)])
    groups = [group[~spare[group]] for group in rows.groups(x_m)]
    groups = [rows.ordered(at, "z_m") if np.ptp(y_m[at]) or np.ptp(z_m[at]) else at[:1] for at in groups]
    return [Station(float(x_m[at[0]]), np.column_stack([y_m[at], z_m[at]]), np.isin(marks[at], _YES)) for at in groups]
