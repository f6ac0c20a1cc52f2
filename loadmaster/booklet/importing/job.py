"""The context of one import: the kind of table, the files, the ship, and the options."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from loadmaster.booklet.importing.choices import Choices, option_words
from loadmaster.booklet.importing.find_tables.block import Block
from loadmaster.booklet.importing.find_tables.cell_grids import Files, Grid
from loadmaster.booklet.importing.find_tables.marks import MarkedHeadings
from loadmaster.booklet.importing.find_tables.table_blocks import find_blocks
from loadmaster.booklet.importing.questions import QuestionError, one_of
from loadmaster.booklet.importing.specs import SOURCES, Spec
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.files.ship.read_folder import table_errors
from loadmaster.files.ship.schemas import readable_tables
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Rows


@dataclass(frozen=True, slots=True)
class ImportJob:
    """One reading of the files. `again` gives another, which shares the work that does not change."""

    spec: Spec
    files: Files
    ship: ShipFile
    tables: dict[str, Rows]
    """The tables that the ship already has."""
    choices: Choices
    recipe: Choices = field(default_factory=Choices)
    """Those of the choices that came from a recipe."""
    summary: ImportSummary = field(default_factory=ImportSummary)
    particulars: dict[str, dict[str, Any]] = field(default_factory=dict)
    """What the titles say of each tank or hold, by its name in the file and later by its id."""
    _blocks: dict[object, tuple[list[Block], ImportSummary]] = field(default_factory=dict)

    @classmethod
    def of(cls, spec: Spec, files: Files, folder: Path, ship: ShipFile, choices: Choices) -> "ImportJob":
        tables, _ = readable_tables(folder)
        if "frames" in tables and table_errors(ship, {"frames": tables["frames"]}):
            del tables["frames"]
        return cls(spec, files, ship, tables, choices)

    def again(self, choices: Choices, spec: Spec | None = None) -> "ImportJob":
        return replace(self, spec=spec or self.spec, choices=choices, summary=ImportSummary(), particulars={})

    def settled(self, option: str, printed: str | None, of: str = "") -> str | None:
        """The value that the user gives for an option, or else the one that the file prints.

        A recipe was made for another file, so it never overrules this one without asking. `of` is the column's name,
        for an option of the form NAME=VALUE.
        """
        own, saved = ([each for each in its.all(option) if each.startswith(of)] for its in (self.choices, self.recipe))
        said = own[-1].removeprefix(of) if own else None
        if said and printed and said != printed and own == saved:
            raise QuestionError(
                f"The recipe has {option_words(option, own[-1])}, but this file says {printed}. Which is right?",
                *one_of(option, {printed: f"The file: {printed}", said: f"The recipe: {said}"}, of),
            )
        return said or printed

    def said(self, option: str, patterns: Mapping[str, str], texts: Iterable[str]) -> str | None:
        """The same, where the file's value is the first that a text clearly names, by the pattern for each value."""
        named = ([value for value, pattern in patterns.items() if re.search(pattern, text)] for text in texts)
        if printed := next((found[0] for found in named if len(found) == 1), None):
            self.summary.stated.add(option)
        return self.settled(option, printed)

    @property
    def frames(self) -> Rows | None:
        """Her table of frames, or else the one that `--frames` gives."""
        if "frames" in self.tables or not (said := self.choices.one("frames")):
            return self.tables.get("frames")
        frames, x_m = np.array(sorted([float(each) for each in pair.split("=")] for pair in said.split(","))).T
        return Rows(Path("--frames"), [1] * len(frames), {"frame": frames, "x_m": x_m}, {})

    def blocks_in(self, grid: Grid, grids: Sequence[Grid]) -> tuple[list[Block], ImportSummary]:
        """The blocks of one of these grids, and a summary of the rows that are in none of them."""
        key = grid, self.spec.title, self.choices.only("skip-rows", "column", "heading-rows")
        if key not in self._blocks:
            marked, summary = MarkedHeadings.of(grids, self.choices), ImportSummary()
            self._blocks[key] = find_blocks(grid, self.spec, self.choices, marked, summary), summary
        return self._blocks[key]

    def missing_columns(self, names: Iterable[str]) -> list[str]:
        """The required columns that are not among these, and cannot be calculated from them."""
        have = {*names, *(name for name in self.spec.quantities if self.choices.fills(name))}

        def given(name: str) -> bool:
            return any(each.startswith(name) for each in have) if name.endswith("_") else name in have

        def met(name: str) -> bool:
            return given(name) or any(all(map(given, sources)) for sources in SOURCES.get(name, ()))

        return [need for need in self.spec.needs if not any(map(met, need.split("|")))]
