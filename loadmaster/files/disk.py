"""Text in and out of files: the one place that decodes, limits size and saves atomically."""

import codecs
import contextlib
import errno
import os
from pathlib import Path

from loadmaster.model.errors import LoadmasterError

MOST_BYTES = 20_000_000
MOST_HULL_BYTES = 100_000_000

_CAUSES = {
    errno.ENOENT: "there is no such file or folder",
    errno.EACCES: "it is read-only, or open in another program",
    errno.EPERM: "it is read-only, or open in another program",
    errno.EROFS: "the disk is read-only",
    errno.ENOSPC: "the disk is full",
    errno.EISDIR: "it is a folder, not a file",
    errno.ENOTDIR: "part of that path is a file, not a folder",
    errno.EEXIST: "part of that path is a file, not a folder",
}


def cause(error: OSError) -> str:
    return _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()


def read_bytes(path: Path, most_bytes: int = MOST_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(min(os.fstat(file.fileno()).st_size or most_bytes, most_bytes) + 1)
    except OSError as error:
        raise LoadmasterError(f"{path}: cannot be read: {cause(error)}.") from None
    if len(data) > most_bytes:
        raise LoadmasterError(
            f"{path}: is larger than the limit of {most_bytes // 1_000_000} MB. Is it the right file?"
        )
    return data


def read_text(path: Path) -> str:
    return decode(path, read_bytes(path))


def decode(path: Path, data: bytes, lenient: bool = False) -> str:
    """UTF-8 or UTF-16, as Notepad and Excel write them. A legacy code page is refused: it cannot be told for sure.

    `lenient` is for a file whose names do not matter, and replaces what cannot be read.
    """
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise LoadmasterError(f"{path}: is a workbook or an archive, not text. Save it as CSV UTF-8.")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding, "replace" if lenient else "strict")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise LoadmasterError(
            f"{path}, line {line}: is not UTF-8 text. Save the file again with UTF-8 encoding."
        ) from None
    if "\0" in text:
        raise LoadmasterError(f"{path}: is not text, or is damaged. Restore it from a copy.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if data[:2].count(0) == 1 and len(data) % 2 == 0:
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8"


def write_atomically(path: Path, data: bytes) -> None:
    """The file holds all of its old contents or all of its new ones, even if the power fails."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        mode = target.stat().st_mode if target.exists() else None
        if mode is not None and not mode & 0o200:
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            draft.chmod(mode & 0o777)
        draft.replace(target)
    except OSError as error:
        raise LoadmasterError(f"{path}: was not saved: {cause(error)}.") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
    _sync_folder(target.parent)


def _sync_folder(folder: Path) -> None:
    with contextlib.suppress(OSError):  # Windows cannot open a folder, and some file systems cannot sync one
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
