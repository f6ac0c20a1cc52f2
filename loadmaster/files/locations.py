"""Where ships and conditions are kept, and finding them by name."""

import os
import re
from collections.abc import Sequence
from itertools import count
from os import PathLike
from pathlib import Path

from loadmaster.files.user_folder import data_folder, reachable_folder
from loadmaster.model.errors import LoadmasterError, suggest

DEFAULT_SHIP = "general-cargo"

_DEMONSTRATION = "demonstration/"
DATA_SUFFIXES = ".toml", ".csv", ".stl", ".obj"
_OWN_FOLDERS = "conditions", "plans", "surveys", "inclinings"
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


def demonstration_folder() -> Path:
    """The folder of the demonstration ships: inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "ship_data" if (package / "ship_data").is_dir() else package.parent / "ship_data"


def installed_ships() -> dict[str, Path]:
    """The folder of each installed ship, by name. A user's ship hides a demonstration ship of the same name."""
    homes = demonstration_folder(), data_folder() / "ships"
    return {file.parent.name: file.parent for home in homes for file in sorted(home.glob("*/ship.toml"))}


def find_ship(name: str | PathLike[str]) -> Path:
    """A ship's folder, from its path, the path of its ship.toml, or her installed name."""
    path = Path(name)
    if os.path.isfile(path / "ship.toml"):  # noqa: PTH113 - unlike Path.is_file, it takes a name that is too long
        return path
    if path.name == "ship.toml" and path.is_file():
        return path.parent
    ships = installed_ships()
    if found := _by_name(ships, str(name)):
        return found
    if os.path.isdir(path):  # noqa: PTH112
        raise LoadmasterError(f"{name}: has no ship.toml, so it is not a ship's folder.")
    raise LoadmasterError(f'"{name}" is neither a folder nor an installed ship. {suggest(str(name), ships)}')


def require_own_ship(folder: Path) -> None:
    """Raises if the folder is a demonstration ship's, which must not be changed."""
    if folder.resolve().is_relative_to(demonstration_folder()):
        raise LoadmasterError(
            f"{folder.name} is a demonstration ship, which cannot be changed. Copy her folder, {folder}, or start your"
            " own with loadmaster new."
        )


def saved_folder(ship_folder: Path) -> Path:
    """The folder for the user's conditions of this ship. It is never inside the ship's own folder."""
    return data_folder() / "conditions" / ship_folder.resolve().name


def ship_conditions(ship_folder: Path) -> dict[str, Path]:
    """The conditions that came with the ship."""
    return files_in(ship_folder / "conditions")


def saved_conditions(ship_folder: Path) -> dict[str, Path]:
    return files_in(saved_folder(ship_folder))


def signed_folder(ship_folder: Path) -> Path:
    return data_folder() / "signed" / ship_folder.resolve().name


def signed_conditions(ship_folder: Path) -> dict[str, Path]:
    """The paths of the ship's signed records by name, newest first."""
    return dict(reversed(files_in(signed_folder(ship_folder)).items()))


def find_condition(ship_folder: Path, name: str, by_name_only: bool = False) -> Path:
    homes = ship_conditions(ship_folder), saved_conditions(ship_folder), signed_conditions(ship_folder)
    return find_among(homes, name, "a condition of this ship", by_name_only)


def find_among(homes: Sequence[dict[str, Path]], name: str, what: str, by_name_only: bool = False) -> Path:
    """The file that `name` means: a path, or a name in exactly one of `homes`. `what` describes them in an error."""
    if not by_name_only and os.path.exists(name) and not os.path.isdir(name):  # noqa: PTH110, PTH112
        return Path(name)
    found = [path for home in homes if (path := _by_name(home, name.removesuffix(".toml")))]
    if len(found) > 1:
        raise LoadmasterError(f'"{name}" could be {found[0]} or {found[1]}. Give the path of the one you mean.')
    if not found:
        known = [stem for home in homes for stem in home]
        raise LoadmasterError(f'"{name}" is neither a file nor {what}. {suggest(name, known)}')
    return found[0]


def file_stem(name: str) -> str:
    """A name as a file name that is safe on Windows and Linux, in any script."""
    stem = "-".join(re.findall(r"[^\W_]+", name.casefold()))[:60].strip("-") or "condition"
    return f"{stem}-1" if _RESERVED_ON_WINDOWS.fullmatch(stem) else stem


def file_times(folder: Path) -> frozenset[tuple[str, int, int]]:
    """The name, size and time of each file of a ship's data and test conditions. It changes when one is written."""
    try:
        files = *folder.iterdir(), *ship_conditions(folder).values()
        states = [(each.name, each.stat()) for each in files if each.suffix.lower() in DATA_SUFFIXES]
    except OSError:
        return frozenset()
    return frozenset((name, state.st_size, state.st_mtime_ns) for name, state in states if name[0] not in ".~")


def unused_path(path: Path) -> Path:
    """The path, or the same with -2, -3 and so on if it is taken. Hold the lock until the file is written."""
    others = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(each for each in others if not each.exists()) if path.exists() else path


def stored_path(path: Path) -> str:
    """A path as it is stored, so that it still holds after an upgrade, or on a USB stick with another drive letter."""
    path = path.absolute()
    for prefix, home in (_DEMONSTRATION, demonstration_folder()), ("", reachable_folder()):
        if home and path.is_relative_to(home):
            return prefix + path.relative_to(home).as_posix()
    return str(path)


def path_from_stored(text: str) -> Path:
    if text.startswith(_DEMONSTRATION):
        return demonstration_folder() / text.removeprefix(_DEMONSTRATION)
    return data_folder().absolute() / text


def files_in(folder: Path) -> dict[str, Path]:
    """The TOML files in a folder, by name without the extension."""
    return {path.stem: path for path in sorted(folder.glob("*.toml")) if not path.name.startswith(".")}


def _by_name(paths: dict[str, Path], name: str) -> Path | None:
    """The path with this file name, or with the file name made from it. A mistyped path is never taken for a name."""
    if name in paths:
        return paths[name]
    return None if re.search(r"[/\\]", name) else paths.get(file_stem(name))


def is_ship_data(path: Path) -> bool:
    """Whether a file lies in some ship's folder or among her own conditions or plans, where nothing is written."""
    folder = path.resolve().parent
    return (folder / "ship.toml").exists() or (folder.name in _OWN_FOLDERS and (folder.parent / "ship.toml").exists())


def is_signed_record(path: Path) -> bool:
    return (home := reachable_folder()) is not None and path.resolve().is_relative_to((home / "signed").resolve())


def is_protected(path: Path) -> bool:
    """Whether a file is ship's data or a signed record, which a save must not replace."""
    return is_ship_data(path) or is_signed_record(path)
