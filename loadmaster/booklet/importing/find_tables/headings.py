"""The headings of a table: which rows hold them, and one heading for each column from all those rows."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.find_tables.number_parsing import as_text, is_number
from loadmaster.booklet.importing.specs import Spec
from loadmaster.booklet.importing.units import ANY_UNIT, dimension
from loadmaster.booklet.importing.vocabulary import QUANTITIES, normalised, quantity_named
from loadmaster.formats.workbooks import Cell, column_letters

MAX_HEADING_ROWS = 5

LABELLED_VALUE = re.compile(r"[=:：]\s*$|[=:：]\s*[-+]?\d")

Line = tuple[int, list[Cell]]
"""A row's number, and its cells."""


class Heading(NamedTuple):
    """The heading of one column: its own text, the group heading above it, and its column letter."""

    own: str
    over: str
    """The group heading above this column and its neighbours, such as "Centre of gravity"."""
    letter: str

    @property
    def text(self) -> str:
        return f"{self.over} {self.own}".strip()

    def chosen(self, choices: Choices) -> str | None:
        """The quantity that the user gave for this column with `--column`, if any."""
        said = choices.pairs("column")
        by_text = [
            name
            for key, name in said.items()
            if normalised(key) in (normalised(self.own), normalised(self.text)) and self.own
        ]
        return said.get(self.letter) or next(reversed(by_text), None)

    def named(self, spec: Spec, choices: Choices) -> str | None:
        """The quantity of this table that the user or the heading gives for this column, if any."""
        if chosen := self.chosen(choices):
            return name if (name := chosen.partition("@")[0]) in (*spec.quantities, *spec.values) else None
        alias = dict(spec.aliases).get(self.own.lower())
        return alias or quantity_named(self.own, spec.quantities) or quantity_named(self.text, spec.quantities)


class Layout(NamedTuple):
    headings: tuple[Heading, ...]
    figures: list[int]
    """The indexes of the columns that hold numbers."""
    key: int | None
    name: int | None


def headings_above(
    above: Sequence[Line], row: list[Cell], spec: Spec, choices: Choices
) -> tuple[Layout | None, list[int]]:
    """The layout that the rows above give to a row of figures, if any, and the numbers of its heading rows."""
    lines = [line for line, _ in above[-MAX_HEADING_ROWS:]]
    near = [[as_text(cell) for cell in cells] for _, cells in above[-MAX_HEADING_ROWS:]]

    def names(cells: list[str]) -> float:
        if any(LABELLED_VALUE.search(cell) for cell in cells if not spec.across) or len(cells) == 1:
            return 0
        found = [Heading(cell, "", "").named(spec, choices) for cell in cells if cell and not _only_a_unit(cell)]
        return len(set(filter(None, found))) + 0.5 * any(name in spec.keys for name in found)

    anchor = max(range(len(near)), key=lambda at: (names(near[at]), sum(map(bool, near[at])) > 1, at))
    # Unknown headings can be named by their letters.
    if not names(near[anchor]) and (not choices.all("column") or 2 * sum(map(bool, near[anchor])) < len(row)):
        return None, []
    first = anchor
    while first and lines[first] - lines[first - 1] <= 2 and _belongs_above(near[first - 1], near[anchor], spec):
        first -= 1
    # A title may also stand between the headings and the figures.
    last = next((at for at in range(anchor + 1, len(near)) if lines[at] - lines[at - 1] > 2), len(near))
    parts = [at for at in range(first, last) if at == anchor or not _is_title(near[at], near[anchor])]
    return layout_of([near[at] for at in parts], len(row), spec, choices), [lines[at] for at in parts]


def _only_a_unit(cell: str) -> bool:
    return cell[0] in "([" or (cell.islower() and bool(ANY_UNIT.fullmatch(normalised(cell))))


