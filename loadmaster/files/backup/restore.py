"""Putting a backup's files into the user's folder, so that nothing is lost even if the power fails.

The new files are unpacked beside the old. Then a copy is kept of each that is to go. Only then are they changed, one
at a time and each in one step. A ship is marked while her files change, so a mixture of old and new is never used.
"""

import contextlib
import hashlib
import os
import shutil
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from loadmaster.files.backup.archive import Archive, Contents, Entry, opened
from loadmaster.files.backup.backup import TEMPORARY, files_under
from loadmaster.files.locations import unused_path
from loadmaster.files.ship.schemas import UNFINISHED_RESTORE
from loadmaster.files.user_folder import STAGING, data_folder, locked
from loadmaster.formats.text_files import cause, replace_file, write_atomically
from loadmaster.model.errors import LoadmasterError

COPYING = ".copying.tmp"
"""It marks a folder until all the user's work has been copied there."""


class Changes(NamedTuple):
    """What a restore would do. Every other file in the folder stays as it is."""

    contents: Contents
    added: list[Entry]
    replaced: list[tuple[Entry, datetime]]
    """Each with the time at which the file now there was last changed."""
    set_aside: list[str]
    """Files of a ship's data that the backup does not have. With them, she would give other results."""

    @property
    def is_empty(self) -> bool:
        return not (self.added or self.replaced or self.set_aside)


def preview(path: Path) -> Changes:
    """Checks the whole archive, and compares it with the user's folder. It changes nothing."""
    with opened(path) as archive:
        archive.verify()
        return _changes(archive, data_folder())


def restore(path: Path, shown: Changes, time: datetime) -> Path | None:
    """Makes the changes that were shown. Returns the folder that keeps the old files, if any were replaced."""
    folder = data_folder()
    with locked(), opened(path) as archive:
        if _changes(archive, folder) != shown:
            raise LoadmasterError("Your files have changed since the preview. Nothing was restored. Try again.")
        old = [*(entry.path for entry, _ in shown.replaced), *shown.set_aside]
        new = [*shown.added, *(entry for entry, _ in shown.replaced)]
        kept, was_cut_off = unused_path(folder / "replaced" / f"{time:%Y-%m-%d-%H%M%S}"), (folder / STAGING).exists()
        try:
            _prepare(archive, new, old, kept)
        except BaseException:
            if not was_cut_off:
                _remove(folder / STAGING)
            raise
        try:
            _put_in_place(archive.contents, new, shown.set_aside)
        except (OSError, LoadmasterError) as error:
            why = f"{error.filename2 or error.filename}: {cause(error)}." if isinstance(error, OSError) else error
            raise LoadmasterError(
                f"The restore is not finished. {why} Nothing is lost. Correct that, and restore the same file again."
            ) from None
    return kept if old else None


def copy_folder(source: Path, target: Path) -> int:
    """Copies the user's work to a folder that has none, or a copy that was cut off. Returns the number of files."""
    with locked(source):
        files = [(file, target / name) for name, file in files_under(source)]
        try:
            (target / COPYING).touch()
            for file, copy in files:
                _make_writable(copy)
                _copy(file, copy)
            (target / COPYING).unlink()
        except OSError as error:
            raise LoadmasterError(f"{target}: your work was not copied there: {cause(error)}.") from None
    return len(files)


def _changes(archive: Archive, folder: Path) -> Changes:
    archive.require_names_for(os.name)
    names = {entry.path for entry in archive.contents.files}
    changes = Changes(archive.contents, [], [], [])
    try:
        for entry in archive.contents.files:
            file = folder / entry.path
            if file.is_file() and _sha256(file) == entry.sha256:
                continue
            _require_room_for(entry.path, names, folder, archive.path)
            if file.exists():
                changes.replaced.append((entry, datetime.fromtimestamp(max(file.stat().st_mtime, 1e5)).astimezone()))
            else:
                changes.added.append(entry)
        alike = {os.path.normcase(name) for name in names}
        for ship in _ships(archive.contents):
            for name in (f"{ship}/{file.name}" for file in sorted((folder / ship).glob("*")) if file.is_file()):
                if os.path.normcase(name) not in alike and not (TEMPORARY.search(name) or _is_marker(name)):
                    _require_room_for(name, names, folder, archive.path)
                    changes.set_aside.append(name)
    except OSError as error:
        raise LoadmasterError(f"{error.filename}: cannot be read: {cause(error)}.") from None
    return changes


