"""A hull with some of its spaces open to the sea: lost buoyancy, for many cases and heels at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from loadmaster.hull.equilibrium import Floating, levels_holding, settle
from loadmaster.hull.solid import Immersion, Solid, attitudes
from loadmaster.model.tables import Array

FOUNDERING_TRIM_RAD = np.radians(25)
"""A trim beyond which she is taken to have foundered."""
LAST_STEP = 1e-4
"""The convergence limit, as in `equilibrium`. It leaves about 0.05 mm in GZ and in the heights of openings."""


class OpenSpace(NamedTuple):
    solid: Solid
    shares: Array
    """Its permeability in each case; zero where it is intact."""


class FloodedHull:
    """A hull less its flooded spaces. `cases` gives the case that each waterplane belongs to."""

    def __init__(self, hull: Solid, open_spaces: Sequence[OpenSpace], cases: np.ndarray) -> None:
        self.hull, self.open_spaces, self.cases, self.points = hull, open_spaces, cases, hull.points

    def only(self, which: np.ndarray) -> "FloodedHull":
        return FloodedHull(self.hull, self.open_spaces, self.cases[which])

    @property
    def volumes_m3(self) -> Array:
        """The buoyant volume that remains in each case."""
        return self.hull.volume_m3 - sum(
            (space.shares[self.cases] * space.solid.volume_m3 for space in self.open_spaces), np.zeros(len(self.cases))
        )

    def under(self, frames: Array, levels_m: Array) -> Immersion:
        sums = _about_the_origin(self.hull.under(frames, levels_m))
        for solid, shares in self.open_spaces:
            if len(open_ := np.flatnonzero(shares[self.cases])):
                sums[:, open_] -= shares[self.cases[open_]] * _about_the_origin(
                    solid.under(frames[open_], levels_m[open_])
                )
        volume, *_, area, _, _, uu, vv, uv = sums
        u, v = sums[5:7] / np.where(area > 1e-9, area, np.inf)
        centre = sums[1:4] / np.where(volume > 1e-9, volume, np.inf)
        inertia = np.column_stack([uu - area * u * u, vv - area * v * v, uv - area * u * v])
        return Immersion(volume, centre.T, np.zeros(len(volume)), area, np.column_stack([u, v]), inertia)


def _about_the_origin(wet: Immersion) -> Array:
    """The volume and waterplane integrals about the origin, which can be added and subtracted."""
    (u, v), area = wet.flotation_m.T, wet.area_m2
    seconds = wet.inertia_m4.T + area * np.array([u * u, v * v, u * v])
    return np.array([wet.volume_m3, *(wet.volume_m3 * wet.centre_m.T), area, area * u, area * v, *seconds])


def afloat(
    body: FloodedHull, volumes_m3: Array, centres_m: Array, heel_rad: Array, near: Floating
) -> tuple[Floating, np.ndarray]:
    """The floating position of each case, and whether it was solved."""
    found, unsettled = settle(
        body.points, lambda live, *at: body.only(live).under(*at), volumes_m3, centres_m, heel_rad, near, LAST_STEP
    )
    solved = np.abs(found.trim_rad) < FOUNDERING_TRIM_RAD
    solved[unsettled] = False
    return found, solved


def scan_trims(body: FloodedHull, volume_m3: float, centre_m: Array) -> Floating | float:
    """A first guess at the upright position of one case, found by trying every trim.

    If no trim holds her, it returns 1.0 if she founders by the stern, and −1.0 if by the head. It is slow but reliable,
    for when Newton's method has failed.
    """
    trims_rad = np.linspace(-FOUNDERING_TRIM_RAD, FOUNDERING_TRIM_RAD, 51)
    frames, body = attitudes(0.0, trims_rad), body.only(np.zeros(len(trims_rad), dtype=np.intp))
    heights_m = frames[:, 2] @ body.points.T
    low_m, high_m = heights_m.min(axis=1), heights_m.max(axis=1)
    for _ in range(16):
        wet = body.under(frames, level_m := (low_m + high_m) / 2)
        low_m, high_m = np.where(wet.volume_m3 < volume_m3, [level_m, high_m], [low_m, level_m])
    by_stern_m = wet.centre_m[:, 0] - frames[:, 0] @ centre_m  # B forward of G trims her by the stern
    level, direction = len(trims_rad) // 2, 1 if by_stern_m[len(trims_rad) // 2] > 0 else -1
    turned = np.flatnonzero(direction * by_stern_m[level::direction] <= 0)
    if not len(turned):
        return float(direction)
    at = level + direction * int(turned[0])
    flotation_m = np.append(wet.flotation_m[at], level_m[at]) @ frames[at]
    return Floating(np.zeros(1), trims_rad[at : at + 1], level_m[at : at + 1], flotation_m[None], np.zeros(1))


def liquid_in(solid: Solid, frames: Array, volume_m3: float) -> tuple[Array, Array]:
    """The centre of a liquid in a space, in the ship's axes, and the inertia of its surface, at each attitude."""
    volumes_m3 = np.full(len(frames), min(volume_m3, solid.volume_m3 * (1 - 1e-7)))
    wet = solid.under(frames, levels_holding(solid, frames, volumes_m3))
    return np.einsum("kij,ki->kj", frames, wet.centre_m), wet.inertia_m4[:, 1] * (volume_m3 < 0.999 * solid.volume_m3)
