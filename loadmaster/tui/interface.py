"""What a page gives to the main screen, and all that a page, a flow or a dialog may ask of it."""

from collections.abc import Awaitable, Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from textual.app import App
from textual.screen import Screen
from textual.widget import Widget

from loadmaster.editing.session import Change, Session
from loadmaster.files.store.recovery import RecoveryFile
from loadmaster.model.result import Result

if TYPE_CHECKING:
    from loadmaster.tui.live import Live

T = TypeVar("T")
Flow = Callable[["ConsoleScreen"], Awaitable[object]]
"""A sequence of dialogs that does one job, such as saving."""


class Help(NamedTuple):
    """What F1 shows for one page or dialog."""

    title: str
    rows: Sequence[tuple[str, str]]
    """A key or a term, and what it does or means."""


class PageSpec(NamedTuple):
    """One page of the console. Each page's module has one, named `PAGE`."""

    name: str
    """Its id, and the title of its tab."""
    key: str | None
    """Its function key, if it has one."""
    letter: str
    """A capital of its name, which opens it too. No terminal takes that for itself, as some take a function key."""
    widget: Callable[["ConsoleScreen", str], Widget]
    """Makes the page, which is a `Page` or a `Sheet`, from the screen and the id."""
    help: Sequence[tuple[str, str]]
    working_topic: Callable[[Result], str] = lambda _: "moments"
    """The part of the calculation that `?` offers first: a key of `report.working.topics.TOPICS`."""
    always_in_palette: bool = False
    """Ctrl+P lists its keys that have a tooltip from every page, and not only while it is open."""
    css: str = ""
    """Its own styles, which are added to console.tcss."""
    applies: Callable[[Session], bool] = lambda _: True
    """Whether it has a tab for this ship and condition."""


class ConsoleScreen(Protocol):
    """The main screen, as its pages, flows and dialogs see it."""

    session: Session
    recovery_file: RecoveryFile
    user_folder: Path | None
    """The one in which the recovery file was started."""
    live: "Live | None"
    stopped_live: "Live | None"
    """Kept while her data is read again, so that typed figures and faults are not lost."""
    """Set from the first time that the gauges are read, in either mode."""

    @property
    def app(self) -> App[Any]: ...

    @property
    def page_spec(self) -> PageSpec:
        """The page that is open."""

    def show(self, message: Change | str | None = None) -> None:
        """Brings all that is in view up to date with the session, and puts a message on the bottom line."""

    def show_undone(self, change: Change) -> None:
        """Shows an undo or a redo. On a sheet, the cursor returns to the cell that it changed."""

    def start(self, session: Session, message: str) -> None:
        """Opens another condition, or another ship."""

    def set_live(self, is_live: bool) -> None:
        """Changes between the live session and the one in which the officer plans. Neither is lost."""

    def stop_live(self) -> None:
        """Stops reading the gauges."""

    def new_recovery_file(self) -> None:
        """Starts another recovery file, when the user's folder has changed."""

    def go_to(self, page: str) -> None:
        """Opens a page, by its name."""

    def run_flow(self, flow: Flow) -> None:
        """Starts a flow, unless one is running. A `LoadmasterError` from it is shown in a dialog."""

    async def dialog(self, dialog: Screen[T]) -> T:
        """Shows a dialog, and returns its answer. It can only be called from a flow."""

    async def whole_result(self) -> Result:
        """The result with her damage cases, for whatever gives or keeps a verdict. It may take seconds."""
