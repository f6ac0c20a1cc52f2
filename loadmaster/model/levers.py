"""A curve of levers against heel, with its areas, peaks and zero crossings."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from loadmaster.model.tables import ROUNDING, Array
from loadmaster.model.unknown import UnknownError


class Peak(NamedTuple):
    heel_deg: float
    lever_m: float


class HeelingLever(NamedTuple):
    """A heeling lever that is linear in heel: wind, a turn, or a shift of grain or people."""

    name: str
    upright_m: float
    slope_m_deg: float = 0.0


@dataclass(frozen=True, eq=False)
class LeverCurve:
    """Levers at fine, even steps of heel, positive towards the side she lists to. Nothing is read beyond its ends."""

    heel_deg: Array
    lever_m: Array

    @property
    def last_deg(self) -> float:
        return self.heel_deg.item(-1)

    def less(self, heeling: HeelingLever) -> "LeverCurve":
        """The residual lever: this curve minus a heeling lever."""
        return LeverCurve(self.heel_deg, self.lever_m - heeling.upright_m - heeling.slope_m_deg * self.heel_deg)

    def at(self, heel_deg: float) -> float:
        return self._before(int(self.heel_deg.searchsorted(heel_deg)), heel_deg)

    def _before(self, step: int, heel_deg: float) -> float:
        """The lever at an angle that lies between this step and the one before."""
        if 0 < step < len(self.heel_deg):
            inner_deg, outer_deg = self.heel_deg.item(step - 1), self.heel_deg.item(step)
            share = (heel_deg - inner_deg) / (outer_deg - inner_deg)
            return self.lever_m.item(step - 1) * (1 - share) + self.lever_m.item(step) * share
        end_deg, end_m = self._point(-1 if step else 0)
        if not abs(heel_deg - end_deg) <= ROUNDING:
            raise UnknownError(f"The cross curves end at {self.last_deg:g}°, and {abs(heel_deg):.1f}° is needed.")
        return end_m

    def _point(self, step: int) -> tuple[float, float]:
        return self.heel_deg.item(step), self.lever_m.item(step)

    def area(self, start_deg: float, end_deg: float) -> float:
        """The area under the curve in m·rad. Zero if the end is not beyond the start."""
        if end_deg <= start_deg:
            return 0.0
        first, last, start_m, end_m = self._span(start_deg, end_deg)
        if last <= first:
            return math.radians((end_deg - start_deg) * (start_m + end_m) / 2)
        (first_deg, first_m), (last_deg, last_m) = self._point(first), self._point(last - 1)
        ends = (first_deg - start_deg) * (start_m + first_m) + (end_deg - last_deg) * (last_m + end_m)
        inner_m = float(np.add.reduce(self.lever_m[first:last])) - (first_m + last_m) / 2
        return math.radians(ends / 2 + inner_m * (last_deg - first_deg) / max(last - 1 - first, 1))

    def peak(self, start_deg: float, end_deg: float) -> Peak:
        """The highest point between two angles."""
        first, last, start_m, end_m = self._span(start_deg, end_deg)
        top = first + int(self.lever_m[first:last].argmax()) if last > first else None
        here = -math.inf if top is None else self.lever_m.item(top)
        if top is None or start_m >= here or end_m > here:
            return Peak(start_deg, start_m) if start_m >= end_m else Peak(end_deg, end_m)
        if not first < top < last - 1:
            return Peak(self.heel_deg.item(top), here)
        before, after = self.lever_m.item(top - 1), self.lever_m.item(top + 1)
        steps = (after - before) / (2 * (2 * here - before - after))  # to the top of a parabola through the three
        step_deg = self.heel_deg.item(top + 1) - self.heel_deg.item(top)
        return Peak(self.heel_deg.item(top) + steps * step_deg, here + steps * (after - before) / 4)

    def _span(self, start_deg: float, end_deg: float) -> tuple[int, int, float, float]:
        """The range of the steps that lie between two angles, and the levers at those angles."""
        first, last = int(self.heel_deg.searchsorted(start_deg, "right")), int(self.heel_deg.searchsorted(end_deg))
        return first, last, self._before(first, start_deg), self._before(last, end_deg)

    def peaks_deg(self) -> list[float]:
        """The angle of every local maximum above zero, on the side she lists to."""
        first = max(int(self.heel_deg.searchsorted(0.0, side="right")) - 1, 0)
        rises = self.lever_m[first + 1 :] > self.lever_m[first:-1]
        crests = map(self._point, (first + 1 + (rises[:-1] > rises[1:]).nonzero()[0]).tolist())
        return [heel_deg for heel_deg, lever_m in crests if lever_m > 0]

    @cached_property
    def equilibrium_deg(self) -> float | None:
        """The angle of equilibrium: where the curve first rises through zero from upright. None if it never does."""
        return self.first_above_zero_deg(0.0)

    def first_above_zero_deg(self, start_deg: float) -> float | None:
        return self._crossing(start_deg, self.lever_m > 0)

    def first_not_above_zero_deg(self, start_deg: float) -> float | None:
        return self._crossing(start_deg, self.lever_m <= 0)

    @cached_property
    def vanishing_deg(self) -> float | None:
        """The angle of vanishing stability. None if the curve stays positive to its end, or is never positive."""
        return None if self.equilibrium_deg is None else self.first_not_above_zero_deg(self.equilibrium_deg)

    def _crossing(self, start_deg: float, beyond: np.ndarray[tuple[int, ...], np.dtype[np.bool_]]) -> float | None:
        first = int(self.heel_deg.searchsorted(start_deg, side="right"))
        if first == len(beyond) or not beyond[step := first + int(beyond[first:].argmax())]:
            return None
        if beyond[step - 1]:
            return start_deg
        (inner_deg, inner_m), (outer_deg, outer_m) = self._point(step - 1), self._point(step)
        return inner_deg + (outer_deg - inner_deg) * inner_m / (inner_m - outer_m)

    def between(self, start_deg: float, end_deg: float) -> tuple[Array, Array]:
        """The angles and levers from one angle to another, including both ends."""
        first, last, start_m, end_m = self._span(start_deg, end_deg)
        heel_deg = np.concatenate([[start_deg], self.heel_deg[first:last], [end_deg]])
        return heel_deg, np.concatenate([[start_m], self.lever_m[first:last], [end_m]])
