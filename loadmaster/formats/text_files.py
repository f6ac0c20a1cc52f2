"""Text in and out of files: the one place that decodes, limits size and saves atomically."""

import codecs
import contextlib
import errno
import os
import time
from collections.abc import Callable
from pathlib import Path

from loadmaster.formats.code_pages import CODE_PAGES, guess_code_page
from loadmaster.model.errors import LoadmasterError

MAX_BYTES = 20_000_000
MAX_HULL_BYTES = 100_000_000
WORKBOOK_SIGNATURES = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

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
    """The cause of a file error, in plain words for a message."""
    return _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()


def read_bytes(path: Path, max_bytes: int = MAX_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(min(os.fstat(file.fileno()).st_size or max_bytes, max_bytes) + 1)
    except OSError as error:
        raise LoadmasterError(f"{path}: cannot be read: {cause(error)}.") from None
    if len(data) > max_bytes:
        raise LoadmasterError(f"{path}: is larger than the limit of {max_bytes // 1_000_000} MB. Is it the right file?")
    return data


def read_text(path: Path) -> str:
    """The text of a file, in whatever encoding it has.

    A wrong code page changes names and never numbers, so a guessed one is used, and the guess is logged.
    """
    data = read_bytes(path)
    encoding = detect_encoding(data)
    text = decode(path, data, encoding)
    if encoding in CODE_PAGES:
        import logging  # few files pay for this import

        logging.getLogger("loadmaster").warning(
            "%s is not in UTF-8, and was read as %s text. If a name looks wrong, save the file as UTF-8.",
            path,
            CODE_PAGES[encoding],
        )
    return text


def detect_encoding(data: bytes, fit: Callable[[str], int] = lambda _: 0) -> str:
    """The encoding of a file from Notepad or Excel: UTF-8, UTF-16 or a Windows code page.

    For `fit`, see `guess_code_page`.
    """
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    start = data[:400]
    if start.count(0) > len(start) / 8 and len(data) % 2 == 0:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if data.isascii() or data.startswith(codecs.BOM_UTF8):
        return "utf-8"
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    mostly_utf8 = len(text) - len(text.encode("ascii", "ignore")) - broken >= 2 * broken
    return "utf-8" if mostly_utf8 else guess_code_page(data, fit) or "utf-8"


def decode(path: Path, data: bytes, encoding: str, lenient: bool = False) -> str:
    """A file's data as text with plain line endings.

    `lenient` replaces what cannot be read, where names do not matter.
    """
    if data.startswith(WORKBOOK_SIGNATURES):
        raise LoadmasterError(f"{path}: is a workbook or an archive, not text. Save it as CSV, or import it.")
    try:
        text = data.decode(encoding, "replace" if lenient else "strict")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise LoadmasterError(
            f"{path}, line {line}: is not {encoding.upper()} text. Save the file again with UTF-8 encoding."
        ) from None
    if "\0" in text:
        raise LoadmasterError(f"{path}: is not text, or is damaged. Restore it from a copy.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def write_atomically(path: Path, data: bytes) -> None:
    """Writes a file so that it holds all of its old contents or all of its new ones, even if the power fails."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        mode = target.stat().st_mode if target.exists() else None
        if mode is not None and not mode & 0o200:
            raise PermissionError(errno.EACCES, "read-only")
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            temporary.chmod(mode & 0o777)
        replace_file(temporary, target)
    except OSError as error:
        raise LoadmasterError(f"{path}: was not saved: {cause(error)}.") from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def replace_file(source: Path, target: Path) -> None:
    """Puts one file in the place of another, in one step.

    Windows refuses while a virus scanner or another console is reading the old one, so there it waits a little.
    """
    for wait_s in (0.02, 0.05, 0.1, 0.3) * (os.name == "nt"):
        with contextlib.suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(wait_s)
    source.replace(target)
    _sync_folder(target.parent)


def _sync_folder(folder: Path) -> None:
    with contextlib.suppress(OSError):  # Windows cannot open a folder, and some file systems cannot sync one
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
