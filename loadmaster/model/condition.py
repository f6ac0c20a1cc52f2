"""A loading condition as the officer gave it. Its positions are in the booklet's own axes."""

from typing import Annotated, Literal, Self, get_args

from pydantic import AwareDatetime, Field, model_validator

from loadmaster.model.cargo import (
    MAX_GRADES,
    MAX_PARCELS,
    Basis,
    Grade,
    OilDensity,
    OilKind,
    Parcel,
    StowageFactor,
    Temperature,
    same_name,
)
from loadmaster.model.containers.container import Containers, ContainerVoyage
from loadmaster.model.fields import (
    GRAVITY_M_S2,
    SEA_WATER_T_M3,
    Amount,
    Coordinate,
    Flag,
    Length,
    LiquidDensity,
    Name,
    Number,
    Record,
    WaterDensity,
)
from loadmaster.model.gauges import GaugeReading
from loadmaster.model.port_and_weather import Port, Timber, Weather
from loadmaster.model.structure import Service

MAX_WEIGHTS = 50_000

Zone = Literal[
    "summer",
    "winter",
    "tropical",
    "winter-north-atlantic",
    "timber-summer",
    "timber-winter",
    "timber-tropical",
    "timber-winter-north-atlantic",
]
WeightKind = Literal["cargo", "timber", "stores", "ballast", "unexplained"]
"""Timber means timber on deck. An unexplained weight counts as cargo, but needs no deck under it."""
Measure = Literal["sounding_m", "ullage_m", "percent", "volume_m3", "mass_t"]
MEASURES: tuple[Measure, ...] = get_args(Measure)
DENSITY_KEYS = ("density_t_m3", "density_15_t_m3", "temperature_c", "oil", "grade")
WATER_KEYS = ("water_dip_m", "water_m3")


class TankFill(Record):
    """What is in a tank, by exactly one measure."""

    sounding_m: Amount | None = None
    ullage_m: Amount | None = None
    percent: Amount | None = None
    volume_m3: Amount | None = None
    mass_t: Amount | None = None
    density_t_m3: LiquidDensity | None = None
    """The ship's usual density for the tank, unless given."""
    density_15_t_m3: OilDensity | None = Field(None, title="Density at 15 °C", description="t/m³, in vacuum")
    temperature_c: Temperature | None = Field(None, title="Temperature", description="°C")
    oil: OilKind | None = Field(None, title="Kind of oil")
    free_surface: Literal["actual", "max"] = "actual"
    basis: Basis | None = None
    grade: Name | None = None
    """One of the condition's grades, which gives the density, and the temperature unless that is given."""
    water_dip_m: Amount | None = Field(None, title="Free water", description="m, the dip of the water under the oil")
    water_m3: Amount | None = None
    """The free water by its volume, in place of its dip."""

    @model_validator(mode="after")
    def _has_one_measure(self) -> Self:
        given = [measure for measure in MEASURES if getattr(self, measure) is not None]
        if not given:
            raise ValueError(f"no quantity is given. Give one of {', '.join(MEASURES)}")
        if len(given) > 1:
            raise ValueError(f"{' and '.join(given)} are given for one tank. Keep just one of them")
        if self.water_dip_m and self.water_m3:
            raise ValueError("water_dip_m and water_m3 are both given. Keep just one of them")
        if self.grade is not None and (self.density_t_m3 or self.density_15_t_m3 or self.oil):
            raise ValueError("a grade and a density or a kind of oil are both given. The grade has its own")
        if self.grade is None and (self.density_15_t_m3 is None) != (self.temperature_c is None):
            raise ValueError("give both density_15_t_m3 and temperature_c, or neither")
        if self.density_15_t_m3 and self.density_t_m3:
            raise ValueError("density_t_m3 and density_15_t_m3 are both given. Keep just one of them")
        return self

    @property
    def measure(self) -> tuple[Measure, float]:
        """The measure that was given, and its value."""
        values = self.__dict__
        return [(name, values[name]) for name in MEASURES if values[name] is not None][0]  # noqa: RUF015 - quicker


class HoldCargo(Record):
    """Cargo stowed level in a hold."""

    mass_t: Amount
    stowage_factor_m3_t: StowageFactor
    grain: Flag = False
    trimmed: Flag | None = None
    """For grain that fills the hold: whether its ends are trimmed. If not given, the worse case is used."""
    basis: Basis | None = None


