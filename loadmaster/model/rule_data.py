"""What ship.toml may add for the rules beyond the usual four. A check applies once its limit is given."""

from itertools import pairwise
from typing import Annotated, Literal, Self, TypeVar

from pydantic import Field, model_validator

from loadmaster.model.axes import Axes
from loadmaster.model.fields import Amount, Coordinate, Flag, Length, Name, Number, Record
from loadmaster.model.structure import Service

Model = TypeVar("Model", bound=Record)

ServiceArea = Literal["far-sea", "offshore", "offshore-xisha", "coastal", "sheltered"]
Metres = Annotated[Number, Field(ge=0, le=100)]
Heel = Annotated[Number, Field(ge=0, le=45)]
Positive = Annotated[Number, Field(ge=0.001, le=100_000)]
Filling = Annotated[Number, Field(ge=50, le=100)]
OwnerFigure = Literal[
    "gm_margin_m",
    "gm_fluid_m",
    "kg_fluid_m",
    "free_surface_correction_m",
    "roll_period_s",
    "list_deg",
    "trim_by_stern_m",
    "draft_aft_m",
    "draft_mid_m",
    "draft_fore_m",
    "displacement_t",
    "deadweight_t",
    "tonnes_to_marks_t",
]


class Limits(Record):
    min_draft_fore_m: Metres | None = None
    min_propeller_immersion_percent: Annotated[Number, Field(ge=10, le=300)] | None = None
    """A percentage of its diameter: at 100 it is just covered."""
    max_trim_by_stern_m: Metres | None = None
    max_trim_by_head_m: Metres | None = None
    max_list_deg: Heel | None = None
    max_lift_heel_deg: Heel | None = None
    max_cargo_t: Amount | None = None
    min_ballast_t: Amount | None = None
    max_timber_height_m: Metres | None = None
    """Above the deck."""
    min_timber_water_percent: Annotated[Number, Field(ge=0, le=50)] = 10.0
    """The least that her timber is taken to absorb by arrival, as a share of its mass."""
    max_oil_filling_percent: Filling = 98.0
    """For each tank of cargo, fuel, diesel or lubricating oil that has no limit of its own."""
    fishing_min_gm_m: Annotated[Number, Field(ge=0.15, le=5)] = 0.35


class Point(Record):
    name: Name = ""
    x_m: Coordinate
    z_m: Length


class Bridge(Record):
    eye: Point
    bow: Point
    """The stem head."""
    obstructions: tuple[Point, ...] = ()
    """The forward top edge of anything fixed that stands in the view ahead."""


class IcedSurfaces(Record):
    deck_area_m2: Positive
    deck_x_m: Coordinate
    deck_z_m: Length
    side_x_m: Coordinate
    """The centre of her windage."""


class Passengers(Record):
    count: Annotated[int, Field(strict=True, ge=1, le=20_000)]
    crowd_offset_m: Length
    """From the centreline to the centre of them all, crowded to one side."""
    crowd_rise_m: Metres
    """How much higher that is than their usual places."""
    mass_each_t: Annotated[Number, Field(ge=0.075, le=0.2)] = 0.075


class Coamings(Record):
    """The coamings of the hatches within a quarter of her length from amidships."""

    total_length_m: Annotated[Number, Field(ge=0, le=500)]
    breadth_m: Metres
    height_m: Annotated[Number, Field(ge=0, le=5)]


class ContainerData(Record):
    vcg_percent: Annotated[Number, Field(ge=30, le=60)] | None = None
    """The height of a box's centre of gravity, as a percentage of its own. By default 50."""
    twistlock_m: Annotated[Number, Field(ge=0, le=0.2)] = 0.025
    """What lies between two boxes on deck."""
    call_sign: Name | None = None
    imo_number: Annotated[str, Field(pattern=r"^[0-9]{7}$")] | None = None

    @property
    def vcg_share(self) -> float:
        return (self.vcg_percent or 50.0) / 100


class Deck(Record):
    """A surface on which cargo stands."""

    name: Name
    kind: Literal["tank-top", "deck", "hatch"]
    aft_m: Coordinate
    fore_m: Coordinate
    z_m: Coordinate
    breadth_m: Length | None = None
    load_t_m2: Annotated[Number, Field(ge=0.01, le=200)]


class Well(Record):
    """A length of weather deck between superstructures, which a full stow of timber must cover."""

    aft_m: Coordinate
    fore_m: Coordinate
    breadth_m: Length | None = None
    """Her moulded breadth, unless the deck is narrower there."""


