"""Oil by its density at 15 °C and its temperature (ASTM D1250-80, tables 54A, 54B and 54D)."""

import math
from typing import NamedTuple

from loadmaster.model.cargo import Grade, OilKind
from loadmaster.model.condition import TankFill

AIR_T_M3 = 0.0011
"""Taken off the density in vacuum to give the weight in air (table 56)."""
WATER_60_F_T_M3, SIXTY_F_C = 0.999012, (60 - 32) / 1.8

_CONSTANTS: dict[OilKind, tuple[tuple[float, float, float, float], ...]] = {
    "product": (
        (770.5, 346.4228, 0.4388, 0.0),
        (787.5, 2680.3206, 0.0, -0.00336312),
        (838.5, 594.5418, 0.0, 0.0),
        (math.inf, 186.9696, 0.4862, 0.0),
    ),
    "crude": ((math.inf, 613.9723, 0.0, 0.0),),
    "lubricant": ((math.inf, 0.0, 0.6278, 0.0),),
}
"""The density in kg/m³ below which each row holds, then K0, K1 and A."""


class Oil(NamedTuple):
    density_15_t_m3: float
    temperature_c: float
    kind: OilKind | None

    @property
    def volume_factor(self) -> float:
        """The volume correction factor, which converts a volume to that at 15 °C.

        VCF = exp(−α ΔT (1 + 0.8 α ΔT)), with α = K0 / ρ² + K1 / ρ + A.
        """
        density_kg_m3 = round(1000 * self.density_15_t_m3, 6)
        _, k0, k1, a = next(row for row in _CONSTANTS[self.kind or "product"] if density_kg_m3 < row[0])
        alpha_dt = (k0 / density_kg_m3**2 + k1 / density_kg_m3 + a) * (self.temperature_c - 15)
        return math.exp(-alpha_dt * (1 + 0.8 * alpha_dt))


def density_15_t_m3(grade: Grade) -> float:
    """A grade's density at 15 °C. From an API gravity it has four decimals, as in table 3."""
    if grade.api_gravity is None:
        return grade.density_15_t_m3 or 0.0
    at_60_f = 141.5 / (grade.api_gravity + 131.5) * WATER_60_F_T_M3
    return round(at_60_f / Oil(at_60_f, SIXTY_F_C, grade.oil).volume_factor, 4)


def oil_in(fill: TankFill, grade: Grade | None) -> Oil | None:
    """The oil in a tank, if its density at 15 °C is known."""
    if grade:
        return Oil(
            density_15_t_m3(grade), grade.temperature_c if fill.temperature_c is None else fill.temperature_c, grade.oil
        )
    if fill.density_15_t_m3 is None or fill.temperature_c is None:
        return None
    return Oil(fill.density_15_t_m3, fill.temperature_c, fill.oil)


def density_in_tank_t_m3(fill: TankFill, grade: Grade | None) -> float | None:
    """The density at the tank's temperature, in vacuum, which is the heavier. None if the fill gives no density."""
    oil = oil_in(fill, grade)
    return oil.density_15_t_m3 * oil.volume_factor if oil else fill.density_t_m3
