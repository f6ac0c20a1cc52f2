"""Charts and the ship's drawing as vector pictures, in points. They read in black and white as well as in colour."""

from collections.abc import Sequence
from xml.sax.saxutils import escape

import numpy as np

from loadmaster.model.tables import Array
from loadmaster.report.charts import Axis, Chart, Role, legend
from loadmaster.report.drawing import KIND_NAMES, Box, Drawing, Patch
from loadmaster.report.words import printable

FONTS = "DejaVu Sans, WenQuanYi Micro Hei"

_STROKES: dict[Role, str] = {
    "main": 'stroke="#14548c" stroke-width="1.4"',
    "second": 'stroke="#7a3fa0" stroke-width="0.8" stroke-dasharray="3 2"',
    "limit": 'stroke="#b3201a" stroke-width="0.9" stroke-dasharray="7 2.5"',
    "guide": 'stroke="#555" stroke-width="0.8" stroke-dasharray="1 2"',
}
_GRID = 'stroke="#ddd" stroke-width="0.4"'
FILLS = {
    "hold": "#d9b26a",
    "ballast": "#6fb59a",
    "oil": "#c98266",
    "fresh-water": "#8fc4ea",
    "other": "#b5aec4",
    "weight": "#a888c8",
    "flood": "#4f9be0",
    "red": "#f0918a",
    "green": "#a3d17a",
    "blue": "#8fa8f0",
    "yellow": "#f2e06b",
    "purple": "#c79be6",
    "orange": "#f7b067",
    "cyan": "#7fdcdc",
    "brown": "#bfa088",
}


def chart_svg(chart: Chart, width: float, height: float) -> str:
    left, right, top, bottom = 34.0, width - 8, 28.0, height - 24

    def across(values: Array | float) -> Array:
        return left + (right - left) * chart.x.share(values)

    def down(values: Array | float) -> Array:
        return bottom - (bottom - top) * chart.y.share(values)

    parts = [text_at(0, 9, f"{chart.title} ({chart.y.label})", 8.5, 'font-weight="bold"')]
    at = 0.0
    for role, label in legend(chart):
        parts += [
            _mark(role, at + 8, 18) or _line((at, at + 16), (18, 18), _STROKES[role]),
            text_at(at + 19, 20.5, label),
        ]
        at += 28 + 3.9 * len(label)
    for value, label in chart.x.ticks(int(width / 32)):
        x = float(across(value))
        parts += [_line((x, x), (top, bottom), _GRID), text_at(x, bottom + 9, label, more='text-anchor="middle"')]
    for value, label in chart.y.ticks(int(height / 20)):
        y, stroke = float(down(value)), _GRID if value else 'stroke="#777" stroke-width="0.5"'
        parts += [_line((left, right), (y, y), stroke), text_at(left - 3, y + 2.5, label, more='text-anchor="end"')]
    parts.append(_line((left, left, right), (top, bottom, bottom), 'stroke="#333" stroke-width="0.6"'))
    parts.append(text_at(right, height - 4, chart.x.label, more='text-anchor="end"'))
    for series in reversed(chart.series):
        xs, ys = across(series.x), down(series.y)
        parts.append((_mark(series.role, xs[0], ys[0]) if len(xs) else "") or _line(xs, ys, _STROKES[series.role]))
    return picture(width, height, parts)


