"""The console's one screen: the results strip above whichever page is open."""

from collections.abc import Awaitable, Callable
from typing import ClassVar, get_args

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import ContentSwitcher, Footer, Static, Tab, Tabs

from loadmaster.model.condition import Condition
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.structure import Service
from loadmaster.model.validation import validate
from loadmaster.report import charts, words
from loadmaster.tui import filing
from loadmaster.tui.dialogs import Field, Form, field_named, plain
from loadmaster.tui.editing import typed
from loadmaster.tui.editing.session import Change, Session
from loadmaster.tui.pages import ChecksPage, Page, StabilityPage, StrengthPage
from loadmaster.tui.widgets.cargo_sheet import CargoSheet
from loadmaster.tui.widgets.chart_view import ChartView
from loadmaster.tui.widgets.painted import Painted, Span, fit
from loadmaster.tui.widgets.results_strip import WIDE, ResultsStrip
from loadmaster.tui.widgets.sheet import Edited, Sheet
from loadmaster.tui.widgets.tank_sheet import TankSheet

PAGES = {"cargo": "f2", "tanks": "f3", "stability": "f5", "strength": "f6", "checks": "f7"}

Flow = Callable[["MainScreen"], Awaitable[object]]


class MainScreen(Screen[None]):
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (100, "-medium"), (WIDE, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (36, "-tall")]  # noqa: RUF012
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(key, f"page('{page}')", page.capitalize(), show=False) for page, key in PAGES.items()),
        Binding("tab", "turn(1)", "Next page", show=False),
        Binding("shift+tab", "turn(-1)", "Previous page", show=False),
        Binding("ctrl+z", "undo", "Undo"),
        Binding("ctrl+y", "redo", "Redo", show=False),
        Binding("ctrl+s", "save", "Save"),
        Binding("ctrl+o", "open", "Open"),
        Binding("ctrl+n", "new", "New", show=False),
        Binding("w", "water", "Water and zone", show=False),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._busy = False

    def compose(self) -> ComposeResult:
        yield ResultsStrip()
        yield Tabs(*(Tab(f"[dim]{key.upper()}[/] {page.capitalize()}", id=f"to-{page}") for page, key in PAGES.items()))
        with Horizontal(id="body"):
            with ContentSwitcher(initial="cargo"):
                yield CargoSheet(lambda: self.session, id="cargo")
                yield TankSheet(lambda: self.session, id="tanks")
                yield StabilityPage(id="stability")
                yield StrengthPage(id="strength")
                yield ChecksPage(id="checks")
            with Vertical(id="side"):
                yield ChartView(charts.gz_chart)
                yield ChartView(charts.shear_chart)
                yield ChartView(charts.bending_chart)
        yield Static(id="message")
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self.query_one(Tabs).can_focus = False
        self.start(self.session, "Type a number over any figure. Tab turns the page.")

    @property
    def page(self) -> Widget:
        switcher = self.query_one(ContentSwitcher)
        return switcher.get_child_by_id(switcher.current or "cargo")

    def start(self, session: Session, message: str) -> None:
        """Turns to another condition, or another ship."""
        self.session = session
        for sheet in self.query(Sheet):
            sheet.reload(from_the_top=True)
        self.action_page(self.page.id or "cargo")
        self.show(message)

    def show(self, message: Change | str | None = None) -> None:
        """Brings all that is in view up to date with the session."""
        result, page = self.session.result, self.page
        strip = self.query_one(ResultsStrip)
        strip.standing = self._standing()
        for view in (strip, *self.query_one("#side").query(Painted)):
            view.show(result)
        if isinstance(page, Page):
            page.show(result)
        elif isinstance(page, Sheet):
            page.reload()
        if message is not None:
            label, effect = Change(message) if isinstance(message, str) else message
            room = max(self.size.width - len(effect) - 4, 12)  # the figures matter more than the name
            text = f"{fit(label, room).rstrip()}: {effect}" if effect else label
            self.query_one("#message", Static).update(plain(text), layout=False)

    def _standing(self) -> Span:
        if self.session.unsaved:
            return "• unsaved", "bold doubt"
        return "ship's own" if self.session.protected else "saved" if self.session.path else "new", "faint"

    def on_edited(self, message: Edited) -> None:
        self.show(message.change)

    def on_tabs_tab_activated(self, event: Tabs.TabActivated) -> None:
        page = self.query_one(Tabs).active.removeprefix("to-")
        if page != self.page.id:
            self.action_page(page)

    def on_resize(self, _: events.Resize) -> None:
        self.show()

    def settled(self) -> bool:
        """Enters whatever is half typed. False if that is refused, and must be corrected or cancelled first."""
        return not isinstance(self.page, Sheet) or self.page.finish_editing()

    def action_page(self, page: str) -> None:
        if self.settled():
            self.query_one(ContentSwitcher).current = page
        self.query_one(Tabs).active = f"to-{self.page.id}"
        self.set_class(isinstance(self.page, Sheet), "-entry")
        self.set_focus(self.page)
        self.show()

    def action_turn(self, step: int) -> None:
        pages = list(PAGES)
        self.action_page(pages[(pages.index(self.page.id or "") + step) % len(pages)])

    def action_undo(self) -> None:
        self.show(self.session.undo())

    def action_redo(self) -> None:
        self.show(self.session.redo())

    def action_save(self) -> None:
        self.run_flow(filing.save)

    def action_open(self) -> None:
        self.run_flow(filing.browse)

    def action_new(self) -> None:
        self.run_flow(filing.new)

    def action_water(self) -> None:
        condition = self.session.condition
        services = {service: f"{service.capitalize()} strength limits" for service in get_args(Service)}
        fields = [
            Field(
                "water_density_t_m3", "Water density", f"{condition.water_density_t_m3:g}", "t/m³; sea water is 1.025"
            ),
            Field("load_line", "Load line", condition.load_line, choices=words.ZONE_WORDS, optional=True),
            Field("service", "Service", condition.service, choices=services, optional=True),
        ]

        def submit(texts: dict[str, str]) -> None:
            with field_named("water_density_t_m3"):
                values = {**texts, "water_density_t_m3": typed.number(texts["water_density_t_m3"])}
            validate(Condition, values)
            changed = condition.model_copy(update=values)
            self.show(self.session.apply(changed, words.setting(changed)))

        self.app.push_screen(Form("Water, zone and service", fields, submit))

    def run_flow(self, flow: Flow) -> None:
        """Runs a sequence of dialogs, one sequence at a time. Whatever it cannot do is said in words."""

        async def guarded() -> None:
            try:
                await flow(self)
            except LoadmasterError as error:
                await filing.ask(self, "✗ That could not be done", str(error))
            finally:
                self._busy = False

        if not self._busy and self.settled():
            self._busy = True
            self.run_worker(guarded())
