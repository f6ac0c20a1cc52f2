"""The stability criterion K of China's rules for domestic sea-going ships, 2020, part 4, chapter 7.2.1."""

import math
from typing import NamedTuple

import numpy as np

from loadmaster.model.figures import Figures, Windage
from loadmaster.model.levers import LeverCurve
from loadmaster.model.rule_data import China, ServiceArea
from loadmaster.model.ship import Particulars
from loadmaster.model.unknown import UnknownError, known, need
from loadmaster.rules.stability.dynamic import area_curve

KINDS = "dry-cargo", "tanker", "container", "barge", "box-barge"

# Each table is linear between its points, and holds its end values.
_HEIGHTS_M = np.arange(1.0, 7.1, 0.5)
_COASTAL_PA = 228, 248, 268, 284, 301, 314, 326, 336, 343, 350, 357, 363, 368
_PRESSURES_PA = {
    "far-sea": (829, 905, 976, 1040, 1099, 1145, 1185, 1219, 1249, 1276, 1302, 1324, 1347),
    "offshore-xisha": (635, 694, 749, 798, 843, 878, 909, 935, 958, 978, 999, 1016, 1033),
    "offshore": (448, 493, 536, 574, 603, 628, 647, 667, 683, 698, 711, 724, 736),
    "coastal": _COASTAL_PA,
    "sheltered": _COASTAL_PA,
}
_RATIOS = np.arange(2.5, 7.1, 0.5)
_F = 1.00, 1.03, 1.07, 1.10, 1.14, 1.17, 1.21, 1.24, 1.27, 1.30
_C3 = 0.011, 0.013, 0.015, 0.017, 0.018, 0.019, 0.020, 0.021, 0.022, 0.023
_C4 = np.arange(0, 3.1, 0.5), (1.000, 0.754, 0.685, 0.654, 0.615, 0.577, 0.523)
PERIODS_S = 2, 3, 3.6, 4, 5, 5.35, *range(6, 19)
_C1 = {
    "far-sea": (316, 316, 316, 316, 316, 316, 304, 287, 272, 258, 246, 235, 225, 217, 209, 203, 198, 194, 191),
    "offshore": (316, 316, 316, 308, 290, 285, 275, 262, 250, 240, 230, 222, 214, 207, 202, 198, 195, 193, 193),
    "coastal": (316, 296, 285, 278, 264, 260, 253, 243, 235, 228, 221, 216, 211, 206, 202, 198, 195, 193, 193),
}
"""In thousandths. The rule has only a graph, from which these were measured to about 2."""


class Roll(NamedTuple):
    f: float
    period_s: float
    c1: float
    c2: float
    c3: float
    c4: float

    @property
    def angle_deg(self) -> float:
        return 15.28 * self.c1 * self.c4 * math.sqrt(self.c2 / self.c3)


class Wind(NamedTuple):
    area_m2: float
    height_m: float
    """Above the waterline."""
    pressure_pa: float
    lever_m: float


class Tangent(NamedTuple):
    lever_m: float
    heel_deg: float


def her_rules(figures: Figures) -> China:
    """Her [china], if these criteria cover her."""
    own, data = figures.ship.data.china, figures.ship.data
    if own is None:
        raise UnknownError("ship.toml has no [china], which gives her service area.")
    other = (
        "ship with sails"
        if data.rig
        else "timber ship"
        if figures.condition.has_timber
        else "passenger ship"
        if data.passengers
        else ""
    )
    if other or own.kind not in KINDS:
        raise UnknownError(f"The rules for a {other or own.kind} are not built. The kinds are {', '.join(KINDS)}.")
    if figures.loading.stow and (own.kind != "container" or data.containers.vcg_share < 0.5):
        raise UnknownError('With containers, these rules need kind = "container", and a vcg_percent of 50 or more.')
    if own.kind == "box-barge":
        _require_box_barge(figures)
    return own


def _require_box_barge(figures: Figures) -> None:
    hull, loading = figures.ship.particulars, figures.loading
    volume_m3 = loading.total.mass_t / figures.condition.water_density_t_m3
    cb = volume_m3 / (hull.lpp_m * hull.breadth_m * need(figures.position).draft_mid_m)
    below = [each.item for each in loading.holds] + [
        tank.item for tank in loading.tanks if tank.space.contents == "cargo"
    ]
    if cb < 0.8 or hull.breadth_m / hull.depth_m <= 3 or any(each.mass_t for each in below):
        raise UnknownError("A box barge has a CB of 0.8 or more, B/D over 3, and cargo only on deck. She does not.")


