"""The forms that start a port rotation, and that add and change its ports and parcels."""

import re
from collections.abc import Callable, Mapping

from loadmaster.editing import container_edits, parcel_edits
from loadmaster.engine.loading.weights import weigh
from loadmaster.evaluation import evaluate_intact
from loadmaster.model import parse
from loadmaster.model.cargo import Parcel
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError
from loadmaster.model.fields import SEA_WATER_T_M3
from loadmaster.model.plan import MAX_PORTS, Plan, PortCall
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import CONSUMABLES, CONTENTS_NAMES, Attitude, Contents
from loadmaster.model.validation import validate
from loadmaster.planning.voyage import plan_edits, rotation
from loadmaster.planning.voyage.step_from_difference import tank_changes
from loadmaster.report.voyage.step_words import percent_levels
from loadmaster.tui.dialogs.basic import Choose
from loadmaster.tui.dialogs.form import Field, Form, field_named, field_number, optional_number
from loadmaster.tui.dialogs.parcel_form import parcel_form
from loadmaster.tui.flows.water_and_port import zones_for
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.pages.plan.listing import Save

_AS_BEFORE = "as-before"
_IN_PORT: tuple[Contents, ...] = "fuel", "diesel", "fresh-water"


def new_rotation(ship: Ship, condition: Condition, submit: Callable[[Plan], None]) -> Form:
    """The form for a rotation from this condition. Its ports are offered from those of its cargo."""
    sails_from = condition.voyage.departure_port if condition.voyage and condition.containers else None
    box_ports = filter(None, [sails_from, *container_edits.next_ports(condition)])
    fields = [
        Field("ports", "Ports", ", ".join(dict.fromkeys([*parcel_edits.ports_of(condition.parcels), *box_ports]))),
        Field("days", "Days at sea", hint="for each passage, like 3 2.5 4"),
        *_burn_fields(ship, "sea", CONSUMABLES, None),
        Field("pump", "Tanks on departure", hint="from the first port, like FOP FOS 90%"),
    ]

    def read(texts: dict[str, str]) -> None:
        names = [name for each in re.split(r"[,;，]", texts["ports"]) if (name := each.strip()[:200])]
        if not 0 < len(names) <= MAX_PORTS:
            raise EntryError("ports", f"Give from 1 to {MAX_PORTS} ports in order, with commas between them.")
        with field_named("days"):
            days = [parse.number(each.rstrip(",")) for each in texts["days"].replace(";", " ").split()]
            if days and len(days) != len(names) - 1:
                raise EntryError(
                    "", f"{len(names)} ports have {len(names) - 1} passages. Put a space between their days."
                )
        plan = rotation.from_condition(condition, names)
        for at, each in enumerate(days, 1):
            plan = plan_edits.change_port(plan, at, days=each)
        with field_named("pump"):
            pump = plan_edits.typed_levels(ship, texts["pump"], {})
        plan = plan_edits.change_port(plan, 0, burn=_burn(texts, "sea"), pump=pump)
        submit(plan.model_copy(update={"name": " – ".join(names)[:200], "ship": ship.name}))

    note = "It starts as she arrives at the first port. Each parcel comes on board at its load port."
    return Form("Port rotation", fields, read, note)


async def edit_port(ship: Ship, plan: Plan, at: int, screen: ConsoleScreen, save: Save) -> None:
    await screen.dialog(
        _port_form(ship, plan, plan.ports[at], at, lambda values: save(plan_edits.change_port(plan, at, **values)))
    )


async def add(ship: Ship, plan: Plan, at: int, stage: Condition, screen: ConsoleScreen, save: Save) -> None:
    name = plan.ports[at].name
    labels = [
        f"A parcel that is loaded at {name}",
        f"A port after {name}",
        f"Leave {name} with the tanks of the open condition",
    ]
    chosen = await screen.dialog(Choose("Add to the rotation", "", labels))
    if chosen == 0:
        await add_parcel(ship, plan, stage, name, screen, save)
    elif chosen == 1:

        def submit(values: dict[str, object]) -> None:
            save(
                plan_edits.with_ports(plan, (*plan.ports[: at + 1], validate(PortCall, values), *plan.ports[at + 1 :]))
            )

        await screen.dialog(_port_form(ship, plan, None, at + 1, submit))
    elif chosen == 2:
        if not (pump := tank_changes(evaluate_intact(ship, stage), screen.session.result)):
            raise EntryError("", "The tanks are the same. Open the departure with Enter, and change them on F3.")
        save(plan_edits.change_port(plan, at, pump=plan.ports[at].pump | pump))


