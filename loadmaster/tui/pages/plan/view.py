"""What the Plan page shows. The open plan, survey or test is calculated in the background."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.content import Content
from textual.widgets import OptionList, Static

from loadmaster.model.condition import Condition
from loadmaster.model.result import Result
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import UnknownError
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.report.charts import Chart
from loadmaster.report.section import Section
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.pages.page import Page
from loadmaster.tui.widgets.chart_view import ChartView
from loadmaster.tui.widgets.painted import fit_name
from loadmaster.tui.widgets.report_text import body_content, headline_content, section_content, wrapped_text

if TYPE_CHECKING:
    from loadmaster.editing.open_document import OpenDocument
    from loadmaster.files.store.documents import Document
    from loadmaster.planning.advice.targets import Target
    from loadmaster.tui.pages.plan.listing import Line, Listing

MENU = [
    ("b", "Ballast advice: the least pumping to pass, or to reach a trim, a draft or a GM"),
    ("c", "Cargo advice: the maximum cargo, and how to distribute it"),
    ("r", "Arrival condition, with 10 % of the fuel, oil and fresh water"),
    ("n", "New voyage plan, draft survey or inclining test"),
    ("o", "Open a voyage plan, draft survey or inclining test"),
]
KEYS = "Enter opens · a adds · e edits · p prints · F1 more"


class PlanView(Page):
    """The menu, or the lines of the open document above its report."""

    opened: "OpenDocument | None" = None
    listing: "Listing | None" = None
    """None while the open document is being calculated, so that nothing stale can be opened or printed."""
    cursor = 0
    target: "Target | None" = None
    """The target that ballast advice was last given."""
    condition_at_last_edit: Condition | None = None
    """The condition on the screen at the document's last change. Until that is edited, Ctrl+Z is for the document."""

    def __init__(self, main: ConsoleScreen, id: str) -> None:
        super().__init__(main, id)
        self._time_limit, self._charts = TimeLimit(), list[Chart]()

    @property
    def line(self) -> "Line":
        assert self.listing
        return self.listing.lines[self.cursor]

    def compose(self) -> ComposeResult:
        lines = OptionList(compact=True)
        lines.can_focus = False
        yield from (Static(id="plan-head"), lines)
        with Horizontal(id="plan-plots"):
            yield from (ChartView(partial(self._chart, at)) for at in range(3))
        yield Static(id="plan-body")

    def on_unmount(self) -> None:
        self._time_limit.cancel()

    def show(self, result: Result) -> None:
        ship = result.figures.ship
        if self.opened and self.opened.ship is not ship:
            self.opened.ship, same = ship, self.opened.ship.folder.resolve() == ship.folder.resolve()
            self.start(self.opened if same else None, self.cursor)
        else:
            self._draw()

    def start(self, opened: "OpenDocument | None", cursor: int = 0) -> None:
        """Opens a document, or calculates the same one again after a change. None closes it."""
        self._time_limit.cancel()
        self.opened, self.listing, self.cursor, self._time_limit = opened, None, cursor, TimeLimit()
        if opened:
            work = partial(_listing, opened.ship, opened.document, self._time_limit)
            self.run_worker(self._calculate(self._time_limit, work), exclusive=True)
        self._draw()

    def action_move(self, step: int) -> None:
        if self.listing:
            self.cursor = min(max(self.cursor + step, 0), len(self.listing.lines) - 1)
            self.query_one(OptionList).highlighted = self.cursor
            self.scroll_home(animate=False)

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        if self.listing and event.option_list.highlighted is not None:
            self.cursor = event.option_list.highlighted

    def action_close(self) -> None:
        self.start(None)

    def action_cancel(self) -> None:
        if self.opened and not self.listing:
            self._time_limit.cancel()
            self._draw()

    async def _calculate(self, time_limit: TimeLimit, work: "Callable[[], Listing]") -> None:
        listing = await asyncio.to_thread(time_limit.unless_cancelled, work)
        if listing and not time_limit.cancelled:
            self.listing, self.cursor = listing, min(self.cursor, len(listing.lines) - 1)
            self._draw()

    def _chart(self, at: int, _: Result) -> Chart:
        if at >= len(self._charts):
            raise UnknownError("")
        return self._charts[at]

    def _draw(self) -> None:
        opened, listing, width = self.opened, self.listing, self.app.size.width - 4
        report, lines = listing.report if listing else None, self.query_one(OptionList)
        self._charts = [part for part in report.parts if isinstance(part, Chart)] if report else []
        self.query_one("#plan-plots").display = bool(self._charts)
        for at, view in enumerate(self.query(ChartView)):
            view.display = at < len(self._charts)
            view.show(self.main.session.result)
        body = body_content(report.all_warnings, listing.sections, width) if report and listing else ""
        self.query_one("#plan-body", Static).update(body)
        lines.display, head = bool(listing), [section_content(Section("", "ll", (), MENU), width)]
        if opened:
            name = Content.styled(fit_name(opened.document.name, max(width - len(KEYS) - 2, 10)).rstrip(), "bold")
            head = [name + Content.styled(f"  {KEYS}", "$cursor")]
        if opened and not listing:
            head.append(
                Content.styled(
                    "Cancelled. Press Enter to calculate it again."
                    if self._time_limit.cancelled
                    else "Calculating… Esc cancels",
                    "$faint",
                )
            )
        if listing:
            header, layout = listing.layout(width - 1)
            head += [
                headline_content(report, width) if report else wrapped_text(listing.problem, width, "bold $caution")
            ]
            head += [Content.styled(header, "$faint")] * bool(header)
            lines.set_options([Content.styled(line, "bold $bad" if line.startswith("✗") else "") for line in layout])
            lines.highlighted = self.cursor
        self.query_one("#plan-head", Static).update(Content("\n").join(head))


def _listing(ship: Ship, document: "Document", time_limit: TimeLimit) -> "Listing":
    """The lines and the report of a document. Their code is imported only now, for a quick start."""
    from loadmaster.model.plan import Plan
    from loadmaster.model.survey import Survey
    from loadmaster.tui.pages.plan import draft_survey_forms, inclining_test_forms, step_forms

    if isinstance(document, Plan):
        return step_forms.listing(ship, document, time_limit)
    if isinstance(document, Survey):
        return draft_survey_forms.listing(ship, document)
    return inclining_test_forms.listing(ship, document)
