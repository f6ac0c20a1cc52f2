"""Drawing for terminals that lack the symbols: which kind this one is, and what stands in for each symbol.

The old Windows console's fonts have the characters of code page 437, and no Braille. In a Chinese, Japanese or Korean
Windows, it also draws lines, blocks and signs such as ° two columns wide. So there it gets only ASCII.
"""

import os
import sys
from functools import cache
from typing import Literal, get_args

from loadmaster.files.store.settings import load_settings

Drawing = Literal["full", "plain", "ascii"]

_WIDE_CODE_PAGES = {932, 936, 949, 950}
_BASIC_TERMINALS = {"linux", "vt100", "vt220", "ansi"}

_PLAIN = {
    "√": "✓✔",
    "X": "✗",
    "*": "●•",
    "o": "○",
    "x": "×",
    "-": "−–—",
    '"': "“”",
    "'": "‘’′",
    "~": "…",
    ">": "▸▶›→",
    "<": "◂◀‹←",
    "v": "▾▼↓",
    "^": "▴▲↑",
    "3": "³",
    "4": "⁴",
    "1": "¹",
    "D": "Δ",
    "l": "λ",
    "p": "ρ",
    "µ": "μ",
    "│": "▏▎▊▕┃",
    "─": "━▔╸╺",
    "┌": "╭",
    "┐": "╮",
    "└": "╰",
    "┘": "╯",
    "▄": "▁▂▃▅",
    "█": "▆▇▉",
    "▌": "▍▋",
}
_ASCII = {
    "d": "°δ",
    ".": "·░",
    "2": "²",
    "+": "✓✔±┌┐└┘┤├┬┴┼",
    ">": "≥»",
    "<": "≤«",
    "V": "√",
    "S": "Σ",
    "f": "φ",
    "a": "α",
    "s": "σ",
    "u": "µ",
    "h": "½",
    "|": "│▌▐",
    "-": "─",
    "#": "█",
    " ": "▀▄",
}
"""Each of these and of `_PLAIN` takes the one column of the symbols that it stands for."""


def drawing_in_use() -> Drawing:
    """The drawing that `LOADMASTER_DRAWING` or the settings choose, or else the one that suits this terminal."""
    for chosen in os.environ.get("LOADMASTER_DRAWING"), load_settings().drawing:
        for drawing in get_args(Drawing):
            if chosen == drawing:
                return drawing  # type: ignore[no-any-return]
    return drawing_for(*_windows_console()) if sys.platform == "win32" else _drawing_on_linux()


def drawing_for(window_class: str, code_page: int) -> Drawing:
    """The drawing for a Windows console. Windows Terminal, like any newer terminal, has a pseudo-console's window."""
    if window_class != "ConsoleWindowClass":
        return "full"
    return "ascii" if code_page in _WIDE_CODE_PAGES else "plain"


@cache
def substitutes(drawing: Drawing) -> dict[int, str]:
    """A table for `str.translate`."""
    if drawing == "full":
        return {}
    table = {ord(symbol): plain for plain, symbols in _PLAIN.items() for symbol in symbols}
    table |= {0x2800 + dots: _for_braille(dots) for dots in range(256)}
    if drawing == "ascii":
        simpler = {ord(symbol): plain for plain, symbols in _ASCII.items() for symbol in symbols}
        table = {symbol: plain.translate(simpler) for symbol, plain in table.items()} | simpler
    return table


def _for_braille(dots: int) -> str:
    """The character that is nearest in shape to a piece of a curve."""
    left, right = ([row for row, bit in enumerate(bits) if dots >> bit & 1] for bits in ((0, 1, 2, 6), (3, 4, 5, 7)))
    rows = left + right
    if not rows:
        return " "
    if max(rows) - min(rows) < 2:
        return "'-._"[min((sum(rows) * 2 + len(rows)) // (2 * len(rows)), 3) if max(rows) > 1 or min(rows) else 0]
    if not (left and right):
        return "|"
    return "/" if sum(left) / len(left) > sum(right) / len(right) else "\\"


def _drawing_on_linux() -> Drawing:
    return "plain" if os.environ.get("TERM") in _BASIC_TERMINALS else "full"


def _windows_console() -> tuple[str, int]:
    """The class of the console's window, and its code page."""
    if sys.platform != "win32":
        return "", 0
    import ctypes

    kernel, name = ctypes.WinDLL("kernel32"), ctypes.create_unicode_buffer(64)
    kernel.GetConsoleWindow.restype = ctypes.c_void_p
    ctypes.WinDLL("user32").GetClassNameW(ctypes.c_void_p(kernel.GetConsoleWindow()), name, len(name))
    return name.value, kernel.GetConsoleOutputCP()
