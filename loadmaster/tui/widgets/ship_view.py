"""The ship's drawing, in half-height blocks."""

from collections.abc import Iterable

import numpy as np
from rich.cells import cell_len

from loadmaster.model.result import Result
from loadmaster.report import words
from loadmaster.report.drawing import KIND_NAMES, Box, Drawing, Selection, View, drawing, plan_showing, plans
from loadmaster.tui.widgets.painted import Painted, Span, merged, span_width

SEA_MARGIN = 5
"""Columns of water at each end, which carry the drafts."""
PLAN_FROM_ROWS = 10

_WATERLINE = "⠉⠒⠤⣀"


class ShipView(Painted):
    def __init__(self, whole: bool = False, id: str | None = None) -> None:
        """`whole` shows every plan and the key; otherwise only the plan with the selection, if there is room."""
        super().__init__(id)
        self._whole = whole
        self._selection: Selection | None = None

    def select(self, selection: Selection | None) -> None:
        if selection != self._selection:
            self._selection = selection
            self.repaint()

    def picture(self, result: Result, view: View) -> Drawing:
        return drawing(result, view, self._selection)

    def paint(self, result: Result, width: int, height: int) -> list[list[Span]]:
        ship = result.figures.ship
        views: list[View] = (
            plans(ship) if self._whole else [plan_showing(ship, self._selection)] * (height >= PLAN_FROM_ROWS)
        )
        profile = self.picture(result, "profile")
        key = _key(profile, words.draft_kind(ship), width) if self._whole else []
        height -= len(key)
        plan_rows = height // (len(views) + 1) if views else 0
        if width < 30 or height < 3:
            return []
        lines = _Canvas(profile, width, height - plan_rows * len(views)).profile()
        for view in views:
            lines += _Canvas(self.picture(result, view), width, plan_rows).plan(view)
        return [*lines, *key]


def _key(picture: Drawing, draft_kind: str, width: int) -> list[list[Span]]:
    """The colours of the spaces, and on a second line those of any ports and grades."""

    def line(colours: Iterable[tuple[str, str]], note: str) -> list[Span]:
        spans = [span for name, kind in colours for span in (("█", kind), (f" {name}  ", "faint"))]
        return [*spans, (note.rjust(width - span_width(spans)), "faint")]

    kinds = line(((name, kind) for kind, name in KIND_NAMES.items()), "port at top")
    return [kinds, line(picture.colours, f"drafts {draft_kind}")]


