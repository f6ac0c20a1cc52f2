"""Starting, opening, changing and printing a plan, a survey or a test."""

from datetime import date
from functools import partial

from loadmaster.editing.open_document import OpenDocument
from loadmaster.editing.session import Session
from loadmaster.model.condition import Condition
from loadmaster.model.plan import Plan
from loadmaster.model.ship import Ship
from loadmaster.model.validation import validate
from loadmaster.planning.voyage import check_plan
from loadmaster.tui.dialogs.basic import Choose
from loadmaster.tui.dialogs.file_picker import FilePicker
from loadmaster.tui.dialogs.form import Field, Form
from loadmaster.tui.flows import printing, saving
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.pages.plan import port_forms
from loadmaster.tui.pages.plan.listing import Edit
from loadmaster.tui.pages.plan.listings import KINDS, her_documents, require_calculable
from loadmaster.tui.pages.plan.view import PlanView


async def new(page: PlanView, screen: ConsoleScreen) -> None:
    labels = [
        "A voyage or a loading sequence, from this condition",
        "A draft survey",
        "An inclining test or a lightweight check",
    ]
    if (at := await screen.dialog(Choose("Start a new document", "", labels))) is None:
        return
    (kind, title), session = list(KINDS.items())[at], screen.session
    start = (
        {"condition": session.condition.model_copy(update={"approved": None, "regression": None})}
        if kind is Plan
        else {}
    )

    def submit(texts: dict[str, str]) -> None:
        opened = OpenDocument(
            session.ship, validate(kind, {"name": texts["name"].strip() or title, "ship": session.ship.name, **start})
        )
        _open(page, opened)

    fields = [Field("name", "Name", f"{title} {date.today()}")]
    await screen.dialog(Form(title, fields, submit, "Every change to it is saved at once."))


async def browse(page: PlanView, screen: ConsoleScreen) -> None:
    ship = screen.session.ship
    files = her_documents(ship)
    labels = [f"{KINDS[kind]:16}{path.stem}" for kind, path in files] + [
        f"{name:16}from a file…" for name in KINDS.values()
    ]
    if (at := await screen.dialog(Choose("Open", "", labels))) is None:
        return
    if at < len(files):
        _open(page, OpenDocument.open(ship, *files[at]))
    elif path := await screen.dialog(FilePicker("Open")):
        _open(page, OpenDocument.open(ship, list(KINDS)[at - len(files)], path))


async def arrival(page: PlanView, screen: ConsoleScreen) -> None:
    """Opens the arrival condition, and shows the passage to it as a plan."""
    ship, departure = screen.session.ship, screen.session.condition
    if departure.name.endswith(check_plan.ON_ARRIVAL):
        screen.show("This is already an arrival condition.")
        return
    plan = check_plan.arrival_plan(
        screen.session.ship, departure.model_copy(update={"approved": None, "regression": None})
    )
    arrived = check_plan.follow(ship, plan, departure).condition_after(1).model_copy(update={"name": plan.name})
    if await _open_condition(screen, arrived):
        _open(page, OpenDocument(ship, plan), 1)


async def port_rotation(page: PlanView, screen: ConsoleScreen) -> None:
    ship = screen.session.ship

    def submit(plan: Plan) -> None:
        require_calculable(ship, plan)
        open_saved(page, ship, plan)

    await screen.dialog(port_forms.new_rotation(ship, screen.session.condition, submit))


async def enter(page: PlanView, screen: ConsoleScreen) -> None:
    if page.is_cancelled:
        page.start(page.opened, page.cursor)
        return
    if not await page.is_calculated():
        return
    line = page.line
    await (_open_condition(screen, line.condition) if line.condition else _change(page, screen, line.edit))


async def edit(page: PlanView, screen: ConsoleScreen) -> None:
    await _change(page, screen, page.line.edit)


async def add(page: PlanView, screen: ConsoleScreen) -> None:
    await _change(page, screen, page.line.add, step=1)


async def remove(page: PlanView, screen: ConsoleScreen) -> None:
    if (document := page.line.without) is None:
        screen.show("That line cannot be removed.")
    else:
        page.save(document)


async def move(way: int, page: PlanView, screen: ConsoleScreen) -> None:
    if page.line.moved is None:
        screen.show("That line cannot be moved.")
    else:
        page.save(*page.line.moved(way))


async def undo(page: PlanView, screen: ConsoleScreen) -> None:
    undone = bool(page.opened and page.opened.undo())
    page.start(page.opened, page.cursor)
    screen.show("Undone, and saved." if undone else "Nothing to undo here")


async def print_document(page: PlanView, screen: ConsoleScreen) -> None:
    listing = page.listing if await page.is_calculated() else None
    if listing is None or (report := listing.report) is None:
        screen.show("There is nothing to print yet.")
        return
    if listing.reports:
        note = "To fill in the heading for the terminal, press e on line 0."
        if (at := await screen.dialog(Choose("Print", note, [name for name, _ in listing.reports]))) is None:
            return
        report = listing.reports[at][1]()
    await printing.write(screen, report, f"{report.subject} {report.title}")


def open_saved(page: PlanView, ship: Ship, plan: Plan) -> None:
    """Saves a new plan in the user's folder, and opens it."""
    opened = OpenDocument(ship, plan)
    opened.write()
    _open(page, opened)
    page.main.show(f"Saved as {opened.path}")


def _open(page: PlanView, opened: OpenDocument, cursor: int = 0) -> None:
    page.start(opened, cursor)
    page.main.go_to("plan")


async def _open_condition(screen: ConsoleScreen, condition: Condition) -> bool:
    if may := await saving.confirm_leaving(screen):
        screen.start(
            Session(screen.session.ship, condition), f"Opened {condition.name}. Ctrl+S saves it as a condition."
        )
    return may


async def _change(page: PlanView, screen: ConsoleScreen, how: Edit, step: int = 0) -> None:
    await how(screen, partial(page.save, step=step))
