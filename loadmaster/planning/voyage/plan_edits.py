"""Changes to a plan's steps and ports. Each returns a new plan, or raises and changes nothing."""

import re
from collections.abc import Mapping, Sequence

from loadmaster.model import parse
from loadmaster.model.cargo import Parcel, same_name
from loadmaster.model.condition import TankFill
from loadmaster.model.errors import EntryError, suggest
from loadmaster.model.plan import SETTINGS, Plan, PortCall, Step
from loadmaster.model.ship import Ship
from loadmaster.model.validation import validate


def with_steps(plan: Plan, start: int, stop: int, *steps: Step) -> Plan:
    """The plan with `steps` in place of those from `start` up to `stop`."""
    return plan.model_copy(update={"steps": (*plan.steps[:start], *steps, *plan.steps[stop:])})


def change_step(plan: Plan, at: int, **values: object) -> Plan:
    return with_steps(plan, at, at + 1, validate(Step, dict(plan.steps[at]) | values))


def remove_step(plan: Plan, at: int) -> Plan:
    """The plan without a step. If it moved something and changed the water or the limits, the next step does that."""
    old, rest = plan.steps[at], plan.steps[at + 1 : at + 2]
    if not (rest and _does_work(old)):
        return with_steps(plan, at, at + 1)
    kept = {key: getattr(old, key) for key in SETTINGS if getattr(rest[0], key) is None}
    return with_steps(plan, at, at + 2, rest[0].model_copy(update=kept))


def move_step(plan: Plan, at: int, way: int) -> Plan:
    """The plan with a step swapped with the one before (-1) or after (1).

    Where both move something, the water and the limits still change at the same point of the plan.
    """
    first = min(at, at + way)
    if not 0 <= first < len(plan.steps) - 1:
        raise EntryError("", f"This is the {'first' if way < 0 else 'last'} step already.")
    one, other = plan.steps[first : first + 2]
    if _does_work(one) and _does_work(other):
        one, other = (
            own.model_copy(update={key: getattr(by, key) for key in SETTINGS})
            for own, by in ((one, other), (other, one))
        )
    return with_steps(plan, first, first + 2, other, one)


def pours_of(step: Step) -> tuple[str, Mapping[str, float | str]]:
    """Whether a step is to "load" or to "discharge", and its tonnes by space."""
    return ("discharge", step.discharge) if step.discharge else ("load", step.load)


def change_spaces(ship: Ship, plan: Plan, at: int, text: str) -> Plan:
    """The plan with a step's cargo going to other holds or tanks. With more or fewer, they share it equally."""
    way, pours = pours_of(plan.steps[at])
    ids = [_space_id(each, [*ship.holds, *ship.tanks]) for each in _words(text, [*ship.holds, *ship.tanks])]
    if len(set(ids)) < len(ids):
        raise EntryError("", "A hold is named twice.")
    amounts = list(pours.values())
    if len(ids) != len(amounts):
        total_t = sum(each for each in amounts if not isinstance(each, str))
        amounts = ["all" if "all" in amounts else round(total_t / max(len(ids), 1), 1)] * len(ids)
    cargo = {} if ids else dict.fromkeys(("stowage_factor_m3_t", "grain", "density_t_m3"))
    return change_step(plan, at, **{way: dict(zip(ids, amounts, strict=True))}, **cargo)


def change_tonnes(plan: Plan, at: int, text: str) -> Plan:
    """The plan with other tonnes in a step: a figure for each of its spaces, joined by +."""
    way, pours = pours_of(plan.steps[at])
    if not pours:
        raise EntryError("", "First type the hold.")
    amounts = [
        "all" if way == "discharge" and each.strip().lower() == "all" else parse.amount(each)
        for each in text.split("+")
    ]
    if len(amounts) != len(pours):
        raise EntryError("", f"Give the tonnes for {' + '.join(pours)}.")
    return change_step(plan, at, **{way: dict(zip(pours, amounts, strict=True))})