class _Canvas:
    """Two pixels to a cell, each holding the name of a colour; text lies over them."""

    def __init__(self, picture: Drawing, width: int, rows: int) -> None:
        self._picture, self._width, self._rows = picture, width, rows
        self._pixels = np.full((2 * rows, width), "paper", dtype=object)
        self._texts: dict[tuple[int, int], Span] = {}
        self._metres_a_column = (picture.x_m[-1] - picture.x_m[0]) / (width - 2 * SEA_MARGIN)
        self._x_m = picture.x_m[0] + (np.arange(width) + 0.5 - SEA_MARGIN) * self._metres_a_column
        self._top_m, self._metres_a_pixel = 0.0, 1.0

    def profile(self) -> list[list[Span]]:
        picture = self._picture
        self._fit(above=self._headroom())
        if picture.waterline_m is None:
            self._hull_and_spaces()
            return self._lines()
        slope = (picture.waterline_m[1] - picture.waterline_m[0]) / (picture.x_m[-1] - picture.x_m[0])
        surface = self._pixel_at(picture.waterline_m[0] + slope * (self._x_m - picture.x_m[0]))
        self._pixels[np.arange(2 * self._rows)[:, None] + 0.5 > surface] = "sea"
        self._hull_and_spaces()
        quarters = np.floor(2 * surface).astype(int).tolist()
        for column, quarter in enumerate(quarters):
            self._texts.setdefault((quarter // 4, column), (_WATERLINE[quarter % 4], "bold curve"))
        for column, draft_m in zip((0, self._width - 1), picture.drafts_m or (), strict=False):
            text = words.number(draft_m, 2)
            self._write(
                min(max(quarters[column] // 4 + 1, 0), self._rows - 1), max(column - len(text) + 1, 0), text, "curve"
            )
        return self._lines()

    def plan(self, view: View) -> list[list[Span]]:
        self._fit(above=1)
        self._hull_and_spaces()
        self._write(self._rows - 1, 0, view.split()[0], "faint")
        return self._lines()

    def _headroom(self) -> int:
        """The pixels above her deck: a quarter of the height, or up to a half for tall deck cargo."""
        picture = self._picture
        deck_m, keel_m = float(picture.high_m.max()), float(picture.low_m.min())
        top_m = max([deck_m, *(patch.box.high_m for patch in picture.patches if patch.loose)])
        share = min(max((top_m - deck_m) / (top_m - keel_m), 0.25), 0.5)
        return max(int(2 * self._rows * share), 1) if self._rows > 4 else 1

    def _fit(self, above: int) -> None:
        """Stretches the hull over the pixels below a margin."""
        low_m, high_m = float(self._picture.low_m.min()), float(self._picture.high_m.max())
        self._metres_a_pixel = (high_m - low_m) / max(2 * self._rows - above, 1)
        self._top_m = high_m + above * self._metres_a_pixel

    def _pixel_at(self, height_m: np.ndarray) -> np.ndarray:
        pixels: np.ndarray = (self._top_m - height_m) / self._metres_a_pixel
        return pixels

    def _hull_and_spaces(self) -> None:
        picture, centres = self._picture, np.arange(2 * self._rows)[:, None] + 0.5
        top, bottom = (
            self._pixel_at(np.interp(self._x_m, picture.x_m, edge_m)) for edge_m in (picture.high_m, picture.low_m)
        )
        inside = (centres > top) & (centres < bottom) & (self._x_m > picture.x_m[0]) & (self._x_m < picture.x_m[-1])
        self._pixels[inside] = "hull"
        for kind, box, filled, label, selected, loose, _ in picture.patches:
            down, along = self._span(box)
            clip = np.ones_like(inside) if loose or selected else inside
            if not loose and along.stop - along.start > 2:  # a bulkhead, so that neighbours stay apart
                self._paint(down, along, clip & inside, "hull")
                along = slice(along.start + 1, along.stop)
            self._paint(down, along, clip, "picked" if selected else "void")
            if filled:
                part_down, part_along = self._span(filled)
                part_along = slice(along.start, min(max(part_along.stop, along.start + 1), along.stop))
                self._paint(
                    slice(max(part_down.start, down.start), down.stop),
                    part_along,
                    clip,
                    "picked-full" if selected else kind,
                )
            self._label(down, along, label, selected, loose)

    def _paint(self, down: slice, along: slice, clip: np.ndarray, colour: str) -> None:
        self._pixels[down, along][clip[down, along]] = colour

    def _span(self, box: Box) -> tuple[slice, slice]:
        """Never less than a pixel, and never off the canvas."""
        top, bottom = self._pixel_at(np.array([box.high_m, box.low_m])).round().astype(int).tolist()
        left, right = (round((x_m - self._x_m[0]) / self._metres_a_column + 0.5) for x_m in box[:2])
        top, left = min(max(top, 0), 2 * self._rows - 1), min(max(left, 0), self._width - 1)
        return slice(top, min(max(bottom, top + 1), 2 * self._rows)), slice(
            left, min(max(right, left + 1), self._width)
        )

    def _label(self, down: slice, along: slice, label: str, selected: bool, loose: bool) -> None:
        """On a cell that lies wholly in the space, above the middle so that it keeps clear of the waterline."""
        for place in [
            at
            for at in self._texts
            if down.start // 2 <= at[0] < (down.stop + 1) // 2 and along.start <= at[1] < along.stop
        ]:
            if down.start <= 2 * place[0] < down.stop - 1:
                del self._texts[place]
        first, last, room = (down.start + 1) // 2, down.stop // 2 - 1, along.stop - along.start
        mark = "▸" * selected
        texts = mark + label, (mark + label)[: max(room, 3)] if loose else mark + label.split(" ")[0], mark
        text = next((t for t in texts if len(t) == cell_len(t) <= room), "")
        if last < first:
            first, text = down.start // 2, text if loose and self._rows > 4 else mark
        self._write(
            first + max(last - first, 0) // 3, along.start + (room - len(text)) // 2, text, "bold" if selected else ""
        )

    def _write(self, row: int, column: int, text: str, look: str) -> None:
        self._texts |= {(row, column + at): (char, look) for at, char in enumerate(text)}

    def _lines(self) -> list[list[Span]]:
        lines = []
        for row in range(self._rows):
            cells = []
            for column, (upper, lower) in enumerate(zip(*self._pixels[2 * row : 2 * row + 2].tolist(), strict=True)):
                if text := self._texts.get((row, column)):
                    cells.append((text[0], f"{text[1]} on {lower}"))
                else:
                    cells.append((" ", f"on {lower}") if upper == lower else ("▀", f"{upper} on {lower}"))
            lines.append(merged(cells))
        return lines
