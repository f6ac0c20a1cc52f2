"""The user's folder, which holds all that they store: where it is, and taking turns in it."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from loadmaster.formats.text_files import cause, write_atomically
from loadmaster.formats.toml_file import read_toml, toml_text
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.fields import Record

PORTABLE = "data"
STAGING = ".restoring"
"""The folder into which a restore unpacks. It is left behind only if the restore is cut off."""
WAIT_S = 10.0


class FolderSetting(Record):
    """The contents of user-folder.toml, which lies beside the program and so holds for every login."""

    folder: str
    """A relative path starts at the program's folder."""


def bundle_folder() -> Path | None:
    """The folder in which the offline bundle was unpacked. Its start script gives it."""
    return Path(folder).resolve() if (folder := os.environ.get("LOADMASTER_BUNDLE")) else None


def setting_file() -> Path:
    return (bundle_folder() or Path(sys.prefix)) / "user-folder.toml"


def login_folder() -> Path:
    """The folder that the system gives this login."""
    from platformdirs import user_data_path  # not needed when ships and conditions are given by path

    return user_data_path("loadmaster", appauthor=False)


def is_set_by_environment() -> bool:
    return bool(os.environ.get("LOADMASTER_HOME"))


def data_folder() -> Path:
    """The user's folder: where `LOADMASTER_HOME` points, or else user-folder.toml, or else this login's own.

    A shared folder that cannot be reached is an error. Another in its place would hide the ship's real data.
    """
    if is_set_by_environment():
        return Path(os.environ["LOADMASTER_HOME"])
    if not (file := setting_file()).exists():
        return login_folder()
    named = Path(read_toml(file, FolderSetting).folder)
    if named.is_absolute() and not os.path.isdir(named):  # noqa: PTH112 - it raises for no fault of a network
        raise LoadmasterError(
            f"Your work is kept in {named}, which cannot be reached. Connect its drive, or choose another folder with"
            " loadmaster folder."
        )
    return file.parent / named


def reachable_folder() -> Path | None:
    """The user's folder, or None while it cannot be reached. For what must go on working when a network drops."""
    try:
        return data_folder().absolute()
    except LoadmasterError:
        return None


def set_data_folder(setting: str | None) -> None:
    """Writes user-folder.toml. With None, each login has its own folder again."""
    if setting is not None:
        return write_atomically(setting_file(), toml_text(FolderSetting(folder=setting)).encode("utf-8"))
    try:
        return setting_file().unlink(missing_ok=True)
    except OSError as error:
        raise LoadmasterError(f"{setting_file()}: was not removed: {cause(error)}.") from None


@contextmanager
def locked(folder: Path | None = None) -> Iterator[None]:
    """Keeps other consoles out of the user's folder, from looking at a file there until it is written.

    The system drops the lock if the program dies. Where no lock can be made, as on a full disk, the work goes on
    without one: a save to another disk must still be possible.
    """
    from filelock import FileLock, Timeout  # `check` never writes

    try:
        lock = FileLock((folder or data_folder()) / ".lock", timeout=WAIT_S, is_singleton=True)
        lock.acquire()
    except Timeout:
        raise LoadmasterError("Another console is busy with your folder. Try again in a moment.") from None
    except (OSError, LoadmasterError, NotImplementedError):
        lock = None
    try:
        yield
    finally:
        if lock:
            lock.release()