class HoldLimit(Record):
    """The maximum and minimum mass in a hold or a pair of holds, against draft."""

    holds: Annotated[tuple[Name, ...], Field(min_length=1, max_length=2)]
    double_bottom: tuple[Name, ...]
    """The tanks beneath, whose contents count with the cargo."""
    service: Service = "sea"
    draft_m: tuple[Metres, ...]
    max_t: tuple[Amount, ...]
    min_t: tuple[Amount, ...]

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        if not len(self.draft_m) == len(self.max_t) == len(self.min_t) > 1:
            raise ValueError("draft_m, max_t and min_t must be lists of the same length, with two or more numbers")
        if any(low >= high for low, high in pairwise(self.draft_m)):
            raise ValueError("draft_m must be in increasing order")
        if any(least > most for least, most in zip(self.min_t, self.max_t, strict=True)):
            raise ValueError("min_t is above max_t. Check both")
        return self


class ShearFactor(Record):
    """A hold's factor for the shear force correction."""

    hold: Name
    factor: Annotated[Number, Field(ge=0, le=0.4)]
    topside: tuple[Name, ...]
    """The topside tanks along it."""


class HullSection(Record):
    """The section moduli and the permissible stress at one position."""

    x_m: Coordinate
    deck_modulus_m3: Annotated[Number, Field(ge=0.001, le=300)]
    keel_modulus_m3: Annotated[Number, Field(ge=0.001, le=300)]
    max_stress_n_mm2: Annotated[Number, Field(ge=1, le=400)]
    """In still water."""
    harbour_max_stress_n_mm2: Annotated[Number, Field(ge=1, le=400)] | None = None


class OwnerLimit(Record):
    name: Name
    check: Name | None = None
    figure: OwnerFigure | None = None
    at_least: Number | None = None
    at_most: Number | None = None
    margin: Amount | None = None
    """How far inside its own limit a check must stay."""
    service: Service | None = None

    @model_validator(mode="after")
    def _is_one_limit(self) -> Self:
        if (self.check is None) == (self.figure is None):
            raise ValueError("give either a check or a figure")
        if [self.at_least, self.at_most, self.margin].count(None) != 2:
            raise ValueError("give just one of at_least, at_most and margin")
        if self.figure and self.margin is not None:
            raise ValueError("margin can be used only with a check. For a figure, give at_least or at_most")
        return self


class China(Record):
    area: ServiceArea
    kind: Name
    rigging_in_windage: Flag = False


class Rig(Record):
    """The side area of her sails when they are stowed, where her windage table does not have it."""

    area_m2: Positive
    centre_z_m: Length


class RuleData(Record):
    limits: Limits = Field(default_factory=Limits)
    bridge: Bridge | None = None
    masthead: Point | None = None
    icing: IcedSurfaces | None = None
    passengers: Passengers | None = None
    coamings: Coamings | None = None
    china: China | None = None
    rig: Rig | None = None
    containers: ContainerData = Field(default_factory=ContainerData)
    decks: Annotated[tuple[Deck, ...], Field(max_length=200)] = ()
    wells: Annotated[tuple[Well, ...], Field(max_length=50)] = ()
    hold_limits: Annotated[tuple[HoldLimit, ...], Field(max_length=200)] = ()
    shear_factors: tuple[ShearFactor, ...] = ()
    sections: tuple[HullSection, ...] = ()
    owner_limits: Annotated[tuple[OwnerLimit, ...], Field(max_length=50)] = ()


def in_program_axes(record: Model, axes: Axes) -> Model:
    """The same record with every position along the ship converted to the program's axes, however deeply nested."""
    converted: dict[str, object] = {}
    for key, value in record:
        if isinstance(value, Record):
            converted[key] = in_program_axes(value, axes)
        elif isinstance(value, tuple):
            converted[key] = tuple(in_program_axes(each, axes) if isinstance(each, Record) else each for each in value)
        elif _is_along(key):
            converted[key] = axes.x_in(value)
    return record.model_copy(update=converted)


def positions_m(record: Record) -> list[float]:
    """Every position along the ship in a record."""
    found = []
    for key, value in record:
        for each in value if isinstance(value, tuple) else (value,):
            if isinstance(each, Record):
                found += positions_m(each)
            elif _is_along(key):
                found.append(each)
    return found


def _is_along(key: str) -> bool:
    return key in ("x_m", "aft_m", "fore_m") or key.endswith("_x_m")
