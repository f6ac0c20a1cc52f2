"""Finding the tables in a grid: their rows, and the headings and titles above them."""

import re
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.find_tables import side_by_side
from loadmaster.booklet.importing.find_tables.block import Block
from loadmaster.booklet.importing.find_tables.cell_grids import Grid
from loadmaster.booklet.importing.find_tables.fixed_width_text import PAGE_NUMBER
from loadmaster.booklet.importing.find_tables.headings import (
    LABELLED_VALUE,
    Layout,
    Line,
    headings_above,
    layout_of,
)
from loadmaster.booklet.importing.find_tables.marks import MarkedHeadings
from loadmaster.booklet.importing.find_tables.number_parsing import (
    as_text,
    is_blank,
    is_error,
    is_number,
    parse_numbers,
)
from loadmaster.booklet.importing.questions import ranges
from loadmaster.booklet.importing.specs import Spec
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.booklet.importing.units import ANY_UNIT
from loadmaster.booklet.importing.vocabulary import TOTAL, normalised, quantity_named
from loadmaster.formats.workbooks import Cell

MAX_NOTES = 20
_FRAME = re.compile(r"(?i)(fr(ame)?\.?|#) ?-?\d+")
LETTERED_FRAME = re.compile(r"-?\d* ?[A-Za-z]")


def find_blocks(
    grid: Grid, spec: Spec, choices: Choices, marked: MarkedHeadings | None, summary: ImportSummary
) -> list[Block]:
    """The blocks of table rows in a grid. Each row that is left out is listed in `summary`."""
    blocks: list[Block] = []
    layout: Layout | None = None
    pending: list[Line] = []
    by_letter = bool(choices.all("column")) and (marked is None or not marked.shapes)
    rows = _filled_rows(grid, choices, summary)
    marked_lines = marked.lines_in(rows) if marked else set()
    for (line, row), (_, below) in zip_longest(rows, rows[1:], fillvalue=(0, [])):
        if pending and spec.across and _is_row_of_headings(row, below, spec):
            pending.append((line, row))
            continue
        if blocks and _is_total(row, spec):
            blocks[-1].total = row
            summary.leave_out(grid.place(), "a total", [line])
            continue
        new: Layout | None = None
        lines: list[int] = []
        if line in marked_lines or ((pending or layout is None) and not _has_figures(row)):
            if line in marked_lines or layout is None or not _is_data(row, layout, spec):
                pending.append((line, row))
                continue
        elif len(pending) > 2 and all(_is_all_figures(cells, 0) for _, cells in pending[-3:]):
            pass  # these are the rows of another table
        elif pending and marked is None:
            new, lines = headings_above(pending, row, spec, choices)
            if (
                grid.separator == " "
                and lines
                and max(len(cells) for at, cells in pending if at in lines) < len(row) - 2
            ):
                new = None
        elif marked and (own := [each for each in pending if each[0] in marked_lines][-len(marked.shapes) :]):
            new = layout_of([[*map(as_text, cells)] for _, cells in own], len(row), spec, choices)
            lines = [at for at, _ in own]
        if new is None and layout is None and by_letter and (marked or _is_all_figures(row, 1)):
            new, lines = layout_of([], len(row), spec, choices), []
        elif new is None and layout and pending and _is_another_heading(pending[-1][1], row, spec):
            layout = None
        if (under := new or layout) is None or not _is_data(row, under, spec):
            pending.append((line, row))
            continue
        if pending or not blocks:
            layout, lines = under, lines if new else []
            above = [each for each in pending if each[0] not in lines]
            if blocks and layout.headings == blocks[-1].headings and lines:
                summary.leave_out(grid.place(), "repeated headings", lines)
            _list_as_left_out(above, grid, spec, summary, between=bool(blocks))
            blocks.append(Block(grid, layout.headings, above, [joined(cells) for _, cells in above], lines))
            pending = []
        blocks[-1].rows.append(row)
        blocks[-1].lines.append(line)
    if blocks:
        _list_as_left_out(pending, grid, spec, summary, between=True)
        blocks[-1].notes = [joined(cells) for _, cells in pending[:MAX_NOTES]]
    parts = []
    for block in blocks:
        _without_unused_rows(block, spec, summary)
        starts = side_by_side.starts_of_parts(block, spec, choices)
        _without_uneven_rows(block, starts)
        parts += side_by_side.split(block, starts, spec, summary)
    return parts


