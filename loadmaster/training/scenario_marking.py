"""Marking a scenario from the conditions that the trainee has entered, and from what lies between them."""

import contextlib
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from loadmaster.engine.loading.cargo import ballast_t, cargo_t
from loadmaster.evaluation import evaluate
from loadmaster.model.condition import Condition, Weight
from loadmaster.model.errors import EntryError
from loadmaster.model.plan import SETTINGS
from loadmaster.model.result import IntactResult, Result, verdict_of
from loadmaster.planning.advice.pump_orders import is_low
from loadmaster.planning.voyage.check_plan import instants_in
from loadmaster.planning.voyage.step_from_difference import step_from_difference
from loadmaster.planning.voyage.steps import step_path
from loadmaster.report.words import check_summary, reason
from loadmaster.training.scenario import Goal, Scenario, conditions_along

_PARTS = {
    "ballast": "ballast",
    "tanks": "her other tanks",
    "holds": "the cargo in her holds",
    "weights": "the masses of weights",
    "positions": "which weights she has and where",
    "cells": "where her containers are",
    "setting": "the water, zone and limits",
}


_POSITION_KEYS = tuple(key for key in Weight.model_fields if key not in ("mass_t", "basis"))


class GoalStatus(NamedTuple):
    text: str
    state: Literal["met", "open", "broken"]


class _Move(NamedTuple):
    """One condition that the trainee has entered, with the state of the goals so far."""

    condition: Condition
    result: Result
    broken: frozenset[int]
    """The indexes of the goals that were broken in reaching it, or before."""
    met: frozenset[int]
    """The indexes of the goals that were met in it, or before."""


