"""Confirming or correcting, in the console, what an import guessed."""

from pathlib import Path

from loadmaster.booklet.confirming import confirm, unconfirmed_names, unknown_words
from loadmaster.files.ship.ship_file import TankEntry, read_ship_file
from loadmaster.model.spaces import CONTENTS_NAMES
from loadmaster.tui.dialogs.basic import Choose, ask
from loadmaster.tui.dialogs.form import Field, Form, field_ids, field_number
from loadmaster.tui.interface import ConsoleScreen


async def confirm_guesses(screen: ConsoleScreen, folder: Path) -> str | None:
    """Lists the guesses until none is left, or the officer goes back. Returns a message if any was confirmed."""
    at, said = 0, None
    while names := unconfirmed_names(ship := read_ship_file(folder)):
        tanks = [tank for tank in ship.tanks if tank.unconfirmed]
        labels = [*map(_label, tanks), *(f"{table}: {' '.join(texts)}" for table, texts in ship.unconfirmed.items())]
        note = f"Compare each with the booklet. Enter corrects or confirms one. {unknown_words(ship)}".strip()
        chosen = await screen.dialog(
            Choose("Unconfirmed", note, [*labels, "All of these are right"], min(at, len(labels) - 1))
        )
        if chosen is None:
            break
        if (at := chosen) < len(tanks):
            done = await _tank(screen, folder, tanks[at], [tank.id for tank in ship.tanks])
        else:
            text = labels[at] if at < len(labels) else f"You have compared all {len(labels)} with the booklet."
            if done := await ask(screen, "Is that right?", text, "Go back", "Confirm") == "Confirm":
                confirm(folder, names[at : at + 1] or names, {})
        said = "Confirmed." if done else said
    return said


def _label(tank: TankEntry) -> str:
    contents, density = (" ?" * (key in tank.unconfirmed) for key in ("contents", "density_t_m3"))
    name = tank.id + f" {tank.name}" * (tank.name != tank.id)
    return f"{name[:36]:36}  {CONTENTS_NAMES[tank.contents]}{contents}, {tank.density_t_m3:g}{density} t/m³"


async def _tank(screen: ConsoleScreen, folder: Path, tank: TankEntry, ids: list[str]) -> bool:
    def submit(texts: dict[str, str]) -> None:
        values = {"contents": texts["contents"], "density_t_m3": field_number(texts, "density_t_m3")}
        confirm(folder, [tank.id, *field_ids(texts["others"], ids)], values)

    fields = [
        Field("contents", "Contents", tank.contents, choices={str(key): name for key, name in CONTENTS_NAMES.items()}),
        Field("density_t_m3", "Density", f"{tank.density_t_m3:g}", "t/m³"),
        Field("others", "The same for", hint="other tanks' ids"),
    ]
    return bool(await screen.dialog(Form(f"{tank.id}: {tank.name}", fields, submit, verb="Confirm")))
