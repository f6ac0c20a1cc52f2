"""What the console does first, and what it does last after an unexpected error."""

import contextlib

from textual.worker import WorkerFailed

from loadmaster.files.store.error_logs import log_error
from loadmaster.files.store.settings import Settings, remember
from loadmaster.files.user_folder import STAGING, data_folder
from loadmaster.formats.toml_file import toml_text
from loadmaster.tui.dialogs.basic import ask
from loadmaster.tui.flows.conditions import offer_unsaved_work
from loadmaster.tui.flows.opening import report_differences
from loadmaster.tui.interface import ConsoleScreen


async def first_questions(screen: ConsoleScreen) -> None:
    if (data_folder() / STAGING).exists():
        text = "Nothing is lost, but some files are still the old ones. Press Ctrl+K, and restore the same file again."
        await ask(screen, "! The last restore was not finished", text)
    await offer_unsaved_work(screen)
    await report_differences(screen)


async def without_last_ship(screen: ConsoleScreen, last: Settings, problem: str) -> None:
    """Says that this is not the officer's own ship. The next start tries theirs again."""
    remember(last_ship=last.last_ship, last_condition=last.last_condition)
    text = f"{problem}\nThis is a demonstration ship. Ctrl+L lists the ships."
    await ask(screen, "✗ Your last ship cannot be opened", text)
    await first_questions(screen)


def after_error(screen: ConsoleScreen, error: BaseException) -> str:
    """Keeps any unsaved work and writes a log. Returns the words for the officer. It never raises."""
    session, details, work = screen.session, [], "Your unsaved changes could not be kept."
    with contextlib.suppress(Exception):
        screen.recovery_file.keep(session.unsaved_work)
        screen.recovery_file.flush()
        if not session.unsaved:
            work = "Your work is saved."
        elif not screen.recovery_file.problem:
            work = "Your work is kept, and the next start offers it."
    with contextlib.suppress(Exception):
        details += [f"Ship: {session.ship.name}, {session.ship.folder}, {session.ship.sha256}"]
        details += [toml_text(session.condition, terse=True)]
    cause = error.error if isinstance(error, WorkerFailed) else error
    return f"Loadmaster stopped because of an error in the program. {work} {log_error(cause, details)}"
