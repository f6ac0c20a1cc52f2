"""The maximum fluid KG that meets the ship's intact stability rules, found by running the checks."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from loadmaster.booklet.building.table_ranges import TableRanges
from loadmaster.booklet.building.table_text import Columns
from loadmaster.engine.calculation import calculate
from loadmaster.model.condition import Condition
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import Unknown, UnknownError, need
from loadmaster.rules.criterion import Criterion
from loadmaster.rules.rule_sets import RULE_SETS

SCAN_STEPS = 40


def max_kg_curve(ship: Ship, ranges: TableRanges, progress: Callable[[float], None]) -> Columns:
    """The columns of limit_curve.csv: the maximum KG, in m, by trim and draft.

    It is zero where no KG passes, and has no row outside her tables. It covers neither damage nor grain.
    """
    members = (each for name in ship.rules if name != "limit-curve" for each in RULE_SETS[name].criteria)
    criteria = [each for each in dict.fromkeys(members) if each.stability]
    if not criteria:
        raise LoadmasterError(
            f"{ship.folder / 'ship.toml'}: rules: has no stability rule set, so no maximum KG can be calculated."
            " Add one."
        )
    bare = replace(ship, tanks={}, holds={}, buoyancy=Unknown(""), load_line=Unknown(""))
    rows, reason = [], ""
    for number, trim_m in enumerate(ranges.trims_m.tolist()):
        progress(number / len(ranges.trims_m))
        page = []
        for draft_m in ranges.heeled_drafts_m.tolist():
            try:
                page.append((trim_m, draft_m, _max_kg_m(bare, criteria, draft_m, trim_m)))
            except UnknownError as error:
                reason = error.unknown.reason
                if page:
                    break  # a gap would be interpolated across, so the curve ends here
        rows += page if len(page) > 1 else []
    if not rows:
        raise LoadmasterError(f"{ship.folder}: no maximum KG can be calculated. {reason}")
    trims_m, drafts_m, limits_m = np.array(rows).T
    return {"trim_m": ship.axes.trim(trims_m), "draft_m": drafts_m, "max_kg_m": limits_m}


def _max_kg_m(ship: Ship, criteria: list[Criterion], draft_m: float, trim_m: float) -> float:
    displacement_t = float(need(ship.displacements.at(draft_m, trim_m))[0])
    row = need(ship.hydrostatics_at(displacement_t, trim_m))
    water = Condition(water_density_t_m3=ship.table_density_t_m3)

    def passes(kg_mm: int) -> bool:
        lcg_m = ship.resting_lcg_m(row, trim_m, kg_mm / 1000)
        whole = ship.lightship._replace(mass_t=displacement_t, lcg_m=lcg_m, tcg_m=0.0, vcg_m=kg_mm / 1000)
        figures = calculate(replace(ship, lightship=whole), water)
        unassessed = None
        for check in (each.judge(figures) for each in criteria):
            if check.status == "fail":
                return False
            unassessed = unassessed or (check if check.status == "not-assessed" else None)
        if unassessed:
            raise UnknownError(unassessed.note)
        return True

    # Down from KM in steps, not by halving: a very stiff ship can fail the weather criterion too.
    high_mm = math.ceil(1000 * row.km_m)
    step_mm = max(high_mm // SCAN_STEPS, 1)
    low_mm = next((kg_mm for kg_mm in range(high_mm - step_mm, 0, -step_mm) if passes(kg_mm)), 0)
    high_mm = low_mm + step_mm if low_mm else 0
    while high_mm - low_mm > 1:
        middle_mm = (low_mm + high_mm) // 2
        low_mm, high_mm = (middle_mm, high_mm) if passes(middle_mm) else (low_mm, middle_mm)
    return low_mm / 1000
