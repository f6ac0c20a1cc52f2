"""Sounding tables for trim and heel. Whichever way the booklet prints them, they become volumes."""

import re
from collections.abc import Callable, Mapping

import numpy as np

from loadmaster.files.ship.schemas import CORRECTION_PATTERN
from loadmaster.files.ship.space_tables import by_space, optional_column, rising_volumes
from loadmaster.formats.csv_file import Index, Rows
from loadmaster.model.spaces import Calibration, CorrectionTable
from loadmaster.model.tables import Array

MIN_COVERAGE = 0.8
"""A table must span this share of the soundings in tank_tables.csv."""
LEVEL_MISMATCH = 0.05
"""With no trim or heel it must agree with tank_tables.csv to this share of the capacity."""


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
    for name in rows.numbers:
        found = re.fullmatch(CORRECTION_PATTERN, name)
        if found is None or (figures := optional_column(rows, name, group)) is None:
            continue
        attitude = to_own_sign(float(found["at"]))
        if attitude in columns:
            raise rows.error(group[0], f"this tank has two columns for {found['at']}. Keep one.")
        if found["kind"] == "volume":
            figures = rising_volumes(rows, name, "sounding_m", group)
        columns[attitude] = {
            "volume": figures,
            "add_m3": level_m3(soundings_m) + figures,
            "add_m": level_m3(soundings_m + figures),
        }[found["kind"]]
    columns.setdefault(0.0, level_m3(soundings_m))
    if len(columns) < 2:
        raise rows.error(group[0], "this tank has no figures for any trim or heel. Add them, or remove its rows.")
    rows.refuse(
        np.abs(columns[0.0] - level_m3(soundings_m)) > LEVEL_MISMATCH * table.capacity_m3,
        "the volume with no trim or heel is far from that in tank_tables.csv. Is it the same tank, in the same units?",
        group,
    )
    attitudes = tuple(sorted(columns))
    volumes_m3 = np.array([columns[attitude] for attitude in attitudes])
    return CorrectionTable(soundings_m, attitudes, volumes_m3 - columns[0.0] if as_change else volumes_m3)
