"""A dialog with fields to fill in, and reading what was typed in them."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from rich.text import Text
from textual import on
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widgets import Button, Input, Label, Select, Static

from loadmaster.model import parse
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.report.words import printable
from loadmaster.tui.dialogs.basic import Dialog
from loadmaster.tui.widgets.report_text import plain


class Field(NamedTuple):
    key: str
    label: str
    value: str = ""
    hint: str = ""
    choices: Mapping[str, str] | None = None
    """Labels by value, where it is a choice and not typed."""
    optional: bool = False
    """Enter passes over it, so that a last field which is seldom wanted costs no keystroke."""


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


def field_ids(text: str, known: Collection[str]) -> list[str]:
    """The ids in a list that was typed, in any case. A single known id may itself hold a space or a comma."""

    def id_for(typed: str) -> str:
        alike = [each for each in known if each.casefold() == typed.casefold()]
        return alike[0] if len(alike) == 1 else typed

    whole = id_for(text.strip())
    return [whole] if whole in known else [id_for(each) for each in re.findall(r"[^\s,;]+", text)]


class Form(Dialog[bool]):
    """Fields to fill in. If `submit` raises, the form shows the problem and stays open with all that was typed."""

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
        for field in self._fields:
            with Horizontal(classes="field"):
                yield Label(plain(field.label.ljust(width)))
                if field.choices:
                    options = [(Text(printable(label)), value) for value, label in field.choices.items()]
                    yield Select(
                        options, value=field.value or options[0][1], allow_blank=False, id=field.key, compact=True
                    )
                else:
                    yield Input(
                        printable(field.value), id=field.key, compact=True, classes="hinted" if field.hint else ""
                    )
                if field.hint:
                    yield Label(plain(field.hint), classes="hint")
        yield Static(id="problem")
        with Horizontal(classes="buttons"):
            yield Button(self._verb, id="ok", compact=True)
            yield Button("Cancel", id="cancel", compact=True)

    @on(Input.Submitted)
    def _next_or_finish(self, event: Input.Submitted) -> None:
        keys = [field.key for field in self._fields]
        if all(field.optional for field in self._fields[keys.index(event.input.id or "") + 1 :]):
            self._finish()
        else:
            self.focus_next()

    @on(Button.Pressed, "#cancel")
    def _cancel(self) -> None:
        self.dismiss(None)

    @on(Button.Pressed, "#ok")
    def _finish(self) -> None:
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
