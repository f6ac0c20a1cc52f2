"""Writing the full report, in the form that the ending of its file names."""

from collections.abc import Callable
from datetime import datetime
from importlib import import_module
from pathlib import Path

from loadmaster.files.disk import write_atomically
from loadmaster.files.library import is_ship_data, is_signed_record
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.result import Result

FORMS = {".pdf": "pdf", ".txt": "text", ".csv": "spreadsheet"}
"""The module that makes each, by the file's ending. Each is imported only when it is wanted."""


def write_report(result: Result, path: Path, time: datetime) -> None:
    ending = path.suffix.lower()
    if ending not in FORMS:
        raise LoadmasterError(f"{path}: the ending must name the form of the report: {', '.join(FORMS)}.")
    if is_signed_record(path) or (ending == ".csv" and is_ship_data(path)):
        raise LoadmasterError(f"{path}: that folder holds a ship's own data. Write the report somewhere else.")
    make: Callable[[Result, datetime], bytes] = import_module(f"loadmaster.report.{FORMS[ending]}").report_bytes
    write_atomically(path, make(result, time))
