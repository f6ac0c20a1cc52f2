"""The dangerous speeds and headings of MSC.1/Circ.1228.

Each is a range of her speed towards the waves, V cos α, in knots. α is 0° in head seas.
"""

import math
from typing import NamedTuple

from loadmaster.model.passage import PassageData

LENGTH_PER_S2 = 1.56
SYNCHRONOUS, PARAMETRIC, SURF_RIDING, HIGH_WAVES = (
    "synchronous rolling",
    "parametric rolling",
    "surf-riding",
    "successive high waves",
)


class Zone(NamedTuple):
    name: str
    low_kn: float
    high_kn: float

    def holds(self, speed_kn: float, angle_deg: float) -> bool:
        is_astern = 135 < angle_deg % 360 < 225
        towards_kn = speed_kn * math.cos(math.radians(angle_deg))
        return self.low_kn <= towards_kn <= self.high_kn and (is_astern or self.name != SURF_RIDING)


def encounter_period_s(wave_period_s: float, speed_kn: float, angle_deg: float) -> float:
    divisor = abs(3 * wave_period_s + speed_kn * math.cos(math.radians(angle_deg)))
    return 3 * wave_period_s**2 / divisor if divisor > 1e-9 else math.inf


def zones(data: PassageData, lpp_m: float, roll_period_s: float | None, period_s: float, height_m: float) -> list[Zone]:
    def towards_kn(encounter_s: float) -> float:
        return 3 * period_s * (period_s / encounter_s - 1)

    found = [Zone(SURF_RIDING, -math.inf, -1.8 * math.sqrt(lpp_m))]
    if LENGTH_PER_S2 * period_s**2 > 0.8 * lpp_m and height_m > 0.04 * lpp_m:
        found.append(Zone(HIGH_WAVES, towards_kn(3 * period_s), towards_kn(1.8 * period_s)))
    for name, band in (
        ((SYNCHRONOUS, data.synchronous_band), (PARAMETRIC, data.parametric_band)) if roll_period_s else ()
    ):
        for way in 1, -1:  # she may overtake the waves
            found.append(Zone(name, *sorted(towards_kn(way * (roll_period_s or 1.0) / ratio) for ratio in band)))
    return found


def dangers(all_zones: list[Zone], speed_kn: float, angle_deg: float) -> list[str]:
    return [zone.name for zone in all_zones if zone.holds(speed_kn, angle_deg)]