def _is_title(cells: list[str], anchor: list[str]) -> bool:
    """Whether a row is a title: one piece of text at the left, or a statement such as "Trim: 0.5"."""
    filled = [at for at, cell in enumerate(cells) if cell]
    if len(filled) == 1:
        return filled[0] <= next((at for at, cell in enumerate(anchor) if cell), 0) and (
            len(cells) == 1 or not ANY_UNIT.fullmatch(normalised(cells[filled[0]]))
        )
    if len(filled) == 2 and [is_number(cells[at]) for at in filled] == [False, True]:  # a label and its value
        return len(cells) > 3 and (filled == [0, 1] or not any(map(is_number, anchor)))
    states = any(LABELLED_VALUE.search(cells[at]) for at in filled[: 1 + (len(filled) == 2)]) or re.fullmatch(
        r"trim|tank|hold|ship|vessel|density", normalised(cells[filled[0]])
    )
    return (
        bool(states) and len(filled) < sum(map(bool, anchor)) and not is_number(cells[filled[0]]) and len(filled) <= 4
    )


def _belongs_above(cells: list[str], anchor: list[str], spec: Spec) -> bool:
    """Whether a row holds group headings for the headings below it."""
    if _is_title(cells, anchor) or any(LABELLED_VALUE.search(cell) for cell in cells):
        return False
    if spec.across and (any(map(is_number, anchor)) or "" in anchor):
        return all(len(cell) < 60 for cell in cells)
    filled = [cell for cell in cells if cell]
    if any((is_number(cell) and not re.search("(?i)port|stb|star", cell)) or len(cell) > 50 for cell in filled):
        return False
    return len(filled) > 1 or bool(quantity_named(filled[0], spec.quantities)) or "service" in spec.quantities


def layout_of(parts: list[list[str]], width: int, spec: Spec, choices: Choices) -> Layout | None:
    """The layout under these rows of headings, or None if they are not those of this kind of table."""
    headings = tuple(_stacked(parts, max(width, *map(len, parts), 0), spec))
    names = [heading.named(spec, choices) for heading in headings]
    wide = [at for at, heading in enumerate(headings) if spec.across and re.search(r"\d", heading.own)]
    figures = [
        at
        for at, name in enumerate(names)
        if (name and (QUANTITIES[name].kind != "text" or name == "frames")) or at in wide
    ]
    key = next((names.index(key) for key in spec.keys if key in names), None)
    if not figures or len({*figures, *(at for at, name in enumerate(names) if name)}) < 2:
        return None
    name = next((names.index(each) for each in ("name", "id") if each in names), None)
    return Layout(headings, figures, key, name) if key is not None or len(figures) > 2 - spec.is_list else None


def _stacked(parts: list[list[str]], width: int, spec: Spec) -> Iterator[Heading]:
    """One heading for each column, joined from several rows.

    A merged cell is blank except in its first column, so its text is carried right over headings of one sort.
    """
    rows = [cells + [""] * (width - len(cells)) for cells in parts]
    carried: list[tuple[str, str | None]] = [("", None)] * len(rows)
    for at in range(width):
        own: list[str] = []
        over: list[str] = []
        for level, cells in enumerate(rows):
            below = [lower[at] for lower in rows[level + 1 :] if lower[at] and not _only_a_unit(lower[at])]
            sort = _sort_of(below[0], spec) if below else None
            if cells[at]:
                carried[level + 1 :] = [("", None)] * (len(rows) - level - 1)
                spans = bool(below) and not cells[at].endswith("/") and at + 1 < width and not cells[at + 1]
                carried[level] = (cells[at] if spans else "", sort)
                (over if spans and any(lower[at + 1] for lower in rows[level + 1 :]) else own).append(cells[at])
            elif below:
                text, first = carried[level]
                if sort and first and sort != first:
                    carried[level] = ("", None)
                else:
                    over.append(text)
        yield Heading(" ".join(own), " ".join(filter(None, over)), column_letters(at))


def _sort_of(heading: str, spec: Spec) -> str | None:
    if spec.across and is_number(heading.replace("°", "")):
        return "figure"
    name = quantity_named(heading, spec.quantities)
    kind = name and dimension(QUANTITIES[name].kind)
    return "load" if kind in ("force", "moment") else None if spec.across and re.search(r"\d", heading) else kind
