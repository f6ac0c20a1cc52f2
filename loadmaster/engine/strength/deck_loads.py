"""Which deck each weight stands on, and the greatest load on each deck."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadmaster.engine.loading.allowances import pipe_water_t_m3, timber_water_percent
from loadmaster.engine.loading.cargo import STOWED, bulk_name, standing_m, stowed_weights, weights_of
from loadmaster.engine.strength.girder import spread
from loadmaster.model.condition import Weight
from loadmaster.model.container_stow import BayWeight
from loadmaster.model.figures import Figures, HoldState
from loadmaster.model.item import Item
from loadmaster.model.rule_data import Deck
from loadmaster.model.ship import Ship
from loadmaster.model.structure import Blocks
from loadmaster.model.tables import ROUNDING, Array
from loadmaster.model.unknown import known

Index = NDArray[np.intp]

MAX_EDGES = 1_000
"""The limit on the grid along or across a deck. If the weights have more edges, the closest are merged."""
SMALL_M2 = 1.0
"""A weight that the deck could bear on this area needs no footprint."""


FLOOR_M = 0.5
"""A deck this far above the bottom of a hold may still be its floor."""


class Peak(NamedTuple):
    """The greatest load on any square metre."""

    t_m2: float
    x_m: float
    parcels: tuple[str, ...]
    """What bears there, the heaviest first."""


class DeckLoad(NamedTuple):
    deck: Deck
    peak: Peak
    unmeasured: tuple[str, ...]
    """The weights on it that have no footprint. They are spread as thinly as they could be."""


class DeckLoads(NamedTuple):
    loads: list[DeckLoad]
    unplaced: list[Item]
    """The cargo that stands on none of her listed decks."""


class _Footprints(NamedTuple):
    """Rectangles on one deck, each evenly loaded."""

    names: NDArray[np.object_]
    t_m2: Array
    aft_m: Array
    fore_m: Array
    port_m: Array
    starboard_m: Array

    def between(self, aft_m: float, fore_m: float) -> "_Footprints":
        cut = self._replace(aft_m=self.aft_m.clip(min=aft_m), fore_m=self.fore_m.clip(max=fore_m))
        return _Footprints._make(column[cut.fore_m > cut.aft_m + 0.001] for column in cut)


def deck_loads(figures: Figures) -> DeckLoads:
    """The greatest load on each listed deck, and the cargo that stands on none.

    A weight stands on the highest level below its centre that lies under half its length or more.

    One whose LCG is off the middle of its length is taken at the load under its heavier end. Where it overhangs a
    hatch, it loads the weather deck too. Timber shares its weight between the two by its depth on each. Any other cargo
    may be rigid, so the hatch is also taken to bear all of it.
    """
    ship, condition = figures.ship, figures.condition
    # Containers in cells stand on sockets, for which their stack weights are checked.
    pairs = [pair for pair in stowed_weights(figures.loading) if not isinstance(pair[0], BayWeight)]
    pairs += [pair for pair in weights_of(figures.loading, "stores", "ballast", "unexplained") if _bears(*pair)]
    wet = 1 + max(timber_water_percent(ship, condition)) / 100
    pipes_t_m3 = pipe_water_t_m3(ship, condition, known(figures.in_port.position))
    rows = [
        (
            item.mass_t * (wet if weight.kind == "timber" else 1) + (weight.pipe_space_m3 or 0.0) * pipes_t_m3,
            item.lcg_m,
            item.aft_m,
            item.fore_m,
            item.tcg_m,
            standing_m(weight, item),
            weight.breadth_m or 0.0,
            (weight.top_m or 2 * item.vcg_m) * (weight.kind == "timber"),
        )
        for weight, item in pairs
    ]
    mass_t, lcg_m, aft_m, fore_m, y_m, z_m, breadth_m, timber_top_m = np.array(rows).reshape(-1, 8).T
    strips = spread(Blocks(mass_t, lcg_m, aft_m, fore_m))
    heaviest_t = np.maximum(strips.aft_t_m, strips.fore_t_m) * (fore_m - aft_m)
    names, has_ends = np.array([item.name for _, item in pairs], dtype=object), fore_m > aft_m
    measured, free = has_ends & (breadth_m > 0), np.ones(len(rows), dtype=bool)
    floors = [(hold, deck) for hold in figures.loading.holds if hold.volume_m3 > 0 for deck in _floors(ship, hold)]
    aft_m, fore_m = np.minimum(aft_m, (aft_m + fore_m) / 2 - 0.01), np.maximum(fore_m, (aft_m + fore_m) / 2 + 0.01)
    is_cargo = np.array([weight.kind in (None, *STOWED) for weight, _ in pairs], dtype=bool)
    loads, overhang_t_m2 = [], np.zeros(len(rows))
    for _, group in groupby(sorted(ship.data.decks, key=lambda deck: -deck.z_m), lambda deck: round(deck.z_m, 2)):
        level = list(group)
        widths_m = [deck.breadth_m or ship.particulars.breadth_m for deck in level]
        overlaps_m = [
            (np.minimum(fore_m, deck.fore_m) - np.maximum(aft_m, deck.aft_m)).clip(min=0)
            * (free & (z_m >= deck.z_m) & (np.abs(y_m) <= width_m / 2))
            * ((z_m < ship.particulars.depth_m) | (deck.kind != "tank-top"))
            for deck, width_m in zip(level, widths_m, strict=True)
        ]
        borne_m = np.sum(overlaps_m, axis=0)
        stands = borne_m >= (fore_m - aft_m) / 2 - 1e-9
        free &= ~stands
        overhanging_t_m2, overhang_t_m2 = overhang_t_m2, overhang_t_m2.copy()
        for deck, width_m, overlap_m in zip(level, widths_m, overlaps_m, strict=True):
            on = stands & (overlap_m > 0)
            port_m = np.where(measured, y_m - breadth_m / 2, -np.inf).clip(min=-width_m / 2)
            starboard_m = np.where(measured, y_m + breadth_m / 2, np.inf).clip(max=width_m / 2)
            # A weight with no ends is spread over the whole deck, and one with no breadth across it.
            first_m = np.where(has_ends, aft_m, -np.inf).clip(min=deck.aft_m)
            last_m = np.where(has_ends, fore_m, np.inf).clip(max=deck.fore_m)
            length_m = np.where(has_ends, np.minimum(borne_m, fore_m - aft_m), deck.fore_m - deck.aft_m)
            bearing_t = np.where(has_ends, heaviest_t, mass_t * overlap_m / borne_m.clip(min=1e-9))
            t_m2 = bearing_t / (length_m * (starboard_m - port_m)).clip(min=1e-9)
            if deck.kind == "hatch" and (below := _weather_deck_around(ship, deck)):
                even_t_m2 = heaviest_t / ((fore_m - aft_m) * breadth_m).clip(min=1e-9)
                share = even_t_m2 / t_m2.clip(min=1e-9)
                depth_m, deeper_m = (timber_top_m - deck.z_m).clip(min=0.01), deck.z_m - below.z_m
                by_depth = np.where(timber_top_m > 0, (depth_m + deeper_m) / (depth_m + (1 - share) * deeper_m), 1.0)
                overhangs = on & measured & (share < 1 - ROUNDING)
                overhang_t_m2[overhangs] = (even_t_m2 * by_depth)[overhangs]
                on_hatch_t_m2 = even_t_m2 * by_depth * depth_m / (depth_m + deeper_m)
                t_m2 = np.where(overhangs & (timber_top_m > 0), on_hatch_t_m2, t_m2)
            elif _is_weather_deck(ship, deck):
                beside = (overhanging_t_m2 > 0) & (last_m > first_m) & (starboard_m > port_m)
                on, t_m2 = on | beside, np.where(beside, overhanging_t_m2, t_m2)
            columns = names, t_m2, first_m, last_m, port_m, starboard_m
            unmeasured, holds = on & ~measured, [hold for hold, floor in floors if floor is deck]
            peak = max(_greatest(columns, rows, holds) for rows in (on & measured, unmeasured))
            if not unmeasured.any() or _greatest(columns, on, holds).t_m2 <= deck.load_t_m2:
                unmeasured &= is_cargo & (mass_t > SMALL_M2 * deck.load_t_m2)
            loads.append(DeckLoad(deck, peak, tuple(names[unmeasured])))
    slight_t = SMALL_M2 * min(deck.load_t_m2 for deck in ship.data.decks)
    unplaced = [pairs[row][1] for row in np.flatnonzero(free & is_cargo & (mass_t > slight_t))]
    floored = {hold.space.id for hold, _ in floors}
    bulk = (hold for hold in figures.loading.holds if hold.item.mass_t > slight_t and hold.space.id not in floored)
    return DeckLoads(loads, unplaced + [hold.item._replace(name=bulk_name(hold)) for hold in bulk])


def _bears(weight: Weight, item: Item) -> bool:
    """Whether a weight that is not cargo has a known place: its ends, and its breadth too if it is unexplained."""
    placed = item.fore_m > item.aft_m and (weight.kind != "unexplained" or bool(weight.breadth_m))
    return placed and item.mass_t > 0 and weight.jib_head_m is None


def _is_weather_deck(ship: Ship, deck: Deck) -> bool:
    return deck.kind == "deck" and deck.z_m >= ship.particulars.depth_m - FLOOR_M


def _weather_deck_around(ship: Ship, hatch: Deck) -> Deck | None:
    middle_m = (hatch.aft_m + hatch.fore_m) / 2
    decks = (deck for deck in ship.data.decks if _is_weather_deck(ship, deck) and deck.z_m < hatch.z_m - 0.01)
    return max((deck for deck in decks if deck.aft_m < middle_m < deck.fore_m), key=lambda deck: deck.z_m, default=None)


def _greatest(columns: Sequence[np.ndarray], rows: np.ndarray, holds: Sequence[HoldState]) -> Peak:
    """The greatest load from these rows of `_Footprints` columns, with the bulk cargo of the holds on that deck."""
    weights = _Footprints._make(column[rows] for column in columns)
    return max([_peak(weights), *(_in_hold(weights, hold) for hold in holds)])


def _floors(ship: Ship, hold: HoldState) -> list[Deck]:
    """The listed decks that a hold's cargo lies on: a tween deck at its bottom, or else the tank top beneath it."""
    aft_m, fore_m = hold.space.ends_m
    under = [deck for deck in ship.data.decks if deck.aft_m < fore_m - 0.1 and aft_m + 0.1 < deck.fore_m]
    bottom_m = hold.space.table.levels[0].vcg_m
    tween = [deck for deck in under if deck.kind != "tank-top" and abs(deck.z_m - bottom_m) <= FLOOR_M]
    return tween or [deck for deck in under if deck.kind == "tank-top"]


