"""The severe wind and rolling criterion: IS Code 2008, part A, 2.3."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from loadmaster.engine.loading.allowances import windage
from loadmaster.engine.loading.cargo import outline, without_outline
from loadmaster.model.errors import some
from loadmaster.model.fields import GRAVITY_M_S2, KNOT_M_S
from loadmaster.model.figures import Figures
from loadmaster.model.levers import HeelingLever, LeverCurve
from loadmaster.model.result import Advice, Bound
from loadmaster.model.ship import Particulars
from loadmaster.model.unknown import Unknown, need
from loadmaster.rules.criterion import (
    LOWER_KG,
    NEEDS_DECK_EDGE,
    NEEDS_DOWNFLOODING,
    Finding,
    RuleSet,
    criterion,
    downflooding_limit_deg,
    downflooding_note,
    missing_data_in,
)

WIND_PRESSURE_PA = 504.0
WIND_SPEED_M_S = 26.0
"""The steady wind speed that gives this pressure. Pressure is proportional to the square of the speed."""
GUST = 1.5
MIN_WINDAGE_SHARE = 0.7
"""The least credible windage, as a share of Lpp × freeboard. No ship has less, even with a long well."""
FISHING_PRESSURE_BY_HEIGHT = (1, 2, 3, 4, 5, 6), (316, 386, 429, 460, 485, 504)
NO_OUTLINE_SHARE = 0.01
"""Deck cargo with no outline raises a warning above this share of the displacement."""

# Tables 2.3.4-1 to 2.3.4-4. Each is linear between its points and holds its end values.
X1_BY_BREADTH_OVER_DRAFT = (
    (2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5),
    (1.00, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.82, 0.80),
)
X2_BY_BLOCK_COEFFICIENT = (0.45, 0.50, 0.55, 0.60, 0.65, 0.70), (0.75, 0.82, 0.89, 0.95, 0.97, 1.00)
K_BY_KEEL_AREA = (0.0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0), (1.00, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70)
S_BY_ROLL_PERIOD = (6, 7, 8, 12, 14, 16, 18, 20), (0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035)

REMEDY = f"{LOWER_KG} Correct any list. If she is light, take in more ballast."
TOO_MUCH_HEEL = Advice("A storm wind on the beam would heel her too far.", REMEDY)
CAPSIZED_BY_GUST = Advice("A gust while she is rolling in a storm on the beam could capsize or flood her.", REMEDY)
FORECAST_TOO_STRONG = Advice(
    "She would not meet the weather criterion in the forecast wind.",
    f"Wait, or choose a route that avoids this wind. {REMEDY}",
)
UNSTABLE = "Her fluid GM is not positive."

InWind = Callable[[Figures, float], Finding]


class Energy(NamedTuple):
    """The areas of 2.3.1.4, in m·rad, and the angles at which a begins, b begins and b ends."""

    a: float
    b: float
    windward_deg: float
    gust_deg: float
    end_deg: float


class Roll(NamedTuple):
    """The factors of the roll angle φ1 (2.3.4)."""

    k: float
    x1: float
    x2: float
    r: float
    s: float

    @property
    def angle_deg(self) -> float:
        return 109 * self.k * self.x1 * self.x2 * math.sqrt(self.r * self.s)


def with_worst_outline(measure: InWind, bound: Bound) -> InWind:
    """Wraps a measure so that deck cargo of unknown outline passes only if its largest likely outline would."""

    def measured(figures: Figures, pressure_pa: float) -> Finding:
        found, parts = measure(figures, pressure_pa), (figures.ship, figures.loading)
        if found.missing_data or not found.meets(bound) or not (no_outline := without_outline(*parts)):
            return found
        largest = windage(figures.ship, need(figures.position), outline(*parts, at_worst=True))
        if measure(replace(figures, windage=largest), pressure_pa).meets(bound):
            return found
        names = some([item.name for _, item in no_outline])
        return found._replace(
            missing_data=Unknown(
                f"The windage of {names} is not known, and she could fail because of it."
                " Enter “Aft end” and “Fore end”, and “Top” in Details (top_m)."
            )
        )

    return measured


def _heel(figures: Figures, pressure_pa: float) -> Finding:
    """The heel in a steady wind (2.3.1.2). With a full stow of timber the deck edge sets no limit (3.3.2.4)."""
    deck_edge_deg = math.inf if figures.has_full_timber_stow else figures.deck_edge_deg
    limit_deg = 16.0 if isinstance(deck_edge_deg, Unknown) else min(16.0, 0.8 * deck_edge_deg)
    if need(figures.stability).gm_fluid_m <= 0:
        return Finding(None, limit_deg, UNSTABLE)
    wind = steady_wind(figures, pressure_pa)
    heel_deg = need(figures.righting).gz.less(wind).equilibrium_deg
    speed_m_s = wind_speed_m_s(pressure_pa)
    note = f"Wind of {pressure_pa:.0f} Pa, about {speed_m_s:.0f} m/s or {speed_m_s / KNOT_M_S:.0f} knots;"
    note += f" heeling lever {wind.upright_m:.3f} m."
    if heel_deg is None:
        note += " She would capsize."
    elif limit_deg < 16:
        note += " The limit is 80 % of the deck-edge immersion angle."
    elif figures.has_full_timber_stow:
        note += " With timber, the deck-edge limit is not applied; this is not verified."
    return Finding(heel_deg, limit_deg, note, missing_windage(figures, deck_edge_deg), wind)


def _energy(figures: Figures, pressure_pa: float) -> Finding:
    """The ratio of area b to area a (2.3.1.4)."""
    period_s = need(figures.stability).roll_period_s
    if period_s is None:
        return Finding(None, 1.0, UNSTABLE)
    hull, draft_m, kg_m = figures.ship.particulars, need(figures.position).draft_mid_m, figures.loading.kg_fluid_m
    wind, roll_deg = steady_wind(figures, pressure_pa), roll_of(figures).angle_deg
    gust = HeelingLever("Gust", GUST * wind.upright_m)
    areas = energy(need(figures.righting).gz, wind, roll_deg, downflooding_limit_deg(figures))
    if areas is None:
        return Finding(None, 1.0, f"The gust, or a roll of {roll_deg:.1f}°, would capsize her.", lever=gust)
    notes = [
        f"Roll angle {roll_deg:.1f}°. Area a {areas.a:.3f} m·rad; area b {areas.b:.3f} m·rad, to {areas.end_deg:.1f}°."
    ]
    notes.append(downflooding_note(figures, areas.end_deg + 1e-6))
    if (k := roll_of(figures).k) < 1:
        notes.append(f"Her {'sharp bilge gives' if hull.bilge == 'sharp' else 'bilge keels give'} k = {k:.2f}.")
    if hull.bilge is None:
        notes.append("ship.toml gives no bilge, so a round bilge is assumed, which is the worse case.")
    if not (hull.breadth_m / draft_m < 3.5 and -0.3 < kg_m / draft_m - 1 < 0.5 and period_s < 20):
        notes.append("She is outside the range of ships on which the roll formula is based (2.3.5).")
    return Finding(
        areas.b / areas.a, 1.0, " ".join(filter(None, notes)), missing_windage(figures, figures.downflooding), gust
    )


heel_in_wind, energy_in_wind = with_worst_outline(_heel, "at most"), with_worst_outline(_energy, "at least")
_HEEL, _ENERGY = (*NEEDS_DECK_EDGE, "windage"), (*NEEDS_DOWNFLOODING, "windage")


@criterion("wind-heel", "Heel in a steady wind", "IS Code A 2.3.1.2", "at most", "°", TOO_MUCH_HEEL, needs=_HEEL)
def wind_heel(figures: Figures) -> Finding:
    found = heel_in_wind(figures, pressure_pa := rule_pressure_pa(figures))
    reduced = " The wind is reduced for a fishing vessel of 24 to 45 m (B 2.1.4.2; these lengths are not verified)."
    return found._replace(note=found.note + reduced * (pressure_pa < WIND_PRESSURE_PA))


@criterion(
    "weather-energy",
    "Weather criterion, area b / a",
    "IS Code A 2.3.1.4",
    "at least",
    "",
    CAPSIZED_BY_GUST,
    needs=_ENERGY,
    not_judged="following seas, parametric rolling and water on deck",
)
def weather_energy(figures: Figures) -> Finding:
    return energy_in_wind(figures, rule_pressure_pa(figures))


@criterion(
    "forecast-heel",
    "Heel in the forecast wind",
    "After IS Code A 2.3",
    "at most",
    "°",
    FORECAST_TOO_STRONG,
    needs=_HEEL,
)
def forecast_heel(figures: Figures) -> Finding:
    return heel_in_wind(figures, _forecast_pa(figures))._replace(lever=None)


@criterion(
    "forecast-energy",
    "Forecast gust, area b / a",
    "After IS Code A 2.3",
    "at least",
    "",
    FORECAST_TOO_STRONG,
    needs=_ENERGY,
)
def forecast_energy(figures: Figures) -> Finding:
    return energy_in_wind(figures, _forecast_pa(figures))._replace(lever=None)


def warnings(figures: Figures) -> Iterator[str]:
    if "weather" not in figures.ship.rules:
        return
    no_outline = [item for _, item in without_outline(figures.ship, figures.loading)]
    if sum(item.mass_t for item in no_outline) > NO_OUTLINE_SHARE * figures.loading.total.mass_t:
        yield (
            f"No windage is counted for {some([item.name for item in no_outline])}."
            " If it is on deck, enter “Aft end” and “Fore end”, and “Top” in Details."
        )


RULES = RuleSet((wind_heel, weather_energy), warnings=warnings)
FORECAST = RuleSet(
    (forecast_heel, forecast_energy),
    applies_unlisted=lambda figures: bool(
        figures.condition.weather and figures.condition.weather.wind_speed_kn is not None
    ),
    may_be_listed=False,
)


def rule_pressure_pa(figures: Figures) -> float:
    """The rule's wind pressure. It is less for a small fishing vessel, by the height of her windage (B 2.1.4.2)."""
    if "fishing" in figures.ship.rules and 24 <= figures.ship.particulars.rule_length_m < 45:
        height_m = need(figures.windage).centre_z_m - need(figures.position).draft_mid_m
        return float(np.interp(height_m, *FISHING_PRESSURE_BY_HEIGHT))
    return WIND_PRESSURE_PA