class Weight(Record):
    """Any other mass aboard. Without `aft_m` and `fore_m` it is a point load at its LCG."""

    name: Name
    mass_t: Amount
    lcg_m: Coordinate
    tcg_m: Coordinate
    vcg_m: Coordinate
    aft_m: Coordinate | None = None
    fore_m: Coordinate | None = None
    fsm_tm: Amount = 0.0
    kind: WeightKind | None = Field(None, title="Counts as")
    """Cargo, unless given."""
    top_m: Length | None = Field(None, title="Top", description="m above the baseline")
    breadth_m: Length | None = Field(None, title="Breadth", description="m, of its base")
    jib_head_m: Length | None = Field(None, title="Hangs from", description="m above the baseline: the jib head")
    pipe_space_m3: Amount | None = Field(None, title="Space in pipes", description="m³, in and around pipes on deck")
    basis: Basis | None = None
    missing: Flag | None = None
    """Whether it is subtracted: entered elsewhere in the condition, but shown by the drafts not to be aboard."""

    @model_validator(mode="after")
    def _lies_below_its_top(self) -> Self:
        for label, height_m in ("“Top”", self.top_m), ("“Hangs from” (the jib head)", self.jib_head_m):
            if height_m is not None and height_m < self.vcg_m:
                raise ValueError(f"{label} is below the VCG, {self.vcg_m:g} m. Measure both from the baseline")
        return self

    @model_validator(mode="after")
    def _has_its_lcg_between_its_ends(self) -> Self:
        if self.aft_m is None and self.fore_m is None:
            return self
        if self.aft_m is None or self.fore_m is None:
            raise ValueError("only one end is given. Give both “Aft end” and “Fore end”, or neither")
        if not min(self.aft_m, self.fore_m) <= self.lcg_m <= max(self.aft_m, self.fore_m):
            raise ValueError(
                f"the LCG, {self.lcg_m:g} m, is not between the ends, {self.aft_m:g} and {self.fore_m:g} m."
                " Correct one of them"
            )
        return self


Draft = Annotated[Number, Field(ge=0, le=50)]


class Observed(Record):
    """The drafts, roll period and heel observed on the ship, to compare with the entries."""

    draft_aft_m: Draft | None = None
    """As read at the marks; the mean of the two sides."""
    draft_mid_m: Draft | None = None
    draft_fore_m: Draft | None = None
    water_density_t_m3: WaterDensity | None = None
    roll_period_s: Annotated[Number, Field(ge=1, le=120)] | None = None
    """The time of one full roll, over and back again."""
    heeling_moment_tm: Annotated[Number, Field(ge=0.001, le=10_000_000)] | None = None
    heel_deg: Annotated[Number, Field(ge=0.2, le=10)] | None = None
    """The change of heel that the moment caused."""

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        together = self.draft_aft_m, self.draft_fore_m, self.water_density_t_m3
        if None in together and any(value is not None for value in (*together, self.draft_mid_m)):
            raise ValueError("the drafts need all of draft_aft_m, draft_fore_m and water_density_t_m3")
        if (self.heeling_moment_tm is None) != (self.heel_deg is None):
            raise ValueError("give both heeling_moment_tm and the heel_deg that it caused, or neither")
        return self


class Signature(Record):
    """Who accepted a condition, when, and exactly what they accepted."""

    officer: Name
    master: Name
    time: AwareDatetime
    program: Name
    verdict: Literal["pass", "fail", "incomplete"]
    condition_sha256: Name
    ship_sha256: Name
    seal_sha256: Name
    """The checksum of the other fields."""
    voyage: Name | None = None
    port: Name | None = None


