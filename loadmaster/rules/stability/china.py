"""China's rules for domestic sea-going ships, 2020 edition, part 4, chapter 7. Later amendments were not seen."""

import math
from collections.abc import Callable

import numpy as np

from loadmaster.model.figures import Figures
from loadmaster.model.levers import HeelingLever, Peak
from loadmaster.model.unknown import Unknown, need
from loadmaster.rules.criterion import (
    KG_TOO_HIGH,
    NEEDS_DECK_EDGE,
    NEEDS_DOWNFLOODING,
    Finding,
    RuleSet,
    criterion,
    downflooding_limit_deg,
    missing_data_in,
)
from loadmaster.rules.stability import china_k, general, weather
from loadmaster.rules.stability.china_k import her_rules

RULE = "China domestic rules 2020,"
_IN_WIND = (*NEEDS_DOWNFLOODING, "windage")


def _is(*kinds: str) -> Callable[[Figures], bool]:
    return lambda figures: figures.ship.data.china is not None and figures.ship.data.china.kind in kinds


_POWERED, _BOX_BARGE = _is("dry-cargo", "tanker", "container"), _is("box-barge")


def _k(figures: Figures, _: float = 0.0) -> Finding:
    wind, gz = china_k.wind_of(figures), need(figures.righting).gz
    if need(figures.stability).gm_fluid_m <= 0:
        return Finding(None, 1.0, "Her GM is not positive.")
    roll_deg = china_k.roll_deg(figures)
    if (tangent := china_k.tangent(gz, roll_deg, downflooding_limit_deg(figures))) is None:
        return Finding(None, 1.0, f"She floods or capsizes within a roll of {roll_deg:.1f}°.")
    note = f"Roll {roll_deg:.1f}°; capsizing lever {tangent.lever_m:.3f} m; wind lever {wind.lever_m:.3f} m."
    if gz.last_deg <= tangent.heel_deg < downflooding_limit_deg(figures):
        note += " K may be greater, since the cross curves end."
    if china_k.roll_of(figures).period_s > 16.8:
        note += " Her roll period is at or beyond the end of the rule's graph, whose last value is used."
    return Finding(tangent.lever_m / wind.lever_m, 1.0, note, weather.missing_windage(figures, figures.downflooding))


@criterion(
    "china-k",
    "Stability criterion K",
    f"{RULE} 7.2.1",
    "at least",
    "",
    weather.CAPSIZED_BY_GUST,
    needs=_IN_WIND,
    not_judged="this rule's own allowances for ice and slack tanks; roll acceleration; later amendments",
)
def k(figures: Figures) -> Finding:
    return weather.with_worst_outline(_k, "at least")(figures, 0.0)


@criterion("china-gm", "Fluid GM (China)", f"{RULE} 7.2.2, 7.3.6", "at least", "m", KG_TOO_HIGH, when=_POWERED)
def gm(figures: Figures) -> Finding:
    return Finding(need(figures.stability).gm_fluid_m, 0.30 if her_rules(figures).kind == "container" else 0.15)


def _peak(figures: Figures) -> Peak:
    """The greatest GZ up to the flooding angle."""
    gz = need(figures.righting).gz
    return gz.peak(0.0, min(downflooding_limit_deg(figures), gz.last_deg))


def _gz_and_angle(figures: Figures) -> tuple[Finding, Finding]:
    """The usual pair; or, in sheltered water, the other pair if only that is met."""
    own, gz, hull = her_rules(figures), need(figures.righting).gz, figures.ship.particulars
    peak, flood_deg, unknown = _peak(figures), downflooding_limit_deg(figures), missing_data_in(figures.downflooding)
    lever = (
        Finding(gz.at(flood_deg), 0.2, "At her flooding angle.")
        if flood_deg < 30
        else general.max_gz(figures, 30.0, 0.2)
    )
    wide, less_deg = min(hull.breadth_m / hull.depth_m, 2.5) - 2, 0.0
    if wide > 0 and peak.heel_deg < 25:
        found = k.measure(figures)
        less_deg, unknown = 20 * wide * (float(np.clip(found.actual or 0.0, 1, 1.5)) - 1), unknown or found.missing_data
    note = f"Lowered by {less_deg:.1f}° for her breadth." * bool(less_deg)
    usual = lever, Finding(peak.heel_deg if peak.lever_m > 0 else None, 25 - less_deg, note, unknown)
    note = "By the alternative for sheltered water."
    other = (
        Finding(peak.lever_m, 0.2 + 0.022 * max(30 - peak.heel_deg, 0), note, unknown),
        Finding(peak.heel_deg, 15.0, note, unknown),
    )
    meets = [all(each.meets("at least") for each in pair) for pair in (usual, other)]
    return other if own.area == "sheltered" and meets == [False, True] else usual


