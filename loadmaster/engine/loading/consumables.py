"""The free surface that her consumables will have at sea, however full they are now (IS Code B 3.1.4)."""

from collections.abc import Iterator, Sequence
from itertools import product

from loadmaster.model.figures import Loading, TankState
from loadmaster.model.shifting import GREATEST
from loadmaster.model.spaces import CONSUMABLES

OFF_CENTRE_M = 0.1


def slack_at_sea(loading: Loading) -> list[tuple[TankState, float]]:
    """The tanks to count as slack, each with the free-surface moment in t·m to add to what is already counted.

    For each kind of consumable, it is the tank or the port and starboard pair in use that has the greatest free
    surface. A tank is left out if that would add nothing to her GM's correction or to her shifting moments.
    """
    found = []
    for kind in CONSUMABLES:
        tanks = [state for state in loading.tanks if state.space.contents == kind]
        if not tanks:
            continue
        in_use = [group for group in _singles_and_pairs(tanks) if any(state.volume_m3 for state in group)]
        group = max(in_use, key=_rank, default=())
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


def _rank(group: tuple[TankState, ...]) -> tuple[float, float]:
    """A sort key: the greatest free surface. Of two equal groups, the one that is already slack is taken."""
    return round(sum(map(_greatest_tm, group)), 1), sum(state.item.fsm_tm for state in group)


def _greatest_tm(state: TankState) -> float:
    return (state.space.table.largest_shift_m4 or 0.0) * state.density_t_m3
