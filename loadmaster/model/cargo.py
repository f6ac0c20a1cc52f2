"""Cargo as it is booked: parcels for her holds and decks, and grades of oil for her tanks."""

from typing import Annotated, Literal, Self
from unicodedata import normalize

from pydantic import Field, model_validator

from loadmaster.model.fields import Amount, Coordinate, Length, Name, Number, Record

MAX_PARCELS, MAX_GRADES = 500, 50

StowageFactor = Annotated[Number, Field(ge=0.05, le=15)]
OilDensity = Annotated[Number, Field(ge=0.611, le=1.164)]
Temperature = Annotated[Number, Field(ge=-50, le=150)]
OilKind = Literal["product", "crude", "lubricant"]
Basis = Literal["measured", "declared", "estimated"]
"""How a quantity is known: sounded or weighed, stated by the shipper, or guessed."""
ParcelKind = Literal["cargo", "grain", "timber"]
Colour = Literal["red", "green", "blue", "yellow", "purple", "orange", "cyan", "brown"]
Title = Annotated[Name, Field(pattern=r"\S")]


def same_name(one: str | None, other: str | None) -> bool:
    """Whether two names of a port or a grade are the same, apart from capitals, spaces and full-width letters."""
    if one is None or other is None:
        return False
    return one == other or normalize("NFKC", one).casefold().split() == normalize("NFKC", other).casefold().split()


class Parcel(Record):
    """A lot of cargo in a hold, or on a deck or a hatch. Its place gives its position and its height."""

    name: Title
    place: Name
    """The id of a hold, or the name of a deck or a hatch."""
    mass_t: Amount
    stowage_factor_m3_t: StowageFactor | None = None
    length_m: Length | None = None
    breadth_m: Length | None = None
    height_m: Length | None = None
    lcg_m: Coordinate | None = None
    """Where the middle of a parcel with a size stands; by default in the middle of its place."""
    tcg_m: Coordinate | None = None
    vcg_above_base_m: Length | None = None
    """The height of its centre of gravity above its own base; by default half its height."""
    load_port: Title | None = None
    discharge_port: Title | None = None
    kind: ParcelKind = "cargo"
    basis: Basis | None = None

    @model_validator(mode="after")
    def _has_a_size_or_a_stowage_factor(self) -> Self:
        size = self.length_m, self.breadth_m, self.height_m
        if size.count(None) != (3 if self.stowage_factor_m3_t else 0):
            raise ValueError("give either the stowage factor, or the whole size: length, breadth and height")
        if self.stowage_factor_m3_t and (self.lcg_m, self.tcg_m, self.vcg_above_base_m) != (None,) * 3:
            raise ValueError(
                "a parcel with a stowage factor is spread over its place, so it has no position of its own"
            )
        if self.kind == "grain" and not self.stowage_factor_m3_t:
            raise ValueError("grain in bulk needs a stowage factor, not a size")
        if (self.vcg_above_base_m or 0.0) > (self.height_m or 0.0):
            raise ValueError("its centre of gravity is above its top. Measure it from the base of the parcel")
        if same_name(self.load_port, self.discharge_port):
            raise ValueError("the load port and the discharge port are the same. Correct one of them")
        return self

    @property
    def size_m(self) -> tuple[float, float, float] | None:
        """Its length, breadth and height, if it has a size."""
        if self.length_m and self.breadth_m and self.height_m:
            return self.length_m, self.breadth_m, self.height_m
        return None

    @property
    def volume_m3(self) -> float:
        length_m, breadth_m, height_m = self.size_m or (0.0, 0.0, 0.0)
        return self.mass_t * (self.stowage_factor_m3_t or 0.0) + length_m * breadth_m * height_m

    @property
    def label(self) -> str:
        """Its name with its place, which tells it from the same cargo elsewhere."""
        return f"{self.name} ({self.place})"


class Grade(Record):
    """An oil that any of her tanks may hold."""

    name: Title = Field(title="Name")
    density_15_t_m3: OilDensity | None = Field(None, title="Density at 15 °C", description="t/m³, in vacuum")
    api_gravity: Annotated[Number, Field(ge=-9.9, le=100)] | None = Field(
        None, title="Or API gravity", description="at 60 °F"
    )
    temperature_c: Temperature = Field(title="Usual temperature", description="°C")
    oil: OilKind | None = Field(None, title="Kind of oil")
    colour: Colour | None = Field(None, title="Colour")
    before_t: Amount | None = None
    """What was on board before loading (OBQ), in air."""
    bill_of_lading_t: Amount | None = None
    """In air."""

    @model_validator(mode="after")
    def _has_one_density(self) -> Self:
        if (self.density_15_t_m3 is None) == (self.api_gravity is None):
            raise ValueError("give either density_15_t_m3 or api_gravity")
        return self
