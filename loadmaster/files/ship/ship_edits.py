"""Changes to ship.toml that keep its comments and its order."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit

from loadmaster.files.locations import require_own_ship
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.text_files import read_text, write_atomically
from loadmaster.model.errors import naming, some
from loadmaster.model.validation import validate

Entries = dict[str, dict[str, Any]]
"""Keys of tanks or holds in ship.toml, by their ids."""


class ShipChange(NamedTuple):
    """Keys to set in ship.toml: in its tables, such as `methods`, and on its tanks."""

    tables: Mapping[str, Mapping[str, Any]]
    tanks: Entries = {}  # noqa: RUF012

    @property
    def words(self) -> str:
        """What it sets, as it would be typed."""
        parts = [f"{_typed(keys)} under [{table}]" for table, keys in self.tables.items()]
        parts += [f"{_typed(next(iter(self.tanks.values())))} on {some(list(self.tanks), 8)}"] if self.tanks else []
        return f"{' and '.join(parts)} in ship.toml"

    def applied_to(self, ship: ShipFile) -> ShipFile:
        update: dict[str, Any] = {
            name: getattr(ship, name).model_copy(update=keys) for name, keys in self.tables.items()
        }
        update["tanks"] = tuple(tank.model_copy(update=self.tanks.get(tank.id, {})) for tank in ship.tanks)
        return ship.model_copy(update=update)

    def write(self, folder: Path) -> None:
        require_own_ship(folder)
        write_atomically(folder / "ship.toml", edited_ship_file(folder, "tanks", self.tanks, {}, tables=self.tables)[0])


def _typed(keys: Mapping[str, Any]) -> str:
    return ", ".join(f"{key} = {json.dumps(value)}" for key, value in keys.items())


def edited_ship_file(
    folder: Path,
    key: str,
    entries: Entries,
    unconfirmed: Mapping[str, Sequence[str]],
    more_rules: Sequence[str] = (),
    tables: Mapping[str, Mapping[str, Any]] | None = None,
) -> tuple[bytes, ShipFile]:
    """The new bytes of ship.toml and what they mean, with these tanks or holds changed or added by id.

    `unconfirmed` replaces the sentences for the tables that it names. A false flag or an empty list is removed.
    Nothing is written.
    """
    document: Any = tomlkit.parse(read_text(folder / "ship.toml"))
    for rule in more_rules:
        document["rules"].append(rule)
    for name, values in (tables or {}).items():
        _update(document.setdefault(name, tomlkit.table()), values)
    if entries and not document.get(key):
        document.pop(key, None)
        document[key] = tomlkit.aot()
    listed = {space["id"]: space for space in document.get(key, [])}
    for space_id, entry in entries.items():
        if space_id not in listed:
            inline = isinstance(document[key], tomlkit.items.Array)
            document[key].append(tomlkit.inline_table() if inline else tomlkit.table())
        _update(listed.get(space_id) or document[key][-1], {"id": space_id, **entry})
    if unconfirmed:
        _update(document.setdefault("unconfirmed", tomlkit.table()), unconfirmed)
        if not document["unconfirmed"]:
            del document["unconfirmed"]
    with naming("ship.toml, after this change"):
        ship = validate(ShipFile, {name: value for name, value in document.unwrap().items() if name != "format"})
    return tomlkit.dumps(document).encode("utf-8"), ship


def _update(table: Any, values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        if value is False or value == []:
            table.pop(name, None)
        else:
            table[name] = value
