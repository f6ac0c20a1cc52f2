"""Calibration tables for tanks and holds, with grain heeling moments and the shifting moments of liquids."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from loadmaster.booklet.building.table_ranges import multiples, round_step
from loadmaster.booklet.building.table_text import Columns
from loadmaster.files.ship.geometry import Geometry, SpaceGeometry
from loadmaster.files.ship.ship_file import ShipFile, SpaceEntry
from loadmaster.hull.equilibrium import levels_holding
from loadmaster.hull.solid import Solid, attitudes
from loadmaster.model.errors import EntryError
from loadmaster.model.tables import Array

MIN_ROWS = 15
PARTLY_FILLED = 25.0, 1.12
"""The grain surface's shift in degrees, and the factor for the rise of its centre (Grain Code B 5.1 and B 1.5)."""
FILLED = 15.0, 1.0
"""The same pair for the void over a filled and trimmed hold, whose centre is that of the whole space (B 2.3, B 1.3)."""
SHIFT_ANGLES_DEG = (1, 2.5, *range(5, 61, 5), 70, 80, 90)
SHIFT_PERCENTS = (0, 0.25, 0.5, 1, 2, 3.5, 5, 7.5, *range(10, 91, 5), 92.5, 95, 96.5, 98, 99, 100)

_LEVEL = attitudes(0.0, 0.0)
_EPSILON_M = 1e-6


def tank_tables(ship: ShipFile, geometry: Geometry) -> Columns:
    tables = []
    for tank in ship.tanks:
        depth_m, columns, inertia_m4 = _calibrate(ship, _compartment(geometry, tank))
        tables.append({"sounding_m": depth_m, "ullage_m": depth_m[-1] - depth_m, **columns, "inertia_m4": inertia_m4})
    return _joined("tank", ship.tanks, tables)


def shifting_moments(ship: ShipFile, geometry: Geometry, progress: Callable[[float], None]) -> Columns:
    """The columns of shifting_moments.csv. Each moment is for a heel to the worse side."""
    tanks, tables = [tank for tank in ship.tanks if tank.id in geometry.compartments], []
    for done, tank in enumerate(tanks):
        progress(done / len(tanks))
        compartment = geometry.compartments[tank.id]
        solid, usable = compartment.solid, compartment.shape.usable_share
        volumes_m3 = solid.volume_m3 * np.array(SHIFT_PERCENTS) / 100
        moments_m4 = np.pad(
            usable * _shifted_m4(solid, volumes_m3[1:-1], SHIFT_ANGLES_DEG, level=True), ((0, 0), (1, 1))
        )
        columns = {f"moment_at_{angle:g}": each for angle, each in zip(SHIFT_ANGLES_DEG, moments_m4, strict=True)}
        tables.append({"volume_m3": usable * volumes_m3, **columns})
    return _joined("tank", tanks, tables)


def hold_tables(ship: ShipFile, geometry: Geometry) -> Columns:
    tables = []
    for hold in ship.holds:
        compartment = _compartment(geometry, hold)
        depth_m, columns, _ = _calibrate(ship, compartment)
        tables.append(
            {
                "depth_m": depth_m,
                **columns,
                "grain_moment_m4": _grain_moments_m4(compartment, depth_m, columns["volume_m3"]),
            }
        )
    return _joined("hold", ship.holds, tables)


def _compartment(geometry: Geometry, space: SpaceEntry) -> SpaceGeometry:
    if space.id not in geometry.compartments:
        raise EntryError(
            "spaces", f'has no entry for "{space.id}". Add one, such as {space.id} = {{ z_m = [0.0, 1.5] }}.'
        )
    return geometry.compartments[space.id]


def _joined(kind: str, spaces: Sequence[SpaceEntry], tables: list[dict[str, Array]]) -> Columns:
    ids = [space.id for space, table in zip(spaces, tables, strict=True) for _ in table["volume_m3"]]
    return {kind: ids, **{name: np.concatenate([table[name] for table in tables]) for name in tables[0]}}


