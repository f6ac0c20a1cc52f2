"""Cargo advice: the most that she can load, or a given amount, shared among chosen spaces within every limit."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from pydantic import Field

from loadmaster.editing import tank_edits
from loadmaster.evaluation import add_damage_cases, evaluate_intact
from loadmaster.model.cargo import StowageFactor
from loadmaster.model.condition import Condition, Zone
from loadmaster.model.errors import EntryError, suggest
from loadmaster.model.fields import Flag, LiquidDensity, Number, Record
from loadmaster.model.figures import HoldState, TankState
from loadmaster.model.port_and_weather import Port
from loadmaster.model.result import Check, IntactResult, Result, titles
from loadmaster.model.validation import validate
from loadmaster.planning.advice import targets
from loadmaster.planning.advice.damage_recheck import with_damage_recheck
from loadmaster.planning.advice.doubtful_entries import condition_for_advice, wrong_entries
from loadmaster.planning.advice.search.problem import Penalty, Problem, Variable, VolumeRange, pair_penalties
from loadmaster.planning.advice.search.search import Outcome, search
from loadmaster.planning.advice.trimming_pours import trimming_pours
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.planning.voyage.check_plan import Voyage

OPTIMALITY_GAP = 0.0001
UNEVEN_COST = 0.1
"""The tonnes of cargo that are worth giving up for each tonne by which the spaces are filled more evenly."""
SLACK_GRAIN_SHARE = 0.95
"""Grain fills a hold, or no more than this share of it."""


class CargoRequest(Record):
    """The question put to cargo advice: which cargo, how much, and in which spaces."""

    spaces: tuple[str, ...] = ()
    """The ids of the spaces to use. By default all holds without parcels, or all cargo tanks if she has no holds."""
    stowage_factor_m3_t: StowageFactor | None = None
    density_t_m3: LiquidDensity | None = None
    grain: Flag | None = None
    """Whether the cargo is grain. By default it is if any cargo aboard is."""
    mass_t: Annotated[Number, Field(ge=0.1, le=10_000_000)] | None = None
    """The tonnes to load. By default the most that she can take."""
    restow: Flag = False
    """Whether the spaces are emptied first."""
    pump_out: tuple[str, ...] = ()
    """The ballast tanks that are emptied first."""
    target: targets.Target = Field(default_factory=targets.Target)


@dataclass(frozen=True, slots=True)
class CargoAdvice:
    """The answer of cargo advice: the tonnes to add to each space, or the reason why there is no answer."""

    outcome: Outcome
    request: CargoRequest
    before: Result
    after: Result | None = None
    added_t: dict[str, float] | None = None
    trimming: Voyage | None = None
    """The trimming pours, from the stop to read the drafts, judged on harbour limits."""
    conflict: tuple[str, ...] = ()
    """Without an answer: the titles of the limits that could not be met."""
    nearest: tuple[Check, ...] = ()
    """Without an answer: the checks that the best attempt did not meet."""
    hurried: bool = False
    """Whether time ran out, so that there may be a better answer."""

    @property
    def total_t(self) -> float:
        return sum((self.added_t or {}).values())

    @property
    def shut_out_t(self) -> float:
        """The tonnes that were asked for but cannot be loaded. Less than a tonne counts as 0."""
        shut_out_t = (self.request.mass_t or 0.0) - self.total_t
        return shut_out_t if shut_out_t >= 1 else 0.0


def in_port(
    condition: Condition, zone: Zone | None, density_t_m3: float | None, max_draft_m: float | None
) -> Condition:
    """The condition with a port's load line zone, water density and greatest draft. None leaves one unchanged."""
    port = condition.port
    if max_draft_m is not None:
        port = validate(Port, (port.model_dump() if port else {}) | {"max_draft_m": max_draft_m})
    water = {"water_density_t_m3": condition.water_density_t_m3 if density_t_m3 is None else density_t_m3}
    validate(Condition, water)
    return condition.model_copy(update={**water, "load_line": zone or condition.load_line, "port": port})


def advise(entered: Result, request: CargoRequest, time_limit: TimeLimit) -> CargoAdvice:
    """Cargo advice for a condition, judged on sea limits. What is aboard stays, unless it is to be pumped out."""
    advice, failed_damage = with_damage_recheck(
        lambda target: _advice_for(entered, request.model_copy(update={"target": target}), time_limit), request.target
    )
    if failed_damage:
        return CargoAdvice("not-found", request, entered, conflict=titles(failed_damage), nearest=failed_damage)
    return replace(advice, request=request)


def _advice_for(entered: Result, request: CargoRequest, time_limit: TimeLimit) -> CargoAdvice:
    ship, chosen = entered.figures.ship, chosen_spaces(entered, request)
    condition = condition_for_advice(entered).model_copy(update={"service": "sea"})
    for each in chosen if request.restow else ():
        condition = each.apply_to(condition, 0.0)
    for tank_id in request.pump_out:
        condition = tank_edits.change(condition, tank_id, percent=0.0)
    before = evaluate_intact(ship, condition)
    if wrong := [check for check in wrong_entries(entered) if check.id != "capacity"] + [*wrong_entries(before)]:
        return CargoAdvice("in-doubt", request, entered, conflict=titles(wrong), nearest=tuple(wrong))
    variables = tuple(
        replace(each, state=state, ranges=_ranges(state, each.grain))
        for each, state in zip(chosen, _spaces(before, request), strict=True)
    )
    found = search(_problem(before, variables, request), time_limit)
    if found.outcome != "found":
        return CargoAdvice(found.outcome, request, entered, conflict=found.conflict, nearest=found.best.unmet)
    added_t = {
        each.state.space.id: each.added_t(level) for each, level in zip(variables, found.best.levels, strict=True)
    }
    trimming = trimming_pours(found.best.result, variables, added_t, time_limit)
    after = add_damage_cases(found.best.result)
    return CargoAdvice("found", request, entered, after, added_t, trimming, hurried=found.hurried)


