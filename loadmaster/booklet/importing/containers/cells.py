"""Single cells of a slot plan, joined into the rows of slots.csv."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from loadmaster.booklet.importing.find_tables.cell_grids import Grid
from loadmaster.booklet.importing.records import Records, text_column
from loadmaster.model.errors import LoadmasterError

MAX_CELLS = 200_000


class SlotCell(NamedTuple):
    """One cell, for one length of box."""

    bay: int
    row: int
    level: str
    length_ft: int
    tier: int
    lcg_m: float
    tcg_m: float
    base_m: float
    max_t: float | None
    max_height_m: float | None
    has_plug: bool
    grid: Grid
    line: int


def slot_records(cells: Iterable[SlotCell]) -> Records:
    """A row for each run of tiers in a stack. A long box has a plug if either of its two cells has one."""
    found: dict[tuple[int, int, int, int], SlotCell] = {}
    for count, cell in enumerate(cells):
        if count > MAX_CELLS:
            raise LoadmasterError(f"{cell.grid.place()}: has more than the limit of {MAX_CELLS:,} cells.")
        first = found.setdefault(key := (cell.bay, cell.row, cell.length_ft, cell.tier), cell)
        limits_t = [each.max_t for each in (first, cell) if each.max_t]
        found[key] = first._replace(has_plug=first.has_plug or cell.has_plug, max_t=min(limits_t, default=None))
    plugs = {(cell.bay, cell.row, cell.tier) for cell in found.values() if cell.has_plug}
    runs: list[list[SlotCell]] = []
    for _, cell in sorted(found.items()):
        below = runs[-1][-1] if runs else None
        same = below and (below[:4], below.tier + 2, below[5:7], below[8:10]) == (
            cell[:4],
            cell.tier,
            cell[5:7],
            cell[8:10],
        )
        runs += [[*runs.pop(), cell]] if same else [[cell]]
    if not runs:
        raise LoadmasterError("The slot plan has no cell that takes a box.")

    def figures(name: str, at: int = 0) -> np.ndarray[tuple[int], np.dtype[np.float64]]:
        return np.array([getattr(run[at], name) for run in runs], float)

    def plugged(cell: SlotCell) -> bool:
        bays = (cell.bay,) if cell.bay % 2 else range(cell.bay - 1, cell.bay + 2)
        return any((bay, cell.row, cell.tier) in plugs for bay in bays)

    columns = {"bay": figures("bay"), "row": figures("row"), "level": text_column([run[0].level for run in runs])}
    columns |= {"length_ft": figures("length_ft"), "bottom_tier": figures("tier"), "top_tier": figures("tier", -1)}
    columns |= {name: figures(name).round(3) for name in ("lcg_m", "tcg_m", "base_m", "max_t", "max_height_m")}
    columns["reefer_tiers"] = text_column(
        [" ".join(f"{each.tier:02}" for each in run if plugged(each)) for run in runs]
    )
    return Records(text_column([run[0].grid for run in runs]), np.array([run[0].line for run in runs]), columns)