def typed_levels(ship: Ship, text: str, old: Mapping[str, TankFill]) -> dict[str, TankFill]:
    """The tanks and percentages in a text like "DB3 TS3 0%; FP 40%". A pair's ids without their P and S stand for both.

    A tank that was in `old` keeps its liquid, and its exact level if the percentage is the same when rounded.
    """
    names: dict[str, list[str]] = {**pair_names(ship), **{key: [key] for key in ship.tanks}}
    fills: dict[str, TankFill] = {}
    for part in filter(str.strip, re.split(r";|(?<=%)", text)):
        found = re.fullmatch(r"[\s,]*(.*?)[\s,:]+(?:to\s+)?([\d.,]+|mt|f)\s*%?\s*", part, re.IGNORECASE)
        if not found or not found[1]:
            raise EntryError("", f'"{part.strip()[:30]}" needs tanks and then a percentage, like DB3P DB3S 0%; FP 40%.')
        percent = {"mt": 0.0, "f": 100.0}.get(found[2].lower()) if found[2].isalpha() else parse.number(found[2])
        for key in (key for word in _words(found[1], [*names]) for key in names[_space_id(word, [*names])]):
            if key in fills:
                raise EntryError("", f"{key} is named twice.")
            kept = old[key].model_dump(exclude={"sounding_m", "ullage_m", "volume_m3", "mass_t"}) if key in old else {}
            same = kept.get("percent") is not None and round(kept["percent"]) == percent
            fills[key] = validate(TankFill, kept if same else kept | {"percent": percent})
    return fills


def levels_text(ship: Ship, levels: Mapping[str, Sequence[str]]) -> str:
    """Tanks by their percentages, as `typed_levels` reads them."""
    pairs, parts = pair_names(ship), []
    for percent, ids in levels.items():
        short = {key: name for name, both in pairs.items() if set(both) <= set(ids) for key in both}
        names = list(dict.fromkeys(short.get(key, key) for key in ids))
        parts += (
            [f"{each} {percent}%" for each in names]
            if any(" " in each for each in names)
            else [f"{' '.join(names)} {percent}%"]
        )
    return "; ".join(parts)


def pair_names(ship: Ship) -> dict[str, list[str]]:
    """The ids of each pair such as DB3P and DB3S, by what they have in common."""
    stems = (key[:-1] for key in ship.tanks if key.endswith("P") and f"{key[:-1]}S" in ship.tanks)
    return {
        stem: [f"{stem}P", f"{stem}S"] for stem in stems if stem and stem == stem.strip() and stem not in ship.tanks
    }


def with_ports(plan: Plan, ports: Sequence[PortCall]) -> Plan:
    """The plan with these ports. It begins with her arrival at the first, which therefore has no days at sea."""
    if not ports:
        raise EntryError("", "A rotation needs one port at least.")
    return plan.model_copy(update={"ports": (ports[0].model_copy(update={"days": None}), *ports[1:])})


def change_port(plan: Plan, at: int, **values: object) -> Plan:
    """The plan with some fields of a port changed. Its parcels follow a new name, unless she calls there again."""
    old, new = plan.ports[at], validate(PortCall, dict(plan.ports[at]) | values)
    plan = plan.model_copy(update={"ports": (*plan.ports[:at], new, *plan.ports[at + 1 :])})
    if plan.condition is None or any(same_name(old.name, each.name) for each in plan.ports):
        return plan

    def renamed(parcels: Sequence[Parcel]) -> tuple[Parcel, ...]:
        keys = "load_port", "discharge_port"
        return tuple(
            each.model_copy(update={key: new.name for key in keys if same_name(getattr(each, key), old.name)})
            for each in parcels
        )

    start = plan.condition.model_copy(update={"parcels": renamed(plan.condition.parcels)})
    return plan.model_copy(update={"condition": start, "parcels": renamed(plan.parcels)})


def move_port(plan: Plan, at: int, way: int) -> Plan:
    ports = list(plan.ports)
    if not 0 <= at + way < len(ports):
        raise EntryError("", f"This is the {'first' if way < 0 else 'last'} port already.")
    ports[at], ports[at + way] = ports[at + way], ports[at]
    return with_ports(plan, ports)


def _does_work(step: Step) -> bool:
    return bool(step.model_dump(exclude={"name", *SETTINGS}, exclude_defaults=True))


def _words(text: str, known: Sequence[str]) -> list[str]:
    """The ids in a list that was typed. One that is alone may have spaces in it."""
    return [text.strip()] if any(same_name(text, each) for each in known) else re.findall(r"[^\s,+]+", text)


def _space_id(text: str, known: Sequence[str]) -> str:
    if text in known:
        return text
    if len(alike := [each for each in known if same_name(each, text)]) != 1:
        raise EntryError("", f'She has no "{text[:30]}". {suggest(text, known)}')
    return alike[0]
