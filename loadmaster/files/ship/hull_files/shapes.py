"""The contents of a hull's file, and the closed hull that the keys of geometry.toml make of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from loadmaster.files.ship.hull_files.fit import require_right_length, require_right_position
from loadmaster.files.ship.hull_files.keys import HullKeys
from loadmaster.hull.closing import Part, cover, mirrored
from loadmaster.hull.lofting import Station, loft, offset_warnings
from loadmaster.hull.mesh import Rim, closed_solid
from loadmaster.hull.solid import Faces, Solid
from loadmaster.model.errors import EntryError
from loadmaster.model.ship import Particulars
from loadmaster.model.tables import Array


class Hull(NamedTuple):
    solid: Solid
    notes: list[str]
    closed: frozenset[Part] = frozenset()
    """The parts that were added to close it."""


@dataclass(frozen=True)
class Mesh:
    triangles: Array

    def hull(self, keys: HullKeys, size: Particulars) -> Hull:
        """Raises `EntryError` if the keys do not make a closed hull that fits the ship."""
        triangles = keys.placed(self.triangles)
        require_right_length(triangles[..., 0], size)
        allowed, notes = {"deck": keys.close_deck, "transom": keys.close_transom}, []
        closed: set[Part] = set()

        def close(points: Array, rim: Rim) -> Faces | None:
            found = cover(points, rim, size.depth_m)
            if found is None or not all(allowed[part] for part in found.parts):
                return None
            closed.update(found.parts)
            notes.extend(_deck_notes(points[rim], size))
            return found.faces

        solid = closed_solid(mirrored(triangles) if keys.mirror_hull else triangles, close)
        require_right_position(solid, size)
        return Hull(solid, notes, frozenset(closed))


@dataclass(frozen=True)
class Offsets:
    stations: list[Station]

    @cached_property
    def triangles(self) -> Array:
        return loft(self.stations).triangles

    def hull(self, keys: HullKeys, size: Particulars) -> Hull:
        """Raises `EntryError` if the keys do not make a hull that fits the ship."""
        if keys.hull_forward[-1] != "x" or keys.hull_up[-1] != "z" or keys.hull_origin_m[1] or keys.mirror_hull:
            raise EntryError("", "offsets are half-breadths from the centreline, with x along the ship and z up.")
        stations = sorted((_placed(station, keys) for station in self.stations), key=lambda station: station.x_m)
        require_right_length(np.array([station.x_m for station in stations]), size)
        for x_m, points_m, _ in stations:
            if (z_m := points_m[-1, 1]) > 3 * size.depth_m:
                raise EntryError("", f"z {z_m:g} at x {x_m:g} is over three times her depth of {size.depth_m:g} m.")
        require_right_position(solid := loft(stations), size)
        return Hull(solid, list(offset_warnings(stations, solid)))


def _placed(station: Station, keys: HullKeys) -> Station:
    points_m = keys.placed(np.insert(station.points_m, 0, station.x_m, axis=1))
    order = np.argsort(points_m[:, 2], kind="stable")
    x_m, y_m, z_m = points_m[order].T
    return Station(float(x_m[0]), np.column_stack([np.abs(y_m), z_m]), station.knuckles[order])


def _deck_notes(edges_m: Array, size: Particulars) -> list[str]:
    """A warning if a rim passes amidships above her moulded depth, as the top of a bulwark would."""
    (x0, _, z0), (x1, _, z1) = edges_m.transpose(1, 2, 0)
    heights_m = np.minimum(z0, z1)[(x0 < size.lpp_m / 2) != (x1 < size.lpp_m / 2)]
    if not len(heights_m) or heights_m.min() <= 1.01 * size.depth_m:
        return []
    return [
        f"Her deck was closed at z {heights_m.min():.2f} amidships, but depth_m is {size.depth_m:g}. She is buoyant up"
        " to there. If the mesh includes a bulwark, her cross curves are too high: cut it off at her deck."
    ]
