"""A gauge's reading as a tank's contents, and against what is entered or calculated."""

from typing import NamedTuple

from loadmaster.engine.loading import soundings
from loadmaster.model.condition import Condition
from loadmaster.model.figures import Figures
from loadmaster.model.gauges import LEVELS, Gauge, GaugeReading
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Attitude, Tank
from loadmaster.model.tables import read_line
from loadmaster.model.unknown import known

TANK_TOLERANCE = 0.02
"""A share of the tank's capacity. No rule gives this or those below: they are this program's own."""
SENSED_TOLERANCES = {"heel_deg": 1.0, "trim_m": 0.2}
DRAFT_TOLERANCE_M = 0.1


class Difference(NamedTuple):
    reading: GaugeReading
    read: float
    """A tank's are in m³."""
    entered: float


def table_range(tank: Tank, measure: str) -> tuple[float, float]:
    table = tank.table
    if measure not in ("sounding_m", "ullage_m"):
        return 0.0, 100.0 if measure == "percent" else table.capacity_m3
    soundings_m = tank.by_trim.soundings_m if tank.by_trim else table.soundings_m
    low, high = float(soundings_m[0]), float(soundings_m[-1])
    if measure == "sounding_m":
        return low, high
    ullages_m = table.ullages_m or ()
    return read_line(table.soundings_m, ullages_m, high), read_line(table.soundings_m, ullages_m, low)


def as_entry(tank: Tank, gauge: Gauge, value: float) -> dict[str, float]:
    """The key of a tank's fill that a level gives. One that is already corrected must not be corrected again."""
    low, high = table_range(tank, gauge.measure)
    value = round(min(max(value, low), high), 6)
    if gauge.corrected and tank.is_corrected and gauge.measure in ("sounding_m", "ullage_m"):
        return {"volume_m3": round(volume_m3(tank, gauge, value), 6)}
    return {gauge.measure: value}


def volume_m3(tank: Tank, gauge: Gauge, value: float, attitude: Attitude | None = None) -> float:
    low, high = table_range(tank, gauge.measure)
    value = min(max(value, low), high)
    if gauge.measure not in ("sounding_m", "ullage_m"):
        return value / high * tank.capacity_m3
    at = attitude if attitude and not gauge.corrected else Attitude()
    return soundings.volume_m3(tank, tank.table, gauge.measure, value, at)


def is_used(reading: GaugeReading, condition: Condition) -> bool:
    """Whether the calculation rests on it. A temperature counts only for an oil, and a draft never does."""
    fill = condition.tanks.get(reading.tank or "")
    is_oil = fill is not None and bool(fill.grade or fill.density_15_t_m3)
    return reading.measure in LEVELS or (reading.measure == "temperature_c" and is_oil)


def can_read(ship: Ship, gauge: Gauge) -> bool:
    tank = ship.tanks.get(gauge.tank or "")
    return bool(tank and tank.calibration and (gauge.measure != "ullage_m" or tank.table.ullages_m))


def differences(figures: Figures) -> list[Difference]:
    """The good readings that disagree with a tank's entry, or with her calculated drafts, trim or heel."""
    ship, loading, found = figures.ship, figures.loading, []
    states, calculated = {each.space.id: each for each in loading.tanks}, _calculated(figures)
    for reading in (each for each in figures.condition.gauges if each.problem is None):
        if reading.value is None:
            continue
        if reading.measure in LEVELS and reading.tank and can_read(ship, reading):
            state = states[reading.tank]
            read, entered = volume_m3(state.space, reading, reading.value, loading.attitude), state.volume_m3
            tolerance = TANK_TOLERANCE * state.space.capacity_m3
        else:
            read, entered = reading.value, calculated.get(reading.measure, reading.value)
            tolerance = SENSED_TOLERANCES.get(reading.measure, DRAFT_TOLERANCE_M)
        found += [Difference(reading, read, entered)] * (abs(read - entered) > tolerance)
    return found


def _calculated(figures: Figures) -> dict[str, float]:
    ship, position, righting = figures.ship, known(figures.in_port.position), known(figures.in_port.righting)
    found = {}
    if position:
        drafts_m = (position.draft_at(x_m) + ship.particulars.keel_thickness_m for x_m in ship.drafts_read_x_m)
        found = dict(zip(("draft_aft_m", "draft_mid_m", "draft_fore_m"), drafts_m, strict=True))
        found["trim_m"] = position.trim_by_stern_m
    if righting and righting.gz.equilibrium_deg is not None:
        found["heel_deg"] = righting.side * righting.gz.equilibrium_deg
    return found
