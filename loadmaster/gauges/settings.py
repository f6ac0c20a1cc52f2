"""gauges.toml: where her gauge systems are, and what each of their channels means."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from loadmaster.engine.loading.gauges import can_read, table_range
from loadmaster.files.locations import DATA_SUFFIXES
from loadmaster.formats.toml_file import read_toml
from loadmaster.model.errors import EntryError, LoadmasterError, naming, suggest
from loadmaster.model.fields import Flag, Name, Number, Record
from loadmaster.model.gauges import LEVELS, Gauge
from loadmaster.model.ship import GAUGES_FILE, Ship

MAX_SOURCES, MAX_CHANNELS = 20, 1000
OVERSHOOT = 0.01
"""A gauge may read this share of its table's range beyond either end, and is then taken to be at that end."""

Register = Annotated[int, Field(ge=0, le=65_535, strict=True)]
Unit = Annotated[int, Field(ge=0, le=255, strict=True)]
Text = Annotated[Name, Field(pattern=r"\S")]
RegisterType = Literal["uint16", "int16", "uint32", "int32", "float32"]
Table = Literal["holding", "input"]


class Source(Record):
    id: Text
    protocol: Literal["modbus-tcp", "modbus-rtu", "nmea", "file"]
    host: Text | None = None
    port: Annotated[int, Field(ge=1, le=65_535, strict=True)] | None = None
    serial_port: Text | None = None
    baud: Annotated[int, Field(ge=300, le=1_000_000, strict=True)] | None = None
    parity: Literal["none", "even", "odd"] | None = None
    stop_bits: Literal[1, 2] = 1
    path: Text | None = None
    unit: Unit = 1
    table: Table = "holding"
    heartbeat_register: Register | None = None
    heartbeat_name: Text | None = None

    @model_validator(mode="after")
    def _says_where_it_is(self) -> Self:
        ways = {"modbus-tcp": ["host"], "file": ["path"]}.get(self.protocol, ["host", "serial_port"])
        given = [key for key in ("host", "serial_port", "path") if getattr(self, key)]
        if len(given) != 1 or given[0] not in ways:
            raise ValueError(f"{self.protocol} needs {' or '.join(ways)}, and no other place. There is no default")
        if self.host and not self.port and self.protocol != "modbus-tcp":
            raise ValueError("host needs a port")
        if "://" in (self.serial_port or ""):
            raise ValueError("serial_port must be a port such as COM3. For a converter, give host and port")
        if (self.heartbeat_name if self.is_modbus else self.heartbeat_register) is not None:
            raise ValueError("Modbus has heartbeat_register, and the others have heartbeat_name")
        return self

    @property
    def is_modbus(self) -> bool:
        return self.protocol.startswith("modbus")


class Channel(Gauge):
    source: Text
    address: Register | None = Field(None, alias="register")
    type: RegisterType = "uint16"
    word_order: Literal["big", "little"] = "big"
    byte_order: Literal["big", "little"] = "big"
    table: Table | None = None
    unit: Unit | None = None
    status_register: Register | None = None
    status_mask: Register = 0xFFFF
    status_good: Register = 0
    name: Text | None = None
    xdr: Annotated[str, Field(pattern=r"^[A-Z],[A-Z]?$")] | None = None
    scale: Number = 1.0
    offset: Number = 0.0
    min: Number | None = None
    max: Number | None = None
    fault_values: tuple[Number, ...] = ()

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.scale == 0:
            raise ValueError("scale is 0, so it would always read the same")
        if self.min is not None and self.max is not None and self.min >= self.max:
            raise ValueError("min is not below max")
        if self.status_good & ~self.status_mask:
            raise ValueError("status_good has a bit that status_mask lacks")
        if (self.address or 0) + self.size > 65_536:
            raise ValueError("register is too high for a value of two registers")
        return self

    @property
    def size(self) -> int:
        """In registers."""
        return 2 if self.type.endswith("32") else 1

    def limits(self, ship: Ship) -> tuple[float, float]:
        """The range of a good value."""
        hull = ship.particulars
        others = {
            "temperature_c": (-30.0, 120.0),
            "heel_deg": (-60.0, 60.0),
            "trim_m": (-hull.lpp_m / 10, hull.lpp_m / 10),
        }
        low, high = others.get(self.measure, (0.01, 1.2 * hull.depth_m))
        if self.tank and self.measure in LEVELS:
            low, high = table_range(ship.tanks[self.tank], self.measure)
            low, high = low - OVERSHOOT * (high - low), high + OVERSHOOT * (high - low)
        return low if self.min is None else self.min, high if self.max is None else self.max


