"""The GM required: the least at which no stability check fails, found by moving G and checking her again."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from loadmaster.engine.states import with_damage, with_kg_raised
from loadmaster.model.damage import Damage
from loadmaster.model.figures import Figures
from loadmaster.model.unknown import Unknown
from loadmaster.rules.common_checks import upright
from loadmaster.rules.criterion import Criterion
from loadmaster.rules.stability.damage import failing_cases

SCAN_STEPS = 4
FIRST_STEP_MM = 50


class RequiredGm(NamedTuple):
    gm_m: float | None
    """Rounded up to the millimetre. None if her GM is not known, or if more GM would not make her pass."""
    set_by: Criterion | None
    complete: bool
    """False if a stability check could not be assessed, and so might require more."""


def _loll_gms_mm(figures: Figures, gm_m: float) -> set[int]:
    """The GMs at which each damage case would begin to loll. Its area is least there, and may pass again below."""
    damages = figures.damage, *(state.figures.damage for state in figures.states)
    cases = [each for damage in damages if isinstance(damage, Damage) for each in damage.cases]
    falls_m = ((each.gm_fluid_m or 0.0) * each.total.mass_t / figures.loading.total.mass_t for each in cases)
    return {math.ceil(1000 * (gm_m - fall_m)) for fall_m in falls_m if 0 < fall_m < gm_m}


def least_gm(figures: Figures, criteria: Iterable[Criterion]) -> RequiredGm:
    """The GM required by these criteria.

    It is the boundary nearest to her present GM, since a very stiff ship can fail the weather criterion too.
    """
    if isinstance(figures.stability, Unknown) or figures.trim_out_of_range:
        return RequiredGm(None, None, False)
    gm_m, relevant = figures.stability.gm_fluid_m, [*(each for each in criteria if each.stability), upright]

    def failing(gm_mm: float, among: Sequence[Criterion] = relevant, start: Figures = figures) -> Criterion | None:
        moved = with_kg_raised(start, gm_m - gm_mm / 1000)
        return next((each for each in among if each.judge(moved).status == "fail"), None)

    statuses = [each.judge(figures).status for each in relevant]
    complete, failing_mm, passing_mm = "not-assessed" not in statuses, 0, math.ceil(1000 * gm_m)
    if "fail" in statuses:
        failing_mm, step_mm = max(math.floor(1000 * gm_m), 0), FIRST_STEP_MM
        governing, most_mm = relevant[statuses.index("fail")], math.floor(1000 * figures.stability.km_m)
        while still := failing(passing_mm := min(failing_mm + step_mm, most_mm)):
            if passing_mm >= most_mm:
                return RequiredGm(None, still, complete)
            failing_mm, step_mm, governing = passing_mm, 2 * step_mm, still
    else:
        governing = upright
        trials_mm = {passing_mm * step // SCAN_STEPS for step in range(SCAN_STEPS)} | _loll_gms_mm(figures, gm_m)
        for trial_mm in sorted(trials_mm, reverse=True):
            if found := failing(trial_mm):
                failing_mm, governing = trial_mm, found
                break
            passing_mm = trial_mm
    while passing_mm - failing_mm > 1:
        # For speed, only the check and the damage cases that fail are judged. The answer is tried with them all.
        high_mm, few = passing_mm, figures
        if isinstance(damage := figures.damage, Damage):
            weak = failing_cases(with_kg_raised(figures, gm_m - failing_mm / 1000))
            few = with_damage(figures, damage.only(weak)) if weak else figures
        while high_mm - failing_mm > 1:
            middle_mm = (failing_mm + high_mm) // 2
            fails = failing(middle_mm, [governing], few)
            failing_mm, high_mm = (middle_mm, high_mm) if fails else (failing_mm, middle_mm)
        if high_mm < passing_mm and (other := failing(high_mm)):
            failing_mm, governing = high_mm, other
        else:
            passing_mm = high_mm
    return RequiredGm(passing_mm / 1000 if "fail" in statuses else min(passing_mm / 1000, gm_m), governing, complete)
