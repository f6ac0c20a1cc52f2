"""Following a plan: the calculation at the end of each step, and at the instants inside it that could be worse."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from loadmaster.editing import tank_edits
from loadmaster.engine.loading.allowances import timber_water_percent
from loadmaster.evaluation import add_damage_cases, evaluate_intact
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError, suggest
from loadmaster.model.plan import SETTINGS, Plan, Step, TimberChange
from loadmaster.model.result import Check, IntactResult, Result, Verdict, verdict_of, worst_verdict
from loadmaster.model.ship import Ship
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.planning.voyage.rotation import PortStep, port_steps
from loadmaster.planning.voyage.step_path import StepPath
from loadmaster.planning.voyage.steps import step_path
from loadmaster.rules.common_checks import FILLING_CHECKS

ARRIVAL_PERCENT, ON_ARRIVAL = 10.0, ", on arrival"
EVEN_SHARES = (0.25, 0.5, 0.75)
SCAN_SHARES = np.linspace(0, 1, 17).tolist()
"""Shares of a step at which only the spaces' moments are summed, which is far quicker than a whole calculation."""
HALVINGS = 4
"""How many times an interval is halved when a check is so near its limit that it might cross it unnoticed."""

CargoWork = Literal["none", "whole", "until its end"]
"""How much of a step is between the first pour and the last."""


class PlannedSteps(NamedTuple):
    rotation: tuple[PortStep, ...]
    steps: tuple[Step, ...]
    paths: tuple[StepPath, ...]


class Instant(NamedTuple):
    """The result at one point in a step."""

    share: float
    """How much of the step is done: 1 at its end."""
    event: str
    """Like "as No. 2 double bottom goes slack"; empty if nothing special happens then."""
    result: IntactResult


@dataclass(frozen=True, slots=True)
class IntactStage:
    """One step with its results, without damage cases."""

    step: Step
    step_path: StepPath
    instants: tuple[Instant, ...]
    """In order. The last is the step's end."""

    @property
    def end(self) -> IntactResult:
        return self.instants[-1].result

    @property
    def results(self) -> list[IntactResult]:
        return [instant.result for instant in self.instants]


@dataclass(frozen=True, slots=True)
class Stage(IntactStage):
    """One step with its results, including the damage cases that `add_damage_to_stage` adds."""

    @property
    def end(self) -> Result:
        return add_damage_cases(self.instants[-1].result)

    @property
    def verdict(self) -> Verdict:
        return worst_verdict(verdict_of(result.checks) for result in self.results)


@dataclass(frozen=True, slots=True)
class Voyage:
    """A plan with the results of following it: one stage for each step."""

    plan: Plan
    start: Result
    stages: tuple[Stage, ...]
    rotation: tuple[PortStep, ...] = ()
    """If the plan is a port rotation: for each stage, its port and its part in the call."""

    @property
    def results(self) -> list[IntactResult]:
        return [self.start, *(result for stage in self.stages for result in stage.results)]

    @property
    def verdict(self) -> Verdict:
        return worst_verdict([self.start.verdict, *(stage.verdict for stage in self.stages)])

    def condition_after(self, number: int) -> Condition:
        """The condition after a step, counted from 1, and named after it. 0 gives the start."""
        result = self.stages[number - 1].end if number else self.start
        name = f"{self.plan.name[:180]}, {f'after step {number}' if number else 'at the start'}"
        if number and self.rotation:
            name = f"{self.plan.name[:90]}, {self.stages[number - 1].step.name[:100]}"
        return tank_edits.without_observations(result.figures).model_copy(update={"name": name})


def least_gm_m(results: Sequence[IntactResult]) -> float | None:
    """The least fluid GM in these results, or None if any of them is unknown."""
    known_m = [result.gm_fluid_m for result in results if result.gm_fluid_m is not None]
    return min(known_m) if len(known_m) == len(results) else None


def worst_checks(results: Sequence[IntactResult]) -> list[Check]:
    """Each check that does not always pass, at its worst; the worst first."""
    checks = (check for result in results for check in result.checks if check.status != "pass")
    worst: dict[str, Check] = {}
    for check in sorted(checks, key=lambda each: (each.status != "fail", each.relative_margin)):
        worst.setdefault(check.id, check)
    return list(worst.values())


