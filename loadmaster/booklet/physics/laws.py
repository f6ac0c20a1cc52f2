"""Which laws each table is held against."""

from collections.abc import Iterator, Mapping

import numpy as np

from loadmaster.booklet.physics import buoyancy, hydrostatics, offsets, shifting, spaces, stability, strength
from loadmaster.booklet.physics.comparison import Comparison
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Rows

_WITH_HYDROSTATICS = {
    "cross_curves": stability.cross_curves,
    "flooding_angle": stability.angles,
    "deck_edge_angle": stability.angles,
    "windage": stability.windage,
    "limit_curve": stability.limit_curve,
    "bonjean": strength.bonjean,
    "buoyancy": buoyancy.compare,
    "lightship": strength.lightship,
    "strength_limits": strength.strength_limits,
    "frames": strength.frames,
    "offsets": offsets.compare,
}
PROVED_BY_HYDROSTATICS = (
    "cross_curves",
    "flooding_angle",
    "deck_edge_angle",
    "windage",
    "limit_curve",
    "bonjean",
    "buoyancy",
)
"""The tables that only her size can test until she has a hydrostatic table."""


def compare(name: str, ship: ShipFile, tables: Mapping[str, Rows]) -> list[Comparison]:
    """Every comparison that can be made for one of these tables. Those that the others rest on come first."""
    with np.errstate(all="ignore"):  # a figure may be anything at all, and NaN is not compared
        return list(_comparisons(name, ship, tables))


def _comparisons(name: str, ship: ShipFile, tables: Mapping[str, Rows]) -> Iterator[Comparison]:
    rows = tables[name]
    if name == "hydrostatics":
        yield from hydrostatics.compare(rows, ship)
    elif name in ("tank_tables", "hold_tables"):
        yield from spaces.compare(rows, ship)
    elif name in ("tank_trims", "tank_heels") and "tank_tables" in tables:
        yield from spaces.compare_corrections(rows, ship, spaces.as_gauged(tables))
    elif name == "tank_gauges" and "tank_tables" in tables:
        yield from spaces.compare_gauges(rows, ship, tables["tank_tables"])
    elif name == "shifting_moments" and "tank_tables" in tables:
        yield from shifting.compare(rows, ship, tables["tank_tables"])
    elif name in _WITH_HYDROSTATICS:
        yield from _WITH_HYDROSTATICS[name](rows, ship, tables.get("hydrostatics"))
