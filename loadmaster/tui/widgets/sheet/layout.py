"""The rows and columns of a sheet, and how they are laid out in the width there is."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from rich.cells import cell_len

from loadmaster.tui.widgets.painted import Span, fit, fit_name
from loadmaster.tui.widgets.sheet.line_editor import LineEditor

NAME_WIDTHS = 21, 28
MAX_PADDING = 3


class Column(NamedTuple):
    key: str
    title: str
    unit: str
    width: int
    """0 for the first column, if it has the names of spaces."""
    text: bool = False
    toggled_by: str = ""
    """For a choice that is not typed: the key that steps through it, which Enter then stands for."""
    longest: int = 0
    """The width of its longest text. It grows to that as far as there is room."""


class Cell(NamedTuple):
    text: str = ""
    look: str = ""
    entry: str | None = None
    """What Enter offers for editing; None where the cell cannot be typed in."""


class Row(NamedTuple):
    kind: str
    """The sheet's own word for the row; a "group" heads the rows below it with their subtotal."""
    key: str
    cells: Callable[[], Mapping[str, Cell]]


class ColumnLayout:
    """The first column names the row and never scrolls. The others scroll to keep the cursor in view."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns = columns
        self._first = 1
        self._shown: list[tuple[int, int]] = []
        """The index and width of each column in view."""

    def arrange(self, width: int, cursor: int) -> None:
        (name, *others), width = self._columns, width - 1
        spare = width - sum(column.width + 1 for column in others)
        least = name.width or max(NAME_WIDTHS[0], min(width // 5, NAME_WIDTHS[1]))
        rooms = _shared(
            spare - least,
            [
                max(name.longest, 0 if name.width else NAME_WIDTHS[1]) - least,
                *(each.longest - each.width for each in others),
            ],
        )
        name_width = least + rooms[0]
        padding = min(max((spare - least - sum(rooms)) // max(len(others), 1), 0), MAX_PADDING)
        self._first = 1 if spare >= name_width else max(min(self._first, cursor), 1)
        while True:
            self._shown, used = [(0, name_width)], name_width
            for index, column in enumerate(self._columns[self._first :], self._first):
                used += column.width + 1
                if used <= width:
                    self._shown.append((index, column.width + rooms[index] + padding))
            if self._shown[-1][0] >= cursor or self._first >= cursor:
                return
            self._first += 1

    def column_at(self, x: int) -> int:
        for index, room in self._shown:
            x -= room + 1
            if x < 0:
                return index
        return self._shown[-1][0]

    def header(self, line: int, cursor: int) -> list[Span]:
        """Titles on line 0, with a mark where columns are out of view; units on line 1."""
        spans, last = [], self._shown[-1][0]
        for at, room in self._shown:
            column = self._columns[at]
            look = "faint" if line else "bold cursor" if at == cursor else "bold"
            spans += _aligned(column.unit if line else column.title, column, room, look, "")
            hidden = "‹" if at == 0 and self._first > 1 else "›" if at == last < len(self._columns) - 1 else " "
            spans.append((" " if line else hidden, "bold cursor"))
        return spans

    def row(self, row: Row, cursor: int | None, editor: LineEditor | None) -> tuple[list[Span], str]:
        """Its cells, and the look of the rest of the line. `cursor` is None on every row but one."""
        base = "bold on band" if row.kind == "group" else "" if cursor is None else "on row"
        cells, spans = row.cells(), []
        for at, room in self._shown:
            column = self._columns[at]
            cell = cells.get(column.key, Cell())
            if at != cursor:
                spans += _aligned(cell.text, column, room, f"{base} {cell.look}", base)
            elif editor is None:
                spans += _aligned(cell.text, column, room, "bold paper on cursor", "on cursor")
            else:
                spans += _editing(editor, room)
            spans.append((" ", base))
        return spans, base


def _shared(room: int, wanted: Sequence[int]) -> list[int]:
    """Spare room, shared out evenly among the columns that want more. None gets more than it wants."""
    given = [0] * len(wanted)
    order = sorted(range(len(wanted)), key=wanted.__getitem__)
    for done, at in enumerate(order):
        given[at] = max(min(wanted[at], (room - sum(given)) // (len(order) - done)), 0)
    return given


def _aligned(text: str, column: Column, room: int, look: str, padding_look: str) -> list[Span]:
    """A figure too long for its cell shows as hashes: cut short, it would read as another figure.

    A name is cut in its middle, and other text at its end.
    """
    if column.text:
        return [((fit if column.width else fit_name)(text, room), look)]
    text = text if len(text) <= room else text.replace(" ", "")
    text = text if len(text) <= room else "#" * room
    return [(" " * (room - len(text)), padding_look), (text, look)]


def _editing(editor: LineEditor, room: int) -> list[Span]:
    before, caret, after = (
        editor.text[: editor.caret],
        editor.text[editor.caret :][:1] or " ",
        editor.text[editor.caret + 1 :],
    )
    while cell_len(before + caret) > room and before:
        before = before[1:]
    look = "bold paper on bad" if editor.problem else "bold paper on faint" if editor.selected else "bold underline"
    left = room - cell_len(before + caret)
    return [(before, look), (caret, "bold paper on cursor"), (fit(after, left) if left > 0 else "", "bold underline")]