def roll(area: ServiceArea, hull: Particulars, draft_m: float, kg_m: float, gm_solid_m: float) -> Roll:
    f, c3 = (float(np.interp(hull.breadth_m / draft_m, _RATIOS, each)) for each in (_F, _C3))
    period_s = 0.58 * f * math.sqrt((hull.breadth_m**2 + 4 * kg_m**2) / gm_solid_m)
    curve = _C1["coastal" if area == "sheltered" else area.removesuffix("-xisha")]
    c1 = float(np.interp(period_s, PERIODS_S, curve)) / 1000 * (0.8 if area == "sheltered" else 1)
    keels = 100 * hull.bilge_keel_area_m2 / (hull.lpp_m * hull.breadth_m)
    c4 = 0.8 if hull.bilge == "sharp" else float(np.interp(keels, *_C4))
    return Roll(f, period_s, c1, min(max(0.13 + 0.6 * kg_m / draft_m, 0.68), 1.0), c3, c4)


def roll_of(figures: Figures) -> Roll:
    """She must have a positive solid GM."""
    own = figures.ship.particulars, need(figures.position).draft_mid_m, figures.loading.total.vcg_m
    return roll(her_rules(figures).area, *own, need(figures.stability).gm_solid_m)


def roll_deg(figures: Figures) -> float:
    own = her_rules(figures)
    return (15.0 if own.area == "far-sea" else 13.0) if own.kind == "box-barge" else roll_of(figures).angle_deg


def wind(area: ServiceArea, area_m2: float, height_m: float, mass_t: float) -> Wind:
    pressure_pa = float(np.interp(height_m, _HEIGHTS_M, _PRESSURES_PA[area]))
    return Wind(area_m2, height_m, pressure_pa, pressure_pa * area_m2 * height_m / (9810 * mass_t))


def wind_of(figures: Figures) -> Wind:
    own, profile = her_rules(figures), need(figures.windage)
    more_m2, more_m3 = (0.0, 0.0) if own.rigging_in_windage else _rigging(figures, own, profile)
    area_m2 = profile.area_m2 + more_m2
    height_m = (profile.area_m2 * profile.centre_z_m + more_m3) / max(area_m2, 1e-9) - need(
        figures.position
    ).draft_mid_m
    if height_m <= 0:
        raise UnknownError("windage.csv puts the centre of her side under water. Check it.")
    return wind(own.area, area_m2, height_m, figures.loading.total.mass_t)


def _rigging(figures: Figures, own: China, profile: Windage) -> tuple[float, float]:
    """The area of rails and rigging, and its moment about the baseline (7.2.1.6).

    The rule works them at her lightest standard draft. That is not known, so her lightship's is used, which gives more.
    """
    ship, table = figures.ship, need(figures.ship.windage)
    light = known(ship.hydrostatics_at(ship.lightship.mass_t, ship.hydrostatics.nearest_trim_m(0.0)))
    keys = table.pages[0].keys
    row = known(table.at(min(max(light.draft_m if light else 0.0, keys[0]), keys[-1]), table.nearest_trim_m(0.0)))
    area_m2, centre_m = (profile.area_m2, profile.centre_z_m) if row is None else row[:2].tolist()
    share = 0.05 if own.kind == "tanker" else 0.03
    return share * area_m2, 2 * share * area_m2 * centre_m


def tangent(gz: LeverCurve, roll_angle_deg: float, end_deg: float) -> Tangent | None:
    """The least capsizing lever: the steepest line to the curve of dynamic stability from the roll to windward.

    None if she floods or capsizes within the roll. The rule is for an upright ship; a list lowers the lever.
    """
    if min(end_deg, gz.last_deg) <= roll_angle_deg:
        if end_deg > roll_angle_deg:
            raise UnknownError(f"The cross curves end at {gz.last_deg:g}°, within her roll.")
        return None
    if gz.at(roll_angle_deg) <= 0:
        return None
    heel_deg, areas = area_curve(gz, -roll_angle_deg, min(end_deg, gz.last_deg))
    heel_deg, areas = heel_deg[heel_deg > 0], areas[heel_deg > 0]
    levers_m = areas / np.radians(heel_deg + roll_angle_deg)
    return Tangent(float(levers_m.max()), float(heel_deg[levers_m.argmax()]))
