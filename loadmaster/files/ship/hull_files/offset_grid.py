"""Offsets as they are published: half-breadths by station and waterline, with either across the top."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from loadmaster.formats.csv_file import RowError
from loadmaster.hull.lofting import Station
from loadmaster.model.errors import EntryError
from loadmaster.model.ship import Particulars
from loadmaster.model.tables import Array

_NUMBER = r"[-+−]?(?:\d{1,9}(?:[.,]\d*)?|[.,]\d+)(?:e-\d{1,3}|e\+?0?\d)?"
_FIGURE = re.compile(_NUMBER, re.IGNORECASE)
_WATERLINE = r"w\.?l\.?|waterline"
# "WL-1" is the first waterline, not one below the baseline, so a sign must not touch the name.
_HEADING = re.compile(
    rf"(?:(?P<name>{_WATERLINE}|x|z)(?![-−])[ =]*)?(?P<figure>{_NUMBER}) ?(?P<unit>m|\(m\))? ?(?P<after>{_WATERLINE})?",
    re.IGNORECASE,
)
_NO_HULL = re.compile(r"[-–—−]*")


class Line(NamedTuple):
    number: int
    cells: list[str]


class _Axis(NamedTuple):
    """The headings along one side of the grid."""

    values: Array
    names: set[str]
    """What the headings say that they are: "x", "z", or nothing."""
    in_metres: bool
    """Whether the headings are written as metres, with the unit or as in "2.0"."""


def import_hint(path: Path) -> str:
    ship, file = (f'"{each}"' if " " in str(each) else each for each in (path.parent, path))
    return (
        f"For a table with station numbers, other units or other headings, run: loadmaster import {ship} offsets {file}"
    )


def grid_stations(path: Path, lines: list[Line], size: Particulars) -> tuple[list[Station], list[str]]:
    """The stations in the order of their x, and notes on how the grid was read."""
    head, *body = _table(path, lines)
    top = _axis(path, [(head.number, cell) for cell in head.cells[1:]])
    side = _axis(path, [(line.number, line.cells[0]) for line in body])
    grid = np.array([[_half_breadth(path, line.number, cell) for cell in line.cells[1:]] for line in body])
    # A ship is longer than she is deep.
    stations, waterlines, grid = (top, side, grid.T) if np.ptp(top.values) > np.ptp(side.values) else (side, top, grid)
    if "z" in stations.names or "x" in waterlines.names:
        raise EntryError("", f"the waterlines reach further than the stations. {import_hint(path)}")
    if head.cells[0].lower() not in ("x_m", "z_m"):
        _require_metres(path, stations, size.lpp_m, "stations")
        _require_metres(path, waterlines, size.depth_m, "waterlines")
    x_m, z_m = np.sort(stations.values), np.sort(waterlines.values)
    grid = grid[np.argsort(stations.values)][:, np.argsort(waterlines.values)]
    _require_no_gaps(grid, x_m, z_m, size.depth_m)
    given = ~np.isnan(grid)
    notes = [
        f"Station x {x:g} has no offsets, so it is left out. If the hull closes there, give it zeros."
        for x in x_m[~given.any(axis=1)]
    ]
    return [
        Station(float(x), np.column_stack([y_m[at], z_m[at]]), np.zeros(at.sum(), dtype=bool))
        for x, y_m, at in zip(x_m, grid, given, strict=True)
        if at.any()
    ], notes


def _table(path: Path, lines: list[Line]) -> list[Line]:
    """The row of headings and those below it, without the titles above, the notes below and any blank column."""
    figures = [
        at
        for at, line in enumerate(lines)
        if any(_HEADING.fullmatch(cell) or re.match(r"#[A-Z]|(?i:wl)\W?\d", cell) for cell in line.cells)
    ]
    lines = lines[figures[0] : figures[-1] + 1] if figures else []
    used = sorted({at for line in lines for at, cell in enumerate(line.cells) if cell})
    if len(lines) < 3 or len(used) < 3:
        raise EntryError(
            "",
            "has no table of offsets. Give a row for each station and a column for each waterline, or the columns"
            f" x_m, z_m and half_breadth_m. {import_hint(path)}",
        )
    for number, cells in lines:
        if len(cells) <= used[-1]:
            problem = f"has {len(cells)} of the {used[-1] + 1} cells. Complete it, with a dash where there is no hull."
            raise RowError(path, number, f"{problem} {import_hint(path)}")
    return [Line(number, [cells[at] for at in used]) for number, cells in lines]


def _axis(path: Path, headings: list[tuple[int, str]]) -> _Axis:
    values, names, in_metres = dict[float, None](), set(), False
    for line, cell in headings:
        if not (found := _HEADING.fullmatch(cell)):
            problem = f'the heading "{cell[:40]}" is not the x of a station or the z of a waterline.'
            problem = problem if cell else "a row or a column of figures has no heading."
            raise RowError(path, line, f"{problem} {import_hint(path)}")
        if (value := round(_number(found["figure"]), 7)) in values:
            raise RowError(path, line, f'the heading "{cell[:40]}" is there twice. {import_hint(path)}')
        values[value] = None
        if name := found["name"] or found["after"]:
            names.add("x" if name.lower() == "x" else "z")
        in_metres |= bool(found["unit"] or re.search(r"[.,]0+$", found["figure"]))
    return _Axis(np.array(list(values)), names, in_metres)


def _half_breadth(path: Path, line: int, cell: str) -> float:
    """The figure in a cell; NaN for a blank or a dash."""
    if _NO_HULL.fullmatch(cell):
        return np.nan
    if not _FIGURE.fullmatch(cell) or _number(cell) < 0:
        raise RowError(path, line, f'"{cell[:40]}" is not a half-breadth. Give zero or more. {import_hint(path)}')
    return _number(cell)


def _number(text: str) -> float:
    return float(text.replace(",", ".").replace("−", "-"))


def _require_metres(path: Path, axis: _Axis, size_m: float, what: str) -> None:
    """Raises if the headings count 1, 2, 3 and so on, unless that comes to the same as metres."""
    last = int(axis.values.max())
    counts = 2 <= last <= len(axis.values) and np.isin(np.arange(1, last + 1), axis.values).all()
    if counts and not axis.in_metres and abs(axis.values.max() - size_m) > 0.005 * size_m:
        raise EntryError(
            "",
            f"the {what} seem to be numbered, up to {last}. If all headings are in metres, write x_m in the corner"
            f" of the table. {import_hint(path)}",
        )


def _require_no_gaps(grid: Array, x_m: Array, z_m: Array, depth_m: float) -> None:
    """Raises for a blank inside the hull. Above her moulded depth, a waterline may meet only her ends."""

    def between(marked: np.ndarray) -> np.ndarray:
        inside: np.ndarray = (marked.cumsum(axis=1) > 0) & (marked[:, ::-1].cumsum(axis=1) > 0)[:, ::-1]
        return inside

    blank = np.isnan(grid)
    gaps = blank & (between(~blank) | (between(grid.T > 0).T & (z_m <= depth_m)))
    if gaps.any():
        station, waterline = np.argwhere(gaps)[0]
        raise EntryError(
            "",
            f"the offset at x {x_m[station]:g}, z {z_m[waterline]:g} is blank, between two figures"
            + (f" ({gaps.sum()} such blanks in all)" if gaps.sum() > 1 else "")
            + ". Fill it in, with 0 if there is no hull there: a blank is never taken as zero.",
        )
