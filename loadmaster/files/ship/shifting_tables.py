"""The table of shifting moments, checked against the tanks' own tables."""

import re
from collections.abc import Mapping

import numpy as np

from loadmaster.files.ship.schemas import SHIFT_PATTERN
from loadmaster.files.ship.space_tables import by_space
from loadmaster.formats.csv_file import Rows
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.shifting import ShiftingTable
from loadmaster.model.spaces import Calibration
from loadmaster.model.tables import Array

LAST_ANGLE_DEG = 90
OVER_CAPACITY = 1.03
LEAST_SHARE = 0.2
"""A moment below this share of `estimates_m4` is missing, or is in the wrong unit. The inertia is used instead."""
ROUNDED_M4 = 0.5


def shifting_tables(rows: Rows | None, tanks: Mapping[str, Calibration]) -> dict[str, ShiftingTable]:
    """The table of each tank that has rows."""
    if rows is None:
        return {}
    columns, tables = moment_columns(rows), {}
    if not columns or len(columns) < sum(0 < float(name[10:]) <= LAST_ANGLE_DEG for name in _moment_names(rows)):
        raise LoadmasterError(f"{rows.path}: needs one column for each angle, as in moment_at_10, moment_at_20.")
    rows.require_positive("volume_m3", *columns.values(), or_zero=True)
    for tank_id, group in by_space(rows, "tank", tanks, "tank_tables.csv").items():
        group, table = rows.ordered(group, "volume_m3") if len(group) > 1 else group, tanks[tank_id]
        volumes_m3 = rows["volume_m3"][group]
        rows.refuse(
            volumes_m3 > OVER_CAPACITY * table.capacity_m3 + 0.05, "volume_m3 is more than the tank holds.", group
        )
        moments_m4 = np.column_stack([rows[name][group] for name in columns.values()])
        moments_m4 = _with_inertia_for_missing(moments_m4, table, volumes_m3, np.array(list(columns)))
        tables[tank_id] = ShiftingTable(tuple(columns), tuple(volumes_m3.tolist()), moments_m4, table.capacity_m3)
    return tables


def moment_columns(rows: Rows) -> dict[float, str]:
    """The name of the column for each angle that is used, by rising angle."""
    by_angle = sorted((float(name[10:]), name) for name in _moment_names(rows))
    return {angle: name for angle, name in by_angle if 0 < angle <= LAST_ANGLE_DEG}


def estimates_m4(table: Calibration, volumes_m3: Array, angles_deg: Array) -> Array:
    """Roughly the shifting moments at these volumes and angles, from the tank's inertia alone.

    They are those of a shallow box with the same surface: i sin φ, until all the liquid has run to one side.
    """
    inertias_m4 = np.array([table.at(volume_m3).shift_m4 for volume_m3 in volumes_m3.tolist()])
    rises_m = np.diff([level.depth_m for level in table.levels]).clip(1e-6)
    layers = np.searchsorted(table.volumes_m3, volumes_m3).clip(1, len(rises_m)) - 1
    areas_m2 = np.maximum((np.diff(table.volumes_m3) / rises_m)[layers], table.capacity_m3 / rises_m.sum())
    most_m4 = volumes_m3 * (1 - volumes_m3 / table.capacity_m3).clip(0) * np.sqrt(3 * inertias_m4 / areas_m2)
    angles_rad = np.radians(angles_deg)
    estimated_m4: Array = np.minimum(np.outer(inertias_m4, np.sin(angles_rad)), np.outer(most_m4, np.cos(angles_rad)))
    return estimated_m4


def _with_inertia_for_missing(moments_m4: Array, table: Calibration, volumes_m3: Array, angles_deg: Array) -> Array:
    """The moments with i sin φ for each that is missing, since the estimate is no method of the IS Code's.

    One that may only have been rounded down to nothing takes the estimate, which is then small.
    """
    estimated_m4 = estimates_m4(table, volumes_m3, angles_deg)
    inertias_m4 = [table.at(volume_m3).shift_m4 for volume_m3 in volumes_m3.tolist()]
    short_m4 = LEAST_SHARE * estimated_m4 - moments_m4
    upright_m4 = np.outer(inertias_m4, np.sin(np.radians(angles_deg)))
    return np.select([short_m4 > ROUNDED_M4, short_m4 > 0], [upright_m4, estimated_m4], moments_m4)


def _moment_names(rows: Rows) -> list[str]:
    return [name for name in rows.numbers if re.fullmatch(SHIFT_PATTERN, name)]
