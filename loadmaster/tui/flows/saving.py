"""Saving a condition and quitting, with the questions that keep work from being lost."""

from loadmaster.editing.session import ChangedOnDiskError
from loadmaster.model.errors import LoadmasterError
from loadmaster.tui.dialogs.basic import ask
from loadmaster.tui.dialogs.form import Field, Form, field_path
from loadmaster.tui.interface import ConsoleScreen


async def save(screen: ConsoleScreen) -> bool:
    """Saves the open condition, asking for a name if it needs one. Returns whether it was saved."""
    session = screen.session
    if session.condition.signature and session.protected and not session.unsaved:
        screen.show("This signed record is already saved.")
        return True
    if session.path is None or session.protected:
        return await save_as(screen)
    overwrite = False
    while True:
        try:
            session.save(overwrite)
        except ChangedOnDiskError as error:
            answer = await ask(
                screen, "Changed by someone else", str(error), "Save mine as a copy", "Overwrite", "Cancel"
            )
        except LoadmasterError as error:
            text = f"{error}\nYour work is still here, and the old file is not damaged."
            answer = await ask(screen, "✗ Not saved", text, "Try again", "Save elsewhere", "Cancel")
        else:
            screen.show(f"Saved to {session.path}")
            return True
        if answer in (None, "Cancel"):
            return False
        if answer not in ("Overwrite", "Try again"):
            return await save_as(screen)
        overwrite = answer == "Overwrite"


async def save_as(screen: ConsoleScreen) -> bool:
    session = screen.session
    warned: set[tuple[str, ...]] = set()

    def submit(texts: dict[str, str]) -> None:
        folder = field_path(texts, "folder") if texts["folder"].strip() else None
        try:
            session.save_as(texts["name"], tuple(texts.values()) in warned, folder)
        except ChangedOnDiskError as error:
            warned.add(tuple(texts.values()))
            raise LoadmasterError(f"{error} Change the name, or save again to replace it.") from None

    name = session.condition.name + ("" if session.path is None else " (copy)")
    fields = [Field("name", "Name", name), Field("folder", "Folder")]
    note = "The original cannot be changed, so yours is saved as a copy." if session.protected else ""
    note = f"{note}\nLeave the folder blank for the usual one.".strip()
    saved = await screen.dialog(Form("Save as", fields, submit, note, "Save"))
    if saved:
        screen.show(f"Saved to {session.path}")
    return bool(saved)


async def confirm_leaving(screen: ConsoleScreen) -> bool:
    """Asks what to do with unsaved work. Returns whether the condition may be closed."""
    screen.set_live(False)
    if not screen.session.unsaved:
        return True
    text = f"{screen.session.condition.name} has changes that are not saved."
    answer = await ask(screen, "Save first?", text, "Save", "Discard changes", "Cancel")
    return await save(screen) if answer == "Save" else answer == "Discard changes"


async def leave(screen: ConsoleScreen) -> None:
    if await confirm_leaving(screen):
        screen.recovery_file.keep(None)
        screen.app.exit()
