"""Trimming pours: the last of the cargo is loaded forward and aft, after the drafts have been read."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, permutations

from loadmaster.evaluation import evaluate_intact
from loadmaster.model.condition import Condition
from loadmaster.model.plan import Plan, Step
from loadmaster.model.result import IntactResult
from loadmaster.planning.advice.search.problem import Variable
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.planning.voyage.check_plan import Voyage, follow, worst_checks
from loadmaster.planning.voyage.rotation import service_alongside
from loadmaster.planning.voyage.steps import step_path

POUR_SHARES = 0.015, 0.005
"""The size of each of the two pours, as a share of the cargo. The smaller is tried if the larger breaks a limit."""
MAX_FOLLOWED = 3


def trimming_pours(
    after: IntactResult, variables: Sequence[Variable], added_t: Mapping[str, float], time_limit: TimeLimit
) -> Voyage | None:
    """The trimming pours as a followed plan, on harbour limits. None if all the cargo is at one place along her.

    They go into the foremost and the aftmost spaces if that breaks no limit. Otherwise spaces nearer amidships are
    tried, and then both pours at once.
    """
    ship, voyages = after.figures.ship, []
    plans = list(_plans(after, variables, added_t))
    for start, steps in (plan for plan in plans if _passes_between_pours(after, *plan)):
        voyages.append(follow(ship, Plan(condition=start, steps=steps), start, time_limit))
        if not _shortfall(voyages[-1]) or len(voyages) == MAX_FOLLOWED:
            break
    if not voyages:
        voyages = [follow(ship, Plan(condition=start, steps=steps), start, time_limit) for start, steps in plans[:2]]
    return min(voyages, key=_shortfall, default=None)


def _plans(
    after: IntactResult, variables: Sequence[Variable], added_t: Mapping[str, float]
) -> Iterator[tuple[Condition, tuple[Step, ...]]]:
    """Each starting condition and list of pours to try, the preferred ones first."""
    places: dict[int, list[Variable]] = {}
    for each in (each for each in variables if added_t[each.state.space.id] >= 1):
        places.setdefault(round(sum(each.state.space.ends_m) / 2), []).append(each)
    pairs = sorted(combinations(sorted(places), 2), key=lambda pair: pair[0] - pair[1])
    stops = [
        _held_back(after, {"Forward": places[fore_m], "Aft": places[aft_m]}, added_t, share)
        for share in POUR_SHARES
        for aft_m, fore_m in pairs[:10]
    ]
    yield from ((start, order) for start, steps in stops for order in permutations(steps))
    yield from ((start, (Step(name="Both ends", load=fore.load | aft.load),)) for start, (fore, aft) in stops)


def _held_back(
    after: IntactResult, groups: Mapping[str, list[Variable]], added_t: Mapping[str, float], share: float
) -> tuple[Condition, list[Step]]:
    """The condition at the stop for trimming, and a pour for each group of spaces."""
    ship, loading, pour_t = after.figures.ship, after.figures.loading, max(round(share * sum(added_t.values()), -1), 10)
    start = after.figures.condition.model_copy(update={"service": service_alongside(ship)})
    volumes_m3 = {state.space.id: state.volume_m3 for states in (loading.tanks, loading.holds) for state in states}
    steps = []
    for name, group in groups.items():
        load = {each.state.space.id: min(pour_t / len(group), added_t[each.state.space.id]) for each in group}
        for each, (space_id, mass_t) in zip(group, load.items(), strict=True):
            held_back_m3 = max(volumes_m3[space_id] - mass_t / each.density_t_m3, each.state.volume_m3 + 1e-6)
            start = each.apply_to(start, held_back_m3)
        steps.append(Step(name=name, load=load))
    return start, steps


def _passes_between_pours(after: IntactResult, start: Condition, steps: tuple[Step, ...]) -> bool:
    ship = after.figures.ship
    conditions = [start, *(step_path(ship, start, step).at(1.0) for step in steps[:-1])]
    return not any(evaluate_intact(ship, each, working_cargo=True).fails for each in reversed(conditions))


def _shortfall(voyage: Voyage) -> float:
    """The sum of how far each check fails at its worst, as shares of the limits. It is 0 if none fails."""
    return -sum(check.relative_margin for check in worst_checks(voyage.results) if check.status == "fail")
