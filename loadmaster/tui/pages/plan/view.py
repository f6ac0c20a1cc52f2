"""What the Plan page shows. The open plan, survey or test is calculated in the background."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from textual.actions import SkipAction
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.content import Content
from textual.widgets import Static

from loadmaster.model.condition import Condition
from loadmaster.model.result import Result
from loadmaster.model.unknown import UnknownError
from loadmaster.model.validation import validate
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.report.charts import Chart
from loadmaster.report.condition import tables
from loadmaster.report.section import Section
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.pages.page import Page
from loadmaster.tui.pages.plan.line_sheet import LineSheet
from loadmaster.tui.widgets.chart_view import ChartView
from loadmaster.tui.widgets.painted import fit_name
from loadmaster.tui.widgets.report_text import body_content, headline_content, section_content, wrapped_text

if TYPE_CHECKING:
    from loadmaster.editing.open_document import OpenDocument
    from loadmaster.files.store.documents import Document
    from loadmaster.model.plan import Terminal
    from loadmaster.planning.advice.targets import Target
    from loadmaster.tui.pages.plan.listing import Line, Listing

MENU = [
    ("b", "Ballast advice: the least pumping to pass, or to reach a trim, a draft or a GM"),
    ("c", "Cargo advice: the maximum cargo, and how to distribute it"),
    ("s", "Sequence: the pours and the ballast from this condition to another"),
    ("t", "Port rotation: the arrival and the departure at each port"),
    ("r", "Arrival condition, with 10 % of the fuel, oil and fresh water"),
    ("n  o", "Start or open a plan, a draft survey or an inclining test"),
]
KEYS = "Enter opens · a adds · e edits · p prints · F1 more"
ROWS_FOR_A_PROBLEM = 3
"""A sheet shows a refusal over the rows beside its cursor, so it needs so many, however few lines it has."""


class PlanView(Page):
    """The lines of the open document above its report; or the menu, her documents and the open condition."""

    opened: "OpenDocument | None" = None
    listing: "Listing | None" = None
    target: "Target | None" = None
    """The target that ballast advice was last given."""
    terminal: "Terminal | None" = None
    """The rates that a sequence was last given."""
    advised: tuple[Condition, Condition] | None = None
    """The conditions before and after the last cargo advice."""
    condition_at_last_edit: Condition | None = None
    """The condition on the screen at the document's last change. Until that is edited, Ctrl+Z is for the document."""

    def __init__(self, main: ConsoleScreen, id: str) -> None:
        super().__init__(main, id)
        self._time_limit, self._charts = TimeLimit(), list[Chart]()
        self.sheet = LineSheet(main, self.save)

    @property
    def cursor(self) -> int:
        return self.sheet.cursor_row

    @property
    def line(self) -> "Line":
        assert self.listing
        return self.listing.lines[self.cursor]

    @property
    def is_cancelled(self) -> bool:
        return bool(self.listing and self.listing.is_pending and self._time_limit.cancelled)

    async def is_calculated(self) -> bool:
        """Waits for the open document's results. False if their calculation is cancelled."""
        while self.listing and self.listing.is_pending and not self._time_limit.cancelled:
            await asyncio.sleep(0.02)
        return not self.is_cancelled

    def compose(self) -> ComposeResult:
        yield from (Static(id="plan-head"), self.sheet, Static(id="plan-line"))
        with Horizontal(id="plan-plots"):
            yield from (ChartView(partial(self._chart, at)) for at in range(3))
        yield Static(id="plan-body")

    def on_unmount(self) -> None:
        self._time_limit.cancel()

    def on_focus(self) -> None:
        if self.sheet.display:
            self.sheet.focus(scroll_visible=False)

    def watch_scroll_y(self, old_value: float, new_value: float) -> None:
        """Repaints it all. Otherwise, after a jump back to the sheet, old text is left where the verdict should be."""
        super().watch_scroll_y(old_value, new_value)
        self.refresh()

    def on_sheet_moved(self) -> None:
        self._describe_line()
        self.scroll_home(animate=False)

    def show(self, result: Result) -> None:
        ship = result.figures.ship
        if self.opened and self.opened.ship is not ship:
            self.opened.ship, same = ship, self.opened.ship.folder.resolve() == ship.folder.resolve()
            self.start(self.opened if same else None, self.cursor)
        elif self.opened is None:
            self.start(None, self.cursor)
        else:
            self._draw()

    def start(self, opened: "OpenDocument | None", cursor: int = 0) -> None:
        """Opens a document, or calculates the same one again after a change. None closes it."""
        from loadmaster.tui.pages.plan import listings  # its reports would slow every start

        self._time_limit.cancel()
        column = self.sheet.cursor_column if opened is self.opened else 0
        self.opened, self._time_limit = opened, TimeLimit()
        if opened:
            self.listing = listings.at_once(opened.ship, opened.document)
        else:
            self.listing = listings.of_documents(self.main.session.ship, self.start)
        if opened and self.listing and self.listing.is_pending:
            work = partial(listings.calculated, opened.ship, opened.document, self._time_limit)
            self.run_worker(self._calculate(self._time_limit, work), exclusive=True)
        self._draw()
        self.sheet.go_to(cursor, column)

    def save(self, document: "Document", step: int = 0) -> None:
        """Saves a change to the open document, and moves the cursor by so many lines."""
        from loadmaster.tui.pages.plan.listings import require_calculable

        opened, session = self.opened, self.main.session
        assert opened
        opened.save(validate(type(document), dict(document)), partial(require_calculable, opened.ship))
        self.start(opened, self.cursor + step)
        self.condition_at_last_edit = session.condition
        if session.path is None and session.condition.name.startswith(
            (f"{document.name[:180]}, ", f"{document.name[:90]}, ")
        ):
            self.main.show("Saved. The open stage is now out of date. Press Enter to open it again.")
        else:
            self.main.show(f"Saved, and Ctrl+Z undoes it: {opened.path}")

    def action_close(self) -> None:
        self.start(None)

    def action_cancel(self) -> None:
        if not (self.listing and self.listing.is_pending):
            raise SkipAction  # the key then acknowledges an alarm
        self._time_limit.cancel()
        self._draw()

    async def _calculate(self, time_limit: TimeLimit, work: "Callable[[], Listing]") -> None:
        listing = await asyncio.to_thread(time_limit.unless_cancelled, work)
        if listing and not time_limit.cancelled:
            self.listing = listing
            self._draw()

    def _chart(self, at: int, _: Result) -> Chart:
        if at >= len(self._charts):
            raise UnknownError("")
        return self._charts[at]

    def _draw(self) -> None:
        listing, result, width = self.listing, self.main.session.result, self.app.size.width - 4
        report = listing.report if listing else None
        self._charts = [part for part in report.parts if isinstance(part, Chart)] if report else []
        self.query_one("#plan-plots").display = bool(self._charts)
        for at, view in enumerate(self.query(ChartView)):
            view.display = at < len(self._charts)
            view.show(result)
        body = body_content(report.all_warnings, listing.sections, width) if report and listing else ""
        if not self.opened:
            body = body_content(
                (),
                [tables.floating(result), tables.weights(result)][: 1 + (len(result.figures.loading.weights) < 50)],
                width,
            )
        self.query_one("#plan-body", Static).update(body)
        self.query_one("#plan-head", Static).update(Content("\n").join(self._head(width)))
        self.sheet.listing, self.sheet.display = listing, bool(listing)
        self.sheet.reload()
        least = ROWS_FOR_A_PROBLEM * bool(listing and any(line.typed for line in listing.lines))
        most = max(self.app.size.height - (13 if self.app.size.height < 36 else 16), 7)
        self.sheet.styles.height = min(max(len(self.sheet.rows), least) + self.sheet.header_lines, most)
        if self.has_focus_within or self.has_focus:
            self.screen.set_focus(self.sheet if listing else self, scroll_visible=False)
        self._describe_line()

    def _head(self, width: int) -> list[Content]:
        opened, listing = self.opened, self.listing
        if not opened or not listing:
            documents = [
                Content.styled("\nHer plans, surveys and tests", "bold") + Content.styled("  Enter opens", "$cursor")
            ]
            return [section_content(Section("", "ll", (), MENU), width), *documents * bool(listing)]
        name = Content.styled(fit_name(opened.document.name, max(width - len(KEYS) - 2, 10)).rstrip(), "bold")
        if listing.is_pending:
            waiting = (
                "Cancelled. Press Enter to calculate it again."
                if self._time_limit.cancelled
                else "Calculating… Esc cancels"
            )
            state = Content.styled(waiting, "$faint")
        elif listing.report:
            state = headline_content(listing.report, width)
        else:
            state = wrapped_text(listing.problem, width, "bold $caution")
        return [name + Content.styled(f"  {KEYS}", "$cursor"), state]

    def _describe_line(self) -> None:
        words = self.line.words if self.listing else ""
        self.query_one("#plan-line").display = bool(words)
        self.query_one("#plan-line", Static).update(wrapped_text(words, self.app.size.width - 4, "$faint"))
