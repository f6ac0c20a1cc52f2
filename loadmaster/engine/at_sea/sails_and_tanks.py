"""The force of wing sails, and the tuning of an anti-roll tank. No published example was to hand for either."""

import math
from typing import NamedTuple

from loadmaster.model.fields import GRAVITY_M_S2
from loadmaster.model.passage import AntiRollTank, Sails

AIR_KG_M3 = 1.225


class SailForce(NamedTuple):
    apparent_m_s: float
    apparent_deg: float
    thrust_kn: float
    side_kn: float


def sail_force(sails: Sails, wind_m_s: float, wind_deg: float, speed_m_s: float) -> SailForce:
    ahead = wind_m_s * math.cos(math.radians(wind_deg)) + speed_m_s
    abeam = abs(wind_m_s * math.sin(math.radians(wind_deg)))
    angle, force_kn = math.atan2(abeam, ahead), AIR_KG_M3 * (ahead**2 + abeam**2) * sails.area_m2 / 2000
    lift, drag = force_kn * sails.lift_coefficient, force_kn * sails.drag_coefficient
    thrust_kn, side_kn = (
        lift * math.sin(angle) - drag * math.cos(angle),
        lift * math.cos(angle) + drag * math.sin(angle),
    )
    return SailForce(math.hypot(ahead, abeam), math.degrees(angle), thrust_kn, abs(side_kn))


def tank_period_s(tank: AntiRollTank, depth_m: float) -> float:
    """For a U-tube, the depth is above the middle of its duct."""
    if tank.leg_breadth_m and tank.duct_height_m:
        length_m = depth_m + tank.breadth_m * tank.leg_breadth_m / (2 * tank.duct_height_m)
        return 2 * math.pi * math.sqrt(length_m / GRAVITY_M_S2)
    k = math.pi / tank.breadth_m
    return 2 * math.pi / math.sqrt(GRAVITY_M_S2 * k * math.tanh(k * depth_m))


def tuned_depth_m(tank: AntiRollTank, period_s: float) -> float | None:
    """None if no filling gives that period."""
    pendulum_m = GRAVITY_M_S2 * (period_s / (2 * math.pi)) ** 2
    if tank.leg_breadth_m and tank.duct_height_m:
        depth_m = pendulum_m - tank.breadth_m * tank.leg_breadth_m / (2 * tank.duct_height_m)
        return depth_m if tank.duct_height_m / 2 < depth_m < tank.height_m else None
    share = tank.breadth_m / (math.pi * pendulum_m)
    depth_m = tank.breadth_m / math.pi * math.atanh(share) if share < 1 else math.inf
    return depth_m if depth_m < tank.height_m else None


def tank_inertia_m4(tank: AntiRollTank) -> float:
    if tank.leg_breadth_m:
        return tank.length_m * tank.leg_breadth_m * tank.breadth_m**2 / 2
    return tank.length_m * tank.breadth_m**3 / 12
