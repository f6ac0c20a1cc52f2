"""The console's one screen: the results strip above whichever page is open."""

import asyncio
import operator
import re
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, ClassVar, TypeVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import ContentSwitcher, Footer, Static, Tab, Tabs

from loadmaster.editing.session import Change, Session
from loadmaster.evaluation import evaluate_deferring_damage, is_pending
from loadmaster.files.locations import file_times, stored_path
from loadmaster.files.store.recovery import RecoveryFile
from loadmaster.files.store.settings import remember
from loadmaster.files.user_folder import reachable_folder
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.plan import Plan
from loadmaster.model.result import Result
from loadmaster.report import charts, words
from loadmaster.report.condition.changes import changes
from loadmaster.tui.dialogs.basic import show_error
from loadmaster.tui.flows import conditions, gauges, opening, printing, saving, starting, water_and_port
from loadmaster.tui.interface import Flow, PageSpec
from loadmaster.tui.pages.all_pages import PAGES
from loadmaster.tui.pages.page import Page
from loadmaster.tui.pages.plan.view import PlanView
from loadmaster.tui.widgets.chart_view import ChartView
from loadmaster.tui.widgets.painted import Painted, Span, fit
from loadmaster.tui.widgets.report_text import plain
from loadmaster.tui.widgets.results_strip import WIDE, ResultsStrip
from loadmaster.tui.widgets.sheet.sheet import Edited, Sheet
from loadmaster.tui.widgets.ship_view import ShipView

if TYPE_CHECKING:
    from loadmaster.tui.live import Live

T = TypeVar("T")

SMALLEST = 80, 24
LIVE_S = 0.5
"""How often the latest readings are taken, once her gauges are being read."""
WATCH_S = 3.0
"""How often her folder is looked at for changes."""


