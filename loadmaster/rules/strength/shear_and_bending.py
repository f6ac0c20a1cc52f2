"""Still-water shear and bending against the loading manual's limits (IACS UR S1)."""

import math
from collections.abc import Callable
from functools import partial
from typing import Literal

import numpy as np

from loadmaster.engine.strength.torsion import torsion_at_knm
from loadmaster.model.errors import some
from loadmaster.model.figures import Figures, Girder
from loadmaster.model.result import Advice, StrengthPoint
from loadmaster.model.structure import StrengthLimits
from loadmaster.model.tables import Array
from loadmaster.model.unknown import Unknown, need
from loadmaster.rules.common_checks import filled_spaces
from loadmaster.rules.criterion import Finding, RuleSet, criterion

RULE = "Loading manual; IACS UR S1"
NEEDS = ("bonjean", "lightship", "strength_limits")
MIN_SPAN = 0.3, 0.7
"""Shares of Lpp that the read-out points must reach."""
CLASS_TOLERANCE_PERCENT, SLIGHT_PERCENT = 5.0, 0.5
"""Missing buoyancy matters above the first share of a limit (IACS Rec. 48), or above the second if that could fail."""
HIGH_SHEAR = Advice(
    "The shear force is too great: the load changes too sharply along the hull.",
    "Make the load more equal forward and aft of that place. The usual cause is a heavy hold next to an empty one.",
)
HOGGING = Advice("There is too much weight at her ends.", "Move weight from the ends towards amidships.")
SAGGING = Advice("There is too much weight amidships.", "Move weight from amidships towards the ends.")


@criterion(
    "shear",
    "Shear force",
    RULE,
    "at most",
    "%",
    HIGH_SHEAR,
    stability=False,
    needs=NEEDS,
    not_judged="the hull beyond her first and last read-out points",
)
def shear(figures: Figures) -> Finding:
    girder, limits = need(figures.girder), need(figures.strength_limits)
    percent, x_m, _ = worst_percent(girder.x_m, girder.judged_shear_kn, limits.x_m, limits.shear_kn)
    note = f"At {figures.ship.place(x_m)}, on {figures.condition.service} limits."
    if girder.corrected_shear_kn is not None:
        uncorrected = worst_percent(girder.x_m, girder.shear_kn, limits.x_m, limits.shear_kn)[0]
        note += f" Corrected for the load that her double bottom carries; {uncorrected:.1f} % uncorrected."
    return _finding(figures, percent, note, "shear_kn")


@criterion(
    "bending",
    "Bending moment",
    RULE,
    "at most",
    "%",
    HOGGING,
    stability=False,
    needs=NEEDS,
    not_judged="torsion unless she has limits for it, sloshing, and a flooded hold",
)
def bending(figures: Figures) -> Finding:
    girder, limits = need(figures.girder), need(figures.strength_limits)
    percent, x_m, moment_knm = worst_percent(girder.x_m, girder.bending_knm, limits.x_m, limits.bending_knm)
    sense, advice = ("Hogging", HOGGING) if moment_knm >= 0 else ("Sagging", SAGGING)
    note = f"{sense} at {figures.ship.place(x_m)}, on {figures.condition.service} limits."
    return _finding(figures, percent, note, "bending_knm")._replace(advice=advice)


RULES = RuleSet((shear, bending))


def read_outs(figures: Figures) -> tuple[StrengthPoint, ...]:
    """The shear force and bending moment at each read-out point, with their limits."""
    girder, limits = need(figures.girder), need(figures.strength_limits)
    points = np.searchsorted(girder.x_m, limits.x_m)
    shear_kn, bending_knm = girder.shear_kn[points], girder.bending_knm[points]
    columns = (
        limits.x_m,
        shear_kn,
        _of_same_sign(girder.judged_shear_kn[points], *limits.shear_kn),
        bending_knm,
        _of_same_sign(bending_knm, *limits.bending_knm),
    )
    corrected_kn = () if girder.corrected_shear_kn is None else (girder.corrected_shear_kn[points],)
    rows = np.column_stack([*columns, *corrected_kn]).tolist()
    found = tuple(StrengthPoint(frame, *row) for frame, row in zip(limits.frames, rows, strict=True))
    torsion_at = partial(torsion_at_knm, figures)
    for at, point in enumerate(found):
        point.torsion_at_knm = torsion_at
        if limits.torsion_knm is not None:
            point.torsion_limit_knm = math.copysign(limits.torsion_knm.item(at), torsion_at(point.x_m))
    return found


def missing_space_ends(figures: Figures) -> Unknown | None:
    """Missing data, if the ends of any loaded tank or hold are only estimated."""
    names = [state.space.name for state in filled_spaces(figures) if state.space.ends_estimated]
    fix = "Give aft_m and fore_m in ship.toml, and remove ends_estimated."
    return Unknown(f"The ends of {some(names)} are only estimated. {fix}") if names else None


def missing_buoyancy(figures: Figures, percent: float, change: Callable[[Girder], float]) -> Unknown | None:
    """Missing data, if the data for her buoyancy has a flaw that could matter.

    `change` gives the most by which the loads of another girder differ from hers, as a percentage of the limit.
    """
    amended, girder = need(figures.ship.buoyancy).amended, need(figures.girder).amended
    if not (amended and girder):
        return None
    if (more := change(girder)) <= min(CLASS_TOLERANCE_PERCENT, max(100 - percent, SLIGHT_PERCENT)):
        return None
    return Unknown(f"{amended.flaw} That could change this by {more:.0f} % of the limit. {amended.remedy}")


def _finding(figures: Figures, percent: float, note: str, load: Literal["shear_kn", "bending_knm"]) -> Finding:
    girder, limits = need(figures.girder), need(figures.strength_limits)

    def change(other: Girder) -> float:
        own = getattr(girder, load)
        more = np.copysign(getattr(other, load) - own, own)
        return worst_percent(girder.x_m, more, limits.x_m, getattr(limits, load))[0]

    short = missing_buoyancy(figures, percent, change)
    missing_data = missing_space_ends(figures) or missing_span(figures, limits) or short
    return Finding(percent, 100.0, f"{note} {short.reason}" if short else note, missing_data)


def missing_span(figures: Figures, limits: StrengthLimits) -> Unknown | None:
    """Missing data, if the limits do not reach her quarter lengths, where shear peaks (IACS UR S1.1.2)."""
    aft_m, fore_m, ship = float(limits.x_m[0]), float(limits.x_m[-1]), figures.ship
    if aft_m <= MIN_SPAN[0] * ship.particulars.lpp_m and fore_m >= MIN_SPAN[1] * ship.particulars.lpp_m:
        return None
    return Unknown(
        f"strength_limits.csv covers only {ship.place(aft_m)} to {ship.place(fore_m)}. Add the other read-out points."
    )


def worst_percent(
    x_m: Array, loads: Array, limits_x_m: Array, limits: tuple[Array, Array]
) -> tuple[float, float, float]:
    """The greatest percentage anywhere from the first read-out point to the last, with its place and its load."""
    span = slice(x_m.searchsorted(limits_x_m[0]), x_m.searchsorted(limits_x_m[-1], side="right"))
    x_m, loads = x_m[span], loads[span]
    shares = loads / _of_same_sign(loads, *(np.interp(x_m, limits_x_m, limit) for limit in limits))
    worst = shares.argmax()
    return 100 * float(shares[worst]), float(x_m[worst]), float(loads[worst])


def _of_same_sign(loads: Array, least: Array, greatest: Array) -> Array:
    return np.where(loads < 0, least, greatest)
