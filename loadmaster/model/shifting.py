"""The moments of liquids that shift as she heels (IS Code B 3.1.9).

A shifting moment is the volume times the travel of its centre, measured level at that heel. At a small angle it is the
upright inertia × sin φ.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from loadmaster.model.tables import Array, bracket

GREATEST = math.inf
"""In place of a volume: whichever filling has the greatest moment."""
NEAR_AN_END = 0.005
"""A table reaches this share of the capacity beyond its first and last rows, to allow for rounding."""


@dataclass(frozen=True, slots=True, eq=False)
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
        volumes_m3, moments_m4, reach_m3 = self.volumes_m3, self.moments_m4, NEAR_AN_END * self.capacity_m3
        if volumes_m3[0] < volume_m3 < volumes_m3[-1]:
            row, share = bracket(volumes_m3, volume_m3)
            read_m4: Array = moments_m4[row] * (1 - share) + moments_m4[row + 1] * share
            return read_m4
        if volume_m3 == GREATEST:
            return moments_m4.max(axis=0) if self._falls_to(0) and self._falls_to(-1) else None
        end = 0 if volume_m3 <= volumes_m3[0] else -1
        return moments_m4[end] if abs(volume_m3 - volumes_m3[end]) <= reach_m3 or self._falls_to(end) else None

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
