"""The trim that needs the least power, among those that ballast advice can reach with every check passing."""

import time
from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from loadmaster.engine.at_sea.power_table import SLACK
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.result import Result
from loadmaster.model.unknown import attempt, known, need
from loadmaster.planning.advice.ballast import BallastAdvice, advise
from loadmaster.planning.advice.targets import Target
from loadmaster.planning.at_sea.power import PowerSource
from loadmaster.planning.time_limit import TimeLimit

LEAST_GAIN, SECONDS, MOST_TRIED = 0.01, 20.0, 8


class Tried(NamedTuple):
    trim_m: float
    level_kw: float
    """At her present draft."""
    power_kw: float | None = None
    """At the draft that the ballast gives her. None if it cannot be reached, or was not tried."""
    advice: BallastAdvice | None = None
    why_not: str = ""


class BestTrim(NamedTuple):
    trims: list[Tried]
    best: Tried | None
    """None if no trim that she can reach gains 1 %."""
    is_at_edge: bool


def best_trim(result: Result, source: PowerSource, speed_kn: float, locked: Collection[str] = ()) -> BestTrim | None:
    """None unless her table has several trims. Power is linear between them, so the best is at one, or at a limit."""
    if source.table is None or len(source.table.trims_m) < 2:
        return None
    figures, limits, own_m = result.figures, result.figures.ship.data.limits, source.table.trims_m
    now_m = need(figures.position).trim_by_stern_m
    ends_m = [
        sign * (limit - 0.02)
        for sign, limit in ((1, limits.max_trim_by_stern_m), (-1, limits.max_trim_by_head_m))
        if limit
    ]
    powers_kw = {trim: known(attempt(partial(source.power_kw, figures, speed_kn, trim))) for trim in {*own_m, *ends_m}}
    trims = {trim: Tried(trim, power) for trim, power in powers_kw.items() if power}
    least_kw, best, end = (1 - LEAST_GAIN) * source.power_kw(figures, speed_kn), None, time.monotonic() + SECONDS
    for count, tried in enumerate(sorted(trims.values(), key=lambda each: each.level_kw)):
        if tried.level_kw >= least_kw:
            break
        if count >= MOST_TRIED or time.monotonic() > end:
            trims[tried.trim_m] = tried._replace(why_not="not tried")
            continue
        trims[tried.trim_m] = tried = _reach(result, source, speed_kn, tried, locked)
        if tried.power_kw and tried.power_kw < least_kw:
            least_kw, best = tried.power_kw, tried
    chosen_m = best.trim_m if best else now_m
    return BestTrim(sorted(trims.values()), best, min(abs(chosen_m - own_m[0]), abs(chosen_m - own_m[-1])) <= SLACK)


def _reach(result: Result, source: PowerSource, speed_kn: float, tried: Tried, locked: Collection[str]) -> Tried:
    limits = result.figures.ship.data.limits
    if not -(limits.max_trim_by_head_m or 99) <= tried.trim_m <= (limits.max_trim_by_stern_m or 99):
        return tried._replace(why_not="beyond her limit of trim")
    try:
        advice = advise(result, Target(trim_by_stern_m=tried.trim_m), TimeLimit(SECONDS / 4), locked)
    except LoadmasterError as error:
        return tried._replace(why_not=str(error))
    after = advice.after
    if after is None or after.verdict != "pass" or advice.choices[0].harm.verdict != "pass":
        return tried._replace(why_not="no ballast was found that passes every check")
    power_kw = known(attempt(lambda: source.power_kw(after.figures, speed_kn)))
    return tried._replace(
        power_kw=power_kw, advice=advice, why_not="" if power_kw else "her draft would leave the table"
    )
