"""Copying, renaming and deleting saved conditions."""

from pathlib import Path

from loadmaster.editing.session import as_a_copy, path_for
from loadmaster.files.locations import is_protected
from loadmaster.files.store.conditions import keep_a_copy, load_condition, save_condition
from loadmaster.files.user_folder import locked
from loadmaster.formats.text_files import cause
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.model.ship import Ship


@locked()
def copy(ship: Ship, path: Path, name: str) -> Path:
    """Copies a condition and returns the new file. Observations belong to one departure, so they are left out."""
    condition, target = load_condition(path), _free_path(ship, name)
    save_condition(condition.model_copy(update=as_a_copy(ship, condition, name) | {"observed": None}), target)
    return target


@locked()
def rename(ship: Ship, path: Path, name: str) -> Path:
    """Renames a condition and returns its file. The new file is written before the old one is deleted."""
    require_changeable(path)
    target = path if path_for(ship, name) == path.absolute() else _free_path(ship, name)
    save_condition(load_condition(path).model_copy(update={"name": name.strip()}), target)
    if target != path:
        delete(ship, path)
    return target


@locked()
def delete(ship: Ship, path: Path) -> Path:
    """Moves a condition to the `deleted` folder, and returns its new place."""
    require_changeable(path)
    aside = keep_a_copy(path, ship.folder)
    try:
        path.unlink()
    except OSError as error:
        raise LoadmasterError(f"{path}: was not deleted: {cause(error)}.") from None
    return aside


def require_changeable(path: Path) -> None:
    if is_protected(path):
        raise LoadmasterError("The ship's own conditions and signed records cannot be changed. Make a copy instead.")


def _free_path(ship: Ship, name: str) -> Path:
    target = path_for(ship, name)
    if target.exists():
        raise EntryError("", "A saved condition already has that name. Choose another.")
    return target
