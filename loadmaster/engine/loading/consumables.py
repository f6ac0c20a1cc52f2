"""The free surface that her consumables will have at sea, however full they are now (IS Code B 3.1.4)."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product

import numpy as np

from loadmaster.model.figures import Loading, TankState
from loadmaster.model.shifting import GREATEST
from loadmaster.model.spaces import CONSUMABLES

OFF_CENTRE_M = 0.1
SHIFT_DEG = 30.0
"""The heel at which shifting moments are compared. The criteria for GZ centre on it."""


Slack = list[tuple[TankState, float]]
"""Tanks to count as slack, each with the free-surface moment in t·m to add to what is already counted."""


def slack_at_sea(loading: Loading) -> list[Slack]:
    """The choices of slack tanks that are worst for GM and, if her shifting moments make it another, for GZ."""
    found = [_worst(loading, _greatest_tm)]
    if (
        any(state.space.shifting for state in loading.tanks)
        and (for_gz := _worst(loading, _greatest_shift_tm)) != found[0]
    ):
        found.append(for_gz)
    return [slack for slack in found if slack]


def _worst(loading: Loading, effect_tm: Callable[[TankState], float]) -> Slack:
    """For each kind of consumable, the tank or the port and starboard pair in use that has the greatest effect.

    A tank is left out if that would add nothing to her GM's correction or to her shifting moments.
    """

    def rank(group: tuple[TankState, ...]) -> tuple[float, float]:
        """Of two equal groups, the one that is already slack is taken."""
        return round(sum(map(effect_tm, group)), 1), sum(state.item.fsm_tm for state in group)

    found = []
    for kind in CONSUMABLES:
        tanks = [state for state in loading.tanks if state.space.contents == kind]
        if not tanks:
            continue
        in_use = [group for group in _singles_and_pairs(tanks) if any(state.volume_m3 for state in group)]
        group = max(in_use, key=rank, default=())
        for state in (state for state in group if state.surface_m3 != GREATEST):
            if (more_tm := _greatest_tm(state) - state.item.fsm_tm) > 1e-6 or state.space.shifting:
                found.append((state, more_tm))
    return found


def _singles_and_pairs(tanks: Sequence[TankState]) -> Iterator[tuple[TankState, ...]]:
    """Each tank alone, then each pair that lies abreast on opposite sides. The two need not be alike."""
    yield from ((state,) for state in tanks)
    if not tanks[1:]:
        return
    port, starboard = (
        [state for state in tanks if side * state.space.table.levels[-1].tcg_m > OFF_CENTRE_M] for side in (-1, 1)
    )
    for one, other in product(port, starboard):
        if min(one.space.fore_m, other.space.fore_m) > max(one.space.aft_m, other.space.aft_m) + 0.1:
            yield one, other


def _greatest_tm(state: TankState) -> float:
    return (state.space.table.largest_shift_m4 or 0.0) * state.density_t_m3


def _greatest_shift_tm(state: TankState) -> float:
    """The greatest heeling moment of its liquid at `SHIFT_DEG`."""
    table = state.space.shifting
    if table is None or (moments_m4 := table.at(GREATEST)) is None:
        return _greatest_tm(state) * math.sin(math.radians(SHIFT_DEG))
    return float(np.interp(SHIFT_DEG, table.angles_deg, moments_m4)) * state.density_t_m3
