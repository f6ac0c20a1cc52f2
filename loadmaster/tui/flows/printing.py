"""Writing a report to a file from the console, opening it, and choosing where it goes."""

import asyncio
import os
import subprocess
import sys
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from loadmaster.files.locations import file_stem, unused_path
from loadmaster.files.store.settings import load_settings, remember
from loadmaster.files.user_folder import data_folder, locked
from loadmaster.formats.text_files import MAX_HULL_BYTES, read_bytes, write_atomically
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.model.result import Result
from loadmaster.report.condition.stowage_plan import stowage_report
from loadmaster.report.render.to_file import report_bytes, report_format
from loadmaster.report.report import Report
from loadmaster.tui.dialogs.basic import Ask
from loadmaster.tui.dialogs.form import Field, Form, field_path
from loadmaster.tui.interface import ConsoleScreen

OPEN, SAVE = "Open it", "Save a copy"


async def print_report(screen: ConsoleScreen, ending: str = ".pdf", with_working: bool = False) -> None:
    await write(screen, await screen.whole_result(), screen.session.condition.name, ending, with_working)


async def print_stowage_plan(screen: ConsoleScreen) -> None:
    result = await screen.whole_result()
    await write(screen, stowage_report(result), f"{result.figures.condition.name} stowage plan")


async def write(
    screen: ConsoleScreen, subject: Result | Report, name: str, ending: str = ".pdf", with_working: bool = False
) -> None:
    """Writes a report in the background, and offers to open it."""
    time, ship = datetime.now().astimezone(), screen.session.ship.folder.resolve().name
    screen.show("Writing the report…")
    try:
        data = await asyncio.to_thread(report_bytes, subject, ending, time, with_working)
    finally:
        screen.show("")
    await offer(screen, "The report is written", *keep(ship, f"{time:%Y-%m-%d-%H%M%S}-{file_stem(name)}{ending}", data))


@locked()
def keep(subfolder: str, name: str, data: bytes) -> tuple[Path, str]:
    """Writes a new file in the folder for reports. If that fails, it uses the usual folder, and says why."""
    problem = ""
    if chosen := load_settings().reports_folder:
        try:
            _require_folder(Path(chosen))  # it may be on a USB stick that is not there
            report_format(path := unused_path(Path(chosen, name)))
            write_atomically(path, data)
            return path, ""
        except (LoadmasterError, OSError):
            problem = f"! Your folder for reports, {chosen}, cannot be used just now."
    write_atomically(path := unused_path(data_folder() / "reports" / subfolder / name), data)
    return path, problem


async def offer(screen: ConsoleScreen, title: str, path: Path, note: str = "") -> None:
    """Says where a file was written. One key opens it, and another saves a copy elsewhere."""
    answers = OPEN, SAVE
    while (answer := await screen.dialog(Ask(title, f"{path}\n{note}", "OK", *answers, at_keys=answers))) == SAVE:
        folder = Path(load_settings().copies_folder or Path.home())
        if copy := await ask_for_file(screen, SAVE, folder / path.name, "", report_format):
            write_atomically(copy, read_bytes(path, MAX_HULL_BYTES))
            remember(copies_folder=str(copy.parent))
            path, note = copy, ""
    if answer == OPEN:
        open_in_viewer(path)


async def choose_reports_folder(screen: ConsoleScreen) -> None:
    def submit(texts: dict[str, str]) -> None:
        folder = field_path(texts, "folder") if texts["folder"].strip() else None
        if folder:
            _require_folder(folder)
            report_format(folder / "report.csv")
        remember(reports_folder=str(folder) if folder else None)

    field = Field("folder", "Folder", load_settings().reports_folder or "")
    if await screen.dialog(Form("Folder for reports", [field], submit, "Leave it blank for the usual one.")):
        screen.show(f"Reports go to {load_settings().reports_folder or data_folder() / 'reports'}")


async def ask_for_file(
    screen: ConsoleScreen, title: str, suggested: Path, note: str, require: Callable[[Path], object]
) -> Path | None:
    """Asks for a folder and a file name. The name keeps its ending, and a file is replaced only when asked twice."""
    asked: list[Path] = []

    def submit(texts: dict[str, str]) -> None:
        _require_folder(folder := field_path(texts, "folder"))
        if not (name := texts["name"].strip()) or set(name) & set('\\/:*?"<>|'):
            raise EntryError("name", 'Give a name, with none of \\ / : * ? " < > |')
        path = folder / (name if name.lower().endswith(suggested.suffix) else name + suggested.suffix)
        require(path)
        warned = path in asked
        asked.append(path)
        if os.path.exists(path) and not warned:  # noqa: PTH110 - it takes a name that is too long
            raise EntryError("name", "There is such a file already. Change the name, or save again to replace it.")

    fields = [Field("folder", "Folder", str(suggested.parent)), Field("name", "Name", suggested.name)]
    return asked[-1] if await screen.dialog(Form(title, fields, submit, note, "Save")) else None


def open_in_viewer(path: Path) -> None:
    """Opens a file in the program that the system has for its kind, and does not wait for it."""
    try:
        if sys.platform == "win32":
            os.startfile(path.absolute())
            return
        quiet = subprocess.DEVNULL
        command = ["open" if sys.platform == "darwin" else "xdg-open", str(path.absolute())]
        viewer = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
        if viewer.wait(0.5) == 0:
            return
    except subprocess.TimeoutExpired:
        return
    except OSError:
        pass
    raise LoadmasterError(f"This computer has no program to open a {path.suffix} file. It is saved as {path}")


def _require_folder(folder: Path) -> None:
    if not os.path.isdir(folder):  # noqa: PTH112
        raise EntryError("folder", f"There is no folder {folder}")
