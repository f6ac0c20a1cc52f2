"""Asking for a loading or discharging sequence, and opening it as a plan."""

from loadmaster.evaluation import evaluate
from loadmaster.files.locations import saved_conditions, ship_conditions
from loadmaster.files.store.conditions import load_condition
from loadmaster.model.condition import Condition
from loadmaster.model.plan import Terminal
from loadmaster.model.validation import validate
from loadmaster.planning.sequence.sequence import SECONDS, find_sequence
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.report.voyage.sequence import cautions, no_answer, summary
from loadmaster.tui.dialogs.basic import Choose, ask
from loadmaster.tui.dialogs.form import Field, Form, optional_number
from loadmaster.tui.dialogs.waiting import wait_for
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.pages.plan.documents import open_saved
from loadmaster.tui.pages.plan.view import PlanView

_FIELDS = (
    Field("pour_t", "Largest pour", hint="t; blank for as large as she can take"),
    Field("loaders", "Loaders", hint="or dischargers; blank for one"),
    Field("cargo_rate_t_h", "Cargo rate", hint="t an hour, all together"),
    Field("ballast_rate_t_h", "Ballast rate", hint="t an hour"),
)


async def sequence(page: PlanView, screen: ConsoleScreen) -> None:
    """The sequence for the cargo advice that was just given; or else from the open condition to one that is chosen."""
    now, folder = screen.session.condition, screen.session.ship.folder
    if page.advised and now in page.advised:
        await between(page, screen, *page.advised)
        return
    paths = saved_conditions(folder) | ship_conditions(folder)
    note = f"It starts from the open condition, {now.name}. Which is the condition at the end?"
    if not paths:
        await ask(screen, "Sequence", "First ask for cargo advice with c, or save the condition to be reached.")
    elif (at := await screen.dialog(Choose("Sequence", note, list(paths)))) is not None:
        await between(page, screen, now, load_condition(list(paths.values())[at]))


async def between(page: PlanView, screen: ConsoleScreen, start: Condition, end: Condition) -> None:
    ship, old = screen.session.ship, page.terminal or Terminal()

    def submit(texts: dict[str, str]) -> None:
        page.terminal = validate(Terminal, {key: optional_number(texts, key) for key in texts})

    fields = [each._replace(value=f"{value:g}" if (value := getattr(old, each.key)) else "") for each in _FIELDS]
    note = "With both rates, the cargo pauses where the ballast cannot keep up."
    if not await screen.dialog(Form("Sequence", fields, submit, note)):
        return
    terminal, time_limit = page.terminal or old, TimeLimit(SECONDS)
    found = await wait_for(
        screen,
        "Sequence",
        time_limit,
        lambda: find_sequence(evaluate(ship, start), evaluate(ship, end), terminal, time_limit),
    )
    if found and found.voyage:
        open_saved(page, ship, found.voyage.plan)
        screen.show(f"{summary(found.voyage)} It is saved. p prints it.")
        if texts := cautions(found):
            await ask(screen, "! About this sequence", "\n\n".join(texts))
    elif found:
        await ask(screen, "✗ No sequence", no_answer(found))
