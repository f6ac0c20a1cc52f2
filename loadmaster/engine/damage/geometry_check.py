"""Checks that her geometry agrees with her tables. If it does not, no damage case may pass."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from loadmaster.engine.damage.compartment_solids import solid_of
from loadmaster.hull.solid import attitudes
from loadmaster.model.damage import Subdivision
from loadmaster.model.figures import Figures
from loadmaster.model.unknown import known

DRAFT_SHARE_OF_LPP, KN_SHARE_OF_BREADTH, PLACE_SHARE_OF_BREADTH = 0.001, 0.005, 0.1
MIN_VOLUME_SHARE = 0.85
"""The least share of a space's capacity that its shape must hold. The capacity may include a hatchway."""
HEEL_DEG = 40.0


class BookletValues(NamedTuple):
    """The values from her tables that her geometry is compared with."""

    breadth_m: float
    kn_m: float | None
    """At `HEEL_DEG`."""
    spaces: tuple[tuple[str, float, float, float], ...]
    """The id, the capacity, and the TCG and VCG when full."""

    @classmethod
    def of(cls, figures: Figures) -> "BookletValues":
        ship, righting, kn_m = figures.ship, known(figures.righting), None
        if righting and righting.gz.last_deg >= HEEL_DEG:
            loading, heel_rad = figures.loading, np.radians(HEEL_DEG)
            kn_m = righting.gz.at(HEEL_DEG) + loading.kg_fluid_m * np.sin(heel_rad)
            kn_m += abs(loading.total.tcg_m) * np.cos(heel_rad) + loading.shift_correction_m(HEEL_DEG)
        spaces = (
            (space.id, space.capacity_m3, space.calibration.levels[-1].tcg_m, space.calibration.levels[-1].vcg_m)
            for space in (*ship.tanks.values(), *ship.holds.values())
            if space.calibration
        )
        return cls(ship.particulars.breadth_m, kn_m, tuple(spaces))

    def differences(self, subdivision: Subdivision, space_ids: Collection[str], kn_m: float | None) -> Iterator[str]:
        """A sentence for each disagreement.

        `kn_m` is that of her geometry. It may be less, since cross curves can include a superstructure.
        """
        if self.kn_m and kn_m and kn_m - self.kn_m > KN_SHARE_OF_BREADTH * self.breadth_m:
            yield f"Her geometry gives a KN {kn_m - self.kn_m:.2f} m more than her cross curves, at {HEEL_DEG:g}°."
        for space_id, capacity_m3, *place_m in (each for each in self.spaces if each[0] in space_ids):
            solid, name = solid_of(subdivision, space_id), subdivision.compartments[space_id].name
            if solid.volume_m3 < MIN_VOLUME_SHARE * capacity_m3:
                yield f"{name} holds {solid.volume_m3:.0f} m³ by its shape, and {capacity_m3:.0f} m³ by its table."
            centre_m = solid.under(attitudes(0.0, np.zeros(1)), solid.points[:, 2].max(keepdims=True) + 1).centre_m[0]
            if (apart_m := float(np.hypot(*(centre_m[1:] - place_m)))) > PLACE_SHARE_OF_BREADTH * self.breadth_m:
                yield f"The shape of {name} lies {apart_m:.1f} m from the centre in its table."
