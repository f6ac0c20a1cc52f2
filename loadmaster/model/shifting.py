"""The moments of liquids that shift as she heels (IS Code B 3.1.9).

A shifting moment is the volume times the travel of its centre, measured level at that heel. At a small angle it is the
upright inertia × sin φ.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from loadmaster.model.tables import Array, Page, bracket

GREATEST = math.inf
"""In place of a volume: whichever filling has the greatest moment."""
NEAR_A_ROW = 0.005
"""A row also serves this share of the capacity to either side, to allow for rounding."""
WIDEST_STEP = 0.27
"""Nothing is read between two rows that are more than this share of the capacity apart."""


@dataclass(frozen=True, eq=False)
class ShiftingTable:
    """One tank's shifting moments in m⁴, with a row for each volume and a column for each angle."""

    angles_deg: tuple[float, ...]
    volumes_m3: tuple[float, ...]
    moments_m4: Array
    capacity_m3: float

    def at(self, volume_m3: float) -> Array | None:
        """The moment at each angle. None if the table does not show it.

        Beyond an end of the table, that row stands in only if the moments are falling towards it.
        """
        volumes_m3, moments_m4 = self.volumes_m3, self.moments_m4
        if volume_m3 == GREATEST:
            return self._greatest_m4
        if volumes_m3[0] < volume_m3 < volumes_m3[-1]:
            row, share = bracket(volumes_m3, volume_m3)
            if not self._is_gap(row) and (negated_m4 := self._negated.at(volume_m3)) is not None:
                return -negated_m4
            nearest = row + (share > 0.5)
        elif self._falls_to(nearest := 0 if volume_m3 <= volumes_m3[0] else -1):
            end_m4: Array = moments_m4[nearest]
            return end_m4
        at_row = abs(volume_m3 - volumes_m3[nearest]) <= NEAR_A_ROW * self.capacity_m3
        return moments_m4[nearest] if at_row and moments_m4[nearest].any() else None

    @cached_property
    def _greatest_m4(self) -> Array | None:
        """None unless the rows cover every filling at which the greatest could lie."""
        has_gap = any(map(self._is_gap, range(len(self.volumes_m3) - 1)))
        return self.moments_m4.max(axis=0) if self._falls_to(0) and self._falls_to(-1) and not has_gap else None

    @cached_property
    def _negated(self) -> Page:
        """A moment is unsafe if it is read too low, as a straight line does where its curve is humped."""
        return Page(self.volumes_m3, -self.moments_m4).with_convex_interpolation()

    def _is_gap(self, row: int) -> bool:
        return self.volumes_m3[row + 1] - self.volumes_m3[row] > WIDEST_STEP * self.capacity_m3

    def _falls_to(self, end: int) -> bool:
        sums_m4 = self.moments_m4.sum(axis=1)
        return bool(sums_m4[end] < sums_m4.max())


class Shift(NamedTuple):
    """The shifting moments of all the tanks that are corrected by them."""

    angles_deg: tuple[float, ...]
    moments_tm: tuple[float, ...]
    fsm_tm: float
    """The upright free-surface moment of the same tanks."""

    def extra_tm(self, heel_deg: Array) -> Array:
        """How much more the liquids heel her than their upright inertia × sin φ would. It is negative if less.

        Between two angles the moment is a sin φ + b cos φ. That is exact for the inertia method, and for a liquid that
        has run as far as it can. Before the first angle it starts from the upright inertia, so GZ starts at GM, and
        it never passes that angle's moment. Beyond the last angle it grows as sin φ.
        """
        angles_rad, heel_rad = np.radians(self.angles_deg), np.radians(np.abs(heel_deg))
        ratios_tm, sin = np.array(self.moments_tm) / np.sin(angles_rad), np.sin(heel_rad)
        later_tm = np.interp(np.tan(heel_rad - np.pi / 2), np.tan(angles_rad - np.pi / 2), ratios_tm) * sin
        first_tm = (self.fsm_tm + (ratios_tm[0] - self.fsm_tm) * heel_rad / angles_rad[0]) * sin
        moments_tm = np.where(heel_rad < angles_rad[0], np.minimum(first_tm, self.moments_tm[0]), later_tm)
        extra_tm: Array = np.sign(heel_deg) * (moments_tm - self.fsm_tm * sin)
        return extra_tm
