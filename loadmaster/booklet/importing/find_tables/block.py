"""A run of rows under one set of headings."""

from dataclasses import dataclass, field

from loadmaster.booklet.importing.find_tables.cell_grids import Grid
from loadmaster.booklet.importing.find_tables.headings import Heading, Line
from loadmaster.formats.workbooks import Cell


@dataclass(slots=True, eq=False)
class Block:
    """Consecutive rows under the same headings, with no title between them."""

    grid: Grid
    headings: tuple[Heading, ...]
    above: list[Line]
    """The rows of text since the block before, other than its headings."""
    titles: list[str]
    heading_lines: list[int]
    rows: list[list[Cell]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    total: list[Cell] | None = None
    notes: list[str] = field(default_factory=list)
    """The text under the last rows of a sheet."""
    uneven: dict[int, str] = field(default_factory=dict)
    """What is wrong with each row that has too many or too few values, by its line. Those are not in `rows`."""

    def column(self, at: int) -> list[Cell]:
        return [row[at] if at < len(row) else "" for row in self.rows]
