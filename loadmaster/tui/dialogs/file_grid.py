"""A file shown as a grid, on which the officer marks how it is to be read."""

from typing import ClassVar, Literal, NamedTuple

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import DataTable, Static

from loadmaster.booklet.importing.find_tables.number_parsing import as_text, is_number
from loadmaster.booklet.importing.pointing import Pointing
from loadmaster.formats.workbooks import Cell, column_letters
from loadmaster.report.words import printable
from loadmaster.tui.dialogs.basic import Dialog
from loadmaster.tui.interface import Help
from loadmaster.tui.widgets.report_text import plain

ROWS_SHOWN, COLUMNS_SHOWN, CELL_WIDTH = 250, 40, 12


class Pointed(NamedTuple):
    """Why the grid was closed, and where its cursor was."""

    action: Literal["column", "done"]
    row: int
    column: int


class FileGrid(Dialog[Pointed]):
    DEFAULT_CSS = "FileGrid .box { width: 100%; max-width: 100%; height: 100%; } FileGrid DataTable { height: 1fr; }"
    help = Help(
        "the file",
        [
            ("h", "Marks this row as one of the headings, or clears the mark. Mark them on one page only."),
            ("Enter", "Says what this column is, and its unit. The top line shows how each column is read."),
            ("n", "Marks this cell as the one that names the tank, the hold or the trim of its page."),
            ("x", "Leaves out this row, or brings it back."),
            ("s", "Shows the next sheet."),
            ("d", "Done. Every page of the same shape is read with these marks."),
        ],
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("h,H", "heading"),
        Binding("n,N", "name"),
        Binding("x,X", "leave_out"),
        Binding("s,S", "sheet"),
        Binding("d,D", "done"),
    ]

    def __init__(self, pointing: Pointing, cursor: Pointed | None = None) -> None:
        super().__init__(f"{pointing.job.spec.title}: show how the file is read")
        self._pointing, self._start = pointing, cursor

    def contents(self) -> ComposeResult:
        yield DataTable(cursor_foreground_priority="css", header_height=2)
        yield Static(id="cell")
        names = " · n names the page" * bool(self._pointing.job.spec.group)
        sheets = " · s sheet" * (len(self._pointing.grids) > 1)
        yield Static(
            f"Enter says what a column is · h heading row{names}\nx leaves out a row{sheets} · d done · Esc goes back",
            classes="keys",
        )

    def on_mount(self) -> None:
        self._draw(self._start)

    def on_data_table_cell_highlighted(self) -> None:
        row, column = self._cursor
        cells = self._pointing.grid.rows[row]
        place = f"{self._pointing.grid.name}, {column_letters(column)}{self._line}"
        self.query_one("#cell", Static).update(
            plain(f"{place}: {_text(cells[column]) if column < len(cells) else ''}"[:150])
        )

    def on_data_table_cell_selected(self) -> None:
        self.dismiss(Pointed("column", *self._cursor))

    def action_done(self) -> None:
        self.dismiss(Pointed("done", *self._cursor))

    def action_heading(self) -> None:
        self._pointing.heading_rows ^= {self._line}
        self._redraw()

    def action_leave_out(self) -> None:
        self._pointing.left_out.setdefault(self._pointing.grid.name, set()).symmetric_difference_update({self._line})
        self._redraw()

    def action_name(self) -> None:
        cell = self._line, column_letters(self._cursor[1])
        self._pointing.name_cell = cell if self._pointing.job.spec.group and cell != self._pointing.name_cell else None
        self._redraw()

    def action_sheet(self) -> None:
        if len(self._pointing.grids) > 1:
            self._pointing.turn_sheet()
            self._draw(None)

    @property
    def _cursor(self) -> tuple[int, int]:
        return self.query_one(DataTable).cursor_coordinate

    @property
    def _line(self) -> int:
        return self._pointing.grid.lines[self._cursor[0]]

    def _redraw(self) -> None:
        self._draw(Pointed("done", *self._cursor))

    def _draw(self, cursor: Pointed | None) -> None:
        pointing, table = self._pointing, self.query_one(DataTable)
        rows, read = pointing.grid.rows[:ROWS_SHOWN], pointing.columns()
        letters = [column_letters(at) for at in range(min(max(*map(len, rows), 1), COLUMNS_SHOWN))]
        scrolled = table.scroll_offset
        table.clear(columns=True)
        for letter in letters:
            table.add_column(Text(f"{letter}\n{read.get(letter, '')[: 2 * CELL_WIDTH]}"))
        for line, cells in zip(pointing.grid.lines, rows, strict=False):
            left_out = line in pointing.left_out.get(pointing.grid.name, ())
            mark, style = ("x", "strike") if left_out else ("h", "bold") if line in pointing.heading_rows else ("", "")
            texts = [Text(_text(cell)[:CELL_WIDTH], style) for cell in [*cells, *[""] * len(letters)][: len(letters)]]
            if pointing.name_cell and pointing.name_cell[0] == line:
                mark, texts[letters.index(pointing.name_cell[1])].style = "n", "bold underline"
            table.add_row(*texts, label=Text(f"{line} {mark:1}"))
        first = next((at for at, cells in enumerate(rows) if sum(map(is_number, cells)) > 2), 1)
        if cursor and cursor is not self._start:
            self.call_after_refresh(table.scroll_to, *scrolled, animate=False)
        table.move_cursor(row=cursor.row if cursor else max(first - 1, 0), column=cursor.column if cursor else 0)


def _text(cell: Cell) -> str:
    return printable(as_text(cell) if isinstance(cell, str) else f"{cell:.7g}")
