"""Writes the manual's pictures from the real console: python docs/pictures.py

Blocks and Braille dots are drawn as shapes, so the pictures do not depend on the reader's fonts.
"""

import asyncio
import os
import re
import tempfile
from pathlib import Path
from unittest import mock
from xml.sax.saxutils import escape

from loadmaster import load_ship
from loadmaster.editing.session import Session
from loadmaster.tui.app import Console

WIDTH, HEIGHT = 8, 16
DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
FOLDER = Path(__file__).with_suffix("")


def entered(*texts):
    """The keys for each text, with Enter after it."""
    return [key for text in texts for key in (*text, "enter")]


# Each step is a picture's name or None, the keys that lead to it, and what must then be on the screen.
OVERVIEW = [("console", ["f3", *["down"] * 4, *entered("35"), "up", "p"], "35 %")]
TUTORIAL = [
    (None, ["ctrl+n"], "New condition"),
    ("tutorial-cargo", entered("1300", "2", "2500", "", "2500", "", "2100", ""), "8400.0"),
    ("tutorial-tanks", ["f3", *["down"] * 16, *entered("50"), "p"], "Fuel deep starboard to 50 %"),
    (None, ["f2", "a", *entered("Machinery", "300", "70", "3 S", "16", "60", "80")], "Machinery added"),
    ("tutorial-failure", ["d", "enter", *entered("18", "8", "", ""), "f7"], "List 5.7°, limit 3.0°"),
    ("tutorial-advice", ["f10", "b", "ctrl+s"], "No. 3 wing port"),
    (None, ["enter"], "Ballast advice: GM"),
    (None, ["ctrl+s", *entered("First load", "")], "Saved to"),
    ("tutorial-drafts", ["f8", "d", *entered("7.12", "7.17", "7.25", "1.025")], "5.4 t"),
    (None, ["d", *entered("7.32", "7.37", "7.45", "")], "✗ FAIL"),
    (None, ["ctrl+z"], "✓ PASS"),
    (None, ["s", *entered("1", "Santos", "Chief officer", "Master")], "Signed."),
    (None, ["ctrl+r"], "The report is written"),
]


async def screens(steps, size):
    """The lines on the screen for each picture."""
    app, found = Console(Session.first(load_ship("general-cargo"))), {}
    async with app.run_test(size=size) as pilot:
        for name, keys, expected in steps:
            await pilot.press(*keys)
            await app.typed.join()
            for _ in range(300):
                await pilot.pause(0.1)
                lines = [strip.simplify() for strip in app.screen._compositor.render_strips()]
                if expected in (text := "\n".join(line.text for line in lines)):
                    break
            else:
                raise AssertionError(f"{expected!r} is not on the screen:\n{text}")
            if name:
                found[name] = lines
    return found


def shapes(text, style, x, y):
    ink, background = (colour.get_truecolor().hex if colour else "none" for colour in (style.color, style.bgcolor))
    ink, background = (background, ink) if style.reverse else (ink, background)
    yield f'<rect x="{x}" y="{y}" width="{len(text) * WIDTH}" height="{HEIGHT}" fill="{background}"/>'
    for run in re.finditer("▀+|█+|[⠀-⣿]+|[^▀█⠀-⣿ ]+", text):
        left, width = x + run.start() * WIDTH, len(run[0]) * WIDTH
        if run[0][0] in "▀█":
            yield f'<rect x="{left}" y="{y}" width="{width}" height="{HEIGHT // (1 + ("▀" in run[0]))}" fill="{ink}"/>'
        elif "⠀" <= run[0][0] <= "⣿":
            dots = [(at, *DOTS[bit]) for at, char in enumerate(run[0]) for bit in range(8) if ord(char) >> bit & 1]
            path = "".join(f"M{left + at * WIDTH + 4 * i + 1} {y + 4 * j + 1}h2v2h-2z" for at, i, j in dots)
            yield f'<path d="{path}" fill="{ink}"/>'
        else:
            look = ' font-weight="bold"' * bool(style.bold) + ' text-decoration="underline"' * bool(style.underline)
            yield f'<text x="{left}" y="{y + 12}" textLength="{width}" fill="{ink}"{look}>{escape(run[0])}</text>'


def svg(lines):
    parts = []
    for row, line in enumerate(lines):
        column = 0
        for text, style, _ in line:
            parts += shapes(text, style, column * WIDTH, row * HEIGHT)
            column += len(text)
        parts.append("\n")
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {lines[0].cell_length * WIDTH} {len(lines) * HEIGHT}"'
        ' font-size="13.3" font-family="DejaVu Sans Mono, Consolas, Menlo, monospace" shape-rendering="crispEdges">\n'
        f"{''.join(parts)}</svg>\n"
    )


def pictures():
    """The text of each picture, by its file."""
    found = {}
    for steps, size in (OVERVIEW, (164, 44)), (TUTORIAL, (100, 30)):
        with tempfile.TemporaryDirectory() as home, mock.patch.dict(os.environ, LOADMASTER_HOME=home):
            found |= asyncio.run(screens(steps, size))
    return {FOLDER / f"{name}.svg": svg(lines) for name, lines in found.items()}


if __name__ == "__main__":
    for path, text in pictures().items():
        path.write_text(text, encoding="utf-8", newline="\n")
