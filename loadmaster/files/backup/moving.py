"""Changing the user's folder: to this login's own, to one beside the program, or to one that logins share."""

import tempfile
from pathlib import Path
from typing import Literal

from loadmaster.files import user_folder
from loadmaster.files.backup.backup import files_under
from loadmaster.files.backup.restore import COPYING, copy_folder
from loadmaster.formats.text_files import cause
from loadmaster.model.errors import LoadmasterError

Place = Literal["own", "portable"] | Path

_SIGNS_OF_WORK = "settings.toml", "ships", "conditions", "plans", "progress", "recipes", "logs"


def move_to(place: Place) -> str:
    """Makes this the user's folder from now on, and says what was done. The old folder is left as it is.

    The work is copied only to a folder that has none, so that two people's ships of one name are never mixed.
    """
    if user_folder.is_set_by_environment():
        raise LoadmasterError("LOADMASTER_HOME is set, and decides the folder. Remove that variable first.")
    target, setting = _target(place)
    old = user_folder.reachable_folder()
    old = old and old.resolve()
    if old and old != target and (target.is_relative_to(old) or old.is_relative_to(target)):
        raise LoadmasterError(f"{target}: it and your present folder, {old}, lie one inside the other. Choose another.")
    _require_writable(target)
    has_work = any(files_under(target)) and not (target / COPYING).exists()
    if has_work and not any((target / name).exists() for name in _SIGNS_OF_WORK):
        raise LoadmasterError(f"{target}: holds other files, which every backup would take too. Choose a new folder.")
    copied = copy_folder(old, target) if old and not has_work else 0
    user_folder.set_data_folder(setting)
    said = f"Your work is now kept in {target}."
    if copied:
        return f"{said} It was copied there from {old}, which is no longer used."
    if has_work and old and old != target and any(files_under(old)):
        steps = "To bring it across: change back, make a backup, change again, and restore it."
        return f"{said} That folder already had work, so yours stays in {old}. {steps}"
    return said


def _target(place: Place) -> tuple[Path, str | None]:
    """The folder, and what user-folder.toml must say for it."""
    if isinstance(place, Path):
        return (path := place.expanduser().resolve()), str(path)
    if place == "own":
        return user_folder.login_folder().resolve(), None
    if (bundle := user_folder.bundle_folder()) is None:
        raise LoadmasterError("Only the offline bundle can be portable. This copy was installed with pip.")
    return bundle / user_folder.PORTABLE, user_folder.PORTABLE


def _require_writable(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise LoadmasterError(f"{folder}: cannot be used: {cause(error)}.") from None
