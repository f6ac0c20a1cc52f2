"""Entering a list of cargo, tanks or containers into the open condition."""

from loadmaster.booklet.importing.cargo_and_tank_lists import EnteredList, enter_list
from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.specs import LISTS
from loadmaster.report.ship.audit_and_import import entered_sections
from loadmaster.tui.dialogs.file_picker import FilePicker
from loadmaster.tui.flows.importing.reading import Source, read
from loadmaster.tui.interface import ConsoleScreen


async def import_list(screen: ConsoleScreen, kind: str) -> None:
    session = screen.session
    if path := await screen.dialog(FilePicker(f"{LISTS[kind].title}: choose the file")):
        kind = "containers" if kind == "cargo" and path.suffix.lower() in (".edi", ".baplie") else kind

        def work(choices: Choices) -> EnteredList:
            return enter_list(session.ship, session.condition, kind, [path], choices)

        source = Source(LISTS[kind], session.ship.folder, [path], work, entered_sections, "Enter it")
        if accepted := await read(screen, source, Choices()):
            screen.show(session.apply(accepted[0].result.figures.condition, f"the list {path.name}"))
