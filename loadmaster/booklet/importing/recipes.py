"""Recipes: how one file was read, kept for every file of the same shape."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from pydantic import Field

from loadmaster.booklet.importing.choices import OPTIONS, Choices
from loadmaster.booklet.importing.find_tables.cell_grids import Files, Grid
from loadmaster.booklet.importing.find_tables.marks import MarkedHeadings
from loadmaster.booklet.importing.find_tables.number_parsing import is_blank
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.specs import SPECS
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.files.locations import file_stem, files_in, find_among, is_protected
from loadmaster.files.ship.ship_file import read_ship_file
from loadmaster.files.user_folder import data_folder
from loadmaster.formats.text_files import write_atomically
from loadmaster.formats.toml_file import read_toml, toml_text
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.fields import Number, Record

NO_RECIPE = "none"
SEARCH_ROWS = 2_000

_OF_ONE_FILE = ("recipe", "sheet", "skip-sheet", "skip-rows", "other-sign", "repeats", "fill", "insist")
"""Options about one file's own rows and values. On another file they would lose rows or hide errors."""
_MARKS = ("heading-rows", "name-cell")


class Recipe(Record):
    table: str
    ship_size_m: tuple[Number, ...] = ()
    """Lpp, breadth and depth of the ship that it was made for."""
    headings: tuple[str, ...] = ()
    """The words of each row of the headings."""
    row: Annotated[int, Field(ge=0)] = 0
    """The row at which those began. The marked rows and cell move with them."""
    options: dict[str, tuple[str, ...]] = Field(default_factory=dict)


def saved_recipes() -> dict[str, Path]:
    return files_in(data_folder() / "recipes")


def recipe_of(job: ImportJob, table: str, choices: Choices) -> Recipe:
    """The recipe for a reading that was made with these options."""
    options: dict[str, tuple[str, ...]] = {}
    for option, value in choices.given:
        if option not in _OF_ONE_FILE or re.fullmatch(r"density_t_m3=[^@]*", value):
            own = value.rpartition("!")[2] if option in _MARKS else value
            options[option] = (*(each for each in options.get(option, ()) if each != own and option not in _MARKS), own)
    marked = next((value.rpartition("!")[0] for option, value in choices.given[::-1] if option in _MARKS), "")
    grids = [grid for grid in job.summary.heading_rows if isinstance(grid, Grid)]
    grid = next((grid for grid in grids if grid.name == marked), grids[0])
    headings = job.summary.heading_rows[grid]
    return Recipe(
        table=table, ship_size_m=_size_m(job), headings=headings, row=_row_of(headings, grid), options=options
    )


def save(recipe: Recipe, name: str) -> Path:
    """Writes a recipe to a TOML file, or under a name among the user's own."""
    path = Path(name) if name.lower().endswith(".toml") else data_folder() / "recipes" / f"{file_stem(name)}.toml"
    if is_protected(path):
        raise LoadmasterError(f"{path}: is among a ship's own data or signed records. Save the recipe elsewhere.")
    if path.exists() and not path.is_relative_to(data_folder() / "recipes"):
        read_toml(path, Recipe)  # only a recipe is ever replaced
    write_atomically(path, toml_text(recipe).encode("utf-8"))
    return path


def choices_for(job: ImportJob, table: str) -> tuple[str, Choices]:
    """The name and options of a recipe: the one that is asked for, or else the one that fits these files and this ship.

    A recipe is used unasked only for the same headings on a ship of the same size. Another yard's file may have the
    same headings, and other signs.
    """
    if (name := job.choices.one("recipe")) == NO_RECIPE:
        return "", Choices()
    if name is None:
        own = ((stem, choices) for stem, recipe, choices in _fitting(job, table) if recipe.ship_size_m == _size_m(job))
        return next(own, ("", Choices()))
    path = find_among([saved_recipes()], name, "a recipe")
    recipe = read_toml(path, Recipe)
    if recipe.table != table:
        raise LoadmasterError(f"{path}: is for {recipe.table}, not for {table}.")
    if (choices := _placed(recipe, path, job)) is None:
        raise LoadmasterError(f'{path}: is for the headings "{" / ".join(recipe.headings)}", which these files lack.')
    return path.stem, choices


def made_for_another_ship(folder: Path, table: str, paths: Sequence[Path]) -> str | None:
    """The name of a recipe that fits these files, if there is one and none was made for a ship of her size."""
    job = ImportJob.of(SPECS[table], Files(paths), folder, read_ship_file(folder), Choices())
    sizes = {stem: recipe.ship_size_m for stem, recipe, _ in _fitting(job, table)}
    return None if _size_m(job) in sizes.values() else next(iter(sizes), None)


def _fitting(job: ImportJob, table: str) -> Iterator[tuple[str, Recipe, Choices]]:
    """The saved recipes whose headings these files have, the newest first. One that is damaged is passed over."""
    for path in sorted(saved_recipes().values(), key=lambda path: -path.stat().st_mtime):
        with suppress(LoadmasterError):
            recipe = read_toml(path, Recipe)
            if recipe.table == table and recipe.headings and (choices := _placed(recipe, path, job)):
                yield path.stem, recipe, choices


def _placed(recipe: Recipe, path: Path, job: ImportJob) -> Choices | None:
    """A recipe's options, with its marks moved to where these files have its headings. None if they have not."""
    encoding = Choices(tuple(("encoding", each) for each in recipe.options.get("encoding", ())))
    found = job.files.grids(job.spec, Choices((*encoding.given, *job.choices.given)), ImportSummary())
    places = ((grid, _row_of(recipe.headings, grid)) for grid, hidden in found if not hidden)
    grid, row = next(((grid, row) for grid, row in places if row or not recipe.headings), (None, 0))
    if grid is None:
        return None
    choices = Choices()
    for option, values in recipe.options.items():
        if option not in OPTIONS:
            raise LoadmasterError(f'{path}: "{option}" is not an option of an import.')
        for value in values:
            moved = re.sub(r"[1-9]\d*", lambda number: str(max(int(number[0]) + row - recipe.row, 1)), value)
            choices = choices.plus(option, f"{grid.name}!{moved}" if option in _MARKS else value)
    return choices


def _row_of(headings: tuple[str, ...], grid: Grid) -> int:
    """The first row of these headings in a grid; 0 if it has none."""
    rows = zip(grid.lines, grid.rows[:SEARCH_ROWS], strict=False)
    return min(MarkedHeadings(headings).lines_in([each for each in rows if not all(map(is_blank, each[1]))]), default=0)


def _size_m(job: ImportJob) -> tuple[float, ...]:
    hull = job.ship.particulars
    return hull.lpp_m, hull.breadth_m, hull.depth_m