@criterion(
    "china-gz",
    "GZ (China)",
    f"{RULE} 7.2.2",
    "at least",
    "m",
    general.LOW_RESERVE,
    needs=NEEDS_DOWNFLOODING,
    when=_POWERED,
)
def lever(figures: Figures) -> Finding:
    return _gz_and_angle(figures)[0]


@criterion(
    "china-peak-angle",
    "Angle of maximum GZ (China)",
    f"{RULE} 7.2.2",
    "at least",
    "°",
    general.EARLY_PEAK,
    needs=NEEDS_DOWNFLOODING,
    when=_POWERED,
    not_judged="the milder limit for a wide ship with deck cargo",
)
def peak_angle(figures: Figures) -> Finding:
    return weather.with_worst_outline(lambda each, _: _gz_and_angle(each)[1], "at least")(figures, 0.0)


def _wind_heel(figures: Figures, _: float) -> Finding:
    half = HeelingLever("Half the wind", china_k.wind_of(figures).lever_m / 2)
    edge_deg = math.inf if isinstance(figures.deck_edge_deg, Unknown) else figures.deck_edge_deg
    heel_deg = need(figures.righting).gz.less(half).equilibrium_deg
    return Finding(heel_deg, min(12.0, edge_deg / 2), "", weather.missing_windage(figures, figures.deck_edge_deg))


@criterion(
    "china-wind-heel",
    "Heel in wind (China)",
    f"{RULE} 7.3.6",
    "at most",
    "°",
    weather.TOO_MUCH_HEEL,
    needs=(*NEEDS_DECK_EDGE, "windage"),
    when=_is("container"),
)
def wind_heel(figures: Figures) -> Finding:
    return weather.with_worst_outline(_wind_heel, "at most")(figures, 0.0)


def _area_to_peak(figures: Figures, limit: float) -> Finding:
    found = general.area(need(figures.righting).gz, 0.0, _peak(figures).heel_deg, limit)
    return found._replace(missing_data=missing_data_in(figures.downflooding))


@criterion(
    "china-barge-curve",
    "GZ curve of a barge",
    f"{RULE} 7.3.8.2",
    "at least",
    "%",
    general.LOW_RESERVE,
    needs=NEEDS_DOWNFLOODING,
    when=_is("barge"),
)
def barge_curve(figures: Figures) -> Finding:
    """Either of two pairs of limits will do. The value is her share of the nearer one of the better pair."""
    her_rules(figures)
    peak, area = _peak(figures), _area_to_peak(figures, 0.1)
    shares = min(peak.lever_m / 0.37, peak.heel_deg / 25), min((area.actual or 0.0) / 0.1, peak.heel_deg / 20)
    note = f"GZ {peak.lever_m:.3f} m at {peak.heel_deg:.1f}°, with {area.actual or 0:.3f} m·rad."
    note += " She needs 0.37 m and 25°, or 0.10 m·rad and 20°."
    return Finding(100 * max(shares), 100.0, note, area.missing_data)


@criterion(
    "china-barge-area",
    "Area to maximum GZ",
    f"{RULE} 7.3.8.4",
    "at least",
    "m·rad",
    general.LOW_RESERVE,
    needs=NEEDS_DOWNFLOODING,
    when=_BOX_BARGE,
    not_judged="that she is unmanned",
)
def barge_area(figures: Figures) -> Finding:
    her_rules(figures)
    return _area_to_peak(figures, 0.08)


@criterion(
    "china-barge-range",
    "Range of stability",
    f"{RULE} 7.3.8.4",
    "at least",
    "°",
    general.LOW_RESERVE,
    needs=("cross_curves",),
    when=_BOX_BARGE,
)
def barge_range(figures: Figures) -> Finding:
    her_rules(figures)
    gz, limit_deg = need(figures.righting).gz, float(np.interp(figures.ship.particulars.lpp_m, (100, 150), (20, 15)))
    return Finding(
        None if gz.equilibrium_deg is None else (gz.vanishing_deg or gz.last_deg) - gz.equilibrium_deg, limit_deg
    )


RULES = RuleSet((k, gm, lever, peak_angle, wind_heel, barge_curve, barge_area, barge_range), alternative_to="general")