def _calibrate(ship: ShipFile, compartment: SpaceGeometry) -> tuple[Array, dict[str, Array], Array]:
    """Depths from the space's lowest point; volume and centre at each; and the surface's inertia."""
    solid, shape = compartment.solid, compartment.shape
    bottom_m, top_m = _floor_and_roof_m(solid)
    height_m = round(top_m - bottom_m, 3)
    # A row at each corner of the section, and another just above a shelf, where the surface changes at a stroke.
    corners_m = [z_m - bottom_m for _, z_m in shape.outline]
    shelves_m = [z0 - bottom_m + 0.001 for (_, z0), (_, z1) in pairwise([*shape.outline, shape.outline[0]]) if z0 == z1]
    even_m = multiples(max(round_step(max(height_m, 0.001) / MIN_ROWS), 0.001), 0, height_m)
    depth_m = np.unique(np.round([*even_m, *corners_m, *shelves_m], 3))
    depth_m = np.concatenate([[0.0], depth_m[(depth_m > 0.002) & (depth_m < height_m - 0.002)], [max(height_m, 0.001)]])
    level_m = bottom_m + depth_m - _EPSILON_M
    level_m[[0, -1]] = bottom_m + min(1e-4, height_m / 4), top_m - _EPSILON_M
    wet = solid.under(_LEVEL, level_m)
    volume_m3 = np.append(0.0, (wet.volume_m3 + _EPSILON_M * wet.area_m2)[1:]) * shape.usable_share
    x_m, y_m, z_m = np.where(
        wet.volume_m3[:, None] > 1e-6, wet.centre_m, wet.centre_m[(wet.volume_m3 > 1e-6).argmax()]
    ).T
    z_m[0] = bottom_m
    columns = {"volume_m3": volume_m3, "lcg_m": ship.axes.x_out(x_m), "tcg_m": ship.axes.y(y_m), "vcg_m": z_m}
    return depth_m, columns, wet.inertia_m4[:, 1].clip(min=0)


def _floor_and_roof_m(solid: Solid) -> tuple[float, float]:
    """The heights of a space's bottom and top.

    They are found by volume, because pieces that cancel may leave corners above or below the space itself.
    """
    heights_m = np.unique(solid.points[:, 2].round(7))

    def first_holding(share: float) -> int:
        return bisect_left(
            heights_m, share * solid.volume_m3, key=lambda z_m: solid.under(_LEVEL, np.array([z_m])).volume_m3[0]
        )

    return float(heights_m[max(first_holding(1e-8) - 1, 0)]), float(
        heights_m[min(first_holding(1 - 1e-6), len(heights_m) - 1)]
    )


def _grain_moments_m4(compartment: SpaceGeometry, depth_m: Array, usable_m3: Array) -> Array:
    """The volumetric heeling moment at each depth.

    A hold that is nearly full is never given less than a filled one, whose void can still shift.
    """
    solid, shape = compartment.solid, compartment.shape
    volumes_m3 = (usable_m3 / shape.usable_share).clip(0, solid.volume_m3)
    moments_m4 = PARTLY_FILLED[1] * _shifted_m4(solid, volumes_m3, PARTLY_FILLED[:1])[0]
    under_void_m3 = np.interp([depth_m[-1] - shape.grain_void_m], depth_m, volumes_m3)
    filled_m4 = FILLED[1] * _shifted_m4(solid, under_void_m3, FILLED[:1])[0]
    worse_m4: Array = np.where(volumes_m3 >= under_void_m3, np.maximum(moments_m4, filled_m4), moments_m4)
    return worse_m4


def _shifted_m4(solid: Solid, volumes_m3: Array, angles_deg: Sequence[float], level: bool = False) -> Array:
    """Volume times the travel of its centre as the surface tilts, to the worse side, with a row for each angle.

    The travel is across the ship, or with `level` along the tilted surface.
    """

    def centres_m(angle_deg: float) -> Array:
        frame = attitudes(np.radians([angle_deg]), 0.0)
        own_m: Array = solid.under(frame, levels_holding(solid, frame, volumes_m3)).centre_m @ frame[0]
        return own_m

    upright_m, rows = centres_m(0.0), []
    for angle_deg in angles_deg:
        sides_m = []
        for heel_deg in angle_deg, -angle_deg:
            across = attitudes(np.radians([heel_deg * level]), 0.0)[0, 1]
            sides_m.append(np.abs((centres_m(heel_deg) - upright_m) @ across))
        rows.append(volumes_m3 * np.maximum(*sides_m))
    return np.array(rows)
