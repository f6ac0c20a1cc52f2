"""Changes to ship.toml that keep its comments and its order."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tomlkit

from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.text_files import read_text
from loadmaster.model.errors import naming
from loadmaster.model.validation import validate

Entries = dict[str, dict[str, Any]]
"""Keys of tanks or holds in ship.toml, by their ids."""


def edited_ship_file(
    folder: Path,
    key: str,
    entries: Entries,
    unconfirmed: Mapping[str, Sequence[str]],
    more_rules: Sequence[str] = (),
) -> tuple[bytes, ShipFile]:
    """The new bytes of ship.toml and what they mean, with these tanks or holds changed or added by id.

    `unconfirmed` replaces the sentences for the tables that it names. A false flag or an empty list is removed.
    Nothing is written.
    """
    document: Any = tomlkit.parse(read_text(folder / "ship.toml"))
    for rule in more_rules:
        document["rules"].append(rule)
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
