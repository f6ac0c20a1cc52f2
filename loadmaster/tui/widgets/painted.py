"""Widgets that draw their own lines. They do so only when in view, so hidden pages cost an edit nothing."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip
from textual.widget import Widget

from loadmaster.model.result import Result
from loadmaster.report.words import printable

Span = tuple[str, str]
"""Text and its look: colours by their theme names, as in "bold bad on band". Text is never read as markup."""


def strip_of(widget: Widget, spans: Iterable[Span], width: int, fill: str = "") -> Strip:
    colours = tuple(widget.app.current_theme.variables.items())
    styles = _styles(colours)
    segments = [Segment(printable(text), styles[look]) for text, look in spans if text]
    return Strip(segments).adjust_cell_length(width, styles[fill])


class _Styles(dict[str, Style]):
    def __init__(self, colours: dict[str, str]) -> None:
        self._colours = colours

    def __missing__(self, look: str) -> Style:
        self[look] = Style.parse(" ".join(self._colours.get(word, word) for word in f"ink on paper {look}".split()))
        return self[look]


@lru_cache
def _styles(colours: tuple[tuple[str, str], ...]) -> _Styles:
    return _Styles(dict(colours))


def fit(text: str, width: int) -> str:
    """Padded to a width, or cut short with an ellipsis."""
    text = printable(text)
    return set_cell_size(text, width) if cell_len(text) <= width else set_cell_size(text, max(width - 1, 0)) + "…"


def fit_name(name: str, width: int) -> str:
    """Cut in the middle, since it is the end of a name that says port or starboard."""
    if cell_len(name) <= width or width < 12:
        return fit(name, width)
    tail = name[-(width // 3) :]
    return fit(fit(name, width - cell_len(tail)) + tail, width)


def merged(spans: Iterable[Span]) -> list[Span]:
    """Neighbours of the same look become one span."""
    return [("".join(text for text, _ in run), look) for look, run in groupby(spans, lambda span: span[1])]


def span_width(spans: Iterable[Span]) -> int:
    return sum(cell_len(text) for text, _ in spans)


class Painted(Widget):
    """Shows a result. A subclass gives `paint`."""

    ALLOW_SELECT = False

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self._result: Result | None = None
        self._painted: tuple[object, list[Strip]] = None, []

    def paint(self, result: Result, width: int, height: int) -> list[list[Span]]:
        raise NotImplementedError

    def show(self, result: Result) -> None:
        self._result = result
        self.repaint()

    def repaint(self) -> None:
        self._painted = None, []
        self.refresh()

    def render_line(self, y: int) -> Strip:
        width, height = self.size
        key = width, height, self.app.theme
        if self._painted[0] != key:
            lines = self.paint(self._result, width, height) if self._result else []
            self._painted = key, [strip_of(self, line, width) for line in lines]
        strips = self._painted[1]
        return strips[y] if y < len(strips) else strip_of(self, [], width)
