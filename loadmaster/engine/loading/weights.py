"""From what the officer entered to the table of moments."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from loadmaster.engine.containers.stow import stow_containers
from loadmaster.engine.loading import free_surface, oil, soundings
from loadmaster.engine.loading.holds import hold_with
from loadmaster.engine.loading.parcels import stow
from loadmaster.model.cargo import Grade
from loadmaster.model.condition import Condition, TankFill, Weight
from loadmaster.model.errors import EntryError, suggest
from loadmaster.model.fields import SEA_WATER_T_M3
from loadmaster.model.figures import Loading, TankState
from loadmaster.model.item import Item
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Attitude, Calibration, Space, Tank
from loadmaster.model.tables import ROUNDING, read_line

MAX_DECK_STORES = 0.02
"""Stores on deck count as cargo above this share of the displacement."""


def weigh(ship: Ship, condition: Condition, attitude: Attitude) -> Loading:
    """The table of moments for a condition, with the soundings read at this trim and heel."""
    _require_spaces("tank", condition.tanks, ship.tanks)
    _require_spaces("hold", condition.holds, ship.holds)
    tanks = tuple(
        fill_tank(tank, condition.tanks.get(tank.id), attitude, condition)
        for tank in ship.tanks.values()
        if tank.calibration
    )
    holds = tuple(hold_with(hold, condition.holds.get(hold.id)) for hold in ship.holds.values() if hold.calibration)
    holds, parcels = stow(ship, condition, holds) if condition.parcels else (holds, ())
    entered = *condition.weights, *parcels
    weights = tuple(_place_weight(ship, weight, number) for number, weight in enumerate(entered, 1))
    boxes = stow_containers(ship, condition.containers) if condition.containers else None
    weights += boxes.items if boxes else ()
    items = [*(tank.item for tank in tanks), *(hold.item for hold in holds), *weights]
    deadweight, total = combine("Deadweight", items), combine("Displacement", [ship.lightship, *items])
    if total.mass_t < ship.lightship.mass_t / 2:
        raise EntryError("weights", "the weight that is marked as missing is more than is aboard. Remove it.")
    if not all(math.isfinite(figure) for figure in total[1:]):
        raise EntryError("", "a mass or a position is not a number. Correct it.")
    entries = _as_counted(ship, entered, total.mass_t) + (boxes.weights if boxes else ())
    shift = free_surface.shift_of(tanks) if ship.methods.free_surface == "shift" else None
    return Loading(tanks, holds, weights, entries, (), deadweight, total, attitude, shift, boxes)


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


def fill_tank(tank: Tank, fill: TankFill | None, attitude: Attitude, condition: Condition) -> TankState:
    """The state of a tank with this fill, or empty. The condition gives its grade."""
    table, grade = tank.table, _grade(tank, fill, condition)
    density_t_m3 = (fill and oil.density_in_tank_t_m3(fill, grade)) or tank.density_t_m3
    water_m3 = (fill and fill.water_m3) or 0.0
    if fill and fill.water_dip_m:
        water_m3 = soundings.volume_m3(tank, table, "water_dip_m", fill.water_dip_m, attitude)
    heavier_t = water_m3 * (SEA_WATER_T_M3 - density_t_m3)
    volume_m3 = _volume_m3(tank, table, fill, density_t_m3, heavier_t, attitude) if fill else 0.0
    if water_m3 > volume_m3 + ROUNDING:
        raise EntryError(
            f"tanks.{tank.id}.water_dip_m", f"the free water in {tank.name} is above its surface. Check the dip."
        )
    item, level_m, surface_m3 = tank_with(tank, volume_m3, density_t_m3, fill)
    item = item._replace(mass_t=item.mass_t + heavier_t) if water_m3 else item
    gauge_m, percent = _gauge_m(tank, table, fill, volume_m3, level_m, attitude), 100 * (volume_m3 / table.capacity_m3)
    slack = free_surface.is_slack(tank, volume_m3)
    return TankState(tank, item, volume_m3, percent, *gauge_m, density_t_m3, slack, surface_m3, grade, water_m3)


def _grade(tank: Tank, fill: TankFill | None, condition: Condition) -> Grade | None:
    if fill is None or fill.grade is None:
        return None
    if (grade := condition.grade(fill.grade)) is None:
        hint = (
            suggest(fill.grade, [each.name for each in condition.grades])
            if condition.grades
            else "Add it to [[grades]]."
        )
        raise EntryError(f"tanks.{tank.id}.grade", f'there is no grade "{fill.grade}". {hint}')
    return grade


def tank_with(tank: Tank, volume_m3: float, density_t_m3: float, fill: TankFill | None) -> tuple[Item, float, float]:
    """A tank's line in the table of moments, its level in metres, and the filling whose free surface is counted.

    Only `free_surface` is read from `fill`.
    """
    level, surface_m3 = tank.table.at(volume_m3), free_surface.counted_m3(tank, volume_m3, fill)
    inertia_m4 = level.shift_m4 if 0 < surface_m3 == volume_m3 else free_surface.inertia_m4(tank, surface_m3)
    item = Item(tank.name, volume_m3 * density_t_m3, *level[1:4], inertia_m4 * density_t_m3, tank.aft_m, tank.fore_m)
    return item, level.depth_m, surface_m3


def _volume_m3(
    tank: Tank, table: Calibration, fill: TankFill, density_t_m3: float, heavier_t: float, attitude: Attitude
) -> float:
    """`heavier_t` is what its free water weighs more than the same volume of oil."""
    measure, value = fill.measure
    if measure == "volume_m3":
        return value
    if measure == "mass_t":
        return (value - heavier_t) / density_t_m3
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
