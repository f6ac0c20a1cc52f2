"""The application, which only wires the screen to the keys and themes."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, ClassVar

from rich.segment import Segment
from textual.app import SystemCommand
from textual.binding import Binding, BindingType
from textual.color import Color
from textual.filter import LineFilter
from textual.screen import Screen
from textual.widget import Widget

from loadmaster.editing.session import Session
from loadmaster.files.store.settings import load_settings, remember
from loadmaster.report.render.terminal import Drawing, drawing_in_use, substitutes
from loadmaster.report.words import printable
from loadmaster.tui.dialogs.basic import Choose, Dialog, Reader
from loadmaster.tui.flows.starting import after_error
from loadmaster.tui.help import help_content
from loadmaster.tui.interface import Flow, Help
from loadmaster.tui.log_notices import Notices
from loadmaster.tui.main_screen import MainScreen
from loadmaster.tui.ordered_keys import OrderedKeysApp
from loadmaster.tui.pages.all_pages import PAGES
from loadmaster.tui.themes import DAY, NIGHT
from loadmaster.tui.widgets.sheet.sheet import Sheet

COMMANDS = {
    "save": ("Save", "Ctrl+S"),
    "save_as": ("Save as", "Under another name, or in another folder"),
    "open": ("Open, copy, rename, delete or compare conditions", "Ctrl+O"),
    "new": ("New condition", "Ctrl+N"),
    "choose_ship": ("Choose a ship", "Ctrl+L"),
    "new_ship": ("Add a new ship of your own", "From her booklet"),
    "ship_data": ("Ship's data: import, audit or seal", "And which checks it allows"),
    "verify": ("Verify her test conditions", "Or add one from her booklet"),
    "water": ("Water density, load line zone and service", "w"),
    "port_and_weather": ("Port limits, forecast wind, waves, ice and timber", "v"),
    "change_mode": ("Live mode, from her gauges; or planning", "Ctrl+E"),
    "plan_from_live": ("Plan from the live condition", "Ctrl+D"),
    "app.training": ("Training: exercises and scenarios", "Ctrl+G"),
    "undo": ("Undo", "Ctrl+Z"),
    "redo": ("Redo", "Ctrl+Y"),
    "report": ("Report as PDF", "Ctrl+R"),
    "report('.pdf', True)": ("Report as PDF, with the calculation", ""),
    "working": ("Show the calculation", "?"),
    "report('.txt')": ("Report as text", ""),
    "report('.csv')": ("Report as CSV, for a spreadsheet", ""),
    "reports_folder": ("Folder for reports", "Choose where they are saved"),
    "backups": ("Back up, restore or send; portable or shared folder", "Ctrl+K"),
    "app.drawing": ("Plain or full drawing", "If you see boxes in place of symbols or plots"),
    "app.day_or_night": ("Day or night colours", "Ctrl+T"),
    "app.help": ("Help", "F1"),
    "app.quit": ("Quit", "Ctrl+Q"),
} | {
    f"page('{page.name}')": (
        f"Go to {page.name}",
        f"{page.key.upper()}, or Shift+{page.letter}" if page.key else f"Shift+{page.letter}",
    )
    for page in PAGES
}
"""The palette's titles and hints, by their actions on the main screen."""


