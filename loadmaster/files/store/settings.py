"""What the console remembers between starts. Nothing depends on it, so a file that cannot be used is ignored."""

import contextlib
from typing import Literal

from loadmaster.files.user_folder import data_folder, locked
from loadmaster.formats.text_files import write_atomically
from loadmaster.formats.toml_file import read_toml, toml_text
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.fields import Record


class Settings(Record):
    theme: Literal["day", "night"] = "day"
    drawing: Literal["auto", "full", "plain", "ascii"] = "auto"
    reports_folder: str | None = None
    copies_folder: str | None = None
    backup_folder: str | None = None
    last_ship: str | None = None
    last_condition: str | None = None
    trainee: str | None = None


def load_settings() -> Settings:
    try:
        return read_toml(data_folder() / "settings.toml", Settings)
    except LoadmasterError:
        return Settings()


def remember(**values: str | None) -> None:
    """Saves these settings and keeps the others. A failure to save is ignored."""
    old = load_settings()
    if old.model_copy(update=values) != old:
        with contextlib.suppress(LoadmasterError), locked():
            new = load_settings().model_copy(update=values)
            write_atomically(data_folder() / "settings.toml", toml_text(new).encode("utf-8", "replace"))
