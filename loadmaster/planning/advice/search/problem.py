"""The optimisation problem: its variables, its costs, and coordinates in which the constraints are nearly linear."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from loadmaster.editing import tank_edits
from loadmaster.engine.loading.holds import hold_with
from loadmaster.engine.loading.weights import tank_with, weigh
from loadmaster.model.condition import Condition, HoldCargo
from loadmaster.model.figures import HoldState, Loading, TankState
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Attitude
from loadmaster.model.tables import Array
from loadmaster.rules.criterion import Criterion

LONGITUDINAL, TRANSVERSE, VERTICAL, GRAIN = range(-4, 0)
"""Indexes into a point, which is the tonnes added to each space followed by these four moments in t·m.

LONGITUDINAL and VERTICAL are about her centre of gravity at the start, and VERTICAL includes the free surface.
TRANSVERSE is the size of her whole moment, to either side. GRAIN is the added grain heeling moment.
"""

Levels = tuple[float, ...]
"""The volume in each space, in m³."""


class VolumeRange(NamedTuple):
    """A range of volumes at which a space may be left."""

    low_m3: float
    high_m3: float
    cost_t: float = 0.0
    """The cost of ending in this range rather than leaving the space unchanged, apart from the tonnes moved."""


@dataclass(frozen=True, slots=True)
class Variable:
    """A tank or hold whose contents the search may change."""

    state: TankState | HoldState
    ranges: tuple[VolumeRange, ...]
    density_t_m3: float
    """The density of what is put in."""
    grain: bool = False
    trimmed: bool | None = None

    def added_t(self, volume_m3: float) -> float:
        """The tonnes that bring the space to this volume; negative if they come out."""
        state = self.state
        if volume_m3 >= state.volume_m3:
            return (volume_m3 - state.volume_m3) * self.density_t_m3
        return state.item.mass_t * (volume_m3 / state.volume_m3 - 1)

    def apply_to(self, condition: Condition, volume_m3: float) -> Condition:
        """The condition with the space at this volume."""
        state = self.state
        if volume_m3 == state.volume_m3:
            return condition
        if isinstance(state, TankState):
            return tank_edits.with_volume(condition, state, volume_m3, self._mixed_t_m3(volume_m3))
        return condition.model_copy(update={"holds": condition.holds | {state.space.id: self._cargo(volume_m3)}})

    def moments(self, condition: Condition, volume_m3: float) -> Array:
        """The space's mass at this volume, its three moments about the origin, and its grain moment, in t and t·m."""
        state, grain_tm = self.state, 0.0
        if isinstance(state, TankState):
            fill = condition.tanks.get(state.space.id)
            item = tank_with(state.space, volume_m3, self._mixed_t_m3(volume_m3), fill)[0]
        else:
            hold = hold_with(state.space, self._cargo(volume_m3))
            item, grain_tm = hold.item, hold.grain_moment_tm or 0.0
        longitudinal_tm, transverse_tm, vertical_tm = (
            item.mass_t * arm_m for arm_m in (item.lcg_m, item.tcg_m, item.vcg_m)
        )
        return np.array([item.mass_t, longitudinal_tm, transverse_tm, vertical_tm + item.fsm_tm, grain_tm])

    def _mixed_t_m3(self, volume_m3: float) -> float:
        if volume_m3 <= 0:
            return self.state.density_t_m3 if isinstance(self.state, TankState) else self.density_t_m3
        return (self.state.item.mass_t + self.added_t(volume_m3)) / volume_m3

    def _cargo(self, volume_m3: float) -> HoldCargo:
        mass_t = max(round(self.state.item.mass_t + self.added_t(volume_m3), 6), 0.0)
        return HoldCargo(
            mass_t=mass_t, stowage_factor_m3_t=round(1 / self.density_t_m3, 9), grain=self.grain, trimmed=self.trimmed
        )


class Penalty(NamedTuple):
    """A cost for each tonne by which `weights` · (the tonnes added to each space) differs from `offset_t`."""

    weights: Array
    cost: float
    offset_t: float = 0.0


