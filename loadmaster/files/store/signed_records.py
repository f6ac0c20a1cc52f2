"""Signed records: a read-only copy of the condition, and of the ship's data as it then was."""

import contextlib
import shutil
from pathlib import Path

from loadmaster.files.locations import file_stem, signed_folder, unused_path
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.ship.schemas import SCHEMAS
from loadmaster.files.ship.seal import SEAL
from loadmaster.files.store.conditions import save_condition
from loadmaster.files.user_folder import locked
from loadmaster.formats.text_files import MAX_HULL_BYTES, read_bytes, write_atomically
from loadmaster.model.condition import Condition, Signature
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.ship import Ship


def signed_ship_folder(ship_folder: Path, signature: Signature) -> Path:
    """The folder with the copy of the ship's data for a signature. Records signed on the same data share it."""
    return signed_folder(ship_folder) / "ship-data" / file_stem(signature.ship_sha256[:16]) / ship_folder.resolve().name


@locked()
def save_signed_record(ship: Ship, condition: Condition, signature: Signature) -> Path:
    """Saves a signed condition and a copy of the ship's data, and returns the record's path.

    It never replaces a record.
    """
    _copy_ship_data(ship, signed_ship_folder(ship.folder, signature))
    stem = f"{signature.time:%Y-%m-%d-%H%M%S}-{file_stem(condition.name)}"
    path = unused_path(signed_folder(ship.folder) / f"{stem}.toml")
    save_condition(condition, path)
    _make_read_only(path)
    return path


def _copy_ship_data(ship: Ship, copy: Path) -> None:
    if _has_same_data(copy, ship):
        return
    shapes = [
        name
        for name in (ship.subdivision.files if ship.subdivision else ())
        if (copy / name).resolve().is_relative_to(copy.resolve())
    ]
    for name in ["ship.toml", SEAL, *(f"{table}.csv" for table in SCHEMAS), *shapes]:
        with contextlib.suppress(OSError):  # what is there is left from a copy that was cut off, or is damaged
            (copy / name).chmod(0o644)
            (copy / name).unlink()
        if (ship.folder / name).exists():
            write_atomically(copy / name, read_bytes(ship.folder / name, MAX_HULL_BYTES))
    if not _has_same_data(copy, ship):
        shutil.rmtree(copy.parent, ignore_errors=True)
        raise LoadmasterError(
            "The ship's files have changed since she was opened. Open the ship again, and check the condition again."
        )
    for path in filter(Path.is_file, copy.rglob("*")):
        _make_read_only(path)


def _has_same_data(folder: Path, ship: Ship) -> bool:
    try:
        return load_ship(folder).sha256 == ship.sha256
    except LoadmasterError:
        return False


def _make_read_only(path: Path) -> None:
    with contextlib.suppress(OSError):  # some file systems have no such thing, and the checksums still tell
        path.chmod(0o444)
