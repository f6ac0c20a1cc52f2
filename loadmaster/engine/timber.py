"""Whether timber on deck is the full stow that the timber marks and criteria require.

It must cover her wells from end to end and from side to side, solidly, to the standard height of a superstructure
(Load Line Convention, regulation 44(2); IS Code A 3.3.2).
"""

from collections.abc import Sequence

import numpy as np

from loadmaster.engine.loading.cargo import weights_of
from loadmaster.engine.strength.girder import spread
from loadmaster.model.condition import Condition, Weight
from loadmaster.model.figures import Loading, StowedParcel, TimberStow
from loadmaster.model.item import Item
from loadmaster.model.rule_data import Well
from loadmaster.model.ship import Ship
from loadmaster.model.structure import Blocks
from loadmaster.model.tables import ROUNDING
from loadmaster.model.unknown import Unknown

STANDARD_HEIGHT_BY_LENGTH = (75.0, 125.0), (1.8, 2.3)
"""The standard height of a superstructure against her length, both in metres (regulation 33)."""
FULL_BEAM = 0.96
LIGHTEST_T_M3 = 0.15
"""A stow with less in each cubic metre up to the standard height is not solid, even if hatches take up half of it."""
ALONG, ACROSS = 400, 200


def timber_stow(ship: Ship, condition: Condition, loading: Loading) -> TimberStow | None:
    """How much of her wells the timber covers. None unless the condition claims a full stow."""
    if not condition.claims_full_timber_stow:
        return None
    height_m = float(np.interp(ship.particulars.rule_length_m, *STANDARD_HEIGHT_BY_LENGTH))
    if not (wells := wells_of(ship)):
        return TimberStow(None, height_m, Unknown("ship.toml has no [[wells]], so a full stow cannot be measured."))
    deck_m = ship.particulars.depth_m
    parcels = [
        (weight, item)
        for weight, item in weights_of(loading, "timber")
        if item.mass_t > 0 and weight.vcg_m > deck_m and weight.jib_head_m is None
    ]
    lengths_m = [well.fore_m - well.aft_m for well in wells]
    shares = [_covered_share(ship, well, parcels, height_m) for well in wells]
    unmeasured = next((item.name for weight, item in parcels if not (weight.breadth_m and weight.top_m)), None)
    missing_data = (
        Unknown(f"Enter “Top” and “Breadth” in the Details of {unmeasured} (top_m, breadth_m).")
        if unmeasured is not None
        else None
    )
    return TimberStow(100 * float(np.average(shares, weights=lengths_m)), height_m, missing_data)


def wells_of(ship: Ship) -> Sequence[Well]:
    """Her wells from ship.toml, or the deck over her holds if it gives none."""
    return ship.data.wells or [Well(aft_m=hold.aft_m, fore_m=hold.fore_m) for hold in ship.holds.values()]


def _raised_m(ship: Ship, weight: Weight) -> float:
    """How far a parcel on a deck is lifted by a hatch under it. Beside the hatch, that height is empty."""
    if not isinstance(weight, StowedParcel):
        return 0.0
    return weight.floor_m - next(deck.z_m for deck in ship.data.decks if deck.name == weight.parcel.place)


def _covered_share(ship: Ship, well: Well, parcels: list[tuple[Weight, Item]], height_m: float) -> float:
    hull = ship.particulars
    x_m = well.aft_m + (np.arange(ALONG) + 0.5) / ALONG * (well.fore_m - well.aft_m)
    breadth_m = well.breadth_m or hull.breadth_m
    y_m = ((np.arange(ACROSS) + 0.5) / ACROSS - 0.5) * breadth_m
    high_enough, t_m = np.zeros((ALONG, ACROSS), bool), np.zeros(ALONG)
    for weight, item in (pair for pair in parcels if pair[1].fore_m > pair[1].aft_m):
        along, half_m = slice(*x_m.searchsorted([item.aft_m, item.fore_m])), (weight.breadth_m or 2 * breadth_m) / 2
        strip = spread(Blocks(*np.array([[item.mass_t], [item.lcg_m], [item.aft_m], [item.fore_m]])))
        t_m += np.interp(x_m, np.concatenate(strip[:2]), np.concatenate(strip[2:]), left=0.0, right=0.0)
        if weight.top_m is None or weight.top_m - _raised_m(ship, weight) - hull.depth_m >= height_m - ROUNDING:
            high_enough[along, slice(*y_m.searchsorted([item.tcg_m - half_m, item.tcg_m + half_m]))] = True
    return float(np.mean((high_enough.mean(axis=1) >= FULL_BEAM) & (t_m >= LIGHTEST_T_M3 * height_m * breadth_m)))