class MainScreen(Screen[None]):
    """The `ConsoleScreen` that pages and flows are given. That interface describes its methods."""

    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (100, "-medium"), (WIDE, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (36, "-tall")]  # noqa: RUF012
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(key, f"page('{page.name}')", show=False) for page in PAGES for key in (page.key, page.letter) if key),
        Binding("tab", "turn(1)", "Next page", show=False),
        Binding("shift+tab", "turn(-1)", "Previous page", show=False),
        Binding("ctrl+z", "undo", "Undo"),
        Binding("ctrl+y", "redo", "Redo", show=False),
        Binding("ctrl+s", "save", "Save"),
        Binding("ctrl+o", "open", "Open"),
        Binding("ctrl+n", "new", "New", show=False),
        Binding("ctrl+r", "report", "Report", show=False),
        Binding("ctrl+l", "choose_ship", "Ship", show=False),
        Binding("ctrl+k", "backups", "Backup", show=False),
        Binding("ctrl+e", "change_mode", "Live", show=False),
        Binding("ctrl+d", "plan_from_live", "Plan from live", show=False),
        Binding("escape", "acknowledge", show=False),
        Binding("question_mark", "working", "Calculation", show=False),
        Binding("ctrl+g", "app.training", "Training", show=False),
        Binding("w", "water", "Water and zone", show=False),
        Binding("v", "port_and_weather", "Port, weather and timber", show=False),
    ]

    def __init__(self, session: Session, first: Flow | None = None, greeting: str = "") -> None:
        super().__init__()
        self.session, self._first, self._greeting = session, first, greeting
        self.recovery_file, self.user_folder = RecoveryFile(), reachable_folder()
        self.live: Live | None = None
        self.stopped_live: Live | None = None
        self.in_a_flow = False
        self._shown: Result | None = None
        self._backed_up: tuple[object, ...] = ()

    def compose(self) -> ComposeResult:
        yield Static(id="too-small")
        yield ResultsStrip()
        yield Static(id="live")
        yield Tabs(*(Tab(page.name.capitalize(), id=f"to-{page.name}") for page in PAGES))
        with Horizontal(id="body"):
            with Vertical(id="main"):
                yield ShipView(id="drawing")
                with ContentSwitcher(initial=PAGES[0].name):
                    yield from (page.widget(self, page.name) for page in PAGES)
            with Vertical(id="side"):
                yield ChartView(charts.gz_chart)
                yield ChartView(charts.shear_chart)
                yield ChartView(charts.bending_chart)
        yield Static(id="message")
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self.query_one(Tabs).can_focus = False
        self.begin()

    def begin(self) -> None:
        usual = "Type a number over any figure. Tab changes the page. F1 gives help."
        self.start(self.session, f"{self._greeting} F1 gives help." if self._greeting else usual)
        self.run_flow(self._first or starting.first_questions)
        self.set_interval(WATCH_S, self._follow_her_files)

    async def _follow_her_files(self) -> None:
        """Reads her again if another console has changed her data, so that no verdict rests on the old."""
        changed = await self._notice_changed_data()
        if changed and self.is_active and not (isinstance(self.focused, Sheet) and self.focused.editor is not None):
            self.run_flow(opening.follow_changed_data)

    async def _notice_changed_data(self) -> bool:
        """Whether she must be read again. If so no check passes from now on, even while a dialog is open."""
        ship = self.session.ship
        times, home = await asyncio.to_thread(lambda: (file_times(ship.folder), reachable_folder()))
        changed = ship.file_times not in (None, times) or home not in (None, self.user_folder)
        if ship is not self.session.ship or not changed:
            return False
        if not ship.outdated and self.is_mounted:
            self.session.mark_outdated(opening.CHANGED)
            self.query_one(ResultsStrip).show(self.session.result)
        return True

    async def _follow_her_gauges(self, live: "Live") -> None:
        while live is self.live:
            opened, before = self.query_one(PlanView).opened, live.session.result
            plan = opened.document if opened and isinstance(opened.document, Plan) else None
            if await live.refresh(plan):
                self.app.bell()
            if not self.query("#live"):  # the console is closing
                return
            if self.session is live.session and (live.session.result is not before or self.page.id == "gauges"):
                self.show()
            self._show_live_line()
            await asyncio.sleep(LIVE_S)

    def _show_live_line(self) -> None:
        line, live = self.query_one("#live", Static), self.live
        line.display = live is not None
        if live:
            alarms, mode = list(live.alarms.unacknowledged.values()), "● LIVE" if self.session.is_live else "PLANNING"
            text = (
                f"ALARM (Esc): {alarms[-1]}" + f" (+{len(alarms) - 1})" * bool(alarms[1:]) if alarms else live.summary
            )
            line.set_classes("-alarm" if alarms else "-live" * self.session.is_live)
            line.update(plain(f"{mode} · {text}"), layout=False)

    def set_live(self, is_live: bool) -> None:
        if (live := self.live) is None or is_live == self.session.is_live:
            return
        if is_live:
            live.planning, live.planning_file = self.session, self.recovery_file
            self.run_worker(self._follow_her_gauges(live), group="gauges", exclusive=True)
        self.recovery_file, self._backed_up = live.recovery_file if is_live else live.planning_file, ()
        self.start(live.session if is_live else live.planning, "")

    def stop_live(self) -> None:
        if live := self.live:
            self.set_live(False)
            self.live, self.stopped_live = None, live
            live.close()
            self._show_live_line()
            self.notify("The gauges are no longer read. Ctrl+E reads them again.", severity="warning", timeout=30)

    def action_acknowledge(self) -> None:
        if self.live and self.live.alarms.unacknowledged:
            self.live.alarms.unacknowledged.popitem()
            self._show_live_line()

    def action_change_mode(self) -> None:
        self.run_flow(gauges.change_mode)

    def action_plan_from_live(self) -> None:
        self.run_flow(gauges.plan_from_live)

    def new_recovery_file(self) -> None:
        self.recovery_file.close()
        self.recovery_file, self.user_folder, self._backed_up = RecoveryFile(), reachable_folder(), ()

    def on_unmount(self) -> None:
        if self.live:
            self.live.close()
            self.live.planning_file.close()
        self.recovery_file.close()

    @property
    def page(self) -> Widget:
        """The page that is open."""
        return self.page_named(self.query_one(ContentSwitcher).current or PAGES[0].name)

    @property
    def page_spec(self) -> PageSpec:
        return next(page for page in PAGES if page.name == self.page.id)

    def page_named(self, name: str) -> Widget:
        return self.query_one(ContentSwitcher).get_child_by_id(name)

    def start(self, session: Session, message: str) -> None:
        if self.live and session.ship.folder != self.live.session.ship.folder:
            self.stop_live()
        if session.ship.folder == self.session.ship.folder:
            session.locked = self.session.locked
        self.session = session
        for sheet in (page for spec in PAGES if isinstance(page := self.page_named(spec.name), Sheet)):
            sheet.reload(from_the_top=True)
        tanker = not session.ship.holds and any(tank.contents == "cargo" for tank in session.ship.tanks.values())
        name = self.page_spec.name if self.page_spec.applies(session) else "cargo"
        self.go_to(name if name != "cargo" else "tanks" if tanker else "bays" if session.ship.slots else name)
        self._show_live_line()
        self.show(message)

    def show(self, message: Change | str | None = None) -> None:
        result, page = self.session.result, self.page
        self._shown = result
        self.back_up()
        if is_pending(result):
            self.run_worker(self._with_damage_cases())
        with_tabs = self._pages_with_tabs()
        for tab, spec in zip(self.query_one(Tabs).query(Tab), PAGES, strict=True):
            tab.display = spec in with_tabs
        strip = self.query_one(ResultsStrip)
        strip.save_state = self.save_state()
        for view in (strip, self.query_one("#drawing", ShipView), *self.query_one("#side").query(Painted)):
            view.show(result)
        if isinstance(page, Page):
            page.show(result)
        elif isinstance(page, Sheet):
            page.reload()
            self.on_sheet_moved()
        if message is not None:
            label, results, _ = Change(message) if isinstance(message, str) else message
            effect = changes(*results) if results else ""
            room = max(self.size.width - len(effect) - 4, 12)  # the figures matter more than the name
            text = f"{fit(label, room).rstrip()}: {effect}" if effect else label
            self.query_one("#message", Static).update(plain(text), layout=False)

    def show_undone(self, change: Change) -> None:
        if change.spot and isinstance(self.page, Sheet):
            self.go_to(change.spot.page)
        self.show(change)
        if change.spot and isinstance(sheet := self.page_named(change.spot.page), Sheet):
            sheet.reload()
            sheet.go_to_cell(change.spot.row, change.spot.column)

    async def whole_result(self) -> Result:
        await self._notice_changed_data()
        if self.live and self.session.is_live:  # so that a report has the times of the latest readings
            self.session.follow(evaluate_deferring_damage(self.session.ship, self.live.now()))
        return await self._with_damage_cases()

    async def _with_damage_cases(self) -> Result:
        session = self.session
        result = await session.whole_result()
        if session is self.session and result is not self._shown and self.is_mounted:
            self.show()
        return result

    def save_state(self) -> Span:
        """Whether the condition is saved or signed, as the top line shows it."""
        session = self.session
        signature, form = session.condition.signature, "%Y-%m-%d %H:%M" if self.size.width >= 100 else "%d %b %H:%M"
        if session.is_live:
            return "LIVE", "bold second"
        if session.result.signature == "cancelled":
            return "✗ SIGNATURE CANCELLED" + " • unsaved" * session.unsaved, "bold bad"
        if session.unsaved:
            return ("• unsaved, NO BACKUP", "bold bad") if self.recovery_file.problem else ("• unsaved", "bold caution")
        if otherwise := words.verdict_changed_notice(session.result):
            return f"! {otherwise}", "bold bad"
        if signature:
            return f"signed {signature.time.astimezone():{form}}", "bold"
        if session.path is None or session.protected:
            return "ship's own" if session.protected else "new", "faint"
        try:
            return f"saved {datetime.fromtimestamp(session.path.stat().st_mtime):{form}}", "faint"
        except OSError:
            return "file not found", "bold caution"

    def back_up(self) -> None:
        """Writes any unsaved work to the recovery file, and remembers which condition is open."""
        session = self.session
        state = session.condition, session.stored, session.path
        if len(self._backed_up) == len(state) and all(map(operator.is_, state, self._backed_up)):
            return
        if not session.is_live and (not self._backed_up or session.stored is not self._backed_up[1]):
            remember(
                last_ship=stored_path(session.ship.folder),
                last_condition=stored_path(session.path) if session.path else None,
            )
        self._backed_up = state
        self.recovery_file.keep(session.unsaved_work)
        self.set_timer(1.0, self._warn_if_no_backup)

    def _warn_if_no_backup(self) -> None:
        if self.recovery_file.problem and self.session.unsaved:
            self.show(f"✗ No backup of unsaved work: {self.recovery_file.problem}. Save it elsewhere.")

    def on_sheet_moved(self) -> None:
        if isinstance(self.page, Sheet):
            self.query_one("#drawing", ShipView).select(self.page.selection)

    def on_edited(self, message: Edited) -> None:
        self.show(message.change)

    def on_tabs_tab_activated(self, event: Tabs.TabActivated) -> None:
        page = self.query_one(Tabs).active.removeprefix("to-")
        if page != self.page.id:
            self.go_to(page)

    def on_resize(self, event: events.Resize) -> None:
        notice, (width, height) = self.query_one("#too-small", Static), event.size
        notice.display = width < SMALLEST[0] or height < SMALLEST[1]
        notice.update(f"Window too small: {width} × {height}. Enlarge it to {SMALLEST[0]} × {SMALLEST[1]}.")
        for tab, page in zip(self.query(Tab), PAGES, strict=False):
            key = f"[dim]{page.key.upper()}[/] " if page.key and event.size.width >= 120 else ""
            tab.label = key + re.sub(page.letter, r"[u]\g<0>[/]", page.name.capitalize(), count=1, flags=re.IGNORECASE)
        self.show()

    def finish_typing(self) -> bool:
        """Enters whatever is half typed. False if that is refused, and must be corrected or cancelled first."""
        return not isinstance(self.focused, Sheet) or self.focused.finish_editing()

    def go_to(self, page: str) -> None:
        if self.finish_typing():
            self.query_one(ContentSwitcher).current = page
        self.query_one(Tabs).active = f"to-{self.page.id}"
        self.set_class(isinstance(self.page, Sheet), "-entry")
        self.set_focus(self.page)
        self.show()

    def action_page(self, page: str) -> None:
        self.go_to(page)

    def action_turn(self, step: int) -> None:
        pages = self._pages_with_tabs()
        self.go_to(pages[(pages.index(self.page_spec) + step) % len(pages)].name)

    def _pages_with_tabs(self) -> list[PageSpec]:
        return [page for page in PAGES if page.applies(self.session) or page is self.page_spec]

    def action_undo(self) -> None:
        self.show_undone(self.session.undo())

    def action_redo(self) -> None:
        self.show_undone(self.session.redo())

    def action_leave(self) -> None:
        self.run_flow(saving.leave)

    def action_save(self) -> None:
        self.run_flow(partial(gauges.on_a_copy, saving.save))

    def action_open(self) -> None:
        self.run_flow(conditions.browse)

    def action_new(self) -> None:
        self.run_flow(conditions.new)

    def action_save_as(self) -> None:
        self.run_flow(partial(gauges.on_a_copy, saving.save_as))

    def action_report(self, ending: str = ".pdf", with_working: bool = False) -> None:
        self.run_flow(partial(printing.print_report, ending=ending, with_working=with_working))

    def action_reports_folder(self) -> None:
        self.run_flow(printing.choose_reports_folder)

    def action_water(self) -> None:
        self.run_flow(water_and_port.water)

    def action_port_and_weather(self) -> None:
        self.run_flow(water_and_port.port_and_weather)

    # The flows below are imported when they are first used: the importer would slow every start.

    def action_working(self) -> None:
        from loadmaster.tui.flows.working import explain

        self.run_flow(explain)

    def action_backups(self) -> None:
        from loadmaster.tui.flows.backups import menu

        self.run_flow(menu)

    def action_choose_ship(self) -> None:
        from loadmaster.tui.flows.ships import choose_ship

        self.run_flow(choose_ship)

    def action_new_ship(self) -> None:
        from loadmaster.tui.flows.ships import new_ship

        self.run_flow(new_ship)

    def action_ship_data(self) -> None:
        from loadmaster.tui.flows.ships import ship_data_menu

        self.run_flow(ship_data_menu)

    def action_verify(self) -> None:
        from loadmaster.tui.flows.ships import verify_open_ship

        self.run_flow(verify_open_ship)

    async def dialog(self, dialog: Screen[T]) -> T:
        return await self.app.push_screen_wait(dialog)

    def run_flow(self, flow: Flow) -> None:

        async def guarded() -> None:
            try:
                await flow(self)
            except LoadmasterError as error:
                await show_error(self, error)
            finally:
                self.in_a_flow = False

        if not self.in_a_flow and self.finish_typing():
            self.in_a_flow = True
            self.run_worker(guarded())
