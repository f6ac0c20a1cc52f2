"""From the loose triangles of a mesh to a closed body that faces outwards, or the reason why there is none."""

from collections.abc import Callable
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray

from loadmaster.hull.solid import Faces, Solid
from loadmaster.model.errors import EntryError
from loadmaster.model.tables import Array

GRID = 2**20
"""Corners are merged if they are nearer than the body's length over this: a seventh of a millimetre in 150 m."""
MAX_BODIES = 50
MAX_COVERS = 100

Rim = NDArray[np.intp]
"""The edges around a hole, in no order. Each is the indexes of its two ends."""


def closed_solid(triangles: Array, cover: Callable[[Array, Rim], Faces | None] = lambda *_: None) -> Solid:
    """The closed, outward-facing solid of these triangles. Raises `EntryError` if they do not make one.

    `cover` is given the corners and the rim of each hole, and returns the faces that close it, or None.
    """
    points, faces = _weld(triangles)
    rims = _holes(points, faces)
    covers = [cover(points, rim) for rim in rims[:MAX_COVERS]]
    if left := [rim for rim, closing in zip_longest(rims, covers) if closing is None]:
        places = "; ".join(extent_words(points[rim.ravel()]) for rim in left[:3])
        count = "a hole" if len(left) == 1 else f"{len(left)} holes, the largest"
        raise EntryError("", f"the mesh is not watertight. It has {count} at {places}.")
    faces = np.concatenate([faces, *(closing for closing in covers if closing is not None)])
    if not _turns_agree(faces):
        faces = _turned_alike(faces)
    body = _components(len(points), faces[:, :2].ravel(), faces[:, 1:].ravel())[faces[:, 0]]
    a, b, c = (points - points.mean(axis=0))[faces].transpose(1, 0, 2)
    inside_out = np.bincount(body, np.einsum("ij,ij->i", a, np.cross(b, c)))[body] < 0
    faces = np.where(inside_out[:, None], faces[:, ::-1], faces)
    _require_no_overlap([points[faces[body == label]] for label in np.unique(body)[: MAX_BODIES + 1]])
    return Solid(points, faces)


def extent_words(points: Array) -> str:
    """The extent of some points in x, y and z, as text."""
    ranges = zip("xyz", points.min(axis=0), points.max(axis=0), strict=True)
    return ", ".join(f"{axis} {low:z.2f} to {high:z.2f}" for axis, low, high in ranges)


def _weld(triangles: Array) -> tuple[Array, Faces]:
    """Merges close corners. It runs twice, on grids half a step apart, so that no pair is split by a grid line."""
    points = triangles.reshape(-1, 3)
    index, low, step = np.arange(len(points)), points.min(axis=0), max(np.ptp(points, axis=0).max(), 1e-9) / GRID
    for shift in (0.25, 0.75):
        cells = ((points - low) / step + shift).astype(np.int64)
        _, first, merged = np.unique(cells @ [2**42, 2**21, 1], return_index=True, return_inverse=True)
        points, index = points[first], merged[index]
    faces = index.reshape(-1, 3)
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    # A triangle given twice counts once; given once each way, it is a fin with no thickness.
    ordered = np.sort(faces, axis=1)
    order = np.lexsort(ordered.T)
    starts = np.flatnonzero(np.diff(ordered[order], axis=0, prepend=-1).any(axis=1))
    turns = np.where((faces < np.roll(faces, -1, axis=1)).sum(axis=1) == 2, 1, -1)[order]
    net = np.add.reduceat(turns, starts) if len(starts) else starts
    kept = ordered[order][starts][net != 0]
    if len(kept) < 4:
        raise EntryError("", "has too few triangles to enclose a volume.")
    return points, np.where(net[net != 0, None] > 0, kept, kept[:, ::-1])


def _edges(faces: Faces) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.intp]]:
    """Each triangle's three edges: where they start, where they end, and a number that the same edge shares."""
    start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    keys = np.minimum(start, end).astype(np.int64) << 32 | np.maximum(start, end)
    return start, end, np.unique(keys, return_inverse=True)[1]


