"""Importing the tables of a booklet in the console: one table, or all those of a workbook or a folder."""

import asyncio
from datetime import datetime
from pathlib import Path

from loadmaster.booklet.importing import recipes
from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.proposal import Proposal, commit, propose
from loadmaster.booklet.importing.several_tables import files_of, find_contents
from loadmaster.booklet.importing.specs import SPECS
from loadmaster.model.errors import some
from loadmaster.report.ship.audit_and_import import contents_sections, proposal_sections
from loadmaster.tui.dialogs.basic import Review, ask
from loadmaster.tui.dialogs.file_picker import FilePicker
from loadmaster.tui.flows.importing.answers import choose
from loadmaster.tui.flows.importing.reading import DATA_HELP, Source, read
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.widgets.report_text import sections_content


async def import_table(screen: ConsoleScreen, folder: Path) -> str | None:
    """Imports one table into a ship's folder. Returns a message if anything was written."""
    table = await choose(screen, "Which table?", "", {name: spec.title for name, spec in SPECS.items()})
    if table is None:
        return None
    path = await screen.dialog(FilePicker(f"{SPECS[table].title}: choose the file", folders=True))
    written = await _import(screen, folder, table, files_of([path]), Choices()) if path else None
    return f"Wrote {some(written)}." if written else None


async def import_all(screen: ConsoleScreen, folder: Path) -> str | None:
    """Imports each table that a workbook or a folder holds. Returns a message if anything was written."""
    path = await screen.dialog(FilePicker("Choose a workbook, or a folder of files", folders=True))
    if path is None:
        return None
    screen.show("Looking for tables…")
    try:
        contents = await asyncio.to_thread(find_contents, folder, [path], Choices())
    finally:
        screen.show("")
    title = (
        "Each table has its own preview" if contents.tables else "No table was recognised. Use Import, and point to it"
    )
    buttons = *["Start"] * bool(contents.tables), "Cancel"
    if (
        await screen.dialog(Review(title, sections_content(contents_sections(contents)), *buttons, help=DATA_HELP))
        != "Start"
    ):
        return None
    done = []
    for found in contents.tables:
        if await _import(screen, folder, found.table, found.paths, found.choices(Choices())):
            done.append(found.table)
        elif found is not contents.tables[-1]:
            text = f"{SPECS[found.table].title}: not imported."
            if await ask(screen, "Go on with the other tables?", text, "Go on", "Stop") != "Go on":
                break
    return f"Imported {len(done)} of {len(contents.tables)} tables." if done else None


async def _import(screen: ConsoleScreen, folder: Path, table: str, paths: list[Path], first: Choices) -> list[str]:
    """The names of the files that were written. What the officer had to say is kept as a recipe."""
    if name := await asyncio.to_thread(recipes.made_for_another_ship, folder, table, paths):
        text = f"The recipe {name} is for the same headings, but for another ship. Are her files made in the same way?"
        if await ask(screen, "Use a recipe?", text, "No", "Use it") == "Use it":
            first = first.plus("recipe", name)

    def work(choices: Choices, add: bool = False) -> Proposal:
        return propose(folder, table, paths, choices, add)

    accepted = await read(screen, Source(SPECS[table], folder, paths, work, proposal_sections, "Import"), first)
    if accepted is None:
        return []
    proposal, choices = accepted
    if proposal.loses:
        text = f"She already has this table for {proposal.loses}, which is not in this file."
        answer = await ask(screen, "Keep those too?", text, "Keep them", "Replace all", "Cancel")
        if answer in (None, "Cancel"):
            return []
        proposal = await asyncio.to_thread(work, choices, True) if answer == "Keep them" else proposal
    commit(proposal, datetime.now())
    if choices == first or not proposal.recipe.options:
        return list(proposal.new)
    saved = recipes.save(proposal.recipe, f"{folder.resolve().name[:25]} {table} {paths[0].stem}")
    return [*proposal.new, f"the recipe {saved.stem}"]
