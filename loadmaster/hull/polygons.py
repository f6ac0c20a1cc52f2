"""Dividing the polygons of a mesh into triangles."""

import numpy as np

from loadmaster.model.tables import Array


def triangulated(polygons: Array) -> Array:
    """The triangles of some polygons that all have the same number of corners. They need not be convex."""
    hubs = np.broadcast_to(polygons[:, :1], polygons[:, 2:].shape)
    fans = np.stack([hubs, polygons[:, 1:-1], polygons[:, 2:]], axis=2)
    areas = np.cross(fans[:, :, 1] - hubs, fans[:, :, 2] - hubs)
    normals = areas.sum(axis=1)
    folded = np.einsum("ijk,ik->ij", areas, normals).min(axis=1) < -1e-9 * (normals**2).sum(axis=1)
    for at in np.flatnonzero(folded):
        fans[at] = _ears(polygons[at], normals[at])
    return fans.reshape(-1, 3, 3)


def _ears(corners: Array, normal: Array) -> Array:
    """Cuts off one convex corner after another, each with no other corner in its triangle.

    A polygon that crosses itself may have none. Any corner is then cut off, which keeps the signed area.
    """
    axis = int(np.abs(normal).argmax())
    flat = corners[:, [(axis + 1) % 3, (axis + 2) % 3]] * (1.0, np.sign(normal[axis]))
    left, triangles, at, tries = list(range(len(corners))), [], 0, 0
    while len(left) > 2:
        ear = [left[(at + step) % len(left)] for step in (-1, 0, 1)]
        if tries >= len(left) or _is_ear(flat[ear], flat[left]):
            triangles.append(ear)
            left.remove(ear[1])
            tries = tries if tries > len(left) else 0
        else:
            at, tries = at + 1, tries + 1
    return corners.take(triangles, axis=0)


def _is_ear(triangle: Array, corners: Array) -> bool:
    """Whether a triangle runs anticlockwise and holds none of the other corners."""
    sides = triangle[[1, 2, 0]] - triangle
    if sides[0, 0] * sides[1, 1] <= sides[0, 1] * sides[1, 0]:
        return False
    offsets = corners[:, None] - triangle
    inside = sides[:, 0] * offsets[..., 1] >= sides[:, 1] * offsets[..., 0]
    return not (inside & offsets.any(axis=2)).all(axis=1).any()
