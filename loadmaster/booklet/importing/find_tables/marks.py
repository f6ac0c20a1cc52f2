"""What an officer marked on one page of a file, found again on every page of the same shape."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from loadmaster.booklet.importing.choices import Choices, RowRange, matches_name
from loadmaster.booklet.importing.find_tables.cell_grids import Grid
from loadmaster.booklet.importing.find_tables.headings import Line
from loadmaster.booklet.importing.find_tables.number_parsing import as_text, is_blank
from loadmaster.booklet.importing.vocabulary import normalised
from loadmaster.formats.sheet_extents import column_index
from loadmaster.formats.workbooks import Cell
from loadmaster.model.errors import LoadmasterError


def shape(row: Sequence[Cell]) -> str:
    """A row's words without their numbers, which change from page to page. A row with no words keeps its numbers."""
    text = " ".join(normalised(as_text(cell)) for cell in row if cell != "")
    return " ".join(re.sub(r"[-+\d.]", " ", text).split()) or text


@dataclass(frozen=True, slots=True)
class MarkedHeadings:
    shapes: tuple[str, ...]
    """The shape of each row of the headings. There are none if the table has no headings."""

    @classmethod
    def of(cls, grids: Sequence[Grid], choices: Choices) -> "MarkedHeadings | None":
        if (said := choices.one("heading-rows")) is None:
            return None
        marks = RowRange.all_in(said)
        grid = _sheet(grids, marks[0].sheet)
        rows = [
            row
            for line, row in zip(grid.lines, grid.rows, strict=True)
            if any(m.first <= line <= m.last for m in marks)
        ]
        shapes = tuple(shape(row) for row in rows if not all(map(is_blank, row)))
        if marks[0].last and not shapes:
            raise LoadmasterError(f"{grid.place(marks[0].first)}: is empty, so it cannot be a row of headings.")
        return cls(shapes)

    def lines_in(self, rows: Sequence[Line]) -> set[int]:
        """The numbers of the rows that are these headings, on every page."""
        shapes, count = [shape(row) for _, row in rows] if self.shapes else [], len(self.shapes)
        starts = (at for at in range(len(shapes)) if tuple(shapes[at : at + count]) == self.shapes)
        return {line for at in starts for line, _ in rows[at : at + count]}


class NameCell(NamedTuple):
    """Where a page's name stands among the rows of text above its table."""

    rows_up: int
    column: int
    label: str
    """The words before the name, in its own cell or the one to its left, such as "Tank:"."""
    others: frozenset[str]
    """The other texts above the marked table. One of them on another page is a page header, and no name."""

    @classmethod
    def of(cls, grids: Sequence[Grid], pages: Sequence[tuple[Grid, list[Line]]], said: str) -> "NameCell":
        """The cell that `--name-cell` gives. `pages` has the rows of text above each table."""
        sheet, _, place = said.strip().rpartition("!")
        grid, letters = _sheet(grids, sheet or None), place.rstrip("0123456789")
        line, column = int(place[len(letters) :]), column_index(letters.upper().encode())
        for above in (above for own, above in pages if own is grid):
            for rows_up, (at, cells) in enumerate(reversed(above)):
                if at == line and column < len(cells) and cells[column] != "":
                    others = {as_text(cell) for _, row in above for cell in row} - {as_text(cells[column])}
                    return cls(rows_up, column, _label(cells, column), frozenset(others))
        raise LoadmasterError(f"{grid.place()}: cell {place} is empty, or is not in the text above a table.")

    def name_in(self, above: Sequence[Line]) -> str | None:
        """The name on a page with these rows above its table. None if it has none, as when a table runs on."""
        for rows_up, (_, cells) in enumerate(reversed(above)):
            text = as_text(cells[self.column]) if self.column < len(cells) else ""
            in_place = rows_up == self.rows_up and text not in self.others and not re.search(r"(?i)\bpage\b", text)
            if text and (_label(cells, self.column) == self.label if self.label else in_place):
                return re.sub(r"^[^:=：]*[:=：]\s*", "", text)
        return None


def _label(cells: Sequence[Cell], column: int) -> str:
    inside = re.match(r"([^:=：]*)[:=：]", as_text(cells[column]))
    return shape([inside[1]] if inside else [cell for cell in cells[:column] if cell != ""][-1:])


def _sheet(grids: Sequence[Grid], name: str | None) -> Grid:
    found = next((grid for grid in grids if name is None or matches_name(name, grid.names)), None)
    if found is None:
        raise LoadmasterError(f'There is no sheet "{name}" to mark.' if name else "No sheet is left to read.")
    return found
