"""A backup's file: a zip archive with a list of its contents and their checksums. Any zip program opens it."""

import contextlib
import hashlib
import os
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import IO, Annotated

from pydantic import AwareDatetime, Field

from loadmaster.formats.text_files import MAX_BYTES, cause, replace_file
from loadmaster.formats.toml_file import parse_toml, toml_text
from loadmaster.model.about import PROGRAM
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.fields import Flag, Name, Number, Record

CONTENTS, FILES = "backup.toml", "files/"
MAX_FILES, MAX_GB = 50_000, 4
_CHUNK = 1 << 20
_OUTSIDE = re.compile(r"^[A-Za-z]:|[\\\x00-\x1f\ud800-\udfff]|(^|/)[. ]*(/|$)")
"""A drive, a backslash, a control character, or a part that is empty or only dots: Windows reads ".. " as ".."."""
_NOT_ON_WINDOWS = re.compile(r'[<>:"|?*]|[. ](/|$)|(^|/)(con|prn|aux|nul|(com|lpt)\d)(\.|/|$)', re.IGNORECASE)
_DAMAGE = zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OverflowError

Source = Path | bytes


class Entry(Record):
    path: str
    """From the top of the user's folder, with forward slashes."""
    size: Annotated[int, Field(ge=0, strict=True)]
    sha256: str
    modified: AwareDatetime
    read_only: Flag = False


class Sent(Record):
    """The one ship, and perhaps one condition, that an archive holds; with the results that the sender had."""

    ship: Name
    """The name of her folder."""
    condition: Name | None = None
    verdict: Name | None = None
    failing: tuple[Name, ...] = ()
    figures: dict[str, Number] = Field(default_factory=dict)


class Contents(Record):
    """The contents of backup.toml."""

    time: AwareDatetime
    program: Name
    sent: Sent | None = None
    files: tuple[Entry, ...] = ()


def write_archive(path: Path, sources: Mapping[str, Source], time: datetime, sent: Sent | None = None) -> Contents:
    """Writes an archive under another name, reads it back, and only then puts it in place of any older one."""
    for name in filter(_OUTSIDE.search, sources):
        raise LoadmasterError(f"{sources[name]!s}: its name cannot be kept in a backup. Rename it.")
    partial = path.with_name(f".{path.name}.tmp")
    try:
        _require_within_limits(path, [_size(each) for each in sources.values()])
        with partial.open("wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                entries = [entry for name, source in sources.items() if (entry := _add(archive, name, source, time))]
                contents = Contents(time=time.replace(microsecond=0), program=PROGRAM, sent=sent, files=tuple(entries))
                archive.writestr(CONTENTS, toml_text(contents, terse=True))
            file.flush()
            os.fsync(file.fileno())
        with opened(partial) as written:
            written.verify()
        replace_file(partial, path)
    except OSError as error:
        raise LoadmasterError(f"{path}: was not written: {cause(error)}.") from None
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()
    return contents


class Archive:
    """An open archive whose list of contents has been checked. `copy` and `verify` check the files themselves."""

    def __init__(self, path: Path, zipped: zipfile.ZipFile) -> None:
        self.path, self._zipped = path, zipped
        members = [each for each in zipped.infolist() if not each.filename.endswith("/")]
        _require_within_limits(path, [each.file_size for each in members if each.filename != CONTENTS])
        sizes = {each.filename: each.file_size for each in members}
        if CONTENTS not in sizes and any(name.endswith(f"/{CONTENTS}") for name in sizes):
            raise LoadmasterError(f"{path}: was zipped again, one folder too deep. Use the backup as it was written.")
        if not 0 < sizes.get(CONTENTS, 0) <= MAX_BYTES:
            raise LoadmasterError(f"{path}: is not a Loadmaster backup, because it has no {CONTENTS} that can be read.")
        with _reading(path):
            text = zipped.read(CONTENTS).decode("utf-8")
        self.contents = parse_toml(path / CONTENTS, text, Contents)
        names = [entry.path for entry in self.contents.files]
        for name in filter(_OUTSIDE.search, (*sizes, *names)):
            raise LoadmasterError(f'{path}: the path "{name[:100]}" leads outside your folder, so it is refused.')
        listed = {FILES + entry.path: entry.size for entry in self.contents.files} | {CONTENTS: sizes[CONTENTS]}
        if listed != sizes or not len(members) == len(sizes) == len(names) + 1:
            raise _damaged(path, "its files are not those in its list of contents")

    def require_names_for(self, system: str) -> None:
        """Raises if a file cannot have its name on this system, which is a value of `os.name`."""
        seen = set()
        for name in (entry.path for entry in self.contents.files if system == "nt"):
            if _NOT_ON_WINDOWS.search(name) or name.casefold() in seen:
                raise LoadmasterError(
                    f'{self.path}: Windows cannot keep the name "{name[:100]}". Rename that file, and back up again.'
                )
            seen.add(name.casefold())

    def verify(self) -> None:
        for entry in self.contents.files:
            self.copy(entry, None)

    def copy(self, entry: Entry, target: IO[bytes] | None) -> None:
        """Unpacks one file. Raises if it does not have its checksum."""
        digest = hashlib.sha256()
        for chunk in self._chunks(entry):
            digest.update(chunk)
            if target:
                target.write(chunk)
        if digest.hexdigest() != entry.sha256:
            raise _damaged(self.path, f"{entry.path} does not have its checksum")

    def _chunks(self, entry: Entry) -> Iterator[bytes]:
        with _reading(self.path), self._zipped.open(FILES + entry.path) as member:
            while chunk := member.read(_CHUNK):
                yield chunk


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Archive]:
    if os.path.isdir(path):  # noqa: PTH112 - it takes a name that is too long
        raise LoadmasterError(f"{path}: is a folder. Choose the .zip file.")
    try:
        file = path.open("rb")
    except OSError as error:
        raise LoadmasterError(f"{path}: cannot be read: {cause(error)}.") from None
    with file:
        _require_within_limits(path, [os.fstat(file.fileno()).st_size])
        with _reading(path):
            zipped = zipfile.ZipFile(file)
        # Other methods unpack without a bound, whatever size the archive states.
        if {each.compress_type for each in zipped.infolist()} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise _damaged(path, "it is packed in a way that Loadmaster does not use")
        yield Archive(path, zipped)


