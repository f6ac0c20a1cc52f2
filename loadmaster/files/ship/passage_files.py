"""Her files for advice on passage. They are read only when that advice is asked for."""

from collections import defaultdict

import numpy as np

from loadmaster.engine.at_sea.power_table import Curve, PowerTable
from loadmaster.files.ship.ship_file import read_ship_file
from loadmaster.formats.csv_file import Rows, Schema, read_rows
from loadmaster.formats.toml_file import read_toml
from loadmaster.model.axes import Axes
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.passage import PassageData
from loadmaster.model.ship import Ship
from loadmaster.model.structure import Bonjean
from loadmaster.model.unknown import Unknown

POWER = Schema(("draft_m", "speed_kn", "power_kw"), ("trim_m",))
STATIONS, DRAFTS = 81, 161


def read_passage_data(ship: Ship) -> PassageData:
    return read_toml(path, PassageData) if (path := ship.folder / "passage.toml").exists() else PassageData()


def read_power_table(ship: Ship) -> PowerTable | None:
    rows = read_rows(ship.folder / "power.csv", POWER)
    return None if rows is None else power_table(rows, ship.axes)


def power_table(rows: Rows, axes: Axes) -> PowerTable:
    rows.require_positive("draft_m", "speed_kn", "power_kw")
    rows.refuse(rows["speed_kn"] > 60, "speed_kn is above 60. Give it in knots.")
    trims_m = axes.trim(rows["trim_m"]) if "trim_m" in rows else np.zeros(len(rows))
    points: defaultdict[tuple[float, float], list[int]] = defaultdict(list)
    for at in np.argsort(rows["speed_kn"], kind="stable").tolist():
        points[float(rows["draft_m"][at]), float(trims_m[at])].append(at)
    curves: defaultdict[float, dict[float, Curve]] = defaultdict(dict)
    for (draft_m, trim_m), own in points.items():
        curves[draft_m][trim_m] = speeds_kn, powers_kw = rows["speed_kn"][own], rows["power_kw"][own]
        for at in np.flatnonzero((np.diff(speeds_kn) <= 0) | (np.diff(powers_kw) <= 0)).tolist():
            raise rows.error(
                own[at + 1], "at one draft and trim, each speed must be given once, and power must rise with it."
            )
    return PowerTable(curves)


def hull_sections(ship: Ship) -> Bonjean | Unknown:
    """Close sections up to her deck, cut from her geometry."""
    if not (ship.folder / "geometry.toml").exists():
        return Unknown("It needs her hull's shape, and she has no geometry.toml.")
    from loadmaster.files.ship.geometry import read_shapes  # a ship with only tables has no need of these
    from loadmaster.hull.cutting import sectional_areas_m2

    try:
        _, hull, _ = read_shapes(ship.folder, read_ship_file(ship.folder))
    except LoadmasterError as error:
        return Unknown(str(error))
    (aft_m, _, low_m), (fore_m, _, high_m) = hull.points.min(axis=0), hull.points.max(axis=0)
    x_m, drafts_m = np.linspace(aft_m + 1e-3, fore_m - 1e-3, STATIONS), np.linspace(low_m, high_m, DRAFTS)
    areas_m2 = sectional_areas_m2(hull.triangles, x_m, drafts_m)
    return Bonjean.of([(float(x), drafts_m, own) for x, own in zip(x_m, areas_m2, strict=True)], dry=True)
