"""What goes into a backup: every file in the user's folder."""

import os
import re
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from loadmaster.files.backup.archive import Contents, opened, write_archive
from loadmaster.files.locations import is_protected
from loadmaster.files.user_folder import STAGING, data_folder, locked
from loadmaster.formats.text_files import cause
from loadmaster.model.errors import LoadmasterError

TEMPORARY = re.compile(rf"^{re.escape(STAGING)}(/|$)|\.lock$|(^|/)\.[^/]*\.(tmp|new)$", re.IGNORECASE)
"""The paths of locks and half-written files, which are never backed up or restored."""


def back_up(path: Path, time: datetime) -> Contents:
    """Writes the whole of the user's folder to one file."""
    folder = data_folder()
    require_backup_path(path)
    with locked():
        files = {name: file for name, file in files_under(folder) if file.resolve() != path.resolve()}
        if not files:
            raise LoadmasterError(f"{folder}: nothing is stored there yet, so there is nothing to back up.")
        return write_archive(path, files, time)


def require_backup_path(path: Path, for_sending: bool = False) -> None:
    """Raises if writing an archive there could replace the data that it is meant to keep."""
    if os.path.isdir(path):  # noqa: PTH112 - it takes a name that is too long
        raise LoadmasterError(f"{path}: is a folder. Give the name of a file, such as {path / 'backup.zip'}.")
    if is_protected(path) or path.resolve().is_relative_to(data_folder().resolve()):
        raise LoadmasterError(f"{path}: is among the files to be kept. Choose another folder, best on another disk.")
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise LoadmasterError(f"There is no folder {path.parent}. If it is on a USB stick, put that in.")
    if (data_folder() / STAGING).exists():
        raise LoadmasterError("The last restore was not finished. Restore the same file again first.")
    if os.path.isfile(path) and path.stat().st_size:  # noqa: PTH113
        try:
            with opened(path) as old:
                is_whole = old.contents.sent is None
        except LoadmasterError:
            raise LoadmasterError(f"{path}: is another kind of file, or is damaged. Choose another name.") from None
        if is_whole and for_sending:
            raise LoadmasterError(f"{path}: is a backup of a whole folder. Choose another name.")


def files_under(folder: Path) -> Iterator[tuple[str, Path]]:
    """Each file in a folder, with its path from there. A link to a folder is followed, unless it leads in a circle."""

    def unreadable(error: OSError) -> None:
        if not isinstance(error, FileNotFoundError):
            raise LoadmasterError(f"{error.filename}: cannot be read: {cause(error)}.")

    for parent, folders, names in os.walk(folder, onerror=unreadable, followlinks=True):
        here = Path(parent)
        above = {each.resolve() for each in (here, *here.parents)}
        folders[:] = sorted(each for each in folders if (here / each).resolve() not in above)
        for file in (here / name for name in sorted(names)):
            if file.is_file() and not TEMPORARY.search(name := file.relative_to(folder).as_posix()):
                yield name, file
