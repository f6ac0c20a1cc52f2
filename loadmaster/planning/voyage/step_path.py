"""A step as a path: what is in each tank and hold at every instant of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from loadmaster.editing import tank_edits
from loadmaster.engine.loading.free_surface import NOMINALLY_FULL
from loadmaster.engine.loading.holds import hold_with
from loadmaster.engine.loading.weights import tank_with
from loadmaster.model.cargo import Parcel
from loadmaster.model.condition import Condition, HoldCargo, Weight
from loadmaster.model.containers.container import Container
from loadmaster.model.figures import HoldState, Loading, TankState

SMALL_SHARE = 1e-4
"""A share of a tank's capacity that is just enough to wet an empty tank, or to take a full one below 98 %."""
MAX_PEAKS = 3
"""How many of the peaks in a table's free surface or grain moment are examined, highest first."""

Load = TypeVar("Load", Weight, Parcel)


class TankPath(NamedTuple):
    """One tank during a step. Its volume and mass change linearly between the given shares of the step."""

    start: TankState
    shares: tuple[float, ...]
    volumes_m3: tuple[float, ...]
    masses_t: tuple[float, ...]
    liquid: Mapping[str, object] | None = None
    """The keys of a `TankFill` that say what is in it at the end, if the step gives them."""

    @property
    def change_t(self) -> float:
        """The net change of mass; negative if it falls."""
        return self.masses_t[-1] - self.masses_t[0]

    @property
    def moved_t(self) -> float:
        """The tonnes pumped in and out, added together."""
        return float(abs(np.diff(self.masses_t)).sum())

    def contents(self, share: float) -> tuple[float, float]:
        """Its volume in m³ and density in t/m³, at a share of the step."""
        volume_m3, mass_t = (float(np.interp(share, self.shares, each)) for each in (self.volumes_m3, self.masses_t))
        return (volume_m3, mass_t / volume_m3) if volume_m3 > 1e-9 else (0.0, self.start.density_t_m3)

    def crossings(self, volume_m3: float) -> Iterator[tuple[float, bool]]:
        """Each share of the step at which it passes through a volume, and whether it is then filling."""
        for at in range(len(self.shares) - 1):
            (first, last), (before_m3, after_m3) = self.shares[at : at + 2], self.volumes_m3[at : at + 2]
            if min(before_m3, after_m3) < volume_m3 < max(before_m3, after_m3):
                yield first + (last - first) * (volume_m3 - before_m3) / (after_m3 - before_m3), after_m3 > before_m3


class HoldPath(NamedTuple):
    """One hold during a step. Its mass changes linearly."""

    start: HoldState
    cargo: HoldCargo
    """Its cargo at the end of the step."""

    @property
    def change_t(self) -> float:
        return self.cargo.mass_t - self.start.item.mass_t

    def at(self, share: float) -> HoldCargo:
        mass_t = self.start.item.mass_t * (1 - share) + self.cargo.mass_t * share
        return self.cargo.model_copy(update={"mass_t": round(mass_t, 6)})


