"""A closed hull from a table of offsets: fair each section, then fair lines along the ship through them."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadmaster.hull.fairing import breaks, fair, subdivided
from loadmaster.hull.solid import Solid
from loadmaster.model.tables import Array

ALONG, AROUND = 80, 36
"""The least number of facets along the hull and up each side. Flat facets then lose under 0.05 % of the volume."""
MAX_LINES = 200
FAIRING_GAIN = 0.03


class Station(NamedTuple):
    """Half a section, from the keel up. A half-breadth at its first point is a flat bottom, and at its last a deck.

    A station with a single point closes an end of the hull: to that point, or to a level line across her.
    """

    x_m: float
    points_m: Array
    """The offsets: half-breadth and height."""
    knuckles: NDArray[np.bool_]


def loft(stations: list[Station]) -> Solid:
    """The closed hull through the stations, which run from aft forward."""
    x_m, grid_m = np.array([station.x_m for station in stations]), _sections(stations)
    dense_m = subdivided(x_m, math.ceil(ALONG / (len(x_m) - 1)))
    y_m, z_m = (
        np.column_stack([fair(x_m, line, breaks(np.column_stack([x_m, line])), dense_m) for line in lines.T])
        for lines in grid_m.transpose(2, 0, 1)
    )
    side = np.stack([np.broadcast_to(dense_m[:, None], y_m.shape), y_m, np.maximum.accumulate(z_m, axis=1)], axis=2)
    side = side[_needed(side[..., 1:])]
    side = side[:, _needed(side[..., 1].T) | _needed(np.diff(side[..., 2], axis=0).T)]
    return _skin(side)


def _sections(stations: list[Station]) -> Array:
    """The faired sections, all with the same number of points so that each can be joined to the next."""
    counts = {len(station.points_m) for station in stations} - {1}
    if len(counts) == 1:
        # Point for point, which follows waterlines, a rising keel, the sheer and a chine alike.
        parts = math.ceil(AROUND / (min(counts) - 1))
        return np.array(np.broadcast_arrays(*(_section(station, parts) for station in stations)))
    heights_m = np.unique(np.concatenate([station.points_m[:, 1] for station in stations]))
    heights_m = subdivided(heights_m, math.ceil(2 * AROUND / (len(heights_m) - 1)))
    if len(heights_m) > MAX_LINES:
        heights_m = np.quantile(heights_m, np.linspace(0, 1, MAX_LINES))
    grid = []
    for station in stations:
        y_m, z_m = _section(station, 16).T
        grid.append(np.column_stack([np.interp(heights_m, z_m, y_m), heights_m.clip(z_m[0], z_m[-1])]))
    return np.array(grid)


def _section(station: Station, parts: int) -> Array:
    """A section, faired against girth: half-breadth against height is infinitely steep where a bilge begins."""
    if len(station.points_m) == 1:
        return station.points_m
    girth_m = np.append(0, np.hypot(*np.diff(station.points_m, axis=0).T).cumsum())
    cut, at = breaks(station.points_m) | station.knuckles, subdivided(girth_m, parts)
    return np.column_stack([fair(girth_m, values, cut, at) for values in station.points_m.T])


def _needed(rows: Array) -> NDArray[np.bool_]:
    """False for a row that is the same as both its neighbours: the inside of a parallel body or a flat side."""
    changes = (np.abs(np.diff(rows, axis=0)) > 1e-9).reshape(len(rows) - 1, -1).any(axis=1)
    needed: NDArray[np.bool_] = np.append(True, changes) | np.append(changes, True)
    return needed


def _skin(side: Array) -> Solid:
    """The starboard side, closed to the centreline all round by the bottom, the deck and the ends, and its mirror."""
    half = np.pad(side, ((1, 1), (1, 1), (0, 0)), mode="edge")
    half[[0, -1], :, 1] = half[:, [0, -1], 1] = 0.0
    index = np.arange(half[..., 0].size).reshape(half.shape[:2])
    a, b, c, d = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    # Alternate diagonals, so that what a twisted panel gains its neighbour loses.
    even = (np.indices(a.shape).sum(axis=0) % 2 == 0)[..., None]
    pairs = ((a, b, c), (a, b, d)), ((a, c, d), (b, c, d))
    faces = np.concatenate([np.where(even, np.stack(one, -1), np.stack(other, -1)) for one, other in pairs]).reshape(
        -1, 3
    )
    points = half.reshape(-1, 3)
    p, q, r = points[faces].transpose(1, 0, 2)
    faces = faces[np.cross(q - p, r - p).any(axis=1) & (p[:, 1] + q[:, 1] + r[:, 1] > 0)]
    return Solid(np.vstack([points, points * [1, -1, 1]]), np.vstack([faces, faces[:, ::-1] + len(points)]))


def offset_warnings(stations: list[Station], hull: Solid) -> Iterator[str]:
    """Warnings about offsets that may have been misunderstood or mistyped."""
    x_m = [station.x_m for station in stations]
    areas_m2 = [2 * np.trapezoid(*station.points_m.T) for station in stations]
    if (gain := hull.volume_m3 / np.trapezoid(areas_m2, x_m) - 1) > FAIRING_GAIN:
        yield (
            f"Faired curves give {100 * gain:.0f} % more volume than straight lines between the offsets."
            " If the hull has chines or flat panels, mark the knuckles or add an offset in the middle of each panel."
        )
    widest_m = max(station.points_m[:, 0].max() for station in stations)
    for aft, here, fore in zip(stations, stations[1:], stations[2:], strict=False):
        y_m, z_m = here.points_m.T
        beside_m = np.min(
            [np.interp(z_m, points[:, 1], points[:, 0], 0.0, 0.0) for points in (aft.points_m, fore.points_m)], axis=0
        )
        for at_m in z_m[beside_m - y_m > 0.1 * widest_m][:1]:
            yield f"The half-breadth at x {here.x_m:g}, z {at_m:g} is far less than on both sides of it. Check it."
    counts = Counter(z_m for station in stations for z_m in station.points_m[:, 1].tolist())
    waterlines_m = [z_m for z_m, count in counts.items() if count > len(stations) / 2]
    for station in stations[:3] + stations[3:][-3:]:
        z_m = station.points_m[:, 1]
        if skipped_m := [at_m for at_m in waterlines_m if z_m[0] < at_m < z_m[-1] and at_m not in z_m]:
            yield (
                f"Station x {station.x_m:g} has no offset at z {skipped_m[0]:g}, so one is interpolated."
                " If there is no hull there, give a 0."
            )
