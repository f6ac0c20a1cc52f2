"""The forms and files of the Bays page."""

import re
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from loadmaster.editing import container_edits
from loadmaster.files.locations import file_stem
from loadmaster.files.store.settings import load_settings, remember
from loadmaster.model import parse
from loadmaster.model.containers.container import Container, ContainerVoyage, cell_from
from loadmaster.report.words import VERDICT_WORDS
from loadmaster.tui.dialogs.form import Field, Form, field_named, optional_number
from loadmaster.tui.flows.printing import ask_for_file
from loadmaster.tui.interface import ConsoleScreen

_STATES = {"verified": "Full, with a verified mass", "full": "Full, not verified", "empty": "Empty"}


def box_form(
    cell: str, box: Container | None, like: Container | None, submit: Callable[[dict[str, object]], None]
) -> Form:
    """The form for a box. A new one is offered the size and the ports of `like`, but never its mass."""
    own = dict(box) if box else {key: getattr(like, key, None) for key in ("size_type", "load_port", "discharge_port")}

    def field(key: str, label: str, hint: str = "") -> Field:
        value = own.get(key)
        return Field(key, label, "" if value is None else value if isinstance(value, str) else f"{value:.10g}", hint)

    state = "empty" if own.get("empty") else "verified" if own.get("verified") else "full"
    fields = [
        field("mass_t", "Mass", "t, with the box itself"),
        field("size_type", "Size", "such as 22G1, 45R1, 20GP or 40HC"),
        field("discharge_port", "Discharge port"),
        Field("state", "It is", state, choices=_STATES),
        field("number", "Number"),
        field("load_port", "Load port"),
        field("temperature_c", "Reefer", "°C, if it is running"),
        field("dangerous", "Dangerous goods", "like 3 UN1263; 8 UN1789"),
        field("over_height_m", "Over-height", "m"),
        Field("cell", "Cell", cell, "bay, row and tier"),
    ]

    def read(texts: dict[str, str]) -> None:
        values: dict[str, object] = {
            key: texts[key].strip() or None for key in ("discharge_port", "load_port", "dangerous")
        }
        with field_named("mass_t"):
            values["mass_t"] = parse.for_key("mass_t", texts["mass_t"])
        values |= {key: optional_number(texts, key) for key in ("temperature_c", "over_height_m")}
        values |= {
            "size_type": texts["size_type"].strip().upper(),
            "number": texts["number"].replace(" ", "").upper() or None,
        }
        values |= (
            {key: texts["state"] == key or None for key in ("empty", "verified")}
            if not box or texts["state"] != state
            else {}
        )
        submit(values | {"cell": cell_from(texts["cell"].strip()) or texts["cell"]})

    return Form(f"The box in {cell}" if box else "Add a box", fields, read)


async def voyage(screen: ConsoleScreen) -> None:
    condition = screen.session.condition
    old = condition.voyage or ContainerVoyage()
    fields = [
        Field("ports", "Next ports", ", ".join(container_edits.next_ports(condition))),
        Field("departure_port", "She sails from", old.departure_port or ""),
        Field("number", "Voyage number", old.number or ""),
    ]

    def submit(texts: dict[str, str]) -> None:
        ports = [name for each in re.split("[,;，]", texts.pop("ports")) if (name := each.strip())]
        values = {key: text.strip() or None for key, text in texts.items()}
        screen.show(screen.session.apply(container_edits.change_voyage(condition, ports=ports, **values), "The ports"))

    await screen.dialog(Form("Voyage", fields, submit, "Put the ports in order. Overstowed boxes are then named."))


async def export(screen: ConsoleScreen) -> None:
    from loadmaster.files.baplie.write import require_baplie_path, write_baplie  # it would slow every start

    result, ship = await screen.whole_result(), screen.session.ship
    name = f"{file_stem(ship.name)}-{file_stem(result.figures.condition.name)}.edi"
    note = f"{result.containers.count} boxes, as BAPLIE 2.2. This condition is {VERDICT_WORDS[result.verdict]}."
    folder = Path(load_settings().copies_folder or Path.home())
    if path := await ask_for_file(screen, "Write the plan for the terminal", folder / name, note, require_baplie_path):
        write_baplie(path, ship, result.figures.condition, datetime.now())
        remember(copies_folder=str(path.parent))
        screen.show(f"Wrote {path}")