@dataclass(frozen=True, slots=True)
class StepPath:
    """Everything that changes during one step."""

    start: Condition
    """The condition before the step, but with the step's own settings."""
    loading: Loading
    tanks: tuple[TankPath, ...]
    holds: tuple[HoldPath, ...]
    added: tuple[Weight, ...]
    removed: frozenset[int]
    """The indexes in `start.weights` of the weights that come off."""
    loaded: tuple[Parcel, ...]
    discharged: frozenset[int]
    """The same for the parcels."""
    boxes_off: tuple[Container, ...] = ()
    """From the top down."""
    boxes_on: tuple[Container, ...] = ()
    """From the bottom up. They are lifted one at a time, after the others are off."""

    def at(self, share: float) -> Condition:
        """The condition at a share of the step, from 0 to 1."""
        condition = self.start
        for path in self.tanks:
            condition = tank_edits.with_volume(condition, path.start, *path.contents(share))
            if path.liquid and share == 1:
                condition = tank_edits.change(condition, path.start.space.id, **path.liquid)
        holds = condition.holds | {path.start.space.id: path.at(share) for path in self.holds}
        weights = _part_way(condition.weights, self.removed, self.added, share)
        parcels = _part_way(condition.parcels, self.discharged, self.loaded, share)
        changes = {"holds": holds, "weights": weights, "parcels": parcels}
        if lifts := round(share * (len(self.boxes_off) + len(self.boxes_on))):
            off, on = set(map(id, self.boxes_off[:lifts])), self.boxes_on[: max(lifts - len(self.boxes_off), 0)]
            changes["containers"] = (*(box for box in condition.containers if id(box) not in off), *on)
        return condition.model_copy(update=changes)

    @property
    def moves(self) -> bool:
        """Whether the step changes any mass, rather than only settings."""
        cargo = self.added, self.removed, self.loaded, self.discharged, self.boxes_off, self.boxes_on
        return bool(self.tanks or self.holds or any(cargo))

    @property
    def pours(self) -> list[HoldPath | TankPath]:
        """The holds and the cargo tanks that change."""
        return [*self.holds, *(path for path in self.tanks if path.start.space.contents == "cargo")]

    @property
    def other_tanks(self) -> list[TankPath]:
        return [path for path in self.tanks if path.start.space.contents != "cargo"]

    def events(self) -> dict[float, str]:
        """The shares of the step at which a tank starts or stops, or gains or loses a free surface, with words.

        A change of free surface is taken on the side where the tank is slack.
        """
        events: dict[float, str] = {}
        if self.boxes_off and self.boxes_on:
            events[len(self.boxes_off) / (len(self.boxes_off) + len(self.boxes_on))] = "before any box is loaded"
        for path in self.tanks:
            for share, volume_m3 in zip(path.shares, path.volumes_m3, strict=True):
                if 0 < share < 1 and not events.get(share):
                    events[share] = "" if volume_m3 else f"with {path.start.space.name} empty"
        for path in self.tanks:
            name, capacity_m3 = path.start.space.name, path.start.space.capacity_m3
            edges = {
                NOMINALLY_FULL - SMALL_SHARE: (f"as {name} goes slack", f"with {name} nearly full"),
                SMALL_SHARE: (f"with {name} nearly empty", f"as {name} starts to fill"),
            }
            for level, words in edges.items():
                for share, rising in path.crossings(level * capacity_m3):
                    events.setdefault(round(share, 9), words[rising])
        return events

    def peaks(self) -> Iterator[float]:
        """The shares of the step at which a tank's free surface or a hold's grain moment has a peak."""
        for tank in self.tanks:
            for volume_m3 in _peak_volumes_m3(tank.start):
                yield from (share for share, _ in tank.crossings(volume_m3))
        for start, cargo in self.holds:
            before_m3, after_m3 = start.volume_m3, cargo.mass_t * cargo.stowage_factor_m3_t
            for volume_m3 in _peak_volumes_m3(start) if cargo.grain else ():
                if min(before_m3, after_m3) < volume_m3 < max(before_m3, after_m3):
                    yield (volume_m3 - before_m3) / (after_m3 - before_m3)

    def moments_tm(self, share: float, about_m: float) -> tuple[float, float]:
        """The fluid vertical moment about the height `about_m`, and the grain moment, of the spaces that change."""
        holds = [hold_with(path.start.space, path.at(share)) for path in self.holds]
        items = [state.item for state in holds]
        for path in self.tanks:
            fill = self.start.tanks.get(path.start.space.id)
            items.append(tank_with(path.start.space, *path.contents(share), fill)[0])
        vertical_tm = sum(item.mass_t * (item.vcg_m - about_m) + item.fsm_tm for item in items)
        return vertical_tm, sum(state.grain_moment_tm or 0.0 for state in holds)


def _part_way(aboard: tuple[Load, ...], off: frozenset[int], on: tuple[Load, ...], share: float) -> tuple[Load, ...]:
    """The weights or parcels at a share of a step in which some come off, by index, and others come on."""
    parts = [(each, 1 - share if at in off else 1.0) for at, each in enumerate(aboard)] + [(each, share) for each in on]
    return tuple(
        each if part == 1 else each.model_copy(update={"mass_t": part * each.mass_t}) for each, part in parts if part
    )


def _peak_volumes_m3(state: TankState | HoldState) -> list[float]:
    table = state.space.table
    shifts_m4 = np.array([level.shift_m4 for level in table.levels])
    rises = np.diff(shifts_m4)
    rows = 1 + np.flatnonzero((rises[:-1] >= 0) & (rises[1:] <= 0) & (rises[:-1] != rises[1:]))
    return [table.volumes_m3[row] for row in sorted(rows.tolist(), key=lambda row: -shifts_m4[row])[:MAX_PEAKS]]
