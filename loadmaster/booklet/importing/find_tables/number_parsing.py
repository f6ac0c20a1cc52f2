"""Parsing the numbers in cells, with either decimal mark, thousands separators, a direction letter or a unit."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from loadmaster.booklet.importing.units import FOOT_M, UNITS, dimension
from loadmaster.booklet.importing.vocabulary import normalised
from loadmaster.formats.csv_file import LARGEST
from loadmaster.formats.workbooks import Cell
from loadmaster.model.tables import Array

DIRECTIONS = {
    "x": {1: "f|fwd|fore?|forward|首|艏|前|нос", -1: "a|aft|尾|艉|后|корма"},
    "y": {1: "s|sb|stbd?|starb(?:oard)?|右|пб", -1: "p|ps|port|左|лб"},
    "trim": {
        1: "a|aft|(?:by )?(?:the )?stern|s|尾|艉|корм[ау]",
        -1: "f|fwd|fore?|forward|(?:by )?(?:the )?(?:head|bow)|h|b|首|艏|нос",
    },
}
DIRECTIONS["heel"] = DIRECTIONS["y"]
"""The words for each way, by its sign in the program's own axes."""

_DIRECTION = "|".join(words for signs in DIRECTIONS.values() for words in signs.values())
_DIGITS = r"(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|[.,]?\d+(?:[.,]\d+)*\.?)"
_PLAIN = re.compile(r"\s*[-+]?[0-9]+(?:[.,][0-9]+)?\s*")
_NUMBER_WITH_UNIT = re.compile(
    rf"(?:(?P<before>{_DIRECTION}) ?)?(?P<sign>[-+(]?) ?"
    rf"(?P<digits>{_DIGITS})(?P<power>e[-+]?\d{{1,3}})?(?P<close>[-)]?) ?"
    rf"(?P<unit>%|°|deg|[mc]?m[234]?|ft[23]?|mt|lt|kgs?|t|tonnes?)? ?\(?(?P<after>{_DIRECTION})?\)?"
)
_FEET = re.compile(
    r"""(?P<sign>-?)(?P<feet>\d+) ?(?:'|′|ft) ?-? ?"""
    r"""(?:(?P<inches>\d{1,2}(?:\.\d+)?)(?: (?P<top>\d+)/(?P<bottom>[1-9]\d?))? ?(?:"|′′|''|in)?)?"""
)
_ERRORS = re.compile(r"#[A-Z#ЗНДСЛИ].*|Err:\d+|nan|-?inf", re.IGNORECASE)
_BLANK = re.compile(r"[-_/.*\s]*|n/?a", re.IGNORECASE)
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_SPACED_OUT = re.compile(r"(?<!\S)[A-Z](?: [A-Z]){2,}(?!\S)")
_FRAME_RANGE = re.compile(r"\D*?(-?\d+(?:\.\d+)?) ?(?:-|–|~|to|\.\.+|/|÷) ?[^\d-]*(-?\d+(?:\.\d+)?)\D*")
_FAST = re.compile(r"[-+0-9.eE\n ]*")


class ParsedNumbers(NamedTuple):
    """The numbers of one column, with any direction and unit that each cell gives."""

    values: Array
    """NaN for a blank."""
    signs: Array
    """1 or -1 where a letter gives the direction, else 0."""
    sizes: Array
    """The conversion factor of the unit that a cell itself gives, else NaN."""
    faults: dict[int, str]
    """What is wrong with each cell that is neither a number nor blank, by its index. Its value is NaN."""


def clean_cell_text(text: str) -> str:
    """A cell's text in lower case, with plain minus signs and single spaces, and without the mark of a footnote."""
    return (
        " ".join(unicodedata.normalize("NFKC", re.sub("[−–—‐‑]", "-", text)).lower().split())
        .lstrip("'")
        .removesuffix(" (fixed)")
        .rstrip("*^†")
    )


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str) or _PLAIN.fullmatch(cell):
        return True
    return 0 < len(cell) < 40 and bool(
        _NUMBER_WITH_UNIT.fullmatch(text := clean_cell_text(cell)) or _FEET.fullmatch(text)
    )


