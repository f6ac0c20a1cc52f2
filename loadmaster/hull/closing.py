"""The parts that a published mesh often lacks: her other side, her deck and her transom."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadmaster.hull.mesh import Rim
from loadmaster.hull.solid import Faces
from loadmaster.model.errors import EntryError
from loadmaster.model.tables import Array

ON_CENTRELINE = 0.001
"""A corner of a half hull is on the centreline if it is this near, as a share of the half-breadth."""
LOWEST_DECK = 0.6
"""A deck is nowhere lower than this share of her depth."""
STERN = 0.1
"""A transom lies within this share of her length from her aft end."""
SIDES_DIFFER = 0.03
"""The most by which the two sides of a rim may differ in profile, as a share of her depth."""

Part = Literal["deck", "transom"]


class Cover(NamedTuple):
    """The faces that close a hole, and the parts of the hull that they make."""

    faces: Faces
    parts: frozenset[Part]


def mirrored(triangles: Array) -> Array:
    """Both sides of a hull, from either one. Any faces in her centre plane are left out."""
    y_m = triangles[..., 1]
    half = triangles.copy()
    half[..., 1] = np.where(np.abs(y_m) <= ON_CENTRELINE * np.abs(y_m).max(), 0.0, y_m)
    if (half[..., 1] < 0).any() == (half[..., 1] > 0).any():
        raise EntryError("", f"the hull is not one side only: y runs from {y_m.min():.2f} to {y_m.max():.2f}.")
    half = half[half[..., 1].any(axis=1)]
    return np.concatenate([half, half[:, ::-1] * (1, -1, 1)])


def cover(points: Array, rim: Rim, depth_m: float) -> Cover | None:
    """Closes an open deck or transom with level lines from side to side, so it has no camber.

    None for any other hole, and for one that is not the same on both sides.
    """
    loop = _in_order(rim)
    if loop is None or not (parts := _parts(points[loop], points, depth_m)):
        return None
    to_starboard = points[loop, 1] > 1e-6 * depth_m
    firsts = np.flatnonzero(to_starboard & ~np.roll(to_starboard, 1))
    if len(firsts) != 1:
        return None
    loop, count = np.roll(loop, -firsts[0]), int(to_starboard.sum())
    starboard, port = loop[:count], loop[count:][::-1]
    ends = [_on_centreline(points[starboard[at]], points[port[at]]) for at in (0, -1)]
    profiles = [np.vstack([ends[0], points[side], ends[1]])[:, ::2] for side in (starboard, port)]
    girths = [np.append(0, np.hypot(*np.diff(profile, axis=0).T).cumsum()) for profile in profiles]
    at_m = np.concatenate(girths)
    one, other = (
        np.array([np.interp(at_m, girth, values) for values in profile.T])
        for girth, profile in zip(girths, profiles, strict=True)
    )
    if np.abs(one - other).max() > SIDES_DIFFER * depth_m:
        return None
    return Cover(_joined(starboard, port, girths[0][1:-1], girths[1][1:-1]), parts)


def _in_order(rim: Rim) -> NDArray[np.intp] | None:
    """The corners of a rim, in order around it. None if it touches itself."""
    neighbours: dict[int, list[int]] = {}
    for one, other in rim.tolist():
        neighbours.setdefault(one, []).append(other)
        neighbours.setdefault(other, []).append(one)
    if any(len(pair) != 2 for pair in neighbours.values()):
        return None
    loop = rim[0].tolist()
    while len(loop) < len(neighbours):
        loop.append(sum(neighbours[loop[-1]]) - loop[-2])
    return np.array(loop, dtype=np.intp)


def _parts(rim_m: Array, hull_m: Array, depth_m: float) -> frozenset[Part]:
    """What is missing from the hull inside a rim; empty if it is neither her deck nor her transom."""
    x_m, _, z_m = rim_m.T
    from_aft = (x_m - hull_m[:, 0].min()) / np.ptp(hull_m[:, 0])
    aft, low = from_aft < STERN, z_m < LOWEST_DECK * depth_m
    at_stern = from_aft.min() < STERN / 3
    if at_stern and aft.all() and np.ptp(z_m) > np.ptp(x_m):
        return frozenset(["transom"])
    if not low.any():
        return frozenset(["deck"])
    return frozenset(["deck", "transom"] if at_stern and aft[low].all() and not aft.all() else [])


def _on_centreline(starboard_m: Array, port_m: Array) -> Array:
    crossing: Array = starboard_m + (port_m - starboard_m) * starboard_m[1] / (starboard_m[1] - port_m[1])
    return crossing


def _joined(starboard: NDArray[np.intp], port: NDArray[np.intp], starboard_m: Array, port_m: Array) -> Faces:
    """Triangles between two rows of corners. Each takes the corner that comes next by its distance along the rim."""
    order = np.argsort(np.append(starboard_m[1:], port_m[1:]), kind="stable")
    is_port = order >= len(starboard) - 1
    new = np.append(starboard[1:], port[1:])[order]
    return np.column_stack([starboard[(~is_port).cumsum() - ~is_port], port[is_port.cumsum() - is_port], new])