class Settings(Record):
    poll_s: Annotated[Number, Field(ge=0.05, le=60)] = 1.0
    stale_after_s: Annotated[Number, Field(ge=0.2, le=600)] = 5.0
    max_rate_percent_min: Annotated[Number, Field(gt=0, le=100_000)] = 10.0
    """The most of a tank that any pump moves in a minute."""
    simulated: Flag = False
    """Whether `loadmaster simulate` may stand in for these sources."""
    sources: Annotated[tuple[Source, ...], Field(min_length=1, max_length=MAX_SOURCES)]
    channels: Annotated[tuple[Channel, ...], Field(min_length=1, max_length=MAX_CHANNELS)]

    def channels_of(self, source: Source) -> dict[int, Channel]:
        return {at: each for at, each in enumerate(self.channels) if each.source == source.id}


def load_settings(ship: Ship) -> Settings:
    if not (path := ship.folder / GAUGES_FILE).exists():
        raise LoadmasterError(f"{ship.name} has no {GAUGES_FILE}, so she has no gauges to read.")
    settings = read_toml(path, Settings)
    with naming(path):
        _require_usable(settings, ship)
    return settings


def _require_usable(settings: Settings, ship: Ship) -> None:
    if settings.stale_after_s < 2 * settings.poll_s:
        raise EntryError("stale_after_s", "must be twice poll_s or more, or every reading would go stale.")
    sources: dict[str, Source] = {}
    for number, source in enumerate(settings.sources, 1):
        if sources.setdefault(source.id, source) is not source:
            raise EntryError(f"sources[{number}].id", f'"{source.id}" is given twice.')
        feed = (ship.folder / (source.path or "")).resolve()
        if source.path and feed.parent == ship.folder.resolve() and feed.suffix.lower() in DATA_SUFFIXES:
            raise EntryError(f"sources[{number}].path", "would be taken for her own data. Put it in another folder.")
    taken: dict[object, int] = {}
    for number, channel in enumerate(settings.channels, 1):
        key = f"channels[{number}]"
        if (own := sources.get(channel.source)) is None:
            raise EntryError(
                f"{key}.source", f'there is no source "{channel.source}". {suggest(channel.source, sources)}'
            )
        if channel.tank is not None and channel.tank not in ship.tanks:
            raise EntryError(f"{key}.tank", f'she has no tank "{channel.tank}". {suggest(channel.tank, ship.tanks)}')
        if channel.tank is not None and not can_read(ship, channel):
            raise EntryError(f"{key}.measure", f"the table for {channel.tank} cannot be read by {channel.measure}.")
        needed, other = ("register", "name") if own.is_modbus else ("name", "register")
        given = {"register": channel.address, "name": channel.name}
        if given[needed] is None or given[other] is not None:
            raise EntryError(f"{key}.{needed}", f"a channel of {own.protocol} has {needed}, and no {other}.")
        if channel.status_register is not None and not own.is_modbus:
            raise EntryError(f"{key}.status_register", "is only for Modbus.")
        if taken.setdefault(channel.key, number) != number:
            raise EntryError(f"{key}.measure", f"channel {taken[channel.key]} already gives that. Keep one.")
        device = own.id, own.unit if channel.unit is None else channel.unit, channel.table or own.table
        places = [channel.name] if channel.address is None else range(channel.address, channel.address + channel.size)
        for place in places:
            if taken.setdefault((*device, place, channel.measure if channel.name else ""), number) != number:
                raise EntryError(
                    f"{key}.{needed}", "another channel reads that too. A 32-bit value takes two registers."
                )
