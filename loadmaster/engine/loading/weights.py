"""From what the officer entered to the table of moments."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from loadmaster.engine.loading import free_surface, oil, soundings
from loadmaster.model.condition import Condition, HoldCargo, TankFill, Weight
from loadmaster.model.errors import EntryError, suggest
from loadmaster.model.figures import HoldState, Loading, TankState
from loadmaster.model.item import Item
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Attitude, Calibration, Hold, Level, Space, Tank
from loadmaster.model.tables import ROUNDING, read_line
from loadmaster.model.unknown import Unknown

FILLED_HOLD = 0.995
"""A hold counts as filled from this share of its capacity."""
MAX_DECK_STORES = 0.02
"""Stores on deck count as cargo above this share of the displacement."""


def weigh(ship: Ship, condition: Condition, attitude: Attitude) -> Loading:
    """The table of moments for a condition, with the soundings read at this trim and heel."""
    _require_spaces("tank", condition.tanks, ship.tanks)
    _require_spaces("hold", condition.holds, ship.holds)
    tanks = tuple(
        fill_tank(tank, condition.tanks.get(tank.id), attitude) for tank in ship.tanks.values() if tank.calibration
    )
    holds = tuple(hold_with(hold, condition.holds.get(hold.id)) for hold in ship.holds.values() if hold.calibration)
    weights = tuple(_place_weight(ship, weight, number) for number, weight in enumerate(condition.weights, 1))
    items = [*(tank.item for tank in tanks), *(hold.item for hold in holds), *weights]
    deadweight, total = combine("Deadweight", items), combine("Displacement", [ship.lightship, *items])
    if total.mass_t < ship.lightship.mass_t / 2:
        raise EntryError("weights", "the weight that is marked as missing is more than is aboard. Remove it.")
    if not all(math.isfinite(figure) for figure in total[1:]):
        raise EntryError("", "a mass or a position is not a number. Correct it.")
    entries = _as_counted(ship, condition.weights, total.mass_t)
    shift = free_surface.shift_of(tanks) if ship.methods.free_surface == "shift" else None
    return Loading(tanks, holds, weights, entries, (), deadweight, total, attitude, shift)


def _as_counted(ship: Ship, weights: tuple[Weight, ...], displacement_t: float) -> tuple[Weight, ...]:
    """The weights with the kind that each counts as.

    Stores and ballast are exempt from some checks on cargo. So ballast on deck counts as cargo, and so do heavy stores.
    """
    on_deck = [weight for weight in weights if weight.kind and weight.vcg_m > ship.particulars.depth_m]
    stores_t = sum(weight.mass_t for weight in on_deck if weight.kind == "stores")
    kinds = ("ballast", "stores") if stores_t > MAX_DECK_STORES * displacement_t else ("ballast",)
    as_cargo = {id(weight) for weight in on_deck if weight.kind in kinds}
    return tuple(each.model_copy(update={"kind": None}) if id(each) in as_cargo else each for each in weights)


def with_allowances(loading: Loading, items: Sequence[Item]) -> Loading:
    if not items:
        return loading
    deadweight, total = (combine(whole.name, [whole, *items]) for whole in (loading.deadweight, loading.total))
    return replace(loading, allowances=(*loading.allowances, *items), deadweight=deadweight, total=total)


def combine(name: str, items: Iterable[Item]) -> Item:
    """Several masses as one, at their common centre."""
    mass_t = x_tm = y_tm = z_tm = fsm_tm = 0.0
    for item in items:
        mass_t += item.mass_t
        x_tm += item.mass_t * item.lcg_m
        y_tm += item.mass_t * item.tcg_m
        z_tm += item.mass_t * item.vcg_m
        fsm_tm += item.fsm_tm
    lcg_m, tcg_m, vcg_m = (moment / mass_t if mass_t else 0.0 for moment in (x_tm, y_tm, z_tm))
    return Item(name, mass_t, lcg_m, 0.0 if abs(tcg_m) < ROUNDING else tcg_m, vcg_m, fsm_tm, lcg_m, lcg_m)


def _require_spaces(kind: str, entered: Iterable[str], spaces: Mapping[str, Space]) -> None:
    for space_id in entered:
        key = f"{kind}s.{space_id}"
        if space_id not in spaces:
            raise EntryError(key, f'the ship has no {kind} "{space_id}". {suggest(space_id, spaces)}')
        if spaces[space_id].calibration is None:
            raise EntryError(key, f"the ship has no {kind}_tables.csv. Add it, or enter the contents as a weight.")


def fill_tank(tank: Tank, fill: TankFill | None, attitude: Attitude) -> TankState:
    """The state of a tank with this fill, or empty."""
    table, density_t_m3 = tank.table, (fill and oil.density_in_tank_t_m3(fill)) or tank.density_t_m3
    volume_m3 = _volume_m3(tank, table, fill, density_t_m3, attitude) if fill else 0.0
    item, level_m, surface_m3 = tank_with(tank, volume_m3, density_t_m3, fill)
    gauge_m, percent = _gauge_m(tank, table, fill, volume_m3, level_m, attitude), 100 * (volume_m3 / table.capacity_m3)
    slack = free_surface.is_slack(tank, volume_m3)
    return TankState(tank, item, volume_m3, percent, *gauge_m, density_t_m3, slack, surface_m3)


def tank_with(tank: Tank, volume_m3: float, density_t_m3: float, fill: TankFill | None) -> tuple[Item, float, float]:
    """A tank's line in the table of moments, its level in metres, and the filling whose free surface is counted.

    Only `free_surface` is read from `fill`.
    """
    level, surface_m3 = tank.table.at(volume_m3), free_surface.counted_m3(tank, volume_m3, fill)
    inertia_m4 = level.shift_m4 if 0 < surface_m3 == volume_m3 else free_surface.inertia_m4(tank, surface_m3)
    item = Item(tank.name, volume_m3 * density_t_m3, *level[1:4], inertia_m4 * density_t_m3, tank.aft_m, tank.fore_m)
    return item, level.depth_m, surface_m3


def _volume_m3(tank: Tank, table: Calibration, fill: TankFill, density_t_m3: float, attitude: Attitude) -> float:
    measure, value = fill.measure
    if measure == "volume_m3":
        return value
    if measure == "mass_t":
        return value / density_t_m3
    if measure == "percent":
        return value / 100 * table.capacity_m3
    return soundings.volume_m3(tank, table, measure, value, attitude)


def _gauge_m(
    tank: Tank, table: Calibration, fill: TankFill | None, volume_m3: float, level_m: float, attitude: Attitude
) -> tuple[float, float | None]:
    """The sounding and the ullage.

    In a trimmed tank several readings may give one volume, so an entered one is kept.
    """
    if (fill and tank.is_corrected) or table.own_datum:
        if fill and fill.ullage_m is not None and table.ullages_m:
            level_m = read_line(table.ullages_m[::-1], table.soundings_m[::-1], fill.ullage_m)
        else:
            level_m = (fill and fill.sounding_m) or soundings.sounding_m(tank, table, volume_m3, attitude)
    return level_m, read_line(table.soundings_m, table.ullages_m, level_m) if table.ullages_m else None


def hold_with(hold: Hold, cargo: HoldCargo | None) -> HoldState:
    """The state of a hold with this cargo, or empty."""
    table, mass_t = hold.table, cargo.mass_t if cargo else 0.0
    volume_m3 = mass_t * cargo.stowage_factor_m3_t if cargo else 0.0
    level, percent = table.at(volume_m3), 100 * volume_m3 / table.capacity_m3
    grain, moment_tm, missing_data = bool(cargo and cargo.grain and mass_t > 0), None, None
    if cargo and grain and table.largest_shift_m4 is not None:
        level, missing_data = _grain_level(hold, volume_m3, cargo.trimmed)
        moment_tm = level.shift_m4 / cargo.stowage_factor_m3_t
    item = Item(hold.name, mass_t, *level[1:4], 0.0, hold.aft_m, hold.fore_m)
    return HoldState(hold, item, volume_m3, percent, level.depth_m, grain, moment_tm if grain else 0.0, missing_data)


def is_filled(hold: Hold, volume_m3: float) -> bool:
    """Whether a hold is as full of grain as it can be without trimming its ends."""
    return volume_m3 >= FILLED_HOLD * min(hold.untrimmed_volume_m3 or math.inf, hold.capacity_m3)


def _grain_level(hold: Hold, volume_m3: float, trimmed: bool | None) -> tuple[Level, Unknown | None]:
    """The row for grain, and why its moment may be too small.

    A filled, untrimmed hold has a moment of its own, and the centre of the whole space (Grain Code A 2.3, B 3).
    Its moment is never taken as less than that of the trimmed hold.
    """
    table, untrimmed_m4, filled = hold.table, hold.untrimmed_grain_moment_m4, is_filled(hold, volume_m3)
    level, missing_data = table.at(volume_m3), None
    if table.gap_at(volume_m3, "grain_moment_m4"):
        missing_data = Unknown(
            f"hold_tables.csv has 0 for the grain_moment_m4 of {hold.name} at this level."
            " Even a full hold has a grain heeling moment. Correct the table."
        )
    if filled and untrimmed_m4 and not trimmed:
        full = table.levels[-1]
        if trimmed is None:
            return level._replace(vcg_m=full.vcg_m, shift_m4=max(untrimmed_m4, level.shift_m4)), missing_data
        return level._replace(vcg_m=full.vcg_m, shift_m4=max(untrimmed_m4, full.shift_m4)), None
    if trimmed is False and filled:
        missing_data = Unknown(f"{hold.name} is untrimmed, and ship.toml has no untrimmed_grain_moment_m4 for it.")
    elif trimmed is False:
        missing_data = Unknown(
            f"{hold.name} is marked as untrimmed, but it is not filled."
            " The table is only for grain that is trimmed level."
        )
    return level, missing_data


def _place_weight(ship: Ship, weight: Weight, number: int) -> Item:
    axes = ship.axes
    aft_m = fore_m = lcg_m = axes.x_in(weight.lcg_m)
    if weight.aft_m is not None and weight.fore_m is not None:
        aft_m, fore_m = axes.x_in(weight.aft_m), axes.x_in(weight.fore_m)
    if aft_m > fore_m:
        raise EntryError(
            f'weights[{number}] "{weight.name}"',
            "its aft end is forward of its fore end."
            f" Check their signs and the LCG. On this ship they are measured {axes.x_words}.",
        )
    # A wrong sign here would make her look stiffer, so it is refused where no appendage could reach.
    if weight.vcg_m < -ship.particulars.depth_m / 3:
        raise EntryError(
            f'weights[{number}] "{weight.name}".vcg_m',
            f"{weight.vcg_m:g} m is far below the keel. Enter the VCG as a height above the baseline.",
        )
    mass_t = -weight.mass_t if weight.missing else weight.mass_t
    vcg_m = weight.jib_head_m or weight.vcg_m  # a hanging load acts where it hangs from
    return Item(weight.name, mass_t, lcg_m, axes.y(weight.tcg_m), vcg_m, weight.fsm_tm, aft_m, fore_m)
