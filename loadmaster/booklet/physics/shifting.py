"""What must be true of the shifting moments of a tank."""

from collections.abc import Iterator

import numpy as np

from loadmaster.booklet.physics.comparison import Comparison, runs_of, within
from loadmaster.files.ship.shifting_tables import LEAST_SHARE, OVER_CAPACITY, estimates_m4, moment_columns
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.files.ship.space_tables import calibrations
from loadmaster.formats.csv_file import Index, Rows
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.spaces import Calibration

INERTIA_MISMATCH = 0.12
LEAST_HALF_FULL = 0.65
"""About half full, the demonstration ships' tanks of every shape have at least 0.78 of the estimate, up to 30°."""


def compare(rows: Rows, ship: ShipFile, level: Rows) -> Iterator[Comparison]:
    try:
        tables = calibrations(level, "tank", ship.tanks, ship.axes)
    except LoadmasterError:
        return  # that is reported for the tank tables
    for run in runs_of(rows, rows.texts["tank"], "volume_m3") if moment_columns(rows) else ():
        if (table := tables.get(rows.texts["tank"][run[0]])) and not table.absent:
            yield from _one_tank(rows, ship, run, table)


def _one_tank(rows: Rows, ship: ShipFile, run: Index, table: Calibration) -> Iterator[Comparison]:
    columns, tank, hull = moment_columns(rows), rows.texts["tank"][run[0]], ship.particulars
    angles_deg = np.array(list(columns))
    tan, sin = np.tan(np.radians(angles_deg[0])), np.sin(np.radians(angles_deg[0]))
    volumes_m3, moments_m4 = rows["volume_m3"][run], np.column_stack([rows[name][run] for name in columns.values()])
    yield from within(
        "The volumes against the tank's capacity",
        rows,
        ("volume_m3",),
        run,
        np.full(len(run), volumes_m3.max() / table.capacity_m3),
        (0.3, OVER_CAPACITY + 0.05 / table.capacity_m3),
        lambda _: f"volume_m3 does not fit a capacity of {table.capacity_m3:g} m³",
        space=tank,
    )
    # Neither the liquid nor the void over it can travel further than across the ship.
    most_m4 = np.minimum(volumes_m3, table.capacity_m3 - volumes_m3) * np.hypot(hull.breadth_m, hull.depth_m) / 2
    least_m4 = estimates_m4(table, volumes_m3, angles_deg)
    least = (moments_m4 + 0.5 - LEAST_SHARE * least_m4).min(axis=1)
    slack = (volumes_m3 > 0) & (volumes_m3 < 0.995 * table.capacity_m3)
    yield from within(
        "The moments against the size of the tank",
        rows,
        ("moment_m4",),
        run[slack],
        np.minimum(least, most_m4 + 0.5 - moments_m4.max(axis=1))[slack],
        (0.0, np.inf),
        lambda _: "the moments are not possible for a tank of this size and inertia",
        space=tank,
    )
    # One row about half full may be at a step in the tank's side, so the best of them is compared.
    half_full = (np.abs(volumes_m3 / table.capacity_m3 - 0.5) < 0.25) & (least_m4[:, 0] > 0)
    share = ((moments_m4[half_full, 0] + 0.5) / least_m4[half_full, 0]).max(initial=0.0)
    yield from within(
        "The moments at half full against the inertia",
        rows,
        ("moment_m4",),
        run[half_full],
        np.full(half_full.sum(), share),
        (LEAST_HALF_FULL, np.inf),
        lambda _: f"the moment is only {share:.2g} of that of a tank of this size and inertia",
        space=tank,
    )
    # While the surface stays between like walls, the moment is i sin φ (1 + ½ tan² φ).
    depths_m, inertias_m4 = np.array([table.at(each) for each in volumes_m3.tolist()])[:, [0, 4]].T
    level_m, level_m4 = np.array(table.levels)[:, [0, 4]].T
    area_m2 = table.capacity_m3 / np.ptp(level_m)
    rise_m = 1.2 * tan * np.sqrt(3 * inertias_m4 / area_m2)
    around_m4 = np.interp([depths_m - rise_m, depths_m + rise_m], level_m, level_m4, np.nan, np.nan)
    plain = (np.abs(around_m4 - inertias_m4) < 0.05 * inertias_m4).all(axis=0) & (inertias_m4 * sin > 10)
    ratio = (moments_m4[:, 0] / (inertias_m4 * sin * (1 + tan**2 / 2)))[plain]
    yield from within(
        "The first moment against the inertia",
        rows,
        ("moment_m4",),
        run[plain],
        ratio,
        (1 - INERTIA_MISMATCH, 1 + INERTIA_MISMATCH),
        lambda at: f"the moment is {ratio[at]:.3g} times what inertia_m4 gives",
        space=tank,
    )
