"""Changes to the tanks. Each returns a new condition, or raises and changes nothing."""

from loadmaster.model.condition import DENSITY_KEYS, MEASURES, WATER_KEYS, Condition, TankFill
from loadmaster.model.errors import EntryError
from loadmaster.model.figures import Figures, TankState
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Tank
from loadmaster.model.validation import validate

EMPTY = TankFill(percent=0.0)
_MEASURED = "basis", "measured"


def change(condition: Condition, tank_id: str, **values: object) -> Condition:
    """The condition with some fields of one tank changed.

    A new quantity (sounding, ullage, percent, volume or mass) replaces the old one, and is no longer marked as
    measured. It overrules the tank's gauge. The other fields stay.
    """
    data = condition.tanks.get(tank_id, EMPTY).model_dump(exclude_none=True)
    if any(key in MEASURES for key in values):
        data = {key: value for key, value in data.items() if key not in MEASURES and (key, value) != _MEASURED}
    emptied = values.keys() & MEASURES and not any(values.get(key) for key in MEASURES)
    if emptied or "water_m3" in values or values.get("water_dip_m") is not None:
        data = {key: value for key, value in data.items() if key not in WATER_KEYS}
    if values.keys() & {"density_t_m3", "grade"} or values.get("density_15_t_m3"):  # each replaces the others
        data = {key: value for key, value in data.items() if key not in DENSITY_KEYS}
    fill = validate(TankFill, data | values)
    tanks = condition.tanks | {tank_id: fill}
    if fill == EMPTY:
        del tanks[tank_id]
    typed = {(tank_id, "level" if key in MEASURES else key) for key in values}
    gauges = (
        each.model_copy(update={"state": "overridden"}) if each.key in typed else each for each in condition.gauges
    )
    return condition.model_copy(update={"tanks": tanks, "gauges": tuple(gauges)})


def _pumped(before: Condition, after: Condition) -> Condition:
    """Pumping a tank does not show what was in it, so a gauge that had failed still counts as failed."""
    gauges = (old if old.has_failed else new for old, new in zip(before.gauges, after.gauges, strict=True))
    return after.model_copy(update={"gauges": tuple(gauges)}) if before.gauges else after


def with_volume(condition: Condition, state: TankState, volume_m3: float, density_t_m3: float) -> Condition:
    """The condition with this volume and density in one tank.

    A volume that is a round percentage is entered as a percentage. An oil whose density is unchanged keeps its
    temperature and its free water. Otherwise any free water is mixed in.
    """
    percent = 100 * volume_m3 / state.space.capacity_m3
    values: dict[str, object] = {"volume_m3": round(volume_m3, 6)}
    if abs(percent - round(percent, 1)) < 1e-7:
        values = {"percent": round(percent, 1)}
    if state.water_m3:
        if volume_m3 > state.water_m3 and abs(density_t_m3 - state.mass_left_t(volume_m3) / volume_m3) <= 1e-7:
            return _pumped(condition, change(condition, state.space.id, **values))
        values["water_m3"] = None
    if abs(density_t_m3 - state.density_t_m3) > 1e-7:
        values["density_t_m3"] = None if abs(density_t_m3 - state.space.density_t_m3) < 1e-7 else round(density_t_m3, 9)
    return _pumped(condition, change(condition, state.space.id, **values))


def supply_t_m3(condition: Condition, state: TankState) -> float:
    """The density of what is pumped in: ballast comes from the water that she floats in."""
    return condition.water_density_t_m3 if state.space.contents == "ballast" else state.density_t_m3


def without_observations(figures: Figures) -> Condition:
    """The condition without its observations, signature, approved and regression figures, and good gauge readings.

    Other conditions can then be made from it. A sounding or ullage that is corrected for trim becomes a volume, or the
    tank would gain and lose liquid as she trims. So does a dip of free water.
    """
    tanks = dict(figures.condition.tanks)
    for state in figures.loading.tanks:
        fill = tanks.get(state.space.id)
        if fill and state.space.is_corrected:
            gauged = fill.measure[0] in ("sounding_m", "ullage_m")
            volumes = dict.fromkeys(MEASURES) | {"volume_m3": state.volume_m3} if gauged else {}
            tanks[state.space.id] = fill.model_copy(
                update=volumes | {"water_dip_m": None, "water_m3": state.water_m3 or None}
            )
    dropped = dict.fromkeys(("observed", "signature", "approved", "regression"))
    held = tuple(each for each in figures.condition.gauges if each.tank and each.has_failed)
    return figures.condition.model_copy(update={"tanks": tanks, "gauges": held, **dropped})


