"""Condition files."""

from datetime import datetime
from os import PathLike
from pathlib import Path

from loadmaster.files.locations import saved_folder, unused_path
from loadmaster.formats.text_files import read_bytes, write_atomically
from loadmaster.formats.toml_file import read_toml, toml_text
from loadmaster.model.condition import Condition
from loadmaster.model.errors import naming


def load_condition(file: str | PathLike[str]) -> Condition:
    """Reads a condition. One without a name takes the file's."""
    path = Path(file)
    return read_toml(path, Condition, name=path.stem[:200])


def save_condition(condition: Condition, file: str | PathLike[str]) -> None:
    """Writes a condition atomically: a failed save leaves the old file whole."""
    with naming(file):
        text = toml_text(condition)
    write_atomically(Path(file), text.encode("utf-8"))


def keep_a_copy(path: Path, ship_folder: Path) -> Path:
    """Copies a condition that is about to be replaced or deleted to the `deleted` folder, and returns the copy."""
    copy = unused_path(saved_folder(ship_folder) / "deleted" / f"{path.stem}-{datetime.now():%Y-%m-%d-%H%M%S}.toml")
    write_atomically(copy, read_bytes(path))
    return copy
