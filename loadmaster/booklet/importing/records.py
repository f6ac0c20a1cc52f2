"""Imported rows, stored by column in the ship's units and axes, each with its source file and line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from loadmaster.booklet.importing.find_tables.cell_grids import Grid
from loadmaster.booklet.importing.questions import Answer, QuestionError
from loadmaster.booklet.importing.specs import Spec
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.formats.csv_file import MAX_COLUMNS, MAX_ROWS, Index, Rows
from loadmaster.model.errors import LoadmasterError, some

Column = NDArray[Any]
"""An array of numbers with NaN for a blank, or of text objects with "" for a blank."""
Mask = NDArray[np.bool_]

BLANK = "a figure is blank. Fill it in: a blank is never taken as zero."


def text_column(values: Sequence[object]) -> Column:
    column = np.empty(len(values), object)
    column[:] = values
    return column


def blanks(column: Column) -> Mask:
    """A mask of the blank cells in a column."""
    mask: Mask = column == "" if column.dtype == object else np.isnan(column)
    return mask


@dataclass(slots=True, eq=False)
class Records:
    grids: Column
    """The grid that each row came from; None for a row that the ship already had."""
    lines: Index
    columns: dict[str, Column]

    @classmethod
    def joined(cls, parts: Sequence["Records"]) -> "Records":
        kinds = {name: column.dtype for part in parts for name, column in part.columns.items()}
        for count, most, what in (len(kinds), MAX_COLUMNS, "columns"), (sum(map(len, parts)), MAX_ROWS, "rows"):
            if count > most:
                raise LoadmasterError(f"The table would have more than the limit of {most:,} {what}.")
        columns = {
            name: np.concatenate([part.get(name, kind == np.dtype(object)) for part in parts])
            for name, kind in kinds.items()
        }
        return cls(
            np.concatenate([part.grids for part in parts]), np.concatenate([part.lines for part in parts]), columns
        )

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> Column:
        return self.columns[name]

    def get(self, name: str, text: bool = False) -> Column:
        """The column of this name, or a blank column if there is none."""
        if name in self.columns:
            return self.columns[name]
        return np.full(len(self), "", object) if text else np.full(len(self), np.nan)

    def fill_blanks(self, name: str, values: Column) -> bool:
        """Fills a column's blanks from `values`. Returns whether any was filled."""
        own = self.get(name, values.dtype == object)
        filled = blanks(own) & ~blanks(values)
        if filled.any():
            self.columns[name] = np.where(filled, values, own)
        return bool(filled.any())

    def take(self, rows: Index | Mask) -> "Records":
        return Records(self.grids[rows], self.lines[rows], {name: each[rows] for name, each in self.columns.items()})

    def codes(self, name: str) -> Index:
        """A number for each value of a column: by size for figures, and by first appearance for text."""
        if name not in self.columns:
            return np.zeros(len(self), np.intp)
        if self[name].dtype != object:
            return np.unique(self[name].round(7), return_inverse=True)[1]
        seen: dict[str, int] = {}
        return np.array([seen.setdefault(value, len(seen)) for value in self[name]], np.intp)

    def groups(self, name: str) -> Iterator[Index]:
        """The indexes of the rows that share each value of a column."""
        codes = self.codes(name)
        order = np.argsort(codes, kind="stable")
        return iter(np.split(order, np.flatnonzero(np.diff(codes[order])) + 1))

    def as_rows(self, table: str) -> Rows:
        """The same, as a table of a ship's folder."""
        numbers = {name: column for name, column in self.columns.items() if column.dtype != object}
        texts = {name: column.tolist() for name, column in self.columns.items() if name not in numbers}
        return Rows(Path(f"{table}.csv"), list(range(2, len(self) + 2)), numbers, texts)

    def place(self, row: int | np.intp) -> str:
        """The file, sheet and line of a row, as a message gives them."""
        grid: Grid | None = self.grids[row]
        return "The existing table" if grid is None else grid.place(self.lines[row])

    def leave_out(self, rows: Index | Mask, reason: str, summary: ImportSummary) -> None:
        """Lists these rows in the summary as left out. It does not remove them."""
        for grid, line in zip(self.grids[rows], self.lines[rows].tolist(), strict=True):
            summary.leave_out(grid.place(), reason, [line])

    def list_as_imported(self, spec: Spec, summary: ImportSummary) -> None:
        """Lists all the rows in the summary as imported, by trim, tank or other group."""
        key = next((key for key in spec.keys if key in self and not spec.is_list), None)
        for rows in self.groups(spec.group) if len(self) else ():
            value = self[spec.group][rows[0]] if spec.group in self.columns else None
            name = "" if value is None else value if isinstance(value, str) else f"{spec.group} {value + 0.0:g}"
            span = f"{key} {self[key][rows].min():g} to {self[key][rows].max():g}" if key else ""
            summary.taken.append(
                (name, some(list(dict.fromkeys(grid.name for grid in self.grids[rows])), 2), len(rows), span)
            )

    def grid_and_lines(self, rows: Mask) -> tuple[Grid | None, list[int]]:
        """The grid of the first of these rows, and the lines of all of them that are on that grid."""
        grid = self.grids[rows.argmax()]
        return grid, sorted(set(self.lines[rows & (self.grids == grid)].tolist()))

    def report(self, wrong: Mask, problem: str, summary: ImportSummary, *answers: Answer) -> None:
        """Records that these rows cannot be read. The import then stops, once it has found all such rows."""
        grids, lines = self.grids[wrong], self.lines[wrong]
        for grid in dict.fromkeys(grids):
            if grid is None:
                raise LoadmasterError(f"The existing table: {problem}")
            grid.report(lines[grids == grid].tolist(), problem, problem, summary, *answers)

    def without(self, wrong: Mask, problem: str, summary: ImportSummary, *answers: Answer) -> "Records":
        """The other rows, after `report`. Raises if there are none."""
        if not wrong.any():
            return self
        if wrong.all():
            if answers:
                raise QuestionError(f"{self.place(0)}: {problem}", *answers)
            raise LoadmasterError(f"{self.place(0)}: {problem} It is so in every row.")
        self.report(wrong, problem, summary, *answers)
        return self.take(~wrong)
