"""Her buoyancy along the length, from Bonjean curves or from a table at the read-out points, in one form."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from loadmaster.files.ship import structure_tables
from loadmaster.files.ship.buoyancy_table import from_table
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.files.ship.structure_tables import Station
from loadmaster.formats.csv_file import Rows
from loadmaster.model.structure import Amended, Bonjean, Buoyancy
from loadmaster.model.unknown import Unknown

SHORT = 0.005
"""A table that ends within this share of Lpp of an end of her hull is taken to reach it."""


def buoyancy(tables: Mapping[str, Rows], ship: ShipFile, bonjean: Bonjean | Unknown) -> Buoyancy | Unknown:
    """Her table of buoyancy if she has one, and otherwise her Bonjean curves."""
    if "buoyancy" in tables:
        return from_table(tables["buoyancy"], ship, tables["hydrostatics"])
    if isinstance(bonjean, Unknown):
        return bonjean
    whole = _carried_on(structure_tables.stations(tables["bonjean"], ship), ship, hull_ends_m(ship, tables))
    own = Buoyancy("Bonjean curves", (0.0,), (bonjean,))
    words = "Her Bonjean curves stop short of her hull.", "Add stations out to her ends."
    return replace(own, amended=Amended(replace(own, sets=(whole,)), *words)) if whole else own


def hull_ends_m(ship: ShipFile, tables: Mapping[str, Rows]) -> tuple[float, float]:
    """Where her hull ends, as far as her data shows. Any of her length overall that is left is shared by both ends."""
    places = [
        end_m for each in (*ship.tanks, *ship.holds) if not each.ends_estimated for end_m in (each.aft_m, each.fore_m)
    ]
    for name, column in ("lightship", "aft_m"), ("lightship", "fore_m"), ("bonjean", "x_m"):
        places += [tables[name][column].min(), tables[name][column].max()] if name in tables else []
    x_m = np.append(ship.axes.x_in(np.array(places, np.float64)), (0.0, ship.particulars.lpp_m))
    left_m = max((ship.particulars.loa_m or 0.0) - float(np.ptp(x_m)), 0.0)
    return float(x_m.min()) - left_m / 2, float(x_m.max()) + left_m / 2


def short_ends(stations: list[Station], ship: ShipFile, ends_m: tuple[float, float]) -> list[tuple[int, float]]:
    """Each end of the Bonjean curves that stops short of her hull and has an area: its index, 0 or -1, and the gap."""
    gaps_m = (0, stations[0][0] - ends_m[0]), (-1, ends_m[1] - stations[-1][0])
    return [(end, gap_m) for end, gap_m in gaps_m if gap_m > SHORT * ship.particulars.lpp_m and stations[end][2].any()]


def _carried_on(stations: list[Station], ship: ShipFile, ends_m: tuple[float, float]) -> Bonjean | None:
    """The sections with one more at each end that they stop short of. It follows the taper of the last two."""
    if not (short := short_ends(stations, ship, ends_m)):
        return None
    more = []
    for end, gap_m in short:
        (x_m, drafts_m, areas_m2), (next_m, next_drafts_m, next_m2) = stations[end], stations[1 if end == 0 else -2]
        taper_m2 = (np.interp(drafts_m, next_drafts_m, next_m2) - areas_m2) * gap_m / abs(next_m - x_m)
        more.append((ends_m[end], drafts_m, np.maximum.accumulate((areas_m2 - taper_m2).clip(0, areas_m2))))
    return Bonjean.of(sorted(stations + more, key=lambda station: station[0]))