def wind_speed_m_s(pressure_pa: float) -> float:
    return WIND_SPEED_M_S * math.sqrt(pressure_pa / WIND_PRESSURE_PA)


def _forecast_pa(figures: Figures) -> float:
    speed_kn = figures.condition.weather.wind_speed_kn if figures.condition.weather else None
    return WIND_PRESSURE_PA * ((speed_kn or 0.0) * KNOT_M_S / WIND_SPEED_M_S) ** 2


def steady_wind(figures: Figures, pressure_pa: float) -> HeelingLever:
    """The steady wind heeling lever: lw1 = P A Z / (1000 g Δ), with Z from the underwater profile's centre (2.3.2)."""
    profile = need(figures.windage)
    moment_knm = pressure_pa * profile.area_m2 * (profile.centre_z_m - profile.underwater_centre_z_m) / 1000
    return HeelingLever("Wind", moment_knm / (GRAVITY_M_S2 * figures.loading.total.mass_t))


def missing_windage(figures: Figures, angle: object) -> Unknown | None:
    if need(figures.windage).hull_only:
        return Unknown(
            "windage.csv covers only the hull. Add her superstructure to geometry.toml, and build the tables again."
        )
    hull, profile = figures.ship.particulars, need(figures.windage)
    side_m2 = hull.lpp_m * (hull.depth_m - need(figures.position).draft_mid_m)
    if profile.area_m2 - profile.cargo_area_m2 < MIN_WINDAGE_SHARE * side_m2:
        return Unknown(f"windage.csv gives less area than the {side_m2:.0f} m² of her side above the water. Check it.")
    return missing_data_in(angle)


