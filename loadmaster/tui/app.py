"""The application, which only wires the screen to the keys and themes."""

from typing import ClassVar

from textual.app import App
from textual.binding import Binding, BindingType

from loadmaster.tui import filing
from loadmaster.tui.editing.session import Session
from loadmaster.tui.main_screen import MainScreen
from loadmaster.tui.themes import DAY, NIGHT


class Console(App[None]):
    TITLE = "Loadmaster"
    CSS_PATH = "console.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+q", "quit", "Quit", priority=True, show=False)]

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.main = MainScreen(session)
        self.animation_level = "none"
        for theme in (DAY, NIGHT):
            self.register_theme(theme)
        self.theme = DAY.name

    def get_theme_variable_defaults(self) -> dict[str, str]:
        return DAY.variables

    def on_mount(self) -> None:
        self.push_screen(self.main)

    async def action_quit(self) -> None:
        self.main.run_flow(filing.leave)
