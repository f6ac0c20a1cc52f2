"""A dialog with fields to fill in, and reading what was typed in them."""

import os
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import ClassVar, NamedTuple

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import Button, Input, Label, Select, Static

from loadmaster.model import parse
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.report.words import printable
from loadmaster.tui.dialogs.basic import Dialog
from loadmaster.tui.dialogs.choice import Choice
from loadmaster.tui.interface import Help
from loadmaster.tui.widgets.report_text import plain


class Field(NamedTuple):
    key: str
    label: str
    value: str = ""
    hint: str = ""
    choices: Mapping[str, str] | None = None
    """Labels by value, where it is a choice and not typed."""


@contextmanager
def field_named(key: str) -> Iterator[None]:
    """Sends the cursor of a form to this field if what is done inside refuses its value."""
    try:
        yield
    except EntryError as error:
        raise EntryError(key, error.problem) from None


def field_number(texts: Mapping[str, str], key: str) -> float:
    """The number in a field, read as the unit in its key requires."""
    with field_named(key):
        return parse.for_key(key, texts[key])


def optional_number(texts: Mapping[str, str], key: str) -> float | None:
    """The number in a field that may be blank or left out, and is then None."""
    return field_number(texts, key) if texts.get(key, "").strip() else None


def field_path(texts: Mapping[str, str], key: str) -> Path:
    """The path in a field. It may be in the quotes that Windows puts round a copied one, or be a bare drive."""
    text = os.path.expandvars(os.path.expanduser(texts[key].strip().strip("\"'")))  # noqa: PTH111 - it never raises
    if not text:
        raise EntryError(key, "Give a folder.")
    return Path(text + os.sep * text.endswith(":")).absolute()


def field_ids(text: str, known: Collection[str]) -> list[str]:
    """The ids in a list that was typed, in any case. A single known id may itself hold a space or a comma."""

    def id_for(typed: str) -> str:
        alike = [each for each in known if each.casefold() == typed.casefold()]
        return alike[0] if len(alike) == 1 else typed

    whole = id_for(text.strip())
    return [whole] if whole in known else [id_for(each) for each in re.findall(r"[^\s,;]+", text)]


class _Fields(VerticalScroll, inherit_bindings=False):
    """It follows the focus, and leaves the arrow keys to the form."""


class Form(Dialog[bool]):
    """Fields to fill in. If `submit` raises, the form shows the problem and stays open with all that was typed."""

    help = Help(
        "form",
        [
            ("Enter", "Goes to the next field. On the last field, it accepts the form."),
            ("Ctrl+S", "Accepts the form from any field."),
            ("Tab  ↑  ↓", "Move between the fields and the buttons."),
            ("A choice", "← and → change it, and so does its first letter. Space shows the whole list."),
            ("Esc", "Goes back with no change."),
        ],
    )
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "finish", show=False)]

    def __init__(
        self,
        title: str,
        fields: Sequence[Field],
        submit: Callable[[dict[str, str]], None],
        note: str = "",
        verb: str = "OK",
    ) -> None:
        super().__init__(title)
        self._fields, self._submit, self._note, self._verb = fields, submit, note, verb

    def contents(self) -> ComposeResult:
        if self._note:
            yield Static(plain(self._note), classes="note")
        width = max(len(field.label) for field in self._fields) + 2
        with _Fields(can_focus=False):
            for field in self._fields:
                with Horizontal(classes="field"):
                    yield Label(plain(field.label.ljust(width)))
                    if field.choices:
                        yield Choice(field.key, field.choices, field.value)
                    else:
                        yield Input(
                            printable(field.value), id=field.key, compact=True, classes="hinted" * bool(field.hint)
                        )
                    if field.hint:
                        yield Label(plain(field.hint), classes="hint")
        yield Static(id="problem")
        with Horizontal(classes="buttons"):
            keys = [
                "Enter: next",
                *["← →: choose"] * any(each.choices for each in self._fields),
                f"Ctrl+S: {self._verb}",
            ]
            yield Static(" · ".join(keys) * (len(self._fields) > 1), classes="beside")
            yield Button(self._verb, id="ok", compact=True)
            yield Button("Cancel", id="cancel", compact=True)

    @on(Input.Submitted)
    @on(Choice.Submitted)
    def _next_or_finish(self, event: Input.Submitted | Choice.Submitted) -> None:
        if (event.key if isinstance(event, Choice.Submitted) else event.input.id) == self._fields[-1].key:
            self.action_finish()
        else:
            self.focus_next()

    @on(Button.Pressed, "#cancel")
    def _cancel(self) -> None:
        self.dismiss(None)

    @on(Button.Pressed, "#ok")
    def action_finish(self) -> None:
        widgets = {
            field.key: self.query_one(f"#{field.key}", Select)
            if field.choices
            else self.query_one(f"#{field.key}", Input)
            for field in self._fields
        }
        try:
            self._submit({key: str(widget.value) for key, widget in widgets.items()})
        except LoadmasterError as error:
            problem = error.problem if isinstance(error, EntryError) else str(error)
            key = error.key.rpartition(".")[2] if isinstance(error, EntryError) else ""
            for field in (field for field in self._fields if "_" in field.key):
                problem = re.sub(rf"\b{re.escape(field.key)}\b", f"“{field.label}”", problem)
            if label := next((field.label for field in self._fields if field.key == key), ""):
                widgets[key].focus()
            self.query_one("#problem", Static).update(plain(f"✗ {label}{': ' if label else ''}{problem}"))
        else:
            self.dismiss(True)