def roll_of(figures: Figures) -> Roll:
    """The roll factors for this condition, which must have a positive GM."""
    position, period_s = need(figures.position), need(figures.stability).roll_period_s or math.inf
    volume_m3 = figures.loading.total.mass_t / figures.condition.water_density_t_m3
    hull, lwl_m = figures.ship.particulars, position.hydrostatics.lwl_m
    return roll(hull, position.draft_mid_m, lwl_m, volume_m3, figures.loading.kg_fluid_m, period_s)


def roll(hull: Particulars, draft_m: float, lwl_m: float, volume_m3: float, kg_fluid_m: float, period_s: float) -> Roll:
    """The factors of the roll angle, φ1 = 109 k X1 X2 √(r s) (2.3.4).

    r = 0.73 + 0.6 OG / d. OG uses the fluid KG, which is the safer reading.
    """
    keels = 100 * hull.bilge_keel_area_m2 / (lwl_m * hull.breadth_m)
    k = 0.7 if hull.bilge == "sharp" else np.interp(keels, *K_BY_KEEL_AREA)
    x1 = np.interp(hull.breadth_m / draft_m, *X1_BY_BREADTH_OVER_DRAFT)
    x2 = np.interp(volume_m3 / (lwl_m * hull.breadth_m * draft_m), *X2_BY_BLOCK_COEFFICIENT)
    r = 0.73 + 0.6 * (max(kg_fluid_m, 0.0) - draft_m) / draft_m
    return Roll(float(k), float(x1), float(x2), r, float(np.interp(period_s, *S_BY_ROLL_PERIOD)))


def energy(gz: LeverCurve, wind: HeelingLever, roll_deg: float, downflooding_deg: float) -> Energy | None:
    """Areas a and b, when the gust strikes at the end of a roll to windward (2.3.1). None if she capsizes."""
    steady_deg = gz.less(wind).equilibrium_deg
    reserve = gz.less(HeelingLever("Gust", GUST * wind.upright_m))
    gust_deg = reserve.equilibrium_deg
    if steady_deg is None or gust_deg is None:
        return None
    windward_deg = steady_deg - roll_deg
    # Rolling past the windward angle of vanishing stability would shrink area a, and so overstate the ratio.
    if reserve.at(windward_deg) >= 0:
        return None
    end_deg = min(50.0, downflooding_deg, reserve.vanishing_deg or math.inf)
    a = -reserve.area(windward_deg, gust_deg)
    return Energy(a, reserve.area(gust_deg, end_deg), windward_deg, gust_deg, end_deg) if a > 0 else None