def joined(cells: Sequence[Cell]) -> str:
    """A row's cells as one line of text."""
    return " ".join(as_text(cell) for cell in cells if cell != "")[:300]


def _filled_rows(grid: Grid, choices: Choices, summary: ImportSummary) -> list[Line]:
    rows, skipped = [], [each for each in choices.skipped if each.covers(grid.names, each.first)]
    unwanted = {line for each in skipped for line in range(each.first, min(each.last, max(grid.lines, default=0)) + 1)}
    for line, row in zip(grid.lines, grid.rows, strict=True):
        if any(cell != "" and not is_blank(cell) for cell in row):
            if line in unwanted:
                summary.leave_out(grid.place(), "as you asked", [line])
            else:
                rows.append((line, row))
    return rows


def _has_figures(row: list[Cell]) -> bool:
    """Whether a row has a number, or a range of frames such as 20-35."""
    return any(is_number(cell) or re.fullmatch(r"\s*-?\d{1,3} ?[-–~] ?-?\d{1,3}\s*", str(cell)) for cell in row)


def _is_row_of_headings(row: list[Cell], below: list[Cell], spec: Spec) -> bool:
    """Whether a row has angles, trims or the like in order, after a first cell that is blank or names the rows' key."""
    if len(row) < 4 or not below or not is_number(below[0]) or is_number(row[0]):
        return False
    cells = [cell for cell in row[1:] if cell != ""]
    if not all(map(is_number, cells)) or not (row[0] == "" or quantity_named(as_text(row[0]), spec.keys)):
        return False
    steps = np.diff(parse_numbers(cells, "plain", ".", False).values)
    return len(steps) > 1 and bool((steps > 0).all() or (steps < 0).all())


def _is_all_figures(row: list[Cell], but: int) -> bool:
    return sum(map(is_number, row)) >= max(sum(cell != "" for cell in row) - but, 2)


def _is_another_heading(cells: list[Cell], row: list[Cell], spec: Spec) -> bool:
    """Whether the text above a row of figures heads a table of another kind, so that the last headings end there."""
    filled = [as_text(cell) for cell in cells if cell != ""]
    wide = len(filled) >= max(0.75 * sum(cell != "" for cell in row), 3) and not PAGE_NUMBER.search(" ".join(filled))
    return wide and not spec.is_list and any(quantity_named(cell, spec.keys) for cell in filled[:2])


def _is_total(row: list[Cell], spec: Spec) -> bool:
    """Whether a row is a total. In a list of weights, a name such as "Sum pump" is judged later by its mass."""
    first = next(cell for cell in row if cell != "")
    if not isinstance(first, str) or first[0].isdigit() or not TOTAL.search(first) or not any(map(is_number, row)):
        return False
    if "mass_t" in spec.keys:
        return bool(re.fullmatch(r"(weights?|mass|wt)? ?(t|mt|kg|tonnes?)?", normalised(TOTAL.sub("", first))))
    return spec.is_list or bool(TOTAL.match(first.strip()))


def _list_as_left_out(texts: list[Line], grid: Grid, spec: Spec, summary: ImportSummary, between: bool) -> None:
    """Lists these rows in the summary as left out, and warns of any that look like table rows."""
    doubtful = {}
    for line, cells in texts:
        text = joined(cells)
        page_number = PAGE_NUMBER.search(text)
        summary.leave_out(grid.place(), "a page number" if page_number else "a title or a note", [line])
        words = text.split() if grid.separator == " " else [cell for cell in cells if cell != ""]
        figures = sum(map(is_number, words))
        if not page_number and (
            (spec.is_list and between and len(cells) > 1 and not LABELLED_VALUE.search(text))
            or figures >= max(3 if between else 4, len(words) / 2)
        ):
            doubtful[line] = text
    if doubtful:
        first, *more = doubtful
        also = f" Nor are rows {ranges(more)}." * bool(more)
        summary.warn(f'{grid.place(first)} is not read as a row of the table: "{doubtful[first][:60]}".{also}')