class ScenarioRun:
    """One trainee's play of a scenario.

    A move that is undone no longer counts, but `broken_goals` keeps the text of every goal that was ever broken.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.goals = scenario, scenario.file.goals
        self.start = evaluate(scenario.ship, scenario.start)
        self._moves = [_Move(scenario.start, self.start, *self._broken_and_met(self.start, self.start, []))]
        self.broken_goals: dict[str, None] = {}

    def goal_statuses(self, history: Sequence[Condition]) -> list[GoalStatus]:
        """The state of each goal, and one more broken goal if something was changed that may not be.

        `history` ends with the present condition. Its earliest conditions may have been dropped.
        """
        indexes = {id(move.condition): at for at, move in enumerate(self._moves)}
        last = max((at for at, condition in enumerate(history) if id(condition) in indexes), default=-1)
        del self._moves[indexes[id(history[last])] + 1 if last >= 0 else 1 :]
        for condition in history[last + 1 :]:
            self._moves.append(self._move(self._moves[-1], condition))
        now, goal_statuses = self._moves[-1], []
        for at, goal in enumerate(self.goals):
            if goal.rule or goal.when == "always":
                goal_statuses.append(GoalStatus(goal.text, "broken" if at in now.broken else "met"))
            else:
                goal_statuses.append(
                    GoalStatus(
                        goal.text,
                        "met" if (at in now.met if goal.when == "once" else _is_met(goal, now.result)) else "open",
                    )
                )
        allowed = self.scenario.file.may_change
        if _changed_parts(self.start, now.result) - {*allowed}:
            goal_statuses.append(GoalStatus(f"Change only {', '.join(_PARTS[each] for each in allowed)}", "broken"))
        self.broken_goals |= dict.fromkeys(status.text for status in goal_statuses if status.state == "broken")
        return goal_statuses

    def _move(self, last: _Move, condition: Condition) -> _Move:
        ship, result = self.scenario.ship, evaluate(self.scenario.ship, condition)
        instants: list[IntactResult] = []
        if any(goal.when == "always" for goal in self.goals):
            with contextlib.suppress(EntryError):  # an edit that no pump or crane could make has only its end
                path = step_path(ship, last.condition, step_from_difference(last.result, result))
                instants += [instant.result for instant in instants_in(ship, path, last.result)]
        broken, met = self._broken_and_met(last.result, result, instants)
        return _Move(condition, result, last.broken | broken, last.met | met)

    def _broken_and_met(
        self, before: Result, end: Result, instants: list[IntactResult]
    ) -> tuple[frozenset[int], frozenset[int]]:
        """The goals that are broken at any instant of a move, and those that are met at its end."""
        broken = (
            at
            for at, goal in enumerate(self.goals)
            if (
                self._breaks_loll_rule(goal, before, end)
                if goal.rule
                else not all(_is_met(goal, each) for each in (end, *instants))
            )
        )
        return frozenset(broken), frozenset(
            at for at, goal in enumerate(self.goals) if not goal.rule and _is_met(goal, end)
        )

    def _breaks_loll_rule(self, goal: Goal, before: Result, after: Result) -> bool:
        if not before.loll:
            return False
        pairs = zip(before.figures.loading.tanks, after.figures.loading.tanks, strict=True)
        moved = [(old, new) for old, new in pairs if not math.isclose(old.item.mass_t, new.item.mass_t, abs_tol=1e-6)]
        if goal.rule == "one-tank-at-a-time":
            return len(moved) > 1
        low_side = -1 if self.start.tcg_m < 0 else 1
        across_tm = after.displacement_t * after.tcg_m - self.start.displacement_t * self.start.tcg_m
        drained_low = any(new.item.mass_t < old.item.mass_t and old.item.vcg_m < before.kg_m for old, new in moved)
        filled_high = any(new.item.mass_t > old.item.mass_t and not is_low(old, before) for old, new in moved)
        return drained_low or filled_high or across_tm * low_side < -0.001 * after.displacement_t


def checklist(goals: Sequence[Goal], statuses: Sequence[GoalStatus]) -> list[GoalStatus]:
    """The goals as the trainee sees them. One that would give the answer away is named only once it is broken.

    Until the end, a single open line stands for all such goals. If it were ticked, guessing would find the answer.
    """
    hidden = {goal.text for goal in goals if goal.hidden or goal.rule} if not is_solved(statuses) else set()
    shown = [each for each in statuses if each.text not in hidden or each.state == "broken"]
    return shown + [GoalStatus("How you do it is marked too", "open")] * (len(shown) < len(statuses))


def is_solved(goal_statuses: Sequence[GoalStatus]) -> bool:
    return all(status.state == "met" for status in goal_statuses)


def faults(scenario: Scenario) -> Iterator[str]:
    """A message for each fault in a scenario, starting with its key.

    It must start unsolved and with no goal broken, and its solution must solve it.
    """
    run = ScenarioRun(scenario)
    first = run.goal_statuses([scenario.start])
    if is_solved(first):
        yield "goals: every one is met at the start. Add a setup step that creates a problem, or a harder goal."
    for number, status in enumerate(first, 1):
        if status.state == "broken":
            yield f'goals[{number}]: “{status.text}” must always be met, but fails at the start. Set when = "end".'
    history = conditions_along(scenario.ship, scenario.start, scenario.file.solution, "solution")
    goal_statuses, end = run.goal_statuses(history), evaluate(scenario.ship, history[-1])
    for number, (status, goal) in enumerate(zip(goal_statuses, scenario.file.goals, strict=False), 1):
        if status.state != "met" and first[number - 1].state != "broken":
            how = (
                "breaks it on the way"
                if status.state == "broken"
                else f"does not meet it: {_final_values_text(goal, end)}"
            )
            yield f"goals[{number}]: “{status.text}”: the solution {how}. Change the goal or the solution."
    if len(goal_statuses) > len(scenario.file.goals):
        parts = _changed_parts(run.start, end) - {*scenario.file.may_change}
        fix = "The solution must not change that" if parts & {"stowage", "observed"} else "Add that to may_change"
        yield f"may_change: the solution also changes {', '.join(sorted(parts))}. {fix}."


def _values(goal: Goal, result: IntactResult) -> list[float | None]:
    """The figures that a goal's limits apply to."""
    figures = result.figures
    if goal.weight:
        return [
            sum(
                weight.mass_t
                for weight in figures.condition.weights
                if weight.name == goal.weight and not weight.missing
            )
        ]
    if goal.spaces:
        percents = {
            state.space.id: state.percent
            for states in (figures.loading.tanks, figures.loading.holds)
            for state in states
        }
        return [percents.get(each) for each in goal.spaces]
    heel_deg = result.heel_to_starboard_deg
    own = {
        "list_deg": None if heel_deg is None else abs(heel_deg),
        "cargo_t": cargo_t(figures.loading),
        "ballast_t": ballast_t(figures.loading),
    }
    return [own[goal.figure] if goal.figure in own else getattr(result, goal.figure or "")]


