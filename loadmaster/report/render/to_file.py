"""Writing a report to a file, in the format that the file's extension names."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Protocol

from loadmaster.files.locations import is_ship_data, is_signed_record
from loadmaster.formats.text_files import write_atomically
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.result import Result
from loadmaster.report.report import Report
from loadmaster.report.section import Section

FORMATS = (".pdf", ".txt", ".csv")


def write_report(subject: Result | Report, path: Path, time: datetime, with_working: bool = False) -> None:
    """Writes a report, or a result's loading report. `with_working` adds the calculation steps to the latter."""
    write_atomically(path, report_bytes(subject, report_format(path), time, with_working))


def report_bytes(subject: Result | Report, extension: str, time: datetime, with_working: bool = False) -> bytes:
    renderer = _renderer(extension)
    if isinstance(subject, Report):
        return renderer.report_bytes(subject, time)
    return renderer.result_bytes(subject, time, _working(subject) if with_working else ())


def report_format(path: Path) -> str:
    """The file's extension, which is one of `FORMATS`. Raises if no report may be written there."""
    extension = path.suffix.lower()
    if extension not in FORMATS:
        raise LoadmasterError(f"{path}: the name of a report must end in one of these: {', '.join(FORMATS)}.")
    if is_signed_record(path) or (extension == ".csv" and is_ship_data(path)):
        raise LoadmasterError(f"{path}: that folder holds a ship's own data. Write the report somewhere else.")
    return extension


class _Renderer(Protocol):
    def report_bytes(self, report: Report, time: datetime) -> bytes: ...

    def result_bytes(self, result: Result, time: datetime, annex: Sequence[Section]) -> bytes: ...


def _renderer(extension: str) -> _Renderer:
    """The module that writes this format. Each is imported only when it is wanted, for a quick start."""
    if extension == ".pdf":
        from loadmaster.report.render import pdf

        return pdf
    from loadmaster.report.render import spreadsheet, text

    return text if extension == ".txt" else spreadsheet


def _working(result: Result) -> Sequence[Section]:
    from loadmaster.report.working.topics import annex

    return annex(result)
