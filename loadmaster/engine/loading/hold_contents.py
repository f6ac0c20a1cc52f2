"""All that is in each hold: its bulk cargo, its parcels, and the weights whose position is inside it."""

from typing import NamedTuple

from loadmaster.engine.loading.cargo import STOWED
from loadmaster.engine.loading.parcels import surface_m
from loadmaster.model.condition import Weight
from loadmaster.model.container_stow import BayWeight
from loadmaster.model.figures import HoldState, Loading, StowedParcel
from loadmaster.model.item import Item
from loadmaster.model.ship import Ship

OUTSIDE_M = 1.0
"""How far the ends of a weight may reach beyond a hold that it is in."""


class HoldContents(NamedTuple):
    state: HoldState
    indexes: tuple[int, ...]
    """Those in `Loading.weights` of its weights and parcels."""
    items: tuple[Item, ...]
    """Its bulk cargo, and then each of those."""
    free_m3: float
    has_unmeasured: bool
    """Whether a weight in it has no size, so that less than `free_m3` is left."""

    @property
    def mass_t(self) -> float:
        return sum(item.mass_t for item in self.items)


def hold_of(ship: Ship, weight: Weight, item: Item) -> str | None:
    """The id of the hold that a parcel or a weight of cargo is in, if any."""
    if isinstance(weight, StowedParcel):
        return weight.hold
    if (
        (weight.kind or "cargo") not in STOWED
        or isinstance(weight, BayWeight)
        or weight.jib_head_m
        or weight.missing
        or item.vcg_m >= ship.particulars.depth_m
    ):
        return None
    for hold in (each for each in ship.holds.values() if each.calibration):
        along = hold.aft_m - OUTSIDE_M <= item.aft_m and item.fore_m <= hold.fore_m + OUTSIDE_M
        if (
            along
            and hold.aft_m <= item.lcg_m <= hold.fore_m
            and surface_m(hold, 0.0) <= item.vcg_m <= surface_m(hold, hold.capacity_m3)
        ):
            return hold.id
    return None


def hold_contents(ship: Ship, loading: Loading) -> list[HoldContents]:
    inside: dict[str | None, list[int]] = {}
    for at, pair in enumerate(zip(loading.entries, loading.weights, strict=True) if loading.holds else ()):
        inside.setdefault(hold_of(ship, *pair), []).append(at)
    found = []
    for state in loading.holds:
        own = inside.get(state.space.id, [])
        volumes_m3 = [_volume_m3(loading.entries[at], loading.weights[at]) for at in own]
        items = state.item, *(loading.weights[at] for at in own)
        found.append(
            HoldContents(state, tuple(own), items, state.free_m3 - sum(filter(None, volumes_m3)), None in volumes_m3)
        )
    return found


def _volume_m3(weight: Weight, item: Item) -> float | None:
    """The space that a weight takes, with its centre at half its height. Its hold has counted a parcel already."""
    if isinstance(weight, StowedParcel) or not item.mass_t:
        return 0.0
    if weight.top_m and weight.breadth_m and item.fore_m > item.aft_m:
        return 2 * (weight.top_m - item.vcg_m) * weight.breadth_m * (item.fore_m - item.aft_m)
    return None
