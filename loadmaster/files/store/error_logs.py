"""The log of an unexpected error, which the officer can send to the developers."""

import platform
import sys
import tempfile
import traceback
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from loadmaster.files.user_folder import data_folder
from loadmaster.formats.text_files import write_atomically
from loadmaster.model.about import PROGRAM
from loadmaster.model.errors import LoadmasterError


def log_error(error: BaseException, details: Sequence[str] = ()) -> str:
    """Writes the log, and returns the words that ask for it to be sent. If no disk takes it, they hold the log."""
    time = datetime.now().astimezone()
    head = f"{PROGRAM}, {time:%Y-%m-%d %H:%M:%S %z}\nPython {sys.version} on {platform.platform()}\nCommand: {sys.argv}"
    text = "\n\n".join([head, "".join(traceback.format_exception(error)), *details])
    for usual in True, False:
        try:
            folder = data_folder() / "logs" if usual else Path(tempfile.gettempdir())
            path = folder / f"loadmaster-error-{time:%Y-%m-%d-%H%M%S-%f}.txt"
            write_atomically(path, text.encode("utf-8", "replace"))
        except (LoadmasterError, OSError):
            continue
        return f"Please send this file to the developers: {path}"
    return f"Please send this text to the developers:\n{text}"