class _Printable(LineFilter):
    """The last guard: no control character in anyone's text reaches the terminal, whichever widget shows it."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [each if each.text.isprintable() else each._replace(text=printable(each.text)) for each in segments]


class _Substitutes(LineFilter):
    """Puts plain characters in place of the symbols that the terminal lacks."""

    def __init__(self, drawing: Drawing) -> None:
        super().__init__(enabled=drawing != "full")
        self._table = substitutes(drawing)

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [each._replace(text=each.text.translate(self._table)) for each in segments]


_PRINTABLE = _Printable()
_DRAWINGS = {
    "auto": "Automatic",
    "full": "Full: for Windows Terminal and most Linux terminals",
    "plain": "Plain: for the old Windows console",
    "ascii": "Letters only: for that console in Chinese, Japanese or Korean",
}


class Console(OrderedKeysApp):
    TITLE = "Loadmaster"
    CSS_PATH = "console.tcss"
    CSS = "".join(page.css for page in PAGES)
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f1", "help", "Help", priority=True, key_display="F1"),
        Binding("ctrl+t", "day_or_night", "Day or night", priority=True, show=False),
        Binding("ctrl+q", "quit", "Quit", priority=True, show=False),
    ]

    def __init__(
        self, session: Session, notices: Notices | None = None, first: Flow | None = None, greeting: str = ""
    ) -> None:
        super().__init__()
        self.last_words = ""
        """What to tell the officer once the screen has closed, after an unexpected error."""
        self._use_drawing()
        self.notices = notices or Notices()
        self._first_screen = MainScreen(session, first, greeting)
        self.animation_level = "none"
        for theme in (DAY, NIGHT):
            self.register_theme(theme)
        self.theme = load_settings().theme

    @property
    def main(self) -> MainScreen:
        """The main screen that is in use: the officer's own, or a training scenario's above it."""
        screens = (screen for screen in reversed(self.screen_stack) if isinstance(screen, MainScreen))
        return next(screens, self._first_screen)

    def get_theme_variable_defaults(self) -> dict[str, str]:
        return DAY.variables

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), _PRINTABLE, *[self._substitutes] * self._substitutes.enabled]

    def _use_drawing(self) -> None:
        self._substitutes = _Substitutes(drawing_in_use())

    def _handle_exception(self, error: Exception) -> None:
        """Saves the work and writes a log, in place of the traceback that Textual would print."""
        if not self.last_words:
            self.last_words = after_error(self._first_screen, error)
        self._return_code, self._exception = 1, self._exception or error
        self._exception_event.set()
        self.panic()

    def on_mount(self) -> None:
        self.push_screen(self._first_screen)
        self.notices.show_with(lambda text: self.notify(printable(text), severity="warning", timeout=15, markup=False))

    def between_screens(self) -> bool:
        return self.focused is None or (self.screen is self.main and self.main.in_a_flow)

    def get_system_commands(self, screen: Screen[Any]) -> Iterator[SystemCommand]:
        if screen is not self.main:
            return
        yield from _page_commands(self.main.page, "")
        for page in PAGES:
            if page.always_in_palette and page is not self.main.page_spec:
                yield from _page_commands(self.main.page_named(page.name), f" on the {page.name.capitalize()} page")
        for name, (title, hint) in COMMANDS.items():
            yield SystemCommand(title, hint, partial(self.run_action, name, self.main))

    def action_command_palette(self) -> None:
        if self.screen is self.main and self.main.finish_typing():
            super().action_command_palette()

    def action_help(self) -> None:
        if not isinstance(self.screen, Reader):
            page = self.main.page_spec
            help = self.screen.help if isinstance(self.screen, Dialog) else Help(page.name, page.help)
            self.push_screen(Reader(f"Help: {help.title}", help_content(help)))

    def action_training(self) -> None:
        from loadmaster.tui.training.menu import menu  # the exercises would slow every start

        self.main.run_flow(menu)

    def action_drawing(self) -> None:
        def chosen(at: int | None) -> None:
            if at is not None:
                remember(drawing=list(_DRAWINGS)[at])
                self._use_drawing()
                for widget in self.main.query("*"):
                    widget.refresh()

        now = list(_DRAWINGS).index(load_settings().drawing)
        self.push_screen(Choose("Drawing", "", list(_DRAWINGS.values()), now), chosen)

    def action_day_or_night(self) -> None:
        self.theme = NIGHT.name if self.theme == DAY.name else DAY.name
        remember(theme=self.theme)

    async def action_quit(self) -> None:
        if self.screen is self.main:
            self.main.action_leave()
        else:
            self.notify("First press Esc to close this dialog.")


def _page_commands(page: Widget, where: str) -> Iterator[SystemCommand]:
    """The palette's entries for those keys of a page that have a tooltip."""
    for binding in page.BINDINGS:
        if isinstance(binding, Binding) and binding.tooltip:
            action = getattr(page, f"action_{binding.action}")
            run = partial(page.attempt, action) if isinstance(page, Sheet) else action
            yield SystemCommand(binding.tooltip, binding.key + where, run)