def drawing_svg(drawing: Drawing, title: str, width: float, height: float) -> str:
    """The ship's profile or plan. Heights are stretched to fit, so that a double bottom can be seen."""
    x_m, low_m, high_m = drawing.x_m, drawing.low_m, drawing.high_m
    along = Axis("", float(x_m[0]), float(x_m[-1]))
    top_m = float(high_m.max())
    if title == "profile":
        top_m = min(max([1.36 * top_m, *(patch.box.high_m for patch in drawing.patches)]), 2.5 * top_m)
    up = Axis("", float(low_m.min()), top_m)

    def across(values: Array | float) -> Array:
        return 12 + (width - 24) * along.share(values)

    def down(values: Array | float) -> Array:
        return height - 3 - (height - 12) * up.share(values)

    def rectangle(box: Box, paint: str) -> str:
        (x0, x1), (y1, y0) = across(np.array(box[:2])), down(np.array(box[2:]))
        return f'<rect x="{x0:.1f}" y="{y0:.1f}" width="{x1 - x0:.1f}" height="{y1 - y0:.1f}" {paint}/>'

    hull = _points(across(np.append(x_m, x_m[::-1])), down(np.append(low_m, high_m[::-1])))
    parts = [
        text_at(0, 7, title.capitalize(), more='fill="#555"'),
        f'<clipPath id="hull"><polygon points="{hull}"/></clipPath>',
    ]
    parts.append(f'<polygon points="{hull}" fill="#e6e8e8"/><g clip-path="url(#hull)">')

    def painted(patch: Patch) -> list[str]:
        (x0, x1), (y1, y0) = across(np.array(patch.box[:2])), down(np.array(patch.box[2:]))
        shapes = [
            rectangle(patch.box, 'fill="#fff"'),
            rectangle(patch.filled, f'fill="{FILLS[patch.kind]}"') if patch.filled else "",
        ]
        shapes.append(rectangle(patch.box, 'fill="none" stroke="#555" stroke-width="0.4"'))
        room, lines = int((x1 - x0 - 2) / (0.62 * size)), [patch.label, patch.detail][: int((y1 - y0) / size)]
        if patch.loose and patch.label and room > 3:
            lines = [each if len(each) <= room else each[: room - 1] + "…" for each in lines or [patch.label]]
        elif len(patch.label) > room or not patch.label:
            lines = []
        lines = [each for each in lines if each]
        # The label of a space stands at its top, clear of any parcels.
        first = y0 + size if not patch.loose and y1 - y0 > 4 * size else (y0 + y1 + size * (1.7 - len(lines))) / 2
        return shapes + [
            text_at((x0 + x1) / 2, first + at * size, line, size, 'text-anchor="middle"')
            for at, line in enumerate(lines)
        ]

    size = 5.5 if height < 100 else 7.0
    parts += [part for patch in drawing.patches if not patch.loose for part in painted(patch)]
    parts.append(f'</g><polygon points="{hull}" fill="none" stroke="#222" stroke-width="0.9"/>')
    parts += [part for patch in drawing.patches if patch.loose for part in painted(patch)]
    if drawing.waterline_m:
        parts.append(_line((0, width), down(np.array(drawing.waterline_m)), 'stroke="#14548c" stroke-width="1"'))
    return picture(width, height, parts)


def key_svg(width: float, colours: Sequence[tuple[str, str]]) -> str:
    """The legend of the drawing's colours. `colours` has those of its ports and grades."""
    parts, at, y = [], 12.0, 2
    for name, kind in (*((name, kind) for kind, name in KIND_NAMES.items()), *colours):
        length = 24 + 4.2 * len(name[:30])
        at, y = (12.0, y + 11) if at + length > width - 200 * (y == 2) else (at, y)
        parts += [
            f'<rect x="{at}" y="{y}" width="10" height="7" fill="{FILLS[kind]}"/>',
            text_at(at + 13, y + 6.5, name[:30]),
        ]
        at += length
    note = text_at(width - 12, 8.5, "A sketch from the ship's tables. Port is at the top.", more='text-anchor="end"')
    return picture(width, y + 9, [*parts, note])


def _mark(role: Role, x: float, y: float) -> str:
    """The dot or cross for a point, or an empty string for a role that is drawn as a line."""
    if role == "stray":
        return f'<path d="M{x - 3:.1f} {y - 3:.1f}l6 6m0 -6l-6 6" stroke="#b3201a" stroke-width="1.4"/>'
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.6" fill="#14548c"/>' * (role == "point")


def picture(width: float, height: float, parts: list[str]) -> str:
    size = f'width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="{FONTS}">{"".join(parts)}</svg>'


def text_at(x: float, y: float, text: str, size: float = 7, more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size}" {more}>{escape(printable(text))}</text>'


def _line(xs: Array | tuple[float, ...], ys: Array | tuple[float, ...], stroke: str) -> str:
    return f'<polyline points="{_points(xs, ys)}" fill="none" stroke-linejoin="round" {stroke}/>' if len(xs) else ""


def _points(xs: Array | tuple[float, ...], ys: Array | tuple[float, ...]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in zip(xs, ys, strict=True))
