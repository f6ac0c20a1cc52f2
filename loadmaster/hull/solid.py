"""A closed body of triangles, and what lies under any number of waterplanes at once.

The body is the sum of the signed tetrahedra between a fixed point and its triangles. Those of whole triangles are
calculated in advance, so a waterplane costs arithmetic only on those that it cuts. Waterplanes of like heel are taken
together, and the triangles that are wet or dry under them all are set aside at once.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from loadmaster.model.tables import Array

Faces = NDArray[np.intp]

BATCH = 64
"""The waterplanes in one pass. It is the number of bits in a word: each point has a bit for each waterplane."""

PIECE = 512
"""The points whose heights are calculated at once: few enough to stay in the processor's cache."""

WATERPLANE_OFFSET_M = 3.7e-11
"""Every waterplane is lowered this much, so that one lying in a flat face has all that face's corners on one side."""

# On Linux, the C library returns each pass's arrays to the system and fetches them again, which trebles the time.
# It stops doing so once it has seen one large block freed.
np.empty(3_000_000)

# A triangle's corners under water make a three-bit code. A cut triangle has one corner alone on its side.
_LONE_CORNER = np.array([0, 0, 1, 2, 2, 1, 0, 0])
_LONE_IS_WET = np.array([0.0, 1.0, 1.0, -1.0, 1.0, -1.0, -1.0, 0.0])


def attitudes(heel_rad: ArrayLike, trim_rad: ArrayLike) -> Array:
    """A rotation matrix for each heel to starboard and trim by the stern.

    Its rows are the true forward, starboard and up in the ship's axes.
    """
    heel, trim = np.broadcast_arrays(np.atleast_1d(heel_rad), np.atleast_1d(trim_rad))
    sin_h, cos_h, sin_t, cos_t = np.sin(heel), np.cos(heel), np.sin(trim), np.cos(trim)
    rows = [[cos_t, sin_t * sin_h, -sin_t * cos_h], [0 * cos_h, cos_h, sin_h], [sin_t, -cos_t * sin_h, cos_t * cos_h]]
    return np.array(rows, dtype=np.float64).transpose(2, 0, 1)


class Immersion(NamedTuple):
    """The immersed volume and the waterplane, with one entry in each array for each waterplane.

    Positions are along the waterplane's own forward, starboard and up, from the ship's origin.
    """

    volume_m3: Array
    centre_m: Array
    wetted_m2: Array
    area_m2: Array
    """The waterplane area."""
    flotation_m: Array
    """Its centre, forward and to starboard."""
    inertia_m4: Array
    """About that centre: for trim, for heel, and their product."""


