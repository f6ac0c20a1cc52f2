"""The basic dialogs: a message with buttons, a long text, and a list. No text in them is read as markup."""

from collections.abc import Sequence
from typing import ClassVar, TypeVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Button, OptionList, Static

from loadmaster.model.errors import LoadmasterError
from loadmaster.tui.interface import ConsoleScreen, Help
from loadmaster.tui.widgets.report_text import plain

T = TypeVar("T")

BUTTONS_WIDTH = 74
"""The columns that a dialog has for a row of buttons, on the smallest screen."""


class Dialog(ModalScreen[T | None]):
    """The base class of every dialog. Escape closes it with no change, and its answer is then None."""

    help = Help(
        "dialog",
        [
            ("Enter", "Presses the button, or chooses the line."),
            ("Tab  ↑  ↓", "Move between the buttons or the lines."),
            ("Esc", "Goes back with no change."),
        ],
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "cancel", "Cancel"),
        Binding("up,left", "app.focus_previous", show=False),
        Binding("down,right", "app.focus_next", show=False),
    ]

    def __init__(self, title: str) -> None:
        super().__init__()
        self._heading = title

    def compose(self) -> ComposeResult:
        with Vertical(classes="box"):
            yield Static(plain(self._heading), classes="heading")
            yield from self.contents()

    def contents(self) -> ComposeResult:
        raise NotImplementedError

    def action_cancel(self) -> None:
        self.dismiss(None)


class Ask(Dialog[str]):
    """A message with buttons. Returns the label of the one pressed; the first should be the safest."""

    def __init__(self, title: str, text: str, *answers: str, at_keys: Sequence[str] = ()) -> None:
        """Each of the answers in `at_keys` has its first letter as a key."""
        super().__init__(title)
        self._text, self._answers = text, answers or ("OK",)
        self._at_keys = {each[0].lower(): each for each in at_keys}
        self._key_hints = [f"{key}: {answer}" for key, answer in self._at_keys.items()]

    def message(self) -> ComposeResult:
        yield Static(plain(self._text))
        if self._key_hints:
            yield Static(" · ".join(self._key_hints), classes="keys")

    def on_key(self, event: events.Key) -> None:
        if answer := self._at_keys.get(event.key.lower()):
            event.stop()
            self.dismiss(answer)

    def contents(self) -> ComposeResult:
        yield from self.message()
        for row in _rows_of_buttons(self._answers):
            with Horizontal(classes="buttons"):
                yield from (Button(answer, name=answer, compact=True) for answer in row)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.dismiss(event.button.name)


def _rows_of_buttons(labels: Sequence[str]) -> list[list[str]]:
    rows: list[list[str]] = [[]]
    for label in labels:
        if sum(max(len(each) + 2, 10) + 2 for each in (*rows[-1], label)) > BUTTONS_WIDTH:
            rows.append([])
        rows[-1].append(label)
    return rows


class Reader(Dialog[None]):
    """Text that may be longer than the screen."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "cancel")]

    def __init__(self, title: str, content: Content) -> None:
        super().__init__(title)
        self._content = content

    def contents(self) -> ComposeResult:
        with VerticalScroll():
            yield Static(self._content)
        yield Static("↑ ↓ scroll · Esc goes back", classes="keys")


class Review(Ask):
    """Text that may be longer than the screen, with buttons."""

    AUTO_FOCUS = "Button"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(key, f"scroll({lines})") for key, lines in {"up": -1, "down": 1, "pageup": -15, "pagedown": 15}.items()
    ]

    def __init__(
        self,
        title: str,
        content: Content,
        *answers: str,
        help: Help | None = None,
        last: Content | None = None,
        at_keys: Sequence[str] = (),
    ) -> None:
        """`last` is the end of the text, which stays in view."""
        super().__init__(title, "", *answers, at_keys=at_keys)
        self.help = help or self.help
        self._content, self._last = content, last

    def message(self) -> ComposeResult:
        with VerticalScroll(can_focus=False):
            yield Static(self._content)
        if self._last:
            yield Static(self._last, id="last")
        yield Static(" · ".join(["↑ ↓ scroll", "← → choose a button", *self._key_hints]), classes="keys")

    def action_scroll(self, lines: int) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=lines, animate=False)


class Choose(Dialog[int]):
    """A list to choose from. Returns the index of the choice."""

    def __init__(self, title: str, text: str, labels: Sequence[str], first: int = 0) -> None:
        super().__init__(title)
        self._text, self._labels, self._first = text, labels, first

    def on_mount(self) -> None:
        self.query_one(OptionList).highlighted = self._first

    def contents(self) -> ComposeResult:
        if self._text:
            yield Static(plain(self._text), classes="note")
        yield OptionList(*map(plain, self._labels), compact=True)
        yield Static("Enter chooses · Esc goes back", classes="keys")

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(event.option_index)


async def ask(screen: ConsoleScreen, title: str, text: str, *answers: str) -> str | None:
    """Shows a message with buttons. Returns the label of the one pressed, or None for Escape."""
    return await screen.dialog(Ask(title, text, *answers))


async def show_error(screen: ConsoleScreen, error: LoadmasterError) -> None:
    await ask(screen, "✗ That could not be done", str(error))
