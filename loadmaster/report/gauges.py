"""Gauge readings in words and tables."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from loadmaster.model.gauges import GaugeReading
from loadmaster.report.section import Section

if TYPE_CHECKING:
    from loadmaster.gauges.monitor import Status

STATE_WORDS = {"live": "● live", "stale": "? stale", "fault": "✗ fault", "overridden": "! typed"}
_UNITS = {"m": (3, "m"), "m3": (1, "m³"), "percent": (1, "%"), "c": (1, "°C"), "deg": (1, "°")}


def value_words(reading: GaugeReading) -> str:
    digits, unit = _UNITS[reading.measure.rpartition("_")[2]]
    return (
        "" if reading.value is None else f"{'ull. ' * (reading.measure == 'ullage_m')}{reading.value:.{digits}f} {unit}"
    )


def duration(seconds: float | None) -> str:
    if seconds is None or seconds > 360_000:
        return ""
    return (
        f"{seconds:.0f} s"
        if seconds < 100
        else f"{seconds / 60:.0f} min"
        if seconds < 6000
        else f"{seconds / 3600:.1f} h"
    )


def address(status: "Status") -> str:
    return f"{status.channel.source} {status.channel.name or status.channel.address}"


def readings_table(statuses: Sequence["Status"]) -> Section:
    rows = [
        (
            each.reading.label,
            STATE_WORDS[each.reading.state],
            value_words(each.reading),
            address(each),
            each.raw,
            each.reading.problem or "",
        )
        for each in statuses
    ]
    return Section("Gauges", "llrlll", ("Gauge", "State", "Value", "From", "Raw", "Problem"), rows)


def frozen_readings(readings: Sequence[GaugeReading]) -> Section:
    """Those that a condition holds, for its report."""
    rows = [
        (
            each.label,
            value_words(each),
            f"{each.time:%Y-%m-%d %H:%M:%S%z}" if each.time else "",
            STATE_WORDS[each.state],
            each.problem or "",
        )
        for each in readings
    ]
    note = "Typed means that the entry is an officer's, and that the gauge only checks it."
    return Section("Gauge readings", "lrlll", ("Gauge", "Value", "Read at", "State", "Problem"), rows, note)
