"""Which free surface each tank counts, and the shifting moments of those that have them."""

from collections.abc import Iterable, Iterator

import numpy as np

from loadmaster.model.condition import TankFill
from loadmaster.model.figures import TankState
from loadmaster.model.shifting import GREATEST, Shift
from loadmaster.model.spaces import Tank
from loadmaster.model.tables import ROUNDING, Array

NOMINALLY_FULL = 0.98
"""From this share of its capacity a tank's free surface may be ignored, unless it holds cargo (IS Code B 3.1.2)."""


def is_slack(tank: Tank, volume_m3: float) -> bool:
    return 0 < volume_m3 / tank.capacity_m3 < NOMINALLY_FULL - ROUNDING


def counted_m3(tank: Tank, volume_m3: float, fill: TankFill | None) -> float:
    """The filling whose free surface is counted: 0 for none, or `GREATEST`."""
    # Cargo and consumables count a free surface even when full, so a tank that might hold either counts its greatest.
    if tank.always_max or (fill and fill.free_surface == "max") or (volume_m3 > 0 and tank.contents_guessed):
        return GREATEST
    if volume_m3 <= 0 or is_slack(tank, volume_m3):
        return volume_m3
    return NOMINALLY_FULL * tank.capacity_m3 if tank.contents == "cargo" else 0.0


def inertia_m4(tank: Tank, surface_m3: float) -> float:
    if surface_m3 == GREATEST:
        return tank.table.largest_shift_m4 or 0.0
    return tank.table.at(surface_m3).shift_m4 if surface_m3 > 0 else 0.0


def shifting_moments_m4(tanks: Iterable[TankState]) -> Iterator[tuple[TankState, Array]]:
    """Each tank that is corrected by shifting moments, with its moment at each of their angles."""
    for state in tanks:
        table = state.space.shifting
        if table and state.surface_m3 > 0 and (moments_m4 := table.at(state.surface_m3)) is not None:
            yield state, moments_m4


def shift_of(tanks: Iterable[TankState]) -> Shift | None:
    """The sum of these tanks' shifting moments. None if none has any."""
    if not (found := list(shifting_moments_m4(tanks))):
        return None
    states, moments_m4 = zip(*found, strict=True)
    moments_tm = np.dot([state.density_t_m3 for state in states], moments_m4)
    fsm_tm = sum(state.density_t_m3 * inertia_m4(state.space, state.surface_m3) for state in states)
    return Shift(states[0].space.shifting.angles_deg, tuple(moments_tm.tolist()), fsm_tm)
