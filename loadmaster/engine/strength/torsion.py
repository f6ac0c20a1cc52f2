"""Still-water torsion: the twisting of the hull by weights that lie off her centreline."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from loadmaster.engine.strength.girder import integrate, spread, weight_blocks
from loadmaster.model.fields import GRAVITY_M_S2
from loadmaster.model.figures import Figures
from loadmaster.model.tables import Array
from loadmaster.model.unknown import need


@lru_cache(maxsize=4)
def torsion_knm(figures: Figures) -> Array:
    """The torsion at each point of her girder. It is positive where what lies aft is heavier to starboard.

    It is g × Σ mass × TCG for all that is aft of the point. If she lists, her buoyancy takes the whole moment back, and
    that is shared along her in proportion to the buoyancy. So the curve closes at the bow.
    """
    ship, girder = figures.ship, need(figures.girder)
    blocks = weight_blocks(ship, figures.loading)
    tcg_m = [item.tcg_m for item in figures.loading.items if item.mass_t]
    tcg_m = [ship.lightship.tcg_m] * (len(blocks.mass_t) - len(tcg_m)) + tcg_m
    moment_tm, _ = integrate(spread(replace(blocks, mass_t=blocks.mass_t * np.array(tcg_m))), girder.x_m)
    twist_tm: Array = moment_tm - moment_tm[-1] * girder.buoyancy_aft_t / girder.buoyancy_aft_t[-1]
    return GRAVITY_M_S2 * twist_tm


def torsion_at_knm(figures: Figures, x_m: float) -> float:
    return float(np.interp(x_m, need(figures.girder).x_m, torsion_knm(figures))) + 0.0
