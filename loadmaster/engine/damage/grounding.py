"""Grounding and dry-docking, from her tables alone.

The upthrust is a weight removed from her keel where she touches.
"""

from collections.abc import Callable
from typing import NamedTuple

from loadmaster.engine.floating import float_upright, too_far_trimmed
from loadmaster.model.figures import Figures, FloatingPosition
from loadmaster.model.item import Item
from loadmaster.model.unknown import Unknown, UnknownError, attempt, need

STEPS, HALVINGS = 64, 40


class Resting(NamedTuple):
    """The ship aground, with a given upthrust P."""

    upthrust_t: float
    fall_m: float
    """The fall of the water since she touched."""
    position: FloatingPosition
    gm_m: float
    """GM by the fall of M, P × KM / Δ. Use it with her whole displacement."""
    gm_by_kg_m: float
    """GM by the rise of G, P × KG / (Δ − P). Used with Δ − P, it gives the same righting moment."""


class Aground:
    """A ship that touches the ground or the blocks at `x_m`.

    `landing` is the instant at which her whole keel lands on level blocks. After it she no longer trims.
    """

    def __init__(self, figures: Figures, x_m: float, docking: bool) -> None:
        self.figures, self.x_m, self.total = figures, x_m, figures.loading.total
        self.afloat = self._floated(self.total)
        self.landing: Resting | None = None
        if docking:
            way = 1 if self.afloat.trim_by_stern_m >= 0 else -1
            self.landing = need(self.first(lambda now: way * now.position.trim_by_stern_m <= 1e-9))

    def resting(self, upthrust_t: float) -> Resting:
        total, left = self.total, self._less(upthrust_t, self.x_m, 0.0)
        landed = self.landing is not None and upthrust_t > self.landing.upthrust_t
        position = self._level(left.mass_t) if landed else self._floated(left)
        moment_tm = position.hydrostatics.require("km_m") * left.mass_t - total.vcg_m * total.mass_t - total.fsm_tm
        return Resting(upthrust_t, self._rise_m(position), position, moment_tm / total.mass_t, moment_tm / left.mass_t)

    def first(self, reached: Callable[[Resting], bool]) -> Resting | Unknown:
        """The first state in which `reached` is true as the water falls. Unknown if her tables end before it."""
        return attempt(lambda: self.resting(_least(lambda mass_t: reached(self.resting(mass_t)), self.total.mass_t)))

    def furthest(self) -> Resting:
        """The last state within her tables."""
        return self.resting(_bracket(lambda mass_t: not self.resting(mass_t), self.total.mass_t)[0])

    def discharge_t(self, x_m: float, z_m: float, fall_m: float) -> float | Unknown:
        """The tonnes to discharge from (`x_m`, `z_m`) to refloat her."""
        return self._to_refloat(lambda mass_t: self._less(mass_t, x_m, z_m), self.total.mass_t, fall_m)

    def shift_tm(self, fall_m: float) -> float | Unknown:
        """The trimming moment, away from the point of contact, that refloats her."""
        total, way = self.total, 1 if self.x_m < self.afloat.hydrostatics.lcf_m else -1
        return self._to_refloat(
            lambda moment_tm: total._replace(lcg_m=total.lcg_m + way * moment_tm / total.mass_t),
            total.mass_t * self.afloat.lpp_m / 4,
            fall_m,
        )

    def _to_refloat(self, changed: Callable[[float], Item], most: float, fall_m: float) -> float | Unknown:
        return attempt(lambda: _least(lambda amount: self._rise_m(self._floated(changed(amount))) >= fall_m, most))

    def _rise_m(self, position: FloatingPosition) -> float:
        return self.afloat.draft_at(self.x_m) - position.draft_at(self.x_m)

    def _less(self, mass_t: float, x_m: float, z_m: float) -> Item:
        total, left_t = self.total, self.total.mass_t - mass_t
        return total._replace(
            mass_t=left_t,
            lcg_m=(total.mass_t * total.lcg_m - mass_t * x_m) / left_t,
            vcg_m=(total.mass_t * total.vcg_m - mass_t * z_m) / left_t,
        )

    def _floated(self, total: Item) -> FloatingPosition:
        ship = self.figures.ship
        position = float_upright(ship, total, self.figures.condition.water_density_t_m3)
        if missing_data := too_far_trimmed(ship.hydrostatics, position):
            raise UnknownError(missing_data.reason)
        return position

    def _level(self, mass_t: float) -> FloatingPosition:
        table_t = self.afloat.table_displacement_t * mass_t / self.total.mass_t
        row = need(self.figures.ship.hydrostatics_at(table_t, 0.0))
        return FloatingPosition(table_t, row, 0.0, row.draft_m, self.afloat.lpp_m)


def _least(enough: Callable[[float], bool], most: float) -> float:
    """The least amount that is enough. If the tables end first, their error is raised."""
    if not enough(amount := _bracket(enough, most)[1]):
        raise UnknownError("No amount is enough.")
    return amount


def _bracket(enough: Callable[[float], bool], most: float) -> tuple[float, float]:
    """Two amounts, just below and just above where it is enough or the tables end. By steps, then by bisection."""

    def stops(amount: float) -> bool:
        return attempt(lambda: enough(amount)) is not False

    high = next((most * step / STEPS for step in range(STEPS) if stops(most * step / STEPS)), most - most / STEPS)
    low = max(high - most / STEPS, 0.0)
    for _ in range(HALVINGS):
        low, high = (low, middle) if stops(middle := (low + high) / 2) else (middle, high)
    return low, high