class KnownResults(Record):
    """What a test condition should give, in the names and axes of the JSON result, or as booklets print it."""

    displacement_t: Number | None = None
    lcg_m: Number | None = None
    tcg_m: Number | None = None
    kg_m: Number | None = None
    kg_fluid_m: Number | None = None
    km_m: Number | None = None
    free_surface_correction_m: Number | None = None
    gm_solid_m: Number | None = None
    gm_fluid_m: Number | None = None
    draft_aft_m: Number | None = None
    draft_mid_m: Number | None = None
    draft_fore_m: Number | None = None
    draft_aft_extreme_m: Number | None = None
    """At the perpendicular, from the underside of the keel."""
    draft_mid_extreme_m: Number | None = None
    draft_fore_extreme_m: Number | None = None
    draft_aft_mark_m: Number | None = None
    draft_mid_mark_m: Number | None = None
    draft_fore_mark_m: Number | None = None
    trim_by_stern_m: Number | None = None
    heel_to_starboard_deg: Number | None = None
    failing: tuple[str, ...] | None = None
    gz_m: dict[str, Number] = Field(default_factory=dict)
    checks: dict[str, Number] = Field(default_factory=dict)
    shear_kn: dict[str, Number] = Field(default_factory=dict)
    bending_knm: dict[str, Number] = Field(default_factory=dict)
    shear_t: dict[str, Number] = Field(default_factory=dict)
    bending_tm: dict[str, Number] = Field(default_factory=dict)

    def load_kn(self, name: Literal["shear", "bending"]) -> dict[str, float]:
        """The shear forces in kN or the bending moments in kN·m, by frame, whichever unit they are given in."""
        in_kn, in_t = (self.shear_kn, self.shear_t) if name == "shear" else (self.bending_knm, self.bending_tm)
        return in_kn | {frame: GRAVITY_M_S2 * value for frame, value in in_t.items()}

    @model_validator(mode="after")
    def _gives_each_load_once(self) -> Self:
        if twice := (self.shear_kn.keys() & self.shear_t) | (self.bending_knm.keys() & self.bending_tm):
            raise ValueError(f'frame "{min(twice)}" is given both in kN and in tonnes. Keep one')
        return self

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
    weights: Annotated[tuple[Weight, ...], Field(max_length=MAX_WEIGHTS)] = ()
    parcels: Annotated[tuple[Parcel, ...], Field(max_length=MAX_PARCELS)] = ()
    """In the order in which they are stowed: in one place, each lies on those before it."""
    containers: Containers = ()
    voyage: ContainerVoyage | None = None
    grades: Annotated[tuple[Grade, ...], Field(max_length=MAX_GRADES)] = ()
    experience_factor: Annotated[Number, Field(ge=0.98, le=1.02)] | None = None
    """The vessel's experience factor (VEF): her figures over the shore's, on earlier voyages."""
    port: Port | None = None
    weather: Weather | None = None
    timber: Timber | None = None
    observed: Observed | None = None
    gauges: Annotated[tuple[GaugeReading, ...], Field(max_length=1000)] = ()
    """What her gauges and sensors read."""
    signature: Signature | None = None
    approved: KnownResults | None = None
    """Results from the ship's approved documents."""
    regression: KnownResults | None = None
    """Results that this program gave, kept to show that they have not changed."""

    @model_validator(mode="after")
    def _names_each_grade_once(self) -> Self:
        for grade in (grade for grade in self.grades if self.grade(grade.name) is not grade):
            raise ValueError(f'there are two grades named "{grade.name}". Rename one of them')
        return self

    def grade(self, name: str | None) -> Grade | None:
        return next((grade for grade in self.grades if same_name(grade.name, name)), None)

    def grain_factor_m3_t(self, hold_id: str) -> float:
        """The least stowage factor of the grain in a hold that has some."""
        bulk = [
            each.stowage_factor_m3_t
            for key, each in self.holds.items()
            if key == hold_id and each.grain and each.mass_t
        ]
        grain = (each for each in self.parcels if each.place == hold_id and each.kind == "grain" and each.mass_t)
        return min([*bulk, *filter(None, (each.stowage_factor_m3_t for each in grain))])

    @property
    def grain_factors_m3_t(self) -> set[float | None]:
        """The stowage factors of all that is marked as grain, in bulk or in parcels."""
        parcels = {each.stowage_factor_m3_t for each in self.parcels if each.kind == "grain"}
        return parcels | {each.stowage_factor_m3_t for each in self.holds.values() if each.grain}

    @property
    def has_timber(self) -> bool:
        aboard: list[Weight | Parcel] = [*(weight for weight in self.weights if not weight.missing), *self.parcels]
        return any(each.kind == "timber" and each.mass_t for each in aboard)

    @property
    def claims_full_timber_stow(self) -> bool:
        return self.timber is not None and self.timber.full_stow and self.has_timber
