"""The list of rule sets, and which of their criteria apply to a condition."""

from dataclasses import replace
from functools import lru_cache

from loadmaster.model.errors import suggest
from loadmaster.model.figures import Figures
from loadmaster.model.result import Check
from loadmaster.model.rule_data import OwnerLimit, RuleData
from loadmaster.rules import common_checks, departure, owner
from loadmaster.rules.containers import stowage
from loadmaster.rules.criterion import Criterion, RuleSet
from loadmaster.rules.drafts import booklet_limits, load_line, marpol_ballast, port, visibility
from loadmaster.rules.least_gm import RequiredGm, least_gm
from loadmaster.rules.stability import (
    china,
    container,
    damage,
    fishing,
    general,
    grain,
    lifting,
    limit_curve,
    passenger,
    timber,
    weather,
    wide_hulls,
)
from loadmaster.rules.strength import hold_mass, local_loads, shear_and_bending, stress, torsion

RULE_SETS: dict[str, RuleSet] = {
    "general": general.RULES,
    "timber": timber.RULES,
    "container": container.RULES,
    "fishing": fishing.RULES,
    "offshore-supply": wide_hulls.OFFSHORE_SUPPLY,
    "wide-shallow": wide_hulls.WIDE_SHALLOW,
    "china-domestic": china.RULES,
    "passenger": passenger.RULES,
    "weather": weather.RULES,
    "forecast": weather.FORECAST,
    "limit-curve": limit_curve.RULES,
    "damage": damage.RULES,
    "load-line": load_line.RULES,
    "strength": shear_and_bending.RULES,
    "torsion": torsion.RULES,
    "stowage": stowage.RULES,
    "grain": grain.RULES,
    "lifting": lifting.RULES,
    "stress": stress.RULES,
    "hold-mass": hold_mass.RULES,
    "local-loads": local_loads.RULES,
    "operating": booklet_limits.RULES,
    "marpol-ballast": marpol_ballast.RULES,
    "visibility": visibility.RULES,
    "port": port.RULES,
}
"""Every rule set by name, in the order in which the checks are shown."""
LISTED = {name: rules for name, rules in RULE_SETS.items() if rules.may_be_listed}
"""The rule sets that a ship may name in `rules`."""
CHECKS = {each.id: (name, each) for name, rules in reversed(RULE_SETS.items()) for each in rules.criteria}
"""Each check by its id, with the first rule set that has it."""
CHECKS |= {each.id: ("", each) for each in (common_checks.capacity, common_checks.filling_limit)}


def judge(figures: Figures) -> tuple[Check, ...]:
    """Every check that applies to the condition, including the departure check."""
    checks = [each.judge(figures) for each in criteria_for(figures)]
    if figures.condition.observed:
        in_port = figures.in_port
        checks += [each.judge(in_port) for each in departure.criteria(in_port, least_observed_gm_m(figures))]
    if (
        all(check.status == "pass" for check in checks)
        and (guard := common_checks.upright.judge(figures)).status != "pass"
    ):
        checks.append(guard)
    return tuple(checks)


@lru_cache(maxsize=4)
def required_gm(figures: Figures) -> RequiredGm:
    """The least fluid GM that satisfies every stability check. It needs a search, so it is calculated on demand."""
    return least_gm(figures, criteria_for(figures))


def least_observed_gm_m(figures: Figures) -> float:
    """The least GM that a test in port must show, so that she has the GM required after any icing."""
    needed_m, in_port = required_gm(figures).gm_m, figures.in_port
    return (needed_m or 0.0) + max(general.fluid_gm_m(in_port) - general.fluid_gm_m(figures), 0.0)


def validate_owner_limit(limit: OwnerLimit, data: RuleData) -> None:
    """Raises ValueError for an owner's limit on a check that it cannot make stricter."""
    if limit.check is None:
        return
    if limit.check not in CHECKS:
        raise ValueError(f'there is no check "{limit.check}". {suggest(limit.check, CHECKS).rstrip(".")}')
    _, check = CHECKS[limit.check]
    if not check.given(data):
        raise ValueError(f'"{check.id}" is never checked, because the ship has no such limit. Give that limit first')
    if check.worst_of_several:
        raise ValueError(f'"{check.id}" has a separate limit for each place. Make those limits stricter instead')
    if (limit.at_most if check.bound == "at least" else limit.at_least) is not None:
        raise ValueError(
            f'"{check.id}" must be {check.bound} its limit. Give {check.bound.replace(" ", "_")} or margin'
        )


def criteria_for(figures: Figures) -> list[Criterion]:
    """The criteria that apply to this ship and condition, then her owner's. The departure check is not included."""
    names = [name for name, rules in RULE_SETS.items() if name in figures.ship.rules or rules.applies_unlisted(figures)]
    data = figures.ship.data
    replaced = {RULE_SETS[name].replaces(figures) for name in names}
    members = (each for name in names if name not in replaced for each in RULE_SETS[name].criteria)
    criteria = [
        each
        for each in dict.fromkeys([common_checks.capacity, common_checks.filling_limit, *members])
        if each.given(data) and each.when(figures)
    ]
    owners = []
    for number, limit in enumerate(data.owner_limits, 1):
        if limit.service not in (None, figures.condition.service):
            continue
        if limit.check is None:
            owners.append(owner.limit_on_figure(number, limit, lambda: least_gm(figures, criteria)))
            continue
        # A check that this ship does not list is still made for her owner; one for another cargo is not.
        name, check = CHECKS[limit.check]
        if check in criteria or ((name in LISTED or name in names) and check.when(_as_written_for(limit, figures))):
            owners.append(owner.limit_on_check(number, limit, check))
    return criteria + owners


def _as_written_for(limit: OwnerLimit, figures: Figures) -> Figures:
    """The figures that decide whether an owner's limit applies.

    A limit that is given for harbour applies there, even if the booklet's own limit is only for the sea.
    """
    if limit.service != "harbour":
        return figures
    return replace(figures, condition=figures.condition.model_copy(update={"service": "sea"}))
