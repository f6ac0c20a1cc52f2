"""The mass in each hold and each pair of holds, against the draft there (IACS UR S1A 2.2)."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from loadmaster.engine.loading.cargo import bulk_name, standing_m, weights_of
from loadmaster.engine.strength.shear_correction import are_adjacent, mass_within_t
from loadmaster.model.errors import some
from loadmaster.model.figures import Figures
from loadmaster.model.result import Advice, Bound
from loadmaster.model.rule_data import HoldLimit
from loadmaster.model.tables import ROUNDING, read_line
from loadmaster.model.unknown import Unknown, UnknownError, need
from loadmaster.rules.criterion import Criterion, Finding, RuleSet, criterion

HEAVY = Advice(
    "The mass in the hold is too great for the draft at that place.",
    "Move some cargo to another hold, or increase the draft there first.",
)
LIGHT = Advice(
    "The mass in the hold is too small for the water pressure on the bottom at this draft.",
    "Put cargo or ballast there, or reduce her draft.",
)


class HoldLoad(NamedTuple):
    """The mass in a hold or a pair of holds, with the double bottom, and its limits at the draft there."""

    name: str
    draft_m: float
    mass_t: float
    limits_t: tuple[float, float] | None
    """The minimum and the maximum; None if her draft is outside the curve."""
    parcels: tuple[str, ...]
    """What makes up the mass, the heaviest first."""


def hold_loads(figures: Figures, count: int) -> Iterator[HoldLoad]:
    """The load in each hold (`count` 1) or pair (2) that has a curve. In harbour the sea curve is the default."""
    curves: dict[frozenset[str], HoldLimit] = {}
    for service in dict.fromkeys(["sea", figures.condition.service]):
        limits = figures.ship.data.hold_limits
        curves |= {
            frozenset(each.holds): each for each in limits if each.service == service and len(each.holds) == count
        }
    for curve in curves.values():
        holds = [hold for hold in figures.ship.holds.values() if hold.id in curve.holds]
        draft_m = sum(need(figures.position).draft_at(sum(hold.ends_m) / 2) for hold in holds) / count
        aft_m, fore_m = min(hold.aft_m for hold in holds), max(hold.fore_m for hold in holds)
        items = [
            state.item._replace(name=bulk_name(state))
            for state in figures.loading.holds
            if state.space.id in curve.holds
        ]
        items += [state.item for state in figures.loading.tanks if state.space.id in curve.double_bottom]
        items += [
            item
            for weight, item in weights_of(figures.loading)
            if item.mass_t > 0
            and (standing_m(weight, item) < figures.ship.particulars.depth_m or weight.kind == "unexplained")
        ]
        limits_t = read_line(curve.draft_m, curve.min_t, draft_m), read_line(curve.draft_m, curve.max_t, draft_m)
        covered = curve.draft_m[0] - ROUNDING <= draft_m <= curve.draft_m[-1] + ROUNDING
        parts = sorted(((mass_within_t(item, aft_m, fore_m), item.name) for item in items), reverse=True)
        name, mass_t = " and ".join(hold.name for hold in holds), sum(part_t for part_t, _ in parts)
        parcels = tuple(f"{parcel} ({part_t:.0f} t)" for part_t, parcel in parts if part_t > 0)
        yield HoldLoad(name, draft_m, mass_t, limits_t if covered else None, parcels)


def _limit(check_id: str, title: str, count: int, bound: Bound) -> Criterion:
    most = bound == "at most"

    @criterion(
        check_id,
        title,
        "Loading manual; IACS UR S1A 2.2",
        bound,
        "t",
        HEAVY if most else LIGHT,
        stability=False,
        needs=("hold_limits",),
        worst_of_several=True,
        not_judged="a flooded hold" * (most and count == 1),
        given=lambda data: count == 1 or any(len(each.holds) == 2 for each in data.hold_limits),
    )
    def measure(figures: Figures) -> Finding:
        loads = list(hold_loads(figures, count))
        missing_data = next(
            (
                Unknown(f"The draft at {each.name}, {each.draft_m:.2f} m, is outside its [[hold_limits]] in ship.toml.")
                for each in loads
                if not each.limits_t
            ),
            None,
        )
        names = {each.name for each in loads}
        groups = (
            each for each in combinations(figures.ship.holds.values(), count) if count == 1 or are_adjacent(*each)
        )
        if lacking := [name for each in groups if (name := " and ".join(hold.name for hold in each)) not in names]:
            missing_data = Unknown(f"ship.toml has no [[hold_limits]] for {some(lacking)}.")
        judged = [(each, each.limits_t[most]) for each in loads if each.limits_t]
        if not judged:
            raise UnknownError(
                missing_data.reason if missing_data else "ship.toml has no [[hold_limits]] for this service."
            )
        # A hold that may be empty is never the one nearest to its least mass.
        load, limit_t = min(
            judged,
            key=lambda pair: pair[1] - pair[0].mass_t if most else pair[0].mass_t - pair[1] + 1e9 * (not pair[1]),
        )
        contents = some(load.parcels) if load.parcels else "nothing"
        note = f"{load.name}, with the double bottom, at a draft of {load.draft_m:.2f} m: {contents}."
        others = [each.name for each, own_t in judged if each is not load and (each.mass_t - own_t) * (most - 0.5) > 0]
        note += f" The check also fails in {some(others)}." if others else ""
        return Finding(load.mass_t, limit_t, note, missing_data, where=f"in {load.name}")

    return measure


RULES = RuleSet(
    (
        _limit("hold-most", "Maximum mass in a hold", 1, "at most"),
        _limit("hold-least", "Minimum mass in a hold", 1, "at least"),
        _limit("hold-pair-most", "Maximum mass, adjacent holds", 2, "at most"),
        _limit("hold-pair-least", "Minimum mass, adjacent holds", 2, "at least"),
    ),
    applies_unlisted=lambda figures: bool(figures.ship.data.hold_limits),
)
