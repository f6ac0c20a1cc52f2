"""Opening a ship in the console, and reading her again when her data changes."""

import asyncio
import contextlib
from dataclasses import replace
from pathlib import Path

from loadmaster.editing.session import Session
from loadmaster.files.locations import file_times
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.user_folder import reachable_folder
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.ship import Ship
from loadmaster.tui.dialogs.basic import ask
from loadmaster.tui.flows.saving import confirm_leaving
from loadmaster.tui.flows.trusting import ask_about_differences, tested
from loadmaster.tui.interface import ConsoleScreen

CHANGED = "Her data has changed. These figures are from the old data."


async def open_ship(screen: ConsoleScreen, folder: Path, condition: Path | None = None) -> bool:
    """Opens a ship at this condition, or else at her first. Returns False if she cannot be read."""
    try:
        ship, result = await _read(screen, folder)
    except LoadmasterError:
        return False
    session = None
    with contextlib.suppress(LoadmasterError):
        session = Session.open(ship, condition) if condition else None
    if await confirm_leaving(screen):
        screen.start(session or Session.first(ship), f"Opened {ship.name}. {result or 'Ctrl+O lists her conditions.'}")
        await report_differences(screen)
    return True


async def read_again(screen: ConsoleScreen, folder: Path | None = None) -> None:
    screen.stop_live()
    session, result, times = screen.session, "", file_times(screen.session.ship.folder)
    try:
        ship, result = await _read(screen, folder or session.ship.folder)
        session.use(ship)
    except LoadmasterError as error:
        session.use(replace(session.ship, file_times=times))  # she is tried again at the next change
        session.mark_outdated(CHANGED if times else "Her folder cannot be found. These figures are from the old data.")
        screen.show()
        await ask(screen, "✗ Her new data cannot be used yet", f"{error}\nNo check can pass until this is corrected.")
    screen.start(session, f"Her data was read again. {result}".strip())


async def report_differences(screen: ConsoleScreen) -> None:
    """If her test conditions differ and nobody has accepted that, says so until the officer decides."""
    while await ask_about_differences(screen):
        from loadmaster.tui.flows.verifying import verify_ship  # it would slow every start

        if await verify_ship(screen, screen.session.ship.folder):
            await read_again(screen)


async def follow_changed_data(screen: ConsoleScreen) -> None:
    """For when her files, or the choice of the user's folder, were changed by another console or by hand."""
    screen.stop_live()
    session, old, new = screen.session, screen.user_folder, reachable_folder()

    def moved(path: Path) -> Path:
        return new / path.absolute().relative_to(old) if old and new and path.absolute().is_relative_to(old) else path

    if new not in (None, old):
        screen.recovery_file.keep(None)
        screen.new_recovery_file()
        session.path = session.path and moved(session.path)
    await read_again(screen, moved(session.ship.folder))
    await report_differences(screen)


async def _read(screen: ConsoleScreen, folder: Path) -> tuple[Ship, str]:
    screen.show("Reading her tables, and testing them if they are new…")
    try:
        return await asyncio.to_thread(lambda: tested(load_ship(folder)))
    finally:
        screen.show("")
