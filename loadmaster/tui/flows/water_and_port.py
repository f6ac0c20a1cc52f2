"""The forms for the water density, the load line zone, the port, the weather and timber on deck."""

from typing import get_args

from loadmaster.model.condition import Condition
from loadmaster.model.fields import Record
from loadmaster.model.port_and_weather import Port, Timber, Weather
from loadmaster.model.ship import Ship
from loadmaster.model.structure import Service
from loadmaster.model.unknown import known
from loadmaster.model.validation import validate
from loadmaster.report import words
from loadmaster.tui.dialogs.basic import Choose
from loadmaster.tui.dialogs.form import Field, Form, field_number
from loadmaster.tui.dialogs.record_form import record_form
from loadmaster.tui.interface import ConsoleScreen

PARTS: dict[str, tuple[type[Record], str]] = {
    "port": (Port, "Port: draft, air draft and clearance"),
    "weather": (Weather, "Weather: wind, waves and ice"),
    "timber": (Timber, "Timber on deck"),
}


def zones_for(ship: Ship, condition: Condition) -> dict[str, str]:
    line = known(ship.load_line)
    return {
        zone: name
        for zone, name in words.ZONE_WORDS.items()
        if not zone.startswith("timber") or (line and line.timber_summer_m) or zone == condition.load_line
    }


def water_fields(ship: Ship, condition: Condition) -> list[Field]:
    services = {service: f"{service.capitalize()} limits" for service in get_args(Service)}
    return [
        Field("water_density_t_m3", "Water density", f"{condition.water_density_t_m3:g}", "t/m³; sea water is 1.025"),
        Field("load_line", "Load line", condition.load_line, choices=zones_for(ship, condition)),
        Field("service", "Service", condition.service, choices=services),
    ]


async def water(screen: ConsoleScreen) -> None:
    condition = screen.session.condition

    def submit(texts: dict[str, str]) -> None:
        values = {**texts, "water_density_t_m3": field_number(texts, "water_density_t_m3")}
        validate(Condition, values)
        changed = condition.model_copy(update=values)
        screen.show(screen.session.apply(changed, words.setting(changed)))

    await screen.dialog(Form("Water, zone and service", water_fields(screen.session.ship, condition), submit))


async def port_and_weather(screen: ConsoleScreen) -> None:
    at = await screen.dialog(Choose("What do you want to set?", "", [title for _, title in PARTS.values()]))
    if at is None:
        return
    (key, (model, title)), condition = list(PARTS.items())[at], screen.session.condition

    def submit(values: dict[str, object]) -> None:
        record = validate(model, values)
        changed = condition.model_copy(update={key: None if record == model() else record})
        screen.show(screen.session.apply(changed, key.capitalize()))

    note = (
        "First mark the weights as timber: press d on the Cargo page."
        if model is Timber
        else "A blank field is not checked."
    )
    await screen.dialog(record_form(title, getattr(condition, key) or model(), submit, note))
