"""Confirming or correcting what an import guessed."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from loadmaster.booklet.importing.make_tables.contents import is_unknown
from loadmaster.files.locations import require_own_ship
from loadmaster.files.ship.ship_edits import Entries, edited_ship_file
from loadmaster.files.ship.ship_file import ShipFile, TankEntry, read_ship_file
from loadmaster.formats.text_files import write_atomically
from loadmaster.model.errors import LoadmasterError, some, suggest


def unconfirmed_names(ship: ShipFile) -> list[str]:
    """The id of each tank, and then the name of each table, that has something unconfirmed."""
    return [*(tank.id for tank in ship.tanks if tank.unconfirmed), *ship.unconfirmed]


def unknown_words(ship: ShipFile) -> str:
    """A sentence that names the tanks whose contents must be given, if there are any."""
    ids = [tank.id for tank in ship.tanks if is_unknown(tank)]
    return f"Nothing says what is in {some(ids)}, so the contents must be given." if ids else ""


def confirm(folder: Path, names: Collection[str], values: Mapping[str, Any]) -> None:
    """Marks these tanks and tables as confirmed in ship.toml. `values` are keys to set on each of the tanks.

    With `values`, only those keys are confirmed. Where there is not even a guess at the contents, they must be given.
    """
    require_own_ship(folder)
    ship = read_ship_file(folder)
    tanks = {tank.id: tank for tank in ship.tanks}
    known = [*tanks, *(() if values else ship.unconfirmed)]
    for name in names:
        if name not in known:
            raise LoadmasterError(f'She has no tank or unconfirmed table "{name}". {suggest(name, known)}')

    def left(tank: TankEntry) -> list[str]:
        return [key for key in tank.unconfirmed if key not in values and (values or is_unknown(tank))]

    entries: Entries = {name: {**values, "unconfirmed": left(tanks[name])} for name in names if name in tanks}
    tables: dict[str, list[str]] = {name: [] for name in names if name in ship.unconfirmed and not values}
    write_atomically(folder / "ship.toml", edited_ship_file(folder, "tanks", entries, tables)[0])