def ballast_aboard(result: IntactResult) -> tuple[str, ...]:
    """The ids of the ballast tanks that are not empty."""
    return tuple(
        each.space.id for each in result.figures.loading.tanks if each.space.contents == "ballast" and each.volume_m3
    )


def chosen_spaces(entered: IntactResult, request: CargoRequest) -> list[Variable]:
    """A search variable for each space that the request names, still without its ranges.

    Raises `EntryError` if the cargo is not described well enough, or cannot go in those spaces.
    """
    return [_variable(entered, state, request) for state in _spaces(entered, request)]


def _spaces(result: IntactResult, request: CargoRequest) -> list[HoldState | TankState]:
    loading = result.figures.loading
    tanks = [state for state in loading.tanks if state.space.contents == "cargo"]
    states: dict[str, HoldState | TankState] = {state.space.id: state for state in tanks}
    states |= {state.space.id: state for state in loading.holds}
    if not states:
        raise EntryError("", "Cargo advice needs a hold or cargo tank with a capacity table. Her data has none.")
    for space_id in request.spaces:
        if space_id not in states:
            raise EntryError("spaces", f'she has no hold or cargo tank "{space_id}". {suggest(space_id, states)}')
    holds = [state for state in loading.holds if not state.parcels_m3] or loading.holds
    chosen = [states[each] for each in dict.fromkeys(request.spaces)] or [*(holds or tanks)]
    for state in (each for each in chosen if isinstance(each, HoldState) and each.parcels_m3):
        raise EntryError("spaces", f"{state.space.name} has parcels, and bulk cargo would be counted under them.")
    return chosen


def _variable(result: IntactResult, state: HoldState | TankState, request: CargoRequest) -> Variable:
    if isinstance(state, TankState):
        return Variable(state, (), request.density_t_m3 or state.density_t_m3)
    old = result.figures.condition.holds.get(state.space.id)
    if (factor := request.stowage_factor_m3_t or (old.stowage_factor_m3_t if old else None)) is None:
        raise EntryError("stowage_factor_m3_t", f"is needed, because {state.space.name} has no cargo entered.")
    kept = old is not None and old.mass_t > 0 and not request.restow
    if old and kept and factor != old.stowage_factor_m3_t:
        raise EntryError(
            "stowage_factor_m3_t",
            f"{state.space.name} has cargo with a stowage factor of {old.stowage_factor_m3_t:g} m³/t."
            " Use other spaces, or choose “Empty them first” (--restow).",
        )
    aboard = bool(result.figures.condition.grain_factors_m3_t)
    grain = (aboard if request.grain is None else request.grain) or bool(old and kept and old.grain)
    return Variable(state, (), 1 / factor, grain, old.trimmed if old else None)


def _ranges(state: HoldState | TankState, grain: bool) -> tuple[VolumeRange, ...]:
    """The volumes at which a space may be left. None is less than it now holds."""
    capacity_m3 = state.space.capacity_m3
    full_m3 = state.space.full_m3 if isinstance(state, TankState) else capacity_m3
    low_m3 = state.volume_m3 or 0.001 * capacity_m3
    ranges = (
        [VolumeRange(low_m3, SLACK_GRAIN_SHARE * full_m3), VolumeRange(full_m3, full_m3)]
        if grain
        else [VolumeRange(low_m3, full_m3)]
    )
    return tuple(each for each in ranges if each.high_m3 >= low_m3 and each.high_m3 > state.volume_m3)


def _problem(before: IntactResult, variables: tuple[Variable, ...], request: CargoRequest) -> Problem:
    now_m3 = np.array([each.state.volume_m3 for each in variables])
    full_m3 = np.array([each.ranges[-1].high_m3 if each.ranges else each.state.volume_m3 for each in variables])
    now_t, densities = np.array([(each.state.item.mass_t, each.density_t_m3) for each in variables]).T
    shares = full_m3 * densities / (full_m3 @ densities)
    penalties = [
        Penalty(own - share, UNEVEN_COST, share * now_t.sum() - own @ now_t)
        for own, share in zip(np.eye(len(variables)), shares, strict=True)
    ]
    figures, wanted = before.figures, [*targets.criteria(request.target)]
    penalties += pair_penalties(figures.ship, variables, UNEVEN_COST)
    if request.mass_t is not None:
        penalties.append(Penalty(np.ones(len(variables)), 5.0, request.mass_t))
        wanted.append(targets.adding_at_most(request.mass_t, figures))
    free_capacity_t = max(float((full_m3 - now_m3) @ densities), 1.0)
    likely_t = min(
        free_capacity_t, request.mass_t or free_capacity_t, max(before.tonnes_to_marks_t or free_capacity_t, 0.0)
    )
    starting_points = tuple(
        tuple((now_m3 + (full_m3 - now_m3) * part * likely_t / free_capacity_t).tolist()) for part in (0.99, 0.5, 0.1)
    )
    return Problem(
        figures.ship,
        figures.condition,
        variables,
        starting_points,
        -1.0,
        OPTIMALITY_GAP,
        tuple(wanted),
        (),
        tuple(penalties),
    )
