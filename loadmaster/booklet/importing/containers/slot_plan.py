"""A slot plan from STAF, or from a spreadsheet with a row for each stack or for each cell."""

import re
from collections.abc import Iterator
from typing import Any

from loadmaster.booklet.importing.containers.cells import SlotCell, slot_records
from loadmaster.booklet.importing.containers.staf import is_staf, staf_cells
from loadmaster.booklet.importing.find_tables.cell_grids import MAX_FILE_BYTES, Grid
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.read_columns.to_records import read_records
from loadmaster.booklet.importing.records import Records
from loadmaster.booklet.importing.summary import LookUp
from loadmaster.formats.text_files import WORKBOOK_SIGNATURES, decode, detect_encoding, read_bytes
from loadmaster.model.containers.container import cell_from
from loadmaster.model.containers.sizes import STANDARD_HEIGHT_M
from loadmaster.model.errors import EntryError

FIRST_DECK_TIER = 70
_LEVELS = {"deck": r"(on |above )?deck|a|above|d|od", "hold": r"(in )?hold|(under|below)( ?deck)?|b|h|ud"}


def read_slots(job: ImportJob) -> Records:
    path = job.files.paths[0]
    data = read_bytes(path, MAX_FILE_BYTES)
    text = "" if data.startswith((*WORKBOOK_SIGNATURES, b"%PDF")) else decode(path, data, detect_encoding(data))
    if is_staf(text) and len(job.files.paths) == 1:
        records = slot_records(staf_cells(path, text, job))
        for row in 0, len(records) // 2, len(records) - 1:
            stack = f"Bay {records['bay'][row]:02g}, row {records['row'][row]:02g}, {records['level'][row]}"
            figure = f"LCG {records['lcg_m'][row]:g} m, base {records['base_m'][row]:g} m"
            job.summary.look_ups.append(LookUp(records.place(row), stack, figure, (path.name, int(records.lines[row]))))
    else:
        cells = list(_listed_cells(read_records(job), job))
        job.summary.problems.require_none()
        records = slot_records(cells)
    if unlimited := sum(each != each for each in records["max_t"].tolist()):
        job.summary.warn(f"{unlimited} stacks have no limit of weight. A box in one of them cannot pass stack-weight.")
    return records


def _listed_cells(records: Records, job: ImportJob) -> Iterator[SlotCell]:
    columns = {name: column.tolist() for name, column in records.columns.items()}
    seen: dict[tuple[object, ...], SlotCell] = {}
    for row, (grid, line) in enumerate(zip(records.grids, records.lines.tolist(), strict=True)):
        given = {name: cell for name, column in columns.items() if (cell := column[row]) == cell and cell != ""}
        try:
            for cell in _cells(given, grid, line, job):
                if (first := seen.setdefault(cell[:5], cell))[5:11] != cell[5:11]:
                    raise EntryError("bay", f"this cell is also on row {first.line}, with other figures. Keep one.")
                yield cell
        except EntryError as error:
            grid.report([line], error.key, str(error), job.summary)


def _cells(given: dict[str, Any], grid: Grid, line: int, job: ImportJob) -> Iterator[SlotCell]:
    def needed(*names: str, whole: bool = False) -> float:
        figure: float | None = next((given[name] for name in names if name in given), None)
        if figure is None or (whole and not (figure % 1 == 0 and 0 <= figure < 1000)):
            raise EntryError(
                names[0], "must be a whole number." if figure else "is blank. A blank is never taken as zero."
            )
        return figure

    if cell := cell_from(given.get("cell", "")):
        given |= {"bay": int(cell[:3]), "row": int(cell[3:5]), "tier": int(cell[5:])}
    bay, row, bottom, top = (
        int(needed(*names, whole=True)) for names in (["bay"], ["row"], ["bottom_tier", "tier"], ["top_tier", "tier"])
    )
    if top < bottom or (top - bottom) % 2:
        raise EntryError("top_tier", "must be the bottom tier, or above it in steps of 2.")
    said = given.get("level", "deck" if bottom >= FIRST_DECK_TIER else "hold").lower()
    if not (level := next((name for name, words in _LEVELS.items() if re.fullmatch(words, said)), None)):
        raise EntryError("level", f'"{said[:20]}" is not hold or deck.')
    if "base_m" not in given and "vcg_m" in given:
        job.summary.note("A VCG is taken as that of an 8 ft 6 in box in the lowest tier of its row.")
        given["base_m"] = given["vcg_m"] - job.ship.containers.vcg_share * STANDARD_HEIGHT_M
    plugs = given.get("reefer_tiers", "").lower()
    if not re.fullmatch(r"y|yes|x|all|n|no|none|[0-9 ,;/]*", plugs):
        raise EntryError("reefer_tiers", f'"{plugs[:20]}" is not a list of tiers, such as 82 84, nor yes or no.')
    everywhere = plugs in ("y", "yes", "x", "all") or (plugs == "1" and top == bottom)
    tiers = {*map(int, re.findall("[0-9]{1,2}", plugs))} - {0}
    named = any(use.name == "reefer_tiers" and "tier" in use.heading.lower() for use in job.summary.columns)
    if (
        not (everywhere or named)
        and tiers
        and ((max(tiers) < 20 and len(plugs) < 2) or tiers - {*range(bottom, top + 1, 2)})
    ):
        raise EntryError(
            "reefer_tiers", f'"{plugs[:20]}" may be a count. Give the tiers that have plugs, such as 82 84.'
        )
    for feet in map(int, re.findall("[0-9]{1,3}", given.get("length_ft", "")) or ["20" if bay % 2 else "40"]):
        for tier in range(bottom, top + 1, 2):
            yield SlotCell(
                *(bay, row, level, feet, tier, needed("lcg_m"), needed("tcg_m")),
                base_m=needed("base_m") + (tier - bottom) / 2 * STANDARD_HEIGHT_M,
                max_t=given.get("max_20_t" if feet < 30 else "max_40_t", given.get("max_t")),
                max_height_m=given.get("max_height_m"),
                has_plug=everywhere or tier in tiers,
                grid=grid,
                line=line,
            )