def _in_hold(weights: _Footprints, hold: HoldState) -> Peak:
    """The hold's own level stow, with the weights that lie between its bulkheads."""
    bulk_t_m2, peak = hold.depth_m * hold.item.mass_t / hold.volume_m3, _peak(weights.between(*hold.space.ends_m))
    x_m = peak.x_m if peak.parcels else hold.item.lcg_m
    return Peak(peak.t_m2 + bulk_t_m2, x_m, (*peak.parcels, bulk_name(hold)))


def _peak(loads: _Footprints) -> Peak:
    """Where rectangles overlap, as stacked ones do, their loads add."""
    if not len(loads.t_m2):
        return Peak(0.0, 0.0, ())
    (aft, fore), (port, starboard) = _cells(loads.aft_m, loads.fore_m), _cells(loads.port_m, loads.starboard_m)
    steps = np.zeros((fore.max() + 1, starboard.max() + 1))
    for rows, columns, sign in (aft, port, 1), (fore, port, -1), (aft, starboard, -1), (fore, starboard, 1):
        np.add.at(steps, (rows, columns), sign * loads.t_m2)
    row, column = divmod(int(steps.cumsum(axis=0).cumsum(axis=1).argmax()), steps.shape[1])
    there = np.flatnonzero((aft <= row) & (row < fore) & (port <= column) & (column < starboard))
    there = there[np.argsort(-loads.t_m2[there], kind="stable")]
    x_m = (loads.aft_m[there].max() + loads.fore_m[there].min()) / 2
    return Peak(float(loads.t_m2[there].sum()), float(x_m), tuple(dict.fromkeys(loads.names[there])))


def _cells(low_m: Array, high_m: Array) -> tuple[Index, Index]:
    step_m = 0.001
    while len(edges := sorted({*(low_m / step_m).round().tolist(), *(high_m / step_m).round().tolist()})) > MAX_EDGES:
        step_m *= 4
    low, high = (np.searchsorted(edges, (each_m / step_m).round()) for each_m in (low_m, high_m))
    return low, np.maximum(high, low + 1)
