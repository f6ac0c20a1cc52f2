"""GM, the GZ curve, the downflooding angle and the angle of deck-edge immersion."""

import math

import numpy as np

from loadmaster.engine.floating import key_of, read_at, too_far_trimmed
from loadmaster.model.cross_curves import CrossCurves
from loadmaster.model.figures import FloatingPosition, InitialStability, Loading, Opening, Righting
from loadmaster.model.levers import LeverCurve
from loadmaster.model.ship import Ship
from loadmaster.model.tables import Array, Table
from loadmaster.model.unknown import UnknownError, need

KN_EXCESS = 0.025, 0.003
"""How far KN at the first angle may exceed a wall-sided hull's: a share of KM, and more a degree for flare."""
DECK_EDGE_EXCESS = 1.25, 5.0
"""How far the deck-edge angle may exceed that of a box of her size: a factor, and then degrees."""


def initial_stability(ship: Ship, loading: Loading, position: FloatingPosition) -> InitialStability:
    km_m = position.hydrostatics.require("km_m")
    gm_fluid_m = km_m - loading.kg_fluid_m
    period_s = None
    if gm_fluid_m > 0 and position.draft_mid_m > 0:
        breadth_m = ship.particulars.breadth_m
        period_s = roll_period_s(breadth_m, position.draft_mid_m, position.hydrostatics.lwl_m, gm_fluid_m)
    return InitialStability(km_m, km_m - loading.total.vcg_m, gm_fluid_m, period_s)


def roll_period_s(breadth_m: float, draft_m: float, lwl_m: float, gm_fluid_m: float) -> float:
    """The roll period, T = 2 C B / √GM, with C = 0.373 + 0.023 B/d − 0.043 Lwl/100 (IS Code A 2.3.4)."""
    return 2 * (0.373 + 0.023 * breadth_m / draft_m - 0.043 * lwl_m / 100) * breadth_m / math.sqrt(gm_fluid_m)


def righting_levers(curves: CrossCurves, loading: Loading, position: FloatingPosition) -> Righting:
    """The GZ curve towards the side she lists to: GZ = KN − KG fluid × sin φ − TCG × cos φ.

    Only KN − KM sin φ is splined, and it starts flat, so the curve leaves upright at a slope of exactly GM. Tanks
    that have shifting moments are corrected by those instead.
    """
    km_m = position.hydrostatics.require("km_m")
    residual_m = kn_m(curves, position) - km_m * curves.sines
    tcg_m = loading.total.tcg_m
    gz_m = np.dot([*residual_m.tolist(), km_m - loading.kg_fluid_m, -abs(tcg_m)], curves.terms)
    if loading.shift:
        gz_m -= loading.shift.extra_tm(curves.heel_deg) / loading.total.mass_t
    return Righting(LeverCurve(curves.heel_deg, gz_m), side=-1.0 if tcg_m < 0 else 1.0)


def downflooding_opening(ship: Ship, position: FloatingPosition) -> Opening:
    """The downflooding angle, and the opening that sets it."""
    if ship.particulars.no_downflooding:
        return Opening(math.inf, "")
    table = need(ship.flooding_angles)
    return Opening(angle_deg(table, position), table.label_at(key_of(table, position), position.trim_by_stern_m))


def deck_edge_deg(ship: Ship, position: FloatingPosition) -> float:
    """The angle of deck-edge immersion from her table, unless her depth and breadth show that it cannot be right."""
    found_deg, hull = angle_deg(need(ship.deck_edge_angles), position), ship.particulars
    draft_m = min(max(position.draft_mid_m, 0.01), hull.depth_m)
    rise_m = max(2 * (hull.depth_m - draft_m), hull.depth_m**2 / (2 * draft_m) * (2 * draft_m < hull.depth_m))
    box_deg = math.degrees(math.atan(rise_m / hull.breadth_m))
    if found_deg > DECK_EDGE_EXCESS[0] * box_deg + DECK_EDGE_EXCESS[1]:
        raise UnknownError(
            f"deck_edge_angle.csv gives {found_deg:.0f}°, but her freeboard gives about {box_deg:.0f}°. Check the file."
        )
    return found_deg


def angle_deg(table: Table, position: FloatingPosition) -> float:
    """The angle at this floating position, from a table of downflooding or deck-edge angles."""
    if missing_data := too_far_trimmed(table, position):
        raise UnknownError(missing_data.reason)
    return max(float(need(read_at(table, position))[0]), 0.0)


def kn_m(curves: CrossCurves, position: FloatingPosition) -> Array:
    """KN at each tabulated angle. Raises `UnknownError` if the first is too large for her KM."""
    table = curves.table
    key = key_of(table, position)
    if table.key == "draft_m" and len(table.pages) == 1 and not table.at_lcf:
        # KN depends on volume, so take the draft at which she would displace the same at the page's trim.
        lcf_m = position.hydrostatics.lcf_m
        key = position.draft_at(lcf_m) + table.trims_m[0] * (lcf_m / position.lpp_m - 0.5)
    arms_m = need(table.at(key, position.trim_by_stern_m))
    row, first_deg = position.hydrostatics, float(curves.angles_deg[0])
    wall_sided_m = row.km_m + (row.km_m - row.kb_m) * math.tan(math.radians(first_deg)) ** 2 / 2
    if arms_m[0] / math.sin(math.radians(first_deg)) > wall_sided_m + row.km_m * (
        KN_EXCESS[0] + KN_EXCESS[1] * first_deg
    ):
        raise UnknownError(
            f"KN at {curves.angles_deg[0]:g}° is too large for her KM."
            " Check the cross curves, and cross_curves_kg_m in ship.toml."
        )
    return arms_m
