"""Why her test conditions disagree: the other methods and conventions that would bring them in.

Each is tried on all her approved conditions. Nothing is changed, and no figure is fitted.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from loadmaster.booklet.audit.reruns import Rerun, Reruns
from loadmaster.booklet.audit.verify import CHECK_VALUES, LEVERS, STRENGTH_TOLERANCE, Deviation, verify
from loadmaster.engine.loading.free_surface import inertia_m4
from loadmaster.evaluation import evaluate_intact
from loadmaster.files.ship.read_folder import assemble_ship
from loadmaster.files.ship.schemas import read_table
from loadmaster.files.ship.ship_edits import ShipChange
from loadmaster.files.ship.ship_file import read_ship_file
from loadmaster.model.condition import KnownResults
from loadmaster.model.errors import LoadmasterError, some
from loadmaster.model.fields import SEA_WATER_T_M3
from loadmaster.model.shifting import GREATEST
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import CONSUMABLES

WORTH_EXPLAINING = 0.1
"""A deviation of less than this share of its tolerance may be only the booklet's rounding."""
CLOSER = 3
"""An explanation must make the worst deviation of some kind this many times smaller, and bring it within tolerance."""


class Explanation(NamedTuple):
    words: str
    remedy: str
    change: ShipChange | None = None
    """What adopting it would write in ship.toml. None if it is not a matter of her data."""


class _Trial(NamedTuple):
    """Another way to calculate her, or to read her known results. `words` follows "Her trims agree"."""

    words: str
    change: ShipChange | None = None
    reread: Callable[[dict[str, Any]], None] | None = None
    remedy: str = ""


def explanations(reruns: Reruns) -> list[Explanation]:
    """The one that leaves the least deviation is first."""
    ship, tests = reruns.ship, reruns.approved
    now = [each for test in tests for each in test.verification.deviations]
    fits: list[tuple[float, Explanation]] = []
    if any(_share(each) > WORTH_EXPLAINING for each in now):
        file, tables = read_ship_file(ship.folder), cache(partial(read_table, ship.folder))
        for trial in (*_methods(reruns, tables("shifting_moments") is not None), *_readings(ship)):
            try:
                other = assemble_ship(ship.folder, trial.change.applied_to(file), tables) if trial.change else None
                then = [each for test in tests for each in _deviations(test, other, trial, reruns.strict)]
            except LoadmasterError:
                continue  # her tables contradict it
            if gain := _gain(now, then):
                remedy = f"To adopt it, set {trial.change.words}." if trial.change else trial.remedy
                words = f"Her {gain[0]} agree {trial.words}. {gain[1]}"
                fits.append((sum(min(_share(each), 100) for each in then), Explanation(words, remedy, trial.change)))
    found = [each for _, each in sorted(fits, key=lambda pair: pair[0])]
    return [*found, *_always_entered_as_max(reruns), *_lacking_shifting_moments(reruns, found)]


def _methods(reruns: Reruns, has_moments: bool) -> Iterator[_Trial]:
    ship = reruns.ship
    others = {
        ("methods", "trim"): (
            ship.methods.trim,
            {"lcb": "with LCB = LCG", "vertical": "with G on the vertical through B"},
        ),
        ("methods", "free_surface"): (
            ship.methods.free_surface,
            {"shift": "with her shifting moments", "inertia": "with the upright inertia"} if has_moments else {},
        ),
        ("conventions", "draft_at"): (
            ship.draft_at,
            {"lcf": "if her tables' drafts are at the LCF", "midship": "if her tables' drafts are amidships"},
        ),
        ("conventions", "table_density_t_m3"): (
            ship.table_density_t_m3,
            {each: f"if her tables are for water of {each:.3f} t/m³" for each in (SEA_WATER_T_M3, 1.0)},
        ),
        ("conventions", "cross_curves_kg_m"): (None, {0.0: "if her cross curves assume no KG"}),
    }
    for (table, key), (own, ways) in others.items():
        assert isinstance(ways, dict)
        yield from (_Trial(words, ShipChange({table: {key: way}})) for way, words in ways.items() if way != own)
    for words, ids in _groups_at_their_greatest(reruns):
        yield _Trial(f"if {words} always counted at the greatest free surface", _at_max(ids))


