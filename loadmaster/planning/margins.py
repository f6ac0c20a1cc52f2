"""Margins: how wrong the entries could be before a check changes. Each is found by repeating the calculation."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from typing import NamedTuple

from loadmaster.engine.loading.cargo import cargo_items, weights_of
from loadmaster.engine.loading.weights import combine
from loadmaster.engine.states import with_kg_raised
from loadmaster.evaluation import add_damage_cases, evaluate_intact, with_damage
from loadmaster.model.condition import MEASURES, Condition, Weight
from loadmaster.model.damage import Case
from loadmaster.model.figures import Figures, TankState
from loadmaster.model.item import Item
from loadmaster.model.port_and_weather import Weather
from loadmaster.model.result import Check, IntactResult, Result
from loadmaster.model.ship import Ship
from loadmaster.rules.rule_sets import required_gm
from loadmaster.rules.stability.damage import failing_cases
from loadmaster.rules.stability.weather import FORECAST

MAX_TRIALS, FEW_TRIALS = 19, 11
"""The most calculations in each of the four searches, and in each of the two further searches for missing ballast."""
DAMAGE_TRIALS = 6
WEAK_WITHIN_M = 0.02
"""A damage case is weak if it fails with this much less than the GM required."""
SCAN_SHARES = (1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1.0)
"""Shares of the range that are tried in turn before bisection, so that a nearer limit is not missed."""
STRONGEST_WIND_KN = 250.0

_RANK = {"pass": 0, "not-assessed": 1, "fail": 2}
_FAILS = "She fails already."


class Margin(NamedTuple):
    """How large one kind of error may be."""

    amount: float | None
    """The largest error tried that made no check worse. None if there is no answer; `why` gives the reason."""
    check: Check | None = None
    """The first check to get worse beyond that amount, or None if none did."""
    why: str = ""
    """The reason why there is no answer. For ballast with an answer, which tanks are drained first."""


@dataclass(frozen=True, slots=True)
class Margins:
    result: Result
    kg_rise_m: Margin
    """How far KG may rise. If she fails, it is negative: the fall that would make her pass."""
    undeclared_t: Margin
    undeclared_height_m: float
    missing_ballast_t: Margin
    wind_speed_kn: Margin
    evaluations: int


def margins(result: Result, height_m: float | None = None) -> Margins:
    """The margins on KG, undeclared cargo, missing ballast and wind, for the entries without any observations.

    `height_m` is the height of the undeclared cargo above the keel; by default `top_of_cargo_m`.
    """
    ship, count = result.figures.ship, 0
    condition = result.figures.condition.model_copy(update={"observed": None, "signature": None})

    def trial(ship: Ship, condition: Condition) -> IntactResult:
        nonlocal count
        count += 1
        return evaluate_intact(ship, condition)

    same = condition == result.figures.condition
    base = add_damage_cases(result if same else trial(ship, condition))
    figures = base.figures
    height_m = top_of_cargo_m(figures) if height_m is None else height_m
    ranks = {check.id: _RANK[check.status] for check in base.checks}

    def worse(result: IntactResult) -> Check | None:
        checks = [check for check in result.checks if _RANK[check.status] > ranks.get(check.id, 0)]
        return max(checks, key=lambda check: _RANK[check.status], default=None)

    def raised(rise_m: float) -> IntactResult:
        damage = None if figures.damage is None else with_kg_raised(figures, rise_m).damage
        higher = trial(_ship_with_kg_raised(figures, rise_m), condition)
        return higher if damage is None else with_damage(higher, damage)

    def with_damage_limit(margin: Margin, changed: Callable[[float], Condition]) -> Margin:
        """The margin, reduced if a damage case fails sooner.

        They are slow, so few amounts are tried, and only with the cases that are known to be weak. The answer is then
        proved with all the cases. If another fails there, it joins the weak ones and the search is repeated.
        """
        if figures.damage is None or not margin.amount:
            return margin

        def worse_with(cases: Collection[Case], amount: float) -> Check | None:
            return worse(add_damage_cases(trial(ship, changed(amount)), cases))

        weak = failing_cases(with_kg_raised(figures, spare_m + WEAK_WITHIN_M))
        while True:
            less = _search_margin(partial(worse_with, weak), margin.amount, 0.1, (1.0,), DAMAGE_TRIALS)
            if not (weak and less.amount) or not worse(proof := add_damage_cases(trial(ship, changed(less.amount)))):
                return less._replace(why=margin.why) if less.check else margin
            more = failing_cases(proof.figures) - weak
            weak = weak | more if more else set()

    kg = undeclared = ballast = Margin(None, why=_FAILS)
    if base.gm_fluid_m is None:
        kg = undeclared = ballast = Margin(None, why="Her drafts and stability are not known.")
    elif base.verdict == "fail":
        kg = _kg_fall_to_pass(base, raised)
    elif result.verdict != "fail":
        # A damage case may fail and then pass again in a loll, so the search stops just past the GM required.
        spare_m = base.gm_fluid_m - ((required_gm(figures).gm_m or 0.0) if figures.damage else 0.0)
        kg = _search_margin(lambda rise_m: worse(raised(rise_m)), spare_m + 0.001, 0.001)
        most_t = 1.1 * max(page.keys[-1] for page in ship.hydrostatics.pages) - base.displacement_t
        more = partial(_with_undeclared_cargo, figures, height_m=height_m)
        undeclared = with_damage_limit(
            _search_margin(lambda mass_t: worse(trial(ship, more(mass_t))), max(most_t, 1), 0.1), more
        )
        ballast = Margin(None, why="She has no ballast.")
        if aboard_t := sum(_mass_t(group) for group in _ballast_groups(figures, "lowest")):
            ballast = _missing_ballast_margin(figures, aboard_t, lambda less: worse(trial(ship, less)))
            ballast = with_damage_limit(ballast, partial(_with_missing_ballast, figures, first=ballast.why))
    wind = _wind_margin(lambda speed_kn: trial(ship, in_wind(condition, speed_kn)))
    return Margins(result, kg, undeclared, height_m, ballast, wind, count)


def in_wind(condition: Condition, speed_kn: float) -> Condition:
    weather = (condition.weather or Weather()).model_copy(update={"wind_speed_kn": speed_kn})
    return condition.model_copy(update={"weather": weather})


def top_of_cargo_m(figures: Figures) -> float:
    """The height of her highest cargo above the keel, or of her deck if that is higher."""
    tops_m = [item.vcg_m for item in cargo_items(figures.loading)]
    pairs = weights_of(figures.loading, "cargo", "timber")
    tops_m += [weight.top_m for weight, item in pairs if weight.top_m and item.mass_t > 0]
    return max([figures.ship.particulars.depth_m, *tops_m])


def _missing_ballast_margin(figures: Figures, aboard_t: float, worse: Callable[[Condition], Check | None]) -> Margin:
    """The least of the margins with ballast missing from the lowest, the foremost or the aftmost tanks first.

    Low ballast matters most for stability, and that at her ends for trim and bending.
    """

    def first_to_worsen(first: str, mass_t: float) -> Check | None:
        return worse(_with_missing_ballast(figures, mass_t, first))

    least = _search_margin(partial(first_to_worsen, "lowest"), aboard_t, 0.1)._replace(why="lowest")
    for first in "foremost", "aftmost":
        if (
            least.amount
            and (found := _search_margin(partial(first_to_worsen, first), least.amount, 0.1, (1.0,), FEW_TRIALS)).check
        ):
            least = found._replace(why=first)
    return least


def _search_margin(
    first_to_worsen: Callable[[float], Check | None],
    most: float,
    step: float,
    shares: Sequence[float] = SCAN_SHARES,
    trials: int = MAX_TRIALS,
) -> Margin:
    """The largest amount up to `most` at which no check gets worse, by a scan and then bisection.

    It tries only multiples of `step`, so that the answer is a figure that was itself tried.
    """
    safe, unsafe, check = 0, None, None
    scan = iter(dict.fromkeys(math.ceil(share * most / step) for share in shares))
    for _ in range(trials):
        steps = next(scan, None) if unsafe is None else (safe + unsafe) // 2
        if steps is None or steps == safe:
            break
        if found := first_to_worsen(min(steps * step, most)):
            unsafe, check = steps, found
        else:
            safe = steps
    return Margin(round(min(safe * step, most), 6), check)


def _kg_fall_to_pass(base: IntactResult, raised: Callable[[float], IntactResult]) -> Margin:
    """The least fall of KG after which no check fails, as a negative margin."""
    failing, passing_falls_m = [next(check for check in base.checks if check.status == "fail")], []

    def last_failing_if_cured(fall_m: float) -> Check | None:
        if still := [check for check in raised(-fall_m).checks if check.status == "fail"]:
            failing.append(still[0])
            return None
        passing_falls_m.append(round(fall_m, 6))
        return failing[-1]

    _search_margin(last_failing_if_cured, max(base.kg_m, 0.001), 0.001)
    return (
        Margin(-min(passing_falls_m), failing[-1])
        if passing_falls_m
        else Margin(None, failing[-1], f"{_FAILS} A lower KG alone does not make her pass.")
    )


def _wind_margin(result_in_wind: Callable[[float], IntactResult]) -> Margin:
    """The strongest steady wind, in knots, in which she passes the forecast checks."""

    def not_passed(speed_kn: float) -> Check | None:
        ids = [each.id for each in FORECAST.criteria]
        checks = [check for check in result_in_wind(speed_kn).checks if check.id in ids and check.status != "pass"]
        return max(checks, key=lambda check: _RANK[check.status], default=None)

    if calm := not_passed(0.0):
        return Margin(None, calm, calm.note if calm.status == "not-assessed" else "She fails even with no wind.")
    return _search_margin(not_passed, STRONGEST_WIND_KN, 0.1)


def _ship_with_kg_raised(figures: Figures, rise_m: float) -> Ship:
    """The ship with her lightship VCG raised enough to raise KG by `rise_m`. Nothing else changes."""
    light = figures.ship.lightship
    vcg_m = light.vcg_m + rise_m * figures.loading.total.mass_t / light.mass_t
    return replace(figures.ship, lightship=light._replace(vcg_m=vcg_m))


def _with_undeclared_cargo(figures: Figures, mass_t: float, height_m: float) -> Condition:
    """The condition with a weight added on the centreline, spread along the ship as the cargo is."""
    lpp_m, cargo = figures.ship.particulars.lpp_m, cargo_items(figures.loading)
    lcg_m = combine("", cargo).lcg_m if cargo else figures.loading.total.lcg_m
    aft_m = min((item.aft_m for item in cargo), default=lcg_m - lpp_m / 4)
    fore_m = max((item.fore_m for item in cargo), default=lcg_m + lpp_m / 4)
    aft_m, lcg_m, fore_m = map(figures.ship.axes.x_out, (min(aft_m, lcg_m), lcg_m, max(fore_m, lcg_m)))
    extra = Weight.model_construct(
        name="Undeclared",
        mass_t=mass_t,
        lcg_m=lcg_m,
        tcg_m=0.0,
        vcg_m=height_m,
        aft_m=aft_m,
        fore_m=fore_m,
        kind="unexplained",
    )
    return figures.condition.model_copy(update={"weights": (*figures.condition.weights, extra)})


class _Ballast(NamedTuple):
    item: Item
    place: TankState | int
    """Its tank, or its index among the weights."""


def _ballast_groups(figures: Figures, first: str) -> list[list[_Ballast]]:
    """Her ballast with the lowest, foremost or aftmost first, and each port and starboard pair together."""
    loading = figures.loading
    aboard = [_Ballast(state.item, state) for state in loading.tanks if state.space.contents == "ballast"]
    aboard += [
        _Ballast(loading.weights[at], at) for at, weight in enumerate(loading.entries) if weight.kind == "ballast"
    ]

    def place(each: _Ballast) -> tuple[float, float]:
        z_m, x_m = round(each.item.vcg_m, 1), round(each.item.lcg_m)
        return {"lowest": (z_m, x_m), "foremost": (-x_m, z_m), "aftmost": (x_m, z_m)}[first]

    return [
        list(group) for _, group in groupby(sorted((each for each in aboard if each.item.mass_t > 0), key=place), place)
    ]


def _mass_t(group: list[_Ballast]) -> float:
    return sum(each.item.mass_t for each in group)


def _with_missing_ballast(figures: Figures, mass_t: float, first: str) -> Condition:
    """The condition with `mass_t` less ballast. A drained tank keeps its free surface, as if a little were left."""
    tanks, weights = dict(figures.condition.tanks), list(figures.condition.weights)
    for group in _ballast_groups(figures, first):
        if mass_t <= 0:
            break
        kept, mass_t = max(1 - mass_t / _mass_t(group), 0.0), mass_t - _mass_t(group)
        for item, place in group:
            left: dict[str, object] = {"mass_t": kept * item.mass_t}
            if isinstance(place, int):
                weights[place] = weights[place].model_copy(update=left)
            else:
                left |= {} if kept else {"free_surface": "max"}
                tanks[place.space.id] = tanks[place.space.id].model_copy(update=dict.fromkeys(MEASURES) | left)
    return figures.condition.model_copy(update={"tanks": tanks, "weights": tuple(weights)})
