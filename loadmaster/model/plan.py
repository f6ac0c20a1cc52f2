"""A voyage or a loading sequence: a starting condition, and the steps that follow from it."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from loadmaster.model.cargo import MAX_PARCELS, Parcel, StowageFactor, Title
from loadmaster.model.condition import Condition, TankFill, Weight, Zone
from loadmaster.model.containers.container import MAX_CONTAINERS, Cell, Containers
from loadmaster.model.fields import (
    Amount,
    Flag,
    Length,
    LiquidDensity,
    Name,
    Number,
    Record,
    WaterDensity,
)
from loadmaster.model.port_and_weather import Port, Weather
from loadmaster.model.structure import Service

MAX_STEPS, MAX_PORTS = 200, 40
SETTINGS = ("water_density_t_m3", "load_line", "service", "port", "weather", "timber")
"""The keys of a condition that a step may change."""

Days = Annotated[Number, Field(gt=0, le=365)]
Rate = Annotated[Number, Field(ge=1, le=100_000)]


def _tonnes_or_all(value: object) -> object:
    if value == "all" or (type(value) in (int, float) and isinstance(value, int | float) and 0 <= value <= 10_000_000):
        return value
    raise ValueError('give the tonnes (zero or more, without quotes), or "all"')


class Transfer(Record):
    source: Name
    target: Name
    mass_t: Amount | None = None
    """If not given, as much as the source has and the target can take."""


class TimberChange(Record):
    """The keys of `Timber`, with none assumed."""

    full_stow: Flag | None = None
    absorbed_percent: Annotated[Number, Field(ge=0, le=50)] | None = None
    arrival_percent: Annotated[Number, Field(ge=0, le=50)] | None = None


class Step(Record):
    """One step of a plan. All its changes happen together and at a steady rate. Its settings apply from its start."""

    name: Name = ""
    load: dict[str, Amount] = Field(default_factory=dict)
    """Tonnes, by hold or tank."""
    discharge: dict[str, Annotated[float | Literal["all"], BeforeValidator(_tonnes_or_all)]] = Field(
        default_factory=dict
    )
    stowage_factor_m3_t: StowageFactor | None = None
    grain: Flag | None = None
    density_t_m3: LiquidDensity | None = None
    """The density of the liquid that is loaded."""
    pump: dict[str, TankFill] = Field(default_factory=dict)
    """The final contents of each tank."""
    transfer: Transfer | None = None
    exchange: tuple[Name, ...] = ()
    """Ballast tanks that are emptied, and then filled again from the sea."""
    days: Days | None = None
    burn: dict[str, Amount] = Field(default_factory=dict)
    """Tonnes a day, by tank or by kind of consumable."""
    consumables_percent: Annotated[Number, Field(ge=0, le=100)] | None = None
    """What is left in each tank of consumables, as a percentage of what it held."""
    add: tuple[Weight, ...] = ()
    parcels: Annotated[tuple[Parcel, ...], Field(max_length=MAX_PARCELS)] = ()
    """Those that are loaded."""
    remove: tuple[Name, ...] = ()
    """The names of weights and parcels. A parcel's label, which has its place, names only that one."""
    discharge_port: Name | None = None
    """Every parcel and container for this port is discharged."""
    discharge_cells: Annotated[tuple[Cell, ...], Field(max_length=MAX_CONTAINERS)] = ()
    containers: Containers = ()
    """Those that are loaded, once the others are off."""
    water_density_t_m3: WaterDensity | None = None
    load_line: Zone | None = None
    service: Service | None = None
    port: Port | None = None
    weather: Weather | None = None
    timber: TimberChange | None = None
    """Each of these three changes only the keys that it gives. An empty one clears them all."""

    @model_validator(mode="after")
    def _does_something(self) -> Self:
        if self.burn and self.days is None:
            raise ValueError("burn is in tonnes per day, so give days too")
        if not self.load and (self.stowage_factor_m3_t, self.grain, self.density_t_m3) != (None,) * 3:
            raise ValueError("stowage_factor_m3_t, grain and density_t_m3 describe what is loaded. Give load too")
        if not self.model_dump(exclude={"name"}, exclude_defaults=True):
            raise ValueError("this step does nothing. Give it something to load, discharge, pump, burn or change")
        return self


class PortCall(Record):
    """One port of a rotation. A zone or a consumption that is not given is that of the port before."""

    name: Title
    water_density_t_m3: WaterDensity | None = None
    """By default sea water, but at the first port that of the starting condition."""
    max_draft_m: Annotated[Number, Field(ge=0.1, le=50)] | None = None
    load_line: Zone | None = None
    days: Days | None = None
    """At sea, from the port before."""
    burn: dict[str, Amount] | None = None
    """Tonnes a day on that passage, as in a step."""
    days_in_port: Days | None = None
    burn_in_port: dict[str, Amount] | None = None
    pump: dict[str, TankFill] = Field(default_factory=dict)
    """The tanks that are changed there, as they are on departure."""


class Terminal(Record):
    """The heading of a BLU Code plan. What is not given is left blank, to be filled in by hand."""

    port: Name | None = Field(None, title="Port")
    voyage: Name | None = Field(None, title="Voyage number")
    other_port: Name | None = Field(None, title="To or from port")
    cargo: Name | None = Field(None, title="Cargo")
    last_cargo: Name | None = Field(None, title="Last cargo")
    loaders: Annotated[Number, Field(ge=1, le=20)] | None = Field(None, title="Loaders or dischargers")
    pour_t: Rate | None = Field(None, title="Largest pour", description="t")
    cargo_rate_t_h: Rate | None = Field(None, title="Cargo rate", description="t per hour, all loaders together")
    ballast_rate_t_h: Rate | None = Field(None, title="Ballast rate", description="t per hour")
    high_water_draft_m: Length | None = Field(None, title="Draft at high water", description="m, maximum available")
    low_water_draft_m: Length | None = Field(None, title="Draft at low water", description="m, maximum available")
    sailing_draft_m: Length | None = Field(None, title="Sailing or arrival draft", description="m, maximum allowed")


class Plan(Record):
    name: Name = Field("Unnamed", title="Name")
    ship: Name | None = None
    stowage_factor_m3_t: StowageFactor | None = Field(None, title="Stowage factor", description="m³/t, of the cargo")
    grain: Flag | None = None
    start: Name | None = None
    """A condition's name, or its file, found from the plan's own folder."""
    condition: Condition | None = None
    """The starting condition itself."""
    terminal: Terminal | None = None
    steps: Annotated[tuple[Step, ...], Field(max_length=MAX_STEPS)] = ()
    final_t: dict[str, Amount] = Field(default_factory=dict)
    """The tonnes that each hold or cargo tank is to have at the end, to show what remains to do."""
    ports: Annotated[tuple[PortCall, ...], Field(max_length=MAX_PORTS)] = ()
    """A port rotation, from which the steps follow."""
    parcels: Annotated[tuple[Parcel, ...], Field(max_length=MAX_PARCELS)] = ()
    """Those that come aboard during the rotation, each at its load port."""
    containers: Containers = ()
    """The same."""

    @model_validator(mode="after")
    def _starts_somewhere(self) -> Self:
        if (self.start is None) == (self.condition is None):
            raise ValueError("give either start (the name of a condition) or a [condition] table")
        if self.ports and self.steps:
            raise ValueError("give either [[ports]] or [[steps]]. The steps of a rotation follow from its ports")
        for key in (key for key in ("parcels", "containers") if getattr(self, key) and not self.ports):
            raise ValueError(f"[[{key}]] are loaded at their ports, so give [[ports]] too. A step has its own {key}")
        return self