async def add_parcel(
    ship: Ship, plan: Plan, stage: Condition, port: str | None, screen: ConsoleScreen, save: Save
) -> None:
    def submit(values: dict[str, object]) -> None:
        parcel = parcel_edits.new_parcel(ship, _all_parcels(plan), **values)
        save(plan.model_copy(update={"parcels": (*plan.parcels, parcel)}))

    await screen.dialog(parcel_form(ship, weigh(ship, stage, Attitude()), None, submit, ports=(port, None)))


async def edit_parcel(ship: Ship, plan: Plan, index: int, screen: ConsoleScreen, save: Save) -> None:
    parcels = _all_parcels(plan)

    def submit(values: dict[str, object]) -> None:
        save(with_parcel(plan, index, parcel_edits.changed_parcel(ship, parcels, index, **values)))

    await screen.dialog(parcel_form(ship, None, parcels[index], submit))


def with_parcel(plan: Plan, index: int, parcel: Parcel | None) -> Plan:
    """The plan with one parcel replaced or removed. Those that are on board at the start are counted first."""
    start, parcels = plan.condition or Condition(), list[Parcel | None](_all_parcels(plan))
    parcels[index], count = parcel, len(start.parcels)
    aboard, later = (tuple(filter(None, each)) for each in (parcels[:count], parcels[count:]))
    return plan.model_copy(update={"condition": start.model_copy(update={"parcels": aboard}), "parcels": later})


def _all_parcels(plan: Plan) -> tuple[Parcel, ...]:
    return *(plan.condition.parcels if plan.condition else ()), *plan.parcels


def _port_form(
    ship: Ship, plan: Plan, old: PortCall | None, at: int, submit: Callable[[dict[str, object]], None]
) -> Form:
    call, start = old or PortCall(name="New"), plan.condition or Condition()
    levels = plan_edits.levels_text(ship, percent_levels(ship, start, call.pump))
    usual_t_m3 = SEA_WATER_T_M3 if at else start.water_density_t_m3
    fields = [
        Field("name", "Port", old.name if old else ""),
        Field("water_density_t_m3", "Water density", f"{call.water_density_t_m3 or usual_t_m3:g}", "t/m³"),
        Field("max_draft_m", "Maximum draft", _text(call.max_draft_m), "m, extreme; blank for no limit"),
        Field(
            "load_line",
            "Load line",
            call.load_line or _AS_BEFORE,
            choices={_AS_BEFORE: "As before"} | zones_for(ship, start),
        ),
        *[Field("days", "Days at sea", _text(call.days), "from the port before")] * bool(at),
        *_burn_fields(ship, "sea", CONSUMABLES, call.burn),
        Field("days_in_port", "Days in port", _text(call.days_in_port)),
        *_burn_fields(ship, "port", _IN_PORT, call.burn_in_port),
        Field("pump", "Tanks on departure", levels),
    ]

    def read(texts: dict[str, str]) -> None:
        values: dict[str, object] = {
            key: optional_number(texts, key) for key in ("max_draft_m", "days", "days_in_port")
        }
        values |= {"name": texts["name"].strip(), "water_density_t_m3": field_number(texts, "water_density_t_m3")}
        values["load_line"] = None if texts["load_line"] == _AS_BEFORE else texts["load_line"]
        values |= {"burn": _burn(texts, "sea", call.burn), "burn_in_port": _burn(texts, "port", call.burn_in_port)}
        with field_named("pump"):
            values["pump"] = (
                call.pump if texts["pump"] == levels else plan_edits.typed_levels(ship, texts["pump"], call.pump)
            )
        submit(values)

    note = "A blank consumption is that of the port before. Give tanks like DB2P DB2S 100%."
    return Form(old.name if old else "A new port", fields, read, note)


def _burn_fields(ship: Ship, where: str, kinds: tuple[Contents, ...], burn: Mapping[str, float] | None) -> list[Field]:
    hers = {tank.contents for tank in ship.tanks.values()}
    words = "at sea" if where == "sea" else "in port"
    return [
        Field(f"{where}-{kind}", CONTENTS_NAMES[kind], _text((burn or {}).get(kind)), f"t a day {words}")
        for kind in kinds
        if kind in hers
    ]


def _burn(texts: Mapping[str, str], where: str, old: Mapping[str, float] | None = None) -> dict[str, float] | None:
    """The consumption that was typed, with any of `old` that the form does not show."""
    typed = {key.partition("-")[2]: optional_number(texts, key) for key in texts if key.startswith(f"{where}-")}
    return {kind: rate for kind, rate in {**(old or {}), **typed}.items() if rate is not None} or None


def _text(value: float | None) -> str:
    return "" if value is None else f"{value:g}"
