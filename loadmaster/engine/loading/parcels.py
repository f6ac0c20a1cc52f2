"""Where each parcel lies, from its place and from what is stowed there before it.

A parcel with a stowage factor is a level layer over its whole place. One with a size is a block, which stands on the
highest thing under it.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from loadmaster.engine.loading.holds import grain_level
from loadmaster.model.cargo import Parcel
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError, suggest
from loadmaster.model.figures import HoldState, StowedParcel
from loadmaster.model.rule_data import Deck
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Hold

TOUCHING_M = 0.005
"""An overlap or an overhang that is only rounding."""
WEATHER_DECK_M = 0.5
"""A deck this far below her depth is still the weather deck."""


class Block(NamedTuple):
    """A rectangle in plan, and the height of its top."""

    aft_m: float
    fore_m: float
    port_m: float
    starboard_m: float
    top_m: float = 0.0

    def overlaps(self, other: "Block") -> bool:
        along_m = min(self.fore_m, other.fore_m) - max(self.aft_m, other.aft_m)
        return min(along_m, min(self.starboard_m, other.starboard_m) - max(self.port_m, other.port_m)) > TOUCHING_M

    def holds(self, other: "Block") -> bool:
        insets_m = other.aft_m - self.aft_m, self.fore_m - other.fore_m, other.port_m - self.port_m
        return min(*insets_m, self.starboard_m - other.starboard_m) > -TOUCHING_M


class Place(NamedTuple):
    """A hold, a deck or a hatch, as the area on which parcels may stand."""

    name: str
    area: Block
    """Its top is the floor."""
    ceiling_m: float | None
    hold: Hold | None = None
    hatches: tuple[Block, ...] = ()
    """Those that stand on it."""


def places(ship: Ship) -> dict[str, Place]:
    """Her holds by id, and then her decks and hatches by name. A tank top is a place only if she has no holds."""
    found = {hold.id: _hold_place(ship, hold) for hold in ship.holds.values() if hold.calibration}
    hatches = [_area(ship, deck) for deck in ship.data.decks if deck.kind == "hatch"]
    for deck in [deck for deck in ship.data.decks if deck.kind != "tank-top" or not found]:
        area, depth_m = _area(ship, deck), ship.particulars.depth_m
        is_open = deck.z_m >= depth_m - WEATHER_DECK_M
        above = tuple(each for each in hatches if is_open and each.top_m > deck.z_m and each.overlaps(area))
        found.setdefault(deck.name, Place(deck.name, area, None if is_open else depth_m, None, above))
    return found


def place_of(parcel: Parcel, known: Mapping[str, Place]) -> Place:
    """Raises `EntryError` if she has no such place, or this kind of cargo cannot be there."""
    if parcel.place not in known:
        hint = suggest(parcel.place, known) if known else "Her data has no hold table and no [[decks]]."
        raise EntryError("place", f'she has no hold, deck or hatch "{parcel.place}". {hint}')
    place = known[parcel.place]
    if (parcel.kind == "grain" and not place.hold) or (parcel.kind == "timber" and place.ceiling_m is not None):
        where = "in a hold" if parcel.kind == "grain" else "on an open deck or a hatch. In a hold it counts as cargo"
        raise EntryError("kind", f"a parcel of {parcel.kind} must be {where}.")
    return place


def footprint(ship: Ship, parcel: Parcel, place: Place) -> Block:
    """The area that a parcel covers."""
    area = place.area
    if parcel.size_m is None:
        return area
    length_m, breadth_m, _ = parcel.size_m
    x_m = (area.aft_m + area.fore_m) / 2 if parcel.lcg_m is None else ship.axes.x_in(parcel.lcg_m)
    y_m = ship.axes.y(parcel.tcg_m or 0.0)
    return Block(x_m - length_m / 2, x_m + length_m / 2, y_m - breadth_m / 2, y_m + breadth_m / 2)


def stow(
    ship: Ship, condition: Condition, holds: Sequence[HoldState]
) -> tuple[tuple[HoldState, ...], tuple[StowedParcel, ...]]:
    """The holds with their parcels counted, and each parcel as a weight. Raises `EntryError` if one cannot be there."""
    known, states = places(ship), {state.space.id: state for state in holds}
    stowed: list[StowedParcel] = []
    taken: list[tuple[Block, StowedParcel]] = []
    for number, parcel in enumerate(condition.parcels, 1):
        try:
            place = place_of(parcel, known)
            area, state = footprint(ship, parcel, place), states[place.hold.id] if place.hold else None
            under = [
                pair for pair in taken if _share_a_floor(known[pair[1].parcel.place], place) and pair[0].overlaps(area)
            ]
            if state and parcel.size_m is None:
                own = _layer_in_hold(ship, parcel, state, under)
            else:
                own = _block(ship, parcel, place, area, state, under)
        except EntryError as error:
            raise EntryError(f'parcels[{number}] "{parcel.name}".{error.key}', error.problem) from None
        stowed.append(own)
        taken += [(area._replace(top_m=own.base_m + own.height_m), own)] if parcel.mass_t else []
        if state and parcel.mass_t:
            states[state.space.id] = state._replace(
                parcels_m3=state.parcels_m3 + parcel.volume_m3,
                percent=state.percent + 100 * parcel.volume_m3 / state.space.capacity_m3,
            )
    for hold_id in {each.hold for each in stowed if each.hold and each.parcel.kind == "grain" and each.mass_t}:
        inside = [each.parcel for each in stowed if each.hold == hold_id and each.mass_t]
        states[hold_id], rise_m = _with_grain(states[hold_id], inside, condition)
        stowed = [each.model_copy(update={"vcg_m": each.vcg_m + rise_m * (each.hold == hold_id)}) for each in stowed]
    return tuple(states.values()), tuple(stowed)


def _share_a_floor(one: Place, other: Place) -> bool:
    """Whether cargo in one place can lie on cargo in the other. Her open decks and hatches are all under the sky."""
    return one is other or (one.ceiling_m is None and other.ceiling_m is None)


def _area(ship: Ship, deck: Deck) -> Block:
    half_m = (deck.breadth_m or ship.particulars.breadth_m) / 2
    return Block(deck.aft_m, deck.fore_m, -half_m, half_m, deck.z_m)


def _hold_place(ship: Ship, hold: Hold) -> Place:
    """A hold is taken as a box, with the mean breadth of its table."""
    floor_m, ceiling_m = surface_m(hold, 0.0), surface_m(hold, hold.capacity_m3)
    breadth_m = hold.capacity_m3 / max((hold.fore_m - hold.aft_m) * (ceiling_m - floor_m), TOUCHING_M)
    half_m, y_m = min(breadth_m, ship.particulars.breadth_m) / 2, hold.table.levels[-1].tcg_m
    return Place(hold.name, Block(hold.aft_m, hold.fore_m, y_m - half_m, y_m + half_m, floor_m), ceiling_m, hold)


def surface_m(hold: Hold, volume_m3: float) -> float:
    """The height above the baseline to which this volume fills a hold.

    The floor is found from the first volume, as if its sides were upright. The empty row may repeat that row's centre.
    """
    empty, first = hold.table.levels[:2]
    return first.vcg_m - (first.depth_m + empty.depth_m) / 2 + hold.table.at(volume_m3).depth_m


def _layer_in_hold(
    ship: Ship, parcel: Parcel, state: HoldState, under: Sequence[tuple[Block, StowedParcel]]
) -> StowedParcel:
    """The layer between two volumes of the hold's table. Its moment is the difference of their moments.

    The blocks before it count as if they were melted down, which puts the layer no lower than it is.
    """
    hold, length_m = state.space, state.space.fore_m - state.space.aft_m
    volume_m3 = min(max(parcel.volume_m3, 0.001), hold.capacity_m3)
    high_m3 = min(state.volume_m3 + state.parcels_m3 + volume_m3, hold.capacity_m3)
    low_m3 = high_m3 - volume_m3
    pairs = zip(hold.table.at(low_m3)[1:4], hold.table.at(high_m3)[1:4], strict=True)
    x_m, y_m, z_m = ((high_m3 * high_m - low_m3 * low_m) / volume_m3 for low_m, high_m in pairs)
    base_m, top_m = surface_m(hold, low_m3), surface_m(hold, high_m3)
    x_m, height_m = min(max(x_m, hold.aft_m), hold.fore_m), max(top_m - base_m, 1e-6)
    # In a tapered hold its centre is off the middle. The load is then taken at the wider end, with the breadth there.
    widest_m = volume_m3 / (length_m * height_m) * (1 + 6 * abs(x_m - (hold.aft_m + hold.fore_m) / 2) / length_m)
    area = Block(hold.aft_m, hold.fore_m, y_m - widest_m / 2, y_m + widest_m / 2)
    return _as_weight(ship, parcel, hold, area, (x_m, z_m), (surface_m(hold, 0.0), base_m, height_m), under)


def _block(
    ship: Ship,
    parcel: Parcel,
    place: Place,
    area: Block,
    state: HoldState | None,
    under: Sequence[tuple[Block, StowedParcel]],
) -> StowedParcel:
    """A parcel with a size, or one that is spread over a deck or a hatch."""
    whole = place.area
    if not whole.holds(area):
        raise EntryError(
            "length_m",
            f"{parcel.name} reaches outside {place.name}, which is {whole.fore_m - whole.aft_m:.1f} m long and"
            f" {whole.starboard_m - whole.port_m:.1f} m wide. Check its size and position, or enter it as a weight.",
        )
    floor_m = max([whole.top_m, *(hatch.top_m for hatch in place.hatches if hatch.overlaps(area))])
    bulk_m = surface_m(state.space, state.volume_m3) if state else floor_m
    base_m = max([floor_m, bulk_m, *(block.top_m for block, _ in under)])
    height_m = parcel.volume_m3 / ((area.fore_m - area.aft_m) * (area.starboard_m - area.port_m))
    if place.ceiling_m is not None and base_m + height_m > place.ceiling_m + TOUCHING_M:
        raise EntryError(
            "height_m",
            f"{parcel.name} is {height_m:.2f} m high, but only {max(place.ceiling_m - base_m, 0):.2f} m is left"
            f" above it in {place.name}.",
        )
    centre_m = (area.aft_m + area.fore_m) / 2, base_m + (parcel.vcg_above_base_m or height_m / 2)
    return _as_weight(ship, parcel, place.hold, area, centre_m, (floor_m, base_m, height_m), under)


def _as_weight(
    ship: Ship,
    parcel: Parcel,
    hold: Hold | None,
    area: Block,
    centre_m: tuple[float, float],
    heights_m: tuple[float, float, float],
    under: Sequence[tuple[Block, StowedParcel]],
) -> StowedParcel:
    axes, (x_m, z_m), (floor_m, base_m, height_m) = ship.axes, centre_m, heights_m
    # Cargo in a hatchway is above her depth, but it has no windage of its own.
    top_m = min(base_m + height_m, ship.particulars.depth_m) if hold else base_m + height_m
    return StowedParcel.model_construct(
        name=parcel.label,
        mass_t=parcel.mass_t,
        lcg_m=axes.x_out(x_m),
        tcg_m=axes.y((area.port_m + area.starboard_m) / 2),
        vcg_m=z_m,
        aft_m=axes.x_out(area.aft_m),
        fore_m=axes.x_out(area.fore_m),
        kind="timber" if parcel.kind == "timber" else None,
        top_m=top_m,
        breadth_m=area.starboard_m - area.port_m,
        basis=parcel.basis,
        parcel=parcel,
        hold=hold.id if hold else None,
        floor_m=floor_m,
        base_m=base_m,
        height_m=height_m,
        beneath=tuple(each.parcel for _, each in under),
    )


def _with_grain(state: HoldState, parcels: Sequence[Parcel], condition: Condition) -> tuple[HoldState, float]:
    """The hold with the heeling moment of each grain surface in it, and how far the Code raises its cargo's centre.

    Grain on grain has one surface. Other cargo on top of grain earns no credit, which depends on how it is secured.
    """
    hold, volume_m3 = state.space, state.volume_m3
    bulk, factor_m3_t = condition.holds.get(hold.id), condition.grain_factor_m3_t(hold.id)
    trimmed = False if bulk and bulk.trimmed is False else None  # a parcel on top is not known to be trimmed
    layers = [(state.grain, volume_m3)]
    for parcel in parcels:
        volume_m3 += parcel.volume_m3
        layers.append((parcel.kind == "grain", volume_m3))
    if hold.table.largest_shift_m4 is None:
        return state._replace(grain=True, grain_moment_tm=None), 0.0
    moment_tm, rise_m, missing_data = 0.0, 0.0, None
    for (is_grain, top_m3), (above, _) in zip(layers, [*layers[1:], (False, 0.0)], strict=True):
        if is_grain and not above:
            level, missing = grain_level(hold, top_m3, trimmed)
            moment_tm, missing_data = moment_tm + level.shift_m4 / factor_m3_t, missing_data or missing
            rise_m = level.vcg_m - hold.table.at(top_m3).vcg_m
    item = state.item._replace(vcg_m=state.item.vcg_m + rise_m)
    return state._replace(item=item, grain=True, grain_moment_tm=moment_tm, missing_grain_data=missing_data), rise_m
