"""Opening, copying, renaming, deleting and comparing conditions, and recovering unsaved work."""

import asyncio
from pathlib import Path

from loadmaster.editing import saved_conditions
from loadmaster.editing.session import Session
from loadmaster.files.locations import path_from_stored
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.store.recovery import RecoveryFile, UnsavedWork, abandoned_recovery_files
from loadmaster.model.errors import LoadmasterError
from loadmaster.report import words
from loadmaster.report.condition.comparison import comparison
from loadmaster.tui.dialogs.basic import Reader, ask, show_error
from loadmaster.tui.dialogs.form import Field, Form
from loadmaster.tui.dialogs.pickers import ConditionPicker
from loadmaster.tui.flows.saving import confirm_leaving
from loadmaster.tui.flows.trusting import tested
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.widgets.painted import fit_name
from loadmaster.tui.widgets.report_text import READER_WIDTH, plain, section_content


async def new(screen: ConsoleScreen) -> None:
    if await confirm_leaving(screen):
        screen.start(Session.empty(screen.session.ship), "New condition. The ship is empty.")


async def browse(screen: ConsoleScreen) -> None:
    """Shows the list of conditions, and again after each action except opening one."""
    path = screen.session.path
    while choice := await screen.dialog(ConditionPicker(screen.session.ship, path)):
        path = choice.path
        if choice.action == "new":
            return await new(screen)
        try:
            if path and choice.action == "open":
                return await _open(screen, path)
            if path:
                act = {"copy": _copy, "rename": _rename, "delete": _delete, "compare": _compare}[choice.action]
                path = await act(screen, path)
        except LoadmasterError as error:
            await show_error(screen, error)
    return None


async def _open(screen: ConsoleScreen, path: Path) -> None:
    Session.open(screen.session.ship, path)  # before any work is given up for a file that cannot be read
    if await confirm_leaving(screen):
        screen.start(Session.open(screen.session.ship, path), f"Opened {path.name}")


async def _copy(screen: ConsoleScreen, path: Path) -> Path:
    ship, made = screen.session.ship, [path]
    field = Field("name", "Name", f"{Session.open(ship, path).condition.name} (copy)")
    note = "The copy has no observed drafts and no signature."
    form = Form(
        "Copy", [field], lambda texts: made.append(saved_conditions.copy(ship, path, texts["name"])), note, "Copy"
    )
    await screen.dialog(form)
    return made[-1]


async def _rename(screen: ConsoleScreen, path: Path) -> Path:
    saved_conditions.require_changeable(path)
    ship, made, is_open = screen.session.ship, [path], path.absolute() == screen.session.path
    if is_open and not await confirm_leaving(screen):
        return path
    field = Field("name", "Name", Session.open(ship, path).condition.name)
    form = Form(
        "Rename", [field], lambda texts: made.append(saved_conditions.rename(ship, path, texts["name"])), verb="Rename"
    )
    if await screen.dialog(form) and is_open:
        screen.start(Session.open(ship, made[-1]), "Renamed.")
    return made[-1]


async def _delete(screen: ConsoleScreen, path: Path) -> Path:
    saved_conditions.require_changeable(path)
    if await ask(screen, "Delete this condition?", path.name, "Cancel", "Delete") == "Delete":
        aside, session = saved_conditions.delete(screen.session.ship, path), screen.session
        if path.absolute() == session.path:  # what is on the screen now exists nowhere else
            session.path, session.stored = None, Session.empty(session.ship).condition
        screen.show(f"Deleted. A copy is kept in {aside.parent}")
    return path


async def _compare(screen: ConsoleScreen, path: Path) -> Path:
    here, there = screen.session, Session.open(screen.session.ship, path)
    section = comparison(await screen.whole_result(), await there.whole_result())
    figures_width = sum(2 + max(len(row[column]) for row in (section.header, *section.rows)) for column in (1, 2, 3))
    rows = [(fit_name(label, max(READER_WIDTH - figures_width, 10)), *figures) for label, *figures in section.rows]
    table = section_content(section._replace(rows=rows), READER_WIDTH, marked=False)
    names = plain(f"A  {here.condition.name} (open now)\nB  {there.condition.name} ({path.name})\n")
    await screen.dialog(Reader("Two conditions", names + table.highlight_regex("✗( FAIL)?", style="bold $bad")))
    return path


async def offer_unsaved_work(screen: ConsoleScreen) -> None:
    """Offers what a crash left unsaved. Once one is recovered, the others wait for the next start."""
    for recovery_file in abandoned_recovery_files():
        try:
            if await _offer(screen, recovery_file):
                return
        finally:
            recovery_file.close()


async def _offer(screen: ConsoleScreen, recovery_file: RecoveryFile) -> bool:
    session = None
    try:
        work = recovery_file.read()
        session = await asyncio.to_thread(_recovered, work)
        text = (
            f"{session.ship.name} · {session.condition.name}\nLast edited {words.timestamp(work.time)}, and not saved."
        )
        answer = await ask(screen, "Unsaved work was found", text, "Recover it", "Ask me later", "Discard it")
    except LoadmasterError as error:
        text = f"{error}\nIt is kept in {recovery_file.path}"
        answer = await ask(screen, "✗ Unsaved work cannot be opened", text, "Ask me later", "Discard it")
    if session and answer == "Recover it":
        screen.start(session, "Recovered. Ctrl+S saves it.")
        screen.recovery_file.flush()
    if answer == "Discard it" or (answer == "Recover it" and not screen.recovery_file.problem):
        recovery_file.keep(None)
    return answer == "Recover it"


def _recovered(work: UnsavedWork) -> Session:
    return Session.recovered(tested(load_ship(path_from_stored(work.ship_folder)))[0], work)
