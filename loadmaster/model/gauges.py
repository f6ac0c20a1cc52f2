"""What a gauge or a sensor read, as a condition keeps it."""

from typing import Literal, Self, get_args

from pydantic import AwareDatetime, model_validator

from loadmaster.model.fields import Flag, Name, Number, Record

Level = Literal["sounding_m", "ullage_m", "volume_m3", "percent"]
Sensed = Literal["draft_aft_m", "draft_mid_m", "draft_fore_m", "heel_deg", "trim_m"]
"""Drafts are those at her marks. Heel is positive to starboard, and trim by the stern."""
State = Literal["live", "stale", "fault", "overridden"]

LEVELS, SENSED = get_args(Level), get_args(Sensed)
NAMES = {
    "draft_aft_m": "Draft aft",
    "draft_mid_m": "Draft amidships",
    "draft_fore_m": "Draft forward",
    "heel_deg": "Heel",
    "trim_m": "Trim",
}


class Gauge(Record):
    """What a gauge measures."""

    tank: Name | None = None
    measure: Literal[Level, "temperature_c", Sensed]
    corrected: Flag = False
    """Whether the gauge system has already corrected it for trim and heel."""

    @model_validator(mode="after")
    def _has_a_tank_if_it_needs_one(self) -> Self:
        if (self.tank is None) != (self.measure in SENSED):
            raise ValueError(f"{self.measure} {'needs a tank' if self.tank is None else 'is not of a tank'}")
        return self

    @property
    def key(self) -> tuple[str | None, str]:
        """A tank has one level, by whichever measure."""
        return self.tank, "level" if self.measure in LEVELS else self.measure

    @property
    def label(self) -> str:
        return NAMES.get(self.measure) or f"{self.tank}{' °C' * (self.measure == 'temperature_c')}"


class GaugeReading(Gauge):
    value: Number | None = None
    """The last good one."""
    time: AwareDatetime | None = None
    """When that was read."""
    state: State
    """Overridden means that the tank's entry is an officer's, and not the gauge's."""
    problem: Name | None = None
    """Why the gauge gives no good value now."""

    @property
    def has_failed(self) -> bool:
        return self.state in ("stale", "fault")
