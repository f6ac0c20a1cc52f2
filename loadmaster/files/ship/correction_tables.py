"""Gauge tables, and the tables for trim and heel. Whichever way the booklet prints them, they become volumes."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from loadmaster.files.ship.schemas import CORRECTION_PATTERN
from loadmaster.files.ship.space_tables import by_space, rising_volumes, ullages
from loadmaster.formats.csv_file import Index, Rows
from loadmaster.model.spaces import Calibration, CorrectionTable
from loadmaster.model.tables import Array

MIN_COVERAGE = 0.8
"""A table must span this share of the soundings in tank_tables.csv."""
LEVEL_MISMATCH = 0.05
"""With no trim or heel it must agree with tank_tables.csv to this share of the capacity."""


def with_gauges(rows: Rows | None, tables: Mapping[str, Calibration]) -> dict[str, Calibration]:
    """The tanks' tables, each with the soundings and ullages of its gauge table if it has one."""
    found = dict(tables)
    for tank_id, group in by_space(rows, "tank", tables, "tank_tables.csv").items() if rows else ():
        assert rows
        group, table = rows.ordered(group, "sounding_m"), tables[tank_id]
        volumes_m3, ullages_m = rising_volumes(rows, "volume_m3", "sounding_m", group), ullages(rows, group)
        if volumes_m3[0] < 0 or not MIN_COVERAGE <= volumes_m3[-1] / table.capacity_m3 <= 1 + LEVEL_MISMATCH:
            raise rows.error(
                group[-1], "these volumes do not fit tank_tables.csv. Is it the same tank, whole and in the same units?"
            )
        found[tank_id] = replace(
            table,
            gauge_volumes_m3=tuple(volumes_m3.tolist()),
            soundings_m=tuple(rows["sounding_m"][group].tolist()),
            ullages_m=ullages_m,
            own_datum=True,
        )
    return found


def gaugings(
    rows: Rows | None, tables: Mapping[str, Calibration], to_own_sign: Callable[[float], float], as_change: bool
) -> dict[str, CorrectionTable]:
    """The trim or heel table of each tank that has one.

    It holds volumes in m³, or with `as_change` what is added to the upright volume.
    """
    if rows is None:
        return {}
    return {
        tank_id: _gauging(rows, rows.ordered(group, "sounding_m"), tables[tank_id], to_own_sign, as_change)
        for tank_id, group in by_space(rows, "tank", tables, "tank_tables.csv").items()
    }


def _gauging(
    rows: Rows, group: Index, table: Calibration, to_own_sign: Callable[[float], float], as_change: bool
) -> CorrectionTable:
    soundings_m = rows["sounding_m"][group]
    if np.ptp(soundings_m) < MIN_COVERAGE * (table.soundings_m[-1] - table.soundings_m[0]):
        raise rows.error(
            group[-1], "this tank's soundings do not cover the range in tank_tables.csv. Add the missing rows."
        )

    def level_m3(at_m: Array) -> Array:
        return np.interp(at_m, table.soundings_m, table.gauge_volumes_m3)

    columns: dict[float, Array] = {}
    printed_m: dict[float, tuple[float, float]] = {}
    for name in rows.numbers:
        found, given = re.fullmatch(CORRECTION_PATTERN, name), np.flatnonzero(~np.isnan(rows[name][group]))
        if found is None or not len(given):
            continue
        # A yard leaves cells blank near the bottom or the top, where the surface leaves the pipe.
        own, at_m = group[given[0] : given[-1] + 1], soundings_m[given]
        rows.refuse(np.isnan(rows[name][own]), f"{name} is blank. Fill it in: a blank is never taken as zero.", own)
        attitude = to_own_sign(float(found["at"]))
        if attitude in columns:
            raise rows.error(group[0], f"this tank has two columns for {found['at']}. Keep one.")
        changes = rows[name][own]
        if found["kind"] == "volume":
            changes = rising_volumes(rows, name, "sounding_m", own) - level_m3(at_m)
        changes, printed_m[attitude] = np.interp(soundings_m, at_m, changes), (float(at_m[0]), float(at_m[-1]))
        columns[attitude] = (
            level_m3(soundings_m + changes) if found["kind"] == "add_m" else level_m3(soundings_m) + changes
        )
    columns.setdefault(0.0, level_m3(soundings_m))
    if len(columns) < 2:
        raise rows.error(group[0], "this tank has no figures for any trim or heel. Add them, or remove its rows.")
    rows.refuse(
        np.abs(columns[0.0] - level_m3(soundings_m)) > LEVEL_MISMATCH * table.capacity_m3,
        "the volume with no trim or heel is far from that in tank_tables.csv. Is it the same tank, in the same units?"
        " If its soundings have a datum of their own, import its gauge table first.",
        group,
    )
    attitudes = tuple(sorted(columns))
    volumes_m3 = np.array([columns[attitude] for attitude in attitudes])
    spans_m = tuple(printed_m.get(attitude, (-np.inf, np.inf)) for attitude in attitudes)
    return CorrectionTable(soundings_m, attitudes, volumes_m3 - columns[0.0] if as_change else volumes_m3, spans_m)