def pair_penalties(ship: Ship, variables: Sequence[Variable], cost: float) -> tuple[Penalty, ...]:
    """A penalty for each port and starboard pair, on adding more to one tank than to the other."""
    tanks = [each.state.space if isinstance(each.state, TankState) else None for each in variables]
    ids = np.array([tank.id if tank else "" for tank in tanks])
    pairs = sorted({tuple(sorted(tank_edits.pair(ship, tank))) for tank in tanks if tank})
    both_free = (pair for pair in pairs if len(pair) == 2 and {*pair} <= {*ids})
    return tuple(Penalty(1.0 * (ids == first) - (ids == second), cost) for first, second in both_free)


@dataclass(frozen=True, eq=False)
class Problem:
    """What to search for: the levels of least cost at which she passes and meets the targets. Costs are in tonnes."""

    ship: Ship
    condition: Condition
    variables: tuple[Variable, ...]
    starting_points: tuple[Levels, ...]
    """The levels to search from, tried in turn until one gives an answer."""
    cost_per_t: float
    """The cost of each tonne moved, in or out. It is negative where more is better."""
    optimality_gap: float
    """An answer within this share of the best is good enough."""
    targets: tuple[Criterion, ...] = ()
    soft_targets: tuple[Criterion, ...] = ()
    """Targets that are met if possible. Missing one has a cost, but is allowed."""
    penalties: tuple[Penalty, ...] = ()

    @cached_property
    def loading(self) -> Loading:
        return weigh(self.ship, self.condition, Attitude())

    @cached_property
    def start_levels(self) -> Levels:
        return tuple(each.state.volume_m3 for each in self.variables)

    @cached_property
    def _start_moments(self) -> list[Array]:
        return [each.moments(self.condition, each.state.volume_m3) for each in self.variables]

    @property
    def start_transverse_tm(self) -> float:
        return self.loading.total.mass_t * self.loading.total.tcg_m

    def condition_at(self, levels: Sequence[float]) -> Condition:
        condition = self.condition
        for each, volume_m3 in zip(self.variables, levels, strict=True):
            condition = each.apply_to(condition, volume_m3)
        return condition

    def change(self, at: int, volume_m3: float) -> Array:
        """What one space adds at this volume: its tonnes, and then the four moments, with TRANSVERSE to starboard."""
        change = self.variables[at].moments(self.condition, volume_m3) - self._start_moments[at]
        change[LONGITUDINAL] -= change[0] * self.loading.total.lcg_m
        change[VERTICAL] -= change[0] * self.loading.kg_fluid_m
        return change

    def point(self, levels: Levels) -> Array:
        """These levels in the search's coordinates; see `LONGITUDINAL`."""
        changes = np.array([self.change(at, volume_m3) for at, volume_m3 in enumerate(levels)]).reshape(-1, 5)
        point = np.append(changes[:, 0], changes[:, 1:].sum(axis=0))
        point[TRANSVERSE] = abs(point[TRANSVERSE] + self.start_transverse_tm)
        return point

    def adjust_loading(self, point: Array) -> Callable[[Loading], Loading]:
        """A function that gives any loading the mass and moments of this point, whatever is in its spaces."""
        start = self.loading
        mass_t = start.total.mass_t + float(point[:LONGITUDINAL].sum())
        longitudinal_tm, transverse_tm, vertical_tm, grain_tm = point[LONGITUDINAL:].tolist()

        def adjusted(loading: Loading) -> Loading:
            total = loading.total._replace(
                mass_t=mass_t,
                lcg_m=start.total.lcg_m + longitudinal_tm / mass_t,
                tcg_m=transverse_tm / mass_t,
                vcg_m=start.kg_fluid_m + (vertical_tm - loading.total.fsm_tm) / mass_t,
            )
            holds = list(loading.holds)
            for at in [at for at, hold in enumerate(holds) if hold.grain and hold.grain_moment_tm is not None][:1]:
                more_tm = grain_tm + _grain_tm(start) - _grain_tm(loading)
                holds[at] = holds[at]._replace(grain_moment_tm=(holds[at].grain_moment_tm or 0.0) + more_tm)
            return replace(loading, total=total, holds=tuple(holds))

        return adjusted


def _grain_tm(loading: Loading) -> float:
    return sum(hold.grain_moment_tm or 0.0 for hold in loading.holds)