def follow(ship: Ship, plan: Plan, start: Condition, time_limit: TimeLimit | None = None) -> Voyage:
    """Calculates every step of a plan. All are validated first, so that a wrong step is reported at once."""
    ship.require_name(plan.ship)
    first = evaluate_intact(ship, start)
    rotation, steps, paths = planned_steps(first, plan)
    before = [tank_edits.without_observations(first.figures), *(path.at(1.0) for path in paths)]
    stages: list[Stage] = []
    for number, (step, path, work) in enumerate(zip(steps, paths, _cargo_work(steps, paths), strict=True), 1):
        known = (stages[-1].end if stages else first) if path.start == before[number - 1] else None
        try:
            instants = instants_in(ship, path, known, time_limit, work)
        except EntryError as error:
            raise EntryError(_step_key(number, step), str(error)) from None
        stages.append(add_damage_to_stage(IntactStage(step, path, instants), time_limit))
    return Voyage(plan, add_damage_cases(first), tuple(stages), rotation)


def planned_steps(start: IntactResult, plan: Plan) -> PlannedSteps:
    """A plan's steps, or those of its rotation, with their paths. An error names the step that cannot be done."""
    ship, condition, paths = start.figures.ship, tank_edits.without_observations(start.figures), []
    for space_id in (each for each in plan.final_t if each not in (*ship.holds, *ship.tanks)):
        hint = suggest(space_id, [*ship.holds, *ship.tanks])
        raise EntryError("final_t", f'she has no hold or tank "{space_id}". {hint}')
    rotation = tuple(port_steps(ship, plan, condition)) if plan.ports else ()
    steps = plan.steps or tuple(each.step for each in rotation)
    for number, step in enumerate(steps, 1):
        try:
            paths.append(step_path(ship, condition, step, plan))
        except EntryError as error:
            raise EntryError(f"{_step_key(number, step)}, {error.key}", error.problem) from None
        condition = paths[-1].at(1.0)
    return PlannedSteps(rotation, steps, tuple(paths))


def _cargo_work(steps: Sequence[Step], paths: Sequence[StepPath]) -> list[CargoWork]:
    """For each step, how much of it is within a spell of cargo work.

    A spell is a run of steps in one berth. Whatever could mean that she has sailed ends it: days, consumption, an
    exchange, other water or limits, or discharging after loading. On sea limits it ends with its last pour.
    """
    spells: list[list[int]] = [[]]
    for at, (step, path) in enumerate(zip(steps, paths, strict=True)):
        if not path.moves or step.days or step.exchange or step.consumables_percent is not None:
            spells.append([])
        elif spells[-1] and _has_sailed([paths[each] for each in spells[-1]], path):
            spells.append([at])
        else:
            spells[-1].append(at)
    work: list[CargoWork] = ["none"] * len(steps)
    for spell in spells:
        if pours := [at for at in spell if _loads(paths[at]) or _discharges(paths[at])]:
            last = spell[-1] if paths[spell[0]].start.service == "harbour" else pours[-1]
            for at in range(pours[0], last + 1):
                work[at] = "whole" if at < last else "until its end"
    return work


def _has_sailed(spell: Sequence[StepPath], path: StepPath) -> bool:
    changed = any(getattr(path.start, key) != getattr(spell[-1].start, key) for key in SETTINGS)
    return changed or (_discharges(path) and any(map(_loads, spell)))


def _loads(path: StepPath) -> bool:
    return bool(path.loaded or path.boxes_on) or any(each.change_t > 0 for each in path.holds)


def _discharges(path: StepPath) -> bool:
    return bool(path.discharged or path.boxes_off) or any(each.change_t < 0 for each in path.holds)


def arrival_plan(ship: Ship, departure: Condition) -> Plan:
    """A one-step plan from departure to arrival (IS Code B 3.4.1).

    A tenth of what is now in each tank of consumables is left, and her timber has absorbed water.
    """
    _, soaked_percent = timber_water_percent(ship, departure.model_copy(update={"service": "sea"}))
    timber = TimberChange(absorbed_percent=soaked_percent)
    step = Step(
        consumables_percent=ARRIVAL_PERCENT,
        service="sea" if departure.service != "sea" else None,
        timber=timber if departure.has_timber else None,
    )
    return Plan(name=departure.name[:180] + ON_ARRIVAL, condition=departure, steps=(step,))


