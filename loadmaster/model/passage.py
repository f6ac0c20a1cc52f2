"""passage.toml, which serves only advice and so is no part of her seal; and the questions that are asked of it."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from loadmaster.model.fields import Amount, Flag, Length, Name, Number, Record

Speed = Annotated[Number, Field(ge=1, le=60)]
Power = Annotated[Number, Field(ge=1, le=500_000)]
Area = Annotated[Number, Field(ge=0, le=100_000)]
Angle = Annotated[Number, Field(ge=-360, le=360)]
Ratio = Annotated[Number, Field(gt=0, le=5)]
Fuel = Literal["heavy", "light", "diesel", "lng", "methanol"]
CiiType = Literal["bulk-carrier", "tanker", "container", "general-cargo"]


class Engine(Record):
    mcr_kw: Power | None = None
    sfoc_g_kwh: Annotated[Number, Field(ge=100, le=600)] | None = None
    """At its best load."""
    fuel: Fuel = "heavy"
    auxiliary_t_day: Annotated[Number, Field(ge=0, le=200)] = 0.0
    sea_margin_percent: Annotated[Number, Field(ge=0, le=100)] = 0.0
    propulsive_efficiency: Annotated[Number, Field(ge=0.3, le=0.9)] = 0.7


class Trial(Record):
    displacement_t: Annotated[Amount, Field(ge=1)]
    speed_kn: Annotated[tuple[Speed, ...], Field(min_length=2, max_length=50)]
    power_kw: tuple[Power, ...]

    @model_validator(mode="after")
    def _rises(self) -> Self:
        rises = all(a < b for own in (self.speed_kn, self.power_kw) for a, b in pairwise(own))
        if len(self.speed_kn) != len(self.power_kw) or not rises:
            raise ValueError("give a power for each speed, with both rising")
        return self


class HullDetails(Record):
    """What Holtrop's method needs beyond her tables."""

    bulb_area_m2: Area = 0.0
    bulb_centre_m: Area = 0.0
    transom_area_m2: Area = 0.0
    appendage_area_m2: Area = 0.0
    appendage_factor: Annotated[Number, Field(ge=1, le=5)] = 1.5
    stern: Annotated[Number, Field(ge=-25, le=10)] = 0.0
    entrance_deg: Annotated[Number, Field(ge=1, le=80)] | None = None


class AntiRollTank(Record):
    """An open tank across her; or, with the sizes of its legs and its duct, a U-tube."""

    length_m: Length
    breadth_m: Length
    """For a U-tube, between the centres of its legs."""
    height_m: Length
    leg_breadth_m: Length | None = None
    duct_height_m: Length | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if (self.leg_breadth_m is None) != (self.duct_height_m is None):
            raise ValueError("give both leg_breadth_m and duct_height_m for a U-tube, or neither")
        return self


class Sails(Record):
    area_m2: Annotated[Area, Field(ge=1)]
    centre_z_m: Length
    lift_coefficient: Ratio
    drag_coefficient: Ratio
    fold_flat: Flag = False
    """Whether they add no windage when they are stowed."""


class PassageData(Record):
    note: Name | None = None
    """It is printed with all advice that uses her power table."""
    cii_type: CiiType | None = None
    rule_length_m: Length | None = None
    synchronous_band: tuple[Ratio, Ratio] = (0.7, 1.3)
    """Her roll period over the period of encounter. MSC.1/Circ.1228 gives no figures."""
    parametric_band: tuple[Ratio, Ratio] = (1.8, 2.1)
    engine: Engine = Field(default_factory=Engine)
    trial: Trial | None = None
    hull: HullDetails = Field(default_factory=HullDetails)
    anti_roll_tank: AntiRollTank | None = None
    sails: Sails | None = None

    @model_validator(mode="after")
    def _has_rising_bands(self) -> Self:
        if any(low >= high for low, high in (self.synchronous_band, self.parametric_band)):
            raise ValueError("give each band as [low, high]")
        return self


class PassageQuestion(Record):
    speed_kn: Speed | None = Field(None, title="Speed", description="knots; blank for the slowest in time")
    miles: Annotated[Number, Field(ge=1, le=30_000)] | None = Field(None, title="Distance", description="miles")
    hours: Annotated[Number, Field(ge=0.1, le=8760)] | None = Field(None, title="Arrive within", description="hours")
    wind_kn: Annotated[Number, Field(ge=0, le=100)] | None = Field(
        None, title="True wind", description="knots, for sails"
    )
    wind_deg: Angle | None = Field(None, title="Its angle", description="degrees from the bow")
    michell: Flag = Field(False, title="Michell's curve, for teaching")

    @model_validator(mode="after")
    def _gives_a_speed(self) -> Self:
        if (self.hours and not self.miles) or not (self.speed_kn or self.hours):
            raise ValueError("give a speed, or both the miles and the hours")
        if (self.wind_kn is None) != (self.wind_deg is None):
            raise ValueError("give both the wind and its angle, or neither")
        return self


class Sea(Record):
    height_m: Annotated[Number, Field(ge=0.1, le=35)] = Field(title="Wave height", description="m")
    period_s: Annotated[Number, Field(ge=2, le=30)] | None = Field(None, title="Wave period", description="seconds")
    length_m: Annotated[Number, Field(ge=5, le=1500)] | None = Field(
        None, title="Or wave length", description="m; her own if both are blank"
    )
    speed_kn: Annotated[Number, Field(ge=0, le=60)] | None = Field(None, title="Her speed", description="knots")
    course_deg: Angle | None = Field(None, title="Her course", description="degrees")
    waves_from_deg: Angle | None = Field(None, title="Waves come from", description="degrees")

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if len({each is None for each in (self.speed_kn, self.course_deg, self.waves_from_deg)}) > 1:
            raise ValueError("give her speed, her course and the direction of the waves, or none of them")
        return self