def _at_max(ids: Sequence[str]) -> ShipChange:
    return ShipChange({}, {tank_id: {"free_surface": "max"} for tank_id in ids})


def _groups_at_their_greatest(reruns: Reruns) -> Iterator[tuple[str, list[str]]]:
    """The kinds of consumable, or the one tank or pair, whose greatest free surfaces would make up what GM lacks."""
    tanks = [tank for tank in reruns.ship.tanks.values() if tank.calibration and not tank.always_max]
    groups = [("her consumables are", [tank for tank in tanks if tank.contents in CONSUMABLES])]
    groups += [(f"her {kind} tanks are", [tank for tank in tanks if tank.contents == kind]) for kind in CONSUMABLES]
    abreast = defaultdict(list)
    for tank in tanks:
        abreast[tank.contents, *tank.ends_m].append(tank)
    singles = [[tank] for tank in tanks] + [each for each in abreast.values() if len(each) == 2]
    groups += [(f"{some([tank.name for tank in each])} {'are' if each[1:] else 'is'}", each) for each in singles]
    lacking: list[tuple[Rerun, Deviation, float]] = []
    for test in reruns.approved:
        own = {each.name: each for each in test.verification.deviations if each.calculated is not None}
        if each := own.get("Free-surface correction") or own.get("GM, fluid"):
            lacking.append((test, each, abs(each.known - (each.calculated or 0.0))))
    if all(each.within for _, each, _ in lacking):
        return
    seen = set()
    for words, group in groups:
        ids = tuple(tank.id for tank in group)
        if ids not in seen and all(abs(_more_m(test, ids) - gap_m) <= each.allowed for test, each, gap_m in lacking):
            seen.add(ids)
            yield words, list(ids)


def _more_m(test: Rerun, ids: Sequence[str]) -> float:
    states = (state for state in test.result.figures.loading.tanks if state.space.id in ids)
    more_tm = sum(state.density_t_m3 * inertia_m4(state.space, GREATEST) - state.item.fsm_tm for state in states)
    return more_tm / test.result.displacement_t


def _readings(ship: Ship) -> Iterator[_Trial]:
    """The ways in which a booklet's results may have been copied as they are printed, and not as the keys mean."""

    def renamed(names: Mapping[str, str], words: str) -> _Trial:
        def reread(known: dict[str, Any]) -> None:
            known.update({new: known.pop(old) for old, new in names.items() if old in known and new not in known})

        return _Trial(words, None, reread, f"In her test conditions, give them as {some(list(names.values()))}.")

    def converted(keys: Sequence[str], convert: Callable[[float], float], words: str, remedy: str) -> _Trial:
        def reread(known: dict[str, Any]) -> None:
            for key in filter(known.__contains__, keys):
                own = known[key]
                known[key] = {at: convert(each) for at, each in own.items()} if isinstance(own, dict) else convert(own)

        return _Trial(words, None, reread, f"In her test conditions, {remedy}.")

    for datum, words in ("extreme", "from the underside of the keel"), ("mark", "at her marks"):
        names = {f"draft_{at}_m": f"draft_{at}_{datum}_m" for at in ("aft", "mid", "fore")}
        yield renamed(names, f"if the approved ones are {words}")
    yield renamed({"kg_m": "kg_fluid_m"}, "if the approved ones include the free-surface correction")
    yield renamed({"shear_kn": "shear_t", "bending_knm": "bending_tm"}, "if the approved ones are in tonnes")
    yield converted(["lcg_m"], ship.axes.x_in, f"if the approved ones are {ship.axes.x_words}", "give LCG from the AP")
    for keys, positive in (
        (["trim_by_stern_m"], "trim by the stern"),
        (["tcg_m", "heel_to_starboard_deg"], "starboard"),
        (["shear_kn", "shear_t"], "a net load downward aft of the frame"),
        (["bending_knm", "bending_tm"], "hogging"),
    ):
        yield converted(
            keys, lambda value: -value, "if the approved ones have the other sign", f"make {positive} positive"
        )