def instants_in(
    ship: Ship,
    path: StepPath,
    start: IntactResult | None = None,
    time_limit: TimeLimit | None = None,
    work: CargoWork = "none",
) -> tuple[Instant, ...]:
    """The results at the instants of a step that could be the worst, and at its end.

    `start` is the result at its beginning, if that has been judged already. It is then not included.
    """
    results, events = {0.0: start} if start else {}, path.events()

    def evaluate_at(shares: Sequence[float]) -> None:
        for share in (share for share in shares if share not in results):
            if time_limit:
                time_limit.raise_if_cancelled()
            working = work == "whole" or (work == "until its end" and share < 1)
            results[share] = evaluate_intact(ship, path.at(share), working)

    evaluate_at([0.0, *EVEN_SHARES, *events, 1.0] if path.moves else [1.0])
    if path.moves:
        evaluate_at(_likely_worst_shares(path, results))
        for _ in range(HALVINGS):
            evaluate_at(_midpoints_near_a_limit(results))
    shares = sorted(results)[1 if start else 0 :]
    return tuple(Instant(share, events.get(share, ""), results[share]) for share in shares)


def add_damage_to_stage(stage: IntactStage, time_limit: TimeLimit | None) -> Stage:
    """The stage with damage cases at its end and when her GM is least. At every instant, they would take minutes."""
    instants = stage.instants
    least = min(instants[::-1], key=lambda instant: instant.result.gm_fluid_m or 0.0)
    if time_limit:
        time_limit.raise_if_cancelled()
    judged = (
        instant._replace(result=add_damage_cases(instant.result))
        if instant is least or instant is instants[-1]
        else instant
        for instant in instants
    )
    return Stage(stage.step, stage.step_path, tuple(judged))


def _step_key(number: int, step: Step) -> str:
    return f'step {number} "{step.name}"' if step.name else f"step {number}"


def _likely_worst_shares(path: StepPath, results: dict[float, IntactResult]) -> list[float]:
    """The shares of the step at which GM is least and the grain moment greatest, if not yet tried."""
    tried = sorted(results)
    shares = sorted({*SCAN_SHARES, *path.peaks(), *tried})
    vertical_tm, grain_tm = np.array([path.moments_tm(share, path.loading.kg_fluid_m) for share in shares]).T
    known = np.isin(shares, tried)
    found = [shares[grain_tm.argmax()]] if grain_tm.max() > 1.001 * grain_tm[known].max() else []
    gm_m = [gm_m for share in tried if (gm_m := results[share].gm_fluid_m) is not None]
    if len(gm_m) == len(tried):
        # The spaces' effect on GM may change sharply. The rest of GM changes smoothly, and is interpolated.
        loss_m = vertical_tm / np.interp(shares, tried, [results[share].displacement_t for share in tried])
        estimates_m = np.interp(shares, tried, gm_m + loss_m[known]) - loss_m
        found += [shares[estimates_m.argmin()]] if estimates_m.min() < min(gm_m) - 0.0005 else []
    return found


def _midpoints_near_a_limit(results: dict[float, IntactResult]) -> list[float]:
    """The midpoints of the intervals in which a check might fail although it passes at both ends.

    Those are where its margin at an end is less than its estimated curvature could take away.
    """
    if any(result.fails for result in results.values()):
        return []
    shares = sorted(results)
    margins = [{check.id: check.at_worst.margin for check in results[share].checks} for share in shares]
    ids = [
        key for key in margins[0] if key not in FILLING_CHECKS and all(each.get(key) is not None for each in margins)
    ]
    if not ids:
        return []
    x, y = np.array(shares), np.array([[each[key] for each in margins] for key in ids], dtype=np.float64)
    wide = np.diff(x) > 0.005  # a narrower interval holds the jump of a free surface, not curvature
    slopes = np.diff(y) / np.diff(x)
    turns = np.abs(np.diff(slopes)) * (wide[:-1] & wide[1:])
    bends = np.maximum(np.pad(turns, ((0, 0), (1, 0))), np.pad(turns, ((0, 0), (0, 1)))) * np.diff(x) / 4
    near = (np.minimum(y[:, :-1], y[:, 1:]) < bends).any(axis=0) & wide
    return [(first + last) / 2 for (first, last), is_near in zip(pairwise(shares), near, strict=True) if is_near]
