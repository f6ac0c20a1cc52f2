"""Warnings from the gauge readings that a condition holds."""

from collections.abc import Iterator

from loadmaster.engine.loading.gauges import Difference, differences
from loadmaster.model.errors import some
from loadmaster.model.figures import Figures


def warnings(figures: Figures) -> Iterator[str]:
    readings = figures.condition.gauges
    if not readings:
        return
    found = differences(figures)
    if tanks := [difference_words(each) for each in found if each.reading.tank]:
        yield f"The gauges disagree with the entries. {some(tanks, 3)}. Sound those tanks."
    if sensed := [difference_words(each) for each in found if not each.reading.tank]:
        yield f"The sensors disagree with the calculation. {some(sensed)}. An entry or a gauge may be wrong."
    if unread := [each.label for each in readings if each.problem and not (each.tank and each.has_failed)]:
        yield f"No good reading from {some(unread)}."


def difference_words(difference: Difference) -> str:
    reading, read, entered = difference
    if reading.tank:
        return f"{reading.tank} reads {read:.0f} m³ (entered: {entered:.0f})"
    if reading.measure == "heel_deg":
        sides = (
            f"{abs(each):.1f}°" + f" to {'starboard' if each > 0 else 'port'}" * (abs(each) >= 0.05)
            for each in (read, entered)
        )
        return "Heel reads {} (calculated: {})".format(*sides)
    return f"{reading.label} reads {read:.2f} m (calculated: {entered:.2f})"