def _deviations(test: Rerun, other: Ship | None, trial: _Trial, strict: bool) -> list[Deviation]:
    known = test.known.model_dump(exclude_defaults=True)
    if trial.reread:
        trial.reread(known)
    result = evaluate_intact(other, test.condition) if other else test.result
    found = verify(KnownResults.model_construct(**known), result, strict).deviations
    # The damage cases are not calculated again.
    pairs = zip(found, test.verification.deviations if other else found, strict=True)
    return [old if new.calculated is None and new.kind == CHECK_VALUES else new for new, old in pairs]


def _share(deviation: Deviation) -> float:
    """A deviation as a share of its tolerance."""
    if deviation.calculated is None:
        return math.inf
    return abs(deviation.calculated - deviation.known) / max(deviation.allowed, 1e-9)


def _worst_of_each_kind(deviations: Sequence[Deviation]) -> dict[str, Deviation]:
    return {each.kind: each for each in sorted(deviations, key=_share)}


def _gain(now: Sequence[Deviation], then: Sequence[Deviation]) -> tuple[str, str] | None:
    """The kinds of figure that a trial explains, and by how much. None if it explains none, or spoils any."""
    before, after = _worst_of_each_kind(now), _worst_of_each_kind(then)
    shares = {kind: (_share(before[kind]), _share(after[kind])) for kind in before}
    if any(new > max(1.2 * old, old + WORTH_EXPLAINING) for old, new in shares.values()):
        return None
    better = [kind for kind, (old, new) in shares.items() if old > max(WORTH_EXPLAINING, CLOSER * new) and new <= 1]
    if not better:
        return None
    better.sort(key=lambda kind: -shares[kind][0])
    old, new = (_amount(each[better[0]]) for each in (before, after))
    return some(better), f"The greatest deviation falls from {old} to {new}."


def _amount(deviation: Deviation) -> str:
    if deviation.calculated is None:
        return "one that cannot be calculated"
    if deviation.unit.startswith("kN"):
        return f"{100 * STRENGTH_TOLERANCE * _share(deviation):.1f} % of the limit"
    return f"{abs(deviation.calculated - deviation.known):.{4 if 'rad' in deviation.unit else 3}f} {deviation.unit}"


def _always_entered_as_max(reruns: Reruns) -> Iterator[Explanation]:
    fills = [test.condition.tanks for test in reruns.approved]
    tanks = [
        tank
        for tank in reruns.ship.tanks.values()
        if not tank.always_max and all(tank.id in each and each[tank.id].free_surface == "max" for each in fills)
    ]
    if len(fills) > 1 and tanks:
        change = _at_max([tank.id for tank in tanks])
        words = (
            f"Every approved condition counts the greatest free surface of {some([tank.name for tank in tanks], 8)}."
        )
        yield Explanation(words, f"If her booklet always does, set {change.words}.", change)


def _lacking_shifting_moments(reruns: Reruns, found: Sequence[Explanation]) -> Iterator[Explanation]:
    """The hint for levers that are too low, though GM agrees and she has free surfaces that could explain it."""
    if reruns.ship.methods.free_surface == "shift" or any(LEVERS in each.words for each in found):
        return
    outside = [
        (each, test.result.free_surface_correction_m)
        for test in reruns.approved
        for each in test.verification.deviations
        if not each.within and (each.kind == "GMs" or (each.kind == LEVERS and each.unit != "°"))
    ]
    if outside and all(
        each.kind == LEVERS and 0 < each.known - (each.calculated or 0.0) < most_m for each, most_m in outside
    ):
        yield Explanation(
            "Her GM agrees, but her righting levers are lower than approved, by less than her free-surface correction."
            " Her booklet may correct GZ by shifting moments.",
            "If it has a table of them, import that as shifting_moments.",
        )
