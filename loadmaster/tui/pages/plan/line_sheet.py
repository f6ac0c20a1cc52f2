"""The lines of the open document, as a sheet. Keys that it has no use for go to the Plan page."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from rich.cells import cell_len
from textual import events

from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.widgets.sheet.layout import Cell, Column, Row
from loadmaster.tui.widgets.sheet.sheet import Sheet

if TYPE_CHECKING:
    from loadmaster.files.store.documents import Document
    from loadmaster.tui.pages.plan.listing import Line, Listing


class LineSheet(Sheet):
    HOME_COLUMN = "label"
    NOT_TYPED = "Press e to edit this line."

    listing: "Listing | None" = None

    def __init__(self, main: ConsoleScreen, save: "Callable[[Document], None]") -> None:
        super().__init__(main, "plan-lines")
        self._save = save

    def make_columns(self) -> Sequence[Column]:
        if self.listing is None:
            return self.columns
        return [
            column._replace(longest=max(cell_len(line.cells[at]) for line in self.listing.lines))
            for at, column in enumerate(self.listing.columns)
        ]

    def make_rows(self) -> list[Row]:
        lines = self.listing.lines if self.listing else ()
        rows = [Row("line", str(at), partial(self._cells, line)) for at, line in enumerate(lines)]
        return rows or [Row("group", "", dict)]

    def enter(self, row: Row, column: str, text: str) -> None:
        assert self.listing
        self._save(self.listing.lines[int(row.key)].typed[column](text))

    def _cells(self, line: "Line") -> dict[str, Cell]:
        look = "bold bad" if line.cells[0].startswith("✗") else ""
        return {
            column.key: Cell(
                text,
                look or "faint" * (bool(line.typed) and column.key not in (*line.typed, "label")),
                text.strip() if column.key in line.typed else None,
            )
            for column, text in zip(self.columns, line.cells, strict=False)
        }

    def _sheet_key(self, event: events.Key) -> bool:
        """Enter opens the line unless its cell can be typed in, and the page keys scroll the report."""
        for_the_page = event.key in ("pageup", "pagedown") or (event.key == "enter" and self._cell().entry is None)
        return not for_the_page and super()._sheet_key(event)
