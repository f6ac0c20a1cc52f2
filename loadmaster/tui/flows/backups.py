"""Backing up, restoring and sending from the console, and choosing the user's folder."""

import asyncio
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from loadmaster.editing.sending import compare_results, send
from loadmaster.editing.session import Session
from loadmaster.files import user_folder
from loadmaster.files.backup.archive import Contents
from loadmaster.files.backup.backup import back_up, require_backup_path
from loadmaster.files.backup.moving import Place, move_to
from loadmaster.files.backup.restore import preview, restore
from loadmaster.files.locations import (
    DEFAULT_SHIP,
    file_stem,
    find_condition,
    installed_ships,
    path_from_stored,
    stored_path,
)
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.store.settings import load_settings, remember
from loadmaster.model.errors import EntryError
from loadmaster.report.backup import restore_sections, restored, written
from loadmaster.tui.dialogs.basic import Choose, Review, ask
from loadmaster.tui.dialogs.file_picker import FilePicker
from loadmaster.tui.dialogs.form import Field, Form, field_path
from loadmaster.tui.flows.opening import open_ship
from loadmaster.tui.flows.printing import ask_for_file
from loadmaster.tui.flows.saving import confirm_leaving
from loadmaster.tui.flows.trusting import tested
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.widgets.report_text import sections_content


async def menu(screen: ConsoleScreen) -> None:
    jobs = {
        "Back up all your work to one file": _back_up,
        "Restore a backup, or open a file that was sent to you": _restore,
        "Send this condition, with its ship, as one file": _send_condition,
        "Send this ship as one file": _send_ship,
        "Change the folder: portable, or shared between logins": _change_folder,
    }
    at = await screen.dialog(Choose("Your files", f"Your work is kept in {user_folder.data_folder()}", list(jobs)))
    if at is not None:
        await list(jobs.values())[at](screen)


async def _back_up(screen: ConsoleScreen) -> None:
    screen.recovery_file.flush()
    await _write(screen, "Back up", "loadmaster-backup", back_up)


async def _send_condition(screen: ConsoleScreen) -> None:
    ship, condition = screen.session.ship, screen.session.condition
    name = f"{file_stem(ship.name)}-{file_stem(condition.name)}"
    await _write(screen, "Send this condition", name, lambda path, time: send(path, ship, condition, time))


async def _send_ship(screen: ConsoleScreen) -> None:
    ship = screen.session.ship
    await _write(screen, "Send this ship", file_stem(ship.name), lambda path, time: send(path, ship, None, time))


async def _write(screen: ConsoleScreen, title: str, name: str, work: Callable[[Path, datetime], Contents]) -> None:
    time, folder = datetime.now().astimezone(), Path(load_settings().backup_folder or Path.home())
    suggested, note = folder / f"{name}-{time:%Y-%m-%d-%H%M}.zip", "For a USB stick, give its drive, such as E:\\"
    if path := await ask_for_file(screen, title, suggested, note, require_backup_path):
        screen.show("Writing and checking the file…")
        try:
            contents = await asyncio.to_thread(work, path, time)
        finally:
            screen.show("")
        remember(backup_folder=str(path.parent))
        await ask(screen, "✓ The file is written", written(path, contents))


async def _restore(screen: ConsoleScreen) -> None:
    if (path := await screen.dialog(FilePicker("Choose the backup, or the file that was sent"))) is None:
        return
    screen.show("Checking the file…")
    try:
        changes = await asyncio.to_thread(preview, path)
    finally:
        screen.show("")
    buttons = ("Cancel", "Restore") if changes.replaced or changes.set_aside else ("Restore", "Cancel")
    if await screen.dialog(Review(path.name, sections_content(restore_sections(changes)), *buttons)) != "Restore":
        return
    if not await confirm_leaving(screen):
        return
    try:
        said = restored(changes, await asyncio.to_thread(restore, path, changes, datetime.now()))
    finally:
        await _open_again(screen, stored_path(screen.session.ship.folder))
    sent = changes.contents.sent
    if sent is None:
        await ask(screen, "✓ Restored", said)
        return
    same, results = await asyncio.to_thread(compare_results, sent)
    folder = installed_ships()[sent.ship]
    if distrusted := (await asyncio.to_thread(lambda: tested(load_ship(folder))))[0].outdated:
        same, results = False, f"✗ No check can pass here. {distrusted.reason}"
    if await ask(screen, "✓ Restored" if same else "✗ Restored", f"{said}\n{results}", "Open it", "OK") == "Open it":
        await open_ship(screen, folder, find_condition(folder, sent.condition, True) if sent.condition else None)


async def _change_folder(screen: ConsoleScreen) -> None:
    places = {"own": "One for each login", "shared": "Shared by every login"}
    places |= {"portable": "Portable: beside the program"} if user_folder.bundle_folder() else {}
    chosen: list[Place] = []

    def submit(texts: dict[str, str]) -> None:
        if texts["place"] != "shared" and texts["folder"].strip():
            raise EntryError("place", "Choose “Shared by every login” to use the folder that you typed.")
        named: dict[str, Place] = {"own": "own", "portable": "portable"}
        chosen.append(named.get(texts["place"]) or field_path(texts, "folder"))

    fields = [Field("place", "The folder is", choices=places), Field("folder", "If shared, it is")]
    note = "If the new folder has no work yet, yours is copied there. The old folder is never deleted."
    if not await screen.dialog(Form("Change the folder", fields, submit, note)) or not await confirm_leaving(screen):
        return
    screen.stop_live()
    ship = stored_path(screen.session.ship.folder)
    screen.recovery_file.keep(None)
    screen.recovery_file.flush()
    said = await asyncio.to_thread(move_to, chosen[0])
    screen.new_recovery_file()
    await _open_again(screen, ship)
    await ask(screen, "✓ The folder is changed", said)


async def _open_again(screen: ConsoleScreen, ship: str) -> None:
    """Reads the open ship and condition again, since their files may be others now."""
    screen.stop_live()
    session = screen.session
    screen.start(Session(session.ship, session.stored, session.path), "")
    same = session.path if path_from_stored(ship) == session.ship.folder.absolute() else None
    if not await open_ship(screen, path_from_stored(ship), same):
        screen.start(Session.first(load_ship(DEFAULT_SHIP)), "Your ship cannot be read. This is a demonstration ship.")
