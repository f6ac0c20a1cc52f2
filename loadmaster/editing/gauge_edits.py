"""Putting gauge readings into a condition. A gauge that has failed never changes its tank."""

from collections.abc import Sequence

from loadmaster.editing import tank_edits
from loadmaster.engine.loading.gauges import as_entry, is_used
from loadmaster.model.condition import Condition
from loadmaster.model.gauges import LEVELS, GaugeReading
from loadmaster.model.ship import Ship


def follow(ship: Ship, condition: Condition, readings: Sequence[GaugeReading]) -> Condition:
    """The condition with each live reading as its tank's entry.

    An officer's entry stays for as long as the gauge has failed. One that overruled a live gauge stays until `release`.
    """
    before, kept = {each.key: each for each in condition.gauges}, []
    for reading in sorted(readings, key=lambda each: each.measure not in LEVELS):
        old = before.get(reading.key)
        if old and old.state == "overridden" and (old.problem is None or reading.has_failed):
            reading = reading.model_copy(
                update={
                    "state": "overridden",
                    "problem": old.problem and reading.problem,
                    "value": None if reading.has_failed and not old.problem else reading.value,
                }
            )
        elif reading.state == "live":
            condition = _entered(ship, condition, reading)
        kept.append(reading)
    order = {each.key: at for at, each in enumerate(readings)}
    return condition.model_copy(update={"gauges": tuple(sorted(kept, key=lambda each: order[each.key]))})


def beside_entries(condition: Condition, readings: Sequence[GaugeReading]) -> Condition:
    """The condition with the readings only to compare with. An entry that rests on a failed gauge still does."""
    held = {each.key for each in condition.gauges if each.has_failed}

    def marked(reading: GaugeReading) -> GaugeReading:
        if reading.tank is None or (reading.key in held and reading.has_failed):
            return reading
        return reading.model_copy(update={"state": "stale" if reading.key in held else "overridden"})

    return condition.model_copy(update={"gauges": tuple(map(marked, readings))})


def confirm(ship: Ship, condition: Condition, key: object) -> Condition:
    """An officer vouches for the value that is shown. It is entered, since an undo may have changed the tank."""
    gauges = []
    for reading in condition.gauges:
        if reading.key == key:
            condition, reading = _entered(ship, condition, reading), reading.model_copy(update={"state": "overridden"})
        gauges.append(reading)
    return condition.model_copy(update={"gauges": tuple(gauges)})


def release(condition: Condition, key: object) -> Condition:
    """The tank follows its gauge again, from the next reading."""
    gauges = (each.model_copy(update={"state": "stale"}) if each.key == key else each for each in condition.gauges)
    return condition.model_copy(update={"gauges": tuple(gauges)})


def _entered(ship: Ship, condition: Condition, reading: GaugeReading) -> Condition:
    if not reading.tank or reading.value is None or not is_used(reading, condition):
        return condition
    is_level = reading.measure in LEVELS
    entry = as_entry(ship.tanks[reading.tank], reading, reading.value) if is_level else {"temperature_c": reading.value}
    fill = condition.tanks.get(reading.tank, tank_edits.EMPTY)
    if all(getattr(fill, key) == value for key, value in entry.items()):
        return condition
    return tank_edits.change(condition, reading.tank, **entry, **{"basis": "measured"} if is_level else {})
