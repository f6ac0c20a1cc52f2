"""The rules. Each module is one rule set, and turns the engine's figures into checks."""

from loadmaster.model.figures import Figures
from loadmaster.model.result import Check
from loadmaster.rules import always, departure, general, grain, limit_curve, load_line, strength, weather
from loadmaster.rules.criterion import Criterion, required_gm_m

RULE_SETS: dict[str, tuple[Criterion, ...]] = {
    "general": general.CRITERIA,
    "weather": weather.CRITERIA,
    "limit-curve": limit_curve.CRITERIA,
    "load-line": load_line.CRITERIA,
    "strength": strength.CRITERIA,
}
"""The sets that a ship may list in `rules`, in the order in which their checks are shown."""


def judge(figures: Figures) -> tuple[Check, ...]:
    criteria = [always.capacity]
    criteria += [each for name, members in RULE_SETS.items() if name in figures.ship.rules for each in members]
    if any(hold.grain for hold in figures.loading.holds):
        criteria += grain.CRITERIA
    checks = [each.judge(figures) for each in criteria]
    checks += [each.judge(figures) for each in departure.criteria(figures, required_gm_m(checks))]
    if all(check.status == "pass" for check in checks) and (guard := always.upright.judge(figures)).status != "pass":
        checks.append(guard)
    return tuple(checks)
