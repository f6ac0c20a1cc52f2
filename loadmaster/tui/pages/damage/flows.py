"""The dialogs of the Damage page: flooding, floodable length, grounding and dry-docking."""

from collections.abc import Callable
from functools import partial

from loadmaster.files.ship.read_folder import subdivision_of
from loadmaster.model.errors import some
from loadmaster.planning.flood_case import case_for_spaces, flood_spaces, floodable
from loadmaster.planning.grounding import grounding
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.report.damage.floodable_length import floodable_report
from loadmaster.report.damage.flooding import flood_report
from loadmaster.report.damage.grounding import grounding_report
from loadmaster.report.report import Report
from loadmaster.tui.dialogs.form import Field, Form, field_ids, optional_number
from loadmaster.tui.dialogs.report_view import ReportView
from loadmaster.tui.dialogs.waiting import wait_for
from loadmaster.tui.flows import printing
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.pages.damage.view import DamageView


async def flood(page: DamageView, screen: ConsoleScreen) -> None:
    session = screen.session
    subdivision = subdivision_of(session.ship)

    def submit(texts: dict[str, str]) -> None:
        case = case_for_spaces(subdivision, session.result, field_ids(texts["spaces"], subdivision.compartments))
        permeability = optional_number(texts, "permeability")
        flood_spaces(session.result, subdivision, case, permeability, in_stages=False)
        screen.go_to("damage")
        page.open_spaces(case, permeability, session.result)

    fields = [
        Field(
            "spaces", "Spaces", " ".join(page.own_case[0].spaces) if page.own_case else "", "ids, separated by spaces"
        ),
        Field("permeability", "Permeability", hint="0 to 1; blank for each space's own value"),
    ]
    await screen.dialog(
        Form("Flood spaces", fields, submit, f"Her spaces are {some(list(subdivision.compartments), 60)}.")
    )


async def show_details(page: DamageView, screen: ConsoleScreen) -> None:
    """Shows the chosen case with its intermediate stages and every opening."""
    result = screen.session.result
    if page.case_list and (subdivision := page.case_list.subdivision) and page.chosen:
        case = page.chosen.flooded.case
        permeability = page.own_case[1] if page.own_case and page.own_case[0] is case else None
        if flood_case := await wait_for(
            screen, "Flooding", TimeLimit(), partial(flood_spaces, result, subdivision, case, permeability)
        ):
            await _show_report(screen, flood_report(flood_case))


async def floodable_length(screen: ConsoleScreen) -> None:
    ship, subdivision = screen.session.ship, subdivision_of(screen.session.ship)
    fields = [
        Field("draft_m", "Draft, m", hint="blank for her summer draft"),
        Field("permeability", "Permeability", hint="blank for 0.95"),
    ]
    await _ask_and_show(
        screen, "Floodable length", fields, lambda *given: floodable_report(ship, floodable(ship, subdivision, *given))
    )


async def ground(screen: ConsoleScreen, docking: bool = False) -> None:
    result, axes = screen.session.result, screen.session.ship.axes
    fields = [
        Field(
            "at_m", "Point of contact, m", hint="blank for her deeper end" if docking else f"from {axes.origin_name}"
        ),
        Field("fall_m", "Fall of the water, m", hint="after contact; optional"),
    ]
    title = "Dry-docking" if docking else "Grounding"
    await _ask_and_show(
        screen, title, fields, lambda at_m, fall_m: grounding_report(grounding(result, at_m, fall_m, docking))
    )


async def _ask_and_show(
    screen: ConsoleScreen, title: str, fields: list[Field], work: Callable[[float | None, float | None], Report]
) -> None:
    reports: list[Report] = []
    form = Form(
        title,
        fields,
        lambda texts: reports.append(work(*(optional_number(texts, field.key) for field in fields))),
    )
    if await screen.dialog(form):
        await _show_report(screen, reports[-1])


async def _show_report(screen: ConsoleScreen, report: Report) -> None:
    if await screen.dialog(ReportView(report, screen.session.result)) == "Print":
        await printing.write(screen, report, f"{report.title} {report.subject}")
