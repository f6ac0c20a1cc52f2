"""The floating position of a body, by Newton's method on many cases at once. Failing to converge is an error."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from loadmaster.hull.solid import Immersion, Solid, attitudes
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.tables import Array

LAST_STEP = 1e-5
"""The convergence limit, as a share of the body's length. The last step is applied, so the error is of its square."""
MAX_STEPS = 80


class NotAfloatError(LoadmasterError):
    def __init__(self, case: int, heel_deg: float) -> None:
        super().__init__(f"No floating position was found at {heel_deg:.0f}° of heel.")
        self.case = case


class Floating(NamedTuple):
    """Floating positions, with one entry in each array for each case."""

    heel_rad: Array
    trim_rad: Array
    level_m: Array
    flotation_m: Array
    """The centre of the waterplane, in the ship's axes."""
    kn_m: Array

    def heights_m(self, points_m: Array) -> Array:
        """The height of each point above the water; a row for each case."""
        heights: Array = attitudes(self.heel_rad, self.trim_rad)[:, 2] @ points_m.T - self.level_m[:, None]
        return heights

    def cases(self, which: np.ndarray) -> "Floating":
        return Floating(*(values[which] for values in self))


def heeled(hull: Solid, volumes_m3: Array, centres_m: Array, heel_rad: Array, near: Floating) -> Floating:
    """The floating positions of an intact hull at these heels. Raises `NotAfloatError` if one does not converge."""
    found, unsettled = settle(hull.points, lambda _, *plane: hull.under(*plane), volumes_m3, centres_m, heel_rad, near)
    if len(unsettled):
        raise NotAfloatError(int(unsettled[0]), float(np.degrees(heel_rad[unsettled[0]])))
    return found


def settle(
    points_m: Array,
    under: Callable[[np.ndarray, Array, Array], Immersion],
    volumes_m3: Array,
    centres_m: Array,
    heel_rad: Array,
    near: Floating,
    last_step: float = LAST_STEP,
) -> tuple[Floating, np.ndarray]:
    """The floating position of each case at its heel, and the indices of the cases that did not converge.

    Each is free to sink and trim until B lies in the same transverse plane as its G. The figures of a case that did not
    converge are meaningless. `under` is told which cases it is given.

    It starts from `near` turned about its centre of flotation, which keeps the volume to first order.
    """
    length_m, breadth_m, _ = np.ptp(points_m, axis=0)
    trim_rad, flotation_m, kn_m = near.trim_rad.copy(), near.flotation_m.copy(), np.zeros(len(volumes_m3))
    level_m = np.einsum("ij,ij->i", attitudes(heel_rad, trim_rad)[:, 2], flotation_m)
    active = np.arange(len(volumes_m3))
    for step in range(MAX_STEPS):
        frames, wanted_m3 = attitudes(heel_rad[active], trim_rad[active]), volumes_m3[active]
        wet = under(active, frames, level_m[active])
        (fu, fv), (bu, bv, bh) = wet.flotation_m.T, wet.centre_m.T
        gu, _, gh = np.einsum("kij,kj->ik", frames, centres_m[active])
        short_m3 = wanted_m3 - wet.volume_m3
        rise_m = short_m3 / np.maximum(wet.area_m2, 1e-3 * length_m * breadth_m)
        # The moment about G once the missing layer is added, over the stiffness in trim, I − V × BG.
        stiffness = np.maximum(wet.inertia_m4[:, 0] + wet.volume_m3 * (bh - gh), 1e-2 * wanted_m3 * length_m)
        turn_rad = (wet.volume_m3 * (bu - gu) + short_m3 * (fu - gu)) / stiffness
        kn_m[active] = (wet.volume_m3 * bv + short_m3 * fv - wet.inertia_m4[:, 2] * turn_rad) / wanted_m3
        settled = np.maximum(np.abs(rise_m) / length_m, np.abs(turn_rad) / 2) < last_step

        damping = 0.5 ** (step // 10)  # shorter steps settle a case that hops across a corner of the hull
        rise_m, turn_rad = (
            np.clip(rise_m, -0.1 * breadth_m * damping, 0.1 * breadth_m * damping),
            np.clip(turn_rad, -0.03 * damping, 0.03 * damping),
        )
        flotation_m[active] = np.einsum("kij,ik->kj", frames, np.array([fu, fv, level_m[active] + rise_m]))
        trim_rad[active] += turn_rad
        level_m[active] = np.einsum(
            "ij,ij->i", attitudes(heel_rad[active], trim_rad[active])[:, 2], flotation_m[active]
        )
        active = active[~settled]
        if not len(active):
            break
    return Floating(heel_rad, trim_rad, level_m, flotation_m, kn_m), active


def levels_holding(solid: Solid, frames: Array, volumes_m3: Array) -> Array:
    """The levels under which the body has these volumes, at one attitude or one each. Newton's method in a bracket."""
    heights_m, zeros = frames[:, 2] @ solid.points.T, np.zeros(len(volumes_m3))
    low, high, frames = (
        zeros + heights_m.min(axis=1),
        zeros + heights_m.max(axis=1),
        np.broadcast_to(frames, (len(zeros), 3, 3)),
    )
    level_m: Array = low + (high - low) * volumes_m3 / solid.volume_m3
    active = np.arange(len(volumes_m3))
    for _ in range(MAX_STEPS):
        wet = solid.under(frames[active], level_m[active])
        short_m3 = volumes_m3[active] - wet.volume_m3
        moving = np.abs(short_m3) > 1e-8 * solid.volume_m3
        if not moving.any():
            return level_m
        low, high = (
            np.where(short_m3 > 0, level_m[active], low)[moving],
            np.where(short_m3 > 0, high, level_m[active])[moving],
        )
        newton_m = (level_m[active] + short_m3 / np.maximum(wet.area_m2, 1e-12))[moving]
        active = active[moving]
        level_m[active] = np.where((low < newton_m) & (newton_m < high), newton_m, (low + high) / 2)
    raise LoadmasterError("No level was found for this volume. Check the shape of the space.")
