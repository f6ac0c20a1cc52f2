"""Sorting a sounding book's columns into her tables: of capacity, of gauges, and for trim and heel."""

from collections.abc import Iterator

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.make_tables.schema_columns import in_schema_columns
from loadmaster.booklet.importing.make_tables.slips import without_slips
from loadmaster.booklet.importing.make_tables.space_ids import for_each
from loadmaster.booklet.importing.questions import QuestionError
from loadmaster.booklet.importing.records import BLANK, Mask, Records, blanks, text_column
from loadmaster.formats.csv_file import Index
from loadmaster.model.errors import LoadmasterError, some

SAME_DATUM = 0.002
"""Two tables of one tank have the same datum if their volumes agree to this share of its capacity."""

_CORRECTIONS = {"tank_trims": "trim_", "tank_heels": "heel_"}
_GAUGED = ("sounding_m", "volume_m3", "ullage_m")


def sounding_tables(records: Records, table: str, job: ImportJob) -> Iterator[tuple[str, Records]]:
    """The name and rows of each table to write. A table with no centres never replaces one that has them."""
    corrected, (level, gauged) = _has(records, tuple(_CORRECTIONS.values())), np.zeros((2, len(records)), bool)
    unusable, kept = [], []
    for rows in records.groups("tank"):
        tank_id, has_volume = records["tank"][rows[0]], ~blanks(records.get("volume_m3")[rows])
        old, own = _old_rows(tank_id, job), has_volume | ~corrected[rows]
        has_centres = not blanks(records.get("vcg_m")[rows]).all()
        if not has_volume.any():
            unusable += [] if old and corrected[rows].any() else [tank_id]
        elif not old or blanks(old["vcg_m"]).all() or (table == "tank_tables" and has_centres):
            level[rows] = own
            kept += [old] if old and has_centres and blanks(old["vcg_m"]).all() and _differ(old, records, rows) else []
        elif table == "tank_gauges" or not corrected[rows].any() or _differ(old, records, rows):
            gauged[rows] = own
    if unusable:
        first = records.place((records["tank"] == unusable[0]).argmax())
        problem = f"{first}: for {some(unusable)} it gives no volumes upright and on an even keel"
        problem += ", and she has no table of them yet."
        if len(unusable) == len(set(records["tank"])):
            raise LoadmasterError(problem)
        raise QuestionError(problem, for_each(unusable, "Leave them out", "ignore"))
    if level.any():
        gauged_before = job.tables["tank_gauges"].texts["tank"] if "tank_gauges" in job.tables else ()
        if still := sorted({*records["tank"][level]} & {*gauged_before} - {old["tank"][0] for old in kept}):
            job.summary.warn(
                f"Soundings of {some(still)} are still read from her gauge table, not from this one."
                " If this one replaces it, import it as tank_gauges too."
            )
        yield "tank_tables", without_slips(in_schema_columns(records.take(level), "tank_tables", job), job)
    if gauged.any() or kept:
        gauges = Records.joined([*kept, without_slips(records.take(gauged), job)] if gauged.any() else kept)
        tanks = some(list(dict.fromkeys(gauges["tank"])))
        job.summary.warn(f"Soundings of {tanks} are read from a gauge table. The centres are from tank_tables.csv.")
        yield "tank_gauges", in_schema_columns(gauges, "tank_gauges", job)
    for name, prefix in _CORRECTIONS.items():
        tilted = set(records["tank"][_has(records, (prefix,), upright=False)])
        if part := records.take(_has(records, (prefix,)) & np.array([tank in tilted for tank in records["tank"]])):
            figures = {key.removeprefix(prefix): each for key, each in part.columns.items() if key.startswith(prefix)}
            keys = {key: part[key] for key in ("tank", "sounding_m")}
            yield name, without_slips(_without_holes(Records(part.grids, part.lines, keys | figures), job), job)


def _old_rows(tank_id: str, job: ImportJob) -> Records | None:
    """The rows that tank_tables.csv has for a tank now, by rising sounding."""
    rows = job.tables.get("tank_tables")
    if rows is None or not len(own := np.flatnonzero(np.array(rows.texts["tank"]) == tank_id)):
        return None
    own = own[np.argsort(rows["sounding_m"][own])]
    columns = {name: rows[name][own] for name in (*_GAUGED, "vcg_m") if name in rows}
    return Records(
        np.full(len(own), None), np.array(rows.lines)[own], {"tank": text_column([tank_id] * len(own))} | columns
    )


def _differ(old: Records, records: Records, rows: Index) -> bool:
    """Whether two tables of one tank give other volumes for the soundings of the one with fewer rows."""
    own = rows[~blanks(records["volume_m3"][rows])]
    coarse, fine = sorted(
        [(old["sounding_m"], old["volume_m3"]), (records["sounding_m"][own], records["volume_m3"][own])],
        key=lambda pair: len(pair[0]),
    )
    return bool(np.median(np.abs(np.interp(coarse[0], *fine) - coarse[1])) > SAME_DATUM * old["volume_m3"].max())


def _without_holes(records: Records, job: ImportJob) -> Records:
    """The corrections without the rows that have a blank between two figures. Those at either end are the yard's."""
    holes = np.zeros(len(records), bool)
    for rows in records.groups("tank"):
        for name in (name for name in records.columns if "_at_" in name):
            given = ~blanks(records[name][rows])
            if given.any() and not given.all():
                holes[rows] |= ~given & np.maximum.accumulate(given) & np.maximum.accumulate(given[::-1])[::-1]
                job.summary.note(
                    "Some corrections are blank. A sounding that needs one gets the nearest, and a warning."
                )
    return records.without(holes, BLANK, job.summary)


def _has(records: Records, prefixes: tuple[str, ...], upright: bool = True) -> Mask:
    """The rows that have a figure for a trim or a heel. Without `upright`, one for no trim or heel does not count."""
    has = np.zeros(len(records), bool)
    for name in records.columns:
        if name.startswith(prefixes) and (upright or not name.endswith("_at_0")):
            has |= ~blanks(records[name])
    return has
