"""What an officer points to in a file: its heading rows, its columns, and the cell that names a page."""

from dataclasses import dataclass, field
from pathlib import Path

from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.find_tables.cell_grids import Files, Grid
from loadmaster.booklet.importing.find_tables.number_parsing import as_text
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import ranges
from loadmaster.booklet.importing.read_columns.column_names import Page, recognise_columns
from loadmaster.booklet.importing.read_columns.pages import pages_in
from loadmaster.booklet.importing.specs import Spec
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.booklet.importing.vocabulary import in_words
from loadmaster.files.ship.ship_file import read_ship_file
from loadmaster.formats.csv_file import MAX_ROWS
from loadmaster.model.errors import LoadmasterError


@dataclass(slots=True)
class Pointing:
    """The marks so far. They are made on one sheet, and hold for every page of the same shape."""

    job: ImportJob
    grids: list[Grid]
    sheet: int = 0
    heading_rows: set[int] = field(default_factory=set)
    name_cell: tuple[int, str] | None = None
    """Its row and its column's letter."""
    left_out: dict[str, set[int]] = field(default_factory=dict)
    """The rows to leave out, by sheet."""
    said: list[tuple[str, str]] = field(default_factory=list)
    """The options for what the columns are, and their units."""

    @classmethod
    def of(cls, spec: Spec, folder: Path, paths: list[Path], choices: Choices) -> "Pointing":
        job = ImportJob.of(spec, Files(paths), folder, read_ship_file(folder), choices)
        grids = [grid for grid, hidden in job.files.grids(spec, choices, ImportSummary()) if grid.rows and not hidden]
        if not grids:
            raise LoadmasterError("The file has nothing to show.")
        pointing = cls(job, grids)
        pointing.sheet = next((at for at, grid in enumerate(grids) if pointing.page_on(grid)), 0)
        return pointing

    @property
    def grid(self) -> Grid:
        return self.grids[self.sheet]

    def turn_sheet(self) -> None:
        """Goes to the next sheet. The heading rows and the name cell are marked on one sheet, so they are cleared."""
        self.sheet, self.heading_rows, self.name_cell = (self.sheet + 1) % len(self.grids), set(), None

    def choices(self) -> Choices:
        """The options that were given before, and these marks."""
        own, sheet = list(self.said), self.grid.name
        own += [("skip-rows", f"{name}!{_listed(lines)}") for name, lines in self.left_out.items() if lines]
        own += [("heading-rows", f"{sheet}!{_listed(self.heading_rows)}")] if self.heading_rows else []
        own += [("name-cell", f"{sheet}!{self.name_cell[1]}{self.name_cell[0]}")] if self.name_cell else []
        choices = self.job.choices
        for option, value in own:
            choices = choices.plus(option, value)
        return choices

    def page_on(self, grid: Grid) -> Page | None:
        """The first table on a sheet, as the marks so far would have it read."""
        try:
            return next(iter(pages_in([grid], self.job.again(self.choices()))), None)
        except LoadmasterError:
            return None

    def sample(self, row: int, column: int) -> str:
        """A few cells of a column, around this row."""
        rows = self.grid.rows[max(row - 2, 0) : row + 6]
        return " · ".join(as_text(cells[column])[:12] for cells in rows if cells[column : column + 1] not in ([], [""]))

    def columns(self) -> dict[str, str]:
        """What each column of this sheet would be read as, by its letter."""
        page, found = self.page_on(self.grid), {}
        for use in recognise_columns(page, self.job.again(self.choices())) if page else ():
            found[use.heading.letter] = f"at {use.figure}" if use.figure else in_words(use.name)
        for key, _, value in (value.partition("=") for option, value in self.said if option == "column"):
            name, _, figure = value.partition("@")
            found[key] = "" if name == "ignore" else in_words(name) + f" at {figure}" * bool(figure)
        return found


def _listed(lines: set[int]) -> str:
    return ranges(lines, MAX_ROWS).replace(" ", "")