def _is_met(goal: Goal, result: IntactResult) -> bool:
    """Whether a result meets a goal. A check that is not made, or a figure that is not known, meets none."""
    if goal.passes:
        statuses = {check.id: check.status for check in result.checks} | {"all": verdict_of(result.checks)}
        return all(statuses.get(each) == "pass" for each in goal.passes)
    low, high = (
        -math.inf if goal.at_least is None else goal.at_least,
        math.inf if goal.at_most is None else goal.at_most,
    )
    return all(value is not None and low - 1e-6 <= value <= high + 1e-6 for value in _values(goal, result))


def _final_values_text(goal: Goal, result: Result) -> str:
    if not goal.passes:
        return (
            "it ends at "
            f"{', '.join('an unknown figure' if each is None else f'{each:.3f}' for each in _values(goal, result))}"
        )
    checks = (
        reason(result)
        if each == "all"
        else check_summary(check)
        if (check := result.check(each))
        else f"{each} is not checked"
        for each in goal.passes
    )
    return "; ".join(checks)


def _changed_parts(start: Result, now: Result) -> set[str]:
    """The parts of a condition that differ, named as in `may_change`.

    Two more may never change: `observed`, and `stowage`, which is the properties of the cargo and the liquids.
    """
    old, new, parts = start.figures.condition, now.figures.condition, set()
    for was, state in zip(start.figures.loading.tanks, now.figures.loading.tanks, strict=True):
        if not math.isclose(was.volume_m3, state.volume_m3, abs_tol=1e-4):
            parts.add("ballast" if state.space.contents == "ballast" else "tanks")
        densities = was.density_t_m3, old.water_density_t_m3 if state.space.contents == "ballast" else was.density_t_m3
        surfaces = [
            each.tanks[state.space.id].free_surface if state.space.id in each.tanks else "actual" for each in (old, new)
        ]
        if surfaces == ["max", "actual"] or (
            state.volume_m3 and not min(densities) - 1e-6 <= state.density_t_m3 <= max(densities) + 1e-6
        ):
            parts.add("stowage")
    kinds = {(cargo.stowage_factor_m3_t, cargo.grain) for cargo in old.holds.values()}
    for hold_id, cargo in new.holds.items():
        own = {(old.holds[hold_id].stowage_factor_m3_t, old.holds[hold_id].grain)} if hold_id in old.holds else kinds
        parts |= {"stowage"} if cargo.mass_t and own and (cargo.stowage_factor_m3_t, cargo.grain) not in own else set()
    differs = {
        "holds": [s.item.mass_t for s in start.figures.loading.holds]
        != [s.item.mass_t for s in now.figures.loading.holds],
        "weights": _weights(old, "mass_t") != _weights(new, "mass_t")
        or old.parcels != new.parcels
        or _boxes(old) != _boxes(new),
        "cells": Counter(old.containers) != Counter(new.containers),
        "positions": _weights(old, *_POSITION_KEYS) != _weights(new, *_POSITION_KEYS),
        "setting": any(getattr(old, key) != getattr(new, key) for key in SETTINGS),
        "observed": old.observed != new.observed,
    }
    return parts | {part for part, is_so in differs.items() if is_so}


def _boxes(condition: Condition) -> Counter[tuple[object, ...]]:
    """Her containers, wherever they are."""
    return Counter(tuple(value for key, value in box if key != "cell") for box in condition.containers)


def _weights(condition: Condition, *keys: str) -> list[str]:
    return sorted(repr([getattr(weight, key) for key in ("name", *keys)]) for weight in condition.weights)
