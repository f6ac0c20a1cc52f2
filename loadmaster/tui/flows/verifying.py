"""Her test conditions in the console: rerunning them, typing a new one's results, and choosing her methods."""

import asyncio
from pathlib import Path
from typing import Any

from loadmaster.booklet.audit.explanations import Explanation, explanations
from loadmaster.booklet.audit.reruns import keep, path_for, rerun
from loadmaster.files.locations import require_own_ship, unused_path
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.ship.ship_edits import ShipChange
from loadmaster.files.ship.ship_file import read_ship_file
from loadmaster.model.errors import LoadmasterError, suggest
from loadmaster.report import methods
from loadmaster.report.ship.verification import verification_report
from loadmaster.tui.dialogs.basic import Choose, Review, ask
from loadmaster.tui.dialogs.form import Field, Form, field_ids
from loadmaster.tui.flows.approved_results import type_results
from loadmaster.tui.flows.printing import write
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.widgets.report_text import sections_content

_SEAL = "It changes her results. If her data is sealed, seal it again, and sign any open record again."


async def verify_ship(screen: ConsoleScreen, folder: Path) -> str | None:
    """Shows her test conditions until the officer closes them. Returns a message if her data was changed."""
    said, is_open = None, folder.resolve() == screen.session.ship.folder.resolve()
    while True:
        screen.show("Running her test conditions…")
        try:
            reruns = await asyncio.to_thread(lambda: rerun(load_ship(folder)))
            explained = await asyncio.to_thread(explanations, reruns)
        finally:
            screen.show("")
        report, offers = verification_report(reruns, explained), [each for each in explained if each.change]
        buttons = [*["Adopt"] * bool(offers), *["Add the open condition"] * is_open, *["Print"] * bool(reruns.tests)]
        title = (
            report.headline if reruns.tests else "She has no test conditions. Enter one from her booklet, and add it."
        )
        pressed = await screen.dialog(Review(title, sections_content(report.sections), "Close", *buttons))
        if pressed == "Adopt":
            said = await _adopt(screen, folder, offers) or said
        elif pressed == "Print":
            await write(screen, report, "test-conditions")
        elif pressed == "Add the open condition":
            said = await _add(screen) or said
        else:
            return said


async def _adopt(screen: ConsoleScreen, folder: Path, offers: list[Explanation]) -> str | None:
    require_own_ship(folder)
    at = await screen.dialog(Choose("Adopt which?", "", [each.words for each in offers])) if offers[1:] else 0
    if at is None or (change := offers[at].change) is None:
        return None
    text = f"{offers[at].words}\nThis sets {change.words}. {_SEAL}"
    if await ask(screen, "Is that her booklet's method?", text, "Go back", "Adopt") != "Adopt":
        return None
    change.write(folder)
    return "Adopted."


async def _add(screen: ConsoleScreen) -> str | None:
    ship, condition = screen.session.ship, screen.session.condition
    require_own_ship(ship.folder)
    if (typed := await type_results(screen, ship, condition)) is None:
        return None
    path = path_for(ship, typed[0])
    text = f"She already has a condition in {path.name}."
    if path.exists() and await ask(screen, "Replace it?", text, "Keep both", "Replace") != "Replace":
        path = unused_path(path)
    keep(ship, condition, *typed, path)
    return "The test condition is added."


async def choose_methods(screen: ConsoleScreen, folder: Path) -> str | None:
    file = read_ship_file(folder)
    ids, always = [tank.id for tank in file.tanks], [tank.id for tank in file.tanks if tank.free_surface == "max"]

    def submit(texts: dict[str, str]) -> None:
        wanted = always if texts["always"] == ", ".join(always) else field_ids(texts["always"], ids)
        for unknown in (each for each in wanted if each not in ids):
            raise LoadmasterError(f'She has no tank "{unknown}". {suggest(unknown, ids)}')
        tables: dict[str, dict[str, Any]] = {}
        for table, key in ("methods", "trim"), ("methods", "free_surface"), ("conventions", "draft_at"):
            if texts[key] != getattr(getattr(file, table), key):
                tables.setdefault(table, {})[key] = texts[key]
        tanks = {each: {"free_surface": "max" if each in wanted else "actual"} for each in {*wanted} ^ {*always}}
        if tables or tanks:
            ShipChange(tables, tanks).write(folder)

    surfaces = {"inertia": "by the upright inertia", "shift": "by shifting moments"}
    fields = [
        Field("trim", "Trim", file.methods.trim, choices=methods.TRIM),
        Field("free_surface", "GZ is corrected", file.methods.free_surface, choices=surfaces),
        Field("draft_at", "Her tables' drafts are", file.conventions.draft_at, choices=methods.DRAFT_AT),
        Field("always", "Always max free surface", ", ".join(always), "tanks' ids"),
    ]
    changed = await screen.dialog(Form("Her booklet's methods", fields, submit, _SEAL, "Save"))
    return "Her methods are saved." if changed and read_ship_file(folder) != file else None
