"""The dated records of a ship's test conditions, as rerun after each upgrade and each change to her data."""

import contextlib
import hashlib
import platform
from datetime import datetime
from pathlib import Path

import numpy as np
from pydantic import AwareDatetime

from loadmaster.files.locations import files_in, ship_conditions, unused_path
from loadmaster.files.user_folder import data_folder, locked
from loadmaster.formats.text_files import read_bytes, write_atomically
from loadmaster.formats.toml_file import read_toml, toml_text
from loadmaster.model.about import PROGRAM
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.fields import Name, Record
from loadmaster.model.ship import Ship


class Tested(Record):
    """All that a result depends on. If any of it changes, her test conditions are run again."""

    program: Name
    runtime: Name
    ship_sha256: str
    conditions_sha256: str


class RerunRecord(Record):
    time: AwareDatetime
    tested: Tested
    agree: tuple[str, ...] = ()
    """The names of the test conditions that are inside their tolerances."""
    differ: tuple[str, ...] = ()
    error: str | None = None
    """Why they could not be run."""
    accepted_by: Name | None = None
    """The officer who saw the differences, and chose to use the program all the same."""

    @property
    def has_failed(self) -> bool:
        return bool(self.differ or self.error)


def what_is_tested(ship: Ship) -> Tested:
    digest = hashlib.sha256()
    for name, path in ship_conditions(ship.folder).items():
        with contextlib.suppress(LoadmasterError):  # the rerun says which cannot be read
            digest.update(name.encode("utf-8", "replace") + read_bytes(path))
    runtime = f"Python {platform.python_version()}, numpy {np.__version__}, {platform.system()}"
    return Tested(program=PROGRAM, runtime=runtime, ship_sha256=ship.sha256, conditions_sha256=digest.hexdigest())


def records_folder(ship_folder: Path) -> Path:
    return data_folder() / "verified" / ship_folder.resolve().name


def latest_record(ship_folder: Path, tested: Tested) -> RerunRecord | None:
    """The last record that was made with this program, if her data has not changed since."""
    for _, path in sorted(files_in(records_folder(ship_folder)).items(), reverse=True):
        try:
            record = read_toml(path, RerunRecord)
        except LoadmasterError:
            return None
        if record.tested.runtime == tested.runtime:  # another computer may share the folder
            return record if record.tested == tested else None
    return None


@locked()
def keep_record(ship_folder: Path, record: RerunRecord, printout: bytes | None) -> None:
    """Adds a record, with the printout of every figure beside it. None is ever replaced."""
    folder = records_folder(ship_folder)
    # They are numbered, so that their order holds when the ship's clocks are put back.
    numbers = [int(name[:5]) for name in files_in(folder) if name[:5].isdecimal()]
    path = unused_path(folder / f"{max(numbers, default=0) + 1:05}-{record.time:%Y-%m-%d}.toml")
    if printout:
        write_atomically(path.with_suffix(".txt"), printout)
    write_atomically(path, toml_text(record, terse=True).encode("utf-8", "replace"))


def now() -> datetime:
    return datetime.now().astimezone().replace(microsecond=0)
