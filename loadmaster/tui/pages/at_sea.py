"""The advice for a passage and for a seaway, which the Margins page offers."""

import asyncio
from datetime import date

from loadmaster.editing.open_document import OpenDocument
from loadmaster.files.ship.passage_files import hull_sections, read_passage_data, read_power_table
from loadmaster.model.fields import Record
from loadmaster.model.passage import PassageQuestion, Sea
from loadmaster.model.validation import Model, validate
from loadmaster.planning.at_sea.passage import passage
from loadmaster.planning.at_sea.power import PowerSource
from loadmaster.planning.at_sea.seaway import seaway
from loadmaster.report.at_sea.passage import passage_report
from loadmaster.report.at_sea.seaway import seaway_report
from loadmaster.report.report import Report
from loadmaster.tui.dialogs.record_form import record_form
from loadmaster.tui.dialogs.report_view import ReportView
from loadmaster.tui.flows import printing
from loadmaster.tui.flows.gauges import apply_advice
from loadmaster.tui.interface import ConsoleScreen

Asked = dict[type[Record], Record]
"""The last question of each kind, which its form offers again."""


async def on_passage(last: Asked, screen: ConsoleScreen) -> None:
    ship = screen.session.ship
    source = PowerSource(read_passage_data(ship), read_power_table(ship))
    if (asked := await _ask(screen, "Speed, trim and fuel", PassageQuestion, last)) is None:
        return
    result = await screen.whole_result()
    screen.show("Calculating…")
    try:
        found = await asyncio.to_thread(passage, result, source, asked, date.today().year, screen.session.locked)
        report = await asyncio.to_thread(lambda: passage_report(found, hull_sections(ship) if asked.michell else None))
    finally:
        screen.show("")
    trimmed = found.trim and found.trim.best and found.trim.best.advice and found.trim.best.advice.after
    answer = await _show(screen, report, *["Use that trim"] * bool(trimmed), *["Save as a plan"] * bool(found.days))
    if answer == "Use that trim" and trimmed:
        await apply_advice(screen, trimmed.figures.condition, "The best trim")
    elif answer == "Save as a plan":
        OpenDocument(ship, found.plan).write()
        screen.show("Saved. Press F10, and then o, to open it.")


async def in_a_seaway(last: Asked, screen: ConsoleScreen) -> None:
    ship = screen.session.ship
    data = read_passage_data(ship)
    if sea := await _ask(screen, "In a seaway", Sea, last):
        result = await screen.whole_result()
        await _show(
            screen, await asyncio.to_thread(lambda: seaway_report(seaway(result, data, sea, hull_sections(ship))))
        )


async def _ask(screen: ConsoleScreen, title: str, kind: type[Model], last: Asked) -> Model | None:
    given: list[Model] = []
    assert issubclass(kind, Record)
    if not await screen.dialog(
        record_form(title, last.get(kind, kind), lambda values: given.append(validate(kind, values)))
    ):
        return None
    assert isinstance(given[-1], Record)
    last[kind] = given[-1]
    return given[-1]


async def _show(screen: ConsoleScreen, report: Report, *buttons: str) -> str | None:
    while (answer := await screen.dialog(ReportView(report, screen.session.result, *buttons))) == "Print":
        await printing.write(screen, report, f"{report.title} {report.subject}")
    return answer
