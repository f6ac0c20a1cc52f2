"""A form's field for a choice. Enter leaves it as it leaves any other field."""

from collections.abc import Mapping
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message
from textual.widgets import Select

from loadmaster.report.words import printable


class Choice(Select[str], inherit_bindings=False):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "submit", show=False),
        Binding("space", "show_overlay", show=False),
        Binding("right", "step(1)", show=False),
        Binding("left", "step(-1)", show=False),
    ]

    class Submitted(Message):
        def __init__(self, key: str) -> None:
            super().__init__()
            self.key = key

    def __init__(self, key: str, labels: Mapping[str, str], value: str) -> None:
        options = [(Text(printable(label)), each) for each, label in labels.items()]
        super().__init__(options, value=value or options[0][1], allow_blank=False, id=key, compact=True)
        self._labels, self._last_typed = labels, ""

    def action_submit(self) -> None:
        self.post_message(self.Submitted(self.id or ""))

    def action_step(self, step: int) -> None:
        values = list(self._labels)
        self.value = values[(values.index(str(self.value)) + step) % len(values)]

    def on_key(self, event: events.Key) -> None:
        """A letter chooses the first label that begins with it, and a digit the first that has it. Again, the next."""
        typed, values = (event.character or "").casefold(), list(self._labels)
        if typed.isalnum() and not self.expanded:
            at = values.index(str(self.value)) + 1 if typed == self._last_typed else 0
            self._last_typed = typed
            labels = ((each, self._labels[each].casefold()) for each in (*values[at:], *values[:at]))
            found = (
                each for each, label in labels if typed in (label.partition(":")[0] if typed.isdigit() else label[:1])
            )
            self.value = next(found, self.value)
            event.stop()
