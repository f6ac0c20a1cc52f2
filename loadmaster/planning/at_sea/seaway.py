"""A condition in a given sea: her loads and GM on a wave, and the speeds and headings to avoid."""

import math
from typing import NamedTuple

import numpy as np

from loadmaster.engine.at_sea import dangers, waves
from loadmaster.engine.at_sea.dangers import LENGTH_PER_S2, Zone
from loadmaster.engine.at_sea.waves import Wave, WaveLoads
from loadmaster.engine.observed import ship_roll_period_s
from loadmaster.model.errors import EntryError
from loadmaster.model.figures import Figures
from loadmaster.model.passage import PassageData, Sea
from loadmaster.model.result import Result
from loadmaster.model.structure import Bonjean
from loadmaster.model.unknown import Unknown, attempt, known, need
from loadmaster.rules.rule_sets import required_gm

LEAST_SPEED_KN = 3.0
"""Below this she may not steer, so no advice is slower."""


class Escape(NamedTuple):
    """The dangers at her own course and speed, and the nearest single changes that clear them all."""

    angle_deg: float
    encounter_s: float
    dangers: list[str]
    speed_kn: float | None
    turn_deg: float | None
    """To starboard."""
    both: tuple[float, float] | None
    """A speed and a turn together, if neither is enough alone."""
    gms_m: list[float]
    """The nearest on each side of hers. None is less than the GM required."""


class Seaway(NamedTuple):
    result: Result
    data: PassageData
    sea: Sea
    length_m: float
    period_s: float
    loads: tuple[WaveLoads, WaveLoads] | Unknown
    """With a crest amidships, and with a trough."""
    rule_loads: tuple[WaveLoads, WaveLoads] | Unknown
    gms_m: tuple[float, float] | Unknown
    roll_period_s: float | None
    zones: list[Zone]
    top_speed_kn: float
    escape: Escape | None


def seaway(result: Result, data: PassageData, sea: Sea, sections: Bonjean | Unknown) -> Seaway:
    figures, hull = result.figures, result.figures.ship.particulars
    length_m = sea.length_m or (LENGTH_PER_S2 * sea.period_s**2 if sea.period_s else hull.lpp_m)
    period_s = sea.period_s or math.sqrt(length_m / LENGTH_PER_S2)
    if sea.height_m > waves.STEEPEST * length_m:
        raise EntryError("height_m", f"a wave {length_m:.0f} m long breaks before it is {sea.height_m:g} m high.")
    crest, trough = (Wave(length_m, sea.height_m, hull.lpp_m / 2 + shift_m) for shift_m in (0, length_m / 2))
    density_t_m3, total = figures.condition.water_density_t_m3, figures.loading.total

    def poised(bonjean: Bonjean) -> list[waves.Poised]:
        own = total.mass_t / density_t_m3, total.lcg_m, need(figures.position).draft_mid_m, hull.depth_m
        return [waves.poise(bonjean, *own, wave) for wave in (None, crest, trough)]

    def loads() -> tuple[WaveLoads, WaveLoads]:
        still, on_crest, in_trough = poised(need(figures.ship.bonjean))
        return waves.wave_loads(still, on_crest, density_t_m3), waves.wave_loads(still, in_trough, density_t_m3)

    def gms_m() -> tuple[float, float]:
        still_m, crest_m, trough_m = (waves.km_m(need(sections), each) for each in poised(need(sections)))
        gm_m = need(figures.stability).gm_fluid_m
        return gm_m + crest_m - still_m, gm_m + trough_m - still_m

    roll_s = _roll_period_s(figures)
    zones = dangers.zones(data, hull.lpp_m, roll_s, period_s, sea.height_m)
    top_kn = max(hull.service_speed_kn or 0.0, sea.speed_kn or 0.0) or 20.0
    found = Seaway(
        *(
            result,
            data,
            sea,
            length_m,
            period_s,
            attempt(loads),
            attempt(lambda: _rule_loads(figures, data)),
            attempt(gms_m),
        ),
        *(roll_s, zones, top_kn, None),
    )
    return found if sea.speed_kn is None else found._replace(escape=_escape(found))


def _roll_period_s(figures: Figures) -> float | None:
    """The timed one, if there is one."""
    observed, stability = figures.condition.observed, known(figures.stability)
    if observed and observed.roll_period_s:
        return observed.roll_period_s
    is_stable = stability is not None and stability.gm_fluid_m > 0
    return (
        ship_roll_period_s(figures.ship, need(figures.position), stability.gm_fluid_m)
        if stability and is_stable
        else None
    )


def _rule_loads(figures: Figures, data: PassageData) -> tuple[WaveLoads, WaveLoads]:
    """At her summer draft, whatever the condition. Her rule length is taken as Lpp unless it is given."""
    ship = figures.ship
    hull, draft_m, table = ship.particulars, need(ship.load_line).summer_m, ship.displacements
    length_m, volume_m3 = (
        data.rule_length_m or hull.lpp_m,
        float(need(table.at(draft_m, table.nearest_trim_m(0.0)))[0]) / ship.table_density_t_m3,
    )
    cb = volume_m3 / (length_m * hull.breadth_m * draft_m)
    up, down = waves.rule_loads(length_m, hull.breadth_m, cb, np.linspace(0, length_m, 21))
    return up._replace(x_m=up.x_m + hull.lpp_m - length_m), down._replace(x_m=down.x_m + hull.lpp_m - length_m)


def _escape(found: Seaway) -> Escape:
    sea, figures, speed_kn = found.sea, found.result.figures, found.sea.speed_kn or 0.0
    angle_deg = ((sea.waves_from_deg or 0.0) - (sea.course_deg or 0.0)) % 360
    now = dangers.dangers(found.zones, speed_kn, angle_deg)
    escape = Escape(
        angle_deg, dangers.encounter_period_s(found.period_s, speed_kn, angle_deg), now, None, None, None, []
    )
    if not now:
        return escape

    def is_clear(speed: float, turn: float) -> bool:
        return not dangers.dangers(found.zones, speed, angle_deg - turn)

    speeds = sorted(
        np.arange(LEAST_SPEED_KN, found.top_speed_kn + 0.01, 0.5).tolist(), key=lambda each: abs(each - speed_kn)
    )
    turns = sorted(range(-180, 181, 5), key=abs)
    speed, turn = (
        next((each for each in speeds if is_clear(each, 0)), None),
        next((each for each in turns if is_clear(speed_kn, each)), None),
    )
    pairs = ((each, own) for each in speeds for own in turns if is_clear(each, own)) if speed is turn is None else ()
    both = min(pairs, key=lambda pair: abs(pair[0] - speed_kn) + abs(pair[1]) / 10, default=None)
    gm_m, least_m = found.result.gm_fluid_m or 0.0, max(required_gm(figures).gm_m or 0.0, 0.15)

    def clears(other_m: float) -> bool:
        roll_s = (found.roll_period_s or 0.0) * math.sqrt(gm_m / other_m)
        zones = dangers.zones(found.data, figures.ship.particulars.lpp_m, roll_s, found.period_s, sea.height_m)
        return not dangers.dangers(zones, speed_kn, angle_deg)

    steps_m = np.arange(0.05, 3 * gm_m + 1, 0.05).tolist() if gm_m > 0 else []
    ways = ((gm_m + way * step_m for step_m in steps_m) for way in (-1, 1))
    gms_m = [each for way in ways if (each := next((own for own in way if own >= least_m and clears(own)), None))]
    return escape._replace(speed_kn=speed, turn_deg=turn, both=both, gms_m=gms_m)
