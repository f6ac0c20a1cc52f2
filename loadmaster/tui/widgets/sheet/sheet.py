"""A table that is edited like a spreadsheet.

It draws only the rows in view. Textual's DataTable has no editing, and repaints too slowly for the time an edit has.
"""

import textwrap
from collections.abc import Callable, Sequence
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from loadmaster.editing.session import Change, Session, Spot
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError
from loadmaster.report.drawing import Selection
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.widgets.painted import strip_of
from loadmaster.tui.widgets.sheet.layout import Cell, Column, ColumnLayout, Row
from loadmaster.tui.widgets.sheet.line_editor import LineEditor

STARTS_A_NUMBER = "+-−.,#"
TYPING_HELP = [
    ("A number", "Type it over the cell. Enter or an arrow accepts it, and Esc cancels. 12,5 and 12.5 are the same."),
    ("Enter", "Edits the cell, or changes a choice."),
    ("b", "Marks the entry as measured, declared or estimated."),
]


class Edited(Message):
    """An edit has been made, so the rest of the screen must follow."""

    def __init__(self, change: Change) -> None:
        super().__init__()
        self.change = change


class Sheet(ScrollView, can_focus=True, inherit_bindings=False):
    """A subclass gives `make_columns`, of which the first names the row and never scrolls, `make_rows` and `enter`."""

    ALLOW_SELECT = False
    HOME_COLUMN: ClassVar[str]
    NOT_TYPED: ClassVar[str] = "It is a total."
    """Why nothing can be typed on a row."""
    BINDINGS: ClassVar[list[BindingType]] = []

    class Moved(Message):
        """The cursor is on another row."""

    def __init__(self, main: ConsoleScreen, id: str) -> None:
        super().__init__(id=id)
        self.main = main
        self.rows: list[Row] = []
        self.cursor_row = 0
        self.columns: Sequence[Column] = [Column(self.HOME_COLUMN, "", "", 0)]
        self.cursor_column = 0
        self.editor: LineEditor | None = None
        self._columns = ColumnLayout(self.columns)
        self._problem = ""
        self._refusing = False

    def make_columns(self) -> Sequence[Column]:
        raise NotImplementedError

    def make_rows(self) -> list[Row]:
        raise NotImplementedError

    def enter(self, row: Row, column: str, text: str) -> None:
        """Takes what was typed, or raises `EntryError`."""
        raise NotImplementedError

    @property
    def session(self) -> Session:
        return self.main.session

    @property
    def row(self) -> Row:
        return self.rows[self.cursor_row]

    @property
    def column(self) -> Column:
        return self.columns[self.cursor_column]

    @property
    def selection(self) -> Selection | None:
        kind, key, _ = self.row
        if kind == "parcel":
            return "weight", str(len(self.session.condition.weights) + int(key))
        return None if kind == "group" else ("weight" if kind == "weight" else "space", key)

    @property
    def header_lines(self) -> int:
        return 2 if self.columns[0].title else 0

    def reload(self, from_the_top: bool = False) -> None:
        """Makes the rows and columns again. The cursor stays on its cell, even if that has moved."""
        was, key = self.row[:2] if self.rows else None, self.column.key
        self.rows, columns = self.make_rows(), self.make_columns()
        if columns != self.columns:
            self.columns, self._columns = columns, ColumnLayout(columns)
        self.cursor_row = min(self._row_at(was, self.cursor_row), len(self.rows) - 1)
        self.cursor_column = self._column_at(key)
        if from_the_top:
            self.editor = None
            self.cursor_row = next((at for at, row in enumerate(self.rows) if row.kind != "group"), 0)
            self.scroll_to(y=0, animate=False, immediate=True)
        self.virtual_size = Size(0, len(self.rows) + self.header_lines)
        self.refresh()

    def apply(self, condition: Condition, label: str) -> None:
        """Makes an edit. The rows are reloaded at once, since the caller may then move to a new one."""
        spot = Spot(self.id or "", self.row[:2], self.column.key)
        self.post_message(Edited(self.session.apply(condition, label, spot)))
        self.reload()
        self.go_to(self.cursor_row)

    def go_to_cell(self, row: tuple[str, str], column: str | None = None) -> None:
        """Moves to a row by its kind and key, if there is one."""
        self.go_to(self._row_at(row, self.cursor_row), None if column is None else self._column_at(column))

    def _row_at(self, row: tuple[str, str] | None, otherwise: int) -> int:
        return next((at for at, each in enumerate(self.rows) if each[:2] == row), otherwise)

    def _column_at(self, key: str) -> int:
        keys = [column.key for column in self.columns]
        return next((keys.index(each) for each in (key, self.HOME_COLUMN) if each in keys), 0)

    def go_to(self, row: int, column: int | None = None) -> None:
        self.cursor_row = min(max(row, 0), len(self.rows) - 1)
        self.cursor_column = min(max(self.cursor_column if column is None else column, 0), len(self.columns) - 1)
        top = min(round(self.scroll_y), max(self.cursor_row - 1, 0))
        self.scroll_to(y=max(top, self.cursor_row - self._page + 1), animate=False, immediate=True)
        self.refresh()
        self.post_message(self.Moved())

    def finish_editing(self) -> bool:
        """Enters what is being typed. False if it is refused, and stays to be corrected."""
        if self.editor is not None:
            try:
                if self.editor.typed_over or self.editor.text != self._cell().entry:
                    self.enter(self.row, self.column.key, self.editor.text)
            except EntryError as error:
                self.editor.refuse(_capitalised(error.problem))
            else:
                self.editor = None
            self.refresh()
        return self.editor is None

    def command(self, key: str) -> Callable[[], None] | None:
        """The action that one of the sheet's own bindings gives this key."""
        for binding in self.BINDINGS:
            if isinstance(binding, Binding) and key in binding.key.split(","):
                action: Callable[[], None] = getattr(self, f"action_{binding.action}")
                return action
        return None

    def attempt(self, action: Callable[[], object]) -> None:
        """Runs an action. If it raises `EntryError`, the problem is shown beside the cursor."""
        try:
            action()
        except EntryError as error:
            self._problem = _capitalised(error.problem)
        self.refresh()

    def on_key(self, event: events.Key) -> None:
        """Keys are acted on here and not through bindings, so that those typed ahead land in their order."""
        if self._refusing and event.is_printable:
            event.stop()  # the rest of a refused entry, such as the f of "12 f", is not a command
            return
        self._problem, self._refusing = "", False
        if self._edit_key(event) or self._sheet_key(event):
            event.stop()
            event.prevent_default()
        self.refresh()

    def on_paste(self, event: events.Paste) -> None:
        self.attempt(lambda: self._type(" ".join(event.text.split())))

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None or offset.y < self.header_lines or not self.finish_editing():
            return
        self._problem, self._refusing = "", False
        self.go_to(round(self.scroll_y) + offset.y - self.header_lines, self._columns.column_at(offset.x))
        if event.chain == 2:
            self.attempt(self._open_cell)

    def on_blur(self) -> None:
        if self.app.app_focus:  # turning to another window to read a figure must not enter half of it
            self.finish_editing()
        self.refresh()

    def on_focus(self) -> None:
        self.refresh()

    def _edit_key(self, event: events.Key) -> bool:
        editor = self.editor
        if editor is None:
            return False
        if event.key == "escape":
            self.editor = None
        elif event.is_printable and event.character:
            editor.insert(event.character)
        elif not editor.press(event.key):
            if not self.finish_editing():
                return True
            after = {"enter": (1, 0), "tab": (0, 1), "shift+tab": (0, -1)}.get(event.key)
            if after is None:
                return False
            self.go_to(self.cursor_row + after[0], self.cursor_column + after[1])
        return True

    def _sheet_key(self, event: events.Key) -> bool:
        far, character = len(self.rows) + len(self.columns), event.character or ""
        moves = {
            "up": (-1, 0),
            "down": (1, 0),
            "left": (0, -1),
            "right": (0, 1),
            "home": (0, -far),
            "end": (0, far),
            "pageup": (-self._page, 0),
            "pagedown": (self._page, 0),
            "ctrl+home": (-far, 0),
            "ctrl+end": (far, 0),
        }
        if event.key in moves:
            self.go_to(self.cursor_row + moves[event.key][0], self.cursor_column + moves[event.key][1])
        elif event.key == "enter":
            self.attempt(self._open_cell)
        elif event.is_printable and self._starts_an_entry(character):
            self.attempt(lambda: self._type(character))
            self._refusing = self.editor is None
        elif action := self.command(event.key):
            self.attempt(action)
        else:
            return False
        return True

    def _starts_an_entry(self, character: str) -> bool:
        """On a name that can be typed, any character does; elsewhere letters are commands."""
        return (
            character.isdigit() or character in STARTS_A_NUMBER or (self.column.text and self._cell().entry is not None)
        )

    def _cell(self) -> Cell:
        return self.row.cells().get(self.column.key, Cell())

    def _entry(self) -> str:
        entry = self._cell().entry
        if entry is None:
            if self.column.toggled_by:
                raise EntryError("", "This cell is a choice. Press Enter to change it.")
            typed_in = [
                column.title for column in self.columns if self.row.cells().get(column.key, Cell()).entry is not None
            ]
            hint = f"On this row, type under {', '.join(typed_in).rstrip('.')}." if typed_in else self.NOT_TYPED
            raise EntryError("", f"You cannot type in this cell. {hint}")
        return entry

    def _open_cell(self) -> None:
        if self.column.toggled_by and (action := self.command(self.column.toggled_by)):
            action()
        else:
            self.editor = LineEditor(self._entry(), typed_over=False)

    def _type(self, text: str) -> None:
        if self.editor is None:
            self._entry()
            self.editor = LineEditor("", typed_over=True)
            self.go_to(self.cursor_row)
        self.editor.insert(text)

    @property
    def _page(self) -> int:
        return max(self.size.height - self.header_lines, 1)

    def render_line(self, y: int) -> Strip:
        width = self.scrollable_content_region.width
        self._columns.arrange(width, self.cursor_column)
        if y < self.header_lines:
            return strip_of(self, self._columns.header(y, self.cursor_column), width)
        index = round(self.scroll_y) + y - self.header_lines
        if (problem := self._problem_line(index, width)) is not None:
            return strip_of(self, [(problem, "bold paper on bad")], width, "on bad")
        if index >= len(self.rows):
            return strip_of(self, [], width)
        cursor = self.cursor_column if index == self.cursor_row else None
        spans, fill = self._columns.row(self.rows[index], cursor, self.editor)
        return strip_of(self, spans, width, fill)

    def _problem_line(self, index: int, width: int) -> str | None:
        """A refusal covers the rows just below the cursor, or just above it at the foot of the view."""
        problem = self._problem or (self.editor and self.editor.problem and f"{self.editor.problem} Esc cancels.")
        if not problem:
            return None
        lines = textwrap.wrap(f"✗ {problem}", max(width, 20), initial_indent=" ", subsequent_indent="   ")
        below = round(self.scroll_y) + self._page - self.cursor_row - 1
        first = self.cursor_row + 1 if below >= len(lines) else self.cursor_row - len(lines)
        return lines[index - first] if 0 <= index - first < len(lines) else None


def _capitalised(problem: str) -> str:
    return problem[:1].upper() + problem[1:]
