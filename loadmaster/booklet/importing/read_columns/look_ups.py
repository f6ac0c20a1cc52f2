"""Figures for the officer to look up in the booklet, each as it is printed and as it was understood."""

from collections.abc import Mapping, Sequence

import numpy as np

from loadmaster.booklet.importing.find_tables.number_parsing import as_text, parse_numbers
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.read_columns.column_names import STRICTEST, Page, SourceColumn
from loadmaster.booklet.importing.records import Records
from loadmaster.booklet.importing.summary import ColumnUse, ImportSummary, LookUp
from loadmaster.booklet.importing.vocabulary import QUANTITIES, in_words

COUNT = 3
_NOT_WORTH_A_LOOK = ("cb", "cw", "cm", "cp", "lwl_m", "wetted_surface_m2", "ullage_m", "kb_m", "count")


def note_look_ups(
    records: Records,
    read: Sequence[tuple[SourceColumn, ColumnUse]],
    across: Mapping[str, float],
    page: Page,
    job: ImportJob,
) -> None:
    """Adds three figures of a page to the summary. `across` has the number that heads each column, by its letter."""
    spec = job.spec
    key = next(((use, how) for name in spec.keys for use, how in read if use.name == name), None)
    unwanted = *_NOT_WORTH_A_LOOK, *spec.keys, spec.group
    others = [
        (use, how)
        for use, how in read
        if QUANTITIES[use.name].kind != "text"
        and use.name not in unwanted
        and not (use.across == "angle_deg" and not across[use.heading.letter])
    ] or [each for each in read if each == key]
    if key is None or not len(records):
        return
    for step in range(COUNT):
        row = len(records) * (2 * step + 1) // (2 * COUNT)
        use, how = others[
            len(others) * (2 * step + 1) // (2 * COUNT) - 1 if len(others) > COUNT else step % len(others)
        ]
        if use.name in STRICTEST and not use.figure:  # of several limits, the one that is kept
            rivals = [each for each in others if each[0].name == use.name]
            sizes = parse_numbers([each.cells[row] for each, _ in rivals], "length", ".", True).values
            use, how = rivals[int(np.argsort(sizes if STRICTEST[use.name] is min else -sizes)[0])]
        parts = (
            [_words(spec.group, records[spec.group][row], job)]
            if spec.group in records and spec.group != key[0].name
            else []
        )
        parts += (
            [_printed(*key, row, in_words(key[0].name))]
            if use is not key[0]
            else [str(records.get("name" if "name" in records else "frames", True)[row])]
        )
        if use.name == "kn_m" and "angle_deg" in records and key[0].name != "angle_deg":
            parts.append(_words("angle_deg", records["angle_deg"][row], job))
        parts += [_words(use.across, across[use.heading.letter], job)] if use.figure else []
        figure = _printed(use, how, row, in_words(use.name)) + f", {how.remark}" * (how.remark[:4] in ("from", "posi"))
        if as_text(use.cells[row]):
            about = ", ".join(filter(None, parts))
            job.summary.look_ups.append(
                LookUp(records.place(row), about, figure, (page.grid.place(), int(records.lines[row])))
            )


def three_of(summary: ImportSummary) -> list[LookUp]:
    """Of those on rows that are kept, one from the start, the middle and the end, of different columns if it can."""
    lost = {(sheet, line) for (sheet, _), lines in summary.left_out.items() for line in lines}
    left = [each for each in dict.fromkeys(summary.look_ups) if each.source not in lost]
    chosen: list[LookUp] = []
    for step in range(min(COUNT, len(left))):
        used, near = {each.figure.split()[0] for each in chosen}, (len(left) - 1) * step / (COUNT - 1)
        order = sorted(range(len(left)), key=lambda at: abs(at - near))[:COUNT]
        chosen.append(left.pop(min(order, key=lambda at: left[at].figure.split()[0] in used)))
    return chosen


def _printed(use: SourceColumn, how: ColumnUse, row: int, name: str) -> str:
    cell = use.cells[row]
    text = as_text(cell) if isinstance(cell, str) else f"{cell:.7g}"
    letter = as_text(use.letters[row]) if use.letters else ""
    return " ".join(filter(None, [name, text, how.unit * (not text.endswith(how.unit)), letter]))


def _words(name: str, value: str | float, job: ImportJob) -> str:
    """A trim, a heel or another value that a whole row or column is for, with its direction in words."""
    if isinstance(value, str) or np.isnan(value):
        return value if isinstance(value, str) else ""
    if name == "trim_m":
        by_stern_m = job.ship.axes.trim(value)
        return f"Trim {abs(by_stern_m):.4g} m by the {'stern' if by_stern_m > 0 else 'head'}" if value else "Even keel"
    if name == "heel_deg":
        return f"Heel {abs(value):g}° to {'starboard' if job.ship.axes.y(value) > 0 else 'port'}"
    unit = {"m": " m", "t": " t", "deg": "°"}.get(name.rpartition("_")[2], "")
    return f"{in_words(name)} {value:.6g}{unit}"
