"""The share of a hold's load that the double bottom carries straight to the bulkheads.

The method is that of the Korean Register's Guidance, part 3, chapter 3, 301.2, with the ship's own factors.
"""

from dataclasses import replace

import numpy as np

from loadmaster.model.fields import GRAVITY_M_S2
from loadmaster.model.figures import Girder, Loading
from loadmaster.model.item import Item
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Space

ADJOINING_M = 0.1


def corrected(ship: Ship, loading: Loading, girder: Girder) -> Girder:
    """The girder loads with the corrected shear force added.

    δ = c (FF − FA − FT) is added at the aft bulkhead and taken off at the fore one, and is linear between.

    It applies only where a loaded hold adjoins an empty one. A bulkhead keeps the greater of its two values.
    """
    if not ship.data.shear_factors:
        return girder
    tanks = {state.space.id: state.item for state in loading.tanks}
    loaded = {state.space.id for state in loading.holds if state.item.mass_t > 0}
    loaded |= {each.hold for each, _ in loading.parcels if each.hold and each.mass_t and not each.parcel.size_m}
    below = [item for item in loading.weights if item.mass_t > 0 and item.vcg_m < ship.particulars.depth_m]
    empty = {
        hold.id for hold in ship.holds.values() if not any(mass_within_t(item, *hold.ends_m) for item in below)
    } - loaded
    x_m, raw_kn = girder.x_m, girder.shear_kn
    shear_kn, bulkheads = raw_kn.copy(), dict[int, list[float]]()
    for each in ship.data.shear_factors:
        hold = ship.holds[each.hold]
        pairs = ({hold.id, other.id} for other in ship.holds.values() if are_adjacent(hold, other))
        if not any(pair & loaded and pair & empty for pair in pairs):
            continue
        aft, fore = x_m.searchsorted([hold.aft_m, hold.fore_m]).tolist()
        topside_t = sum(mass_within_t(tanks[tank], hold.aft_m, hold.fore_m) for tank in each.topside if tank in tanks)
        change_kn = each.factor * (raw_kn[fore] - raw_kn[aft] - GRAVITY_M_S2 * topside_t)
        span = slice(aft, fore + 1)
        shear_kn[span] = raw_kn[span] + np.interp(x_m[span], (hold.aft_m, hold.fore_m), (change_kn, -change_kn))
        for at in aft, fore:
            bulkheads.setdefault(at, []).append(shear_kn[at])
    for at, values_kn in bulkheads.items():
        shear_kn[at] = max(values_kn + [raw_kn[at]] * (len(values_kn) == 1), key=abs)
    return replace(girder, corrected_shear_kn=shear_kn) if bulkheads else girder


def mass_within_t(item: Item, aft_m: float, fore_m: float) -> float:
    """The part of an item's mass between two positions, by length. A point load on a bulkhead counts on both sides."""
    if item.fore_m == item.aft_m:
        return item.mass_t * (aft_m <= item.lcg_m <= fore_m)
    return item.mass_t * max(min(item.fore_m, fore_m) - max(item.aft_m, aft_m), 0.0) / (item.fore_m - item.aft_m)


def are_adjacent(first: Space, second: Space) -> bool:
    return min(abs(first.aft_m - second.fore_m), abs(first.fore_m - second.aft_m)) < ADJOINING_M
