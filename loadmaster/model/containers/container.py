"""A container as it is entered, and the voyage that its plan is for."""

import re
from typing import Annotated

from pydantic import AfterValidator, Field

from loadmaster.model.cargo import Title
from loadmaster.model.containers.dangerous_goods import Goods, goods_in
from loadmaster.model.containers.sizes import Size, size_of
from loadmaster.model.fields import Flag, Name, Number, Record

MAX_CONTAINERS = 25_000
LEAST_MASS_T, MOST_MASS_T = 0.5, 100.0


def cell_name(bay: int, row: int, tier: int) -> str:
    return f"{bay:03}{row:02}{tier:02}"


def cell_from(text: str) -> str | None:
    """A cell as its seven digits, from "0140282", "140282", "14-02-82" or "14 2 82". None if it is not one."""
    if re.fullmatch(r"[0-9]{5,7}", text):  # a spreadsheet drops the zeros in front
        return text.zfill(7)
    parts = re.fullmatch(r"([0-9]{1,3})[-./ ]+([0-9]{1,2})[-./ ]+([0-9]{1,2})", text.strip())
    return parts and cell_name(*map(int, parts.groups()))


def _require_cell(text: str) -> str:
    if not (len(text) == 7 and text.isascii() and text.isdecimal()):
        raise ValueError(f'"{text[:20]}" is not a cell. Give the bay, row and tier as seven digits, such as "0140282"')
    return text


def _require_size(code: str) -> str:
    if size_of(code) is None:
        raise ValueError(f'"{code[:20]}" does not give a length and a height. Give an ISO code, such as 22G1 or 45G1')
    return code


def _require_goods(text: str) -> str:
    goods_in(text)
    return text


Cell = Annotated[str, AfterValidator(_require_cell)]
Overhang = Annotated[Number, Field(ge=0, le=20)]


class Container(Record):
    cell: Cell
    size_type: Annotated[str, AfterValidator(_require_size)]
    mass_t: Annotated[Number, Field(ge=LEAST_MASS_T, le=MOST_MASS_T)]
    """The box with its contents."""
    number: Name | None = None
    empty: Flag | None = None
    verified: Flag | None = None
    """Whether its mass is a verified gross mass (SOLAS VI/2)."""
    load_port: Title | None = None
    discharge_port: Title | None = None
    operator: Name | None = None
    temperature_c: Annotated[Number, Field(ge=-90, le=150)] | None = None
    """Given for a reefer that is running."""
    dangerous: Annotated[str, Field(max_length=20_000), AfterValidator(_require_goods)] | None = None
    height_m: Annotated[Number, Field(ge=0.1, le=6)] | None = None
    """Where it is not that of its code, as for a folded flat."""
    over_height_m: Overhang | None = None
    over_port_m: Overhang | None = None
    over_starboard_m: Overhang | None = None
    over_front_m: Overhang | None = None
    over_back_m: Overhang | None = None
    segments: Annotated[str, Field(max_length=50_000)] | None = None
    """What else a BAPLIE file said of it, kept to be written again."""

    @property
    def size(self) -> Size:
        size = size_of(self.size_type)
        assert size
        return size

    @property
    def goods(self) -> tuple[Goods, ...]:
        return goods_in(self.dangerous) if self.dangerous else ()

    @property
    def place(self) -> tuple[int, int, int]:
        """Its bay, row and tier."""
        return int(self.cell[:3]), int(self.cell[3:5]), int(self.cell[5:])


Containers = Annotated[tuple[Container, ...], Field(max_length=MAX_CONTAINERS)]


class ContainerVoyage(Record):
    """The heading of a stowage plan."""

    number: Name | None = None
    departure_port: Name | None = None
    ports: Annotated[tuple[Title, ...], Field(max_length=100)] = ()
    """Her next ports in order. A port that is not listed comes after them."""
    carrier: Name | None = None
    ship_id: Name | None = None
    """Her call sign or IMO number, as the plan gave it."""
