"""What counts as cargo and as ballast, and the outline of the cargo on deck."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from loadmaster.model.condition import Weight, WeightKind
from loadmaster.model.figures import HoldState, Loading, StowedParcel
from loadmaster.model.item import Item
from loadmaster.model.ship import Ship

STOWED: tuple[WeightKind, ...] = ("cargo", "timber")
"""The kinds that stand on a deck, a hatch or a tank top."""
TOP_OVER_CENTRE = 3.0
"""The top of a cargo may be this many times as high above the deck as its centre, as that of a wedge is."""
LIGHTEST_T_M2 = 0.25
"""The least mass that cargo has for each square metre of its side, about that of a yacht."""
STANDING_M = 0.3
"""A hold's table and the list of decks may differ by this much on the height of one floor."""


class Outline(NamedTuple):
    """The side profile of the cargo above the deck: its area, centre and length."""

    area_m2: float = 0.0
    x_m: float = 0.0
    z_m: float = 0.0
    length_m: float = 0.0


def weights_of(loading: Loading, *kinds: WeightKind) -> Iterator[tuple[Weight, Item]]:
    """Each weight, or each of these kinds, as it was entered and as it was placed."""
    pairs = zip(loading.entries, loading.weights, strict=True)
    return ((weight, item) for weight, item in pairs if not kinds or (weight.kind or "cargo") in kinds)


def stowed_weights(loading: Loading) -> list[tuple[Weight, Item]]:
    """The cargo and timber that stands on a deck, a hatch or a tank top, and does not hang."""
    pairs = weights_of(loading, *STOWED)
    return [(weight, item) for weight, item in pairs if item.mass_t > 0 and weight.jib_head_m is None]


def standing_m(weight: Weight, item: Item) -> float:
    """A height just above whatever bears a weight: the floor of a parcel's place, or else its centre."""
    return weight.floor_m + STANDING_M if isinstance(weight, StowedParcel) else item.vcg_m


def bulk_name(hold: HoldState) -> str:
    """The name of a hold's bulk cargo, for a list that also names weights."""
    return f"the {'grain' if hold.grain else 'bulk cargo'} in {hold.space.name}"


def hanging_loads(loading: Loading) -> list[Item]:
    """The loads on the hooks of her own cranes."""
    return [item for weight, item in weights_of(loading) if weight.jib_head_m and item.mass_t > 0]


def cargo_items(loading: Loading) -> list[Item]:
    """All the cargo aboard. Tonnes that the drafts show to be missing are not subtracted: they may not be cargo."""
    items = [state.item for state in loading.holds]
    items += [state.item for state in loading.tanks if state.space.contents == "cargo"]
    items += [item for _, item in weights_of(loading, *STOWED, "unexplained")]
    return [item for item in items if item.mass_t > 0]


def cargo_t(loading: Loading) -> float:
    return sum(item.mass_t for item in cargo_items(loading))


def ballast_t(loading: Loading) -> float:
    """The ballast aboard. Tonnes that the drafts show to be missing are subtracted: they may be ballast."""
    mass_t = sum(state.item.mass_t for state in loading.tanks if state.space.contents == "ballast")
    mass_t += sum(item.mass_t for _, item in weights_of(loading, "ballast"))
    return max(mass_t + sum(min(item.mass_t, 0.0) for _, item in weights_of(loading, "unexplained")), 0.0)


def without_outline(ship: Ship, loading: Loading) -> list[tuple[Weight, Item]]:
    """The cargo above the deck that lacks its top or its ends."""
    return [
        (weight, item)
        for weight, item in stowed_weights(loading)
        if (weight.top_m or item.vcg_m) > ship.particulars.depth_m and not (weight.top_m and item.fore_m > item.aft_m)
    ]


def largest_shape(ship: Ship, weight: Weight, item: Item) -> tuple[float, float, float]:
    """The top, aft end and fore end of a weight, in metres: as given, or else the largest that is likely."""
    hull = ship.particulars
    top_m = weight.top_m or hull.depth_m + TOP_OVER_CENTRE * (item.vcg_m - hull.depth_m)
    if item.fore_m > item.aft_m:
        return top_m, item.aft_m, item.fore_m
    half_m = min(item.mass_t / (LIGHTEST_T_M2 * (top_m - hull.depth_m)), hull.lpp_m) / 2
    return top_m, max(item.lcg_m - half_m, min(item.lcg_m, 0.0)), min(item.lcg_m + half_m, max(item.lcg_m, hull.lpp_m))


def outline(ship: Ship, loading: Loading, at_worst: bool = False) -> Outline:
    """The side profile of the deck cargo, from the deck up to each weight's top. Overlaps count once.

    `at_worst` includes the cargo whose top or ends are not given, at its largest likely size.
    """
    deck_m = ship.particulars.depth_m
    shapes = [
        (weight.top_m, item.aft_m, item.fore_m)
        for weight, item in weights_of(loading)
        if weight.top_m is not None and item.mass_t > 0 and item.fore_m > item.aft_m
    ]
    shapes += [largest_shape(ship, *pair) for pair in without_outline(ship, loading)] if at_worst else []
    blocks = sorted(
        (top_m - deck_m, aft_m, fore_m) for top_m, aft_m, fore_m in shapes if top_m > deck_m and fore_m > aft_m
    )
    if not blocks:
        return Outline()
    edges_m = np.array(sorted({end_m for _, *ends_m in blocks for end_m in ends_m}))
    heights_m, lengths_m = np.zeros(len(edges_m) - 1), np.diff(edges_m)
    for (height_m, _, _), (first, last) in zip(blocks, edges_m.searchsorted(np.array(blocks)[:, 1:]), strict=True):
        heights_m[first:last] = height_m
    areas_m2 = heights_m * lengths_m
    area_m2 = float(areas_m2.sum())
    x_m, z_m = areas_m2 @ (edges_m[:-1] + lengths_m / 2) / area_m2, deck_m + areas_m2 @ heights_m / (2 * area_m2)
    return Outline(area_m2, float(x_m), float(z_m), float(lengths_m @ (heights_m > 0)))