def _add(archive: zipfile.ZipFile, name: str, source: Source, time: datetime) -> Entry | None:
    """Packs one file. None if it has gone since it was listed, as a copy of unsaved work may."""
    try:
        file, state = (BytesIO(source), None) if isinstance(source, bytes) else (source.open("rb"), source.stat())
    except FileNotFoundError:
        return None
    except OSError as error:
        raise LoadmasterError(f"{source!s}: cannot be read: {cause(error)}. No backup was written.") from None
    modified = datetime.fromtimestamp(max(int(state.st_mtime), 0), UTC) if state else time.replace(microsecond=0)
    member, digest = zipfile.ZipInfo(FILES + name, _zip_time(modified)), hashlib.sha256()
    member.compress_type, member.file_size = zipfile.ZIP_DEFLATED, _size(source)
    with file, archive.open(member, "w") as target:
        while chunk := file.read(_CHUNK):
            digest.update(chunk)
            target.write(chunk)
    read_only = state is not None and not state.st_mode & 0o200
    return Entry(path=name, size=member.file_size, sha256=digest.hexdigest(), modified=modified, read_only=read_only)


def _zip_time(time: datetime) -> tuple[int, int, int, int, int, int]:
    return min(max(time.year, 1980), 2107), time.month, time.day, time.hour, time.minute, time.second


def _size(source: Source) -> int:
    try:
        return len(source) if isinstance(source, bytes) else source.stat().st_size
    except FileNotFoundError:
        return 0


def _require_within_limits(path: Path, sizes: list[int]) -> None:
    if len(sizes) > MAX_FILES or sum(sizes) > MAX_GB * 10**9:
        raise LoadmasterError(
            f"{path}: is past the limit for a backup, which is {MAX_GB} GB unpacked and {MAX_FILES:,} files."
        )


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, OSError):
        raise _damaged(path, "it cannot be unpacked") from None


def _damaged(path: Path, why: str) -> LoadmasterError:
    return LoadmasterError(f"{path}: is damaged, or is not a Loadmaster backup: {why}. Use another copy.")
