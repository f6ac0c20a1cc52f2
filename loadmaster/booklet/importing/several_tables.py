"""Finding which tables a workbook or a folder holds, in the order in which they must be imported."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from loadmaster.booklet.importing.choices import Choices, matches_name
from loadmaster.booklet.importing.find_tables.cell_grids import Files, Grid
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.read_columns.column_names import Page
from loadmaster.booklet.importing.read_columns.pages import pages_in
from loadmaster.booklet.importing.read_columns.which_table import likeliest_tables
from loadmaster.booklet.importing.specs import ORDER, SPECS
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.booklet.importing.vocabulary import normalised
from loadmaster.files.ship.ship_file import read_ship_file
from loadmaster.model.errors import LoadmasterError, some

MAX_FILES = 500
ROWS_TO_LOOK_AT = 250
SUFFIXES = (".csv", ".tsv", ".txt", ".prn", ".lis", ".xlsx", ".xlsm", ".xls", ".ods")


class FoundTable(NamedTuple):
    table: str
    paths: list[Path]
    sheets: list[str]
    """The name of each sheet or text file that holds it."""
    others: list[str]
    """The other sheets of those files."""

    def choices(self, given: Choices) -> Choices:
        """These options, for only its own sheets."""
        others = (("skip-sheet", name) for name in self.others)
        return Choices((*others, *(each for each in given.given if each[0] not in ("sheet", "skip-sheet"))))


class _Sheet(NamedTuple):
    grid: Grid
    tables: set[str]
    doubts: set[str]
    """The tables that a page of it fits equally well."""


class Contents(NamedTuple):
    tables: list[FoundTable]
    left_out: list[tuple[str, str]]
    """Each other sheet or file, with the reason."""


def files_of(paths: Sequence[Path]) -> list[Path]:
    """These files, with each folder replaced by the spreadsheets and text files in it."""
    files: list[Path] = []
    for path in paths:
        inside = sorted(path.iterdir()) if path.is_dir() else []
        own = [each for each in inside if each.suffix.lower() in SUFFIXES and not each.name.startswith((".", "~$"))]
        if path.is_dir() and not own:
            raise LoadmasterError(f"{path}: has no file that ends in {some(SUFFIXES, 9).replace(' and ', ' or ')}.")
        files += own or [path]
    if len(files) > MAX_FILES and any(path.is_dir() for path in paths):
        raise LoadmasterError(f"There are more than the limit of {MAX_FILES} files. Import fewer at one time.")
    return files


def find_contents(folder: Path, paths: Sequence[Path], choices: Choices) -> Contents:
    """Which table each sheet or file holds, from its first rows."""
    first = ImportJob.of(SPECS[ORDER[0]], Files([]), folder, read_ship_file(folder), choices.only("encoding"))
    sheets: list[_Sheet] = []
    left_out = []
    for path in files_of(paths):
        try:
            sheets += _sheets_of(ImportJob(first.spec, Files([path]), first.ship, first.tables, first.choices))
        except LoadmasterError as error:
            left_out.append((path.name, str(error).removeprefix(f"{path}: ").rstrip(".")))
    wanted, unwanted = choices.all("sheet"), choices.all("skip-sheet")
    for grid, tables, doubts in sheets:
        if any(matches_name(name, grid.names) for name in unwanted) or (
            wanted and not any(matches_name(name, grid.names) for name in wanted)
        ):
            tables.clear()
            left_out.append((grid.place(), "as you asked"))
        elif not tables:
            could_be = f"it could be {' or '.join(sorted(doubts))}; import it by itself"
            left_out.append((grid.place(), could_be if doubts else "no table was recognised in it"))
    found = []
    for name in ORDER:
        if files := list({sheet.grid.file: 0 for sheet in sheets if name in sheet.tables}):
            own = [sheet for sheet in sheets if sheet.grid.file in files]
            others = [f"{each.grid.file.name}/{each.grid.name}" for each in own if name not in each.tables]
            found.append(FoundTable(name, files, [each.grid.name for each in own if name in each.tables], others))
    return Contents(found, left_out)


def _sheets_of(job: ImportJob) -> list[_Sheet]:
    """Each sheet of one file, with the tables that it holds. It is read as each kind of table in turn."""
    sheets: dict[str, _Sheet] = {}
    for name in ORDER:
        own = job.again(job.choices, SPECS[name])
        for grid, _ in job.files.grids(own.spec, own.choices, ImportSummary(), ROWS_TO_LOOK_AT):
            sheet = sheets.setdefault(grid.name, _Sheet(grid, set(), set()))
            for page in pages_in([grid], own):
                if name in (tables := likeliest_tables(page, own)):
                    (sheet.tables if len(tables) == 1 or _names_itself(page, name) else sheet.doubts).add(name)
    return list(sheets.values())


def _names_itself(page: Page, name: str) -> bool:
    """Whether a column's heading names this table, as when one page has both the flooding and the deck-edge angle."""
    spec = SPECS[name]
    return not spec.is_list and any(re.search(spec.called, normalised(heading.text)) for heading in page.headings)