def is_error(cell: Cell) -> bool:
    """Whether a cell holds a spreadsheet error, such as #REF!, or a date."""
    return isinstance(cell, str) and _ERRORS.fullmatch(cell.strip()) is not None


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or holds only a filler such as "-" or "n/a"."""
    return isinstance(cell, str) and (
        not cell or _BLANK.fullmatch(cell.replace("—", "-").replace("–", "-")) is not None
    )


def is_direction(cell: Cell) -> bool:
    """Whether a cell holds only a direction, such as "P" or "fwd"."""
    return isinstance(cell, str) and re.fullmatch(rf"\(?({_DIRECTION}|c|cl)\)?\.?", cell.strip().lower()) is not None


def as_text(cell: Cell) -> str:
    """A cell as one line of text. Letters that are spaced out, as in "N E T", are closed up."""
    if not isinstance(cell, str):
        return f"{cell:.12g}"
    return " ".join(_SPACED_OUT.sub(lambda found: found[0].replace(" ", ""), cell).split())


def frame_range(text: str) -> tuple[float, float]:
    """The two frames in a text such as "20-35"; NaN if it has no range."""
    found = _FRAME_RANGE.fullmatch(text)
    return (float(found[1]), float(found[2])) if found else (np.nan, np.nan)


def decimal_marks(cells: Iterable[Cell], never_thousands: bool) -> tuple[set[str], str | None]:
    """The marks that are clearly decimal in a column, and one cell whose mark is ambiguous, if any."""
    marks, ambiguous = set(), None
    texts = {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}
    for mark in ".,":
        if re.fullmatch(rf"(-?\d+[{mark}](\d\d?|\d{{4,}})\n)++", "\n".join([*texts, ""])):
            return {mark}, None
    for text in texts:
        found = re.search(_DIGITS, text)
        digits = found[0].rstrip(".") if found and is_number(text) else ""
        last = max(".,", key=digits.rfind)
        if digits.count(last) > 1:
            marks.add("," if last == "." else ".")
        elif _GROUPED.fullmatch(digits) and not never_thousands:
            ambiguous = min(ambiguous or text, text)
        elif last in digits:
            marks.add(last)
    return marks, ambiguous


def parse_numbers(cells: Sequence[Cell], kind: str, mark: str, never_thousands: bool) -> ParsedNumbers:
    """The numbers in a column of cells."""
    figures = ParsedNumbers(np.full(len(cells), np.nan), np.zeros(len(cells)), np.full(len(cells), np.nan), {})
    texts = "\n".join(cell for cell in cells if isinstance(cell, str))
    if not texts or ((mark == "." or "." not in texts) and _FAST.fullmatch(texts.replace(mark, "."))):
        try:
            figures.values[:] = [
                float(cell.replace(mark, ".") or "nan") if isinstance(cell, str) else cell for cell in cells
            ]
        except ValueError:
            pass
        else:
            if not (np.abs(figures.values) > LARGEST).any():
                return figures
    for at, cell in enumerate(cells):
        try:
            read = (cell, 0, np.nan) if not isinstance(cell, str) else _read(cell, kind, mark, never_thousands)
        except ValueError as error:
            read, figures.faults[at] = (np.nan, 0, np.nan), str(error)
        if abs(read[0]) > LARGEST:
            read, figures.faults[at] = (np.nan, 0, np.nan), "which is far too large"
        figures.values[at], figures.signs[at], figures.sizes[at] = read
    return figures


def _read(cell: str, kind: str, mark: str, never_thousands: bool) -> tuple[float, int, float]:
    if is_blank(cell):
        return np.nan, 0, np.nan
    text = clean_cell_text(cell[:100])
    if kind in DIRECTIONS and re.fullmatch(r"c\.?l\.?|even keel|(0[.,0]* )?(c|cl)" if kind != "x" else "(?!)", text):
        return 0.0, 0, np.nan
    if dimension(kind) in ("length", "trim") and (found := _FEET.fullmatch(text)):
        inches = float(found["inches"] or 0) + int(found["top"] or 0) / int(found["bottom"] or 1)
        return (int(found["feet"]) + inches / 12) * (-1 if found["sign"] else 1), 0, FOOT_M
    if kind == "plain":
        text = re.sub(r"^(fr(ame)?\.?|#|st[an]?\.?) ?", "", text)
    found = _NUMBER_WITH_UNIT.fullmatch(text)
    if not found or (found["sign"] == "(") != (found["close"] == ")") or (found["sign"] and found["close"] == "-"):
        what = (
            "a date (the spreadsheet changed the number that was typed)" if text.startswith("#date") else "not a number"
        )
        raise ValueError(f"which is {'an error cell' if is_error(cell) and 'date' not in text else what}")
    value = float(_plain_digits(found["digits"], mark, never_thousands) + (found["power"] or ""))
    value *= -1 if found["sign"] in ("-", "(") or found["close"] == "-" else 1
    way = 0
    if word := found["before"] or found["after"]:
        way = next((sign for sign, words in DIRECTIONS.get(kind, {}).items() if re.fullmatch(words, word)), 0)
        if not way or (found["before"] and found["after"]):
            raise ValueError("which has a letter that is not a direction for this column")
        if value < 0:
            raise ValueError("which has both a minus sign and a letter")
    size = np.nan
    if found["unit"]:
        units = (unit for unit in UNITS[dimension(kind)] if re.fullmatch(unit.pattern, normalised(found["unit"])))
        if np.isnan(size := next((unit.size for unit in units), np.nan)):
            raise ValueError("which has the wrong kind of unit for this column")
    return value, way, size


def _plain_digits(digits: str, mark: str, never_thousands: bool) -> str:
    other = "," if mark == "." else "."
    digits = re.sub("[ '’]", "", digits.rstrip("."))
    if re.fullmatch(rf"[1-9]\d{{0,2}}([{other}]\d{{3}})+([{mark}]\d*)?", digits) and (
        mark in digits or not never_thousands
    ):
        digits = digits.replace(other, "")
    if len(re.findall("[.,]", digits)) > 1:
        raise ValueError("which has too many points or commas")
    return digits.replace(",", ".")
