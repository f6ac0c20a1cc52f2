"""A loading condition as the officer gave it. Its positions are in the booklet's own axes."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from loadmaster.model.fields import (
    SEA_WATER_T_M3,
    Amount,
    Coordinate,
    Flag,
    LiquidDensity,
    Name,
    Number,
    Record,
    WaterDensity,
)
from loadmaster.model.structure import Service

MOST_WEIGHTS = 50_000

Zone = Literal["summer", "winter", "tropical", "winter-north-atlantic"]
Measure = Literal["sounding_m", "ullage_m", "percent", "volume_m3", "mass_t"]
MEASURES: tuple[Measure, ...] = get_args(Measure)


class TankFill(Record):
    """What is in a tank, by exactly one measure."""

    sounding_m: Amount | None = None
    ullage_m: Amount | None = None
    percent: Amount | None = None
    volume_m3: Amount | None = None
    mass_t: Amount | None = None
    density_t_m3: LiquidDensity | None = None
    """The ship's usual density for the tank, unless given."""
    free_surface: Literal["actual", "max"] = "actual"

    @model_validator(mode="after")
    def _has_one_measure(self) -> Self:
        given = [measure for measure in MEASURES if getattr(self, measure) is not None]
        if not given:
            raise ValueError(f"no quantity is given. Give one of {', '.join(MEASURES)}")
        if len(given) > 1:
            raise ValueError(f"{' and '.join(given)} are given for one tank. Keep just one of them")
        return self

    @property
    def measure(self) -> tuple[Measure, float]:
        """The measure that was given, and its value."""
        return next((name, value) for name in MEASURES if (value := getattr(self, name)) is not None)


class HoldCargo(Record):
    """Cargo stowed level in a hold."""

    mass_t: Amount
    stowage_factor_m3_t: Annotated[Number, Field(ge=0.05, le=15)]
    grain: Flag = False


class Weight(Record):
    """Any other mass aboard. Without `aft_m` and `fore_m` it bears at its LCG."""

    name: Name
    mass_t: Amount
    lcg_m: Coordinate
    tcg_m: Coordinate
    vcg_m: Coordinate
    aft_m: Coordinate | None = None
    fore_m: Coordinate | None = None
    fsm_tm: Amount = 0.0

    @model_validator(mode="after")
    def _bears_around_its_centre(self) -> Self:
        if self.aft_m is None and self.fore_m is None:
            return self
        if self.aft_m is None or self.fore_m is None:
            raise ValueError("only one end is given. Give both aft_m and fore_m, or neither")
        if not min(self.aft_m, self.fore_m) <= self.lcg_m <= max(self.aft_m, self.fore_m):
            raise ValueError(
                f"the LCG, {self.lcg_m:g} m, is not between the ends, {self.aft_m:g} and {self.fore_m:g} m."
                " Correct one of them"
            )
        return self


class KnownResults(Record):
    """What a test condition should give, in the names, axes and units of the JSON result."""

    displacement_t: Number | None = None
    lcg_m: Number | None = None
    tcg_m: Number | None = None
    kg_m: Number | None = None
    km_m: Number | None = None
    free_surface_correction_m: Number | None = None
    gm_solid_m: Number | None = None
    gm_fluid_m: Number | None = None
    draft_aft_m: Number | None = None
    draft_mid_m: Number | None = None
    draft_fore_m: Number | None = None
    trim_by_stern_m: Number | None = None
    heel_to_starboard_deg: Number | None = None
    failing: tuple[str, ...] | None = None
    gz_m: dict[str, Number] = Field(default_factory=dict)
    checks: dict[str, Number] = Field(default_factory=dict)
    shear_kn: dict[str, Number] = Field(default_factory=dict)
    bending_knm: dict[str, Number] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _has_whole_angles(self) -> Self:
        for angle in self.gz_m:
            if not (angle.isascii() and angle.isdecimal() and len(angle) <= 3):
                raise ValueError(f'"{angle}" under gz_m is not an angle. Give whole degrees, such as 30')
        return self


class Condition(Record):
    """Everything aboard, and the water she floats in. A tank or hold that is left out is empty."""

    name: Name = "Unnamed"
    ship: Name | None = None
    """The ship it was made for, so that using it on another raises a warning."""
    water_density_t_m3: WaterDensity = SEA_WATER_T_M3
    service: Service = "sea"
    load_line: Zone = "summer"
    tanks: dict[str, TankFill] = Field(default_factory=dict)
    holds: dict[str, HoldCargo] = Field(default_factory=dict)
    weights: Annotated[tuple[Weight, ...], Field(max_length=MOST_WEIGHTS)] = ()
    approved: KnownResults | None = None
    """Results from the ship's approved documents."""
    regression: KnownResults | None = None
    """Results that this program gave, kept to show that they have not changed."""