class Solid:
    """A closed body, whose triangles run anticlockwise seen from outside.

    Overlapping pieces of opposite sense cancel.
    """

    def __init__(self, points: Array, faces: Faces) -> None:
        self.points, self.faces = points, faces
        self._pivot = (points.min(axis=0) + points.max(axis=0)) / 2
        self._with_ones = np.column_stack([points - self._pivot, np.ones(len(points))])
        a, b, c = (self._with_ones[faces[:, corner], :3] for corner in range(3))
        volumes = np.einsum("ij,ij->i", a, np.cross(b, c)) / 6
        areas = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
        self._sums = np.vstack([volumes, volumes * (a + b + c).T / 4, areas])
        self._corners = np.ascontiguousarray(faces.T)
        self._turned = np.stack([np.roll(faces, -step, axis=1).ravel() for step in range(3)])

    @classmethod
    def of_triangles(cls, triangles: Array) -> "Solid":
        return cls(triangles.reshape(-1, 3), np.arange(3 * len(triangles)).reshape(-1, 3))

    @classmethod
    def welded(cls, triangles: Array) -> "Solid":
        """A solid with shared corners merged and degenerate triangles dropped, for one that is cut very often."""
        corners = np.ascontiguousarray(triangles.reshape(-1, 3).round(9) + 0.0)
        _, first, faces = np.unique(corners.view("V24").ravel(), return_index=True, return_inverse=True)
        faces = faces.reshape(-1, 3)
        return cls(corners[first], faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)])

    @cached_property
    def triangles(self) -> Array:
        return self.points[self.faces]

    @property
    def volume_m3(self) -> float:
        return float(self._sums[0].sum())

    def under(self, frames: Array, levels_m: Array) -> Immersion:
        """What lies under each waterplane.

        `frames` come from `attitudes`; each level is the water's height above the ship's origin, along its up.
        """
        frames = np.broadcast_to(frames, (len(levels_m), 3, 3))
        pivot_m = frames @ self._pivot
        levels_m = levels_m - pivot_m[:, 2]
        order, sums = np.argsort(frames[:, 1, 2], kind="stable"), np.empty((11, len(levels_m)))
        for batch in np.array_split(order, -(-len(order) // BATCH)):
            sums[:, batch] = self._integrals(frames[batch], levels_m[batch])
        volume, along, across, up, wetted, area, first_u, first_v, uu, vv, uv = sums
        # The waterplane closes the body, and adds the cone between itself and the pivot.
        volume = volume + area * levels_m / 3
        moments = np.column_stack([along, across, up]) + (levels_m / 4)[:, None] * np.column_stack(
            [first_u, first_v, area * levels_m]
        )
        centre = moments / np.where(volume > 1e-12, volume, np.inf)[:, None]
        u, v = np.array([first_u, first_v]) / np.where(area > 1e-12, area, np.inf)
        inertia = np.column_stack([uu - area * u * u, vv - area * v * v, uv - area * u * v])
        return Immersion(volume, centre + pivot_m, wetted, area, np.column_stack([u, v]) + pivot_m[:, :2], inertia)

    def _integrals(self, frames: Array, levels_m: Array) -> Array:
        count = len(levels_m)
        planes = np.zeros((4, BATCH))
        planes[:3, :count], planes[3, :count] = frames[:, 2].T, WATERPLANE_OFFSET_M - levels_m
        pieces = (self._with_ones[at : at + PIECE] for at in range(0, len(self.points), PIECE))
        wet = np.concatenate([np.packbits(piece @ planes < 0) for piece in pieces]).view(np.uint64)
        first, second, third = wet.take(self._corners)
        always_wet = (first & second & third) == np.packbits(np.arange(BATCH) < count).view(np.uint64)
        near = np.flatnonzero(((first | second | third) != 0) ^ always_wet)
        words = np.array([first.take(near), second.take(near), third.take(near)])
        first, second, third = np.unpackbits(words.view(np.uint8)).reshape(3, -1, BATCH)
        wet_corners = first + second + third
        # A triangle with two corners wet is counted whole, and its dry tip is taken off below.
        whole = (self._sums @ always_wet)[:, None] + self._sums[:, near] @ (wet_corners[:, :count] >> 1)

        cut = np.flatnonzero(wet_corners - np.uint8(1) < 2)
        face, plane = near.take(cut // BATCH), cut % BATCH
        code = first.take(cut) + 2 * second.take(cut) + 4 * third.take(cut)
        sign = _LONE_IS_WET.take(code)
        used = np.zeros(len(self.points), dtype=np.bool_)
        used[self._corners[:, near]] = True
        local = self._with_ones[used]
        u, v, h = local[:, :3] @ frames[:, 0].T, local[:, :3] @ frames[:, 1].T, local @ planes[:, :count]
        at = (used.cumsum() - 1).take(self._turned.take(3 * face + _LONE_CORNER.take(code), axis=1)) * count + plane
        (ua, ub, uc), (va, vb, vc), (ha, hb, hc) = u.take(at), v.take(at), h.take(at)
        s, t = ha / (ha - hb), ha / (ha - hc)
        up, vp, uq, vq = ua + s * (ub - ua), va + s * (vb - va), ua + t * (uc - ua), va + t * (vc - va)
        share = sign * s * t
        tip = share * self._sums[0].take(face)
        fan = sign * (uq * vp - up * vq)
        su, sv = up + uq, vp + vq
        terms = (
            *(tip, tip * (ua + su), tip * (va + sv), tip * ha, share * self._sums[4].take(face)),
            *(fan, fan * su, fan * sv, fan * (su * su - up * uq), fan * (sv * sv - vp * vq)),
            fan * (su * sv + up * vp + uq * vq),
        )
        sums: Array = np.array([np.bincount(plane, term, count) for term in terms], dtype=np.float64)
        sums[3] += 3 * levels_m * sums[0]
        sums /= np.array([1, 4, 4, 4, 1, 2, 6, 6, 12, 12, 24])[:, None]
        sums[0] += whole[0]
        sums[1:4] += np.einsum("kij,jk->ik", frames, whole[1:4])
        sums[4] += whole[4]
        return sums
