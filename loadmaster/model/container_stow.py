"""The containers as they are stowed: each at its place, with the load on each stack and all that is wrong."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from loadmaster.model.condition import Weight
from loadmaster.model.containers.container import Container
from loadmaster.model.containers.slots import Level, Slot
from loadmaster.model.item import Item


class Stowed(NamedTuple):
    box: Container
    slot: Slot
    tier: int
    base_m: float
    top_m: float
    """Of the box itself, without any cargo that stands above it."""


class Fault(NamedTuple):
    cell: str
    problem: str
    """It follows the cell's name, as in "stands on nothing"."""


class StackLoad(NamedTuple):
    """The load on the sockets at one end of the boxes in a stack."""

    bay: int
    """The odd bay whose end it is."""
    row: int
    level: Level
    mass_t: float
    limit_t: float | None
    length_ft: int
    """The length whose limit applies."""
    cell: str
    """Of its top box."""

    @property
    def share(self) -> float:
        return self.mass_t / self.limit_t if self.limit_t else 0.0


class BayWeight(Weight):
    """The boxes of one length in one bay, in the hold or on deck, as a line of the table of moments."""

    level: Level | None
    """None for boxes whose cells she does not have."""
    base_m: float
    height_m: float
    port: str | None
    """The discharge port of most of them."""


@dataclass(frozen=True, slots=True, eq=False)
class BayStow:
    """The stow of one group of bays."""

    stowed: tuple[Stowed, ...]
    unplaced: tuple[Container, ...]
    """Those whose cells she does not have, for their length."""
    faults: tuple[Fault, ...]
    loads: tuple[StackLoad, ...]
    lines: tuple[tuple[BayWeight, Item], ...]
    teu: float
    ports: frozenset[str]
    port_pairs: Mapping[tuple[str, str], str]
    """For each discharge port that lies over another: the cell of one such upper box."""
    heavy_over_light: tuple[str, ...]
    unverified: tuple[str, ...]
    as_light_as_empty: tuple[str, ...]
    dangerous: tuple[Stowed, ...]


class ContainerTotals(NamedTuple):
    """All her containers. Their centre is None if there are none, or if the place of any is not known."""

    count: int  # type: ignore[assignment]
    teu: float
    mass_t: float
    lcg_m: float | None
    tcg_m: float | None
    vcg_m: float | None


NO_CONTAINERS = ContainerTotals(0, 0, 0.0, None, None, None)


@dataclass(frozen=True, slots=True, eq=False)
class Stow:
    bays: Mapping[tuple[int, ...], BayStow]
    """By group of odd bays. Boxes in bays that she does not have are under the empty group."""
    totals: ContainerTotals
    weights: tuple[BayWeight, ...]
    items: tuple[Item, ...]
    unplaced: tuple[Container, ...]
    faults: tuple[Fault, ...]

    @property
    def loads(self) -> list[StackLoad]:
        return [load for bay in self.bays.values() for load in bay.loads]

    @property
    def dangerous(self) -> tuple[Stowed, ...]:
        return tuple(each for bay in self.bays.values() for each in bay.dangerous)