def _holes(points: Array, faces: Faces) -> list[Rim]:
    """The holes, largest first. A rim along one line is only a corner on another triangle's edge, and is none."""
    start, end, edge = _edges(faces)
    rim = np.bincount(edge)[edge] % 2 == 1
    start, end = start[rim], end[rim]
    hole = _components(len(points), start, end)[start]
    areas = np.bincount(
        hole, np.linalg.norm(np.cross(points[start] - points[hole], points[end] - points[hole]), axis=1)
    )
    lengths = np.bincount(hole, np.linalg.norm(points[end] - points[start], axis=1))
    holes = np.flatnonzero(areas > lengths * 4 * np.ptp(points, axis=0).max() / GRID)
    order = np.argsort(hole, kind="stable")
    edges, holes = np.column_stack([start, end])[order], holes[np.argsort(-areas[holes])]
    firsts, lasts = np.searchsorted(hole[order], [holes, holes + 1])
    return [edges[first:last] for first, last in zip(firsts, lasts, strict=True)]


def _turns_agree(faces: Faces) -> bool:
    """Whether all neighbours face the same way: they then run along their shared edge in opposite directions."""
    start, end, edge = _edges(faces)
    return not np.bincount(edge, np.where(start < end, 1, -1))[np.bincount(edge) % 2 == 0].any()


def _turned_alike(faces: Faces) -> Faces:
    """The faces, all facing the same way.

    Each triangle and its reverse are joined to the neighbours they agree with; one of the two families is kept.
    """
    start, _, edge = _edges(faces)
    paired = np.flatnonzero(np.bincount(edge)[edge] == 2)
    one, other = paired[np.argsort(edge[paired], kind="stable")].reshape(-1, 2).T
    count, clash = len(faces), (start[one] == start[other]).astype(np.intp)
    links = (
        np.append(one // 3, one // 3 + count),
        np.append(other // 3 + count * clash, other // 3 + count * (1 - clash)),
    )
    family = _components(2 * count, *links)
    faces = np.where((family[count:] < family[:count])[:, None], faces[:, ::-1], faces)
    if not _turns_agree(faces):
        raise EntryError("", "the mesh has no clear inside: it may contain inner faces. Export only the outer skin.")
    return faces


def _components(count: int, one: NDArray[np.intp], other: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each node, the lowest that it is linked to by any path."""
    label = np.arange(count)
    while (apart := label[one] != label[other]).any():
        ends = label[one[apart]], label[other[apart]]
        np.minimum.at(label, np.maximum(*ends), np.minimum(*ends))
        while (label[label] != label).any():
            label = label[label]
    return label


def _require_no_overlap(bodies: list[Array]) -> None:
    """Raises `EntryError` if two bodies overlap.

    Their shared buoyancy would be counted twice. Points just inside each are tried in the others.
    """
    if len(bodies) > MAX_BODIES:
        raise EntryError("", f"the mesh has more than {MAX_BODIES} separate bodies. Join them into one hull.")
    for body in bodies if len(bodies) > 1 else ():
        sample = body[:: max(len(body) // 40, 1)]
        normals = np.cross(sample[:, 1] - sample[:, 0], sample[:, 2] - sample[:, 0])
        probes = sample.mean(axis=1) - 0.005 * normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-12)
        for other in (other for other in bodies if other is not body):
            near = ((probes > other.min(axis=(0, 1))) & (probes < other.max(axis=(0, 1)))).all(axis=1)
            for x_m, y_m, z_m in (probe for probe in probes[near] if _winding(other - probe) > 0.5):
                raise EntryError(
                    "",
                    f"two bodies of the mesh overlap near x {x_m:.2f}, y {y_m:.2f}, z {z_m:.2f}. Join them into one.",
                )


def _winding(triangles: Array) -> float:
    """1 if the origin is inside and 0 if outside, from the solid angles (Van Oosterom and Strackee)."""
    a, b, c = (triangles / np.linalg.norm(triangles, axis=2, keepdims=True).clip(1e-12)).transpose(1, 0, 2)
    return float(
        np.arctan2((a * np.cross(b, c)).sum(axis=1), 1 + (a * b + b * c + c * a).sum(axis=1)).sum() / (2 * np.pi)
    )
