"""Cutting a body: into the part inside a space's bounds, and into plane sections."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadmaster.model.tables import Array

Outline = Sequence[tuple[float, float]]
Cap = Callable[[Array, Array], Array]
"""A way to close a cut with triangles: `halved` or `fan`."""


def fan(starts: Array, ends: Array) -> Array:
    """A fan of triangles that fills the outline made by these loose segments."""
    hub = np.broadcast_to((starts.mean(axis=0) + ends.mean(axis=0)) / 2, starts.shape)
    return np.stack([hub, starts, ends], axis=1)


def halved(starts: Array, ends: Array) -> Array:
    """Triangles that fill the outline made by these loose segments.

    Segments are joined end to end, and each run is halved again and again, so that a later plane cuts only a few of the
    triangles; it would cut half of a fan. Segments that fail to join cost more triangles, and no accuracy.
    """
    start_keys, end_keys = ((each.round(9) + 0.0).view("V24").ravel().tolist() for each in (starts, ends))
    unused: dict[bytes, list[int]] = {}
    for at, key in enumerate(start_keys):
        if key != end_keys[at]:
            unused.setdefault(key, []).append(at)
    parts = [np.empty((0, 3, 3))]
    for waiting in unused.values():
        while waiting:
            run = [waiting.pop()]
            while following := unused.get(end_keys[run[-1]]):
                run.append(following.pop())
            parts.append(np.concatenate([starts[run], ends[run[-1:]], starts[:1]])[_halvings(len(run))])
    return np.concatenate(parts)


def part_within(triangles: Array, aft_m: float, fore_m: float, section: Outline, cap: Cap = halved) -> Array:
    """The part of a closed body inside a prism along x."""
    return within_section(between(triangles, aft_m, fore_m, cap), section, cap)


def between(triangles: Array, aft_m: float, fore_m: float, cap: Cap = halved) -> Array:
    """The part of a closed body between two transverse planes."""
    return keep_below(keep_below(triangles, np.array([1.0, 0, 0]), fore_m, cap), np.array([-1.0, 0, 0]), -aft_m, cap)


def within_section(slab: Array, section: Outline, cap: Cap = halved) -> Array:
    """The part of a closed body inside a section in y and z, which need not be convex.

    The section is a fan of signed triangles, so the result may hold pieces that cancel. Its integrals are exact.
    """
    corners = np.array(section if signed_area(section) > 0 else section[::-1], dtype=np.float64)
    edges = np.roll(corners, -1, axis=0) - corners
    convex = (_cross(edges, np.roll(edges, -1, axis=0)) >= 0).all()
    pieces = [corners] if convex else [np.array([corners[0], one, other]) for one, other in pairwise(corners[1:])]
    parts = [np.empty((0, 3, 3))]
    for piece in pieces:
        area = signed_area(piece.tolist())
        part, piece = slab, piece if area > 0 else piece[::-1]
        for (y0, z0), (y1, z1) in pairwise([*piece, piece[0]]):
            part = keep_below(part, np.array([0, z1 - z0, y0 - y1]), (z1 - z0) * y0 + (y0 - y1) * z0, cap)
        if abs(area) > 1e-12:
            parts.append(part if area > 0 else part[:, ::-1])
    return np.concatenate(parts)


def keep_below(triangles: Array, normal: Array, level: float, cap: Cap = halved) -> Array:
    """The part of a closed body where normal · point < level, closed again across the cut."""
    if not normal.any():
        return triangles
    heights = (triangles.reshape(-1, 3) @ normal - level).reshape(-1, 3)
    heights[np.abs(heights) < 1e-11 * np.abs(normal).max()] = 0.0  # a face in the plane is wholly outside it
    first, second, third = (heights < 0).T
    kept = first & second & third
    whole: Array = triangles[kept]
    if not len(cut := np.flatnonzero((first | second | third) ^ kept)):
        return whole
    (a, b, c), p, q, lone_inside = _tips(triangles[cut], heights[cut])
    tips = np.concatenate([a, p, q], axis=1)[lone_inside]
    rests = np.concatenate([p, b, c, p, c, q], axis=1)[~lone_inside]
    lid = cap(np.where(lone_inside[:, None], q, p), np.where(lone_inside[:, None], p, q))
    return np.concatenate([whole, _with_area(np.concatenate([tips.reshape(-1, 3, 3), rests.reshape(-1, 3, 3), lid]))])


@lru_cache(maxsize=1024)
def _halvings(count: int) -> NDArray[np.intp]:
    """The corners of the triangles that fill a run of `count` segments. One more joins its ends to a common point."""
    corners, spans = [(count + 1, 0, count)], [(0, count)]
    for first, last in spans:
        if last - first > 1:
            corners.append((first, middle := (first + last) // 2, last))
            spans += (first, middle), (middle, last)
    return np.array(corners)


def _with_area(triangles: Array) -> Array:
    """The triangles without those whose corners lie in a line."""
    (ux, uy, uz), (vx, vy, vz) = (triangles[:, 1] - triangles[:, 0]).T, (triangles[:, 2] - triangles[:, 0]).T
    kept: Array = triangles[np.abs(uy * vz - uz * vy) + np.abs(uz * vx - ux * vz) + np.abs(ux * vy - uy * vx) > 1e-11]
    return kept


class Sections(NamedTuple):
    """The outlines of a body on parallel planes, as loose segments that run anticlockwise seen from the high side."""

    plane: NDArray[np.intp]
    start: Array
    end: Array


def sections(triangles: Array, normal: Array, levels: Array) -> Sections:
    """The sections of a body at `levels`, which must increase. A triangle is cut only by the planes that cross it."""
    heights = triangles @ normal
    first = np.searchsorted(levels, heights.min(axis=1), side="right")
    counts = np.searchsorted(levels, heights.max(axis=1), side="right") - first
    face = np.repeat(np.arange(len(triangles)), counts)
    plane = first[face] + np.arange(len(face)) - (counts.cumsum() - counts)[face]
    _, p, q, lone_inside = _tips(triangles[face], heights[face] - levels[plane, None])
    return Sections(plane, np.where(lone_inside[:, None], q, p), np.where(lone_inside[:, None], p, q))


def sectional_areas_m2(triangles: Array, stations_m: Array, drafts_m: Array) -> Array:
    """The sectional area, ∮ y dz, up to each draft; a row for each station."""
    plane, start, end = sections(triangles, np.array([1.0, 0, 0]), stations_m)
    (y0, z0), (y1, z1) = start.T[1:], end.T[1:]
    slope = (y1 - y0) / np.where(np.abs(z1 - z0) > 1e-12, z1 - z0, np.inf)
    areas = []
    for draft_m in drafts_m:
        low, high = np.minimum(z0, draft_m), np.minimum(z1, draft_m)
        areas.append(np.bincount(plane, (high - low) * (y0 + slope * ((low + high) / 2 - z0)), len(stations_m)))
    return np.maximum(np.array(areas, dtype=np.float64).T, 0.0)


def extents_m(cuts: Sections, axis: int, count: int) -> tuple[Array, Array]:
    """How far each section reaches along an axis; infinite the wrong way round where there is none."""
    low, high = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(low, cuts.plane, cuts.start[:, axis])
    np.maximum.at(high, cuts.plane, cuts.start[:, axis])
    return low, high


def signed_area(outline: Outline) -> float:
    """The area of an outline, positive if it runs anticlockwise."""
    return sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise([*outline, outline[0]])) / 2


def crosses_itself(outline: Outline) -> bool:
    start = np.array(outline, dtype=np.float64)
    edge = np.roll(start, -1, axis=0) - start
    offset = start[None] - start[:, None]
    straddles = _cross(edge[:, None], offset) * _cross(edge[:, None], offset + edge[None]) < -1e-12
    return bool((straddles & straddles.T).any())


def _cross(one: Array, other: Array) -> Array:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def _tips(triangles: Array, heights: Array) -> tuple[Array, Array, Array, NDArray[np.bool_]]:
    """Cut triangles turned so that the corner alone on its side comes first; the cuts on its two edges; its side."""
    inside = heights < 0
    lone_inside = inside.sum(axis=1) == 1
    order = ((inside == lone_inside[:, None]).argmax(axis=1) + np.arange(3)[:, None]) % 3
    rows = np.arange(len(triangles))
    corners, (ha, hb, hc) = triangles[rows, order], heights[rows, order][..., None]
    a, b, c = corners
    return corners, a + (b - a) * ha / (ha - hb), a + (c - a) * ha / (ha - hc), lone_inside
