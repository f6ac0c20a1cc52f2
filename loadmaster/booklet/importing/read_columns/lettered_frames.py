"""Frames that have a letter, such as 50A, or A and B between frames 50 and 51. Each is given a number of its own."""

import numpy as np

from loadmaster.booklet.importing.find_tables.number_parsing import as_text
from loadmaster.booklet.importing.find_tables.table_blocks import LETTERED_FRAME
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.records import Records, text_column
from loadmaster.formats.workbooks import Cell
from loadmaster.model.errors import some


def letters_in(cells: list[Cell]) -> list[str]:
    """The name of each lettered frame in a column, and "" for every other cell."""
    return [text.upper().replace(" ", "") if LETTERED_FRAME.fullmatch(text := as_text(cell)) else "" for cell in cells]


def numbered(cells: list[Cell], job: ImportJob) -> list[Cell]:
    """A column of frames, with the number that her table of frames has for each lettered one."""
    frames = job.frames
    known = (
        dict(zip(frames.texts["name"], frames["frame"].tolist(), strict=True))
        if frames and "name" in frames.texts
        else {}
    )
    return (
        [known.get(name, cell) if name else cell for cell, name in zip(cells, letters_in(cells), strict=True)]
        if known
        else cells
    )


def number_by_position(records: Records, names: list[str], job: ImportJob) -> None:
    """Numbers the lettered rows of a table of frames, by where they lie among the numbered ones."""
    frame, x_m, lettered = records["frame"], records.get("x_m"), np.array(list(map(bool, names)))
    plain = np.flatnonzero(~np.isnan(frame + x_m))
    if len(plain) < 2:
        return
    plain = plain[np.argsort(x_m[plain])]
    inside_m = x_m.clip(x_m[plain[0]], x_m[plain[-1]])
    per_m = (frame[plain[-1]] - frame[plain[0]]) / (x_m[plain[-1]] - x_m[plain[0]] or np.nan)
    numbers = np.interp(x_m, x_m[plain], frame[plain]) + (x_m - inside_m) * per_m
    records.columns |= {"frame": np.where(lettered, numbers.round(2), frame), "name": text_column(names)}
    told = [f"{name} is {number:g}" for name, number in zip(names, records["frame"], strict=True) if name]
    job.summary.note(f"Lettered frames are numbered by their position: {some(told, 8)}.")