def _require_room_for(name: str, names: set[str], folder: Path, path: Path) -> None:
    """Raises unless a file of this name can be written inside the folder."""
    file, parents = folder / name, Path(name).parents[:-1]
    if not file.resolve().is_relative_to(folder.resolve()):
        raise LoadmasterError(f"{file}: a link there leads outside your folder. Move the link, and try again.")
    if TEMPORARY.search(name) or any(each.as_posix() in names for each in parents):
        raise LoadmasterError(f'{path}: no backup can have a file "{name[:100]}", so it is refused.')
    if file.is_dir() or any((folder / each).is_file() for each in parents):
        raise LoadmasterError(f"{file}: a file or folder of the same name is in the way. Rename it, and try again.")


def _prepare(archive: Archive, new: list[Entry], old: list[str], kept: Path) -> None:
    """Unpacks the new files and copies the old ones. None of the user's files changes yet."""
    folder = data_folder()
    try:
        (folder / STAGING).mkdir(parents=True, exist_ok=True)
        for number, entry in enumerate(new):
            _unlink(staged := folder / STAGING / str(number))
            with staged.open("wb") as file:
                archive.copy(entry, file)
                file.flush()
                os.fsync(file.fileno())
            os.utime(staged, (entry.modified.timestamp(),) * 2)
        for name in old:
            _copy(folder / name, kept / name)
    except OSError as error:
        raise LoadmasterError(f"{folder}: nothing was restored: {cause(error)}.") from None


def _put_in_place(contents: Contents, new: list[Entry], set_aside: list[str]) -> None:
    folder, names = data_folder(), {entry.path for entry in contents.files}
    markers = [f"{ship}/{UNFINISHED_RESTORE}" for ship in _ships(contents)]
    for marker in markers:
        write_atomically(folder / marker, b"format = 1\n")
    for number, entry in enumerate(new):
        (file := folder / entry.path).parent.mkdir(parents=True, exist_ok=True)
        _make_writable(file)
        replace_file(folder / STAGING / str(number), file)
    for entry in (entry for entry in contents.files if entry.read_only):
        with contextlib.suppress(OSError):  # some file systems have no such thing
            (folder / entry.path).chmod(0o444)
    for name in (*set_aside, *(marker for marker in markers if marker not in names)):
        _unlink(folder / name)
    _remove(folder / STAGING)


def _ships(contents: Contents) -> list[str]:
    """The folders of the installed ships that a backup holds."""
    paths = (entry.path.split("/") for entry in contents.files)
    return [f"ships/{parts[1]}" for parts in paths if parts[0] == "ships" and parts[2:] == ["ship.toml"]]


def _is_marker(name: str) -> bool:
    return name.endswith(f"/{UNFINISHED_RESTORE}")


def _copy(source: Path, target: Path) -> None:
    """Copies a file with its time and its read-only mark. The copy is whole on the disk before it has its name."""
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        with source.open("rb") as old, partial.open("xb") as new:
            shutil.copyfileobj(old, new)
            new.flush()
            os.fsync(new.fileno())
        replace_file(partial, target)
    finally:
        partial.unlink(missing_ok=True)
    with contextlib.suppress(OSError):
        shutil.copystat(source, target)


def _sha256(file: Path) -> str:
    with file.open("rb") as opened_file:
        return hashlib.file_digest(opened_file, "sha256").hexdigest()


def _make_writable(file: Path) -> None:
    """Windows will neither replace nor delete a file that is read-only."""
    if os.name == "nt" and file.exists():
        file.chmod(0o644)


def _unlink(file: Path) -> None:
    _make_writable(file)
    file.unlink(missing_ok=True)


def _remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