def _is_data(row: list[Cell], layout: Layout, spec: Spec) -> bool:
    """Whether a row is a row of the table.

    One with a wrong or missing number counts, so that it is refused, not skipped.
    """
    if spec.is_list and any(re.fullmatch(spec.marks_a_row, as_text(cell)) for cell in row):
        return True
    cells = [
        0 if at == layout.key and _FRAME.fullmatch(str(row[at])) else row[at] for at in layout.figures if at < len(row)
    ]
    words = [cell for cell in cells if not is_number(cell) and not is_blank(cell) and not is_error(cell)]
    figures = sum(not is_blank(cell) for cell in cells) - len(words) if words or "" in cells else len(cells)
    if not words:
        labelled = any(isinstance(cell, str) and LABELLED_VALUE.search(cell) for cell in row[:2])
        return figures > labelled and (len(row) > 1 or not PAGE_NUMBER.search(as_text(row[0])))
    named = any(
        quantity_named(as_text(cell), spec.quantities) or ANY_UNIT.fullmatch(normalised(as_text(cell)))
        for cell in words
    )
    keyed = layout.key is not None and layout.key < len(row) and is_number(row[layout.key])
    if spec.keys[0] == "frame" and len(words) == 1 and LETTERED_FRAME.fullmatch(as_text(words[0])):
        return figures > 0
    if spec.is_list:
        # A name, with words where its figures should be.
        name = row[layout.name] if layout.name is not None and layout.name < len(row) else ""
        headed = len(words) == len(cells) and named and bool(quantity_named(as_text(name), spec.quantities))
        return figures > 0 or (
            name != ""
            and not headed
            and not PAGE_NUMBER.search(joined(row))
            and not LABELLED_VALUE.search(as_text(name))
        )
    return keyed or (figures > len(words) and not named and not PAGE_NUMBER.search(joined(row)))


def _without_unused_rows(block: Block, spec: Spec, summary: ImportSummary) -> None:
    """Leaves out the rows at each end that have only a draft or sounding, as on a form that was not all filled in.

    A sounding table may say FULL in place of the volume, on the rows above the top of the tank.
    """

    def is_filled(cell: Cell) -> bool:
        return not is_blank(cell) and not (spec.is_sounding_table and str(cell).strip().lower() == "full")

    used = [at for at, row in enumerate(block.rows) if len(row) > 20 or sum(map(is_filled, row)) > 1]
    if not used or spec.is_list or block.grid.separator == " " or "x_m" in spec.across:
        return
    if unused := block.lines[: used[0]] + block.lines[used[-1] + 1 :]:
        summary.leave_out(block.grid.place(), "it has only one figure", unused)
        kept = slice(used[0], used[-1] + 1)
        block.rows, block.lines = block.rows[kept], block.lines[kept]


def _without_uneven_rows(block: Block, starts: list[int]) -> None:
    """Sets aside each text row with too many or too few values, which would put the later ones in the wrong columns."""
    separator = block.grid.separator
    if separator is None or not block.rows:
        return
    named = max((at for at, heading in enumerate(block.headings, 1) if heading.text), default=0)
    differences = [at for at, heading in enumerate(block.headings) if re.match("diff", normalised(heading.own))]
    for end in 0, -1:  # one of these has no row to differ from
        if separator == " " and len(block.rows[end]) + len(differences) == named:
            cells = iter(block.rows[end])
            block.rows[end] = ["" if at in differences else next(cells) for at in range(named)]
    sizes = [len(row) for row in block.rows]
    usual = named if named in sizes or (separator == " " and named) else max(set(sizes), key=sizes.count)
    mostly = separator == " " or 2 * sizes.count(usual) >= len(sizes)
    usual = sizes[0] if starts[1:] and named <= starts[1] else usual
    for at, (line, row) in enumerate(zip(block.lines, block.rows, strict=True)):
        short = len(row) < min(usual, named if named > max(starts[:2]) else usual) and mostly
        # Of parts side by side, the last may end before the others.
        short = short and not (len(row) in starts and max(sizes[at:]) == len(row))
        if short or (len(row) > usual and any(map(is_number, row[max(usual, named) :]))):
            hint = "Is one missing?" if short else "Is there a comma or a space inside a number?"
            block.uneven[line] = f"has {len(row)} values for {usual} columns. {hint} Correct it, or leave it out."
    if block.uneven:
        block.rows = [row for line, row in zip(block.lines, block.rows, strict=True) if line not in block.uneven]
        block.lines = [line for line in block.lines if line not in block.uneven]
