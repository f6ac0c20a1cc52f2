"""The step that leads from one condition to another, so that a step can be entered on the Cargo and Tanks pages."""

import math
from collections import Counter

from loadmaster.editing import tank_edits
from loadmaster.evaluation import evaluate_intact
from loadmaster.model.condition import Condition, TankFill
from loadmaster.model.errors import EntryError
from loadmaster.model.fields import Record
from loadmaster.model.plan import SETTINGS, Step
from loadmaster.model.result import IntactResult
from loadmaster.model.validation import validate
from loadmaster.planning.voyage.steps import step_path


def step_from_difference(before: IntactResult, after: IntactResult) -> Step:
    """The step that changes `before` into `after`. Raises `EntryError` if they are alike or need more than one."""
    old, new = tank_edits.without_observations(before.figures), after.figures.condition
    keys: dict[str, object] = {
        key: as_step_setting(getattr(new, key)) for key in SETTINGS if getattr(new, key) != getattr(old, key)
    }
    pump = tank_changes(before, after)
    holds = zip(before.figures.loading.holds, after.figures.loading.holds, strict=True)
    more_t = {now.space.id: round(now.item.mass_t - was.item.mass_t, 6) for was, now in holds}
    for cargo in (new.holds[each] for each, mass_t in more_t.items() if mass_t > 0):
        keys |= {"stowage_factor_m3_t": cargo.stowage_factor_m3_t, "grain": cargo.grain}
    keys["load"] = {each: mass_t for each, mass_t in more_t.items() if mass_t > 0}
    keys["discharge"] = {each: -mass_t for each, mass_t in more_t.items() if mass_t < 0}
    keys |= loads_changed(old, new)
    if not pump and not any(value or key in SETTINGS for key, value in keys.items()):
        raise EntryError("", "The condition on the screen is the same as this stage. Change it first, on F2 or F3.")
    step = validate(Step, keys | {"pump": pump})
    reached = evaluate_intact(before.figures.ship, step_path(before.figures.ship, old, step).at(1.0))
    if _comparable_figures(reached) != _comparable_figures(after):
        raise EntryError(
            "", "This change needs more than one step. Load one cargo at a time, and remove a limit in its own step."
        )
    return step


def loads_changed(old: Condition, new: Condition) -> dict[str, object]:
    """The keys of a step that changes the weights, parcels and containers of `old` into those of `new`."""
    named: dict[str, tuple[list[object], list[object]]] = {}
    for side, condition in enumerate((old, new)):
        for name, each in (
            *((each.name, each) for each in condition.weights),
            *((each.label, each) for each in condition.parcels),
        ):
            named.setdefault(name, ([], []))[side].append(each)
    changed = {name for name, (was, now) in named.items() if was != now}
    stow = [each for each in old.parcels if each.label not in changed]
    stow += [each for each in new.parcels if each.label in changed]
    for place in {each.place for each in stow}:  # what is loaded goes on top, so a place may need to be stowed again
        reached, wanted = ([each for each in parcels if each.place == place] for parcels in (stow, new.parcels))
        changed |= {each.label for each in wanted if reached != wanted}
    differing = Counter(old.containers)
    differing.subtract(new.containers)
    cells = {box.cell for box, count in differing.items() if count}
    return {
        "discharge_cells": sorted(cells & {box.cell for box in old.containers}),
        "containers": [box for box in new.containers if box.cell in cells],
        "remove": [name for name, (was, _) in named.items() if was and name in changed],
        "add": [each for each in new.weights if each.name in changed],
        "parcels": [each for each in new.parcels if each.label in changed],
    }


def tank_changes(before: IntactResult, after: IntactResult) -> dict[str, TankFill]:
    """The `pump` of a step that changes the tanks of `before` into those of `after`."""
    old, new, pump = before.figures.condition, after.figures.condition, {}
    for was, now in zip(before.figures.loading.tanks, after.figures.loading.tanks, strict=True):
        if not all(math.isclose(a, b, abs_tol=1e-6) for a, b in zip(was.item[1:], now.item[1:], strict=True)):
            fill = new.tanks.get(now.space.id, tank_edits.EMPTY)
            liquid: dict[str, object] = {"density_t_m3": now.item.mass_t / now.volume_m3} if now.volume_m3 else {}
            if now.grade in old.grades:
                liquid = {"grade": fill.grade, "temperature_c": fill.temperature_c, "water_m3": now.water_m3 or None}
            elif now.density_t_m3 == was.density_t_m3 == tank_edits.supply_t_m3(new, was) and not now.water_m3:
                liquid = {}
            level = {"percent": round(now.percent, 6), "free_surface": fill.free_surface}
            pump[now.space.id] = validate(TankFill, level | liquid)
    return pump


def _comparable_figures(result: IntactResult) -> tuple[object, ...]:
    """What is compared to confirm that a step reaches the condition wanted."""
    holds = [
        (hold.grain, round(hold.volume_m3, 2), round(hold.grain_moment_tm or 0.0), hold.missing_grain_data)
        for hold in result.figures.loading.holds
    ]
    settings = [getattr(result.figures.condition, key) for key in SETTINGS]
    parcels = sorted((each.name, each.mass_t, round(each.vcg_m, 3)) for each, _ in result.figures.loading.parcels)
    return holds, parcels, round(result.figures.loading.total.fsm_tm, 1), settings


def as_step_setting(setting: object) -> object:
    return setting.model_dump() if isinstance(setting, Record) else setting or {}
