"""The stow of all her containers. Only the bays that have changed since the last time are calculated."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from loadmaster.engine.containers.bays import stow_bays
from loadmaster.model.container_stow import BayStow, ContainerTotals, Stow
from loadmaster.model.containers.container import Container
from loadmaster.model.identity import Same
from loadmaster.model.ship import Ship


def stow_containers(ship: Ship, containers: Sequence[Container]) -> Stow:
    return _stow(ship, Same([containers]))


@lru_cache(maxsize=8)
def _stow(ship: Ship, same: Same[Sequence[Container]]) -> Stow:
    (containers,) = same.objects
    group_of = {f"{bay:03}": group for bay, group in ship.slots.group_of.items()} if ship.slots else {}
    groups: defaultdict[tuple[int, ...], list[Container]] = defaultdict(list)
    for box in containers:
        groups[group_of.get(box.cell[:3], ())].append(box)
    bays = {group: _bays(ship, Same(groups[group])) for group in sorted(groups)}
    weights, items = zip(*(line for bay in bays.values() for line in bay.lines), strict=True)
    unplaced, mass_t = tuple(box for bay in bays.values() for box in bay.unplaced), sum(each.mass_t for each in items)
    lcg_m, tcg_m, vcg_m = (
        None if unplaced else sum(each.mass_t * each[at] for each in items) / mass_t for at in (2, 3, 4)
    )
    totals = ContainerTotals(len(containers), sum(bay.teu for bay in bays.values()), mass_t, lcg_m, tcg_m, vcg_m)
    return Stow(bays, totals, weights, items, unplaced, tuple(each for bay in bays.values() for each in bay.faults))


@lru_cache(maxsize=256)
def _bays(ship: Ship, same: Same[Container]) -> BayStow:
    return stow_bays(ship, same.objects)


def forget() -> None:
    """Empties the caches, so that a benchmark can time the whole calculation."""
    _stow.cache_clear()
    _bays.cache_clear()
