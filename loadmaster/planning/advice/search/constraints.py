"""The checks and targets as the optimiser's constraints: margins that change smoothly with the loading."""

import math
from typing import NamedTuple

import numpy as np

from loadmaster.engine.calculation import stability_tables
from loadmaster.engine.floating import MAX_TRIM_BEYOND, key_of
from loadmaster.model.figures import Figures
from loadmaster.model.tables import Array
from loadmaster.model.unknown import known
from loadmaster.planning.advice.search.problem import Problem
from loadmaster.planning.advice.targets import GM_MARGIN, GM_MARGIN_M
from loadmaster.rules.common_checks import FILLING_CHECKS
from loadmaster.rules.criterion import Criterion
from loadmaster.rules.rule_sets import criteria_for
from loadmaster.rules.strength import shear_and_bending

RESOLUTION = {"m": 0.002, "%": 0.1, "t": 0.5, "°": 0.02, "m·rad": 0.0002, "N/mm²": 0.1, "s": 0.02}
"""For each unit, an amount too small to matter to an officer. Margins are divided by it, to make them comparable."""
LOAD_LINE_RESOLUTION_M = 0.0002
STATIONS = 12
STABILITY, TABLES = "stability", "tables"
"""The ids of two combined constraints: all the checks that more GM cures, and the range of her tables."""


class ConstraintKey(NamedTuple):
    """Names a constraint: a check's id, and a number where one check gives several, such as one for each station."""

    id: str
    part: int = 0


def constraint_margins(problem: Problem, figures: Figures, required_gm_m: float | None) -> dict[ConstraintKey, float]:
    """The margin on each constraint, in units of `RESOLUTION`; negative if it is not met.

    It is empty if her floating position or stability is unknown. Where the GM required is known, it replaces the
    stability checks, whose values jump or vanish when she is far from passing.
    """
    position, stability = known(figures.position), known(figures.stability)
    if position is None or stability is None:
        return {}
    found = {ConstraintKey(TABLES, part): margin for part, margin in enumerate(_table_range_margins(figures))}
    if required_gm_m is not None:
        found[ConstraintKey(STABILITY)] = (stability.gm_fluid_m - required_gm_m) / RESOLUTION["m"]
    for each in (*criteria_for(figures), *problem.targets, *problem.soft_targets):
        if each.id in FILLING_CHECKS and (each.id == "capacity" or each.judge(figures).status != "fail"):
            continue  # each space's own range keeps it within these
        if each.id == GM_MARGIN:
            if required_gm_m is not None:
                found[ConstraintKey(GM_MARGIN)] = found[ConstraintKey(STABILITY)] - GM_MARGIN_M / RESOLUTION["m"]
        elif not (each.stability and required_gm_m is not None):
            found |= {
                ConstraintKey(each.id, part): margin for part, margin in _criterion_margins(each, figures).items()
            }
    return found


def _criterion_margins(each: Criterion, figures: Figures) -> dict[int, float]:
    check, kind = each.judge(figures).at_worst, each.id.rpartition("-")[2]
    position, stability, marks = known(figures.position), known(figures.stability), known(figures.marks)
    if check.limit is None:
        return {}
    if kind == "list" and stability:  # as a lever, since the angle grows without limit as GM nears zero
        lever_m = stability.gm_fluid_m * math.tan(math.radians(check.limit)) - abs(figures.loading.total.tcg_m)
        return {0: lever_m / (math.radians(RESOLUTION["°"]) * 0.25)}
    if each.id == "load-line" and position and marks:  # not rounded
        return {0: (marks.greatest_draft_m - position.draft_mid_m) / LOAD_LINE_RESOLUTION_M}
    parts = {} if check.margin is None else {0: check.margin}
    if kind in ("shear", "bending"):
        parts |= dict(enumerate((check.limit - _percentages(figures, kind)).tolist(), 1))
    return {
        part: margin / RESOLUTION.get(check.unit, 0.001 * abs(check.limit) or 0.001) for part, margin in parts.items()
    }


def _percentages(figures: Figures, kind: str) -> Array:
    """Shear or bending as percentages of the limit of each sign.

    They are taken at the read-out points, and at even steps between the first and the last.
    """
    girder, limits = known(figures.girder), known(figures.strength_limits)
    if girder is None or limits is None or shear_and_bending.missing_space_ends(figures):
        return np.zeros(0)
    x_m = np.append(
        limits.x_m[:: 1 + len(limits.x_m) // 25], np.linspace(limits.x_m[0], limits.x_m[-1], STATIONS + 2)[1:-1]
    )
    loads, bounds = (
        (girder.judged_shear_kn, limits.shear_kn) if kind == "shear" else (girder.bending_knm, limits.bending_knm)
    )
    return np.concatenate([100 * np.interp(x_m, girder.x_m, loads) / np.interp(x_m, limits.x_m, b) for b in bounds])


def _table_range_margins(figures: Figures) -> list[float]:
    """How far her trim and her draft or displacement are inside each table, in units of `RESOLUTION`."""
    position, ship = known(figures.position), figures.ship
    assert position
    tables, trim_m = stability_tables(ship), position.trim_by_stern_m
    margins = []
    for table in tables:
        reach_m = MAX_TRIM_BEYOND * position.lpp_m
        if not table.for_any_trim:
            margins += [
                (trim_m - table.trims_m[0] + reach_m) / RESOLUTION["m"],
                (table.trims_m[-1] + reach_m - trim_m) / RESOLUTION["m"],
            ]
        key, unit = key_of(table, position), "m" if table.key == "draft_m" else "t"
        margins.append((key - min(page.keys[0] for page in table.pages)) / RESOLUTION[unit])
        margins.append((max(page.keys[-1] for page in table.pages) - key) / RESOLUTION[unit])
    return margins
