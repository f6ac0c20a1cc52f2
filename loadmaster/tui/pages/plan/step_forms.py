"""The forms that add and change the steps of a plan."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from loadmaster.editing import tank_edits
from loadmaster.editing.parcel_edits import new_parcel
from loadmaster.evaluation import evaluate_intact
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError
from loadmaster.model.plan import Plan, Step, Terminal
from loadmaster.model.result import IntactResult
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import CONSUMABLES, CONTENTS_NAMES
from loadmaster.model.validation import validate
from loadmaster.planning.voyage.plan_edits import with_steps
from loadmaster.planning.voyage.step_from_difference import step_from_difference
from loadmaster.tui.dialogs.basic import Choose
from loadmaster.tui.dialogs.form import Field, Form, field_number, optional_number
from loadmaster.tui.dialogs.parcel_form import parcel_form
from loadmaster.tui.dialogs.record_form import figures_form, record_form
from loadmaster.tui.flows.water_and_port import water_fields
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.pages.plan.listing import Save

MAX_CHOICES = 500

Keys = dict[str, Any]
StepForm = tuple[list[Field], Callable[[Mapping[str, str]], Keys]]
"""The fields for a kind of step, and how their texts become its keys."""


async def particulars(plan: Plan, screen: ConsoleScreen, save: Save) -> None:
    labels = [
        "The plan's name and stowage factor",
        "The heading for the terminal",
        "Start from the open condition",
    ]
    at = await screen.dialog(Choose("Change the plan", "", labels))
    if at == 0:
        await screen.dialog(record_form(labels[0], plan, lambda values: save(plan.model_copy(update=values))))
    elif at == 1:

        def submit(values: dict[str, object]) -> None:
            save(plan.model_copy(update={"terminal": validate(Terminal, values)}))

        await screen.dialog(record_form(labels[1], plan.terminal or Terminal, submit))
    elif at == 2:
        save(plan.model_copy(update={"condition": screen.session.condition}))


async def edit(plan: Plan, at: int, screen: ConsoleScreen, save: Save) -> None:
    note = "Its hold, tonnes and tanks can also be typed on its line."
    form = figures_form(f"Step {at + 1}", plan.steps[at], lambda step: save(with_steps(plan, at, at + 1, step)), note)
    await screen.dialog(form)


async def add(ship: Ship, plan: Plan, at: int, stage: Condition, screen: ConsoleScreen, save: Save) -> None:
    before = evaluate_intact(ship, stage)
    kinds: dict[str, Callable[[IntactResult], StepForm]] = {
        "Load, with or without pumping ballast": partial(_cargo, "load", plan),
        "Discharge, with or without pumping ballast": partial(_cargo, "discharge", plan),
        "Pump a tank to a level": _pump,
        "Exchange ballast": _exchange,
        "Use fuel and water for some days": _burn,
        "Change the water, the zone or the service": _water,
        "Discharge a parcel or a weight": _remove,
    }
    labels = [*kinds, "Load a parcel", "The change from this stage to the open condition"]
    chosen = await screen.dialog(Choose(f"A new step {at + 1}", "", labels))
    if chosen == len(kinds):

        def load(values: dict[str, object]) -> None:
            save(with_steps(plan, at, at, Step(parcels=(new_parcel(ship, stage.parcels, **values),))))

        await screen.dialog(parcel_form(ship, before.figures.loading, None, load))
    elif chosen == len(kinds) + 1:
        save(with_steps(plan, at, at, step_from_difference(before, screen.session.result)))
    elif chosen is not None:
        fields, keys = kinds[labels[chosen]](before)
        form = Form(labels[chosen], fields, lambda texts: save(with_steps(plan, at, at, validate(Step, keys(texts)))))
        await screen.dialog(form)


def _cargo(way: str, plan: Plan, before: IntactResult) -> StepForm:
    loading = before.figures.loading
    spaces = {state.space.id: f"{state.space.name}: {state.item.mass_t:.0f} t" for state in loading.holds}
    spaces |= {
        s.space.id: f"{s.space.name}: {s.item.mass_t:.0f} t" for s in loading.tanks if s.space.contents != "ballast"
    }
    if not spaces:
        raise EntryError("", "She has no hold or tank for cargo.")
    groups = _groups(before, ballast_only=True)
    fields = [
        Field("space", "Space", choices=spaces),
        Field("mass_t", "Tonnes", hint="blank for all" * (way == "discharge")),
        Field("tanks", "Also pump", choices={"none": "No ballast"} | _choices(groups)),
        Field("percent", "To", "0" if way == "load" else "100", "% full"),
    ]
    if way == "load" and loading.holds:
        last = next(reversed(before.figures.condition.holds.values()), None)
        factor, grain = (
            plan.stowage_factor_m3_t or (last and last.stowage_factor_m3_t),
            plan.grain or (last and last.grain),
        )
        fields.append(
            Field("stowage_factor_m3_t", "Stowage factor", f"{factor:g}" if factor else "", "m³/t, for a hold")
        )
        fields.append(Field("grain", "Grain", "yes" if grain else "no", choices={"no": "No", "yes": "Yes"}))

    def keys(texts: Mapping[str, str]) -> Keys:
        mass_t = field_number(texts, "mass_t") if way == "load" else optional_number(texts, "mass_t")
        found: Keys = {way: {texts["space"]: "all" if mass_t is None else mass_t}}
        found["stowage_factor_m3_t"] = optional_number(texts, "stowage_factor_m3_t")
        found["grain"] = texts["grain"] == "yes" if "grain" in texts else None
        return found | ({} if texts["tanks"] == "none" else _pumped(groups, texts))

    return fields, keys


def _pump(before: IntactResult) -> StepForm:
    groups = _groups(before)
    return [Field("tanks", "Tank", choices=_choices(groups)), Field("percent", "To", hint="% full")], partial(
        _pumped, groups
    )


def _exchange(before: IntactResult) -> StepForm:
    aboard = {state.space.id for state in before.figures.loading.tanks if state.item.mass_t}
    groups = [group for group in _groups(before, ballast_only=True) if aboard.issuperset(group[1])]
    if not groups:
        raise EntryError("", "She has no ballast at this stage.")
    return [Field("tanks", "Tanks", choices=_choices(groups))], lambda texts: {
        "exchange": groups[int(texts["tanks"])][1]
    }


def _remove(before: IntactResult) -> StepForm:
    condition = before.figures.condition
    ports = dict.fromkeys(each.discharge_port for each in condition.parcels if each.discharge_port)
    ports |= dict.fromkeys(box.discharge_port for box in condition.containers if box.discharge_port)
    options: dict[str, Keys] = {f"All for {port}": {"discharge_port": port} for port in ports}
    names = [*(each.label for each in condition.parcels), *(each.name for each in condition.weights[:MAX_CHOICES])]
    options |= {name: {"remove": [name]} for name in names}
    if not options:
        raise EntryError("", "She has no parcel and no weight at this stage.")
    return [Field("what", "Discharge", choices={each: each for each in options})], lambda texts: options[texts["what"]]


def _burn(before: IntactResult) -> StepForm:
    aboard_t = {
        kind: sum(s.item.mass_t for s in before.figures.loading.tanks if s.space.contents == kind)
        for kind in CONSUMABLES
    }
    rates = [
        Field(kind, CONTENTS_NAMES[kind], hint=f"t a day; {t:.0f} t on board") for kind, t in aboard_t.items() if t
    ]

    def keys(texts: Mapping[str, str]) -> Keys:
        burn = {field.key: rate for field in rates if (rate := optional_number(texts, field.key))}
        return {"days": field_number(texts, "days"), "burn": burn}

    return [Field("days", "Days"), *rates], keys


def _water(before: IntactResult) -> StepForm:
    condition = before.figures.condition

    def keys(texts: Mapping[str, str]) -> Keys:
        values = {**texts, "water_density_t_m3": field_number(texts, "water_density_t_m3")}
        return {key: value for key, value in values.items() if value != getattr(condition, key)}

    return water_fields(before.figures.ship, condition), keys


def _groups(before: IntactResult, ballast_only: bool = False) -> list[tuple[str, list[str]]]:
    """Each pair, and then each tank alone, with what it holds."""
    states = [state for state in before.figures.loading.tanks if state.space.contents == "ballast" or not ballast_only]
    if not states and not ballast_only:
        raise EntryError("", "She has no tank tables.")
    pairs = dict.fromkeys(tuple(sorted(tank_edits.pair(before.figures.ship, state.space))) for state in states)
    percents = {state.space.id: f"{state.percent:.0f} %" for state in states}
    groups = [
        (f"{' and '.join(ids)}: {', '.join(percents[each] for each in ids)}", [*ids]) for ids in pairs if len(ids) > 1
    ]
    return groups + [(f"{state.space.name}: {percents[state.space.id]}", [state.space.id]) for state in states]


def _choices(groups: list[tuple[str, list[str]]]) -> dict[str, str]:
    return {str(at): label for at, (label, _) in enumerate(groups)}


def _pumped(groups: list[tuple[str, list[str]]], texts: Mapping[str, str]) -> Keys:
    return {"pump": {each: {"percent": field_number(texts, "percent")} for each in groups[int(texts["tanks"])][1]}}
