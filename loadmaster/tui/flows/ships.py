"""Choosing a ship, adding one, and importing, auditing and sealing her data."""

import asyncio
from datetime import datetime
from pathlib import Path

from loadmaster.booklet.audit.audit import audit
from loadmaster.booklet.audit.sealing import seal
from loadmaster.booklet.data_status import data_status
from loadmaster.booklet.new_ship import PROMPTS, STEPS, folder_for, ship_data, start_ship
from loadmaster.files.locations import find_ship, require_own_ship
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.report.ship.audit_and_import import audit_section
from loadmaster.report.ship.data_status import data_status_sections
from loadmaster.tui.dialogs.basic import Review, show_error
from loadmaster.tui.dialogs.file_picker import FilePicker
from loadmaster.tui.dialogs.form import Field, Form
from loadmaster.tui.dialogs.pickers import ShipPicker
from loadmaster.tui.flows.importing.confirming import confirm_guesses
from loadmaster.tui.flows.importing.reading import DATA_HELP
from loadmaster.tui.flows.importing.tables import import_all, import_table
from loadmaster.tui.flows.opening import open_ship, read_again, report_differences
from loadmaster.tui.flows.verifying import choose_methods, verify_ship
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.widgets.report_text import sections_content

_UNANSWERED = "?"


async def choose_ship(screen: ConsoleScreen) -> None:
    choice = await screen.dialog(ShipPicker(screen.session.ship.folder))
    if choice is None:
        return None
    if choice.action == "new":
        return await new_ship(screen)
    folder = choice.path
    if choice.action == "folder":
        file = await screen.dialog(FilePicker("Choose ship.toml in her folder"))
        folder = file and find_ship(file.parent)
    if folder and (choice.action == "data" or not await open_ship(screen, folder)):
        await ship_data_menu(screen, folder)
    return None


async def new_ship(screen: ConsoleScreen) -> None:
    """Asks for a new ship's particulars, form by form. Escape goes back one form, and keeps what was typed."""
    answers, at = {key: prompt.default or "" for key, prompt in PROMPTS.items()}, 0

    def submit(texts: dict[str, str]) -> None:
        answers.update({key: "" if text == _UNANSWERED else text for key, text in texts.items()})
        try:
            data = ship_data({each.key: answers[each.key] for step in STEPS[: at + 1] for each in step.prompts})
            folder_for(data["name"])
        except EntryError as error:
            if error.key in texts or error.key not in PROMPTS:
                raise
            raise LoadmasterError(f"{PROMPTS[error.key].label}: {error.problem} Esc goes back to it.") from None

    while 0 <= at < len(STEPS):
        step = STEPS[at]
        fields = [
            Field(
                each.key,
                each.label,
                answers[each.key],
                each.hint,
                each.choices if each.default or not each.choices else {_UNANSWERED: "Choose…", **each.choices},
            )
            for each in step.prompts
        ]
        title, verb = (
            f"A new ship, {at + 1} of {len(STEPS)}: {step.title.lower()}",
            "Next" if STEPS[at + 1 :] else "Create",
        )
        at += 1 if await screen.dialog(Form(title, fields, submit, step.note, verb)) else -1
    if at > 0:
        await ship_data_menu(screen, start_ship(answers))


async def ship_data_menu(screen: ConsoleScreen, folder: Path | None = None) -> None:
    """Shows the status of a ship's data, and again after each import, audit or seal."""
    folder, said = folder or screen.session.ship.folder, ""
    changes = {"Import": import_table, "Import all": import_all, "Confirm": confirm_guesses, "Seal": _seal}
    changes |= {"Methods": choose_methods}
    while True:
        state = await asyncio.to_thread(data_status, folder)
        is_open = folder.resolve() == screen.session.ship.folder.resolve()
        buttons = ["Import", "Import all", *["Confirm"] * bool(state.file.unconfirmed_words)]
        buttons += [*["Audit"] * bool(state.rows or state.faults), *["Methods", "Verify", "Seal"] * bool(state.seal)]
        buttons += ["Open her"] * (bool(state.seal) and not is_open)
        review = Review(
            f"Data of {state.file.name}. {said}".strip(),
            sections_content(data_status_sections(state)),
            *buttons,
            "Close",
            help=DATA_HELP,
        )
        pressed, said = await screen.dialog(review), ""
        if pressed in (None, "Close") or (pressed == "Open her" and await open_ship(screen, folder)):
            return
        try:
            if pressed == "Audit":
                found = await asyncio.to_thread(audit, folder)
                await screen.dialog(Review(state.file.name, sections_content([audit_section(found)]), "OK"))
            elif pressed == "Verify":
                said = await verify_ship(screen, folder) or ""
            elif pressed in changes:
                require_own_ship(folder)
                said = await changes[pressed](screen, folder) or ""
        except LoadmasterError as error:
            await show_error(screen, error)
        if said and is_open:
            await read_again(screen)


async def verify_open_ship(screen: ConsoleScreen) -> None:
    if await verify_ship(screen, screen.session.ship.folder):
        await read_again(screen)
    await report_differences(screen)


async def _seal(screen: ConsoleScreen, folder: Path) -> str | None:
    if found := await asyncio.to_thread(audit, folder):
        accept = "The booklet has these figures"
        review = Review(
            "Correct these first, or accept them", sections_content([audit_section(found)]), "Cancel", accept
        )
        if await screen.dialog(review) != accept:
            return None

    def submit(texts: dict[str, str]) -> None:
        if seal(folder, texts["by"], datetime.now().astimezone(), accept=bool(found)):
            raise LoadmasterError("Her data has just changed. Audit it again.")

    note = "If her data changes after this, the console and every report say so."
    form = Form("Seal her data", [Field("by", "Checked with the booklet by")], submit, note, "Seal")
    return "Sealed." if await screen.dialog(form) else None
