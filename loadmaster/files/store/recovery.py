"""A copy of unsaved work, kept on disk after every edit so that it outlives a crash or a power cut."""

import contextlib
import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from filelock import FileLock
from pydantic import AwareDatetime

from loadmaster.files.user_folder import data_folder, reachable_folder
from loadmaster.formats.text_files import cause, write_atomically
from loadmaster.formats.toml_file import read_toml, toml_text
from loadmaster.model.condition import Condition
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.fields import Record


class UnsavedWork(Record):
    """The contents of a recovery file: an edited condition, and where it came from."""

    ship_folder: str
    file: str | None = None
    time: AwareDatetime
    condition: Condition
    stored: Condition
    """The condition as its file held it, so that someone else's change to the file can still be noticed."""


class RecoveryFile:
    """One console's recovery file. Its lock, which the system drops when the program ends, tells others to leave it."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or data_folder() / "unsaved" / f"{os.urandom(8).hex()}.toml"
        self.problem: str | None = None
        """Why the last copy could not be written."""
        self._lock = FileLock(self.path.with_suffix(".lock"), thread_local=False)
        self._writer = ThreadPoolExecutor(1)
        self._latest: UnsavedWork | None = None

    def keep(self, work: UnsavedWork | None) -> None:
        """Writes the copy in the background, so that a slow disk never delays typing. None deletes it."""
        self._latest = work
        self._writer.submit(self._write, work)

    def flush(self) -> None:
        """Waits until the last copy has been written."""
        self._writer.submit(lambda: None).result()

    def claim(self) -> bool:
        """Takes the lock. Returns False if another console holds it."""
        try:
            self._lock.acquire(blocking=False)
        except TimeoutError:
            return False
        return True

    def read(self) -> UnsavedWork:
        return read_toml(self.path, UnsavedWork)

    def close(self) -> None:
        """Releases the lock. The last copy stays on disk."""
        self._writer.shutdown()
        self._lock.release(force=True)
        if not self.path.exists():
            with contextlib.suppress(OSError):
                self.path.with_suffix(".lock").unlink()

    def _write(self, work: UnsavedWork | None) -> None:
        if work is not self._latest:
            return
        try:
            if work is None:
                self.path.unlink(missing_ok=True)
            elif reachable_folder() is None:  # it must not be made again, empty
                raise LoadmasterError("your folder cannot be reached")
            else:
                self.path.parent.mkdir(parents=True, exist_ok=True)
                if not self._lock.is_locked:
                    self.claim()
                write_atomically(self.path, toml_text(work).encode("utf-8", "replace"))
            self.problem = None
        except (OSError, LoadmasterError) as error:
            self.problem = cause(error) if isinstance(error, OSError) else str(error).rpartition(": ")[2].rstrip(".")


def abandoned_recovery_files() -> Iterator[RecoveryFile]:
    """The recovery files of consoles that are no longer running, each with its lock taken. The caller closes them."""
    for path in sorted((data_folder() / "unsaved").glob("*.toml")):
        recovery_file = RecoveryFile(path)
        with contextlib.suppress(OSError):
            if recovery_file.claim() and path.exists():
                yield recovery_file