def partner(ship: Ship, tank: Tank) -> Tank:
    """The tank that mirrors this one across the centreline. Raises `EntryError` if there is none."""
    here_m = _full_tcg_m(tank)

    def mismatch_m(other: Tank) -> float:
        along_m = abs(other.aft_m - tank.aft_m) + abs(other.fore_m - tank.fore_m)
        return along_m + abs(_full_tcg_m(other) + here_m) + abs(_full_vcg_m(other) - _full_vcg_m(tank))

    mirrored = [
        other
        for other in ship.tanks.values()
        if other.contents == tank.contents
        and _full_tcg_m(other) * here_m < -0.01
        and mismatch_m(other) < 0.25 * (tank.fore_m - tank.aft_m) + 0.1 * abs(here_m)
    ]
    if not mirrored:
        raise EntryError("", f"{tank.name} has no matching tank on the other side.")
    return min(mirrored, key=mismatch_m)


def pair(ship: Ship, tank: Tank) -> set[str]:
    """The ids of the tank and of its partner on the other side, if it has one."""
    try:
        return {tank.id, partner(ship, tank).id}
    except EntryError:
        return {tank.id}


def match_partner(figures: Figures, tank_id: str) -> Condition:
    """The condition with the tank's partner filled to the same percentage, with the same liquid."""
    state = tank_state(figures, tank_id)
    other = partner(figures.ship, state.space)
    return change(
        figures.condition, other.id, percent=round(state.percent, 6), **liquid_of(figures.condition, state, other)
    )


def liquid_of(condition: Condition, state: TankState, tank: Tank) -> dict[str, object]:
    """The keys that give `tank` the same liquid as in another."""
    liquid = condition.tanks.get(state.space.id, EMPTY).model_dump(include=set(DENSITY_KEYS))
    if not (liquid["density_15_t_m3"] or liquid["grade"]):
        liquid["density_t_m3"] = None if state.density_t_m3 == tank.density_t_m3 else state.density_t_m3
    return liquid


def free_capacity_t(source: TankState, target: TankState) -> float:
    """The tonnes of the source's liquid that the target can still take."""
    return max(target.space.full_m3 - target.volume_m3, 0.0) * source.density_t_m3


def transfer(figures: Figures, source_id: str, target_id: str, mass_t: float | None) -> Condition:
    """The condition with `mass_t` moved between two tanks, or as much as fits if that is None.

    When two liquids mix, their volumes are added.
    """
    source, target = tank_state(figures, source_id), tank_state(figures, target_id)
    most_t = min(source.item.mass_t, free_capacity_t(source, target))
    mass_t = most_t if mass_t is None else mass_t
    # The screen shows tenths of a tonne, so a figure copied from it may be that much over.
    if mass_t > source.item.mass_t + 0.05:
        raise EntryError("", f"{source.space.name} holds only {source.item.mass_t:.1f} t.")
    if mass_t > most_t + 0.05 or most_t < 1e-6:
        raise EntryError("", f"{target.space.name} has room for only {free_capacity_t(source, target):.1f} t.")
    if mass_t <= 0:
        raise EntryError("", "Give a mass above zero.")
    mass_t = min(mass_t, most_t)
    total_t = target.item.mass_t + mass_t
    density_t_m3 = round(total_t / (target.volume_m3 + mass_t / source.density_t_m3), 9)
    condition = change(figures.condition, source_id, mass_t=round(source.item.mass_t - mass_t, 9))
    if not target.volume_m3 or (target.grade, target.density_t_m3) == (source.grade, source.density_t_m3):
        liquid = liquid_of(figures.condition, source, target.space)
    else:
        liquid = {"density_t_m3": None if density_t_m3 == target.space.density_t_m3 else density_t_m3}
    return _pumped(figures.condition, change(condition, target_id, mass_t=round(total_t, 9), **liquid))


def tank_state(figures: Figures, tank_id: str) -> TankState:
    return next(state for state in figures.loading.tanks if state.space.id == tank_id)


def _full_tcg_m(tank: Tank) -> float:
    return tank.calibration.levels[-1].tcg_m if tank.calibration else 0.0


def _full_vcg_m(tank: Tank) -> float:
    return tank.calibration.levels[-1].vcg_m if tank.calibration else 0.0
